"""What becomes of a cramped child?"""

import numpy as np

from evolab.algorithms.mcc.steps import Child
from evolab.course.questions.question import Question, bare, question_for
from evolab.words import listed


@question_for(Child)
def cramped_child(step: Child) -> Question | None:
    terms = step.terms
    best = step.best_fitness
    # Nobody should need more than three decimals to get it right.
    if (
        step.kind == "joins"
        or terms.parts.violations.any()
        or min(abs(terms.fitness - x) for x in (best, step.worst_fitness)) < 0.003
    ):
        return None
    gaps = terms.distances[np.triu_indices(len(terms.quality), 1)]
    if not 1 <= len(gaps) <= 3:
        return None
    apart = "at distance" if len(gaps) == 1 else "with distances (1 to 2, 1 to 3, 2 to 3) of"
    prompt = (
        f"A child's solutions have qualities {listed([f'{q:.3f}' for q in terms.quality])}, {apart} "
        f"{listed([f'{gap:.3f}' for gap in gaps])}; d_f is {terms.d_f:g}. Fitness in the population "
        f"runs from {step.worst_fitness:.3f} to {best:.3f}. What is the child's fate?"
    )
    choices = ["new best", "replaces worst", "too weak"]
    return Question(step, prompt, choices, step.kind, bare(step, step.population), step.marks())
