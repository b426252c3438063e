"""Requests to the service, with retries."""

from __future__ import annotations

import base64
import json
import random
import ssl
import sys
import time
from array import array
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from http.client import HTTPException
from typing import Any, TypeVar
from urllib.parse import urlencode, urlsplit

from ._connections import Connections, Reply
from ._errors import Fault, ServiceError, UnreachableError

T = TypeVar("T")

_GATEWAY_STATUSES = (502, 503, 504)
PACKED = "application/vnd.switchback.packed+json"
ACCEPT_PACKED = {"Accept": f"{PACKED}, application/json"}
# A shorter text is no packed list, but perhaps the id of a dataset of that name.
_SHORTEST_PACKED = 64
_FIRST_PAUSE = 0.1
_LONGEST_PAUSE = 5.0


class _Transient(Exception):
    """A failure that may pass. `error` is raised once the retries have run out."""

    def __init__(self, error: Exception, retry_after: float = 0) -> None:
        super().__init__(error)
        self.error = error
        self.retry_after = retry_after


class Transport:
    """Calls routes under /api/v1. Threads may share it."""

    def __init__(self, url: str, key: str | None, timeout: float, retry_seconds: float) -> None:
        address = urlsplit(url)
        if address.scheme not in ("http", "https") or not address.hostname:
            raise ValueError(f"{url!r} is not an address such as 'http://localhost:8080'.")
        key = (key or "").strip()
        if not (key.isascii() and key.isprintable()):
            raise ValueError("A key has printable ASCII characters only.")
        self.url = url.rstrip("/").removesuffix("/api/v1")
        self._headers = {"Authorization": f"Bearer {key}"} if key else {}
        self._retry_seconds = retry_seconds
        self._reached = False
        self.connections = Connections(self.url, timeout)

    def call(
        self, method: str, path: str, body: object = None, headers: Mapping[str, str] | None = None
    ) -> Any:
        """Sends JSON and returns JSON, with retries. The request must be safe to repeat."""
        data = None if body is None else json.dumps(body, allow_nan=False).encode()
        headers = {"Content-Type": "application/json", **(headers or {})}
        return self.retrying(partial(self.send, method, path, data, headers))

    def retrying(self, attempt: Callable[[], T]) -> T:
        """Repeats `attempt` through transient failures, with jittered exponential backoff."""
        pause, deadline = _FIRST_PAUSE, None
        while True:
            try:
                return attempt()
            except _Transient as failure:
                deadline = deadline or time.monotonic() + self._retry_seconds
                wait = failure.retry_after + pause * random.uniform(0.5, 1)
                if time.monotonic() + wait > deadline:
                    raise failure.error from None
            time.sleep(wait)
            pause = min(2 * pause, _LONGEST_PAUSE)

    def send(
        self,
        method: str,
        path: str,
        data: bytes | Iterable[bytes] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> Any:
        """One attempt, for use inside `retrying`."""
        headers = {**self._headers, **(headers or {})}
        try:
            reply = self.connections.exchange(method, f"/api/v1{path}", data, headers)
        except (OSError, HTTPException) as failure:
            raise self._unanswered(failure) from None
        self._reached = True
        if reply.status >= 300:
            raise _refused(reply)
        try:
            packed = reply.headers.get_content_type() == PACKED
            hook = _unpacked if packed else None
            return json.loads(reply.body, object_hook=hook) if reply.body else None
        except ValueError:
            detail = f"{self.url} did not answer in JSON. Is it a Switchback service?"
            raise ServiceError(reply.status, [Fault(detail)]) from None

    def _unanswered(self, reason: object) -> Exception:
        """An address that has never answered is probably wrong, so it fails without retries."""
        error = UnreachableError(f"{self.url} does not answer ({reason}). Is the service running?")
        dropped = isinstance(reason, (ConnectionResetError, BrokenPipeError, HTTPException))
        may_pass = (self._reached or dropped) and not isinstance(reason, ssl.CertificateError)
        return _Transient(error) if may_pass else error


def query(parameters: Mapping[str, object]) -> str:
    """A query string, in which a list repeats its parameter."""
    plain = {k: str(v).lower() if isinstance(v, bool) else v for k, v in parameters.items()}
    return urlencode(plain, doseq=True)


def _unpacked(members: dict[str, Any]) -> Any:
    """A list of numbers may come as its little-endian bytes."""
    text = members.get("float64")
    if not isinstance(text, str) or len(text) < _SHORTEST_PACKED:
        return members
    numbers = array("d", base64.b64decode(text))
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers.tolist()


def _refused(refusal: Reply) -> Exception:
    error = ServiceError(refusal.status, _faults(refusal))
    retry_after = refusal.headers.get("Retry-After", "")
    if refusal.status == 429 or refusal.status in _GATEWAY_STATUSES:
        return _Transient(error, float(retry_after) if retry_after.isdecimal() else 0)
    return error


def _faults(refusal: Reply) -> list[Fault]:
    if refusal.status == 401:
        return [Fault("The key is missing or unknown. Pass key= or set SWITCHBACK_KEY.")]
    try:
        names = ("detail", "pointer", "line", "column")
        errors = json.loads(refusal.body)["errors"]
        return [Fault(**{name: each[name] for name in names if name in each}) for each in errors]
    except (ValueError, KeyError, TypeError):
        location = refusal.headers.get("Location")
        advice = f" It redirects to {location}: use that address." if location else ""
        return [Fault(f"The service answered {refusal.status} {refusal.reason}.{advice}")]
