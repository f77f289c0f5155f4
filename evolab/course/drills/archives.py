"""Update an archive, of whichever kind the run has."""

from collections.abc import Generator
from copy import deepcopy

import numpy as np

from evolab.archives import Archive, Clustering, NearestInDecisions, Unbounded
from evolab.archives.offer import Offer
from evolab.arrays import Floats, Random
from evolab.course.drills.drill import (
    CENTRE,
    LEFT,
    LETTERS,
    MEMBER,
    RIGHT,
    SIDE,
    Drill,
    Judgement,
    Setting,
    Squared,
    Turn,
    on_a_front,
    practises,
)
from evolab.steps import Population
from evolab.views.board import Axes, Chart
from evolab.views.drawing.palette import STYLES

CAPACITY, TRIES = 4, 200
REJECTED, JOINS = "it is rejected", "it joins, and nobody goes"
RULES = {
    "NearestInObjectives": "the member nearest to the newcomer goes",
    "NearestInDecisions": "the member nearest to the newcomer in decision space goes",
    "Clustering": "of the closest two, the later in the alphabet goes",
    "Crowding": "whoever has the smallest crowding distance goes",
}


def empty_archive(setting: Setting) -> Archive | None:
    """A small one with the run's own rule, or None if the run keeps none."""
    if setting.archive is not None:
        archive = deepcopy(setting.archive)
    elif "policy" in setting.options:
        archive = setting.options["policy"](CAPACITY)
    elif "thin" in setting.kinds:
        archive = NearestInDecisions(CAPACITY)
    elif "representative" in setting.kinds:
        archive = Clustering(CAPACITY)
    elif "forgotten" in setting.kinds:
        archive = Unbounded()
    else:
        return None
    archive.members = None
    if archive.capacity < np.inf:
        archive.capacity = CAPACITY
    return archive


@practises("update the archive", when=lambda setting: empty_archive(setting) is not None)
def update(setting: Setting, rng: Random) -> Drill:
    paper = Squared(setting)
    archive = empty_archive(setting)
    assert archive is not None
    archive.maximize = paper.problem.maximize
    for place in rng.permutation(on_a_front(rng, CAPACITY - 1).clip(1, SIDE - 1)):
        archive.offer(paper.points(place).objectives[0], somewhere(archive, rng))
    names = list(LETTERS[: len(archive)])
    later = rng.permutation(["rejected", "displaces", "evicts", "evicts"]).tolist()
    for wanted, name in zip(["accepted", "evicts", *later], LETTERS[len(names) :]):
        step = offer_with(wanted, archive, paper, rng)
        everyone = [*names, name]
        yield from decide(step, everyone, paper, archive)
        archive.members = step.archive
        names = [one for row, one in enumerate(everyone) if row not in step.leavers]
    assert archive.members
    return Turn("This is your archive.", charts_of(paper, archive, archive.members, names), {})


def somewhere(archive: Archive, rng: Random) -> Floats:
    """A solution of two variables, that no member has."""
    while True:
        solution = rng.integers(0, SIDE + 1, 2).astype(float)
        if solution.tolist() not in archive.solutions.tolist():
            return solution


def offer_with(kind: str, archive: Archive, paper: Squared, rng: Random) -> Offer:
    """An offer of this kind if one can be found, whose outcome does not hang on a tie."""
    found = None
    tries = 0
    while found is None or (found.kind.replace("turned away", "evicts") != kind and tries < TRIES):
        tries += 1
        x = rng.integers(0, SIDE + 1)
        place = paper.points([x, np.clip(SIDE - x + rng.integers(-3, 3), 0, SIDE)]).objectives[0]
        step = deepcopy(archive).offer(place, somewhere(archive, rng))
        is_new = place.tolist() not in archive.objectives.tolist()
        if is_new and (is_clear(step, archive, rng) or tries > TRIES):
            found = step
    return found


def is_clear(step: Offer, archive: Archive, rng: Random) -> bool:
    """Does the same one go when everything is shaken a little?"""
    if step.evicted is None:
        return len(step.leavers) <= 2
    crowd = step.before + Population.of([step.newcomer])
    for shake in rng.uniform(-0.15, 0.15, (20, len(crowd), 2)):
        shaken = Population(crowd.solutions + shake, crowd.objectives, crowd.costs + shake)
        if archive.evict(shaken)[0] != step.leavers[0]:
            return False
    return True


def decide(
    step: Offer, names: list[str], paper: Squared, archive: Archive
) -> Generator[Turn, str, None]:
    """One turn for each member that leaves."""
    crowd = step.before + Population.of([step.newcomer])
    named = {"rejected": [REJECTED], "accepted": [JOINS]}
    to_make = named.get(step.kind, [names[row] for row in step.leavers])
    rule = RULES.get(type(archive).__name__, "your own rule says who goes")
    room = f"It has {CAPACITY} places; if it overflows, {rule}."
    prompt = (
        f"{names[-1]} {step.newcomer.describe()} is offered to the archive. "
        f"{room if archive.capacity < np.inf else 'It has no limit.'} Click whoever has to go."
    )
    gone: list[str] = []
    while to_make:
        moves = {
            move: Judgement(False, why_not(move, step, names, paper))
            for move in [*names, REJECTED, JOINS]
            if move not in gone
        }
        reason = (
            step.explain() if len(to_make) == 1 else "The newcomer dominates it. Who else goes?"
        )
        moves |= dict.fromkeys(to_make, Judgement(True, reason))
        if step.kind == "rejected":
            moves[names[-1]] = moves[REJECTED]
        charts = charts_of(paper, archive, crowd, names)
        for chart in charts:
            chart.add("dot", chart.pieces[-1].at, STYLES["child"]._replace(size=18), "newcomer")
            out = [piece.at for piece in chart.pieces if piece.name in gone]
            chart.add("dot", out, STYLES["dropped"]._replace(size=14), "gone")
        gone.append((yield Turn(prompt, charts, moves)))
        to_make = [move for move in to_make if move not in gone and step.kind != "rejected"]


def why_not(move: str, step: Offer, names: list[str], paper: Squared) -> str:
    if step.kind == "rejected":
        return "First ask whether any member dominates the newcomer."
    if move == REJECTED:
        return "No member dominates or equals the newcomer."
    if step.kind == "accepted":
        return "The newcomer dominates nobody, and there is a free place."
    if step.kind == "displaces":
        if move in (JOINS, names[-1]):
            return "The newcomer dominates someone, and an archive keeps nobody who is dominated."
        why = paper.why_not_dominate(step.newcomer, step.before[names.index(move)])
        return f"The newcomer does not dominate {move}: {why}. But it does dominate someone."
    if move == JOINS:
        return "The archive is full."
    return f"Someone must go, but not {move}. Of the one who does, {why_evicted(step)}."


def why_evicted(step: Offer) -> str:
    return f"the archive would say: “{step.reason.format(f'{step.distance:.3g}')}”"


def charts_of(paper: Squared, archive: Archive, crowd: Population, names: list[str]) -> list[Chart]:
    charts = [paper.chart(LEFT if isinstance(archive, NearestInDecisions) else CENTRE)]
    if isinstance(archive, NearestInDecisions):
        limits = charts[0].axes.xlim
        charts.append(Chart(Axes(RIGHT, limits, limits, "x1  (decision space)", "x2")))
    for chart, places in zip(charts, (crowd.objectives, crowd.solutions)):
        for name, at in zip(names, places):
            chart.piece(name, at, MEMBER)
    return charts
