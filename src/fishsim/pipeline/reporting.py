"""The report step: the pages and the scoreboard, from whichever results are current."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from fishsim.fingerprint import digest
from fishsim.pipeline.jobs import read_spec
from fishsim.store.receipts import FIGURES, REPORT, TABLES, has_receipt, is_current, write_step


def report_from_spec(spec_file: Path, output: Path) -> None:
    from fishsim.report.pages import report_files  # the planner imports this module, and has no use for Jinja

    spec = read_spec(spec_file)
    current = [name for name, study in spec["studies"].items() if is_finished(output / name, study)]
    stale = [name for name in spec["studies"] if name not in current and has_receipt(output / name)]
    files = report_files(output, spec["studies"], current, stale, spec["papers"], spec["overrides"])
    write_step(output, REPORT, report_digest(spec, current), files)


def is_finished(folder: Path, study: dict[str, Any]) -> bool:
    return all(step in study and is_current(folder, step, study[step]) for step in (TABLES, FIGURES))


def report_digest(spec: dict[str, Any], current: Collection[str]) -> str:
    studies = {name: study if name in current else study["question"] for name, study in spec["studies"].items()}
    return digest([spec["code"]["digest"], spec["templates"], spec["papers"], spec["overrides"], studies])
