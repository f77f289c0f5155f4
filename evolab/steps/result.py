"""What comes out of a run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from numpy.typing import ArrayLike

from evolab.arrays import Array, Floats
from evolab.portable import REFUSALS, Portable
from evolab.steps.step import NoStep, Step
from evolab.words import count

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from evolab.io.records import Table


@dataclass(frozen=True, eq=False, repr=False)
class Result(Portable):
    """What a run found: `solutions`, and their `objectives` in the user's own signs and units."""

    solutions: Array
    objectives: Floats
    violations: Floats  # by how much each solution breaks the constraints; 0 if it is feasible
    evaluations: int
    generations: int
    seed: int
    algorithm: str
    options: Mapping[str, Any]
    maximize: tuple[bool, ...]
    objective_names: tuple[str, ...]
    finished: bool = True  # False if an interrupt or an error cut the run short
    last: Step | NoStep | None = None  # pass it as start= to carry on
    variable_names: tuple[str, ...] = ()  # of the columns of `solutions`, if they are known

    @staticmethod
    def at(step: Step, *, finished: bool = True) -> Result:
        """What the run had found by this step."""
        answer = step.algorithm.answer(step)
        problem = step.problem
        return Result(
            solutions=problem.decode(answer.solutions).copy(),
            objectives=answer.objectives.copy(),
            violations=answer.violations,
            evaluations=step.evaluations,
            generations=step.generation,
            seed=step.moment.setup.seed,
            algorithm=step.algorithm.name,
            options=dict(step.options),
            maximize=problem.maximize,
            objective_names=problem.objective_names,
            finished=finished,
            last=step,
            variable_names=step.algorithm.columns(problem),
        )

    def plot(self, *, front: ArrayLike | None = None, ax: Axes | None = None) -> Figure:
        """A picture of the answer, beside the true `front` if that is given or known."""
        from evolab.views.results import plot_result

        return plot_result(self, front=front, ax=ax)

    def records(self) -> Table:
        """A dict for each solution, with its variables and its objectives by name."""
        from evolab.io.records import records_of

        return records_of(self)

    def to_csv(self, path: str | PathLike[str], *, overwrite: bool = False) -> Path:
        """Write its records to a file that a spreadsheet opens."""
        return self.records().to_csv(path, overwrite=overwrite)

    def save(self, path: str | PathLike[str], *, overwrite: bool = False) -> Path:
        """Write it to a JSON file, which `ev.io.load_result` reads."""
        from evolab.io import save_result

        return save_result(self, path, overwrite=overwrite)

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            return super().__reduce__()
        except REFUSALS as error:
            if not self.last:
                raise
            reason = f"its problem could not be pickled ({error})"
            return replace(self, last=NoStep(reason)).__reduce__()

    def __repr__(self) -> str:
        return (
            f"<{self.algorithm} {'result' if self.finished else 'result so far'}: "
            f"{count(len(self.solutions), 'solution')} after "
            f"{count(self.generations, 'generation')} and "
            f"{count(self.evaluations, 'evaluation')}, seed={self.seed}>"
        )


Solutions: TypeAlias = Result | ArrayLike | Mapping[str, Any] | Sequence[Mapping[str, Any]]
