"""Seeded portfolios. Returns are in percent a month."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from .problem import Array, Problem, Rows, Term

SECTORS = 8


class _Market:
    """Each asset follows the market and one sector, and has a risk of its own."""

    def __init__(self, random: Generator, assets: int) -> None:
        self.sectors = np.identity(SECTORS)[:, np.arange(assets) % SECTORS]
        beta = random.uniform(0.4, 1.6, assets)
        self.loadings = np.vstack([4 * beta, self.sectors * random.uniform(1, 4, assets)])
        self.own_risk = random.uniform(3, 10, assets)
        self.mean = 0.6 * beta + random.normal(0, 0.3, assets)

    def covariance(self) -> Array:
        return self.loadings.T @ self.loadings + np.diag(self.own_risk**2)

    def scenarios(self, random: Generator, count: int) -> Array:
        """Calm and wild months are mixed, which gives heavy tails."""
        shocks = random.normal(size=(count, SECTORS + 1)) @ self.loadings
        shocks += random.normal(size=shocks.shape) * self.own_risk
        return self.mean + shocks * random.lognormal(0, 0.4, (count, 1))

    def mean_variance(self) -> list[Term]:
        return [Term("quadratic", P=self.covariance(), weight=0.1), Term("linear", c=-self.mean)]


def markowitz(random: Generator, assets: int) -> Problem:
    return Problem(assets, _Market(random, assets).mean_variance(), simplex=True)


def rebalance(random: Generator, assets: int) -> Problem:
    """Trades cost money, positions are capped, and each sector stays near its present weight."""
    market, held = _Market(random, assets), random.lognormal(size=assets)
    held /= held.sum()
    exposure = market.sectors @ held
    return Problem(
        assets,
        [*market.mean_variance(), Term("absolute", b=held, weight=0.2)],
        [Rows(np.ones((1, assets)), 1, 1), Rows(market.sectors, exposure - 0.02, exposure + 0.02)],
        lower=0,
        upper=15 / assets,
    )


def cvar(random: Generator, scenarios: int, assets: int) -> Problem:
    market = _Market(random, assets)
    tail = Term("affine", -market.scenarios(random, scenarios), reduce="cvar", alpha=0.95)
    wanted = Rows(market.mean[None, :], lower=float(np.quantile(market.mean, 0.6)))
    return Problem(assets, [tail], [wanted], simplex=True)


def risk_parity(random: Generator, assets: int) -> Problem:
    """At the minimum, every asset adds the same to the variance."""
    P = _Market(random, assets).covariance()
    risk = Term("quadratic", P=P, weight=assets / P.sum())
    return Problem(assets, [risk, Term("negativeLog")], lower=0)
