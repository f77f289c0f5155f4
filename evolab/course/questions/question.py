"""Turning a decision into a question: all that is needed to predict it, and none of its outcome."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from evolab.options import function_of
from evolab.steps import Decision, Mark, Phase, Population, Step
from evolab.steps.checks import check_step_class
from evolab.words import listed


@dataclass(frozen=True, eq=False)
class Question:
    """The quiz shows `prompt` and `choices`; then `answer`, with the `step`'s own explanation.

    Until it is answered, the picture is of `before`, a step that gives nothing away, with `marks`
    pointed out. Without `before`, it is of the step's bare population.
    """

    step: Step
    prompt: str
    choices: Sequence[str]
    answer: str
    before: Step | None = None
    marks: Sequence[Mark] = ()

    def __post_init__(self) -> None:
        if isinstance(self.choices, str) or not all(isinstance(one, str) for one in self.choices):
            raise TypeError(f"choices must be a list of texts, not {self.choices!r}.")
        if self.answer not in self.choices:
            raise ValueError(f"The answer {self.answer!r} is not among the choices {self.choices}.")

    @cached_property
    def scene(self) -> Step:
        return self.before or bare(self.step, self.step.population, self.step.archive)


Asker = TypeVar("Asker", bound=Callable[..., Question | None])
_askers: dict[type, Callable[..., Question | None]] = {}


def question_for(kind: type[Step]) -> Callable[[Asker], Asker]:
    """Decorate a function that makes a `Question` of a step of this class, or returns None to pass.

    For a phase it is asked about each decision inside, and gets `(phase, decision)`.
    """
    check_step_class("question_for", kind)

    def register(asker: Asker) -> Asker:
        parameters = ["phase", "decision"] if issubclass(kind, Phase) else ["step"]
        function_of("What makes a question", asker, *parameters)
        _askers[kind] = asker
        return asker

    return register


def question_on(step: Step) -> Question | None:
    if isinstance(step, Phase):
        return None
    arguments: list[Any] = [step.phase, step] if isinstance(step, Decision) else [step]
    for kind in type(arguments[0]).__mro__:
        if kind in _askers and isinstance(step, Decision) == issubclass(kind, Phase):
            question = _askers[kind](*arguments)
            if question is not None and not isinstance(question, Question):
                raise TypeError(f"A question must be an ev.Question or None, not {question!r}.")
            return question
    return None


def bare(step: Step, population: Population, archive: Population | None = None) -> Step:
    """A state of the run to picture, with no word of what is decided."""
    return Step(step.moment, "question", population, archive=archive)


def direction(step: Step) -> str:
    maximize = step.problem.maximize
    if len(set(maximize)) == 1:
        return f"{'Higher' if maximize[0] else 'Lower'} is better."
    maximised = [name for name, up in zip(step.problem.objective_names, maximize) if up]
    return f"Maximise {listed(maximised)} only."
