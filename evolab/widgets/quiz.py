"""Predict, then reveal."""

from evolab.course.questions.exam import questions_of
from evolab.course.questions.question import Question
from evolab.steps import Run
from evolab.views.steps import View
from evolab.widgets.stage import Control, Scene, Stage


def quiz(run: Run, *, questions: int = 8, seed: int | None = None) -> "Quiz":
    """Stop a run before some of its decisions, and ask what happens. Another `seed` asks others."""
    return Quiz(run, questions_of(run, questions, seed))


class Quiz(Stage):
    def __init__(self, run: Run, questions: list[Question]) -> None:
        self.run = run
        self.questions = questions
        self.given: list[str] = []  # the answers so far
        self._go_to(0)
        super().__init__()
        self.refresh()

    @property
    def score(self) -> int:
        return sum(given == question.answer for given, question in zip(self.given, self.questions))

    @property
    def revealed(self) -> bool:
        return len(self.given) > self.number

    def answer(self, choice: str) -> None:
        self.act("answer", choice)

    def next(self) -> None:
        self.act("next")

    def on_answer(self, choice: str) -> None:
        choices = self.questions[self.number].choices
        if choice not in choices:
            raise ValueError(f"The choices are {', '.join(map(repr, choices))}; not {choice!r}.")
        if not self.revealed:
            self.given.append(choice)

    def on_next(self, _: None) -> None:
        if self.revealed and self.number + 1 == len(self.questions):
            self.given = []
            self._go_to(0)
        elif self.revealed:
            self._go_to(self.number + 1)

    def _go_to(self, number: int) -> None:
        self.number = number
        question = self.questions[number]
        self.view = View(question.scene, marks=question.marks)

    def scene(self) -> Scene:
        question = self.questions[self.number]
        total = len(self.questions)
        step = question.step
        finished = len(self.given) == total
        controls = [
            Control("button", "answer", choice, choice, key=str(key), enabled=not self.revealed)
            for key, choice in enumerate(question.choices, start=1)
        ]
        onward = Control(
            "button",
            "next",
            "Start again" if finished else "Next ▶",
            key="ArrowRight",
            enabled=self.revealed,
        )
        if self.revealed:
            given = self.given[self.number]
            verdict = (
                "✓ Right."
                if given == question.answer
                else f"✗ Not “{given}” but “{question.answer}”."
            )
            image = self.view.image(step)
            sentence = f"{verdict} {step.explain()}"
            hint = question.prompt
        else:
            image = self.view.image(question.scene, question.marks)
            sentence = question.prompt
            hint = ""
        return Scene(
            images=[image],
            sentence=sentence,
            controls=[[*controls, onward]],
            status=f"Question {self.number + 1} of {total} · generation {step.generation} · "
            f"{'final score' if finished else 'score'} {self.score} of {len(self.given)}",
            hint=hint,
            code=step.algorithm.lines,
            line=step.line if self.revealed else None,
        )
