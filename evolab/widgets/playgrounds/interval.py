"""The interval playground: drag an interval's ends and its cut, and see what CPOS would do."""

import numpy as np

from evolab.algorithms.cpos.intervals import (
    Interval,
    Samples,
    checked_intervals,
    domain_of,
    sample_positions,
)
from evolab.algorithms.cpos.loop import takes_one_variable
from evolab.algorithms.cpos.steps import explain_cut
from evolab.arrays import Floats
from evolab.options import number_between, whole_number
from evolab.problems import Problem, cpos_example
from evolab.views.drawing.canvas import Canvas
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import STYLES
from evolab.views.panels.intervals import CUT, IntervalsPanel
from evolab.widgets.playground import KEYS, Playground
from evolab.widgets.stage import Control, Scene
from evolab.words import count, number

ROW, CUT_HANDLE, OTHERS_ROW = 0.6, 0.85, 0.15


@DRAWING
def interval(
    problem: Problem | None = None,
    *,
    ends: tuple[float, float] | None = None,
    cut: float | None = None,
    samples: int = 20,
) -> "IntervalPlayground":
    """One interval, judged against other members that between them cover the whole domain.

    `samples` is how many samples the whole domain gets.
    """
    return IntervalPlayground(cpos_example(1) if problem is None else problem, ends, cut, samples)


class IntervalPlayground(Playground):
    def __init__(
        self, problem: Problem, ends: tuple[float, float] | None, cut: float | None, density: int
    ) -> None:
        takes_one_variable(problem)
        self.problem = problem
        self.domain = domain_of(problem)
        self.alone = False
        problem.evaluate(self.domain.low)  # now the number of objectives is known
        takes_one_variable(problem)
        self.density = whole_number("samples", density, least=10, most=200)
        usual = self.domain.low + self.domain.length * np.array([0.3, 0.7])
        low, high = usual if ends is None else ends
        (self.interval,) = checked_intervals([(low, high)], self.domain)
        self.cut = (
            low + 0.85 * (high - low) if cut is None else number_between("cut", cut, low, high)
        )
        self.canvas = Canvas()
        self.panel = IntervalsPanel(self.canvas, IntervalsPanel.alone, problem)
        self.layer = self.panel.layer
        super().__init__()
        self.refresh()

    @property
    def samples(self) -> Samples:
        covered = [self.interval] if self.alone else [self.interval, self.domain]
        rng = np.random.default_rng(0)  # the same samples every time, so they hold still
        x = np.union1d(sample_positions(covered, self.domain, self.density, rng), [self.cut])
        return Samples(self.problem.population_of(x[:, None]))

    def handles(self) -> Floats:
        low, high = self.interval
        return np.array([(low, ROW), (high, ROW), (self.cut, CUT_HANDLE)])

    def handle_names(self) -> list[str]:
        return ["left end", "right end", "cut"]

    def stride(self) -> Floats:
        return np.array([self.domain.length / 100, 0])

    def move(self, handle: int, to: Floats) -> None:
        x = min(max(float(to[0]), self.domain.low), self.domain.high)
        (low, high) = self.interval
        if handle == 0:
            self.interval = Interval(x, max(x, high))
        elif handle == 1:
            self.interval = Interval(min(x, low), x)
        self.cut = min(max(x if handle == 2 else self.cut, self.interval.low), self.interval.high)

    def on_alone(self, alone: bool) -> None:
        self.alone = alone

    def on_samples(self, density: int) -> None:
        self.density = density

    def _sentence(self, samples: Samples) -> str:
        dominated = samples.dominated[samples.within(self.interval)]
        bad = int(dominated.sum())
        total = len(dominated)
        degree = samples.degree(self.interval)
        score = "" if self.interval.is_point else f"({total - bad} − {bad}) / {total} = "
        if bad == total:
            fate = "It would vanish."
        elif self.cut in self.interval:
            fate = "A cut at an end does nothing."
        else:
            fate = explain_cut(samples, self.interval, self.cut)
        return (
            f"{self.interval.describe().capitalize()} has {count(total, 'sample')}, {bad} of them "
            f"dominated: its degree is {score}{number(degree, 2)}. {fate}"
        )

    def scene(self) -> Scene:
        samples = self.samples
        panel = self.panel
        self.canvas.clear()
        panel.backdrop(samples)
        panel.band(self.interval)
        panel.row(ROW, "interval", [self.interval], samples, every=True)
        if not self.alone:
            panel.row(OTHERS_ROW, "the others", [self.domain], samples, every=True)
        panel.cut(self.cut, samples, (ROW - 0.12, CUT_HANDLE))
        self.layer.dots(self.handles()[:2], STYLES["best"])
        self.layer.dots(self.handles()[2], CUT._replace(marker="v", size=10))
        controls = [
            Control("toggle", "alone", "no other members", self.alone),
            Control("slider", "samples", "samples in the domain", self.density, (10, 200, 1)),
        ]
        return Scene(
            images=[self.canvas.render()],
            sentence=self._sentence(samples),
            controls=[[*controls, *self.keyboard("←→")]],
            hint=f"Drag the two rings to move the ends, and the triangle to move the cut. {KEYS}",
            handles=self.places(self.handles()),
        )
