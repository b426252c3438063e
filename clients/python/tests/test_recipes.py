"""Everyday jobs on public tables, each in one `solve`, against answers from SciPy."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy.optimize import linprog, minimize
from support import shared

from switchback import Client

pytestmark = pytest.mark.filterwarnings("ignore::switchback.SwitchbackWarning")

SECTORS = {
    "tech": "AAPL AMD AMZN BABA FB GOOG", "finance": "BAC JPM MA", "industry": "GE GM",
    "retail": "BBY SBUX SHLD UAA WMT", "energy": "RRC XOM", "other": "PFE T",
}


def test_a_median_fit_with_gaps_and_text_predicts_new_rows(client: Client) -> None:
    model = """
        let birds = dropna(penguins[["species", "sex", "flipper_length_mm", "body_mass_g"]])
        let X = design(drop(birds, "body_mass_g"))
        variable beta[columns(X)]
        variable intercept
        minimize sum(quantile_loss(birds.body_mass_g - X @ beta - intercept, 0.5))
        output predicted = design(new, like=X) @ beta + intercept
    """
    file = shared("data/tables/penguins.csv")
    new = pd.DataFrame(
        {"sex": ["MALE", "FEMALE"], "flipper_length_mm": [220, 180], "species": "Gentoo"},
        index=["Pip", "Pat"],
    )
    for penguins in (file, pd.read_csv(file)):
        result = client.solve(model, penguins=penguins, new=new)
        assert result.objective == approx(39441.666667, rel=1e-5)
        beta = result["beta"]
        expected = result["intercept"] + beta["species=Gentoo"] + (
            beta["flipper_length_mm"] * new.flipper_length_mm
            + beta["sex=MALE"] * (new.sex == "MALE")
        )
        pd.testing.assert_series_equal(result["predicted"], expected)


def test_a_constrained_logistic_fit(client: Client) -> None:
    model = """
        let birds = dropna(penguins)
        let X = standardize(birds[["bill_depth_mm", "flipper_length_mm", "body_mass_g"]])
        variable beta[columns(X)] >= 0
        variable intercept
        minimize mean(logistic(-where(birds.sex == "MALE", 1, -1) * (X @ beta + intercept)))
        subject to sum(beta) <= 3
    """
    penguins = pd.read_csv(shared("data/tables/penguins.csv"))
    result = client.solve(model, penguins=penguins)

    birds = penguins.dropna()
    x, y = birds[result["beta"].index], np.where(birds.sex == "MALE", 1, -1)
    x = ((x - x.mean()) / x.std(ddof=0)).to_numpy()
    expected = minimize(
        lambda b: np.logaddexp(0, -y * (x @ b[:3] + b[3])).mean(),
        np.zeros(4),
        bounds=[(0, None)] * 3 + [(None, None)],
        constraints={"type": "ineq", "fun": lambda b: 3 - b[:3].sum()},
        tol=1e-12,
    )
    assert result.objective == approx(expected.fun, rel=1e-5)


def test_a_cvar_portfolio_with_sector_caps_and_its_frontier(client: Client) -> None:
    model = """
        let R = returns(dropna(prices))
        parameter cap = 0.03
        variable w[columns(R)] >= 0
        maximize 252 * mean(R @ w)
        subject to
          budget: sum(w) == 1
          risk: cvar(-R @ w, 0.95) <= cap
          sectors: sum(w, by=sector) <= 0.3
    """
    prices = pd.read_csv(shared("data/tables/stock_prices.csv"), index_col="date")
    sector = pd.Series({t: name for name, tickers in SECTORS.items() for t in tickers.split()})
    result = client.solve(model, prices=prices, sector=sector, cap=0.02)
    assert result.objective == approx(0.2068853058, rel=1e-5)
    assert list(result["w"].index) == list(prices.columns)
    assert result["w"].groupby(sector).sum().max() == approx(0.3, abs=1e-5)
    binding = dict.fromkeys(SECTORS, 0) | {"retail": 0.02725, "other": 0.14167}
    assert result.multipliers["sectors"].to_dict() == approx(binding, abs=1e-4)

    frontier = client.solve(model, prices=prices, sector=sector, sweep={"cap": [0.022, 0.025]})
    expected = {0.022: 0.2529132544, 0.025: 0.2934535488}
    assert frontier.table.objective.to_dict() == approx(expected, rel=1e-5)


def test_quantiles_that_do_not_cross(client: Client) -> None:
    model = """
        variable slope[3]
        variable intercept[3]
        let fit = engel[["income"]] * slope + intercept
        minimize sum(quantile_loss(engel[["foodexp"]] - fit, [0.7, 0.75, 0.8]))
        subject to diff(fit, axis=1) >= 5
    """
    engel = pd.read_csv(shared("data/regression/engel.csv"))
    result = client.solve(model, engel=engel)

    n, taus = len(engel), np.repeat([0.7, 0.75, 0.8], len(engel))
    fit = np.kron(np.eye(3), np.c_[engel.income, np.ones(n)])
    expected = linprog(
        np.r_[np.zeros(6), taus, 1 - taus],
        A_ub=np.c_[fit[:-n] - fit[n:], np.zeros((2 * n, 6 * n))],
        b_ub=np.full(2 * n, -5),
        A_eq=np.c_[fit, np.eye(3 * n), -np.eye(3 * n)],
        b_eq=np.tile(engel.foodexp, 3),
        bounds=[(None, None)] * 6 + [(0, None)] * 6 * n,
    )
    assert expected.ineqlin.marginals.min() < 0
    assert result.objective == approx(expected.fun, rel=1e-5)


def test_a_lasso_path_with_a_validation_score(client: Client) -> None:
    model = """
        let train = dropna(hitters)[:200]
        let test = dropna(hitters)[200:]
        let X = standardize(train[:, names])
        parameter penalty = 1
        variable beta[columns(X)]
        variable intercept
        minimize mean((train.Salary - X @ beta - intercept)^2) / 2 + penalty * norm1(beta)
        let predicted = standardize(test[:, names], like=X) @ beta + intercept
        output error = sqrt(mean((test.Salary - predicted)^2))
    """
    names = "AtBat Hits HmRun Runs RBI Walks Years CHits CRBI PutOuts".split()
    hitters = pd.read_csv(shared("data/tables/Hitters.csv"), index_col=0)
    path = client.solve(model, hitters=hitters, names=names, sweep={"penalty": [1000, 30]})
    assert_allclose(path["beta"].loc[1000], 0, atol=1e-6)
    assert path["beta"].loc[30, "CRBI"] == approx(198.2217, rel=1e-2)
    assert path["error"].idxmin() == 30
    assert path["error"][30] == approx(307.0435, rel=1e-3)
