import numpy as np
import pytest

import evolab as ev
from evolab.indicators import igd
from evolab.problems import gong_zhou, zdt


@pytest.mark.parametrize("number", [1, 2, 3, 4, 6])
def test_zdt_agrees_with_pymoo(number):
    from pymoo.problems import get_problem

    ours, theirs = zdt(number), get_problem(f"zdt{number}")
    x = ours.encoding.random(50, np.random.default_rng(1))
    assert np.array_equal([ours.lower, ours.upper], [theirs.xl, theirs.xu])
    assert ours.evaluate(x) == pytest.approx(theirs.evaluate(x))


@pytest.mark.parametrize("number", [1, 2, 3, 4, 6])
def test_zdt_fronts_are_the_published_ones(number, data):
    ours, published = (
        zdt(number).true_front(20_000),
        ev.io.read_points(data / f"points/ZDT{number}.pf"),
    )
    gaps = np.linalg.norm(np.diff(published, axis=0), axis=1)
    usual_gap = gaps[gaps < 0.1].mean()  # the larger ones are the breaks of ZDT3
    assert igd(ours, published) < 1e-4  # the published points lie on our curve
    assert igd(published, ours) < usual_gap  # and our curve goes nowhere else


@pytest.mark.parametrize(
    ("printed", "curve"), [(True, lambda f: (1 - f) ** 2), (False, lambda f: 1 - f**2)]
)
@pytest.mark.parametrize("optimum", [0, 0.5])
def test_gong_and_zhous_front(printed, curve, optimum):
    problem = gong_zhou(printed=printed, optimum=optimum)
    f1, f2 = problem.true_front().T
    assert (f1.min(), f1.max()) == pytest.approx((0.280775, 1), abs=1e-6)
    assert f2 == pytest.approx(curve(f1))
    f1, f2 = problem.evaluate(problem.encoding.random(500, np.random.default_rng(1))).T
    assert (f2 > curve(f1)).all()
