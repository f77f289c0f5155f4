"""A pymoo problem as an evolab problem. This only calls its methods, and never imports pymoo."""

from typing import Any

import numpy as np

from evolab.arrays import Array
from evolab.problems.functions import Binary, Continuous

EQUALITY_TOLERANCE = 1e-4  # pymoo's own


def from_pymoo(problem: Any) -> Continuous | Binary:
    """Real or boolean variables, with any inequality and equality constraints."""
    if not all(hasattr(problem, name) for name in ("n_var", "n_obj", "xl", "xu", "evaluate")):
        raise TypeError(f"Expected a pymoo problem, such as get_problem('zdt1'), not {problem!r}.")
    kind = np.dtype(getattr(problem, "vtype", None) or float).kind
    if kind not in "fb" or hasattr(problem, "vars") or (kind == "f" and problem.xl is None):
        raise ValueError(
            "Only pymoo problems with bounded real or boolean variables can be wrapped. "
            "For others, call it from a function, with ev.problems.Permutation or Continuous."
        )
    answers = _Answers(problem, bool if kind == "b" else float)
    options: dict[str, Any] = {
        "vectorized": True,
        "maximize": [False] * problem.n_obj,
        "constraints": answers.constraints if problem.n_constr else None,
    }
    if kind == "b":
        return Binary(answers.pymoo, problem.n_var, **options)
    lower, upper = (np.broadcast_to(bound, problem.n_var) for bound in (problem.xl, problem.xu))
    return Continuous(answers.pymoo, lower, upper, **options)


class _Answers:
    """pymoo gives objectives and constraints in one call, so keep its last answer for both."""

    def __init__(self, problem: Any, dtype: type) -> None:
        self.problem = problem
        self.dtype = dtype
        self._last: tuple[bytes | None, dict[str, Array]] = None, {}

    def pymoo(self, solutions: Array) -> Array:
        asked = solutions.tobytes()
        answer = self.problem.evaluate(solutions.astype(self.dtype), return_as_dictionary=True)
        self._last = asked, answer
        return np.asarray(answer["F"])

    def constraints(self, solutions: Array) -> Array:
        if self._last[0] != solutions.tobytes():
            self.pymoo(solutions)
        answer = self._last[1]
        nothing = np.empty((len(solutions), 0))
        return np.hstack(
            [answer.get("G", nothing), abs(answer.get("H", nothing)) - EQUALITY_TOLERANCE]
        )
