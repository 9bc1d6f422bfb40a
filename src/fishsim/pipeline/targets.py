"""Turns a command's targets into the studies that they stand for."""

import os
from collections.abc import Collection
from pathlib import Path

from fishsim.config.overrides import STUDY_GROUPS
from fishsim.config.project import RESERVED_NAMES
from fishsim.errors import InputError, suggest
from fishsim.pipeline.freezing.records import Overview
from fishsim.store.format import CONFIG, PAGE, PROVENANCE, SCOREBOARD, THUMBNAIL
from fishsim.store.receipts import FIGURES, REPORT, TABLES, has_receipt

EVERYTHING = "all"


def check_output_folder(output: Path, studies: Collection[str]) -> None:
    """Refuse a folder in which results would take the place of someone's own files."""
    if blocked := next((path for path in (output, *output.parents) if path.is_file()), None):
        raise InputError(f"output_dir: {blocked} is a file, so it cannot hold the results.")
    # Results that were copied without their receipts still have their provenance.
    is_ours = has_receipt(output, REPORT) or any(output.glob(f"*/{PROVENANCE}"))
    at_risk = [] if is_ours else [output / PAGE, output / SCOREBOARD]
    for folder in (output / name for name in studies):
        if not has_receipt(folder) and not (folder / PROVENANCE).exists():
            at_risk += [folder / file for file in (PAGE, CONFIG, "summary.csv")]
    if foreign := next((file for file in at_risk if file.exists()), None):
        raise InputError(
            f"{foreign} is not fishsim's, and would be overwritten. Move it, or choose another output_dir."
        )


def target_rules(overview: Overview, output: Path) -> dict[str, str]:
    """Return each target rule's name, and the model or study that it stands for."""
    folders = {output / name: name for name in overview.catalogue} | {output: EVERYTHING}
    by_folder = {f"{folder}{end}": target for folder, target in folders.items() for end in ("", "/")}
    names = {name: target for name, target in by_folder.items() if name not in RESERVED_NAMES}
    return names | {target: target for target in overview.targets}


def other_spelling(output: Path) -> str | None:
    """Return the output folder's absolute path if it was given as a relative one, and the other way round."""
    other = os.path.relpath(output) if output.is_absolute() else str(output.resolve())
    return None if other == "." or "{" in other or "}" in other else other


def step_that_writes(file: str) -> str:
    return FIGURES if file.startswith(("figures/", "figure_")) or file == THUMBNAIL else TABLES


def named_target(overview: Overview, output: Path, target: str) -> str:
    """Return a target as `all`, a model or a study. A result's file stands for the study that writes it."""
    known = [EVERYTHING, *overview.targets]
    path, output = Path(target).resolve(), output.resolve()
    within = path.relative_to(output).parts[:1] if path.is_relative_to(output) else None
    if target in known:
        return target
    if target == "report" or within in ((), (PAGE,), (SCOREBOARD,)):
        return EVERYTHING
    if within and within[0] in overview.catalogue:
        return within[0]
    raise InputError(f"unknown experiment or model '{target}'. {_hint(target, known)}")


def _hint(target: str, known: list[str]) -> str:
    if Path(target).suffix and Path(target).stem in known:
        return f"Give its name alone: {Path(target).stem}"
    for folder in Path.cwd().parents:
        if any((folder / "config" / group / f"{target}.yaml").is_file() for group in STUDY_GROUPS):
            return f"It belongs to the project in {folder}. Run the command from there."
    return suggest(target, dict.fromkeys(known))


def named_targets(overview: Overview, output: Path, targets: Collection[str]) -> set[str]:
    """Return the named targets, and the studies that overrides choose. No target at all stands for `all`."""
    given = [*(sorted(map(str, targets)) or [EVERYTHING]), *overview.chosen]
    return {named_target(overview, output, target) for target in given}


def studies_of(overview: Overview, named: set[str]) -> list[str]:
    if EVERYTHING in named and not overview.chosen:
        return list(overview.catalogue)
    return [name for name, entry in overview.catalogue.items() if named & {name, entry.model, entry.part_of}]
