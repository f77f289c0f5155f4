"""The survival playground: one point of a few must go, and four algorithms disagree on which."""

from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from evolab import pareto
from evolab.algorithms.moead import tchebycheff
from evolab.algorithms.sms_emoa import contributions
from evolab.algorithms.spea2 import truncate
from evolab.arrays import Floats, as_points, distances
from evolab.options import number_between, one_of
from evolab.views.drawing.canvas import Canvas
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import INK, STYLES, Style
from evolab.views.panels.spaces import Extent, Plane
from evolab.widgets.playground import KEYS, Playground
from evolab.widgets.stage import Control, Scene
from evolab.words import listed, number, point

EXAMPLE = [(0, 10), (1, 6), (2, 4), (6, 3.5), (10, 0)]
FIGURES = {
    "NSGA-II": "crowding distance",
    "SPEA2": "nearest two, with ranges as 1",
    "SMS-EMOA": "volume of its own",
    "MOEA/D": "Tchebycheff score",
}
MOST_POINTS, GRID = 8, 20


@DRAWING
def survival(
    points: ArrayLike = EXAMPLE, *, rule: str = "NSGA-II", weight: float = 0.5
) -> "SurvivalPlayground":
    """Drag a few minimised points, and see what NSGA-II, SPEA2, SMS-EMOA and MOEA/D make of them.

    `rule` is the one to draw first. `weight` is that of f1, in one of MOEA/D's jobs.
    """
    return SurvivalPlayground(points, rule, weight)


class Ruling(NamedTuple):
    figures: dict[int, str]  # for each point that the rule looks at
    sentence: str
    picked: list[int]  # who goes, or for MOEA/D who wins; several if they tie


class SurvivalPlayground(Playground):
    def __init__(self, points: ArrayLike, rule: str, weight: float) -> None:
        self.points = as_points(points)
        is_usable = self.points.shape[1] == 2 and np.isfinite(self.points).all()
        if not is_usable or not 3 <= len(self.points) <= MOST_POINTS:
            raise ValueError(
                f"The playground takes 3 to {MOST_POINTS} finite points with two objectives."
            )
        one_of("rule", rule, FIGURES)
        self.rule = rule
        self.weight = number_between("weight", weight, 0.05, 0.95)
        self.selected = 1
        self.extent = Extent.for_playing(self.points)
        self.canvas = Canvas()
        chart = Extent(np.array([self.extent.low, self.extent.high]), margin=0.05)
        where = 0.29, 0.115, 0.42, 0.8
        self.plane = Plane(self.canvas, where, chart, ("f1", "f2"), (False, False))
        self.layer = self.plane.layer
        super().__init__()
        self.refresh()

    def handles(self) -> Floats:
        return self.points

    def handle_names(self) -> list[str]:
        return list(ascii_uppercase[: len(self.points)])

    def stride(self) -> Floats:
        return 1 / self.extent.marks_per_unit(GRID)

    def move(self, handle: int, to: Floats) -> None:
        self.points[handle] = self.extent.snap(to, GRID)

    def on_rule(self, rule: str) -> None:
        self.rule = rule

    def on_weight(self, weight: float) -> None:
        self.weight = weight

    @property
    def last_front(self) -> list[int]:
        """In order of f1. All but MOEA/D drop a dominated point before any other."""
        ranks = pareto.ranks(self.points)
        rows = np.flatnonzero(ranks == ranks.max())
        return [int(row) for row in rows[self.points[rows, 0].argsort(kind="stable")]]

    def ruling(self, rule: str) -> Ruling:
        if rule == "MOEA/D":
            return self._by_score()
        if rule == "SPEA2":
            return self._by_distance()
        rows = self.last_front
        measure = pareto.crowding if rule == "NSGA-II" else contributions
        values = measure(self.points[rows])
        least = [row for row, value in zip(rows, values) if np.isclose(value, values.min())]
        reason = f"the least {FIGURES[rule]}, {number(values.min(), 3)}"
        sentence = f"{rule} drops {self._any_of(least)}, with {reason}."
        if len(rows) == 1:
            sentence = f"{rule} drops {self._any_of(rows)}, which is alone in the last front."
        elif len(rows) < len(self.points):
            sentence += " Only the last front is at risk."
        return Ruling(dict(zip(rows, (number(value, 3) for value in values))), sentence, least)

    def _by_distance(self) -> Ruling:
        scaled = pareto.normalised(self.points)
        gaps = distances(scaled, scaled).round(12)
        nearest = np.sort(gaps, axis=1)[:, 1:]
        figures = {row: f"{near[0]:.2f}, {near[1]:.2f}" for row, near in enumerate(nearest)}
        dominates = pareto.dominance(self.points)
        raw_fitness = dominates.sum(axis=1) @ dominates
        if raw_fitness.any():
            worst = np.flatnonzero(raw_fitness == raw_fitness.max()).tolist()
            sentence = (
                f"SPEA2 drops {self._any_of(worst)}: the strengths of its dominators add up to "
                f"{raw_fitness.max()}, the most. Distance matters only in a tie."
            )
            return Ruling(figures, sentence, worst)
        (drop,) = truncate(gaps, len(gaps) - 1)
        pair = sorted([drop.row, drop.neighbour])
        names = self.handle_names()
        opening = f"The closest two are {listed([names[row] for row in pair])}. SPEA2 drops"
        if drop.tied:
            return Ruling(figures, f"{opening} either, since they tie throughout.", pair)
        sentence = f"{opening} {names[drop.row]}, whose other neighbours are nearer."
        return Ruling(figures, sentence, [drop.row])

    def _by_score(self) -> Ruling:
        scores = self._scores()
        best = np.flatnonzero(np.isclose(scores, scores.min())).tolist()
        sentence = (
            f"MOEA/D's job with weights {point(self._weights(), 2)} chooses {self._any_of(best)}, "
            f"with the lowest score, {number(scores.min(), 3)}. A point that no job chooses goes."
        )
        return Ruling({row: number(score, 3) for row, score in enumerate(scores)}, sentence, best)

    def _weights(self) -> Floats:
        return np.array([self.weight, 1 - self.weight])

    def _scores(self) -> Floats:
        return tchebycheff(self.points.T, self._weights(), self.points.min(axis=0))

    def _any_of(self, rows: list[int]) -> str:
        names = [self.handle_names()[row] for row in sorted(rows)]
        return names[0] if len(names) == 1 else f"one of {listed(names, MOST_POINTS)}, which tie"

    def _draw_room(self) -> None:
        rows = self.last_front
        for before, row, after in zip(rows, rows[1:], rows[2:]):
            style = STYLES["box"] if row == self.selected else STYLES["box"]._replace(opacity=0)
            (left, top), (right, bottom) = self.points[[before, after]]
            self.layer.boxes(left, bottom, right, top, style)
        self.canvas.key("room: from neighbour to neighbour", STYLES["box"], "area")

    def _draw_distances(self) -> None:
        scaled = pareto.normalised(self.points)
        gaps = distances(scaled, scaled)
        np.fill_diagonal(gaps, np.inf)
        links = np.stack([self.points, self.points[gaps.argmin(axis=1)]], axis=1)
        self.layer.lines(links, STYLES["link"])
        closest = Style(STYLES["child"].colour, width=2.5)
        self.layer.line(links[gaps.min(axis=1).argmin()], closest)
        self.canvas.key("to the nearest", STYLES["link"], "line")
        self.canvas.key("the closest two", closest, "line")

    def _draw_volumes(self) -> None:
        x, y = self.points[self.last_front].T
        self.layer.boxes(x[1:-1], y[1:-1], x[2:], y[:-2], STYLES["box"])
        self.canvas.key("what it alone dominates", STYLES["box"], "area")

    def _draw_contours(self) -> None:
        ideal = self.points.min(axis=0)
        corners = ideal + np.sort(self._scores())[:, None] / self._weights()
        contours = [[(ideal[0], y), (x, y), (x, ideal[1])] for x, y in corners]
        self.layer.lines(contours, STYLES["faint"])
        self.layer.boxes(ideal[0], ideal[1], corners[0, 0], corners[0, 1], STYLES["box"])
        self.layer.line([ideal, corners[-1]], STYLES["link"])
        self.plane.group(ideal[None], STYLES["ideal"], "ideal point")
        self.canvas.key("equal scores", STYLES["faint"], "line")
        self.canvas.key("aim", STYLES["link"], "line")

    def scene(self) -> Scene:
        rulings = {rule: self.ruling(rule) for rule in FIGURES}
        names = self.handle_names()
        is_job = self.rule == "MOEA/D"
        self.canvas.clear()
        self.plane.frame()
        drawings = self._draw_room, self._draw_distances, self._draw_volumes, self._draw_contours
        dict(zip(FIGURES, drawings))[self.rule]()
        for name, place in zip(names, self.points):
            self.plane.one(place, STYLES["front"]._replace(size=7), name)
        self.layer.dots(self.points[self.selected], Style(INK, "o", 13, hollow=True, width=0.8))
        style = STYLES["parent" if is_job else "dropped"]._replace(size=15, width=2)
        picked = self.points[rulings[self.rule].picked]
        self.plane.group(picked, style, "chosen" if is_job else "goes")
        table = [["rule", "its figure", *(f"{n} {point(p)}" for n, p in zip(names, self.points))]]
        for rule, ruling in rulings.items():
            sign = " ✓" if rule == "MOEA/D" else " ✗"
            cells = [
                ruling.figures.get(row, "safe") + (sign if row in ruling.picked else "")
                for row in range(len(names))
            ]
            table.append([rule, FIGURES[rule], *cells])
        controls = [
            Control("menu", "rule", "rule", self.rule, choices=list(FIGURES)),
            Control(
                "slider", "weight", "weight of f1", self.weight, (0.05, 0.95, 0.05),
                shown=f"{self.weight:.2f}", enabled=is_job,
            ),
        ]  # fmt: skip
        return Scene(
            images=[self.canvas.render()],
            sentence=rulings[self.rule].sentence,
            controls=[[*controls, *self.keyboard()]],
            hint=f"Drag the points. {KEYS}",
            table=table,
            handles=self.places(self.points),
        )
