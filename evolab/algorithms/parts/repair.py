"""The greedy repair of overloaded knapsacks, as steps: child by child, and item by item."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from evolab.arrays import Floats, Indices, Mask, read_only
from evolab.problems import Knapsack
from evolab.steps import Individual, Mark, Phase, Population, Search, Step, Steps, frozen
from evolab.words import count, number, point


def repairs(search: Search, children: Population, archive: Population | None) -> Steps:
    """Evaluating a knapsack repairs it on the way; this step lets a student look at that."""
    if isinstance(search.problem, Knapsack):
        yield Repair(search.now, "repair", children, knapsack=search.problem, archive=archive)


@frozen
class Repair(Phase):
    knapsack: Knapsack
    deep_kinds = ("drop item",)

    @cached_property
    def removals(self) -> Indices:
        return read_only((self.solutions & ~self.knapsack.repair(self.solutions)).sum(axis=1))

    def explain(self) -> str:
        return (
            f"{np.count_nonzero(self.removals)} of the {len(self.population)} children were too heavy, "
            f"and were scored without their worst items: {self.removals.sum():,} in all."
        )

    def outcomes(self) -> list[str]:
        return ["repaired" if removed else "fits" for removed in self.removals]

    def explain_one(self, index: int) -> str:
        child = self.population[index]
        removed = int(self.removals[index])
        load = point(self.knapsack.weights @ child.solution)
        room = point(self.knapsack.capacities)
        fate = f"Without its {count(removed, 'worst item')} it fits" if removed else "It fits"
        return f"Child {index} weighs {load}, with room for {room}. {fate}, and scores {child.describe()}."

    def marks_of(self, index: int) -> list[Mark]:
        return [Mark("child", self.population[index], f"child {index}")]

    def decisions_of(self, index: int) -> Sequence[Step]:
        child = self.population[index]
        bag = child.solution
        worst_first = self.knapsack.repair_order[bag[self.knapsack.repair_order]]
        steps = []
        for item in worst_first[: self.removals[index]].tolist():
            load = self.knapsack.weights @ bag
            bag = bag & (np.arange(len(bag)) != item)
            steps.append(
                Drop(
                    self.moment,
                    "drop item",
                    self.population,
                    archive=self.archive,
                    knapsack=self.knapsack,
                    child=child,
                    item=item,
                    load=load,
                    packed=bag,
                )
            )
        return steps


@frozen
class Drop(Step):
    knapsack: Knapsack
    child: Individual
    item: int
    load: Floats  # before the item goes
    packed: Mask  # afterwards

    def explain(self) -> str:
        knapsack = self.knapsack
        k = int((self.load - knapsack.limits).argmax())
        fits = (knapsack.weights @ self.packed <= knapsack.limits).all()
        return (
            f"Knapsack {k + 1} holds {number(self.load[k])}, with room for "
            f"{number(knapsack.capacities[k])}. Of what is packed, "
            f"{knapsack.labels[self.item] if knapsack.labels else f'item {self.item}'} earns least "
            f"for its weight ({number(knapsack.ratios[self.item], 3)} at best), so it goes. "
            + ("Now everything fits." if fits else "That is not yet enough.")
        )

    def marks(self) -> list[Mark]:
        before = self.packed | (np.arange(len(self.packed)) == self.item)
        return [
            Mark("parent", self._bag(before), "before"),
            Mark("mate", self._bag(self.packed), "after"),
        ]

    def _bag(self, packed: Mask) -> Individual:
        profits = self.knapsack.profits @ packed
        return Individual(packed, tuple(profits.tolist()), tuple((-profits).tolist()))
