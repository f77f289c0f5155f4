"""A prediction: commit to an answer, and only then see the computed one."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from html import escape
from numbers import Real
from typing import Any

import numpy as np
from PIL import Image

from evolab.options import number_between
from evolab.steps import Step
from evolab.views.drawing.canvas import Bundle, Figure, image_tag, pixels_of
from evolab.views.drawing.house_style import DRAWING
from evolab.views.steps import View
from evolab.widgets.stage import Control, Scene, Stage
from evolab.words import number

MOST_CHOICES = 12


def predict(
    question: str,
    answer: object,
    *,
    choices: Iterable[object] | None = None,
    within: float | None = None,
    show: object = None,
) -> Prediction:
    """Ask a question, and keep its computed `answer` hidden until the reader has committed to one.

    The reader picks one of `choices`; or yes or no, if the answer is a bool; or else types a
    number, which is right if it is `within` this of the answer (by default, within 1%, and exact
    for a whole number). `show` is the evidence to reveal: a figure, a step, a dict for a table,
    anything that prints, or a list of those.
    """
    if not isinstance(question, str):
        raise TypeError(f"question must be text, not {question!r}.")
    return Prediction(question, answer, choices, within, Evidence(show))


def worded(value: object) -> str:
    match value:
        case bool() | np.bool_():
            return "yes" if value else "no"
        case Real():
            return number(float(value))
        case np.ndarray() if value.ndim == 0:
            return worded(value.item())
        case list() | tuple() | np.ndarray():
            inside = ", ".join(map(worded, value))
            return f"({inside})" if isinstance(value, tuple) else inside
    return str(value)


def table_of(values: Mapping[Any, Any]) -> list[list[str]]:
    """A dict of dicts has a row for each; a plain dict has a column for each entry."""
    if all(isinstance(row, Mapping) for row in values.values()):
        columns = list(dict.fromkeys(name for row in values.values() for name in row))
        rows = [[name, *(row.get(key, "") for key in columns)] for name, row in values.items()]
        return [[worded(cell) for cell in row] for row in [["", *columns], *rows]]
    return [[worded(cell) for cell in row] for row in (values, values.values())]


class Evidence:
    def __init__(self, things: object) -> None:
        self.pictures: list[tuple[Image.Image, str]] = []  # each with its description
        self.table: list[list[str]] = []
        self.texts: list[str] = []
        is_several = isinstance(things, list) and not all(isinstance(x, Real) for x in things)
        for thing in things if isinstance(things, list) and is_several else [things]:
            self._add(thing)

    @DRAWING
    def _add(self, thing: object) -> None:
        if isinstance(thing, Step):
            self.pictures.append((View(thing).image(thing).copy(), thing.explain()))
            self.texts.append(thing.explain())
        elif isinstance(thing, Figure):
            self.pictures.append((pixels_of(thing), getattr(thing, "description", "A figure.")))
        elif isinstance(thing, Mapping):
            self.table += table_of(thing)
        elif thing is not None:
            self.texts.append(worded(thing))

    @property
    def text(self) -> str:
        return "\n".join(self.texts)


class Prediction(Stage):
    """`commit(guess)` does what the reader does. `given` is then the guess, and `right` its verdict."""

    def __init__(
        self,
        question: str,
        answer: object,
        choices: Iterable[object] | None,
        within: float | None,
        evidence: Evidence,
    ) -> None:
        if isinstance(answer, np.ndarray) and answer.size == 1:
            answer = answer.item()
        if choices is None and isinstance(answer, bool | np.bool_):
            choices = True, False
        self.question = question
        self.answer = worded(answer)
        self.evidence = evidence
        self.given: str | None = None
        self.typed = ""
        self.choices = [] if choices is None else self._checked(choices)
        if not self.choices:
            if not isinstance(answer, Real):
                raise TypeError(f"An answer such as {answer!r} needs choices= to pick it from.")
            self.number = number_between("answer", answer, -math.inf, math.inf)
            is_whole = self.number.is_integer() or math.isinf(self.number)
            self._is_rough = within is not None  # the usual 1% would give the answer away
            usual = 0 if is_whole else abs(self.number) / 100
            self.within = usual if within is None else number_between("within", within, 0, math.inf)
        super().__init__()
        self.refresh()

    def _checked(self, choices: Iterable[object]) -> list[str]:
        if isinstance(choices, str) or not isinstance(choices, Iterable):
            raise TypeError(f"choices must be a list, not {choices!r}.")
        texts = list(dict.fromkeys(map(worded, choices)))
        if not 2 <= len(texts) <= MOST_CHOICES:
            raise ValueError(f"There must be 2 to {MOST_CHOICES} different choices.")
        if self.answer not in texts:
            raise ValueError(f"The answer {self.answer!r} is not among the choices {texts}.")
        return texts

    def commit(self, guess: object) -> None:
        self.act("commit", worded(guess) if self.choices else str(guess))

    @property
    def right(self) -> bool | None:
        if self.given is None:
            return None
        if self.choices:
            return self.given == self.answer
        guess = as_number(self.given)
        return math.isclose(guess, self.number, abs_tol=self.within * (1 + 1e-9))

    def on_typed(self, text: str) -> None:
        self.typed = text

    def on_commit(self, guess: str | None) -> None:
        guess = self.typed.strip() if guess is None else guess
        if self.given is not None:
            return
        if self.choices and guess not in self.choices:
            raise ValueError(f"The choices are {', '.join(self.choices)}; not {guess!r}.")
        if not self.choices and math.isnan(as_number(guess)):
            self.notice = "Type a number, such as 12, 0.75 or 3/4."
        else:
            self.given = guess

    def scene(self) -> Scene:
        if self.given is None:
            return Scene([], f"Predict: {self.question}", [self._controls()], state="uncommitted")
        verdict = f"✓ You said {self.given}, and" if self.right else f"✗ You said {self.given}, but"
        if self.right and not self.choices and number(as_number(self.given)) != self.answer:
            verdict = f"✓ You said {self.given}, which is close enough:"
        pictures = self.evidence.pictures
        return Scene(
            images=[image for image, _ in pictures],
            description=" ".join(description for _, description in pictures),
            sentence=f"{self.question}\n{verdict} the answer is {self.answer}.",
            table=self.evidence.table,
            printed=self.evidence.text,
            state="committed",
        )

    def _controls(self) -> list[Control]:
        if self.choices:
            return [Control("button", "commit", choice, choice) for choice in self.choices]
        label = f"your answer, to within {number(self.within)}" if self._is_rough else "your answer"
        return [
            Control("text", "typed", label, self.typed, then="commit"),
            Control("button", "commit", "Commit"),
        ]

    def poster(self) -> Bundle:
        """Without a kernel, the answer is folded away until the reader opens it."""
        evidence = self.evidence
        choices = f" ({' / '.join(self.choices)})" if self.choices else ""
        rows = [
            "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>"
            for row in evidence.table
        ]
        parts = [f"<p>The answer is <b>{escape(self.answer)}</b>.</p>"]
        parts += [f"<table>{''.join(rows)}</table>"] if rows else []
        parts += [f"<pre>{escape(evidence.text)}</pre>"] if evidence.text else []
        parts += [image_tag(image, description) for image, description in evidence.pictures]
        page = (
            f"<p><b>Predict: {escape(self.question)}</b>{escape(choices)}</p>"
            f"<details><summary>Decide, and then open the answer</summary>{''.join(parts)}</details>"
        )
        lines = [self.question, self.answer, *map(" | ".join, evidence.table), *evidence.texts]
        return {"text/html": page, "text/plain": "\n".join(lines)}, {}

    def _repr_mimebundle_(self, **_: object) -> Bundle:
        return {"text/plain": f"Predict: {self.question}"} | self._link(), {}


def as_number(text: str) -> float:
    """NaN if it is none.

    >>> [as_number(text) for text in ("3/4", "−2", "0,5", "1,200", "12%", "∞")]
    [0.75, -2.0, 0.5, 1200.0, 0.12, inf]
    """
    text = text.strip().replace("−", "-").replace("∞", "inf")
    if re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        text = text.replace(",", "")
    top, slash, bottom = text.replace(",", ".").replace("%", "/100").partition("/")
    try:
        return float(top) / float(bottom if slash else 1)
    except (ValueError, ZeroDivisionError):
        return math.nan
