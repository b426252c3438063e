"""Times, gaps and infinities mean the same from Python as from a file."""

import datetime
import importlib.util
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import require
from test_data import SIZES, evaluate

import switchback
from switchback import Client, _binary, _frames
from switchback._datasets import upload

pytestmark = pytest.mark.filterwarnings("ignore::switchback.SwitchbackWarning")

ZONES = ["Asia/Tokyo", "America/New_York", "Europe/Berlin", "Asia/Kolkata", "America/St_Johns"]
AUTUMN = pd.date_range("2024-10-26 22:00", periods=6, freq="60min", tz="UTC")


def random_frame(seed: int) -> pd.DataFrame:
    """Five rows, as many as a dataset's preview shows."""
    rng = np.random.default_rng(seed)
    days = pd.Series(pd.Timestamp("1995-01-01") + pd.to_timedelta(rng.integers(0, 12000, 5), "D"))
    times = days + pd.to_timedelta(rng.integers(1, 1440, 5), "min")
    instants = times.dt.tz_localize("UTC").dt.tz_convert(rng.choice(ZONES).item())
    local_days = days.dt.tz_localize(rng.choice(ZONES).item())
    frame = pd.DataFrame({
        "bound": rng.choice([np.inf, -np.inf, 2.5], 5),
        "text": rng.choice(["north", "Zürich", "東京", "a, b", 'say "hi"'], 5),
        "day": days,
        "time": times,
        "instant": instants,
        "instant as text": instants.astype(str),
        "local day": local_days,
        "local day as text": local_days.astype(str),
    })
    gaps = rng.random(frame.shape) < 0.25
    gaps[0] = False
    return frame.mask(gaps).assign(number=rng.normal(size=5).round(4))


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("writer", ["csv", "pyarrow", "openpyxl"])
def test_a_frame_has_the_cells_of_its_file(
    client: Client, tmp_path: Path, writer: str, seed: int
) -> None:
    require(importlib.util.find_spec(writer) is not None, f"{writer} is not installed")
    frame, file = random_frame(seed), tmp_path / "table"
    if writer == "csv":
        frame.to_csv(file, index=False)
    elif writer == "pyarrow":
        frame.to_parquet(file)
    else:
        # A workbook has no zones.
        texts = {name: frame[name].map(str, "ignore") for name in ("instant", "local day")}
        with file.open("wb") as out:
            frame.assign(**texts).to_excel(out, index=False, engine=writer)
    table = _frames.table_of(frame, labelled=False, utc=True)
    sent = upload(client._transport, _binary.records(table.columns), {})
    inline = [list(row) for row in zip(*table.as_json().values())]
    assert client.upload(file).raw["preview"] == sent.raw["preview"] == inline


def test_an_index_across_a_clock_change_keeps_every_hour(client: Client) -> None:
    a = pd.Series(np.arange(6.0), AUTUMN.tz_convert("Europe/Berlin"))
    with pytest.warns(switchback.SwitchbackWarning, match="sent in UTC"):
        total = evaluate(client, "a + b", a=a, b=10 * a[::-1])
    pd.testing.assert_series_equal(total, 11 * a, check_freq=False)
    assert evaluate(client, "a[:2] + b", a=a, b=a[:2]).to_dict() == (2 * a[:2]).to_dict()
    assert list(evaluate(client, "2 * a", a=a.to_dict())) == list(2 * a)


def test_hours_in_two_zones_meet_by_instant_and_days_by_day(client: Client) -> None:
    hours = pd.Series(np.arange(6.0), AUTUMN)
    tokyo, york = (hours.tz_convert(zone) for zone in ZONES[:2])
    assert list(evaluate(client, "a - b", a=tokyo, b=york)) == [0] * 6
    days = pd.Series([1.0, 2.0], pd.date_range("2024-01-31", periods=2))
    tokyo, york = (days.tz_localize(zone) for zone in ZONES[:2])
    york.index = york.index.astype(str)
    assert list(evaluate(client, "a - b", a=tokyo, b=york)) == [0, 0]
    pd.testing.assert_series_equal(evaluate(client, "2 * b", b=york), 2 * york)


def test_times_in_one_zone_keep_their_clock(client: Client) -> None:
    frame = pd.DataFrame({"at": AUTUMN.tz_convert("Asia/Tokyo"), "v": 1})
    assert evaluate(client, 'sum(t.v[t.at >= "2024-10-27 11:00"])', t=frame) == 2


@SIZES
def test_odd_dates_do_not_stop_a_solve(client: Client, n: int) -> None:
    offsets = [datetime.timezone(datetime.timedelta(hours=h)) for h in (1, -5)]
    frame = pd.DataFrame({
        "until": [datetime.date(9999, 12, 31), datetime.date(2024, 1, 1)],
        "end": [datetime.datetime(9999, 12, 31, 23, 59), None],
        "at": [datetime.datetime(2024, 1, 1, 21, tzinfo=zone) for zone in offsets],
        "month": pd.PeriodIndex(["9999-12", "2024-01"], freq="M"),
        "v": [1, 10],
    })
    frame = pd.concat([frame] * (n // 2))
    assert evaluate(client, 'sum(t.v[t.until > "2100-01-01"])', t=frame) == n // 2
    assert evaluate(client, 'sum(t.v[t.at >= "2024-01-02"])', t=frame) == 10 * n // 2


def test_a_dict_of_series_meets_by_label(client: Client) -> None:
    cost, size = pd.Series({"x": 1, "y": 2}), pd.Series({"y": 10, "x": 100})
    product = evaluate(client, "t.cost * t.size", t={"cost": cost, "size": size})
    assert product.to_dict() == {"x": 100, "y": 20}
    assert evaluate(client, "t.cost @ s", t={"cost": cost, "n": [1, 2]}, s=size) == 120
    with pytest.raises(ValueError, match="meet by label"):
        evaluate(client, "t.n", t={"cost": cost, "size": size, "n": [1, 2]})


@pytest.mark.parametrize("gap", [pd.NA, pd.NaT, np.ma.masked], ids=str)
def test_a_gap_in_a_dict_is_no_category(client: Client, gap: object) -> None:
    table = {"k": ["a", gap, "b"], "v": [1, 2, gap]}
    assert evaluate(client, "sum(dropna(t).v)", t=table) == 1
    assert evaluate(client, 'sum(fillna(t.v, 5)[isna(t.k)])', t=table) == 2


@SIZES
def test_a_mask_in_a_json_problem_is_refused(client: Client, n: int) -> None:
    b = np.ma.masked_equal(np.r_[np.ones(n), -999], -999)
    with pytest.raises(ValueError, match="b has masked entries"):
        client.solve({"objective": [{"type": "squared", "A": np.ones((n + 1, 1)), "b": b}]})


@SIZES
@pytest.mark.parametrize("form", [np.array, pd.Series, list, lambda v: dict(enumerate(v))])
def test_infinity_is_no_bound(client: Client, form, n: int) -> None:
    cap = np.resize([1, np.inf], n)
    model = f"variable x[{n}]\nminimize sum_squares(x - 3)\nsubject to x <= cap"
    assert_allclose(client.solve(model, cap=form(cap))["x"], np.minimum(cap, 3), atol=1e-2)


def test_a_matrix_of_bounds_may_be_infinite(client: Client) -> None:
    cap = np.array([[1, np.inf], [np.inf, 2]])
    model = "variable x[2, 2]\nminimize sum_squares(x - 3)\nsubject to x <= cap"
    for form in (cap, cap.tolist(), pd.DataFrame(cap, columns=["a", "b"])):
        assert_allclose(client.solve(model, cap=form)["x"], np.minimum(cap, 3), atol=1e-2)
