"""`fishsim new`: a first experiment file."""

import re
from pathlib import Path
from typing import Any

from fishsim.config.project import RESERVED_NAMES, Project
from fishsim.errors import InputError, suggest
from fishsim.models import Model
from fishsim.models.registry import find_model, model_origins
from fishsim.plugins.kinds import Kinds
from fishsim.schema.editors import SCHEMA_FILE, json_schema
from fishsim.tables.setting_types import NAME_PATTERN
from fishsim.utils.encoding import decode

_EDITOR_LINE = f"# yaml-language-server: $schema=../{SCHEMA_FILE}\n"
_TEMPLATE = """\
question: How does {varied} change the {outcome}?
model: {model}  # `fishsim describe {model}` lists its parameters and outcomes
{replicates}
# Parameters for the whole experiment:
# set: {{{fixed}: {fixed_value:g}}}

# Named settings to compare, each crossed with the design:
# cases:
#   usual: {{}}
#   other: {{set: {{{fixed}: {other_value:g}}}}}

design:  # kinds: grid, one_at_a_time, points, latin_hypercube, sobol, morris
  kind: grid
  axes:
    {varied}: [{levels}]  # or {{start: ..., stop: ..., step: ...}}

# A summary and figures come by themselves. To add an analysis:
# analyses:
#   best: {{kind: best_level, outcome: {outcome}, goal: {goal}}}
"""


def new_experiment(name: str, model: str | None, source: str | None, assessment: Path | None = None) -> Path:
    project = Project()
    origins, experiments = model_origins(project.root), project.files("experiment")
    if not re.fullmatch(NAME_PATTERN, name):
        raise InputError(f"'{name}' becomes a file's name and a target, so use only letters, digits, '_' and '-'.")
    for taken, file in (experiments | project.files("assessment")).items():
        if taken.casefold() == name.casefold():
            raise InputError(f"{project.show(file)} already exists, and nothing is overwritten. Choose another name.")
    if name.casefold() in map(str.casefold, [*RESERVED_NAMES, *origins]):
        raise InputError(f"'{name}' is already the name of a model or of a part of the workflow. Choose another.")
    file, schema = Path("config", "experiment", f"{name}.yaml"), Path("config", SCHEMA_FILE)
    beside = {}
    if assessment is not None:
        from fishsim.cli.from_assessment import stock_experiment

        draws_file = file.with_name(f"{name}_draws.csv")
        if draws_file.exists():
            raise InputError(f"{draws_file} already exists, and nothing is overwritten. Choose another name.")
        text, beside[draws_file] = stock_experiment(assessment, draws_file.name)
    elif model is not None:
        text = _starter(find_model(model, origins).model)
    elif source in experiments:
        copied = decode(experiments[source].read_bytes(), source)[0].removeprefix(_EDITOR_LINE)
        text = f"# Started from {source}. Its published claims do not carry over.\n{copied}"
    else:
        raise InputError(f"unknown experiment '{source}'. {suggest(source, experiments)}")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        for path, content in {**beside, file: _EDITOR_LINE + text}.items():
            with path.open("x", encoding="utf-8") as opened:
                opened.write(content)
        if not schema.exists():
            schema.write_text(json_schema(Kinds(project.root)), encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot write {file}: {error.strerror}.") from None
    return file


def _starter(model: Model[Any]) -> str:
    """Return the settings for a sweep of the first parameter that can be moved by a fifth either way."""
    defaults = model.parameters.model_construct().model_dump()
    movable = {}
    for name, value in defaults.items():
        if model.parameters.model_fields[name].annotation is float and value:
            levels = [float(f"{value * factor:.3g}") for factor in (0.8, 1, 1.2)]
            if all(_is_valid(model, {name: level}) for level in levels):
                movable[name] = levels
    if not movable:
        return f"question: What does the model {model.name} do at its defaults?\nmodel: {model.name}\n"
    varied, fixed = [*movable, *movable][:2]
    outcome, described = next(iter(model.outcomes.items()))
    return _TEMPLATE.format(
        model=model.name,
        replicates="replicates: 20\n" if model.stochastic else "",
        varied=varied,
        levels=", ".join(f"{level:g}" for level in movable[varied]),
        fixed=fixed,
        fixed_value=movable[fixed][1],
        other_value=movable[fixed][2],
        outcome=outcome,
        goal=described.better or "higher",
    )


def _is_valid(model: Model[Any], settings: dict[str, Any]) -> bool:
    try:
        model.parameters.model_validate(settings)
    except ValueError:
        return False
    return True
