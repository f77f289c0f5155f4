"""Sentences that many algorithms say: the census, tournaments, children, fronts and archives."""

import math
import re

import numpy as np
import pytest
from sentences.reading import edges, holds, lists, numbers_in, reads, same_rows, shows


def standing(scene, text):
    members = scene.step.solutions
    infeasible = sum(scene.violation(x) > 0 for x in members)
    if infeasible:
        assert text.endswith(f" Infeasible members: {infeasible}.")
        text = text.rpartition(" Infeasible")[0]
    if len(scene.signs) == 1:
        found = re.fullmatch(rf"the best of {len(members)} members? scores (.*)\.", text)
        assert found
        scene.names_a_best(found[1], members)
    else:
        unbeaten = sum(not scene.dominators(x, members) for x in members)
        verb = "is" if unbeaten == 1 else "are"
        assert text == f"{unbeaten} of {len(members)} members {verb} non-dominated."


reads("start", "The first population is drawn at random: <text>")(standing)


@reads("start", "The first population is <i> given and <i> random: <text>")
def partly_given(scene, given, drawn, rest):
    known = scene.options["initial"]
    assert sum(row in known for row in scene.step.solutions.tolist()) == given == len(known)
    assert given + drawn == len(scene.step.solutions)
    standing(scene, rest)


@reads("start", "The population is resized from <i> to <i>: <text>")
def resized(scene, was, now, rest):
    assert (was, now) == (len(scene.past[-1].solutions), len(scene.step.solutions))
    standing(scene, rest)


@reads("generation", "Generation <i> ends: <text>")
def generation_ends(scene, generation, rest):
    assert generation == sum(step.ends_generation for step in scene.past)
    standing(scene, rest)


def criteria_of(scene):
    """Each criterion's values, worked out afresh or taken from the step whose sentences gave them."""
    pool = scene.phase.pool.solutions
    values = {}
    for name, claimed, _ in scene.phase.criteria:
        if name == "rank":
            values[name] = scene.ranks(pool)
        elif name == "violation":
            values[name] = np.array([scene.violation(x) for x in pool])
        elif name == "crowding distance" and scene.step.generation > 1:
            earlier = scene.past[-1]
            values[name] = (
                earlier.crowding[earlier.survivors] if earlier.kind == "survive" else claimed
            )
        elif name == "fitness":
            earlier = scene.latest("fitness", "survive")
            values[name] = earlier.fitness[getattr(earlier, "kept", slice(None))]
        elif name == "derated fitness":
            values[name] = scene.latest("derate").derated_fitness
        elif name in scene.problem.objective_names:
            values[name] = np.array([scene.score(x)[0][0] for x in pool])
        else:
            values[name] = claimed
    return values


def more_is_better(scene, name):
    return name in ("crowding distance", "derated fitness") or (
        name in scene.problem.objective_names and scene.problem.maximize[0]
    )


@reads(
    "select",
    "<i> tournaments choose the parents. In each, two members are drawn at random; <text> wins. "
    "<i> of the <i> are chosen at least once.",
)
def tournaments(scene, how_many, rule, chosen, size):
    step = scene.step
    assert (how_many, chosen, size) == (len(step.winners), len(set(step.winners)), len(step.pool))
    words = [
        f"the {'higher' if more_is_better(scene, n) else 'lower'} {n}" for n in criteria_of(scene)
    ]
    assert rule == ", then ".join(words)


def ties_on(scene, winner, loser, text):
    values = criteria_of(scene)
    for (name, column), claim in zip(values.items(), text.split(" and ")):
        assert claim.startswith(name) and column[winner] == pytest.approx(column[loser], rel=1e-12)
        shows(claim.removeprefix(name), column[winner])
    return len(text.split(" and "))


def were_drawn(scene, winner, loser):
    assert (winner, loser) == (scene.phase.winners[scene.index], scene.phase.losers[scene.index])


@reads(
    "tournament",
    "Member <i> beats member <i> on <text>, <n> against <n>, and becomes a parent.<text>",
)
def tournament(scene, winner, loser, name, won, lost, rest):
    were_drawn(scene, winner, loser)
    tied = ties_on(scene, winner, loser, rest.removeprefix(" They tied on ")[:-1]) if rest else 0
    assert name == list(criteria_of(scene))[tied] and won != lost
    values = criteria_of(scene)[name]
    shows(f"{won} {lost}", values[[winner, loser]])
    assert (values[winner] > values[loser]) == more_is_better(scene, name)


@reads("tournament", "Members <i> and <i> tie on <text>; <i> was drawn first, and wins.")
def tie(scene, winner, loser, ties, first):
    were_drawn(scene, winner, loser)
    assert ties_on(scene, winner, loser, ties) == len(scene.phase.criteria) and first == winner


@reads("tournament", "Member <i> is drawn against itself, and becomes a parent.")
def alone(scene, member):
    were_drawn(scene, member, member)


def changes_in(scene, index):
    encoding = scene.problem.encoding
    before = scene.phase.unmutated[index]
    if hasattr(encoding, "lower"):
        before = before.clip(encoding.lower, encoding.upper)
    return int((before != scene.phase.children.solutions[index]).sum())


@reads(
    "vary",
    "<i> [child is|children are] made and evaluated: <i> by crossover and <i> by copying a parent. "
    "Mutation changes <i> of them.",
)
def children(scene, made, crossed, copied, mutated):
    kinds = [decision.kind for decision in scene.step.decisions()]
    assert made == scene.step.evaluations - scene.past[-1].evaluations
    assert (crossed, copied) == (kinds.count("crossed"), kinds.count("copied"))
    assert mutated == sum(changes_in(scene, k) > 0 for k in range(made))


def child_and_mutation(scene, child, mutation):
    scene.names(child, scene.phase.children.solutions[scene.index])
    changes = changes_in(scene, scene.index)
    assert mutation.rstrip("s") == (f"changes {changes} gene" if changes else "leaves it alone")


@reads(
    "crossed",
    "Child <who> is a cross of first parent <who> and second parent <who>; mutation <text>.",
)
def crossed(scene, child, first, second, mutation):
    i, j = scene.phase.parents[scene.index]
    parents = scene.phase.pool.solutions[[i, j]]
    scene.names(first, parents[0])
    scene.names(second, parents[1])
    if parents.dtype == bool:
        assert (scene.phase.unmutated[scene.index] == parents).any(axis=0).all()
    child_and_mutation(scene, child, mutation)


@reads("copied", "Child <who> is a copy of first parent <who>; mutation <text>.")
def copied(scene, child, parent, mutation):
    i = scene.phase.parents[scene.index, 0]
    scene.names(parent, scene.phase.pool.solutions[i])
    assert np.array_equal(scene.phase.unmutated[scene.index], scene.phase.pool.solutions[i])
    child_and_mutation(scene, child, mutation)


def front_sizes(scene):
    return np.bincount(scene.ranks(scene.phase.pool.solutions)).tolist()


@reads("rank", "<i> [solution is|solutions are] sorted into <i> [front|fronts], holding <text>.")
def sorted_into_fronts(scene, size, fronts, holding):
    sizes = front_sizes(scene)
    assert (size, fronts) == (sum(sizes), len(sizes))
    lists(holding, sizes[:6])
    assert holding.endswith("and so on") == (fronts > 6)


def front_is(scene, number, size, waiting):
    sizes = front_sizes(scene)
    assert size == sizes[number] and waiting == str(sum(sizes[number + 1 :]) or "nobody")


@reads(
    "front",
    "Everyone counts their dominators. Front 0 is the <i> [solution|solutions] whose count is 0. "
    "That leaves <text> waiting.",
)
def first_front(scene, size, waiting):
    front_is(scene, 0, size, waiting)


@reads(
    "front",
    "Front <i> is taken away, and all whom it dominated count down. That brings <i> "
    "[solution|solutions] to 0: front <i>. That leaves <text> waiting.",
)
def later_front(scene, gone, size, number, waiting):
    assert gone + 1 == number == scene.index
    front_is(scene, number, size, waiting)


def names_some(scene, text, solutions):
    """The first three, and how many more."""
    values = []
    for objectives, violation in map(scene.score, solutions[:3]):
        values += [*objectives, violation] if violation else objectives
    shows(text, [*values, len(solutions) - 3] if len(solutions) > 3 else values)


def newcomer_and_archive(scene, text):
    scene.names(text, scene.step.newcomer.solution)
    return scene.step.newcomer.solution, scene.step.before.solutions


def rejected_for(scene, text, reason):
    new, members = newcomer_and_archive(scene, text)
    assert any(reason(member, new) for member in members)
    assert same_rows(scene.step.archive.solutions, members)


@reads("rejected", "Newcomer <who> equals a member of the archive, so it is rejected.")
def equal(scene, text):
    rejected_for(scene, text, lambda member, new: scene.score(member) == scene.score(new))


@reads("rejected", "Newcomer <who> is dominated by member <who>, so it is rejected.")
def dominated(scene, text, rival):
    assert text != rival
    rejected_for(
        scene, text, lambda m, new: scene.dominates(m, new) and holds(scene.names, rival, m)
    )


@reads("rejected", "Newcomer <who> is no better than member <who>, so it is rejected.")
def no_better(scene, text, rival):
    rejected_for(scene, text, lambda m, new: scene.covers(m, new) and holds(scene.names, rival, m))


@reads("displaces", "Newcomer <who> dominates and displaces <i> [member|members], <text>.")
def displaces(scene, text, how_many, whom):
    new, members = newcomer_and_archive(scene, text)
    beaten = np.array([scene.dominates(new, member) for member in members])
    assert how_many == beaten.sum()
    names_some(scene, whom, members[beaten])
    assert same_rows(scene.step.archive.solutions, [*members[~beaten], new])


def is_uncovered(scene, new, members):
    assert not any(scene.covers(m, new) or scene.covers(new, m) for m in members)


@reads("accepted", "No member covers newcomer <who>, and there is room, so it is accepted.")
def accepted(scene, text):
    new, members = newcomer_and_archive(scene, text)
    is_uncovered(scene, new, members)
    assert len(members) < scene.step.capacity
    assert same_rows(scene.step.archive.solutions, [*members, new])


def crowding_distances(points):
    """As Deb defines it. An infinite value is an end, and is left out of the range."""
    if len(points) <= 2:
        return np.full(len(points), np.inf)
    room = np.zeros(len(points))
    for column in np.transpose(points):
        everyone = sorted(range(len(points)), key=column.__getitem__)
        for order in everyone, [k for k in everyone if column[k] < 1e99]:
            if order and column[order[0]] < column[order[-1]]:
                room[[order[0], order[-1]]] = np.inf
        for before, k, after in zip(order, order[1:], order[2:]):
            room[k] += (column[after] - column[before]) / (np.ptp(column[order]) or 1)
    return room


def eviction(scene, text, reason, loss):
    """Returns whoever the stated reason picks."""
    new, members = newcomer_and_archive(scene, text)
    is_uncovered(scene, new, members)
    assert len(members) == scene.options["archive"]
    crowd = np.array([*members, new])
    points = np.array([scene.minimised(x) for x in crowd]).clip(-1e99, 1e99)
    (row,) = scene.step.leavers
    assert same_rows(scene.step.archive.solutions, np.delete(crowd, row, axis=0))
    if reason.startswith("it is the nearest in"):
        places = points if "objective space" in reason else crowd.astype(float)
        figures = [math.dist(place, places[-1]) for place in places[:-1]]
    elif reason.startswith("it is the newer of the closest pair"):
        figures = [
            min((math.dist(p, q) for q in points[:k]), default=math.inf)
            for k, p in enumerate(points)
        ]
    else:
        assert reason.startswith("it has the smallest crowding distance")
        figures = crowding_distances(points)
    assert figures[row] == pytest.approx(min(figures))
    shows(reason, figures[row])
    lost = np.delete(points, row, axis=0).min(axis=0) > points.min(axis=0)
    for name, gone in zip(scene.problem.objective_names, lost):
        assert (name in loss) == gone
    return crowd[row]


@reads("evicts", "The archive is full, so newcomer <who> evicts <who>: <text>")
def evicts(scene, new, old, rest):
    reason, _, loss = rest.partition(" The archive loses its best ")
    scene.names(old, eviction(scene, new, reason, loss))


@reads("turned away", "The archive is full, and newcomer <who> is itself the one to go: <text>")
def turned_away(scene, new, rest):
    reason, _, loss = rest.partition(" So the archive misses the best ")
    scene.names(new, eviction(scene, new, reason, loss))


@reads(
    "generation",
    "Generation <i> ends. The children are the new population, and the archive holds <i> of at "
    "most <i>.",
)
def renewed(scene, generation, size, most):
    assert generation == sum(step.ends_generation for step in scene.past)
    assert np.array_equal(scene.step.solutions, scene.latest("vary").children.solutions)
    assert size == len(scene.step.archive) <= most == scene.options["archive"]


def greedy_repair(knapsack, bits):
    """The items that are taken out, in order."""
    ratio = (knapsack.profits / knapsack.weights).max(axis=0)
    bag, out = list(np.flatnonzero(bits)), []
    while (knapsack.weights[:, bag].sum(axis=1) > knapsack.capacities).any():
        out.append(min(bag, key=ratio.__getitem__))
        bag.remove(out[-1])
    return out


@reads(
    "repair",
    "<i> of the <i> children were too heavy, and were scored without their worst items: <i> in all.",
)
def repaired_in_all(scene, heavy, size, items):
    removals = [len(greedy_repair(scene.problem, bits)) for bits in scene.step.solutions]
    assert (heavy, size, items) == (np.count_nonzero(removals), len(removals), sum(removals))


@reads(
    "repaired, fits", "Child <i> weighs <point>, with room for <point>. <text>, and scores <who>."
)
def weighed(scene, index, load, room, fate, score):
    assert index == (scene.index or 0)
    bits = scene.step.solutions[index]
    removed = len(greedy_repair(scene.problem, bits))
    shows(load, scene.problem.weights @ bits)
    shows(room, scene.problem.capacities)
    assert numbers_in(fate) == ([str(removed)] if removed else [])
    scene.names(score, bits)


@reads(
    "drop item",
    "Knapsack <i> holds <n>, with room for <n>. Of what is packed, item <i> earns least for its "
    "weight (<n> at best), so it goes. <text>.",
)
def dropped(scene, k, load, room, item, ratio, outcome):
    knapsack, bag = scene.problem, scene.step.packed.copy()
    assert not bag[item]
    bag[item] = True
    to_go = greedy_repair(knapsack, bag)
    assert to_go[:1] == [item] and float(load) > float(room)
    shows(f"{load} {room}", [knapsack.weights[k - 1] @ bag, knapsack.capacities[k - 1]])
    shows(ratio, (knapsack.profits / knapsack.weights)[:, item].max())
    assert outcome == ("Now everything fits" if len(to_go) == 1 else "That is not yet enough")


def open_neighbours(scene, city, visited):
    either = edges(scene.step.solutions[0]) | edges(scene.step.solutions[1])
    return sorted(c for edge in either if city in edge for c in edge - {city} if c not in visited)


@reads("edge table", "The edge table lists each city's neighbours in either parent.")
def edge_table(scene):
    for city, row in enumerate(scene.step.table):
        assert list(row) == open_neighbours(scene, city, ())


@reads("first city", "The child starts at <i>, like the first parent; <i> is struck off.")
def first_city(scene, city, again):
    assert city == again == scene.step.solutions[0][0]
    assert not any(city in row for row in scene.step.table)


def choices_from(scene, before, here):
    assert (before, here) == scene.step.path[-2:]
    return open_neighbours(scene, before, scene.step.path[:-1])


@reads("dead end", "No neighbour of <i> is left, so the child jumps to <i>, at random.")
def dead_end(scene, before, here):
    assert choices_from(scene, before, here) == []


@reads("only choice", "From <i>, the only neighbour left is <i>.")
def only_choice(scene, before, here):
    assert choices_from(scene, before, here) == [here]


@reads(
    "tie, fewest edges",
    "From <i>, the choices <text> had <text> edges left before this move; <i> <text>.",
)
def fewest_edges(scene, before, choices, counts, here, reason):
    cities = choices_from(scene, before, here)
    left = [len(open_neighbours(scene, city, scene.step.path[:-1])) for city in cities]
    lists(choices, cities)
    lists(counts, left)
    assert left[cities.index(here)] == min(left)
    assert ("toss" in reason) == (left.count(min(left)) > 1)


@reads("closed", "The tour closes, with length <n>. <i> of its <i> edges came from neither parent.")
def closed(scene, length, foreign, size):
    first, second, child = scene.step.solutions
    scene.names(length, child)
    assert (foreign, size) == (len(edges(child) - edges(first) - edges(second)), len(child))
