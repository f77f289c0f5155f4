"""Choosing a run's questions, so that rare outcomes come up as well as common ones."""

from collections import defaultdict
from itertools import islice

import numpy as np

from evolab.course.questions.question import Question, question_on
from evolab.options import whole_number
from evolab.steps import Run, Step
from evolab.steps.runs import check_run

STEPS_SEARCHED = 6000  # so that a quiz on a long run still opens at once
DECISIONS_SEARCHED = 100_000
KEPT_OF_A_KIND = 40


def questions_of(run: Run, how_many: int, seed: int | None) -> list[Question]:
    """In the order of the run. Without a seed of their own, they are fixed by the run's."""
    check_run(run)
    whole_number("questions", how_many, most=100)
    rng = np.random.default_rng(run.seed if seed is None else whole_number("seed", seed, least=0))
    by_kind: dict[str, list[tuple[float, int, Step]]] = defaultdict(list)
    steps = islice(run.steps_after(run.start), STEPS_SEARCHED)
    everything = (one for step in steps for one in (step, *step.decisions()))
    for position, step in enumerate(islice(everything, DECISIONS_SEARCHED)):
        sample = by_kind[step.kind]
        sample.append((rng.random(), position, step))
        if len(sample) > 2 * KEPT_OF_A_KIND:  # keeping the lowest draws leaves a fair sample
            sample[:] = sorted(sample)[:KEPT_OF_A_KIND]

    # Deal from each outcome in turn, so that every one comes up before any is repeated.
    turns: dict[object, int] = defaultdict(int)
    deck = {}
    for luck, position, step in sorted(entry for sample in by_kind.values() for entry in sample):
        if (question := question_on(step)) and question.prompt not in deck:
            outcome = question.answer.rstrip(
                "0123456789"
            )  # "member 3" and "member 7" are one outcome
            turns[outcome] += 1
            deck[question.prompt] = turns[outcome], luck, position, question
    if not deck:
        raise ValueError(
            f"This run of {run.algorithm} makes no decisions that the quiz can ask about."
        )
    return [card[3] for card in sorted(sorted(deck.values())[:how_many], key=lambda card: card[2])]
