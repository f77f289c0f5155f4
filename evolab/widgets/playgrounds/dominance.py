"""The dominance playground."""

from collections.abc import Sequence
from string import ascii_uppercase

import numpy as np
from numpy.typing import ArrayLike

from evolab import indicators, pareto
from evolab.arrays import Direction, Floats, as_numbers, as_points, signs
from evolab.problems.problem import as_labels
from evolab.views.drawing.house_style import DRAWING
from evolab.views.panels.dominance import DominanceView
from evolab.views.panels.spaces import Extent
from evolab.widgets.playground import KEYS, Playground
from evolab.widgets.stage import Control, Scene
from evolab.words import listed, number, point

MOST_POINTS = 26
GRID = 20
EXAMPLE = [(1, 8), (3, 5), (4, 7), (6, 2), (8, 6)]


class DominancePlayground(Playground):
    def __init__(
        self,
        points: ArrayLike,
        maximize: Direction,
        names: Sequence[str] | None = None,
        reference: ArrayLike | None = None,
    ) -> None:
        self.points = (
            as_points(points).reshape(-1, 2) if np.size(points) == 0 else as_points(points)
        )
        if self.points.shape[1] != 2 or not np.isfinite(self.points).all():
            raise ValueError("The playground takes finite points with two objectives.")
        if len(self.points) > MOST_POINTS:
            raise ValueError(f"The playground takes at most {MOST_POINTS} points.")
        self.maximize = (signs(maximize, 2) < 0).tolist()
        self.names = list(ascii_uppercase[: len(self.points)])
        self.selected = 1 if len(self.points) > 1 else None
        self.axes = as_labels(names, 2, "names") or ("f1", "f2")
        self._reference = None if reference is None else as_numbers(reference, "reference")
        everything = self.points
        if self._reference is not None:
            if self._reference.shape != (2,) or not np.isfinite(self._reference).all():
                raise ValueError(f"reference must be two finite numbers, not {reference!r}.")
            everything = np.vstack([self.points, self._reference])
        self.extent = Extent.for_playing(everything)
        self.view = DominanceView(self.extent, self.axes)
        self.layer = self.view.plane.layer
        super().__init__()
        self.refresh()

    @property
    def reference(self) -> Floats:
        """The worst corner of the chart, until it is moved."""
        corner = np.where(self.maximize, self.extent.low, self.extent.high)
        return corner if self._reference is None else self._reference

    @property
    def hypervolume(self) -> float:
        reference = self.reference
        ahead = np.where(self.maximize, self.points > reference, self.points < reference)
        inside = self.points[ahead.all(axis=1)]
        return indicators.hypervolume(inside, reference, maximize=self.maximize)

    @property
    def chosen(self) -> int | None:
        """The selected point, unless that is the reference."""
        return None if self.selected == len(self.points) else self.selected

    def handles(self) -> Floats:
        return np.vstack([self.points, self.reference])

    def handle_names(self) -> list[str]:
        return [*self.names, "reference"]

    def stride(self) -> Floats:
        return 1 / self.extent.marks_per_unit(GRID)

    def on_add(self, _: None) -> None:
        self.selected = self.click((self.extent.low + self.extent.high) / 2)

    def click(self, at: Floats) -> int | None:
        if len(self.points) == MOST_POINTS:
            self.notice = f"{MOST_POINTS} points is the limit. Remove one first."
            return None
        self.names.append(next(name for name in ascii_uppercase if name not in self.names))
        self.points = np.vstack([self.points, self.extent.snap(at, GRID)])
        return len(self.points) - 1

    def move(self, handle: int, to: Floats) -> None:
        if handle == len(self.points):
            self._reference = self.extent.snap(to, GRID)
        else:
            self.points[handle] = self.extent.snap(to, GRID)

    def remove(self, handle: int) -> None:
        if handle == len(self.points):
            return
        self.points = np.delete(self.points, handle, axis=0)
        self.selected = None
        del self.names[handle]

    def on_delete(self, _: None) -> None:
        if self.selected is not None:
            self.remove(self.selected)

    def on_maximize_f1(self, value: bool) -> None:
        self.maximize[0] = value
        self._reference = None

    def on_maximize_f2(self, value: bool) -> None:
        self.maximize[1] = value
        self._reference = None

    def _sentence(self, ranks: list[int]) -> str:
        best = sorted(name for name, rank in zip(self.names, ranks) if rank == 0)
        whole = f"Non-dominated: {listed(best, 12)}. Hypervolume: {number(self.hypervolume)}."
        if self.selected == len(self.points):
            return f"The reference is {point(self.reference)}. {whole}"
        if self.chosen is None:
            return whole
        table = pareto.dominance(pareto.as_costs(self.points, self.maximize))
        beaten, beaten_by = (
            listed(np.array(self.names)[row].tolist(), 12).replace("none", "no point")
            for row in (table[self.chosen], table[:, self.chosen])
        )
        return (
            f"{self.names[self.chosen]} {point(self.points[self.chosen])} dominates {beaten} "
            f"and is dominated by {beaten_by}: it is in front {ranks[self.chosen]}. {whole}"
        )

    def scene(self) -> Scene:
        ranks = pareto.ranks(self.points, maximize=self.maximize)
        self.view.show(self.points, self.names, ranks, self.chosen, self.maximize, self.reference)
        controls = [
            Control("toggle", "maximize_f1", f"maximise {self.axes[0]}", self.maximize[0]),
            Control("toggle", "maximize_f2", f"maximise {self.axes[1]}", self.maximize[1]),
            Control("button", "add", "Add point"),
            Control("button", "delete", "Remove point", enabled=self.chosen is not None),
        ]
        return Scene(
            images=[self.view.canvas.render()],
            sentence=self._sentence(ranks.tolist()),
            controls=[[*controls, *self.keyboard()]],
            hint=f"Click to add a point, right-click to remove it. Drag a point or the reference. {KEYS}",
            handles=self.places(self.handles()),
        )


@DRAWING
def dominance(
    points: ArrayLike = EXAMPLE,
    *,
    maximize: Direction = False,
    names: Sequence[str] | None = None,
    reference: ArrayLike | None = None,
) -> DominancePlayground:
    """Add, drag and remove points, and watch the fronts and the hypervolume change.

    `names` are the two objectives'. The `reference` starts in the worst corner, unless given.
    """
    return DominancePlayground(points, maximize, names, reference)
