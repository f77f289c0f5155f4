"""The player: step through any run, and see each decision explained."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from evolab.options import whole_number
from evolab.steps import Phase, Run, Step
from evolab.steps.runs import check_kind, check_run
from evolab.views.drawing.canvas import Bundle, bundle, captioned, stacked
from evolab.views.steps import View, poster
from evolab.widgets.lookahead import LookingAhead
from evolab.widgets.stage import Control, Job, Scene, report
from evolab.widgets.timeline import Timeline, finish
from evolab.widgets.tracing import python_behind
from evolab.widgets.what_if import Future, changeable, parsed
from evolab.words import count


def play(run: Run, *, at: str | int | None = None, front: ArrayLike | None = None) -> Player:
    """Step through a run in a notebook, from its beginning. The run itself is not used up.

    `at` opens the player at a generation, or at the first step of a kind. `front` is a true front
    to draw, for problems that do not know their own.
    """
    check_run(run)
    player = Player(run, front)
    if isinstance(at, str):
        player.next(at)
    elif at is not None:
        player.seek(at)
    if at is not None:
        player.act("settle")
    return player


class Place(NamedTuple):
    """The steps of a generation, then those inside each step stepped into; and an index in each."""

    levels: tuple[Sequence[Step], ...]
    path: tuple[int, ...]

    @staticmethod
    def down(steps: Sequence[Step], *path: int) -> Place:
        levels = [steps]
        for index in path[:-1]:
            levels.append(levels[-1][index].inside())
        return Place(tuple(levels), path)

    @property
    def top(self) -> Step:
        """The step that the loop yielded."""
        return self.levels[0][self.path[0]]

    def at(self, index: int, depth: int = -1) -> Place:
        """Another step of one level, by default the innermost."""
        depth %= len(self.path)
        return Place(self.levels[: depth + 1], (*self.path[:depth], index))

    def following(self) -> Place | None:
        """The next step, unless the generation is over."""
        for depth in reversed(range(len(self.path))):
            if self.path[depth] + 1 < len(self.levels[depth]):
                return self.at(self.path[depth] + 1, depth)
        return None


class Player(LookingAhead[Place]):
    """`step` is what is on show. `forward`, `back`, `seek` and `next` do what the controls do."""

    def __init__(self, run: Run, front: ArrayLike | None = None) -> None:
        self.run = run
        self.timeline = Timeline(run)
        self._front = front
        self.place = Place.down(finish(self.timeline.visit(self.timeline.first)), 0)
        self._first = self.step
        self._zoomed = False
        self.view = View(self.step, front)
        self.future: Future | None = None
        self._option = ""  # in the what-if controls; none while they are hidden
        self._value = ""
        super().__init__()
        self.refresh()

    @property
    def step(self) -> Step:
        return self.place.levels[-1][self.place.path[-1]]

    def forward(self) -> None:
        self.act("forward")

    def back(self) -> None:
        self.act("back")

    def seek(self, generation: int) -> None:
        """Go to the end of a generation."""
        self.act("seek", whole_number("generation", generation, least=0))

    def next(self, kind: str) -> None:
        """Go to the next step or decision of this kind."""
        check_kind(kind, self.run.algorithm)
        self.act("find", kind)

    def what_if(self, **changes: Any) -> None:
        """From the last end of a generation, show a second future with other options beside this one."""
        self.act("branch", changes)

    def on_what_if(self, _: None) -> None:
        self.future = None
        self.on_option("" if self._option else changeable(self.run)[0])

    def on_option(self, option: str) -> None:
        self._option = option
        self._value = str({**self.run.options, "seed": self.run.seed}.get(option))

    def on_value(self, text: str) -> None:
        self._value = text

    def on_branch(self, changes: dict[str, Any] | None) -> Job:
        changes = changes or {self._option: parsed(self._value)}
        top = self.place.top
        start = (
            top if top.ends_generation else (yield from self.timeline.visit(top.generation - 1))[-1]
        )
        self.future = Future(start, changes, self.view, self._front)
        self._option, self._value = next((name, str(value)) for name, value in changes.items())

    def on_forward(self, _: None) -> Job:
        if following := self.place.following():
            self.place = following
        elif not self._at_end:
            yield from self._go(self.step.generation + 1, 0)

    def look_further(self) -> bool:
        before = self.step
        timelines = [self.timeline, self.future.timeline] if self.future else [self.timeline]
        needs_no_work = self.place.following() is not None
        for _ in self.on_forward(None) if needs_no_work or self._is_quick(timelines) else ():
            if not self._is_quick(timelines):
                break
        return self.step is not before

    def _is_quick(self, timelines: list[Timeline]) -> bool:
        return all(one.is_quick_to_reach(self.step.generation + 1) for one in timelines)

    def on_back(self, _: None) -> Job:
        path = self.place.path
        if path[-1]:
            self.place = self.place.at(path[-1] - 1)
        elif len(path) > 1:
            self.on_out(None)
        elif self.step.generation > self.timeline.first:
            yield from self._go(self.step.generation - 1, -1)

    def on_generation(self, _: None) -> Job:
        is_over = self.place.top is self.place.levels[0][-1]
        return self._go(self.step.generation + is_over, -1)

    def on_seek(self, generation: int) -> Job:
        return self._go(generation, -1)

    def on_position(self, position: int) -> None:
        self.place = self.place.at(min(position, len(self.place.levels[-1])) - 1)

    def on_into(self, _: None) -> None:
        if inside := self.step.inside():
            self.place = Place((*self.place.levels, inside), (*self.place.path, 0))

    def on_out(self, _: None) -> None:
        if len(self.place.path) > 1:
            self.place = self.place.at(self.place.path[-2], depth=-2)

    def on_settle(self, _: None) -> None:
        """Choose the axes for the step on show, which may be far from where the run began."""
        self._first = self.step
        self.view = View(self.step, self._front)

    def on_zoom(self, zoomed: bool) -> None:
        self._zoomed = zoomed
        self.view = View(self._first, self._front)
        if zoomed:
            self.view.zoom(self.step)

    def on_find(self, kind: str) -> Job:
        generation = self.step.generation
        steps = self.place.levels[0]
        here = self.place.path
        while True:
            for index in range(max(here[0], 0), len(steps)):
                for way, _ in steps[index].find(kind):
                    if (index, *way) > here:
                        self.place = Place.down(steps, index, *way)
                        return
            steps = yield from self.timeline.visit(generation + 1)
            here = (-1,)
            if steps[0].generation <= generation:
                self.notice = f"There is no further “{kind}” in this run."
                return
            generation = steps[0].generation
            yield f"Looking for “{kind}” in generation {generation}… Any control stops the search."

    def _go(self, generation: int, index: int) -> Job:
        steps = yield from self.timeline.visit(generation)
        if self.future:
            yield from self.future.timeline.visit(generation)
        past_the_end = steps[0].generation < generation
        self.place = Place.down(steps, len(steps) - 1 if past_the_end else index % len(steps))

    @property
    def _at_end(self) -> bool:
        return self.place.following() is None and self.step.generation >= self.timeline.last

    def scene(self) -> Scene:
        step = self.step
        images = [self.view.image(step)]
        captions = []
        sentence = step.explain()
        if future := self.future:
            other = finish(future.beside(step.generation, self.place.levels[0], self.place.path[0]))
            future.match_axes(self.view)
            images.append(future.view.image(other))
            captions = [f"As it is. {sentence}", f"With {future.name}. {other.explain()}"]
            sentence = f"The two runs are the same up to the end of generation {future.since}."
        return Scene(
            images=images,
            captions=captions,
            sentence=sentence,
            controls=self._controls(),
            status=f"{step.algorithm} · {step.kind} · {count(step.evaluations, 'evaluation')}"
            f" · seed {self.run.seed}{' · the end' if self._at_end else ''}",
            hint="Click the picture, then: ← → step, space plays, i steps in.",
            code=step.algorithm.lines,
            line=step.line,
            python=python_behind(self.timeline.pauses.get(self.place.top, [])),
            error=self._error(),
        )

    def _error(self) -> str:
        stopped = self.timeline.error if self.step.generation >= self.timeline.reached else None
        stopped = stopped or (self.future.timeline.error if self.future else None)
        return report(stopped) if stopped else ""

    def _controls(self) -> list[list[Control]]:
        generation = self.step.generation
        timeline = self.timeline
        inside = len(self.place.path) > 1
        more = not self._at_end
        earlier = generation > timeline.first or self.place.path != (0,)
        noun = "inner step" if inside else "step"
        at = self.place.path[-1] + 1
        total = len(self.place.levels[-1])
        unfolds = isinstance(self.step, Phase) or bool(self.step.inside())
        kinds = [kind for kind in self.run.algorithm.line_of if kind != "start"]
        buttons = [
            Control("button", "back", "◀ Back", key="ArrowLeft", enabled=earlier),
            Control("play", "play", "Play", key=" ", enabled=more),
            Control("button", "forward", "Step ▶", key="ArrowRight", enabled=more),
            Control("speed", "speed", "Speed"),
            Control("button", "generation", "Next generation", key="ArrowDown", enabled=more),
            Control("button", "into", "Step in", key="i", enabled=unfolds),
            Control("button", "out", "Out", key="o", enabled=inside),
            Control("menu", "find", "Next time that…", choices=kinds, enabled=bool(kinds)),
        ]
        sliders = [
            Control(
                "slider", "seek", "generation", generation, (timeline.first, timeline.last, 1),
                shown=f"{generation} of {timeline.last}",
            ),
            Control("slider", "position", noun, at, (1, total, 1), shown=f"{at} of {total}"),
            Control("toggle", "zoom", "zoom", self._zoomed, enabled=self.view.extent is not None),
            Control("button", "what_if", "Close" if self._option else "What if…", enabled=self.run.resumable),
        ]  # fmt: skip
        if not self._option:
            return [buttons, sliders]
        what_if = [
            Control(
                "menu", "option", "From here, what if", self._option, choices=changeable(self.run)
            ),
            Control("text", "value", "were", self._value, then="branch"),
            Control("button", "branch", "Show both"),
        ]
        return [buttons, sliders, what_if]

    def poster(self) -> Bundle:
        """The step on show; or in place of the random start, the first real decision."""
        step = self.step
        if self.future:
            scene = self.scene()
            panels = [captioned(*pair) for pair in zip(scene.images, scene.captions)]
            return bundle(stacked(panels), " ".join(scene.captions))
        if step.kind == "start":
            step = finish(self.timeline.visit(step.generation + 1))[0]
        return poster(step, self._front)
