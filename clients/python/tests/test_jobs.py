"""Jobs, retries, Ctrl-C, keys and errors."""

import json
import pickle
import signal
import socket
import time
from typing import Any

import pytest
from pytest import approx
from support import ENDLESS, KEY, NEAREST, ROOT, Proxy, answer, lose_reply, python

import switchback
from switchback import Client

DEPOT = ROOT / "examples" / "depot.json"
CONFLICT = "variable x\nminimize x\nsubject to\n  floor: 2 * x >= 2\n  ceiling: 3 * x <= 0"


def test_a_faulty_model_shows_its_line_with_a_caret(client: Client) -> None:
    with pytest.raises(switchback.ModelError) as raised:
        client.solve("variable 重さ\nminimize abs(重さ) + sqaure(重さ)")
    heading, line, carets = str(raised.value).splitlines()
    assert heading.startswith("line 2, column 20: ") and "square" in heading
    assert line == "    minimize abs(重さ) + sqaure(重さ)"
    # Each of the two wide characters takes two cells.
    assert carets.startswith(" " * (4 + 19 + 2) + "^^^^^^")
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_a_faulty_json_problem_lists_its_pointers(client: Client) -> None:
    with pytest.raises(switchback.ModelError, match='/epsilom: .* Did you mean "epsilon"'):
        client.validate({"variables": 1, "epsilom": 1})


def test_another_status_raises_unless_it_is_allowed(client: Client) -> None:
    with pytest.raises(switchback.NotOptimalError, match="INFEASIBLE.*allow=") as raised:
        client.solve(CONFLICT)
    assert sorted(pickle.loads(pickle.dumps(raised.value)).result.conflict) == ["ceiling", "floor"]
    with pytest.raises(switchback.NotOptimalError):
        client.solve(CONFLICT, allow="LIMIT_REACHED")
    assert client.solve(CONFLICT, allow=["INFEASIBLE"]).status == "INFEASIBLE"
    with pytest.raises(ValueError, match="'infeasable' is not a status"):
        client.solve(CONFLICT, allow="infeasable")


def test_a_background_job_is_found_again_and_cancelled(client: Client) -> None:
    job = client.submit(ENDLESS)
    while job.state == "QUEUED" or not job.raw["progress"]:
        time.sleep(0.02)
    with pytest.raises(TimeoutError):
        job.result(timeout=0.1)
    again = client.job(job.id)
    assert not again.done()
    again.cancel()
    with pytest.raises(switchback.NotOptimalError, match=r"LIMIT_REACHED \(CANCELLED\)"):
        job.result()
    assert job.result(allow="LIMIT_REACHED").x.shape == (2,)
    job.delete()
    with pytest.raises(switchback.ServiceError) as raised:
        client.job(job.id)
    assert raised.value.status == 404


def test_a_long_solve_shows_a_bar_and_ctrl_c_cancels_it(client: Client, url: str) -> None:
    child = python(f"import switchback; switchback.Client(progress=True).solve({ENDLESS})", url)
    try:
        bar = next(line for line in child.stderr if "%" in line)
        child.send_signal(signal.SIGINT)
        rest = child.communicate(timeout=60)[1]
    finally:
        child.kill()
    assert bar.startswith("Running  [") and "objective" in bar and "gap" in bar
    assert "KeyboardInterrupt" in rest
    assert client.job(rest.split("Cancelled job ")[1].split(".")[0]).state == "CANCELLED"


def test_ctrl_c_before_the_first_reply_cancels_the_job_too(client: Client, proxy: Proxy) -> None:
    def interrupt(handler: Any, forward: Any) -> None:
        forward()
        child.send_signal(signal.SIGINT)
        child.wait(60)

    proxy.troubles["/jobs"] = [interrupt]
    child = python(f"import switchback; switchback.Client().solve({ENDLESS})", proxy.url)
    assert "KeyboardInterrupt" in child.communicate(timeout=60)[1]
    assert client.job(json.loads(proxy.posts("/jobs")[0].reply)["id"]).state == "CANCELLED"


def test_retries_make_one_job(client: Client, proxy: Proxy) -> None:
    proxy.troubles["/jobs"] = [lose_reply, answer(502)]
    assert client.solve(DEPOT).objective == approx(79.027, abs=1e-3)
    lost, _, last = proxy.posts("/jobs")
    assert json.loads(lost.reply)["id"] == json.loads(last.reply)["id"]


def test_a_retry_waits_as_long_as_it_is_told(
    client: Client, proxy: Proxy, monkeypatch: pytest.MonkeyPatch
) -> None:
    pauses: list[float] = []
    monkeypatch.setattr(time, "sleep", pauses.append)
    proxy.troubles["/jobs"] = [answer(429, {"Retry-After": "7"})]
    client.solve(DEPOT)
    assert len(pauses) == 1 and 7 <= pauses[0] < 8

    proxy.troubles["/jobs"] = [answer(503, {"Retry-After": "61"})]
    with pytest.raises(switchback.ServiceError, match="503"):
        client.solve(DEPOT)
    assert len(pauses) == 1


def test_a_redirect_is_reported_and_not_followed(client: Client, proxy: Proxy) -> None:
    proxy.troubles["/jobs"] = [answer(302, {"Location": f"{proxy.url}/api/v1/elsewhere"})]
    with pytest.raises(switchback.ServiceError, match="redirects to .*elsewhere"):
        client.solve(DEPOT)
    assert len(proxy.calls) == 1


def test_a_wrong_address_or_key_fails_at_once(url: str, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(time, "sleep", lambda seconds: pytest.fail("It retried."))
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(switchback.UnreachableError, match="Is the service running"):
            Client(f"http://127.0.0.1:{silent.getsockname()[1]}").solve(NEAREST)
    with pytest.raises(switchback.ServiceError, match="SWITCHBACK_KEY"):
        Client(url, "wrong").solve(NEAREST)
    with pytest.raises(ValueError, match="not an address"):
        Client("localhost:8080")
    assert KEY not in repr(Client(url, KEY))


def test_it_works_without_numpy_and_pandas(url: str) -> None:
    code = """if True:
        import json, sys, switchback
        client = switchback.Client()
        model = "parameter a = 1\\nvariable x[rows(goal)]\\nminimize norm1(x - a * goal)"
        sweep = client.solve(model, goal={"tea": 2, "milk": 3}, sweep={"a": [1, 2]})
        study = client.minimize(lambda x: (abs(x[0] - 2), [1 if x[0] > 2 else -1]), 1)
        assert "numpy" not in sys.modules
        print(json.dumps([sweep["x"], [row["a"] for row in sweep.table], study.x]))
    """
    printed, errors = python(code, url, "-S").communicate(timeout=60)
    assert printed, errors
    values, parameters, x = json.loads(printed)
    assert values == [approx({"tea": 2, "milk": 3}), approx({"tea": 4, "milk": 6})]
    assert parameters == [1, 2] and x == approx([2])
