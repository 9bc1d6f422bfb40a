"""The size of the work ahead, in words."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from fishsim.wording import counted, duration, joined

# Rough CPU seconds that a job spends on starting, reading and writing.
_SECONDS_A_SHARD, _SECONDS_A_STEP = 0.3, 1.5


class ShardCost(NamedTuple):
    """`seconds` is None where the model states no cost and has not been timed."""

    study: str
    runs: int
    seconds: float | None


def outlook(shards: Sequence[ShardCost], jobs: int | None = None, waiting: Collection[str] = ()) -> str:
    """Describe the runs, the jobs and their cost. The `waiting` studies cannot be planned until others have run."""
    size = counted(sum(shard.runs for shard in shards), "run") + (f" in {counted(jobs, 'job')}" if jobs else "")
    if untimed := list(dict.fromkeys(shard.study for shard in shards if shard.seconds is None)):
        cost = (
            f"of unknown CPU time: the runs of {joined(untimed)} have not been timed, and the model states no `seconds`"
        )
    else:
        seconds = sum((shard.seconds or 0) + _SECONDS_A_SHARD for shard in shards)
        cost = f"roughly {duration(seconds + _SECONDS_A_STEP * max((jobs or 0) - len(shards), 0))} of CPU time"
    later = f". After that, {joined(list(waiting))} will be planned from the new results" if waiting else ""
    return f"planned: {size}, {cost}{later}"
