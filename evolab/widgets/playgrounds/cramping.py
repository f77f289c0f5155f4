"""The cramping playground: move solutions by hand, and watch each term of the equation."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evolab.algorithms.mcc.cramping import Cramping, Terms
from evolab.algorithms.parts.scale import Scale
from evolab.arrays import Array, Floats, without_pandas
from evolab.operators.tours import joined
from evolab.options import number_between, whole_number
from evolab.problems import TSP, Continuous, Problem, decreasing_peaks
from evolab.steps.algorithm import takes_one_objective
from evolab.views.drawing.canvas import Canvas
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import STYLES, series
from evolab.views.panels.cramping import MOST_ROWS, TermsPanel
from evolab.views.panels.landscape import LandscapePanel
from evolab.views.panels.panel import BARE_BOTTOM, BARE_TOP, TOP
from evolab.views.panels.tours import ToursPanel
from evolab.widgets.playground import KEYS, Place, Playground
from evolab.widgets.stage import Control, Scene
from evolab.words import number

TOURS = "solution 1", "solution 2"


@DRAWING
def cramping(
    problem: Problem | None = None, *, solutions: int | ArrayLike = 2, d_f: float = 0.7
) -> "CrampingPlayground":
    """Drag points along a one-variable landscape, or rewire two tours of a TSP.

    `solutions` is how many there are, or the solutions themselves.
    """
    problem = decreasing_peaks() if problem is None else problem
    solutions = without_pandas(solutions)
    if isinstance(problem, TSP):
        return TourPlayground(problem, solutions, d_f)
    if isinstance(problem, Continuous) and problem.encoding.size == 1:
        return LandscapePlayground(problem, solutions, d_f)
    raise TypeError(f"The playground takes a TSP or a function of one variable, not {problem!r}.")


class CrampingPlayground(Playground):
    hint = ""
    canvas: Canvas

    def __init__(self, problem: Problem, solutions: Array, d_f: float, scale: Scale) -> None:
        self.problem = problem
        self.solutions = solutions
        self.scale = scale
        self.d_f = number_between("d_f", d_f, 0, 1)
        self.equation = TermsPanel(self.canvas, BARE_BOTTOM, problem)
        super().__init__()
        self.refresh()

    @property
    def terms(self) -> Terms:
        parts = self.problem.population_of(self.solutions.copy())
        return Cramping(self.scale, self.d_f).terms(parts)

    def on_d_f(self, value: float) -> None:
        self.d_f = value

    def draw(self, terms: Terms) -> None:
        raise NotImplementedError

    def controls(self) -> list[Control]:
        return [Control("slider", "d_f", "d_f", self.d_f, (0, 1, 0.05), shown=f"{self.d_f:.2f}")]

    def scene(self) -> Scene:
        terms = self.terms
        self.canvas.clear()
        self.draw(terms)
        self.equation.show(terms)
        description = terms.describe(self.problem.encoding)
        return Scene(
            images=[self.canvas.render()],
            sentence=f"This member has {description}, so its fitness is {number(terms.fitness, 3)}.",
            controls=[self.controls()],
            hint=self.hint,
            handles=self.places(self.handles()),
        )


class LandscapePlayground(CrampingPlayground):
    hint = f"Drag the solutions along the landscape. {KEYS}"

    def __init__(self, problem: Continuous, solutions: Any, d_f: float) -> None:
        problem.measure(problem.lower[None])
        takes_one_objective(problem)
        self.canvas = Canvas(3.9)
        self.panel = LandscapePanel(self.canvas, TOP, problem)
        self.layer = self.panel.layer
        self.box = problem.encoding
        given = np.ndim(solutions) > 0
        whole_number("solutions", len(solutions) if given else solutions, most=MOST_ROWS)
        places = _checked(problem, solutions) if given else self._spread(solutions)
        super().__init__(
            problem, places, d_f, Scale.fitted(problem, self.panel.values * problem.signs)
        )

    def _spread(self, how_many: int) -> Floats:
        return np.asarray(
            self.box.lower + self.box.span * (0.1 + 0.2 * np.arange(how_many)[:, None])
        )

    def handles(self) -> Floats:
        return self.panel.points(self.solutions, self.terms.parts.objectives)

    def handle_names(self) -> list[str]:
        return [f"solution {k + 1}" for k in range(len(self.solutions))]

    def stride(self) -> Floats:
        return np.append(self.box.span / 100, 0)

    def move(self, handle: int, to: Floats) -> None:
        self.solutions[handle] = self.box.confine(to[:1])

    def on_solutions(self, how_many: int) -> None:
        self.solutions = np.vstack([self.solutions, self._spread(how_many)[len(self.solutions) :]])
        self.solutions = self.solutions[:how_many]
        self.selected = how_many - 1

    def draw(self, terms: Terms) -> None:
        self.panel.draw_marks(terms.marks())

    def controls(self) -> list[Control]:
        how_many = Control(
            "slider", "solutions", "solutions", len(self.solutions), (1, MOST_ROWS, 1)
        )
        return [*super().controls(), how_many, *self.keyboard("←→")]


class TourPlayground(CrampingPlayground):
    hint = "In either tour, drag from one city to another to join them; or use the three menus."

    def __init__(self, problem: TSP, solutions: Any, d_f: float) -> None:
        if (len(solutions) if np.ndim(solutions) else solutions) != 2:
            raise ValueError("The playground edits two tours: solutions must be 2, or two tours.")
        tours = solutions if np.ndim(solutions) else [range(problem.encoding.size)] * 2
        self.canvas = Canvas(3.9)
        self.panel = ToursPanel(self.canvas, BARE_TOP, problem)
        self.layer = self.panel.layer
        self.pointer = np.zeros(2)
        self.cities = [
            f"{k} {name}" if problem.labels else name for k, name in enumerate(self.panel.names)
        ]
        self.join = {"tour": "solution 1", "from": self.cities[0], "to": self.cities[-1]}
        super().__init__(problem, _checked(problem, tours), d_f, Scale(problem))

    def handles(self) -> Floats:
        return np.vstack([self.panel.frame(slot, 3) for slot in (0, 1)])

    def on_press(self, place: Place) -> None:
        super().on_press(place)
        self.on_drag(place)

    def move(self, handle: int, to: Floats) -> None:
        self.pointer = to

    def on_release(self, place: Place) -> None:
        start = self.held
        end = self._handle_at(place)
        self.held = None
        cities = self.problem.encoding.size
        if start is not None and end is not None and start // cities == end // cities:
            tour = self.solutions[start // cities]
            tour[:] = joined(tour, start % cities, end % cities)

    def on_tour(self, name: str) -> None:
        self.join["tour"] = name

    def on_from(self, city: str) -> None:
        self.join["from"] = city

    def on_to(self, city: str) -> None:
        self.join["to"] = city

    def on_join(self, _: None) -> None:
        tour = self.solutions[TOURS.index(self.join["tour"])]
        tour[:] = joined(tour, *(self.cities.index(self.join[end]) for end in ("from", "to")))

    def controls(self) -> list[Control]:
        return [
            *super().controls(),
            Control("menu", "tour", "in", self.join["tour"], choices=TOURS),
            Control("menu", "from", "city", self.join["from"], choices=self.cities),
            Control("menu", "to", "and city", self.join["to"], choices=self.cities),
            Control("button", "join", "Join"),
        ]

    def draw(self, terms: Terms) -> None:
        tours = [
            (part.solution.tolist(), series(k), f"solution {k + 1}: {part.describe()}")
            for k, part in enumerate(terms.parts)
        ]
        self.panel.show(tours)
        if self.held is not None:
            self.layer.line([self.handles()[self.held], self.pointer], STYLES["link"])


def _checked(problem: Problem, solutions: Any) -> Array:
    return np.array([problem.encoding.checked(one, "Each of solutions") for one in solutions])
