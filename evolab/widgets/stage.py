"""What all the widgets share: a picture, a sentence and controls, and one request at a time.

The browser (stage.js) sends an action and waits until the answer is on screen before it sends the
next, keeping only the newest position of a slider or a drag. So the kernel never falls behind.
A request or its answer can get lost, so the browser repeats it, and the kernel acts on it once.
"""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from threading import RLock
from time import monotonic
from typing import Any

import anywidget
import traitlets
from IPython import get_ipython
from IPython.display import display
from PIL import Image

from evolab.views.drawing.canvas import (
    DPI,
    ORDINARY_DPI,
    WIDTH,
    Bundle,
    at_density,
    bundle,
    captioned,
    jpeg,
)
from evolab.views.drawing.house_style import DRAWING
from evolab.widgets.still import WIDGET, is_elsewhere, show_with_still

SLICE_SECONDS = 0.15  # a long job reports this often, and can then be interrupted by a click
MOST_OPEN = 30

Frame = dict[str, Any]  # a scene, as it goes to the browser
Job = Iterator[str]  # a long action yields a line on its progress now and then


@dataclass
class Control:
    """Using it calls the widget's method `on_<name>(value)`."""

    type: str  # "button", "toggle", "slider", "menu", "text", "play" or "speed"
    name: str
    label: str
    value: Any = None
    limits: tuple[float, float, float] | None = None  # a slider's least, most and step
    choices: Sequence[str] = ()
    shown: str = ""  # what a slider reads, if not simply its value
    key: str = ""  # the keyboard shortcut
    enabled: bool = True
    then: str = ""  # for a text, the action that Enter also takes


@dataclass
class Scene:
    images: Sequence[Image.Image]
    sentence: str
    controls: Sequence[Sequence[Control]] = ()  # in rows
    status: str = ""
    hint: str = ""
    table: Sequence[Sequence[str]] = ()  # the first row is the heading
    code: Sequence[str] = ()
    line: int | None = None
    handles: Sequence[Sequence[float]] | None = None  # what can be dragged, as shares of the image
    captions: Sequence[str] = ()  # one for each image, where there are several
    python: dict[str, Any] | None = None  # see tracing.py
    verdict: str = ""  # on the student's last move
    printed: str = ""  # text whose columns must line up
    error: str = ""
    state: str = ""  # for the style sheet
    description: str = ""  # of the picture, where the sentence is not one


class Stage(anywidget.AnyWidget):  # type: ignore[misc]
    _esm = Path(__file__).with_name("stage.js").read_text(encoding="utf-8")
    _css = Path(__file__).with_name("stage.css").read_text(encoding="utf-8")
    frame = traitlets.Dict().tag(sync=True)

    def __init__(self) -> None:
        super().__init__()
        self.notice = ""
        self.dpi = DPI
        self._job: Job | None = None
        self._acting = RLock()  # a cell may steer the widget while the browser does
        self._handled: dict[str, int] = {}  # the number of each view's newest request
        self.on_msg(self._on_message)
        _keep_track_of(self)

    def scene(self) -> Scene:
        raise NotImplementedError

    def act(self, action: str, value: Any = None) -> None:
        """Do what a control does, to the very end."""
        with self._acting:
            self.notice = ""
            self._job = None
            for _ in self._handler(action)(value) or ():
                pass
            self.refresh()

    def refresh(self, **extra: Any) -> None:
        epoch = self.frame.get("epoch", 0) + 1
        self.frame = self.drawn() | {"notice": self.notice, "epoch": epoch, "number": 0} | extra

    def drawn(self) -> Frame:
        with DRAWING, at_density(self.dpi):
            scene = self.scene()
            images = [jpeg(image) for image in scene.images]
        rows = [[vars(control) for control in row] for row in scene.controls]
        return vars(scene) | {"images": images, "controls": rows, "notice": "", "halted": False}

    def _handler(self, action: str) -> Callable[[Any], Job | None]:
        handler: Callable[[Any], Job | None] = getattr(self, f"on_{action}")
        return handler

    def _on_message(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        answer = {"answers": request["id"], "working": False}
        try:
            with self._acting:
                self.dpi = ORDINARY_DPI if request["pixels"] <= WIDTH * ORDINARY_DPI else DPI
                if self._is_new(request["id"]):
                    self._carry_out(request, answer)
                else:
                    self._amend(answer | {"working": self._job is not None})
        except KeyboardInterrupt:
            self._halt(answer | {"notice": "Interrupted. Any control carries on."})
        except (Exception, SystemExit) as error:  # otherwise it would reach only the log console
            self._halt(answer | {"notice": "", "error": report(error)})

    def _halt(self, answer: dict[str, Any]) -> None:
        self._job = None
        self._amend(answer | {"halted": True, "ahead": [], "wanted": 0})

    def _is_new(self, request_id: str) -> bool:
        view, _, number = str(request_id).rpartition("-")
        if not number.isdecimal():
            return True
        newest = self._handled.get(view, -1)
        self._handled[view] = max(newest, int(number))
        return int(number) > newest

    def _carry_out(self, request: dict[str, Any], answer: dict[str, Any]) -> None:
        if request["action"] != "continue":
            self.notice = ""
            self._job = None
            self._job = self._handler(request["action"])(request.get("value"))
        progress = self._work_a_while()
        if progress is None:
            self.refresh(**answer)
        else:
            self.refresh(**answer | {"working": True, "notice": progress})

    def _amend(self, changes: dict[str, Any]) -> None:
        """Send the frame again. It must differ from the last, or it would not be sent."""
        self.frame = {**self.frame, **changes, "amended": self.frame.get("amended", 0) + 1}

    def _work_a_while(self) -> str | None:
        until = monotonic() + SLICE_SECONDS
        for progress in self._job or ():
            if monotonic() > until:
                return progress
        self._job = None
        return None

    def poster(self) -> Bundle:
        """A still picture, for places where the widget cannot run."""
        scene = self.scene()
        return bundle(captioned(scene.images[0], scene.sentence), scene.sentence)

    def _ipython_display_(self, **_: object) -> None:
        if is_elsewhere():
            shown, metadata = self._repr_mimebundle_()
            display(shown, metadata=metadata, raw=True)
        else:
            show_with_still(self._link(), self._still())

    def _repr_mimebundle_(self, **_: object) -> Bundle:
        shown, metadata = self._still()
        del shown["text/html"]  # JupyterLab would show it in place of the widget
        return shown | self._link(), metadata

    def _still(self) -> Bundle:
        with self._acting, DRAWING:
            return self.poster()

    def _link(self) -> dict[str, Any]:
        return {WIDGET: {"version_major": 2, "version_minor": 1, "model_id": self.model_id}}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.frame.get('sentence')}>"

    def close(self) -> None:
        _open.pop(self, None)
        with suppress(AttributeError):  # when making the widget failed half way
            self.layout.close()
        super().close()


def report(error: BaseException) -> str:
    """An error, with the lines of the user's own code that led to it."""
    libraries = str(Path(__file__).parents[1]), "site-packages"
    stack = traceback.extract_tb(error.__traceback__)
    frames = [frame for frame in stack if not any(place in frame.filename for place in libraries)]
    return "".join([*traceback.format_list(frames[-3:]), *traceback.format_exception_only(error)])


_open: dict[Stage, tuple[str | None, str | None]] = {}  # the cell, and which execution of it


def _keep_track_of(stage: Stage) -> None:
    """Release the widgets that an earlier run of this cell made, so that they do not pile up."""
    cell, execution = _current_cell()
    for old, (old_cell, old_execution) in list(_open.items()):
        if (cell and old_cell == cell and old_execution != execution) or len(_open) >= MOST_OPEN:
            old.close()
    _open[stage] = cell, execution


def _current_cell() -> tuple[str | None, str | None]:
    request = getattr(get_ipython(), "parent_header", None) or {}
    return request.get("metadata", {}).get("cellId"), request.get("header", {}).get("msg_id")
