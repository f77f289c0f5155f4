"""A run's crossover and mutation, from the options that algorithms share."""

from evolab.arrays import Array
from evolab.operators.variation import Variation
from evolab.problems.encodings import Bits, Reals
from evolab.steps import Population, Search

MOST_TRIES = 4  # at making a child that is no copy; a small problem may have none left


def variation_of(
    search: Search, *, usual_rate: float | None = None, changes: float = 1
) -> Variation:
    """`usual_rate` and `changes` set the mutation, if the user has chosen neither it nor its rate."""
    options = search.options
    rate = options.get("mutation_rate")
    if rate is None and options["mutation"] is None:
        rate = usual_rate
    return Variation(
        search.problem.encoding,
        crossover=options["crossover"],
        mutation=options["mutation"],
        crossover_rate=options.get("crossover_rate", 1),
        mutation_rate=rate,
        changes=changes,
    )


def zitzler_variation(search: Search) -> Variation:
    """With the chance of a bit flip that SPEA's and FPGA's papers use."""
    on_bits = isinstance(search.problem.encoding, Bits)
    return variation_of(search, usual_rate=0.01 if on_bits else None)


def mutants_of(search: Search, variation: Variation, children: Array, pool: Population) -> Array:
    """Mutate the children. With `avoid_copies`, one that is still a copy is mutated again.

    Real vectors are hardly ever copies, so they are not checked.
    """
    mutants = variation.mutate(children, search.rng)
    if search.options.get("avoid_copies") and not isinstance(variation.encoding, Reals):
        known = {solution.tobytes() for solution in pool.solutions}
        rows = list(range(len(mutants)))
        for _ in range(MOST_TRIES):
            rows = [row for row in rows if not is_new(mutants[row], known)]
            if rows:
                mutants[rows] = variation.mutate(mutants[rows], search.rng)
    return mutants


def is_new(solution: Array, known: set[bytes]) -> bool:
    """From now on it is known."""
    size = len(known)
    known.add(solution.tobytes())
    return len(known) > size
