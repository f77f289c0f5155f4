"""Every sentence of every algorithm, read and checked, on problems that are awkward on purpose.

A sentence that no reader knows fails; so does a kind of step that never comes up, and a reader that
would not notice a wrong number.
"""

import re
from collections import defaultdict
from functools import cache, partial

import numpy as np
import pytest
from catalogue import TABLE, table
from sentences import directions, making, niching, regions, shared_phases, survival  # noqa: F401 (they register)
from sentences.reading import NUMBER, READERS, RULE, Scene

import evolab as ev
from evolab.problems import TSP, Binary, Continuous, Knapsack, Mixed, Permutation, cpos_example

WORTH = np.random.default_rng(0).integers(1, 30, (2, 14))
BOX = {"lower": [-1, -1, 2], "upper": [1, 2, 5]}


def bowls(x):
    return x @ x, np.sum((x - [0.5, 1, 4]) ** 2)


def sphere(x):
    a, b = x[:2] * np.pi / 2
    return (1 + (x[2] - 0.5) ** 2) * np.array(
        [np.cos(a) * np.cos(b), np.cos(a) * np.sin(b), np.sin(a)]
    )


def valleys(x):
    return (x[0] ** 2 + x[1] - 11) ** 2 + (x[0] + x[1] ** 2 - 7) ** 2


SEVERAL = {
    "units": Continuous(
        lambda x: sphere(x) * [1e-3, -1e4, 1] + [0, 5e4, -7],
        [0, 0, 0],
        1,
        maximize=[False, True, False],
    ),
    "plateaus": Continuous(lambda x: np.round(bowls(x)), **BOX),
    "three plateaus": Continuous(lambda x: np.round(sphere(x) * 4), [0, 0, 0], 1),
    "ruled out": Continuous(lambda x: (x[0], np.inf if x[0] < -0.6 else bowls(x)[1]), **BOX),
    "small disc": Continuous(bowls, **BOX, constraints=lambda x: x[:2] @ x[:2] - 0.1),
    "whole violations": Binary(
        lambda bits: WORTH @ bits, 14, maximize=True, constraints=lambda bits: bits.sum() - 2
    ),
    "knapsack": Knapsack.random(12, 2, seed=1),
    "mixed": Mixed(table, TABLE),
}
SINGLE = {
    "shifted": Continuous(lambda x: 5000 - valleys(x), [-6, -6], 6, maximize=True),
    "plateaus": Continuous(lambda x: np.round(x @ x), [-2, -2], 2),
    "ruled out": Continuous(lambda x: np.inf if x[0] < -2 else valleys(x), [-6, -6], 6),
    "small disc": Continuous(valleys, [-6, -6], 6, constraints=lambda x: x @ x - 4),
    "whole violations": Binary(
        lambda bits: WORTH[0] @ bits, 14, maximize=True, constraints=lambda bits: bits.sum() - 3
    ),
    "peaks": ev.problems.decreasing_peaks(),
    "tour": TSP.t1(),
    "mixed": Mixed(lambda x: sum(table(x)), TABLE),
}
ONE_VARIABLE = {
    **{f"example {number}": cpos_example(number) for number in (1, 2, 3)},
    "maximised": Continuous(
        lambda x: (x**2, 9 - 1e4 * (x - 2) ** 2), -4, 6, maximize=[False, True]
    ),
    "gap": Continuous(
        lambda x: (x**2, (x - 2) ** 2), -4, 6, constraints=lambda x: 0.5 - abs(x - 1)
    ),
    "plateaus": Continuous(lambda x: np.round([x**2, (x - 2) ** 2]), -4, 6),
}
REAL = {name: problem for name, problem in SEVERAL.items() if isinstance(problem, Continuous)}
CELLS = {
    "population": 24,
    "partitions": 4,
    "first_cells": 2,
    "archive": 4,
    "period": 2,
    "gamma": 0.2,
}
POINTS = {"intervals": [(1, 1), (1.05, 1.05), (1.06, 1.06), (-0.2, 0.8), (0.5, 0.7), (0.6, 0.9)]}

# Each algorithm's problems, and the sets of options to try on all of them.
TRIALS = {
    ev.seamo: (
        SEVERAL,
        [
            {},
            {"population": 3, "generations": 12, "patience": 2},
            {"elitist": False, "generations": 3},
            {"replace_first_parent": False, "generations": 3},
            {
                "replacement": lambda child, first, second, best, all: "dominates first parent",
                "generations": 1,
            },
        ],
    ),
    ev.nsga2: (SEVERAL, [{}, {"population": 4}]),
    ev.nsga3: (SEVERAL, [{"generations": 4}, {"population": 4, "crossover_rate": 0.5}]),
    ev.fpga: (
        SEVERAL,
        [
            {"archive": 3, "policy": policy, "generations": 4}
            for policy in (
                ev.archives.NearestInObjectives,
                ev.archives.Clustering,
                ev.archives.Crowding,
            )
        ],
    ),
    ev.spea: (
        SEVERAL,
        [
            {"archive": 2},
            {"generations": 1, "fitness": lambda a, p: np.arange(len(a) + len(p)) * 2},
        ],
    ),
    ev.spea2: (SEVERAL, [{"archive": 4}, {"archive": 1, "generations": 3}]),
    ev.moead: (
        SEVERAL,
        [
            {"neighbours": 4},
            {"normalize": False, "aim_evenly": False, "most_replaced": 8, "generations": 2},
        ],
    ),
    ev.sms_emoa: (SEVERAL, [{"population": 6}, {"population": 4, "brood": 2}]),
    ev.random_search: (
        SEVERAL | {"one: " + name: one for name, one in SINGLE.items()},
        [{"generations": 3}],
    ),
    ev.space_partition_ga: (
        REAL,
        [
            CELLS | {"mutation_rate": 0.3},
            CELLS | {"crossover": lambda a, b: 2 * a - b, "generations": 1},
        ],
    ),
    ev.simple_ga: (SINGLE, [{}]),
    ev.fitness_sharing: (SINGLE, [{"radius": 0.25}, {"elitist": False, "generations": 2}]),
    ev.deterministic_crowding: (SINGLE, [{"population": 9}]),
    ev.sequential_niche: (SINGLE, [{"niches": 3}, {"niches": 3, "radius": 0.02, "generations": 3}]),
    ev.mcc: (
        SINGLE,
        [
            {"population": 5, "generations": 5},
            {"population": 4, "solutions": 3, "generational": True, "generations": 2},
            {"population": 4, "solutions": 1, "ties": False, "generations": 2},
            {
                "population": 4,
                "distance": lambda a, b: float(np.mean(a > b + 0.1) + np.mean(b > a + 0.1)),
                "generations": 2,
            },
        ],
    ),
    ev.cpos: (
        ONE_VARIABLE,
        [
            {"samples": 40, "generations": 25, "patience": 5},
            {"samples": 150, "generations": 6},
            {"samples": 30, "generations": 60, "literal": True, "population": 2, "sigma": 0.5},
            {"samples": 40, "generations": 2, "mating_range": 0.1, **POINTS},
        ],
    ),
}


def runs_of(algorithm):
    problems, variants = TRIALS[algorithm]
    for name, problem in problems.items():
        for options in variants:
            options = {"population": 8, "generations": 6, "seed": 1} | options
            yield f"{name}, {options}", algorithm(problem, **options)


def walkthroughs():
    orders = np.random.default_rng(1).permutation
    for seed in range(12):
        yield (
            "edges",
            ev.walkthroughs.edge_recombination(TSP.t1(), orders(16), orders(16), seed=seed),
        )
    for bits in np.ones(12), np.zeros(12):
        yield "repair", ev.walkthroughs.repair(SEVERAL["knapsack"], bits)
    for seed in range(12):
        for problem in Permutation(sum, 9), Permutation(sum, 40):
            size = problem.encoding.size
            options = {"mutation": ev.operators.insertion_mutation} if seed % 2 else {}
            yield (
                "orders",
                ev.walkthroughs.breed(problem, orders(size), orders(size), seed=seed, **options),
            )
        yield "tours", ev.walkthroughs.breed(TSP.t1(), orders(16), orders(16), seed=seed)
    yield (
        "sort",
        ev.walkthroughs.sort_into_fronts([(1, 2), (1, 2), (2, 1), (3, 3), (0, 0)], maximize=True),
    )


def resized():
    *_, last = before = list(ev.nsga2(SEVERAL["small disc"], population=6, generations=1, seed=1))
    yield "resized", last.what_if(population=9), before
    yield (
        "initial",
        ev.nsga2(SEVERAL["small disc"], population=6, generations=0, initial=[[0, 0, 3]]),
    )


SOURCES = {algorithm.__name__: partial(runs_of, algorithm) for algorithm in TRIALS}
SOURCES |= {"walkthroughs": walkthroughs, "resized": resized}


def unfolded(step):
    yield step
    for decision in step.inside():
        yield from unfolded(decision)


@cache
def readings(source):
    """Check every sentence. Returns the algorithms' kinds that came up, and each reader's readings."""
    kinds, uses = defaultdict(set), defaultdict(list)
    for name, run, *earlier in SOURCES[source]():
        past, scores = earlier[0] if earlier else [], {}
        for top in run:
            for step in unfolded(top):
                scene, sentence = Scene(step, past, scores), step.explain()
                assert RULE not in sentence or getattr(step.problem, "constraints", None)
                sentence = sentence.removesuffix(RULE)
                matches = [
                    (reader, found.groups())
                    for reader in READERS
                    if step.kind in reader.kinds and (found := reader.pattern.fullmatch(sentence))
                ]
                assert matches, f"No reader knows this {step.kind!r} step of {name}: {sentence}"
                reader, texts = matches[0]
                try:
                    reader.read(scene, texts)
                except Exception as error:
                    raise AssertionError(f"Untrue, for {name}: {sentence}") from error
                kinds[step.algorithm].add(step.kind)
                uses[reader.check].append((scene, texts))
            past = [*past, top]
    return kinds, uses


def test_every_algorithm_is_on_trial():
    public = [getattr(ev, name) for name in ev.__all__]
    assert {thing for thing in public if hasattr(thing, "__wrapped__")} == set(TRIALS)


@pytest.mark.parametrize("source", SOURCES)
def test_every_sentence_is_true_and_every_kind_comes_up(source):
    kinds, _ = readings(source)
    for algorithm, seen in kinds.items():
        assert seen == set(algorithm.line_of) or source == "resized"


def falsified(text):
    return re.sub(
        NUMBER, lambda found: str(int(float(found[0].replace("∞", "9"))) * 2 + 3), text, count=1
    )


def notices(reader, scene, texts, part):
    try:
        reader.read(scene, [falsified(text) if k == part else text for k, text in enumerate(texts)])
    except (AssertionError, LookupError, ValueError):
        return True
    return False


@pytest.mark.parametrize("reader", READERS, ids=lambda reader: reader.check.__name__)
def test_every_reader_is_used_and_would_notice_a_wrong_number(reader):
    uses = [use for source in SOURCES for use in readings(source)[1][reader.check]]
    assert uses
    for part in range(len(reader.parts)):
        with_numbers = [(scene, texts) for scene, texts in uses if re.search(NUMBER, texts[part])]
        assert not with_numbers or any(notices(reader, *use, part) for use in with_numbers[:20]), (
            part
        )
