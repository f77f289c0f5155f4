"""Is a guess worth keeping?"""

from evolab.algorithms.random_search import Guess
from evolab.course.questions.question import Question, bare, direction, question_for
from evolab.steps import Decision, Mark, described


@question_for(Guess)
def guess(phase: Guess, step: Decision) -> Question | None:
    guess = phase.population[step.index]
    nearest = phase.before[int(abs(phase.before.costs - guess.costs).sum(axis=1).argmin())]
    rival = phase.rival_of(step.index) or nearest
    new, old = described(guess, rival)
    prompt = (
        f"A guess scores {new}. If anything else is at least as good, {old} is. {direction(step)} "
        "What becomes of the guess?"
    )
    scene = bare(step, step.population, phase.before)
    marks = [Mark("child", guess, "guess"), Mark("parent", rival, "rival")]
    return Question(step, prompt, ["kept", "forgotten"], step.kind, scene, marks)
