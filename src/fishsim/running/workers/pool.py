"""A pool of worker processes for numbered runs, which survives a run that hangs or crashes its process.

Runs are sent out in chunks that grow until one takes a fifth of a second. If a chunk exceeds the time limit, or its
process dies, it is repeated one run at a time to find the run at fault.

The pools of loky and multiprocessing cannot do this: neither can end one task that has passed a time limit, and a crash
fails every pending task in the first, and leaves the second waiting for ever.
"""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from multiprocessing.connection import wait
from typing import Generic, Self, TypeVar

from fishsim.running.replicates import Progress
from fishsim.running.workers.worker import Worker, WorkerLostError, dismiss

T = TypeVar("T")

_CHUNK_SECONDS = 0.2
_POLL_SECONDS = 1.0
# Results wait in memory while an earlier run is still going.
_MOST_CHUNKS_WAITING = 1_000
_spare_workers: ContextVar[list[Worker] | None] = ContextVar("spare_workers", default=None)


@contextmanager
def reusing_workers() -> Iterator[None]:
    """Let successive pools for one model reuse workers, since starting one takes longer than a small batch of runs."""
    spare: list[Worker] = []
    token = _spare_workers.set(spare)
    try:
        yield
    finally:
        _spare_workers.reset(token)
        dismiss(spare)


class Pool(Generic[T]):
    """A set of worker processes that share out numbered runs.

    `work` is a pickled function from a range of run numbers to their result, and is called in a worker. `lost` is
    called in this process with the number of a run that hung or crashed, and the cause. It returns a substitute result,
    or raises.
    """

    def __init__(
        self,
        work: bytes,
        lost: Callable[[int, str], T],
        cores: int,
        time_limit: float | None,
        progress: Progress | None,
    ) -> None:
        self._work, self._lost, self._cores, self._progress = work, lost, cores, progress
        self._time_limit = time_limit or math.inf
        spare = _spare_workers.get()
        self._idle = [] if spare is None else spare
        self._busy: dict[Worker, range] = {}
        self._to_retry: deque[int] = deque()
        self._ended: dict[int, tuple[range, T | Exception]] = {}
        self._handed_out = 0
        self._chunk = 1

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        for worker in self._busy:
            worker.kill()
        if self._idle is not _spare_workers.get():
            dismiss(self._idle)

    def results(self, runs: int) -> Iterator[T]:
        """Yield each chunk's result in order. Errors are raised in order too, so they match those on a single core."""
        given = 0
        # Start all workers at once, so that their imports run in parallel.
        self._idle += [self._new_worker() for _ in range(min(self._cores, runs) - len(self._idle))]
        while given < runs:
            self._hand_out(runs)
            self._collect()
            while given in self._ended:
                numbers, result = self._ended.pop(given)
                if isinstance(result, Exception):
                    raise result
                given = numbers.stop
                yield result

    def _hand_out(self, runs: int) -> None:
        while len(self._busy) < self._cores:
            if self._to_retry:
                first, size = self._to_retry.popleft(), 1
            elif (left := runs - self._handed_out) and len(self._ended) < _MOST_CHUNKS_WAITING:
                first, size = self._handed_out, min(self._chunk, math.ceil(left / self._cores))
                self._handed_out += size
            else:
                return
            worker = self._idle.pop() if self._idle else self._new_worker()
            self._busy[worker] = range(first, first + size)
            worker.start(self._work, self._busy[worker])

    def _new_worker(self) -> Worker:
        return Worker(is_timed=self._time_limit < math.inf)

    def _collect(self) -> None:
        soonest = min(worker.started for worker in self._busy) + self._time_limit - time.monotonic()
        wait([worker.connection for worker in self._busy], max(0, min(soonest, _POLL_SECONDS)))
        for worker, numbers in list(self._busy.items()):
            try:
                reply = worker.reply(self._time_limit)
            except WorkerLostError as error:
                del self._busy[worker]
                self._handle_lost_chunk(numbers, str(error))
                continue
            if reply:
                del self._busy[worker]
                self._idle.append(worker)
                fitting = len(numbers) * min(_CHUNK_SECONDS, self._time_limit / 4) / max(reply.seconds, 1e-6)
                self._chunk = max(1, min(4 * len(numbers), int(fitting)))
                self._end(numbers, reply.result)

    def _handle_lost_chunk(self, numbers: range, cause: str) -> None:
        """Queue a lost chunk's runs to be retried one at a time or, if it was a single run, record that run as lost."""
        self._chunk = 1
        if len(numbers) > 1:
            self._to_retry = deque(sorted([*self._to_retry, *numbers]))
            return
        try:
            self._end(numbers, self._lost(numbers.start, cause))
        except Exception as error:
            self._end(numbers, error)

    def _end(self, numbers: range, result: T | Exception) -> None:
        self._ended[numbers.start] = numbers, result
        if self._progress and not isinstance(result, Exception):
            self._progress(len(numbers))
