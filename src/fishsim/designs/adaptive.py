"""Designs that choose their next points from earlier runs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar, Literal, Protocol, Self

from pydantic import Field

from fishsim.designs.base import Design, DesignPoint, Start
from fishsim.models import Parameters
from fishsim.plugins.kinds import Kind
from fishsim.tables.scope import Scope
from fishsim.tables.study import Study
from fishsim.utils.limits import MOST_RUNS


class Trials(Protocol):
    """The object through which `AdaptiveDesign.choose` runs trial settings.

    `seed` is for the design's own random numbers. Whatever the design adds to `log` (rows of plain values) and `notes`
    is stored in `study.choices`, for analyses to read. `made` counts the settings tried so far, and `runs` their runs.
    A note is a `Note`, or a plain sentence, which counts as a warning with the code `design_note`.
    """

    cases: list[str]
    parameters: type[Parameters]
    stochastic: bool
    seed: int
    log: list[dict[str, Any]]
    notes: list[str]
    made: int
    runs: int

    def refusal(self, changes: Mapping[str, Any]) -> str:
        """Return the reason why these parameter changes are invalid for the model, or "" if they are valid."""

    def run(self, settings: Sequence[Mapping[str, Any]]) -> Study:
        """Run these settings, and return a study with a point for each case and setting, ordered by case.

        Larger batches make better use of the cores.
        """


class AdaptiveDesign(Design):
    """A design that runs trials and chooses the experiment's points from their results.

    The trials have random numbers of their own; the chosen points are then run with the experiment's usual ones. A
    subclass defines `axis_names` and `choose`. Until `choose` has run, a plan holds the placeholder from `expand`.
    """

    leading_keys: ClassVar[tuple[str, ...]] = ("point",)
    drawn_as: ClassVar[Literal["axes", "runs", "nothing"]] = "nothing"
    # The installed packages whose versions can change which points are chosen.
    libraries: ClassVar[tuple[str, ...]] = ()

    evaluations: int = Field(200, ge=2, description="The most settings that it may try in each case.")
    replicates: int | None = Field(
        None, ge=1, le=MOST_RUNS, description="Runs of each setting that it tries; by default the experiment's."
    )

    def choose(self, trials: Trials) -> Sequence[Mapping[str, Any]]:
        """Return the parameters of each point to report, calling `trials.run` as needed to find them.

        A job that was killed calls this again and replays the finished runs, so it must depend on `trials` alone.
        """
        raise NotImplementedError

    def size(self) -> int:
        """Return an upper bound on the number of points that will be chosen."""
        return self.evaluations

    def expand(self, start: Start) -> Iterator[DesignPoint]:
        """Yield one placeholder point, which stands for the chosen ones in checks and in estimates of cost."""
        yield DesignPoint({}, {"point": 0})

    def capped(self, most_samples: int) -> Self:
        return self.model_copy(update={"evaluations": min(self.evaluations, max(2, most_samples))})

    def in_words(self) -> str:
        return f"up to {self.evaluations:,} evaluations of {', '.join(self.axis_names())}"

    def check_goals(self, scope: Scope, analyses: Mapping[str, Kind]) -> None:
        """Check that the outcomes and analyses which the design names exist."""

    def analyses_read(self, analyses: Mapping[str, Kind]) -> Sequence[str]:
        """Return the names of the analyses that the design consults.

        If there are any, its trials also have the summary and the model's tables.
        """
        return ()

    def joins_cases(self, scope: Scope, analyses: Mapping[str, Kind]) -> bool:
        """Return whether one choice is made for all cases with this design, trying each setting in all of them."""
        return False
