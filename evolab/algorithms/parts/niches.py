"""What the algorithms for one objective share: a fitness scale, and the notion of a niche."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from evolab.arrays import Array, Floats
from evolab.pareto import INFINITE, violations_in
from evolab.problems import Problem
from evolab.problems.encodings import Encoding, Reals
from evolab.steps import Mark, Population, Search, Step, frozen

GENTLE = 0.2  # mutations for each child: more would shake members off their peaks


class Scale(NamedTuple):
    """Turns an objective into a fitness: never negative, and more is better.

    Sharing, derating and cramping multiply fitness by a factor, which makes sense only on such a
    scale. A tour's fitness is the best possible length over its own. An objective that is maximised
    and starts out non-negative is used as it is. Any other is measured from the worst member of the
    first population (0) to the best (1).
    """

    problem: Problem
    zero: float
    unit: float

    @staticmethod
    def of(search: Search, costs: Floats) -> Scale:
        """Fitted to the first population, and then the same for the whole run."""
        fitted = Scale.fitted(search.problem, costs)
        zero, unit = search.recall("scale", (fitted.zero, fitted.unit))
        search.keep(scale=(zero, unit))
        return Scale(search.problem, zero, unit)

    @staticmethod
    def fitted(problem: Problem, costs: Floats) -> Scale:
        usable = costs[abs(costs) < INFINITE]
        worst = float(usable.max()) if usable.size else 1.0
        best = float(usable.min()) if usable.size else 0.0
        if problem.maximize[0] and worst <= 0:
            return Scale(problem, 0, 1)
        return Scale(problem, worst, worst - best or 1)

    def fitness(self, costs: Floats) -> Floats:
        natural = self.problem.natural_fitness(costs)
        if natural is not None:
            return natural
        fitness = np.maximum((self.zero - costs) / self.unit, 0)
        if not getattr(self.problem, "constraints", None):
            return fitness
        # Next to nothing if infeasible, and yet more for a smaller violation.
        excess = violations_in(costs)
        return np.where(excess > 0, 1e-9 / (2 + excess), np.maximum(fitness, 1e-9))

    def objective(self, fitness: Floats) -> Floats:
        """The way back, for drawing a fitness on the objective's own axis."""
        return np.asarray((self.zero - fitness * self.unit) * self.problem.signs[0])


def usual_radius(encoding: Encoding) -> float:
    """Random tours or bits differ far more than random points of a box do."""
    return 0.1 if isinstance(encoding, Reals) else 0.3


def distances_between(encoding: Encoding, a: Array, b: Array) -> Floats:
    """The distance from each of `a` to each of `b`, a few rows at a time to spare memory."""
    blocks = np.array_split(a, min(len(a), 1 + len(a) * b.size // 2_000_000))
    return np.vstack([encoding.distance(block[:, None], b) for block in blocks])


def best_member(step: Step) -> Population:
    return step.population.take([int(step.population.costs.argmin())])


def niche_leaders(step: Step) -> Population:
    """Best first, each member with no better one within the radius, except for poor strays."""
    population = step.population
    encoding = step.problem.encoding
    radius = step.options.get("radius") or usual_radius(encoding)
    order = population.costs[:, 0].argsort(kind="stable")
    solutions = population.solutions[order]
    near = distances_between(encoding, solutions, solutions) < radius
    stray = (near.sum(axis=1) <= 2) & (np.arange(len(order)) > len(order) / 2)
    stray[1:] |= population.costs[order[1:], 0] >= INFINITE  # ruled out, or infeasible
    return population.take(order[~np.tril(near, -1).any(axis=1) & ~stray])


@frozen
class Census(Step):
    """The end of a generation whose children are the new population."""

    def explain(self) -> str:
        leaders = niche_leaders(self)
        return (
            f"{self.sentence} The best scores {leaders[0].describe()}, and the population holds "
            f"{len(leaders)} {'niche' if len(leaders) == 1 else 'separate niches'}."
        )

    def marks(self) -> list[Mark]:
        leaders = niche_leaders(self)
        names = ["best", "second niche", "third niche"]
        return [Mark("best", leader, name) for leader, name in zip(leaders, names)]
