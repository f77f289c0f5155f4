"""Make children: of bits, of orders cycle by cycle, and of tours city by city."""

import numpy as np

from evolab.arrays import Array, Floats, Random
from evolab.course.drills.drill import (
    LEFT,
    LETTERS,
    MEMBER,
    RIGHT,
    Drill,
    Judgement,
    Setting,
    Turn,
    practises,
)
from evolab.operators.permutation import cycle_crossover, cycle_numbers
from evolab.operators.tours import edge_recombination, edge_table
from evolab.problems.encodings import Orders, Tours
from evolab.views.board import Axes, Chart
from evolab.views.drawing.palette import GREEN, INK, ORANGE, RED, STYLES, Style
from evolab.words import count

GENES = 7
FIRST, SECOND = Style(ORANGE, width=2), Style(GREEN, width=2, dashes=(4, 1.5))
PARENTS = "first parent", "second parent"


def rows_of(rows: dict[str, list[str]]) -> Chart:
    """Named rows of cells. Each row's name is a piece."""
    chart = Chart(Axes((0.02, 0.03, 0.96, 0.88), (-3.2, GENES + 0.5), (4.6, -1)))
    chart.texts += [((k, -0.7), str(k), 0.5) for k in range(GENES)]
    chart.texts.append(((-1.1, -0.7), "position", 1))
    for y, (name, cells) in enumerate(rows.items()):
        chart.piece(name, (-0.85, y), MEMBER, "")
        chart.texts.append(((-1.1, y), name, 1))
        for x, cell in enumerate(cells):
            chart.add("area", cell_at(x, y), Style(INK, width=0.6, opacity=0.03))
            chart.texts.append(((x, y), cell, 0.5))
    return chart


def cell_at(x: float, y: float) -> list[tuple[float, float]]:
    return [(x - 0.5, y - 0.35), (x + 0.5, y - 0.35), (x + 0.5, y + 0.35), (x - 0.5, y + 0.35)]


def text_of(bits: Array) -> str:
    return "".join(map(str, bits.astype(int).tolist()))


def is_plain(setting: Setting) -> bool:
    return not setting.kinds & {"share", "derate"}


@practises("breed a child", "tournament", "replace", when=is_plain)
def bits(setting: Setting, rng: Random) -> Drill:
    """On the simplest of problems: fitness is the number of ones."""
    ones = rng.permutation(np.arange(1, GENES))[:4]
    members = np.array([rng.permutation(np.arange(GENES) < k) for k in ones])
    chart = rows_of({name: list(text_of(row)) for name, row in zip(LETTERS, members)})
    parents = []
    for role, pair in zip(PARENTS, rng.permutation(4).reshape(2, 2).tolist()):
        facts = " and ".join(f"{LETTERS[row]} has {ones[row]}" for row in pair)
        moves = {
            name: Judgement(False, f"{name} is not in this tournament.") for name in LETTERS[:4]
        }
        for row in pair:
            moves[LETTERS[row]] = Judgement(
                bool(ones[row] == ones[pair].max()), f"Count the ones: {facts}."
            )
        prompt = (
            f"Select. Here the more ones, the better. {LETTERS[pair[0]]} and {LETTERS[pair[1]]} are "
            f"drawn at random, and the better becomes the {role}. Click it."
        )
        parents.append(members[LETTERS.index((yield Turn(prompt, [chart], moves)))])
    first, second = parents
    rows = {name: list(text_of(parent)) for name, parent in zip(PARENTS, parents)}
    cut = int(rng.integers(2, GENES - 1))
    child = np.append(first[:cut], second[cut:])
    slips = {
        text_of(first): "That is the first parent, all the way along.",
        text_of(second): "That is the second parent, all the way along.",
        text_of(~child): "Crossover only copies genes; it never flips them.",
        text_of(
            np.append(second[:cut], first[cut:])
        ): "The genes before the cut are the first parent's.",
    }
    moves = {text: Judgement(False, why) for text, why in slips.items()}
    reason = f"{text_of(first[:cut])} from the first parent, then {text_of(second[cut:])} from the second."
    moves[text_of(child)] = Judgement(True, reason)
    chart = rows_of(rows)
    chart.add("line", [(cut - 0.5, -0.5), (cut - 0.5, 1.5)], Style(RED, width=2.5), "cut")
    yield Turn(
        "Cross. The cut is drawn at random. Which is the child?",
        [chart],
        dict(sorted(moves.items())),
    )
    flip = int(rng.integers(GENES))
    mutant = child ^ (np.arange(GENES) == flip)
    chart = rows_of(rows | {"child": list(text_of(child))})
    chart.add("area", cell_at(flip, 2), Style(RED, width=2, opacity=0.2), "mutates")
    moves = {
        str(k): Judgement(
            False,
            f"Flip position {flip}, from {int(child[flip])} to {int(mutant[flip])}, and then count.",
        )
        for k in range(GENES + 1)
    }
    moves[str(mutant.sum())] = Judgement(True, f"{text_of(child)} becomes {text_of(mutant)}.")
    yield Turn(
        f"Mutate. The bit at position {flip} flips. What does the child score then?", [chart], moves
    )
    chart = rows_of(rows | {"child": list(text_of(mutant))})
    summary = f"The child scores {mutant.sum()}, and its parents {first.sum()} and {second.sum()}."
    return Turn(f"{summary} Variation is blind, so a child can be worse.", [chart], {})


def crosses_by_cycles(setting: Setting) -> bool:
    usual = cycle_crossover if type(setting.problem.encoding) is Orders else None
    return (setting.options.get("crossover") or usual) is cycle_crossover


@practises("cross by cycles", "crossover", when=crosses_by_cycles, last=True)
def cycles(setting: Setting, rng: Random) -> Drill:
    first, second = rng.permutation(GENES), rng.permutation(GENES)
    while cycle_numbers(first, second).max() != 2 or (first == second).any():
        second = rng.permutation(GENES)
    numbers = cycle_numbers(first, second)
    child = cycle_crossover(first, second)
    filled: list[int] = []

    def chart() -> Chart:
        rows = dict(zip(PARENTS, (first.astype(str).tolist(), second.astype(str).tolist())))
        picture = rows_of(
            rows | {"child": [str(child[k]) if k in filled else "" for k in range(GENES)]}
        )
        for k in filled:
            style = (SECOND if numbers[k] % 2 else FIRST)._replace(opacity=0.25, width=1)
            for y in int(numbers[k] % 2), 2:
                picture.add("area", cell_at(k, y), style, f"from the {PARENTS[numbers[k] % 2]}")
        for k in range(GENES):
            picture.piece(f"position {k}", (k, 2), STYLES["note"], "")
        return picture

    filled.append(0)
    while len(filled) < GENES:
        last = filled[-1]
        turn = int(numbers[last] % 2)
        giver, other = [first, second][turn], [first, second][1 - turn]
        onward = giver.tolist().index(other[last])
        free = [k for k in range(GENES) if k not in filled]
        if onward in free:
            reason = (
                f"The {PARENTS[1 - turn]}'s {other[last]} lost position {last}, so it goes where "
                f"the {PARENTS[turn]} has it."
            )
            hint = (
                f"Which item has just lost its place at position {last}? It must come from the "
                f"{PARENTS[turn]} too."
            )
        else:
            onward = free[0]
            reason = f"That cycle is closed. The next starts at the first gap, from the {PARENTS[1 - turn]}."
            hint = (
                f"The item that lost position {last} is already placed, so start a new cycle at "
                "the first gap."
            )
        moves = {
            f"position {k}": Judgement(k == onward, reason if k == onward else hint) for k in free
        }
        prompt = (
            f"The child has just got the {PARENTS[turn]}'s {giver[last]}. Click the cell of the "
            "child that is filled next."
        )
        yield Turn(prompt, [chart()], moves)
        filled.append(onward)
    return Turn("Every item is where one of the parents has it.", [chart()], {})


def recombines_edges(setting: Setting) -> bool:
    usual = edge_recombination if isinstance(setting.problem.encoding, Tours) else None
    has_step = setting.kinds & {"crossover", "fewest edges"}
    return bool(has_step) and (setting.options.get("crossover") or usual) is edge_recombination


def ring(cities: int) -> Floats:
    angles = np.pi / 2 - 2 * np.pi * np.arange(cities) / cities
    return np.column_stack([np.cos(angles), np.sin(angles)])


def map_of(axes: Axes, cities: int) -> Chart:
    chart = Chart(axes)
    for city, at in enumerate(ring(cities)):
        chart.piece(str(city), at, Style(INK, size=7), "")
        chart.texts.append((1.2 * at, str(city), 0.5))
    return chart


@practises("build a tour", when=recombines_edges, last=True)
def tour(setting: Setting, rng: Random) -> Drill:
    first, second = rng.permutation(GENES), rng.permutation(GENES)
    table = edge_table(first, second)
    places = ring(GENES)
    path = [int(first[0])]

    def left(city: int) -> list[int]:
        return sorted(neighbour for neighbour in table[city] if neighbour not in path)

    def charts() -> list[Chart]:
        picture = map_of(Axes(LEFT, (-1.35, 1.35), (-1.3, 1.35)), GENES)
        for name, parent, style in zip(PARENTS, (first, second), (FIRST, SECOND)):
            picture.add("line", places[[*parent, parent[0]]], style._replace(width=1.1), name)
        drawn = [*path, path[0]] if len(path) == GENES else path
        picture.add("line", places[drawn], Style(RED, width=3.5), "child")
        picture.add("dot", places[path[-1]], STYLES["child"]._replace(size=20))
        listing = Chart(Axes(RIGHT, (0, 1), (GENES, -1.5)))
        listing.texts.append(((0, -1), "city: neighbours not yet visited", 0))
        for city in range(GENES):
            row = "visited" if city in path[:-1] else "  ".join(map(str, left(city))) or "none"
            listing.texts.append(((0, city), f"{city}:   {row}", 0))
        return [picture, listing]

    while len(path) < GENES:
        here = path[-1]
        fewest = min((len(left(city)) for city in left(here)), default=0)
        moves = {}
        for city in range(GENES):
            edges_left = f"City {city} has {count(len(left(city)), 'neighbour')} left"
            if city in path:
                judgement = Judgement(False, f"{city} has been visited.")
            elif not left(here):
                judgement = Judgement(True, f"{here} has no neighbour left, so any city will do.")
            elif city not in left(here):
                judgement = Judgement(False, f"Neither parent has an edge from {here} to {city}.")
            elif len(left(city)) == fewest:
                judgement = Judgement(True, f"{edges_left}, and no neighbour of {here} has fewer.")
            else:
                judgement = Judgement(
                    False, f"{edges_left}, and another neighbour of {here} has fewer."
                )
            moves[str(city)] = judgement
        path.append(
            int((yield Turn(f"The child is at {here}. Click the next city.", charts(), moves)))
        )
    return Turn(f"The tour closes: {' '.join(map(str, path))}.", charts(), {})
