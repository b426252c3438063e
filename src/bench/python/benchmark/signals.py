"""Seeded problems with a variable for each point of a signal."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator
from scipy import sparse

from .problem import Array, Matrix, Problem, Rows, Term


def _stencil(n: int, *weights: float) -> Matrix:
    return sparse.diags(weights, range(len(weights)), (n - len(weights) + 1, n), "csr")


def _denoising(noisy: Array, roughness: Matrix, weight: float) -> Problem:
    terms = [Term("squared", b=noisy), Term("absolute", roughness, weight=weight)]
    return Problem(len(noisy), terms)


def trend_filter(random: Generator, n: int) -> Problem:
    knots = np.sort(random.uniform(0, n, 12))
    trend = np.interp(np.arange(n), knots, random.normal(0, 5, len(knots)))
    return _denoising(random.normal(trend), _stencil(n, 1, -2, 1), n / 10)


def isotonic(random: Generator, n: int) -> Problem:
    rising = 4 * np.tanh(np.linspace(-2, 2, n))
    order = Rows(_stencil(n, -1, 1), lower=0)
    return Problem(n, [Term("squared", b=random.normal(rising))], [order])


def image(random: Generator, height: int, width: int) -> Problem:
    """Total variation, on overlapping discs under noise."""
    down, across = np.meshgrid(np.linspace(0, 1, height), np.linspace(0, 1, width), indexing="ij")
    picture = np.zeros((height, width))
    for row, column, radius, shade in random.uniform(size=(8, 4)):
        picture[np.hypot(down - row, across - column) < 0.1 + radius / 4] = shade
    edges = sparse.vstack([
        sparse.kron(_stencil(height, -1, 1), sparse.identity(width), "csr"),
        sparse.kron(sparse.identity(height), _stencil(width, -1, 1), "csr"),
    ])
    return _denoising(random.normal(picture.ravel(), 0.15), edges, 0.3)


def basis_pursuit(random: Generator, rows: int, n: int) -> Problem:
    """The least ℓ1 norm that explains exact measurements of a few spikes."""
    A = random.normal(size=(rows, n)) / np.sqrt(rows)
    spikes = random.choice(n, max(1, rows // 8), replace=False)
    measured = A[:, spikes] @ random.laplace(size=len(spikes))
    return Problem(n, [Term("norm", p=1)], [Rows(A, measured, measured)])
