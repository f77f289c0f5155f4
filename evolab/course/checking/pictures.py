"""Feedback on an exercise, with a picture of the case that failed."""

import html
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from PIL import Image

from evolab.problems import TSP
from evolab.views.drawing.canvas import Canvas, image_tag
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import GREEN, RED, STYLES, series
from evolab.views.panels.spaces import Extent, Plane
from evolab.views.panels.tours import ToursPanel


@DRAWING
def as_html(
    text: str,
    passed: bool,
    points: Mapping[str, Sequence[float]],
    tours: Mapping[str, Sequence[int]],
) -> str:
    style = f"white-space: pre-wrap; border-left: 5px solid {GREEN if passed else RED}; padding: 4px 10px"
    image = _points_picture(points) or _tours_picture(tours)
    picture = image_tag(image, "A picture of the case that fails.") if image else ""
    return f'<div style="{style}">{html.escape(text)}</div>{picture}'


def _points_picture(points: Mapping[str, Sequence[float]]) -> Image.Image | None:
    if not points or any(len(point) != 2 for point in points.values()):
        return None
    names = defaultdict(list)
    for name, point in points.items():
        names[tuple(point)].append(name)
    canvas = Canvas(2.6)
    extent = Extent(np.array(list(names), dtype=float), margin=0.3)
    plane = Plane(canvas, (0.09, 0.16, 0.36, 0.78), extent, ("f1", "f2"), (False, False))
    plane.frame()
    for point, here in names.items():
        plane.one(point, STYLES["front"]._replace(size=7), " = ".join(here))
    return canvas.render()


def _tours_picture(tours: Mapping[str, Sequence[int]]) -> Image.Image | None:
    if not tours:
        return None
    angles = np.linspace(0, 2 * np.pi, len(next(iter(tours.values()))), endpoint=False)
    circle = TSP(np.column_stack([np.sin(angles), np.cos(angles)]))
    canvas = Canvas(2.6)
    panel = ToursPanel(canvas, (0.01, 0.02, 0.98, 0.86), circle)
    panel.show([(list(tour), series(k), name) for k, (name, tour) in enumerate(tours.items())])
    return canvas.render()
