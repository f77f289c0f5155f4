"""What a column's heading says about it."""

import re
from collections.abc import Sequence

NAME_HEADINGS = {
    "name", "names", "label", "id", "index", "no", "no.", "solution", "point",
    "item", "items", "item name", "product", "city", "city name", "town", "place", "location",
}  # fmt: skip
NAME_WORDS = {"id", "uid", "uuid", "name", "label"}
SERIAL_WORDS = {
    "index", "idx", "no", "nr", "nº", "num", "number", "serial", "sl", "sr", "row", "unnamed", "key",
    "solution", "sol", "point", "item", "design", "plan", "option", "alternative", "candidate",
    "individual", "member", "trial", "run", "case", "sample", "scenario", "experiment", "config",
    "seed", "rank", "front", "generation", "gen", "iteration", "iter", "node", "stop", "city",
}  # fmt: skip
SUMMARIES = {"total", "totals", "grand total", "sum", "mean", "average"}
UNIT = re.compile(
    r"[(\[].*[)\]]|in .+|.*[/%°$€£¥²³^].*|[kmcµMG]?(m|g|s|l|W|Wh|J|N|Pa|V|A|B|Hz)\d?|"
    r"(?i:h|hrs?|mins?|t|lbs?|oz|ft|mi|usd|eur|gbp|chf|pts|pcs|"
    r"(unit|deg|degree|sec|second|minute|hour|day|year|euro|dollar|mile|met(re|er)|lit(re|er)|point)s?)"
)


def plain(heading: str) -> str:
    return " ".join(heading.casefold().split())


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", text).casefold())


def heading_words(text: str) -> set[str]:
    return set(words_in(text))


def says_names(heading: str) -> bool:
    """As `Name`, `Solution ID` and `ID number` do, whatever the column holds."""
    words = words_in(heading)
    ends_so = bool(words) and (words[-1] in NAME_WORDS or words[0] in ("id", "name"))
    return ends_so or plain(heading) in NAME_HEADINGS


def says_serial(heading: str) -> bool:
    """As `Trial no.` and `#` do, but not `Number of trucks` or `Gini index`."""
    words = heading_words(heading)
    return words <= SERIAL_WORDS if words else heading in ("#", "№")


def is_summary(name: str) -> bool:
    return name.casefold().rstrip(":") in SUMMARIES


def are_units(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell.strip("-–")]
    repeats = len(set(filled)) < len(filled)  # as headings do not
    return repeats or 2 * sum(bool(UNIT.fullmatch(cell)) for cell in filled) >= len(filled)
