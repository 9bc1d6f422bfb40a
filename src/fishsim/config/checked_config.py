"""A loaded config, which traces each error to the override or the line that caused it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fishsim.config.overrides import Override
from fishsim.config.project import Project
from fishsim.config.sweeps import SweptParameter, sweep_notices, with_sweeps
from fishsim.config.traced_values import TracedValues
from fishsim.config.tree import changed_defaults, holder_of
from fishsim.errors import InputError
from fishsim.models import Model
from fishsim.plugins.kinds import Kinds
from fishsim.schema.claims import Paper
from fishsim.schema.experiment import Experiment
from fishsim.schema.root import Root
from fishsim.utils.validation import InvalidValueError, Location, show, validate


@dataclass
class Config:
    """A project's checked config under one list of overrides.

    Attributes:
        origins: Where each model's code is, by the model's name.
        extended: The files and lines of each study and paper, and under the key `()` those of the shared part.
        data_files: The other files that the config names, and the places where one would take over if it appeared.
        replaced: A notice for each shipped experiment that the user's files have changed.
        broken: The error of each study that cannot be used, whose settings are then not in `root`.
        needs: For each study that reads results, the studies that make them and the files within their folders.
        unread: The error of each study for which such a file could not be read, as before it is made.
        output_dirs: The present `output_dir`, and then the one that the files name.
        study_names: The names of all the studies, whether or not they were read.
        splitting: The assessments that may yet be split into a study for each group.
        root: The settings, with all the overrides applied except the `sweeps`.
        unchanged: The settings as the files alone give them.
        unchanged_origins: The files and lines of the shared part of `unchanged`.
    """

    project: Project
    overrides: list[Override]
    origins: dict[str, str]
    extended: dict[Location, TracedValues] = field(default_factory=dict)
    papers: dict[str, Paper] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    data_files: list[Path] = field(default_factory=list)
    sweeps: list[SweptParameter] = field(default_factory=list)
    replaced: dict[str, str] = field(default_factory=dict)
    broken: dict[str, str] = field(default_factory=dict)
    needs: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    unread: dict[str, str] = field(default_factory=dict)
    unchanged_origins: TracedValues = field(default_factory=TracedValues)
    output_dirs: list[str] = field(default_factory=list)
    study_names: set[str] = field(default_factory=set)
    splitting: set[str] = field(default_factory=set)
    root: Root = field(init=False)
    unchanged: dict[str, Any] = field(init=False)

    @property
    def kinds(self) -> Kinds:
        """The kinds of design, analysis and figure that the project can use."""
        return Kinds(self.project.root)

    def notify(self, *notices: str) -> None:
        """Add each of these notices for the user, unless it is there already."""
        self.notices += [notice for notice in dict.fromkeys(notices) if notice not in self.notices]

    def _checked(self, data: Any) -> Experiment:
        return validate(Experiment, data, context=self.kinds)

    def experiment(self, name: str) -> Experiment:
        """Return a checked experiment, with the sweeps that reach it. Call this within `explaining`."""
        data = self.root.experiment[name]
        experiment = self._checked(data)
        sweeps = self._sweeps_of(name)
        return self._checked(with_sweeps(data, experiment, sweeps)) if sweeps else experiment

    def sweep_notices(self, name: str, model: Model[Any]) -> list[str]:
        """Return a notice for each of an experiment's own settings that a sweep takes the place of."""
        sweeps = self._sweeps_of(name)
        return sweep_notices(name, self._checked(self.root.experiment[name]), model, sweeps) if sweeps else []

    def changes(self, name: str, model: str) -> list[str]:
        """Return the edits and overrides that may set an experiment apart from the one that its claims are about."""
        edits = {} if self.claimed_defaults(name, model) else changed_defaults(self.unchanged, model)
        overrides = [each for each in self.overrides if each.keys[0] not in ("seed", "size")]
        return [
            *(
                f"{key}={show(value)} in {self.unchanged_origins.place(('model', model, key))}"
                for key, value in edits.items()
            ),
            *(override.text for override in overrides if override.reaches(name, model)),
        ]

    def claimed_defaults(self, name: str, model: str) -> dict[str, Any]:
        """Return the edited defaults that an experiment's claims assume: none, for a paper's on a shipped model."""
        has_a_paper = name not in self.replaced and any(name in paper.claims for paper in self.papers.values())
        if has_a_paper and self.origins[model].startswith("fishsim.models."):
            return {}
        return changed_defaults(self.unchanged, model)

    def place(self, location: Location) -> str:
        """Return the override, or the file and line, that a value came from."""
        if location[:1] == ("experiment",) and location[2:] and {"axes", "points"} & set(location):
            for sweep in self._sweeps_of(str(location[1])):
                if sweep.name in location[3:]:
                    return f"override {sweep.override.text}"
        for override in reversed(self.overrides):
            is_choice = len(override.keys) == 1 and override.keys[0] in self.project.groups
            if override.touches(location) and len(override.keys) <= len(location) + 1 and not is_choice:
                return f"override {override.text}"
        return self._file_of(location)

    def folders_of(self, location: Location, overrides_before: Override | None = None) -> list[Path]:
        """Return the folders from which a study's path at this location starts: the project's if an override set it."""
        earlier = self.overrides[: self.overrides.index(overrides_before)] if overrides_before else self.overrides
        extended = self.extended.get(location[:2], TracedValues())
        if any(override.touches(location) and _sets_value_at(override, location) for override in earlier):
            return [self.project.root]
        return extended.folders or [self.project.root]

    @contextmanager
    def explaining(self, subject: str, *prefix: str | int) -> Iterator[None]:
        """Add to an error what it is about and where it was written. A location that starts with '/' is absolute."""
        try:
            yield
        except InvalidValueError as error:
            location = error.location[1:] if error.location[:1] == ("/",) else (*prefix, *error.location)
            raise InputError(f"{subject}: {error}\n  in {self.place(location)}") from None

    def _file_of(self, location: Location) -> str:
        for depth in (2, 0):
            if source := self.extended.get(location[:depth]):
                return source.place(location[depth:])
        return "config"

    def _sweeps_of(self, name: str) -> list[SweptParameter]:
        if not self.sweeps:
            return []
        model = str(self.root.experiment[name].get("model"))
        return list({sweep.name: sweep for sweep in self.sweeps if sweep.override.reaches(name, model)}.values())


def _sets_value_at(override: Override, location: Location) -> bool:
    """Return whether an override of this location, or of a mapping around it, holds a value for the location."""
    if override.removes or len(override.keys) > len(location):
        return False
    within = location[len(override.keys) :]
    return not within or holder_of(override.value(), within) is not None
