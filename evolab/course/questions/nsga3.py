"""Who takes the next place in NSGA-III?"""

from evolab.algorithms.nsga3.steps import Fill
from evolab.course.questions.question import Question, bare, question_for
from evolab.steps import Decision
from evolab.words import count


@question_for(Fill)
def place(phase: Fill, step: Decision) -> Question | None:
    if step.kind in ("front fits", "too far behind"):
        return None
    niches = phase.niches
    row = int(phase.rows[step.index])
    taken = min(step.index, len(phase.population))
    held = int(niches.sizes(phase.rows[:taken])[niches.homes[row]])
    prompt = (
        f"{taken} of the {len(phase.population)} places are taken. This solution is next in line, "
        f"and its niche has {count(held, 'survivor')} so far. What is its fate?"
    )
    choices = ["fills empty niche", "joins niche", "crowded out"]
    return Question(step, prompt, choices, step.kind, bare(step, niches.pool), step.marks())
