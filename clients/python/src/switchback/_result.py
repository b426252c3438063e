"""Results, with their values as pandas objects and NumPy arrays."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import Any

from ._errors import NotOptimalError, warn
from ._labels import Labels
from ._optional import installed

_NO_ANSWER = ("INFEASIBLE", "UNBOUNDED")
_MOST_NAMES_SHOWN = 10
_MEANINGS = {
    "GUARANTEED": "The method's theorem bounds the error, but no computed gap proves the optimum.",
    "ASSUMPTION_FAILED": "A constant given for the method proved wrong.",
    "INFEASIBLE": "No point meets all the constraints.",
    "UNBOUNDED": "The objective improves without end, so a constraint or a bound is missing.",
    "LIMIT_REACHED": "The solve stopped before the optimum was proved.",
    "NUMERICAL_ERROR": "The numbers overflowed, or double precision allowed no more progress.",
}


class Result:
    """The answer of one solve. `result["w"]` is the value of a variable or an output.

    A value with labels is a Series or a DataFrame, and one without is a float or a NumPy array.
    Without pandas and NumPy they are dicts and lists. `raw` is the service's own JSON.
    """

    def __init__(self, raw: dict[str, Any], labels: Labels | None = None) -> None:
        self.raw = raw
        self.status: str = raw["status"]
        self.objective: float | None = raw.get("objective")
        self.lower_bound: float | None = raw.get("lowerBound")
        self.upper_bound: float | None = raw.get("upperBound")
        self.gap: float | None = raw.get("gap")
        self.seconds: float | None = raw.get("seconds")
        self.parameters: dict[str, float] = raw.get("parameters") or {}
        self.warnings: list[str] = raw.get("warnings") or []
        self._labels = labels or Labels()
        by_name = dict(zip(raw.get("variables") or (), raw.get("x") or ()))
        self._values: dict[str, Any] = raw.get("values") or by_name

    def __getitem__(self, name: str) -> Any:
        if name not in self._values:
            raise KeyError(f"{name!r} is not among the values: {', '.join(self._values)}")
        return _decode(self._values[name], self._labels)

    def __contains__(self, name: object) -> bool:
        return name in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def keys(self) -> list[str]:
        """The names of the variables and outputs."""
        return list(self._values)

    @property
    def x(self) -> Any:
        """Every variable in one flat vector, labelled if the variables have names."""
        return self._vector(self.raw.get("variables"), self.raw.get("x") or [])

    @cached_property
    def multipliers(self) -> dict[str, Any]:
        """Each constraint's multipliers (dual values), by its name."""
        found = {}
        for constraint in self.raw.get("constraints") or ():
            values, labels = constraint.get("multipliers"), constraint.get("labels")
            if values is not None:
                single = len(values) == 1 and not labels
                found[constraint["name"]] = values[0] if single else self._vector(labels, values)
        return found

    @property
    def conflict(self) -> list[str]:
        """For INFEASIBLE, the constraints that cannot hold together."""
        rows = self.raw.get("conflict") or ()
        names = (f"{r['name']}[{r['label']}]" if r.get("label") else r["name"] for r in rows)
        return list(dict.fromkeys(names))

    def __repr__(self) -> str:
        names = _shortened(self.keys())
        return f"<Result {self.status}, objective {self.objective}, values: {names or 'x'}>"

    def _vector(self, labels: list[str] | None, values: list[float]) -> Any:
        return _decode(dict(zip(labels, values)) if labels else values, self._labels)

    def _explanation(self) -> str:
        place = ", ".join(f"{name} = {value:g}" for name, value in self.parameters.items())
        limit = f" ({self.raw['limit']})" if self.raw.get("limit") else ""
        parts = [f"{self.status}{limit}{place and ' at ' + place}.", _MEANINGS.get(self.status)]
        if self.conflict:
            parts.append(f"These conflict: {_shortened(self.conflict)}.")
        return " ".join(filter(None, [*parts, *self.warnings]))


class Sweep:
    """The answers of a sweep: `table` has a row for each run, and so has `sweep["w"]`.

    Rows are indexed by the parameters. An infeasible or unbounded run has NaN for its values.
    """

    def __init__(self, raw: dict[str, Any], labels: Labels | None = None) -> None:
        self.raw = raw
        self.runs = [Result(run, labels) for run in raw["runs"]]
        self.status: str = raw["status"]
        every = [*(raw.get("warnings") or ()), *(w for run in self.runs for w in run.warnings)]
        self.warnings: list[str] = list(dict.fromkeys(every))

    @property
    def table(self) -> Any:
        """Each run's status, objective and scalar values. Without pandas, a list of dicts."""
        rows = [_summary(run) for run in self.runs]
        pandas = installed("pandas")
        if pandas is None:
            return [{**run.parameters, **row} for run, row in zip(self.runs, rows)]
        return pandas.DataFrame(rows, index=self._index())

    def __getitem__(self, name: str) -> Any:
        """A scalar as a Series, a vector as a DataFrame, and matrices one above another."""
        holders = [run for run in self.runs if name in run] or self.runs
        like, pandas = holders[0][name], installed("pandas")
        answered = [name in run and run.status not in _NO_ANSWER for run in self.runs]
        blank = like * math.nan if pandas else None
        values = [run[name] if ok else blank for run, ok in zip(self.runs, answered)]
        if pandas is None:
            return values
        index, dimensions = self._index(), getattr(like, "ndim", 0)
        if dimensions == 0:
            return pandas.Series(values, index, name=name)
        if dimensions == 1:
            return pandas.DataFrame(values, index)
        return pandas.concat(map(pandas.DataFrame, values), keys=index, names=index.names)

    def __len__(self) -> int:
        return len(self.runs)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.runs)

    def __repr__(self) -> str:
        return repr(self.table)

    def _repr_html_(self) -> str | None:
        return self.table.to_html(max_rows=60) if installed("pandas") else None

    def _index(self) -> Any:
        parameters = installed("pandas").DataFrame([run.parameters for run in self.runs])
        if "case" in parameters and (parameters["case"] % 1 == 0).all():
            parameters["case"] = parameters["case"].astype(int)
        return parameters.set_index(list(parameters.columns)).index


def checked(raw: dict[str, Any], labels: Labels, allow: Collection[str]) -> Result | Sweep:
    """The result, if each status is OPTIMAL or allowed. Its warnings are passed on."""
    outcome: Result | Sweep
    outcome = Result(raw, labels) if raw.get("runs") is None else Sweep(raw, labels)
    # A sweep that stopped early says so in its own status, whatever its finished runs say.
    runs = [*outcome.runs, Result(raw)] if isinstance(outcome, Sweep) else [outcome]
    for run in runs:
        if run.status != "OPTIMAL" and run.status not in allow:
            advice = f"To accept this, pass allow={run.status!r} or read this error's .result."
            raise NotOptimalError(f"{run._explanation()} {advice}", outcome)
    warn(outcome.warnings)
    return outcome


def statuses(allow: str | Collection[str]) -> set[str]:
    """The statuses that `allow` names."""
    named = {allow} if isinstance(allow, str) else set(allow)
    if unknown := named - {"OPTIMAL", *_MEANINGS}:
        raise ValueError(f"{min(unknown)!r} is not a status. Choose from {', '.join(_MEANINGS)}.")
    return named


def _summary(run: Result) -> dict[str, Any]:
    values = {k: v for k, v in run._values.items() if not isinstance(v, (list, dict))}
    numbers = {**values, "objective": run.objective}
    blank = run.status in _NO_ANSWER
    cells = {k: math.nan if blank or v is None else v for k, v in numbers.items()}
    cells.pop("status", None)
    return {"status": run.status, "objective": cells.pop("objective"), **cells}


def _decode(value: Any, labels: Labels) -> Any:
    """JSON has an object for each axis with labels, and a list for each without."""
    if not isinstance(value, (list, dict)):
        return math.nan if value is None else float(value)
    rows = _entries(value)
    inner = rows[0] if rows else None
    labelled = isinstance(value, dict) or isinstance(inner, dict)
    library = installed("pandas" if labelled else "numpy")
    if library is None:
        return value
    matrix = isinstance(inner, (list, dict))
    array = installed("numpy").array([_entries(row) for row in rows] if matrix else rows, float)
    if not labelled:
        return array
    axes = [labels.restore(list(a)) if isinstance(a, dict) else None for a in (value, inner)]
    return library.DataFrame(array, *axes) if matrix else library.Series(array, axes[0])


def _entries(axis: Any) -> list[Any]:
    return list(axis.values()) if isinstance(axis, Mapping) else list(axis)


def _shortened(names: list[str]) -> str:
    rest = len(names) - _MOST_NAMES_SHOWN
    return ", ".join(names[:_MOST_NAMES_SHOWN]) + (f" and {rest:,} more" if rest > 0 else "")
