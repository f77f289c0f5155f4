"""The step that tells what an archive did with a newcomer."""

from __future__ import annotations

import numpy as np

from evolab.steps import Individual, Mark, Population, Step, described, frozen
from evolab.words import count, listed, number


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
        new, *named = described(self.newcomer, *others)
        reason = self.reason.format(number(self.distance, 3))
        lost = self.lost_extremes
        loss = f" The archive loses its best {listed(lost)}." if lost else ""
        match self.kind:
            case "rejected" if others[0].costs != self.newcomer.costs:
                return f"Newcomer {new} is dominated by member {named[0]}, so it is rejected."
            case "rejected" if others[0].objectives == self.newcomer.objectives:
                return f"Newcomer {new} equals a member of the archive, so it is rejected."
            case "rejected":  # they break the constraints by as much
                return f"Newcomer {new} is no better than member {named[0]}, so it is rejected."
            case "displaces":
                whom = f"{count(len(named), 'member')}, {listed(named, 3)}"
                return f"Newcomer {new} dominates and displaces {whom}."
            case "evicts":
                return f"The archive is full, so newcomer {new} evicts {named[0]}: {reason}.{loss}"
            case "turned away":
                loss = f" So the archive misses the best {listed(lost)}." if lost else ""
                return f"The archive is full, and newcomer {new} is itself the one to go: {reason}.{loss}"
        return f"No member covers newcomer {new}, and there is room, so it is accepted."

    def marks(self) -> list[Mark]:
        marks = [Mark("child", self.newcomer, "newcomer")]
        if self.covered_by:
            marks.append(Mark("parent", self.covered_by, "covers it"))
        elif self.kind == "evicts" and self.evicted:
            marks.append(Mark("dropped", self.evicted, "evicted"))
            marks.append(
                Mark("link", np.array([self.newcomer.objectives, self.evicted.objectives]))
            )
        elif self.kind == "displaces":
            marks.append(Mark("dropped", self.displaced, "displaced"))
        return marks
