"""Studies of Python functions."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import Proxy

import switchback
from switchback import Client


def dem(x: np.ndarray) -> tuple[float, list[float]]:
    """The DEM problem of Lukšan and Vlček's collection, whose least value is -3, at (0, -3)."""
    a, b = x
    pieces = [(5 * a + b, [5, 1]), (-5 * a + b, [-5, 1])]
    return max(*pieces, (a * a + b * b + 4 * b, [2 * a, 2 * b + 4]))


def test_a_published_optimum(client: Client) -> None:
    result = client.minimize(dem, [1, 1])
    assert result.objective == approx(-3, rel=1e-5)
    assert result.x == approx([0, -3], abs=1e-2)


def test_labels_bounds_and_constraints(client: Client) -> None:
    start = pd.Series({"east": 0, "north": 0})
    result = client.minimize(
        lambda x: (-x.east - 2 * x.north, pd.Series({"north": -2, "east": -1})),
        start,
        bounds=(None, pd.Series({"north": 3, "east": np.inf})),
        constraints=[lambda x: (x @ x - 25, 2 * x)],
    )
    assert result.x.to_dict() == approx({"east": 4, "north": 3}, abs=1e-3)


def test_too_few_rounds_cannot_pass_unnoticed(client: Client) -> None:
    with pytest.raises(switchback.NotOptimalError, match="LIMIT_REACHED"):
        client.minimize(dem, 2, max_rounds=2)


@pytest.mark.parametrize("function, error, message", [
    (lambda x: 1.0, TypeError, "must return a pair"),
    (lambda x: (np.inf, x), ValueError, "is inf"),
    (lambda x: (1, [1]), switchback.ServiceError, "/subgradient"),
    (lambda x: 1 / 0, ZeroDivisionError, "division"),
])
def test_a_faulty_function_leaves_no_study(
    client: Client, proxy: Proxy, function, error: type[Exception], message: str
) -> None:
    with pytest.raises(error, match=message):
        client.minimize(function, 2)
    assert proxy.calls[-1].method == "DELETE"
