"""Python values as a request's data: small ones inline, large ones as binary uploads."""

from __future__ import annotations

import datetime
import decimal
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _binary
from ._datasets import Content, Dataset, upload
from ._errors import warn
from ._frames import has_labels, is_missing, number_cell, table_of
from ._http import Transport
from ._labels import Labels, label_text
from ._optional import installed, is_a, is_sparse
from ._times import needs_utc

MOST_INLINE_CELLS = 5_000
MOST_AXES = 6

_NO_BOUND = {"lower": -math.inf, "atLeast": -math.inf, "upper": math.inf, "atMost": math.inf}


class Encoder:
    """Encodes the values of one request, and keeps their `labels` for its result."""

    def __init__(self, transport: Transport) -> None:
        self.labels = Labels()
        self._transport = transport
        self.reordered_lengths: set[int] = set()

    def data(self, values: Mapping[str, Any]) -> dict[str, object]:
        """The `data` of a model."""
        values = {name: _as_pandas(name, value) for name, value in values.items()}
        indexes = [value.index for value in values.values() if _is_pandas(value)]
        self.labels.utc = self.labels.utc or needs_utc(indexes)
        if self.labels.utc:
            warn([
                "Times with a zone were sent in UTC, since the indexes span a clock change or "
                "several zones. Dates in the model are compared with them in UTC."
            ])
        self.reordered_lengths = {len(index) for index in indexes if _is_reordering(index)}
        encoded = {}
        for name, value in values.items():
            try:
                encoded[name] = self._value(value)
            except (TypeError, ValueError) as error:
                kind = TypeError if isinstance(error, TypeError) else ValueError
                raise kind(f"The data {name!r} cannot be sent. {error}") from None
        return encoded

    def problem(self, value: Any, field: str = "") -> Any:
        """A JSON problem or a part of one. Its arrays meet the variables by position."""
        if isinstance(value, Mapping):
            return {name: self.problem(each, name) for name, each in value.items()}
        if isinstance(value, Dataset):
            return value.id if field == "dataset" else {"dataset": value.id}
        if isinstance(value, os.PathLike):
            return self.problem(upload(self._transport, Content.of_file(value), {}), field)
        if is_a(value, "pandas", "DataFrame"):
            return self._uploaded(_binary.records(table_of(value, labelled=False).columns))
        if is_sparse(value):
            return self._sparse(value)
        if hasattr(value, "__array__"):
            return self._problem_array(value, field)
        if isinstance(value, (list, tuple, range)):
            return [_as_number(self.problem(each, field)) for each in value]
        if isinstance(value, float) and value == _NO_BOUND.get(field):
            return None
        if isinstance(value, float):
            return finite(value, field)
        return None if is_missing(value) else value

    def _problem_array(self, value: Any, field: str) -> Any:
        if installed("numpy").ma.is_masked(value):
            raise ValueError(f"{field or 'An array'} has masked entries. Fill or remove them.")
        array = installed("numpy").asarray(value)
        large = array.size > MOST_INLINE_CELLS and array.dtype.kind in "biuf"
        if large and field in _NO_BOUND and not installed("numpy").isfinite(array).all():
            none = _NO_BOUND[field]
            return [None if each == none else finite(each, field) for each in array.tolist()]
        if large and field in ("over", "except", "integers"):
            return array.tolist()
        if large:
            reference = self._uploaded(_binary.dense(array))
            return reference if array.ndim == 2 else {**reference, "column": 0}
        return _listed(array) or self.problem(array.tolist(), field)

    def _value(self, value: Any) -> object:
        if isinstance(value, str) and not os.path.exists(os.path.expanduser(value)):
            raise FileNotFoundError(
                f"There is no file {value!r}. A string is a path: give labels as a list."
            )
        if isinstance(value, (str, os.PathLike)):
            return self._uploaded(Content.of_file(value))
        if isinstance(value, Dataset):
            return {"dataset": value.id}
        if isinstance(value, numbers.Number):
            return finite(value, "It")
        if is_a(value, "pandas", "DataFrame"):
            self.labels.remember(value.columns)
            return self._frame(value)
        if is_a(value, "pandas", "Series"):
            return self._series(value)
        if is_sparse(value):
            return self._sparse(value)
        if isinstance(value, Mapping):
            return self._mapping(value)
        if hasattr(value, "__array__"):
            return self._array(value)
        if isinstance(value, (list, tuple, range)):
            if _holds_infinity(value) and installed("numpy"):
                return self._array(installed("numpy").array(value, float))
            return self.problem(value, "An entry")
        raise TypeError(
            f"It is a {type(value).__name__}. Give a number, a list, a dict, an array, "
            "a Series, a DataFrame or a file's path."
        )

    def _frame(self, frame: Any) -> dict[str, object]:
        labelled = self._is_labelled(frame.index)
        if labelled:
            self.labels.remember(frame.index)
        table = table_of(frame, labelled, self.labels.utc)
        index: dict[str, Any] = {} if table.index is None else {"index": table.index}
        if table.cells > MOST_INLINE_CELLS:
            return {**self._uploaded(_binary.records(table.columns)), **index}
        return {"table": table.as_json(), **index}

    def _series(self, series: Any) -> object:
        plain_numbers = isinstance(series.dtype, installed("numpy").dtype) and (
            series.dtype.kind in "biuf"
        )
        if plain_numbers and not self._is_labelled(series.index):
            return self._array(series)
        return dict(self._frame(series.to_frame("value")), column="value")

    def _is_labelled(self, index: Any) -> bool:
        # Beside a sorted or shuffled copy of 0, 1, 2, ..., row numbers are labels, as in pandas.
        return has_labels(index) or (index.is_unique and len(index) in self.reordered_lengths)

    def _array(self, value: Any) -> object:
        import numpy

        if numpy.ma.isMaskedArray(value):
            value = value.astype(float).filled(numpy.nan)
        array = numpy.asarray(value)
        if array.dtype.names:
            return self._frame(installed("pandas").DataFrame(array))
        if array.ndim > MOST_AXES or array.size == 0:
            raise ValueError(f"Its shape is {array.shape}. Give up to six axes, none empty.")
        if array.dtype.kind in "OU" or (array.ndim > 2 and array.dtype.kind in "biuf"):
            return _listed(array) or self.problem(array.tolist(), "An entry")
        if array.dtype.kind not in "biuf":
            raise TypeError(f"It holds {array.dtype} values. Convert them to real numbers.")
        if array.ndim == 0:
            return finite(array, "It")
        if array.size <= MOST_INLINE_CELLS and numpy.isfinite(array).all():
            return array.astype(float).tolist()
        return self._uploaded(_binary.dense(array))

    def _sparse(self, value: Any) -> object:
        if value.dtype.kind not in "biuf" or value.ndim != 2:
            raise TypeError("A sparse array must be a matrix of real numbers.")
        matrix = value.tocsr().astype("float64")
        matrix.sum_duplicates()
        if not installed("numpy").isfinite(matrix.data).all():
            raise ValueError("A sparse matrix must hold finite numbers only.")
        if matrix.nnz > MOST_INLINE_CELLS:
            return self._uploaded(_binary.sparse(matrix))
        entries = matrix.tocoo()
        lists = {"row": entries.row, "column": entries.col, "value": entries.data}
        return {"shape": list(matrix.shape), **{k: v.tolist() for k, v in lists.items()}}

    def _mapping(self, value: Mapping[Any, Any]) -> object:
        """The service's own form as it is; lists as a table; single values as labelled ones."""
        if isinstance(value.get("dataset"), (str, Dataset, os.PathLike)):
            return self.problem(value)
        if isinstance(value.get("table"), Mapping) or {"shape", "row", "value"} <= set(value):
            return self.problem(value)
        names = [label_text(name) for name in value]
        if all(_is_sequence(each) for each in value.values()):
            return {"table": {k: _column(v) for k, v in zip(names, value.values())}}
        table = {"index": names, "value": _column(value.values())}
        return {"table": table, "index": "index", "column": "value"}

    def _uploaded(self, content: Content) -> dict[str, Any]:
        return {"dataset": upload(self._transport, content, {}).id}


def finite(value: Any, what: str) -> float:
    number = float(value)
    if not math.isfinite(number):
        raise ValueError(f"{what} is {number}, but must be a finite number.")
    return number


def _listed(array: Any) -> Any:
    """Its lists, if no entry needs a look of its own."""
    plain = array.ndim > 0 and array.dtype.kind in "iuf" and array.dtype.itemsize <= 8
    return array.tolist() if plain and installed("numpy").isfinite(array).all() else None


def _as_number(entry: object) -> object:
    return int(entry) if isinstance(entry, bool) else entry


def _column(cells: Iterable[Any]) -> list[object]:
    def cell(value: Any) -> object:
        if isinstance(value, (numbers.Real, decimal.Decimal)) or is_a(value, "numpy", "bool_"):
            return number_cell(float(value))
        if isinstance(value, Mapping) or _is_sequence(value):
            raise TypeError("A dict holds either one list a column, or one value a label.")
        return None if is_missing(value) else label_text(value)

    return [cell(value) for value in cells]


def _as_pandas(name: str, value: Any) -> Any:
    """Another library's frame, and a dict of Series or of times with zones, as pandas holds it."""
    pandas = installed("pandas") if isinstance(value, Mapping) and _needs_pandas(value) else None
    if pandas is None:
        return value.to_pandas() if hasattr(type(value), "to_pandas") else value
    if {"shape", "row", "value"} <= set(value):
        return value
    if not all(map(_is_sequence, value.values())):
        return value if any(map(_is_sequence, value.values())) else pandas.Series(value)
    series = [each for each in value.values() if is_a(each, "pandas", "Series")]
    if all(each.index.equals(series[0].index) for each in series):
        index = series[0].index if series and series[0].index.is_unique else None
        frame = pandas.DataFrame({k: getattr(v, "array", v) for k, v in value.items()})
        return frame if index is None else frame.set_axis(index)
    if len(series) < len(value) or not all(each.index.is_unique for each in series):
        raise ValueError(
            f"The data {name!r} cannot be sent. Its Series have different indexes, so they meet "
            "by label. Make every column a Series without repeated labels."
        )
    return pandas.concat(series, axis=1, keys=[label_text(k) for k in value], sort=False)


def _needs_pandas(value: Mapping[Any, Any]) -> bool:
    firsts = [each[0] for each in value.values() if isinstance(each, (list, tuple)) and each]
    return any(is_a(each, "pandas", "Series") for each in value.values()) or any(
        isinstance(each, datetime.datetime) and each.tzinfo for each in [*value, *firsts]
    )


def _holds_infinity(value: Any) -> bool:
    if isinstance(value, (list, tuple)):
        return any(map(_holds_infinity, value))
    return isinstance(value, float) and math.isinf(value)


def _is_sequence(value: object) -> bool:
    return isinstance(value, (list, tuple, range)) or getattr(value, "ndim", 0) > 0


def _is_pandas(value: object) -> bool:
    return is_a(value, "pandas", "DataFrame") or is_a(value, "pandas", "Series")


def _is_reordering(index: Any) -> bool:
    """Whether the index holds 0 to n - 1, out of order."""
    if index.inferred_type != "integer" or index.is_monotonic_increasing or not index.is_unique:
        return False
    return bool(index.min() == 0 and index.max() == len(index) - 1)
