"""The specs of an experiment's jobs."""

from typing import Any

from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.steps.specs import Spec


class ShardSpec(Spec):
    """A group of points. `compiled` names numba's cache, and `cost_key` is given if the runs are to be timed.

    With `choosing`, which is for `Plan.from_data`, an adaptive design chooses the points.
    """

    origin: str
    compiled: str
    cost_key: str | None
    rules: RunRules
    points: list[PointToRun]
    choosing: dict[str, Any] | None = None
    imports: list[str]  # worth loading once for all of the jobs


class AggregateSpec(Spec):
    """`plan` is for `Plan.from_data`, and `groups` are the digests of its points' groups, in order.

    `choosing` are the digests of its adaptive designs' jobs.
    """

    plan: dict[str, Any]
    groups: list[str]
    choosing: list[str]
    model_code: str
