"""What the rules take in. Each study is planned when Snakemake first asks about it."""

import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from fishsim.errors import InputError, suggest
from fishsim.experiments.sharding import Shard
from fishsim.pipeline.session import ANCHORS, Session, without_traceback
from fishsim.pipeline.study_state import StudyState
from fishsim.store.format import FIGURE_LIST, PAGE, SCOREBOARD, read_json
from fishsim.store.receipts import FIGURES, REPORT, TABLES, read_receipt


class Inputs:
    def __init__(self, session: Session) -> None:
        self._session, self._schedule = session, session.schedule
        self.output, self.overview = session.schedule.output, session.schedule.overview
        self.pages = [str(self.output / PAGE), str(self.output / SCOREBOARD)]
        self._report_is_planned = False
        self._due_with: dict[tuple[str, ...], bool] = {}

    def any_study(self, kind: str | None = None) -> str:
        """A wildcard's constraint."""
        names = [name for name, entry in self.overview.catalogue.items() if kind in (None, entry.kind)]
        return "|".join(map(re.escape, names)) or "(?!)"

    @without_traceback()
    def of_target(self, target: str) -> list[str]:
        """The pages, which wait for the target's studies; and every file of theirs if the command is about files."""
        names = self._schedule.studies_of([target])
        self._select(names)
        if not self._session.is_about_files:
            return self.pages
        files = [
            self.output / file for file in read_receipt(self.output, REPORT).files if self._is_page_of(file, names)
        ]
        for name in names:
            study = self._schedule.study(name)
            files += [study.folder / file for file in (PAGE, *study.files(TABLES), *study.files(FIGURES))]
        return list(dict.fromkeys([*self.pages, *(str(f) for f in files if f.exists() or not self._session.touches)]))

    @without_traceback()
    def of_tables(self, name: str) -> list[str]:
        study = self._schedule.study(name)
        if self._force_if_due(study, TABLES) and not self._session.touches:
            for shard in study.stale_shards:
                self._session.force(study.shard_file(shard))
        return [str(study.shard_file(shard)) for shard in study.shards]

    @without_traceback()
    def of_figures(self, name: str) -> str:
        study = self._schedule.study(name)
        self._force_if_due(study, FIGURES)
        return str(study.folder / ANCHORS[TABLES])

    @without_traceback()
    def of_report(self) -> list[str]:
        if not self._session.has_selected or self._session.asked_for & set(self.pages):
            self._select(self._schedule.studies_of([]))
        for page in map(Path, self._session.asked_for):
            if page.name == PAGE and page.parent.parent == self.output and page.parent.name in self.overview.catalogue:
                self._select([page.parent.name])
        self._report_is_planned = True
        if self._report_is_due() and any(Path(page).exists() for page in self.pages):
            self._session.force(self.output / PAGE)
        return [str(self.output / name / FIGURE_LIST) for name in self._schedule.selected]

    @without_traceback()
    def of_result(self, name: str, step: str, file: str) -> tuple[str, bool]:
        """The output of the step that writes this file, and whether that step is sure not to run."""
        study, session = self._schedule.study(name), self._session
        path, was_written = study.folder / file, file in read_receipt(study.folder, step).files
        if file in self._schedule.kind_of(name).tables:
            return _not_ours(path), False
        is_listed = session.is_about_files and file in study.files(step)
        is_theirs = file not in study.files(step) and (path.exists() or session.has_other_maker(path))
        if is_theirs or not (is_listed or study.may_write(step, file)):
            if (was_written or not path.exists()) and not session.has_other_maker(path):
                known = [
                    each for step in (TABLES, FIGURES) for each in study.files(step) if study.may_write(step, each)
                ]
                raise InputError(f"{name} gives no file '{file}'. {suggest(file, known)}")
            return _not_ours(path), False
        return self._after(study.folder / ANCHORS[step], path), step not in study.due and not session.forces_any

    @without_traceback()
    def of_page(self, file: str) -> tuple[str, bool]:
        """As `of_result`, for a page of the report."""
        folder, path = Path(file).parent.name, self.output / file
        if file == f"{folder}/{PAGE}" and folder in self.overview.catalogue:
            self._select([folder])
        elif file not in read_receipt(self.output, REPORT).files and (
            # Which other pages the report has, such as a paper's, depends on the results.
            folder or path.exists() or self._session.has_other_maker(path)
        ):
            return _not_ours(path), False
        is_settled = self._session.is_about_files and not self._session.forces_any and not self._report_is_due()
        return self._after(self.output / PAGE, path), is_settled

    def digest(self, name: str, step: str) -> str:
        return self._schedule.study(name).digests[step]

    @without_traceback()
    def resources(self, name: str, shard: str = "") -> tuple[int, int]:
        return self._schedule.study(name).resources(Shard.parse(shard))

    def is_first_of_model(self, shard: str) -> bool:
        """Started first, these compile side by side, and no later job has to wait for that."""
        return shard in self._first_shards

    def figure_words(self, name: str, file: str) -> dict[str, str]:
        """A figure's title and caption, for `snakemake --report`."""
        listed = self.output / name / FIGURE_LIST
        figures = read_json(listed)["figures"] if self._session.is_about_files and listed.exists() else []
        for figure in figures:
            if file in figure["files"]:
                words = f"{self.overview.catalogue[name].question} {figure['title']}. {figure['caption']}"
                # The caption is reStructuredText, in which a backslash keeps a sign from acting.
                return {"title": figure["title"], "caption": re.sub(r"([^\w\s]|_)", r"\\\1", " ".join(words.split()))}
        return {"title": file, "caption": ""}

    @cached_property
    def _first_shards(self) -> set[str]:
        studies = self._schedule.studies.items()
        return {*{self.overview.catalogue[name].model: s.shards[0].name for name, s in studies if s.shards}.values()}

    def _report_is_due(self) -> bool:
        if (selected := tuple(self._schedule.selected)) not in self._due_with:
            self._due_with[selected] = self._schedule.report_is_due
        return self._due_with[selected]

    def _select(self, names: Iterable[str]) -> None:
        if not self._report_is_planned:
            self._session.has_selected = True
            self._schedule.select(names)

    def _is_page_of(self, file: str, names: list[str]) -> bool:
        return Path(file).parts[0] in names or Path(file).parts[0] not in self.overview.catalogue

    def _force_if_due(self, study: StudyState, step: str) -> bool:
        # Where nothing is there yet, Snakemake's own reason is the clearer one.
        if step in study.due and any(study.folder.glob("[!.]*.*" if step == TABLES else FIGURE_LIST)):
            self._session.force(study.folder / ANCHORS[step])
        return step in study.due

    def _after(self, anchor: Path, result: Path) -> str:
        if str(result) in self._session.forced:
            self._session.force(anchor)
        return str(anchor)


def _not_ours(path: Path) -> str:
    """An input that cannot be had, so that Snakemake turns to another rule, or takes the file as it is."""
    return f"{path} (which is none of fishsim's results)"
