"""Results, with their values as pandas objects and NumPy arrays."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from ._arrays import Axis, nested, shaped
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


class Constraint(NamedTuple):
    """Each is a float, an array, a Series or a DataFrame, or None if the result lacks it."""

    values: Any
    slacks: Any
    multipliers: Any
    binding: Any
    duals: Any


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
        by_name = zip(raw.get("variables") or (), raw.get("x") or ())
        self._values: dict[str, Any] = raw.get("values") or dict(by_name)

    def __getitem__(self, name: str) -> Any:
        if name not in self._values:
            raise KeyError(f"{name!r} is not among the values: {', '.join(self._values)}")
        return nested(self._values[name], self._shape("values", name), self._labels)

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
        """Each constraint's multipliers (dual values), by its name.

        Those of a matrix are one flat vector here. `constraint(name)` has them as a matrix.
        """
        found = {}
        for constraint in self.raw.get("constraints") or ():
            values, labels = constraint.get("multipliers"), constraint.get("labels")
            shape = self._shape("constraints", constraint["name"])
            if values is not None and (len(shape) > 2 or any(len(a["keys"]) > 1 for a in shape)):
                found[constraint["name"]] = self._in_shape(constraint, values)
            elif values is not None:
                single = len(values) == 1 and not labels
                found[constraint["name"]] = values[0] if single else self._vector(labels, values)
        return found

    def constraint(self, name: str) -> Constraint:
        """A constraint's figures in its shape. The dual vectors of cones are one flat vector."""
        reports = {each["name"]: each for each in self.raw.get("constraints") or ()}
        if name not in reports:
            raise KeyError(f"{name!r} is not among the constraints: {_shortened(list(reports))}")
        return self._figures(reports[name])

    @cached_property
    def farkas(self) -> dict[str, Constraint]:
        """For INFEASIBLE, each constraint's `multipliers` and `duals` in the proof."""
        return {each["name"]: self._figures(each) for each in self.raw.get("farkas") or ()}

    @property
    def ray(self) -> Any:
        """For UNBOUNDED, the direction from `x` in which the objective improves; or None."""
        ray = self.raw.get("ray")
        return None if ray is None else self._vector(self.raw.get("variables"), ray)

    @property
    def loosen_by(self) -> dict[str, float]:
        """For INFEASIBLE, how far each row or bound that can end the conflict alone must move."""
        sizes = {c["name"]: len(c.get("slacks") or ()) for c in self.raw.get("constraints") or ()}
        found = {}
        for row in self.raw.get("conflict") or ():
            place = row.get("label") or (str(row["row"]) if sizes.get(row["name"], 0) > 1 else "")
            found[f"{row['name']}[{place}]" if place else row["name"]] = row.get("loosenBy")
        for bound in self.raw.get("conflictBounds") or ():
            sign = {"LOWER": ">=", "UPPER": "<="}.get(bound["side"], "==")
            found[f"{bound['name']} {sign} {bound['bound']:g}"] = bound.get("loosenBy")
        return {name: distance for name, distance in found.items() if distance is not None}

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
        return nested(dict(zip(labels, values)) if labels else values, (), self._labels)

    def _shape(self, kind: str, name: str) -> list[dict[str, Any]]:
        return list((self.raw.get("shapes") or {}).get(kind, {}).get(name, ()))

    def _figures(self, report: dict[str, Any]) -> Constraint:
        values, slacks, multipliers, binding, duals = map(report.get, Constraint._fields)
        binds = self._in_shape(report, binding)
        return Constraint(
            self._in_shape(report, values),
            self._in_shape(report, slacks),
            self._in_shape(report, multipliers),
            binds if binds is None or isinstance(binds, (list, dict)) else binds == 1,
            None if duals is None else self._vector(None, duals),
        )

    def _in_shape(self, report: dict[str, Any], entries: list[float] | None) -> Any:
        if entries is None:
            return None
        shape, labels = self._shape("constraints", report["name"]), report.get("labels")
        axes = [Axis(axis["size"], axis["labels"], axis["keys"]) for axis in shape]
        if len(axes) < 2 and (labels or axes or len(entries) > 1):
            axes = [Axis(len(entries), labels, axes[0].keys if axes else ())]
        plain = dict(zip(labels, entries)) if labels else entries
        return shaped(entries, axes, self._labels, plain)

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
        if dimensions > 2:
            return installed("numpy").stack(values)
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


def _shortened(names: list[str]) -> str:
    rest = len(names) - _MOST_NAMES_SHOWN
    return ", ".join(names[:_MOST_NAMES_SHOWN]) + (f" and {rest:,} more" if rest > 0 else "")
