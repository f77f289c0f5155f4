"""The sentences of the algorithms for several objectives."""

import math
from itertools import pairwise, product

import numpy as np
import pytest
from sentences.reading import holds, numbers_in, reads, same_rows, scaled, shows
from sentences.shared_phases import crowding_distances, names_some, standing

# SEAMO


def family(scene, child, *parents):
    """The child, and the parents that are named as (which, text). The state before is the last step's."""
    scene.names(child, scene.step.child.solution)
    members = scene.past[-1].solutions
    for which, text in parents:
        scene.names(text, members[slot_of(scene, which)])
    return scene.step.child.solution, *(members[slot_of(scene, which)] for which, _ in parents)


def slot_of(scene, which):
    return scene.step.parent_slots[["first", "second"].index(which)]


def replaces(scene, slot):
    expected = scene.past[-1].solutions.copy()
    if slot is not None:
        expected[slot] = scene.step.child.solution
    assert np.array_equal(scene.step.solutions, expected)


def feasible_bests(scene, solutions):
    feasible = [scene.minimised(x) for x in solutions if not scene.violation(x)]
    return np.min(feasible, axis=0) if feasible else None


def alone_holds_a_best(scene, slot):
    members = scene.past[-1].solutions
    others = [*np.delete(members, slot, axis=0), scene.step.child.solution]
    best = feasible_bests(scene, [*scene.evaluated(), scene.step.child.solution])
    holder = not scene.violation(members[slot]) and scene.minimised(members[slot]) == best
    return np.any(holder & (feasible_bests(scene, others) > best))


@reads("new best", "Child <who> <text>, [so it replaces|but every member] <text>.")
def new_best(scene, text, record, fate):
    (child,) = family(scene, text)
    best = feasible_bests(scene, scene.evaluated())
    if best is None:
        assert scene.violation(child) < min(map(scene.violation, scene.evaluated()))
        assert record == (
            "is the nearest to feasible yet"
            if scene.violation(child)
            else "is the first to be feasible"
        )
    else:
        beaten = scene.minimised(child) < best
        assert not scene.violation(child) and beaten.any()
        for name, is_beaten, old in zip(scene.problem.objective_names, beaten, best * scene.signs):
            assert (f"{name} (it was" in record) == is_beaten
            if is_beaten:
                shows(record.partition(f"{name} (it was")[2].partition(")")[0], old, digits=4)
    first, second = scene.step.parent_slots
    slot = int(numbers_in(fate)[0]) if numbers_in(fate) else None
    if fate.startswith("the "):
        slot = slot_of(scene, fate.split()[1])
    replaces(scene, slot)
    if slot == first:
        assert fate == "the first parent"
    elif slot == second:
        assert fate == "the second parent; the first alone holds another best"
        assert alone_holds_a_best(scene, first)
    else:
        guarded = [first, second] if slot is not None else range(len(scene.step.solutions))
        assert all(alone_holds_a_best(scene, one) for one in guarded)


@reads(
    "dominates first parent, dominates second parent",
    "Child <who> dominates <which> parent <who> and takes its place.",
)
def takes_its_place(scene, text, which, parent):
    assert scene.dominates(*family(scene, text, (which, parent))) and text != parent
    assert which in scene.step.kind
    replaces(scene, slot_of(scene, which))


@reads(
    "dominates second parent",
    "Child <who> does not dominate <which> parent <who>, but dominates <which> parent <who> and replaces it.",
)
def takes_the_seconds_place(scene, text, i, first, j, second):
    child, one, other = family(scene, text, (i, first), (j, second))
    assert not scene.dominates(child, one) and scene.dominates(child, other) and text != second
    replaces(scene, slot_of(scene, j))


@reads("duplicate", "Child <who> has the same objectives as member <i>, so it dies.")
def duplicate(scene, text, twin):
    (child,) = family(scene, text)
    assert scene.score(child) == scene.score(scene.step.solutions[twin])
    replaces(scene, None)


@reads(
    "duplicate",
    "Child <who> dominates <which> parent <who>, but has the same objectives as member <i>, so it dies.",
)
def dominating_duplicate(scene, text, which, parent, twin):
    assert scene.dominates(*family(scene, text, (which, parent)))
    duplicate(scene, text, twin)


@reads(
    "not better",
    "Child <who> dominates neither <which> parent <who> nor <which> parent <who>, so it dies.",
)
def not_better(scene, text, i, first, j, second):
    child, one, other = family(scene, text, (i, first), (j, second))
    assert not scene.dominates(child, one) and not scene.dominates(child, other)
    replaces(scene, None)


@reads(
    "not better",
    "Child <who> dominates <which> parent <who>, but that rule is switched off, so it dies.",
)
def switched_off(scene, text, which, parent):
    assert scene.dominates(*family(scene, text, (which, parent)))
    assert not scene.options[f"replace_{which}_parent"]
    replaces(scene, None)


@reads(
    "accepted anyway",
    "Child <who> wins by no rule, but elitism is off, so it replaces <which> parent <who>.",
)
def anyway(scene, text, which, parent):
    assert not scene.dominates(*family(scene, text, (which, parent)))
    assert not scene.options["elitist"]
    replaces(scene, slot_of(scene, which))


@reads(
    "new best, dominates first parent, dominates second parent, duplicate, not better",
    "Child <who> has <which> parent <who> and <which> parent <who>. Your rule says “<text>”, so it <text>.",
)
def own_rule(scene, text, i, first, j, second, kind, fate):
    family(scene, text, (i, first), (j, second))
    assert kind == scene.step.kind
    replaces(scene, None if fate == "dies" else int(fate.removeprefix("replaces member ")))


@reads("generation", "Generation <i> ends after <i> [replacement|replacements]: <text>")
def replacements(scene, generation, how_many, rest):
    def replacements_in(number):
        return sum(
            getattr(s, "replaced", None) is not None for s in scene.past if s.generation == number
        )

    assert generation == sum(step.ends_generation for step in scene.past)
    assert how_many == replacements_in(generation)
    rest, _, idle = rest.partition(" Nothing has changed for ")
    standing(scene, rest)
    if idle:
        assert int(idle.split()[0]) == scene.options["patience"]
        assert not any(replacements_in(generation - k) for k in range(scene.options["patience"]))


# NSGA-II


def places_and_ranks(scene):
    ranks = scene.ranks(scene.phase.pool.solutions)
    places = len(scene.step.solutions)
    return places, ranks, sorted(ranks)[places - 1]


@reads("survive", "The first <i> fronts exactly fill the <i> places.")
def exactly_full(scene, fronts, size):
    places, ranks, _ = places_and_ranks(scene)
    assert size == places == (ranks < fronts).sum() and fronts <= ranks.max() + 1


@reads("survive", "Front 0 exactly fills the <i> places.")
def one_front_fills(scene, size):
    exactly_full(scene, 1, size)


@reads(
    "survive",
    "<text>Front <i> has <i> members for <i> [place|places], so those with the largest crowding "
    "distance survive.",
)
def contested(scene, opening, front, size, left):
    places, ranks, last = places_and_ranks(scene)
    whole = (ranks < last).sum()
    assert opening == (f"Whole fronts take {whole} of the places. " if whole else "")
    assert (front, size, left) == (last, (ranks == last).sum(), places - whole)


def candidate(scene, text, front, survives):
    places, ranks, last = places_and_ranks(scene)
    phase = scene.phase
    row = phase.rows[scene.index] if hasattr(phase, "rows") else scene.index
    scene.names(text, phase.pool.solutions[row])
    assert scene.step.explain().startswith("Parent" if row < places else "Child")
    assert front == ranks[row] and (row in phase.survivors) == survives
    return places, ranks, last


@reads("front fits", "[Parent|Child] <who> is in front <i>, which fits whole, so it survives.")
def fits(scene, text, front):
    places, ranks, _ = candidate(scene, text, front, True)
    assert (ranks <= front).sum() <= places


@reads(
    "too far behind",
    "[Parent|Child] <who> is in front <i>, and the places run out in front <i>, so it is dropped.",
)
def behind(scene, text, front, full):
    assert candidate(scene, text, front, False)[2] == full < front


@reads(
    "roomy, crowded out",
    "[Parent|Child] <who> is in front <i>, which does not fit whole. Its crowding distance is <n> and "
    "the last survivor's is <n>, so it <text>.",
)
def by_room(scene, text, front, own, least, fate):
    fate, _, copies = fate.partition(". It is one of ")
    if copies:
        pool = scene.phase.pool.solutions
        alike = [
            x
            for x in pool
            if scene.covers(x, pool[scene.index]) and scene.covers(pool[scene.index], x)
        ]
        assert int(copies.split()[0]) == len(alike) > 1
    places, ranks, _ = candidate(scene, text, front, fate == "survives")
    rows = np.flatnonzero(ranks == front)
    members = scene.phase.pool.solutions[rows]
    points = np.array([scene.minimised(x) for x in members])
    if scene.violation(members[0]):
        points = np.zeros(points.shape)  # they differ in nothing that counts
    room = crowding_distances(points)
    last_place = sorted(room)[::-1][places - (ranks < front).sum() - 1]
    shows(f"{own} {least}", [room[rows == scene.index][0], last_place])
    assert (own == least) == (fate == "loses the tie") or fate == "survives"


# SPEA and SPEA2


@reads("fitness", "Your function gives everyone a fitness, and lower is better.")
def own_fitnesses(scene):
    step = scene.step
    assert np.array_equal(step.fitness, scene.options["fitness"](step.archive, step.population))


@reads("covered, strength", "Your function gives member <i> a fitness of <n>.")
def own_fitness(scene, member, fitness):
    shows(fitness, scene.options["fitness"](scene.step.archive, scene.step.population)[member])
    assert member == scene.index


def strengths(scene):
    members, elite = scene.step.solutions, scene.step.archive.solutions
    covered = np.array([[scene.covers(one, member) for member in members] for one in elite])
    strength = covered.sum(axis=1) / (len(members) + 1)
    return covered, strength, 1 + strength @ covered


@reads(
    "fitness",
    "Archive members get strengths from <n> to <n>, and the population gets fitness from <n> to <n>. "
    "Lower is better, so thinly covered parts of the front are favoured.",
)
def spea_fitness(scene, *ends):
    _, strength, fitness = strengths(scene)
    expected = strength.min(), strength.max(), fitness.min(), fitness.max()
    assert [float(end) for end in ends] == pytest.approx(expected, abs=0.00501)


@reads(
    "covered",
    "Member <i> is covered by <i> archive [member|members]. Its fitness is 1 plus their strengths, <n>.",
)
def covered(scene, member, by, value):
    table, _, fitness = strengths(scene)
    assert (member, by) == (scene.index, table[:, scene.index].sum())
    shows(value, fitness[member])


@reads(
    "strength",
    "Archive member <i> covers <i> of the population, so its strength, which is also its fitness, is "
    "<i> / (<i> + 1) = <n>.",
)
def strength(scene, member, covers, again, size, value):
    table, values, _ = strengths(scene)
    assert member == scene.index and size == table.shape[1]
    assert covers == again == table[member - size].sum()
    shows(value, values[member - size])


@reads(
    "cluster",
    "The archive has <i> members and room for <i>. They are gathered into <i> [cluster|clusters], and "
    "each keeps its most central one.",
)
def clustered(scene, size, room, clusters):
    assert size == len(scene.past[-1].archive) > room == scene.options["archive"]
    assert clusters == len(scene.step.groups) == len(scene.step.archive)


@reads("representative", "In a cluster of <i>, <who> is <text> and stays; out goes <text>.")
def representative(scene, size, text, reason, dropped):
    group = [group for group in scene.phase.groups if len(group) > 1][scene.index]
    members = scene.phase.before.solutions[list(group)]
    stays = np.array([(x == scene.step.archive.solutions).all(axis=1).any() for x in members])
    assert size == len(group) and stays.sum() == 1
    scene.names(text, members[stays][0])
    names_some(scene, dropped, members[~stays])
    points = np.array([scene.minimised(x) for x in members]).clip(-1e99, 1e99)
    totals = np.array([sum(math.dist(p, q) for q in points) for p in points])
    assert totals[stays][0] == pytest.approx(totals.min())
    assert reason == (
        "as central as the other, comes first," if size == 2 else "nearest to the others on average"
    )


def spea2_terms(scene):
    pool = scene.phase.pool.solutions
    dominators = [scene.dominators(x, pool) for x in pool]
    raw = [sum(sum(k in others for others in dominators) for k in own) for own in dominators]
    points = scaled(
        [
            np.full(len(scene.signs), np.inf) if scene.violation(x) else scene.minimised(x)
            for x in pool
        ]
    )
    gaps = np.array([[math.dist(p, q) for q in points] for p in points])
    density = 1 / (np.sort(gaps)[:, math.isqrt(len(pool))] + 2)
    return dominators, np.array(raw), density, gaps


@reads(
    "fitness",
    "All <i> are scored, and lower is better. The <i> that nothing dominates score below 1, and differ "
    "only by how crowded they are.",
)
def spea2_fitness(scene, size, unbeaten):
    _, raw, density, _ = spea2_terms(scene)
    assert (size, unbeaten) == (len(raw), (raw == 0).sum())
    assert scene.step.fitness == pytest.approx(raw + density)


@reads(
    "scored",
    "Solution <who> has <i> [dominator|dominators], whose strengths (how many each dominates) add up to "
    "<i>. Its density adds <n>.",
)
def scored(scene, text, how_many, total, added):
    dominators, raw, density, _ = spea2_terms(scene)
    scene.names(text, scene.phase.pool.solutions[scene.index])
    assert (how_many, total) == (len(dominators[scene.index]), raw[scene.index])
    assert float(added) == pytest.approx(density[scene.index], abs=0.000501)


@reads("survive", "For <i> [place|places] there are <i> non-dominated, so <text>.")
def next_archive(scene, places, unbeaten, rest):
    assert (places, unbeaten) == (len(scene.step.archive), (spea2_terms(scene)[1] == 0).sum())
    if unbeaten > places:
        assert rest == f"the {unbeaten - places} most crowded are dropped, one at a time"
    else:
        assert rest == f"all stay, with the fittest {places - unbeaten} of the rest"


@reads(
    "fills up",
    "There is still room, and <who> is the fittest of the dominated solutions left, at <n>, so it stays.",
)
def fills_up(scene, text, value):
    _, raw, density, _ = spea2_terms(scene)
    row = scene.phase.kept[(raw == 0).sum() + scene.index]
    scene.names(text, scene.phase.pool.solutions[row])
    shows(value, sorted((raw + density)[raw > 0])[scene.index])


def truncation(scene, first):
    """The loser and its neighbour, and for each its gaps to all who are left, nearest first."""
    _, raw, _, gaps = spea2_terms(scene)
    gone = [drop.row for drop in scene.phase.drops[: scene.index]]
    left = [row for row in np.flatnonzero(raw == 0) if row not in gone]
    near = {row: sorted(gaps[row, left].round(12))[1:] for row in left}
    row, neighbour, *_ = scene.phase.drops[scene.index]
    pool = scene.phase.pool.solutions
    scene.names(first, pool[row])
    assert near[row][0] == min(own[0] for own in near.values()) == gaps[row, neighbour].round(12)
    assert row not in scene.phase.kept
    return pool[row], pool[neighbour], near[row], near[neighbour]


@reads("truncated", "There is more than one copy of <who>, so one goes.")
def copies(scene, text):
    loser, neighbour, _, _ = truncation(scene, text)
    assert scene.score(loser) == scene.score(neighbour)


@reads("truncated", "<who> and <who> break the constraints by as much, so the first goes.")
def equally_infeasible(scene, first, second):
    loser, neighbour, _, _ = truncation(scene, first)
    scene.names(second, neighbour)
    assert scene.violation(loser) == scene.violation(neighbour) > 0


@reads(
    "truncated",
    "The closest two left are <who> and <who>, <n> apart with each objective's range as 1. <text> goes.",
)
def closest_two(scene, first, second, gap, reason):
    _, neighbour, own, theirs = truncation(scene, first)
    scene.names(second, neighbour)
    shows(gap, own[0], digits=2)
    assert own == theirs if "equally near" in reason else own < theirs


# MOEA/D


def subproblems(scene):
    """Each neighbour's old and new score; an infeasible solution's is its violation, after all others."""
    step = scene.step
    child, members = step.child.solution, scene.past[-1].solutions
    ideal = feasible_bests(scene, [*scene.evaluated(), child])

    def score(solution, weights):
        if scene.violation(solution):
            return 1, scene.violation(solution)
        shortfall = scene.minimised(solution).clip(-1e99, 1e99) - ideal.clip(-1e99, 1e99)
        margin = 0.05 if scene.options["normalize"] and len(weights) == 2 else 0
        return 0, max(weights * (shortfall / step.ranges + margin))

    old = [score(members[k], weights) for k, weights in zip(step.neighbours, step.weights)]
    return old, [score(child, weights) for weights in step.weights]


def takeover(scene, text, wins, size, replaced, case):
    step = scene.step
    scene.names(text, step.child.solution)
    old, new = subproblems(scene)
    tied = [k for k in range(len(old)) if new[k] == pytest.approx(old[k], rel=1e-13, abs=0)]
    beaten = [k for k in range(len(old)) if new[k] < old[k] and k not in tied]
    beaten += [k for k in tied if step.new_scores[k] < step.old_scores[k]]  # by a rounding error
    members = scene.past[-1].solutions[step.neighbours]
    for k in np.flatnonzero(step.new_scores == step.old_scores):
        if scene.dominates(step.child.solution, members[k]):
            beaten.append(k)
    assert (wins, size, replaced) == (len(beaten), len(old), len(step.replaced))
    replaces(scene, list(step.replaced))
    assert list(step.replaced) == step.neighbours[sorted(beaten)[:replaced]].tolist()
    if not case:
        assert any(one[0] for one in old + new)
    elif case == " An infinite value counts as very large.":
        assert any(
            np.isinf(scene.score(x)[0]).any()
            for x in [*scene.past[-1].solutions, step.child.solution]
        )
    else:
        k = step.neighbours.tolist().index(int(numbers_in(case)[0]))
        ranges = ranges_by_hand(scene) if scene.options["normalize"] else []
        shows(case.partition(", whose")[2], [*step.weights[k], *ranges, new[k][1], old[k][1]])
        ratios = [a[1] / b[1] for a, b in zip(new, old) if not b[0] and b[1]]
        if beaten:
            assert case.startswith(" The nearest in weights is") and k == min(beaten)
            assert ("breaks the tie" in case) == (step.new_scores[k] == step.old_scores[k])
        else:
            assert case.startswith(" It comes closest to")
            assert not old[k][1] or new[k][1] / old[k][1] == pytest.approx(min(ratios))


def ranges_by_hand(scene):
    """As they were when the generation began."""
    began = max(k for k, step in enumerate(scene.past) if step.ends_generation)
    members = [x for x in scene.past[began].solutions if not scene.violation(x)]
    if not members:
        return np.ones(len(scene.signs))
    seen = scene.evaluated()[: scene.past[began].evaluations]
    ideal = feasible_bests(scene, seen)
    front = [x for x in members if not scene.dominators(x, members)]
    reach = [
        np.ma.masked_invalid([scene.minimised(x) for x in group]).max(axis=0).filled(-np.inf)
        - ideal
        for group in (front, members)
    ]
    return [next((one for one in pair if one > 0), 1) for pair in zip(*reach)]


@reads("takes over", "Child <who> replaces <i> of <i> neighbours.<text>")
def takes_over(scene, text, wins, size, case):
    takeover(scene, text, wins, size, wins, case)


@reads(
    "takes over",
    "Child <who> beats <i> of <i> neighbours, and replaces the nearest <i>.<text>",
)
def takes_over_some(scene, text, wins, size, replaced, case):
    takeover(scene, text, wins, size, replaced, case)


@reads("no use", "Child <who> beats none of <i> neighbours.<text>")
def no_use(scene, text, size, case):
    takeover(scene, text, 0, size, 0, case)


@reads("generation", "Generation <i> ends, after <i> [child|children] took over somewhere: <text>")
def round_ends(scene, generation, useful, rest):
    assert generation == sum(step.ends_generation for step in scene.past)
    assert useful == sum(step.kind == "takes over" for step in scene.this_generation())
    standing(scene, rest)


# SMS-EMOA


def last_front(scene, text):
    """The loser, and then the rest of the last front."""
    step = scene.step
    scene.names(text, step.loser.solution)
    everyone = np.array([step.loser.solution, *step.solutions])
    ranks = scene.ranks(everyone)
    assert ranks[0] == ranks.max()
    return everyone[ranks == ranks.max()]


def exclusive_volumes(points, reference):
    """By looking at every cell of the grid that the points' coordinates make."""
    cuts = [np.unique([*column, end]) for column, end in zip(points.T, reference)]
    volumes = np.zeros(len(points))
    for cell in product(*(pairwise(cut) for cut in cuts)):
        low, high = np.transpose(cell)
        owners = (points <= low).all(axis=1)
        if owners.sum() == 1:
            volumes[owners] += np.prod(high - low)
    return volumes


@reads("last front", "[Member|Child] <who> is alone in the last front, so it goes.")
def alone_behind(scene, text):
    assert len(last_front(scene, text)) == 1


@reads(
    "least volume",
    "[Member|Child] <who> and <i> [other|others] share the largest violation, and the first goes.",
)
def equally_violating(scene, text, others):
    front = last_front(scene, text)
    assert len(front) == others + 1 and scene.violation(front[0]) > 0


@reads(
    "least volume",
    "[Member|Child] <who> and one other are the last front. Both are ends, and the first goes.",
)
def two_ends(scene, text):
    assert len(last_front(scene, text)) == 2


@reads(
    "least volume",
    "Of the <i> solutions in the last front, [member|child] <who> adds least hypervolume<text>. So it goes.",
)
def least_volume(scene, size, text, figures):
    points = np.array([scene.minimised(x) for x in last_front(scene, text)])
    assert size == len(points)
    if figures == ", if infinity counts as very large":
        assert np.isinf(points).any()
        return
    limit, _, figures = figures.partition(": ")
    spans = np.where(np.ptp(points, axis=0) > 0, np.ptp(points, axis=0), 1)
    reference = points.min(axis=0) + 2 * spans
    volumes = exclusive_volumes(points, reference)
    if len(scene.signs) == 2:
        assert not limit
        order = np.lexsort(
            (-np.arange(size), points[:, 0])
        )  # of equal points, the loser is not the end
        copies_of = [
            np.flatnonzero((points == points[end]).all(axis=1))[-1] for end in order[[0, -1]]
        ]
        volumes[copies_of] = np.inf
        if copies_of[0] == copies_of[1]:
            volumes[-2] = np.inf
    else:
        shows(limit, reference * scene.signs)
    if figures.endswith("to within rounding"):  # twelve decimals, with each range as 1
        volumes = (volumes / spans.prod()).round(12) * spans.prod()
    ties = np.isclose(volumes[1:], volumes[0], rtol=1e-9, atol=0).sum()
    assert volumes[0] == pytest.approx(volumes.min(), rel=1e-9, abs=0)
    if ties:
        assert "in a tie with" in figures
        shows(figures, [volumes[0], ties])
    elif np.isinf(volumes[1:]).all():
        assert "the other two are ends" in figures
        shows(figures, volumes[0])
    else:
        assert "where the next adds" in figures and len(set(numbers_in(figures))) == 2
        shows(figures, [volumes[0], volumes[1:].min()])


# Random search


def guesses_so_far(scene):
    return [x for step in scene.past for x in step.solutions]


def is_kept(scene, index):
    guess, now = scene.step.solutions[index], scene.step.solutions
    earlier = [*guesses_so_far(scene), *now[:index]]
    return not any(scene.covers(x, guess) for x in earlier) and not scene.dominators(guess, now)


@reads(
    "guess", "Of <i> new guesses, <i> [is|are] kept. The archive holds <i> [solution|solutions]."
)
def guesses(scene, size, kept, held):
    assert size == len(scene.step.solutions) and kept == sum(is_kept(scene, k) for k in range(size))
    best = []
    for x in [*guesses_so_far(scene), *scene.step.solutions]:
        if not any(scene.covers(other, x) for other in best):
            best = [*(other for other in best if not scene.covers(x, other)), x]
    assert held == len(best) and same_rows(best, scene.step.archive.solutions)


@reads("kept", "Nothing so far dominates guess <who>, and it is new, so it is kept.")
def guess_kept(scene, text):
    scene.names(text, scene.step.solutions[scene.index])
    assert is_kept(scene, scene.index)


@reads("forgotten", "Guess <who> is no better than <who>, so it is forgotten.")
def guess_forgotten(scene, text, rival):
    guess = scene.step.solutions[scene.index]
    scene.names(text, guess)
    assert not is_kept(scene, scene.index)
    assert any(
        scene.covers(x, guess) and holds(scene.names, rival, x)
        for x in scene.step.archive.solutions
    )
