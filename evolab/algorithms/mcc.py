"""Multi-chromosomal cramping: each member holds several solutions, and is rewarded if they differ.

Simon Ronald, "Finding Multiple Solutions with an Evolutionary Algorithm".

A member's `solution` has a row for each of its solutions (the paper's subchromes), and its
`objectives` an entry for each. Its one cost is minus its cramping fitness.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from evolab.algorithms.cramping import Cramping, Terms
from evolab.algorithms.niches import Scale
from evolab.arrays import Array, Floats, Random
from evolab.operators.selection import any_of
from evolab.operators.variation import Operator, Variation
from evolab.options import function_of, number_between, whole_number
from evolab.problems import Problem
from evolab.problems.encodings import Tours
from evolab.steps import (
    Algorithm,
    Individual,
    Mark,
    Population,
    Roster,
    Run,
    Search,
    Step,
    Steps,
    frozen,
)
from evolab.steps.algorithm import takes_one_objective
from evolab.words import digits_to_tell_apart, listed, number

MOST_SOLUTIONS = 100


def best_genotype(step: Step) -> Population:
    return parts_of(step.population[int(step.population.costs.argmin())], step.problem)


MCC = Algorithm(
    "MCC",
    """
    make N members, each of s random solutions       # start
    repeat
      choose two parents by tournaments
      cross them, solution by solution
      fitness = the mean over its solutions of
        quality × (d_f + (1 − d_f) × Π distances)
      if it is the fittest yet: replace the worst    # new best
      else if it beats the worst: replace that       # replaces worst
      else it dies                                   # too weak
      (generational: it joins the next population)   # joins
    until it is time to stop                         # generation
    """,
    answer=best_genotype,
    check=takes_one_objective,
    plain_members=False,
)


def mcc(
    problem: Problem,
    *,
    population: int = 200,
    generations: int = 100,
    seed: int | None = None,
    start: Step | None = None,
    solutions: int = 2,
    d_f: float = 0.7,
    generational: bool = False,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    mutation_rate: float | None = None,
    local_search: int = 0,
    distance: Callable[[Array, Array], float] | None = None,
    fitness: Callable[[Floats, Floats, float], float] | None = None,
) -> Run:
    """Ronald's MCC. The result has a row for each of the best member's `solutions`.

    `d_f=1` ignores the distance between solutions, and `d_f=0` weighs it most. As in the paper,
    tours are not mutated unless you give `mutation` or `mutation_rate`. `local_search` tries that
    many mutations on each child, one after another, and keeps those that do not lower its fitness.
    `distance(a, b)`, from 0 to 1, replaces the encoding's own, and `fitness` replaces
    `cramping_fitness`.
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        rng, groups = search.rng, first_groups(search, population, solutions)
        scale = Scale.of(search, np.concatenate([group.costs for group in groups]))
        cramping = Cramping(scale, d_f, distance, fitness)
        members = Roster(Population.of([cramping.terms(group).member for group in groups]))
        variation = Variation(problem.encoding, crossover, mutation, 1, usual_mutation_rate())
        tweak = Variation(problem.encoding, mutation=mutation)  # for the local search
        if search.start is None or len(search.start.population) != population:
            yield Summary(search.end, "start", members.population, scale, cramping)
        for _ in search.generations():
            costs, brood = members.population.costs[:, 0].copy(), []
            for _ in range(population - 1 if generational else population):
                parents = tournament(costs, rng), tournament(costs, rng)
                pairs = zip(members[parents[0]].solution, members[parents[1]].solution)
                genes = np.array([variation.child(a, b, rng) for a, b in pairs])
                terms = cramping.terms(search.evaluate(genes))
                if local_search:
                    terms = climb(search, cramping, terms, local_search, tweak)
                worst = int(costs.argmax())
                lowest, highest = -float(costs[worst]), -float(costs[costs.argmin()])
                if generational:
                    kind = "joins"
                    brood.append(terms.member)
                elif terms.fitness > lowest:
                    kind = "new best" if terms.fitness > highest else "replaces worst"
                    members.replace(worst, terms.member)
                    costs[worst] = -terms.fitness
                else:
                    kind = "too weak"
                data = terms, parents, worst, lowest, highest
                yield Child(search.now, kind, members.population, *data)
            if generational:
                members = Roster(Population.of([members[int(costs.argmin())], *brood]))
            yield Summary(search.end, "generation", members.population, scale, cramping)

    def usual_mutation_rate() -> float | None:
        as_in_the_paper = isinstance(problem.encoding, Tours) and not mutation
        return 0 if as_in_the_paper and mutation_rate is None else mutation_rate

    whole_number("solutions", solutions, most=MOST_SOLUTIONS)
    whole_number("local_search", local_search, least=0)
    number_between("d_f", d_f, 0, 1)
    if distance is not None:
        function_of("distance", distance, "a", "b")
    if fitness is not None:
        function_of("fitness", fitness, "quality", "distances", "d_f")
    if isinstance(start, Summary) and start.options["solutions"] != solutions:
        raise ValueError(f"start has solutions={start.options['solutions']}, which cannot change.")
    return Run(evolve, algorithm=MCC, function=mcc, **arguments)


def tournament(costs: Floats, rng: Random) -> int:
    one, other = any_of(len(costs), rng), any_of(len(costs), rng)
    return other if costs[other] < costs[one] else one


def parts_of(member: Individual, problem: Problem) -> Population:
    objectives = np.array(member.objectives)[:, None]
    return Population(member.solution, objectives, problem.costs(member.solution, objectives))


def first_groups(search: Search, size: int, solutions: int) -> list[Population]:
    """The solutions of each first member: the start step's fittest, and random ones for the rest."""
    groups = []
    if search.start:
        earlier = search.start.population
        fittest = np.sort(earlier.costs[:, 0].argsort(kind="stable")[:size])
        groups = [parts_of(earlier[row], search.problem) for row in fittest]
    return groups + [search.random_population(solutions) for _ in range(size - len(groups))]


def climb(
    search: Search, cramping: Cramping, terms: Terms, tries: int, variation: Variation
) -> Terms:
    """Mutate one solution at a time, and keep each change that does not lower the fitness."""
    solutions = len(terms.parts)
    for _ in range(tries):
        rows, k = list(range(solutions)), any_of(solutions, search.rng)
        rows[k] = solutions
        mutant = search.evaluate(variation.mutate(terms.parts.solutions[k : k + 1], search.rng))
        trial = cramping.terms((terms.parts + mutant).take(rows))
        if trial.fitness >= terms.fitness:
            terms = trial
    return terms


@frozen
class Child(Step):
    terms: Terms
    parent_slots: tuple[int, int]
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
        return (
            f"The child of {listed(self.parent_slots)} has {self.terms.describe(self.problem.encoding)}"
            f", so its fitness is {number(self.terms.fitness, digits)}. {fate[self.kind]}."
        )

    def marks(self) -> list[Mark]:
        return self.terms.marks()


@frozen
class Summary(Step):
    scale: Scale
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
