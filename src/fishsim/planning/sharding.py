"""Batching of runs into shards. Each shard is one job, named by a hash of all that its numbers depend on.

Points are first split into groups, in a way that does not depend on the replicates. A shard is a group and a range of
replicates, so finished shards can be reused when the number of replicates changes.
"""

import math
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple, Self

from fishsim.utils.hashing import digest

if TYPE_CHECKING:
    from fishsim.planning.plan import Plan

SHARD_SECONDS = 5.0
SHARD_SUFFIX = ".npz"
_JOBS_AIMED_AT = 200
_MOST_POINTS_IN_GROUP = 5_000
_MOST_RUNS_IN_SHARD = 200_000
_SECONDS_PER_POINT = 2e-4
# A run of unknown cost is planned as a long one, since too few jobs do more harm than too many.
_UNKNOWN_SECONDS = 86_400.0
_USUAL_REPLICATES = 25
_USUAL_SAMPLED_REPLICATES = 2


class Group(NamedTuple):
    """Consecutive points that are run together.

    `seconds` is the cost of one replicate of them all, and `megabytes` is the memory of the largest run. If `chooses`
    is set, the group is one adaptive design's job: it is never split, and `points` only measures its work.
    """

    digest: str
    first_point: int
    points: int
    seconds: float
    megabytes: float
    chooses: bool = False


class Shard(NamedTuple):
    """One job's runs: the replicates from `start` up to but excluding `stop`, of the group with the hash `group`."""

    group: str
    start: int
    stop: int

    @property
    def name(self) -> str:
        return f"{self.group}-{self.start}-{self.stop}"

    @classmethod
    def parse(cls, name: str) -> Self | None:
        match = re.fullmatch(r"([0-9a-f]{16})-(\d+)-(\d+)", name)
        return cls(match[1], int(match[2]), int(match[3])) if match else None


class Sizing(NamedTuple):
    """The inputs, besides the points, that decide how a study is split into groups.

    `job_seconds` is how long a job should last, or None for the few seconds that suit one machine. `run_seconds` is the
    measured cost of a run, for a model that gives no estimate.
    """

    job_seconds: float | None
    replicates: int
    run_seconds: float | None


def group_points(plan: "Plan", common: object, sizing: Sizing) -> list[Group]:
    """Split the plan's points into consecutive groups of about equal cost.

    `common` goes into each group's hash. It stands for all that the runs share: the rules, and the software that runs
    them.
    """
    if not plan.points:
        return []
    if sizing.job_seconds or plan.points[0].seconds is None:
        usual = sizing.replicates
    elif not plan.stochastic:
        usual = 1
    else:
        usual = _USUAL_SAMPLED_REPLICATES if plan.experiment.is_sampled else _USUAL_REPLICATES
    unstated = _UNKNOWN_SECONDS if sizing.run_seconds is None else sizing.run_seconds
    costs = [
        (unstated if point.seconds is None else max(point.seconds, 0)) + _SECONDS_PER_POINT / usual
        for point in plan.points
    ]
    by_time = math.ceil(sum(costs) * usual / (sizing.job_seconds or SHARD_SECONDS))
    share = sum(costs) / min(max(by_time, math.ceil(len(costs) / _MOST_POINTS_IN_GROUP)), _JOBS_AIMED_AT)
    to_run = plan.points_to_run()
    groups, first, seconds = [], 0, 0.0
    for index, cost in enumerate(costs):
        seconds += cost
        if seconds >= share * (1 - 1e-9) or index + 1 - first == _MOST_POINTS_IN_GROUP or index + 1 == len(costs):
            points = plan.points[first : index + 1]
            name = digest([common, [point.identity for point in to_run[first : index + 1]]])
            groups.append(Group(name, first, len(points), seconds, max(point.megabytes for point in points)))
            first, seconds = index + 1, 0.0
    return groups


def choosing_group(part: "Plan", name: str, sizing: Sizing) -> Group:
    """Return the group for one adaptive design's job. `part` is one of the plans from `choosing_parts`."""
    points = math.ceil(part.runs / part.experiment.replicates)
    stated = part.points[0].seconds
    seconds = max(stated, 0) if stated is not None else sizing.run_seconds or _UNKNOWN_SECONDS
    megabytes = max(point.megabytes for point in part.points)
    return Group(name, 0, points, points * (seconds + _SECONDS_PER_POINT), megabytes, chooses=True)


def cover(
    groups: list[Group], replicates: int, finished: Iterable[Shard], job_seconds: float | None = None
) -> list[Shard]:
    """Return shards that cover every run, in order, reusing `finished` ones where they fit and filling the gaps."""
    total = sum(group.seconds for group in groups) * replicates
    seconds = max(job_seconds or 2 * SHARD_SECONDS, total / _JOBS_AIMED_AT) * (1 + 1e-9)
    stops: dict[str, dict[int, int]] = {}
    for shard in sorted(finished):
        # A shard that goes past the last replicate cannot be reused: its notes may come from unwanted runs.
        if shard.start < shard.stop <= replicates:
            stops.setdefault(shard.group, {})[shard.start] = shard.stop
    shards = []
    for group in {group.digest: group for group in groups}.values():
        most = max(1, min(int(seconds / group.seconds), _MOST_RUNS_IN_SHARD // group.points))
        most = replicates if group.chooses else most
        done, start = stops.get(group.digest, {}), 0
        while start < replicates:
            gap = min([replicates, *(later for later in done if later > start)]) - start
            stop = done.get(start) or start + math.ceil(gap / math.ceil(gap / most))
            shards.append(Shard(group.digest, start, stop))
            start = stop
    return shards
