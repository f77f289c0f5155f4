"""A small picture that is described as plain data, with named pieces that can be clicked."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.layer import Layer
from evolab.views.drawing.palette import PALE, Style


class Axes(NamedTuple):
    where: Rectangle
    xlim: tuple[float, float]
    ylim: tuple[float, float]
    xlabel: str = ""  # without either label, no axes are drawn
    ylabel: str = ""
    title: str = ""


class Piece(NamedTuple):
    name: str
    at: Floats
    style: Style
    label: str


class Shape(NamedTuple):
    form: str  # "dot", "line" or "area"
    points: Floats
    style: Style
    key: str


@dataclass
class Chart:
    axes: Axes
    pieces: list[Piece] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    texts: list[tuple[ArrayLike, str, float]] = field(default_factory=list)  # place, text, align

    def piece(self, name: str, at: ArrayLike, style: Style, label: str | None = None) -> None:
        place = np.array(at, dtype=float)
        self.pieces.append(Piece(name, place, style, name if label is None else label))

    def add(self, form: str, points: ArrayLike, style: Style, key: str = "") -> None:
        if np.size(points):
            self.shapes.append(Shape(form, np.array(points, dtype=float), style, key))


class BoardView:
    """It keeps its figure for as long as the charts' axes stay the same."""

    def __init__(self) -> None:
        self._axes: list[Axes] = []

    def show(self, charts: list[Chart]) -> Canvas:
        if self._axes != [chart.axes for chart in charts]:
            self._axes = [chart.axes for chart in charts]
            self.canvas = Canvas()
            self.layers = [self._layer(axes) for axes in self._axes]
        self.canvas.clear()
        for chart, layer in zip(charts, self.layers):
            for form, points, style, key in chart.shapes:
                {"dot": layer.dots, "line": layer.line, "area": layer.area}[form](points, style)
                if key:
                    self.canvas.key(key, style, form)
            for _, at, style, label in chart.pieces:
                layer.dots(at, style)
                if label:
                    layer.label(at, label)
            for place, text, align in chart.texts:
                layer.text(place, text, align=align, size=10)
        return self.canvas

    def _layer(self, axes: Axes) -> Layer:
        bare = not (axes.xlabel or axes.ylabel)
        layer = self.canvas.panel(axes.where, axes.xlabel, axes.ylabel, axes.title, bare=bare)
        layer.ax.set(xlim=axes.xlim, ylim=axes.ylim)
        for axis, label, (low, high) in zip(
            (layer.ax.xaxis, layer.ax.yaxis), (axes.xlabel, axes.ylabel), (axes.xlim, axes.ylim)
        ):
            if not label:
                axis.set_ticks([])
            elif 5 < high - low < 16:
                axis.set_ticks(np.arange(np.ceil(low), high))
        layer.ax.grid(True, color=PALE, linewidth=0.5)
        return layer
