"""Tours, side by side and laid over each other."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from evolab.arrays import Array, Floats
from evolab.operators.tours import edges
from evolab.problems import TSP
from evolab.steps import Mark, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.lettering import shortened
from evolab.views.drawing.palette import INK, Style, series
from evolab.views.panels.objectives import named
from evolab.views.panels.panel import (
    BARE_RIGHT,
    BARE_TOP,
    Panel,
    draws,
)
from evolab.words import count

MOST_TOURS = 3
SHARED = Style(INK, width=2.6)


def places(problem: TSP) -> Floats:
    """Where to draw the cities, within a square of side 1 around the origin."""
    if problem.cities is not None:
        xy = problem.cities[:, :2]
    else:  # classical scaling: the flat map that best respects the distances
        squares = problem.distances**2
        centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
        sizes, axes = np.linalg.eigh(-centred / 2)
        xy = axes[:, -2:] * np.sqrt(np.maximum(sizes[-2:], 1e-3 * sizes[-1]))
    low, high = xy.min(axis=0), xy.max(axis=0)
    return np.asarray((xy - (low + high) / 2) / ((high - low).max() or 1))


@draws(TSP)
class ToursPanel(Panel):
    """Up to three tours in a row, and then all of them together with their shared edges marked."""

    side_by_side = BARE_RIGHT
    stacked = BARE_TOP

    def __init__(self, canvas: Canvas, where: Rectangle, problem: TSP) -> None:
        self.canvas = canvas
        self.layer = canvas.panel(where, bare=True)
        self.places = places(problem)
        self.names = problem.labels or [str(city) for city in range(len(self.places))]
        self.width, self.height = canvas.figure.get_size_inches() * where[2:]
        self.layer.ax.set(xlim=(0, self.width), ylim=(0, self.height))

    def frame(self, slot: int, slots: int) -> Floats:
        """The cities' positions in one of a row of maps."""
        size = min(self.width / slots - 0.3, self.height - 0.5)
        centre = self.width * (slot + 0.5) / slots, (self.height - 0.2) / 2
        return np.asarray(self.places * size + centre)

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        tours = named(step, marks)
        self.show(
            [
                (one.solution.tolist(), style, f"{name}: {one.describe()}")
                for one, style, name in tours
            ]
        )

    def show(self, tours: Sequence[tuple[list[int], Style, str]]) -> None:
        tours = tours[:MOST_TOURS]
        slots = len(tours) + (len(tours) > 1)
        styles = [
            Style(style.colour, dashes=series(k).dashes) for k, (_, style, _) in enumerate(tours)
        ]
        for slot, ((tour, _, title), style) in enumerate(zip(tours, styles)):
            self.map(slot, slots, title, [(edges(tour), style)])
        if len(tours) > 1:
            each = [edges(tour) for tour, _, _ in tours]
            uses = Counter(edge for tour in each for edge in tour)
            shared = {edge for edge, times in uses.items() if times == len(each)}
            layers = [(tour - shared, style) for tour, style in zip(each, styles)]
            title = f"{count(len(shared), 'edge')} shared{' by all' if len(each) > 2 else ''}"
            self.map(slots - 1, slots, title, [*layers, (shared, SHARED)], named=False)
            self.canvas.key("shared edge", SHARED, "line")

    def map(
        self,
        slot: int,
        slots: int,
        title: str,
        layers: Iterable[tuple[set[tuple[int, int]], Style]],
        *,
        named: bool = True,
    ) -> Array:
        cities = self.frame(slot, slots)
        for pairs, style in layers:
            self.layer.lines(cities[np.array(sorted(pairs), dtype=int)], style)
        self.layer.dots(cities, Style(INK, size=3.5 if len(cities) < 100 else 1.2))
        self.layer.text(
            (self.width * (slot + 0.5) / slots, self.height - 0.1), title, align=0.5, size=9
        )
        if named and len(cities) <= 20 and slots <= 3:
            for (x, y), name in zip(cities.tolist(), self.names):
                self.layer.text((x + 0.05, y + 0.1), shortened(name, 10), size=7)
        return cities
