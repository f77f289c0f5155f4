"""SMS-EMOA: whoever adds least to the hypervolume goes.

Nicola Beume, Boris Naujoks and Michael Emmerich, "SMS-EMOA: Multiobjective Selection Based on
Dominated Hypervolume".
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from operator import le

import numpy as np

from evolab import point_sets
from evolab.algorithms.parts.breeding import bred
from evolab.algorithms.parts.making import Birth, making_of
from evolab.algorithms.parts.nursery import Nursery
from evolab.arrays import Array, Floats, Indices
from evolab.operators.variation import Operator, Variation
from evolab.options import whole_number
from evolab.pareto import INFINITE, front_numbers, normalised
from evolab.problems import Problem
from evolab.problems.encodings import Reals
from evolab.steps import (
    Algorithm,
    Individual,
    Loop,
    Mark,
    Population,
    Search,
    Solutions,
    Step,
    Steps,
    frozen,
    runs_of,
)
from evolab.steps.algorithm import takes_several_objectives
from evolab.volumes import added_volume, most_quick_points
from evolab.words import count, digits_to_tell_apart, number, point, told_apart

MOST_OBJECTIVES = 10
REFERENCE = 2.0  # on a front that runs from 0 to 1: a whole range behind it, to favour the ends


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
      add a child of two tournament winners           # crossover, mutation
      sort into fronts, and look at the last
        if it has one member, that one goes           # last front
        else the one that adds least hypervolume      # least volume
    until it is time to stop                          # generation
    """,
    check=takes_few_objectives,
)


def evolve(search: Search, size: int, brood: int) -> Steps:
    nursery = Nursery(search)
    pool = Pool(search, (yield from search.begin(size)))
    for _ in search.generations():
        for births in broods(search, nursery, pool, brood):  # by default, of one child each
            pool.add_and_sort(evaluated(search, births))
            for birth in births:
                front = pool.last_front()
                if len(front) == 1:
                    yield pool.remove_least("last front", front, birth)
                else:
                    yield pool.remove_least("least volume", front, birth)
        yield Step(search.end, "generation", pool.survivors)


@runs_of(SMS_EMOA)
def sms_emoa(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 250,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    brood: int = 1,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
    avoid_copies: bool = True,
    tournaments: bool = True,
) -> Loop:
    """SMS-EMOA. It yields a step for each removal, and gets slow beyond four objectives.

    A larger `brood` adds that many children before removing as many, still one at a time. That is
    several times quicker, and with `brood=population` it is what pymoo does.
    `avoid_copies` breeds a child again if it copies a member. Real vectors are not checked.
    With `tournaments=False`, parents are drawn blindly, as in the paper.
    """
    whole_number("brood", brood)
    return partial(evolve, size=population, brood=brood)


def broods(search: Search, nursery: Nursery, pool: Pool, brood: int) -> Iterator[list[Birth]]:
    """One generation's, each bred from the survivors at that time."""
    size = len(pool.survivors)
    on_reals = isinstance(search.problem.encoding, Reals)  # any other child may need breeding again
    if brood == 1 and on_reals and nursery.draws_ahead:
        for *lots, chance in nursery.drawing_for(
            search.rng.random(5).tolist() for _ in range(size)
        ):
            first, second = parents_by(lots, pool.survivors, search)
            if chance < nursery.variation.crossover_rate:
                yield [nursery.cross_and_mutate(first, second)]
            else:
                yield [nursery.copy_and_mutate(first, second)]
    else:
        for born in range(0, size, brood):
            yield breed(search, nursery.variation, pool.survivors, min(brood, size - born))


def breed(search: Search, variation: Variation, members: Population, how_many: int) -> list[Birth]:
    all_lots = search.rng.random((4, how_many)).T.tolist()
    couples = [parents_by(lots, members, search) for lots in all_lots]
    firsts, seconds = np.array(couples).swapaxes(0, 1)
    children, unmutated, crossed = bred(search, variation, firsts, seconds, members)
    return list(map(Birth, firsts, seconds, unmutated, children, crossed.tolist()))


def parents_by(lots: list[float], members: Population, search: Search) -> list[Array]:
    """Four lots pick two parents and their rivals. A rival that is at least as good takes over."""
    costs = members.costs
    first, second, first_rival, second_rival = (int(lot * len(costs)) for lot in lots)
    parents = []
    for parent, rival in (first, first_rival), (second, second_rival):
        is_outdone = all(map(le, costs[rival].tolist(), costs[parent].tolist()))
        winner = rival if is_outdone and search.options["tournaments"] else parent
        parents.append(members.solutions[winner])
    return parents


def evaluated(search: Search, births: list[Birth]) -> Population:
    if len(births) == 1:
        return Population.of([search.evaluate_one(births[0].child)])
    return search.evaluate([birth.child for birth in births])


class Pool:
    """Members and children in their fronts, from which the worst are removed one by one."""

    def __init__(self, search: Search, members: Population) -> None:
        self.search = search
        self.survivors = members

    def add_and_sort(self, children: Population) -> None:
        self.everyone = self.survivors + children
        self._ranks = front_numbers(self.everyone.costs)  # and -1 for those who have gone
        self._front = np.empty(0, dtype=np.intp)

    def last_front(self) -> Indices:
        """Its rows, in order of the first objective."""
        if len(self._front) > 1:
            self._front = self._front[self._ranks.take(self._front) >= 0]
        else:
            last = self._ranks[self._ranks.argmax()]
            rows = (self._ranks == last).nonzero()[0]
            self._front = rows.take(self.everyone.costs[:, 0].take(rows).argsort(kind="stable"))
        return self._front

    def remove_least(self, kind: str, front: Indices, birth: Birth) -> Removal:
        """Remove whoever adds least to the front's hypervolume."""
        volumes = contributions(self.everyone.costs.take(front, axis=0))
        position = int(volumes.argmin())
        self._ranks[front[position]] = -1
        self.survivors = self.everyone.take(self._ranks >= 0)
        return Removal(
            self.search.now,
            kind,
            self.survivors,
            pool=self.everyone,
            front=front,
            volumes=volumes,
            position=position,
            birth=birth,
        )


def contributions(front: Floats) -> Floats:
    """What each point alone adds to the hypervolume of a front that is in order of f1.

    With two objectives that is the box between its neighbours, and the ends are always kept.
    With more, each objective's range counts as 1.

    >>> contributions(np.array([[0.0, 4], [1, 2], [4, 0]])).tolist()
    [inf, 6.0, inf]
    """
    if front.shape[1] == 2:
        volumes = np.empty(len(front))
        volumes[1:-1] = (front[2:, 0] - front[1:-1, 0]) * (front[:-2, 1] - front[1:-1, 1])
        volumes[0] = volumes[-1] = np.inf
        return volumes
    reference = np.full(front.shape[1], REFERENCE)
    points = normalised(front)
    if front.shape[1] == 3:
        return point_sets.contributions(points, reference)
    check_front_size(*front.shape)
    rows = np.arange(len(front))
    return np.array([added_volume(points[row], points[rows != row], reference) for row in rows])


def check_front_size(size: int, objectives: int) -> None:
    limit = most_quick_points(objectives)
    if size > limit:
        raise ValueError(
            f"SMS-EMOA has a front of {size} solutions, and with {objectives} objectives the limit "
            f"is {limit}: hypervolumes would take hours. Use ev.moead, or a population below {limit}."
        )


@frozen
class Removal(Step):
    pool: Population  # the members, then the children
    front: Indices  # the last front, as rows of the pool
    volumes: Floats  # what each of those adds to its hypervolume
    position: int  # in the front, of the one that goes
    birth: Birth  # of the child that this removal makes room for

    @property
    def loser(self) -> Individual:
        return self.pool[self.front[self.position]]

    def explain(self) -> str:
        who = f"{self._name().capitalize()} {self.loser.describe()}"
        rule = self._on_constraints(self.loser)
        if self.kind == "last front":
            return f"{who} is alone in the last front, so it goes.{rule}"
        others = count(len(self.front) - 1, "other")
        if self.loser.violation:
            return f"{who} and {others} share the largest violation, and the first goes."
        if self.volumes.min() == np.inf:
            return f"{who} and one other are the last front. Both are ends, and the first goes."
        return (
            f"Of the {len(self.front)} solutions in the last front, {self._name()} "
            f"{self.loser.describe()} adds least hypervolume{self._how_much()}. So it goes."
        )

    def _how_much(self) -> str:
        costs = self.pool.costs[self.front]
        if abs(costs).max() >= INFINITE:
            return ", if infinity counts as very large"
        unit = 1.0
        limit = ""
        blur = "" if costs.shape[1] == 2 else ", to within rounding"
        if costs.shape[1] > 2:  # back to the objectives' own units
            spans = np.where(np.ptp(costs, axis=0) > 0, np.ptp(costs, axis=0), 1)
            reference = (costs.min(axis=0) + REFERENCE * spans) * self.problem.signs
            unit = float(spans.prod())
            limit = (
                f" up to {point(reference, digits_to_tell_apart(reference, self.loser.objectives))}"
            )
        # What is left of a large volume after subtracting another is blurred by rounding.
        volumes = np.sort(self.volumes if costs.shape[1] == 2 else self.volumes.round(12)) * unit
        least, second = told_apart(volumes[0], volumes[1], least=3)
        ties = int(np.isclose(volumes[1:], volumes[0], rtol=1e-9, atol=0).sum())
        if ties:
            return f"{limit}: {number(volumes[0], 3)}, in a tie with {count(ties, 'other')}{blur}"
        if volumes[1] == np.inf:
            return f": {least}, and the other two are ends, which are kept"
        is_faint = self.volumes.min() < 1e-8
        return f"{limit}: {least}, where the next adds {second}{blur if is_faint else ''}"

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

    def making(self) -> list[Step]:
        return making_of(self, self.birth)

    def _name(self) -> str:
        return "child" if self.front[self.position] >= self.options["population"] else "member"
