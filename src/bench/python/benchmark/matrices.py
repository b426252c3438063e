"""Semidefinite programs as formulas, each with its twin in CVXPY."""

from __future__ import annotations

from typing import Any

import cvxpy as cp
import numpy as np
from numpy.random import Generator

from .model import Formulas
from .problem import Array


def _correlations(random: Generator, n: int, observations: int) -> Array:
    """Of variables that come in groups of about five."""
    common = random.normal(size=(n // 5 + 1, observations))[np.arange(n) // 5]
    return np.corrcoef(0.8 * common + random.normal(size=common.shape))


def nearest_correlation(random: Generator, n: int) -> Formulas:
    def twin(guess: Array) -> Any:
        R = cp.Variable((n, n), name="R", PSD=True)
        return cp.Problem(cp.Minimize(cp.sum_squares(R - guess)), [cp.diag(R) == 1])

    text = f"""
        variable R[{n}, {n}] psd
        minimize sum_squares(R - guess)
        subject to diag(R) == 1"""
    errors = np.triu(random.normal(0, 0.15, (n, n)), 1)
    return Formulas(text, twin, {"guess": _correlations(random, n, n // 2) + errors + errors.T})


def cut_bound(random: Generator, n: int) -> Formulas:
    """The relaxation of a random graph's largest cut."""
    def twin(edges: Array) -> Any:
        G = cp.Variable((n, n), name="G", PSD=True)
        return cp.Problem(cp.Maximize(cp.sum(cp.multiply(edges, 1 - G)) / 4), [cp.diag(G) == 1])

    text = f"""
        variable G[{n}, {n}] psd
        maximize sum(edges * (1 - G)) / 4
        subject to diag(G) == 1"""
    edges = np.triu(random.uniform(size=(n, n)) < 10 / n, 1).astype(float)
    return Formulas(text, twin, {"edges": edges + edges.T})


def sparse_precision(random: Generator, n: int) -> Formulas:
    def twin(sample: Array) -> Any:
        K = cp.Variable((n, n), name="K", symmetric=True)
        misfit = cp.sum(cp.multiply(sample, K)) - cp.log_det(K)
        return cp.Problem(cp.Minimize(misfit + 0.08 * cp.sum(cp.abs(K))))

    text = f"""
        variable K[{n}, {n}] symmetric
        minimize sum(sample * K) - log_det(K) + 0.08 * sum(abs(K))"""
    return Formulas(text, twin, {"sample": _correlations(random, n, 5 * n)})


def design(random: Generator, trials: int, n: int) -> Formulas:
    """The D-optimal shares of candidate experiments."""
    def twin(points: Array) -> Any:
        share = cp.Variable(trials, name="share", nonneg=True)
        outer = (points[:, :, None] * points[:, None, :]).reshape(trials, -1)
        information = cp.reshape(share @ outer, (n, n), order="C")
        return cp.Problem(cp.Maximize(cp.log_det(information)), [cp.sum(share) == 1])

    text = """
        variable share[rows(points)] >= 0
        maximize log_det(points.T @ diag(share) @ points)
        subject to sum(share) == 1"""
    return Formulas(text, twin, {"points": random.normal(size=(trials, n))})


def stability(random: Generator, n: int) -> Formulas:
    """One Lyapunov function for a system that switches between two modes."""
    def twin(on: Array, off: Array) -> Any:
        P = cp.Variable((n, n), name="P", symmetric=True)
        decay = [mode.T @ P + P @ mode + np.identity(n) << 0 for mode in (on, off)]
        return cp.Problem(cp.Minimize(cp.trace(P)), decay)

    text = f"""
        variable P[{n}, {n}] symmetric
        minimize trace(P)
        subject to on.T @ P + P @ on + eye({n}) << 0; off.T @ P + P @ off + eye({n}) << 0"""
    on, off = random.normal(0, n**-0.5, (2, n, n)) - 1.8 * np.identity(n)
    return Formulas(text, twin, {"on": on, "off": off})
