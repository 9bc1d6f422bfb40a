"""The record of every setting that a search has tried, with its scores."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from fishsim.designs.adaptive import Trials
from fishsim.designs.search.goals import Goal, Scores, score
from fishsim.designs.search.space import Setting
from fishsim.lazy import np
from fishsim.tables.level_labels import level_label
from fishsim.tables.objectives import Objective

if TYPE_CHECKING:
    from fishsim.utils.arrays import Numbers

# Far above any shortfall: a setting whose runs fail is worse than one that misses a requirement.
_UNUSABLE = 1e30


class Archive:
    """The settings tried so far and their scores. Each is run at most once, and at most `budget` are run in all."""

    def __init__(self, trials: Trials, goals: list[Goal], require: Mapping[str, Objective], budget: int) -> None:
        self._trials, self._require = trials, require
        self.goals, self.budget = goals, budget
        self.settings: list[Setting] = []
        self.scores = Scores(np.empty((0, len(goals))), np.empty((0, len(require))), *np.empty((3, 0)))
        self.refusals: dict[str, str] = {}
        self.causes: list[str] = []
        self._rows: dict[str, int] = {}
        # The largest share of missing runs that a usable setting may have: a mean over the surviving runs can look far
        # too good. Some models lose a few runs everywhere, so it is the least share in the first batch with any values.
        self._missing_share_allowed: float | None = None

    @property
    def left(self) -> int:
        """Return the number of evaluations left in the budget."""
        return self.budget - len(self.settings)

    @property
    def costs(self) -> Numbers:
        """Return the goals' values as settings x goals, signed so that lower is better."""
        return self.scores.values * [goal.sign for goal in self.goals]

    @property
    def is_usable(self) -> Any:
        """Return a mask of the settings that have no more missing runs than is allowed."""
        return self.scores.lacking <= (self._missing_share_allowed or 0)

    @property
    def violations(self) -> Numbers:
        """Return each setting's constraint violation: 0 if it is feasible, and huge if it is unusable."""
        return np.where(self.is_usable, self.scores.shortfall, _UNUSABLE * (1 + self.scores.lacking))

    def evaluate(self, settings: list[Setting]) -> tuple[Numbers, Numbers]:
        """Run the settings that are new, and return every given setting's costs and constraint violation.

        A setting that the model refuses, or that the budget does not cover, gets the largest violation of all.
        """
        new = {repr(setting): setting for setting in settings if repr(setting) not in self._rows}
        for key, setting in new.items():
            if key not in self.refusals and (reason := self._trials.refusal(setting)):
                self.refusals[key] = reason
        if allowed := [setting for key, setting in new.items() if key not in self.refusals][: self.left]:
            self._run(allowed)
        rows = [self._rows.get(repr(setting), -1) for setting in settings]
        costs = np.vstack([np.nan_to_num(self.costs), np.zeros(len(self.goals))])
        return costs[rows], np.append(self.violations, 3 * _UNUSABLE)[rows]

    def _run(self, settings: list[Setting]) -> None:
        study = self._trials.run(settings)
        scores = score(study, self.goals, self._require, len(self._trials.cases))
        if study.failed.any() and not self.causes:
            self.causes = study.tables["failures"]["cause"].head(1).tolist()
        if self._missing_share_allowed is None and scores.lacking.min() < 1:
            self._missing_share_allowed = float(scores.lacking.min())
        self._rows |= {repr(setting): row for row, setting in enumerate(settings, start=len(self.settings))}
        self.settings += settings
        self.scores = Scores(*map(np.concatenate, zip(self.scores, scores, strict=True)))

    def log(self) -> list[dict[str, Any]]:
        names = [*(goal.name for goal in self.goals), *(f"{name}_achieved" for name in self._require)]
        numbers = np.hstack([self.scores.values, self.scores.achieved]).tolist()
        each = zip(self.settings, numbers, (self.violations == 0).tolist(), self.is_usable.tolist(), strict=True)
        return [
            {"evaluation": number, "feasible": feasible, "set_aside": not usable}
            | {name: level_label(level) for name, level in setting.items()}
            | dict(zip(names, values, strict=True))
            for number, (setting, values, feasible, usable) in enumerate(each, start=1)
        ]
