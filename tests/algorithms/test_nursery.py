"""Drawing and crossing ahead must change nothing, and must call nothing of the user's early."""

from collections import Counter

import numpy as np
import pytest

import evolab as ev
from evolab.algorithms.parts import nursery
from evolab.operators.permutation import cycle_crossover, cycle_numbers
from evolab.problems import Continuous, Knapsack, Permutation
from evolab.problems.knapsack import PackingOrders

WHOLE = Knapsack.random(25, 3, seed=1)
PROBLEMS = {
    "ZDT3": ev.problems.zdt(3, variables=6),
    "one variable": Continuous(lambda x: (x**2, (x - 2) ** 2), -3, 3),
    "a fixed variable": Continuous(lambda x: (x[0], x[1] - x[0] * x[2]), [0, 5, -9], [1, 5, 9]),
    "constraints": ev.problems.osy(),
    "packing orders": WHOLE.as_permutations(),
    "two places": Permutation(lambda order: (order[0], order[1]), 2),
}
STEADY = [ev.seamo, ev.moead, ev.sms_emoa]


def story(run):
    return [(step.kind, step.solutions.tolist(), step.objectives.tolist()) for step in run]


@pytest.mark.parametrize("litter", [1, 4, 100])
@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.parametrize(
    "algorithm, options",
    [
        (ev.seamo, {}),
        (ev.seamo, {"elitist": False}),  # so that most parents are replaced before their turn
        (ev.moead, {"neighbours": 3}),
        (ev.moead, {"mutation_rate": 1}),
        (ev.moead, {"mutation_rate": 0.3}),
        (ev.moead, {"mutation_rate": 0}),
    ],
)
def test_a_run_is_the_one_that_the_operators_alone_give(
    algorithm, options, name, litter, monkeypatch
):
    problem = PROBLEMS[name]
    monkeypatch.setattr(nursery, "MOST_GENES", litter * problem.encoding.size)
    ahead = story(algorithm(problem, population=10, generations=4, seed=1, **options))
    monkeypatch.setattr(nursery, "luck_for", lambda variation: None)
    assert story(algorithm(problem, population=10, generations=4, seed=1, **options)) == ahead


@pytest.mark.parametrize("name", ["ZDT3", "one variable", "constraints"])
@pytest.mark.parametrize("options", [{}, {"crossover_rate": 0.4}, {"mutation_rate": 0}])
def test_sms_emoa_gives_the_run_that_tables_of_one_child_give(name, options, monkeypatch):
    def run():
        return ev.sms_emoa(PROBLEMS[name], population=8, generations=5, seed=2, **options)

    def makings():
        return [made.explain() for step in run() for made in step.making()]

    ahead = story(run()), makings()
    monkeypatch.setattr(nursery, "luck_for", lambda variation: None)
    assert (story(run()), makings()) == ahead


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("algorithm", STEADY)
def test_the_objective_is_called_only_for_what_has_been_counted(algorithm, vectorized):
    calls = Counter()

    def objective(x):
        calls["objective"] += len(np.atleast_2d(x))
        return np.array([x.T[0], 1 - x.T[0] + x.T[1]]).T

    problem = Continuous(objective, [0, 0], 1, vectorized=vectorized)
    for step in algorithm(problem, population=10, generations=3, seed=1):
        assert calls["objective"] == step.evaluations


@pytest.mark.parametrize("operator", ["crossover", "mutation"])
@pytest.mark.parametrize("algorithm", [ev.seamo, ev.moead])
def test_a_users_operator_is_called_once_for_each_child_and_not_before(algorithm, operator):
    calls = []
    own = {
        "crossover": lambda first, second: calls.append(1) or (first + second) / 2,
        "mutation": lambda child, rng: calls.append(1) or child + rng.normal(size=6) / 10,
    }
    options = {"population": 10, "generations": 3, "seed": 1, operator: own[operator]}
    for step in algorithm(PROBLEMS["ZDT3"], **options):
        assert len(calls) == step.evaluations - 10


@pytest.mark.parametrize("algorithm", [ev.seamo, ev.moead])
def test_a_member_does_not_keep_its_whole_litter_in_memory(algorithm):
    for problem in PROBLEMS["ZDT3"], PROBLEMS["packing orders"]:
        *_, last = algorithm(problem, population=10, generations=5, seed=1)
        bases = [member.solution.base for member in last.population]
        assert any(base is None for base in bases)
        assert len({id(base) for base in bases if base is not None}) <= 1  # the first population


@pytest.mark.parametrize("size", [1, 2, 5, 33])
def test_cycle_crossover_takes_a_table_row_by_row(size):
    rng = np.random.default_rng(size)
    firsts, seconds = (rng.random((40, size)).argsort() for _ in range(2))
    seconds[::5] = firsts[::5]
    seconds[1] = np.roll(firsts[1], 1)  # the longest cycle there can be
    for row in seconds[10::5]:  # and parents that are nearly alike
        row[[0, -1]] = row[[-1, 0]]
        row[size // 2 :][:3] = rng.permutation(row[size // 2 :][:3])
    walked = [np.where(cycle_numbers(a, b) % 2, b, a) for a, b in zip(firsts, seconds)]
    assert np.array_equal(cycle_crossover(firsts, seconds), walked)
    assert np.array_equal(cycle_crossover(np.asfortranarray(firsts), seconds), walked)
    assert np.array_equal(list(map(cycle_crossover, firsts, seconds)), walked)


@pytest.mark.parametrize("room", [0, 0.1, 0.5, 1, 1e300])
@pytest.mark.parametrize("unit", [1, 0.1])
def test_a_table_of_orders_is_packed_as_each_would_be(room, unit):
    rng = np.random.default_rng(1)
    weights = rng.integers(0, 4, (2, 12)) * unit
    knapsack = Knapsack(weights, weights, weights.sum(axis=1) * room)
    orders = np.vstack([rng.random((200, 12)).argsort(), weights.argsort()])  # and lightest first
    for order, bits in zip(orders, knapsack.pack_each(orders)):
        fits = (weights[:, order].cumsum(axis=1) <= knapsack.limits[:, None]).all(axis=0)
        assert knapsack.pack(order).tolist() == order[fits].tolist()
        assert bits.nonzero()[0].tolist() == sorted(order[fits])


@pytest.mark.parametrize(
    "problem",
    [
        *(ev.problems.zdt(number) for number in (1, 2, 3, 4, 6)),
        *(ev.problems.cpos_example(number) for number in (1, 2, 3)),
        ev.problems.gong_zhou(),
        ev.problems.gong_zhou(printed=False, optimum=0.5),
        WHOLE.as_permutations(),
        Knapsack(WHOLE.profits / 7 - 3, WHOLE.weights, WHOLE.capacities).as_permutations(),
        Knapsack(WHOLE.profits, WHOLE.weights, [0, 0, 0]).as_permutations(),
    ],
    ids=repr,
)
def test_one_solution_scores_exactly_as_it_does_in_a_table(problem):
    solutions = problem.encoding.random(300, np.random.default_rng(1))
    table = problem.population_of(solutions)
    assert [problem.scores_of_one(one) for one in solutions] == [one[1:] for one in table]


def test_a_subclass_that_scores_in_its_own_way_is_not_bypassed():
    class Taxed(PackingOrders):
        def measure(self, solutions):
            return super().measure(solutions) - 10_000

    result = ev.run(ev.seamo(Taxed(WHOLE), population=10, generations=5, seed=1))
    assert (result.last.objectives < 0).all()


def test_a_users_own_kind_of_knapsack_is_neither_bypassed_nor_scored_ahead():
    scored = []

    class Counted(Knapsack):
        def earnings(self, packed):
            scored.extend(packed)
            return super().earnings(packed)

    problem = Counted(WHOLE.profits, WHOLE.weights, WHOLE.capacities)
    for step in ev.seamo(problem, population=10, generations=3, seed=1):
        assert len(scored) == step.evaluations
