"""How to read a sentence: take its numbers out, and work them out again from the solutions alone.

Nothing here uses evolab's costs, ranks or distances. It calls only the problem's own functions.
"""

import math
import re
from typing import NamedTuple

import numpy as np

from evolab.problems.encodings import Reals, Tours
from evolab.problems.variables import Variables

NUMBER = r"-?(?:∞|\d+(?:\.\d+)?(?:e[+-]\d+)?)"
POINT = rf"(?:{NUMBER}|\({NUMBER}(?:, {NUMBER})+\))"
PARTS = {
    "<i>": r"(\d[\d,]*)",  # handed over as an int
    "<n>": f"({NUMBER})",
    "<point>": f"({POINT})",
    "<who>": rf"({POINT}(?: \[infeasible by {NUMBER}\])?)",
    "<span>": rf"(\[{NUMBER}, {NUMBER}\]|the point {NUMBER})",
    "<which>": "(first|second)",
    "<text>": "(.*?)",
}
RULE = " Feasible beats infeasible, and a smaller violation beats a larger."


class Reader(NamedTuple):
    kinds: list
    pattern: re.Pattern
    parts: list
    check: object

    def read(self, scene, texts):
        values = [int(t.replace(",", "")) if p == "<i>" else t for p, t in zip(self.parts, texts)]
        self.check(scene, *values)


READERS = []


def reads(kinds, template):
    """In a template, [a|b] is either wording. The check gets the scene, and each <part>."""

    def register(check):
        pattern = ""
        for piece in re.split(r"(<\w+>|\[[^\]]*\|[^\]]*\])", template):
            if piece.startswith("[") and "|" in piece:
                pattern += f"(?:{'|'.join(map(re.escape, piece[1:-1].split('|')))})"
            else:
                pattern += PARTS.get(piece, re.escape(piece))
        parts = re.findall(r"<\w+>", template)
        if all(reader.pattern.pattern != pattern for reader in READERS):  # doctest imports again
            READERS.append(Reader(kinds.split(", "), re.compile(pattern), parts, check))
        return check

    return register


def numbers_in(text):
    return re.findall(NUMBER, text)


def is_shown(text, value, digits=3):
    """Is this the value, rounded to the digits that are printed, and to no fewer than `digits`?"""
    if "∞" in text or abs(value) >= 1e99:
        return "∞" in text and abs(value) >= 1e99 and text.startswith("-") == (value < 0)
    if abs(value) < 1e-300:
        return abs(float(text)) < 1e-300
    printed = len(re.sub(r"e.*|\D", "", text).strip("0"))
    unit = 10.0 ** (math.floor(math.log10(abs(value))) + 1 - max(digits, printed))
    return abs(float(text) - value) <= 0.501 * unit + 1e-9 * abs(value)


def shows(text, values, digits=3):
    found, values = numbers_in(text), np.ravel(values)
    assert len(found) == len(values), (text, values)
    assert all(is_shown(one, value, digits) for one, value in zip(found, values)), (text, values)


def lists(text, values):
    """Whole numbers, of which the last may be cut short as "and 3 more"."""
    found = [int(one) for one in numbers_in(text)]
    if text.endswith("more"):
        assert found[:-1] == list(values[: -found[-1]])
    else:
        assert found == list(values)


class Scene:
    """A step, the steps that came before it, and the truth about its problem."""

    def __init__(self, step, past, scores):
        self.step = step
        self.past = past
        self.problem = step.problem
        self.options = step.options
        self.phase = getattr(step, "phase", step)
        self.index = getattr(step, "index", None)
        self.signs = np.where(self.problem.maximize, -1, 1)
        self._scores = scores

    def score(self, solution):
        """Its objectives, and by how much it breaks the constraints."""
        solution = np.asarray(solution)
        key = solution.tobytes()
        if key not in self._scores:
            given = solution.astype(int) if solution.dtype == bool else solution
            excesses = [g(given) for g in getattr(self.problem, "constraints", [])]
            objectives = tuple(self.problem.measure(solution[None])[0].tolist())
            self._scores[key] = objectives, sum(max(float(np.sum(g)), 0) for g in excesses)
        return self._scores[key]

    def minimised(self, solution):
        return np.array(self.score(solution)[0]) * self.signs

    def violation(self, solution):
        return self.score(solution)[1]

    def names(self, text, solution):
        objectives, violation = self.score(solution)
        shows(text, [*objectives, violation] if violation else objectives, digits=4)

    def covers(self, a, b):
        if self.violation(a) or self.violation(b):
            return self.violation(a) <= self.violation(b)
        return all(self.minimised(a) <= self.minimised(b))

    def dominates(self, a, b):
        return self.covers(a, b) and not self.covers(b, a)

    def dominators(self, solution, among):
        return [k for k, other in enumerate(among) if self.dominates(other, solution)]

    def ranks(self, solutions):
        ranks, left = {}, set(range(len(solutions)))
        for rank in range(len(solutions)):
            front = {k for k in left if not self.dominators(solutions[k], solutions[list(left)])}
            ranks |= dict.fromkeys(front, rank)
            left -= front
        return np.array([ranks[k] for k in range(len(solutions))])

    def best(self, solutions):
        """With one objective."""
        return min(solutions, key=lambda x: (self.violation(x), self.minimised(x)[0]))

    def names_a_best(self, text, solutions):
        best = [x for x in solutions if not self.dominators(x, solutions)]
        assert any(holds(self.names, text, x) for x in best), text

    def distance(self, a, b):
        encoding = self.problem.encoding
        if isinstance(encoding, Tours):
            return len(edges(a) - edges(b)) / len(a)
        if isinstance(encoding, Reals):
            return math.dist(a / encoding.span, b / encoding.span) / math.sqrt(len(a))
        if isinstance(encoding, Variables):
            shares = np.where(encoding.is_choice, a != b, abs(a - b) / encoding.span)
            return math.hypot(*shares) / math.sqrt(len(a))
        return np.mean(a != b)

    def names_the_whole(self, text):
        encoding = self.problem.encoding
        if isinstance(encoding, Reals):
            assert text == ("the range" if encoding.size == 1 else "the box's diagonal")
        elif isinstance(encoding, Variables):
            assert text == "the greatest difference"
        else:
            assert text == ("the edges" if isinstance(encoding, Tours) else "the genes")

    def latest(self, *kinds):
        return next(step for step in reversed(self.past) if step.kind in kinds)

    def this_generation(self):
        return [step for step in self.past if step.generation == self.step.generation]

    def evaluated(self):
        """Every solution of an algorithm that makes one child at a time, before this step."""
        return [
            *self.past[0].solutions,
            *(s.child.solution for s in self.past if hasattr(s, "child")),
        ]


def edges(tour):
    return {frozenset((int(a), int(b))) for a, b in zip(tour, np.roll(tour, 1))}


def holds(check, *arguments):
    try:
        check(*arguments)
    except AssertionError:
        return False
    return True


def same_rows(a, b):
    return sorted(map(tuple, np.asarray(a).tolist())) == sorted(map(tuple, np.asarray(b).tolist()))


def scaled(points):
    """Each objective's finite range as 0 to 1, and infinity half a range beyond."""
    points = np.ma.masked_invalid(points)
    low, span = points.min(axis=0).filled(0), np.ma.ptp(points, axis=0).filled(0)
    return np.clip((points.data - low) / np.where(span > 0, span, 1), -0.5, 1.5)
