"""Switchback, through its Python package."""

from __future__ import annotations

import json
import os
import time
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

import switchback

from .model import Model
from .timing import Run, best_of


class Service:
    def __init__(self, url: str | None) -> None:
        url = url or os.environ.get("SWITCHBACK_URL") or "http://localhost:8080"
        self._client = switchback.Client(url, progress=False)
        self._url = url.rstrip("/") + "/api/v1"

    def convert(self, file: bytes) -> dict[str, Any]:
        return dict(self._call("POST", "/problems/convert", file))

    def solve(self, model: Model, cap: float) -> tuple[Run, list[Any]]:
        """The times, and each run's result. Every run has to upload its data again."""
        results, kept = [], self._datasets()

        def run() -> Run:
            began = time.perf_counter()
            try:
                result = self._client.solve(model.request(), options={"limits": {"seconds": cap}})
                x = model.point(result)
                wait = time.perf_counter() - began
            except switchback.SwitchbackError as error:
                return Run(cap, None, str(error))
            finally:
                for dataset in self._datasets() - kept:
                    self._call("DELETE", f"/datasets/{dataset}")
            results.append(result)
            return Run(result.seconds, x, overhead=wait - result.seconds)

        return best_of(run), results

    def _datasets(self) -> set[str]:
        """The newest page of them."""
        return {dataset["id"] for dataset in self._call("GET", "/datasets")["items"]}

    def _call(self, method: str, path: str, body: bytes | None = None) -> Any:
        headers = {"Content-Type": "application/octet-stream"}
        if key := os.environ.get("SWITCHBACK_KEY"):
            headers["Authorization"] = f"Bearer {key}"
        request = Request(self._url + path, body, headers, method=method)
        with build_opener(ProxyHandler({})).open(request) as reply:
            return json.loads(reply.read() or "null")
