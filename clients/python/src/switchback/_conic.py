"""A conic program in CVXPY's form as JSON terms, and a result's multipliers as its dual vector.

The form is: minimise x'Px/2 + c'x subject to s = b - Ax in a product of cones. The dual z lies in
the dual cones, with Px + c + A'z = 0 where no bound binds.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy
from scipy import sparse


@dataclass(frozen=True)
class Block:
    """One constraint of the request. Its rows are the mean of s[rows] and s[mirrored]."""

    fields: dict[str, Any]
    rows: Any
    mirrored: Any = None

    def constraint(self, matrix: Any, side: Any) -> dict[str, Any]:
        a, b = self._of(matrix), self._of(side)
        if "cone" in self.fields:
            return {"type": "cone", **self.fields, "A": -a, "b": -b}
        return {"type": "linear", "A": a, self.fields["bound"]: b}

    def _of(self, array: Any) -> Any:
        part = array[self.rows]
        return part if self.mirrored is None else (part + array[self.mirrored]) / 2


def blocks(dims: Any, batches: Sequence[tuple[int, int]], side: Any) -> list[Block]:
    """The rows, with equal cones gathered into one block. A row bounded by infinity is left out.

    `batches` has, for each semidefinite constraint, the count of its matrices and their side.
    """
    rows: dict[tuple[Any, ...], list[Any]] = defaultdict(list)
    start = 0
    for fields, order in _cones(dims, batches):
        rows[tuple(fields.items())].append(start + order)
        start += len(order)
    found = []
    for key, parts in rows.items():
        fields, chosen = dict(key), numpy.concatenate(parts)
        if fields.get("bound") == "atMost":
            chosen = chosen[side[chosen] != numpy.inf]
        mirrored = None
        if fields.get("cone") == "semidefinite":
            # CVXPY constrains a matrix's symmetric part.
            n = round(fields["size"] ** 0.5)
            mirrored = chosen.reshape(-1, n, n).transpose(0, 2, 1).ravel()
        if len(chosen):
            found.append(Block(fields, chosen, mirrored))
    return found


def _cones(dims: Any, batches: Sequence[tuple[int, int]]) -> Iterator[tuple[dict[str, Any], Any]]:
    """Each cone in CVXPY's order, with the positions of its entries in the service's order."""
    yield {"bound": "equals"}, numpy.arange(dims.zero)
    yield {"bound": "atMost"}, numpy.arange(dims.nonneg)
    for size in dims.soc:
        fields = {"cone": "secondOrder", "size": int(size)} if size > 1 else {"bound": "atMost"}
        yield fields, numpy.arange(size)
    for count, n in batches:
        # The matrices of a batch take turns, entry by entry.
        order = numpy.arange(count * n * n).reshape(-1, count).T.ravel()
        yield {"cone": "semidefinite", "size": n * n}, order
    # CVXPY's (x, y, z) has z >= y exp(x/y).
    yield {"cone": "exponential"}, numpy.arange(3 * dims.exp).reshape(-1, 3)[:, ::-1].ravel()
    for alpha in dims.p3d:
        yield {"cone": "power", "alpha": float(alpha)}, numpy.arange(3)


def objective(quadratic: Any, linear: Any, constant: float) -> list[dict[str, Any]]:
    """A diagonal P becomes a sum of squares, which needs no proof of convexity."""
    terms = [{"type": "linear", "c": linear, "constant": constant}]
    if quadratic is None:
        return terms
    whole = sparse.csr_matrix((quadratic + quadratic.T) / 2)
    whole.eliminate_zeros()
    over = numpy.flatnonzero(numpy.diff(whole.indptr))
    part = whole[over][:, over]
    diagonal = part.diagonal()
    if part.nnz == len(over) > 0 and (diagonal > 0).all():
        terms.append({"type": "squared", "over": over, "rowWeights": diagonal / 2})
    elif part.nnz:
        dense = 2 * part.nnz > len(over) ** 2
        terms.append({"type": "quadratic", "over": over, "P": part.toarray() if dense else part})
    return terms


def dual(parts: Sequence[Block], reports: Sequence[Mapping[str, Any]] | None, count: int) -> Any:
    """z from a result's `constraints` or `farkas`, or None if one of them has no multipliers."""
    z = numpy.zeros(count)
    by_name = {report["name"]: report for report in reports or ()}
    for k, block in enumerate(parts):
        report = by_name.get(f"/constraints/{k}", {})
        values = report.get("duals" if "cone" in block.fields else "multipliers")
        if values is None:
            return None
        z[block.rows] = values
    return z
