"""A job on the service."""

from __future__ import annotations

import math
import time
from collections.abc import Collection
from typing import Any

from ._errors import JobError
from ._http import ACCEPT_PACKED, Transport
from ._labels import Labels
from ._progress import ProgressBar
from ._result import checked, statuses

POLL_SECONDS = 1

_UNDER_WAY = ("QUEUED", "RUNNING")


class Job:
    """A solve that runs on the service, whether or not this process lives.

    `Client.job(id)` finds it again. `raw` is the service's JSON as last seen.
    """

    def __init__(
        self, transport: Transport, raw: dict[str, Any], labels: Labels, progress: bool | None
    ) -> None:
        self.id: str = raw["id"]
        self.raw = raw
        self._transport = transport
        self._labels = labels
        self._progress = progress
        self._path = f"/jobs/{self.id}"

    @property
    def state(self) -> str:
        """QUEUED, RUNNING, FINISHED, CANCELLED or FAILED, as of now."""
        if self.raw["state"] in _UNDER_WAY:
            self.raw = self._transport.call("GET", self._path, None, ACCEPT_PACKED)
        return str(self.raw["state"])

    def done(self) -> bool:
        return self.state not in _UNDER_WAY

    def result(self, timeout: float | None = None, *, allow: str | Collection[str] = ()) -> Any:
        """Waits for the Result, or the Sweep. A timeout or Ctrl-C leaves the job running.

        Raises TimeoutError, JobError, or NotOptimalError for a status that `allow` does not name.
        """
        allowed = statuses(allow)
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        with ProgressBar(self._progress) as bar:
            while self.raw["state"] in _UNDER_WAY:
                bar.show(self.raw["state"].capitalize(), self.raw.get("progress"))
                wait = min(POLL_SECONDS, max(0, deadline - time.monotonic()))
                path = f"{self._path}?wait={wait:.3f}"
                self.raw = self._transport.call("GET", path, None, ACCEPT_PACKED)
                if self.raw["state"] in _UNDER_WAY and time.monotonic() >= deadline:
                    raise TimeoutError(f"Job {self.id} is still {self.raw['state'].lower()}.")
        if self.raw.get("result") is None:
            reason = self.raw.get("error") or "It was cancelled before it ran."
            raise JobError(f"Job {self.id} has no result. {reason}")
        return checked(self.raw["result"], self._labels, allowed)

    def cancel(self) -> None:
        """Stops it. A job that was running keeps its best point, as LIMIT_REACHED."""
        self.raw = self._transport.call("POST", f"{self._path}/cancel")

    def delete(self) -> None:
        """Stops it, and removes it from the service."""
        self._transport.call("DELETE", self._path)

    def __repr__(self) -> str:
        return f"<Job {self.id}, last seen {self.raw['state']}>"
