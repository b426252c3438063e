"""A linear program in MPS. The service and HiGHS each read the file for themselves."""

from __future__ import annotations

import gzip
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from .problem import Problem, Rows, Term
from .terms import Terms


@dataclass(frozen=True)
class LinearFile(Terms):
    converted: Mapping[str, Any]

    def request(self) -> Mapping[str, Any]:
        return self.converted


def read(file: Path, converted: Mapping[str, Any]) -> LinearFile:
    """`converted` is what POST /problems/convert makes of it."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    with tempfile.TemporaryDirectory() as folder:
        # Not every build of HiGHS reads gzip.
        plain, content = Path(folder, "plain.mps"), file.read_bytes()
        plain.write_bytes(gzip.decompress(content) if file.suffix == ".gz" else content)
        if highs.readModel(str(plain)) == highspy.HighsStatus.kError:
            raise SystemExit(f"HiGHS cannot read {file}.")
    program = highs.getLp()
    if program.sense_ != highspy.ObjSense.kMinimize or len(program.integrality_):
        raise SystemExit(f"{file} is not a linear program to minimise.")
    entries, shape = program.a_matrix_, (program.num_row_, program.num_col_)
    A = sparse.csc_matrix((entries.value_, entries.index_, entries.start_), shape).tocsr()
    problem = Problem(
        program.num_col_,
        [Term("linear", c=np.array(program.col_cost_), constant=program.offset_)],
        [Rows(A, np.array(program.row_lower_), np.array(program.row_upper_))],
        np.array(program.col_lower_),
        np.array(program.col_upper_),
    )
    return LinearFile(problem, converted)
