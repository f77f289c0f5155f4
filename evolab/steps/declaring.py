"""From an algorithm's loop to its public function, such as `ev.seamo`."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

from evolab.steps.algorithm import Algorithm
from evolab.steps.checks import check_options, checked_problem
from evolab.steps.runs import Run
from evolab.steps.search import Loop

Options = ParamSpec("Options")


def runs_of(algorithm: Algorithm) -> Callable[[Callable[Options, Loop]], Callable[Options, Run]]:
    """Decorate a function that lists an algorithm's options, checks its own, and returns its loop.

    The decorated function returns a `Run` of that loop. The run records every option, and checks
    those that all algorithms share.
    """

    def decorate(loop_for: Callable[Options, Loop]) -> Callable[Options, Run]:
        signature = inspect.signature(loop_for)

        @wraps(loop_for)
        def make_run(*arguments: Options.args, **options: Options.kwargs) -> Run:
            loop = loop_for(*arguments, **options)
            call = signature.bind(*arguments, **options)
            call.apply_defaults()
            given = call.arguments
            _settle_initial(given, algorithm)
            run = Run(loop, algorithm=algorithm, function=make_run, **given)
            run.open_ended = "generations" not in options
            return run

        # So that `help` shows what the caller gets.
        make_run.__annotations__ = {**loop_for.__annotations__, "return": Run}
        vars(make_run)["__signature__"] = signature.replace(return_annotation=Run)
        return make_run

    return decorate


def _settle_initial(arguments: dict[str, Any], algorithm: Algorithm) -> None:
    """Check it now, and keep it as plain lists, which can be saved and compared."""
    if arguments.get("initial") is None:
        arguments.pop("initial", None)
        return
    problem = checked_problem(arguments["problem"], algorithm)
    check_options(arguments, algorithm, None, problem)
    genes = algorithm.initial(problem, arguments)
    if algorithm.finds == "points":
        arguments["initial"] = problem.rows_in(arguments["initial"], "initial")
    else:
        arguments["initial"] = genes.tolist()
    start = arguments.get("start")
    if start and start.options.get("initial") != arguments["initial"]:
        raise ValueError("Give initial= or start=, not both: a start step has its own population.")
