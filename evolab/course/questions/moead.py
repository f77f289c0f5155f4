"""Does MOEA/D's child replace a neighbour?"""

from evolab.algorithms.moead import Trial
from evolab.course.questions.question import Question, bare, question_for
from evolab.steps import Mark
from evolab.words import digits_to_tell_apart, point


@question_for(Trial)
def subproblem(step: Trial) -> Question | None:
    k = step.closest
    member = step.before[step.neighbours[k]]
    old = step.old_scores[k]
    new = step.new_scores[k]
    if not step.is_finite(member) or abs(new - old) <= 0.05 * abs(old):
        return None
    ideal = step.ideal * step.problem.signs
    digits = digits_to_tell_apart(ideal, member.objectives, step.child.objectives) + 1
    prompt = (
        f"A member at {member.describe(digits)} has the weights {step.describe_weights(k)} and the "
        f"ideal point is {point(ideal, digits)}. Does child {step.child.describe(digits)} replace it?"
    )
    marks = [Mark("mate", member, "member"), Mark("new", step.child, "child")]
    return Question(
        step, prompt, ["yes", "no"], "yes" if new < old else "no", bare(step, step.before), marks
    )
