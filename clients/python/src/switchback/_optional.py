"""Access to the optional libraries: NumPy, pandas and SciPy."""

from __future__ import annotations

import importlib
import sys
from typing import Any


def installed(module: str) -> Any:
    """The module, or None if it is not installed."""
    try:
        return importlib.import_module(module)
    except ImportError:
        return None


def is_a(value: object, module: str, name: str) -> bool:
    """isinstance without an import: no value has the type of a module that was never loaded."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, getattr(loaded, name))


def is_sparse(value: object) -> bool:
    loaded = sys.modules.get("scipy.sparse")
    return loaded is not None and bool(loaded.issparse(value))
