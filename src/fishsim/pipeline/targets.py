"""Which studies a command's targets stand for."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from fishsim.errors import InputError, suggest
from fishsim.store.format import PAGE, SCOREBOARD

EVERYTHING = "all"


def output_folder(frozen: dict[str, Any]) -> Path:
    return Path(frozen["output_dir"]).expanduser()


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
