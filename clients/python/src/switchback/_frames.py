"""pandas objects as the service's tables: columns of numbers, dates or text."""

from __future__ import annotations

import datetime
import math
import re
from dataclasses import dataclass
from typing import Any

from ._errors import warn
from ._labels import label_text
from ._times import times_of, without_zones

_NUMBERS = {"floating", "integer", "mixed-integer-float", "integer-na", "decimal", "boolean"}
_DATES = {"datetime64", "datetime", "date"}
_TEXTS = {"string", "categorical", "interval", "time"}
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?")
_LARGEST_EXACT_LABEL = 1e15
_EXACT_INTEGERS = 2**53


@dataclass(frozen=True)
class Table:
    """`columns` hold float64, datetime64[ms] or UTF-8 bytes. `index` names the rows' labels."""

    columns: dict[str, Any]
    index: str | None

    @property
    def cells(self) -> int:
        return sum(len(column) for column in self.columns.values())

    def as_json(self) -> dict[str, list[object]]:
        return {name: _cells(column) for name, column in self.columns.items()}


def table_of(frame: Any, labelled: bool, utc: bool = False) -> Table:
    """The frame's columns, after its index if the rows are to be `labelled`; times in `utc`."""
    if frame.empty:
        raise ValueError(f"It is empty, with the shape {frame.shape}.")
    names = [label_text(name) for name in frame.columns]
    if len(set(names)) < len(names) or "" in names:
        odd = next(name for name in names if not name or names.count(name) > 1)
        raise ValueError(f"Each column needs a name of its own. Rename {odd!r}.")
    columns = {name: _column(name, frame.iloc[:, j], utc) for j, name in enumerate(names)}
    if not labelled:
        return Table(columns, None)
    index = "index" if frame.index.name in (None, "") else label_text(frame.index.name)
    while index in columns:
        index += "_"
    return Table({index: _index_column(without_zones(frame.index, utc)), **columns}, index)


def has_labels(index: Any) -> bool:
    """False for mere row numbers: an unnamed 0, 1, 2, ..., or what concat makes of several."""
    import pandas

    if index.name is not None or not pandas.api.types.is_integer_dtype(index.dtype):
        return True
    return bool(index.is_unique and not index.equals(pandas.RangeIndex(len(index))))


def _index_column(index: Any) -> Any:
    import pandas

    if not index.is_unique:
        repeated = label_text(index[index.duplicated()][0])
        raise ValueError(f"Its index repeats {repeated!r}. Make it a column with reset_index().")
    integers = index.inferred_type == "integer" and abs(index).max() < _LARGEST_EXACT_LABEL
    if integers or index.inferred_type in _DATES | {"string"}:
        return _column("index", pandas.Series(index))
    texts = [None if is_missing(label) else label_text(label) for label in index]
    return _column("index", pandas.Series(texts, dtype=object))


def _column(name: str, series: Any, utc: bool = False) -> Any:
    import numpy
    import pandas

    kind = pandas.api.types.infer_dtype(series, skipna=True)
    if series.dtype == numpy.float64:
        return series.to_numpy()
    if kind == "integer" and any(int(float(n)) != n for n in _large(series)):
        warn([f"The column {name!r} has more digits than a number holds, and was sent as text."])
        return _text_or_dates(series)
    if kind in _NUMBERS or series.isna().all():
        return series.to_numpy("float64", na_value=numpy.nan)
    if kind == "period":
        series = _starts(series)
    if (times := times_of(series, utc)) is not None:
        if times[1]:
            warn([f"The times in the column {name!r} carry offsets, and were converted to UTC."])
        return times[0]
    if kind == "categorical" and series.cat.ordered:
        texts = [label_text(category) for category in series.cat.categories]
        if texts != sorted(texts):
            warn([
                f"The column {name!r} was sent as text, which sorts and compares by spelling. "
                "For its own order, send its .cat.codes."
            ])
    if kind not in _TEXTS:
        # A column that the model may never use must not stop the solve.
        warn([f"The column {name!r} holds {kind} values, and was sent as text."])
        series = series.astype(str).where(series.notna())
    return _text_or_dates(series)


def _large(integers: Any) -> list[int]:
    """Those that a double may not hold."""
    known = integers.dropna()
    return [int(n) for n in known[(known > _EXACT_INTEGERS) | (known < -_EXACT_INTEGERS)]]


def _starts(periods: Any) -> Any:
    """Their first moments, or the periods themselves if pandas has no such timestamps."""
    try:
        return periods.dt.to_timestamp()
    except (AttributeError, OverflowError, ValueError):
        return periods


def _text_or_dates(series: Any) -> Any:
    """Text that is all ISO dates becomes dates, as it would in a CSV file."""
    import numpy
    import pandas

    codes, distinct = pandas.factorize(series)
    # A missing cell has the code -1, which picks the empty text at the end.
    texts = [label_text(value) for value in distinct] + [""]
    if all(_ISO_DATE.fullmatch(text) for text in texts if text):
        try:
            return numpy.array(texts, "datetime64[ms]")[codes]
        except ValueError:
            pass  # Codes such as 2020-13-45 stay text.
    return numpy.array([text.encode() for text in texts])[codes]


def _cells(column: Any) -> list[object]:
    import numpy

    if column.dtype.kind == "S":
        return [cell.decode() or None for cell in column.tolist()]
    if column.dtype.kind == "M":
        # Outside the years 1 to 9999, which are all that the service holds, NumPy gives an int.
        return [label_text(c) if isinstance(c, datetime.date) else None for c in column.tolist()]
    if numpy.isfinite(column).all():
        return list(column.tolist())
    return [number_cell(cell) for cell in column.tolist()]


def number_cell(number: float) -> object:
    """A number as a table in JSON holds it."""
    return number if math.isfinite(number) else None if math.isnan(number) else str(number)


def is_missing(value: Any) -> bool:
    """Whether it is None, NaN, NaT, pandas.NA or NumPy's masked entry."""
    if value is None or type(value).__name__ in ("NAType", "MaskedConstant"):
        return True
    return bool(value != value)
