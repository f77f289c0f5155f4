"""How each role looks, across the whole course.

The colours are Okabe and Ito's, which colour-blind readers can tell apart. Roles that appear
together also differ in shape.
"""

from typing import Any, NamedTuple

INK, GREY, PALE, WHITE = "#1b1b1b", "#8c8c8c", "#d9d9d9", "#ffffff"
BLUE, SKY, GREEN, ORANGE = "#0072b2", "#56b4e9", "#009e73", "#e69f00"
RED, PURPLE = "#d55e00", "#cc79a7"


class Style(NamedTuple):
    colour: str
    marker: str = "o"
    size: float = 5.0  # of a marker, in points
    hollow: bool = False
    width: float = 1.3  # of a line, in points
    dashes: tuple[float, ...] | None = None
    opacity: float = 1.0  # of a filled area

    def for_plot(self) -> dict[str, Any]:
        """The same look, as options for matplotlib's `plot`."""
        face = "none" if self.hollow else self.colour
        return {"color": self.colour, "marker": self.marker, "ms": self.size, "mfc": face, "ls": ""}


STYLES = {
    "member": Style(GREY, "o", 4, hollow=True, width=0.8),
    "front": Style(BLUE, "o", 4.5),
    "truth": Style(INK, "+", 4.5, hollow=True, width=0.7),
    "archive": Style(PURPLE, "D", 4.2),
    "best": Style(BLUE, "o", 10, hollow=True),
    "parent": Style(ORANGE, "s", 9, hollow=True, width=2),
    "mate": Style(GREEN, "D", 8.5, hollow=True, width=2),
    "child": Style(RED, "*", 13),
    "other": Style(PURPLE, "o", 13, hollow=True, width=1.8),
    "chosen": Style(ORANGE, "s", 7, hollow=True, width=1.1),
    "new": Style(RED, "^", 4.5),
    "kept": Style(GREEN, "^", 5.5),
    "dropped": Style(INK, "x", 6, hollow=True, width=1.2),
    "infeasible": Style(GREY, "1", 7, hollow=True, width=1),
    "waiting": Style(GREY, "o", 3.5),
    "ideal": Style(INK, "P", 8),
    "extreme": Style(ORANGE, "s", 8, hollow=True, width=1.6),
    "direction": Style(ORANGE, "+", 4.5, hollow=True, width=1),
    "empty direction": Style(RED, "x", 5.5, hollow=True, width=1.3),
    "niche": Style(PURPLE, "o", 9, hollow=True, width=1.6),
    "note": Style(INK, size=0),
    "link": Style(INK, width=1, dashes=(3, 2)),
    "curve": Style(INK, width=1.3),
    "faint": Style(GREY, width=0.6),
    "region": Style(RED, width=0.8, dashes=(4, 2), opacity=0.1),
    "box": Style(BLUE, width=0.8, opacity=0.16),
}

# For things that are only numbered: fronts, tours, objectives, algorithms.
SERIES = [
    Style(BLUE, "o", 5.5),
    Style(ORANGE, "s", 5.5, dashes=(4, 1.5)),
    Style(GREEN, "^", 6.5, dashes=(1, 1.2)),
    Style(PURPLE, "D", 5, dashes=(5, 1.5, 1, 1.5)),
    Style(RED, "v", 6.5, dashes=(7, 2)),
    Style(SKY, "P", 6.5, dashes=(2, 2)),
]


def series(number: int) -> Style:
    return SERIES[number % len(SERIES)]


STYLES |= {f"series {number}": style._replace(size=11) for number, style in enumerate(SERIES)}
STYLES |= {f"front {number}": style._replace(size=4.5) for number, style in enumerate(SERIES)}
