"""A model that is saved on the service."""

from __future__ import annotations

import uuid
from collections.abc import Collection, Mapping
from typing import Any, overload
from urllib.parse import quote

from ._data import Encoder
from ._http import ACCEPT_PACKED, Transport
from ._job import Job
from ._labels import Labels
from ._request import Cases, Grid, Options, encode, send
from ._result import Result, Sweep, checked, statuses


def path_of(name: str, route: str = "", version: int | None = None) -> str:
    query = "" if version is None else f"?version={int(version)}"
    return f"/models/{quote(name, safe='')}{route}{query}"


def refuse_shuffled(lengths: Collection[int], others: str) -> None:
    """Row numbers pair two pandas objects only if they are sent in one request."""
    if lengths:
        raise ValueError(
            f"A pandas object of {min(lengths)} rows has its row numbers out of order, and "
            f"{others} would meet it by position. Use .sort_index() to pair rows by their "
            "numbers, or .reset_index(drop=True) to pair them as they stand."
        )


class SavedModel:
    """Formulas with default data, from `Client.save` or `Client.model`. Threads may share it.

    Every call runs the same `version`. `inputs` describes, by name, the data that a call may give,
    and `raw` is the service's JSON.
    """

    def __init__(
        self, transport: Transport, raw: dict[str, Any], text: object, labels: Labels,
        progress: bool | None,
    ) -> None:
        self.raw = raw
        self.name: str = raw["name"]
        self.version: int = raw["version"]
        self.inputs: dict[str, dict[str, Any]] = {each["name"]: each for each in raw["inputs"]}
        self._transport = transport
        self._text = text
        self._labels = labels
        self._progress = progress

    @overload
    def solve(  # type: ignore[misc]
        self, /, *, cases: Cases, sweep: Grid | None = None, options: Options | None = None,
        allow: str | Collection[str] = (), **data: object,
    ) -> Sweep:
        ...

    @overload
    def solve(
        self, /, *, sweep: None = None, options: Options | None = None,
        allow: str | Collection[str] = (), **data: object,
    ) -> Result:
        ...

    @overload
    def solve(
        self, /, *, sweep: Grid, options: Options | None = None,
        allow: str | Collection[str] = (), **data: object,
    ) -> Sweep:
        ...

    def solve(
        self, /, *, sweep: Grid | None = None, options: Options | None = None,
        allow: str | Collection[str] = (), **data: object,
    ) -> Any:
        """Solves at once, within the service's short time limit, and makes no job.

        The data replaces the defaults by name. The rest is as for `Client.solve`.
        """
        allowed = statuses(allow)
        raw, labels = self._call("/solve", sweep, options, data, ACCEPT_PACKED)
        return checked(raw, labels, allowed)

    def submit(
        self, /, *, sweep: Grid | None = None, options: Options | None = None, **data: object
    ) -> Job:
        """Starts a job with this data, and returns without waiting."""
        headers = {"Idempotency-Key": str(uuid.uuid4())}
        raw, labels = self._call("/jobs", sweep, options, data, headers)
        return Job(self._transport, raw, labels, self._progress)

    def openapi(self) -> dict[str, Any]:
        """An OpenAPI document for this version's inputs and values."""
        return dict(self._transport.call("GET", path_of(self.name, "/openapi", self.version)))

    def delete(self, *, all_versions: bool = True) -> None:
        """Removes the model from the service, or only this version."""
        version = None if all_versions else self.version
        self._transport.call("DELETE", path_of(self.name, version=version))

    def __repr__(self) -> str:
        return f"<SavedModel {self.name}, version {self.version}, inputs: {', '.join(self.inputs)}>"

    def _call(
        self, route: str, sweep: Grid | None, options: Options | None, data: Mapping[str, object],
        headers: Mapping[str, str],
    ) -> tuple[dict[str, Any], Labels]:
        encoder = Encoder(self._transport)
        encoder.labels.extend(self._labels)
        request = encode(encoder, options or {}, sweep, data)
        runs = [{*request.get("data", ()), *case} for case in request.get("cases", [()])]
        for name, default in self.inputs.items():
            if not all(name in run for run in runs):
                rows = encoder.reordered_lengths.intersection((default["shape"] or [])[:1])
                refuse_shuffled(rows, f"the default {name!r}")
        path = path_of(self.name, route, self.version)
        return send(self._transport, "POST", path, request, headers, self._text), encoder.labels
