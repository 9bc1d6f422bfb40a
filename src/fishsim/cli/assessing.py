"""`fishsim assess`: the workflow's own steps for an assessment, run here and now."""

import re
from pathlib import Path
from typing import Any

import click

from fishsim.assessment.reading.groups import split_by
from fishsim.errors import InputError
from fishsim.figures.base import PlotSettings
from fishsim.report.pages import single_page
from fishsim.schema.assessment import AssessmentFile
from fishsim.steps.assess import write_assessment
from fishsim.steps.plot import write_figures
from fishsim.store.format import CONTENTS, PAGE, PROVENANCE, read_json
from fishsim.store.loading import notes_to_show
from fishsim.store.receipts import REPORT, has_receipt, withdraw_step, write_step
from fishsim.utils.validation import validate

_BY_HAND = "fishsim assess"


def assess_file(file: Path, output: Path | None, options: dict[str, Any]) -> None:
    name = re.sub(r"[^\w-]+", "_", file.stem).strip("_") or "lengths"
    folder = output or Path("results", name)
    asked = "stock status" if options.get("maturity_50") else "growth and mortality"
    question = f"What {asked} do the lengths in {file.name} show?"
    settings = validate(AssessmentFile, options | {"data": str(file), "question": question}, noun="option")
    command = _command(file, options | ({"output": output} if output else {}))
    if settings.by is None:
        _assess_into(folder, name, settings, file, command)
    else:
        _assess_groups(output, name, settings, file, command)


def _command(file: Path, options: dict[str, Any]) -> list[str]:
    """What was typed, for the page."""
    words = ["fishsim", "assess", str(file)]
    for name, value in options.items():
        flag = f"--{name.replace('_', '-')}"
        if isinstance(value, dict):
            pairs = [
                (key, level)
                for key, wanted in value.items()
                for level in (wanted if isinstance(wanted, list | tuple) else [wanted])
            ]
            words += [word for key, level in pairs for word in (flag, f"{key}={level}")]
        elif value is True:
            words.append(flag)
        elif isinstance(value, tuple) and name.endswith("_range"):
            words += [flag, *map(str, value)]
        else:
            words += [
                word for each in (value if isinstance(value, list | tuple) else [value]) for word in (flag, str(each))
            ]
    return words


def _assess_groups(output: Path | None, name: str, settings: AssessmentFile, file: Path, command: list[str]) -> None:
    """Assess each group, and carry on with the others if one fails."""
    groups, notices = split_by(file, settings)
    failed = []
    for notice in notices:
        click.echo(f"Warning: {notice}")
    for group in groups:
        click.echo(f"== {group.label} ==")
        own = {"by": None, "where": group.where, "question": f"{settings.question} ({group.label})"}
        folder = output / group.name if output else Path("results", f"{name}_{group.name}")
        try:
            _assess_into(folder, f"{name}_{group.name}", settings.model_copy(update=own), file, command)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            failed.append(group.label)
    if failed:
        raise InputError(f"{len(failed)} of {len(groups)} groups could not be assessed: {', '.join(failed)}.")


def _assess_into(folder: Path, name: str, settings: AssessmentFile, file: Path, command: list[str]) -> None:
    _check_folder(folder)
    write_assessment(name, settings, file, folder, _BY_HAND, [])
    withdraw_step(folder, REPORT)
    write_figures(folder, None, PlotSettings(), _BY_HAND)
    write_step(folder, REPORT, _BY_HAND, {PAGE: single_page(folder, command)})
    contents = read_json(folder / CONTENTS)
    notes = notes_to_show(contents)
    for note in notes.leading:
        click.echo(f"Warning: {note}")
    click.echo(f"{contents['layout']['extent']}\n{contents['answer']}")
    for note in notes.warnings:
        click.echo(f"Warning: {note}")
    for note in notes.info:
        click.echo(f"Note: {note}")
    click.echo(f"Open {folder / PAGE}")


def _check_folder(folder: Path) -> None:
    """Only an empty folder will do, or one that holds an earlier assessment: its file names are common ones."""
    if folder.is_file():
        raise InputError(f"{folder} is a file. Choose a folder with --output.")
    if folder.is_dir() and any(folder.iterdir()):
        is_ours = has_receipt(folder) and (
            not (folder / PROVENANCE).exists() or "assessment" in read_json(folder / PROVENANCE)
        )
        if not is_ours:
            raise InputError(f"{folder} holds other files, which could be overwritten. Choose a folder with --output.")
