"""What does CPOS do with an interval?"""

from evolab.algorithms.cpos.intervals import Interval
from evolab.algorithms.cpos.steps import Change, IntervalStep
from evolab.course.questions.question import Question, direction, question_for
from evolab.steps import Mark
from evolab.words import digits_to_tell_apart, listed, number

OPERATORS = ["union", "convex", "merge", "vanish"]


@question_for(Change)
def interval_change(step: Change) -> Question | None:
    if step.kind in ("split", "no split"):
        return on_cut(step)
    if step.kind.startswith("muta") and not step.options["literal"]:
        return on_mutant(step)
    if step.kind in OPERATORS:
        return on_operator(step)
    return None


def on_cut(step: Change) -> Question | None:
    samples = step.samples
    best = samples.x[~samples.dominated & (samples.x != step.cut)]
    if step.cut is None or not len(best):
        return None
    rival_x = samples.dominator(step.cut)
    if rival_x is None:
        rival_x = best[abs(best - step.cut).argmax()]
    cut, rival = (samples.points[int(samples.x.searchsorted(x))] for x in (step.cut, rival_x))
    digits = digits_to_tell_apart(cut.objectives, rival.objectives)
    prompt = (
        f"{step.old[0].describe()} is cut at {number(step.cut)}, which scores {cut.describe(digits)}. "
        f"If any sample dominates that, {rival.describe(digits)} does. {direction(step)} What happens?"
    )
    marks = [Mark("child", cut, "cut"), Mark("parent", rival, "rival")]
    return Question(step, prompt, ["split", "no split"], step.kind, showing(step, step.old), marks)


def on_mutant(step: Change) -> Question:
    pair = step.old[0], step.new[0]
    degrees = [step.samples.standing(one) for one in pair]
    digits_of_degree = digits_to_tell_apart([degrees[0]], [degrees[1]])
    old, new = (
        f"{one.describe(digits_of(step))}, of degree {number(degree, digits_of_degree)}"
        for one, degree in zip(pair, degrees)
    )
    loss = f"With it, the population would lose {step.lost or 'none'} of its non-dominated samples."
    prompt = f"The member {old}, has the mutant {new}. {loss} What happens?"
    answer = "mutant rejected" if step.kind == "mutant rejected" else "mutant kept"
    return Question(step, prompt, ["mutant kept", "mutant rejected"], answer, showing(step, pair))


def on_operator(step: Change) -> Question | None:
    member = step.old[0]
    if step.kind == "merge" and (step.old[1] == member or step.old[1].is_point):
        return None
    digits = digits_of(step)
    facts = [
        f"{one.describe(digits)} has degree {number(step.samples.standing(one), 3)}"
        for one in step.old
    ]
    prompt = (
        f"In this generation, {listed(facts)}. Which operator acts on {member.describe(digits)}?"
    )
    return Question(step, prompt, OPERATORS, step.kind, showing(step, step.old))


def digits_of(step: Change) -> int:
    return min(digits_to_tell_apart(*step.old, *step.new), 7)


def showing(step: Change, intervals: tuple[Interval, ...]) -> IntervalStep:
    population = step.samples.as_population(intervals)
    return IntervalStep(step.moment, "question", population, samples=step.samples)
