"""MCC's population: who is chosen, and who is replaced."""

from __future__ import annotations

from collections.abc import Generator, Mapping
from typing import Any

import numpy as np

from evolab.algorithms.mcc.cramping import Cramping, Terms
from evolab.algorithms.mcc.steps import Child, Summary, parts_of
from evolab.algorithms.parts.making import Birth
from evolab.algorithms.parts.scale import Scale
from evolab.arrays import Array, Indices
from evolab.operators.selection import any_of
from evolab.operators.variation import Variation
from evolab.problems import Problem
from evolab.steps import Individual, Population, Roster, Search, Step
from evolab.steps.initial import initial_solutions

Parents = tuple[int, int]


def initial_parts(problem: Problem, options: Mapping[str, Any]) -> Array:
    places = options["population"] * options["solutions"]
    return initial_solutions(problem, options.get("initial"), places)


class Members:
    def __init__(self, search: Search, groups: list[Population], birthdays: Indices) -> None:
        options = search.options
        scale = Scale.of(search, Population.of([part for group in groups for part in group]))
        self.search = search
        self.cramping = Cramping(scale, options["d_f"], options["distance"], options["fitness"])
        self._tweak = Variation(search.problem.encoding, mutation=options["mutation"])
        self._move_in([self.cramping.terms(group).member for group in groups], birthdays)

    @staticmethod
    def begin(search: Search, size: int) -> Generator[Step, None, Members]:
        """The start step's fittest members or the initial ones, and random ones for the rest."""
        groups = []
        birthdays = np.zeros(size, dtype=np.intp)
        if search.start:
            earlier = search.start.population
            fittest = np.sort(earlier.costs[:, 0].argsort(kind="stable")[:size])
            groups = [parts_of(earlier[row], search.problem) for row in fittest]
            birthdays[: len(fittest)] = search.recall("births", np.zeros(len(earlier)))[fittest]
        each = search.options["solutions"]
        given = search.initial[: 0 if search.start else None]
        while len(groups) < size:
            known = given[len(groups) * each :][:each]
            guesses = search.problem.encoding.random(each - len(known), search.rng)
            groups.append(search.evaluate(np.concatenate([known, guesses])))
        members = Members(search, groups, birthdays)
        if search.start is None or len(search.start.population) != size:
            yield members._summary("start")
        return members

    def __getitem__(self, slot: int) -> Individual:
        return self._roster[slot]

    @property
    def best_fitness(self) -> float:
        return float(self._fitness[self._fitness.argmax()])

    @property
    def worst_fitness(self) -> float:
        return float(self._fitness[self._fitness.argmin()])

    @property
    def _worst_slot(self) -> int:
        """Of several equally bad members, the oldest."""
        worst = (self._fitness == self.worst_fitness).nonzero()[0]
        return int(worst[self._birthdays[worst].argmin()])

    def has_room_for(self, child: Terms) -> bool:
        if self.search.options["ties"]:
            return child.fitness >= self.worst_fitness
        return child.fitness > self.worst_fitness

    def tournament(self) -> int:
        one = any_of(len(self._roster), self.search.rng)
        other = any_of(len(self._roster), self.search.rng)
        return other if self._fitness[other] > self._fitness[one] else one

    def climb(self, child: Terms, tries: int) -> Terms:
        """Mutate one solution at a time, and keep each change that does not lower the fitness."""
        rng = self.search.rng
        for _ in range(tries):
            rows = list(range(len(child.parts)))
            k = any_of(len(rows), rng)
            mutant = self.search.evaluate(self._tweak.mutate(child.parts.solutions[k : k + 1], rng))
            rows[k] = len(rows)  # the mutant's row, once it is added at the end
            trial = self.cramping.terms((child.parts + mutant).take(rows))
            if trial.fitness >= child.fitness:
                child = trial
        return child

    def replace_worst(
        self, child: Terms, parents: Parents, births: list[Birth], kind: str
    ) -> Child:
        self._roster.replace(self._worst_slot, child.member)
        step = self._report(child, parents, births, kind)  # with the fitnesses as they were
        self._fitness[step.worst_slot] = child.fitness
        self._birthdays[step.worst_slot] = self.search.evaluations
        return step

    def let_die(self, child: Terms, parents: Parents, births: list[Birth]) -> Child:
        return self._report(child, parents, births, "too weak")

    def set_aside(self, child: Terms, parents: Parents, births: list[Birth]) -> Child:
        self._next_generation.append(child.member)
        return self._report(child, parents, births, "joins")

    def end_generation(self) -> Summary:
        """Children who were set aside replace everyone but the best."""
        if self._next_generation:
            members = [self[int(self._fitness.argmax())], *self._next_generation]
            self._move_in(members, birthdays=np.zeros(len(members), dtype=np.intp))
        return self._summary("generation")

    def _move_in(self, members: list[Individual], birthdays: Indices) -> None:
        self._birthdays = birthdays  # in evaluations so far
        self._roster = Roster(Population.of(members))
        self._fitness = -self._roster.population.costs[:, 0]
        self._next_generation: list[Individual] = []

    def _report(self, child: Terms, parents: Parents, births: list[Birth], kind: str) -> Child:
        return Child(
            self.search.now,
            kind,
            self._roster.population,
            terms=child,
            parent_slots=parents,
            births=tuple(births),
            worst_slot=self._worst_slot,
            worst_fitness=self.worst_fitness,
            best_fitness=self.best_fitness,
        )

    def _summary(self, kind: str) -> Summary:
        self.search.keep(births=self._birthdays.copy())
        return Summary(self.search.end, kind, self._roster.population, cramping=self.cramping)
