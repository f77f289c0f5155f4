"""A run's state as JSON and back, to the last bit. Unpacking makes only arrays and plain values."""

import base64
from typing import Any

import numpy as np

from evolab.steps import Individual, Population


def packed(value: Any) -> Any:
    """Anything but None, a bool, an integer or text becomes a dict, whose one key says what it is."""
    match value:
        case np.ndarray() | np.generic() if value.dtype.kind in "biuf":
            data = base64.b64encode(value.tobytes()).decode()
            kind = "array" if isinstance(value, np.ndarray) else "scalar"
            return {kind: [value.dtype.str, list(value.shape), data]}
        case None | bool() | int() | str():
            return value
        case float():
            return {"float": value.hex()}
        case Population():
            return {
                "population": [packed(t) for t in (value.solutions, value.objectives, value.costs)]
            }
        case Individual():
            return {"individual": [packed(part) for part in value]}
        case list() | tuple() if type(value) in (list, tuple):
            return {type(value).__name__: [packed(one) for one in value]}
        case dict():
            return {"dict": [[packed(key), packed(one)] for key, one in value.items()]}
    raise TypeError(
        f"A checkpoint cannot hold a {type(value).__name__}. Give search.keep only numbers, text, "
        "arrays and populations, or lists, tuples and dicts of them."
    )


def unpacked(document: Any) -> Any:
    match document:
        case None | bool() | int() | str():
            return document
        case {"array": [dtype, shape, data]} if np.dtype(dtype).kind in "biuf":
            return np.frombuffer(base64.b64decode(data), dtype).reshape(shape).copy()
        case {"scalar": parts}:
            return unpacked({"array": parts})[()]
        case {"float": digits}:
            return float.fromhex(digits)
        case {"population": [solutions, objectives, costs]}:
            return Population(unpacked(solutions), unpacked(objectives), unpacked(costs))
        case {"individual": parts}:
            return Individual._make(map(unpacked, parts))
        case {"list": items}:
            return list(map(unpacked, items))
        case {"tuple": items}:
            return tuple(map(unpacked, items))
        case {"dict": pairs}:
            return {unpacked(key): unpacked(one) for key, one in pairs}
    raise ValueError("it holds something unknown")
