"""What all archives do alike: turn away what is covered, and drop what is dominated."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Array, Direction, Floats, as_numbers, signs
from evolab.options import whole_number
from evolab.pareto import finite
from evolab.problems.points import Points
from evolab.steps import Algorithm, Individual, Mark, Population, Search, Step, Steps, frozen
from evolab.steps.runs import Setup
from evolab.steps.step import Moment
from evolab.words import count, digits_to_tell_apart, listed, number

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
        self.maximize, self.offers = maximize, 0
        self.members: Population | None = None

    def evict(self, crowd: Population) -> tuple[int, float]:
        """A row of `crowd`, whose last row is the newcomer, and the figure that decided it."""
        raise NotImplementedError

    def leavers(self, newcomer: Population) -> tuple[list[int], float]:
        """The rows that go, where the newcomer's is the last, and the figure that decided it."""
        members, cost = self.members, newcomer.costs[0]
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
            raise ValueError(
                "Offer one point and one solution at a time, like the earlier ones. "
                f"Their shapes are {given}" + f", not {wanted}." * (given != wanted)
            )
        problem = Points(len(objectives), self.maximize)
        newcomer = Population(
            genes[None], objectives[None], finite(objectives * problem.signs)[None]
        )
        moment = Moment(Setup(UPDATE, None, problem, problem, {}, 0, 0), 0, self.offers + 1)
        return self.admit(newcomer, moment)

    def admit(
        self, newcomer: Population, moment: Moment, population: Population | None = None
    ) -> Offer:
        """Decide on one newcomer. `population` is the algorithm's, if the archive serves one."""
        before, (leavers, figure) = self.members or newcomer.take([]), self.leavers(newcomer)
        if len(before) in leavers:
            kind = "rejected" if math.isnan(figure) else "turned away"
        else:
            kind = "evicts" if not math.isnan(figure) else "displaces" if leavers else "accepted"
            stayers = [row for row in range(len(before) + 1) if row not in leavers]
            self.members = (before + newcomer).take(stayers)
        self.offers += 1
        after = self.members or before
        data = newcomer[0], before, tuple(leavers), figure, self.reason, self.capacity
        return Offer(moment, kind, population or after, *data, archive=after)

    def admit_all(self, search: Search, newcomers: Population, population: Population) -> Steps:
        for row in range(len(newcomers)):
            yield self.admit(newcomers.take(slice(row, row + 1)), search.now, population)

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


@frozen
class Offer(Step):
    """`archive` is the archive after the offer."""

    newcomer: Individual
    before: Population
    leavers: tuple[int, ...]  # rows of `before`; one past the end is the newcomer
    distance: float  # what decided an eviction, and otherwise NaN
    reason: str
    capacity: float

    @property
    def covered_by(self) -> Individual | None:
        covers = (self.before.costs <= self.newcomer.costs).all(axis=1)
        return self.before[int(covers.argmax())] if covers.any() else None

    @property
    def displaced(self) -> Population:
        return self.before.take(list(self.leavers) if self.kind == "displaces" else [])

    @property
    def evicted(self) -> Individual | None:
        if self.kind == "turned away":
            return self.newcomer
        return self.before[self.leavers[0]] if self.kind == "evicts" else None

    @property
    def lost_extremes(self) -> list[str]:
        """The objectives whose best value seen is no longer in the archive, because of this offer."""
        assert self.archive is not None
        best = np.vstack([self.before.costs, self.newcomer.costs]).min(axis=0)
        lost = self.archive.costs.min(axis=0) > best
        return [name for name, gone in zip(self.problem.objective_names, lost) if gone]

    def explain(self) -> str:
        return self._verdict() + self._on_constraints(self.newcomer, self.before)

    def _verdict(self) -> str:
        others = [one for one in (self.covered_by, self.evicted, *self.displaced) if one]
        digits = digits_to_tell_apart(*(one.objectives for one in (self.newcomer, *others)))
        new, named = self.newcomer.describe(digits), [one.describe(digits) for one in others]
        reason = self.reason.format(number(self.distance, 3))
        loss = f" The archive loses its best {listed(self.lost_extremes)}." * bool(
            self.lost_extremes
        )
        match self.kind:
            case "rejected" if others[0].costs == self.newcomer.costs:
                return f"Newcomer {new} equals a member of the archive, so it is rejected."
            case "rejected":
                return f"Newcomer {new} is dominated by member {named[0]}, so it is rejected."
            case "displaces":
                whom = f"{count(len(named), 'member')}, {listed(named, 3)}"
                return f"Newcomer {new} dominates and displaces {whom}."
            case "evicts":
                return f"The archive is full, so newcomer {new} evicts {named[0]}: {reason}.{loss}"
            case "turned away":
                return f"The archive is full, and newcomer {new} is itself the one to go: {reason}.{loss}"
        return f"No member covers newcomer {new}, and there is room, so it is accepted."

    def marks(self) -> list[Mark]:
        marks = [Mark("child", self.newcomer, "newcomer")]
        if cover := self.covered_by:
            marks.append(Mark("parent", cover, "covers it"))
        elif self.kind == "evicts" and self.evicted:
            marks.append(Mark("dropped", self.evicted, "evicted"))
            marks.append(
                Mark("link", np.array([self.newcomer.objectives, self.evicted.objectives]))
            )
        elif self.kind == "displaces":
            marks.append(Mark("dropped", self.displaced, "displaced"))
        return marks
