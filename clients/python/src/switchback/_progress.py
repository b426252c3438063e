"""A progress bar on standard error."""

from __future__ import annotations

import sys
import time
from collections.abc import Mapping
from typing import Any

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.1
_BAR_CELLS = 20


class ProgressBar:
    """Appears after a second, and erases itself. By default only in a terminal or a notebook."""

    def __init__(self, enabled: bool | None) -> None:
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._enabled = watched if enabled is None else enabled
        self._started = time.monotonic()
        self._next_draw = self._started + _QUIET_SECONDS
        self._width = 0

    def __enter__(self) -> ProgressBar:
        return self

    def __exit__(self, *error: object) -> None:
        if self._width:
            self._write("\r" + " " * self._width + "\r")

    def show(self, stage: str, figures: Mapping[str, Any] | None) -> None:
        """Draws the `fraction`, `objective` and `gap` that are known."""
        now = time.monotonic()
        if not self._enabled or now < self._next_draw:
            return
        self._next_draw = now + _REDRAW_SECONDS
        figures = figures or {}
        parts = [stage, f"{now - self._started:.0f} s"]
        if (fraction := figures.get("fraction")) is not None:
            parts.insert(1, f"[{'#' * int(fraction * _BAR_CELLS):.<{_BAR_CELLS}}] {fraction:4.0%}")
        for name, digits in (("objective", 6), ("gap", 2)):
            if figures.get(name) is not None:
                parts.append(f"{name} {figures[name]:.{digits}g}")
        line = "  ".join(parts).ljust(self._width)
        self._width = len(line)
        self._write("\r" + line)

    @staticmethod
    def _write(text: str) -> None:
        print(text, end="", file=sys.stderr, flush=True)
