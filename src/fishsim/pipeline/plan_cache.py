"""Plans a study when it is first wanted, and keeps the plan, which would be most of a run with nothing to do."""

import json
import os
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from fishsim.config.overrides import Override
from fishsim.config.project import Project
from fishsim.errors import FishsimError
from fishsim.experiments.sharding import Sizing
from fishsim.files import with_home, write_whole
from fishsim.fingerprint import PACKAGE, PROJECT_FOLDERS, digest, digest_bytes, export_parsed, file_digest
from fishsim.pipeline.costs import choose_sizing
from fishsim.pipeline.frozen import FrozenStudy, Overview, Runs, Specs
from fishsim.pipeline.jobs import PARSED_FILE, STATE_FOLDER, recall_parsed
from fishsim.reads import Reads, fingerprint_of

if TYPE_CHECKING:
    from fishsim.pipeline.freezing import Freezer

_CONFIGS_KEPT = 8


class Plans:
    """The studies of one project under one list of overrides. `job_seconds` is how long a job should last.

    `on_planning` is called before the first plan that was not kept, which is a sign that jobs will follow.
    """

    def __init__(
        self, project: Project, overrides: list[Override], on_planning: Callable[[], None] | None = None
    ) -> None:
        self.project, self.overrides, self._on_planning = project, overrides, on_planning
        self.job_seconds: float | None = None
        key = _key(project, overrides)
        self._folder = project.root / STATE_FOLDER / "plans" / key if key else None
        self._studies: dict[str, FrozenStudy] = {}
        self._specs: dict[str, bytes] = {}
        self._fingerprints: Reads = {}
        self.overview = self._kept_overview() or self._new_overview()
        self.output = with_home(self.overview.output_dir)

    def study(self, name: str) -> FrozenStudy:
        study = self._studies.get(name) or self._kept_study(name)
        if not study or (study.runs and study.runs.sizing != self._sizing(name, study.runs)):
            study, specs = self._freezer.study(name)
            self._specs[name] = json.dumps(specs).encode()
            self._keep(f"{name}.study", study.to_json().encode(), self._specs[name])
            with suppress(FishsimError):
                write_whole(self.project.root / PARSED_FILE, export_parsed())
        self._studies[name] = study
        return study

    def specs(self, name: str) -> Specs:
        return json.loads(self._specs[name])

    @cached_property
    def _freezer(self) -> "Freezer":
        if self._on_planning:
            self._on_planning()
        from fishsim.pipeline.freezing import Freezer

        recall_parsed(self.project.root)
        return Freezer(self.project, self.overrides, self._sizing)

    def _sizing(self, name: str, runs: Runs) -> Sizing:
        return choose_sizing(self.output / name, runs, self.job_seconds)

    def _kept_overview(self) -> Overview | None:
        with suppress(ValueError):
            (line,) = self._read("overview")
            kept = Overview.from_json(line)
            return kept if self._is_unchanged(kept.watched) else None
        return None

    def _kept_study(self, name: str) -> FrozenStudy | None:
        with suppress(ValueError):
            line, self._specs[name] = self._read(f"{name}.study")
            kept = FrozenStudy.from_json(line)
            return kept if self._is_unchanged(kept.watched) else None
        return None

    def _new_overview(self) -> Overview:
        overview = self._freezer.overview()
        self._keep("overview", overview.to_json().encode())
        if self._folder:
            with suppress(OSError):
                for old in sorted(self._folder.parent.iterdir(), key=os.path.getmtime)[:-_CONFIGS_KEPT]:
                    shutil.rmtree(old)
        return overview

    def _is_unchanged(self, watched: Reads) -> bool:
        self._fingerprints |= {entry: fingerprint_of(entry) for entry in watched.keys() - self._fingerprints.keys()}
        return watched.items() <= self._fingerprints.items()

    def _read(self, name: str) -> list[bytes]:
        """A kept file's whole lines."""
        with suppress(OSError):
            return (self._folder / name).read_bytes().split(b"\n")[:-1] if self._folder else []
        return []

    def _keep(self, name: str, *lines: bytes) -> None:
        if self._folder:
            with suppress(FishsimError):
                write_whole(self._folder / name, b"\n".join([*lines, b""]))


def _key(project: Project, overrides: list[Override]) -> str | None:
    """A hash of the config and the code; None where an interpolation could read more, such as the environment."""
    texts = [override.text for override in overrides]
    files = [file for folder in project.config_folders for file in folder.rglob("*.[yY]*[lL]")]
    config = {str(file): file.read_bytes() for file in sorted(files) if file.is_file()}
    if any("${" in text for text in texts) or any(b"${" in text.replace(b"\0", b"") for text in config.values()):
        return None
    source = [*PACKAGE.rglob("*.py"), *PACKAGE.glob("report/templates/*")]
    source += [file for folder in PROJECT_FOLDERS for file in (project.root / folder).glob("*.py")]
    # Installing, upgrading or removing a package changes the names of these folders.
    installed = [file.name for entry in sys.path if entry for file in Path(entry).glob("*.dist-info")]
    return digest(
        [
            [str(project.root), sys.version, texts, sorted(set(installed))],
            {name: digest_bytes(text) for name, text in config.items()},
            {str(file): file_digest(file) for file in sorted(source)},
        ]
    )
