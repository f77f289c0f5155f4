"""SEAMO: parents are chosen blindly, and all the pressure lies in who replaces whom.

Christine L. Valenzuela, "A Simple Evolutionary Algorithm for Multi-Objective Optimization (SEAMO)".

The paper maximises profits. Here they are `costs`: objectives turned so that less is always better.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import chain
from operator import lt
from typing import Any

from evolab.algorithms.parts.making import Birth, making_of
from evolab.algorithms.parts.nursery import Nursery
from evolab.arrays import Array, read_only
from evolab.operators.selection import another
from evolab.operators.variation import Operator
from evolab.options import function_of, one_of
from evolab.pareto import INFEASIBLE
from evolab.pareto import beats as dominates
from evolab.problems import Problem
from evolab.steps import (
    Algorithm,
    Individual,
    Loop,
    Mark,
    Population,
    Roster,
    Search,
    Solutions,
    Step,
    Steps,
    described,
    frozen,
    runs_of,
)
from evolab.words import count, listed, told_apart

FATES = "new best", "dominates first parent", "dominates second parent", "duplicate", "not better"


def non_dominated_members(step: Step) -> Population:
    """The last line of the paper's figure: what a run that ends here has found."""
    return step.population.front()


SEAMO = Algorithm(
    "SEAMO",
    """
    make N random solutions, note each best-so-far     # start
    repeat
      for each member, as the first parent
        pick a second parent at random
        cross them, mutate the child, evaluate it      # crossover, mutation
        if it beats a best-so-far: replace a parent    # new best
        else if it dominates the first: replace it     # dominates first parent
        else if it dominates the second: replace it    # dominates second parent
          (but if it is a duplicate, it dies)          # duplicate
        else it dies (if elitist)                      # not better, accepted anyway
    until it is time to stop                           # generation
    """,
    answer=non_dominated_members,
    prefers_permutations=True,
)


def evolve(search: Search, size: int, judge: Callable[[Family], str]) -> Steps:
    """The paper's figure 1. A member is known by its slot in the population, from 0."""
    nursery = Nursery(search)  # it crosses and mutates
    first_population = yield from search.begin(size)  # random and evaluated; it yields a step too
    members = Members(first_population, search)  # they record each best-so-far
    for _ in search.generations():  # until it is time to stop
        couples = ((first, another(first, size, search.rng)) for first in range(size))
        for first, second in nursery.expecting(couples, members):
            birth = nursery.cross_and_mutate(members[first].solution, members[second].solution)
            child = search.evaluate_one(birth.child)
            family = Family(members, first, second, child, birth.unmutated)
            fate = judge(family)  # the tests are in `Rules.fate`, just below
            if fate == "new best":  # replacing also updates the best-so-far
                yield family.replace(family.slot_for_new_best(), fate)
            elif fate == "dominates first parent":
                yield family.replace(first, fate)
            elif fate == "dominates second parent":
                yield family.replace(second, fate)
            elif fate == "accepted anyway":  # only if elitist=False
                yield family.replace(first, fate)
            else:  # "duplicate" or "not better"
                yield family.let_die(fate)
        yield members.end_generation()


@dataclass(frozen=True)
class Rules:
    """In the paper all five are on. Switch one off to see what it is for."""

    keep_new_best: bool
    replace_first_parent: bool
    replace_second_parent: bool
    delete_duplicates: bool
    elitist: bool

    def fate(self, family: Family) -> str:
        child = family.child
        first_parent, second_parent = family.parents
        if self.keep_new_best and family.members.has_new_best(child):
            return "new best"
        if self.replace_first_parent and dominates(child.costs, first_parent.costs):
            fate = "dominates first parent"
        elif self.replace_second_parent and dominates(child.costs, second_parent.costs):
            fate = "dominates second parent"
        elif not self.elitist:
            fate = "accepted anyway"
        else:
            return "not better"
        if self.delete_duplicates and family.members.has_duplicate(child):
            return "duplicate"
        return fate


@runs_of(SEAMO)
def seamo(
    problem: Problem,
    *,
    population: int = 200,
    generations: int = 500,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    patience: int | None = None,
    keep_new_best: bool = True,
    replace_first_parent: bool = True,
    replace_second_parent: bool = True,
    delete_duplicates: bool = True,
    elitist: bool = True,
    replacement: Callable[..., str] | None = None,
) -> Loop:
    """Valenzuela's SEAMO. It yields a step for each child, and one to end each generation.

    With `patience`, it stops after that many generations in a row without a replacement. The five
    options from `keep_new_best` to `elitist` each switch off one rule; with `elitist=False`, a child
    that is not better takes its first parent's place anyway.
    `replacement(child, first, second, best_so_far, members)` takes over from all the rules: it gets
    minimised objectives, and returns the kind of the step.

    >>> from evolab.problems import Knapsack
    >>> run = seamo(Knapsack.random(items=20, seed=1), population=10, generations=1, seed=1)
    >>> len([step for step in run if step.kind not in ("start", "generation")])
    10
    """
    if replacement is not None:
        function_of(
            "replacement", replacement, "child", "first", "second", "best_so_far", "members"
        )
        return partial(evolve, size=population, judge=partial(ask, replacement))
    rules = Rules(
        keep_new_best=keep_new_best,
        replace_first_parent=replace_first_parent,
        replace_second_parent=replace_second_parent,
        delete_duplicates=delete_duplicates,
        elitist=elitist,
    )
    return partial(evolve, size=population, judge=rules.fate)


def ask(replacement: Callable[..., str], family: Family) -> str:
    """A student's function in place of the rules."""
    first, second = family.parents
    everyone = family.members.population.costs
    fate = replacement(family.child.costs, first.costs, second.costs, family.best_so_far, everyone)
    one_of("What replacement returns", fate, FATES)
    return fate


class Members(Roster):
    """The population, with tallies that answer SEAMO's questions without searching through it."""

    def __init__(self, population: Population, search: Search) -> None:
        super().__init__(population)
        self.search = search
        best_of_these: tuple[float, ...] = tuple(population.costs.min(axis=0).tolist())
        earlier = search.recall("best_so_far", best_of_these)  # if the run is resumed
        self.best_so_far: tuple[float, ...] = tuple(map(min, earlier, best_of_these))
        self._replacements = 0  # in this generation
        self._copies: Counter[object] = Counter()  # how many members have this score
        self._holders: Counter[tuple[int, float]] = Counter()  # and how many this k-th cost
        for member in population:
            self._count(member, +1)

    def has_new_best(self, child: Individual) -> bool:
        return any(map(lt, child.costs, self.best_so_far))

    def has_duplicate(self, child: Individual) -> bool:
        return score_of(child) in self._copies

    def would_lose_a_best(self, slot: int, child: Individual) -> bool:
        """Does this member alone hold a best-so-far that the child does not match?"""
        for k, (cost, best) in enumerate(zip(self[slot].costs, self.best_so_far)):
            holds_it_alone = cost == best and self._holders[k, cost] == 1
            if holds_it_alone and child.costs[k] > best:
                return True
        return False

    def replace(self, slot: int, newcomer: Individual) -> None:
        """The newcomer takes a member's place, and each best-so-far is updated."""
        self._count(self[slot], -1)
        self._count(newcomer, +1)
        self.best_so_far = tuple(map(min, self.best_so_far, newcomer.costs))
        self._replacements += 1
        super().replace(slot, newcomer)

    def end_generation(self) -> Generation:
        replacements = self._replacements
        self._replacements = 0
        self.search.note_change(replacements > 0)
        self.search.keep(best_so_far=self.best_so_far)
        return Generation(
            self.search.end,
            "generation",
            self.population,
            replacements=replacements,
            idle=self.search.idle,
            best_so_far=self.best_so_far,
        )

    def _count(self, member: Individual, change: int) -> None:
        tally(self._copies, score_of(member), change)
        for k, cost in enumerate(member.costs):
            tally(self._holders, (k, cost), change)


def score_of(member: Individual) -> tuple[object, ...]:
    """Costs alone will not do: all who break the constraints by as much have the same costs."""
    return member.objectives, member.costs


def tally(counter: Counter[Any], key: object, change: int) -> None:
    counter[key] += change
    if counter[key] == 0:
        del counter[key]  # or a long run would fill the memory with noughts


class Family:
    """A child and its parents, as things stood when it was born."""

    def __init__(
        self, members: Members, first: int, second: int, child: Individual, unmutated: Array
    ) -> None:
        self.members = members
        self.slots = first, second
        self.parents = members[first], members[second]
        self.child = child
        self.unmutated = unmutated
        self.best_so_far = members.best_so_far

    def slot_for_new_best(self) -> int | None:
        """A parent's, unless that would lose another objective's best.

        With three objectives, which the paper does not consider, both parents may hold one. Then
        it is any member's that holds none; and if there is no such member, the child dies.
        """
        for slot in chain(self.slots, range(len(self.members))):
            if not self.members.would_lose_a_best(slot, self.child):
                return slot
        return None

    def replace(self, slot: int | None, fate: str) -> Verdict:
        if slot is not None:
            self.members.replace(slot, self.child)
        return self._report(fate, slot)

    def let_die(self, fate: str) -> Verdict:
        return self._report(fate, None)

    def _report(self, fate: str, slot: int | None) -> Verdict:
        return Verdict(
            self.members.search.now,
            fate,
            self.members.population,
            child=self.child,
            unmutated=self.unmutated,
            parents=self.parents,
            parent_slots=self.slots,
            replaced=slot,
            best_so_far=self.best_so_far,
        )


@frozen
class Verdict(Step):
    child: Individual
    unmutated: Array
    parents: tuple[Individual, Individual]
    parent_slots: tuple[int, int]
    replaced: int | None  # the slot that the child took, or None if it died
    best_so_far: tuple[float, ...]  # as costs, before this child

    def __post_init__(self) -> None:
        read_only(self.unmutated)  # its only array, so there is no need to look through the rest

    def explain(self) -> str:
        return self._verdict() + self._on_constraints(self.child, *self.parents)

    def _verdict(self) -> str:
        child, first, second = described(self.child, *self.parents)
        child = f"Child {child}"
        first = f"first parent {first}"
        second = f"second parent {second}"
        wins = [dominates(self.child.costs, parent.costs) for parent in self.parents]
        if self.options["replacement"] and not self._is_what_the_rules_say(wins):
            fate = "dies" if self.replaced is None else f"replaces member {self.replaced}"
            return f"{child} has {first} and {second}. Your rule says “{self.kind}”, so it {fate}."
        match self.kind:
            case "new best":
                return f"{child} {self._records()}, {self._whom_it_replaces()}."
            case "dominates first parent":
                return f"{child} dominates {first} and takes its place."
            case "dominates second parent" if not wins[0]:
                return f"{child} does not dominate {first}, but dominates {second} and replaces it."
            case "dominates second parent":
                return f"{child} dominates {second} and takes its place."
            case "duplicate":
                case = f"dominates {first if wins[0] else second}, but " if any(wins) else ""
                return f"{child} {case}has the same objectives as member {self.twin}, so it dies."
            case "accepted anyway":
                return f"{child} wins by no rule, but elitism is off, so it replaces {first}."
            case _ if any(wins):
                loser = first if wins[0] else second
                return f"{child} dominates {loser}, but that rule is switched off, so it dies."
            case _:
                return f"{child} dominates neither {first} nor {second}, so it dies."

    def _is_what_the_rules_say(self, wins: list[bool]) -> bool:
        return {
            "new best": any(new < best for new, best in zip(self.child.costs, self.best_so_far)),
            "dominates first parent": wins[0],
            "dominates second parent": wins[1],
            "duplicate": self.twin is not None,
            "not better": not any(wins),
        }[self.kind]

    @property
    def twin(self) -> int | None:
        """The member that a duplicate duplicates."""
        scores = [score_of(member) for member in self.population]
        return scores.index(score_of(self.child)) if score_of(self.child) in scores else None

    def marks(self) -> list[Mark]:
        marks = [
            Mark("parent", self.parents[0], "first parent"),
            Mark("mate", self.parents[1], "second parent"),
            Mark("child", self.child, "child"),
        ]
        if self.kind == "duplicate" and self.twin is not None:
            marks.append(Mark("other", self.population[self.twin], f"member {self.twin}"))
        return marks

    def making(self) -> list[Step]:
        first, second = (parent.solution for parent in self.parents)
        return making_of(self, Birth(first, second, self.unmutated, self.child.solution))

    def _records(self) -> str:
        if self.best_so_far[0] >= INFEASIBLE:
            return (
                "is the nearest to feasible yet"
                if self.child.violation
                else "is the first to be feasible"
            )
        records = [
            f"{name} (it was {told_apart(old * sign, new * sign)[0]})"
            for name, sign, old, new in zip(
                self.problem.objective_names, self.problem.signs, self.best_so_far, self.child.costs
            )
            if new < old
        ]
        return f"sets a new best for {listed(records)}"

    def _whom_it_replaces(self) -> str:
        first, second = self.parent_slots
        if self.replaced == first:
            return "so it replaces the first parent"
        if self.replaced == second:
            return "so it replaces the second parent; the first alone holds another best"
        if self.replaced is None:
            return "but every member alone holds another best, so it dies"
        return f"so it replaces member {self.replaced}; each parent alone holds another best"


@frozen
class Generation(Step):
    replacements: int
    idle: int  # generations in a row without a replacement
    best_so_far: tuple[float, ...]

    def explain(self) -> str:
        replacements = count(self.replacements, "replacement")
        sentence = f"Generation {self.generation} ends after {replacements}: {self._standing()}"
        patience = self.options["patience"]
        if patience is not None and self.idle >= patience:
            sentence += f" Nothing has changed for {count(self.idle, 'generation')}: stop."
        return sentence
