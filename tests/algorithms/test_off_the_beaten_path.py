"""Problems one step away from the papers' own, each with its right answer."""

import numpy as np
import pytest
from catalogue import FOR_SEVERAL
from one_variable import UNSEEN, worst_end_error

import evolab as ev
from evolab.indicators import hypervolume
from evolab.problems import TSP, Binary, Continuous, cpos_example, dtlz, himmelblau

NICHING = [ev.fitness_sharing, ev.deterministic_crowding, ev.sequential_niche]
WORTH = np.random.default_rng(1).integers(1, 100, (2, 100))


def scaled_volume(result, problem):
    front = problem.true_front()
    points = (result.objectives - front.min(axis=0)) / np.ptp(front, axis=0)
    return hypervolume(points, np.full(front.shape[1], 1.1))


@pytest.mark.parametrize("seed", [102, 0, 1, 2])
def test_cpos_ends_with_every_region_whole(seed):
    problem = cpos_example(2)
    assert worst_end_error(ev.run(ev.cpos(problem, seed=seed)), problem.regions) < 0.02


@pytest.mark.parametrize("name", ["Schaffer's second", "three objectives", "shrunk 1000 times"])
@pytest.mark.parametrize("sigma", [None, 1])
def test_what_cpos_has_found_stays_found(name, sigma):
    problem, regions = UNSEEN[name]
    slack = 2 * problem.encoding.span[0] / 400  # two samples
    pareto_set = np.concatenate([np.linspace(a + slack, b - slack, 50) for a, b in regions])
    for step in ev.cpos(problem, samples=400, generations=40, sigma=sigma, seed=1):
        lows, highs = step.solutions.T
        covered = (
            (lows - slack <= pareto_set[:, None]) & (pareto_set[:, None] <= highs + slack)
        ).any(axis=1)
        assert covered.all(), step


@pytest.mark.parametrize(
    "algorithm",
    [a for a in FOR_SEVERAL if a is not ev.space_partition_ga],
    ids=lambda a: a.__name__,
)
def test_equal_violations_do_not_stop_the_way_to_feasibility(algorithm):
    problem = Binary(
        lambda bits: bits @ WORTH.T,
        100,
        maximize=True,
        vectorized=True,
        constraints=lambda bits: bits.sum(axis=1) - 10,
    )
    result = ev.run(algorithm(problem, population=50, generations=100, seed=1))
    assert result.solutions.sum(axis=1).max() <= 10


def test_a_whole_number_violation_is_reported_exactly():
    problem = Continuous(lambda x: x, 0, 500, constraints=lambda x: x)
    assert problem.population_of(np.arange(500.0)[:, None]).violations.tolist() == list(range(500))


@pytest.mark.parametrize("algorithm", NICHING, ids=lambda a: a.__name__)
def test_niching_finds_himmelblaus_four_minima_and_no_slopes(algorithm):
    problem = himmelblau()
    right = 0
    for seed in range(10):
        found = ev.run(algorithm(problem, seed=seed)).solutions
        gaps = np.linalg.norm(found[:, None] - problem.optima, axis=2)
        right += len(found) == 4 and gaps.min(axis=0).max() < 0.1
    assert right >= 9


def test_the_published_weaknesses_are_still_there_to_see():
    height = Continuous(
        lambda x: 5000 - himmelblau().measure(x), [-6, -6], 6, maximize=True, vectorized=True
    )
    flat = ev.run(ev.fitness_sharing(height, scaling=False, elitist=False, seed=1))
    assert flat.objectives.min() < 4990
    shoulders = ev.run(ev.sequential_niche(himmelblau(), shoulders=True, seed=1))
    assert len(shoulders.objectives) == 5 and shoulders.objectives.max() > 5
    with pytest.raises(ValueError, match="scaling=False takes an objective that is maximised"):
        ev.run(ev.mcc(himmelblau(), scaling=False))


def test_cramping_does_not_climb_the_slopes_for_the_sake_of_distance():
    result = ev.run(ev.mcc(himmelblau(), population=60, generations=40, seed=1))
    assert result.objectives.max() < 0.5 and np.ptp(result.solutions, axis=0).max() > 3


@pytest.mark.parametrize("seed", range(4))
def test_cramping_earns_nothing_from_a_far_off_infeasible_solution(seed):
    problem = Continuous(sum, [-5, -5], 5, constraints=lambda x: np.sum((x - 3) ** 2) - 0.2)
    assert not ev.run(ev.mcc(problem, population=24, generations=80, seed=seed)).violations.any()


def test_a_population_of_optimal_tours_drifts_together_unless_ties_are_refused():
    def span(**options):
        run = ev.mcc(TSP.t1(), solutions=1, seed=0, **options)
        return TSP.t1().encoding.distances(ev.run(run, progress=False).last.solutions[:, 0]).max()

    assert span() <= 0.25 < 0.5 < span(ties=False)


@pytest.mark.parametrize("problem", [ev.problems.truss(), ev.problems.welded_beam()], ids=repr)
def test_moead_is_level_with_nsga2_where_units_differ(problem):
    def volume(algorithm, seeds=10, **options):
        runs = [algorithm(problem, generations=99, seed=seed, **options) for seed in range(seeds)]
        return np.mean([scaled_volume(ev.run(run, progress=False), problem) for run in runs])

    level = volume(ev.nsga2)
    assert volume(ev.moead) > 0.97 * level
    assert volume(ev.moead, seeds=3, normalize=False) < 0.8 * level


def test_moeads_members_spread_over_a_sphere():
    even, plain = (
        ev.run(ev.moead(dtlz(2), generations=99, seed=0, aim_evenly=aim), progress=False)
        for aim in (True, False)
    )
    assert len(even.objectives) > 95 > len(plain.objectives)
    assert scaled_volume(even, dtlz(2)) > 0.554 * 1.1**3 > scaled_volume(plain, dtlz(2))


def test_random_search_keeps_exactly_the_best_that_it_has_met():
    steps = list(ev.random_search(dtlz(2), population=150, generations=8, seed=1))
    met = np.vstack([step.objectives for step in steps])
    best = met[~((met[:, None] <= met).all(axis=2) & (met[:, None] < met).any(axis=2)).any(axis=0)]
    result = ev.Result.at(steps[-1])
    assert result.evaluations == 1350 and np.array_equal(result.objectives, np.unique(best, axis=0))


@pytest.mark.parametrize("algorithm", [ev.nsga2, ev.spea2, ev.sms_emoa], ids=lambda a: a.__name__)
def test_copies_do_not_fill_a_population_of_bits(algorithm):
    def distinct(**options):
        problem = ev.problems.Knapsack.random(25, seed=1)
        last = ev.run(algorithm(problem, population=30, generations=60, seed=1, **options)).last
        return len(np.unique((last.archive or last.population).solutions, axis=0))

    assert distinct() >= 27 > distinct(avoid_copies=False)


@pytest.mark.parametrize("seed", range(3))
def test_a_small_moead_spreads_from_end_to_end(seed):
    problem = ev.problems.zdt(1, variables=3)
    f1, f2 = ev.run(ev.moead(problem, population=12, generations=150, seed=seed)).objectives.T
    assert len(f1) == 12 and np.diff([0, *f1, 1]).max() < 0.2 and f2.max() < 1.01
