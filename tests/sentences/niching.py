"""The sentences of the algorithms for one objective."""

import math

import numpy as np
import pytest
from sentences.reading import edges, numbers_in, reads, shows

from evolab.problems import TSP
from evolab.problems.encodings import Reals
from evolab.problems.variables import Variables


def radius_of(scene):
    return scene.options.get("radius") or (
        0.1 if isinstance(scene.problem.encoding, Reals | Variables) else 0.3
    )


def standing_of(scene, solution):
    violation = scene.violation(solution)
    return violation, 0 if violation else scene.minimised(solution)[0]


def leaders(scene):
    """Those with nobody better near by; but not the ruled-out, nor poor ones who are all but alone."""
    members = sorted(scene.step.solutions, key=lambda x: standing_of(scene, x))
    found = []
    for place, x in enumerate(members):
        near = [k for k, other in enumerate(members) if scene.distance(x, other) < radius_of(scene)]
        stray = len(near) <= 2 and place > len(members) / 2
        ruled_out = scene.violation(x) or scene.minimised(x)[0] == np.inf
        if place == 0 or (near[0] == place and not stray and not ruled_out):
            found.append(x)
    return found


def fitness_by_hand(scene, solutions, first):
    """On the scale that the solutions of a `first` population set."""
    if isinstance(scene.problem, TSP):
        return np.array([scene.problem.optimum / scene.score(x)[0][0] for x in solutions])
    if scene.problem.objective_names == ("height",) or not scene.options["scaling"]:
        return np.array([max(scene.score(x)[0][0], 0) for x in solutions])
    yardsticks = [x for x in first if not scene.violation(x)] or first
    values = shrinking(
        [scene.minimised(x)[0] for x in solutions], [scene.minimised(x)[0] for x in yardsticks]
    )
    return np.array(
        [1e-9 / (2 + v) if (v := scene.violation(x)) else f for x, f in zip(solutions, values)]
    )


def shrinking(costs, yardsticks):
    best = min(yardsticks)
    behind = [cost - best for cost in yardsticks if best < cost < np.inf]
    unit = np.quantile(behind, 0.1) if behind else 1
    return [
        unit / (unit + min(c, 1e99) - best) if c > best else 1 + (best - c) / unit for c in costs
    ]


@reads(
    "replace",
    "The children replace everyone but the best member. The best scores <who>, and the population "
    "holds <i> [niche|separate niches].",
)
def census(scene, best, niches):
    before = scene.latest("vary")
    assert not scene.dominators(scene.step.solutions[0], before.solutions)
    assert np.array_equal(scene.step.solutions[1:], before.children.solutions)
    scene.names_a_best(best, scene.step.solutions)
    assert niches == len(leaders(scene))


# Fitness sharing


def sharing_terms(scene):
    members = scene.step.solutions
    populations = [step.solutions for step in scene.past if step.ends_generation]
    varied = [
        p for p in populations if len({scene.score(x) for x in p if not scene.violation(x)}) > 1
    ]
    fitness = fitness_by_hand(scene, members, varied[0] if varied else members)
    gaps = np.array([[scene.distance(a, b) for b in members] for a in members])
    return fitness, np.maximum(1 - gaps / radius_of(scene), 0).sum(axis=1), gaps


def divides(scene, member, text):
    fitness, crowd, _ = sharing_terms(scene)
    shows(text, [fitness[member], crowd[member], fitness[member] / crowd[member]])


@reads("share", "Parents are chosen in proportion to shared fitness. Member <i> is fittest: <text>")
def share(scene, fittest, rest):
    fitness, crowd, _ = sharing_terms(scene)
    shared = fitness / crowd
    expected = len(scene.step.parents) * shared / shared.sum()
    assert abs(np.bincount(scene.step.parents, minlength=len(shared)) - expected).max() < 1.001
    assert fitness[fittest] == pytest.approx(fitness.max())
    own, _, other = rest.partition(". Member ")
    divides(scene, fittest, own)
    leader = int(other.split()[0]) if other else fittest
    assert shared[leader] == pytest.approx(shared.max())
    if other:
        assert crowd[leader] < crowd[fittest] + 1e-9
        divides(scene, leader, other.partition(":")[2])


@reads(
    "shared",
    "Member <i> has <i> [neighbour|neighbours] within <n> of <text>: <text>. It is chosen as a parent "
    "<i> [time|times].",
)
def shared(scene, member, neighbours, radius, whole, division, turns):
    gaps = sharing_terms(scene)[2]
    assert (member, float(radius)) == (scene.index, radius_of(scene))
    assert neighbours == (gaps[member] < radius_of(scene)).sum() - 1
    scene.names_the_whole(whole)
    divides(scene, member, division)
    assert turns == scene.phase.parents.tolist().count(member)


@reads(
    "replace",
    "The children take over<text>. The best scores <who>, and the population holds <i> [peak|peaks].",
)
def renewal(scene, exception, best, peaks):
    broods = [step for step in scene.past if step.kind == "vary"]
    members = scene.step.solutions
    stayed = int(numbers_in(exception)[0]) if exception else 0
    for k, x in enumerate(members):
        source = broods[-1].children if k < len(members) - stayed else broods[-1].population
        assert (source.solutions == x).all(axis=1).any()
    assert stayed == sum(
        not (broods[-1].children.solutions == x).all(axis=1).any() for x in members
    )
    for x in members[len(members) - stayed :]:
        assert not any(
            scene.dominates(y, x) for y in members if scene.distance(x, y) < radius_of(scene)
        )
    scene.names_a_best(best, members)
    recent = [x for brood in broods[-5:] for x in brood.children.solutions]

    def on_top(x):
        near = [y for y in recent if scene.distance(x, y) < radius_of(scene)]
        return not scene.dominators(x, near) and sum(scene.dominates(x, y) for y in near) >= 5

    assert peaks == 1 + sum(map(on_top, leaders(scene)[1:]))


# Deterministic crowding


@reads(
    "compete",
    "Each child meets the parent it resembles, and <i> of <i> win. The population holds <i> [niche|niches].",
)
def contests(scene, wins, size, niches):
    assert wins == (scene.step.solutions != scene.past[-1].solutions).any(axis=1).sum()
    assert (size, niches) == (len(scene.latest("vary").children), len(leaders(scene)))


@reads(
    "child wins, parent stays",
    "The closer way to match the twins with their parents gives this child its <which> parent. At <who> "
    "against <who>, the child is <text>.",
)
def contest(scene, which, new, old, verdict):
    brood, members = scene.latest("vary"), scene.past[-1].solutions
    child, twin = brood.children.solutions[[scene.index, scene.index ^ 1]]
    rival, other = brood.parents[scene.index][:: 1 if which == "first" else -1]
    straight = scene.distance(child, members[rival]) + scene.distance(twin, members[other])
    assert (
        straight
        <= scene.distance(child, members[other]) + scene.distance(twin, members[rival]) + 1e-12
    )
    scene.names(new, child)
    scene.names(old, members[rival])
    wins = scene.dominates(child, members[rival])
    assert verdict == ("better, and takes its place" if wins else "no better, and dies")
    assert np.array_equal(scene.step.solutions[rival], child if wins else members[rival])


# The sequential niche technique


def ends_of_searches(scene):
    return [
        s.solutions[leader_before(scene, s)]
        for s in scene.past
        if s.kind in ("peak found", "shoulder")
    ]


def leader_before(scene, ending):
    """Who led in the step before a search ended."""
    return scene.past[scene.past.index(ending) - 1].leader


def leads(scene, member, text, value):
    members = scene.step.solutions
    factors = [
        math.prod(
            min(scene.distance(x, end) / radius_of(scene), 1) ** 2
            for end in ends_of_searches(scene)
        )
        for x in members
    ]
    derated = fitness_by_hand(scene, members, scene.past[0].solutions) * factors
    assert derated[member] == pytest.approx(derated.max())
    scene.names(text, members[member])
    shows(value, derated[member])


LEADS = "Member <i> leads, scoring <who> with a derated fitness of <n>."


@reads("derate", f"No peak has been found yet, so fitness is as it was. {LEADS}")
def nothing_found(scene, *leader):
    assert not ends_of_searches(scene)
    leads(scene, *leader)


@reads("derate", f"Fitness is lowered near the <i> [peak|peaks] found so far. {LEADS}")
def derated(scene, peaks, *leader):
    assert peaks == sum(step.kind == "peak found" for step in scene.past)
    leads(scene, *leader)


@reads("replace", f"The children replace everyone but the leader. {LEADS}")
def leader_stays(scene, *leader):
    before = scene.latest("derate")
    expected = [before.solutions[before.leader], *scene.latest("vary").children.solutions]
    assert np.array_equal(scene.step.solutions, expected)
    leads(scene, *leader)


@reads("restart", "The search for peak <i> starts from a new random population.")
def restart(scene, number):
    assert number == 1 + sum(step.kind == "peak found" for step in scene.past)
    assert scene.step.evaluations - scene.past[-1].evaluations == len(scene.step.solutions)


LOWERED = "From now on, fitness is lowered within <n> of <text> around it."


def search_ends(scene, text, radius, whole):
    """Returns whether it is on the hill of the nearest peak."""
    found = scene.step.solutions[scene.past[-1].leader]
    scene.names(text, found)
    scene.names_the_whole(whole)
    assert float(radius) == radius_of(scene)
    peaks = scene.past[-1].archive
    if not peaks or not isinstance(scene.problem.encoding, Reals) or scene.options["shoulders"]:
        return False
    peak = min(peaks.solutions, key=lambda x: scene.distance(x, found))
    way = [found + share * (peak - found) for share in (0.25, 0.5, 0.75)]
    return all(scene.covers(x, found) or scene.covers(x, peak) for x in way)


@reads("peak found", f"Peak <i> is recorded, scoring <who>. {LOWERED}")
def peak_found(scene, number, *rest):
    assert number == 1 + sum(step.kind == "peak found" for step in scene.past)
    assert not search_ends(scene, *rest)


@reads(
    "shoulder",
    "The search ends at a score of <who>, but three points on the way to the nearest peak show no dip, "
    f"so it is the same hill. {LOWERED}",
)
def shoulder(scene, *rest):
    assert search_ends(scene, *rest)


# Cramping


def cramping_terms(scene, solutions):
    first = np.concatenate((scene.past or [scene.step])[0].solutions)
    quality = fitness_by_hand(scene, solutions, first)
    distance, d_f = scene.options["distance"] or scene.distance, scene.options["d_f"]
    factors = [
        d_f + (1 - d_f) * math.prod(distance(x, y) for j, y in enumerate(solutions) if j != i)
        for i, x in enumerate(solutions)
    ]
    violation = sum(map(scene.violation, solutions))
    return quality, factors, -violation if violation else np.mean(quality * factors)


def takes_apart(scene, solutions, text, fitness):
    quality, factors, total = cramping_terms(scene, solutions)
    shows(fitness, total, digits=4)
    if "infeasible" in text:
        expected = [sum(scene.violation(x) > 0 for x in solutions), -total]
    elif len(solutions) != 2:
        expected = [*quality, *factors]
    elif scene.options["distance"]:
        assert "by your measure" in text
        expected = [*quality, scene.options["distance"](*solutions), factors[0]]
    elif isinstance(scene.problem, TSP):
        expected = [
            *quality,
            len(edges(solutions[0]) & edges(solutions[1])),
            len(solutions[0]),
            factors[0],
        ]
    else:
        scene.names_the_whole("the " + text.partition(" of the ")[2].partition(" apart")[0])
        expected = [*quality, scene.distance(*solutions), factors[0]]
    found = [float(number) for number in numbers_in(text)]
    assert found == pytest.approx(expected, rel=0.00501, abs=0.000501)


@reads("start, generation", "<text>, the best member has <text>, and a fitness of <n>.")
def best_member(scene, when, text, fitness):
    generation = sum(step.ends_generation for step in scene.past)
    assert when == (f"After generation {generation}" if generation else "At the start")
    members = scene.step.solutions
    totals = [cramping_terms(scene, member)[2] for member in members]
    best = scene.step.population.costs.argmin()
    assert totals[best] == pytest.approx(max(totals))
    takes_apart(scene, members[best], text, fitness)


@reads(
    "new best, replaces worst, too weak, joins",
    "The child of members <i> and <i> has <text>, so its fitness is <n>. <text>.",
)
def cramped_child(scene, i, j, text, fitness, fate):
    assert (i, j) == scene.step.parent_slots
    child, before = scene.step.terms.parts.solutions, scene.past[-1].solutions
    takes_apart(scene, child, text, fitness)
    own = cramping_terms(scene, child)[2]
    totals = np.array([cramping_terms(scene, member)[2] for member in before])
    worst = np.flatnonzero(np.isclose(totals, totals.min(), rtol=1e-12, atol=0))
    expected = before.copy()
    if "replaces" in fate:
        assert scene.step.worst_slot in worst
        expected[scene.step.worst_slot] = child
    assert np.array_equal(scene.step.solutions, expected)
    if "worst member" in fate:
        shows(fate, totals.min(), digits=4)
    ties = own == pytest.approx(totals.min(), rel=1e-12)
    if "ties" in fate:
        births = {
            s.worst_slot: k
            for k, s in enumerate(scene.past)
            if s.kind in ("new best", "replaces worst")
        }
        assert ties and births.get(scene.step.worst_slot, 0) == min(births.get(k, 0) for k in worst)
    elif "joins" in fate:
        assert scene.options["generational"]
    elif not ties:
        assert ("dies" in fate) == (own < totals.min())
        assert ("best yet" in fate) == (own > totals.max()) or own == pytest.approx(totals.max())
