"""The weights playground: which points of a front can each way of choosing reach?"""

from typing import NamedTuple

import numpy as np

from evolab.arrays import Floats, Indices
from evolab.options import number_between, one_of
from evolab.views.drawing.canvas import Canvas, better
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.layer import Layer
from evolab.views.drawing.palette import STYLES
from evolab.widgets.stage import Control, Scene, Stage
from evolab.words import number, point

ANGLES = np.linspace(0, np.pi / 2, 21)
FRONTS = {
    "convex": (1 - np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])).round(12),
    "concave": np.column_stack([np.sin(ANGLES), np.cos(ANGLES)]).round(12),
}
RULES = "weighted sum", "Tchebycheff", "limit on f1"
SETTINGS = np.linspace(0, 1, 1001)  # of the slider, to find all that a rule can reach


class Pick(NamedTuple):
    row: int
    score: float


def picked(front: Floats, rule: str, setting: float) -> Pick:
    """The setting is the weight of f1, or its limit."""
    weighted = front * [setting, 1 - setting]
    if rule == "weighted sum":
        scores = weighted.sum(axis=1)
    elif rule == "Tchebycheff":
        scores = weighted.max(axis=1)
    else:
        scores = np.where(front[:, 0] <= setting, front[:, 1], np.inf)
    return Pick(int(scores.argmin()), float(scores.min()))


@DRAWING
def weights(*, weight: float = 0.4, rule: str = "weighted sum") -> "WeightsPlayground":
    """Slide the `weight` of f1 over a convex and a concave front, and see which point wins."""
    return WeightsPlayground(weight, rule)


class WeightsPlayground(Stage):
    def __init__(self, weight: float, rule: str) -> None:
        one_of("rule", rule, RULES)
        self.weight = number_between("weight", weight, 0, 1)
        self.rule = rule
        self.canvas = Canvas(3.4)
        self.panels = {}
        for name, left in zip(FRONTS, (0.1, 0.6)):
            labels = better("f1", False), better("f2", False)
            layer = self.canvas.panel((left, 0.125, 0.37, 0.715), labels[0], labels[1], name)
            layer.ax.set(xlim=(-0.08, 1.12), ylim=(-0.08, 1.12))
            self.panels[name] = layer
        self._reachable: dict[tuple[str, str], Indices] = {}
        super().__init__()
        self.refresh()

    def on_weight(self, weight: float) -> None:
        self.weight = weight

    def on_rule(self, rule: str) -> None:
        self.rule = rule

    def reachable(self, name: str) -> Indices:
        if (name, self.rule) not in self._reachable:
            rows = [picked(FRONTS[name], self.rule, setting).row for setting in SETTINGS]
            self._reachable[name, self.rule] = np.unique(rows)
        return self._reachable[name, self.rule]

    def scene(self) -> Scene:
        self.canvas.clear()
        convex, concave = (self._draw(name, layer) for name, layer in self.panels.items())
        w, rest = number(self.weight), number(1 - self.weight)
        aims = {
            "weighted sum": f"The least {w} × f1 + {rest} × f2",
            "Tchebycheff": f"The least max({w} × f1, {rest} × f2)",
            "limit on f1": f"The least f2 with f1 at most {w}",
        }
        reach = [len(self.reachable(name)) for name in FRONTS]
        sentence = (
            f"{aims[self.rule]} is at {point(convex, 2)} on the convex front and {point(concave, 2)} "
            f"on the concave. Of their {len(ANGLES)} points, this rule can reach {reach[0]} and "
            f"{reach[1]}."
        )
        label = "limit on f1" if self.rule == "limit on f1" else "weight of f1"
        controls = [
            Control("slider", "weight", label, self.weight, (0, 1, 0.01)),
            Control("menu", "rule", "rule", self.rule, choices=RULES),
        ]
        return Scene(images=[self.canvas.render()], sentence=sentence, controls=[controls])

    def _draw(self, name: str, layer: Layer) -> Floats:
        front = FRONTS[name]
        reachable = self.reachable(name)
        row, score = picked(front, self.rule, self.weight)
        groups = [
            (np.delete(front, reachable, axis=0), STYLES["dropped"]._replace(size=4), "never wins"),
            (front[reachable], STYLES["front"], "can win"),
            (front[row], STYLES["child"], "wins"),
        ]
        layer.line(self._contour(front[row], score), STYLES["link"])
        for points, style, key in groups:
            layer.dots(points, style)
            self.canvas.key(key, style)
        meaning = "the limit" if self.rule == "limit on f1" else "the winner's score"
        self.canvas.key(meaning, STYLES["link"], "line")
        return np.asarray(front[row])

    def _contour(self, winner: Floats, score: float) -> Floats:
        w = self.weight
        if self.rule == "limit on f1":
            return np.array([(w, -1), (w, 2)])
        if self.rule == "weighted sum":
            return np.asarray(winner + np.outer([-3, 3], [1 - w, -w]))
        x, y = (min(score / share, 2) if share else 2 for share in (w, 1 - w))
        return np.array([(-1, y), (x, y), (x, -1)])
