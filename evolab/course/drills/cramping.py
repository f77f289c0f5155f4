"""Judge a cramped child."""

import numpy as np

from evolab.algorithms.mcc.cramping import cramping_factors, cramping_fitness
from evolab.arrays import Indices, Random
from evolab.course.drills.breeding import FIRST, SECOND, map_of, ring
from evolab.course.drills.drill import (
    LEFT,
    MEMBER,
    RIGHT,
    Drill,
    Judgement,
    Setting,
    Turn,
    choice_among,
    practises,
)
from evolab.operators.tours import edges, inversion_mutation
from evolab.problems.encodings import Tours
from evolab.views.board import Axes, Chart
from evolab.words import listed, number

CITIES = 8
FATES = "new best", "replaces worst", "too weak"


@practises("judge a cramped child", "too weak", "replaces worst")
def cramped(setting: Setting, rng: Random) -> Drill:
    d_f = setting.options.get("d_f", 0.7)
    charts: list[Chart] = []
    for fate in rng.permutation(FATES)[:2]:
        quality = rng.choice([0.6, 0.7, 0.8, 0.9, 1], 2)
        ask = on_tours if isinstance(setting.problem.encoding, Tours) else on_a_line
        first_turn, gap = ask(rng)
        charts = first_turn.charts
        yield first_turn
        table = [[0, gap], [gap, 0]]
        factor = float(cramping_factors(table, d_f)[0])
        slips = [
            (d_f * gap, "A solution keeps the share d_f, however cramped it is."),
            (
                d_f + (1 - d_f) * (1 - gap),
                "The factor grows with the distance, not with the likeness.",
            ),
            (1 - d_f + d_f * gap, "It is 1 − d_f that multiplies the distance."),
            (d_f + gap, "The distance is multiplied by 1 − d_f first."),
        ]
        moves = choice_among(factor, slips, f"{d_f:g} + {1 - d_f:.3g} × {gap:g}.")
        yield Turn(
            f"The distance is {gap:g}, and d_f is {d_f:g}. What is each solution's factor?",
            charts,
            moves,
        )
        fitness = cramping_fitness(quality, table, d_f)
        slips = [
            (quality.mean(), "Each quality is multiplied by its factor."),
            (2 * fitness, "The fitness is the mean over the solutions, not the sum."),
            (quality.prod() * factor, "The qualities are averaged, not multiplied together."),
        ]
        working = f"({quality[0]:g} + {quality[1]:g}) / 2 × {number(factor, 3)}."
        prompt = (
            f"The qualities are {quality[0]:g} and {quality[1]:g}, and the factor "
            f"{number(factor, 3)}. What is the fitness?"
        )
        yield Turn(prompt, charts, choice_among(fitness, slips, working))
        worst = round(
            fitness + {"new best": -0.12, "replaces worst": -0.04, "too weak": 0.03}[fate], 2
        )
        worst = max(worst, 0)
        best = round(worst + 0.08, 2)
        truth = FATES[0] if fitness > best else FATES[1 if fitness >= worst else 2]
        reasons = {
            FATES[0]: f"It is {'fitter' if fitness > best else 'no fitter'} than the best.",
            FATES[
                1
            ]: f"It {'lies' if truth == FATES[1] else 'does not lie'} between the worst and the best.",
            FATES[2]: f"It is {'less fit' if fitness < worst else 'no less fit'} than the worst.",
        }
        prompt = (
            f"Its fitness is {number(fitness, 3)}, and the population's runs from {worst:g} to "
            f"{best:g}. What is its fate?"
        )
        yield Turn(
            prompt, charts, {move: Judgement(move == truth, why) for move, why in reasons.items()}
        )
    return Turn("Fitness is the mean of quality × factor.", charts, {})


def on_tours(rng: Random) -> tuple[Turn, float]:
    one: Indices = inversion_mutation(np.arange(CITIES), rng)
    other = one
    while not 2 <= len(edges(one.tolist()) & edges(other.tolist())) <= 6:
        other = inversion_mutation(inversion_mutation(one, rng), rng)
    shared = sorted(edges(one.tolist()) & edges(other.tolist()))
    charts = []
    for k, (where, tour, style) in enumerate([(LEFT, one, FIRST), (RIGHT, other, SECOND)]):
        charts.append(map_of(Axes(where, (-1.35, 1.35), (-1.35, 1.35)), CITIES))
        charts[-1].add("line", ring(CITIES)[[*tour, tour[0]]], style, f"solution {k + 1}")
    differing = CITIES - len(shared)
    moves = {
        f"{k}/{CITIES}": Judgement(
            False, "Count the edges of one tour that the other lacks, in either direction."
        )
        for k in range(1, CITIES)
    }
    moves[f"{len(shared)}/{CITIES}"] = Judgement(False, "That is the share of edges in common.")
    common = listed([f"{a}–{b}" for a, b in shared])
    moves[f"{differing}/{CITIES}"] = Judgement(
        True, f"They share {common}; the other {differing} differ."
    )
    prompt = "A child holds these two tours. What is the distance between them?"
    return Turn(prompt, charts, moves), differing / CITIES


def on_a_line(rng: Random) -> tuple[Turn, float]:
    x = rng.choice(11, 2, replace=False)
    chart = Chart(Axes((0.06, 0.4, 0.9, 0.3), (-0.5, 10.5), (-1, 1), xlabel="x"))
    for k, place in enumerate(x):
        chart.piece(f"solution {k + 1}", (place, 0), MEMBER)
    gap = float(np.ptp(x)) / 10
    slips = [
        (10 * gap, "A distance is a share of the whole range."),
        (1 - gap, "That is how alike they are."),
    ]
    prompt = "A child holds these two solutions, in a range from 0 to 10. What is their distance?"
    return Turn(prompt, [chart], choice_among(gap, slips, f"{10 * gap:g} of the range's 10.")), gap
