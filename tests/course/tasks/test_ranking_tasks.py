import numpy as np
from answers import assert_diagnoses

from evolab.pareto import dominates


def test_room_by_hand():
    wrong = {"range": (3 + 25, 5 + 25, 7 + 25), "average": (0.4, 0.5, 0.6), "f1": (0.3, 0.5, 0.7)}
    assert_diagnoses("room_by_hand", (0.3 + 0.5, 0.5 + 0.5, 0.7 + 0.5), wrong)


def peeling(beats, number=0):
    def ranks(points):
        left, found = set(points), {}
        for rank in range(number, number + len(points)):
            front = {p for p in left if not any(beats(q, p) for q in left)}
            found |= dict.fromkeys(front, rank)
            left -= front
        return [found[point] for point in points]

    return ranks


def test_ranks():
    wrong = {
        "counted": lambda ps: [sum(dominates(q, p) for q in ps) for p in ps],
        "not 1": peeling(dominates, 1),
        "maximising": peeling(lambda a, b: dominates(b, a)),
        "first front": lambda ps: [int(any(dominates(q, p) for q in ps)) for p in ps],
    }
    assert_diagnoses("ranks", peeling(dominates), wrong)


def by_neighbours(share):
    def gap(row, values):
        places = [(value, k) for k, value in enumerate(values)]
        above = min((v for v in places if v > places[row]), default=[np.inf])[0]
        below = max((v for v in places if v < places[row]), default=[-np.inf])[0]
        return share(above - below, values) if len(set(values)) > 1 else 0

    return lambda points: [
        sum(gap(row, values) for values in zip(*points)) if len(points) > 2 else np.inf
        for row in range(len(points))
    ]


def test_crowding_distance():
    def textbook(points):
        if len(points) < 3:
            return [np.inf] * len(points)
        room = [0] * len(points)
        for values in zip(*points):
            order = sorted(range(len(points)), key=values.__getitem__)
            room[order[0]] = room[order[-1]] = np.inf
            for a, b, c in zip(order, order[1:], order[2:]):
                room[b] += (values[c] - values[a]) / (max(values) - min(values) or 1)
        return room

    right = by_neighbours(lambda gap, values: gap / np.ptp(values))
    wrong = {
        "Divide": by_neighbours(lambda gap, values: gap),
        "minus the smallest": by_neighbours(
            lambda gap, values: gap if gap == np.inf else np.divide(gap, max(values))
        ),
        "in the order": lambda points: right(sorted(points)),
        "no ends": textbook,
    }
    assert_diagnoses("crowding_distance", right, wrong)


def test_tournament():
    wrong = {
        "breaks a tie": lambda i, j, r, d: j if r[i] >= r[j] and d[i] <= d[j] else i,
        "larger one wins": lambda i, j, r, d: i if (r[i], d[i]) < (r[j], d[j]) else j,
        "lower rank": lambda i, j, r, d: i if (r[i], d[i]) > (r[j], d[j]) else j,
    }
    assert_diagnoses(
        "tournament", lambda i, j, r, d: i if (r[i], d[j]) < (r[j], d[i]) else j, wrong
    )
