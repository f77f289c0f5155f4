"""What the algorithms for one objective share: the notion of a niche."""

from __future__ import annotations

import numpy as np

from evolab.arrays import Array, Floats, Indices
from evolab.pareto import INFINITE
from evolab.problems.encodings import Encoding, Reals
from evolab.problems.variables import Variables
from evolab.steps import Population, Step

GENTLE = 0.2  # mutations for each child: more would shake members off their peaks


def usual_radius(encoding: Encoding) -> float:
    """Random tours or bits differ far more than random points of a box do."""
    return 0.1 if isinstance(encoding, Reals | Variables) else 0.3


def distances_between(encoding: Encoding, a: Array, b: Array) -> Floats:
    """The distance from each of `a` to each of `b`, a few rows at a time to spare memory."""
    blocks = np.array_split(a, min(len(a), 1 + len(a) * b.size // 2_000_000))
    return np.vstack([encoding.distance(block[:, None], b) for block in blocks])


def best_member(step: Step) -> Population:
    return step.population.take([int(step.population.costs.argmin())])


def leader_rows(population: Population, encoding: Encoding, radius: float) -> Indices:
    """Best first, each member with no better one within the radius, except for poor strays."""
    order = population.costs[:, 0].argsort(kind="stable")
    solutions = population.solutions[order]
    near = distances_between(encoding, solutions, solutions) < radius
    stray = (near.sum(axis=1) <= 2) & (np.arange(len(order)) > len(order) / 2)
    stray[1:] |= population.costs[order[1:], 0] >= INFINITE  # ruled out, or infeasible
    outdone = np.tril(near, -1).any(axis=1)
    return np.asarray(order[~outdone & ~stray])


def niche_leaders(step: Step) -> Population:
    """The best member of each niche."""
    encoding = step.problem.encoding
    radius = step.options.get("radius") or usual_radius(encoding)
    return step.population.take(leader_rows(step.population, encoding, radius))
