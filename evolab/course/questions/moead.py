"""Does MOEA/D's child replace a neighbour?"""

from evolab.algorithms.moead import Trial
from evolab.course.questions.question import Question, bare, question_for
from evolab.steps import Mark
from evolab.words import point


@question_for(Trial)
def subproblem(step: Trial) -> Question | None:
    k = step.closest
    member = step.before[step.neighbours[k]]
    old = step.old_scores[k]
    new = step.new_scores[k]
    if member.violation or step.child.violation or abs(new - old) <= 0.05 * abs(old):
        return None
    prompt = (
        f"A member at {member.describe()} has the weights {point(step.weights[k].round(3))}. The ideal "
        f"point is {point(step.ideal * step.problem.signs)}. Does child {step.child.describe()} replace it?"
    )
    marks = [Mark("mate", member, "member"), Mark("new", step.child, "child")]
    return Question(
        step, prompt, ["yes", "no"], "yes" if new < old else "no", bare(step, step.before), marks
    )
