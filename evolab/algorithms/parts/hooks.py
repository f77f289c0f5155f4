"""A student's function in the place of one of an algorithm's own."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from evolab.arrays import Array, Floats
from evolab.options import function_of

Scorer: TypeAlias = Callable[..., Floats]  # takes a table, and gives a number for each row


def checked_scorer(name: str, function: Callable[..., object], *parameters: str) -> Scorer:
    """The function gets a copy of the table, and what it answers is checked."""
    function_of(name, function, *parameters)

    def score(rows: Array, *more: float) -> Floats:
        return checked_scores(name, function(rows.copy(), *more), len(rows))

    return score


def checked_scores(name: str, answer: object, rows: int) -> Floats:
    scores = np.array(answer, dtype=float)
    if scores.shape != (rows,) or np.isnan(scores).any():
        raise ValueError(f"{name} must return a value for each of the {rows} rows it is given.")
    return scores
