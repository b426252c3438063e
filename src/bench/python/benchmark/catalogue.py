"""The families, their sizes and their peers. The peer that is likely fastest comes first."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from numpy.random import default_rng

from . import fits, plans, portfolios, signals
from .problem import Problem
from .r_peers import ECOS, GLMNET, GLMNET_TIGHT, QUANTREG, QUANTREG_PREPROCESSED, QUANTREG_SPARSE
from .scipy_peers import (
    HIGHS_INTERIOR,
    HIGHS_INTERIOR_ON_DUAL,
    HIGHS_SIMPLEX,
    HIGHS_SIMPLEX_ON_DUAL,
    LBFGS,
    LBFGS_ON_BALANCING_DUAL,
    NNLS,
)
from .timing import Peer

LEAST_SIZE = 8


@dataclass(frozen=True)
class Family:
    """`build` takes a random generator and the sizes."""

    name: str
    sizes: Sequence[int]
    build: Callable[..., Problem]
    peers: Sequence[Peer]

    def title(self, scale: float) -> str:
        return f"{self.name}, {' × '.join(f'{size:,}' for size in self._scaled(scale))}"

    def generate(self, seed: int, scale: float) -> Problem:
        """The data does not depend on which other families are run."""
        random = default_rng([seed, zlib.crc32(self.title(1).encode())])
        return self.build(random, *self._scaled(scale))

    def _scaled(self, scale: float) -> list[int]:
        return [max(LEAST_SIZE, round(size * scale)) for size in self.sizes]


_TALL_QUANTILE = (QUANTREG_PREPROCESSED, QUANTREG)
_PENALISED = (GLMNET, GLMNET_TIGHT)
_PRIMAL = (HIGHS_SIMPLEX, HIGHS_INTERIOR, ECOS)
_LINEAR = (HIGHS_SIMPLEX_ON_DUAL, HIGHS_INTERIOR_ON_DUAL, *_PRIMAL)

CORE = (
    Family("quantile", (20_000, 50), fits.quantile, _TALL_QUANTILE),
    Family("quantile", (1_000_000, 20), fits.quantile, _TALL_QUANTILE),
    Family("quantile", (5_000, 300), fits.quantile, [QUANTREG]),
    Family("quantile", (10_000, 1_000), fits.quantile, [QUANTREG]),
    Family("fixed effects", (50_000, 1_010), fits.fixed_effects, [QUANTREG_SPARSE]),
    Family("sparse median", (500, 2_000), fits.sparse_median, _LINEAR),
    Family("19 non-crossing quantiles", (2_000, 10), fits.non_crossing, _LINEAR),
    Family("logistic", (100_000, 100), fits.logistic, [LBFGS]),
    Family("logistic", (20_000, 500), fits.logistic, [LBFGS]),
    Family("SVM", (5_000, 500), fits.svm, [ECOS]),
    Family("non-negative squares", (50_000, 300), fits.non_negative_squares, [NNLS, LBFGS]),
    Family("Huber", (100_000, 100), fits.huber, [LBFGS]),
    Family("lasso", (1_000, 5_000), fits.lasso, _PENALISED),
    Family("group lasso", (1_000, 1_000), fits.group_lasso, [ECOS]),
    Family("raking", (50_000, 50), fits.raking, [LBFGS]),
    Family("Markowitz", (500,), portfolios.markowitz, [ECOS]),
    Family("Markowitz", (2_000,), portfolios.markowitz, [ECOS]),
    Family("rebalance", (500,), portfolios.rebalance, [ECOS]),
    Family("CVaR", (20_000, 100), portfolios.cvar, _LINEAR),
    Family("CVaR", (2_500, 500), portfolios.cvar, _LINEAR),
    Family("trend filter", (2_000,), signals.trend_filter, [ECOS]),
    Family("isotonic", (2_000,), signals.isotonic, [ECOS]),
    Family("image", (100, 100), signals.image, [ECOS]),
    Family("transport", (100, 100), plans.transport, _PRIMAL),
    Family("basis pursuit", (200, 1_000), signals.basis_pursuit, _LINEAR),
    Family("game", (500, 500), plans.game, _LINEAR),
    Family("battery", (2_000,), plans.battery, _PRIMAL),
)

FURTHER = (
    Family("Poisson", (100_000, 50), fits.poisson, [LBFGS]),
    Family("elastic net", (2_000, 2_000), fits.elastic_net, _PENALISED),
    Family("sparse logistic", (5_000, 1_000), fits.sparse_logistic, _PENALISED),
    Family("multinomial of 5 classes", (10_000, 30), fits.multinomial, [LBFGS]),
    Family("entropy balancing", (20_000, 30), fits.entropy_balancing, [LBFGS_ON_BALANCING_DUAL]),
    Family("risk parity", (500,), portfolios.risk_parity, [LBFGS]),
)
