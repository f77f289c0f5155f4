"""Share out fitness, match twins with their parents, and derate a landscape."""

import numpy as np

from evolab.algorithms.deterministic_crowding import nearer_parents
from evolab.algorithms.fitness_sharing import niche_counts
from evolab.algorithms.sequential_niche import derating
from evolab.arrays import Floats, Random, distances
from evolab.course.drills.drill import (
    LETTERS,
    MEMBER,
    Drill,
    Judgement,
    Setting,
    Turn,
    choice_among,
    practises,
)
from evolab.problems import Continuous
from evolab.views.board import Axes, Chart
from evolab.views.drawing.palette import STYLES
from evolab.words import number

LENGTH, RADIUS = 14, 4


def landscape(rng: Random) -> tuple[Continuous, Chart]:
    """Two hills with whole-number heights, which is the fitness."""
    left, right = rng.permutation([6, 7, 8, 9, 10])[:2]
    heights = np.interp(
        np.arange(LENGTH + 1), [0, 3, 7, 11, LENGTH], [1, left, 1, right, 1]
    ).round()
    problem = Continuous(lambda x: heights[round(x)], 0, LENGTH, maximize=True)
    axes = Axes(
        (0.08, 0.115, 0.9, 0.8), (-0.5, LENGTH + 0.5), (0, 11.5), "x", "fitness  (better →)"
    )
    chart = Chart(axes)
    chart.add("line", list(enumerate(heights)), STYLES["faint"]._replace(width=1.2))
    return problem, chart


def populated(hills: Chart, problem: Continuous, x: Floats, labels: list[str]) -> Chart:
    chart = Chart(hills.axes, shapes=list(hills.shapes))
    for label, place, height in zip(labels, x, problem.measure(x[:, None])[:, 0]):
        chart.piece(label.partition(":")[0], (place, height), MEMBER, label)
    return chart


@practises("share the fitness", "share")
def sharing(setting: Setting, rng: Random) -> Drill:
    problem, hills = landscape(rng)
    x = np.sort([*rng.choice(np.arange(1.0, 6), 3, replace=False), rng.integers(8, LENGTH)])
    x = x if rng.random() < 0.5 else LENGTH - x[::-1]
    gaps = distances(x[:, None], x[:, None])
    counts = niche_counts(gaps, RADIUS)
    labels = list(LETTERS[: len(x)])
    for row, (crowd, near) in enumerate(zip(counts, gaps < RADIUS)):
        terms = " + ".join(f"{1 - gap / RADIUS:g}" for gap in np.sort(gaps[row, near]))
        slips = [
            (crowd + 1, "A member counts itself only once."),
            (
                crowd + 0.5,
                f"A neighbour counts 1 − distance / {RADIUS}, and nothing beyond the radius.",
            ),
            (near.sum(), "A neighbour counts less than 1, the further away it is."),
            (crowd - 1, "A member counts itself too, as 1."),
        ]
        reason = f"{LETTERS[row]} counts itself and any neighbours: {terms}."
        prompt = f"The radius is {RADIUS}. What is {LETTERS[row]}'s niche count?"
        yield Turn(
            prompt, [populated(hills, problem, x, labels)], choice_among(crowd, slips, reason)
        )
        labels[row] += f": count {crowd:g}"
    fitness = problem.measure(x[:, None])[:, 0]
    shared = (fitness / counts).round(9)
    moves = {}
    for row, name in enumerate(LETTERS[: len(x)]):
        is_best = bool(shared[row] == shared.max())
        working = f"{name} has {fitness[row]:g} ÷ {counts[row]:g} = {number(shared[row], 3)}."
        moves[name] = Judgement(
            is_best, f"{working} {'Nobody' if is_best else 'Another'} has more."
        )
    chart = populated(hills, problem, x, labels)
    yield Turn("Click the member with the highest shared fitness.", [chart], moves)
    return Turn("Parents are drawn in proportion to shared fitness.", [chart], {})


@practises("match the twins", "child wins", "parent stays")
def twins(setting: Setting, rng: Random) -> Drill:
    problem, hills = landscape(rng)
    names = ["first parent", "second parent", "one twin", "other twin"]
    for _ in range(3):
        x = rng.choice(LENGTH + 1, 4, replace=False).astype(float)
        while abs(x[2:] - x[:2]).sum() == abs(x[2:] - x[1::-1]).sum():
            x = rng.choice(LENGTH + 1, 4, replace=False).astype(float)
        family = problem.population_of(x[:, None])
        couple = np.array([[0, 1]])
        rival = int(nearer_parents(family.take([2, 3]), family, couple, problem.encoding)[0])
        chart = populated(hills, problem, x, names)
        chart.add(
            "dot",
            [piece.at for piece in chart.pieces[2:]],
            STYLES["child"]._replace(size=18),
            "twins",
        )
        moves = {}
        for parent in 0, 1:
            one, other = abs(x[2] - x[parent]), abs(x[3] - x[1 - parent])
            verdict = "less" if parent == rival else "more"
            reason = (
                f"Matched so, the two distances add up to {one:g} + {other:g}: {verdict} than the "
                "other way."
            )
            moves[names[parent]] = Judgement(parent == rival, reason)
        yield Turn("Click the parent that “one twin” competes with.", [chart], moves)
        old, new = family.objectives[[rival, 2], 0]
        reason = f"The twin's fitness is {new:g} and the parent's {old:g}. A child must be better to win."
        moves = {names[rival]: Judgement(bool(old >= new), reason)}
        moves[names[2]] = Judgement(bool(new > old), reason)
        yield Turn(
            f"Click whichever of “one twin” and the {names[rival]} survives.", [chart], moves
        )
    return Turn("A child threatens only the parent that it is matched with.", [chart], {})


@practises("derate the peak", "derate")
def derate(setting: Setting, rng: Random) -> Drill:
    problem, hills = landscape(rng)
    peak = problem.population_of(np.array([[3.0], [11.0]])).front()
    top = peak.solutions.item()
    hills.add(
        "dot", (top, peak.objectives.item()), STYLES["archive"]._replace(size=9), "peak found"
    )
    x = top + rng.permutation([1.0, 2, 3, 5])[:3] * (1 if top < LENGTH / 2 else -1)
    fitness = problem.measure(x[:, None])[:, 0]
    lowered = fitness * derating(problem.encoding, x[:, None], peak, RADIUS / LENGTH)
    labels = list(LETTERS[: len(x)])
    for row, (height, gap) in enumerate(zip(fitness, abs(x - top))):
        slips = [
            (height, "It is within the radius of the peak, so its fitness is lowered."),
            (height * gap / RADIUS, "The factor is squared, and is never above 1."),
            (height * (gap / RADIUS) ** 2, "Beyond the radius, fitness is left alone."),
            (
                height * max(1 - gap / RADIUS, 0),
                "The factor is 0 at the peak, and grows with the distance.",
            ),
        ]
        working = (
            f"{height:g} × ({gap:g}/{RADIUS})²" if gap < RADIUS else "beyond the radius: unchanged"
        )
        moves = choice_among(
            lowered[row], slips, f"{LETTERS[row]} is {gap:g} from the peak; {working}."
        )
        prompt = f"The radius is {RADIUS}. What is {LETTERS[row]}'s derated fitness?"
        yield Turn(prompt, [populated(hills, problem, x, labels)], moves)
        labels[row] += f": {number(lowered[row], 3)}"
    chart = populated(hills, problem, x, labels)
    return Turn("The next search climbs the derated landscape.", [chart], {})
