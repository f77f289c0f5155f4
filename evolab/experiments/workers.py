"""Having a study's runs made: here, by other processes, or on a Dask cluster."""

import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import BrokenExecutor
from pickle import PicklingError
from typing import Any, TypeAlias

import joblib

from evolab.experiments.trial import Trial
from evolab.portable import REFUSALS, with_code

Jobs: TypeAlias = Mapping[tuple[str, int], Callable[[], Trial]]  # by algorithm and seed

PATIENCE = 20.0  # seconds for which a cluster may be without workers; a restart takes a few
UNSENDABLE = "The problem cannot be sent to other processes (does it hold a lock or an open file?)"


def is_dask_client(workers: object) -> bool:
    return hasattr(workers, "scheduler_info")


def perform(jobs: Jobs, workers: Any) -> Iterator[Trial]:
    """Each trial as soon as it is finished. Without `workers`, joblib's own configuration applies."""
    configured = getattr(joblib.parallel.get_active_backend()[0], "client", None)
    for client in workers, configured:
        if is_dask_client(client):  # joblib's own back end waits for ever on a task that fails
            return _on_cluster(jobs, client)
    return _in_processes(jobs, workers)


def _in_processes(jobs: Jobs, workers: int | None) -> Iterator[Trial]:
    left = dict(jobs)
    pool = joblib.Parallel(workers, return_as="generator_unordered", batch_size=1)
    try:
        for trial in pool(joblib.delayed(job)() for job in jobs.values()):
            del left[trial.name, trial.seed]
            yield trial
    except PicklingError:
        warnings.warn(f"{UNSENDABLE}, so the runs are made here, one by one.", stacklevel=3)
        yield from (job() for job in left.values())


def _on_cluster(jobs: Jobs, client: Any) -> Iterator[Trial]:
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
                yield _trial_from(pending.pop(key), *key)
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


def _trial_from(future: Any, name: str, seed: int) -> Trial:
    """A trial catches its own errors, so any that is raised here is the cluster's."""
    try:
        trial: Trial = future.result()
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
        raise BrokenExecutor(f"{name} with seed {seed} could not be run. {cause}.") from error
    return trial


class _Watch:
    """Dask keeps tasks waiting for as long as there is no worker, and says nothing."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self.last_seen = time.monotonic()
        self.has_had_workers = False
        self.has_warned = False

    def wait_a_little(self) -> None:
        time.sleep(0.05)
        quiet = time.monotonic() - self.last_seen
        if quiet < 1 and self.has_had_workers:
            return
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
