"""Fill NSGA-III's niches."""

import numpy as np

from evolab.algorithms.nsga3.geometry import associate, reference_directions
from evolab.arrays import Floats, Indices, Random
from evolab.course.drills.drill import (
    LETTERS,
    MEMBER,
    SIDE,
    Drill,
    Judgement,
    Setting,
    Squared,
    Turn,
    names_of,
    on_a_front,
    practises,
)
from evolab.views.board import Chart
from evolab.views.drawing.palette import STYLES
from evolab.words import count

SIZE, PLACES = 8, 5
DIRECTIONS = reference_directions(4, 2)


@practises("fill the niches", "fills empty niche")
def fill(setting: Setting, rng: Random) -> Drill:
    paper = Squared(setting)
    costs = on_a_front(rng, SIZE)
    homes, gaps = associate(costs, DIRECTIONS)
    placed: list[int] = []
    while len(placed) < PLACES:
        waiting = [row for row in range(SIZE) if row not in placed]
        moves = {LETTERS[row]: judged(row, waiting, placed, homes, gaps) for row in waiting}
        prompt = (
            f"All are in one front, and {len(placed)} of {PLACES} places are taken. Each belongs "
            "to its nearest line. Click one that can take the next place."
        )
        placed.append(LETTERS.index((yield Turn(prompt, [chart_of(paper, costs, placed)], moves))))
    return Turn(f"The survivors are {names_of(placed)}.", [chart_of(paper, costs, placed)], {})


def judged(
    row: int, waiting: list[int], placed: list[int], homes: Indices, gaps: Floats
) -> Judgement:
    sizes = np.bincount(homes[placed], minlength=len(DIRECTIONS))
    size = int(sizes[homes[row]])
    fact = f"{LETTERS[row]} belongs to line {homes[row] + 1}, which has {count(size, 'survivor')}."
    if size > sizes[homes[waiting]].min():
        return Judgement(False, f"{fact} Another line has fewer, and a candidate.")
    if size:
        return Judgement(
            True, f"{fact} No line with a candidate has fewer, and any of its own will do."
        )
    if gaps[row] > gaps[homes == homes[row]].min() + 1e-9:
        return Judgement(False, f"{fact} An empty line takes its nearest, and another is nearer.")
    return Judgement(True, f"{fact} None is nearer to that line.")


def chart_of(paper: Squared, costs: Floats, placed: list[int]) -> Chart:
    chart = paper.chart()
    for number, direction in enumerate(DIRECTIONS, 1):
        tip = SIDE * direction / direction.max()
        chart.add("line", paper.points([(0, 0), tip]).objectives, STYLES["link"], "direction")
        where = paper.points(0.3 * tip + 0.35).objectives[0]  # clear of most fronts
        chart.texts.append((where, str(number), 0.5))
    for row, place in enumerate(paper.points(costs).objectives):
        if row in placed:
            chart.add("dot", place, STYLES["kept"]._replace(size=9), "has a place")
        else:
            chart.piece(LETTERS[row], place, MEMBER)
    return chart
