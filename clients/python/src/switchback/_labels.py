"""Labels travel as text, and come back as the pandas objects that they were."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from typing import Any

from ._optional import is_a

_ISO_DATE = re.compile(r"(1[7-9]|2[01])\d\d-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?")


def label_text(label: Any) -> str:
    if isinstance(label, tuple):
        return "/".join(map(label_text, label))
    if isinstance(label, datetime.datetime):
        return label.replace(tzinfo=None).isoformat().removesuffix("T00:00:00")
    if isinstance(label, bool) or is_a(label, "numpy", "bool_"):
        return str(int(label))
    if isinstance(label, float) and label.is_integer():
        return str(int(label))
    return str(label)


class Labels:
    """The indexes and columns of the pandas objects in one request."""

    def __init__(self) -> None:
        self._axes: list[Any] = []

    def remember(self, axis: Any) -> None:
        self._axes.append(axis)

    def extend(self, other: Labels) -> None:
        self._axes.extend(other._axes)

    def restore(self, texts: Sequence[str]) -> Any:
        """A pandas Index, taken from the shortest axis of the request that holds every label."""
        import pandas

        dates = _as_dates(texts)
        for axis in sorted((a for a in self._axes if len(a) >= len(texts)), key=len):
            if dates is not None and is_a(axis, "pandas", "DatetimeIndex"):
                known, wanted = axis.tz_localize(None), dates
            else:
                known, wanted = pandas.Index([label_text(label) for label in axis]), texts
            if known.is_unique:
                positions = known.get_indexer(wanted)
                if (positions >= 0).all():
                    return axis.take(positions)
        return pandas.Index(texts) if dates is None else dates


def _as_dates(texts: Sequence[str]) -> Any:
    import numpy
    import pandas

    if not texts or not all(map(_ISO_DATE.fullmatch, texts)):
        return None
    try:
        return pandas.DatetimeIndex(numpy.array(texts, "datetime64[ns]"))
    except ValueError:
        return None
