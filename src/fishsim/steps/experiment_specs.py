"""The specs of an experiment's jobs."""

from typing import Any

from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.steps.specs import Spec


class ShardSpec(Spec):
    """The spec of the simulate step: a group of points.

    `compiled` names numba's cache, and `cost_key` is given if the runs are to be timed. If `choosing` holds a plan, as
    `Plan.to_data` gives it, an adaptive design chooses the points.
    """

    origin: str
    compiled: str
    cost_key: str | None
    rules: RunRules
    points: list[PointToRun]
    choosing: dict[str, Any] | None = None


class AggregateSpec(Spec):
    """The spec of the aggregate step.

    `plan` is as `Plan.to_data` gives it. `groups` are the digests of its groups of points, in order, and `choosing`
    those of its adaptive designs' jobs.
    """

    plan: dict[str, Any]
    groups: list[str]
    choosing: list[str]
    model_code: str
