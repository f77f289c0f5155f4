"""The moving part of a picture: dots, lines, areas and labels over one pair of axes."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox, IdentityTransform
from numpy.typing import ArrayLike

from evolab.arrays import Floats
from evolab.views.drawing.lettering import outline
from evolab.views.drawing.palette import INK, WHITE, Style

TEXT_SIZE = 9.0
# Where a label may go, in order of preference: (-1, 1) is to the left of its point and above it.
PLACES = np.array([(1, 1), (-1, -1), (1, -1), (-1, 1), (1, 0), (-1, 0), (0, 1), (0, -1)])


class Layer(Artist):
    """A list of things to paint, written afresh for each frame.

    One artist that paints them all is many times quicker than an artist for each.
    """

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self.ax = ax
        self.set_zorder(3)
        self.set_in_layout(False)
        ax.add_artist(self)
        self.clear()

    def clear(self) -> None:
        self._strokes: list[Callable[[Any], None]] = []
        self.texts: list[tuple[ArrayLike, str, float, float, str]] = []
        self.ticks: list[tuple[ArrayLike, str]] = []
        self.labels: list[tuple[ArrayLike, str, str]] = []

    def dots(self, points: ArrayLike, style: Style) -> None:
        if len(places := _xy(points)):
            self._strokes.append(partial(self._paint_dots, places, style))

    def line(self, points: ArrayLike, style: Style) -> None:
        self._strokes.append(partial(self._paint_path, Path(_xy(points)), style, False))

    def lines(self, lines: ArrayLike, style: Style, *, filled: bool = False) -> None:
        """Many lines of equally many points; or with `filled`, many polygons."""
        corners = np.asarray(lines, dtype=float)
        if corners.size:
            corners = np.concatenate([corners, corners[:, :1]], axis=1) if filled else corners
            codes = np.full(corners.shape[:2], Path.LINETO)
            codes[:, 0] = Path.MOVETO
            codes[:, -1] = Path.CLOSEPOLY if filled else Path.LINETO
            path = Path(_xy(corners), codes.ravel())
            self._strokes.append(partial(self._paint_path, path, style, filled))

    def area(self, corners: ArrayLike, style: Style) -> None:
        self.lines(_xy(corners)[None], style, filled=True)

    def boxes(
        self, left: ArrayLike, bottom: ArrayLike, right: ArrayLike, top: ArrayLike, style: Style
    ) -> None:
        x0, y0, x1, y1 = np.broadcast_arrays(*map(np.atleast_1d, (left, bottom, right, top)))
        corners = np.array([[x0, y0], [x1, y0], [x1, y1], [x0, y1]])
        self.lines(corners.transpose(2, 0, 1), style, filled=True)

    def text(
        self, at: ArrayLike, text: str, *, align: float = 0, size: float = 8.5, colour: str = INK
    ) -> None:
        """`align` is 0 to start at the point, 0.5 to centre on it and 1 to end there."""
        self.texts.append((at, text, align, size, colour))

    def tick(self, at: ArrayLike, text: str) -> None:
        """A value to the left of a point on an axis, on a plate so that lines do not cross it out."""
        self.ticks.append((at, text))

    def label(self, at: ArrayLike, text: str, colour: str = INK) -> None:
        """Name a point, wherever the name covers no other named point or name."""
        self.labels.append((at, text, colour))

    def move_label(self, text: str, to: ArrayLike) -> None:
        self.labels = [(to if old == text else at, old, colour) for at, old, colour in self.labels]

    def draw(self, renderer: Any) -> None:
        if self.get_visible():
            self._to_pixels = Affine2D(self.ax.transData.get_matrix())  # once, not for every stroke
            self._frame = Bbox(self.ax.bbox.get_points())
            for paint in self._strokes:
                paint(renderer)
            self._paint_ticks(renderer)
            self._paint_texts(renderer)
            self._paint_labels(renderer)

    def _pen(self, renderer: Any, colour: str, width: float) -> Any:
        pen = renderer.new_gc()
        pen.set_foreground(_rgba(colour), isRGBA=True)
        pen.set_linewidth(width)
        return pen

    def _paint_dots(self, points: Floats, style: Style, renderer: Any) -> None:
        pen = self._pen(renderer, style.colour, style.width if style.hollow else 0)
        pixels = self._to_pixels.transform_affine(points)
        box = self._frame.get_points().ravel()
        inside = ((pixels >= box[:2] - 1) & (pixels <= box[2:] + 1)).all(axis=1)
        if inside.any():
            marker = _marker(style.marker, renderer.points_to_pixels(style.size))
            face = None if style.hollow else _rgba(style.colour)
            where = Path(pixels[inside])
            renderer.draw_markers(pen, marker, _PIXELS, where, _PIXELS, face)

    def _paint_path(self, path: Path, style: Style, filled: bool, renderer: Any) -> None:
        pen = self._pen(renderer, style.colour, style.width)
        pen.set_clip_rectangle(self._frame)
        if style.dashes:
            pen.set_dashes(0, [dash * max(style.width, 1) for dash in style.dashes])
        face = _rgba(style.colour, style.opacity) if filled else None
        renderer.draw_path(pen, path, self._to_pixels, face)

    def _paint_ticks(self, renderer: Any) -> None:
        if not self.ticks:
            return
        em = renderer.points_to_pixels(8)
        anchors = self._to_pixels.transform_affine(_xy([at for at, _ in self.ticks]))
        texts, plates = [], []
        for (x, y), (_, text) in zip(anchors.tolist(), self.ticks):
            left = x - (outline(text)[2] + 0.7) * em
            texts.append((left, y - 0.36 * em, em, text))
            plates.append(_plate(np.array([left - 0.1 * em, y - em / 2, x - 0.6 * em, y + em / 2])))
        pen = self._pen(renderer, INK, 0)
        renderer.draw_path(pen, Path.make_compound_path(*plates), _PIXELS, _rgba(WHITE, 0.85))
        renderer.draw_path(pen, _typeset(texts), _PIXELS, _rgba(INK))

    def _paint_texts(self, renderer: Any) -> None:
        if not self.texts:
            return
        anchors = self._to_pixels.transform_affine(_xy([text[0] for text in self.texts]))
        by_colour = defaultdict(list)
        for (x, y), (_, text, align, size, colour) in zip(anchors.tolist(), self.texts):
            em = renderer.points_to_pixels(size)
            by_colour[colour].append((x - align * outline(text)[2] * em, y - 0.36 * em, em, text))
        for colour, texts in by_colour.items():
            pen = self._pen(renderer, colour, 0)
            renderer.draw_path(pen, _typeset(texts), _PIXELS, _rgba(colour))

    def _paint_labels(self, renderer: Any) -> None:
        if not self.labels:
            return
        em = renderer.points_to_pixels(TEXT_SIZE)
        frame = self._frame.get_points().ravel()
        anchors = self._to_pixels.transform_affine(_xy([at for at, _, _ in self.labels]))
        taken = np.hstack([anchors - 0.6 * em, anchors + 0.6 * em])
        texts, plates = [], []
        for number, (anchor, (_, text, _)) in enumerate(zip(anchors, self.labels)):
            half = np.array([outline(text)[2] / 2 + 0.1, 0.55]) * em
            reach = np.concatenate([PLACES * (half + gap * em) for gap in (0.62, 1.8)])
            boxes = np.hstack([anchor + reach - half, anchor + reach + half])
            outside = np.prod(2 * half) - _overlap(boxes, frame[None])
            # A label that is nearer to another point than to its own would seem to name that.
            nearest = np.clip(anchors[:, None], boxes[:, :2], boxes[:, 2:])
            gaps = np.square(nearest - anchors[:, None]).sum(axis=2)
            misleading = gaps.min(axis=0) < gaps[number] - em
            box = boxes[
                (_overlap(boxes, taken) + 3 * outside + 5 * misleading * em**2).round().argmin()
            ]
            taken = np.vstack([taken, box])
            texts.append((box[0] + 0.1 * em, box[1] + 0.25 * em, em, text))
            plates.append(_plate(box))
        pen = self._pen(renderer, INK, 0)
        renderer.draw_path(pen, Path.make_compound_path(*plates), _PIXELS, _rgba(WHITE, 0.72))
        for placed, (_, _, colour) in zip(texts, self.labels):
            darker = tuple(0.72 * part for part in _rgba(colour)[:3])  # to be legible on white
            renderer.draw_path(pen, _typeset([placed]), _PIXELS, darker)


_PIXELS = IdentityTransform()


def _plate(box: Floats) -> Path:
    return Path(box[[0, 1, 2, 1, 2, 3, 0, 3, 0, 1]].reshape(5, 2), closed=True)


def _xy(points: object) -> Floats:
    return np.asarray(points, dtype=float).reshape(-1, 2)


@cache
def _rgba(colour: str, opacity: float = 1) -> tuple[float, float, float, float]:
    return to_rgba(colour, opacity)


@cache
def _marker(name: str, size: float) -> Path:
    marker = MarkerStyle(name)
    return marker.get_path().transformed(marker.get_transform() + Affine2D().scale(size))


def _typeset(texts: Iterable[tuple[float, float, float, str]]) -> Path:
    parts = [(outline(text), np.array([x, y]), em) for x, y, em, text in texts]
    vertices = np.concatenate([shape[0] * em + corner for shape, corner, em in parts])
    return Path(vertices, np.concatenate([shape[1] for shape, _, _ in parts]))


def _overlap(boxes: Floats, others: Floats) -> Floats:
    """The area that each box shares with all the others."""
    low = np.maximum(boxes[:, None, :2], others[:, :2])
    high = np.minimum(boxes[:, None, 2:], others[:, 2:])
    return np.asarray(np.maximum(high - low, 0).prod(axis=2).sum(axis=1))
