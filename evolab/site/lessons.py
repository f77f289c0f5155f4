"""A lesson as a page to read, from its stored outputs."""

import base64
import json
import re
from html import escape
from pathlib import Path
from typing import Any

from evolab.site.replays import is_player, player_after, replay_of
from evolab.widgets.still import NOTE

INLINE_IMAGE = re.compile(r'src="data:image/png;base64,([^"]+)"')
EXERCISE_LINK = re.compile(r"\[([^\]]+)\]\(\.\./(exercises/[\w-]+\.ipynb)\)")


def opener(notebook: str, text: str, top: str = "../", style: str = "") -> str:
    """A link that opens a notebook in JupyterLite."""
    kind = f' class="{style}"' if style else ""
    return f'<a{kind} href="{top}lite/lab/index.html?path={notebook}">{text}</a>'


def raw(html: str) -> str:
    return f"`````{{raw}} html\n{html}\n`````"


class LessonPage:
    def __init__(self, notebook: Path, pictures: Path) -> None:
        self.name = notebook.stem
        self.cells = json.loads(notebook.read_bytes())["cells"]
        self.pictures = pictures / self.name
        self.address = f"../{pictures.name}/{self.name}"
        self._images = 0

    def markdown(self) -> str:
        self.pictures.mkdir(parents=True)
        parts = []
        code: list[str] = []
        for cell in self.cells:
            source = "".join(cell["source"])
            if cell["cell_type"] == "markdown":
                parts.append(self._prose(source))
                continue
            code.append(source)
            if source.rstrip().endswith(")") and "ev.predict(" in source:
                # Its code can give the answer away, and the question is repeated below.
                parts += [
                    '<details class="code"><summary>The code</summary>',
                    f"```python\n{source}\n```",
                    "</details>",
                ]
            else:
                parts.append(f"```python\n{source}\n```")
            if is_player(source):
                parts.append(raw(self._replay(code)))
            else:
                parts += [
                    raw(self._output(output)) for output in cell["outputs"] if self._shows(output)
                ]
        title, _, rest = "\n\n".join(parts).partition("\n")
        buttons = [self._open("Run this lesson", "button")]
        buttons.append(opener(f"exercises/{self.name}.ipynb", "Do its exercises", style="button"))
        row = raw(f"<p>{' '.join(buttons)}</p>")
        return f"{title}\n\n{row}\n{rest}\n"

    def _open(self, text: str, style: str = "") -> str:
        return opener(f"notebooks/{self.name}.ipynb", text, style=style)

    def _prose(self, source: str) -> str:
        source = EXERCISE_LINK.sub(lambda link: opener(link[2], link[1]), source)
        return source.replace(".ipynb)", ".md)")

    def _replay(self, code: list[str]) -> str:
        name = f"replay-{len(code)}"
        html = replay_of(player_after(code), self.pictures / name, f"{self.address}/{name}")
        note = f"This is a replay. For the other controls, {self._open('run the lesson')}."
        return f'<div class="output">{html}<p class="note">{note}</p></div>'

    @staticmethod
    def _shows(output: dict[str, Any]) -> bool:
        return any(
            "".join(text).strip()
            for text in [output.get("text", ""), *output.get("data", {}).values()]
        )

    def _output(self, output: dict[str, Any]) -> str:
        data = {kind: "".join(text) for kind, text in output.get("data", {}).items()}
        text = "".join(output.get("text", "")) or data.get("text/plain", "")
        if "text/html" in data:
            html = re.sub(r"<style>.*?</style>", "", data["text/html"])
        elif "image/png" in data:
            html = f'<img src="data:image/png;base64,{data["image/png"].strip()}" alt="{escape(text)}">'
        else:
            html = f"<pre>{escape(text)}</pre>"
        note = f"This is a still picture. To use it, {self._open('run the lesson')}."
        shown_note = "" if "<details>" in html else f'<p class="note">{note}</p>'
        html = html.replace(f"<p><i>{NOTE}</i></p>", shown_note)
        return f'<div class="output">{INLINE_IMAGE.sub(self._saved, html)}</div>'

    def _saved(self, image: re.Match[str]) -> str:
        self._images += 1
        (self.pictures / f"{self._images}.png").write_bytes(base64.b64decode(image[1]))
        return f'loading="lazy" src="{self.address}/{self._images}.png"'
