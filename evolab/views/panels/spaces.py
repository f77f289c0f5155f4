"""Objective space: a strip for one objective, a plane for two, and parallel axes for more."""

from collections.abc import Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from evolab.arrays import Floats
from evolab.pareto import INFINITE
from evolab.steps import Mark
from evolab.views.drawing.canvas import Canvas, Rectangle, better
from evolab.views.drawing.lettering import shortened
from evolab.views.drawing.palette import GREY, INK, STYLES, Style
from evolab.words import number

PLACES = "ideal", "extreme", "direction", "empty direction"  # roles whose shapes are only points
MOST_DRAWN = 1500  # of one group; more would only slow the picture down


class Extent:
    """The range of each axis. It holds still, unless the population would leave it."""

    def __init__(self, points: Floats, margin: float = 0.12) -> None:
        low, high = _bounds(points)
        span = np.where(high > low, high - low, np.maximum(abs(high) / 2, 1e-9 + (high == 0)))
        self.low, self.high = low - margin * span, high + margin * span
        self.seen = low, high

    def include(self, points: Floats) -> None:
        self.seen = _bounds(np.vstack([points, *self.seen]))
        low, high = _bounds(np.vstack([points, self.low, self.high]))
        room = 0.4 * (high - low)  # plenty, so that it seldom happens again
        self.low = np.where(low < self.low, low - room, self.low)
        self.high = np.where(high > self.high, high + room, self.high)

    def stop_at_zero(self) -> None:
        """Where an axis's ends are written out, a margin must not suggest impossible values."""
        least, most = self.seen
        self.low = np.where(least >= 0, np.maximum(self.low, 0), self.low)
        self.high = np.where((most <= 0) & (least < 0), np.minimum(self.high, 0), self.high)

    @staticmethod
    def for_playing(points: Floats) -> "Extent":
        """From 0 to 10 if the points allow it, since those numbers are easy to work with."""
        fits = ((points >= 0) & (points <= 10)).all()
        return Extent(np.array([[0.0, 0], [10, 10]]), margin=0) if fits else Extent(points)

    def snap(self, point: Floats, divisions: int) -> Floats:
        """On a grid, so that ties are easy to make and sums are easy to check."""
        per_unit = self.marks_per_unit(divisions)
        return self.clip(np.round(point * per_unit) / per_unit)

    def marks_per_unit(self, divisions: int) -> Floats:
        return np.asarray(divisions / 10.0 ** np.floor(np.log10(self.high - self.low)))

    def shares(self, points: ArrayLike) -> Floats:
        """From 0 at the low end of each axis to 1 at the high end."""
        return np.asarray((self.clip(points) - self.low) / (self.high - self.low))

    def clip(self, points: ArrayLike) -> Floats:
        return np.asarray(np.minimum(np.maximum(points, self.low), self.high), dtype=float)


def _bounds(points: Floats) -> tuple[Floats, Floats]:
    usable = abs(points) < INFINITE
    low = points.min(axis=0, where=usable, initial=np.inf)
    high = points.max(axis=0, where=usable, initial=-np.inf)
    return np.where(low > high, 0, low), np.where(low > high, 0, high)


def round_values(low: float, high: float, most: int) -> list[float]:
    """Where to put ticks."""
    ticks = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high)
    return [float(f"{tick:.12g}") for tick in ticks if low <= tick <= high]


def thinned(points: Floats, most: int = MOST_DRAWN) -> Floats:
    return points[:: 1 + len(points) // most]


class Plane:
    """Two objectives, one on each axis."""

    def __init__(
        self,
        canvas: Canvas,
        where: Rectangle,
        extent: Extent,
        names: Sequence[str],
        maximize: Sequence[bool],
    ) -> None:
        self.canvas = canvas
        self.extent = extent
        self.layer = canvas.panel(where)
        self.turn(names, maximize)

    def turn(self, names: Sequence[str], maximize: Sequence[bool]) -> None:
        """Say which way is better."""
        self.maximize = np.array(maximize)
        self.layer.ax.xaxis.label.set_text(better(names[0], maximize[0]))
        self.layer.ax.yaxis.label.set_text(better(names[1], maximize[1]))

    def frame(self) -> None:
        low = self.extent.low
        high = self.extent.high
        if not np.array_equal(self.layer.ax.viewLim.get_points(), [low, high]):
            self.layer.ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))

    def group(self, points: Floats, style: Style, name: str) -> None:
        if len(points):
            self.layer.dots(self.extent.clip(thinned(points)), style)
            if name:
                self.canvas.key(name, style)

    def truth(self, front: Floats) -> None:
        style = STYLES["truth"] if len(front) <= 60 else Style(INK, "o", 1.1)
        self.layer.dots(thinned(front, 400), style)
        self.canvas.key("true front", style._replace(size=max(style.size, 2.5)))

    def one(self, point: ArrayLike, style: Style, name: str) -> None:
        shown = self.extent.clip(point)
        self.layer.dots(shown, style)
        if name:
            self.layer.label(
                shown, name if (shown == point).all() else f"{name} (off the chart)", style.colour
            )

    def shadow(self, point: ArrayLike, name: str, style: Style = STYLES["region"]) -> None:
        """Shade all that a point dominates."""
        worst = np.where(self.maximize, self.extent.low, self.extent.high)
        self.layer.boxes(*self.extent.clip(point), *worst, style)  # type: ignore[call-arg]
        self.canvas.key(f"what {name} dominates", style, "area")

    def shape(self, mark: Mark, corners: Floats) -> None:
        """One point; or pairs of points, which are opposite corners of boxes or ends of lines."""
        style = STYLES[mark.role]
        if corners.size == 2 or mark.role in PLACES:
            self.group(corners.reshape(-1, 2), style, mark.name)
            return
        pairs = corners.reshape(-1, 2, 2)
        if mark.role == "box":
            self.layer.boxes(*self.extent.clip(pairs).reshape(-1, 4).T, style)  # type: ignore[call-arg]
        else:
            self.layer.lines(self._shortened(pairs), style)
        if mark.name:
            self.canvas.key(mark.name, style, "area" if mark.role == "box" else "line")

    def _shortened(self, lines: Floats) -> Floats:
        """Very long lines cut to a length that can be drawn, each still pointing the same way."""
        starts = lines[:, 0]
        strides = lines[:, 1] - starts
        charts = abs(strides / (self.extent.high - self.extent.low)).max(axis=1, keepdims=True)
        return np.stack([starts, starts + strides / np.maximum(charts / 100, 1)], axis=1)


class ParallelAxes:
    """An upright axis for each objective, better end up. A solution is a line across them."""

    def __init__(
        self,
        canvas: Canvas,
        where: Rectangle,
        extent: Extent,
        names: Sequence[str],
        maximize: Sequence[bool],
    ) -> None:
        self.canvas = canvas
        self.extent = extent
        self.maximize = np.array(maximize)
        self.layer = canvas.panel(where, ylabel="(better →)")
        self.x = np.arange(len(names), dtype=float)
        self._axis_of = {f"best {name}": axis for axis, name in enumerate(names)}
        ax = self.layer.ax
        ax.set(xlim=(-0.55, len(names) - 0.55), ylim=(-0.05, 1.05), yticks=[])
        ax.set_xticks(self.x, [shortened(name, 12) for name in names], parse_math=False)
        ax.spines[:].set_visible(False)
        ax.vlines(self.x, 0, 1, color=INK, linewidth=0.7)

    def frame(self) -> None:
        self.extent.stop_at_zero()
        for k, (low, high) in enumerate(zip(self.extent.low, self.extent.high)):
            for value in round_values(low, high, most=4 if len(self.x) <= 8 else 2):
                y = self.heights(np.full(len(self.x), value))[0, k]
                self.layer.line([(k - 0.03, y), (k + 0.03, y)], Style(INK, width=0.8))
                self.layer.tick((k, y), number(value))

    def heights(self, points: ArrayLike) -> Floats:
        share = self.extent.shares(points)
        return np.atleast_2d(np.where(self.maximize, share, 1 - share))

    def values(self, heights: Floats) -> Floats:
        share = np.where(self.maximize, heights, 1 - heights)
        return np.asarray(self.extent.low + share * (self.extent.high - self.extent.low))

    def _lines(self, points: ArrayLike) -> Floats:
        return np.stack(np.broadcast_arrays(self.x, self.heights(points)), axis=-1)

    def group(self, points: Floats, style: Style, name: str) -> None:
        if len(points):
            style = style._replace(width=0.5, dashes=(3, 3) if style.marker == "x" else None)
            if len(points) <= 10:
                style = style._replace(width=1.4)
            elif style.colour == GREY:
                style = style._replace(colour="#cfcfcf", width=0.4)
            self.layer.lines(self._lines(thinned(points, 125)), style)
            if name:
                self.canvas.key(name, style._replace(width=1.2), "line")

    def truth(self, front: Floats) -> None:
        """More lines would hide the population."""

    def one(self, point: ArrayLike, style: Style, name: str) -> None:
        (line,) = self._lines(point)
        if style.size:  # a mere note leaves the line as it is
            self.layer.line(line, style._replace(width=1.8))
        self.layer.dots(line, style)
        if name:
            self.layer.label(line[self._axis_of.get(name, -1)], name, style.colour)

    def shadow(self, point: ArrayLike, name: str) -> None:
        (line,) = self._lines(point)
        self.layer.area([*line, (line[-1, 0], 0), (line[0, 0], 0)], STYLES["region"])
        self.canvas.key(f"{name} dominates lines in here", STYLES["region"], "area")

    def shape(self, mark: Mark, corners: Floats) -> None:
        """Boxes, distances and directions have no picture on parallel axes."""
        if mark.role == "extreme" and len(self.x) > 3:  # three have a picture of their own
            self.group(corners.reshape(-1, len(self.x)), STYLES[mark.role], mark.name)


class Strip:
    """One objective, from left to right. Members are spread up and down only to be seen."""

    def __init__(
        self,
        canvas: Canvas,
        where: Rectangle,
        extent: Extent,
        names: Sequence[str],
        maximize: Sequence[bool],
    ) -> None:
        self.canvas = canvas
        self.extent = extent
        self.layer = canvas.panel(where, better(names[0], maximize[0]))
        self.layer.ax.set_yticks([])
        self.layer.ax.spines["left"].set_visible(False)

    def frame(self) -> None:
        self.layer.ax.set_xlim(self.extent.low[0], self.extent.high[0])

    def group(self, points: Floats, style: Style, name: str) -> None:
        if len(points):
            values = self.extent.clip(thinned(points))[:, 0]
            heights = 0.1 + 0.8 * (np.arange(len(values)) * 0.618 % 1)
            self.layer.dots(np.column_stack([values, heights]), style)
            self.canvas.key(name, style)

    def one(self, point: ArrayLike, style: Style, name: str) -> None:
        at = self.extent.clip(point)[0], 0.5
        self.layer.dots(at, style)
        self.layer.label(at, name, style.colour)

    def truth(self, front: Floats) -> None:
        self.layer.line([(front[0, 0], 0), (front[0, 0], 1)], STYLES["link"])
        self.canvas.key("optimum", STYLES["link"], "line")

    def shadow(self, point: ArrayLike, name: str) -> None:
        """With one objective, it is plain what is worse."""

    def shape(self, mark: Mark, corners: Floats) -> None:
        """No step of a single objective has shapes."""
