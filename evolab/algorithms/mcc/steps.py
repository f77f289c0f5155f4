"""The steps of multi-chromosomal cramping."""

from __future__ import annotations

import numpy as np

from evolab.algorithms.mcc.cramping import Cramping, Terms
from evolab.algorithms.parts.making import Birth, making_of
from evolab.problems import Problem
from evolab.steps import Individual, Mark, Population, Step, frozen
from evolab.words import digits_to_tell_apart, listed, number


def parts_of(member: Individual, problem: Problem) -> Population:
    """A member's solutions, each with its own objective."""
    objectives = np.array(member.objectives)[:, None]
    return Population(member.solution, objectives, problem.costs(member.solution, objectives))


def best_genotype(step: Step) -> Population:
    return parts_of(step.population[int(step.population.costs.argmin())], step.problem)


@frozen
class Cramped(Step):
    """Each member of its population holds several solutions."""


@frozen
class Child(Cramped):
    terms: Terms
    parent_slots: tuple[int, int]
    births: tuple[Birth, ...]  # one for each of its solutions, before any local search
    worst_slot: int
    worst_fitness: float
    best_fitness: float  # before this child

    def explain(self) -> str:
        digits = digits_to_tell_apart([self.terms.fitness], [self.worst_fitness])
        worst = f"the worst member ({number(self.worst_fitness, digits)})"
        fate = {
            "new best": f"That is the best yet, and it replaces {worst}",
            "replaces worst": f"It replaces {worst}",
            "too weak": f"That does not beat {worst}, so it dies",
            "joins": "It joins the next generation",
        }
        if self.kind == "replaces worst" and self.terms.fitness == self.worst_fitness:
            fate[self.kind] = "That ties with the worst, and it replaces the oldest who scores so"
        return (
            f"The child of members {listed(self.parent_slots)} has "
            f"{self.terms.describe(self.problem.encoding)}, so its fitness is "
            f"{number(self.terms.fitness, digits)}. {fate[self.kind]}."
        )

    def marks(self) -> list[Mark]:
        return self.terms.marks()

    def making(self) -> list[Step]:
        when = ", before local search" if self.options["local_search"] else ""
        births = [
            birth._replace(part=f"Solution {k + 1}{when}") for k, birth in enumerate(self.births)
        ]
        return [step for birth in births for step in making_of(self, birth)]


@frozen
class Summary(Cramped):
    cramping: Cramping

    @property
    def terms(self) -> Terms:
        """Those of the best member."""
        return self.cramping.terms(best_genotype(self))

    def explain(self) -> str:
        when = "At the start" if self.kind == "start" else f"After generation {self.generation}"
        terms = self.terms
        return (
            f"{when}, the best member has {terms.describe(self.problem.encoding)}, "
            f"and a fitness of {number(terms.fitness)}."
        )

    def marks(self) -> list[Mark]:
        return self.terms.marks()
