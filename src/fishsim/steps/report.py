"""The report step: the pages and the scoreboard, from whichever results are current."""

from collections.abc import Callable, Collection
from functools import cache
from pathlib import Path

from fishsim.steps.specs import ReportSpec
from fishsim.store.receipts import REPORT, has_receipt, is_current, read_receipt, write_step
from fishsim.tracking.file_states import first_changed
from fishsim.utils.hashing import digest


def run(spec_file: Path, output: Path) -> None:
    write_report(ReportSpec.read(spec_file), output)


def warm_up() -> None:
    from fishsim.report.pages import compile_templates

    compile_templates()


def write_report(spec: ReportSpec, output: Path) -> None:
    from fishsim.report.pages import report_files  # the planner imports this module, and has no use for Jinja

    current = current_studies(spec, output)
    stale = [name for name in spec.studies if name not in current and has_receipt(output / name)]
    studies = {name: entry.model_dump() for name, entry in spec.studies.items()}
    files = report_files(output, studies, current, stale, spec.papers, spec.overrides, spec.warnings)
    write_step(output, REPORT, report_digest(spec, current, output), files)


def current_studies(spec: ReportSpec, output: Path, is_done: Callable[[str], bool] | None = None) -> list[str]:
    """Return the studies whose results are the planned ones, and rest only on results that are current too."""

    @cache
    def is_sound(name: str) -> bool:
        if name not in spec.steps or first_changed(spec.upstream.get(name, {})):
            return False
        done = is_done(name) if is_done else all(is_current(output / name, *step) for step in spec.steps[name].items())
        return done and all(is_sound(upstream) for upstream, _ in spec.studies[name].needs)

    return list(filter(is_sound, spec.studies))


def report_digest(spec: ReportSpec, current: Collection[str], output: Path) -> str:
    """Return the report's digest. It covers the studies' files, which a forced run may change under the same spec."""
    written = {name: [read_receipt(output / name, step).files for step in spec.steps[name]] for name in sorted(current)}
    studies = [[name, entry.model_dump()] for name, entry in spec.studies.items()]
    return digest([spec.digest, studies, written, [spec.warnings.get(name) for name in written]])
