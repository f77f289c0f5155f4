"""Noticing a function that is given bits as 0 and 1, but uses them as a mask.

`values[bits]` then picks the first and second value over and over, and NumPy says nothing. Only a
second call can show it, and calls may be dear, so a function is tried only if its code looks so.
"""

import dis
import inspect
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import CodeType
from typing import Any

import numpy as np

from evolab.arrays import Array, Floats
from evolab.words import point

TRIED = 3  # solutions
LIBRARIES = ("evolab", "numpy", "pandas", "scipy")


def check_type_of_bits(
    call: Callable[[Array], Floats], bits: Array, answers: Floats, role: str
) -> None:
    bits, answers = bits[:TRIED], answers[:TRIED]
    try:
        with np.errstate(all="ignore"):
            as_masks = call(bits.astype(bool))
            differ = ~np.isclose(as_masks, answers).all(axis=1)
            if not differ.any() or not np.allclose(call(bits), answers):  # or it is only noise
                return
    except Exception:
        return  # it cannot take masks, so it was not written for them
    row = differ.argmax()
    warnings.warn(
        f"The {role} gives {point(answers[row])} for some bits as 0 and 1, which is how it gets "
        f"them, but {point(as_masks[row])} for the same bits as False and True. If it picks items "
        "with them, as in values[bits] or ~bits, give Binary masks=True.",
        stacklevel=2,
    )


def may_index_with_argument(function: object, vectorized: bool) -> bool:
    """Does it, or a helper of its, use a whole variable as an index, or put ~ before anything?"""
    return any(_indexes_with_variable(code, vectorized) for code in _code_of(function, seen=set()))


def _code_of(function: Any, seen: set[CodeType]) -> Iterator[CodeType]:
    function = getattr(function, "func", function)  # see through a partial
    owner = getattr(function, "__self__", function)
    if callable(function) and not inspect.isroutine(function):
        function = type(function).__call__
    code = getattr(function, "__code__", None)
    if not isinstance(code, CodeType) or code in seen:
        return
    if str(function.__module__).partition(".")[0] in LIBRARIES:
        return
    seen.add(code)
    parts = list(_with_inner_code(code))
    yield from parts
    names = {name for part in parts for name in part.co_names}
    helpers = [function.__globals__.get(name) for name in names]
    with suppress(ValueError):  # a cell that has no value yet
        helpers += [cell.cell_contents for cell in function.__closure__ or ()]
    helpers += [
        inspect.getattr_static(holder, name, None) for holder in [owner, *helpers] for name in names
    ]
    for helper in filter(inspect.isfunction, helpers):
        yield from _code_of(helper, seen)


def _with_inner_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_inner_code(constant)


def _indexes_with_variable(code: CodeType, vectorized: bool) -> bool:
    """A loop's variable is one position and so no mask, unless the loop may be over solutions."""
    operations = list(dis.get_instructions(code))
    counters = {
        name
        for at, operation in enumerate(operations)
        if operation.opname == "FOR_ITER" and not vectorized
        for name in _variables(operations[at + 1 : at + 4], "STORE_")
    }
    for at, operation in enumerate(operations):
        if operation.opname == "UNARY_INVERT":
            return True
        if operation.opname == "BINARY_SUBSCR" or operation.argrepr == "[]":
            last = operations[at - 1]
            if last.opname == "BUILD_TUPLE":
                names = _variables(operations[max(at - 3, 0) : at], "LOAD_")
            elif last.opname.startswith("CALL"):  # such as np.array(bits)
                return True
            else:
                names = _variables([last], "LOAD_")[-1:]
            if set(names) - counters:
                return True
    return False


def _variables(operations: list[dis.Instruction], verb: str) -> list[str]:
    """The local names that these load or store. From Python 3.13, one operation may have two."""
    return [
        name
        for operation in operations
        if operation.opname.startswith((f"{verb}FAST", f"{verb}DEREF"))
        for name in operation.argrepr.split(", ")
    ]
