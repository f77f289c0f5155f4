"""The steps of the space-partition GA."""

from __future__ import annotations

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from evolab.algorithms.parts.making import Birth, making_of
from evolab.algorithms.space_partition.equations import MUTATION_SIZE, blend
from evolab.algorithms.space_partition.grid import Grid
from evolab.arrays import Floats, Indices, Mask, read_only
from evolab.operators.real import gaussian_mutation
from evolab.steps import Mark, Phase, Population, Step, frozen
from evolab.steps.step import MAKING
from evolab.words import count, listed, number


class Litter(NamedTuple):
    """How each child was made."""

    cells: Indices
    parents: Indices  # rows of the population before
    mates: Floats
    equations: Indices
    unmutated: Floats

    @staticmethod
    def joined(litters: list[Litter]) -> Litter:
        return Litter._make(read_only(np.concatenate(parts)) for parts in zip(*litters))


@frozen
class CellStep(Step):
    grid: Grid

    @cached_property
    def sizes(self) -> Indices:
        return read_only(np.bincount(self.grid.cell_of(self.solutions), minlength=self.grid.count))

    def explain(self) -> str:
        cuts = [str(slices) for slices in self.grid.slices if slices > 1]
        shape = f" ({' × '.join(cuts)})" if len(cuts) > 1 else ""
        if self.kind == "start":
            opening = f"The box is cut into {count(self.grid.count, 'cell')}{shape}, with"
        else:
            opening = f"Generation {self.generation} ends with"
        return (
            f"{opening} {len(self.population)} members in {np.count_nonzero(self.sizes)} of the cells "
            f"and {len(self.archive or ())} in the archive."
        )

    def marks(self) -> list[Mark]:
        return []


@frozen
class Breed(CellStep, Phase):
    before: Population
    litter: Litter
    children: Population

    deep_kinds = MAKING

    @cached_property
    def destinations(self) -> Indices:
        return read_only(self.grid.cell_of(self.children.solutions))

    def explain(self) -> str:
        uses = [(k, np.count_nonzero(self.litter.equations == k)) for k in (2, 3, 4)]
        migrants = np.count_nonzero(self.destinations != self.litter.cells)
        return (
            f"The cells breed {count(len(self.children), 'child', 'children')}: "
            f"{listed([f'{n} by equation {k}' for k, n in uses if n])}. "
            f"Mutation carries {migrants or 'none'} into another cell."
        )

    def marks(self) -> list[Mark]:
        return [Mark("new", self.children, "children")]

    def outcomes(self) -> list[str]:
        moved = self.destinations != self.litter.cells
        return ["migrates" if m else f"equation {k}" for m, k in zip(moved, self.litter.equations)]

    def explain_one(self, index: int) -> str:
        cell, equation = self.litter.cells[index], self.litter.equations[index]
        parent = self.before[self.litter.parents[index]]
        child = self.children[index]
        if self.destinations[index] != cell:
            return (
                f"Child {child.describe()} was bred in cell {cell}, but a mutation carries it into "
                f"cell {self.destinations[index]}, where it now belongs."
            )
        recipe = {
            2: "0.3 of the parent and 0.7 of a member of the cell",
            3: "0.3 of the parent and 0.7 of an archive member",
            4: "0.3 of the parent plus 0.21 of the difference between two archive members",
        }[equation]
        if self.options["crossover"]:
            recipe = "your cross of the parent and a member of the cell"
        if equation == 4 or self.options["crossover"]:
            recipe += ", held inside the cell"
        changes = np.count_nonzero(child.solution != self.litter.unmutated[index])
        if changes:
            recipe += f"; mutation then changes {count(int(changes), 'gene')}"
        sentence = (
            f"In cell {cell}, a parent that scores {parent.describe()} has a child that scores "
            f"{child.describe()}. Its genes are {recipe}."
        )
        if equation == 4:
            was, now = (number(float(np.linalg.norm(one.solution)), 3) for one in (parent, child))
            sentence += f" Its distance from the origin goes from {was} to {now}."
        return sentence

    def marks_of(self, index: int) -> list[Mark]:
        parent = self.before[self.litter.parents[index]]
        return [Mark("parent", parent, "parent"), Mark("child", self.children[index], "child")]

    def making_of(self, index: int) -> list[Step]:
        """The second parent is the mate, or in equation 4 the first of the two archive members."""
        litter = self.litter
        parent = self.before.solutions[litter.parents[index]]
        child = self.children.solutions[index]
        birth = Birth(parent, litter.mates[index], litter.unmutated[index], child)
        birth = birth._replace(part=f"Equation {litter.equations[index]}")
        sigma = MUTATION_SIZE * (self.grid.upper[-1] - self.grid.lower[0])
        crossover = self.options["crossover"] or blend
        mutation = self.options["mutation"] or partial(gaussian_mutation, sigma=sigma)
        return making_of(self, birth, crossover, mutation)


@frozen
class InCell(CellStep):
    cell: int


@frozen
class Thin(InCell):
    front: Population
    kept: Mask
    threshold: float

    def explain(self) -> str:
        dropped = int((~self.kept).sum())
        near = f"nearer than {number(self.threshold, 2)} to another"
        verdict = f"Thinning drops {dropped} for being {near}" if dropped else f"None is {near}"
        return (
            f"Cell {self.cell} has {count(len(self.front), 'non-dominated member')}. {verdict} in "
            f"decision space, which leaves {self.kept.sum()} to submit."
        )

    def marks(self) -> list[Mark]:
        return [
            Mark("dropped", self.front.take(~self.kept), "thinned out"),
            Mark("kept", self.front.take(self.kept), "submitted"),
        ]


@frozen
class Colonise(InCell):
    sources: tuple[int, ...]
    settlers: Population

    def explain(self) -> str:
        return (
            f"Cell {self.cell} has too few members to breed, so it gets "
            f"{count(len(self.settlers), 'colonist')}, each from a line through two parents and held "
            f"inside the cell. The parents are from "
            f"{listed([f'cell {cell}' for cell in dict.fromkeys(self.sources)])}."
        )

    def marks(self) -> list[Mark]:
        return [Mark("new", self.settlers, "colonists")]
