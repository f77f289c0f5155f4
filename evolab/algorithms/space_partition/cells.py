"""The cells' populations: how they breed, submit their best, and settle empty cells."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from evolab.algorithms.parts.breeding import variation_of
from evolab.algorithms.parts.hooks import checked_scorer
from evolab.algorithms.space_partition import equations
from evolab.algorithms.space_partition.grid import Grid
from evolab.algorithms.space_partition.steps import Breed, CellStep, Colonise, Litter, Thin
from evolab.archives import NearestInDecisions
from evolab.arrays import Floats, Indices, Mask, distances
from evolab.operators.real import gaussian_mutation
from evolab.operators.selection import binary_tournaments
from evolab.pareto import crowding, first_front, front_numbers
from evolab.steps import Population, Search, Step, Steps

MUTATION_RATE = 0.01  # for each gene, as in the paper's Table 1
BEST, CHILD, OTHER = 0, 1, 2  # who gets a cell's places first


class Submission(NamedTuple):
    cell: int
    front: Population  # the cell's non-dominated members
    kept: Mask  # which of them survive thinning
    threshold: float


class Cells:
    members: Population  # of all the cells together; where a member lies says whose it is

    def __init__(self, search: Search, grid: Grid) -> None:
        self.search = search
        self.grid = grid
        self.rng = search.rng
        self.options = search.options
        share, left_over = divmod(self.options["population"], grid.count)
        self.quota = np.full(grid.count, share)
        self.quota[:left_over] += 1
        self.viable = np.maximum(self.quota // 5, 2)  # the paper's M0: fewer than this do not breed
        self.elite = NearestInDecisions(self.options["archive"])
        if self.options["update_archive"]:
            self.elite.take_over(search.first_archive)
        self.own = variation_of(search)  # the user's operators, if there are any

    @staticmethod
    def begin(search: Search, grid: Grid) -> Generator[Step, None, Cells]:
        """Populate some of the cells, or carry on from the start step."""
        cells = Cells(search, grid)
        if search.start:
            cells.members = search.start.population
            return cells
        how_many = search.options["first_cells"] or max(grid.count // 2, min(grid.count, 2))
        chosen = np.sort(search.rng.permutation(grid.count)[:how_many])
        given = search.initial
        places = np.maximum(cells.quota - np.bincount(grid.cell_of(given), minlength=grid.count), 0)
        guesses = np.vstack([grid.random(cell, places[cell], search.rng) for cell in chosen])
        room = search.options["population"] - len(given)
        cells.members = search.evaluate(np.vstack([given, guesses[:room]]))
        yield cells.census("start")
        return cells

    def census(self, kind: str) -> CellStep:
        return CellStep(
            self.search.end, kind, self.members, archive=self.elite.members, grid=self.grid
        )

    def breed(self) -> Breed:
        """One generation in every viable cell. The best stay, and children take the other places."""
        parents = self.members
        homes = self.grid.cell_of(parents.solutions)
        priority = np.full(len(parents), OTHER)
        litters = []
        for cell in self._viable_cells() or np.unique(homes).tolist():
            rows = np.flatnonzero(homes == cell)
            ranks = front_numbers(parents.costs[rows])
            front = rows[ranks == 0]
            roomiest_first = front[(-crowding(parents.costs[front])).argsort(kind="stable")]
            best = roomiest_first[: self.quota[cell] // 2]
            priority[best] = BEST
            litters.append(self._litter(cell, rows, ranks, self.quota[cell] - len(best)))
        litter = Litter.joined(litters)
        children = self.search.evaluate(self._mutated(litter.unmutated))
        priority = np.concatenate([priority, np.full(len(children), CHILD)])
        self.members = self._fill_places(parents + children, priority)
        return Breed(
            self.search.now,
            "breed",
            self.members,
            archive=self.elite.members,
            grid=self.grid,
            before=parents,
            litter=litter,
            children=children,
        )

    def _litter(self, cell: int, rows: Indices, ranks: Indices, size: int) -> Litter:
        rng = self.rng
        options = self.options
        local = self.members.take(rows)
        firsts, _ = binary_tournaments(ranks[None].astype(float), size, rng)
        parents = local.solutions[firsts]
        stars = self._stars_in(cell)
        if options["guided"] and len(stars) and not options["crossover"]:
            equation = np.full(size, 3)
            one = rng.integers(len(stars), size=size)
            mates = stars[one]
            children = equations.blend(parents, mates)
            if len(stars) > 1 and options["pull"]:  # for every other child
                others = stars[(one + rng.integers(1, len(stars), size)) % len(stars)]
                equation[::2] = 4
                children[::2] = equations.pulled(parents, mates, others)[::2]
        else:
            equation = np.full(size, 2)
            if options["guided"]:
                mates = local.solutions[equations.distant_mates(local.costs, firsts, rng)]
            else:
                mates = local.solutions[rng.integers(len(local), size=size)]
            if options["crossover"]:
                children, _ = self.own.cross(parents, mates, rng)
            else:
                children = equations.blend(parents, mates)
        return Litter(
            cells=np.full(size, cell),
            parents=rows[firsts],
            mates=mates,
            equations=equation,
            unmutated=self.grid.confine(children, cell),
        )

    def _stars_in(self, cell: int) -> Floats:
        """The archive's solutions that lie in a cell."""
        stars = self.elite.solutions
        return stars[self.grid.cell_of(stars) == cell] if len(stars) else stars

    def _mutated(self, children: Floats) -> Floats:
        if self.options["mutation"]:
            return self.own.mutate(children, self.rng)
        rate = self.options["mutation_rate"]
        sigma = equations.MUTATION_SIZE * (self.grid.upper[-1] - self.grid.lower[0])
        mutants = gaussian_mutation(
            children, self.rng, sigma=sigma, rate=MUTATION_RATE if rate is None else rate
        )
        return self.search.problem.encoding.confine(mutants)

    def _fill_places(self, pool: Population, priority: Indices) -> Population:
        """Each cell keeps up to its quota, by priority and then by luck."""
        homes = self.grid.cell_of(pool.solutions)
        queue = np.lexsort((self.rng.random(len(pool)), priority, homes))
        homes = homes[queue]
        place_in_cell = np.arange(len(pool)) - homes.searchsorted(homes)
        return pool.take(queue[place_in_cell < self.quota[homes]])

    def thin(self, submission: Submission) -> Thin:
        return Thin(
            self.search.now,
            "thin",
            self.members,
            archive=self.elite.members,
            grid=self.grid,
            cell=submission.cell,
            front=submission.front,
            kept=submission.kept,
            threshold=submission.threshold,
        )

    def offer(self, submission: Submission) -> Steps:
        newcomers = submission.front.take(submission.kept)
        return self.elite.admit_all(self.search, newcomers, self.members)

    def colonise(self) -> Steps:
        """Fill half of the cells that cannot breed. Only cells that already could send parents."""
        grid = self.grid
        rng = self.rng
        mature = self._viable_cells()
        empty = [cell for cell in range(grid.count) if cell not in mature] if mature else []
        for cell in rng.permutation(empty)[: (len(empty) + 1) // 2].tolist():
            solutions = self.members.solutions
            homes = grid.cell_of(solutions)
            nearest = grid.nearest(cell, mature)[:2]
            sources = nearest[0], nearest[-1]  # a lone mature cell supplies both parents
            wanted = self.quota[cell] - np.count_nonzero(homes == cell)
            one = equations.emigrants(solutions[homes == sources[0]], grid, cell, wanted, rng)
            other = equations.emigrants(solutions[homes == sources[1]], grid, cell, wanted, rng)
            settlers = self.search.evaluate(equations.colonists(one, other, grid, cell, rng))
            self.members += settlers
            yield Colonise(
                self.search.now,
                "colonise",
                self.members,
                archive=self.elite.members,
                grid=grid,
                cell=cell,
                sources=sources,
                settlers=settlers,
            )

    def _viable_cells(self) -> list[int]:
        sizes = np.bincount(self.grid.cell_of(self.members.solutions), minlength=self.grid.count)
        return [cell for cell in range(self.grid.count) if sizes[cell] >= self.viable[cell]]


def submissions(
    members: Population, grid: Grid, options: Mapping[str, Any]
) -> Iterator[Submission]:
    """One for each inhabited cell."""
    thinning = checked_scorer("thinning", options["thinning"], "solutions", "threshold")
    homes = grid.cell_of(members.solutions)
    for cell in np.unique(homes).tolist():
        local = members.take(homes == cell)
        front = local.take(first_front(local.costs))
        threshold = options["gamma"] * float(distances(local.solutions, local.solutions).max())
        yield Submission(cell, front, thinning(front.solutions, threshold).astype(bool), threshold)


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
