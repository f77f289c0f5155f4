"""A run's crossover and mutation, from the options that algorithms share."""

from evolab.algorithms.parts.making import Birth
from evolab.arrays import Array, Mask, Random
from evolab.operators.variation import Variation
from evolab.problems.encodings import Bits, Reals
from evolab.steps import Population, Search

MOST_TRIES = 8  # at making a child that is no copy; a small problem may have none left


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


def born(variation: Variation, first: Array, second: Array, rng: Random) -> Birth:
    """Cross two parents, and mutate the child."""
    crossed = variation.cross_one(first, second, rng)
    return Birth(first, second, crossed, child=variation.mutate_one(crossed, rng))


def bred(
    search: Search, variation: Variation, firsts: Array, seconds: Array, pool: Population
) -> tuple[Array, Array, Mask]:
    """A child for each two parents; the same before mutation; and whether it is a cross.

    With `avoid_copies`, the parents of a copy try again. Real vectors are hardly ever copies.
    """
    rng = search.rng
    unmutated, crossed = variation.cross(firsts, seconds, rng)
    children = variation.mutate(unmutated, rng)
    if search.options.get("avoid_copies") and not isinstance(variation.encoding, Reals):
        known = {solution.tobytes() for solution in pool.solutions}
        rows = list(range(len(children)))
        for _ in range(MOST_TRIES):
            rows = [row for row in rows if not is_new(children[row], known)]
            if rows:
                unmutated[rows], crossed[rows] = variation.cross(firsts[rows], seconds[rows], rng)
                children[rows] = variation.mutate(unmutated[rows], rng)
    return children, unmutated, crossed


def is_new(solution: Array, known: set[bytes]) -> bool:
    """From now on it is known."""
    size = len(known)
    known.add(solution.tobytes())
    return len(known) > size
