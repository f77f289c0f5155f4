"""Numbers and lists, as they should read in a sentence."""

from collections.abc import Iterable, Sequence


def number(value: float, digits: int = 4) -> str:
    """
    >>> number(3120.0), number(0.123456), number(20945.5), number(float("inf"))
    ('3120', '0.1235', '20945.5', '∞')
    """
    if abs(value) >= 1e99:  # what counts as infinite, throughout evolab
        return "∞" if value > 0 else "-∞"
    if 1000 <= abs(value) < 1e12:
        return f"{value:.{max(digits - 3, 1)}f}".rstrip("0").rstrip(".")
    return f"{value + 0.0:.{digits}g}"


def point(values: Iterable[float], digits: int = 4) -> str:
    """
    >>> point([3120, 0.5]), point([7])
    ('(3120, 0.5)', '7')
    """
    parts = [number(value, digits) for value in values]
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def digits_to_tell_apart(*points: Iterable[float], least: int = 4) -> int:
    """Enough digits that values which differ also look different."""
    columns = [set(column) for column in zip(*points)]
    for digits in range(least, 17):
        if all(len({number(x, digits) for x in column}) == len(column) for column in columns):
            return digits
    return 17


def told_apart(*values: float, least: int = 4) -> list[str]:
    """
    >>> told_apart(0.50001, 0.50002), told_apart(1 / 3, 1 / 3, least=2)
    (['0.50001', '0.50002'], ['0.33', '0.33'])
    """
    digits = digits_to_tell_apart(*([value] for value in values), least=least)
    return [number(value, digits) for value in values]


def are(how_many: int) -> str:
    return "is" if how_many == 1 else "are"


def count(how_many: int, noun: str, plural: str | None = None) -> str:
    """
    >>> count(1, "child", "children"), count(1200, "step")
    ('1 child', '1,200 steps')
    """
    return f"{how_many:,} {noun if how_many == 1 else plural or noun + 's'}"


def listed(things: Sequence[object], most: int = 6) -> str:
    """
    >>> listed([3, 5, 8]), listed(range(9), most=2)
    ('3, 5 and 8', '0, 1 and 7 more')
    """
    parts = [str(thing) for thing in things[:most]]
    if len(things) > most:
        parts.append(f"{len(things) - most} more")
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]])) or "none"


def label(thing: object) -> str:
    """A name for anything, that is the same each time Python starts.

    >>> label("oak"), label(max), label((3, "ply")), label(object())
    ('oak', 'max', '(3, ply)', 'object')
    """
    if isinstance(thing, list | tuple):
        return f"({', '.join(map(label, thing))})"
    text = str(getattr(thing, "__name__", thing))
    return type(thing).__name__ if text.startswith("<") and " at 0x" in text else text
