"""CPOS: the members are intervals, so that the answer is whole regions and not a list of points.

D. Dumitrescu, Crina Groșan and Mihai Oltean, "A New Evolutionary Approach for Multiobjective
Optimization". Read literally it does not settle down; `literal=True` shows how.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from evolab.algorithms.cpos_steps import Change, Survey
from evolab.algorithms.intervals import (
    MOST_INTERVALS,
    Interval,
    Samples,
    checked_intervals,
    domain_of,
    first_intervals,
    is_better,
    mate_for,
    mutated,
    nondomination_degree,
    sample_positions,
    split,
)
from evolab.arrays import Mask
from evolab.operators.selection import any_of
from evolab.options import function_of, positive, whole_number
from evolab.problems import Problem
from evolab.problems.encodings import Reals
from evolab.steps import Algorithm, Population, Run, Search, Step, Steps
from evolab.steps.algorithm import takes_several_objectives
from evolab.steps.step import Moment


def takes_one_variable(problem: Problem) -> None:
    if not isinstance(problem.encoding, Reals) or problem.encoding.size != 1:
        raise ValueError(
            f"CPOS takes a Continuous problem with one variable, which {problem} is not. "
            "Use ev.nsga2 or ev.seamo."
        )
    takes_several_objectives(problem)


def in_order(step: Step) -> Population:
    return step.population.take(np.lexsort(step.solutions.T[::-1]))


CPOS = Algorithm(
    "CPOS",
    """
    make N random intervals                         # start
    repeat
      sample them, and find each one's degree       # sample
      for each member
        if its degree is 1 and it has a mate
          intervals join; points blend              # union, convex
        else move one end, or both                  # mutate left, mutate right, mutate both
          ends that cross or touch make a point     # collapse
          keep the mutant only if it is better      # mutant rejected
      cut each interval at a random sample
        if that sample is dominated, split there    # split, no split
      drop a member inside one that is no worse     # merge
      drop a member that is wholly dominated        # vanish
    until nothing has changed for a while           # generation, stop
    """,
    answer=in_order,
    check=takes_one_variable,
    smallest_population=1,
    largest_population=MOST_INTERVALS,
    plain_members=False,
)


def cpos(
    problem: Problem,
    *,
    population: int = 30,
    generations: int = 120,
    seed: int | None = None,
    start: Step | None = None,
    sigma: float | None = None,
    mating_range: float | None = None,
    samples: int = 4000,
    patience: int | None = 50,
    literal: bool = False,
    intervals: ArrayLike | None = None,
    degree: Callable[[Mask], float] = nondomination_degree,
    splitting: Callable[[float, float, float, bool], Sequence[tuple[float, float]]] = split,
) -> Run:
    """The Pareto set of a one-variable problem, as rows [low, high]; a point has low == high.

    `sigma` is the standard deviation of a mutation, by default a hundredth of the domain. Points
    mate within `mating_range`, by default sigma. `samples` is how many an interval as long as the
    whole domain would get, so the finest detail seen is the domain over `samples`. `intervals`
    replaces the random first population, whose size `population` is. The run stops after `patience`
    generations without a change.
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        rng, domain = search.rng, domain_of(problem)
        step_size = sigma or domain.length / 100
        if isinstance(search.start, Survey):
            members, idle = Members(search, search.start.intervals), search.start.idle
        else:
            members, idle = Members(search, first_intervals(intervals, population, domain, rng)), 0
            members.sample([])
            yield members.survey(search.end, "start", idle)
        for _ in search.generations():
            if not members.intervals or (patience is not None and idle >= patience):
                return
            parents = list(members.intervals)
            mutants = [mutated(parent, step_size, domain, rng) for parent in parents]
            members.sample([mutant for _, mutant in mutants])
            yield members.survey(search.now, "sample", idle)
            for slot, parent in enumerate(parents):
                mate = mate_for(parent, parents, members.samples, mating_range or step_size, rng)
                yield (mate and members.recombine(slot, mate)) or members.mutate(
                    slot, *mutants[slot]
                )
            yield from members.cut()
            yield from members.collapse()
            yield from members.merge()
            yield from members.vanish()
            idle = idle + 1 if members.intervals == parents else 0
            last = idle == patience or not members.intervals
            yield members.survey(search.end, "stop" if last else "generation", idle)

    for name in "sigma", "mating_range":
        if arguments[name] is not None:
            positive(name, arguments[name])
    whole_number("samples", samples, least=10, most=10**6)
    function_of("degree", degree, "dominated")
    function_of("splitting", splitting, "low", "high", "cut", "dominated")
    if intervals is not None:
        takes_one_variable(problem)
        checked_intervals(intervals, domain_of(problem))
    return Run(evolve, algorithm=CPOS, function=cpos, **arguments)


class Members:
    """The population, and the operators that change it. Each reports what it did as a step."""

    samples: Samples

    def __init__(self, search: Search, intervals: list[Interval]) -> None:
        self.search, self.intervals, self.options = search, intervals, search.setup.options
        self.literal, self.domain = self.options["literal"], domain_of(search.problem)
        self.finest = self.domain.length / self.options["samples"]

    def sample(self, mutants: list[Interval]) -> None:
        wanted, density = self.intervals + mutants, self.options["samples"]
        positions = sample_positions(wanted, self.domain, density, self.search.rng)
        self.samples = Samples(self.search.evaluate(positions[:, None]), self.options["degree"])

    def recombine(self, slot: int, mate: Interval) -> Change | None:
        parent = self.intervals[slot]
        if parent.is_point:
            x = parent.low + self.search.rng.random() * (mate.low - parent.low)
            kind, child = "convex", Interval(x, x)
            self.samples = self.samples.including(self.search.evaluate([[x]]))
            if self.samples.degree(child) < 1 and not self.literal:
                return None  # the parents are two separate optima, and both should stay
        else:
            kind, child = "union", Interval(min(parent.low, mate.low), max(parent.high, mate.high))
        self.intervals[slot] = child
        return self._change(kind, [parent, mate], [child])

    def mutate(self, slot: int, kind: str, mutant: Interval) -> Change:
        parent = self.intervals[slot]
        if not self.literal and not is_better(mutant, parent, self.samples):
            return self._change("mutant rejected", [parent], [mutant])
        self.intervals[slot] = mutant
        return self._change(kind, [parent], [mutant])

    def cut(self) -> Steps:
        members, samples, rng = self.intervals, self.samples, self.search.rng
        for whole in [members[any_of(len(members), rng)]] if self.literal else list(members):
            slot, inside = members.index(whole), samples.x[samples.within(whole)][1:-1]
            if len(inside) and len(members) < MOST_INTERVALS:
                cut = float(inside[any_of(len(inside), rng)])
                ends = self.options["splitting"](*whole, cut, samples.is_dominated(cut))
                members[slot : slot + 1] = pieces = [Interval(*piece) for piece in ends]
                yield self._change("split" if len(pieces) > 1 else "no split", [whole], pieces, cut)

    def collapse(self) -> Steps:
        """A partly dominated interval that is too short to sample becomes a point."""
        samples = self.samples
        for slot, tiny in enumerate(self.intervals):
            if tiny.length < self.finest and abs(samples.standing(tiny)) < 1 and not self.literal:
                rows = samples.within(tiny)
                x = float(samples.x[rows][samples.dominated[rows].argmin()])
                self.intervals[slot] = Interval(x, x)
                yield self._change("collapse", [tiny], [Interval(x, x)], x)

    def merge(self) -> Steps:
        for inner in list(self.intervals):
            others = list(self.intervals)
            others.remove(inner)
            if outer := next((other for other in others if self._absorbs(other, inner)), None):
                self.intervals = others
                yield self._change("merge", [inner, outer], [outer])

    def _absorbs(self, outer: Interval, inner: Interval) -> bool:
        standing = self.samples.standing
        if self.literal:
            return (
                outer.contains(inner)
                and not inner.is_point
                and standing(inner) == standing(outer) == 1
            )
        same_point = inner.is_point and outer.is_point and abs(inner.low - outer.low) < self.finest
        return (same_point or outer.contains(inner)) and standing(outer) >= standing(inner) > -1

    def vanish(self) -> Steps:
        for member in list(self.intervals):
            if self.samples.standing(member) == -1 and not (self.literal and member.is_point):
                self.intervals.remove(member)
                yield self._change("vanish", [member], [])

    def survey(self, moment: Moment, kind: str, idle: int) -> Survey:
        return Survey(moment, kind, self.samples.as_population(self.intervals), self.samples, idle)

    def _change(
        self, kind: str, old: list[Interval], new: list[Interval], cut: float | None = None
    ) -> Change:
        population = self.samples.as_population(self.intervals)
        return Change(self.search.now, kind, population, self.samples, (*old,), (*new,), cut)
