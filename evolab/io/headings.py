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
    "lfd", "lp", "fid", "objectid", "variant", "variante", "lösung", "solución", "nummer", "numéro",
    "número", "номер", "序号", "編號", "编号", "番号", "번호",
}  # fmt: skip
SERIAL_SIGNS = re.compile(r"#|№|n°|s\.? ?no\.?|s/n|\.\.\.1", re.IGNORECASE)
SUMMARY = re.compile(
    r"((grand |sub)?totals?|totaal|totale|sum|summe|somme|suma|gesamt|итого|всего|合計|合计|总计|mean|"
    r"average|avg|median|minimum|maximum|std( dev)?|stdev|mittelwert|moyenne|promedio)\W*(\(.*\))?"
)
UNIT = re.compile(
    r"[(\[].*[)\]]|in .+|.*[/%°$€£¥²³^].*|[kmcµMG]?(m|g|s|l|W|Wh|J|N|Pa|V|A|B|Hz)\d?|"
    r"(?i:h|hrs?|mins?|t|lbs?|oz|ft|mi|usd|eur|gbp|chf|pts|pcs|"
    r"(unit|deg|degree|sec|second|minute|hour|day|year|euro|dollar|mile|met(re|er)|lit(re|er)|point)s?)"
)


def plain(heading: str) -> str:
    return " ".join(heading.casefold().split())


def words_in(text: str) -> list[str]:
    return re.findall(
        r"[^\W\d_]+",
        re.sub("(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text).casefold(),
    )


def heading_words(text: str) -> set[str]:
    return set(words_in(text))


def says_names(heading: str) -> bool:
    """As `Name`, `Solution ID` and `ID number` do, whatever the column holds."""
    words = words_in(heading)
    has_unit = "(" in heading or "[" in heading  # ID (mm) is a diameter
    ends_so = (
        bool(words) and not has_unit and (words[-1] in NAME_WORDS or words[0] in ("id", "name"))
    )
    return ends_so or plain(heading) in NAME_HEADINGS


def says_serial(heading: str) -> bool:
    """As `Trial no.` and `#` do, but not `Number of trucks` or `Gini index`."""
    words = heading_words(heading)
    return bool(SERIAL_SIGNS.fullmatch(heading) or (words and words <= SERIAL_WORDS))


def is_summary(name: str) -> bool:
    return bool(SUMMARY.fullmatch(name.casefold()))


def are_units(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell.strip("-–")]
    repeats = len(set(filled)) < len(filled)  # as headings do not
    return repeats or 2 * sum(bool(UNIT.fullmatch(cell)) for cell in filled) >= len(filled)
