"""`fishsim list` and `fishsim describe`."""

import sys

from rich import box
from rich.console import Console
from rich.table import Table

from fishsim.config.overrides import parse_overrides
from fishsim.config.project import Project
from fishsim.errors import InputError, suggest
from fishsim.models.interface.describing import TextTable, describe_model
from fishsim.models.registry import find_model, model_origins
from fishsim.utils.validation import show

_WIDE = 150


def show_catalogue() -> None:
    from fishsim.config.catalogue import catalogue
    from fishsim.config.loading import load_config

    project = Project()
    config = load_config(project, [])
    entries = catalogue(config)
    origins = model_origins(project.root)
    studies: list[tuple[str, ...]] = [
        (name, entry["model"] or f"({entry['kind']})", entry["question"]) for name, entry in entries.items()
    ]
    _print(TextTable("Experiments", ("Name", "Model", "Question"), studies))
    _print(TextTable("Models", ("Name", "Description"), [(name, _description(name, origins)) for name in origins]))
    if config.broken:
        _print(TextTable("Cannot be run", ("Name", "Fault"), list(config.broken.items())))


def describe(name: str, overrides: list[str]) -> None:
    project = Project()
    origins = model_origins(project.root)
    if name not in origins:
        _describe_study(project, name, overrides, list(origins))
        return
    model = find_model(name, origins).model
    _console().print(f"{name}: {model.description}")
    for table in describe_model(model):
        _print(table)


def _describe_study(project: Project, name: str, overrides: list[str], models: list[str]) -> None:
    from fishsim.config.dependencies import result_path
    from fishsim.config.loading import load_config
    from fishsim.planning.planner import check_model_defaults, notices, plan_experiment

    studies = project.files("experiment") | project.files("assessment")
    if name not in studies:
        raise InputError(f"unknown experiment or model '{name}'. {suggest(name, [*models, *studies])}")
    config = load_config(project, parse_overrides(overrides), only=[name])
    if name in config.broken:
        raise InputError(config.broken[name])
    facts = {"File": project.show(studies[name])}
    if needs := config.needs.get(name):
        facts["Reads"] = ", ".join(f"{file} of {upstream}" for upstream, file in needs)
    if name in config.root.assessment:
        facts |= {
            key: value if isinstance(value, str) else show(value) for key, value in config.root.assessment[name].items()
        }
    elif waits_for := [each for each, file in needs or () if not result_path(config, each, file).exists()]:
        facts["Question"] = str(config.root.experiment[name].get("question", ""))
        facts["Runs"] = f"not known until {', '.join(dict.fromkeys(waits_for))} has run"
    else:
        check_model_defaults(config)
        plan = plan_experiment(config, name)
        experiment = plan.experiment
        seconds = plan.seconds
        facts |= {
            "Question": experiment.question,
            **plan.settings_in_words(),
            "Seed": str(plan.seed),
            "Size": plan.size,
        }
        facts["Runs"] = f"{plan.runs:,}" + (f", roughly {seconds:,.1f} s of CPU time" if plan.model.seconds else "")
        facts["Tables"] = ", ".join(plan.scope.tables)
        facts["Figures"] = ", ".join(f"{key} ({figure.kind})" for key, figure in experiment.figures.items())
        facts["Published claims"] = (
            f"{len(experiment.published)} checks"
            + f"; not comparable, since {plan.not_comparable}" * bool(plan.not_comparable)
        )
        facts |= {
            f"Notice {number}": text for number, text in enumerate(config.notices + notices(config, plan), start=1)
        }
    _print(TextTable(name, ("Setting", "Value"), list(facts.items())))


def _description(name: str, origins: dict[str, str]) -> str:
    try:
        return find_model(name, origins).model.description
    except InputError as error:
        return f"Cannot be used: {error}"


def _console() -> Console:
    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 220)


def _print(text: TextTable) -> None:
    """Print a table. On a narrow terminal, one with many columns becomes a paragraph for each row."""
    console = _console()
    headings, rows = text.headings, text.rows
    if len(headings) > 4 and console.width < _WIDE:
        details = [
            "\n".join(f"{key}: {cell}" for key, cell in zip(headings[1:], row[1:], strict=True) if cell) for row in rows
        ]
        headings, rows = (headings[0], ""), [(row[0], f"{detail}\n") for row, detail in zip(rows, details, strict=True)]
    table = Table(title=text.title, title_justify="left", title_style="bold", box=box.SIMPLE_HEAD, pad_edge=False)
    for index, heading in enumerate(headings):
        table.add_column(heading, no_wrap=index == 0, overflow="fold")
    for row in rows:
        table.add_row(*row)
    console.print(table)
