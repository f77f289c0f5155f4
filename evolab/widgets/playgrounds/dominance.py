"""The dominance playground."""

from string import ascii_uppercase

import numpy as np
from numpy.typing import ArrayLike

from evolab import indicators, pareto
from evolab.arrays import Direction, Floats, as_points, signs
from evolab.views.drawing.house_style import DRAWING
from evolab.views.panels.dominance import DominanceView
from evolab.views.panels.spaces import Extent
from evolab.widgets.playground import Place, Playground
from evolab.widgets.stage import Control, Scene
from evolab.words import listed, number, point

MOST_POINTS = 26
EXAMPLE = [(1, 8), (3, 5), (4, 7), (6, 2), (8, 6)]


class DominancePlayground(Playground):
    def __init__(self, points: ArrayLike, maximize: Direction) -> None:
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
        extent = Extent.for_playing(self.points)
        self.view = DominanceView(extent)
        self.extent = extent
        self.layer = self.view.plane.layer
        super().__init__()
        self.refresh()

    @property
    def reference(self) -> Floats:
        """The worst corner of the chart."""
        return np.where(self.maximize, self.extent.low, self.extent.high)

    @property
    def hypervolume(self) -> float:
        inside = self.points[(self.points != self.reference).all(axis=1)]
        return indicators.hypervolume(inside, self.reference, maximize=self.maximize)

    def handles(self) -> Floats:
        return self.points

    def on_press(self, place: Place) -> None:
        super().on_press(place)
        self.selected = self.held if self.held is not None else self.selected

    def click(self, at: Floats) -> int | None:
        if len(self.points) == MOST_POINTS:
            self.notice = f"{MOST_POINTS} points is the limit. Remove one first."
            return None
        self.names.append(next(name for name in ascii_uppercase if name not in self.names))
        self.points = np.vstack([self.points, self.extent.snap(at, 20)])
        return len(self.points) - 1

    def move(self, handle: int, to: Floats) -> None:
        self.points[handle] = self.extent.snap(to, 20)

    def remove(self, handle: int) -> None:
        self.points = np.delete(self.points, handle, axis=0)
        self.selected = None
        del self.names[handle]

    def on_delete(self, _: None) -> None:
        if self.selected is not None:
            self.remove(self.selected)

    def on_maximize_f1(self, value: bool) -> None:
        self.maximize[0] = value

    def on_maximize_f2(self, value: bool) -> None:
        self.maximize[1] = value

    def _sentence(self, ranks: list[int]) -> str:
        best = sorted(name for name, rank in zip(self.names, ranks) if rank == 0)
        whole = f"Non-dominated: {listed(best, 12)}. Hypervolume: {number(self.hypervolume)}."
        if self.selected is None:
            return whole
        table = pareto.dominance(pareto.as_costs(self.points, self.maximize))
        beaten, beaten_by = (
            listed(np.array(self.names)[row].tolist(), 12).replace("none", "no point")
            for row in (table[self.selected], table[:, self.selected])
        )
        return (
            f"{self.names[self.selected]} {point(self.points[self.selected])} dominates {beaten} "
            f"and is dominated by {beaten_by}: it is in front {ranks[self.selected]}. {whole}"
        )

    def scene(self) -> Scene:
        ranks = pareto.ranks(self.points, maximize=self.maximize)
        self.view.show(self.points, self.names, ranks, self.selected, self.maximize, self.reference)
        controls = [
            Control("toggle", "maximize_f1", "maximise f1", self.maximize[0]),
            Control("toggle", "maximize_f2", "maximise f2", self.maximize[1]),
            Control("button", "delete", "Remove point", enabled=self.selected is not None),
        ]
        return Scene(
            images=[self.view.canvas.render()],
            sentence=self._sentence(ranks.tolist()),
            controls=[controls],
            hint="Click to add a point, drag to move it, right-click to remove it.",
            handles=self.places(self.points),
        )


@DRAWING
def dominance(points: ArrayLike = EXAMPLE, *, maximize: Direction = False) -> DominancePlayground:
    """Add, drag and remove points, and watch the fronts and the hypervolume change."""
    return DominancePlayground(points, maximize)
