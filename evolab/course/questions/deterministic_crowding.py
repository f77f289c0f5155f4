"""Does a child beat the parent that it resembles?"""

from evolab.algorithms.deterministic_crowding import Compete
from evolab.course.questions.question import Question, bare, direction, question_for
from evolab.steps import Decision, Individual
from evolab.words import digits_to_tell_apart


@question_for(Compete)
def contest(phase: Compete, step: Decision) -> Question | None:
    rival, other, child = (mark.what for mark in step.marks())
    assert (
        isinstance(rival, Individual)
        and isinstance(other, Individual)
        and isinstance(child, Individual)
    )
    digits = digits_to_tell_apart(rival.objectives, other.objectives, child.objectives)
    prompt = (
        f"A child scores {child.describe(digits)}. The parent that it is matched with scores "
        f"{rival.describe(digits)}, and the other {other.describe(digits)}. {direction(step)} What happens?"
    )
    choices = ["child wins", "parent stays"]
    return Question(step, prompt, choices, step.kind, bare(step, phase.before), step.marks())
