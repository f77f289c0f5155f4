"""The cells' populations: how they breed, submit their best, and settle empty cells."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from evolab.algorithms.phases import checked_scores
from evolab.algorithms.space_partition import equations
from evolab.algorithms.space_partition.grid import Grid
from evolab.algorithms.space_partition.steps import Breed, CellStep, Colonise, Litter, Thin
from evolab.archives import NearestInDecisions
from evolab.arrays import Indices, Mask, distances, read_only
from evolab.operators.real import gaussian_mutation
from evolab.operators.selection import binary_tournaments
from evolab.operators.variation import Variation
from evolab.pareto import crowding, first_front, front_numbers
from evolab.steps import Population, Search, Step, Steps

MUTATION_SIZE = 0.1  # the standard deviation, as a share of each variable's range


class Cells:
    members: Population  # of all the cells together; where a member lies says whose it is

    def __init__(self, search: Search, grid: Grid) -> None:
        self.search, self.grid, self.rng, self.options = (
            search,
            grid,
            search.rng,
            search.setup.options,
        )
        total, rate = self.options["population"], self.options["mutation_rate"]
        self.quota = total // grid.count + (np.arange(grid.count) < total % grid.count)
        self.viable = np.maximum(self.quota // 5, 2)  # the paper's M0: fewer than this do not breed
        self.elite = NearestInDecisions(self.options["archive"])
        self.own = Variation(
            search.problem.encoding, self.options["crossover"], self.options["mutation"], 1, rate
        )
        sigma = MUTATION_SIZE * (grid.upper[-1] - grid.lower[0])
        gaussian = partial(gaussian_mutation, sigma=sigma, rate=0.01 if rate is None else rate)
        self.mutate = self.own.mutate if self.options["mutation"] else gaussian
        if search.start:
            self.members = search.start.population
            self.elite.take_over(search.start.archive if self.options["update_archive"] else None)

    def populate(self, how_many: int) -> Step:
        lower, upper, solutions = self.grid.lower, self.grid.upper, []
        for cell in np.sort(self.rng.permutation(self.grid.count)[:how_many]):
            solutions.append(
                self.rng.uniform(lower[cell], upper[cell], (self.quota[cell], lower.shape[1]))
            )
        self.members = self.search.evaluate(np.vstack(solutions))
        return CellStep(self.search.end, "start", self.members, self.grid)

    def breed(self) -> Step:
        """One generation in every viable cell. The best stay, and children take the other places."""
        parents, homes = self.members, self.grid.cell_of(self.members.solutions)
        priority, litters = (
            np.full(len(parents), 2),
            [],
        )  # 0 for the best, 1 for children, 2 for the rest
        for cell in self._viable_cells() or np.unique(homes).tolist():
            rows = np.flatnonzero(homes == cell)
            ranks = front_numbers(parents.costs[rows])
            best = rows[ranks == 0]
            best = best[(-crowding(parents.costs[best])).argsort(kind="stable")][
                : self.quota[cell] // 2
            ]
            priority[best] = 0
            litters.append(self._litter(cell, rows, ranks, self.quota[cell] - len(best)))
        litter = Litter(*(read_only(np.concatenate(parts)) for parts in zip(*litters)))
        mutants = self.search.problem.encoding.confine(self.mutate(litter.unmutated, self.rng))
        children = self.search.evaluate(mutants)
        pool = parents + children
        priority = np.concatenate([priority, np.ones(len(children))])
        cells = self.grid.cell_of(pool.solutions)
        order = np.lexsort((self.rng.random(len(pool)), priority, cells))
        place_in_cell = np.arange(len(pool)) - cells[order].searchsorted(cells[order])
        self.members = pool.take(order[place_in_cell < self.quota[cells[order]]])
        data = self.grid, parents, litter, children
        return Breed(self.search.now, "breed", self.members, *data, archive=self.elite.members)

    def _litter(self, cell: int, rows: Indices, ranks: Indices, size: int) -> Litter:
        rng, x, guided = self.rng, self.members.solutions[rows], self.options["guided"]
        firsts, _ = binary_tournaments(ranks[None].astype(float), size, rng)
        stars = self.elite.solutions
        stars = stars[self.grid.cell_of(stars) == cell] if len(stars) else stars
        equation = np.full(size, 2)
        if guided and len(stars) and not self.options["crossover"]:
            one = rng.integers(len(stars), size=size)
            mates, equation[:] = stars[one], 3
            children = equations.blend(x[firsts], mates)
            if len(stars) > 1 and self.options["pull"]:
                other = stars[(one + rng.integers(1, len(stars), size)) % len(stars)]
                equation[::2], children[::2] = 4, equations.pulled(x[firsts], mates, other)[::2]
        else:
            costs = self.members.costs[rows]
            mates = x[
                equations.distant_mates(costs, firsts, rng)
                if guided
                else rng.integers(len(x), size=size)
            ]
            own = self.options["crossover"]
            children = (
                self.own.cross(x[firsts], mates, rng)[0]
                if own
                else equations.blend(x[firsts], mates)
            )
        return Litter(
            np.full(size, cell), rows[firsts], mates, equation, self.grid.confine(children, cell)
        )

    def submit(self) -> Steps:
        for cell, front, kept, threshold in submissions(self.members, self.grid, self.options):
            data = self.grid, cell, front, kept, threshold
            yield Thin(self.search.now, "thin", self.members, *data, archive=self.elite.members)
            yield from self.elite.admit_all(self.search, front.take(kept), self.members)

    def colonise(self) -> Steps:
        """Fill half of the cells that cannot breed. Only cells that already could send parents."""
        grid, rng, mature = self.grid, self.rng, self._viable_cells()
        empty = [cell for cell in range(grid.count) if cell not in mature] if mature else []
        for cell in rng.permutation(empty)[: (len(empty) + 1) // 2].tolist():
            solutions, homes = self.members.solutions, grid.cell_of(self.members.solutions)
            sources = (grid.nearest(cell, mature) * 2)[
                :2
            ]  # a lone mature cell supplies both parents
            wanted = self.quota[cell] - np.count_nonzero(homes == cell)
            one, other = (
                equations.emigrants(solutions[homes == c], grid, cell, wanted, rng) for c in sources
            )
            settlers = self.search.evaluate(equations.colonists(one, other, grid, cell, rng))
            self.members += settlers
            data = grid, cell, tuple(sources), settlers
            yield Colonise(
                self.search.now, "colonise", self.members, *data, archive=self.elite.members
            )

    def _viable_cells(self) -> list[int]:
        sizes = np.bincount(self.grid.cell_of(self.members.solutions), minlength=self.grid.count)
        return [cell for cell in range(self.grid.count) if sizes[cell] >= self.viable[cell]]


def submissions(
    members: Population, grid: Grid, options: Mapping[str, Any]
) -> Iterator[tuple[int, Population, Mask, float]]:
    """For each inhabited cell: its non-dominated members, which survive thinning, and at what distance."""
    homes = grid.cell_of(members.solutions)
    for cell in np.unique(homes).tolist():
        local = members.take(homes == cell)
        front = local.take(first_front(local.costs))
        threshold = options["gamma"] * float(distances(local.solutions, local.solutions).max())
        kept = checked_scores(options["thinning"], "thinning", front.solutions, threshold)
        yield cell, front, kept.astype(bool), threshold


def final_answer(step: Step) -> Population:
    """The archive, after one last submission if the run ends between two periods."""
    if not step.options["update_archive"]:
        return step.population.front()
    if not isinstance(step, CellStep) or (
        step.archive and step.generation % step.options["period"] == 0
    ):
        return (step.archive or step.population).front()
    elite = NearestInDecisions(step.options["archive"])
    elite.take_over(step.archive)
    for _, front, kept, _ in submissions(step.population, step.grid, step.options):
        for row in np.flatnonzero(kept).tolist():
            elite.admit(front.take([row]), step.moment)
    return (elite.members or step.population).front()
