"""The families, their sizes and their peers. The peer that is likely fastest comes first."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from numpy.random import default_rng

from . import fits, linear_file, markets, matrices, networks, operations, plans, portfolios, signals
from .cvxpy_peers import CLARABEL, CONVEX, HIGHS, HIGHS_INTERIOR, INTEGER, OSQP, SCS
from .model import Model
from .problem import Problem
from .r_peers import GLMNET, GLMNET_TIGHT, QUANTREG, QUANTREG_PREPROCESSED, QUANTREG_SPARSE
from .scipy_peers import DUAL_INTERIOR, DUAL_SIMPLEX, LBFGS, LBFGS_ON_BALANCING_DUAL, NNLS
from .service import Service
from .terms import Terms
from .timing import Peer

LEAST_SIZE = 8


@dataclass(frozen=True)
class Family:
    """`build` takes a random generator and the sizes."""

    name: str
    sizes: Sequence[int]
    build: Callable[..., Problem | Model]
    peers: Sequence[Peer]

    def title(self, scale: float) -> str:
        sizes = " × ".join(f"{size:,}" for size in self._scaled(scale))
        return f"{self.name}, {sizes}" if sizes else self.name

    def generate(self, seed: int, scale: float) -> Model:
        """The data does not depend on which other families are run."""
        random = default_rng([seed, zlib.crc32(self.title(1).encode())])
        built = self.build(random, *self._scaled(scale))
        return Terms(built) if isinstance(built, Problem) else built

    def _scaled(self, scale: float) -> list[int]:
        return [max(LEAST_SIZE, round(size * scale)) for size in self.sizes]


def linear_files(folder: Path, service: Service) -> Sequence[Family]:
    def build(file: Path, random: object) -> Model:
        return linear_file.read(file, service.convert(file.read_bytes()))

    files = [file for file in sorted(folder.iterdir()) if ".mps" in file.suffixes]
    return [Family(file.name, (), partial(build, file), (HIGHS_INTERIOR, HIGHS)) for file in files]


def _led_by(peer: Peer) -> Sequence[Peer]:
    return [peer, *(other for other in CONVEX if other is not peer)]


_TALL_QUANTILE = (QUANTREG_PREPROCESSED, QUANTREG)
_PENALISED = (GLMNET, GLMNET_TIGHT)
_LINEAR = (DUAL_SIMPLEX, DUAL_INTERIOR, *CONVEX)

_FORMULAS = (
    Family("small portfolio", (50,), markets.small_portfolio, CONVEX),
    Family("long-short portfolio", (3_000, 50), markets.long_short, CONVEX),
    Family("trading plan", (12, 300), markets.trading, CONVEX),
    Family("control step", (30, 12), operations.control, CONVEX),
    Family("power grid", (168, 30), operations.grid, _led_by(HIGHS_INTERIOR)),
    Family("production plan", (52, 400), operations.production, _led_by(HIGHS_INTERIOR)),
    Family("robust mix", (300, 200), operations.robust_mix, CONVEX),
    Family("commodity flows", (900, 25), networks.commodities, _led_by(HIGHS_INTERIOR)),
    Family("shipping", (400, 600), networks.shipping, _led_by(HIGHS)),
    Family("entropic transport", (200, 250), networks.smooth_transport, CONVEX),
    Family("fair bandwidth", (2_000, 10_000), networks.bandwidth, CONVEX),
    Family("isotropic denoising", (120, 120), networks.denoising, CONVEX),
    Family("support vector regression", (10_000, 50), markets.support_vectors, CONVEX),
    Family("1.5-norm fit", (5_000, 50), markets.power_fit, CONVEX),
)

_SEMIDEFINITE = (
    Family("nearest correlation", (100,), matrices.nearest_correlation, (SCS, CLARABEL)),
    Family("bound on a cut", (200,), matrices.cut_bound, (SCS, CLARABEL)),
    Family("graphical lasso", (50,), matrices.sparse_precision, (SCS, CLARABEL)),
    Family("D-optimal design", (2_000, 15), matrices.design, (CLARABEL, SCS)),
    Family("Lyapunov function", (30,), matrices.stability, (SCS, CLARABEL)),
)

_INTEGER = (
    Family("depots", (40, 150), networks.depots, INTEGER),
    Family("unit commitment", (24, 15), operations.commitment, INTEGER),
    Family("few holdings", (40,), markets.few_holdings, INTEGER),
    Family("best subset", (1_000, 20), markets.best_subset, INTEGER),
)

_EVERYDAY = (
    Family("quantile", (20_000, 50), fits.quantile, _TALL_QUANTILE),
    Family("quantile", (1_000_000, 20), fits.quantile, _TALL_QUANTILE),
    Family("quantile", (5_000, 300), fits.quantile, [QUANTREG]),
    Family("quantile", (10_000, 1_000), fits.quantile, [QUANTREG]),
    Family("fixed effects", (50_000, 1_010), fits.fixed_effects, [QUANTREG_SPARSE]),
    Family("sparse median", (500, 2_000), fits.sparse_median, _LINEAR),
    Family("19 non-crossing quantiles", (2_000, 10), fits.non_crossing, _LINEAR),
    Family("logistic", (100_000, 100), fits.logistic, [LBFGS]),
    Family("logistic", (20_000, 500), fits.logistic, [LBFGS]),
    Family("SVM", (5_000, 500), fits.svm, CONVEX),
    Family("non-negative squares", (50_000, 300), fits.non_negative_squares, [NNLS, LBFGS]),
    Family("Huber", (100_000, 100), fits.huber, [LBFGS]),
    Family("lasso", (1_000, 5_000), fits.lasso, _PENALISED),
    Family("group lasso", (1_000, 1_000), fits.group_lasso, CONVEX),
    Family("raking", (50_000, 50), fits.raking, [LBFGS]),
    Family("Markowitz", (500,), portfolios.markowitz, _led_by(OSQP)),
    Family("Markowitz", (2_000,), portfolios.markowitz, _led_by(OSQP)),
    Family("rebalance", (500,), portfolios.rebalance, CONVEX),
    Family("CVaR", (20_000, 100), portfolios.cvar, _LINEAR),
    Family("CVaR", (2_500, 500), portfolios.cvar, _LINEAR),
    Family("trend filter", (2_000,), signals.trend_filter, CONVEX),
    Family("isotonic", (2_000,), signals.isotonic, CONVEX),
    Family("image", (100, 100), signals.image, CONVEX),
    Family("transport", (100, 100), plans.transport, _led_by(HIGHS)),
    Family("basis pursuit", (200, 1_000), signals.basis_pursuit, _LINEAR),
    Family("game", (500, 500), plans.game, _LINEAR),
    Family("battery", (2_000,), plans.battery, _led_by(HIGHS)),
    Family("Poisson", (100_000, 50), fits.poisson, [LBFGS]),
    Family("elastic net", (2_000, 2_000), fits.elastic_net, _PENALISED),
    Family("sparse logistic", (5_000, 1_000), fits.sparse_logistic, _PENALISED),
    Family("multinomial of 5 classes", (10_000, 30), fits.multinomial, [LBFGS]),
    Family("entropy balancing", (20_000, 30), fits.entropy_balancing, [LBFGS_ON_BALANCING_DUAL]),
    Family("risk parity", (500,), portfolios.risk_parity, [LBFGS]),
)

GROUPS: dict[str, Sequence[Family]] = {
    "formulas": _FORMULAS,
    "semidefinite": _SEMIDEFINITE,
    "integer": _INTEGER,
    "everyday": _EVERYDAY,
}
