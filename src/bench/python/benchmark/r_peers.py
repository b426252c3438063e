"""quantreg and glmnet. Each runs in peers.R, which times the solver's call alone."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from .problem import Problem
from .terms import specialist
from .timing import MOST_RUNS, REPEAT_SECONDS, STOPPED, Run

_SCRIPT = Path(__file__).with_name("peers.R")


def require_packages() -> None:
    probe = "for (name in c('quantreg', 'glmnet')) find.package(name)"
    if not shutil.which("Rscript") or subprocess.run(["Rscript", "-e", probe]).returncode:
        raise SystemExit(
            "The peers need R with quantreg and glmnet: on Debian, r-cran-quantreg and "
            "r-cran-glmnet. Install them, choose another --group, or give --no-peers."
        )


def _run(solver: str, variables: int, cap: float, **inputs: Any) -> Run:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for key, value in {**inputs, "runs": MOST_RUNS, "budget": REPEAT_SECONDS}.items():
            _write(folder, key, value)
        with (folder / "log").open("w") as log, subprocess.Popen(
            ["Rscript", str(_SCRIPT), solver], cwd=folder, stdout=subprocess.PIPE, stderr=log
        ) as process:
            assert process.stdout is not None
            process.stdout.readline()  # It has loaded its library and its inputs.
            try:
                # The allowance covers a first call, in which R loads and compiles code.
                process.wait(cap + REPEAT_SECONDS)
            except subprocess.TimeoutExpired:
                process.kill()
        if (folder / "answer").exists():
            answer = np.fromfile(folder / "answer")
            return Run(float(answer[0]), answer[1:1 + variables])
        if process.returncode < 0:
            return Run(cap, None, STOPPED)
        return Run(0, None, " ".join((folder / "log").read_text().split()))


def _write(folder: Path, name: str, value: Any) -> None:
    """Doubles in column order, after the shape. A sparse matrix is a table of its entries."""
    if sparse.issparse(value):
        entries = value.tocoo()
        _write(folder, f"{name}.shape", value.shape)
        value = np.column_stack([entries.row + 1, entries.col + 1, entries.data])
    array = np.asarray(value, dtype=float)
    with (folder / name).open("wb") as file:
        np.array((*array.shape, 1, 1)[:2], dtype=float).tofile(file)
        array.ravel(order="F").tofile(file)


def _quantreg(solver: str, problem: Problem, cap: float) -> Run:
    (term,) = problem.terms
    return _run(solver, problem.variables, cap, A=term.A, b=term.b, tau=term.tau)


def _glmnet(threshold: float, problem: Problem, cap: float) -> Run:
    """The terms are a mean loss, an ℓ1 norm, and perhaps a ridge."""
    loss, lasso, *ridges = problem.terms
    penalty = lasso.weight + 2 * sum(ridge.weight for ridge in ridges)
    return _run(
        "glmnet", problem.variables, cap,
        A=loss.A, b=loss.b if loss.y is None else loss.y, binomial=loss.y is not None,
        penalty=penalty, share=lasso.weight / penalty, threshold=threshold,
    )


QUANTREG = specialist("quantreg fn", partial(_quantreg, "fn"))
QUANTREG_PREPROCESSED = specialist("quantreg pfn", partial(_quantreg, "pfn"))
QUANTREG_SPARSE = specialist("quantreg sfn", partial(_quantreg, "sfn"))
GLMNET = specialist("glmnet", partial(_glmnet, 1e-7))
GLMNET_TIGHT = specialist("glmnet at 1e-11", partial(_glmnet, 1e-11))
