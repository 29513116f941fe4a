"""Where a sweep's points run: local workers, or Dask."""

from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any, Protocol

from hubline.jobs.limits import Limits
from hubline.jobs.pool import Job, JobError, Pool
from hubline.jobs.request import Request
from solver.errors import InputError

Answer = Future[dict[str, Any]]


class Backend(Protocol):
    def submit(self, request: Request) -> Answer: ...

    def cancel(self, future: Answer) -> None: ...

    def is_whole(self, future: Answer) -> bool:
        """Whether the answer had all the time that it asked for."""


class LocalBackend:
    def __init__(self, pool: Pool, owner: str = "") -> None:
        self.pool, self.owner = pool, owner
        self.jobs: dict[Answer, Job] = {}

    def submit(self, request: Request) -> Answer:
        job = self.pool.submit(request, self.owner)
        self.jobs[job.future] = job
        return job.future

    def cancel(self, future: Answer) -> None:
        if future in self.jobs:
            self.pool.stop(self.jobs[future])

    def is_whole(self, future: Answer) -> bool:
        return future in self.jobs and not self.jobs[future].shortened


class DaskBackend:
    """Dask runs a point again if its worker dies."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self.tasks: dict[Answer, Any] = {}

    def submit(self, request: Request) -> Answer:
        future: Answer = Future()

        def finish(task: Any) -> None:
            try:
                future.set_result(task.result())
            except InputError as error:
                future.set_exception(error)
            except BaseException as error:
                advice = (
                    "Check that its workers run this version of Hubline, then run the sweep again."
                )
                future.set_exception(JobError(f"A point failed on Dask: {error!r}. {advice}"))

        slim = replace(request, city=replace(request.city, outlines=None))
        self.tasks[future] = self.client.submit(
            _answer, _Opaque(slim), key=f"hubline-{request.key}"
        )
        self.tasks[future].add_done_callback(finish)
        return future

    def cancel(self, future: Answer) -> None:
        if future in self.tasks:
            self.tasks[future].cancel()

    def is_whole(self, future: Answer) -> bool:
        return True


class _Opaque:
    """Keeps Dask from taking a dataclass apart in search of tasks."""

    def __init__(self, request: Request) -> None:
        self.request = request


def _answer(wrapped: _Opaque) -> dict[str, Any]:
    return wrapped.request.answer()


@contextmanager
def backend_for(scheduler: str | None) -> Iterator[Backend]:
    if scheduler is None:
        with closing(Pool(Limits.from_environment())) as pool:
            yield LocalBackend(pool)
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install it with: pip install 'hubline[dask]'"
        ) from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {scheduler!r}. Start one with `dask scheduler`, "
            "and give its address, such as tcp://127.0.0.1:8786."
        ) from None
    with client:
        yield DaskBackend(client)
