"""Thin a cell."""

import numpy as np

from evolab.algorithms.space_partition.equations import thin
from evolab.arrays import Floats, Random, distances
from evolab.course.drills.drill import (
    CENTRE,
    LETTERS,
    MEMBER,
    SIDE,
    Drill,
    Judgement,
    Setting,
    Turn,
    names_of,
    practises,
    scattered,
)
from evolab.views.board import Axes, Chart
from evolab.views.drawing.palette import STYLES

SIZE, THRESHOLD = 7, 2.5
KEEP = "keep it"


@practises("thin a cell", "thin")
def thinning(setting: Setting, rng: Random) -> Drill:
    places = scattered(rng, SIZE, low=1, high=SIDE - 1)
    while not has_a_reprieve(places):
        places = scattered(rng, SIZE, low=1, high=SIDE - 1)
    kept = thin(places, THRESHOLD)
    gaps = distances(places, places)
    for row in range(1, SIZE):
        moves = {}
        for other in range(SIZE):
            gap = f"{LETTERS[other]} is {gaps[row, other]:.2f} from {LETTERS[row]}"
            if other > row:
                moves[LETTERS[other]] = Judgement(False, f"{LETTERS[other]} has not been kept yet.")
            elif other < row and not kept[other]:
                moves[LETTERS[other]] = Judgement(
                    False, f"{gap}, but was dropped, and no longer counts."
                )
            elif other < row:
                is_near = bool(gaps[row, other] < THRESHOLD)
                verdict = f"so {LETTERS[row]} is dropped" if is_near else "which is far enough"
                moves[LETTERS[other]] = Judgement(is_near, f"{gap}, {verdict}.")
        nearest = gaps[row, :row][kept[:row]].min()
        moves[KEEP] = Judgement(bool(kept[row]), f"The nearest kept member is {nearest:.2f} away.")
        prompt = (
            f"The cell's non-dominated members are thinned in alphabetical order. It is "
            f"{LETTERS[row]}'s turn. Keep it, or click a member that rules it out by being "
            f"nearer than {THRESHOLD}."
        )
        yield Turn(prompt, [chart_of(places, row)], moves)
    submitted = names_of(np.flatnonzero(kept).tolist())
    return Turn(f"The cell submits {submitted}.", [chart_of(places, SIZE)], {})


def has_a_reprieve(places: Floats) -> bool:
    """Someone is kept though it is near an earlier member, because that one was dropped."""
    kept = thin(places, THRESHOLD)
    near_earlier = np.tril(distances(places, places) < THRESHOLD, -1).any(axis=1)
    return bool((kept & near_earlier).any() and (~kept).sum() >= 2)


def chart_of(places: Floats, turn: int) -> Chart:
    limits = -0.7, SIDE + 0.7
    chart = Chart(Axes(CENTRE, limits, limits, "x1  (decision space)", "x2"))
    kept = thin(places, THRESHOLD)[:turn]
    chart.add("dot", places[:turn][kept], MEMBER, "kept")
    chart.add("dot", places[:turn][~kept], STYLES["dropped"]._replace(size=8), "dropped")
    chart.add("dot", places[turn : turn + 1], STYLES["child"]._replace(size=18), "its turn")
    for name, at in zip(LETTERS, places):
        chart.piece(name, at, STYLES["member"]._replace(size=7))
    return chart
