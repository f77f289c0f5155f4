"""Variation of tours, where what counts is which cities are neighbours."""

from collections.abc import Iterator, Sequence

import numpy as np

from evolab.arrays import Indices, Random
from evolab.operators.selection import two_below
from evolab.problems.encodings import Orders, only_for

EdgeTable = list[list[int]]  # for each city, its unvisited neighbours in either parent


@only_for(Orders)
def edge_recombination(first: Indices, second: Indices, rng: Random) -> Indices:
    """Whitley's crossover: a tour built, as far as possible, from the parents' own edges."""
    return np.array([city for city, _ in walk(edge_table(first, second), int(first[0]), rng)])


def edge_table(first: Indices, second: Indices) -> EdgeTable:
    """
    >>> edge_table([0, 1, 2, 3, 4], [0, 2, 1, 3, 4])[0]
    [4, 1, 2]
    """
    table: EdgeTable = [[] for _ in first]
    for tour in np.asarray(first).tolist(), np.asarray(second).tolist():
        previous = tour[-1]
        for city in tour:
            if city not in table[previous]:
                table[previous].append(city)
                table[city].append(previous)
            previous = city
    return table


def walk(table: EdgeTable, city: int, rng: Random) -> Iterator[tuple[int, list[int]]]:
    """Each city in turn, with the neighbours that it was chosen from. It uses up the table.

    Go to the neighbour with the fewest edges left, since that one is closest to being cut off.
    """
    unvisited = set(range(len(table)))
    choices: list[int] = []
    for luck in rng.random(len(table)).tolist():
        unvisited.remove(city)
        for neighbour in table[city]:
            table[neighbour].remove(city)
        yield city, choices
        choices = table[city]
        if len(choices) <= 1:
            equals = choices
        else:
            fewest = min([len(table[choice]) for choice in choices])
            equals = [choice for choice in choices if len(table[choice]) == fewest]
        if unvisited:
            equals = equals or sorted(unvisited)
            city = equals[int(luck * len(equals))]


@only_for(Orders)
def inversion_mutation(tour: Indices, rng: Random) -> Indices:
    """Reverse a stretch of the tour. That changes two edges, and is also called a 2-opt move."""
    i, j = sorted(two_below(len(tour), rng))
    return np.concatenate([tour[:i], tour[i : j + 1][::-1], tour[j + 1 :]]).astype(np.intp)


@only_for(Orders)
def insertion_mutation(tour: Indices, rng: Random) -> Indices:
    """Take one city out, and put it back elsewhere. That changes up to three edges."""
    cities = np.asarray(tour).tolist()
    old, new = two_below(len(tour), rng)
    cities.insert(new, cities.pop(old))
    return np.array(cities)


def edges(tour: Sequence[int]) -> set[tuple[int, int]]:
    """The edges of a tour, each with its lower city first."""
    return {(min(a, b), max(a, b)) for a, b in zip(tour, [*tour[1:], tour[0]])}


def joined(tour: Indices, a: int, b: int) -> Indices:
    """The inversion that makes two cities neighbours.

    >>> joined(np.arange(5), 0, 3).tolist()
    [0, 3, 2, 1, 4]
    """
    tour = np.roll(tour, -tour.tolist().index(a))
    stop = tour.tolist().index(b) + 1
    return np.concatenate([tour[:1], tour[1:stop][::-1], tour[stop:]])
