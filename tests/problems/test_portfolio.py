"""Portfolios, against the published frontiers, a general solver and pandas."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.cbook import get_sample_data
from scipy.optimize import minimize

import evolab as ev
from evolab.problems import Portfolio

STOCKS = get_sample_data("Stocks.csv", asfileobj=False)


@pytest.mark.parametrize("number", [1, 2])
def test_the_exact_front_is_the_published_one_and_nsga2_comes_close(data, number):
    problem = ev.io.read_portfolio(data / f"portfolio/port{number}.txt")
    published = np.loadtxt(data / f"portfolio/portef{number}.txt")[::-1]
    ours = problem.exact_front(20_000)
    assert np.allclose(np.interp(published[:, 0], *ours.T), published[:, 1], rtol=2e-4, atol=0)
    assert np.allclose(ours[[0, -1], 1], published[[0, -1], 1], rtol=1e-5)
    result = ev.run(ev.nsga2(problem, seed=number))
    nadir = published[0, 0], published[-1, 1]
    found, best = (
        ev.indicators.hypervolume(
            points[(points[:, 0] > nadir[0]) & (points[:, 1] < nadir[1])],
            nadir,
            maximize=[True, False],
        )
        for points in (result.objectives, published)
    )
    assert found / best > 0.97
    assert np.allclose(result.solutions.sum(axis=1), 1) and result.solutions.min() >= 0
    assert np.allclose(problem.evaluate(result.solutions), result.objectives)


@pytest.mark.parametrize("seed", range(8))
def test_the_exact_front_agrees_with_a_general_solver_on_awkward_cases(seed):
    rng = np.random.default_rng(seed)
    returns = rng.normal(0.2, 1, (4 if seed % 2 else 30, 6))  # few rows make it singular
    returns[:, 0] = 0.01 if seed % 3 == 0 else returns[:, 1]  # cash, or twins
    means, covariance = returns.mean(axis=0), np.cov(returns.T)
    for mean, variance in Portfolio(means, covariance).exact_front(7):
        rules = [{"type": "eq", "fun": lambda w, mean=mean: [w.sum() - 1, w @ means - mean]}]
        best = minimize(
            lambda w: w @ covariance @ w,
            np.ones(6) / 6,
            bounds=[(0, 1)] * 6,
            constraints=rules,
            tol=1e-12,
        )
        assert variance == pytest.approx(best.fun, abs=1e-5)


def test_one_asset_or_equal_means_have_a_front_of_one_point():
    assert Portfolio([0.1], [[0.2]]).exact_front().tolist() == [[0.1, 0.2]]
    assert np.allclose(Portfolio([1, 1], np.eye(2)).exact_front(), [[1, 0.5]])


def test_prices_in_any_form_give_what_pandas_does(tmp_path):
    frame = pd.read_csv(STOCKS, comment="#", index_col="Date")[["IBM", "AAPL", "XRX"]].dropna()[:60]
    returns = frame.pct_change().dropna()
    dated = frame.set_index(pd.to_datetime(frame.index))
    dated[::-1].to_csv(tmp_path / "german.csv", sep=";", decimal=",", date_format="%d.%m.%Y")
    dated[::-1].to_csv(tmp_path / "american.csv", date_format="%m/%d/%Y")
    dated.to_excel(tmp_path / "book.xlsx")
    frame.reset_index().to_csv(tmp_path / "indexed.csv")
    forms = [frame, frame[::-1], dated.sample(frac=1, random_state=1), frame[::-1].reset_index()]
    forms.append(frame.set_index(pd.Index(range(1960, 2020), name="Year"))[::-1])
    forms += [frame.to_dict("list"), frame.to_records(), *tmp_path.iterdir()]
    for form in forms:
        problem = Portfolio.from_prices(form)
        assert problem.labels == ("IBM", "AAPL", "XRX")
        assert np.allclose(problem.means, returns.mean()) and np.allclose(
            problem.covariance, returns.cov()
        )
    assert np.allclose(Portfolio.from_prices(frame.to_numpy()).means, returns.mean())
    shuffled = returns.cov().loc[["XRX", "IBM", "AAPL"], ["AAPL", "XRX", "IBM"]]
    assert np.allclose(Portfolio(returns.mean(), shuffled).covariance, returns.cov())


def test_gaps_are_left_out_with_a_warning_that_names_the_assets():
    with pytest.warns(UserWarning, match="missing for DELL, GOOGL and AMZN"):
        problem = Portfolio.from_prices(STOCKS)
    returns = pd.read_csv(STOCKS, comment="#", index_col="Date").dropna().pct_change()
    assert np.allclose(problem.means, returns.mean())


def test_initial_weights_come_back_as_they_were_given():
    problem = Portfolio([1, 2, 3], np.eye(3))
    known = [[0.2, 0, 0.8], [0, 1, 0]]
    assert np.allclose(problem.decode(next(ev.nsga2(problem, initial=known)).solutions[:2]), known)


@pytest.mark.parametrize(
    ("make", "says"),
    [
        (lambda: Portfolio([1, 2], np.eye(3)), "2 × 2"),
        (lambda: Portfolio([1, 2], [[1, 0.5], [0, 1]]), "symmetric"),
        (lambda: Portfolio([1, 2], [[1, 2], [2, 1]]), "negative variance"),
        (lambda: Portfolio([1, np.nan], np.eye(2)), "NaN"),
        (lambda: Portfolio([1, 2], np.eye(2)).evaluate([50, 50]), "sum is 100"),
        (lambda: Portfolio.from_prices([[0.1, 1], [-0.2, 1], [0.1, 1]]), "If these are returns"),
        (
            lambda: Portfolio.from_prices({"date": ["2020-01-01", "Total"], "a": [1, 2]}),
            "'Total' is not a date",
        ),
        (lambda: Portfolio.from_prices([[1, 2], [2, 3]]), "needs 3 full rows"),
        (
            lambda: Portfolio.from_prices({"a": [1, 2, 3], "b": ["x", "y", "z"]}),
            "'b' must hold prices",
        ),
        (lambda: Portfolio.from_prices({"date": ["2020-01-01"] * 3, "a": [1, 2, 3]}), "same date"),
    ],
)
def test_bad_input_is_named(make, says):
    with pytest.raises(ValueError, match=says):
        make()


FILE = "2\n.1 .2\n.3 .4\n1 1 1\n1 2 .5\n2 2 1\n"


@pytest.mark.parametrize(
    "text",
    [
        FILE,
        FILE.replace(" ", ","),
        FILE.replace(".", "0,").replace(" ", ";"),
        FILE.replace("1 2", "2 1"),
    ],
)
def test_or_librarys_files(text, tmp_path):
    (tmp_path / "p").write_text(text)
    problem = ev.io.read_portfolio(tmp_path / "p")
    assert np.allclose(
        [problem.means, *problem.covariance], [[0.1, 0.3], [0.04, 0.04], [0.04, 0.16]]
    )


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("1 2 .5\n", "", "assets 1 and 2 is missing"),
        ("1 2 .5", "0 1 .5", "line 5: expected two assets, numbered from 1"),
        ("1 2 .5", "1 2 5", "line 5: expected a correlation from -1 to 1"),
        ("2\n.1", "3\n.1", "line 4: expected an asset's mean"),
        ("2\n.1", ".1", "line 1: expected the number of assets"),
        (".4", "-.4", "line 3: expected a standard deviation"),
    ],
)
def test_a_damaged_file_is_refused_at_its_line(old, new, says, tmp_path):
    (tmp_path / "p").write_text(FILE.replace(old, new))
    with pytest.raises(ValueError, match=says):
        ev.io.read_portfolio(tmp_path / "p")
