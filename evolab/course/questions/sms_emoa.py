"""Whom does SMS-EMOA remove?"""

import numpy as np

from evolab.algorithms.sms_emoa import Removal
from evolab.course.questions.question import Question, bare, direction, question_for
from evolab.pareto import INFINITE
from evolab.steps import Mark
from evolab.words import digits_to_tell_apart, listed


@question_for(Removal)
def removal(step: Removal) -> Question | None:
    first = max(min(step.position - 2, len(step.front) - 5), 0)
    rows = step.front[first : first + 5]
    volumes = step.volumes[first : first + 5][1:-1]
    if (
        len(step.problem.maximize) != 2
        or len(rows) < 4
        or abs(step.pool.costs[rows]).max() >= INFINITE
        or np.sort(volumes)[1] <= 1.1 * volumes.min()
    ):
        return None
    digits = digits_to_tell_apart(*step.pool.objectives[rows])
    points = [step.pool[row].describe(digits) for row in rows]
    prompt = (
        f"A stretch of the last front is {listed(points)}. {direction(step)} Which inner one goes?"
    )
    marks = [Mark("chosen", step.pool.take(rows), "that stretch")]
    return Question(
        step, prompt, points[1:-1], step.loser.describe(digits), bare(step, step.pool), marks
    )
