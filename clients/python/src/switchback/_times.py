"""Times as the service holds them, without a zone.

Local midnights are days. Other times keep their local clock, unless it cannot order them: then
they are sent in UTC, as a file's would be.
"""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterable, Sequence
from typing import Any

from ._optional import is_a

_ZONED = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(?:Z|([-+]\d\d):?(\d\d))")


def needs_utc(indexes: Iterable[Any]) -> bool:
    """Whether local clocks would repeat a label, or would let different instants meet."""
    zones = set()
    for index in indexes:
        for level in map(index.get_level_values, range(index.nlevels)):
            if _is_zoned(level):
                local = level.unique().tz_localize(None)
                if not _are_days(local.to_numpy()):
                    zones.add(str(level.tz) if local.is_unique else "")
            elif (clocks := _clocks(level)) is not None and not _are_days(clocks[0]):
                zones.add(clocks[2])
    return "" in zones or len(zones) > 1


def without_zones(index: Any, utc: bool) -> Any:
    """The index with its times as they are sent."""
    import pandas

    if index.nlevels > 1:
        levels = [without_zones(index.get_level_values(k), utc) for k in range(index.nlevels)]
        return pandas.MultiIndex.from_arrays(levels)
    if _is_zoned(index):
        local = index.tz_localize(None)
        return index.tz_convert(None) if utc and not _are_days(local.to_numpy()) else local
    clocks = _clocks(index)
    return index if clocks is None else pandas.Index(_settled(*clocks, utc)[0], name=index.name)


def times_of(series: Any, utc: bool) -> tuple[Any, bool] | None:
    """A column of dates as datetime64[ms], and whether its own offsets made that UTC; or None."""
    import numpy
    import pandas

    if pandas.api.types.is_datetime64_any_dtype(series.dtype):
        return without_zones(pandas.DatetimeIndex(series), utc).to_numpy("datetime64[ms]"), False
    if (clocks := _clocks(series)) is not None:
        return _settled(*clocks, utc)
    if pandas.api.types.infer_dtype(series, skipna=True) not in ("datetime", "date", "datetime64"):
        return None
    # NumPy holds the year 9999, which pandas before version 2 does not.
    return numpy.array([_local(value) for value in _values(series)], "datetime64[ms]"), False


def _is_zoned(index: Any) -> bool:
    return is_a(index, "pandas", "DatetimeIndex") and index.tz is not None


def _are_days(times: Any) -> bool:
    import numpy

    return bool((numpy.isnat(times) | (times == times.astype("datetime64[D]"))).all())


def _settled(local: Any, offsets: Any, zone: str, utc: bool) -> tuple[Any, bool]:
    converts = (utc or not zone) and not _are_days(local)
    return local - offsets if converts else local, converts and not utc and bool(offsets.any())


def _values(cells: Any) -> Sequence[Any]:
    return [None if absent else value for value, absent in zip(cells, cells.isna())]


def _local(value: Any) -> Any:
    return value.replace(tzinfo=None) if isinstance(value, datetime.datetime) else value


def _clocks(cells: Any) -> tuple[Any, Any, str] | None:
    """Of objects or texts that all carry a zone: the local times, the offsets, and their one zone.

    That is empty for texts, and for several zones.
    """
    import numpy

    if cells.dtype.kind != "O" or _clock(next(iter(cells.dropna()), None)) is None:
        return None
    clocks = [(None, 0, None) if value is None else _clock(value) for value in _values(cells)]
    known = [clock for clock in clocks if clock is not None]
    if len(known) < len(clocks):
        return None
    local, seconds, zones = zip(*known)
    distinct = set(zones) - {None}
    try:
        times = numpy.array(local, "datetime64[ms]")
    except ValueError:
        return None  # Codes such as 2020-13-45 stay text.
    offsets = numpy.array(seconds, "timedelta64[s]")
    return times, offsets, distinct.pop() if len(distinct) == 1 else ""


def _clock(value: Any) -> tuple[Any, int, str | None] | None:
    if isinstance(value, datetime.datetime) and (offset := value.utcoffset()) is not None:
        return _local(value), int(offset.total_seconds()), str(value.tzinfo)
    if isinstance(value, str) and (parts := _ZONED.fullmatch(value)):
        local, hours, minutes = parts.groups("0")
        return local, 3600 * int(hours) + 60 * int(hours[0].strip("0") + minutes), ""
    return None
