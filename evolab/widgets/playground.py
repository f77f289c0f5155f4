"""What playgrounds share: things in the picture that can be picked up and dragged."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats
from evolab.views.drawing.layer import Layer
from evolab.widgets.stage import Control, Stage

Place = Sequence[float]  # where the pointer is, as shares of the picture's width and height
REACH = 0.022  # how near a handle counts as on it, as a share of the picture's width
ARROWS = {
    "←": ("ArrowLeft", -1, 0),
    "→": ("ArrowRight", 1, 0),
    "↑": ("ArrowUp", 0, 1),
    "↓": ("ArrowDown", 0, -1),
}
KEYS = "Or with the keyboard: n picks the next, and the arrows move it."


def places_in(layer: Layer, points: ArrayLike) -> list[list[float]]:
    """Where points of a panel are in the picture."""
    ax = layer.ax
    places = (ax.transData - ax.figure.transFigure).transform(np.reshape(points, (-1, 2)))
    return [[x, y] for x, y in places.tolist()]


class Playground(Stage):
    """A subclass says where its `handles` are, and what it means to `move` one or to `click`."""

    layer: Layer  # the panel that takes the pointer
    held: int | None = None
    selected: int | None = 0  # the handle that the arrow keys move
    nudges = 100  # that it takes to cross the panel

    def handles(self) -> Floats:
        """The things that can be dragged, in the panel's own coordinates."""
        return np.empty((0, 2))

    def handle_names(self) -> list[str]:
        return []

    def move(self, handle: int, to: Floats) -> None:
        """A handle was dragged to a point inside the panel."""

    def click(self, at: Floats) -> int | None:
        """The pointer went down beside all handles. Return a handle if that made one."""
        return None

    def remove(self, handle: int) -> None:
        """A handle was right-clicked."""

    def on_press(self, place: Place) -> None:
        self.held = self._handle_at(place)
        if self.held is None and self.layer.ax.get_position().contains(*place):
            self.held = self.click(self._point_at(place))
        if self.held is not None:
            self.selected = self.held

    def on_drag(self, place: Place) -> None:
        if self.held is not None:
            self.move(self.held, self._point_at(place))

    def on_release(self, _: Place) -> None:
        self.held = None

    def on_remove(self, place: Place) -> None:
        if (handle := self._handle_at(place)) is not None:
            self.remove(handle)

    def on_pick(self, name: str) -> None:
        self.selected = self.handle_names().index(name)

    def on_nudge(self, arrow: str) -> None:
        if self.selected is not None:
            limits = self.layer.ax.viewLim
            to = self.handles()[self.selected] + ARROWS[arrow][1:] * self.stride()
            self.move(self.selected, np.clip(to, limits.min, limits.max))

    def stride(self) -> Floats:
        return np.asarray(np.divide(self.layer.ax.viewLim.size, self.nudges))

    def keyboard(self, arrows: str = "←→↑↓") -> list[Control]:
        """Controls that do what dragging does."""
        names = self.handle_names()
        chosen = None if self.selected is None else names[self.selected]
        menu = Control("menu", "pick", "move", chosen, choices=names, key="n", enabled=bool(names))
        buttons = [
            Control("button", "nudge", arrow, arrow, key=ARROWS[arrow][0], enabled=bool(chosen))
            for arrow in arrows
        ]
        return [menu, *buttons]

    def places(self, points: ArrayLike) -> list[list[float]]:
        return places_in(self.layer, points)

    def _point_at(self, place: Place) -> Floats:
        ax = self.layer.ax
        inside = np.clip(place, *ax.get_position().get_points())
        return (ax.figure.transFigure - ax.transData).transform(inside)

    def _handle_at(self, place: Place) -> int | None:
        size = self.layer.ax.figure.bbox.size
        offsets = np.reshape(self.places(self.handles()), (-1, 2)) - place
        gaps = np.hypot(*(offsets * size / size[0]).T)
        return int(gaps.argmin()) if len(gaps) and gaps.min() < REACH else None
