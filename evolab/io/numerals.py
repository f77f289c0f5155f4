"""Numbers as people write them: 1234.5, 1234,5, 1 234,5 or 1.2345E+3."""

import math
import re
from collections.abc import Sequence

from evolab.io.text import Line

Cell = tuple[Line, str]

PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+|d[+-]\d+)?", re.IGNORECASE)
GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<gap>[.,\s'’])\d{3}((?P=gap)\d{3})*(?P<rest>[.,]\d+)?")
WIDE_SIGNS = str.maketrans("−－＋．", "--+.")


def is_number(text: str) -> bool:
    """Is this a number, with either a decimal point or a decimal comma?"""
    text = _plain_signs(text)
    return bool(PLAIN.fullmatch(text) or GROUPED.fullmatch(text))


def parse_numbers(cells: Sequence[Cell], *, decimal: str | None, usual: str = ".") -> list[float]:
    """The numbers of one file, which must agree on their decimal mark.

    Without `decimal` the numbers have to show which mark it is. If they do not (1,234 could be
    either), only the mark that is `usual` for this kind of file is taken on trust.
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}.")
    cells = [(line, _plain_signs(text)) for line, text in cells]
    mark = decimal or _decimal_mark(cells, usual)
    is_known = decimal is not None or any("." in text and "," in text for _, text in cells)
    return [_parse(line, text, mark, stated=is_known) for line, text in cells]


def _decimal_mark(cells: Sequence[Cell], usual: str) -> str:
    marked = [(line, text) for line, text in cells if re.search("[.,]", text) and is_number(text)]
    for _, text in marked:
        grouped = GROUPED.fullmatch(text)
        if not grouped or grouped["rest"]:
            return "," if text.rfind(",") > text.rfind(".") else "."
    for line, text in marked:
        if usual not in text:
            raise _ambiguous(line, text)
    return usual


def _parse(line: Line, text: str, mark: str, stated: bool) -> float:
    digits = text
    other_mark = "," if mark == "." else "."
    if (grouped := GROUPED.fullmatch(text)) and grouped["gap"] != mark:
        if grouped["gap"] == other_mark and not (stated or grouped["rest"]):
            raise _ambiguous(line, text)
        digits = text.replace(grouped["gap"], "")
    if not PLAIN.fullmatch(digits):
        raise line.expected("a number", text)
    if other_mark in digits:
        raise line.expected(f"a number with the decimal mark {mark!r}", text)
    value = float(digits.replace(",", ".").lower().replace("d", "e"))  # Fortran writes 1D+3
    if not math.isfinite(value):
        raise line.expected("a number below 1e308", text)
    return value


def _ambiguous(line: Line, text: str) -> ValueError:
    return line.error(
        f"{text!r} could have a decimal mark or a thousands separator. "
        "Say which mark is the decimal one, with decimal='.' or decimal=','."
    )


def _plain_signs(text: str) -> str:
    return text if text.isascii() else text.translate(WIDE_SIGNS)
