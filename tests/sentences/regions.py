"""The sentences of CPOS and of the space-partition GA."""

import math
import re
from itertools import permutations

import numpy as np
import pytest
from sentences.reading import numbers_in, reads, shows

# CPOS


def verdicts(scene):
    """For each sample, is it dominated?"""
    key = scene.step.samples  # which stays the same for many steps
    if key not in scene._scores:
        samples = key.x[:, None]
        scene._scores[key] = {x[0]: bool(scene.dominators(x, samples)) for x in samples}
    return scene._scores[key]


def inside(scene, interval):
    return {x: bad for x, bad in verdicts(scene).items() if interval[0] <= x <= interval[1]}


def degree(scene, interval):
    bad = list(inside(scene, interval).values())
    return (bad.count(False) - bad.count(True)) / len(bad)


def spans(texts, intervals):
    for text, (low, high) in zip(texts, intervals, strict=True):
        shows(text, low if low == high else [low, high], digits=4)


def becomes(scene, gone, come):
    members = [tuple(row) for row in scene.past[-1].solutions.tolist()]
    for interval in gone:
        members.remove(interval)
    assert sorted([*members, *come]) == sorted(map(tuple, scene.step.solutions.tolist()))


def census(scene, size, perfect):
    members = scene.step.solutions
    assert (size, perfect) == (len(members), sum(degree(scene, one) == 1 for one in members))


@reads(
    "start, sample",
    "<i> [sample is|samples are] drawn and compared with each other, and dominance rules out <i>. The "
    "population has <i> [member|members], <i> of degree 1.",
)
def sampled(scene, drawn, dominated, size, perfect):
    assert drawn == scene.step.evaluations - (scene.past[-1].evaluations if scene.past else 0)
    assert dominated == sum(verdicts(scene).values())
    census(scene, size, perfect)


def listing(scene, size, perfect, text):
    census(scene, size, perfect)
    if text:
        ends = [
            [low] if low == high else [low, high]
            for low, high in sorted(scene.step.solutions.tolist())
        ]
        shows(text, np.concatenate(ends), digits=4)


@reads("generation", "Generation <i> ends with <i> [member|members], <i> of degree 1<text>.")
def intervals_left(scene, generation, *rest):
    assert generation == sum(step.ends_generation for step in scene.past)
    listing(scene, *rest)


@reads(
    "stop",
    "Nothing has changed for <i> generations: stop, with <i> [member|members], <i> of degree 1<text>.",
)
def settled(scene, idle, *rest):
    ends = [step.solutions for step in scene.past if step.ends_generation]
    assert idle == scene.options["patience"]
    assert all(np.array_equal(members, scene.step.solutions) for members in ends[-idle:])
    listing(scene, *rest)


@reads("stop", "Every member has vanished: the population has died out.")
def extinct(scene):
    assert len(scene.step.solutions) == 0


def together(scene, texts):
    one, other = scene.step.old
    spans(texts, [one, other, *scene.step.new])
    assert one[0] <= other[1] and other[0] <= one[1]
    return one, other, (min(one[0], other[0]), max(one[1], other[1]))


@reads("union", "<span> and <span> overlap and both have degree 1, so they unite: <span>.")
def union(scene, *texts):
    one, other, whole = together(scene, texts)
    assert degree(scene, one) == degree(scene, other) == 1
    becomes(scene, [one], [whole])


@reads(
    "join",
    "<span> and <span> overlap and both have a degree above <n>. They become one, from their first "
    "non-dominated sample to their last: <span>.",
)
def join(scene, first, second, least, new):
    one, other, whole = together(scene, [first, second, new])
    assert min(degree(scene, one), degree(scene, other)) > float(least) - 1e-12
    good = [x for x, bad in inside(scene, whole).items() if not bad]
    becomes(scene, [one, other], [(min(good), max(good))])


@reads(
    "convex",
    "Both <span> and <span> are non-dominated and within mating range, so the first gives way to a blend "
    "of the two, <span>.",
)
def convex(scene, *texts):
    (one, other), (child,) = scene.step.old, scene.step.new
    spans(texts, [one, other, child])
    assert degree(scene, one) == degree(scene, other) == 1
    assert abs(one[0] - other[0]) <= scene.options["mating_range"]
    assert min(one[0], other[0]) <= child[0] <= max(one[0], other[0])
    becomes(scene, [one], [child])


@reads("no split", "The cut at <n> is non-dominated, so <span> stays whole.")
def stays_whole(scene, cut, whole):
    shows(cut, scene.step.cut, digits=4)
    spans([whole], scene.step.old)
    assert not inside(scene, scene.step.old[0])[scene.step.cut]
    becomes(scene, [], [])


@reads(
    "split", "The cut at <n> is <text>dominated by <n>, so <span> splits into <span> and <span>."
)
def splits(scene, cut, infeasible, rival, *texts):
    x, ((low, high),) = scene.step.cut, scene.step.old
    shows(cut, x, digits=4)
    spans(texts, [(low, high), (low, x), (x, high)])
    assert bool(infeasible) == (scene.violation([x]) > 0)
    named = min(verdicts(scene), key=lambda sample: abs(sample - float(rival)))
    shows(rival, named, digits=4)
    near = [sample for sample in verdicts(scene) if abs(sample - named) <= 1e-3 * abs(named)]
    assert any(scene.dominates([sample], [x]) for sample in near)
    becomes(scene, [(low, high)], [(low, x), (x, high)])


@reads(
    "merge",
    "With degree <n>, <span> lies inside <span>, whose degree <n> is no worse, so it is merged away.",
)
def merged(scene, own, first, second, theirs):
    inner, outer = scene.step.old
    spans([first, second], [inner, outer])
    assert outer[0] <= inner[0] <= inner[1] <= outer[1]
    shows(f"{own} {theirs}", [degree(scene, inner), degree(scene, outer)])
    assert degree(scene, outer) >= degree(scene, inner)
    becomes(scene, [inner], [])


@reads(
    "merge",
    "Both <span> and <span> are non-dominated, and closer than two samples, so the first is merged away.",
)
def same_point(scene, *texts):
    one, other = scene.step.old
    spans(texts, [one, other])
    assert degree(scene, one) == degree(scene, other) == 1
    assert abs(one[0] - other[0]) < scene.problem.encoding.span / scene.options["samples"]
    becomes(scene, [one], [])


@reads("vanish", "Every sample of <span> is dominated, so it vanishes.")
def vanishes(scene, text):
    spans([text], scene.step.old)
    assert degree(scene, scene.step.old[0]) == -1
    becomes(scene, scene.step.old, [])


@reads("collapse", "<span> is too short to sample, so it collapses to its best, <span>.")
def too_short(scene, *texts):
    (old,), (new,) = scene.step.old, scene.step.new
    spans(texts, [old, new])
    assert old[1] - old[0] < scene.problem.encoding.span / scene.options["samples"]
    assert not inside(scene, old)[new[0]]
    becomes(scene, [old], [new])


@reads(
    "mutate left, mutate right, mutate both, collapse, mutant rejected",
    "With no mate to use, <span> [mutates to|has its ends cross, and collapses to] <span>. <text>.",
)
def mutates(scene, first, second, verdict):
    (old,), (new,) = scene.step.old, scene.step.new
    spans([first, second], [old, new])
    kept = verdict.endswith("kept")
    becomes(scene, [old], [new if kept else old])
    assert kept == (scene.step.kind != "mutant rejected")
    was, now = degree(scene, old), degree(scene, new)
    members = [tuple(row) for row in scene.past[-1].solutions.tolist()]
    members[members.index(old)] = new
    good = [x for x, bad in inside(scene, old).items() if not bad]
    lost = sum(not any(low <= x <= high for low, high in members) for x in good)
    if "every mutant" in verdict:
        assert scene.options["literal"]
        shows(verdict, [was, now])
    elif "no member would hold" in verdict:
        shows(verdict, [was, now, lost])
        assert lost and not kept
    elif "stays" in verdict:
        shows(verdict, now)
        assert (
            was == now and ("no shorter" in verdict) == (new[1] - new[0] >= old[1] - old[0]) == kept
        )
    else:
        shows(verdict, [was, now])
        assert len(set(numbers_in(verdict))) == 2 and ("rises" in verdict) == (now > was) == kept
    assert not (kept and lost) or scene.options["literal"]


# The space-partition GA


def cell_of(scene, solution):
    grid = scene.phase.grid
    (cell,) = np.flatnonzero(((grid.lower <= solution) & (solution <= grid.upper)).all(axis=1))
    return cell


def members_of(scene, cell, solutions):
    return [x for x in solutions if cell_of(scene, x) == cell]


CENSUS = "with <i> members in <i> of the cells and <i> in the archive."


def inhabited(scene, size, cells, archived):
    members = scene.step.solutions
    assert (size, cells) == (len(members), len({cell_of(scene, x) for x in members}))
    assert archived == len(scene.step.archive or ())


@reads("start", f"The box is cut into <i> [cell|cells]<text>, {CENSUS}")
def cut_into_cells(scene, cells, shape, *rest):
    lower = scene.step.grid.lower
    assert cells == len(np.unique(lower, axis=0))
    slices = [len(set(column)) for column in lower.T if len(set(column)) > 1]
    shows(shape, slices if len(slices) > 1 else [])
    inhabited(scene, *rest)


@reads("generation", f"Generation <i> ends {CENSUS}")
def cells_at_the_end(scene, generation, *rest):
    assert generation == sum(step.ends_generation for step in scene.past)
    inhabited(scene, *rest)


@reads("breed", "The cells breed <i> children: <text>. Mutation carries <text> into another cell.")
def breeding(scene, size, equations, migrants):
    step = scene.step
    assert size == step.evaluations - scene.past[-1].evaluations
    uses = {int(k): int(n) for n, k in re.findall(r"(\d+) by equation (\d)", equations)}
    assert uses == {k: step.litter.equations.tolist().count(k) for k in set(step.litter.equations)}
    pairs = zip(step.litter.unmutated, step.children.solutions)
    assert migrants == str(sum(cell_of(scene, a) != cell_of(scene, b) for a, b in pairs) or "none")


@reads(
    "migrates",
    "Child <who> was bred in cell <i>, but a mutation carries it into cell <i>, where it now belongs.",
)
def migrates(scene, text, home, away):
    child = scene.phase.children.solutions[scene.index]
    scene.names(text, child)
    assert (
        cell_of(scene, scene.phase.litter.unmutated[scene.index])
        == home
        != away
        == cell_of(scene, child)
    )


@reads(
    "equation 2, equation 3, equation 4",
    "In cell <i>, a parent that scores <who> has a child that scores <who>. Its genes are <text>.",
)
def recipe(scene, cell, parents_text, text, how):
    phase = scene.phase
    child = phase.children.solutions[scene.index]
    parent = scene.past[-1].solutions[phase.litter.parents[scene.index]]
    scene.names(text, child)
    scene.names(parents_text, parent)
    assert cell == cell_of(scene, child) == cell_of(scene, parent)
    how, _, distances = how.partition(". Its distance from the origin")
    how, _, mutation = how.partition("; mutation then changes")
    stars = members_of(scene, cell, phase.archive.solutions if phase.archive else [])
    neighbours = members_of(scene, cell, scene.past[-1].solutions)
    if how == "0.3 of the parent and 0.7 of a member of the cell":
        tries = [0.3 * parent + 0.7 * mate for mate in neighbours]
    elif how == "0.3 of the parent and 0.7 of an archive member":
        tries = [0.3 * parent + 0.7 * mate for mate in stars]
    elif how.startswith("your cross"):
        tries = [scene.options["crossover"](parent, mate) for mate in neighbours]
    else:
        assert how.startswith(
            "0.3 of the parent plus 0.21 of the difference between two archive members"
        )
        tries = [0.3 * parent + 0.21 * (s - t) for s, t in permutations(stars, 2)]
        shows(distances, [math.hypot(*parent), math.hypot(*child)])
    if how.endswith("held inside the cell"):
        tries = [x.clip(phase.grid.lower[cell], phase.grid.upper[cell]) for x in tries]
    unmutated = phase.litter.unmutated[scene.index]
    assert any(x == pytest.approx(unmutated) for x in tries)
    assert (child != unmutated).sum() == int(mutation.split()[0] if mutation else 0)


@reads(
    "thin",
    "Cell <i> has <i> non-dominated [member|members]. <text> nearer than <n> to another in decision "
    "space, which leaves <i> to submit.",
)
def thinned(scene, cell, size, verdict, threshold, left):
    members = members_of(scene, cell, scene.step.solutions)
    front = [x for x in members if not scene.dominators(x, members)]
    reach = scene.options["gamma"] * max(math.dist(a, b) for a in members for b in members)
    kept = []
    for x in front:
        if all(math.dist(x, other) >= reach for other in kept):
            kept.append(x)
    shows(threshold, reach, digits=2)
    assert (cell, size, left) == (scene.step.cell, len(front), len(kept))
    assert verdict == (f"Thinning drops {size - left} for being" if left < size else "None is")


@reads(
    "colonise",
    "Cell <i> has too few members to breed, so it gets <i> [colonist|colonists], each from a line through "
    "two parents and held inside the cell. The parents are from <text>.",
)
def colonised(scene, cell, size, sources):
    before, grid = scene.past[-1].solutions, scene.step.grid
    residents = len(members_of(scene, cell, before))
    assert size == len(members_of(scene, cell, scene.step.solutions)) - residents
    assert residents < max((residents + size) // 5, 2)
    cells = [int(number) for number in numbers_in(sources)]
    assert set(cells) == set(scene.step.sources)
    for x in scene.step.settlers.solutions:
        free = (x > grid.lower[cell]) & (x < grid.upper[cell])  # the genes that were not held
        ways = [
            (x - a, b - a)
            for a in members_of(scene, cells[0], before)
            for b in members_of(scene, cells[-1], before)
        ]
        assert free.sum() < 2 or any(
            np.linalg.matrix_rank(np.array(way)[:, free], tol=1e-9) < 2 for way in ways
        )
