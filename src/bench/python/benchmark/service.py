"""Switchback over HTTP."""

from __future__ import annotations

import argparse
import io
import json
import os
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.request import ProxyHandler, Request, build_opener

import numpy as np
from scipy import sparse

from .problem import Array, Problem, Rows
from .timing import Run, best_of

MOST_INLINE_ENTRIES = 5000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Those that every benchmark of a service takes."""
    url = os.environ.get("SWITCHBACK_URL", "http://localhost:8080")
    parser.add_argument("--url", default=url, help="the service. Its key is SWITCHBACK_KEY")
    parser.add_argument("--only", default="", metavar="REGEX", help="the problems that match")
    parser.add_argument("--cap", type=float, default=20, help="the seconds that a run may take")
    parser.add_argument("--verbose", action="store_true", help="list every peer's run")


class Refused(Exception):
    """The service answered with an error."""


@dataclass(frozen=True)
class Answers:
    """Every run's result, and the least times: as the result states it, and as a client waits."""

    results: list[dict[str, Any]]
    seconds: float
    round_trip: float


class Service:
    def __init__(self, url: str) -> None:
        self._url = url.rstrip("/") + "/api/v1"
        self._datasets: list[str] = []
        # A proxy would be timed too.
        self._opener = build_opener(ProxyHandler({}))

    def convert(self, file: bytes) -> dict[str, Any]:
        return dict(self._call("POST", "/problems/convert", file))

    def solve(self, problem: Problem, cap: float) -> Answers:
        """Uploads the large arrays once, solves with default settings, and deletes them."""
        results: list[dict[str, Any]] = []
        waits: list[float] = []

        def run() -> Run:
            began = time.perf_counter()
            result = self._result(body)
            waits.append(time.perf_counter() - began)
            results.append(result)
            return Run(result["seconds"], result["x"] if result["status"] == "OPTIMAL" else None)

        try:
            request = dict(problem.formulas or _fields(problem), limits={"seconds": cap})
            body = json.dumps(request, default=self._encode, allow_nan=False).encode()
            seconds = best_of(run).seconds
            return Answers(results, seconds, min(waits))
        finally:
            while self._datasets:
                self._call("DELETE", f"/datasets/{self._datasets.pop()}")

    def _result(self, body: bytes) -> dict[str, Any]:
        job = self._call("POST", "/jobs?wait=30", body, "application/json")
        while job["state"] in ("QUEUED", "RUNNING"):
            job = self._call("GET", f"/jobs/{job['id']}?wait=30")
        if job["state"] != "FINISHED":
            raise Refused(f"The job ended {job['state']}: {job.get('error')}")
        return dict(job.get("result") or self._call("GET", f"/jobs/{job['id']}/result"))

    def _encode(self, value: Any) -> object:
        if isinstance(value, range):
            return list(value)
        file = io.BytesIO()
        if sparse.issparse(value):
            sparse.save_npz(file, value.tocsr(), compressed=False)
        elif value.size <= MOST_INLINE_ENTRIES:
            return value.tolist()
        else:
            np.save(file, np.ascontiguousarray(value))
        self._datasets.append(self._call("POST", "/datasets", file.getvalue())["id"])
        reference: dict[str, object] = {"dataset": self._datasets[-1]}
        return reference if value.ndim == 2 else dict(reference, column=0)

    def _call(
        self, method: str, path: str, body: bytes | None = None,
        media_type: str = "application/octet-stream",
    ) -> Any:
        request = Request(self._url + path, body, {"Content-Type": media_type}, method=method)
        if key := os.environ.get("SWITCHBACK_KEY"):
            request.add_unredirected_header("Authorization", f"Bearer {key}")
        try:
            with self._opener.open(request) as reply:
                return json.loads(reply.read() or "null")
        except HTTPError as error:
            raise Refused(f"{method} {path}: {error.read().decode()}") from None
        except URLError as error:
            raise SystemExit(f"{self._url}: {error.reason}. Start the service, or give --url.")


def _fields(problem: Problem) -> Mapping[str, object]:
    lower, upper = problem.box()
    domain: dict[str, object] = {"type": "simplex" if problem.simplex else "free"}
    if not problem.simplex and np.isfinite([lower, upper]).any():
        domain = {"type": "box", "lower": _bound(lower), "upper": _bound(upper)}
    return {
        "variables": problem.variables,
        "objective": [
            {name: value for name, value in vars(term).items() if value is not None}
            for term in problem.terms
        ],
        "constraints": [_constraint(rows) for rows in problem.rows],
        "domain": domain,
    }


def _constraint(rows: Rows) -> Mapping[str, object]:
    lower, upper = rows.limits()
    return {"type": "linear", "A": rows.A, "atLeast": _bound(lower), "atMost": _bound(upper)}


def _bound(values: Array) -> object:
    entries = [value if np.isfinite(value) else None for value in values.tolist()]
    return entries[0] if len(set(entries)) == 1 else entries
