"""Solve convex models over your own tables with a Switchback service.

    result = switchback.Client("http://localhost:8080").solve(model, prices=frame, cap=0.02)
    result.status, result.objective, result["w"]
"""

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

__all__ = [
    "Client",
    "Dataset",
    "Fault",
    "Job",
    "JobError",
    "ModelError",
    "NotOptimalError",
    "Result",
    "ServiceError",
    "Sweep",
    "SwitchbackError",
    "SwitchbackWarning",
    "UnreachableError",
]

# Tracebacks and help() then show the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
