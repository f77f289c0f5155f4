"""The test problems, against pymoo's, against published fronts, and against a plain search."""

import numpy as np
import pytest
from pymoo.problems import get_problem
from scipy.optimize import minimize

import evolab as ev
from evolab.indicators import hypervolume, igd
from evolab.problems import dtlz

IN_PYMOO = {name: name for name in ["kursawe", "bnh", "osy", "tnk", "welded_beam", "himmelblau"]}
IN_PYMOO["truss"] = "truss2d"
WITH_FRONTS = [getattr(ev.problems, name)() for name in IN_PYMOO if name != "himmelblau"]
WITH_FRONTS += [dtlz(number, objectives=m, variables=m) for number in range(1, 8) for m in (2, 3)]


def assert_same_problem(ours, theirs):
    assert np.allclose([ours.lower, ours.upper], [theirs.xl, theirs.xu])
    x = ours.encoding.random(200, np.random.default_rng(1))
    answer = theirs.evaluate(x, return_as_dictionary=True)
    assert ours.evaluate(x) == pytest.approx(answer["F"], rel=1e-9)
    for constraint in ours.constraints:
        assert constraint(x).reshape(200, -1) == pytest.approx(answer["G"], rel=1e-9, abs=1e-9)
    assert bool(ours.constraints) == theirs.has_constraints()


@pytest.mark.parametrize("name", IN_PYMOO)
def test_objectives_and_constraints_are_pymoos(name):
    assert_same_problem(getattr(ev.problems, name)(), get_problem(IN_PYMOO[name]))


@pytest.mark.parametrize("number", range(1, 8))
@pytest.mark.parametrize("objectives", [2, 3, 5])
def test_dtlz_is_pymoos(number, objectives):
    ours = dtlz(number, objectives=objectives)
    assert ours.encoding.size == objectives - 1 + {1: 5, 7: 20}.get(number, 10)
    theirs = get_problem(f"dtlz{number}", n_var=ours.encoding.size, n_obj=objectives)
    assert_same_problem(ours, theirs)


def scaled(points, front):
    return (points - front.min(axis=0)) / np.ptp(front, axis=0)


@pytest.mark.parametrize("name", ["kursawe", "osy", "tnk", "welded_beam", "bnh", "truss"])
def test_a_front_runs_through_the_published_one_and_is_no_worse(name, data):
    if name in ("bnh", "truss"):
        published = get_problem(IN_PYMOO[name]).pareto_front()
    else:
        published = np.loadtxt(data / "fronts" / f"{name}.pf")
    front = getattr(ev.problems, name)().true_front()
    ours, theirs = scaled(front, front), scaled(published, front)
    assert igd(ours, theirs) < 0.002
    assert hypervolume(ours, (1.1, 1.1)) > hypervolume(theirs, (1.1, 1.1)) - 0.001


@pytest.mark.parametrize("problem", WITH_FRONTS, ids=repr)
def test_a_search_nears_the_front_and_never_passes_it(problem):
    front = problem.true_front(500)
    assert len(front) <= 500 and ev.pareto.nondominated(front).all()
    found = ev.run(ev.nsga2(problem, population=60, generations=150, seed=1)).objectives
    ours, theirs = scaled(found, front), scaled(front, front)
    assert not (ours[:, None] < theirs - 0.002).all(axis=2).any()
    assert np.median(np.linalg.norm(ours[:, None] - theirs, axis=2).min(axis=1)) < 0.05


def test_many_objective_fronts():
    assert dtlz(1, objectives=5).true_front().sum(axis=1) == pytest.approx(0.5)
    assert np.linalg.norm(dtlz(3, objectives=15).true_front(200), axis=1) == pytest.approx(1)
    with pytest.raises(ValueError, match="known for up to 3"):
        dtlz(5, objectives=4).true_front()


@pytest.mark.parametrize(
    ("name", "how_many", "least"),
    [("himmelblau", 4, 0), ("six_hump_camel", 2, -1.0316284535), ("shubert", 18, -186.7309088)],
)
def test_the_optima_are_all_that_a_fine_grid_leads_to(name, how_many, least):
    problem = getattr(ev.problems, name)()
    assert problem.evaluate(problem.optima) == pytest.approx(
        np.full((how_many, 1), least), abs=1e-6
    )
    grid = np.stack(np.meshgrid(*np.linspace(problem.lower, problem.upper, 400).T), -1).reshape(
        -1, 2
    )
    starts = grid[problem.measure(grid)[:, 0].argsort()[:150]]
    ends = np.array([minimize(lambda x: problem.measure(x[None])[0, 0], x).x for x in starts])
    gaps = np.linalg.norm(ends[:, None] - problem.optima, axis=2)
    assert gaps.min(axis=0).max() < 1e-4 and gaps.min(axis=1).max() < 1e-4


@pytest.mark.parametrize("options", [{"number": 8}, {"objectives": 1}, {"variables": 2}])
def test_a_bad_dtlz_is_refused_by_name(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        dtlz(**{"number": 2} | options)
