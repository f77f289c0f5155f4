"""Evolutionary multi-objective optimisation, one explained decision at a time.

To read the source, begin with `evolab.steps` and then `evolab.algorithms.seamo`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from evolab import indicators, operators, pareto, problems
from evolab.algorithms.seamo import seamo
from evolab.steps import Algorithm, Mark, Result, Run, Search, Step, run

if TYPE_CHECKING:
    from evolab import io, playgrounds, views
    from evolab.widgets.player import play

__all__ = [
    "Algorithm",
    "Mark",
    "Result",
    "Run",
    "Search",
    "Step",
    "indicators",
    "io",
    "operators",
    "pareto",
    "play",
    "playgrounds",
    "problems",
    "run",
    "seamo",
    "views",
]

# These load on first use, so that a script that only computes never waits for matplotlib.
_LAZY_MODULES = {"io", "playgrounds", "views"}
_LAZY_NAMES = {"play": "widgets.player"}


def __getattr__(name: str) -> Any:
    if name in _LAZY_MODULES:
        return import_module(f"evolab.{name}")
    if name in _LAZY_NAMES:
        return getattr(import_module(f"evolab.{_LAZY_NAMES[name]}"), name)
    raise AttributeError(f"module 'evolab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
