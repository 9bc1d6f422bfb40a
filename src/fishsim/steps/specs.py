"""A job's spec holds all that it needs, frozen when the command begins, so the config may change while it waits."""

import json
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field

from fishsim.errors import FishsimError
from fishsim.store.format import JOURNAL_SUFFIX, LOGS
from fishsim.tracking.code_digests import code_digest
from fishsim.utils.hashing import file_digest


class Record(BaseModel):
    """Data that passes between processes as JSON. Python's own encoder is used, as it keeps infinities and NaN."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def to_json(self) -> str:
        return json.dumps(self.model_dump())

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        return cls.model_validate(json.loads(text))


class Code(Record):
    """The code that a step runs: its `modules`, and in `files` the hash of each file that they import."""

    modules: list[str]
    digest: str
    files: dict[str, str | None]

    def is_unchanged(self) -> bool:
        try:
            untouched = all(file_digest(Path(file)) == fingerprint for file, fingerprint in self.files.items())
            return untouched or code_digest(*map(Path, self.modules)) == self.digest
        except (OSError, SyntaxError):
            return False


class Spec(Record):
    """The base of all specs. `digest` covers all that the output depends on, but files that users' code reads."""

    name: str
    code: Code
    digest: str
    # The slow libraries that its job needs, which a fork server loads once for all such jobs.
    imports: list[str] = Field([])
    planned_at: float | None = Field(None, exclude=True)

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            spec = cls.from_json(path.read_bytes())
        except (OSError, ValueError):
            raise FishsimError(f"{path} is missing or damaged. Run the same command again.") from None
        if not spec.code.is_unchanged():
            raise FishsimError(f"{spec.name}: the code changed after this run was planned. Run the same command again.")
        return spec


class AssessSpec(Spec):
    """The spec of the assess step. `assessment` holds the settings as its config file gives them."""

    assessment: dict[str, Any]
    data_file: str
    data_digest: str | None
    overrides: list[str]


class FiguresSpec(Spec):
    """The spec of the plot step, in the config's own terms. Without `figures`, the tables step chooses them."""

    figures: dict[str, Any] | None
    plot: dict[str, Any]


class Entry(Record):
    """A study in the catalogue. Its `family` is its model, or else its kind's heading."""

    kind: str
    model: str
    family: str
    part_of: str = ""  # the assessment of which it is one group
    question: str
    needs: list[tuple[str, str]] = Field([])  # each study whose result it reads, and that file


class ReportSpec(Spec):
    """The spec of the report step.

    `steps` holds the wanted digest of each step of the studies that were planned, and `upstream` the fingerprints of
    the other studies' results that they read. `warnings` name the changed files that may have made a study stale.
    """

    studies: dict[str, Entry]
    steps: dict[str, dict[str, str]] = Field({})
    upstream: dict[str, dict[str, str | None]] = Field({})
    warnings: dict[str, str] = Field({})
    papers: list[dict[str, Any]]
    overrides: list[str]


def journal_file(shard_file: Path) -> Path:
    """Return the file in which an adaptive design's job saves its finished runs until its shard is written."""
    return shard_file.with_suffix(JOURNAL_SUFFIX)


def progress_file(shard_file: Path) -> Path:
    """Return the file in which a job counts its finished runs."""
    return shard_file.parents[1] / LOGS / f"{shard_file.stem}.progress"
