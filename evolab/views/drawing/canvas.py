"""A figure that is made once, and whose moving parts are painted over a saved background."""

import base64
import html
import io
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Figure
from PIL import Image

from evolab.views.drawing.fonts import lend_fonts
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.layer import Layer
from evolab.views.drawing.lettering import outline, shortened
from evolab.views.drawing.palette import INK, WHITE, Style

WIDTH = 7.0  # in inches
SHOWN = 700  # the same, in the browser's pixels
DPI = 200  # so that it is sharp on a high-density screen
ORDINARY_DPI = 120  # enough for any other screen, at a third of the pixels
CAPTION_WIDTH = 96  # letters in a line

_dpi = ContextVar("dpi", default=DPI)


@contextmanager
def at_density(dpi: int) -> Iterator[None]:
    """Within this, canvases render at another resolution."""
    token = _dpi.set(dpi)
    try:
        yield
    finally:
        _dpi.reset(token)


Rectangle = tuple[float, float, float, float]  # left, bottom, width, height, as shares of the whole
Bundle = tuple[dict[str, Any], dict[str, Any]]  # what a notebook shows, and its metadata


class Picture(Figure):
    """A matplotlib figure that shows itself in a notebook, with alt text, and without pyplot."""

    description = ""

    @DRAWING
    def __init__(self, height: float = 3.5, **options: Any) -> None:
        super().__init__(figsize=(WIDTH, height), dpi=DPI, facecolor=WHITE, **options)
        FigureCanvasAgg(self)

    @DRAWING
    def draw(self, renderer: Any) -> None:
        lend_fonts(self)
        super().draw(renderer)

    @DRAWING
    def savefig(self, *arguments: Any, **options: Any) -> None:
        lend_fonts(self)
        super().savefig(*arguments, **options)

    def pixels(self) -> Image.Image:
        canvas: Any = self.canvas
        return Image.frombuffer("RGBX", canvas.get_width_height(), canvas.buffer_rgba(), "raw")

    def _repr_mimebundle_(self, **_: object) -> Bundle:
        with DRAWING:
            self.canvas.draw()
            return bundle(self.pixels(), self.description)

    def __repr__(self) -> str:
        return f"<Picture: {self.description}>"


def pixels_of(figure: Figure) -> Image.Image:
    """Of any figure, the user's own too."""
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=DPI * WIDTH / figure.get_figwidth(), facecolor=WHITE)
    return Image.open(file).convert("RGB")


def style_axes(ax: Axes, xlabel: str = "", ylabel: str = "", title: str = "") -> Axes:
    """The course's look."""
    ax.set_facecolor(WHITE)
    ax.grid(False)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set(color=INK, linewidth=0.7)
    ax.tick_params(labelsize=8, colors=INK, length=2.5, pad=2)
    ax.locator_params(nbins=7)
    text: dict[str, Any] = {"color": INK, "parse_math": False, "usetex": False}
    ax.set_xlabel(xlabel, fontsize=9, labelpad=2, **text)
    ax.set_ylabel(ylabel, fontsize=9, labelpad=2, **text)
    ax.set_title(title, fontsize=9, pad=4, **text)
    return ax


def better(name: str, maximize: bool) -> str:
    """An axis label that says which way is better."""
    return (
        f"{shortened(name, 22)}  (better →)" if maximize else f"(← better)  {shortened(name, 22)}"
    )


class Canvas:
    """Panels to paint on, and above them a key to whatever the current frame shows."""

    def __init__(self, height: float = 3.5) -> None:
        self.figure = Picture(height)
        self.layers: list[Layer] = []
        self._background: Any = None
        self._background_shows: object = None
        self._key = self.panel((0, 1 - 0.26 / height, 1, 0.26 / height), bare=True)
        self._key.ax.set_xlim(0, WIDTH * 72)  # in points
        self._key_entries: dict[str, tuple[Style, str]] = {}
        self._key_shows: object = None
        self._painted_keys: dict[object, Any] = {}

    def panel(
        self,
        where: Rectangle,
        xlabel: str = "",
        ylabel: str = "",
        title: str = "",
        *,
        bare: bool = False,
    ) -> Layer:
        ax = style_axes(self.figure.add_axes(where), xlabel, ylabel, title)
        ax.set(xlim=(0, 1), ylim=(0, 1))
        if bare:
            ax.set_axis_off()
        self.layers.append(Layer(ax))
        return self.layers[-1]

    def key(self, text: str, style: Style, shape: str = "dot") -> None:
        """Explain a "dot", "line" or "area" in this frame."""
        self._key_entries.setdefault(text, (style, shape))

    def clear(self) -> None:
        self._key_entries.clear()
        for layer in self.layers[1:]:
            layer.clear()

    def forget_background(self) -> None:
        """Call this after drawing with matplotlib itself, and not on a layer."""
        self._background_shows = None

    def render(self) -> Image.Image:
        """The current frame. It shares memory with the figure, so use it before the next one."""
        canvas: Any = self.figure.canvas
        with DRAWING:
            if self.figure.dpi != _dpi.get():
                self.figure.set_dpi(_dpi.get())
                self.forget_background()
                self._painted_keys.clear()
            shows = [
                (layer.ax.viewLim.bounds, layer.ax.get_xlabel(), layer.ax.get_ylabel())
                for layer in self.layers
            ]
            if shows != self._background_shows:
                self._background = self._draw_background()
                self._background_shows = shows
            canvas.restore_region(self._background)
            self._paint_key(canvas)
            for layer in self.layers[1:]:
                layer.draw(canvas.get_renderer())
            return self.figure.pixels()

    def finished(self, description: str) -> Picture:
        """The current frame as an ordinary figure."""
        self._write_key()
        self.figure.description = description
        return self.figure

    def _draw_background(self) -> Any:
        canvas: Any = self.figure.canvas
        for layer in self.layers:
            layer.set_visible(False)
        canvas.draw()
        for layer in self.layers:
            layer.set_visible(True)
        return canvas.copy_from_bbox(self.figure.bbox)

    def _paint_key(self, canvas: Any) -> None:
        """A run has only a few different keys, so each is painted once and then copied."""
        entries = tuple(self._key_entries.items())
        if entries != self._key_shows:
            self._write_key()
        if entries in self._painted_keys:
            canvas.restore_region(self._painted_keys[entries])
            return
        self._key.draw(canvas.get_renderer())
        if len(self._painted_keys) < 20:
            self._painted_keys[entries] = canvas.copy_from_bbox(self._key.ax.bbox)

    def _write_key(self) -> None:
        self._key.clear()
        self._key_shows = tuple(self._key_entries.items())
        widths = np.array([outline(text)[2] + 3.4 for text in self._key_entries])
        size = min(8.5, WIDTH * 71 / max(widths.sum(), 1))
        starts = (WIDTH * 72 - size * widths.sum()) / 2 + size * (widths.cumsum() - widths + 0.5)
        for x, (text, (style, shape)) in zip(starts, self._key_entries.items()):
            if shape == "dot":
                self._key.dots((x + 0.8 * size, 0.5), style._replace(size=min(style.size, 9)))
            elif shape == "line":
                self._key.line([(x, 0.5), (x + 1.6 * size, 0.5)], style)
            else:
                self._key.boxes(x, 0.28, x + 1.5 * size, 0.72, style)
            self._key.text((x + 1.9 * size, 0.5), text, size=size)


def jpeg(image: Image.Image) -> bytes:
    """For moving pictures: several times quicker to encode than PNG."""
    file = io.BytesIO()
    image.save(file, "JPEG", quality=88)
    return file.getvalue()


def png(image: Image.Image) -> bytes:
    """For pictures that are kept: small and exact enough."""
    file = io.BytesIO()
    image.convert("RGB").quantize(64, Image.Quantize.MEDIANCUT).save(file, "PNG")
    return file.getvalue()


@DRAWING
def captioned(image: Image.Image, sentence: str, rows: int = 0) -> Image.Image:
    """The image with a sentence under it, in at least `rows` lines."""
    lines = textwrap.wrap(sentence, CAPTION_WIDTH)
    rows = max(rows, len(lines))
    strip = Picture(0.19 * rows + 0.08)
    layer = Layer(strip.add_axes((0, 0, 1, 1), ylim=(rows, -0.2), frameon=False))
    layer.ax.set_axis_off()
    for row, line in enumerate(lines):
        layer.text((0.02, row + 0.4), line, size=min(9.5, WIDTH * 69 / outline(line)[2]))
    strip.canvas.draw()
    return stacked([image, strip.pixels()])


def stacked(images: list[Image.Image]) -> Image.Image:
    return Image.fromarray(np.vstack([np.asarray(image.convert("RGB")) for image in images]))


def image_tag(image: Image.Image, description: str) -> str:
    return _tag(base64.b64encode(png(image)).decode(), description)


def _tag(data: str, description: str) -> str:
    return (
        f'<img alt="{html.escape(description)}" width="{SHOWN}" src="data:image/png;base64,{data}">'
    )


def bundle(image: Image.Image, description: str) -> Bundle:
    """A picture for a notebook. Only the HTML form can carry alt text."""
    data = base64.b64encode(png(image)).decode()
    shown = {"image/png": data, "text/html": _tag(data, description), "text/plain": description}
    return shown, {"image/png": {"width": SHOWN, "alt": description}}
