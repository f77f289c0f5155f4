"""Cut, merge and drop intervals."""

from collections.abc import Generator
from functools import partial

import numpy as np

from evolab.algorithms.cpos.intervals import Interval, Samples
from evolab.algorithms.cpos.loop import cpos
from evolab.algorithms.cpos.members import Members
from evolab.algorithms.cpos.steps import explain_cut
from evolab.arrays import Floats, Random
from evolab.course.drills.drill import LETTERS, Drill, Judgement, Setting, Turn, practises
from evolab.problems import Continuous
from evolab.steps import Search
from evolab.views.board import Axes, Chart
from evolab.views.drawing.palette import INK, STYLES, Style
from evolab.views.panels.intervals import BAD, CUT, GOOD
from evolab.words import number

LENGTH = 12
SAMPLE = Style(INK, "s", 5, hollow=True)
NOBODY = "none of them"
Named = dict[str, Interval]


@practises("cut, merge and drop", "split", "merge", "vanish")
def intervals(setting: Setting, rng: Random) -> Drill:
    members, cuts = case(rng, literal=setting.options.get("literal", False))
    samples = members.samples
    named = dict(zip(LETTERS, members.intervals))
    spare_names = iter(LETTERS[len(named) :])
    for name, cut in zip(LETTERS, cuts):
        whole = named[name]
        splits = samples.is_dominated(cut)
        scores = samples.points[int(cut)].describe()
        hint = "Some sample is" if splits else "No sample is"
        hint += f" as low as {scores} in both objectives, and lower in one."
        moves = dict.fromkeys(["it splits", "it stays whole"], Judgement(False, hint))
        moves["it splits" if splits else "it stays whole"] = Judgement(
            True, explain_cut(samples, whole, cut)
        )
        prompt = (
            "Cut. There is a sample at each whole number, and both objectives are minimised. "
            f"{name} is cut at {cut:g}."
        )
        yield Turn(prompt, charts_of(named, samples, cut, name), moves)
        if splits:
            named[name] = Interval(whole.low, cut)
            named[next(spare_names)] = Interval(cut, whole.high)
    yield from remove(named, members, "merge")
    yield from remove(named, members, "vanish")
    return Turn("These members go on to the next generation.", charts_of(named, samples), {})


def case(rng: Random, literal: bool) -> tuple[Members, list[float]]:
    """One in which a cut splits and a cut does not, and something is left to merge and to drop."""
    while True:
        turns = rng.integers(0, 10, (2, 5))
        values = np.array(
            [np.interp(range(LENGTH + 1), range(0, 13, 3), row) for row in turns]
        ).round()
        problem = Continuous(partial(looked_up, values), 0, LENGTH)
        samples = Samples(problem.population_of(np.arange(LENGTH + 1.0)[:, None]))
        lows = rng.integers(0, LENGTH - 2, 3)
        wholes = [
            Interval(float(low), float(min(low + rng.integers(3, 7), LENGTH))) for low in lows
        ]
        cuts = [float(rng.integers(int(low) + 1, int(high))) for low, high in wholes]
        pieces = []
        for (low, high), cut in zip(wholes, cuts):
            halves = [Interval(low, cut), Interval(cut, high)]
            pieces += halves if samples.is_dominated(cut) else [Interval(low, high)]
        if len(pieces) in (4, 5) and len(set(pieces)) == len(pieces):
            members = Members(Search(cpos(problem, literal=literal, seed=0).setup, None), pieces)
            members.samples = samples
            if list(members.merge()) and list(members.vanish()):
                members.intervals = wholes
                return members, cuts


def looked_up(values: Floats, x: float) -> Floats:
    return values[:, round(x)]


def remove(named: Named, members: Members, kind: str) -> Generator[Turn, str, None]:
    samples = members.samples
    prompt = "Drop. Click a member that vanishes."
    if kind == "merge":
        prompt = "Merge. Click a member that is merged away, for lying inside one that is no worse."
        if members.literal:
            prompt = "Merge. Click a member of degree 1 that lies inside another of degree 1."
    move = ""
    while move != NOBODY:
        moves = {
            name: merging(name, named, members)
            if kind == "merge"
            else vanishing(name, one, samples)
            for name, one in sorted(named.items())
        }
        some = any(judgement.right for judgement in moves.values())
        moves[NOBODY] = Judgement(
            not some, "There is still one." if some else "There is none left."
        )
        move = yield Turn(prompt, charts_of(named, samples), moves)
        named.pop(move, None)


def merging(name: str, named: Named, members: Members) -> Judgement:
    inner = named[name]
    degree = members.samples.degree
    around = [other for other in named if other != name and named[other].contains(inner)]
    if not around:
        return Judgement(False, f"{name} lies inside no other member.")
    hosts = [other for other in around if members.absorbs(named[other], inner)]
    outer = (hosts or around)[0]
    facts = (
        f"{name} has degree {number(degree(inner), 2)}, and lies inside {outer}, of degree "
        f"{number(degree(named[outer]), 2)}."
    )
    if hosts:
        return Judgement(True, facts)
    if degree(inner) == -1:
        return Judgement(
            False, f"{facts} A wholly dominated member is left to vanish, which comes next."
        )
    return Judgement(False, f"{facts} {'Both must be 1.' if members.literal else 'That is worse.'}")


def vanishing(name: str, interval: Interval, samples: Samples) -> Judgement:
    rows = samples.within(interval)
    good = samples.x[rows][~samples.dominated[rows]]
    if len(good):
        return Judgement(False, f"{name}'s sample at {good[0]:g} is not dominated.")
    return Judgement(True, f"Every sample of {name} is dominated.")


def charts_of(
    named: Named, samples: Samples, cut: float | None = None, cut_name: str = ""
) -> list[Chart]:
    """While there is cutting to do, it is for the student to see which samples are dominated."""
    across = -0.7, LENGTH + 0.5
    rows = Chart(Axes((0.03, 0.115, 0.53, 0.8), across, (5.6, 0.4), xlabel="x"))
    for y, (name, interval) in enumerate(sorted(named.items()), start=1):
        x = samples.x[samples.within(interval)]
        places = np.column_stack([x, np.full(len(x), y)])
        dominated = samples.dominated[samples.within(interval)]
        rows.add("line", places, Style(INK, width=1.2))
        if cut is None:
            rows.add("dot", places[dominated], BAD._replace(size=8, width=1.6), "dominated")
            rows.add("dot", places[~dominated], GOOD._replace(size=7), "non-dominated")
        elif name == cut_name:
            rows.add("line", [(cut, y - 0.35), (cut, y + 0.35)], CUT._replace(width=2.5))
        rows.piece(name, places.mean(axis=0), STYLES["note"], "")
        rows.texts.append(((interval.low - 0.3, y), name, 1))
    limits = -0.7, 9.9
    scores = Chart(
        Axes((0.63, 0.115, 0.36, 0.8), limits, limits, "(← better)  f1", "(← better)  f2")
    )
    objectives = samples.points.objectives
    for place in np.unique(objectives, axis=0):
        there = samples.x[(objectives == place).all(axis=1)]
        scores.piece("", place, SAMPLE, ", ".join(f"{x:g}" for x in there))
    scores.add("dot", objectives[:1], SAMPLE, "a sample, with its x")
    if cut is not None:
        scores.add("dot", objectives[int(cut)], STYLES["child"]._replace(size=18), "the cut")
    return [rows, scores]
