"""The forms that an answer can take. Any container will do: list, tuple, array or generator."""

from collections.abc import Callable, Iterable, Mapping
from math import isclose
from numbers import Real
from typing import Any, NamedTuple

import numpy as np


class Form(NamedTuple):
    description: str
    tidy: Callable[[Any], Any]  # to plain Python; raises TypeError if the form is wrong
    ordered: bool = True


def _single(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        return value.item()
    return value


def _truth(value: Any) -> bool:
    if not isinstance(value := _single(value), Real) or value not in (0, 1):
        raise TypeError
    return bool(value)


def _number(value: Any) -> float:
    if not isinstance(value := _single(value), Real) or isinstance(value, bool):
        raise TypeError
    is_small_and_whole = abs(float(value)) < 2**53 and float(value).is_integer()
    return int(float(value)) if is_small_and_whole else float(value)


def _items(value: Any) -> Iterable[Any]:
    if isinstance(value, str | Mapping) or not isinstance(_single(value), Iterable):
        raise TypeError
    return list(value)


def plain(value: Any) -> Any:
    """Whatever it is, with lists for its containers."""
    try:
        return [plain(one) for one in _items(value)]
    except TypeError:
        return _single(value)


def list_of(item: Form, description: str) -> Form:
    return Form(description, lambda value: [item.tidy(one) for one in _items(value)])


def set_of(item: Form, description: str) -> Form:
    """A list whose order does not matter."""
    return Form(
        description, lambda value: sorted(item.tidy(one) for one in _items(value)), ordered=False
    )


def word(*choices: str) -> Form:
    def tidy(value: Any) -> str:
        for choice in choices:
            if isinstance(value, str) and value.strip().casefold() == choice.casefold():
                return choice
        raise TypeError

    return Form(f"one of {', '.join(map(repr, choices))}", tidy)


TRUTH = Form("True or False", _truth)
NUMBER = Form("a number", _number)
TRUTHS = list_of(TRUTH, "a list of True and False")
NUMBERS = list_of(NUMBER, "a list of numbers")
POINT = Form("a point", lambda value: tuple(NUMBERS.tidy(value)))
POINTS = set_of(POINT, "a list of points, in any order")


def same(a: Any, b: Any, tolerance: float = 0) -> bool:
    """Is a tidied answer `a` the same as `b`, but for rounding?"""
    if isinstance(a, list | tuple) and isinstance(b, list | tuple):
        return len(a) == len(b) and all(same(x, y, tolerance) for x, y in zip(a, b))
    if isinstance(a, int | float) and isinstance(b, int | float):
        allowed = tolerance or (1e-13 if b == 0 else 0)  # nothing is relatively close to 0
        return isclose(a, b, rel_tol=1e-11, abs_tol=allowed) or (a != a and b != b)
    return bool(a == b)


def shown(value: Any, digits: int = 6) -> str:
    """With 17 digits, a number is exactly as Python prints it."""
    if isinstance(value, list | tuple):
        inside = ", ".join(shown(one, digits) for one in value)
        if isinstance(value, list):
            return f"[{inside}]"
        return f"({inside},)" if len(value) == 1 else f"({inside})"
    return f"{value:.{digits}g}" if isinstance(value, float) and digits < 17 else repr(value)


def shown_apart(a: Any, b: Any) -> tuple[str, str]:
    """
    >>> shown_apart([1 / 3, 1.000000001], [1 / 3, 1])
    ('[0.3333333333, 1.000000001]', '[0.3333333333, 1]')
    """
    digits = next((n for n in range(6, 17) if shown(a, n) != shown(b, n)), 17)
    return shown(a, digits), shown(b, digits)
