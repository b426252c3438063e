"""Data reaches the model as it was, inline or in binary, and values come back with their labels."""

import datetime
import io
import json
import uuid
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx
from support import Proxy, lose_reply

import switchback
from switchback import Client

SIZES = pytest.mark.parametrize("n", [6, 6000], ids=["inline", "binary"])

INDEXES = {
    "text": lambda n: pd.Index([f"größe {n - i}" for i in range(n)], name="item"),
    "integers": lambda n: pd.Index(np.arange(n)[::-1] * 3),
    "floats": lambda n: pd.Index(np.arange(n) / 4),
    "dates": lambda n: pd.date_range("2001-02-03", periods=n, name="day"),
    "times": lambda n: pd.date_range("2001-02-03", periods=n, freq="90min", tz="Asia/Tokyo"),
    "date objects": lambda n: pd.Index(pd.date_range("2001-02-03", periods=n).date),
    "dates as text": lambda n: pd.date_range("2001-02-03", periods=n).astype(str),
    "months": lambda n: pd.period_range("1700-01", periods=n, freq="M"),
    "pairs": lambda n: pd.MultiIndex.from_product([["a", "b"], range(n // 2)], names=["k", "i"]),
}


def evaluate(client: Client, expression: str, **data: object):
    return client.solve(f"variable z\nminimize abs(z)\noutput y = {expression}", **data)["y"]


@SIZES
@pytest.mark.parametrize("kind", INDEXES)
def test_a_frame_comes_back_with_its_labels(client: Client, kind: str, n: int) -> None:
    numbers = np.random.default_rng(n).normal(size=(n, 2))
    frame = pd.DataFrame(numbers, INDEXES[kind](n), ["z 'é'", 2024])
    doubled = evaluate(client, "2 * t", t=frame)
    pd.testing.assert_frame_equal(doubled, 2 * frame, check_exact=True, check_freq=False)


@SIZES
def test_series_meet_by_label(client: Client, n: int) -> None:
    a = pd.Series(np.arange(n) * 1.5)
    for index in (a.index, INDEXES["text"](n)):
        a.index = index
        shuffled = (a * 10).sample(frac=1, random_state=1)
        total = evaluate(client, "a + b", a=a, b=shuffled)
        pd.testing.assert_series_equal(total, a * 11, check_index_type=False)


@SIZES
@pytest.mark.filterwarnings("ignore::switchback.SwitchbackWarning")
def test_every_kind_of_column_keeps_its_values_and_gaps(client: Client, n: int) -> None:
    frame = pd.DataFrame({
        "count": pd.array([1, 2, None, 4, 5, 6], "Int64"),
        "flag": [True, False, True, True, False, True],
        "text": ["été", "NA", "x", None, "NA", "été"],
        "code": pd.Categorical([7, 7, 7, 7, 10, 10]),
        "day": [datetime.date(2020, 1, day) for day in (9, 8, 7, 6, 5, 4)],
    })
    frame = pd.concat([frame] * (n // 6))
    design = 'design(drop(dropna(t)[dropna(t).day > "2020-01-04"], "day"))'
    sums = evaluate(client, f"sum({design}, axis=0)", t=frame) / (n // 6)
    assert sums.to_dict() == {"count": 8, "flag": 1, "text=été": 1, "code=7": 2}


@SIZES
def test_other_kinds_of_column_go_as_text(client: Client, n: int) -> None:
    times = [datetime.time(9, 30), None, datetime.time(17)]
    frame = pd.concat([pd.DataFrame({"at": times, "size": [1, "n/a", None], "v": 1})] * (n // 3))
    with pytest.warns(switchback.SwitchbackWarning, match="'size' holds mixed.* sent as text"):
        total = evaluate(client, 'sum(t[:2].v, by=t[:2]["size"])', t=frame)
    assert total.to_dict() == {"1": 1, "n/a": 1}


@SIZES
def test_a_gap_in_a_vector_is_a_missing_cell(client: Client, n: int) -> None:
    vector = np.r_[np.ones(n), np.nan]
    assert evaluate(client, "sum(fillna(v, 5))", v=vector) == n + 5
    with pytest.raises(switchback.ModelError, match="fillna"):
        evaluate(client, "sum(v)", v=vector)


@SIZES
@pytest.mark.parametrize("dtype", ["<f8", ">f8", "f4", "i2", "u8", "?"])
def test_arrays_have_no_labels(client: Client, dtype: str, n: int) -> None:
    matrix = np.random.default_rng(1).uniform(0, 3, (4, 2 * n)).astype(dtype)[:, ::2].T
    total = evaluate(client, "A.T @ b", A=matrix, b=matrix[:, 1])
    assert isinstance(total, np.ndarray)
    assert_allclose(total, matrix.astype(float).T @ matrix[:, 1].astype(float), rtol=1e-12)


@SIZES
@pytest.mark.parametrize("form", ["csr", "csc", "coo"])
def test_sparse_matrices(client: Client, form: str, n: int) -> None:
    matrix = scipy.sparse.random(n, 8, density=0.25, format=form, random_state=2)
    assert_allclose(evaluate(client, "A @ v", A=matrix, v=range(8)), matrix @ np.arange(8))


def test_large_data_goes_in_binary_and_only_once(client: Client, proxy: Proxy) -> None:
    rng = np.random.default_rng()
    frame = pd.DataFrame(rng.normal(size=(3000, 2)), columns=["a", "b"])
    data = {"t": frame, "v": rng.normal(size=6000), "S": scipy.sparse.random(6000, 2, 0.5)}
    proxy.troubles["/datasets"] = [lose_reply]
    first = evaluate(client, "sum(t) + sum(v @ S)", **data)
    table, vector, sparse = (io.BytesIO(call.body) for call in proxy.posts("/datasets"))
    assert_array_equal(np.load(table)["b"], frame.b)
    assert_array_equal(np.load(vector), data["v"])
    assert (scipy.sparse.load_npz(sparse) != data["S"]).nnz == 0

    frame.iloc[1234, 0] += 1
    assert evaluate(client, "sum(t) + sum(v @ S)", **data) == approx(first + 1)
    assert len(proxy.posts("/datasets")) == 4
    assert all(len(call.body) < 500 for call in proxy.posts("/jobs"))


def test_a_file_is_sent_again_only_if_it_changed_or_was_deleted(
    client: Client, proxy: Proxy, tmp_path: Path
) -> None:
    file = tmp_path / f"{uuid.uuid4()}.csv"
    file.write_text("zip,size\n10,1\n20,2\n")
    assert evaluate(client, "sum(t.size)", t=file) == evaluate(client, "3 + 0 * t.size[0]", t=file)
    client.upload(str(file)).delete()
    assert len(proxy.posts("/datasets")) == 1
    assert evaluate(client, "sum(t.size)", t=str(file)) == 3
    as_text = client.upload(file, text=["zip"], header=True)
    assert list(evaluate(client, "sum(design(t), axis=0)", t=as_text).index) == ["zip=20", "size"]
    file.write_text("zip,size\n10,1\n20,5\n30,\n")
    with pytest.warns(switchback.SwitchbackWarning, match="left out 1 of 3 rows") as warned:
        assert evaluate(client, "sum(dropna(t).size)", t=file) == 6
    assert [each.filename for each in warned] == [__file__]
    with pytest.warns(switchback.SwitchbackWarning, match=f"{file.name}: .*no value"):
        client.upload(file)
    assert len(proxy.posts("/datasets")) == 4


@pytest.mark.parametrize("value, advice", [
    (pd.Series([1, 2], ["a", "a"]), "repeats 'a'"),
    (pd.DataFrame([[1, 2]], columns=[1, "1"]), "Rename '1'"),
    (pd.DataFrame({"size": []}), "empty"),
    (np.zeros((2,) * 7), "shape"),
    (np.array([1j]), "complex"),
    (float("nan"), "finite"),
    ({"a": {"b": 1}}, "one list a column"),
    ({1, 2}, "It is a set"),
])
def test_data_that_cannot_be_sent_is_named(client: Client, value: object, advice: str) -> None:
    with pytest.raises((TypeError, ValueError), match=f"'odd' cannot be sent.*{advice}"):
        client.solve("variable x", odd=value)


def test_a_string_is_a_path(client: Client) -> None:
    with pytest.raises(FileNotFoundError, match="'Gentoo'.*labels as a list"):
        client.solve("variable x", species="Gentoo")


@pytest.mark.parametrize("kind", [list, np.array, pd.Series])
def test_booleans_are_numbers(client: Client, kind: type) -> None:
    assert evaluate(client, "sum(v[m == 1])", v=[1, 10, 100], m=kind([True, False, True])) == 101


@SIZES
def test_a_json_problem_takes_arrays(client: Client, proxy: Proxy, n: int) -> None:
    rng = np.random.default_rng(3)
    matrix = rng.normal(size=(n, 3))
    targets = matrix @ [1, 2, 3] + rng.normal(size=n) / 10
    expected = np.linalg.lstsq(matrix, targets, rcond=None)[0]
    frame = pd.DataFrame(matrix, columns=list("abc"))
    domain = {"type": "box", "lower": np.array([-np.inf, 0, 0]), "upper": np.inf}
    for form in (matrix, scipy.sparse.csr_matrix(matrix), frame):
        objective = [{"type": "squared", "A": form, "b": pd.Series(targets)}]
        result = client.solve({"objective": objective, "domain": domain})
        assert_allclose(result.x, expected, atol=1e-3)
    assert result["b"] == result.x["b"]
    assert json.loads(proxy.posts("/jobs")[0].body)["domain"]["lower"] == [None, 0, 0]
    with pytest.raises(ValueError, match="upper is nan"):
        client.solve({"variables": 1, "domain": {"type": "box", "upper": [np.nan]}})


def test_a_sweep_is_a_table(client: Client) -> None:
    model = """
        parameter cap = 1
        parameter floor = 0
        variable w[rows(gain)] >= floor
        maximize gain @ w
        subject to budget: sum(w) <= cap
        output spent = sum(w)
        output grid = vstack(w, 2 * w)
    """
    gain, grid = pd.Series({"b": 1.0, "a": 3.0}), {"cap": np.array([1, 4]), "floor": [0, 1]}
    with pytest.raises(switchback.NotOptimalError, match="INFEASIBLE at cap = 1, floor = 1"):
        client.solve(model, gain=gain, sweep=grid)
    sweep = client.solve(model, gain=gain, sweep=grid, allow="INFEASIBLE")
    assert sweep.table.index.names == ["cap", "floor"]
    assert list(sweep.table.status) == ["OPTIMAL", "INFEASIBLE", "OPTIMAL", "OPTIMAL"]
    assert_allclose(sweep.table.objective, [3, np.nan, 12, 10], rtol=1e-5)
    assert_allclose(sweep["spent"], [1, np.nan, 4, 4], rtol=1e-5)
    assert sweep["w"].loc[(4, 1)].to_dict() == approx({"b": 1, "a": 3}, abs=1e-4)
    assert sweep["grid"].loc[(4, 1, 1), "a"] == approx(6, abs=1e-4)
    assert sweep.runs[0].multipliers["budget"] == approx(3, abs=1e-3)
    assert sweep.runs[0].upper_bound == approx(3, rel=1e-5)


@pytest.mark.parametrize("frequency", ["M", "Q", "W"])
def test_returns_follow_periods_that_stand_latest_first(client: Client, frequency: str) -> None:
    periods = pd.period_range("2023-12-01", periods=3, freq=frequency)
    prices = pd.DataFrame({"a": [100, 110, 132]}, periods)[::-1]
    found = evaluate(client, "returns(p)", p=prices)["a"]
    assert found.to_dict() == approx({periods[1]: 0.1, periods[2]: 0.2})


@SIZES
def test_long_ids_stay_apart(client: Client, n: int) -> None:
    frame = pd.DataFrame({"id": [2**60 + 1, 2**60 + 2, 2**60 + 1] * (n // 3), "v": 1})
    with pytest.warns(switchback.SwitchbackWarning, match="'id' has more digits"):
        counts = evaluate(client, "sum(t.v, by=t.id)", t=frame)
    assert counts.to_dict() == {str(2**60 + 1): 2 * n // 3, str(2**60 + 2): n // 3}


def test_the_lost_order_of_categories_gets_a_warning(client: Client) -> None:
    grades = pd.Categorical(["low", "high"], ["low", "high"], ordered=True)
    with pytest.warns(switchback.SwitchbackWarning, match="'grade' was sent as text"):
        evaluate(client, "sum(t.v)", t=pd.DataFrame({"grade": grades, "v": 1}))


def test_boolean_keys_meet_a_boolean_index(client: Client) -> None:
    frame = pd.DataFrame({"flag": [True, False, True], "v": [3, 1, 2]})
    caps = pd.Series({True: 20, False: 10})
    left = evaluate(client, "caps - sum(t.v, by=t.flag)", t=frame, caps=caps)
    assert left.to_dict() == {True: 15, False: 9}
