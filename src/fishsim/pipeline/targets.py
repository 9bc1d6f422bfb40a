"""Which studies a command's targets stand for."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from fishsim.errors import InputError, suggest
from fishsim.files import with_home
from fishsim.store.format import CONFIG, PAGE, PROVENANCE, SCOREBOARD
from fishsim.store.receipts import REPORT, has_receipt

EVERYTHING = "all"


def output_folder(frozen: dict[str, Any]) -> Path:
    return with_home(frozen["output_dir"])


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


def _named_targets(frozen: dict[str, Any], targets: Collection[str]) -> list[str]:
    """Each target as `all`, a model or a study. A file among the results stands for the study that writes it."""
    known = [EVERYTHING, *frozen["models"], *frozen["catalogue"]]
    output = output_folder(frozen).resolve()
    named = []
    for target in sorted(map(str, targets)) or [EVERYTHING]:
        path = Path(target).resolve()
        within = path.relative_to(output).parts[:1] if path.is_relative_to(output) else None
        if target in known:
            named.append(target)
        elif target == "report" or within in ((), (PAGE,), (SCOREBOARD,)):
            named.append(EVERYTHING)
        elif within and within[0] in frozen["catalogue"]:
            named.append(within[0])
        elif "=" in target:
            raise InputError(f"'{target}' is no target. Give it as --config overrides=\"{target}\".")
        else:
            raise InputError(f"unknown experiment or model '{target}'. {suggest(target, known)}")
    return named


def studies_of(frozen: dict[str, Any], targets: Collection[str]) -> list[str]:
    named = set(_named_targets(frozen, targets))
    return [name for name, entry in frozen["catalogue"].items() if named & {EVERYTHING, name, entry["model"]}]
