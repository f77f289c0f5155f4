"""The picture of a choice: the front, what the limits leave of it, and the one chosen."""

import numpy as np

from evolab.choosing import Chosen
from evolab.steps import Mark
from evolab.views.drawing.canvas import Bundle, Canvas, Picture, bundle, captioned
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import RED, STYLES, Style
from evolab.views.panels.spaces import Extent, ParallelAxes, Plane
from evolab.views.results import spaces_for

LIMIT = Style(RED, "v", 8, width=1.2, dashes=(4, 2))
HOPE = STYLES["mate"]


def plot_choice(chosen: Chosen) -> Picture:
    return _painted(chosen).finished(chosen.explain())


def poster(chosen: Chosen) -> Bundle:
    return bundle(captioned(_painted(chosen).render(), chosen.explain()), chosen.explain())


@DRAWING
def _painted(chosen: Chosen) -> Canvas:
    front = chosen.front
    canvas = Canvas()
    hopes = [] if chosen.aspiration is None else [chosen.aspiration]
    extent = Extent(np.vstack([front.points[front.rows], *hopes]))
    for space in spaces_for(canvas, extent, front.names, (front.signs < 0).tolist()):
        space.frame()
        others = np.delete(front.points, chosen.allowed, axis=0)
        space.group(others, STYLES["member"], "ruled out")
        space.group(front.points[chosen.allowed], STYLES["front"], "candidates")
        if isinstance(space, Plane):
            space.shape(Mark("ideal", front.ideal, "ideal point"), front.ideal * front.signs)
        if isinstance(space, Plane | ParallelAxes):
            _draw_limits(space, chosen)
        for hope in hopes:
            space.one(hope, HOPE, "aspiration")
        space.one(chosen.objectives, STYLES["child"], "chosen")
    return canvas


def _draw_limits(space: Plane | ParallelAxes, chosen: Chosen) -> None:
    for k in np.flatnonzero(~np.isnan(chosen.limits)):
        if isinstance(space, Plane):
            ends = np.array([space.extent.low, space.extent.high])
            ends[:, k] = chosen.limits[k]
        else:
            height = space.heights(np.nan_to_num(chosen.limits))[0, k]
            ends = np.array([(k - 0.25, height), (k + 0.25, height)])
        space.layer.line(ends, LIMIT._replace(width=1.8))
        space.canvas.key("limit", LIMIT, "line")
