"""The steps of CPOS. Their population has a row [low, high] for each member."""

from __future__ import annotations

from evolab.algorithms.cpos.intervals import NEARLY_PERFECT, Interval, Samples, is_better
from evolab.steps import Mark, Step, frozen
from evolab.words import are, count, digits_to_tell_apart, listed, number, told_apart


@frozen
class IntervalStep(Step):
    samples: Samples

    @property
    def intervals(self) -> list[Interval]:
        return [Interval(low, high) for low, high in self.solutions.tolist()]

    def marks(self) -> list[Mark]:
        return []


@frozen
class Survey(IntervalStep):
    idle: int  # generations in a row without a change

    def explain(self) -> str:
        members = sorted(self.intervals)
        samples = self.samples
        if not members:
            return "Every member has vanished: the population has died out."
        perfect = sum(samples.degree(member) == 1 for member in members)
        census = f"{count(len(members), 'member')}, {perfect} of degree 1"
        if self.kind in ("start", "sample"):
            return (
                f"{count(len(samples.x), 'sample')} {are(len(samples.x))} drawn and compared with each "
                f"other, and dominance rules out {samples.dominated.sum():,}. The population has {census}."
            )
        if len(members) <= 4:
            census += f": {listed([member.describe() for member in members])}"
        if self.kind == "stop":
            return f"Nothing has changed for {count(self.idle, 'generation')}: stop, with {census}."
        return f"Generation {self.generation} ends with {census}."


@frozen
class Change(IntervalStep):
    old: tuple[Interval, ...]  # the member acted on, then its mate or container
    new: tuple[Interval, ...]  # what it became, or would have become
    cut: float | None

    def explain(self) -> str:
        digits = digits_to_tell_apart(*self.old, *self.new)
        old = [one.describe(digits) for one in self.old]
        new = [one.describe(digits) for one in self.new]
        match self.kind:
            case "union":
                return f"{old[0]} and {old[1]} overlap and both have degree 1, so they unite: {new[0]}."
            case "join":
                return (
                    f"{old[0]} and {old[1]} overlap and both have a degree above {NEARLY_PERFECT}. They "
                    f"become one, from their first non-dominated sample to their last: {new[0]}."
                )
            case "convex":
                return (
                    f"Both {old[0]} and {old[1]} are non-dominated and within mating range, so the "
                    f"first gives way to a blend of the two, {new[0]}."
                )
            case "split" | "no split":
                assert self.cut is not None
                return explain_cut(self.samples, self.old[0], self.cut)
            case "merge" if not self.old[1].contains(self.old[0]):
                return (
                    f"Both {old[0]} and {old[1]} are non-dominated, and closer than two samples, so "
                    "the first is merged away."
                )
            case "merge":
                inner, outer = told_apart(*map(self.samples.degree, self.old), least=3)
                return (
                    f"With degree {inner}, {old[0]} lies inside {old[1]}, whose degree {outer} is "
                    "no worse, so it is merged away."
                )
            case "vanish":
                return f"Every sample of {old[0]} is dominated, so it vanishes."
            case "collapse" if self.cut is not None:
                return f"{old[0]} is too short to sample, so it collapses to its best, {new[0]}."
        return f"With no mate to use, {old[0]} {self._how()} {new[0]}. {self._verdict()}"

    @property
    def lost(self) -> int:
        """How many non-dominated samples the population loses, or would lose, by a mutation."""
        members = self.intervals
        if self.kind == "mutant rejected":
            members[members.index(self.old[0])] = self.new[0]
        return self.samples.lost(self.old[0], members)

    def _how(self) -> str:
        return "has its ends cross, and collapses to" if self.kind == "collapse" else "mutates to"

    def _verdict(self) -> str:
        parent, mutant = self.old[0], self.new[0]
        before, after = self.samples.standing(parent), self.samples.standing(mutant)
        was, now = told_apart(before, after, least=3)
        fate = "rejected" if self.kind == "mutant rejected" else "kept"
        if self.options["literal"]:
            return f"Its degree goes from {was} to {now}, and every mutant is kept."
        if fate == "rejected" and is_better(mutant, parent, self.samples):
            return (
                f"The degree goes from {was} to {now}, but no member would hold "
                f"{count(self.lost, 'non-dominated sample')} any more, so the mutant is rejected."
            )
        if before == after:
            size = "shorter" if mutant.length < parent.length else "no shorter"
            return f"The degree stays {now} and it is {size}, so the mutant is {fate}."
        trend = "rises" if after > before else "falls"
        return f"The degree {trend} from {was} to {now}, so the mutant is {fate}."


def explain_cut(samples: Samples, whole: Interval, cut: float) -> str:
    dominator = samples.dominator(cut)
    if dominator is None:
        return f"The cut at {number(cut)} is non-dominated, so {whole.describe()} stays whole."
    digits = digits_to_tell_apart([cut], [dominator], [whole.low], [whole.high])
    pieces = Interval(whole.low, cut), Interval(cut, whole.high)
    infeasible = samples.points[int(samples.x.searchsorted(cut))].violation > 0
    fault = "infeasible, and dominated" if infeasible else "dominated"
    return (
        f"The cut at {number(cut, digits)} is {fault} by "
        f"{number(dominator, digits)}, so "
        f"{whole.describe(digits)} splits into {listed([p.describe(digits) for p in pieces])}."
    )
