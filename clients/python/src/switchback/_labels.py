"""Labels travel as text, and come back as the pandas objects that they were."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from typing import Any

from ._optional import is_a
from ._times import without_zones

_ISO_DATE = re.compile(r"(1[7-9]|2[01])\d\d-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?")
_INTEGER = re.compile(r"0|-?[1-9]\d{0,14}")
_KEY_VALUE = re.compile(r"((?:[^/\\]|\\.)*)/")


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
    """The indexes and columns of the pandas objects in one request, whose times may be in `utc`."""

    def __init__(self) -> None:
        self._axes: list[Any] = []
        self.utc = False

    def remember(self, axis: Any) -> None:
        self._axes.append(axis)

    def extend(self, other: Labels) -> None:
        self._axes.extend(other._axes)
        self.utc = self.utc or other.utc

    def restore(self, texts: Sequence[str]) -> Any:
        """A pandas Index, taken from the shortest axis of the request that holds every label."""
        import pandas

        dates = _as_dates(texts)
        for axis in sorted((a for a in self._axes if len(a) >= len(texts)), key=len):
            sent = without_zones(axis, self.utc)
            if dates is not None and is_a(sent, "pandas", "DatetimeIndex"):
                known, wanted = sent, dates
            else:
                known, wanted = pandas.Index([label_text(label) for label in sent]), texts
            if known.is_unique:
                positions = known.get_indexer(wanted)
                if (positions >= 0).all():
                    return axis.take(positions)
        return pandas.Index(texts) if dates is None else dates

    def restore_level(self, texts: Sequence[str]) -> Any:
        """The distinct values of one key. Whole numbers that no axis holds are integers."""
        import pandas

        index = self.restore(texts)
        held = any(set(texts) <= set(a) for a in self._axes if a.inferred_type == "string")
        if index.inferred_type == "string" and not held and all(map(_INTEGER.fullmatch, texts)):
            return pandas.Index([int(text) for text in texts])
        return index

    def restore_keys(self, texts: Sequence[str], names: Sequence[str]) -> Any:
        """A MultiIndex from labels such as `Ely/3`, in which a backslash guards a slash."""
        import pandas

        levels = []
        for column in zip(*map(_key_values, texts)):
            codes, distinct = pandas.factorize(pandas.Index(column))
            levels.append(self.restore_level(list(distinct)).take(codes))
        return pandas.MultiIndex.from_arrays(levels, names=list(names))


def _key_values(label: str) -> list[str]:
    if "\\" not in label:
        return label.split("/")
    return [re.sub(r"\\(.)", r"\1", value) for value in _KEY_VALUE.findall(label + "/")]


def _as_dates(texts: Sequence[str]) -> Any:
    import numpy
    import pandas

    if not texts or not all(map(_ISO_DATE.fullmatch, texts)):
        return None
    try:
        return pandas.DatetimeIndex(numpy.array(texts, "datetime64[ns]"))
    except ValueError:
        return None
