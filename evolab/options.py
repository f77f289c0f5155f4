"""Checks on options. Each names the option and says what it should have been."""

import inspect
import math
import sys
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from numbers import Integral, Real

import numpy as np

OPERATORS = {"crossover": ("first", "second"), "mutation": ("solution",)}


def whole_number(name: str, value: object, *, least: int = 1, most: float = math.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a whole number, not {value!r}.")
    if not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number, at least {least}, not {value}.")
    if int(value) > most:
        raise ValueError(f"{name} is {int(value):,}, and the limit is {int(most):,}.")
    return int(value)


def number_between(name: str, value: object, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}.")
    if not low <= float(value) <= high:
        raise ValueError(f"{name} must lie between {low:g} and {high:g}, not {value}.")
    return float(value)


def positive(name: str, value: object) -> float:
    number = number_between(name, value, -math.inf, math.inf)
    if not 0 < number < math.inf:
        raise ValueError(f"{name} must be a finite number above 0, not {value}.")
    return number


def one_of(name: str, value: object, choices: Collection[object]) -> None:
    if value not in list(choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; not {value!r}.")


def switch(name: str, value: object) -> None:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}.")


def function_of(name: str, value: object, *parameters: str) -> None:
    form = f"{name} must be a function of ({', '.join(parameters)})"
    if not callable(value):
        raise TypeError(f"{form}, not {value!r}.")
    if objection := _objection(value, len(parameters)):
        raise TypeError(
            f"{form}, but: {objection}. Give any further options with functools.partial."
        )


def accepts(function: Callable[..., object], arguments: int) -> bool:
    return not _objection(function, arguments)


def parameter_names(function: Callable[..., object]) -> list[str]:
    """Of those that can be given by position."""
    with suppress(ValueError):  # a built-in function may not tell
        parameters = inspect.signature(function).parameters.values()
        return [one.name for one in parameters if one.kind <= one.POSITIONAL_OR_KEYWORD]
    return []


def _objection(function: Callable[..., object], arguments: int) -> str:
    try:
        with suppress(ValueError):
            inspect.signature(function).bind(*range(arguments))
    except TypeError as error:
        return str(error)
    return ""


def defaults_of(function: Callable[..., object] | None) -> dict[str, object]:
    """Of a function's keyword-only options."""
    original = inspect.unwrap(function) if function else None
    return getattr(original, "__kwdefaults__", None) or {}


def check_shared(options: Mapping[str, object], function: Callable[..., object] | None) -> None:
    """Check the options that mean the same in every algorithm, and all that default to a bool."""
    defaults = defaults_of(function)
    for name, value in options.items():
        if isinstance(defaults.get(name), bool):
            switch(name, value)
        elif value is None:
            continue
        elif name in ("crossover_rate", "mutation_rate"):
            number_between(name, value, 0, 1)
        elif name == "patience":
            whole_number(name, value)
        elif name in OPERATORS and not (callable(value) and accepts(value, len(OPERATORS[name]))):
            function_of(name, value, *OPERATORS[name], "rng")


def add_note(error: BaseException, note: str) -> None:
    """Add a line to an error's message, and keep its type and traceback."""
    if sys.version_info >= (3, 11):
        error.add_note(note)
    elif len(error.args) == 1 and isinstance(error.args[0], str):
        error.args = (f"{error.args[0]}\n{note}",)
    else:
        error.args = (*error.args, note)
