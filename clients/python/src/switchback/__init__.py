"""Solve convex models over your own tables with a Switchback service.

    result = switchback.Client("http://localhost:8080").solve(model, prices=frame, cap=0.02)
    result.status, result.objective, result["w"]
"""

import importlib
from typing import Any

from ._client import Client
from ._datasets import Dataset
from ._errors import (
    Fault,
    JobError,
    ModelError,
    NotOptimalError,
    ServiceError,
    SwitchbackError,
    SwitchbackWarning,
    UnreachableError,
)
from ._job import Job
from ._result import Result, Sweep
from ._saved import SavedModel

__all__ = [
    "Client",
    "Dataset",
    "Fault",
    "Job",
    "JobError",
    "ModelError",
    "NotOptimalError",
    "Result",
    "SavedModel",
    "ServiceError",
    "Sweep",
    "SwitchbackError",
    "SwitchbackWarning",
    "UnreachableError",
]

# Tracebacks and help() then show the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__


def __getattr__(name: str) -> Any:
    """`switchback.cvxpy` is imported on first use, since CVXPY is optional and slow to load."""
    if name == "cvxpy":
        return importlib.import_module(".cvxpy", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
