"""The studies that can be named as targets."""

import re
from typing import Any

from fishsim.config.loaded import Config
from fishsim.config.names import taken_names
from fishsim.config.overrides import STUDY_GROUPS
from fishsim.schema.assessment import AssessmentFile
from fishsim.tables.setting_types import NAME_PATTERN


def catalogue(config: Config) -> dict[str, dict[str, Any]]:
    """Return each study's kind, model and question, read leniently: only a study that is wanted has to be right.

    A broken study is listed too, unless its name cannot be typed as a target or stands for something else.
    """
    taken = set(taken_names(config))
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
