"""What becomes of SEAMO's child?"""

import numpy as np

from evolab.algorithms.seamo import FATES, Verdict
from evolab.course.questions.question import Question, bare, direction, question_for
from evolab.pareto import INFEASIBLE, finite
from evolab.steps import Population
from evolab.words import digits_to_tell_apart, listed, number, point


@question_for(Verdict)
def seamo_child(step: Verdict) -> Question | None:
    members = list(step.population)
    if step.replaced in step.parent_slots:
        members[step.replaced] = step.parents[step.parent_slots.index(step.replaced)]
    elif step.replaced is not None:
        return None
    before = Population.of(members)
    best = step.best_so_far * step.problem.signs
    # Infeasible members can have equal costs and differ in their objectives.
    gaps = [
        abs(finite(before.objectives) - finite(np.array(step.child.objectives))).sum(axis=1),
        abs(before.costs - step.child.costs).sum(axis=1),
    ]
    nearest = before[int(np.lexsort(gaps)[0])]
    people = step.child, *step.parents, nearest
    digits = digits_to_tell_apart([*best, 0], *([*one.objectives, one.violation] for one in people))
    child, first, second, similar = (one.describe(digits) for one in people)
    if step.best_so_far[0] >= INFEASIBLE:
        records = f"The least violation so far is {number(before.violations.min(), digits)}"
    else:
        records = f"The best values so far are {point(best, digits)}"
    off = [name for name, value in step.options.items() if value is False]
    switched_off = f"Switched off: {listed(off)}. " if off else ""
    prompt = (
        f"The child is {child}, its first parent {first} and its second {second}. "
        f"{records}, and the member most like the child is {similar}. "
        f"{direction(step)} {switched_off}Which rule decides?"
    )
    choices = [*FATES, "accepted anyway"] if "elitist" in off else list(FATES)
    return Question(step, prompt, choices, step.kind, bare(step, before), step.marks()[:3])
