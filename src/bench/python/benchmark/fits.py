"""Seeded statistical fits."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator
from scipy import signal, sparse, special

from .problem import Array, Problem, Rows, Term


def _features(random: Generator, rows: int, n: int) -> Array:
    """Columns of unit variance, each correlated by 0.6 with the one before."""
    return np.ascontiguousarray(signal.lfilter([0.8], [1, -0.6], random.normal(size=(rows, n))))


def _with_intercept(random: Generator, rows: int, n: int) -> Array:
    A = _features(random, rows, n)
    A[:, 0] = 1
    return A


def _scores(random: Generator, A: Array, causes: int | None = None) -> Array:
    """A combination of so many columns, or of all, with a variance near 1."""
    n = A.shape[1]
    causes = min(causes or n, n)
    truth = np.zeros(n)
    truth[random.choice(n, causes, replace=False)] = random.normal(size=causes) / np.sqrt(causes)
    return A @ truth


def _response(random: Generator, A: Array, causes: int | None = None) -> Array:
    """The noise has heavy tails, and a spread that depends on the last column."""
    return 3 * _scores(random, A, causes) + random.laplace(size=len(A)) * np.exp(A[:, -1] / 4)


def _labels(random: Generator, A: Array, causes: int | None = None) -> Array:
    return np.sign(3 * _scores(random, A, causes) + random.logistic(size=len(A)))


def _standard_squares(random: Generator, A: Array, causes: int) -> tuple[Term, Array]:
    """Half the mean squared error, and its gradient at 0.

    The response has mean 0 and variance 1, since glmnet would otherwise rescale a ridge.
    """
    b = _response(random, A, causes)
    b = (b - b.mean()) / b.std()
    return Term("squared", A, b, weight=0.5, reduce="mean"), -b @ A / len(A)


def quantile(random: Generator, rows: int, n: int) -> Problem:
    A = _with_intercept(random, rows, n)
    return Problem(n, [Term("quantile", A, _response(random, A), tau=0.8)])


def fixed_effects(random: Generator, rows: int, n: int) -> Problem:
    """A median fit on ten covariates, with an intercept for each of many unequal groups."""
    covariates = _features(random, rows, min(10, n // 2))
    groups = n - covariates.shape[1]
    drawn = random.choice(groups, rows - groups, p=random.dirichlet(np.full(groups, 4)))
    member = sparse.identity(groups, format="csr")[np.append(np.arange(groups), drawn)]
    b = _response(random, covariates) + member @ random.normal(size=groups)
    return Problem(n, [Term("quantile", sparse.hstack([covariates, member], "csr"), b, tau=0.5)])


def sparse_median(random: Generator, rows: int, n: int) -> Problem:
    A = _features(random, rows, n)
    loss = Term("absolute", A, _response(random, A, 15), reduce="mean")
    return Problem(n, [loss, Term("norm", p=1, weight=float(np.sqrt(np.log(n) / rows)) / 2)])


def non_crossing(random: Generator, rows: int, n: int) -> Problem:
    """The quantiles from 5% to 95%, which must be in order at a tenth of the rows."""
    A, count = _with_intercept(random, rows, n), 19
    b = _response(random, A)
    terms = [
        Term("quantile", A, b, tau=(k + 1) / (count + 1), over=range(k * n, (k + 1) * n))
        for k in range(count)
    ]
    order = sparse.kron(np.diff(np.identity(count), axis=0), A[::10], "csr")
    order.eliminate_zeros()
    return Problem(count * n, terms, [Rows(order, lower=0)])


def logistic(random: Generator, rows: int, n: int) -> Problem:
    A = _with_intercept(random, rows, n)
    return Problem(n, [Term("logistic", A, y=_labels(random, A)), Term("squared")])


def svm(random: Generator, rows: int, n: int) -> Problem:
    A = _with_intercept(random, rows, n)
    return Problem(n, [Term("hinge", A, y=_labels(random, A)), Term("squared")])


def non_negative_squares(random: Generator, rows: int, n: int) -> Problem:
    A = _features(random, rows, n)
    return Problem(n, [Term("squared", A, _response(random, A))], lower=0)


def huber(random: Generator, rows: int, n: int) -> Problem:
    A = _with_intercept(random, rows, n)
    return Problem(n, [Term("huber", A, _response(random, A), threshold=1)])


def lasso(random: Generator, rows: int, n: int) -> Problem:
    """The penalty is a tenth of the one that leaves no coefficient."""
    loss, gradient = _standard_squares(random, _features(random, rows, n), 40)
    return Problem(n, [loss, Term("norm", p=1, weight=np.abs(gradient).max() / 10)])


def elastic_net(random: Generator, rows: int, n: int) -> Problem:
    loss, gradient = _standard_squares(random, _features(random, rows, n), 200)
    weight = np.abs(gradient).max() / 20
    return Problem(n, [loss, Term("norm", p=1, weight=weight), Term("squared", weight=weight / 2)])


def group_lasso(random: Generator, rows: int, n: int) -> Problem:
    loss, gradient = _standard_squares(random, _features(random, rows, n), 20)
    groups = [range(first, min(first + 10, n)) for first in range(0, n, 10)]
    weight = max(float(np.linalg.norm(gradient[group])) for group in groups) / 8
    return Problem(n, [loss, *(Term("norm", p=2, weight=weight, over=group) for group in groups)])


def sparse_logistic(random: Generator, rows: int, n: int) -> Problem:
    A = _features(random, rows, n)
    y = _labels(random, A, 40)
    weight = np.abs(y @ A).max() / (2 * rows) / 10
    return Problem(n, [Term("logistic", A, y=y, reduce="mean"), Term("norm", p=1, weight=weight)])


def poisson(random: Generator, rows: int, n: int) -> Problem:
    """Half the deviance, so that a relative gap is one of the misfit."""
    A = _with_intercept(random, rows, n)
    counts = random.poisson(np.exp(1 + _scores(random, A) / 2))
    saturated = float(np.sum(special.xlogy(counts, counts) - counts))
    return Problem(n, [Term("exponential", A), Term("linear", c=-counts @ A, constant=saturated)])


def multinomial(random: Generator, rows: int, n: int) -> Problem:
    A, classes = _with_intercept(random, rows, n), 5
    utilities = [2 * _scores(random, A) + random.gumbel(size=rows) for _ in range(classes)]
    chosen = np.identity(classes)[np.argmax(utilities, axis=0)]
    model = [
        f"variable W[{n}, {classes}]",
        "minimize sum(log_sum_exp(A @ W, axis=1)) - sum(chosen * (A @ W)) + sum_squares(W)",
    ]
    return Problem(
        n * classes,
        [Term("multinomial", A, y=chosen), Term("squared")],
        formulas={"model": model, "data": {"A": A, "chosen": chosen}},
    )


def _survey(random: Generator, rows: int, n: int) -> tuple[Array, Array]:
    """Yes-or-no answers, and their shares in a population that the sample misrepresents."""
    answers = (_features(random, rows, n) > random.uniform(-1, 1, n)).astype(float)
    return answers, special.softmax(2 * _scores(random, answers)) @ answers


def raking(random: Generator, rows: int, n: int) -> Problem:
    """The dual of entropy balancing."""
    answers, shares = _survey(random, rows, n)
    return Problem(n, [Term("affine", answers - shares, reduce="logSumExp")])


def entropy_balancing(random: Generator, rows: int, n: int) -> Problem:
    answers, shares = _survey(random, rows, n)
    return Problem(rows, [Term("entropy")], [Rows(answers.T, shares, shares)], simplex=True)
