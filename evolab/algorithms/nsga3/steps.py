"""The steps of NSGA-III that are its own: normalise, associate, and fill the emptiest niche."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from evolab.algorithms.nsga3.geometry import FAR, Scale
from evolab.arrays import Floats, Indices, read_only
from evolab.pareto import INFINITE, first_front
from evolab.steps import Mark, Phase, Population, Step, frozen
from evolab.words import are, count, point, told_apart


class Niches(NamedTuple):
    pool: Population  # parents, then children
    ranks: Indices
    last_rank: int  # of the last front that has a survivor
    scale: Scale
    directions: Floats
    homes: Indices  # each one's nearest direction
    gaps: Floats  # and its distance from that

    @property
    def whole_fronts(self) -> Indices:
        return np.flatnonzero(self.ranks < self.last_rank)

    @property
    def last_front(self) -> Indices:
        return np.flatnonzero(self.ranks == self.last_rank)

    @property
    def contenders(self) -> Indices:
        return np.flatnonzero(self.ranks <= self.last_rank)

    def sizes(self, rows: Indices) -> Indices:
        """How many of these rows each niche has."""
        return np.bincount(self.homes[rows], minlength=len(self.directions))

    def who(self, row: int) -> str:
        return "parent" if row < len(self.pool) / 2 else "child"

    def aim(self, row: int) -> str:
        return point(self.directions[self.homes[row]], 2)

    def around(self, row: int, signs: Floats) -> list[Mark]:
        """One contender, the line of its direction, and the others in its niche."""
        scale = self.scale
        rows = self.contenders
        others = rows[(self.homes[rows] == self.homes[row]) & (rows != row)]
        direction = self.directions[self.homes[row]]
        length = max(1.0, float(np.linalg.norm(scale.shares(self.pool.costs[row]).clip(0, 3))))
        tip = scale.ideal + 1.15 * length * scale.ranges * direction / np.linalg.norm(direction)
        return [
            Mark("link", np.array([scale.ideal, tip]) * signs, "its direction"),
            Mark("niche", self.pool.take(others), "the rest of its niche"),
            Mark("parent", self.pool[row], self.who(row)),
        ]


@frozen
class Normalise(Step):
    pool: Population
    scale: Scale

    def explain(self) -> str:
        ideal, ranges, extremes, from_plane = self.scale
        if not len(extremes):
            return "Nobody is both feasible and finite yet, so there is no scale to measure by."
        signs = self.problem.signs
        source = (
            "where the plane through the extreme solutions meets the axes"
            if from_plane
            else "the worst values on the best front, since the extreme solutions give no usable plane"
        )
        if not from_plane and not self._front_spans_every_objective():
            source += ". Where that front is flat, the range is as wide as everyone's, or as before"
        return (
            f"Each objective is rescaled: 0 is the best seen so far, {point(ideal * signs)}, and 1 "
            f"is {point((ideal + ranges) * signs)}, {source}."
        )

    def _front_spans_every_objective(self) -> bool:
        usable = self.pool.costs[(abs(self.pool.costs) < INFINITE).all(axis=1)]
        worst = usable[first_front(usable)].max(axis=0, initial=-np.inf)
        return np.array_equal(worst - self.scale.ideal, self.scale.ranges)

    def marks(self) -> list[Mark]:
        ideal, ranges, extremes, _ = self.scale
        if not len(extremes):
            return []
        signs = self.problem.signs
        corners = (ideal + np.diag(ranges)) * signs
        edges = np.stack([corners, np.roll(corners, 1, axis=0)], axis=1)
        return [
            Mark("link", edges, "shares that add up to 1"),
            Mark("ideal", ideal * signs, "ideal point"),
            Mark("extreme", extremes * signs, "extremes"),
        ]


@frozen
class Associate(Phase):
    niches: Niches

    def explain(self) -> str:
        sizes = self.niches.sizes(self.niches.contenders)
        empty = int((sizes == 0).sum())
        return (
            f"Each of the {sizes.sum()} contenders goes to the nearest of {len(sizes)} directions. "
            f"The fullest niche gets {sizes.max()}, and {empty} {are(empty)} empty."
        )

    def marks(self) -> list[Mark]:
        niches = self.niches
        places = (niches.scale.ideal + niches.directions * niches.scale.ranges) * self.problem.signs
        empty = niches.sizes(niches.contenders) == 0
        return [
            Mark("front", niches.pool.take(niches.contenders), "contenders"),
            Mark("direction", places[~empty], "direction"),
            Mark("empty direction", places[empty], "empty direction"),
        ]

    def outcomes(self) -> list[str]:
        return ["nearest direction" for _ in self.niches.contenders]

    def explain_one(self, index: int) -> str:
        niches = self.niches
        row = int(niches.contenders[index])
        who = f"{niches.who(row).capitalize()} {niches.pool[row].describe()}"
        shares = niches.scale.shares(niches.pool.costs[row])
        if shares.max() >= FAR:
            return f"{who} is off the scale. It counts as far out, along {niches.aim(row)}."
        return (
            f"{who} is at {point(shares, 3)} once rescaled. The nearest direction is "
            f"{niches.aim(row)}, whose line passes {point([niches.gaps[row]], 3)} away."
        )

    def marks_of(self, index: int) -> list[Mark]:
        return self.niches.around(int(self.niches.contenders[index]), self.problem.signs)


@frozen
class Fill(Phase):
    """Its decisions come in the order of the places: whole fronts, the last front, and the rest."""

    niches: Niches
    order: Indices  # of the last front's members
    company: Indices  # how many each of them finds in its niche, when its turn comes

    @cached_property
    def rows(self) -> Indices:
        niches = self.niches
        behind = np.flatnonzero(niches.ranks > niches.last_rank)
        return read_only(
            np.concatenate([niches.whole_fronts, niches.last_front[self.order], behind])
        )

    @property
    def pool(self) -> Population:
        return self.niches.pool

    @property
    def survivors(self) -> Indices:
        return self.rows[: len(self.population)]

    def company_of(self, index: int) -> int:
        return int(self.company[self.order[index - len(self.niches.whole_fronts)]])

    def explain(self) -> str:
        niches = self.niches
        size = len(self.population)
        whole = len(niches.whole_fronts)
        held = np.count_nonzero(niches.sizes(self.survivors))
        outcome = f"The survivors hold {held} of the {len(niches.directions)} niches."
        if len(niches.contenders) == size:
            return f"Whole fronts exactly fill the {size} places. {outcome}"
        opening = f"Whole fronts take {whole} of the places. " if whole else ""
        return (
            f"{opening}Front {niches.last_rank} has {len(self.order)} members for "
            f"{count(size - whole, 'place')}, which go to the emptiest niches. {outcome}"
        )

    def marks(self) -> list[Mark]:
        gone = self.niches.pool.take(self.rows[len(self.population) :])
        return [Mark("dropped", gone, "dropped"), Mark("kept", self.population, "survivors")]

    def outcomes(self) -> list[str]:
        size = len(self.population)
        contenders = len(self.niches.contenders)
        fitting = size if contenders == size else len(self.niches.whole_fronts)
        kinds = ["front fits" for _ in range(fitting)]
        for index in range(fitting, size):
            kinds.append("joins niche" if self.company_of(index) else "fills empty niche")
        kinds += ["crowded out" for _ in range(size, contenders)]
        return kinds + ["too far behind" for _ in range(contenders, len(self.rows))]

    def explain_one(self, index: int) -> str:
        niches = self.niches
        row = int(self.rows[index])
        kind = self.outcomes()[index]
        who = f"{niches.who(row).capitalize()} {niches.pool[row].describe()}"
        if kind == "front fits":
            return f"{who} is in front {niches.ranks[row]}, which fits whole, so it survives."
        if kind == "too far behind":
            return (
                f"{who} is in front {niches.ranks[row]}, and the places run out in front "
                f"{niches.last_rank}, so it is dropped."
            )
        niche = f"The niche of direction {niches.aim(row)}"
        if kind == "crowded out":
            held = niches.sizes(self.survivors)[niches.homes[row]]
            return (
                f"{niche} has {count(held, 'survivor')} when the places run out. {who} is dropped."
            )
        waiting = self.waiting_with(index)
        if kind == "joins niche":
            return (
                f"{niche} has {count(self.company_of(index), 'survivor')}, and no niche with a "
                f"candidate has fewer. {who} is drawn from its {count(len(waiting), 'candidate')}."
            )
        if len(waiting) == 1:
            return f"{niche} is empty. {who} is its only candidate, and survives."
        nearest, next_nearest = told_apart(*np.sort(niches.gaps[waiting])[:2], least=3)
        return (
            f"{niche} is empty. {who} is the nearest of its {len(waiting)} candidates, {nearest} "
            f"from the line against {next_nearest}, and survives."
        )

    def waiting_with(self, index: int) -> Indices:
        """This one and the others of its niche that have no place yet."""
        waiting = self.rows[index : len(self.niches.contenders)]
        homes = self.niches.homes
        return np.asarray(waiting[homes[waiting] == homes[self.rows[index]]])

    def marks_of(self, index: int) -> list[Mark]:
        niches = self.niches
        placed = niches.pool.take(self.rows[: min(index, len(self.population))])
        around = niches.around(int(self.rows[index]), self.problem.signs)
        return [Mark("kept", placed, "have a place"), *around]
