"""The site's pages as Markdown: the first page, the lessons, the manual and the reference."""

import re
import shutil
from pathlib import Path

from evolab.algorithms.seamo import seamo
from evolab.problems import Knapsack
from evolab.site.lessons import LessonPage, opener, raw
from evolab.site.reference import reference_pages
from evolab.site.replays import replay_of
from evolab.widgets.player import play

FIRST_PAGE = """\
# Learn evolutionary optimisation, one decision at a time

Step through real algorithms, and read why each choice was made. Here one packs two knapsacks,
and looks for the best compromises between two profits. Press **Step**.

{replay}

## The course

There are {count} lessons. You need Python and a little NumPy, and nothing to install:
each lesson and its exercises run in your browser.
Your work stays in this browser only, so download what you want to keep.

{table}

evolab is also a Python package for real projects. The manual tells how to
[install it](docs/install.md), and how to [teach with it](docs/teaching.md).
"""


def write_sources(home: Path, source: Path) -> None:
    pictures = source / "_extra/pictures"
    notebooks = sorted((home / "notebooks").glob("[0-9]*.ipynb"))
    lessons = {f"notebooks/{one.stem}": LessonPage(one, pictures).markdown() for one in notebooks}
    manual = {f"docs/{one.stem}": _manual_page(one) for one in _in_reading_order(home)}
    reference = {f"reference/{name}": text for name, text in reference_pages().items()}
    parts = {"Lessons": lessons, "Manual": manual, "Reference": reference}
    contents = [
        "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```"])
        for caption, pages in parts.items()
    ]
    index = "\n\n".join([_first_page(lessons, pictures), *contents])
    for name, text in ({"index": index} | lessons | manual | reference).items():
        (source / name).parent.mkdir(exist_ok=True)
        (source / f"{name}.md").write_text(text, encoding="utf-8")
    for picture in (home / "docs").glob("*.png"):
        shutil.copy(picture, source / "docs")


def _in_reading_order(home: Path) -> list[Path]:
    """As the README's table of the manual has them."""
    readme = (home / "README.md").read_text(encoding="utf-8")
    return [
        home / name for name in re.findall(r"^\| \[[^\]]+\]\((docs/[\w-]+\.md)\)", readme, re.M)
    ]


def _manual_page(file: Path) -> str:
    text = file.read_text(encoding="utf-8").replace(".ipynb)", ".md)")
    return text.replace("```python\n>>>", "```pycon\n>>>")


def _first_page(lessons: dict[str, str], pictures: Path) -> str:
    run = seamo(Knapsack.random(items=30, seed=1), population=20, seed=1)
    replay = replay_of(play(run, at="new best"), pictures / "first", f"{pictures.name}/first")
    first = next(iter(lessons))
    buttons = [
        f'<a class="button" href="{first}.html">Read lesson 1</a>',
        opener(f"{first}.ipynb", "Run it in your browser", top="", style="button"),
    ]
    rows = ["| Read | Run | Exercises |", "|---|---|---|"]
    for name, text in lessons.items():
        title = text.partition("\n")[0].removeprefix("# ")
        exercises = name.replace("notebooks/", "exercises/")
        links = opener(f"{name}.ipynb", "run", top=""), opener(f"{exercises}.ipynb", "do", top="")
        rows.append(f"| [{title}]({name}.md) | {' | '.join(links)} |")
    shown = raw(f'<p>{" ".join(buttons)}</p><div class="output">{replay}</div>')
    return FIRST_PAGE.format(replay=shown, count=len(lessons), table="\n".join(rows))
