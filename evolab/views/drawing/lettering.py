"""Text as outlines, put together from letters that are made once.

Matplotlib's own text takes about a millisecond a label, too long for a moving picture. Outlines
also never treat a user's `$` as mathematics.
"""

import warnings
from functools import lru_cache

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

from evolab.arrays import Array
from evolab.views.drawing.fonts import USUAL, family_for
from evolab.views.drawing.house_style import DRAWING

_TYPESETTER = TextToPath()
FINEST = 30  # letters are exact up to about this many pixels high


@lru_cache(maxsize=1024)
def _letter(letter: str) -> tuple[Array, Array, float]:
    font = FontProperties(family=[*dict.fromkeys([USUAL, family_for(letter)])])
    with DRAWING, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a letter that the font lacks is drawn as a box
        vertices, codes = _TYPESETTER.get_text_path(font, letter)
        between, bars = (
            _TYPESETTER.get_text_width_height_descent(text, font, False)[0]
            for text in (f"|{letter}|", "||")
        )
    width = (between - bars) / font.get_size_in_points()
    if not len(codes):
        return np.empty((0, 2)), np.empty(0, Path.code_type), width
    # Curves become short straight lines here, once, instead of at every drawing.
    curved = Path(np.multiply(vertices, FINEST / _TYPESETTER.FONT_SCALE), codes)
    straight = curved.cleaned(simplify=False)
    return np.asarray(straight.vertices)[:-1] / FINEST, np.asarray(straight.codes)[:-1], width


@lru_cache(maxsize=4096)
def outline(text: str) -> tuple[Array, Array, float]:
    """The vertices, path codes and width of one line of text, at size 1."""
    letters = [_letter(letter) for letter in " ".join(text.splitlines()) or " "]
    starts = np.cumsum([0] + [width for _, _, width in letters])
    vertices = [shape + np.array([x, 0]) for (shape, _, _), x in zip(letters, starts)]
    codes = [codes for _, codes, _ in letters]
    return np.concatenate(vertices), np.concatenate(codes), float(starts[-1])


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
