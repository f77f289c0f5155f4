"""Finding a font for letters that matplotlib's own lacks, such as Chinese ones."""

from contextlib import suppress
from functools import cache

from matplotlib.artist import Artist
from matplotlib.font_manager import fontManager, get_font
from matplotlib.text import Text

USUAL = "DejaVu Sans"  # matplotlib ships it, so it looks the same everywhere


@cache
def family_for(letter: str) -> str:
    """The usual family if it has the letter, or else a plain one of the machine's that does."""
    fonts = sorted(
        (
            font
            for font in fontManager.ttflist
            if "lastresort" not in font.name.lower().replace(" ", "")
        ),
        key=lambda font: (
            font.name != USUAL,
            font.style != "normal",
            "Sans" not in font.name,
            font.name,
        ),
    )
    for font in [] if letter.isascii() else fonts:
        with suppress(OSError, RuntimeError):  # a file that has gone, or has no outlines
            if get_font(font.fname).get_char_index(ord(letter)):
                return font.name
    return USUAL


def lend_fonts(artist: Artist) -> None:
    """Add to each of its texts the families that its letters need."""
    for text in artist.findobj(Text):
        families = list(text.get_fontfamily())
        needed = {family_for(letter) for letter in text.get_text()} - {USUAL, *families}
        if needed:
            text.set_fontfamily([*families, *sorted(needed)])
