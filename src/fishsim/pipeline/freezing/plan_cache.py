"""Plans each study when it is first wanted, and caches the plan. Planning would be most of a run with nothing to do."""

import json
import os
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from fishsim.config.overrides import STUDY_GROUPS, Override
from fishsim.config.project import Project
from fishsim.errors import FishsimError
from fishsim.pipeline.freezing.costs import choose_sizing
from fishsim.pipeline.freezing.records import FrozenStudy, Overview, Runs, Specs
from fishsim.planning.sharding import Sizing
from fishsim.tracking.code_digests import PARSED_FILE, export_parsed, recall_parsed
from fishsim.tracking.file_states import Reads, fingerprint_of
from fishsim.utils.files import with_home, write_whole
from fishsim.utils.hashing import digest, digest_bytes, file_digest
from fishsim.utils.locations import PACKAGE, PROJECT_FOLDERS, STATE_FOLDER

if TYPE_CHECKING:
    from fishsim.pipeline.freezing.freezer import Freezer

_CONFIGS_CACHED = 8


class Plans:
    """The plans of one project's studies under one list of overrides. `job_seconds` is how long a job should last.

    `on_planning` is called before the first plan that is not in the cache, which is a sign that jobs will follow.
    """

    def __init__(
        self, project: Project, overrides: list[Override], on_planning: Callable[[], None] | None = None
    ) -> None:
        self.project, self.overrides, self._on_planning = project, overrides, on_planning
        self.job_seconds: float | None = None
        key, self._study_files = _keys(project, overrides)
        self._folder = project.root / STATE_FOLDER / "plans" / key if key else None
        self._studies: dict[str, FrozenStudy] = {}
        self._planned_now: set[str] = set()
        self._specs: dict[str, bytes | Specs] = {}
        self._fingerprints: Reads = {}
        self.overview = self._cached_overview() or self._new_overview()
        self.output = with_home(self.overview.output_dir)

    def study(self, name: str, afresh: bool = False) -> FrozenStudy:
        """Return a study's plan. `afresh` bypasses the cache, since a design may depend on what cannot be watched."""
        may_reuse = not afresh or name in self._planned_now
        study = (self._studies.get(name) or self._cached_study(name)) if may_reuse else None
        if not study or (study.runs and study.runs.sizing != self._sizing(name, study.runs)):
            self._check_groups(name)
            from fishsim.pipeline.freezing.studies import FREEZE_BY_KIND  # a cached plan needs none of this

            study, specs = self._freezer.study(name, FREEZE_BY_KIND[self.overview.catalogue[name].kind])
            self._planned_now.add(name)
            self._specs[name] = specs
            if study.may_be_cached:
                self._write(f"{name}.study", study.to_json().encode(), json.dumps(specs).encode())
            with suppress(FishsimError):
                write_whole(self.project.root / PARSED_FILE, export_parsed())
        self._studies[name] = study
        return study

    def is_cached(self, name: str) -> bool:
        """Return whether the study has a plan already, which makes asking for it cheap."""
        if study := self._studies.get(name) or self._cached_study(name):
            self._studies[name] = study
        return study is not None

    def specs(self, name: str) -> Specs:
        if isinstance(specs := self._specs[name], bytes):
            specs = self._specs[name] = json.loads(specs)
        return specs

    def read_files_again(self) -> None:
        """Have later plans see the files as they are now, since a job may have written one."""
        self._fingerprints.clear()
        vars(self).pop("_freezer", None)

    @cached_property
    def _freezer(self) -> "Freezer":
        if self._on_planning:
            self._on_planning()
        from fishsim.pipeline.freezing.freezer import Freezer

        recall_parsed(self.project.root)
        return Freezer(self.project, self.overrides, self._sizing)

    def _check_groups(self, name: str) -> None:
        """Raise if an assessment's groups have changed since the command began, when each was given its rules."""
        source = self.overview.catalogue[name].part_of or name
        before, now = (
            {each for each, entry in catalogue.items() if source in (each, entry.part_of)}
            for catalogue in (self.overview.catalogue, self._freezer.catalogue)
        )
        if before != now:
            raise FishsimError(f"{source}: its groups have changed during this run. Run the same command again.")

    def _sizing(self, name: str, runs: Runs) -> Sizing:
        return choose_sizing(self.output / name, runs, self.job_seconds)

    def _cached_overview(self) -> Overview | None:
        with suppress(ValueError):
            study_files, line = self._read("overview")
            cached = Overview.from_json(line)
            return cached if study_files.decode() == self._study_files and self._is_unchanged(cached.watched) else None
        return None

    def _cached_study(self, name: str) -> FrozenStudy | None:
        with suppress(ValueError):
            line, self._specs[name] = self._read(f"{name}.study")
            cached = FrozenStudy.from_json(line)
            return (
                cached
                if cached.key == self.overview.study_keys[name].digest and self._is_unchanged(cached.watched)
                else None
            )
        return None

    def _new_overview(self) -> Overview:
        overview = self._freezer.overview()
        self._write("overview", self._study_files.encode(), overview.to_json().encode())
        if self._folder:
            with suppress(OSError):
                for old in sorted(self._folder.parent.iterdir(), key=os.path.getmtime)[:-_CONFIGS_CACHED]:
                    shutil.rmtree(old)
        return overview

    def _is_unchanged(self, watched: Reads) -> bool:
        self._fingerprints |= {entry: fingerprint_of(entry) for entry in watched.keys() - self._fingerprints.keys()}
        return watched.items() <= self._fingerprints.items()

    def _read(self, name: str) -> list[bytes]:
        """Return the complete lines of a file in the cache, or none if it is missing."""
        with suppress(OSError):
            return (self._folder / name).read_bytes().split(b"\n")[:-1] if self._folder else []
        return []

    def _write(self, name: str, *lines: bytes) -> None:
        if self._folder:
            with suppress(FishsimError):
                write_whole(self._folder / name, b"\n".join([*lines, b""]))


def _keys(project: Project, overrides: list[Override]) -> tuple[str, str]:
    """Return two cache keys: one for the code and the config that all studies share, and one for the studies' files.

    They are apart so that an edit to one study leaves the others' plans. Both are empty, which turns the cache off, if
    the config has an interpolation, since that could read the environment or the clock.
    """
    texts = [override.text for override in overrides]
    config = {file: file.read_bytes() for file in project.all_files if file.is_file()}
    if any("${" in text for text in texts) or any(b"${" in text.replace(b"\0", b"") for text in config.values()):
        return "", ""
    hashes = {file: digest_bytes(text) for file, text in config.items()}
    folders = {folder / group for folder in project.config_folders for group in STUDY_GROUPS}
    of_studies = {str(file): fingerprint for file, fingerprint in hashes.items() if file.parent in folders}
    source = [*PACKAGE.rglob("*.py"), *PACKAGE.glob("report/templates/*")]
    source += [file for folder in PROJECT_FOLDERS for file in (project.root / folder).glob("*.py")]
    # Installing, upgrading or removing a package changes the names of these folders.
    installed = [file.name for entry in sys.path if entry for file in Path(entry).glob("*.dist-info")]
    shared = [
        [str(project.root), sys.version, texts, sorted(set(installed))],
        {str(file): fingerprint for file, fingerprint in hashes.items() if file.parent not in folders},
        {str(file): file_digest(file) for file in sorted(source)},
    ]
    return digest(shared), digest(of_studies)
