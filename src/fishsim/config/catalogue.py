"""The studies that can be named as targets."""

import re
from typing import Any

from fishsim.config.checked_config import Config
from fishsim.config.overrides import STUDY_GROUPS
from fishsim.config.project import RESERVED_NAMES
from fishsim.config.tree import Tree
from fishsim.models.registry import NEWER_MODELS
from fishsim.schema.assessment import AssessmentFile
from fishsim.tables.setting_types import NAME_PATTERN


def catalogue(config: Config) -> dict[str, dict[str, Any]]:
    """Return each study's kind, model and question, read leniently: only a study that is wanted has to be right.

    A broken study is listed too, unless its name cannot be typed as a target or stands for something else.
    """
    taken = set(_reserved_names(config))
    entries = {}
    for group in STUDY_GROUPS:
        for name, data in getattr(config.root, group).items():
            if name.casefold() in taken or (name in config.broken and not re.fullmatch(NAME_PATTERN, name)):
                continue
            taken.add(name.casefold())
            usual = AssessmentFile.model_fields["question"].default if group == "assessment" else ""
            question = data.get("question", usual)
            entries[name] = {"kind": group, "model": str(data.get("model", "")), "question": str(question)}
    return entries


def set_aside_taken_names(config: Config, tree: Tree) -> None:
    """Set aside each study whose name, as a target, would stand for something else as well."""
    taken = _reserved_names(config)
    studies = [study for study, _ in tree.studies()] + list(tree.broken)
    for group, name in sorted(studies, key=lambda study: STUDY_GROUPS.index(study[0])):
        if owner := taken.get(name.casefold()):
            problem = f"'{name}' is already taken, as the name of {owner}. Rename the file."
            tree.broken.setdefault((group, name), f"{config.place((group, name))}: {problem}")
        taken.setdefault(name.casefold(), f"an {group}")


def _reserved_names(config: Config) -> dict[str, str]:
    """Return the targets that no study can have as its name, in lower case, each with what it stands for."""
    models = {name.casefold(): "a model" for name in config.origins if name not in NEWER_MODELS}
    return dict.fromkeys(RESERVED_NAMES, "a part of the workflow") | models
