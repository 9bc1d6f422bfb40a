"""What planning leaves for the workflow: plain typed records, which are kept between runs and load at once."""

from typing import Any, NamedTuple

from pydantic import Field

from fishsim.planning.sharding import Group, Sizing
from fishsim.steps.specs import Entry, Record, ReportSpec
from fishsim.tracking.reads import Reads


class StudyKind(NamedTuple):
    """A kind of study: the rule and script that make its tables, and the tables that it always has."""

    rule: str
    tables: tuple[str, ...]


# Each has a config group of this name, and a module in `studies/` that plans it.
KINDS = {
    "experiment": StudyKind("aggregate", ("runs.parquet", "summary.csv")),
    "assessment": StudyKind("assess", ("estimates.csv",)),
}


class Outline(Record):
    """`digest` is of all that the files of studies say about this one. Its provenance will repeat the `facts`."""

    digest: str
    facts: dict[str, Any]


class Overview(Record):
    """All that is known before any study is planned. `chosen` are the studies that `+experiment=` selects."""

    output_dir: str
    models: list[str]
    catalogue: dict[str, Entry]
    outlines: dict[str, Outline]
    chosen: list[str]
    notices: list[str]
    broken: dict[str, str]  # the error of each study whose file cannot be used
    named_files: list[str]  # those that the config names, whose readers are therefore known
    report: ReportSpec
    watched: Reads

    @property
    def targets(self) -> list[str]:
        """The names that stand for studies: models, assessments that were split into groups, and the studies."""
        split = dict.fromkeys(entry.part_of for entry in self.catalogue.values() if entry.part_of)
        return [*self.models, *split, *self.catalogue]


class Step(Record):
    """`files` are those that it is sure to write, and `patterns` match those whose names depend on the results."""

    digest: str
    files: list[str] = Field([])
    patterns: list[str] = Field([])


class Runs(Record):
    """What a study simulates.

    `identity` stands for all that its runs depend on, and `cost_key` for all that their cost does.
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
    """`outline` is the digest of its `Outline` when it was planned, and `watched` are the files that planning read."""

    steps: dict[str, Step]
    runs: Runs | None = None
    notices: list[str] = Field([])
    # A user's own design may depend on what cannot be watched, such as the environment.
    may_be_cached: bool = True
    # The results of other studies that it reads, as they were when it was planned.
    upstream: Reads = Field({})
    outline: str = ""
    watched: Reads = Field({})


# Each spec's JSON by its file's stem. They are large, and wanted only if a job runs.
Specs = dict[str, str]
