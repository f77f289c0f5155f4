"""Every drill, on many cases. What it calls right is worked out again from the picture and the prompt."""

import math
import re
from itertools import combinations, pairwise

import numpy as np
import pytest
from catalogue import CASES, PRACTICE, make
from obvious import slow_crowding, slow_dominates, slow_ranks

import evolab as ev
from evolab.course.drills.drill import TOPICS, Setting
from evolab.problems import Continuous

MIXED = Continuous(
    lambda x: (x[0], x[1]), [0, 0], 1, maximize=[True, False], objective_names=["up", "down"]
)
MIXED.evaluate([0, 0])
SEEDS = range(25)


def turns(run, topic, seed):
    """Each turn, with its right moves and the one that is then made."""
    setting = Setting(run.setup.searched, run.options, frozenset(run.algorithm.line_of))
    (drill,) = [
        one.drill(setting, np.random.default_rng(seed)) for one in TOPICS if one.name == topic
    ]
    turn = next(drill)
    try:
        while True:
            right = {name for name, judgement in turn.moves.items() if judgement.right}
            move = sorted(right)[seed % len(right)]
            yield turn, right, move
            turn = drill.send(move)
    except StopIteration:
        return


def costs_on(chart):
    signs = [-1 if "→" in label else 1 for label in (chart.axes.xlabel, chart.axes.ylabel)]
    return {piece.name: tuple(piece.at * signs) for piece in chart.pieces}, np.array(signs)


def shape(chart, key):
    (found,) = [one.points for one in chart.shapes if one.key == key]
    return found


@pytest.mark.parametrize(("source", "topic"), PRACTICE)
def test_cases_are_fresh_and_the_model_answer_finishes_them(source, topic):
    stories = set()
    for seed in range(6):
        practice = ev.practise(eval(source), topic=topic, seed=seed)
        practice.act("answer")
        assert practice.finished and practice.score == 0 and len(practice.made) >= 3
        stories.add(tuple(practice.made))
    assert len(stories) >= 5
    practice.act("again")
    assert not practice.made and not practice.finished


def test_every_topic_is_in_the_catalogue_and_every_algorithm_has_one():
    assert {topic for _, topic in PRACTICE} == {topic.name for topic in TOPICS}
    for case in {case.split("/")[0]: case for case in CASES}.values():
        assert ev.practise(make(case)).moves


def test_a_wrong_move_costs_the_point_once_and_can_be_retried():
    practice = ev.practise(ev.seamo(MIXED), seed=1)
    turn = practice.turn
    for name in [name for name in turn.moves if not turn.moves[name].right]:
        practice.move(name)
        assert practice.turn is turn and "Try again" in practice.frame["verdict"]
    for _ in range(2):
        practice.move(next(name for name, one in practice.turn.moves.items() if one.right))
    assert (practice.score, len(practice.made)) == (1, 2)


def test_bad_input_is_named():
    with pytest.raises(TypeError, match="Expected a run"):
        ev.practise(ev.seamo)
    with pytest.raises(ValueError, match="topic must be one of 'decide the children'"):
        ev.practise(ev.seamo(MIXED), topic="thin a cell")
    with pytest.raises(ValueError, match="no practice"):
        ev.practise(ev.Run(lambda search: search.begin(3), MIXED))


@pytest.mark.parametrize(
    "options", [{}, {"keep_new_best": False}, {"elitist": False}, {"replace_first_parent": False}]
)
def test_seamos_children(options):
    seen = set()
    for seed in SEEDS:
        best = None
        for turn, right, _ in turns(ev.seamo(MIXED, **options), "decide the children", seed):
            members, signs = costs_on(turn.charts[0])
            child = tuple(shape(turn.charts[0], "child") * signs)
            first, second = re.search(r"is (\w) and the second (\w)", turn.prompt).groups()
            best = np.min([*members.values(), *([] if best is None else [best])], axis=0)
            beaten = [name for name in (first, second) if slow_dominates(child, members[name])]
            if "replace_first_parent" in options:
                beaten = [name for name in beaten if name != first]
            if (child < best).any() and "keep_new_best" not in options:
                others = [child, *(at for name, at in members.items() if name != first)]
                loses = (np.min(others, axis=0) > best) & (members[first] == best)
                expected = second if loses.any() else first
            elif not beaten and "elitist" not in options:
                expected = "it dies: not better"
            elif child in members.values():
                expected = "it dies: a duplicate"
            else:
                expected = [*beaten, first][0]
            assert right == {expected}
            seen.add(expected)
    assert "it dies: a duplicate" in seen


@pytest.mark.parametrize("seed", SEEDS)
def test_fronts_and_survivors(seed):
    front, placed = 0, set()
    for turn, right, move in turns(ev.nsga2(MIXED), "peel the fronts", seed):
        points, _ = costs_on(turn.charts[0])
        ranks = dict(zip(points, slow_ranks(list(points.values()))))
        waiting = {name for name in points if ranks[name] == front} - placed
        assert right == (waiting or {"the front is complete"})
        front += not waiting
        placed.add(move)
    story = list(turns(ev.nsga2(MIXED), "choose the survivors", seed))
    points, _ = costs_on(story[0][0].charts[0])
    ranks = dict(zip(points, slow_ranks(list(points.values()))))
    room = {}
    for rank in set(ranks.values()):
        names = [name for name in points if ranks[name] == rank]
        room |= dict(zip(names, slow_crowding([points[name] for name in names])))
    order = sorted(points, key=lambda name: (ranks[name], -room[name]))
    assert story[0][1] == set(order[: len(story)]) == {move for *_, move in story}


def nearest(points, newcomer):
    return min(set(points) - {newcomer}, key=lambda name: math.dist(points[name], points[newcomer]))


def later_of_the_closest(points, _):
    return max(min(combinations(points, 2), key=lambda pair: math.dist(*map(points.get, pair))))


def most_crowded(points, _):
    return min(zip(slow_crowding(list(points.values())), points))[1]


@pytest.mark.parametrize(
    ("run", "evict"),
    [
        (ev.fpga(MIXED), nearest),
        (ev.space_partition_ga(MIXED), nearest),
        (ev.spea(MIXED), later_of_the_closest),
        (ev.fpga(MIXED, policy=ev.archives.Crowding), most_crowded),
    ],
)
def test_archives(run, evict):
    evictions = 0
    for seed in SEEDS:
        for turn, right, _ in turns(run, "update the archive", seed):
            points, _ = costs_on(turn.charts[0])
            *members, new = points
            dominated = {name for name in members if slow_dominates(points[new], points[name])}
            if any(slow_dominates(points[name], points[new]) for name in members):
                assert right == {"it is rejected", new}
            elif dominated:
                assert right == dominated & set(turn.moves)
            elif len(members) < 4:
                assert right == {"it joins, and nobody goes"}
            else:
                assert right == {evict(costs_on(turn.charts[-1])[0], new)}
                evictions += 1
    assert evictions > len(SEEDS)


@pytest.mark.parametrize("seed", SEEDS)
def test_thinning(seed):
    kept = ["A"]
    for name, (turn, right, _) in zip(
        "BCDEFG", turns(ev.space_partition_ga(MIXED), "thin a cell", seed)
    ):
        points, _ = costs_on(turn.charts[0])
        near = {other for other in kept if math.dist(points[other], points[name]) < 2.5}
        assert right == (near or {"keep it"})
        kept += [] if near else [name]


@pytest.mark.parametrize("seed", SEEDS)
def test_strengths_and_the_three_modern_rules(seed):
    story = list(turns(ev.spea(MIXED), "work out the strengths", seed))
    points, _ = costs_on(story[0][0].charts[0])
    covers = {x: {m for m in "ABCDE" if slow_dominates(points[x], points[m])} for x in "XYZ"}
    burden = {m: sum(len(whom) for whom in covers.values() if m in whom) for m in "ABCDE"}
    ends = [{m for m in burden if burden[m] == end(burden.values())} for end in (min, max)]
    assert [right for _, right, _ in story] == [{f"{len(covers[x])}/6"} for x in "XYZ"] + ends

    for turn, right, _ in turns(ev.spea2(MIXED), "drop the most crowded", seed):
        points, _ = costs_on(turn.charts[0])
        gaps = {
            name: sorted(math.dist(at, other) for other in points.values())
            for name, at in points.items()
        }
        assert right == {min(gaps, key=gaps.get)}
    for turn, right, _ in turns(ev.sms_emoa(MIXED), "drop the least volume", seed):
        points, _ = costs_on(turn.charts[0])
        left = {
            name: ev.indicators.hypervolume(
                [at for at in points.values() if at != points[name]], (99, 99)
            )
            for name in points
        }
        assert right == {name for name in left if left[name] == max(left.values())}
    for turn, right, _ in turns(ev.moead(MIXED), "hand out the jobs", seed):
        points, _ = costs_on(turn.charts[0])
        weights = eval(turn.prompt.split("weights ")[1].rstrip("."))
        ideal = np.min(list(points.values()), axis=0)
        scores = {name: round(max(weights * (at - ideal)), 9) for name, at in points.items()}
        assert right == {name for name in scores if scores[name] == min(scores.values())}


def tour_on(chart, key):
    cities = {tuple(piece.at): int(piece.name) for piece in chart.pieces}
    return [cities[tuple(at)] for at in shape(chart, key).reshape(-1, 2)]


def edges_of(closed):
    return {frozenset(pair) for pair in pairwise(closed)}


@pytest.mark.parametrize("seed", SEEDS)
def test_tours_and_cramping(seed):
    run = ev.mcc(ev.problems.TSP.t1(), d_f=0.6)
    for turn, right, _ in turns(run, "build a tour", seed):
        chart = turn.charts[0]
        edges = edges_of(tour_on(chart, "first parent")) | edges_of(tour_on(chart, "second parent"))
        path = tour_on(chart, "child")
        free = set(range(7)) - set(path)
        left = {
            city: sum({city, other} in edges for other in free)
            for city in free
            if {city, path[-1]} in edges
        }
        expected = {city for city in left if left[city] == min(left.values())} or free
        assert right == set(map(str, expected))
    distance, factor, fitness, fate, *_ = turns(run, "judge a cramped child", seed)
    one, other = (
        edges_of(tour_on(chart, f"solution {k + 1}")) for k, chart in enumerate(distance[0].charts)
    )
    assert distance[1] == {f"{len(one - other)}/8"}
    assert float(factor[2]) == pytest.approx(0.6 + 0.4 * len(one - other) / 8, abs=6e-4)
    first, second, _ = map(float, re.findall(r"\d(?:\.\d+)?", fitness[0].prompt))
    assert float(fitness[2]) == pytest.approx((first + second) / 2 * float(factor[2]), abs=2e-3)
    own, worst, best = map(float, re.findall(r"\d(?:\.\d+)?", fate[0].prompt))
    assert fate[1] == {
        "new best" if own > best else "too weak" if own < worst else "replaces worst"
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_intervals(seed):
    done = set()
    for turn, right, move in turns(
        ev.cpos(ev.problems.cpos_example(1)), "cut, merge and drop", seed
    ):
        rows, scores = turn.charts
        samples = {
            int(x): tuple(piece.at) for piece in scores.pieces for x in piece.label.split(",")
        }
        good = {
            x
            for x in samples
            if not any(slow_dominates(other, samples[x]) for other in samples.values())
        }
        lines = [
            one.points[:, 0]
            for one in rows.shapes
            if one.form == "line" and np.ptp(one.points[:, 1]) == 0
        ]
        members = {piece.name: set(line) for piece, line in zip(rows.pieces, lines, strict=True)}
        share = {name: len(inside & good) / len(inside) for name, inside in members.items()}
        if turn.prompt.startswith("Cut"):
            expected = {
                "it stays whole"
                if int(turn.prompt.split()[-1].rstrip(".")) in good
                else "it splits"
            }
        elif turn.prompt.startswith("Merge"):
            expected = {
                a
                for a in members
                for b in members
                if members[a] < members[b] and 0 < share[a] <= share[b]
            }
        else:
            expected = {name for name in members if share[name] == 0}
        assert right == (expected or {"none of them"})
        done.add(move if move.startswith("it") else turn.prompt[:4] + move[4:])
    assert done >= {"it splits", "it stays whole", "Merg", "Drop"}


@pytest.mark.parametrize("seed", SEEDS)
def test_niches(seed):
    peaks = ev.problems.equal_peaks()
    *counts, (last, likeliest, _) = turns(ev.fitness_sharing(peaks), "share the fitness", seed)
    members = {piece.name: piece.at for piece in last.charts[0].pieces}
    crowd = {
        name: sum(max(1 - abs(x - at[0]) / 4, 0) for x, _ in members.values())
        for name, at in members.items()
    }
    assert [float(move) for *_, move in counts] == list(crowd.values())
    shared = {name: members[name][1] / crowd[name] for name in members}
    assert likeliest == {
        name for name in shared if math.isclose(shared[name], max(shared.values()))
    }

    story = list(turns(ev.deterministic_crowding(peaks), "match the twins", seed))
    for (turn, _, rival), (_, _, survivor) in zip(story[::2], story[1::2]):
        at = {piece.name: piece.at for piece in turn.charts[0].pieces}
        first, second, one, other = (place[0] for place in at.values())
        straight = abs(one - first) + abs(other - second) < abs(one - second) + abs(other - first)
        assert rival == ("first parent" if straight else "second parent")
        assert survivor == ("one twin" if at["one twin"][1] > at[rival][1] else rival)

    for k, (turn, _, move) in enumerate(turns(ev.sequential_niche(peaks), "derate the peak", seed)):
        x, height = turn.charts[0].pieces[k].at
        gap = abs(x - shape(turn.charts[0], "peak found")[0])
        assert float(move) == pytest.approx(height * min(gap / 4, 1) ** 2, abs=6e-3)
