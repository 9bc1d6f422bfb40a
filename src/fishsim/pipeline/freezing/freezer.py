"""Freezes the config into specs: all that each job needs, under a digest of all that its output depends on."""

import re
from collections.abc import Callable, Collection
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from fishsim.config.assessment_groups import split_assessments
from fishsim.config.catalogue import catalogue
from fishsim.config.dependencies import result_path
from fishsim.config.interpolation import texts_in
from fishsim.config.loading import load_config
from fishsim.config.overrides import STUDY_GROUPS, Override, selected_studies
from fishsim.config.project import Project
from fishsim.config.traced_values import TracedValues
from fishsim.errors import InputError
from fishsim.pipeline.freezing.records import FrozenStudy, Overview, Runs, Specs, Step, StudyKey
from fishsim.planning.planner import check_model_defaults
from fishsim.planning.sharding import Sizing
from fishsim.planning.upstream import find_needs
from fishsim.steps.specs import Code, Entry, FiguresSpec, ReportSpec
from fishsim.store.format import THUMBNAIL
from fishsim.tables.scope import FIGURE_DATA_PREFIX
from fishsim.tracking.code_digests import source_files, sources_digest
from fishsim.tracking.file_states import PATTERN, Reads, fingerprint_of
from fishsim.tracking.reads import Recording, read_so_far, recording, unobserved
from fishsim.utils.hashing import digest, file_digest
from fishsim.utils.locations import PACKAGE


class Freezer:
    """Loads the config once, and holds what the kinds of study share. `choose_sizing` sets the size of jobs."""

    def __init__(
        self, project: Project, overrides: list[Override], choose_sizing: Callable[[str, Runs], Sizing]
    ) -> None:
        self._choose_sizing = choose_sizing
        self.reads, self._loading = Recording(project.root), Recording(project.root)
        self._code: dict[tuple[Path, ...], Code] = {}
        with recording(self._loading):
            self.config = load_config(project, overrides)
            check_model_defaults(self.config)
        sources = split_assessments(self.config)
        listed = catalogue(self.config)
        needs = find_needs(self.config, listed)
        self.catalogue = {
            name: Entry(
                **entry,
                part_of=sources.get(name, ""),
                family=entry["model"] or f"{entry['kind']}s",
                needs=needs[name],
            )
            for name, entry in listed.items()
        }
        self._study_keys = {name: self._study_key(name, entry) for name, entry in self.catalogue.items()}

    def overview(self) -> Overview:
        config, code = self.config, self.code("report")
        templates = {file.name: file_digest(file) for file in sorted((PACKAGE / "report/templates").iterdir())}
        papers = [paper.for_report() for paper in config.papers.values()]
        overrides = [each.text for each in config.overrides if each.keys != ("output_dir",) and not each.selects]
        settings = [config.root.model, config.root.experiment, config.root.assessment]
        report = ReportSpec(
            name="report",
            code=code,
            digest=digest([code.digest, templates, papers, overrides]),
            studies=self.catalogue,
            papers=papers,
            overrides=overrides,
        )
        return Overview(
            output_dir=config.root.output_dir,
            models=list(config.origins),
            catalogue=self.catalogue,
            study_keys=self._study_keys,
            chosen=selected_studies(config.overrides),
            notices=config.notices,
            broken=config.broken,
            named_files=sorted({text for _, text in texts_in(settings) if Path(text).suffix}),
            report=report,
            watched=self._loading.reads | self._watched(),
        )

    def study(
        self, name: str, freeze: Callable[["Freezer", str], tuple[FrozenStudy, Specs]]
    ) -> tuple[FrozenStudy, Specs]:
        """Plan a study with the function for its kind, and record the files that the plan depends on."""
        if name in self.config.broken:
            raise InputError(self.config.broken[name])
        with recording(self.reads):
            study, specs = freeze(self, name)
        # The study's key stands for the studies' files, so that an edit to one of them leaves the other plans.
        folders = [folder / group for folder in self.config.project.config_folders for group in STUDY_GROUPS]
        shared = {
            entry: fingerprint
            for entry, fingerprint in self._loading.reads.items()
            if Path(entry.removeprefix(PATTERN)).parent not in folders
        }
        results = [str(result_path(self.config, *need)) for need in self.catalogue[name].needs]
        upstream = {file: fingerprint_of(file) for file in results}
        watched = shared | upstream | self._watched()
        update = {"key": self._study_keys[name].digest, "upstream": upstream, "watched": watched}
        return study.model_copy(update=update), specs

    def choose_sizing(self, name: str, runs: Runs) -> Sizing:
        # What this reads changes with each run. A cached plan is checked against the sizing itself.
        with unobserved():
            return self._choose_sizing(name, runs)

    def code(self, step: str, *others: Path) -> Code:
        """Return the files and the digest of the code that a step runs, which its job checks before it starts."""
        modules = (PACKAGE / "steps" / f"{step}.py", *others)
        if modules not in self._code:
            sources = source_files(modules)
            files = {file: file_digest(Path(file)) for file in sorted(map(str, sources))}
            self._code[modules] = Code(modules=list(map(str, modules)), digest=sources_digest(sources), files=files)
        return self._code[modules]

    def figures(
        self, name: str, tables: Step, figures: dict[str, Any] | None, kinds: Collection[Path]
    ) -> tuple[Step, FiguresSpec]:
        """Return the plot step and its spec. Without `figures`, it draws those that the tables step chooses."""
        code, settings = self.code("plot", *kinds), self.config.root.plot
        content = [tables.digest, name, figures, settings.model_dump(), code.digest, versions("matplotlib", "seaborn")]
        uses_seaborn = any(re.search(rb"\bimport\b.*\b(sns|seaborn)\b", file.read_bytes()) for file in kinds)
        spec = FiguresSpec(
            name=name,
            code=code,
            digest=digest(content),
            figures=figures,
            plot=settings.model_dump(),
            imports=["seaborn"] if uses_seaborn else [],
        )
        formats = ["pdf", "png"] if settings.format == "pdf" else [settings.format]
        shapes = [*(f"figures/{{}}.{kind}" for kind in formats), f"{FIGURE_DATA_PREFIX}{{}}.csv"]
        files = [shape.format(figure) for figure in figures or () for shape in shapes]
        patterns = [shape.format("*") for shape in shapes] if figures is None else []
        patterns += [THUMBNAIL] if files or patterns else []
        return Step(digest=spec.digest, files=files, patterns=patterns), spec

    def _study_key(self, name: str, entry: Entry) -> StudyKey:
        config, group = self.config, entry.kind
        settings = getattr(config.root, group)[name]
        without_overrides = config.unchanged.get(group, {}).get(entry.part_of or name)
        # A relative path in a study starts from one of these.
        files = [source.path for source in config.extended.get((group, name), TracedValues()).sources]
        # As text, since true is not 1.
        said = repr([settings, without_overrides, files, config.replaced.get(name), config.broken.get(name), entry])
        facts = {"seed": settings.get("seed", config.root.seed), "size": config.root.size.name}
        return StudyKey(digest=digest(said), facts=facts)

    def _watched(self) -> Reads:
        declared = {str(file): file_digest(file) for file in self.config.data_files}
        return declared | read_so_far() | self.reads.reads


@cache
def versions(*libraries: str) -> list[str]:
    return [version(name) for name in libraries]
