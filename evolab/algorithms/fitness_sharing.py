"""Fitness sharing: a peak's fitness is divided among those who stand on it.

David E. Goldberg and Jon Richardson, "Genetic Algorithms with Sharing for Multimodal Function
Optimization".
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import cached_property, partial

import numpy as np

from evolab.algorithms.parts.breeding import variation_of
from evolab.algorithms.parts.hooks import Scorer, checked_scorer
from evolab.algorithms.parts.niches import (
    GENTLE,
    distances_between,
    leader_rows,
    niche_leaders,
    usual_radius,
)
from evolab.algorithms.parts.phases import Criterion, select, vary
from evolab.algorithms.parts.scale import Scale
from evolab.arrays import Floats, Indices
from evolab.operators.selection import proportional
from evolab.operators.variation import Operator
from evolab.options import positive
from evolab.problems import Problem
from evolab.steps import (
    Algorithm,
    Loop,
    Mark,
    Phase,
    Population,
    Search,
    Solutions,
    Step,
    Steps,
    frozen,
    runs_of,
)
from evolab.steps.algorithm import takes_one_objective
from evolab.words import count, number

REMEMBERED = 5  # generations of children, as evidence of which niches are only slopes
FEWEST_RIVALS = 5  # that a niche's best must have beaten, to count as a peak


def peaks_of(step: Step) -> Population:
    return step.peaks if isinstance(step, Renewal) else niche_leaders(step)


FITNESS_SHARING = Algorithm(
    "Fitness sharing",
    """
    make N random solutions                        # start
    repeat
      while nobody is feasible, hold tournaments   # select, tournament
      else divide fitness by its niche count,      # share, shared
        and choose parents in proportion to that
      cross and mutate them to make children       # vary, crossed, copied, crossover, mutation
      the children, and each niche's best, go on   # replace
    """,
    answer=peaks_of,
    check=takes_one_objective,
    largest_population=5000,
)


def evolve(search: Search, size: int, radius: float | None, counting: Scorer) -> Steps:
    encoding = search.problem.encoding
    radius = radius or usual_radius(encoding)
    variation = variation_of(search, changes=GENTLE)
    members = yield from search.begin(size)
    for _ in search.generations():
        if members.violations.all():
            parents = yield from seek_feasibility(search, members)
        else:
            scale = Scale.of(search, members, patient=True)
            fitness = scale.fitness(members.costs[:, 0])
            gaps = distances_between(encoding, members.solutions, members.solutions)
            parents = yield from share(
                search, members, scale, radius, fitness, counting(gaps, radius)
            )
        children = yield from vary(search, members, variation, parents)
        members = yield from renew(search, members, children, radius)


@runs_of(FITNESS_SHARING)
def fitness_sharing(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 100,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    radius: float | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
    counting: Callable[[Floats, float], Floats] | None = None,
    elitist: bool = True,
    scaling: bool = True,
) -> Loop:
    """Members within `radius` of each other share their fitness. Distances run from 0 to 1.

    The radius is 0.1 for real vectors and 0.3 otherwise, unless given. `counting` replaces
    `niche_counts`. The result has the best member of each niche, best first.

    As published, the children replace everyone, and a peak's best point can be lost: that is
    `elitist=False`.
    `scaling=False` takes a maximised objective as the fitness, as the paper does; then adding a
    constant to it changes the search.
    """
    if radius is not None:
        positive("radius", radius)
    counts = (
        niche_counts
        if counting is None
        else checked_scorer("counting", counting, "distances", "radius")
    )
    return partial(evolve, size=population, radius=radius, counting=counts)


def share(
    search: Search,
    members: Population,
    scale: Scale,
    radius: float,
    fitness: Floats,
    counts: Floats,
) -> Generator[Step, None, Indices]:
    """Returns two parents for each child."""
    parents = proportional(fitness / counts, 2 * len(members), search.rng)
    yield Share(
        search.now,
        "share",
        members,
        scale=scale,
        radius=radius,
        fitness=fitness,
        niche_counts=counts,
        parents=parents,
    )
    return parents


def seek_feasibility(search: Search, members: Population) -> Generator[Step, None, Indices]:
    """Sharing would keep the members apart, when all should be heading for the feasible region."""
    return select(search, members, 2 * len(members), Criterion("violation", members.violations))


def renew(
    search: Search, members: Population, children: Population, radius: float
) -> Generator[Step, None, Population]:
    """A member who still leads its niche takes the place of one of the worst children."""
    leaders = np.empty(0, dtype=np.intp)
    if search.options["elitist"]:
        rows = leader_rows(children + members, search.problem.encoding, radius)
        leaders = rows[rows >= len(children)][: max(len(children) // 5, 1)] - len(children)
    best_first = children.costs[:, 0].argsort(kind="stable")
    survivors = np.sort(best_first[: len(children) - len(leaders)])
    members = children.take(survivors) + members.take(leaders)
    recent = (*search.recall("recent", ()), children)[-REMEMBERED:]
    search.keep(recent=recent)
    yield Renewal(search.end, "replace", members, stayed=len(leaders), radius=radius, recent=recent)
    return members


def niche_counts(distances: Floats, radius: float) -> Floats:
    """How crowded each member is. It counts 1 for itself; a neighbour less, the further it is.

    >>> niche_counts(np.array([[0, 0.05], [0.05, 0]]), radius=0.1).tolist()
    [1.5, 1.5]
    """
    return np.asarray(np.maximum(1 - distances / radius, 0).sum(axis=1))


@frozen
class Share(Phase):
    scale: Scale
    radius: float
    fitness: Floats
    niche_counts: Floats
    parents: Indices

    @property
    def shared_fitness(self) -> Floats:
        return self.fitness / self.niche_counts

    def explain(self) -> str:
        fittest, favourite = int(self.fitness.argmax()), int(self.shared_fitness.argmax())
        opening = (
            f"Parents are chosen in proportion to shared fitness. Member {fittest} is fittest: "
            f"{self._division(fittest)}"
        )
        if self.shared_fitness[favourite] == self.shared_fitness[fittest]:
            return f"{opening}; even so, nobody passes it."
        return (
            f"{opening}. Member {favourite} has more room, and leads: {self._division(favourite)}."
        )

    def marks(self) -> list[Mark]:
        rows = dict.fromkeys([int(self.fitness.argmax()), int(self.shared_fitness.argmax())])
        roles = ["parent", "mate"]
        return [Mark(role, self.population[row], f"member {row}") for role, row in zip(roles, rows)]

    def outcomes(self) -> list[str]:
        return ["shared"] * len(self.population)

    def explain_one(self, index: int) -> str:
        turns = count(int((self.parents == index).sum()), "time")
        return (
            f"Member {index} has {count(len(self._neighbours(index)), 'neighbour')} within "
            f"{number(self.radius)} of {self.problem.encoding.whole}: {self._division(index)}. "
            f"It is chosen as a parent {turns}."
        )

    def marks_of(self, index: int) -> list[Mark]:
        return [
            Mark("kept", self.population.take(self._neighbours(index)), "its neighbours"),
            Mark("parent", self.population[index], f"member {index}"),
        ]

    def _neighbours(self, index: int) -> Indices:
        near = self.problem.encoding.distance(self.solutions[index], self.solutions) < self.radius
        return np.flatnonzero(near & (np.arange(len(near)) != index))

    def _division(self, row: int) -> str:
        fitness, crowd = self.fitness[row], self.niche_counts[row]
        return f"fitness {fitness:.3g} ÷ niche count {crowd:.3g} = {fitness / crowd:.3g}"


@frozen
class Renewal(Step):
    stayed: int  # how many old members
    radius: float
    recent: tuple[Population, ...]  # the last few generations of children

    @cached_property
    def peaks(self) -> Population:
        """The niches' leaders, but for those that recent children show to be on a slope."""
        leaders = niche_leaders(self)
        seen = sum(self.recent[1:], start=self.recent[0])
        near = (
            distances_between(self.problem.encoding, leaders.solutions, seen.solutions)
            < self.radius
        )
        outdone = (near & (seen.costs[:, 0] < leaders.costs)).sum(axis=1)
        unproven = (near & (seen.costs[:, 0] > leaders.costs)).sum(axis=1) < FEWEST_RIVALS
        on_top = (outdone == 0) & ~unproven
        on_top[0] = True
        return leaders.take(on_top)

    def explain(self) -> str:
        stayers = count(
            self.stayed, "member who still leads a niche", "members who still lead niches"
        )
        exception = f", but for {stayers}" if self.stayed else ""
        return (
            f"The children take over{exception}. The best scores {self.peaks[0].describe()}, and "
            f"the population holds {count(len(self.peaks), 'peak')}."
        )

    def marks(self) -> list[Mark]:
        names = ["best", "second peak", "third peak"]
        return [Mark("best", peak, name) for peak, name in zip(self.peaks, names)]
