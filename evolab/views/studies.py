"""Pictures of a study."""

import numpy as np
from matplotlib.figure import Figure

from evolab.arrays import Floats
from evolab.experiments.study import Study, quartiles
from evolab.experiments.trial import checkpoints
from evolab.views.drawing.canvas import Picture, better, style_axes
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import series
from evolab.views.results import described, legend
from evolab.words import listed


@DRAWING
def plot_convergence(study: Study) -> Figure:
    ylabel = better(study.measure, study.higher_is_better)
    ax = style_axes(Picture(layout="constrained").add_subplot(), "evaluations", ylabel)
    x = checkpoints(study.evaluations)
    handles = []
    for number, name in enumerate(study.results):
        trials = [t for t in study.trials if t.name == name and t.result]
        style = series(number)
        scores = np.array([[study.score(found) for found in trial.history] for trial in trials])
        low, median, high = np.ma.masked_invalid(quartiles(scores))
        ax.fill_between(x, low, high, color=style.colour, alpha=0.18, linewidth=0)
        handles += ax.plot(x, median, color=style.colour, marker=style.marker, ms=3.5, lw=1.2)
    legend(ax, handles, list(study.results))
    return described(
        ax, f"Median {study.measure} against evaluations, for {listed(list(study.results))}."
    )


def attainment(fronts: list[Floats], f1: Floats) -> Floats:
    """For minimised fronts, row k is the f2 that k + 1 of them reach at each f1; infinity if fewer do."""
    reached = []
    for front in fronts:
        front = front[front[:, 0].argsort()]
        lowest = np.concatenate([[np.inf], np.minimum.accumulate(front[:, 1])])
        reached.append(lowest[front[:, 0].searchsorted(f1, "right")])
    return np.sort(reached, axis=0)


@DRAWING
def plot_attainment(study: Study) -> Figure:
    if len(study.maximize) != 2:
        raise ValueError("An attainment plot takes two objectives. Use plot_convergence instead.")
    signs = np.where(study.maximize, -1, 1)
    names = list(study.results)
    fronts = {
        name: [f[np.isfinite(f).all(axis=1)] * signs for f in study.fronts(name)] for name in names
    }
    points = np.vstack([front for name in names for front in fronts[name]])
    if not len(points):
        raise ValueError("No run found a feasible solution, so there is nothing to draw.")
    margin = 0.05 * np.where(np.ptp(points, axis=0) > 0, np.ptp(points, axis=0), 1)
    worst = points.max(axis=0) + margin
    f1 = np.append(np.unique(points[:, 0]), worst[0])
    handles = []
    ax = style_axes(
        Picture(layout="constrained").add_subplot(),
        *map(better, study.objective_names, study.maximize),
    )
    for number, name in enumerate(names):
        levels = np.minimum(attainment(fronts[name], f1), worst[1]) * signs[1]
        style = series(number)
        median = levels[(len(levels) - 1) // 2]
        ax.fill_between(
            f1 * signs[0],
            levels[0],
            levels[-1],
            step="post",
            color=style.colour,
            alpha=0.16,
            linewidth=0,
        )
        handles += ax.step(
            f1 * signs[0],
            median,
            where="post",
            color=style.colour,
            dashes=style.dashes or (None, None),
        )
    ax.set(xlim=sorted([(f1[0] - margin[0]) * signs[0], worst[0] * signs[0]]))
    legend(ax, handles, names)
    return described(ax, f"What half of the runs attained, for {listed(names)}.")
