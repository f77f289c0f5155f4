import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from evolab.operators import cycle_crossover, swap_mutation

pairs = st.integers(1, 40).flatmap(lambda n: st.tuples(*[st.permutations(range(n))] * 2))


@given(pairs)
def test_cycle_crossover_is_the_textbook_walk(parents):
    first, second = parents
    child, turn = [None] * len(first), 0
    while None in child:
        position = child.index(None)
        while child[position] is None:
            child[position] = parents[turn % 2][position]
            position = first.index(second[position])
        turn += 1
    assert cycle_crossover(first, second).tolist() == child


def test_a_swap_always_changes_two_places_and_reaches_every_pair():
    rng, order = np.random.default_rng(1), np.arange(4)
    changed = {tuple(np.flatnonzero(swap_mutation(order, rng) != order)) for _ in range(200)}
    assert changed == {(i, j) for i in range(4) for j in range(i + 1, 4)}
    assert order.tolist() == [0, 1, 2, 3]
