"""Going back and forth in a run, in bounded memory.

Recent generations are kept whole. Of the older ones only a few last steps are kept, and the rest
are computed again from those when they are wanted.
"""

from collections import OrderedDict
from collections.abc import Generator, Iterator
from itertools import chain
from time import monotonic
from typing import TypeVar
from weakref import WeakKeyDictionary

from evolab.steps import Run, Step
from evolab.widgets.tracing import Pause, pauses_in

KEPT_GENES = 6_000_000  # in recent generations, and as many again in checkpoints
MOST_KEPT = 64
QUICK = 0.4  # seconds for a generation

Found = TypeVar("Found")


def finish(visit: Generator[str, None, Found]) -> Found:
    """The outcome of a visit, for when nobody is watching its progress."""
    try:
        while True:
            next(visit)
    except StopIteration as end:
        found: Found = end.value
        return found


class Timeline:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.error: Exception | None = None  # what stopped the run early, if anything
        self.pauses: WeakKeyDictionary[Step, list[Pause]] = WeakKeyDictionary()
        self._ahead: Iterator[list[Step]] | None = self._generations_after(None)
        self._frontier: Step | None = None  # from which `_ahead` can be rebuilt
        began = monotonic()
        steps = next(filter(None, self._ahead), None)
        self._last_cost = monotonic() - began  # in seconds, of the newest whole generation
        self._cost_so_far = 0.0
        if steps is None:
            raise self.error or ValueError(f"{run.algorithm} yielded no steps to play.")
        self.first = self.reached = steps[0].generation
        self.last = max(run.setup.generations, self.first)  # until the run proves shorter
        genes = len(steps[0].population) * max(steps[0].problem.encoding.size, 50)
        self._room = min(max(KEPT_GENES // genes, 2), MOST_KEPT)
        self._recent = OrderedDict({self.first: steps})
        self._checkpoints: dict[int, Step] = {}
        self._spacing = 1

    def visit(self, generation: int) -> Generator[str, None, list[Step]]:
        """The steps of a generation, or of the last if the run ends sooner. Yields its progress."""
        while self.reached < min(generation, self.last):
            self._advance()
            yield f"Computing generation {self.reached + 1}… Any control stops it."
        generation = max(self.first, min(generation, self.last))
        if generation not in self._recent:
            earlier = [number for number in self._checkpoints if number < generation]
            for steps in self._generations_after(
                self._checkpoints[max(earlier)] if earlier else None
            ):
                if steps:
                    newest = steps
                    self._remember(steps[0].generation, steps)
                    if steps[0].generation >= generation:
                        break
                yield f"Replaying up to generation {generation}… Any control stops it."
            self._remember(generation, newest)
        self._recent.move_to_end(generation)
        return self._recent[generation]

    def is_quick_to_reach(self, generation: int) -> bool:
        return generation in self._recent or max(self._last_cost, self._cost_so_far) < QUICK

    def _advance(self) -> None:
        """Compute one more step."""
        ahead = self._ahead or self._generations_after(self._frontier)
        self._ahead = None  # an interrupt kills the generator; then it is rebuilt next time
        began = monotonic()
        steps = next(ahead, None)
        self._cost_so_far += monotonic() - began
        if steps is None:
            self.last = self.reached
        elif steps and steps[0].generation > self.reached:
            self._reach(steps)
        self._ahead = ahead

    def _reach(self, steps: list[Step]) -> None:
        self._remember(steps[0].generation, steps)
        self.reached = steps[0].generation
        self._last_cost = self._cost_so_far
        self._cost_so_far = 0
        if not (self.run.resumable and steps[-1].ends_generation):
            return
        self._frontier = steps[-1]
        if self.reached % self._spacing == 0:
            self._checkpoints[self.reached] = steps[-1]
            if len(self._checkpoints) > self._room:
                self._spacing *= 2
                kept = self._checkpoints.items()
                self._checkpoints = {at: step for at, step in kept if at % self._spacing == 0}

    def _remember(self, generation: int, steps: list[Step]) -> None:
        self._recent[generation] = steps
        if len(self._recent) > self._room:
            self._recent.popitem(last=False)

    def _generations_after(self, checkpoint: Step | None) -> Iterator[list[Step]]:
        """Each generation's steps when it is complete, and an empty list after every other step."""
        start = checkpoint or self.run.start
        opening = [start] if start and not checkpoint else []
        steps: list[Step] = []
        try:
            loop = self.run.steps_after(start)
            for step in chain(opening, loop):
                if step is not start and isinstance(step, Step):
                    self.pauses[step] = pauses_in(loop)
                if steps and step.generation != steps[0].generation:
                    yield steps
                    steps = []
                else:
                    yield []
                steps.append(step)
        except Exception as error:  # the steps up to here are still worth showing
            self.error = error
        if steps:
            yield steps
