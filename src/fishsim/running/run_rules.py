"""Everything besides the model that a run's numbers depend on. Job specs and hashes include these classes whole."""

from typing import Any, Literal, NamedTuple

from fishsim.schema.uncertainty import Distribution
from fishsim.utils.seeds import stream_key
from fishsim.utils.validation import Settings


class RunRules(Settings):
    """The settings shared by all runs of an experiment.

    `model_dump(mode="json")` and `model_validate` convert them to and from JSON.
    """

    seed: int = 0
    series_replicates: int = 0
    on_failure: Literal["stop", "record"] = "stop"
    time_limit: float | None = None
    # What replicates draw their parameters from: distributions, and the columns of a file.
    uncertainty: dict[str, Distribution] = {}  # noqa: RUF012
    draws: dict[str, tuple[Any, ...]] = {}  # noqa: RUF012

    @property
    def drawn(self) -> list[str]:
        return [*self.uncertainty, *self.draws]

    def seed_of(self, luck: int | None) -> int:
        """Return the seed for points with this `luck`. None gives the seed of the common random numbers."""
        return self.seed if luck is None else stream_key(self.seed, None, f"luck/{luck}") >> 1


class PointToRun(NamedTuple):
    """The part of a point that is needed to run it.

    `labels` only name it in an error. Points with the same `luck` use common random numbers in each replicate.
    """

    labels: dict[str, Any]
    settings: dict[str, Any]
    luck: int | None = None

    @property
    def identity(self) -> tuple[Any, ...]:
        """Return the fields that the point's numbers depend on (all but the labels), for hashing."""
        return self[1:]
