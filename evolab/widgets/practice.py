"""Practice: the student is the algorithm, and each move is judged at once."""

from __future__ import annotations

import secrets
from typing import NamedTuple

import numpy as np

from evolab.archives import Archive
from evolab.course.drills.drill import TOPICS, Setting, Topic, Turn
from evolab.options import one_of, whole_number
from evolab.problems.points import Points
from evolab.steps import Run
from evolab.steps.runs import check_run
from evolab.views.board import BoardView
from evolab.views.drawing.canvas import Bundle, bundle, captioned
from evolab.widgets.playground import Place, places_in
from evolab.widgets.stage import Control, Scene, Stage
from evolab.words import count, listed, point

REACH = 0.04  # how near a click must be to a piece, as a share of the picture's width


def practise(run: Run | Archive, *, topic: str | None = None, seed: int | None = None) -> Practice:
    """Carry out a run's algorithm yourself, or an archive's, on a small case with easy numbers.

    The rules, and the objectives' names and directions, are the run's. The case is a fresh one each
    time, unless `seed` fixes the first. `topic` is one of `.topics`, which the widget's menu lists.
    """
    if isinstance(run, Archive):
        directions = np.resize(run.maximize, 2).tolist()
        setting = Setting(Points(2, directions), {}, frozenset(), archive=run)
    else:
        check_run(run)
        setting = Setting(run.setup.searched, run.options, frozenset(run.algorithm.line_of))
    topics = [one for one in TOPICS if one.suits(setting)]
    if not topics:
        raise ValueError(f"There is no practice for {run!r}. ev.play steps through any run.")
    return Practice(setting, topics, topic, seed)


class Made(NamedTuple):
    move: str
    reason: str
    first_time: bool


class Practice(Stage):
    """`move(name)` makes one of `moves`. `score` counts the turns that were right first time."""

    def __init__(
        self, setting: Setting, topics: list[Topic], topic: str | None, seed: int | None
    ) -> None:
        self._setting = setting
        self._drills = {one.name: one.drill for one in sorted(topics, key=lambda one: one.last)}
        self.topics = list(self._drills)
        self.topic = self.topics[0] if topic is None else topic
        one_of("topic", self.topic, self.topics)
        self.seed = (
            secrets.randbelow(10**6) if seed is None else whole_number("seed", seed, least=0)
        )
        self.view = BoardView()
        self._begin()
        super().__init__()
        self.refresh()

    def _begin(self) -> None:
        self._drill = self._drills[self.topic](self._setting, np.random.default_rng(self.seed))
        self.turn: Turn = next(self._drill)
        self.made: list[Made] = []
        self._tried: list[str] = []  # wrong moves, in this turn
        self._verdict = ""
        self._state = "practice"

    @property
    def moves(self) -> list[str]:
        return list(self.turn.moves)

    @property
    def finished(self) -> bool:
        return not self.turn.moves

    @property
    def score(self) -> int:
        return sum(made.first_time for made in self.made)

    def move(self, name: str) -> None:
        one_of("The move", name, self.moves)
        self.act("move", name)

    def on_move(self, name: str) -> None:
        if name not in self.turn.moves:  # a second click, meant for the turn before
            return
        right, reason = self.turn.moves[name]
        if right:
            self._make(name, f"✓ Last move: {reason}", first_time=not self._tried)
        else:
            self._tried.append(name)
            self._verdict = f"✗ {reason} Try again."
            self._state = "wrong"

    def on_show(self, _: None = None) -> None:
        for name, (right, reason) in self.turn.moves.items():
            if right:
                self._make(name, f"The move was “{name}”. {reason}", first_time=False)
                return

    def on_answer(self, _: None) -> None:
        while not self.finished:
            self.on_show()

    def on_again(self, _: None) -> None:
        self.seed = secrets.randbelow(10**6)
        self._begin()

    def on_topic(self, topic: str) -> None:
        self.topic = topic
        self.on_again(None)

    def on_press(self, place: Place) -> None:
        targets = self._targets()
        size = self.view.canvas.figure.bbox.size
        offsets = np.reshape([at for _, at in targets], (-1, 2)) - place
        gaps = np.hypot(*(offsets * size / size[0]).T)
        if len(gaps) and gaps.min() < REACH:
            self.on_move(targets[int(gaps.argmin())][0])

    def on_drag(self, _: Place) -> None:
        """Pieces are only clicked."""

    on_release = on_remove = on_drag

    def _make(self, name: str, verdict: str, first_time: bool) -> None:
        self.made.append(Made(name, self.turn.moves[name].reason, first_time))
        self._tried = []
        self._verdict = verdict
        self._state = "right"
        try:
            self.turn = self._drill.send(name)
        except StopIteration as end:
            self.turn = end.value

    @property
    def places(self) -> dict[str, list[float]]:
        """Where in the picture each move that is a piece lies; of two places, the first."""
        return dict(reversed(self._targets()))

    def _targets(self) -> list[tuple[str, list[float]]]:
        return [
            (piece.name, places_in(layer, piece.at)[0])
            for chart, layer in zip(self.turn.charts, self.view.layers)
            for piece in chart.pieces
            if piece.name in self.turn.moves
        ]

    def poster(self) -> Bundle:
        """Always the same example, so that a stored lesson does not change when it is run."""
        turn = next(self._drills[self.topic](self._setting, np.random.default_rng(0)))
        return bundle(captioned(BoardView().show(turn.charts).render(), turn.prompt), turn.prompt)

    def scene(self) -> Scene:
        image = self.view.show(self.turn.charts).render()
        pieces = [piece for chart in self.turn.charts for piece in chart.pieces]
        named = [f"{one.label} at {point(one.at)}" for one in pieces if one.label]
        moves = [
            Control("button", "move", name, name, enabled=name not in self._tried)
            for name in self.moves
        ]
        helps = [
            Control("button", "show", "Show this move", enabled=not self.finished),
            Control("button", "answer", "Model answer", enabled=not self.finished),
            Control("button", "again", "New case"),
        ]
        if len(self.topics) > 1:
            helps.append(Control("menu", "topic", "practise", self.topic, choices=self.topics))
        score = f"{self.score} of {count(len(self.made), 'move')} right first time"
        answer = [
            [made.move, "✓" if made.first_time else "missed", made.reason] for made in self.made
        ]
        return Scene(
            images=[image],
            description=f"{self.turn.prompt} The picture shows {listed(named, 26)}."
            if named
            else "",
            sentence=f"Finished: {score}. {self.turn.prompt}"
            if self.finished
            else self.turn.prompt,
            verdict=self._verdict,
            controls=[moves, helps],
            status=f"{self.topic} · {score} · made-up case {self.seed}",
            hint="Click in the picture, or use the buttons." if self._targets() else "",
            table=[["right move", "first time", "why"], *answer] if self.finished else (),
            handles=[at for _, at in self._targets()],
            state=self._state,
        )
