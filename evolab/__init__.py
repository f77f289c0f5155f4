"""Evolutionary multi-objective optimisation, one explained decision at a time.

To read the source, begin with `evolab.steps` and then `evolab.algorithms.seamo`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from evolab import indicators, pareto
from evolab.running.finishing import run
from evolab.steps import Algorithm, Mark, Result, Run, Search, Step, frozen
from evolab.version import __version__ as __version__

if TYPE_CHECKING:
    from evolab import archives, io, operators, playgrounds, problems, views
    from evolab.algorithms.cpos import cpos
    from evolab.algorithms.deterministic_crowding import deterministic_crowding
    from evolab.algorithms.fitness_sharing import fitness_sharing
    from evolab.algorithms.fpga import fpga
    from evolab.algorithms.mcc import mcc
    from evolab.algorithms.moead import moead
    from evolab.algorithms.nsga2 import nsga2
    from evolab.algorithms.nsga3 import nsga3
    from evolab.algorithms.parts import walkthroughs
    from evolab.algorithms.random_search import random_search
    from evolab.algorithms.seamo import seamo
    from evolab.algorithms.sequential_niche import sequential_niche
    from evolab.algorithms.simple_ga import simple_ga
    from evolab.algorithms.sms_emoa import sms_emoa
    from evolab.algorithms.space_partition import space_partition_ga
    from evolab.algorithms.spea import spea
    from evolab.algorithms.spea2 import spea2
    from evolab.choosing import choose
    from evolab.course.checking.check import check, hint
    from evolab.course.questions.question import Question, question_for
    from evolab.course.worksheets import worksheet
    from evolab.experiments.comparing import compare
    from evolab.views.export import export
    from evolab.widgets.player import play
    from evolab.widgets.practice import practise
    from evolab.widgets.prediction import predict
    from evolab.widgets.quiz import quiz

__all__ = [
    "Algorithm",
    "Mark",
    "Question",
    "Result",
    "Run",
    "Search",
    "Step",
    "archives",
    "check",
    "choose",
    "compare",
    "cpos",
    "deterministic_crowding",
    "export",
    "fitness_sharing",
    "fpga",
    "frozen",
    "hint",
    "indicators",
    "io",
    "mcc",
    "moead",
    "nsga2",
    "nsga3",
    "operators",
    "pareto",
    "play",
    "playgrounds",
    "practise",
    "predict",
    "problems",
    "question_for",
    "quiz",
    "random_search",
    "run",
    "seamo",
    "sequential_niche",
    "simple_ga",
    "sms_emoa",
    "space_partition_ga",
    "spea",
    "spea2",
    "views",
    "walkthroughs",
    "worksheet",
]

# Everything but the vocabulary loads on first use, so that a script waits only for what it needs.
# An algorithm is in the module of its own name, unless it is listed here.
_HOMES = {
    "Question": "course.questions.question",
    "check": "course.checking.check",
    "choose": "choosing",
    "compare": "experiments.comparing",
    "export": "views.export",
    "hint": "course.checking.check",
    "play": "widgets.player",
    "practise": "widgets.practice",
    "predict": "widgets.prediction",
    "question_for": "course.questions.question",
    "quiz": "widgets.quiz",
    "space_partition_ga": "algorithms.space_partition",
    "worksheet": "course.worksheets",
}
_MODULES = {"archives", "io", "operators", "playgrounds", "problems", "views"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'evolab' has no attribute {name!r}")
    if name in _MODULES:
        return import_module(f"evolab.{name}")
    if name == "walkthroughs":
        return import_module("evolab.algorithms.parts.walkthroughs")
    home = _HOMES.get(name, f"algorithms.{name}")
    return getattr(import_module(f"evolab.{home}"), name)


def __dir__() -> list[str]:
    return list(__all__)
