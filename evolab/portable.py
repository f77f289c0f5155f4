"""Pickling things that may hold a user's lambda."""

import copy
import pickle
from typing import Any, TypeVar

Kind = TypeVar("Kind", bound="Portable")
REFUSALS = (pickle.PicklingError, TypeError, AttributeError, RuntimeError)


def with_code(value: object) -> bytes:
    """A pickle that includes the code of lambdas, and of functions defined in a notebook."""
    import joblib

    return pickle.dumps(joblib.wrap_non_picklable_objects([value], keep_wrapper=False))


def from_bytes(data: bytes) -> Any:
    return pickle.loads(data)[0]


class Portable:
    """Pickles the usual way if it can, and otherwise with the code of its functions."""

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            data = pickle.dumps([vars(self)])
        except REFUSALS:
            data = with_code(vars(self))
        return _unpickled, (type(self), data)

    def __copy__(self: Kind) -> Kind:
        return _made(type(self), vars(self))

    def __deepcopy__(self: Kind, memo: dict[int, Any]) -> Kind:
        return _made(type(self), copy.deepcopy(vars(self), memo))


def _unpickled(kind: type[Kind], data: bytes) -> Kind:
    return _made(kind, from_bytes(data))


def _made(kind: type[Kind], state: dict[str, Any]) -> Kind:
    made = object.__new__(kind)
    vars(made).update(state)
    return made
