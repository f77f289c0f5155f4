"""The archive playground: offer the same points to several archives, and see what each keeps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from evolab import archives as kinds
from evolab import indicators
from evolab.archives.archive import Archive
from evolab.archives.offer import Offer
from evolab.arrays import Floats, as_points
from evolab.options import one_of, whole_number
from evolab.pareto import first_front
from evolab.views.drawing.canvas import Bundle, Canvas
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import STYLES
from evolab.views.panels.objectives import draw_marks
from evolab.views.panels.spaces import Extent, Plane
from evolab.widgets.playground import Place, Playground
from evolab.widgets.stage import Control, Scene
from evolab.words import count, listed, number, point

POLICIES: dict[str, Callable[[int], Archive]] = {
    "FUC": kinds.NearestInObjectives,
    "clustering": kinds.Clustering,
    "crowding": kinds.Crowding,
    "unbounded": lambda capacity: kinds.Unbounded(),
}
MOST_POINTS = 300


@DRAWING
def archives(
    points: ArrayLike | None = None,
    *,
    capacity: int = 5,
    policies: Sequence[str] = ("FUC", "clustering", "crowding"),
    offered: int = 0,
) -> "ArchivePlayground":
    """Stream minimised `points` to several archives, or click to offer your own.

    `offered` is how many have been offered at the start. Without `points`, the stream creeps
    towards a curved front, as a search would.
    """
    return ArchivePlayground(
        _example_stream() if points is None else points, capacity, policies, offered
    )


def _example_stream(size: int = 80) -> Floats:
    rng = np.random.default_rng(1)
    angles = rng.uniform(0, np.pi / 2, size)
    radii = 9 - rng.random(size) * np.geomspace(2.5, 0.3, size)
    return np.column_stack([9.5 - radii * np.cos(angles), 9.5 - radii * np.sin(angles)]).round(1)


@dataclass
class Ledger:
    """One archive, and the harm that its evictions have done."""

    archive: Archive
    last: Offer | None = None
    hypervolume: float = 0
    change: float = 0
    times_worse: int = 0
    extremes_lost: int = 0

    def offer(self, newcomer: Floats, reference: Floats) -> None:
        self.last = self.archive.offer(newcomer)
        inside = self.archive.objectives[(self.archive.objectives < reference).all(axis=1)]
        hypervolume = indicators.hypervolume(inside, reference)
        self.change = round(hypervolume - self.hypervolume, 9)
        self.hypervolume = hypervolume
        self.times_worse += self.change < 0
        self.extremes_lost += bool(self.last.lost_extremes)

    @property
    def warning(self) -> str:
        setbacks = []
        if self.last and self.last.lost_extremes:
            setbacks.append(f"lost its best {listed(self.last.lost_extremes)}")
        if self.change < 0:
            setbacks.append("got worse")
        return " and ".join(setbacks)


class ArchivePlayground(Playground):
    def __init__(
        self, points: ArrayLike, capacity: int, policies: Sequence[str], offered: int
    ) -> None:
        stream = as_points(points)
        if (
            len(stream) > MOST_POINTS
            or not np.isfinite(stream).all()
            or stream.shape[1] not in (0, 2)
        ):
            raise ValueError(
                f"The playground takes up to {MOST_POINTS} finite points with two objectives."
            )
        self.stream = list(stream)
        self.policies = [policies] if isinstance(policies, str) else list(policies)
        whole_number("The number of policies", len(self.policies), most=len(POLICIES))
        for policy in self.policies:
            one_of("Each of policies", policy, POLICIES)
        self.capacity = whole_number("capacity", capacity, most=20)
        self.offered = whole_number("offered", offered, least=0, most=len(stream))
        self.extent = Extent.for_playing(stream)
        self.canvas = Canvas(3)
        width = min(1 / len(self.policies), 0.4)
        left = (1 - width * len(self.policies)) / 2
        self.planes = []
        for k, policy in enumerate(self.policies):
            where = (left + k * width + 0.065, 0.14, width - 0.08, 0.68)
            self.planes.append(Plane(self.canvas, where, self.extent, ("f1", "f2"), (False, False)))
            self.planes[-1].layer.ax.title.set_text(policy)
        self.typed = ""
        self._replay()
        for ledger in self.ledgers:  # it opens on the offer to come, not on the last one
            ledger.last = None
            ledger.change = 0
        super().__init__()
        self.refresh()

    def _replay(self) -> None:
        self.ledgers = [Ledger(POLICIES[policy](self.capacity)) for policy in self.policies]
        for newcomer in self.stream[: self.offered]:
            for ledger in self.ledgers:
                ledger.offer(newcomer, self.extent.high)

    def on_forward(self, _: None = None) -> None:
        if self.offered < len(self.stream):
            for ledger in self.ledgers:
                ledger.offer(self.stream[self.offered], self.extent.high)
            self.offered += 1

    on_generation = on_forward  # what Play sends at its fastest

    def on_back(self, _: None) -> None:
        self.on_offered(max(self.offered - 1, 0))

    def on_offered(self, how_many: int) -> None:
        self.offered = how_many
        self._replay()

    def on_capacity(self, capacity: int) -> None:
        self.capacity = capacity
        self._replay()

    def on_press(self, place: Place) -> None:
        for plane in self.planes:
            self.layer = plane.layer
            super().on_press(place)

    def on_remove(self, place: Place) -> None:
        """An offer cannot be unmade, except with Back."""

    def click(self, at: Floats) -> None:
        self.stream.insert(self.offered, self.extent.snap(at, 100))
        self.on_forward()

    def on_typed(self, text: str) -> None:
        self.typed = text

    def on_own(self, _: None) -> None:
        try:
            x, y = map(float, self.typed.strip("() ").replace(",", " ").split())
        except ValueError:
            x = y = np.nan
        if not np.array_equal(self.extent.clip([x, y]), [x, y]):
            self.notice = "Type two numbers that lie on the chart, such as: 4, 5.5"
            return
        self.stream.insert(self.offered, np.array([x, y]))
        self.on_forward()

    def poster(self) -> Bundle:
        """Empty charts would tell a reader nothing, so the still shows the end of the stream."""
        if self.offered:
            return super().poster()
        self.on_offered(len(self.stream))
        try:
            return super().poster()
        finally:
            self.on_offered(0)

    def _sentence(self) -> str:
        """A line for each archive; but archives that did the same share one."""
        told: dict[str, list[str]] = {}
        for policy, ledger in zip(self.policies, self.ledgers):
            if ledger.last:
                fall = f" Its hypervolume falls by {number(-ledger.change)}."
                story = ledger.last.explain() + (fall if ledger.change < 0 else "")
                told.setdefault(story, []).append(policy)
        if told:
            return "\n".join(f"{listed(names)}: {story}" for story, names in told.items())
        upcoming = [f" The next is {point(one)}." for one in self.stream[self.offered :][:1]]
        return f"So far, {count(self.offered, 'point')} offered.{''.join(upcoming)}"

    def scene(self) -> Scene:
        self.canvas.clear()
        seen = np.reshape(self.stream[: self.offered], (-1, 2))
        table = [
            ["archive", "this offer", "members", "hypervolume", "times worse", "extremes lost"]
        ]
        for policy, plane, ledger in zip(self.policies, self.planes, self.ledgers):
            plane.frame()
            plane.group(seen[first_front(seen)], STYLES["member"], "best ever offered")
            plane.group(ledger.archive.objectives, STYLES["archive"]._replace(size=5.5), "archive")
            for upcoming in self.stream[self.offered :][:1]:
                plane.one(upcoming, STYLES["mate"]._replace(size=6, width=1.2), "next")
            draw_marks(plane, ledger.last.marks() if ledger.last else [])
            kind = ledger.last.kind if ledger.last else ""
            figures = (
                len(ledger.archive),
                ledger.hypervolume,
                ledger.times_worse,
                ledger.extremes_lost,
            )
            table.append(
                [policy, ": ".join(filter(None, [kind, ledger.warning])), *map(number, figures)]
            )
        more = self.offered < len(self.stream)
        total = len(self.stream)
        buttons = [
            Control("button", "back", "◀ Back", key="ArrowLeft", enabled=self.offered > 0),
            Control("play", "play", "Play", key=" ", enabled=more),
            Control("button", "forward", "Offer ▶", key="ArrowRight", enabled=more),
            Control("slider", "offered", "offered", self.offered, (0, total, 1)),
            Control("slider", "capacity", "capacity", self.capacity, (1, 20, 1)),
        ]
        own = [
            Control("text", "typed", "your own point", self.typed, then="own"),
            Control("button", "own", "Offer it"),
        ]
        return Scene(
            images=[self.canvas.render()],
            sentence=self._sentence(),
            controls=[[*buttons, *own]],
            hint="Click in any chart to offer a point of your own to all the archives.",
            table=table,
            handles=[],
        )
