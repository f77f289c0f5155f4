"""CPOS's population, and the operators that change it. Each reports what it did as a step."""

from __future__ import annotations

from collections.abc import Generator

from evolab.algorithms.cpos.intervals import (
    MOST_INTERVALS,
    NEARLY_PERFECT,
    Interval,
    Mutant,
    Samples,
    domain_of,
    first_intervals,
    is_better,
    mate_for,
    mutated,
    sample_positions,
)
from evolab.algorithms.cpos.steps import Change, Survey
from evolab.operators.selection import any_of
from evolab.steps import Search, Step, Steps
from evolab.steps.step import Moment


class Members:
    samples: Samples  # this generation's

    def __init__(self, search: Search, intervals: list[Interval]) -> None:
        self.search = search
        self.intervals = intervals
        self.literal = search.options["literal"]
        self.domain = domain_of(search.problem)
        self.sigma = search.options["sigma"] or self.domain.length / 100
        self.finest = self.domain.length / search.options["samples"]

    @staticmethod
    def begin(search: Search) -> Generator[Step, None, Members]:
        if search.start:
            ends = search.start.solutions.tolist()
            return Members(search, [Interval(low, high) for low, high in ends])
        given = search.options["intervals"]
        known = [Interval(low, high) for low, high in search.initial.tolist()]
        size = search.options["population"] - len(known)
        others = first_intervals(given, size, domain_of(search.problem), search.rng)
        members = Members(search, known + others)
        members.sample([])
        yield members._survey(search.end, "start")
        return members

    def sample(self, mutants: list[Mutant]) -> Survey:
        search = self.search
        wanted = self.intervals + [mutant.interval for mutant in mutants]
        positions = sample_positions(wanted, self.domain, search.options["samples"], search.rng)
        self.samples = Samples(search.evaluate(positions[:, None]), search.options["degree"])
        return self._survey(search.now, "sample")

    def mate_for(self, parent: Interval, among: list[Interval]) -> Interval | None:
        reach = self.search.options["mating_range"] or self.sigma
        return mate_for(parent, among, self.samples, reach, self.search.rng)

    def recombined(self, parent: Interval, mate: Interval) -> Interval | None:
        """Intervals unite, and points blend."""
        if not parent.is_point:
            return parent.joined(mate)
        x = parent.low + self.search.rng.random() * (mate.low - parent.low)
        self.samples = self.samples.including(self.search.evaluate([[x]]))
        if self.samples.degree(Interval(x, x)) < 1 and not self.literal:
            return None  # the parents are two separate optima, and both should stay
        return Interval(x, x)

    def replace_by_child(self, slot: int, mate: Interval, child: Interval) -> Change:
        parent = self.intervals[slot]
        self.intervals[slot] = child
        return self._change("convex" if parent.is_point else "union", [parent, mate], [child])

    def mutant_of(self, parent: Interval) -> Mutant:
        return mutated(parent, self.sigma, self.domain, self.search.rng)

    def prefers(self, mutant: Mutant, parent: Interval) -> bool:
        if self.literal:
            return True
        # Degree alone would trade the only cover of a region for a perfect sliver of it.
        better = is_better(mutant.interval, parent, self.samples)
        return better and self._lost(parent, mutant) == 0

    def _lost(self, parent: Interval, mutant: Mutant) -> int:
        afterwards = [*self.intervals, mutant.interval]
        afterwards.remove(parent)
        return self.samples.lost(parent, afterwards)

    def replace_by_mutant(self, slot: int, mutant: Mutant) -> Change:
        parent = self.intervals[slot]
        self.intervals[slot] = mutant.interval
        return self._change(mutant.kind, [parent], [mutant.interval])

    def reject(self, slot: int, mutant: Mutant) -> Change:
        return self._change("mutant rejected", [self.intervals[slot]], [mutant.interval])

    def cut(self) -> Steps:
        """Cut every interval at a random sample inside it; or in the literal reading, only one."""
        members = self.intervals
        rng = self.search.rng
        splitting = self.search.options["splitting"]
        chosen = [members[any_of(len(members), rng)]] if self.literal else list(members)
        for whole in chosen:
            inside = self.samples.x[self.samples.within(whole)][1:-1]
            if len(inside) and len(members) < MOST_INTERVALS:
                cut = float(inside[any_of(len(inside), rng)])
                ends = splitting(whole.low, whole.high, cut, self.samples.is_dominated(cut))
                pieces = [Interval(low, high) for low, high in ends]
                slot = members.index(whole)
                members[slot : slot + 1] = pieces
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
            outer = next((other for other in others if self.absorbs(other, inner)), None)
            if outer:
                self.intervals = others
                yield self._change("merge", [inner, outer], [outer])

    def absorbs(self, outer: Interval, inner: Interval) -> bool:
        standing = self.samples.standing
        if self.literal:
            return (
                outer.contains(inner)
                and not inner.is_point
                and standing(inner) == standing(outer) == 1
            )
        same_point = inner.is_point and outer.is_point and abs(inner.low - outer.low) < self.finest
        return (same_point or outer.contains(inner)) and standing(outer) >= standing(inner) > -1

    def join(self) -> Steps:
        """Members that are only nearly perfect never mate, so a region could keep two for ever."""
        for slot in reversed(range(len(self.intervals))):
            one = self.intervals[slot]
            partners = [other for other in self.intervals[:slot] if self._in_one_region(one, other)]
            if partners and not self.literal:
                whole = self.samples.good_part(one.joined(partners[0]))
                del self.intervals[slot]
                self.intervals[self.intervals.index(partners[0])] = whole
                yield self._change("join", [one, partners[0]], [whole])

    def _in_one_region(self, one: Interval, other: Interval) -> bool:
        common = one.overlap(other)
        if common is None or self.samples.degree(common) <= 0:
            return False
        return NEARLY_PERFECT < min(self.samples.degree(one), self.samples.degree(other)) < 1

    def vanish(self) -> Steps:
        for member in list(self.intervals):
            if self.samples.standing(member) == -1 and not (self.literal and member.is_point):
                self.intervals.remove(member)
                yield self._change("vanish", [member], [])

    def end_generation(self, changed: bool) -> Survey:
        self.search.note_change(changed)
        last = self.search.out_of_patience or not self.intervals
        return self._survey(self.search.end, "stop" if last else "generation")

    def _survey(self, moment: Moment, kind: str) -> Survey:
        population = self.samples.as_population(self.intervals)
        return Survey(moment, kind, population, samples=self.samples, idle=self.search.idle)

    def _change(
        self, kind: str, old: list[Interval], new: list[Interval], cut: float | None = None
    ) -> Change:
        return Change(
            self.search.now,
            kind,
            self.samples.as_population(self.intervals),
            samples=self.samples,
            old=tuple(old),
            new=tuple(new),
            cut=cut,
        )
