"""SMS-EMOA: whoever adds least to the hypervolume goes.

Nicola Beume, Boris Naujoks and Michael Emmerich, "SMS-EMOA: Multiobjective Selection Based on
Dominated Hypervolume".
"""

from __future__ import annotations

import numpy as np

from evolab.arrays import Floats, Indices
from evolab.operators.variation import Operator, Variation
from evolab.options import whole_number
from evolab.pareto import front_numbers, normalised
from evolab.problems import Problem
from evolab.steps import Algorithm, Individual, Mark, Population, Run, Search, Step, Steps, frozen
from evolab.steps.algorithm import takes_several_objectives
from evolab.words import count, number

MOST_OBJECTIVES = 10


def takes_few_objectives(problem: Problem) -> None:
    takes_several_objectives(problem)
    if (problem.objective_count or 0) > MOST_OBJECTIVES:
        raise ValueError(
            f"SMS-EMOA takes at most {MOST_OBJECTIVES} objectives. Use ev.moead for more."
        )


SMS_EMOA = Algorithm(
    "SMS-EMOA",
    """
    make N random solutions                           # start
    repeat
      add a child of two random members
      sort into fronts, and look at the last
        if it has one member, that one goes           # last front
        else the one that adds least hypervolume      # least volume
    until it is time to stop                          # generation
    """,
    check=takes_few_objectives,
)


def sms_emoa(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 250,
    seed: int | None = None,
    start: Step | None = None,
    brood: int = 1,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
) -> Run:
    """SMS-EMOA. It yields a step for each removal, and gets slow beyond four objectives.

    A larger `brood` adds that many children before removing as many, still one at a time. That is
    several times quicker, and with `brood=population` it is what pymoo does.
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        rng = search.rng
        variation = Variation(problem.encoding, crossover, mutation, crossover_rate, mutation_rate)
        members = yield from search.begin(population)
        for _ in search.generations():
            for born in range(0, population, brood):
                parents = (rng.random((2, min(brood, population - born))) * population).astype(int)
                firsts, seconds = members.solutions[parents]
                crossed, _ = variation.cross(firsts, seconds, rng)
                pool = members + search.evaluate(variation.mutate(crossed, rng))
                ranks, alive = front_numbers(pool.costs), np.ones(len(pool), dtype=bool)
                front = np.empty(0, dtype=np.intp)
                for _ in range(len(pool) - population):
                    if not len(front):
                        front = np.flatnonzero(ranks == ranks[alive].max())
                        front = front[pool.costs[front, 0].argsort(kind="stable")]
                    volumes = contributions(pool.costs[front])
                    loser = int(volumes.argmin())
                    alive[front[loser]] = False
                    members, kind = (
                        pool.take(alive),
                        "least volume" if len(front) > 1 else "last front",
                    )
                    yield Removal(search.now, kind, members, pool, front, volumes, loser)
                    front = front[alive[front]]
            yield Step(search.end, "generation", members)

    whole_number("brood", brood)
    return Run(evolve, algorithm=SMS_EMOA, function=sms_emoa, **arguments)


def contributions(front: Floats) -> Floats:
    """What each point alone adds to the hypervolume of a front that is in order of f1.

    With two objectives that is the box between its neighbours, and the ends are always kept.

    >>> contributions(np.array([[0.0, 4], [1, 2], [4, 0]])).tolist()
    [inf, 6.0, inf]
    """
    if front.shape[1] == 2:
        (f1, f2), volumes = front.T, np.full(len(front), np.inf)
        volumes[1:-1] = (f1[2:] - f1[1:-1]) * (f2[:-2] - f2[1:-1])
        return volumes
    import moocore

    reference = np.full(front.shape[1], 2.0)  # a whole range behind the worst, to favour the ends
    return np.asarray(moocore.hv_contributions(normalised(front), ref=reference))


@frozen
class Removal(Step):
    pool: Population  # the members, then the children
    front: Indices  # the last front, as rows of the pool
    volumes: Floats  # what each of those adds to its hypervolume
    position: int  # in the front, of the one that goes

    @property
    def loser(self) -> Individual:
        return self.pool[self.front[self.position]]

    def explain(self) -> str:
        who, rule = (
            f"{self._name().capitalize()} {self.loser.describe()}",
            self._on_constraints(self.loser),
        )
        if self.kind == "last front":
            return f"{who} is alone in the last front, so it goes.{rule}"
        least, second = np.sort(self.volumes)[:2]
        if least == np.inf:
            return (
                f"{who} and one other are the last front. Both are ends, and the first goes.{rule}"
            )
        return (
            f"Of the {count(len(self.front), 'solution')} in the last front, {self._name()} "
            f"{self.loser.describe()} adds least hypervolume: {number(least, 3)}, where the next adds "
            f"{number(second, 3)}. So it goes.{rule}"
        )

    def marks(self) -> list[Mark]:
        front = self.pool.take(self.front)
        marks = [Mark("front", front, "last front")]
        if front.objectives.shape[1] == 2 and len(front) > 2:
            points = front.objectives
            corners = np.column_stack([points[2:, 0], points[:-2, 1]])
            marks.append(
                Mark("box", np.stack([points[1:-1], corners], axis=1), "what each alone adds")
            )
        if len(self.pool) == self.options["population"] + 1 and self._name() != "child":
            marks.append(Mark("new", self.pool[-1], "child"))
        return [*marks, Mark("dropped", self.loser, f"{self._name()} goes")]

    def _name(self) -> str:
        return "child" if self.front[self.position] >= self.options["population"] else "member"
