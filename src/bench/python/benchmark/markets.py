"""Portfolios and fits as formulas, each with its twin in CVXPY."""

from __future__ import annotations

from typing import Any

import cvxpy as cp
import numpy as np
from numpy.random import Generator

from .model import Formulas
from .problem import Array


def _moments(random: Generator, assets: int) -> dict[str, Array]:
    """The yearly mean and covariance of two years of daily returns."""
    drivers = random.normal(size=(500, 4)) @ random.normal(0.3, 0.6, (4, assets))
    returns = 0.0004 + 0.008 * (drivers + random.normal(size=drivers.shape))
    return {"gain": 250 * returns.mean(axis=0), "risk": 250 * np.cov(returns, rowvar=False)}


def _factors(random: Generator, assets: int, factors: int) -> dict[str, Array]:
    loadings = random.normal(0, 0.03, (assets, factors))
    return {"loadings": loadings, "own": random.uniform(0.08, 0.3, assets)}


def _sample(random: Generator, rows: int, n: int, causes: int) -> dict[str, Array]:
    X = random.normal(size=(rows, n)) + random.normal(0, 0.4, (rows, 1))
    signal = X[:, :causes] @ random.uniform(0.5, 2, causes)
    return {"X": X, "y": signal + random.standard_t(3, rows)}


def small_portfolio(random: Generator, assets: int) -> Formulas:
    def twin(gain: Array, risk: Array) -> Any:
        w = cp.Variable(assets, name="w", bounds=[0, 0.15])
        return cp.Problem(cp.Maximize(gain @ w - 4 * cp.quad_form(w, risk)), [cp.sum(w) == 1])

    text = """
        variable w[len(gain)] >= 0, <= 0.15
        maximize gain @ w - 4 * quad_form(w, risk)
        subject to sum(w) == 1"""
    return Formulas(text, twin, _moments(random, assets))


def few_holdings(random: Generator, assets: int) -> Formulas:
    def twin(gain: Array, risk: Array) -> Any:
        w, own = cp.Variable(assets, name="w"), cp.Variable(assets, name="own", boolean=True)
        rules = [cp.sum(w) == 1, cp.sum(own) <= 6, 0.04 * own <= w, w <= 0.35 * own]
        return cp.Problem(cp.Maximize(gain @ w - 4 * cp.quad_form(w, risk)), rules)

    text = """
        variable w[len(gain)]
        variable own[len(gain)] binary
        maximize gain @ w - 4 * quad_form(w, risk)
        subject to sum(w) == 1; sum(own) <= 6; 0.04 * own <= w <= 0.35 * own"""
    return Formulas(text, twin, _moments(random, assets))


def long_short(random: Generator, assets: int, factors: int) -> Formulas:
    """A factor model, a cap on leverage, and a market impact that grows as the power 1.5."""
    def twin(loadings: Array, own: Array, alpha: Array, held: Array) -> Any:
        w = cp.Variable(assets, name="w", bounds=[-0.03, 0.03])
        variance = cp.sum_squares(w @ loadings) + cp.sum_squares(cp.multiply(own, w))
        impact = cp.sum(cp.abs(w - held) ** 1.5)
        rules = [cp.sum(w) == 1, cp.norm1(w) <= 1.5]
        return cp.Problem(cp.Maximize(alpha @ w - 15 * variance - 0.1 * impact), rules)

    text = """
        variable w[len(alpha)] >= -0.03, <= 0.03
        let variance = sum_squares(w @ loadings) + sum_squares(own * w)
        maximize alpha @ w - 15 * variance - 0.1 * sum(abs(w - held) ^ 1.5)
        subject to sum(w) == 1; norm1(w) <= 1.5"""
    views = {"alpha": random.normal(0, 0.04, assets), "held": random.dirichlet(np.full(assets, 5))}
    return Formulas(text, twin, {**_factors(random, assets, factors), **views})


def trading(random: Generator, months: int, assets: int) -> Formulas:
    def twin(loadings: Array, own: Array, alpha: Array) -> Any:
        H = cp.Variable((months, assets), name="H", nonneg=True)
        variance = cp.sum_squares(H @ loadings) + cp.sum_squares(cp.multiply(H, own[None, :]))
        gain = cp.sum(cp.multiply(alpha, H)) - 0.01 * cp.sum(cp.abs(cp.diff(H)))
        return cp.Problem(cp.Maximize(gain - 6 * variance), [cp.sum(H, axis=1) == 1])

    text = """
        variable H[rows(alpha), columns(alpha)] >= 0
        let variance = sum_squares(H @ loadings) + sum_squares(H * own)
        maximize sum(alpha * H) - 0.01 * sum(abs(diff(H))) - 6 * variance
        subject to sum(H, axis=1) == 1"""
    alpha = random.normal(0, 0.02, (months, assets))
    return Formulas(text, twin, {**_factors(random, assets, 12), "alpha": alpha})


def support_vectors(random: Generator, rows: int, n: int) -> Formulas:
    def twin(X: Array, y: Array) -> Any:
        beta = cp.Variable(n, name="beta")
        outside = cp.pos(cp.abs(y - X @ beta) - 0.4)
        return cp.Problem(cp.Minimize(cp.sum(outside) + cp.sum_squares(beta)))

    text = """
        variable beta[columns(X)]
        minimize sum(pos(abs(y - X @ beta) - 0.4)) + sum_squares(beta)"""
    return Formulas(text, twin, _sample(random, rows, n, n))


def power_fit(random: Generator, rows: int, n: int) -> Formulas:
    def twin(X: Array, y: Array) -> Any:
        beta = cp.Variable(n, name="beta")
        return cp.Problem(cp.Minimize(cp.pnorm(y - X @ beta, 1.5)), [cp.sum(beta) <= 10])

    text = """
        variable beta[columns(X)]
        minimize norm(y - X @ beta, 1.5)
        subject to sum(beta) <= 10"""
    return Formulas(text, twin, _sample(random, rows, n, n))


def best_subset(random: Generator, rows: int, n: int) -> Formulas:
    def twin(X: Array, y: Array) -> Any:
        beta, kept = cp.Variable(n, name="beta"), cp.Variable(n, name="kept", boolean=True)
        rules = [cp.abs(beta) <= 5 * kept, cp.sum(kept) <= 4]
        return cp.Problem(cp.Minimize(cp.mean(cp.abs(y - X @ beta))), rules)

    text = """
        variable beta[columns(X)]
        variable kept[columns(X)] binary
        minimize mean(abs(y - X @ beta))
        subject to abs(beta) <= 5 * kept; sum(kept) <= 4"""
    return Formulas(text, twin, _sample(random, rows, n, 7))
