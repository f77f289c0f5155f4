"""What becomes of SEAMO's child?"""

from evolab.algorithms.seamo import FATES, Verdict
from evolab.course.questions.question import Question, bare, direction, question_for
from evolab.steps import Population
from evolab.words import digits_to_tell_apart, listed, point


@question_for(Verdict)
def seamo_child(step: Verdict) -> Question | None:
    members = list(step.population)
    if step.replaced in step.parent_slots:
        members[step.replaced] = step.parents[step.parent_slots.index(step.replaced)]
    elif step.replaced is not None:
        return None
    before = Population.of(members)
    best = step.best_so_far * step.problem.signs
    nearest = before[int(abs(before.costs - step.child.costs).sum(axis=1).argmin())]
    people = step.child, *step.parents, nearest
    digits = digits_to_tell_apart(best, *(one.objectives for one in people))
    child, first, second, similar = (one.describe(digits) for one in people)
    off = [name for name, value in step.options.items() if value is False]
    switched_off = f"Switched off: {listed(off)}. " if off else ""
    prompt = (
        f"The child is {child}, its first parent {first} and its second {second}. The best values so "
        f"far are {point(best, digits)}, and the member most like the child is {similar}. "
        f"{direction(step)} {switched_off}Which rule decides?"
    )
    choices = [*FATES, "accepted anyway"] if "elitist" in off else list(FATES)
    return Question(step, prompt, choices, step.kind, bare(step, before), step.marks()[:3])
