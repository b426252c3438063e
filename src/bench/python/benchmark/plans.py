"""Seeded linear programs."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator
from scipy import sparse, spatial

from .problem import Problem, Rows, Term


def transport(random: Generator, depots: int, shops: int) -> Problem:
    """The depots hold a tenth more than the shops need."""
    distances = spatial.distance_matrix(*(random.normal(size=(k, 2)) for k in (depots, shops)))
    need, stock = random.uniform(10, 100, shops), random.uniform(10, 100, depots)
    sent = sparse.kron(sparse.identity(depots), np.ones((1, shops)), "csr")
    received = sparse.hstack([sparse.identity(shops)] * depots, "csr")
    return Problem(
        depots * shops,
        [Term("linear", c=distances.ravel())],
        [Rows(sent, upper=1.1 * stock * need.sum() / stock.sum()), Rows(received, need, need)],
        lower=0,
    )


def game(random: Generator, replies: int, moves: int) -> Problem:
    """The mixed strategy whose worst loss is least."""
    losses = random.normal(2, 1, (replies, moves))
    return Problem(moves, [Term("affine", losses, reduce="max")], simplex=True)


def battery(random: Generator, hours: int) -> Problem:
    """The variables are each hour's purchase, then each hour's sale, then the energy held."""
    peaks = np.interp(np.arange(hours) % 24, [0, 4, 8, 13, 19, 24], [60, 40, 110, 55, 140, 60])
    price = peaks * random.lognormal(0, 0.25, hours)
    hour, efficiency = sparse.identity(hours), 0.93
    carried = hour - sparse.eye(hours, k=-1)
    balance = sparse.hstack([-efficiency * hour, hour / efficiency, carried], "csr")
    return Problem(
        3 * hours,
        [Term("linear", c=np.concatenate([price, -price, np.zeros(hours)]))],
        [Rows(balance, 0, 0)],
        lower=0,
        upper=np.repeat([1.0, 1.0, 4.0], hours),
    )
