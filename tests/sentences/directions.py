"""NSGA-III's own steps."""

import re
from itertools import product

import numpy as np
from sentences.reading import holds, numbers_in, reads, same_rows, shows


class Truth:
    """The generation's contest, worked out slowly. Only the scale is taken on trust."""

    def __init__(self, scene):
        self.niches = niches = scene.phase.niches
        self.pool = niches.pool.solutions
        self.size = scene.options["population"]
        self.ranks = scene.ranks(self.pool)
        self.last = sorted(self.ranks)[self.size - 1]
        self.contenders = np.flatnonzero(self.ranks <= self.last)
        self.directions = niches.directions
        costs = np.array([scene.minimised(x) for x in self.pool])
        costs[[scene.violation(x) > 0 for x in self.pool]] = np.inf
        self.shares = np.clip((costs - niches.scale.ideal) / niches.scale.ranges, 0, 1e6)
        self.gaps = np.array([[off_line(p, d) for d in self.directions] for p in self.shares])
        self.homes = niches.homes
        assert np.allclose(self.gaps[np.arange(len(self.pool)), self.homes], self.gaps.min(axis=1))

    def held(self, rows, row):
        return sum(self.homes[other] == self.homes[row] for other in rows)

    def names(self, scene, row, role, who):
        assert role == ("Parent" if row < self.size else "Child")
        scene.names(who, self.pool[row])

    def aims(self, row, text):
        shows(text, self.directions[self.homes[row]], digits=2)


def off_line(point, direction):
    return np.linalg.norm(point - direction * (point @ direction) / (direction @ direction))


def usable(scene, solutions):
    costs = [scene.minimised(x) for x in solutions if not scene.violation(x)]
    return [row for row in costs if np.isfinite(row).all()]


@reads("normalise", "Nobody is both feasible and finite yet, so there is no scale to measure by.")
def no_scale(scene):
    assert not usable(scene, scene.step.pool.solutions)


@reads(
    "normalise",
    "Each objective is rescaled: 0 is the best seen so far, <point>, and 1 is <point>, <text>.",
)
def rescaled(scene, zero, one, source):
    seen = [*scene.past[0].solutions]
    seen += [x for step in scene.past if step.kind == "vary" for x in step.children.solutions]
    ideal = np.min(usable(scene, seen), axis=0)
    shows(zero, ideal * scene.signs)
    scale = scene.step.scale
    shows(one, (ideal + scale.ranges) * scene.signs)
    if source.startswith("where the plane through the extreme solutions"):
        assert np.allclose(((scale.extremes - ideal) / scale.ranges).sum(axis=1), 1)
        assert all(any(np.array_equal(e, x) for x in usable(scene, seen)) for e in scale.extremes)
        return
    assert source.startswith("the worst values on the best front")
    pool = np.array([x for x in scene.step.pool.solutions if usable(scene, [x])])
    worst = np.max(usable(scene, pool[scene.ranks(pool) == 0]), axis=0)
    flat = np.isclose(worst, ideal)
    assert np.allclose((ideal + scale.ranges)[~flat], worst[~flat])
    assert flat.any() == ("as wide" in source)


@reads(
    "associate",
    "Each of the <i> contenders goes to the nearest of <i> directions. The fullest niche gets <i>, "
    "and <i> [is|are] empty.",
)
def associated(scene, contenders, directions, fullest, empty):
    truth = Truth(scene)
    objectives = len(scene.signs)
    grids = [
        [c for c in product(range(n + 1), repeat=objectives) if sum(c) == n] for n in range(1, 9)
    ]
    outer = max((grid for grid in grids if len(grid) <= truth.size), key=len)
    assert same_rows((truth.directions[: len(outer)] * sum(outer[0])).round(9), outer)
    sizes = [sum(truth.homes[truth.contenders] == k) for k in range(len(truth.directions))]
    assert (contenders, directions) == (len(truth.contenders), len(sizes))
    assert (fullest, empty) == (max(sizes), sizes.count(0))


@reads(
    "nearest direction",
    "<text> <who> is at <point> once rescaled. The nearest direction is <point>, whose line passes "
    "<n> away.",
)
def nearest(scene, role, who, shares, aim, gap):
    truth = Truth(scene)
    row = truth.contenders[scene.index]
    truth.names(scene, row, role, who)
    shows(shares, truth.shares[row])
    truth.aims(row, aim)
    assert holds(shows, gap, truth.gaps[row].min()) or max(float(gap), truth.gaps[row].min()) < 1e-9


@reads("nearest direction", "<text> <who> is off the scale. It counts as far out, along <point>.")
def far_out(scene, role, who, aim):
    truth = Truth(scene)
    row = truth.contenders[scene.index]
    truth.names(scene, row, role, who)
    truth.aims(row, aim)
    assert truth.shares[row].max() == 1e6


def survivors_of(scene, truth):
    rows = scene.phase.rows[: truth.size]
    assert np.array_equal(truth.pool[rows], scene.step.solutions)
    return rows


@reads("survive", "<text> The survivors hold <i> of the <i> niches.")
def filled(scene, opening, held, niches):
    truth = Truth(scene)
    assert (held, niches) == (
        len(set(truth.homes[survivors_of(scene, truth)])),
        len(truth.directions),
    )
    whole, size = sum(truth.ranks < truth.last), sum(truth.ranks == truth.last)
    if whole + size == truth.size:
        assert opening == f"Whole fronts exactly fill the {truth.size} places."
    else:
        assert re.search(r"Front \d+ has \d+ members for \d+ places?, which go to", opening)
        wanted = [truth.last, size, truth.size - whole]
        assert list(map(int, numbers_in(opening))) == ([whole, *wanted] if whole else wanted)


def contest(scene, aim, role, who):
    """The truth, this one's row, who has a place already, and who in its niche is waiting."""
    truth = Truth(scene)
    row = scene.phase.rows[scene.index]
    truth.names(scene, row, role, who)
    truth.aims(row, aim)
    placed = survivors_of(scene, truth)[: scene.index]
    waiting = [k for k in truth.contenders if k not in placed]
    assert truth.ranks[row] == truth.last
    if scene.index < truth.size:
        assert truth.held(placed, row) == min(truth.held(placed, k) for k in waiting)
    return truth, row, placed, [k for k in waiting if truth.homes[k] == truth.homes[row]]


NICHE = "The niche of direction <point> "


@reads("fills empty niche", NICHE + "is empty. <text> <who> is its only candidate, and survives.")
def only_candidate(scene, aim, role, who):
    truth, row, placed, rivals = contest(scene, aim, role, who)
    assert (truth.held(placed, row), rivals) == (0, [row])


@reads(
    "fills empty niche",
    NICHE
    + "is empty. <text> <who> is the nearest of its <i> candidates, <n> from the line against "
    "<n>, and survives.",
)
def nearest_candidate(scene, aim, role, who, candidates, gap, next_gap):
    truth, row, placed, rivals = contest(scene, aim, role, who)
    gaps = np.sort(truth.gaps[rivals].min(axis=1))
    assert (truth.held(placed, row), len(rivals)) == (0, candidates)
    assert np.isclose(truth.gaps[row].min(), gaps[0])
    assert np.allclose([float(gap), float(next_gap)], gaps[:2], rtol=0.006)


@reads(
    "joins niche",
    NICHE
    + "has <i> [survivor|survivors], and no niche with a candidate has fewer. <text> <who> is "
    "drawn from its <i> [candidate|candidates].",
)
def joins(scene, aim, held, role, who, candidates):
    truth, row, placed, rivals = contest(scene, aim, role, who)
    assert (truth.held(placed, row), len(rivals)) == (held, candidates)


@reads(
    "crowded out",
    NICHE + "has <i> [survivor|survivors] when the places run out. <text> <who> is dropped.",
)
def no_place(scene, aim, held, role, who):
    truth, row, placed, _ = contest(scene, aim, role, who)
    assert truth.held(placed, row) == held and row not in placed
