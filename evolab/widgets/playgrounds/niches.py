"""The niche playground: what a radius does to a few members, and to a whole run."""

import numpy as np
from numpy.typing import ArrayLike

from evolab.algorithms.fitness_sharing import fitness_sharing, niche_counts
from evolab.algorithms.parts.scale import Scale
from evolab.arrays import Floats, as_numbers
from evolab.options import number_between, whole_number
from evolab.problems import Continuous, Problem, decreasing_peaks
from evolab.running.finishing import run
from evolab.steps.algorithm import takes_one_objective
from evolab.views.drawing.canvas import Canvas
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import BLUE, INK, STYLES, Style
from evolab.views.panels.landscape import LOWERED, REACH, LandscapePanel
from evolab.widgets.playground import KEYS, Playground
from evolab.widgets.stage import Control, Scene
from evolab.words import count, listed, number

EXAMPLE = np.array([0.09, 0.11, 0.13, 0.3, 0.7])  # as shares of the range
POPULATION, GENERATIONS = 100, 40
MOST_MEMBERS, MOST_HILLS = 10, 12


@DRAWING
def niches(
    problem: Problem | None = None, *, members: ArrayLike | None = None, radius: float = 0.1
) -> "NichePlayground":
    """Drag a few members along a landscape, and slide fitness sharing's `radius`.

    Underneath is where the members of a real run end up, with that radius.
    """
    problem = decreasing_peaks() if problem is None else problem
    if not isinstance(problem, Continuous) or problem.encoding.size != 1:
        raise TypeError(f"The playground takes a function of one variable, not {problem!r}.")
    return NichePlayground(problem, members, radius)


class NichePlayground(Playground):
    def __init__(self, problem: Continuous, members: ArrayLike | None, radius: float) -> None:
        problem.measure(problem.lower[None])
        takes_one_objective(problem)
        self.problem = problem
        self.box = problem.encoding
        usual = self.box.lower + self.box.span * EXAMPLE
        self.x = usual if members is None else as_numbers(members, "members").ravel()
        whole_number("The number of members", len(self.x), most=MOST_MEMBERS)
        if not np.array_equal(self.box.confine(self.x), self.x):
            raise ValueError("members must lie within the problem's bounds.")
        self.radius = number_between("radius", radius, 0.01, 0.5)
        self.seed = 0
        self.canvas = Canvas(3.7)
        self.panel = LandscapePanel(self.canvas, (0.095, 0.47, 0.88, 0.45), problem)
        self.layer = self.panel.layer
        self.layer.ax.set(xticklabels=[], xlabel="")
        self.outcome = self.canvas.panel((0.095, 0.11, 0.88, 0.3), "x", "members")
        self.outcome.ax.set(xlim=self.layer.ax.get_xlim(), ylim=(0, 1.25 * POPULATION))
        self.outcome.ax.set_yticks([0, POPULATION // 2, POPULATION])
        self.scale = Scale.fitted(problem, self.panel.values * problem.signs)
        self._endings: dict[tuple[float, int], Floats] = {}
        super().__init__()
        self.refresh()

    def handles(self) -> Floats:
        return self.panel.points(self.x, self.problem.measure(self.x[:, None])[:, 0])

    def handle_names(self) -> list[str]:
        return [chr(ord("A") + k) for k in range(len(self.x))]

    def stride(self) -> Floats:
        return np.append(self.box.span / 100, 0)

    def move(self, handle: int, to: Floats) -> None:
        self.x[handle] = self.box.confine(to[:1]).item()

    def on_radius(self, radius: float) -> None:
        self.radius = radius

    def on_again(self, _: None) -> None:
        self.seed += 1
        self._endings.clear()

    @property
    def hills(self) -> Floats:
        """Their edges: the ends of the range, and the bottom of each valley."""
        costs = self.panel.values[:, 0] * self.problem.signs
        valleys = np.flatnonzero((costs[1:-1] > costs[:-2]) & (costs[1:-1] >= costs[2:])) + 1
        if len(valleys) >= MOST_HILLS:
            return np.linspace(self.panel.x[0], self.panel.x[-1], MOST_HILLS + 1)
        return np.asarray(self.panel.x[[0, *valleys, -1]])

    @property
    def ending(self) -> Floats:
        """Where the members of a whole run end up."""
        key = self.radius, self.seed
        if key not in self._endings:
            sharing = fitness_sharing(
                self.problem,
                population=POPULATION,
                generations=GENERATIONS,
                radius=self.radius,
                seed=self.seed,
            )
            last = run(sharing, progress=False).last
            assert last
            self._endings[key] = last.solutions[:, 0]
        return self._endings[key]

    def scene(self) -> Scene:
        members = self.problem.population_of(self.x[:, None].copy())
        fitness = self.scale.fitness(members.costs[:, 0])
        crowds = niche_counts(self.box.distances(members.solutions), self.radius)
        shared = fitness / crowds
        names = self.handle_names()
        k = self.selected or 0
        self.canvas.clear()
        self._draw_members(shared, k)
        sizes = self._draw_ending()
        sentence = (
            f"{names[k]} has fitness {fitness[k]:.2f} ÷ niche count {crowds[k]:.2f} = shared fitness "
            f"{shared[k]:.2f}; the likeliest parent is {names[shared.argmax()]}. With radius "
            f"{number(self.radius)}, a run ends with {listed(sizes, MOST_HILLS)} members, from left "
            "to right."
        )
        rows = {"fitness": fitness, "niche count": crowds, "shared fitness": shared}
        table = [[name, *(f"{value:.2f}" for value in row)] for name, row in rows.items()]
        controls = [
            Control("slider", "radius", "radius", self.radius, (0.01, 0.5, 0.01)),
            Control("button", "again", "Another seed"),
        ]
        return Scene(
            images=[self.canvas.render()],
            sentence=sentence,
            controls=[[*controls, *self.keyboard("←→")]],
            hint=f"Drag the members. {KEYS}",
            table=[["member", *names], *table],
            handles=self.places(self.handles()),
        )

    def _draw_members(self, shared: Floats, chosen: int) -> None:
        low, high = self.layer.ax.get_ylim()
        x = self.x[chosen]
        reach = self.radius * self.box.span.item()
        tent = REACH._replace(opacity=0.25)
        self.layer.area([(x - reach, low), (x, high), (x + reach, low)], tent)
        self.canvas.key("how much a neighbour counts, out to the radius", tent, "area")
        members = self.handles()
        lowered = self.panel.points(self.x, self.scale.objective(shared))
        self.layer.lines(np.stack([members, lowered], axis=1), STYLES["faint"])
        self.layer.dots(members, Style(BLUE, "o", 8))
        self.layer.dots(lowered, LOWERED._replace(size=6))
        self.canvas.key("fitness", Style(BLUE, "o", 8))
        self.canvas.key("shared fitness", LOWERED._replace(size=6))
        for name, place in zip(self.handle_names(), members):
            self.layer.label(place, name)

    def _draw_ending(self) -> list[int]:
        edges = self.hills
        sizes = np.histogram(self.ending, edges)[0]
        self.outcome.boxes(edges[:-1], 0, edges[1:], sizes, STYLES["box"])
        for middle, size in zip((edges[:-1] + edges[1:]) / 2, sizes.tolist()):
            self.outcome.text((middle, size + 0.1 * POPULATION), str(size), align=0.5, colour=INK)
        title = f"a run of {POPULATION} after {count(GENERATIONS, 'generation')}, seed {self.seed}"
        self.outcome.text((edges[-1], 1.15 * POPULATION), title, align=1)
        return [int(size) for size in sizes]
