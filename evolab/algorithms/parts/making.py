"""How one child was made, told afterwards from its genes: first the crossover, then the mutation.

Nothing is recorded while a run is at full speed, except the child as it was between the two.
"""

from __future__ import annotations

from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from evolab.arrays import Array, Indices, Mask
from evolab.operators import binary, permutation, real
from evolab.operators.tours import edges
from evolab.operators.variation import Operator, usual_operators
from evolab.options import defaults_of
from evolab.problems.encodings import Bits, Orders, Reals, Tours
from evolab.problems.variables import Variables
from evolab.steps import Mark, Step, frozen
from evolab.words import count, digits_to_tell_apart, listed, number, told_apart

FIRST, SECOND, BOTH, NEITHER, NOT_YET = range(5)  # where a gene comes from
MOST_CYCLES = 8  # that get a step of their own
PARENTS = "first parent", "second parent"


class Birth(NamedTuple):
    first: Array
    second: Array
    unmutated: Array
    child: Array
    crossed: bool = True  # or else it began as a copy of the first parent
    part: str = ""  # which of a member's several solutions this is


def making_of(
    step: Step, birth: Birth, crossover: Operator | None = None, mutation: Operator | None = None
) -> list[Step]:
    """The operators are the run's own, unless given."""
    encoding = step.problem.encoding
    usual_crossover, usual_mutation = usual_operators(encoding, rate=0)
    crossover = crossover or step.options.get("crossover") or usual_crossover
    mutation = mutation or step.options.get("mutation") or usual_mutation
    moment = step.moment._replace(random_state=None, kept=None)
    crossing = partial(
        Crossing, moment, "crossover", step.population, birth=birth, operator=crossover
    )
    crossings = [crossing()]
    if birth.crossed and crossover is permutation.cycle_crossover and type(encoding) is Orders:
        cycles = permutation.cycle_numbers(birth.first, birth.second)
        proper = np.flatnonzero(np.bincount(cycles) > 1)[:MOST_CYCLES]
        crossings[:0] = [crossing(cycle=cycle) for cycle in proper.tolist()]
    mutating = Mutating(
        moment,
        "mutation",
        step.population,
        birth=birth,
        operator=mutation,
        crossing=crossings[-1],
    )
    return [*crossings, mutating]


@frozen
class Making(Step):
    birth: Birth
    operator: Operator

    def uses(self, function: Operator) -> bool:
        return getattr(self.operator, "func", self.operator) is function

    def setting(self, name: str) -> Any:
        """One of the operator's options, such as eta."""
        defaults = defaults_of(getattr(self.operator, "func", self.operator))
        return (defaults | getattr(self.operator, "keywords", {}))[name]

    def explain(self) -> str:
        return f"{self.birth.part}: {self._what()}" if self.birth.part else self._what()

    def marks(self) -> list[Mark]:
        return []

    def _what(self) -> str:
        raise NotImplementedError


@frozen
class Crossing(Making):
    cycle: int | None = None  # the one being filled in, while a cycle crossover is under way

    @cached_property
    def sources(self) -> Indices:
        """For each gene: FIRST, SECOND, BOTH if it could be either's, NEITHER or NOT_YET."""
        birth = self.birth
        from_first = birth.unmutated == birth.first
        from_second = birth.unmutated == birth.second
        sources = np.select(
            [from_first & from_second, from_first, from_second], [BOTH, FIRST, SECOND], NEITHER
        )
        if not birth.crossed:
            sources[:] = FIRST
        elif self.cuts:
            sources[: self.cuts[0]] = FIRST
            sources[self.cuts[1] :] = SECOND
        elif self.cycle is not None:
            sources[self.cycles > self.cycle] = NOT_YET
        return sources

    @cached_property
    def cycles(self) -> Indices:
        return permutation.cycle_numbers(self.birth.first, self.birth.second)

    @cached_property
    def cuts(self) -> tuple[int, int] | None:
        """The fewest and the most genes that can lie before a one-point crossover's cut."""
        birth = self.birth
        size = len(birth.first)
        if not (birth.crossed and self.uses(binary.one_point_crossover) and size > 1):
            return None
        not_seconds = np.flatnonzero(birth.unmutated != birth.second)
        not_firsts = np.flatnonzero(birth.unmutated != birth.first)
        return int(not_seconds.max(initial=0)) + 1, int(not_firsts.min(initial=size - 1))

    @cached_property
    def edge_sources(self) -> dict[int, set[tuple[int, int]]]:
        """The child's edges, by where they come from."""
        birth = self.birth
        first, second, child = (
            edges(tour.tolist()) for tour in (birth.first, birth.second, birth.unmutated)
        )
        return {
            FIRST: child & first - second,
            SECOND: child & second - first,
            BOTH: child & first & second,
            NEITHER: child - first - second,
        }

    def _what(self) -> str:
        if not self.birth.crossed:
            return (
                "There is no crossover this time: the child begins as a copy of the first parent."
            )
        if isinstance(self.problem.encoding, Tours):
            return self._tally([len(found) for found in self.edge_sources.values()], "edge")
        if self.cycle is not None:
            return self._cycle(self.cycle)
        if self.cuts:
            return self._cut(*self.cuts)
        if self.uses(real.simulated_binary_crossover):
            return self._spread()
        return self._tally(np.bincount(self.sources, minlength=4).tolist(), "gene")

    def _tally(self, sizes: list[int], noun: str) -> str:
        origins = ["the first parent only", "the second only", "both", "neither"]
        shares = [f"{size} from {origin}" for size, origin in zip(sizes, origins)]
        return f"After crossover the child has {count(sum(sizes), noun)}: {listed(shares)}."

    def _cut(self, fewest: int, most: int) -> str:
        rule = "The child takes the first parent's genes before the cut, and the second's after it."
        if fewest == most:
            return f"The cut falls after {count(most, 'gene')}. {rule}"
        return (
            f"The cut falls after at least {fewest} and at most {most} genes; the parents agree in "
            f"between, so the exact place makes no difference. {rule}"
        )

    def _cycle(self, cycle: int) -> str:
        positions = np.flatnonzero(self.cycles == cycle)
        items = self.birth.unmutated[positions]
        parent = PARENTS[cycle % 2]
        sentence = (
            f"Cycle {cycle + 1} is positions {listed(positions.tolist())}, over which the parents "
            f"arrange the same {len(items)} items differently. It is the {parent}'s turn, so the child gets "
            f"{listed(items.tolist())} there."
        )
        if cycle and np.count_nonzero(self.cycles == cycle - 1) == 1:
            sentence += " A position where the parents agree is a cycle too, and has had its turn."
        return sentence

    def _spread(self) -> str:
        birth = self.birth
        moved = np.flatnonzero(birth.unmutated != birth.first)
        if len(moved) == 0:
            return "This time SBX leaves every gene as the first parent has it."
        k = int(moved[0])
        first, second, child = told_apart(birth.first[k], birth.second[k], birth.unmutated[k])
        name = self.problem.gene_names[k]
        return (
            f"SBX draws {len(moved)} of {count(len(birth.first), 'gene')} anew, and leaves the rest "
            f"as the first parent's. For {name} the first parent has {first} and the second "
            f"{second}, and the child gets {child}."
        )


@frozen
class Mutating(Making):
    crossing: Crossing

    @cached_property
    def before(self) -> Array:
        return self.problem.encoding.confine(self.birth.unmutated)

    @property
    def changed(self) -> Mask:
        return np.asarray(self.before != self.birth.child)

    def _what(self) -> str:
        strays = int(np.count_nonzero(self.before != self.birth.unmutated))
        bounds = f" The bounds hold back {count(strays, 'gene')} from crossover." if strays else ""
        if strays and isinstance(self.problem.encoding, Variables):
            bounds = f" Bounds and rounding adjust {count(strays, 'gene')} from crossover."
        return f"Mutation {self._change()}.{bounds}"

    def _change(self) -> str:
        encoding = self.problem.encoding
        where = np.flatnonzero(self.changed).tolist()
        child = self.birth.child
        if not where:
            return "changes nothing this time"
        if isinstance(encoding, Tours):
            new = edges(child.tolist()) - edges(self.before.tolist())
            return f"gives the tour {count(len(new), 'new edge')}"
        if isinstance(encoding, Bits):
            return f"flips {count(len(where), 'bit')}, at {listed(where)}"
        if isinstance(encoding, Reals):
            k = where[0]
            shift = number(child[k] - self.before[k], 3)
            was, now = told_apart(self.before[k], child[k])
            name = self.problem.gene_names[k]
            return (
                f"changes {count(len(where), 'gene')}: {name} moves by {shift}, from {was} to {now}"
            )
        if isinstance(encoding, Variables):
            k = where[0]
            digits = digits_to_tell_apart([self.before[k]], [child[k]])
            was, now = (encoding.shown(k, genes[k], digits) for genes in (self.before, child))
            return (
                f"changes {count(len(where), 'gene')}: {encoding.names[k]} goes from {was} to {now}"
            )
        if len(where) == 2:
            return f"swaps {listed(self.before[where].tolist())}, at positions {listed(where)}"
        return f"changes {len(where)} positions: {listed(where)}"
