"""Functions of one variable: the curve, and who stands where on it."""

from collections.abc import Sequence
from contextlib import suppress
from time import perf_counter

import numpy as np

from evolab.algorithms.fitness_sharing import Share
from evolab.algorithms.sequential_niche import Derated, derating
from evolab.arrays import Floats
from evolab.pareto import first_front
from evolab.problems import Problem
from evolab.problems.encodings import Reals
from evolab.steps import Individual, Mark, Population, Step
from evolab.views.drawing.canvas import Canvas, Rectangle, better
from evolab.views.drawing.lettering import shortened
from evolab.views.drawing.palette import BLUE, GREY, INK, RED, STYLES, Style, series
from evolab.views.panels.objectives import crowds
from evolab.views.panels.panel import (
    Panel,
    draws,
    subject_of,
)
from evolab.views.panels.spaces import Extent, thinned

SLOW_SECONDS, FEW_SAMPLES = 0.01, 21
LOWERED = Style(RED, "v", 4, dashes=(4, 1.5))
REACH = Style(GREY, width=0, opacity=0.15)


def is_quick(problem: Problem) -> bool:
    """Can a background afford to call it hundreds of times? The first call may be slow by chance."""
    if problem.vectorized:
        return True
    solution = problem.encoding.random(1, np.random.default_rng(0))
    for _ in range(3):
        began = perf_counter()
        with suppress(Exception):
            problem.measure(solution)
        if perf_counter() - began < SLOW_SECONDS:
            return True
    return False


def curves(problem: Problem, samples: int = 401) -> tuple[Floats, Floats]:
    """Evenly spaced x, and the objectives there. Where the function fails, there is a gap."""
    assert isinstance(problem.encoding, Reals)
    samples = samples if is_quick(problem) else FEW_SAMPLES
    x = np.linspace(problem.encoding.lower, problem.encoding.upper, samples)
    with suppress(Exception):
        return x[:, 0], problem.measure(x)
    values = np.full((samples, len(problem.maximize)), np.inf)
    for row in range(samples):
        with suppress(Exception):
            values[row] = problem.measure(x[row : row + 1])
    return x[:, 0], values


@draws(Reals)
class CurvesPanel(Panel):
    """Every objective against the one variable."""

    @classmethod
    def suits(cls, step: Step) -> bool:
        return step.problem.encoding.size == 1

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        self.canvas = canvas
        self.problem = problem
        (self.x, self.values) = curves(problem)
        self.extent = Extent(self.values.reshape(-1, 1))
        names = problem.objective_names
        maximize = problem.maximize
        ylabel = better(names[0] if len(names) == 1 else "", maximize[0]).strip()
        self.layer = canvas.panel(
            where,
            shortened(problem.gene_names[0], 22),
            ylabel if len(set(maximize)) == 1 else "objectives",
        )
        across = Extent(self.x[:, None], margin=0.01)
        ax = self.layer.ax
        ax.set(xlim=(across.low[0], across.high[0]), ylim=(self.extent.low[0], self.extent.high[0]))
        for k, column in enumerate(np.ma.masked_invalid(self.values).T):
            style = self._style(k)
            ax.plot(self.x, column, color=style.colour, lw=1.1, dashes=style.dashes or (None, None))

    def _style(self, objective: int) -> Style:
        return series(objective) if self.values.shape[1] > 1 else Style(INK)

    def explain_curves(self) -> None:
        mixed = len(set(self.problem.maximize)) > 1
        for k, (name, maximize) in enumerate(
            zip(self.problem.objective_names, self.problem.maximize)
        ):
            label = shortened(name, 14)
            if mixed:
                label += " (maximised)" if maximize else " (minimised)"
            self.canvas.key(label, self._style(k), "line")

    def points(self, x: Floats, heights: Floats) -> Floats:
        x, heights = np.broadcast_arrays(x, self.extent.clip(heights))
        return thinned(np.column_stack([x.ravel(), heights.ravel()]))

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        self.explain_curves()
        for who, style, _ in crowds(step, marks, first_front(step.population.costs)):
            self.layer.dots(self.points(step.solutions[who], step.objectives[who]), style)
        self.draw_marks(marks)

    def draw_marks(self, marks: Sequence[Mark]) -> None:
        for role, what, name in marks:
            if isinstance(what, Population) and len(what):
                self.layer.dots(self.points(what.solutions, what.objectives), STYLES[role])
                self.canvas.key(name, STYLES[role])
            elif isinstance(what, Individual):
                points = self.points(what.solution, np.array(what.objectives))
                self.layer.dots(points, STYLES[role])
                self.layer.label(points[0], name, STYLES[role].colour)


@draws(Reals)
class LandscapePanel(CurvesPanel):
    """One objective, with each member's shared or derated fitness where a step has those."""

    shows_scores = True

    @classmethod
    def suits(cls, step: Step) -> bool:
        return super().suits(step) and len(step.problem.maximize) == 1

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        x = step.solutions.reshape(step.objectives.shape)  # for MCC, a column for each solution
        crowd = Style(BLUE, "o", 4) if x.size == len(x) else STYLES["member"]
        source = subject_of(step)
        if isinstance(source, Share):
            self._shared(source, x)
            for mark in marks:
                if isinstance(mark.what, Individual):
                    self._reach(mark.what.solution, source.radius)
        elif isinstance(source, Derated) and source.flattened:
            self._derated(source, source.flattened)
        self.layer.dots(self.points(x, step.objectives), crowd)
        self.canvas.key("population", crowd)
        if step.archive:
            self.draw_marks([Mark("archive", step.archive, "found so far")])
        self.draw_marks(marks)

    def _shared(self, step: Share, x: Floats) -> None:
        """Only ratios matter to selection, so it is magnified until its top is half the fittest's."""
        times = max(round(step.fitness.max() / 2 / (step.shared_fitness.max() or 1)), 1)
        lowered = self.points(x[:, 0], step.scale.objective(times * step.shared_fitness))
        name = f"shared fitness × {times}" if times > 1 else "shared fitness"
        self._hang(self.points(x, step.objectives), lowered, name)

    def _derated(self, step: Derated, peaks: Population) -> None:
        grid = self.x[:, None]
        encoding = self.problem.encoding
        fitness = step.scale.fitness(self.values[:, 0] * self.problem.signs)
        lowered = np.nan_to_num(fitness) * derating(encoding, grid, peaks, step.radius)
        self.layer.line(self.points(self.x, step.scale.objective(lowered)), LOWERED)
        self.canvas.key("derated landscape", LOWERED, "line")
        self._reach(peaks.solutions[:, 0], step.radius)
        members = self.points(step.solutions[:, 0], step.scale.objective(step.derated_fitness))
        self._hang(self.points(step.solutions, step.objectives), members, "derated fitness")

    def _hang(self, members: Floats, lowered: Floats, name: str) -> None:
        self.layer.lines(
            np.stack([members, lowered], axis=1)[:30], STYLES["faint"]._replace(width=0.3)
        )
        self.layer.dots(lowered, LOWERED)
        self.canvas.key(name, LOWERED)

    def _reach(self, x: Floats, radius: float) -> None:
        reach = radius * (self.x[-1] - self.x[0])
        self.layer.boxes(x - reach, self.extent.low, x + reach, self.extent.high, REACH)
        self.canvas.key("within the radius", REACH, "area")
