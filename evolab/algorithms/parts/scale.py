"""From an objective to a fitness: never negative, and more is better.

Sharing, derating and cramping multiply fitness by a factor, which makes sense only on such a scale.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from evolab.arrays import Floats
from evolab.pareto import INFINITE, finite, violations_in
from evolab.problems import Problem
from evolab.steps import Population, Search

NEXT_TO_NOTHING = 1e-9


class Scale(NamedTuple):
    """Fitness is 1 at the cost `best`, 1/2 one `unit` behind that, 1/3 two units behind, and so on.

    Ahead of it, each unit adds 1. Without a unit, the fitness is the problem's own if it has one, as
    tours and the built-in peaks do, and otherwise the maximised objective as it is.
    """

    problem: Problem
    best: float = 0
    unit: float | None = None

    @staticmethod
    def of(search: Search, population: Population, *, patient: bool = False) -> Scale:
        """Fitted to the first population, and the same from then on.

        If `patient`, it is fitted afresh at each call until there are feasible members who differ.
        """
        problem = search.problem
        if not search.options["scaling"]:
            if not problem.maximize[0] and problem.natural_fitness(population.costs) is None:
                raise ValueError(
                    "scaling=False takes an objective that is maximised, as a fitness is."
                )
            return Scale(problem)
        kept = search.recall("scale", None)
        if kept:
            search.keep(scale=kept)
            return Scale(problem, best=kept[0], unit=kept[1])
        feasible = population.violations == 0
        values = population.objectives[feasible] if feasible.any() else population.objectives
        scale = Scale.fitted(problem, finite(values * problem.signs))
        if scale.unit and (not patient or len(np.unique(population.costs[feasible])) > 1):
            search.keep(scale=(scale.best, scale.unit))
        return scale

    @staticmethod
    def fitted(problem: Problem, costs: Floats) -> Scale:
        """A tenth of these costs get a fitness of 1/2 or more.

        The worst would be no yardstick: beside a few huge values, all good ones would look alike.
        """
        if problem.natural_fitness(costs) is not None:
            return Scale(problem)
        usable = costs[abs(costs) < INFINITE]
        best = float(usable.min()) if usable.size else 0.0
        behind = usable[usable > best] - best
        return Scale(problem, best, unit=float(np.quantile(behind, 0.1)) if behind.size else 1.0)

    def fitness(self, costs: Floats) -> Floats:
        natural = self.problem.natural_fitness(costs)
        if natural is not None:
            return natural
        if self.unit is None:
            fitness = np.maximum(-costs, 0)
        else:
            behind = (costs - self.best) / self.unit
            fitness = np.where(behind > 0, 1 / (1 + abs(behind)), 1 - behind)
        if not self.problem.constraints:
            return fitness
        # Next to nothing if infeasible, and yet more for a smaller violation.
        excess = violations_in(costs)
        return np.where(excess > 0, NEXT_TO_NOTHING / (2 + excess), NEXT_TO_NOTHING + fitness)

    def objective(self, fitness: Floats) -> Floats:
        """The way back, for drawing a fitness on the objective's own axis."""
        if self.unit is None:
            return fitness
        behind = np.where(fitness < 1, 1 / np.maximum(fitness, 1e-12) - 1, 1 - fitness)
        return np.asarray((self.best + behind * self.unit) * self.problem.signs[0])
