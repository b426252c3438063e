"""A result's nested or flat numbers as NumPy arrays and pandas objects."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ._labels import Labels
from ._optional import installed


@dataclass(frozen=True)
class Axis:
    """`keys` names the columns that the `labels` are made of."""

    size: int
    labels: Sequence[str] | None
    keys: Sequence[str] = ()


def nested(value: Any, shape: Sequence[Mapping[str, Any]], labels: Labels) -> Any:
    """JSON has an object for each axis with labels, and a list for each without."""
    axes: list[Axis] = []
    level = [value]
    while level and isinstance(level[0], (list, dict)):
        first = level[0]
        keys = shape[len(axes)]["keys"] if len(axes) < len(shape) else ()
        axes.append(Axis(len(first), list(first) if isinstance(first, dict) else None, keys))
        level = [entry for part in level for entry in _entries(part)]
    return shaped(level, axes, labels, value)


def shaped(entries: Sequence[Any], axes: Sequence[Axis], labels: Labels, otherwise: Any) -> Any:
    """A float, an array, or with labels a DataFrame for two axes and a Series for any other count.

    Without the library that this needs, it is `otherwise`.
    """
    if not axes:
        return math.nan if entries[0] is None else float(entries[0])
    labelled = any(axis.labels is not None for axis in axes)
    library = installed("pandas" if labelled else "numpy")
    if library is None:
        return otherwise
    array = installed("numpy").array(entries, float).reshape([axis.size for axis in axes])
    if not labelled:
        return array
    indexes = [_index(axis, labels, named=len(axes) > 2) for axis in axes]
    if len(axes) == 2:
        return library.DataFrame(array, *indexes)
    return library.Series(array.ravel(), indexes[0] if len(axes) == 1 else _product(indexes))


def _index(axis: Axis, labels: Labels, named: bool) -> Any:
    if axis.labels is None:
        return installed("pandas").RangeIndex(axis.size)
    if len(axis.keys) > 1:
        return labels.restore_keys(axis.labels, axis.keys)
    if named:
        return labels.restore_level(axis.labels).rename(axis.keys[0] if axis.keys else None)
    return labels.restore(axis.labels)


def _product(indexes: Sequence[Any]) -> Any:
    """Every combination, with a level for each key of each axis."""
    import numpy
    import pandas

    grid = numpy.indices([len(index) for index in indexes]).reshape(len(indexes), -1)
    levels = [
        index.get_level_values(k).take(positions)
        for index, positions in zip(indexes, grid)
        for k in range(index.nlevels)
    ]
    return pandas.MultiIndex.from_arrays(levels)


def _entries(axis: Any) -> list[Any]:
    return list(axis.values()) if isinstance(axis, Mapping) else list(axis)
