"""A stretch of a run to share: a page that steps by itself, or a GIF for slides."""

import io
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from itertools import chain, dropwhile, islice
from pathlib import Path

from PIL import Image

from evolab.io.text import FilePath
from evolab.io.writing import destination, write_whole
from evolab.options import number_between, switch, whole_number
from evolab.steps import Run, Step
from evolab.steps.runs import check_kind, check_run
from evolab.views.drawing.canvas import CAPTION_WIDTH, captioned, image_tag
from evolab.views.steps import View

MOST_STEPS = 500
HERE = Path(__file__).parent
PAGE_STYLE = """
:root { color-scheme: light dark }
body { max-width: 700px; margin: 0 auto; padding: 12px; font: 16px/1.4 system-ui, sans-serif }
h1 { margin: 0; font-size: 1.15em; overflow-wrap: anywhere }
"""


def export(
    run: Run,
    path: FilePath,
    *,
    at: str | int | None = None,
    steps: int = 50,
    decisions: bool = False,
    seconds: float = 1.5,
    overwrite: bool = False,
) -> Path:
    """Write up to `steps` steps to NAME.html or NAME.gif. The run itself does not move.

    `at` is the generation to begin at, or a kind of step. With `decisions`, each phase is followed
    by the decisions inside it. `seconds` is how long a step is shown while playing.
    """
    check_run(run)
    steps = whole_number("steps", steps, most=MOST_STEPS)
    seconds = number_between("seconds", seconds, 0.1, 60)
    switch("decisions", decisions)
    switch("overwrite", overwrite)
    file = destination(path, overwrite)
    if file.suffix.lower() not in (".html", ".gif"):
        raise ValueError(f"The name must end in .html (a page) or .gif, and {file.name} does not.")
    stretch = list(islice(_steps_from(run, at, decisions), steps))
    if not stretch:
        wanted = f"{at!r} step" if isinstance(at, str) else f"step in generation {at}"
        raise ValueError(
            f"There is nothing to export: {run} has no {'steps' if at is None else wanted}. "
            "Choose another at=, or make a longer run."
        )
    if file.suffix.lower() == ".gif":
        return write_whole(file, _gif(stretch, seconds))
    return write_whole(file, _page(run, stretch, seconds).encode())


def _steps_from(run: Run, at: str | int | None, unfold: bool) -> Iterator[Step]:
    steps = run.steps_after(run.start)
    if isinstance(at, str):
        check_kind(at, run.algorithm)
        found = (_onwards(step, way) for step in steps for way, _ in step.find(at))
        steps = chain(next(found, ()), steps)
    elif at is not None:
        first = run.start.generation if run.start else 0
        generation = whole_number("at", at, least=first, most=run.setup.generations)
        steps = dropwhile(lambda step: step.generation < generation, steps)
    return chain.from_iterable(map(_unfolded, steps)) if unfold else steps


def _onwards(step: Step, way: Sequence[int]) -> list[Step]:
    """The decision that `way` leads down to, and those after it in the same step."""
    if not way:
        return [step]
    first, *later = step.inside()[way[0] :]
    return [*_onwards(first, way[1:]), *later]


def _unfolded(step: Step) -> Iterator[Step]:
    yield step
    for decision in step.decisions():
        yield from _unfolded(decision)


def pictures_of(stretch: list[Step]) -> Iterator[Image.Image]:
    view = View(stretch[0])
    for step in stretch:  # a rehearsal, so that the axes have grown to fit before the first frame
        view.show(step)
    return map(view.image, stretch)


def _gif(stretch: list[Step], seconds: float) -> bytes:
    sentences = [step.explain() for step in stretch]
    rows = max(len(textwrap.wrap(sentence, CAPTION_WIDTH)) for sentence in sentences)
    frames = (
        captioned(picture, sentence, rows).quantize(256, Image.Quantize.MEDIANCUT)
        for picture, sentence in zip(pictures_of(stretch), sentences)
    )
    file = io.BytesIO()
    duration = round(1000 * seconds)
    next(frames).save(file, "GIF", save_all=True, append_images=frames, duration=duration, loop=0)
    return file.getvalue()


def _page(run: Run, stretch: list[Step], seconds: float) -> str:
    title = escape(f"{run.algorithm} on {run.problem}, seed {run.seed}")
    style, script = ((HERE / name).read_text("utf-8") for name in ("replay.css", "replay.js"))
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>{PAGE_STYLE}{style}</style>
<body data-replay-takes-keys>
<h1>{title}</h1>
{replay(run.algorithm.lines, stretch, pictures_of(stretch), image_tag, seconds)}
<script>{script}</script>
</html>
"""


def replay(
    pseudocode: Sequence[str],
    stretch: Sequence[Step],
    pictures: Iterable[Image.Image],
    tag_for: Callable[[Image.Image, str], str],
    seconds: float = 1.5,
) -> str:
    """The HTML that replay.js brings to life. Users' text is escaped, and never in the script."""
    figures: list[str] = []
    for step, picture in zip(stretch, pictures):
        when = f"Generation {step.generation}, {step.kind}"
        figures.append(
            f'<figure data-line="{step.line}"{" hidden" if figures else ""}>'
            f"{tag_for(picture, f'{when}: {step.explain()}')}"
            f"<figcaption><small>{escape(when)}</small><p>{escape(step.explain())}</p></figcaption>"
            "</figure>"
        )
    code = "".join(f"<li>{escape(line)}</li>" for line in pseudocode)
    return f"""<div class="replay">
<div class="controls" role="group" aria-label="Player">
  <button class="back" title="Left arrow">Back</button>
  <button class="play" title="Space" data-seconds="{seconds}">Play</button>
  <button class="step" title="Right arrow">Step</button>
  <input class="slider" type="range" aria-label="Position" min="1" max="{len(figures)}" value="1">
  <span class="position"></span>
</div>
<div aria-live="polite">{"".join(figures)}</div>
<ol aria-label="Pseudocode">{code}</ol>
</div>"""
