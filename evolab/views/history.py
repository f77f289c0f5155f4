"""A whole CPOS run in one picture."""

from collections import defaultdict

import numpy as np
from matplotlib.figure import Figure

from evolab.algorithms.cpos.intervals import domain_of
from evolab.algorithms.cpos.steps import Change, Survey
from evolab.steps import Run
from evolab.steps.runs import check_run
from evolab.views.drawing.canvas import Picture, style_axes
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import BLUE, GREEN, GREY, INK, RED, Style
from evolab.views.results import described, legend
from evolab.words import count

EVENTS = {
    "split": Style(RED, "v", 4),
    "merge": Style(GREEN, "o", 4, hollow=True),
    "vanish": Style(INK, "x", 3.5),
}


@DRAWING
def plot_intervals(run: Run) -> Figure:
    """Every member of every generation, from the top down, with splits, merges and vanishings."""
    check_run(run)
    if run.algorithm.finds != "intervals":
        raise ValueError(f"plot_intervals takes a run of ev.cpos, not of {run.algorithm}.")
    bars = defaultdict(list)
    events = defaultdict(list)
    last = run.start
    for last in run.steps_after(run.start):
        if isinstance(last, Survey) and last.ends_generation:
            members = sorted(last.intervals)
            for row, member in enumerate(members):
                perfect = last.samples.degree(member) == 1
                bars[perfect].append((last.generation + 0.8 * (row + 0.5) / len(members), *member))
        elif isinstance(last, Change) and last.kind in EVENTS:
            x = sum(last.old[0]) / 2 if last.cut is None else last.cut
            events[last.kind].append((x, last.generation - 0.1))

    ax = style_axes(Picture(4.2, layout="constrained").add_subplot(), "x", "generation")
    handles: list[object] = []
    for perfect, colour, width in (False, GREY, 0.7), (True, BLUE, 1.8):
        y, lows, highs = np.reshape(bars[perfect], (-1, 3)).T
        handles.append(ax.hlines(y, lows, highs, colour, linewidth=width, capstyle="round"))
        ax.plot(lows[lows == highs], y[lows == highs], ".", color=colour, ms=3)
    for kind, style in EVENTS.items():
        handles += ax.plot(*np.reshape(events[kind], (-1, 2)).T, **style.for_plot(), mew=0.7)
    generations = last.generation if last else 0
    ax.set_yscale("function", functions=(np.arcsinh, np.sinh))  # most happens early
    ticks = [tick for tick in (0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000) if tick <= generations]
    ax.set(xlim=domain_of(run.problem), ylim=(generations + 1, 0), yticks=ticks)
    legend(ax, handles, ["degree below 1", "degree 1", *EVENTS], above=True)
    tally = ", ".join(count(len(events[kind]), f"{kind} step") for kind in EVENTS)
    return described(ax, f"The intervals of {count(generations, 'generation')}, with {tally}.")
