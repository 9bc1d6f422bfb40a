"""The plan of an experiment: everything that a job needs, resolved so that the job never reads the config."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Self

from fishsim.designs.adaptive import AdaptiveDesign
from fishsim.models import Model
from fishsim.models.registry import load_model
from fishsim.planning.table_shapes import build_scope
from fishsim.plugins.kinds import Kinds
from fishsim.running.run_rules import PointToRun, RunRules
from fishsim.schema.experiment import Experiment
from fishsim.tables.scope import Scope
from fishsim.tables.study import DesignChoice
from fishsim.utils.garbage_collection import no_garbage_collection
from fishsim.utils.validation import show


class Point(NamedTuple):
    """One full setting of the model's parameters.

    `labels` are its row in the tables, and `settings` are the parameters that differ from the model's own defaults.
    `seconds` and `megabytes` are the model's estimates for one run; `seconds` is None if the model gives none. Points
    with the same `luck` use common random numbers, for both streams and draws. None selects the experiment's shared
    ones.
    """

    labels: dict[str, Any]
    settings: dict[str, Any]
    seconds: float | None
    megabytes: float
    luck: int | None = None


@dataclass(frozen=True)
class Plan:
    """A checked experiment with its points resolved.

    In `experiment`, the size is applied, and the default analyses and figures and the papers' claims are filled in.
    `origin` says where to load the model from. `not_comparable` is the reason, if there is one, why the results cannot
    be judged against published values.
    """

    name: str
    experiment: Experiment
    origin: str
    seed: int
    size: str
    defaults: dict[str, Any]
    points: list[Point]
    overrides: list[str]
    not_comparable: str
    # The columns of a file of draws, and the warnings about that file.
    draws: dict[str, tuple[Any, ...]] = field(default_factory=dict)
    draw_notices: Sequence[str] = ()
    # The starting parameters of each case with an adaptive design. Such a case's points are placeholders until
    # `choices` is filled.
    bases: dict[str, dict[str, Any]] = field(default_factory=dict)
    choices: Sequence[DesignChoice] = ()

    @cached_property
    def model(self) -> Model[Any]:
        return load_model(self.origin).model

    @cached_property
    def scope(self) -> Scope:
        return build_scope(self.experiment, self.model, tuple(self.rules.drawn))

    @cached_property
    def stochastic(self) -> bool:
        """Return whether replicates differ, through the model's randomness or the parameters that they draw."""
        return self.model.stochastic or bool(self.experiment.uncertainty)

    @property
    def runs(self) -> int:
        """Return the number of runs, including adaptive designs' trials. Until those finish, it is an upper bound."""
        return sum(self.runs_by_case.values())

    @cached_property
    def runs_by_case(self) -> dict[str, int]:
        replicates, points = self.experiment.replicates, Counter(point.labels["case"] for point in self.points)
        runs = {case: count * replicates for case, count in points.items()}
        for case, design in self.experiment.adaptive_designs().items():
            if choice := next((each for each in self.choices if case in each.cases), None):
                runs[case] += choice.runs // len(choice.cases)
            elif case in self.bases:
                runs[case] = design.evaluations * self.trial_replicates(design) + design.size() * replicates
        return runs

    @property
    def seconds(self) -> float:
        """Return the model's estimate of the time that all the runs take, in seconds."""
        points = Counter(point.labels["case"] for point in self.points)
        each = {case: runs / points[case] for case, runs in self.runs_by_case.items()}
        return sum((point.seconds or 0) * each[point.labels["case"]] for point in self.points)

    def trial_replicates(self, design: AdaptiveDesign) -> int:
        return (design.replicates or self.experiment.replicates) if self.stochastic else 1

    @cached_property
    def rules(self) -> RunRules:
        experiment = self.experiment
        return RunRules(
            seed=self.seed if self.stochastic else 0,
            series_replicates=experiment.series_replicates or 0,
            on_failure=experiment.on_failure,
            time_limit=experiment.time_limit or self.model.time_limit,
            uncertainty=experiment.distributions,
            draws=self.draws,
        )

    def analysis_files(self) -> list[Path]:
        """Return the source files of the designs and analyses, on which the experiment's tables depend."""
        return sorted({kind.file() for kind in [*self.experiment.designs(), *self.experiment.analyses.values()]})

    def figure_files(self) -> list[Path]:
        return sorted({figure.file() for figure in self.experiment.figures.values()})

    @no_garbage_collection()
    def points_to_run(self) -> list[PointToRun]:
        return [PointToRun(point.labels, point.settings, point.luck) for point in self.points]

    def settings_in_words(self) -> dict[str, str]:
        """Return the experiment's settings as text for the report, keyed by heading."""
        experiment, own = self.experiment, self.model.parameters.model_construct().model_dump(mode="json")
        changed = {name: value for name, value in self.defaults.items() if value != own[name]} | experiment.set
        words = {
            "Model": self.model.name,
            "Replicates": f"{experiment.replicates:,}",
            "Points": f"{len(self.points):,}",
        }
        if self.bases and not self.choices:
            words["Points"] = "chosen by the design"
        if changed:
            words["Changed from the defaults"] = _pairs(changed)
        if experiment.design:
            words["Design"] = experiment.design.in_words()
        uncertain = [f"{', '.join(self.draws)}: from {experiment.draws_file}"] if self.draws else []
        if uncertain := uncertain + [f"{name}: {each.in_words()}" for name, each in experiment.distributions.items()]:
            words["Uncertain"] = "; ".join(uncertain)
        for name, case in experiment.cases.items():
            parts = [_pairs({**self.model.cases.get(case.preset or "", {}), **case.set})]
            parts += [case.design.in_words()] if case.design else []
            if any(parts) or len(experiment.cases) > 1:
                words[f"Case {name}"] = "; ".join(filter(None, parts)) or "no changes"
        return words

    def facts(self) -> dict[str, Any]:
        """Return the experiment's name, seed, size and overrides, for the provenance record."""
        return {"experiment": self.name, "seed": self.seed, "size": self.size, "overrides": self.overrides}

    def to_data(self) -> dict[str, Any]:
        fields = {name: getattr(self, name) for name in self.__dataclass_fields__}
        return fields | {"experiment": self.experiment.model_dump(mode="json")}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        points = [Point(*point) for point in data["points"]]
        return cls(
            **data
            | {"experiment": Experiment.model_validate(data["experiment"], context=Kinds(Path.cwd())), "points": points}
        )


def _pairs(values: dict[str, Any]) -> str:
    return ", ".join(f"{name}={show(value)}" for name, value in values.items())
