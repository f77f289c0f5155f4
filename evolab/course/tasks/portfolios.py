"""Lesson 15: a portfolio's objectives, and a decoder for it."""

import numpy as np

from evolab.algorithms.nsga2 import nsga2
from evolab.arrays import Array, Floats, Random
from evolab.course.checking.forms import NUMBER, NUMBERS
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.problems import Continuous, Portfolio
from evolab.steps import Run

Table = list[list[float]]


def random_portfolio(rng: Random, size: int) -> Case:
    factors = rng.integers(-2, 3, (size, 3))
    weights = rng.multinomial(8, np.full(size, 1 / size)) / 8
    return weights.tolist(), (factors @ factors.T).tolist()


def terms(weights: list[float], covariance: Table) -> Floats:
    return np.asarray(np.outer(weights, weights) * np.array(covariance, dtype=float))


def random_genes(rng: Random, size: int) -> Case:
    genes = rng.integers(5, size=size + 1)
    genes[rng.integers(size + 1)] += 1
    return genes.tolist(), int(rng.integers(1, size + 3))


def largest(genes: list[float], most: int) -> Floats:
    """The others as 0."""
    values = np.array(genes, dtype=float)
    values[(-values).argsort(kind="stable")[most:]] = 0
    return values


def shared(amounts: Array) -> Floats:
    return np.asarray(amounts / amounts.sum())


def decoding_by(few_assets: Function) -> Run:
    rng = np.random.default_rng(1)
    returns = 0.01 + 0.04 * rng.normal(size=(100, 1)) + 0.08 * rng.normal(size=(100, 12))
    market = Portfolio(returns.mean(axis=0), np.cov(returns.T))
    problem = Continuous(
        lambda genes: market.evaluate(few_assets(genes, 3)),
        lower=np.full(market.assets, 0.001),
        upper=1,
        maximize=market.maximize,
        objective_names=market.objective_names,
    )
    return nsga2(problem, population=20, generations=30, seed=1)


def changes(prices: list[float]) -> Floats:
    return np.diff(np.array(prices, dtype=float))


TASKS = [
    HandTask(
        name="two_assets",
        form=NUMBERS,
        answer=lambda: Portfolio([2, 6], [[4, -4], [-4, 16]]).evaluate([0.75, 0.25]),
        mistakes={
            "The covariance counts twice, once for each order of the pair.": [3, 2.5],
            "You left out the covariance.": [3, 3.25],
            "Each term has two weights, so a variance is multiplied by its weight squared.": [3, 7],
            "The covariance is negative, so it lowers the variance.": [3, 4.75],
        },
        hints=[
            "The double sum has four terms: two variances, and the covariance twice.",
            "The first term is ¾ × ¾ × 4.",
        ],
    ),
    FunctionTask(
        name="variance",
        parameters=["weights", "covariance"],
        form=NUMBER,
        reference=lambda weights, covariance: terms(weights, covariance).sum(),
        edge_cases=[([1], [[4]]), ([0.5, 0.5], [[4, 2], [2, 4]]), ([0.5, 0.5], [[4, -4], [-4, 4]])],
        random_case=random_portfolio,
        lengths=["covariance"],
        own_versions=["evolab.problems"],
        mistakes={
            "You left out the covariances. Every pair of assets has a term.": (
                lambda weights, covariance: terms(weights, covariance).trace()
            ),
            "Each pair counts twice: i with j, and j with i.": (
                lambda weights, covariance: np.triu(terms(weights, covariance)).sum()
            ),
            "An asset also has a term with itself, which is its own variance.": (
                lambda weights, covariance: 2 * np.triu(terms(weights, covariance), 1).sum()
            ),
            "That is the mean of the variances. Each term has two weights, and every pair has a term.": (
                lambda weights, covariance: np.dot(weights, np.diag(covariance))
            ),
            "That is the standard deviation. The variance has no square root.": (
                lambda weights, covariance: terms(weights, covariance).sum() ** 0.5
            ),
        },
        hints=[
            "Use two loops, one inside the other, each over all the assets.",
            "Each term is two weights times one entry of the table.",
        ],
    ),
    FunctionTask(
        name="few_assets",
        parameters=["genes", "most"],
        form=NUMBERS,
        reference=lambda genes, most: shared(largest(genes, most)),
        edge_cases=[([2], 1), ([1, 3], 1), ([2, 2], 1), ([1, 3], 5), ([0, 1, 0], 2)],
        random_case=random_genes,
        lengths=["genes"],
        compared=["genes"],
        mistakes={
            "Divide by the sum of the genes that are kept, so that the weights add up to 1.": (
                lambda genes, most: largest(genes, most) / sum(genes)
            ),
            "The kept genes must be divided by their sum.": largest,
            "Among equal genes, the earlier one is kept.": (
                lambda genes, most: shared(largest(genes[::-1], most))[::-1]
            ),
            "When genes tie for the last place, you keep them all, and so hold too many.": (
                lambda genes, most: shared(
                    np.where(np.greater_equal(genes, sorted(genes)[-most:][0]), genes, 0.0)
                )
            ),
            "The kept assets share in proportion to their genes, not equally.": (
                lambda genes, most: shared(
                    1.0
                    * np.isin(
                        range(len(genes)), np.argsort(np.negative(genes), kind="stable")[:most]
                    )
                )
            ),
        },
        hints=[
            "Sort the positions, and not the genes, so that you know where each belongs.",
            "Python's `sorted` keeps equal things in the order in which they came.",
        ],
        in_action=decoding_by,
    ),
    FunctionTask(
        name="mean_return",
        parameters=["prices"],
        form=NUMBER,
        reference=lambda prices: np.mean(changes(prices) / np.array(prices[:-1], dtype=float)),
        edge_cases=[([4, 5],), ([4, 4],), ([4, 8, 4],)],
        random_case=lambda rng, size: ((2 ** rng.integers(6, size=size + 1)).tolist(),),
        planted=True,
        lengths=["prices"],
        mistakes={
            "Each change is a share of the price just before it, not of the first price.": (
                lambda prices: np.mean(changes(prices) / prices[0])
            ),
            "A change is a share of the earlier price, not of the later one.": (
                lambda prices: np.mean(changes(prices) / np.array(prices[1:], dtype=float))
            ),
            "There is one return fewer than there are prices.": (
                lambda prices: (
                    np.sum(changes(prices) / np.array(prices[:-1], dtype=float)) / len(prices)
                )
            ),
            "That is the steady rate that gives the same growth. Take the plain mean of the returns.": (
                lambda prices: (prices[-1] / prices[0]) ** (1 / (len(prices) - 1)) - 1
            ),
        },
        hints=[
            "Try a price that doubles, and then halves. What are the two returns?",
            "Look at what each change is divided by.",
        ],
    ),
]
