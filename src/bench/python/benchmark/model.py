"""What the race needs of a problem, whether it is written as terms or as formulas."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import cvxpy as cp
import numpy as np

from .problem import Array

# The share of a constraint's larger side that is put down to rounding.
ROUNDING = 1e-12


class Model(Protocol):
    """A point is one flat vector, and an objective is one to minimise."""

    def request(self) -> Mapping[str, Any]:
        """The fields that the service gets."""

    def twin(self) -> Any:
        """The same problem, built afresh in CVXPY."""

    def point(self, result: Any) -> Array:
        """That of the service's result."""

    def assess(self, x: Array) -> tuple[float, float]:
        """The objective and the violation, by code that shares nothing with the service."""

    def within_bounds(self, x: Array) -> Array:
        """A peer's point, without the small misses that would leave a logarithm's domain."""


def point_of(problem: Any) -> Array:
    """The values of a solved CVXPY problem's variables."""
    return np.concatenate([np.ravel(variable.value) for variable in _variables(problem)])


@dataclass(frozen=True)
class Formulas:
    """`build` takes the data by name. Its variables have the names of those in the `text`."""

    text: str
    build: Callable[..., Any]
    data: Mapping[str, Any]

    def request(self) -> Mapping[str, Any]:
        return {"model": self.text, "data": self.data}

    def twin(self) -> Any:
        return self.build(**self.data)

    def point(self, result: Any) -> Array:
        return np.concatenate([np.ravel(result[v.name()]) for v in _variables(self._judge)])

    def assess(self, x: Array) -> tuple[float, float]:
        problem, misses = self._judge, [0.0]
        for variable, part in self._parts(x):
            variable.save_value(part)
            misses.append(np.abs(part - variable.project(part)).max())
        for constraint in problem.constraints:
            size = max(np.abs(side.value).max() for side in constraint.args)
            misses.append(np.max(constraint.violation()) - ROUNDING * size)
        sign = 1 if isinstance(problem.objective, cp.Minimize) else -1
        return sign * float(problem.objective.value), float(np.max(misses))

    def within_bounds(self, x: Array) -> Array:
        return np.concatenate([np.ravel(v.project(part)) for v, part in self._parts(x)])

    @cached_property
    def _judge(self) -> Any:
        return self.twin()

    def _parts(self, x: Array) -> list[tuple[Any, Array]]:
        variables = _variables(self._judge)
        parts = np.split(x, np.cumsum([variable.size for variable in variables])[:-1])
        return [(v, part.reshape(v.shape)) for v, part in zip(variables, parts)]


def _variables(problem: Any) -> list[Any]:
    return sorted(problem.variables(), key=lambda variable: variable.name())
