"""Pictures of finished results."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from evolab.arrays import Floats
from evolab.steps import Mark, Result
from evolab.views.drawing.canvas import Canvas, Picture, Rectangle, better, style_axes
from evolab.views.drawing.fonts import lend_fonts
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import INK, STYLES, WHITE, series
from evolab.views.panels.cube import Cube
from evolab.views.panels.objectives import Space
from evolab.views.panels.panel import BARE_LEFT, MIDDLE, RIGHT, WHOLE
from evolab.views.panels.spaces import Extent, ParallelAxes, Plane, Strip
from evolab.views.steps import View, checked_front, draw
from evolab.words import count, listed


def plot_result(result: Result, *, front: ArrayLike | None, ax: Axes | None) -> Figure:
    if result.last and result.last.algorithm.finds != "points" and ax is None:
        return draw(result.last)
    if len(result.maximize) > 1 or not result.last or ax is not None:
        return plot_fronts({result.algorithm: result}, front=front, ax=ax)
    step = result.last
    answer = result.last.algorithm.answer(result.last)
    marks = [Mark(f"series {k % 6}", one, f"solution {k + 1}") for k, one in zip(range(12), answer)]
    scores = listed([one.describe() for one in answer])
    description = f"{result.algorithm} found {count(len(answer), 'solution')}, scoring {scores}."
    return View(step).show(step, marks).finished(description)


@DRAWING
def plot_fronts(
    results: Mapping[str, Result], *, front: ArrayLike | None = None, ax: Axes | None = None
) -> Figure:
    """Named results on one problem, beside the true `front` if that is given or known."""
    if not isinstance(results, Mapping) or not results:
        raise TypeError('results must name at least one result, as in {"SEAMO": result}.')
    first = next(iter(results.values()))
    if front is None and first.last:
        front = first.last.problem.known_front()
    truth = checked_front(front, first.maximize)
    sizes = [f"{name}: {count(len(r.objectives), 'solution')}" for name, r in results.items()]
    description = f"Objective space. {listed(sizes)}."
    if ax is None and len(first.maximize) > 2:
        return _many_objectives(results, truth, first).finished(description)
    ax = ax or Picture(layout="constrained").add_subplot()
    if len(first.maximize) == 2:
        _plot_plane(ax, results, truth, first)
    else:
        _plot_parallel(ax, results, first)
    return described(ax, description)


def spaces_for(
    canvas: Canvas, extent: Extent, names: Sequence[str], maximize: Sequence[bool]
) -> list[Space]:
    """Three objectives get two views: one for the shape, and one to read values from."""
    views: dict[int, list[tuple[type[Space], Rectangle]]] = {
        1: [(Strip, WHOLE)],
        2: [(Plane, MIDDLE)],
        3: [(Cube, BARE_LEFT), (ParallelAxes, RIGHT)],
    }
    chosen = views.get(len(names), [(ParallelAxes, WHOLE)])
    return [space(canvas, where, extent, names, maximize) for space, where in chosen]


def _many_objectives(results: Mapping[str, Result], truth: Floats | None, first: Result) -> Canvas:
    canvas = Canvas()
    found = [result.objectives for result in results.values()]
    extent = Extent(np.vstack(found if truth is None else [*found, truth]), margin=0.05)
    for space in spaces_for(canvas, extent, first.objective_names, first.maximize):
        space.frame()
        if truth is not None:
            space.truth(truth)
        for number, (name, result) in enumerate(results.items()):
            space.group(result.objectives, series(number), str(name))
    return canvas


def described(ax: Axes, description: str) -> Figure:
    figure = ax.figure.figure
    assert isinstance(figure, Figure)
    if isinstance(figure, Picture):
        figure.description = description
    lend_fonts(ax)  # the figure may be the user's own
    return figure


def legend(ax: Axes, handles: Sequence[Any], names: Sequence[str], *, above: bool = False) -> None:
    """A legend in which users' names stay as they were typed."""
    row: dict[str, Any] = {
        "loc": "lower center",
        "bbox_to_anchor": (0.5, 1),
        "ncols": 5,
        "frameon": False,
    }
    blanks = [" "] * len(names)
    options = row if above else {}
    box = ax.legend(handles, blanks, fontsize=8.5, facecolor=WHITE, labelcolor=INK, **options)
    for text, name in zip(box.get_texts(), names):
        text.set(text=str(name), parse_math=False)


def _plot_plane(
    ax: Axes, results: Mapping[str, Result], truth: Floats | None, first: Result
) -> None:
    style_axes(ax, *map(better, first.objective_names, first.maximize))
    handles = []
    names = list(results)
    for number, result in enumerate(results.values()):
        style = series(number)._replace(hollow=True, size=series(number).size + 1)
        handles += ax.plot(*result.objectives.T, **style.for_plot())
    if truth is not None:
        style = (
            STYLES["truth"] if len(truth) <= 60 else STYLES["truth"]._replace(marker=".", size=1)
        )
        handles += ax.plot(*truth.T, **style.for_plot(), mew=style.width)
        names.append("true front")
    legend(ax, handles, names)


def _plot_parallel(ax: Axes, results: Mapping[str, Result], first: Result) -> None:
    style_axes(ax, ylabel="share of the range found  (better →)")
    together = np.ma.masked_invalid(np.vstack([result.objectives for result in results.values()]))
    low, high = together.min(axis=0).filled(0), together.max(axis=0).filled(0)
    handles = []
    for number, result in enumerate(results.values()):
        share = np.clip((result.objectives - low) / np.where(high > low, high - low, 1), 0, 1)
        heights = np.where(first.maximize, share, 1 - share)
        style = series(number)
        lines = ax.plot(heights.T, color=style.colour, marker=style.marker, ms=3, lw=0.7, alpha=0.6)
        handles += lines[:1]
    ticks = [f"{name}\n{a:.4g} to {b:.4g}" for name, a, b in zip(first.objective_names, low, high)]
    ax.set_xticks(range(len(ticks)), ticks, parse_math=False)
    legend(ax, handles, list(results))
