"""Choosing parents."""

from evolab.arrays import Random


def any_of(count: int, rng: Random) -> int:
    """A number below `count`. For one number, this is ten times quicker than rng.integers."""
    return int(rng.random() * count)


def another(one: int, count: int, rng: Random) -> int:
    """Any number below `count` except `one`."""
    return (one + 1 + any_of(count - 1, rng)) % count
