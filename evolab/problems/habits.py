"""Warnings about functions that run well, but probably do not mean what their author did."""

import warnings

import numpy as np

from evolab.arrays import Array, Floats

ENOUGH_SOLUTIONS = 8  # among fewer, amounts could be 0 and 1 by chance


class Habits:
    """Watches one problem's functions, and warns of each habit once."""

    def __init__(self) -> None:
        self._edits = False
        self._amounts_checked = False

    def check_unedited(self, solutions: Array, afterwards: Array, role: str) -> None:
        if self._edits or solutions.tobytes() == afterwards.tobytes():
            return
        self._edits = True
        edited = afterwards.ravel()[solutions.ravel() != afterwards.ravel()]
        rounds = solutions.dtype.kind == "f" and (edited == edited.round()).all()
        advice = (
            "For integer variables, use ev.problems.Mixed with Integer(low, high)."
            if rounds
            else "If the edit is a repair, make it on a copy in each function, and on the result."
        )
        warnings.warn(
            f"The {role} changed its argument. The change is not kept: the other functions and "
            f"the result see the solution as it was. {advice}",
            stacklevel=2,
        )

    def check_amounts(self, constraints: Floats) -> None:
        """NumPy turns True into 1 when it is put in an array beside numbers."""
        if self._amounts_checked or len(constraints) < ENOUGH_SOLUTIONS:
            return
        only_verdicts = ((constraints == 0) | (constraints == 1)).all(axis=0)
        suspects = np.flatnonzero(only_verdicts & constraints.any(axis=0))
        self._amounts_checked = len(suspects) > 0 or not only_verdicts.any()
        if len(suspects):
            warnings.warn(
                f"Constraint {suspects[0] + 1} gives only 0 and 1, as a comparison would. 1 (True) "
                "counts as broken, and 0 (False) as satisfied. Return by how much it is broken "
                "instead: for x >= 5, return 5 - x.",
                stacklevel=2,
            )
