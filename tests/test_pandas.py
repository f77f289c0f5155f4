"""A pandas table or column does wherever an array does, whatever its index and its types."""

import numpy as np
import pandas as pd
import pytest

import evolab as ev
from evolab.problems import TSP, Continuous, Knapsack

POINTS = np.array([[1, 9], [4, 4], [9, 1], [6, 6]])
GAPS = abs(POINTS[:, None] - POINTS).sum(axis=2)
ZDT = ev.problems.zdt(1, variables=2)
BAG = Knapsack(POINTS.T, [1, 2, 3, 4], 5)
ORDER = [2, 0, 3, 1]


def pixels(figure):
    figure.canvas.draw()
    return np.asarray(figure.canvas.buffer_rgba())


def short(problem, algorithm=ev.seamo, **options):
    return ev.run(algorithm(problem, population=6, generations=2, seed=1, **options))


USES = {
    "dominates": lambda t: ev.pareto.dominates(t([1, 2]), t([1, 3]), maximize=t([False, True])),
    "nondominated": lambda t: ev.pareto.nondominated(t(POINTS)),
    "ranks": lambda t: ev.pareto.ranks(t(POINTS), maximize=t([True, True])),
    "crowding": lambda t: ev.pareto.crowding_distance(t(POINTS)),
    "hypervolume": lambda t: ev.indicators.hypervolume(t(POINTS), t([10, 11])),
    "igd": lambda t: ev.indicators.igd(t(POINTS), t(POINTS + 1)),
    "coverage": lambda t: ev.indicators.coverage(t(POINTS), t(POINTS + 1)),
    "spacing": lambda t: ev.indicators.spacing(t(POINTS)),
    "archive": lambda t: ev.archives.Crowding(3).offer(t([1, 2])).explain(),
    "bounds": lambda t: (
        short(Continuous(np.sqrt, t([0, 1]), t([2, 3]), maximize=t([True, False]))).objectives
    ),
    "names": lambda t: (
        short(Continuous(np.sqrt, [0, 1], 2, objective_names=t(["a", "b"]))).objective_names
    ),
    "evaluate": lambda t: [ZDT.evaluate(t([1, 0])), *ZDT.evaluate(t([[1, 0], [0, 1]]))],
    "knapsack": lambda t: (
        short(Knapsack(t(POINTS.T), t([1, 2, 3, 4]), t([5]), labels=t(list("abcd")))).objectives
    ),
    "pack": lambda t: repr([BAG.pack(t(ORDER)), BAG.repair(t([1, 1, 1, 0]))]),
    "cities": lambda t: TSP(t(POINTS), labels=t(list("abcd"))).length(t(ORDER)),
    "distances": lambda t: TSP(distances=t(GAPS)).edge_distance(t(ORDER), t([0, 1, 2, 3])),
    "operator's answer": lambda t: short(ZDT, mutation=lambda x: t([1, 0])).objectives,
    "intervals": lambda t: (
        short(ev.problems.cpos_example(1), ev.cpos, intervals=t([[0, 1], [2, 3]])).solutions
    ),
    "partitions": lambda t: short(ZDT, ev.space_partition_ga, partitions=t([2, 1])).solutions,
    "compare": lambda t: ev.compare(
        ev.nsga2, ZDT, seeds=t([3, 4]), evaluations=200, reference=t([2, 9])
    ).scores["nsga2"],
    "sorting": lambda t: [step.explain() for step in ev.walkthroughs.sort_into_fronts(t(POINTS))],
    "repairing": lambda t: [
        step.explain() for step in ev.walkthroughs.repair(BAG, t([1, 1, 1, 0]))
    ],
    "recombining": lambda t: next(
        ev.walkthroughs.edge_recombination(TSP(POINTS), t(ORDER), t([0, 1, 2, 3]))
    ).explain(),
    "plot": lambda t: pixels(short(ZDT).plot(front=t(POINTS))),
    "plot_fronts": lambda t: pixels(ev.views.plot_fronts({"a": short(ZDT)}, front=t(POINTS))),
    "player": lambda t: ev.play(ev.seamo(ZDT, seed=1), front=t(POINTS)).step.explain(),
    "dominance playground": lambda t: repr(ev.playgrounds.dominance(t(POINTS))),
    "archive playground": lambda t: repr(ev.playgrounds.archives(t(POINTS), offered=3)),
    "interval playground": lambda t: repr(ev.playgrounds.interval(ends=t([0, 3]))),
    "cramping playground": lambda t: repr(
        ev.playgrounds.cramping(TSP(POINTS), solutions=t([ORDER, [0, 1, 2, 3]]))
    ),
}


@pytest.mark.parametrize("nullable", [False, True])
@pytest.mark.parametrize("use", USES)
def test_as_with_an_array(use, nullable):
    def in_pandas(values):
        table = pd.DataFrame(values).add_prefix("c") if np.ndim(values) == 2 else pd.Series(values)
        table.index = range(len(table) + 6, 6, -1)  # so that a label cannot pass for a position
        return table.convert_dtypes() if nullable else table

    np.testing.assert_array_equal(USES[use](in_pandas), USES[use](np.array))


def test_a_missing_value_is_pointed_out():
    with pytest.raises(ValueError, match=r"points\[1, 0\] is NaN"):
        ev.pareto.ranks(pd.DataFrame([[1, 2], [None, 3]]).convert_dtypes())
