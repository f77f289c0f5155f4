"""Hand out SPEA's fitness."""

import numpy as np

from evolab.algorithms.spea import strength_fitness
from evolab.arrays import Random
from evolab.course.drills.drill import (
    LETTERS,
    MEMBER,
    Drill,
    Judgement,
    Setting,
    Squared,
    Turn,
    names_of,
    practises,
    scattered,
)
from evolab.pareto import covers, first_front
from evolab.steps import Population
from evolab.views.board import Chart
from evolab.views.drawing.palette import STYLES

SIZE = 5
ELITE = "XYZ"


@practises("work out the strengths", "strength", "covered")
def strengths(setting: Setting, rng: Random) -> Drill:
    paper = Squared(setting)
    elite, members = case(paper, rng)
    covered = covers(elite.costs, members.costs)
    shares = np.rint(strength_fitness(covered) * (SIZE + 1)).astype(int).tolist()  # in sixths
    labels = list(ELITE)

    def chart() -> Chart:
        picture = paper.chart()
        picture.add("dot", elite.objectives, STYLES["archive"]._replace(size=8), "archive")
        picture.add("dot", members.objectives, MEMBER, "population")
        for name, label, at in zip(ELITE, labels, elite.objectives):
            picture.piece(name, at, STYLES["note"], label)
        for name, at in zip(LETTERS, members.objectives):
            picture.piece(name, at, MEMBER)
        return picture

    for row, name in enumerate(ELITE):
        share = shares[SIZE + row]
        moves = {
            f"{k}/{SIZE + 1}": Judgement(
                False,
                f"{name} covers {'more' if k < share else 'fewer'} than {k} of the "
                "population. A tie in an objective counts as covered.",
            )
            for k in range(SIZE + 1)
        }
        whom = names_of(np.flatnonzero(covered[row]).tolist())
        reason = f"{name} covers {whom}: {share} of {SIZE}, divided by {SIZE} + 1."
        moves[f"{share}/{SIZE + 1}"] = Judgement(True, reason)
        yield Turn(f"What is the strength of archive member {name}?", [chart()], moves)
        labels[row] = f"{name}: {share}/{SIZE + 1}"
    for word, wanted in ("best (lowest)", min(shares[:SIZE])), ("worst", max(shares[:SIZE])):
        moves = {}
        for row, share in enumerate(shares[:SIZE]):
            whom = names_of(np.flatnonzero(covered[:, row]).tolist(), ELITE)
            reason = (
                f"{LETTERS[row]} is covered by {whom}, so its fitness is 1 + "
                f"{share - SIZE - 1}/{SIZE + 1}."
            )
            rest = "" if share == wanted else " Another's is further that way."
            moves[LETTERS[row]] = Judgement(share == wanted, reason + rest)
        yield Turn(f"Click the member of the population with the {word} fitness.", [chart()], moves)
    return Turn("Where the archive covers thickly, fitness is worst.", [chart()], {})


def case(paper: Squared, rng: Random) -> tuple[Population, Population]:
    """An archive, and a population that it covers unevenly."""
    while True:
        places = np.vstack([scattered(rng, len(ELITE), high=7), scattered(rng, SIZE, low=2)])
        elite, members = paper.points(places[: len(ELITE)]), paper.points(places[len(ELITE) :])
        covered = covers(elite.costs, members.costs)
        is_sound = first_front(elite.costs).all() and covered.any(axis=0).all()
        is_varied = len(set(strength_fitness(covered)[:SIZE].round(9))) >= 3
        if is_sound and is_varied and len(np.unique(places, axis=0)) == len(places):
            return elite, members
