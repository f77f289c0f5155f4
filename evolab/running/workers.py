"""Having jobs done: here, by other processes, or on a Dask cluster."""

import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import BrokenExecutor
from pickle import PicklingError
from typing import Any, TypeVar

import joblib

from evolab.browser import IN_BROWSER
from evolab.options import whole_number
from evolab.portable import REFUSALS, with_code

Key = TypeVar("Key")
Outcome = TypeVar("Outcome")

PATIENCE = 20.0  # seconds for which a cluster may be without workers; a restart takes a few
UNSENDABLE = "The problem cannot be sent to other processes (does it hold a lock or an open file?)"


def is_dask_client(workers: object) -> bool:
    return hasattr(workers, "scheduler_info")


def usable(workers: Any) -> Any:
    """The option, checked. None where there can be no other processes."""
    if workers is not None and workers != -1 and not is_dask_client(workers):
        whole_number("workers", workers)
    if IN_BROWSER and workers not in (None, 1):
        warnings.warn("A browser has no workers, so the work is done here.", stacklevel=4)
        return None
    return workers


def headcount(workers: Any) -> int:
    if is_dask_client(workers):
        return int(max(sum(workers.nthreads().values()), 1))
    return int(joblib.effective_n_jobs(workers))


def perform(
    jobs: Mapping[Key, Callable[[], Outcome]], workers: Any, name_of: Callable[[Key], str]
) -> Iterator[tuple[Key, Outcome]]:
    """Each job's outcome as soon as it is there. A job must catch its own errors.

    Without `workers`, joblib's own configuration applies.
    """
    configured = getattr(joblib.parallel.get_active_backend()[0], "client", None)
    for client in workers, configured:
        if is_dask_client(client):  # joblib's own back end waits for ever on a task that fails
            return _on_cluster(jobs, client, name_of)
    return _in_processes(jobs, workers)


def _in_processes(
    jobs: Mapping[Key, Callable[[], Outcome]], workers: int | None
) -> Iterator[tuple[Key, Outcome]]:
    left = dict(jobs)
    pool = joblib.Parallel(workers, return_as="generator_unordered", batch_size=1)
    outcomes = pool(joblib.delayed(_with_key)(key, job) for key, job in jobs.items())
    try:
        for key, outcome in outcomes:
            del left[key]
            yield key, outcome
    except PicklingError:
        warnings.warn(f"{UNSENDABLE}, so the runs are made here, one by one.", stacklevel=3)
        yield from ((key, job()) for key, job in left.items())
    finally:
        with warnings.catch_warnings():  # joblib remarks on jobs that nobody waits for any more
            warnings.simplefilter("ignore")
            outcomes.close()


def _with_key(key: Key, job: Callable[[], Outcome]) -> tuple[Key, Outcome]:
    return key, job()


def _on_cluster(
    jobs: Mapping[Key, Callable[[], Outcome]], client: Any, name_of: Callable[[Key], str]
) -> Iterator[tuple[Key, Outcome]]:
    def unpack_and_call(data: bytes) -> Any:
        """Sent as code, so that even a worker without evolab can say what it lacks."""
        import pickle

        return pickle.loads(data)[0]()

    pending = {}
    try:
        for key, job in jobs.items():
            pending[key] = client.submit(unpack_and_call, _packed(job), pure=False)
        watch = _Watch(client)
        while pending:
            ended = [key for key, future in pending.items() if future.done()]
            for key in sorted(ended, key=lambda key: pending[key].status != "finished"):
                yield key, _outcome_of(pending.pop(key), name_of(key))
            if not ended:
                watch.wait_a_little()
    finally:
        if pending and client.status == "running":
            client.cancel(list(pending.values()))


def _packed(job: object) -> bytes:
    try:
        return with_code(job)
    except REFUSALS as error:
        raise ValueError(f"{UNSENDABLE}: {error}. Leave out workers= to run it here.") from None


def _outcome_of(future: Any, name: str) -> Any:
    """A job catches its own errors, so any that is raised here is the cluster's."""
    try:
        return future.result()
    except ImportError as error:
        raise BrokenExecutor(
            f"The Dask workers cannot load the problem or the algorithm: {error}. Install that on "
            "them, send it with client.upload_file, or define the function in the notebook."
        ) from error
    except Exception as error:
        killed = type(error).__name__ == "KilledWorker"
        cause = (
            "Each Dask worker that tried it died, as in a crash or for lack of memory"
            if killed
            else f"Dask reports {error!r}"
        )
        raise BrokenExecutor(f"{name} could not be run. {cause}.") from error


class _Watch:
    """Dask keeps tasks waiting for as long as there is no worker, and says nothing."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self.last_seen = time.monotonic()
        self.last_asked = 0.0
        self.has_had_workers = False
        self.has_warned = False

    def wait_a_little(self) -> None:
        time.sleep(0.005)
        quiet = time.monotonic() - self.last_seen
        if time.monotonic() - self.last_asked < (1 if self.has_had_workers else 0.05):
            return
        self.last_asked = time.monotonic()
        if self.client.status != "running":
            raise BrokenExecutor("The connection to the Dask scheduler is lost.")
        if self.client.nthreads():
            self.last_seen = time.monotonic()
            self.has_had_workers = True
        elif quiet > PATIENCE and self.has_had_workers:
            raise BrokenExecutor(f"Every Dask worker died, and none came back in {PATIENCE:g} s.")
        elif quiet > PATIENCE and not self.has_warned:  # a queue may well take its time
            self.has_warned = True
            warnings.warn("The Dask cluster has no workers. Waiting for one.", stacklevel=4)
