"""The loop of multi-chromosomal cramping."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from evolab.algorithms.mcc.members import Members, initial_parts
from evolab.algorithms.mcc.steps import Cramped, Summary, best_genotype
from evolab.algorithms.parts.breeding import born, variation_of
from evolab.arrays import Array, Floats
from evolab.operators.variation import Operator
from evolab.options import function_of, number_between, whole_number
from evolab.problems import Problem
from evolab.problems.encodings import Tours
from evolab.steps import (
    Algorithm,
    Loop,
    Search,
    Solutions,
    Step,
    Steps,
    runs_of,
)
from evolab.steps.algorithm import takes_one_objective

MOST_SOLUTIONS = 100


MCC = Algorithm(
    "MCC",
    """
    make N members, each of s random solutions         # start
    repeat
      choose two parents by tournaments
      cross them, solution by solution                 # crossover, mutation
      fitness = the mean over its solutions of
        quality × (d_f + (1 − d_f) × Π distances)
      (only if generational=True: set it aside)        # joins
      if it is the fittest yet: replace the worst      # new best
      else if no worse than the worst: replace that    # replaces worst
      else it dies                                     # too weak
    until it is time to stop                           # generation
    """,
    answer=best_genotype,
    check=takes_one_objective,
    plain_members=False,
    fixed_options=("solutions",),
    drawn_as=Cramped,
    initial=initial_parts,
)


def evolve(search: Search, size: int, generational: bool, local_search: int) -> Steps:
    on_tours = isinstance(search.problem.encoding, Tours)
    variation = variation_of(search, usual_rate=0 if on_tours else None)  # as in the paper
    members = yield from Members.begin(search, size)
    for _ in search.generations():
        for _ in range(size - 1 if generational else size):
            parents = members.tournament(), members.tournament()
            pairs = zip(members[parents[0]].solution, members[parents[1]].solution)
            births = [born(variation, first, second, search.rng) for first, second in pairs]
            child = members.cramping.terms(search.evaluate([birth.child for birth in births]))
            child = members.climb(child, tries=local_search)
            if generational:
                yield members.set_aside(child, parents, births)
            elif child.fitness > members.best_fitness:
                yield members.replace_worst(child, parents, births, "new best")
            elif members.has_room_for(child):
                yield members.replace_worst(child, parents, births, "replaces worst")
            else:
                yield members.let_die(child, parents, births)
        yield members.end_generation()


@runs_of(MCC)
def mcc(
    problem: Problem,
    *,
    population: int = 200,
    generations: int = 100,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    solutions: int = 2,
    d_f: float = 0.7,
    generational: bool = False,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    mutation_rate: float | None = None,
    local_search: int = 0,
    distance: Callable[[Array, Array], float] | None = None,
    fitness: Callable[[Floats, Floats, float], float] | None = None,
    ties: bool = True,
    scaling: bool = True,
) -> Loop:
    """Ronald's MCC. The result has a row for each of the best member's `solutions`.

    `d_f=1` ignores the distance between solutions, and `d_f=0` weighs it most. As in the paper,
    tours are not mutated unless you give `mutation` or `mutation_rate`. `local_search` tries that
    many mutations on each child, one after another, and keeps those that do not lower its fitness.
    `distance(a, b)`, from 0 to 1, replaces the encoding's own, and `fitness` replaces
    `cramping_fitness`. The rows of `initial` fill one member after another.

    A child replaces the oldest of the worst members, even if it only ties with them. With
    `ties=False` it must be fitter, and a population of equals never changes again.
    `scaling=False` takes a maximised objective as the fitness, as the paper does; then adding a
    constant to it changes the search.
    """
    whole_number("solutions", solutions, most=MOST_SOLUTIONS)
    whole_number("local_search", local_search, least=0)
    number_between("d_f", d_f, 0, 1)
    if distance is not None:
        function_of("distance", distance, "a", "b")
    if fitness is not None:
        function_of("fitness", fitness, "quality", "distances", "d_f")
    if isinstance(start, Summary) and start.options["solutions"] != solutions:
        raise ValueError(f"start has solutions={start.options['solutions']}, which cannot change.")
    return partial(evolve, size=population, generational=generational, local_search=local_search)
