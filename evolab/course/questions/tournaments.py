"""Who wins a tournament?"""

from evolab.algorithms.parts.phases import Select
from evolab.course.questions.question import Question, bare, question_for
from evolab.steps import Decision, Mark
from evolab.words import digits_to_tell_apart, listed, number


@question_for(Select)
def tournament(phase: Select, step: Decision) -> Question | None:
    winner = int(phase.winners[step.index])
    rivals = sorted([winner, int(phase.losers[step.index])])
    scores = [[criterion.values[row] for criterion in phase.criteria] for row in rivals]
    if scores[0] == scores[1]:
        return None
    digits = digits_to_tell_apart(*scores)
    names = [f"member {row}" for row in rivals]
    facts = [
        f"{name} has {listed([f'{c.name} {number(x, digits)}' for c, x in zip(phase.criteria, score)])}"
        for name, score in zip(names, scores)
    ]
    marks = [
        Mark(role, phase.pool[row], name)
        for role, row, name in zip(["parent", "mate"], rivals, names)
    ]
    prompt = f"In a tournament, {facts[0]}; {facts[1]}. Who becomes a parent?"
    return Question(
        step, prompt, names, f"member {winner}", bare(step, step.population, step.archive), marks
    )
