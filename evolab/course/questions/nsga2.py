"""Who survives in NSGA-II?"""

import numpy as np

from evolab.algorithms.nsga2 import Survive
from evolab.course.questions.question import Question, bare, question_for
from evolab.steps import Decision, Mark
from evolab.words import listed


@question_for(Survive)
def survival(phase: Survive, step: Decision) -> Question | None:
    rank = phase.ranks[step.index]
    room = phase.crowding
    rivals = room[phase.ranks == rank]
    if (rivals == room[step.index]).sum() > 1:
        return None
    sizes = np.bincount(phase.ranks)[: max(rank, phase.last_front) + 1].tolist()
    roomier = int((rivals > room[step.index]).sum())
    prompt = (
        f"There are {len(phase.survivors)} places. From front 0 on, the fronts hold {listed(sizes, 99)}. "
        f"This solution is in front {rank}, where {roomier or 'none'} have a larger crowding distance. "
        "What is its fate?"
    )
    marks = [Mark("parent", phase.pool[step.index], "this one")]
    choices = ["front fits", "roomy", "crowded out", "too far behind"]
    return Question(step, prompt, choices, step.kind, bare(step, phase.pool), marks)
