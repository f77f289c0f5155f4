"""A step: one decision of an algorithm, why it was made, and the state after it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple, NoReturn, TypeAlias, TypeVar

import numpy as np
from typing_extensions import dataclass_transform

from evolab.arrays import Array, Floats
from evolab.pareto import INFEASIBLE, first_front
from evolab.steps.population import Individual, Population
from evolab.words import are, count

if TYPE_CHECKING:
    from evolab.problems import Problem
    from evolab.steps.algorithm import Algorithm
    from evolab.steps.runs import Run, Setup

Class = TypeVar("Class", bound=type)
MAKING = "crossover", "mutation"  # the kinds of step that tell how a child was made


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: Class) -> Class:
    """Make a kind of step: a dataclass whose fields cannot be changed."""
    dataclass(frozen=True, eq=False, repr=False)(cls)
    return cls


class Moment(NamedTuple):
    """When a step happened, and in which run."""

    setup: Setup
    generation: int
    evaluations: int
    random_state: Mapping[str, Any] | None = None  # kept only at the end of a generation
    kept: Mapping[str, Any] | None = None  # likewise: what the loop gave to `search.keep`


class Mark(NamedTuple):
    """Something to point out in a step's picture: a named individual, a group, or a shape."""

    role: (
        str  # a key of evolab.views.drawing.palette.STYLES, such as "parent", "child" or "dropped"
    )
    what: Individual | Population | Floats  # a shape is its corners in objective space
    name: str = ""


@frozen
class Step:
    """What was decided (`kind`), when (`moment`), and the state afterwards. It never changes."""

    moment: Moment
    kind: str
    population: Population
    archive: Population | None = field(default=None, kw_only=True)
    sentence: str = field(default="", kw_only=True)  # this and the next are for steps
    point_out: Sequence[Mark] = field(default=(), kw_only=True)  # too simple to need a class

    def __post_init__(self) -> None:
        for value in self.__dict__.values():
            if type(value) is np.ndarray:
                value.setflags(write=False)

    def explain(self) -> str:
        """What was decided and why, with the real numbers."""
        event = " ends" if self.ends_generation else f", {self.kind}"
        return self.sentence or f"Generation {self.generation}{event}: {self._standing()}"

    def marks(self) -> list[Mark]:
        """Whom the picture should point out. Unless a step knows better, the best so far."""
        if self.point_out:
            return list(self.point_out)
        group = self.archive or self.population
        names = self.problem.objective_names
        return [
            Mark("best", group[int(best)], f"best {name}")
            for best, name in zip(group.costs.argmin(axis=0), names[:4])
        ]

    def decisions(self) -> Sequence[Step]:
        """The single decisions inside a step that dealt with many individuals at once."""
        return ()

    def making(self) -> Sequence[Step]:
        """For a step about one child, how that child was made."""
        return ()

    def inside(self) -> Sequence[Step]:
        """What the player steps into."""
        return self.decisions() or self.making()

    def find(self, kind: str) -> Iterator[tuple[tuple[int, ...], Step]]:
        """This step and the decisions inside it that are of a kind, each with the way down to it."""
        if self.kind == kind:
            yield (), self
        if isinstance(self, Phase) and kind not in (*self.outcomes(), *self.deep_kinds):
            return
        if isinstance(self, Decision) and kind not in self.phase.deep_kinds:
            return
        for index, decision in enumerate(self.inside() if kind in MAKING else self.decisions()):
            for way, found in decision.find(kind):
                yield (index, *way), found

    @property
    def generation(self) -> int:
        return self.moment.generation

    @property
    def evaluations(self) -> int:
        return self.moment.evaluations

    @property
    def ends_generation(self) -> bool:
        """Can a run start from here?"""
        return self.moment.random_state is not None

    @property
    def algorithm(self) -> Algorithm:
        return self.moment.setup.algorithm

    @property
    def problem(self) -> Problem:
        """The problem, in the encoding that this step's solutions have."""
        return self.moment.setup.searched

    @property
    def options(self) -> Mapping[str, Any]:
        return self.moment.setup.options

    @property
    def solutions(self) -> Array:
        return self.population.solutions

    @property
    def objectives(self) -> Floats:
        return self.population.objectives

    @property
    def line(self) -> int | None:
        """Which line of `algorithm.lines` this step belongs to, counting from 0."""
        return self.algorithm.line_of.get(self.kind)

    def what_if(self, **changes: Any) -> Run:
        """A run that carries on from this step, with the same options except for `changes`."""
        return self.moment.setup.remake(start=self, **changes)

    def _on_constraints(self, *judged: Individual | Population) -> str:
        """The rule that applies, if any of those being judged is infeasible."""
        if not any(np.max(one.costs, initial=0) >= INFEASIBLE for one in judged):
            return ""
        return " Feasible beats infeasible, and a smaller violation beats a larger."

    def _standing(self) -> str:
        infeasible = np.count_nonzero(self.population.violations)
        if infeasible:
            return f"{self._leaders()} Infeasible members: {infeasible}."
        return self._leaders()

    def _leaders(self) -> str:
        if self.population.costs.shape[1] == 1:
            best = self.population[int(self.population.costs.argmin())]
            return f"the best of {count(len(self.population), 'member')} scores {best.describe()}."
        unbeaten = int(first_front(self.population.costs).sum())
        return (
            f"{unbeaten} of {count(len(self.population), 'member')} {are(unbeaten)} non-dominated."
        )

    def __deepcopy__(self, memo: object) -> Step:
        return self  # it never changes

    def __repr__(self) -> str:
        return f"[{self.kind}] {self.explain()}"

    def _repr_mimebundle_(self, **_: object) -> object:
        from evolab.views.steps import poster  # so matplotlib loads only when it is needed

        return poster(self)


Steps: TypeAlias = Iterator[Step]


@dataclass(frozen=True)
class NoStep:
    """Stands where a step was not kept. None would pass for `start=None`, and begin from nothing."""

    reason: str

    def __bool__(self) -> Literal[False]:
        return False

    def what_if(self, **changes: Any) -> NoReturn:
        raise self.refusal()

    def refusal(self) -> ValueError:
        return ValueError(
            f"This result has no last step to carry on from, because {self.reason}. Run again with "
            "its .options, its .seed and more generations; the run will pass through the same state."
        )


@frozen
class Phase(Step):
    """A step that deals with many individuals at once, and can unfold into single decisions."""

    deep_kinds: ClassVar[tuple[str, ...]] = ()  # of the steps that its decisions unfold into

    def outcomes(self) -> Sequence[str]:
        """The kind of each decision."""
        raise NotImplementedError

    def explain_one(self, index: int) -> str:
        raise NotImplementedError

    def marks_of(self, index: int) -> list[Mark]:
        raise NotImplementedError

    def decisions_of(self, index: int) -> Sequence[Step]:
        return ()

    def making_of(self, index: int) -> Sequence[Step]:
        return ()

    def decisions(self) -> Sequence[Step]:
        moment = self.moment._replace(random_state=None, kept=None)
        return [
            Decision(moment, kind, self.population, phase=self, index=index, archive=self.archive)
            for index, kind in enumerate(self.outcomes())
        ]


@frozen
class Decision(Step):
    """One of the decisions of a `phase`, whose arrays hold the data."""

    phase: Phase
    index: int

    def explain(self) -> str:
        return self.phase.explain_one(self.index)

    def marks(self) -> list[Mark]:
        return self.phase.marks_of(self.index)

    def decisions(self) -> Sequence[Step]:
        return self.phase.decisions_of(self.index)

    def making(self) -> Sequence[Step]:
        return self.phase.making_of(self.index)


@frozen
class Start(Step):
    inherited: int  # how many members came from the step that the run started from
    given: int = 0  # how many came from the option `initial`

    def explain(self) -> str:
        size = len(self.population)
        if self.inherited:
            origin = f"The population is resized from {self.inherited} to {size}"
        elif self.given:
            origin = f"The first population is {self.given} given and {size - self.given} random"
        else:
            origin = "The first population is drawn at random"
        return f"{origin}: {self._standing()}"
