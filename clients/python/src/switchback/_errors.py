"""What the package raises and warns of. Each error survives pickling, for process pools."""

from __future__ import annotations

import inspect
import re
import unicodedata
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result, Sweep


class SwitchbackError(Exception):
    """The base of this package's errors."""


class SwitchbackWarning(UserWarning):
    """Something to know about how a file was read, or before relying on an answer."""


class UnreachableError(SwitchbackError, ConnectionError):
    """The service gave no answer, in spite of retries."""


class JobError(SwitchbackError):
    """A job ended without a result: it failed, or was cancelled before it ran."""


@dataclass(frozen=True)
class Fault:
    """One reason for a refusal. In a model, `line` and `column` count from 1."""

    detail: str
    pointer: str = ""
    line: int | None = None
    column: int | None = None

    def describe(self, model: str = "") -> str:
        """The fault in words, with its line of the model and a caret under the place."""
        lines = model.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        if self.line is None or self.column is None or self.line > len(lines):
            return f"{self.pointer}: {self.detail}" if self.pointer else self.detail
        text, start = lines[self.line - 1].replace("\t", " "), self.column - 1
        word = re.match(r"\w*", text[start:])
        carets = "^" * max(1, _width(word[0] if word else ""))
        place = f"line {self.line}, column {self.column}: "
        heading = self.detail if self.detail.lower().startswith("line ") else place + self.detail
        return f"{heading}\n    {text}\n    {' ' * _width(text[:start])}{carets}"


class ServiceError(SwitchbackError):
    """The service refused a request, with the HTTP `status` and these `faults`."""

    def __init__(self, status: int, faults: Sequence[Fault], model: str = "") -> None:
        super().__init__(status, faults, model)
        self.status = status
        self.faults = list(faults)
        self._model = model

    def __str__(self) -> str:
        return "\n".join(fault.describe(self._model) for fault in self.faults)


class ModelError(ServiceError):
    """The model, the problem or its data breaks a rule."""


class NotOptimalError(SwitchbackError):
    """A solve ended with a status that `allow` did not name. `result` holds what was found."""

    def __init__(self, message: str, result: Result | Sweep) -> None:
        super().__init__(message, result)
        self.result = result

    def __str__(self) -> str:
        return str(self.args[0])


def warn(messages: Iterable[str]) -> None:
    """Warns of each distinct message, at the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in dict.fromkeys(messages):
        warnings.warn(message, SwitchbackWarning, stacklevel=level)


def _width(text: str) -> int:
    """The cells that text takes in a terminal."""
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)
