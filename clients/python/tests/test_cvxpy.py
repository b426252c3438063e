"""CVXPY's own standard tests of a solver, and problems that only CVXPY's reductions reach."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
from pytest import approx
from support import KEY, Proxy

import switchback

# CI runs this file a second time, with an interpreter that has CVXPY.
cp = pytest.importorskip("cvxpy")
helpers = pytest.importorskip("cvxpy.tests.solver_test_helpers")

STANDARD = {
    f"{group.removeprefix('StandardTest')}.{name}": test
    for group, tests in vars(helpers).items() if group.startswith("StandardTest")
    for name, test in inspect.getmembers(tests) if name.startswith("test_")
}
NOT_FOR_A_CONIC_SERVICE = {
    "LPs.test_lp_7": "It imports SDPA, to ask whether that solver has multiple precision.",
    "QPs.test_qp_bound_attr": "It reads a key of the data that only CVXPY's QP interface makes.",
}


@pytest.fixture
def solver(url: str) -> Any:
    return switchback.cvxpy.Solver(switchback.Client(url, KEY))


@pytest.mark.parametrize("name", [name for name in STANDARD if name not in NOT_FOR_A_CONIC_SERVICE])
def test_standard(name: str, solver: Any) -> None:
    test: Callable[..., object] = STANDARD[name]
    takes_duals = "duals" in inspect.signature(test).parameters
    test(solver=solver, **({"duals": True} if takes_duals else {}))


def test_the_quadratic_program_with_bounds(solver: Any) -> None:
    helper = helpers.qp_bound_attr()
    helper.solve(solver)
    helper.verify_objective(4)
    helper.verify_primal_values(4)


def test_a_geometric_program(solver: Any) -> None:
    """The box of greatest volume for a surface of 24 is the cube of side 2."""
    x = cp.Variable(3, pos=True)
    surface = 2 * (x[0] * x[1] + x[1] * x[2] + x[0] * x[2])
    problem = cp.Problem(cp.Maximize(cp.prod(x)), [surface <= 24])
    assert problem.solve(solver=solver, gp=True) == approx(8, rel=1e-5)


def test_a_quasiconvex_program(solver: Any) -> None:
    """sqrt(x)/(x + 4) is greatest at x = 4."""
    x = cp.Variable(nonneg=True)
    problem = cp.Problem(cp.Maximize(cp.sqrt(x) / (x + 4)))
    assert problem.solve(solver=solver, qcp=True) == approx(0.25, abs=1e-4)


def test_a_complex_program(solver: Any) -> None:
    z = cp.Variable(complex=True)
    cp.Problem(cp.Minimize(cp.abs(z - (3 + 4j))), [cp.abs(z) <= 1]).solve(solver=solver)
    assert z.value == approx(0.6 + 0.8j, abs=1e-4)


def test_a_parameter_and_a_dense_quadratic(solver: Any) -> None:
    """With sum(w) = t, the least w'Sw is t^2/k for k = 1'inv(S)1, and the multiplier -2t/k."""
    covariance = np.array([[2, 0.5, 0.1], [0.5, 1, 0.2], [0.1, 0.2, 3]])
    k = np.linalg.solve(covariance, np.ones(3)).sum()
    w, total = cp.Variable(3), cp.Parameter()
    budget = cp.sum(w) == total
    problem = cp.Problem(cp.Minimize(cp.quad_form(w, covariance) + 5), [budget, w <= np.inf])
    for total.value in (1, -3):
        problem.solve(solver=solver)
        assert problem.solution.opt_val == approx(total.value ** 2 / k + 5, rel=1e-6)
        assert budget.dual_value == approx(-2 * total.value / k, rel=1e-4)


def test_a_certificate_of_infeasibility_holds_for_cones(solver: Any) -> None:
    """x0 + x1 >= 2 misses the unit disc: y(x0 + x1 - 2) + <(u, v), (1, x)> is a negative number."""
    x = cp.Variable(2)
    half, disc = cp.sum(x) >= 2, cp.SOC(cp.Constant(1), x)
    cp.Problem(cp.Minimize(0), [half, disc]).solve(solver=solver)
    y, (u, v) = half.dual_value, (np.ravel(each) for each in disc.dual_value)
    assert v == approx([-y, -y], abs=1e-6)
    assert np.linalg.norm(v) - 1e-9 <= u[0] < 2 * y


def test_large_sparse_data_goes_in_binary(client: switchback.Client, proxy: Proxy) -> None:
    x, least = cp.Variable(6000), np.linspace(1, 2, 6000)
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [x >= least])
    assert problem.solve(solver=switchback.cvxpy.Solver(client)) == approx(9000, rel=1e-6)
    assert len(proxy.posts("/jobs")[0].body) < 2000


def test_options_and_refusals(solver: Any) -> None:
    x = cp.Variable(3)
    problem = cp.Problem(cp.Minimize(cp.norm1(x - [1, 2, 3]) + cp.norm2(x)), [cp.sum(x) == 1])
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=solver, limits={"iterations": 1})
    assert problem.status == cp.USER_LIMIT
    with pytest.raises(cp.SolverError, match="relativeGap"):
        problem.solve(solver=solver, relativGap=1e-3)
