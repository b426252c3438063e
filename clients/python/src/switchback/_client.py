"""The entry point."""

from __future__ import annotations

import numbers
import os
import sys
import uuid
from collections.abc import Collection, Mapping, Sequence
from typing import Any, overload
from urllib.parse import quote

from ._data import Encoder
from ._datasets import Content, Dataset, upload
from ._errors import warn
from ._http import ACCEPT_PACKED, Transport
from ._job import POLL_SECONDS, Job
from ._labels import Labels, label_text
from ._optional import is_a
from ._progress import ProgressBar
from ._request import Cases, Grid, Model, Options, encode, fields_of, send
from ._result import Result, Sweep, checked, statuses
from ._saved import SavedModel, path_of, refuse_shuffled
from ._study import Oracle, run_study


class Client:
    """A Switchback service. Threads may share a client.

    Args:
        url: the service, with its path prefix if it has one. By default SWITCHBACK_URL, or
            http://localhost:8080.
        key: the API key. By default SWITCHBACK_KEY.
        timeout: the seconds of silence after which a request counts as lost.
        retry_seconds: how long to keep trying a service that is busy or restarting.
        progress: whether long solves show a bar. By default, in a terminal or a notebook.
    """

    def __init__(
        self,
        url: str | None = None,
        key: str | None = None,
        *,
        timeout: float = 300,
        retry_seconds: float = 60,
        progress: bool | None = None,
    ) -> None:
        url = url or os.environ.get("SWITCHBACK_URL") or "http://localhost:8080"
        key = os.environ.get("SWITCHBACK_KEY") if key is None else key
        self._transport = Transport(url, key, timeout, retry_seconds)
        self._progress = progress

    def __repr__(self) -> str:
        return f"Client({self._transport.url!r})"

    def close(self) -> None:
        """Closes the connections that are kept open. The client can still be used."""
        self._transport.connections.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    @overload
    def solve(  # type: ignore[misc]
        self, model: Model, /, *, cases: Cases, sweep: Grid | None = None,
        options: Options | None = None, allow: str | Collection[str] = (), **data: object,
    ) -> Sweep:
        ...

    @overload
    def solve(
        self, model: Model, /, *, sweep: None = None, options: Options | None = None,
        allow: str | Collection[str] = (), **data: object,
    ) -> Result:
        ...

    @overload
    def solve(
        self, model: Model, /, *, sweep: Grid, options: Options | None = None,
        allow: str | Collection[str] = (), **data: object,
    ) -> Sweep:
        ...

    def solve(
        self, model: Model, /, *, sweep: Grid | None = None, options: Options | None = None,
        allow: str | Collection[str] = (), **data: object,
    ) -> Any:
        """Solves a model and returns its Result, or its Sweep. Ctrl-C cancels the job.

        Args:
            model: formulas as text, a JSON problem as a dict, or the Path of a file with either.
            sweep: the values to try for each parameter. Every combination is solved.
            options: other fields of the request, such as {"limits": {"seconds": 10}}.
            allow: the statuses to accept beside OPTIMAL.
            **data: the model's data and parameters, by name. A string is a file's path.
                `cases=[{...}, ...]` makes a run for each dict, whose data replaces this.
                `callback=URL` is told when the job ends.

        Raises:
            ModelError: the model or its data is at fault.
            NotOptimalError: the status is neither OPTIMAL nor allowed.
        """
        allowed = statuses(allow)
        request, labels = self._request(model, sweep, options, data)
        key, job = str(uuid.uuid4()), None
        try:
            job = self._job(self._post(f"/jobs?wait={POLL_SECONDS}", request, key), labels)
            return job.result(allow=allowed)
        except KeyboardInterrupt:
            # If the first reply never came, the same key finds the job that it made.
            job = job or self._job(self._post("/jobs", request, key), labels)
            job.cancel()
            print(f"Cancelled job {job.id}.", file=sys.stderr)
            raise

    def submit(
        self, model: Model, /, *, sweep: Grid | None = None, options: Options | None = None,
        **data: object,
    ) -> Job:
        """Starts what `solve` does, and returns without waiting."""
        request, labels = self._request(model, sweep, options, data)
        return self._job(self._post("/jobs", request, str(uuid.uuid4())), labels)

    def validate(
        self, model: Model, /, *, sweep: Grid | None = None, options: Options | None = None,
        **data: object,
    ) -> dict[str, Any]:
        """Checks a model without solving it, and returns its size, method and memory."""
        request, _ = self._request(model, sweep, options, data)
        return self._post("/problems/validate", request)

    def save(
        self, name: str, model: Model, /, *, options: Options | None = None, **defaults: object
    ) -> SavedModel:
        """Saves formulas, default data and options as a new version, unless they equal the last."""
        encoder = Encoder(self._transport)
        request = encode(encoder, {**fields_of(model), **(options or {})}, None, defaults)
        refuse_shuffled(encoder.reordered_lengths, "a call's data")
        raw = send(self._transport, "PUT", path_of(name), request)
        return SavedModel(self._transport, raw, request["model"], encoder.labels, self._progress)

    def model(self, name: str, version: int | None = None) -> SavedModel:
        """A saved model: the given version, or the one that is now the latest."""
        raw = self._transport.call("GET", path_of(name, version=version))
        return SavedModel(self._transport, raw, raw["problem"]["model"], Labels(), self._progress)

    def job(self, job_id: str) -> Job:
        """A job that was submitted earlier, by any process."""
        return self._job(self._transport.call("GET", f"/jobs/{quote(job_id, safe='')}"), Labels())

    def upload(self, path: str | os.PathLike[str], **reading: object) -> Dataset:
        """Uploads a file, unless the service has it. `reading` is as in sheet="March"."""
        content = Content.of_file(path)
        dataset = upload(self._transport, content, reading)
        warn(f"{content.title}: {warning}" for warning in dataset.raw.get("warnings") or ())
        return dataset

    def minimize(
        self,
        function: Oracle,
        start: Any,
        *,
        bounds: tuple[Any, Any] | None = None,
        constraints: Sequence[Oracle] = (),
        max_rounds: int = 10_000,
        options: Options | None = None,
        allow: str | Collection[str] = (),
    ) -> Result:
        """Minimises a convex function that only you can evaluate. The answer is `result.x`.

        Args:
            function: takes x, and returns the value and a subgradient there.
            start: the first point, or the number of variables. A Series makes each x a Series.
            bounds: (lower, upper), each a number, a vector or None.
            constraints: functions like `function`, each to be at most 0.
            max_rounds: the most steps, after which the status is LIMIT_REACHED.
            options: other fields of the problem, such as "domain", "constraints" or "delta".
            allow: the statuses to accept beside OPTIMAL.
        """
        allowed, encoder = statuses(allow), Encoder(self._transport)
        index = start.index if is_a(start, "pandas", "Series") else None
        problem: dict[str, Any] = {"variables": start, "limits": {"iterations": max_rounds}}
        if not isinstance(start, numbers.Integral):
            problem.update(variables=len(start), start=list(start))
        if index is not None:
            problem["variables"] = [label_text(label) for label in index]
            encoder.labels.remember(index)
        if bounds is not None:
            lower, upper = (_aligned(bound, index) for bound in bounds)
            problem["domain"] = {"type": "box", "lower": lower, "upper": upper}
        options = dict(options or {})
        if bounds is not None and "domain" in options:
            raise ValueError("Give either bounds or a domain, not both.")
        problem["limits"].update(options.pop("limits", {}))
        study = self._post("/studies", encoder.problem({**problem, **options}))
        with ProgressBar(self._progress) as bar:
            raw = run_study(self._transport, study, [function, *constraints], index, bar)
        result = checked(raw, encoder.labels, allowed)
        assert isinstance(result, Result)
        return result

    def _request(
        self, model: Model, sweep: Grid | None, options: Options | None, data: Mapping[str, object]
    ) -> tuple[dict[str, Any], Labels]:
        encoder, fields = Encoder(self._transport), {**fields_of(model), **(options or {})}
        return encode(encoder, fields, sweep, data), encoder.labels

    def _post(self, path: str, request: dict[str, Any], key: str | None = None) -> dict[str, Any]:
        """With a key, it makes a job."""
        headers = {"Idempotency-Key": key, **ACCEPT_PACKED} if key else {}
        return send(self._transport, "POST", path, request, headers)

    def _job(self, raw: dict[str, Any], labels: Labels) -> Job:
        return Job(self._transport, raw, labels, self._progress)


def _aligned(bound: Any, index: Any) -> Any:
    return bound.reindex(index) if index is not None and is_a(bound, "pandas", "Series") else bound
