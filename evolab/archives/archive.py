"""What all archives do alike: turn away what is covered, and drop what is dominated."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from evolab.archives.offer import Offer
from evolab.arrays import Array, Direction, Floats, as_numbers, signs
from evolab.options import whole_number
from evolab.pareto import finite, first_front
from evolab.problems.points import Points
from evolab.steps import Algorithm, Population, Search, Steps
from evolab.steps.runs import Setup
from evolab.steps.step import Moment
from evolab.words import number

UPDATE = Algorithm(
    "Archive update",
    """
    if a member dominates or equals it: reject it    # rejected
    else if it dominates members: they leave         # displaces
    else if there is room: it joins                  # accepted
    else the archive's rule says who must go         # evicts, turned away
    """,
)


class Archive:
    """A subclass says in `evict` who goes when there is one member too many."""

    reason = "the archive's rule picks it"  # why someone was evicted; {} is evict's figure

    def __init__(self, capacity: int, *, maximize: Direction = False) -> None:
        signs(maximize, 0)
        self.capacity: float = whole_number("capacity", capacity)
        self.maximize = maximize
        self.offers = 0
        self.members: Population | None = None

    def evict(self, crowd: Population) -> tuple[int, float]:
        """A row of `crowd`, whose last row is the newcomer, and the figure that decided it."""
        raise NotImplementedError

    def leavers(self, newcomer: Population) -> tuple[list[int], float]:
        """The rows that go, where the newcomer's is the last, and the figure that decided it."""
        members = self.members
        cost = newcomer.costs[0]
        if not members:
            return [], math.nan
        if (members.costs <= cost).all(axis=1).any():
            return [len(members)], math.nan
        dominated = (cost <= members.costs).all(axis=1).nonzero()[0].tolist()
        if dominated or len(members) < self.capacity:
            return dominated, math.nan
        row, figure = self.evict(members + newcomer)
        return [row], figure

    def offer(self, point: ArrayLike, solution: ArrayLike | None = None) -> Offer:
        """Offer a point in objective space, and the solution that it belongs to if there is one."""
        objectives = np.atleast_1d(as_numbers(point, "point"))
        genes = objectives if solution is None else np.atleast_1d(as_numbers(solution, "solution"))
        given = objectives.shape, genes.shape
        wanted = (self.objectives[0].shape, self.solutions[0].shape) if self.members else given
        if given != wanted or objectives.ndim != 1 or genes.ndim != 1:
            contrast = f", not {wanted}" if given != wanted else ""
            raise ValueError(
                "Offer one point and one solution at a time, like the earlier ones. "
                f"Their shapes are {given}{contrast}."
            )
        problem = Points(len(objectives), self.maximize)
        newcomer = Population(
            genes[None], objectives[None], finite(objectives * problem.signs)[None]
        )
        setup = Setup(
            algorithm=UPDATE,
            function=None,
            problem=problem,
            searched=problem,
            options={},
            seed=0,
            generations=0,
        )
        return self.admit(newcomer, Moment(setup, generation=0, evaluations=self.offers + 1))

    def admit(
        self, newcomer: Population, moment: Moment, population: Population | None = None
    ) -> Offer:
        """Decide on one newcomer. `population` is the algorithm's, if the archive serves one."""
        before = self.members or newcomer.take([])
        leavers, figure = self.leavers(newcomer)
        overflowed = not math.isnan(figure)
        joins = len(before) not in leavers
        if not joins:
            kind = "turned away" if overflowed else "rejected"
        elif overflowed:
            kind = "evicts"
        else:
            kind = "displaces" if leavers else "accepted"
        if joins:
            stayers = [row for row in range(len(before) + 1) if row not in leavers]
            self.members = (before + newcomer).take(stayers)
        self.offers += 1
        after = self.members or before
        return Offer(
            moment,
            kind,
            population or after,
            archive=after,
            newcomer=newcomer[0],
            before=before,
            leavers=tuple(leavers),
            distance=figure,
            reason=self.reason,
            capacity=self.capacity,
        )

    def admit_all(self, search: Search, newcomers: Population, population: Population) -> Steps:
        for row in range(len(newcomers)):
            yield self.admit(newcomers.take(slice(row, row + 1)), search.now, population)

    def admit_front(self, search: Search, population: Population) -> Steps:
        """Offer each non-dominated member of a population."""
        front = population.take(first_front(population.costs))
        return self.admit_all(search, front, population)

    def take_over(self, members: Population | None) -> None:
        """Carry on from an earlier archive, which may have been larger."""
        while members and len(members) > self.capacity:
            members = members.take(np.arange(len(members)) != self.evict(members)[0])
        self.members = members

    @property
    def objectives(self) -> Floats:
        return self.members.objectives if self.members else np.empty((0, 0))

    @property
    def solutions(self) -> Array:
        return self.members.solutions if self.members else np.empty((0, 0))

    def __len__(self) -> int:
        return len(self.members or ())

    def __repr__(self) -> str:
        return f"<{type(self).__name__} archive: {len(self)} of {number(self.capacity)}>"
