"""The records that planning leaves for the workflow. They are plain data, so that they load at once from the cache."""

from typing import Any, NamedTuple

from pydantic import Field

from fishsim.planning.sharding import Group, Sizing
from fishsim.steps.specs import Entry, Record, ReportSpec
from fishsim.tracking.file_states import Reads


class StudyKind(NamedTuple):
    """A kind of study: the rule and script that make its tables, and the tables that it always has."""

    rule: str
    tables: tuple[str, ...]


# Each has a config group of this name, and a module in `studies/` that plans it.
KINDS = {
    "experiment": StudyKind("aggregate", ("runs.parquet", "summary.csv")),
    "assessment": StudyKind("assess", ("estimates.csv",)),
}


class StudyKey(Record):
    """A hash of one study's config. `facts` are its seed and size, as its provenance will record them."""

    digest: str
    facts: dict[str, Any]


class Overview(Record):
    """What is known of a project before any study is planned. `chosen` are the studies that `+experiment=` selects."""

    output_dir: str
    models: list[str]
    catalogue: dict[str, Entry]
    study_keys: dict[str, StudyKey]
    chosen: list[str]
    notices: list[str]
    broken: dict[str, str]  # the error of each study whose file cannot be used
    named_files: list[str]  # those that the config names, whose readers are therefore known
    report: ReportSpec
    watched: Reads

    @property
    def targets(self) -> list[str]:
        """Return the names that can be targets: models, assessments that were split into groups, and studies."""
        split = dict.fromkeys(entry.part_of for entry in self.catalogue.values() if entry.part_of)
        return [*self.models, *split, *self.catalogue]


class Step(Record):
    """A step's digest and outputs. It is sure to write `files`; `patterns` match those named by its results."""

    digest: str
    files: list[str] = Field([])
    patterns: list[str] = Field([])


class Runs(Record):
    """The runs that a study simulates.

    `identity` is a hash of all that their numbers depend on, and `cost_key` of all that their time depends on.
    """

    identity: str
    cost_key: str
    states_cost: bool
    sizing: Sizing
    groups: list[Group]
    replicates: int
    outcomes: int

    @property
    def count(self) -> int:
        return sum(group.points for group in self.groups) * self.replicates


class FrozenStudy(Record):
    """A study's plan. It holds while the study's `StudyKey` has the digest `key`, and no `watched` file changes."""

    steps: dict[str, Step]
    runs: Runs | None = None
    notices: list[str] = Field([])
    # A user's own design may depend on what cannot be watched, such as the environment.
    may_be_cached: bool = True
    # The results of other studies that it reads, as they were when it was planned.
    upstream: Reads = Field({})
    key: str = ""
    watched: Reads = Field({})


# Each spec's JSON by its file's stem. They are large, and wanted only if a job runs.
Specs = dict[str, str]
