"""A run's crossover and mutation, from the options that algorithms share."""

from math import prod

import numpy as np

from evolab.algorithms.parts.making import Birth
from evolab.arrays import Array, Indices, Mask, Random
from evolab.operators.variation import Variation
from evolab.problems.encodings import Bits, Reals
from evolab.problems.variables import Variables
from evolab.steps import Population, Search

MOST_TRIES = 8  # at making a child that is no copy; a small problem may have none left
FEW_SOLUTIONS = 50_000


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
        tried = Tried(search)
        rows = list(range(len(children)))
        for _ in range(MOST_TRIES):
            stale = tried.holds(children)
            rows = [row for row in rows if stale[row] or not is_new(children[row], known)]
            if rows and tried.marks is not None:  # all that is near may have been tried: go further
                children[rows] = variation.mutate(children[rows], rng)
            elif rows:
                unmutated[rows], crossed[rows] = variation.cross(firsts[rows], seconds[rows], rng)
                children[rows] = variation.mutate(unmutated[rows], rng)
        tried.add(children, pool.solutions)
    return children, unmutated, crossed


class Tried:
    """Every solution so far, where whole-number variables and choices allow only a few.

    Without it, a run on such a problem would try the neighbours of its front over and over.
    """

    def __init__(self, search: Search) -> None:
        self.search = search
        self.marks: Mask | None = None
        encoding = search.problem.encoding
        if isinstance(encoding, Variables) and not encoding.is_real.any():
            self.lower = encoding.lower
            sizes = [int(span) + 1 for span in encoding.span]
            if prod(sizes) <= FEW_SOLUTIONS:
                self.strides = np.cumprod([1, *sizes[:-1]])
                self.marks = search.recall("tried", np.zeros(prod(sizes), dtype=bool))

    def holds(self, solutions: Array) -> Mask:
        if self.marks is None:
            return np.zeros(len(solutions), dtype=bool)
        return np.asarray(self.marks[self._places(solutions)])

    def add(self, *tables: Array) -> None:
        if self.marks is not None:
            marks = self.marks.copy()  # earlier steps hold the old one
            marks[self._places(np.vstack(tables))] = True
            self.search.keep(tried=marks)

    def _places(self, solutions: Array) -> Indices:
        return np.asarray(((solutions - self.lower) @ self.strides).astype(np.intp))


def is_new(solution: Array, known: set[bytes]) -> bool:
    """From now on it is known."""
    size = len(known)
    known.add(solution.tobytes())
    return len(known) > size
