"""Uploads. A dataset's name ends with a hash of its content, so nothing is sent twice."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._errors import Fault, ModelError, ServiceError
from ._http import Transport, query

BLOCK_BYTES = 1 << 22
_LONGEST_TITLE = 100

# Part of every hash. It rises when the service reads the same bytes differently.
_READERS = 2


@dataclass(frozen=True)
class Content:
    """A file to send. `blocks` yields its bytes afresh each time, so it is never held whole."""

    title: str
    blocks: Callable[[], Iterator[bytes]]

    @staticmethod
    def of_file(name: str | os.PathLike[str]) -> Content:
        path = Path(name).expanduser()

        def blocks() -> Iterator[bytes]:
            with path.open("rb") as file:
                yield from iter(lambda: file.read(BLOCK_BYTES), b"")

        return Content(path.name, blocks)


@dataclass(frozen=True)
class Dataset:
    """A table on the service. Pass it as data. `raw` tells how its file was read."""

    id: str
    rows: int
    columns: list[str]
    raw: dict[str, Any] = field(repr=False, compare=False)
    _transport: Transport = field(repr=False, compare=False)

    def delete(self) -> None:
        """Removes it from the service."""
        self._transport.call("DELETE", f"/datasets/{self.id}")


def upload(transport: Transport, content: Content, reading: Mapping[str, object]) -> Dataset:
    """The dataset with this content and these reading parameters, sent only if it is absent."""
    settings = f"{_READERS} {query(dict(sorted(reading.items())))}\n"
    digest, length = hashlib.sha256(settings.encode()), 0
    for block in content.blocks():
        digest.update(block)
        length += len(block)
    name = f"{content.title[:_LONGEST_TITLE]} #{digest.hexdigest()[:32]}"
    headers = {"Content-Type": "application/octet-stream", "Content-Length": str(length)}

    def find_or_send() -> Any:
        # Each retry looks first, because an upload whose reply was lost has been stored.
        for listed in transport.send("GET", "/datasets?" + query({"name": name}))["items"]:
            if listed["name"] == name:
                return transport.send("GET", f"/datasets/{listed['id']}")
        path = "/datasets?" + query({**reading, "name": name})
        return transport.send("POST", path, content.blocks(), headers)

    try:
        raw = transport.retrying(find_or_send)
    except ServiceError as error:
        if error.status in (400, 413, 422):
            raise ModelError(error.status, [_about(content, f) for f in error.faults]) from None
        raise
    return Dataset(raw["id"], raw["rows"], [c["name"] for c in raw["columns"]], raw, transport)


def _about(content: Content, fault: Fault) -> Fault:
    return Fault(f"{content.title}: {fault.detail}", fault.pointer)
