"""Keys of several columns, more than two axes, and constraints in their own shape."""

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

from switchback import Client

PLAN = pd.DataFrame({
    "site": ["Ely", "A/B\\", "Ely", "A/B\\", "Ely"],
    "week": [2, 10, 10, 2, 2],
    "need": [1.0, 2.0, 3.0, 4.0, 5.0],
})


def test_keys_come_back_as_the_index_that_groupby_gives(client: Client) -> None:
    model = """
        let need = sum(t.need, by=[t.site, t.week])
        variable x[rows(need)]
        minimize sum_squares(x)
        enough: x >= need
    """
    result = client.solve(model, t=PLAN)
    known = PLAN.groupby(["site", "week"]).need.sum()
    for found, expected in [(result["x"], known), (result.multipliers["enough"], -2 * known)]:
        pd.testing.assert_index_equal(found.index, known.index)
        assert_allclose(found, expected, atol=1e-3)


def test_three_axes_go_in_and_come_back(client: Client) -> None:
    model = """
        variable x[2, 3, 4]
        variable y[unique(t.site), unique(t.week), 2]
        minimize sum_squares(x) + sum_squares(y - [7, 8])
        floor: x >= least
    """
    least = np.arange(1.0, 25).reshape(2, 3, 4)
    result = client.solve(model, t=PLAN, least=least)
    assert_allclose(result["x"], least, atol=1e-3)
    assert_allclose(result.multipliers["floor"], -2 * least, atol=1e-2)
    assert result["y"].index.names == ["site", "week", None]
    assert_allclose(result["y"]["Ely", 10], [7, 8], atol=1e-2)


def test_a_matrix_constraint_has_its_own_labels(client: Client) -> None:
    least = pd.DataFrame({"p,q": [1.0, -2.0], "r": [3.0, 4.0]}, index=["a,b", "c"])
    model = "variable x[rows(L), columns(L)]; minimize sum_squares(x); floor: x >= L"
    result = client.solve(model, L=least)
    floor = result.constraint("floor")
    pd.testing.assert_frame_equal(floor.multipliers, -2 * least.clip(lower=0), atol=1e-2)
    pd.testing.assert_frame_equal(floor.slacks, (-least).clip(lower=0), atol=1e-2)
    assert list(result.multipliers["floor"].index) == ["a,b,p,q", "a,b,r", "c,p,q", "c,r"]
