"""Saved models, cases, and connections that stay open."""

import pickle
import socket
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import Any

import pandas as pd
import pytest
from pytest import approx
from support import KEY

import switchback

NEAREST = "variable x[rows(target)] >= floor\nminimize sum_squares(x - target)"


def test_a_saved_model_is_called_with_new_data(client: switchback.Client) -> None:
    days = pd.date_range("2026-01-01", periods=2)
    plan = client.save("nearest", NEAREST, target=pd.Series([3, -1], days), floor=0)
    assert plan.inputs["target"]["shape"][0] == 2
    assert plan.solve(floor=1)["x"].to_dict() == approx({days[0]: 3, days[1]: 1}, abs=1e-3)
    assert plan.submit(target=[-1, -2, -2]).result().objective == approx(9, abs=1e-4)

    later = client.save("nearest", NEAREST, target=[-5], floor=0)
    assert (later.version, client.model("nearest").version) == (plan.version + 1,) * 2
    assert plan.solve().objective == approx(1, abs=1e-5)
    assert client.model("nearest").solve().objective == approx(25, abs=1e-4)
    with pytest.raises(switchback.ModelError, match=r'(?s)input "floor".*variable x\['):
        client.model("nearest", plan.version).solve(floor=[1, 2, 3])
    plan.delete()
    with pytest.raises(switchback.ServiceError, match="no model"):
        later.solve()


def test_solving_at_once_gives_a_jobs_result(client: switchback.Client) -> None:
    """Its numbers travel packed, and a job's as decimals."""
    model = NEAREST + "\nsubject to cap: x <= 4"
    plan = client.save("packed", model, target=[k / 3 for k in range(-9, 21)], floor=0)
    at_once, of_job = plan.solve().raw, plan.submit().result().raw
    assert {**at_once, "seconds": 0} == {**of_job, "seconds": 0}


def test_cases_give_a_row_each(client: switchback.Client) -> None:
    cases = [{"target": pd.Series({"a": -k, "b": k})} for k in (1, 2, 3)]
    plan = client.save("cases", NEAREST, floor=0)
    for runs in (plan.solve(cases=cases), client.solve(NEAREST, floor=0, cases=cases)):
        assert runs.table.objective.to_dict() == approx({0: 1, 1: 4, 2: 9}, abs=1e-4)
        assert runs["x"]["b"].tolist() == approx([1, 2, 3], abs=1e-3)


def test_shuffled_rows_never_meet_a_default_by_position(client: switchback.Client) -> None:
    floor, shuffled = pd.Series([0, 10]), pd.Series([5, 1]).sort_values()
    plan = client.save("shuffled", NEAREST, floor=floor)
    with pytest.raises(ValueError, match="the default 'floor'"):
        plan.solve(target=shuffled)
    with pytest.raises(ValueError, match="sort_index"):
        client.save("shuffled", NEAREST, target=shuffled)
    assert plan.solve(target=shuffled.sort_index()).objective == approx(81, rel=1e-5)
    assert plan.solve(target=shuffled, floor=floor).objective == approx(81, rel=1e-5)
    assert plan.solve(target=shuffled.reset_index(drop=True)).objective == approx(25, rel=1e-5)


def test_data_may_still_be_called_cases(client: switchback.Client) -> None:
    result = client.solve("variable m\nminimize sum_squares(cases - m)", cases=[1, 3])
    assert result["m"] == approx(2, abs=1e-4)


def test_a_connection_is_kept_and_replaced(url: str, monkeypatch: pytest.MonkeyPatch) -> None:
    opened: list[socket.socket] = []
    connect = socket.create_connection

    def counted(*arguments: Any) -> socket.socket:
        opened.append(connect(*arguments))
        return opened[-1]

    monkeypatch.setattr(socket, "create_connection", counted)
    with switchback.Client(url, KEY, retry_seconds=0) as client:
        plan = client.save("kept", NEAREST, target=[-1], floor=0)
        with pytest.raises(switchback.ModelError):
            plan.solve(flor=1)
        plan.solve()
        assert len(opened) == 1
        opened[0].shutdown(socket.SHUT_RDWR)
        assert pickle.loads(pickle.dumps(plan)).solve().objective == approx(1, abs=1e-5)
        with ThreadPoolExecutor(4) as pool:
            answers = pool.map(lambda k: plan.solve(target=[-k]).objective, range(1, 21))
            assert list(answers) == approx([k * k for k in range(1, 21)], rel=1e-5)


def test_the_environments_proxy_carries_requests(monkeypatch: pytest.MonkeyPatch) -> None:
    """The proxy is a mock on loopback, and the service's name is never resolved."""
    seen = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            seen.append((self.path, self.headers["Proxy-Authorization"]))
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as mock, ThreadPoolExecutor() as pool:
        mock.timeout = 30
        pool.submit(mock.handle_request)
        monkeypatch.setenv("http_proxy", f"http://ann:a%40b@127.0.0.1:{mock.server_port}")
        monkeypatch.setenv("no_proxy", "other.invalid")
        with pytest.raises(switchback.ServiceError):
            switchback.Client("http://service.invalid/under").model("plan")
    assert seen == [("http://service.invalid/under/api/v1/models/plan", "Basic YW5uOmFAYg==")]
