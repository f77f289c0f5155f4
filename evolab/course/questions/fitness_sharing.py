"""Who has the higher shared fitness?"""

from evolab.algorithms.fitness_sharing import Share
from evolab.course.questions.question import Question, bare, question_for
from evolab.steps import Decision, Mark


@question_for(Share)
def shared_fitness(phase: Share, step: Decision) -> Question | None:
    rows = [step.index, int(phase.fitness.argmax())]
    this, fittest = phase.shared_fitness[rows]
    if abs(this - fittest) <= 0.05 * max(this, fittest):  # too close to call from three digits
        return None
    names = [f"member {row}" for row in rows]
    facts = [
        f"{name} has fitness {phase.fitness[row]:.3g} and niche count {phase.niche_counts[row]:.3g}"
        for name, row in zip(names, rows)
    ]
    prompt = f"In fitness sharing, {facts[0]}; {facts[1]}. Is {names[0]} the likelier parent?"
    roles = ["parent", "mate"]
    marks = [Mark(role, step.population[row], name) for role, row, name in zip(roles, rows, names)]
    answer = "yes" if this > fittest else "no"
    return Question(step, prompt, ["yes", "no"], answer, bare(step, step.population), marks)
