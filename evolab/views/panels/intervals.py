"""CPOS: the objectives above, the intervals below on the same axis, and the front beside them."""

from collections.abc import Sequence

import numpy as np

from evolab.algorithms.cpos.intervals import Interval, Samples
from evolab.algorithms.cpos.steps import Change, IntervalStep
from evolab.problems import Problem
from evolab.steps import Mark, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.palette import BLUE, GREY, INK, RED, STYLES, Style
from evolab.views.panels.landscape import CurvesPanel
from evolab.views.panels.objectives import draw_marks
from evolab.views.panels.panel import (
    Panel,
    draws,
)
from evolab.views.panels.spaces import Extent, ParallelAxes, Plane, thinned

GOOD = Style(BLUE, "o", 3.6, width=2.6)
BAD = Style(GREY, "x", 3.6, hollow=True, width=0.9)
CUT = Style(RED, width=1.3)
BAND = Style(BLUE, width=0.3, opacity=0.13)
FOCUS_ROWS = (0.92, 0.78, 0.64)  # of the member being worked on; the population is underneath
OUTCOME = {"mutant rejected": "rejected", "no split": "stays"}


@draws(IntervalStep)
class IntervalsPanel(Panel):
    part = "everything"

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        self.canvas = canvas
        self.curves = CurvesPanel(canvas, (0.115, 0.62, 0.53, 0.3), problem)
        self.curves.layer.ax.set(xticklabels=[], xlabel="")
        self.layer = canvas.panel((0.115, 0.115, 0.53, 0.48), "x")
        self.layer.ax.set(xlim=self.curves.layer.ax.get_xlim(), yticks=[])
        self.left = self.layer.ax.get_xlim()[0] - 0.01 * np.ptp(self.curves.x)
        space = Plane if len(problem.maximize) == 2 else ParallelAxes
        where = (0.735, 0.115, 0.255, 0.8)
        extent = Extent(self.curves.values)
        self.space = space(canvas, where, extent, problem.objective_names, problem.maximize)

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        assert isinstance(step, IntervalStep)
        self.backdrop(step.samples)
        self.stack(step.intervals, step.samples)
        if isinstance(step, Change):
            self._operator(step)
        elif marks:
            self.curves.draw_marks(marks)
            draw_marks(self.space, marks)
        elif len(step.intervals) <= 6:
            for member in step.intervals:
                self.band(member)

    def backdrop(self, samples: Samples) -> None:
        self.curves.explain_curves()
        self.space.frame()
        objectives = samples.points.objectives
        self.space.group(thinned(objectives[samples.dominated], 60), BAD, "dominated")
        self.space.group(thinned(objectives[~samples.dominated], 60), GOOD, "non-dominated")

    def stack(self, intervals: Sequence[Interval], samples: Samples) -> None:
        """A row for each member: thin where its samples are dominated, thick where they are not."""
        self.layer.text((self.left, 0.28), "members", align=1, size=8)
        if not intervals:
            return
        ends = np.array(sorted(intervals))
        y = 0.28 + (np.arange(len(ends)) - (len(ends) - 1) / 2) * min(0.5 / len(ends), 0.07)
        edges = np.diff(np.concatenate([[0], ~samples.dominated, [0]]))
        lows = np.maximum(ends[:, :1], samples.x[edges[:-1] == 1][:200])
        highs = np.minimum(ends[:, 1:], samples.x[edges[1:] == -1][:200])
        rows, runs = (lows <= highs).nonzero()
        self._bars(ends[:, 0], ends[:, 1], y, BAD)
        self._bars(lows[rows, runs], highs[rows, runs], y[rows], GOOD._replace(width=2.2))
        self.layer.dots(np.column_stack([lows[rows, runs], y[rows]]), GOOD._replace(size=2.4))
        points = ends[:, 0] == ends[:, 1]
        self.layer.dots(np.column_stack([ends[points, 0], y[points]]), Style(INK, size=4))

    def row(
        self,
        y: float,
        name: str,
        intervals: Sequence[Interval],
        samples: Samples,
        every: bool = False,
    ) -> None:
        """Intervals in close detail, with as many of their samples as there is room for."""
        self.layer.text((self.left, y), name, align=1, size=8)
        for number, interval in enumerate(intervals):
            height = y + 0.03 * (len(intervals) - 1) * (1 - 2 * number)
            self.layer.line([(interval.low, height), (interval.high, height)], STYLES["faint"])
            rows = np.arange(len(samples.x))[samples.within(interval)]
            room = (
                len(rows) if every else 2 + int(45 * interval.length / (np.ptp(self.curves.x) or 1))
            )
            rows = rows[np.linspace(0, len(rows) - 1, min(room, len(rows))).astype(int)]
            dots = np.column_stack([samples.x[rows], np.full(len(rows), height)])
            self.layer.dots(dots[samples.dominated[rows]], BAD)
            self.layer.dots(dots[~samples.dominated[rows]], GOOD)

    def band(self, interval: Interval) -> None:
        extent = self.curves.extent
        self.curves.layer.boxes(interval.low, extent.low, interval.high, extent.high, BAND)

    def cut(self, x: float, samples: Samples, reach: tuple[float, float]) -> None:
        self.layer.line([(x, reach[0]), (x, reach[1])], CUT)
        self._point_out(x, samples, "child", "cut")
        if (dominator := samples.dominator(x)) is not None:
            self._point_out(dominator, samples, "parent", "dominates it")

    def _point_out(self, x: float, samples: Samples, role: str, name: str) -> None:
        sample = samples.points[int(samples.x.searchsorted(x))]
        style = STYLES[role]._replace(size=8)
        self.curves.layer.dots(
            self.curves.points(sample.solution, np.array(sample.objectives)), style
        )
        self.space.one(sample.objectives, style, name)

    def _operator(self, step: Change) -> None:
        member, *partner = step.old
        self.band(member)
        self.row(FOCUS_ROWS[0], "member", [member], step.samples)
        if partner:
            self.row(
                FOCUS_ROWS[1], "inside" if step.kind == "merge" else "mate", partner, step.samples
            )
        if step.kind != "merge":
            name = OUTCOME.get(step.kind, "becomes" if step.new else "vanishes")
            self.row(FOCUS_ROWS[len(step.old)], name, step.new, step.samples)
        if step.cut is not None and step.kind != "collapse":
            self.cut(step.cut, step.samples, (0.7, 0.99))

    def _bars(self, lows: object, highs: object, y: object, style: Style) -> None:
        self.layer.lines(np.array([[lows, y], [highs, y]]).transpose(2, 0, 1), style)
