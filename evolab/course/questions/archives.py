"""What does an archive do with a newcomer?"""

import numpy as np

from evolab.archives.offer import Offer
from evolab.course.questions.question import Question, bare, direction, question_for
from evolab.words import count, digits_to_tell_apart, listed


@question_for(Offer)
def offer(step: Offer) -> Question | None:
    before = step.before
    newcomer = step.newcomer
    if len(before) < 2 or step.kind == "turned away":
        return None
    closest = np.square(before.costs - newcomer.costs).sum(axis=1).argsort(kind="stable")
    decisive = [row for row in step.leavers if row < len(before)][:2]
    decisive += np.flatnonzero((before.costs <= newcomer.costs).all(axis=1))[:1].tolist()
    rows = sorted(list(dict.fromkeys([*decisive, *closest.tolist()]))[:4])
    digits = digits_to_tell_apart(newcomer.objectives, *before.objectives[rows])
    members = [before[row].describe(digits) for row in rows]
    if step.capacity == np.inf:
        room = "no limit yet"
    else:
        free = int(step.capacity) - len(before)
        room = count(free, "free place") if free > 0 else "is full"
    prompt = (
        f"The archive has {count(len(before), 'member')} and {room}. The ones to compare with are "
        f"{listed(members)}. {direction(step)} What happens to newcomer {newcomer.describe(digits)}?"
    )
    fates = {
        "rejected": "it is rejected",
        "displaces": "it displaces dominated members",
        "accepted": "it just joins",
        "evicts": "a non-dominated member is evicted",
    }
    scene = bare(step, step.population, before)
    return Question(step, prompt, [*fates.values()], fates[step.kind], scene, step.marks()[:1])
