"""The vocabulary. Read this first.

An algorithm is a generator that tells you what it just decided, and why.

    Individual, Population   solutions with their objective values       population.py
    Step                     one decision, and the state after it        step.py
    Phase, Decision          many decisions at once; one of them         step.py
    Algorithm                a name, pseudocode and what it can solve    algorithm.py
    Search                   what a loop draws on: problem, dice, clock  search.py
    Run                      an iterator of steps                        runs.py
    Result                   what a run has found                        result.py
    @runs_of                 how a loop becomes ev.seamo and the rest    declaring.py
"""

from evolab.steps.algorithm import Algorithm
from evolab.steps.declaring import runs_of
from evolab.steps.population import Individual, Population, Roster, described
from evolab.steps.result import Result, Solutions
from evolab.steps.runs import Run
from evolab.steps.search import Loop, Search
from evolab.steps.step import Decision, Mark, Phase, Step, Steps, frozen

__all__ = [
    "Algorithm",
    "Decision",
    "Individual",
    "Loop",
    "Mark",
    "Phase",
    "Population",
    "Result",
    "Roster",
    "Run",
    "Search",
    "Solutions",
    "Step",
    "Steps",
    "described",
    "frozen",
    "runs_of",
]
