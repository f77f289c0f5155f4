"""Results as JSON files. Loading one never runs code."""

import json
import math
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from evolab.arrays import Array
from evolab.io.text import FilePath
from evolab.io.writing import destination, write_whole
from evolab.steps import Result
from evolab.steps.step import NoStep
from evolab.words import label

FORMAT = "evolab result"
VERSION = 2  # adds tables of mixed values; a result that has none is written as version 1
TABLES = ("solutions", "objectives", "violations")
FACTS = {
    "evaluations": int,
    "generations": int,
    "seed": int,
    "algorithm": str,
    "options": dict,
    "finished": bool,
}
TYPES = {"b": "bool", "i": "int64", "u": "int64", "f": "float64", "O": "mixed"}


def save_result(result: Result, path: FilePath, *, overwrite: bool = False) -> Path:
    """Write a result, whole or not at all. Functions among its options are kept by name only."""
    if not isinstance(result, Result):
        raise TypeError(f"Expected a result, from ev.run, not {result!r}.")
    return write_document(destination(path, overwrite), result_as_document(result))


def load_result(path: FilePath) -> Result:
    """A saved result. It has no `last` step, since the problem is not in the file."""
    file = Path(path).expanduser()
    return result_from_document(read_document(file), file)


def write_document(file: Path, document: dict[str, Any]) -> Path:
    return write_whole(file, json.dumps(document, allow_nan=False).encode())


def read_document(file: Path) -> dict[str, Any]:
    try:
        document = json.loads(file.read_bytes())
    except json.JSONDecodeError as error:
        raise ValueError(
            f"{file}, line {error.lineno}: expected a saved result, but this is cut short or not JSON."
        ) from None
    except (UnicodeDecodeError, RecursionError):
        raise ValueError(
            f"{file}, line 1: expected a saved result, but this is not JSON text."
        ) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(f'{file}, line 1: expected a saved result, with "format": "{FORMAT}".')
    version: Any = document.get("version")
    if type(version) not in (int, float) or not (version >= 1 and version % 1 == 0):
        found = json.dumps(version)[:40] if "version" in document else "missing"
        raise ValueError(
            f'{file} is a damaged result: its "version" should be a whole number such as 1, '
            f"without quotes, but it is {found}."
        )
    if version > VERSION:
        raise ValueError(
            f"{file} has format version {version}, and this evolab reads up to version {VERSION}. "
            "Upgrade evolab."
        )
    return document


def result_as_document(result: Result) -> dict[str, Any]:
    names = [*FACTS, "maximize", "objective_names", "variable_names"]
    return (
        {"format": FORMAT, "version": VERSION if result.solutions.dtype == object else 1}
        | {name: plain(getattr(result, name)) for name in names}
        | {name: table_as_document(getattr(result, name)) for name in TABLES}
    )


def result_from_document(document: dict[str, Any], file: Path) -> Result:
    try:
        for name, kind in FACTS.items():
            if not isinstance(document[name], kind):
                raise TypeError(f"{name} should be {kind.__name__}")
        tables: dict[str, Any] = {name: table_from_document(document[name]) for name in TABLES}
        result = Result(
            **{name: document[name] for name in FACTS} | tables,
            maximize=tuple(map(bool, document["maximize"])),
            objective_names=tuple(map(str, document["objective_names"])),
            variable_names=tuple(map(str, document.get("variable_names", ()))),
            last=NoStep("a saved result holds neither the problem nor the population"),
        )
        if result.objectives.shape != (len(result.solutions), len(result.maximize)):
            raise ValueError("its tables do not match")
        if result.variable_names and (len(result.variable_names),) != result.solutions.shape[1:]:
            raise ValueError("its variable_names do not match its solutions")
    except KeyError as error:
        raise ValueError(f"{file} is a damaged result: {error} is missing or unknown.") from None
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{file} is a damaged result: {error}.") from None
    return result


def table_as_document(table: Array) -> dict[str, Any]:
    values = table.tolist()
    if table.dtype == object:  # an option of a Choice may be anything, and is then kept by name
        values = [[one if is_simple(one) else label(one) for one in row] for row in values]
    return {"type": TYPES[table.dtype.kind], "shape": list(table.shape), "values": plain(values)}


def is_simple(value: object) -> bool:
    return value is None or isinstance(value, int | float | str)


def table_from_document(document: dict[str, Any]) -> Array:
    if document["type"] == "mixed":
        values = [value for row in document["values"] for value in row]
        if not all(map(is_simple, values)):
            raise ValueError("a value is neither a number nor text")
        return np.array(values, dtype=object).reshape(document["shape"])
    dtype = {name: name for name in TYPES.values()}[document["type"]]
    if np.isnan(np.array(document["values"], dtype=float)).any():
        raise ValueError("a number is missing, or NaN")
    return np.array(document["values"], dtype=dtype).reshape(document["shape"])


def plain(value: Any) -> Any:
    """A value that strict JSON can hold. Infinities become the text "inf" and "-inf"."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [plain(one) for one in value]
    if isinstance(value, dict):
        return {str(name): plain(one) for name, one in value.items()}
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if isinstance(value, partial):
        return f"{plain(value.func)} with {plain(value.args)} and {plain(value.keywords)}"
    if is_simple(value):
        return value
    return str(getattr(value, "__name__", type(value).__name__))
