"""The quiz on paper: a worksheet and its key, as two pages to print."""

from html import escape
from pathlib import Path

from evolab.course.questions.exam import questions_of
from evolab.io.text import FilePath
from evolab.io.writing import destination, write_whole
from evolab.steps import Run
from evolab.views.drawing.canvas import image_tag
from evolab.views.steps import View

STYLE = """
body { font: 11pt/1.4 system-ui, sans-serif; max-width: 46em; margin: 1em auto }
li { break-inside: avoid; margin-bottom: 1.2em }
img { display: block; width: 13cm; max-width: 100% }
span { display: inline-block; margin-right: 1.5em }
"""


def worksheet(
    run: Run,
    path: FilePath,
    *,
    questions: int = 8,
    seed: int | None = None,
    overwrite: bool = False,
) -> tuple[Path, Path]:
    """Write the questions that `ev.quiz` would ask to NAME.html, and the answers to NAME-key.html."""
    sheet = destination(path, overwrite)
    key = destination(sheet.with_stem(f"{sheet.stem}-key"), overwrite)
    asked, answered = [], []
    for question in questions_of(run, questions, seed):
        view = View(question.scene, marks=question.marks)
        picture = image_tag(
            view.image(question.scene, question.marks), "The state before the decision."
        )
        boxes = "".join(f"<span>☐ {escape(choice)}</span>" for choice in question.choices)
        asked.append(f"<li>{escape(question.prompt)}{picture}{boxes}</li>")
        answered.append(
            f"<li><b>{escape(question.answer)}.</b> {escape(question.step.explain())}</li>"
        )
    title = f"{run.algorithm}, sheet {run.seed}"
    if seed is not None:
        title += f".{seed}"
    write_whole(sheet, _page(title, "<p>Name: ______________________________</p>", asked))
    write_whole(key, _page(f"Key to {title}", "", answered))
    return sheet, key


def _page(title: str, opening: str, items: list[str]) -> bytes:
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>'
        f"<style>{STYLE}</style><h1>{escape(title)}</h1>{opening}<ol>{''.join(items)}</ol></html>"
    ).encode()
