"""Slow, obvious versions of what the package does quickly, and inputs to try them on."""

from hypothesis import strategies as st


def point_sets(least=1, most=12, objectives=(1, 4)):
    """Small whole numbers, so that ties and duplicates are common."""
    return st.integers(*objectives).flatmap(
        lambda m: st.lists(st.tuples(*[st.integers(0, 5)] * m), min_size=least, max_size=most)
    )


def slow_dominates(a, b):
    return all(x <= y for x, y in zip(a, b)) and any(x < y for x, y in zip(a, b))


def slow_ranks(points):
    ranks, left, rank = {}, set(range(len(points))), 0
    while left:
        front = {i for i in left if not any(slow_dominates(points[j], points[i]) for j in left)}
        ranks |= dict.fromkeys(front, rank)
        left, rank = left - front, rank + 1
    return [ranks[i] for i in range(len(points))]


def slow_crowding(points):
    distance = [0.0] * len(points)
    for values in zip(*points):
        if max(values) == min(values):
            continue
        order = sorted(range(len(points)), key=values.__getitem__)
        for before, here, after in zip(order, order[1:], order[2:]):
            distance[here] += (values[after] - values[before]) / (max(values) - min(values))
        distance[order[0]] = distance[order[-1]] = float("inf")
    return distance
