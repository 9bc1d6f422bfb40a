"""What every benchmark shares. Each module has a `measure()` that returns a list of `Measurement`."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Measurement:
    """One line of the table. `agreement` says how the answers were compared, and `agrees` whether they matched."""

    work: str
    seconds: float
    baseline: str = ""
    baseline_seconds: float | None = None
    least_speedup: float | None = None
    most_seconds: float | None = None
    megabytes: float | None = None
    most_megabytes: float | None = None
    agreement: str = ""
    agrees: bool = True

    @property
    def speedup(self) -> float | None:
        return None if self.baseline_seconds is None else self.baseline_seconds / self.seconds

    @property
    def passed(self) -> bool:
        fast_enough = self.least_speedup is None or (self.speedup or 0) >= self.least_speedup
        in_time = self.most_seconds is None or self.seconds <= self.most_seconds
        in_memory = self.most_megabytes is None or (self.megabytes or 0) <= self.most_megabytes
        return self.agrees and fast_enough and in_time and in_memory


def timed(work: Callable[[], T], repeats: int = 1) -> tuple[float, T]:
    """The least CPU time of `repeats` calls, and the last call's result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result
