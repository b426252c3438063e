"""Switchback as a solver for CVXPY, which is needed for this module alone.

    problem.solve(solver=switchback.cvxpy.Solver(client))
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy
from cvxpy import settings
from cvxpy.constraints import PSD, SOC, ExpCone, PowCone3D
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from . import _conic
from ._client import Client
from ._errors import SwitchbackError

__all__ = ["Solver"]

_STATUSES = {
    "OPTIMAL": settings.OPTIMAL,
    "GUARANTEED": settings.OPTIMAL_INACCURATE,
    "INFEASIBLE": settings.INFEASIBLE,
    "UNBOUNDED": settings.UNBOUNDED,
    "LIMIT_REACHED": settings.USER_LIMIT,
    "NUMERICAL_ERROR": settings.SOLVER_ERROR,
    "ASSUMPTION_FAILED": settings.SOLVER_ERROR,
}
# CVXPY's users expect its default solver's accuracy, which is more than the service's default.
_GAP = 1e-8
_USUAL_GAP = 1e-6
_OF_CVXPY = ("use_quad_obj",)
_OF_THE_PROBLEM = ("model", "variables", "objective", "constraints", "domain", "integers")


class Solver(ConicSolver):  # type: ignore[misc]
    """Solves CVXPY's problems as jobs of a service.

    Args:
        client: the service. By default `Client()`.
        **options: fields of the request, such as relativeGap=1e-9 or limits={"seconds": 10}.
            Further keywords of `problem.solve` are added to them.

    `problem.solver_stats.extra_stats` is the service's own result.
    """

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True
    SUPPORTED_CONSTRAINTS = [*ConicSolver.SUPPORTED_CONSTRAINTS, SOC, ExpCone, PowCone3D, PSD]
    MI_SUPPORTED_CONSTRAINTS = SUPPORTED_CONSTRAINTS
    EXP_CONE_ORDER = [0, 1, 2]

    def __init__(self, client: Client | None = None, **options: Any) -> None:
        super().__init__()
        self._client = client or Client()
        self._options = options

    def name(self) -> str:
        return "SWITCHBACK"

    def import_solver(self) -> None:
        """There is nothing to import: the solver is the service."""

    def supports_quad_obj(self) -> bool:
        return True

    def cite(self, data: Any) -> str:
        return "@misc{switchback, title = {Switchback}}"

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse = super().apply(problem)
        data[settings.BOOL_IDX] = [int(index[0]) for index in problem.x.boolean_idx]
        data[settings.INT_IDX] = [int(index[0]) for index in problem.x.integer_idx]
        # The relative gap is that of the whole objective.
        data[settings.OFFSET] = float(inverse[settings.OFFSET])
        return data, inverse

    def solve_via_data(
        self, data: Mapping[str, Any], warm_start: bool, verbose: bool,
        solver_opts: Mapping[str, Any], solver_cache: Any = None,
    ) -> dict[str, Any]:
        options = {k: v for k, v in {**self._options, **solver_opts}.items() if k not in _OF_CVXPY}
        if taken := [name for name in _OF_THE_PROBLEM if name in options]:
            raise ValueError(f"{taken[0]!r} comes from the CVXPY problem. Remove that option.")
        matrix, side = data[settings.A].tocsr(), data[settings.B]
        matrices = data[settings.PARAM_PROB].constr_map.get(PSD, [])
        batches = [(each.num_cones(), each.cone_sizes()[0]) for each in matrices]
        blocks = _conic.blocks(data[self.DIMS], batches, side)
        problem = {
            **_variables(data),
            "objective": _conic.objective(
                data.get(settings.P), data[settings.C], data[settings.OFFSET]
            ),
            "constraints": [block.constraint(matrix, side) for block in blocks],
        }
        if "integers" not in problem and "epsilon" not in options:
            options.setdefault("relativeGap", _GAP)
        try:
            result = self._client.solve(problem, options=options, allow=list(_STATUSES)).raw
        except SwitchbackError as error:
            raise SolverError(f"Switchback did not solve the problem. {error}") from error
        if verbose:
            print(", ".join(f"{k}: {result.get(k)}" for k in ("status", "gap", "seconds")))
        reports = result.get("farkas" if result["status"] == "INFEASIBLE" else "constraints")
        z = None if "integers" in problem else _conic.dual(blocks, reports, len(side))
        return {"result": result, "z": z}

    def invert(self, solution: Mapping[str, Any], inverse_data: Any) -> Any:
        result, z = solution["result"], solution["z"]
        status = _status(result)
        attributes = {
            settings.SOLVE_TIME: result["seconds"],
            settings.NUM_ITERS: result["iterations"],
            settings.EXTRA_STATS: result,
        }
        duals = {}
        if z is not None and status != settings.UNBOUNDED:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            duals = utilities.get_dual_values(z, utilities.extract_dual_value, constraints)
            # CVXPY gives a dual its shape, except for a batch of matrices.
            for each in constraints:
                if isinstance(each, PSD) and each.num_cones() > 1:
                    duals[each.id] = duals[each.id].reshape(each.shape, order="F")
        if status not in settings.SOLUTION_PRESENT:
            return failure_solution(status, attributes, duals)
        primal = {inverse_data[self.VAR_ID]: numpy.array(result["x"], float)}
        return Solution(status, result["objective"], primal, duals, attributes)


def _variables(data: Mapping[str, Any]) -> dict[str, Any]:
    count, binary = len(data[settings.C]), data[settings.BOOL_IDX]
    lower, upper = (
        numpy.full(count, none) if data.get(key) is None else numpy.array(data[key], float)
        for key, none in ((settings.LOWER_BOUNDS, -numpy.inf), (settings.UPPER_BOUNDS, numpy.inf))
    )
    lower[binary], upper[binary] = numpy.maximum(lower[binary], 0), numpy.minimum(upper[binary], 1)
    fields: dict[str, Any] = {"variables": count}
    if numpy.isfinite(lower).any() or numpy.isfinite(upper).any():
        fields["domain"] = {"type": "box", "lower": _short(lower), "upper": _short(upper)}
    if integers := {*binary, *data[settings.INT_IDX]}:
        fields["integers"] = numpy.array(sorted(integers))
    return fields


def _short(bounds: Any) -> Any:
    return float(bounds[0]) if (bounds == bounds[0]).all() else bounds


def _is_nearly_optimal(result: Mapping[str, Any]) -> bool:
    gap, violation = result.get("gap"), result.get("maxViolation")
    return bool(
        gap is not None and gap <= _USUAL_GAP * max(1, abs(result["objective"]))
        and violation is not None and violation <= result["method"]["feasibilityTolerance"]
    )


def _status(result: Mapping[str, Any]) -> Any:
    """A bound that holds only within a radius does not prove what CVXPY calls optimal."""
    status = _STATUSES[result["status"]]
    if result.get("objective") is None and status in settings.SOLUTION_PRESENT:
        return settings.SOLVER_ERROR
    failed = result["status"] == "NUMERICAL_ERROR"
    if failed and result.get("objective") is not None and _is_nearly_optimal(result):
        return settings.OPTIMAL_INACCURATE
    if (result.get("certificate") or {}).get("scope") == "WITHIN_RADIUS":
        weaker = {
            settings.OPTIMAL: settings.OPTIMAL_INACCURATE,
            settings.INFEASIBLE: settings.INFEASIBLE_INACCURATE,
        }
        return weaker.get(status, status)
    return status
