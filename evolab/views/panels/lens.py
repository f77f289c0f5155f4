"""A magnified corner of objective space, for when those being judged are too close to tell apart."""

from collections.abc import Sequence

import numpy as np

from evolab.arrays import Floats
from evolab.steps import Individual, Mark
from evolab.views.drawing.palette import GREY, INK, STYLES, WHITE, Style
from evolab.views.panels.spaces import Plane, thinned

TOO_CLOSE = 0.035  # as a share of the chart: about the width of a marker
SIZE = 0.42
CORNERS = np.array([(1, 1), (0, 0), (1, 0), (0, 1)]) * (0.97 - SIZE) + 0.02


def magnify(plane: Plane, marks: Sequence[Mark], crowd: Floats) -> None:
    origin = plane.extent.low
    span = plane.extent.high - origin
    named = [
        (mark, (np.array(mark.what.objectives) - origin) / span)
        for mark in marks
        if isinstance(mark.what, Individual) and mark.role not in ("note", "best")
    ]
    named = [(mark, at) for mark, at in named if ((at >= 0) & (at <= 1)).all()]
    places = np.reshape([at for _, at in named], (-1, 2))
    boxes = [np.asarray(mark.what).reshape(-1, 2, 2) for mark in marks if mark.role == "box"]
    pairs = (np.clip(np.vstack(boxes), origin, origin + span) - origin) / span if boxes else None
    roles = [mark.role for mark, _ in named]
    focus = _focus(places, roles, pairs)
    if focus is None:
        return
    reach = 1.1 * float(np.ptp(focus, axis=0).max())
    low = (focus.min(axis=0) + focus.max(axis=0)) / 2 - reach
    others = (thinned(plane.extent.clip(crowd)) - origin) / span
    corner = min(CORNERS, key=lambda at: 100 * _inside(places, at) + _inside(others, at))

    def shown(shares: Floats) -> Floats:
        return np.asarray(origin + span * (corner + SIZE * (shares - low) / (2 * reach)))

    layer = plane.layer
    middle = origin + span * (low + reach)
    nearest = origin + span * np.clip(low + reach, corner, corner + SIZE)
    layer.line([middle, nearest], Style(GREY, width=0.8))
    frame = shown(np.array([low, low + 2 * reach])).ravel()
    layer.boxes(*frame, Style(WHITE, width=0))  # type: ignore[call-arg]
    layer.boxes(*frame, Style(INK, width=0.8, opacity=0))  # type: ignore[call-arg]
    layer.text(origin + span * (corner + np.array([0.015, 0.035])), f"× {SIZE / 2 / reach:,.0f}")
    if pairs is not None:
        cropped = np.clip(pairs, low, low + 2 * reach)
        cropped = cropped[(cropped[:, 0] != cropped[:, 1]).all(axis=1)]
        layer.boxes(*shown(cropped).reshape(-1, 4).T, STYLES["box"])  # type: ignore[call-arg]
    layer.dots(shown(others[(abs(others - low - reach) < reach).all(axis=1)]), STYLES["member"])
    for mark, at in named:
        if (abs(at - low - reach) < reach).all():
            style = STYLES[mark.role]
            layer.dots(shown(at), style._replace(size=max(style.size, 8)))
            layer.move_label(mark.name, shown(at))


def _focus(places: Floats, roles: list[str], boxes: Floats | None) -> Floats | None:
    """The points that need a closer look: a lone tiny box, or two names on nearly the same spot."""
    if boxes is not None and len(boxes) == 1 and 0 < np.ptp(boxes[0], axis=0).max() < 3 * TOO_CLOSE:
        return np.asarray(boxes[0])
    gaps = abs(places[:, None] - places).max(axis=2)
    close = (gaps > 1e-9) & (gaps < TOO_CLOSE)
    if "child" in roles:  # parents are not compared with each other
        is_child = np.array(roles) == "child"
        close &= is_child[:, None] | is_child
    if not close.any():
        return None
    one = int(np.where(close, gaps, 1).min(axis=1).argmin())
    return np.asarray(places[gaps[one] < TOO_CLOSE])


def _inside(shares: Floats, corner: Floats) -> int:
    return int(((shares > corner - 0.03) & (shares < corner + SIZE + 0.03)).all(axis=1).sum())
