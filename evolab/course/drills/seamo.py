"""Decide what becomes of SEAMO's children."""

from dataclasses import fields

import numpy as np

from evolab.algorithms.seamo import Family, Members, Rules, seamo
from evolab.arrays import Random
from evolab.course.drills.drill import (
    LETTERS,
    MEMBER,
    SIDE,
    Drill,
    Judgement,
    Setting,
    Squared,
    Turn,
    practises,
    scattered,
)
from evolab.operators.selection import two_of
from evolab.pareto import beats
from evolab.steps import Search
from evolab.views.board import Chart
from evolab.views.drawing.palette import STYLES
from evolab.words import listed, point

SIZE, TRIES = 5, 300
FATES = ["dominates first parent", "dominates second parent", "not better", "new best", "new best"]
DEATHS = {"not better": "it dies: not better", "duplicate": "it dies: a duplicate"}


@practises("decide the children", "dominates first parent", "duplicate")
def children(setting: Setting, rng: Random) -> Drill:
    paper = Squared(setting)
    switches = {one.name: setting.options.get(one.name, True) for one in fields(Rules)}
    rules = Rules(**switches)
    search = Search(seamo(paper.problem, seed=0, **switches).setup, None)
    members = Members(paper.points(scattered(rng, SIZE, low=3, high=9)), search)
    off = [name for name, on in switches.items() if not on]
    for wanted in rng.permutation([*FATES, "duplicate"]):
        family = family_with(wanted, rules, members, paper, rng)
        fate = rules.fate(family)
        slot = slot_for(fate, family)
        first, second = (LETTERS[parent] for parent in family.slots)
        prompt = (
            f"The first parent is {first} and the second {second}. Their child is "
            f"{family.child.describe()}, and the best values so far are "
            f"{point(members.best_so_far * paper.problem.signs)}. Click the member that it "
            f"replaces, or say why it dies.{f' Switched off: {listed(off)}.' if off else ''}"
        )
        chart = chart_of(paper, members, family)
        moves = {
            name: Judgement(False, why_not(name, fate, family, paper))
            for name in [*LETTERS[:SIZE], *DEATHS.values()]
        }
        verdict = family.replace(slot, fate)
        reason = verdict.explain()
        if verdict.kind == "duplicate" and verdict.twin is not None:
            reason = reason.replace(f"member {verdict.twin},", f"{LETTERS[verdict.twin]},")
        moves[DEATHS[fate] if slot is None else LETTERS[slot]] = Judgement(True, reason)
        yield Turn(prompt, [chart], moves)
    return Turn("This is the population that you have bred.", [chart_of(paper, members)], {})


def family_with(fate: str, rules: Rules, members: Members, paper: Squared, rng: Random) -> Family:
    """One whose child meets this fate, if that can be found; and that is a copy only if it matters."""
    found = None
    tries = 0
    while found is None or (rules.fate(found) != fate and tries < TRIES):
        tries += 1
        first, second = two_of(np.arange(SIZE), rng)
        between = (np.array(members[first].objectives) + members[second].objectives) // 2
        place = np.clip(between + rng.integers(-3, 4, 2), 0, SIDE)
        child = paper.problem.population_of(place[None])[0]
        family = Family(members, first, second, child, child.solution)
        if not members.has_duplicate(child) or rules.fate(family) == "duplicate":
            found = family
    return found


def slot_for(fate: str, family: Family) -> int | None:
    if fate == "new best":
        return family.slot_for_new_best()
    return None if fate in DEATHS else family.slots[fate == "dominates second parent"]


def why_not(move: str, fate: str, family: Family, paper: Squared) -> str:
    child = family.child
    if move == DEATHS["duplicate"]:
        return "No member has the same objectives as the child."
    if move == DEATHS["not better"]:
        hints = {
            "new best": "Before anything else, compare the child with the best values so far.",
            "accepted anyway": "With elitist switched off, no child dies for that.",
        }
        return hints.get(fate, "It is better: it dominates at least one of its parents.")
    slot = LETTERS.index(move)
    if slot not in family.slots:
        return f"{move} is not a parent, and a child competes only with its parents."
    parent = family.members[slot]
    if fate == "new best" and family.members.would_lose_a_best(slot, child):
        return f"{move} alone holds the best value of another objective, which must not be lost."
    if fate in ("new best", "accepted anyway"):
        return f"This child is “{fate}”. Then the first parent gives way, if it can."
    if not beats(child.costs, parent.costs):
        return f"The child does not dominate {move}: {paper.why_not_dominate(child, parent)}."
    if fate == "duplicate":
        return f"The child does dominate {move}. But look at who else is on its spot."
    if fate == "dominates first parent":
        return f"The child does dominate {move}, but the first parent is tested first."
    return f"The child does dominate {move}, but that rule is switched off."


def chart_of(paper: Squared, members: Members, family: Family | None = None) -> Chart:
    chart = paper.chart()
    for slot in range(SIZE):
        chart.piece(LETTERS[slot], members[slot].objectives, MEMBER)
    if family:
        for parent, role, name in zip(family.parents, ("parent", "mate"), ("first", "second")):
            chart.add("dot", parent.objectives, STYLES[role]._replace(size=13), f"{name} parent")
        chart.add("dot", family.child.objectives, STYLES["child"]._replace(size=18), "child")
    return chart
