"""Solutions together with their objective values. None of them ever changes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from evolab.arrays import Array, Floats, read_only
from evolab.pareto import first_front, violations_in
from evolab.words import count, digits_to_tell_apart, number, point


class Individual(NamedTuple):
    solution: Array
    objectives: tuple[float, ...]  # in the user's own signs and units
    costs: tuple[float, ...]  # what algorithms compare: the same, turned so that less is better

    @property
    def violation(self) -> float:
        """By how much it breaks the constraints, in all. 0 if it is feasible."""
        return float(violations_in(np.array(self.costs[0])))

    def describe(self, digits: int = 4) -> str:
        excess = f" [infeasible by {number(self.violation, digits)}]" if self.violation else ""
        return point(self.objectives, digits) + excess


def described(*individuals: Individual) -> list[str]:
    """With enough digits that objectives and violations which differ also look different."""
    digits = digits_to_tell_apart(*([*one.objectives, one.violation] for one in individuals))
    return [one.describe(digits) for one in individuals]


class Population:
    """Individuals as three tables, a row for each: `solutions`, `objectives` and `costs`."""

    def __init__(self, solutions: Array, objectives: Floats, costs: Floats) -> None:
        self._tables = read_only(solutions), read_only(objectives), read_only(costs)

    @staticmethod
    def of(members: Sequence[Individual]) -> Population:
        solutions, objectives, costs = zip(*members)
        return Population(np.array(solutions), np.array(objectives), np.array(costs))

    @property
    def solutions(self) -> Array:
        return self._tables[0]

    @property
    def objectives(self) -> Floats:
        return self._tables[1]

    @property
    def costs(self) -> Floats:
        return self._tables[2]

    @property
    def violations(self) -> Floats:
        return violations_in(self.costs[:, 0])

    def __len__(self) -> int:
        return len(self.costs)

    def __getitem__(self, row: int) -> Individual:
        solution, objectives, costs = (table[row] for table in self._tables)
        return Individual(solution, tuple(objectives.tolist()), tuple(costs.tolist()))

    def __iter__(self) -> Iterator[Individual]:
        return (self[row] for row in range(len(self)))

    def __add__(self, other: Population | None) -> Population:
        if other is None:  # an archive that has no members yet
            return self
        return Population(
            np.concatenate([self.solutions, other.solutions]),
            np.concatenate([self.objectives, other.objectives]),
            np.concatenate([self.costs, other.costs]),
        )

    def take(self, rows: Array | list[int] | slice) -> Population:
        """The members chosen by a list of row numbers, a mask or a slice."""
        if isinstance(rows, slice):
            return Population(self.solutions[rows], self.objectives[rows], self.costs[rows])
        chosen = np.asarray(rows)  # as row numbers, `take` is several times quicker than indexing
        if chosen.dtype == bool and chosen.shape != (len(self),):
            raise IndexError(f"A mask of shape {chosen.shape} does not fit {len(self)} members.")
        chosen = chosen.nonzero()[0] if chosen.dtype == bool else chosen.astype(np.intp)
        return Population(
            self.solutions.take(chosen, axis=0),
            self.objectives.take(chosen, axis=0),
            self.costs.take(chosen, axis=0),
        )

    def replaced(self, row: int, newcomer: Individual) -> Population:
        """A copy with one member changed. A `Roster` does this without copying."""
        members = list(self)
        members[row] = newcomer
        return Population.of(members)

    def front(self) -> Population:
        """One member for each non-dominated objective vector, in order of the first objective."""
        rows = np.flatnonzero(first_front(self.costs))
        _, distinct = np.unique(self.objectives[rows], axis=0, return_index=True)
        return self.take(rows[distinct])

    def __repr__(self) -> str:
        return f"<Population of {count(len(self), 'individual')}>"


class Roster:
    """The working list of an algorithm that replaces one member at a time.

    `roster.population` is the state right now, and stays so. It costs the same however large the
    population, because it is only an earlier copy of the list and the changes made since.
    """

    def __init__(self, population: Population) -> None:
        self._members = list(population)
        self._copy = tuple(self._members)
        self._changes: list[tuple[int, Individual]] = []
        self.population = population

    def __len__(self) -> int:
        return len(self._members)

    def __getitem__(self, slot: int) -> Individual:
        return self._members[slot]

    def replace(self, slot: int, newcomer: Individual) -> None:
        if newcomer.solution.base is not None:  # a row would keep its whole table in memory
            solution, objectives, costs = newcomer
            newcomer = Individual(read_only(solution.copy()), objectives, costs)
        self._members[slot] = newcomer
        self._changes.append((slot, newcomer))
        if len(self._changes) > len(self._members):
            self._copy = tuple(self._members)
            self._changes = []
        self.population = _Snapshot(self._copy, self._changes)


class _Snapshot(Population):
    """A roster at one moment. It builds its tables only if someone looks."""

    def __init__(self, copy: tuple[Individual, ...], changes: list[tuple[int, Individual]]) -> None:
        self._copy = copy
        self._changes = changes
        self._changes_so_far = len(changes)

    @cached_property
    def _members(self) -> list[Individual]:
        members = list(self._copy)
        for slot, newcomer in self._changes[: self._changes_so_far]:
            members[slot] = newcomer
        return members

    @property
    def solutions(self) -> Array:  # too large to keep for every step that was looked at
        return read_only(np.array([member.solution for member in self._members]))

    @cached_property
    def objectives(self) -> Floats:
        return read_only(np.array([member.objectives for member in self._members]))

    @cached_property
    def costs(self) -> Floats:
        return read_only(np.array([member.costs for member in self._members]))

    def __len__(self) -> int:
        return len(self._copy)

    def __getitem__(self, row: int) -> Individual:
        return self._members[row]
