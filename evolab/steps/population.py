"""Solutions together with their objective values. None of them ever changes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from evolab.arrays import Array, Floats, read_only
from evolab.pareto import first_front, violations_in
from evolab.words import count, number, point


class Individual(NamedTuple):
    solution: Array
    objectives: tuple[float, ...]  # in the user's own signs and units
    costs: tuple[float, ...]  # what algorithms compare: the same, turned so that less is better

    @property
    def violation(self) -> float:
        """By how much it breaks the constraints, in all. 0 if it is feasible."""
        return float(violations_in(np.array(self.costs[0])))

    def describe(self, digits: int = 4) -> str:
        excess = f" [infeasible by {number(self.violation, 3)}]" if self.violation else ""
        return point(self.objectives, digits) + excess


class Population:
    """Individuals as three tables, a row for each: `solutions`, `objectives` and `costs`."""

    def __init__(self, solutions: Array, objectives: Floats, costs: Floats) -> None:
        self._tables = read_only(solutions), read_only(objectives), read_only(costs)

    @staticmethod
    def of(members: Sequence[Individual]) -> Population:
        return Population(*(np.array(column) for column in zip(*members)))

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

    def __add__(self, other: Population) -> Population:
        return Population(
            np.concatenate([self.solutions, other.solutions]),
            np.concatenate([self.objectives, other.objectives]),
            np.concatenate([self.costs, other.costs]),
        )

    def take(self, rows: Array | list[int] | slice) -> Population:
        """The members chosen by a list of row numbers, a mask or a slice."""
        tables = self.solutions, self.objectives, self.costs
        if isinstance(rows, slice):
            return Population(*[table[rows] for table in tables])
        chosen = np.asarray(rows)  # as row numbers, `take` is several times quicker than indexing
        chosen = np.arange(len(self))[chosen] if chosen.dtype == bool else chosen.astype(np.intp)
        return Population(*[table.take(chosen, axis=0) for table in tables])

    def replaced(self, row: int, newcomer: Individual) -> Population:
        """A copy with one member changed. A `Roster` does this without copying."""
        tables = self.solutions.copy(), self.objectives.copy(), self.costs.copy()
        for table, part in zip(tables, newcomer):
            table[row] = part
        return Population(*tables)

    def front(self) -> Population:
        """One member for each non-dominated objective vector, in order of the first objective."""
        rows = np.flatnonzero(first_front(self.costs))
        return self.take(rows[np.unique(self.objectives[rows], axis=0, return_index=True)[1]])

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
        self._members[slot] = newcomer
        self._changes.append((slot, newcomer))
        if len(self._changes) > len(self._members):
            self._copy, self._changes = tuple(self._members), []
        self.population = _Snapshot(self._copy, self._changes)


class _Snapshot(Population):
    """A roster at one moment. It builds its tables only if someone looks."""

    def __init__(self, copy: tuple[Individual, ...], changes: list[tuple[int, Individual]]) -> None:
        self._copy, self._changes, self._changes_so_far = copy, changes, len(changes)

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
