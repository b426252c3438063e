"""Minimises a Python function: the service offers points, and the function is evaluated here."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Sequence
from typing import Any

from ._data import finite
from ._errors import SwitchbackError
from ._http import Transport
from ._optional import installed, is_a
from ._progress import ProgressBar

Oracle = Callable[[Any], tuple[float, Any]]


def run_study(
    transport: Transport,
    study: dict[str, Any],
    oracles: Sequence[Oracle],
    index: Any,
    bar: ProgressBar,
) -> dict[str, Any]:
    """Plays every round, and returns the result. The first oracle is the objective."""
    path = f"/studies/{study['id']}"
    try:
        while not study["finished"]:
            objective, *constraints = [_evaluate(each, study["x"], index) for each in oracles]
            report = {"round": study["round"], **objective, "constraints": constraints or None}
            study = transport.call("POST", f"{path}/rounds", report)
            bar.show(f"Round {study['round']}", study.get("result"))
    except BaseException:
        # Nobody can resume it, and it would keep its datasets from being deleted.
        with contextlib.suppress(SwitchbackError):
            transport.call("DELETE", path)
        raise
    return dict(study["result"])


def _evaluate(oracle: Oracle, x: list[float], index: Any) -> dict[str, object]:
    """Each oracle gets its own copy of x: a Series, else an array, else a list."""
    numpy, name = installed("numpy"), getattr(oracle, "__name__", "The function")
    if index is not None:
        answer = oracle(installed("pandas").Series(x, index, float))
    else:
        answer = oracle(numpy.array(x, float) if numpy else list(x))
    try:
        value, subgradient = answer
        if index is not None and is_a(subgradient, "pandas", "Series"):
            subgradient = subgradient.reindex(index)
        entries = list(subgradient)
    except (TypeError, ValueError):
        raise TypeError(f"{name} must return a pair: a value, and a subgradient vector.") from None
    return {
        "value": finite(value, f"The value of {name}"),
        "subgradient": [finite(entry, f"An entry of {name}'s subgradient") for entry in entries],
    }
