"""Does a child beat the parent that it resembles?"""

from evolab.algorithms.deterministic_crowding import Compete
from evolab.course.questions.question import Question, bare, direction, question_for
from evolab.steps import Decision
from evolab.words import digits_to_tell_apart


@question_for(Compete)
def contest(phase: Compete, step: Decision) -> Question | None:
    rows = phase.parents[step.index].tolist()
    rival = phase.before[phase.rivals[step.index]]
    other = phase.before[sum(rows) - phase.rivals[step.index]]
    child = phase.children[step.index]
    matched, unmatched = "first", "second"
    if phase.rivals[step.index] != rows[0]:
        matched, unmatched = unmatched, matched
    digits = digits_to_tell_apart(rival.objectives, other.objectives, child.objectives)
    prompt = (
        f"A child scores {child.describe(digits)}. It is matched with its {matched} parent, which scores "
        f"{rival.describe(digits)}; the {unmatched} scores {other.describe(digits)}. "
        f"{direction(step)} What happens?"
    )
    choices = ["child wins", "parent stays"]
    return Question(step, prompt, choices, step.kind, bare(step, phase.before), step.marks())
