"""Waiting for compiled code in such a way that Ctrl+C is heard."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import TypeVar

from evolab.arrays import Floats
from evolab.browser import IN_BROWSER

Answer = TypeVar("Answer")
MANY_POINTS = 5000  # in over three objectives; comparing fewer takes well under a second


def in_background(work: Callable[[], Answer]) -> Answer:
    """After an interrupt the work runs on unseen, but it holds up neither the user nor an exit."""
    if IN_BROWSER:
        return work()
    future = Future[Answer]()

    def perform() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    Thread(target=perform, daemon=True).start()
    while not future.done():
        wait([future], timeout=0.1)  # on Windows, an endless wait cannot be interrupted
    return future.result()


def if_many(compare: Callable[[Floats], Answer], costs: Floats) -> Answer:
    """Compare points with each other, in the background if that could take long."""
    if len(costs) > MANY_POINTS and costs.shape[1] > 3:
        return in_background(lambda: compare(costs))
    return compare(costs)
