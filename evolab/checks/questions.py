"""Turning a decision into a question: all that is needed to predict it, and none of its outcome."""

from __future__ import annotations

from collections.abc import Sequence
from functools import singledispatch
from typing import NamedTuple

import numpy as np

from evolab.algorithms import mcc, seamo
from evolab.algorithms.cpos_steps import Change, IntervalStep
from evolab.algorithms.deterministic_crowding import Compete
from evolab.algorithms.moead import Trial
from evolab.algorithms.nsga2 import Survive
from evolab.algorithms.phases import Select
from evolab.algorithms.sms_emoa import Removal
from evolab.algorithms.space_partition.steps import Breed, Colonise
from evolab.archives.archive import Offer
from evolab.steps import Decision, Individual, Mark, Population, Step
from evolab.words import count, digits_to_tell_apart, listed, number, point


class Question(NamedTuple):
    step: Step  # the decision itself, which explains the answer
    prompt: str
    choices: Sequence[str]
    answer: str
    scene: Step  # the state before the decision
    marks: Sequence[Mark]


def question_on(step: Step) -> Question | None:
    return _ask_inside(step.phase, step) if isinstance(step, Decision) else _ask(step)


@singledispatch
def _ask(step: Step) -> Question | None:
    return None


@singledispatch
def _ask_inside(phase: Step, step: Decision) -> Question | None:
    return None


def _before(step: Step, population: Population, archive: Population | None = None) -> Step:
    return Step(step.moment, "question", population, archive=archive)


def _direction(step: Step) -> str:
    maximize = step.problem.maximize
    if len(set(maximize)) == 1:
        return f"{'Higher' if maximize[0] else 'Lower'} is better."
    return (
        f"Maximise {listed([n for n, m in zip(step.problem.objective_names, maximize) if m])} only."
    )


@_ask.register
def _seamo_child(step: seamo.Child) -> Question | None:
    members = list(step.population)
    if step.replaced in step.parent_slots:
        members[step.replaced] = step.parents[step.parent_slots.index(step.replaced)]
    elif step.replaced is not None:
        return None
    before, best = Population.of(members), step.best_so_far * step.problem.signs
    nearest = before[int(abs(before.costs - step.child.costs).sum(axis=1).argmin())]
    people = step.child, *step.parents, nearest
    digits = digits_to_tell_apart(best, *(one.objectives for one in people))
    child, first, second, similar = (one.describe(digits) for one in people)
    off = [name for name, value in step.options.items() if value is False]
    prompt = (
        f"The child is {child}, its first parent {first} and its second {second}. The best values so "
        f"far are {point(best, digits)}, and the member most like the child is {similar}. "
        f"{_direction(step)} {f'Switched off: {listed(off)}. ' * bool(off)}Which rule decides?"
    )
    choices = [*seamo.FATES, *["accepted anyway"] * ("elitist" in off)]
    return Question(step, prompt, choices, step.kind, _before(step, before), step.marks()[:3])


@_ask.register
def _offer(step: Offer) -> Question | None:
    before, newcomer = step.before, step.newcomer
    if len(before) < 2 or step.kind == "turned away":
        return None
    closest = np.square(before.costs - newcomer.costs).sum(axis=1).argsort(kind="stable")
    decisive = [row for row in step.leavers if row < len(before)][:2]
    decisive += np.flatnonzero((before.costs <= newcomer.costs).all(axis=1))[:1].tolist()
    rows = sorted(list(dict.fromkeys([*decisive, *closest.tolist()]))[:4])
    digits = digits_to_tell_apart(newcomer.objectives, *before.objectives[rows])
    members = [before[row].describe(digits) for row in rows]
    room = "no limit yet" if step.capacity == np.inf else f"room for {step.capacity}"
    prompt = (
        f"The archive has {count(len(before), 'member')} and {room}. Those that matter here are among "
        f"{listed(members)}. {_direction(step)} What happens to newcomer {newcomer.describe(digits)}?"
    )
    fates = {
        "rejected": "it is rejected",
        "displaces": "it displaces dominated members",
        "accepted": "it just joins",
        "evicts": "a non-dominated member is evicted",
    }
    scene = _before(step, step.population, before)
    return Question(step, prompt, [*fates.values()], fates[step.kind], scene, step.marks()[:1])


@_ask.register
def _cramped_child(step: mcc.Child) -> Question | None:
    terms, best = step.terms, step.best_fitness
    # Nobody should need more than three decimals to get it right.
    if (
        step.kind == "joins"
        or min(abs(terms.fitness - x) for x in (best, step.worst_fitness)) < 0.003
    ):
        return None
    gaps = terms.distances[np.triu_indices(len(terms.quality), 1)]
    if not 1 <= len(gaps) <= 3:
        return None
    apart = "at distance" if len(gaps) == 1 else "with distances (1 to 2, 1 to 3, 2 to 3) of"
    prompt = (
        f"A child's solutions have qualities {listed([f'{q:.3f}' for q in terms.quality])}, {apart} "
        f"{listed([f'{gap:.3f}' for gap in gaps])}; d_f is {terms.d_f:g}. Fitness in the population "
        f"runs from {step.worst_fitness:.3f} to {best:.3f}. What is the child's fate?"
    )
    choices = ["new best", "replaces worst", "too weak"]
    return Question(step, prompt, choices, step.kind, _before(step, step.population), step.marks())


@_ask.register
def _interval_change(step: Change) -> Question | None:
    samples, (member, *partner) = step.samples, step.old
    digits = min(digits_to_tell_apart(*step.old, *step.new), 7)
    marks, shown = [], step.old
    if step.kind in ("split", "no split") and step.cut is not None:
        best = samples.x[~samples.dominated & (samples.x != step.cut)]
        if not len(best):
            return None
        rival_x = samples.dominator(step.cut)
        rival_x = best[abs(best - step.cut).argmax()] if rival_x is None else rival_x
        cut, rival = (samples.points[int(samples.x.searchsorted(x))] for x in (step.cut, rival_x))
        digits = digits_to_tell_apart(cut.objectives, rival.objectives)
        prompt = (
            f"{member.describe()} is cut at {number(step.cut)}, which scores {cut.describe(digits)}. If "
            f"any sample dominates that, {rival.describe(digits)} does. {_direction(step)} What happens?"
        )
        choices, answer = ["split", "no split"], step.kind
        marks = [Mark("child", cut, "cut"), Mark("parent", rival, "rival")]
    elif step.kind.startswith("muta") and not step.options["literal"]:
        shown = member, step.new[0]
        digits_of_degree = digits_to_tell_apart(*([samples.standing(one)] for one in shown))
        old, new = (
            f"{one.describe(digits)}, of degree {number(samples.standing(one), digits_of_degree)}"
            for one in shown
        )
        prompt, choices = (
            f"The member {old}, has the mutant {new}. What happens?",
            ["mutant kept", "mutant rejected"],
        )
        answer = choices[step.kind == "mutant rejected"]
    elif step.kind in ("union", "convex", "merge", "vanish") and (
        step.kind != "merge" or member != partner[0]
    ):
        facts = [
            f"{one.describe(digits)} has degree {number(samples.standing(one), 3)}"
            for one in step.old
        ]
        if step.kind == "merge" and partner[0].is_point:
            return None
        prompt = f"In this generation, {listed(facts)}. Which operator acts on {member.describe(digits)}?"
        choices, answer = ["union", "convex", "merge", "vanish"], step.kind
    else:
        return None
    scene = IntervalStep(step.moment, "question", samples.as_population(shown), samples)
    return Question(step, prompt, choices, answer, scene, marks)


@_ask.register
def _colonisation(step: Colonise) -> Question | None:
    grid, sources = step.grid, set(step.sources)
    centres = (grid.lower + grid.upper) / 2
    gaps = np.linalg.norm(centres - centres[step.cell], axis=1)
    further = [
        cell
        for cell in np.flatnonzero(step.sizes).tolist()
        if gaps[cell] > gaps[[*sources]].max() * 1.01
    ]
    if len(sources) < 2 or not further:
        return None
    cells, cut = sorted([*sources, further[0]]), np.array(grid.slices) > 1
    places = [f"cell {cell} at {point(centres[cell, cut], 2)}" for cell in cells]
    prompt = (
        f"Cell {step.cell}, centred at {point(centres[step.cell, cut], 2)}, is to be colonised. There are "
        f"populations in {listed(places)}. Which of them sends no parents?"
    )
    scene = _before(step, step.population.take(slice(-len(step.settlers))), step.archive)
    return Question(
        step, prompt, [f"cell {cell}" for cell in cells], f"cell {further[0]}", scene, []
    )


@_ask.register
def _subproblem(step: Trial) -> Question | None:
    k = step.closest
    member, old, new = step.before[step.neighbours[k]], step.old_scores[k], step.new_scores[k]
    if member.violation or step.child.violation or abs(new - old) <= 0.05 * abs(old):
        return None
    prompt = (
        f"A member at {member.describe()} has the weights {point(step.weights[k].round(3))}. The ideal "
        f"point is {point(step.ideal * step.problem.signs)}. Does child {step.child.describe()} replace it?"
    )
    marks = [Mark("mate", member, "member"), Mark("new", step.child, "child")]
    return Question(
        step, prompt, ["yes", "no"], "yes" if new < old else "no", _before(step, step.before), marks
    )


@_ask.register
def _removal(step: Removal) -> Question | None:
    first = max(min(step.position - 2, len(step.front) - 5), 0)
    rows, volumes = step.front[first : first + 5], step.volumes[first : first + 5][1:-1]
    if (
        len(step.problem.maximize) != 2
        or len(rows) < 4
        or np.sort(volumes)[1] <= 1.1 * volumes.min()
    ):
        return None
    digits = digits_to_tell_apart(*step.pool.objectives[rows])
    points = [step.pool[row].describe(digits) for row in rows]
    prompt = (
        f"A stretch of the last front is {listed(points)}. {_direction(step)} Which inner one goes?"
    )
    marks = [Mark("chosen", step.pool.take(rows), "that stretch")]
    return Question(
        step, prompt, points[1:-1], step.loser.describe(digits), _before(step, step.pool), marks
    )


@_ask_inside.register
def _breeding(phase: Breed, step: Decision) -> Question | None:
    grid, cell, child = phase.grid, phase.litter.cells[step.index], phase.children[step.index]
    if not step.options["guided"] or step.options["crossover"]:
        return None
    stars = int((grid.cell_of(phase.archive.solutions) == cell).sum()) if phase.archive else 0
    cut, choices = np.array(grid.slices) > 1, ["equation 2", "equation 3 or 4", "it migrates"]
    digits = digits_to_tell_apart(
        *(x[cut].round(12) for x in (child.solution, grid.lower[cell], grid.upper[cell]))
    )
    low, high, place = (
        point(x[cut].round(12), digits)
        for x in (grid.lower[cell], grid.upper[cell], child.solution)
    )
    prompt = (
        f"Cell {cell} reaches from {low} to {high}, edges included, and holds "
        f"{count(stars, 'archive member')}. After mutation a child of that cell is at {place}. "
        "If it stays, how was it bred?"
    )
    answer = choices[2] if step.kind == "migrates" else choices[step.kind != "equation 2"]
    return Question(step, prompt, choices, answer, _before(step, phase.before, phase.archive), [])


@_ask_inside.register
def _tournament(phase: Select, step: Decision) -> Question | None:
    winner = int(phase.winners[step.index])
    rivals = sorted([winner, int(phase.losers[step.index])])
    scores = [[criterion.values[row] for criterion in phase.criteria] for row in rivals]
    if scores[0] == scores[1]:
        return None
    digits, names = digits_to_tell_apart(*scores), [f"member {row}" for row in rivals]
    facts = [
        f"{name} has {listed([f'{c.name} {number(x, digits)}' for c, x in zip(phase.criteria, score)])}"
        for name, score in zip(names, scores)
    ]
    marks = [
        Mark(role, phase.pool[row], name)
        for role, row, name in zip(["parent", "mate"], rivals, names)
    ]
    prompt = f"In a tournament, {facts[0]}; {facts[1]}. Who becomes a parent?"
    return Question(
        step, prompt, names, f"member {winner}", _before(step, step.population, step.archive), marks
    )


@_ask_inside.register
def _survival(phase: Survive, step: Decision) -> Question | None:
    rank, room = phase.ranks[step.index], phase.crowding
    rivals = room[phase.ranks == rank]
    if (rivals == room[step.index]).sum() > 1:
        return None
    sizes = np.bincount(phase.ranks)[: max(rank, phase.last_front) + 1].tolist()
    roomier = int((rivals > room[step.index]).sum())
    prompt = (
        f"There are {len(phase.survivors)} places. From front 0 on, the fronts hold {listed(sizes, 99)}. "
        f"This solution is in front {rank}, where {roomier or 'none'} have a larger crowding distance. "
        "What is its fate?"
    )
    marks = [Mark("parent", phase.pool[step.index], "this one")]
    choices = ["front fits", "roomy", "crowded out", "too far behind"]
    return Question(step, prompt, choices, step.kind, _before(step, phase.pool), marks)


@_ask_inside.register
def _contest(phase: Compete, step: Decision) -> Question | None:
    rival, other, child = (mark.what for mark in step.marks())
    assert (
        isinstance(rival, Individual)
        and isinstance(other, Individual)
        and isinstance(child, Individual)
    )
    digits = digits_to_tell_apart(rival.objectives, other.objectives, child.objectives)
    prompt = (
        f"A child scores {child.describe(digits)}. The parent that it is matched with scores "
        f"{rival.describe(digits)}, and the other {other.describe(digits)}. {_direction(step)} What happens?"
    )
    choices = ["child wins", "parent stays"]
    return Question(step, prompt, choices, step.kind, _before(step, phase.before), step.marks())
