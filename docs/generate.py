"""Writes the reference pages and the JSON Schema from the code: `make docs`. A test checks that they are current."""

import ast
import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple, get_args

import click
from pydantic import BaseModel

from fishsim.analyses.base import Analysis
from fishsim.cli import command
from fishsim.config.loading import load_config
from fishsim.config.model_files import model_file
from fishsim.config.project import Project
from fishsim.designs.base import Design
from fishsim.figures.base import Figure, PlotSettings
from fishsim.models import Outcome
from fishsim.models.interface.describing import TextTable, describe_model
from fishsim.models.registry import load_model
from fishsim.plugins.kinds import Kind, Kinds
from fishsim.schema import claims, experiment
from fishsim.schema.assessment import AssessmentFile
from fishsim.schema.editors import SCHEMA_FILE, json_schema
from fishsim.schema.root import Root, Size
from fishsim.tables.columns import COLUMNS
from fishsim.tables.scope import Scope, Shape
from fishsim.tables.setting_types import Condition
from fishsim.utils import limits
from fishsim.utils.validation import allowed, show

ROOT = Path(__file__).resolve().parents[1]
NOTICE = "<!-- Generated from the code by `make docs`. -->"
KINDS = Kinds()
SOURCE = ROOT / "src/fishsim"
# The functions that make a note, each with the names of its arguments.
NOTE_MAKERS = {
    "warning": ("code", "text"),
    "info": ("code", "text"),
    "as_note": ("text", "code", "severity"),
    "Note": ("text", "code", "severity"),
}


def markdown(table: TextTable, level: str = "##", text: str = "") -> str:
    rows = [(f"`{row[0]}`", *row[1:]) for row in table.rows]
    lines = [" | ".join(cell.replace("|", "\\|") for cell in row) for row in (table.headings, *rows)]
    lines.insert(1, " | ".join("---" for _ in table.headings))
    return f"{level} {table.title}\n\n" + f"{text}\n\n" * bool(text) + "".join(f"| {line} |\n" for line in lines)


def keys(schema: type[BaseModel], title: str, level: str = "###", base: type[BaseModel] | None = None) -> str:
    """A schema's keys, less those that it takes unchanged from `base`."""
    shared = {name: field.description for name, field in base.model_fields.items()} if base else {}
    rows = [
        (name, "required" if field.is_required() else default_text(field.default), allowed(field), field.description)
        for name, field in schema.model_fields.items()
        if name != "kind" and shared.get(name) != field.description
    ]
    text = " ".join(inspect.cleandoc(schema.__doc__ or "").split())
    return markdown(TextTable(title, ("Key", "Default", "Takes", "Meaning"), rows), level, text)


def default_text(value: Any) -> str:
    return "" if value in (None, (), "") or isinstance(value, dict | BaseModel) else show(value)


def kinds(union: Any) -> dict[str, type[BaseModel]]:
    return {get_args(kind.model_fields["kind"].annotation)[0]: kind for kind in get_args(get_args(union)[0])}


def family_keys(family: type[Kind]) -> list[str]:
    """Each kind's keys, then those of the settings within them."""
    found = KINDS.all(family)
    parts = dict.fromkeys(part for kind in found.values() for part in parts_of(kind) if part is not Condition)
    return [keys(kind, name, base=family) for name, kind in found.items()] + [
        keys(part, part.__name__) for part in parts
    ]


def parts_of(annotation: Any) -> Iterator[type[BaseModel]]:
    is_model = isinstance(annotation, type) and issubclass(annotation, BaseModel)
    for inner in [field.annotation for field in annotation.model_fields.values()] if is_model else get_args(annotation):
        if isinstance(inner, type) and issubclass(inner, BaseModel):
            yield inner
        yield from parts_of(inner)


def page(title: str, *parts: str) -> str:
    return "\n".join([f"{NOTICE}\n\n# {title}\n", *(part.rstrip() + "\n" for part in parts)])


def keys_page() -> str:
    return page(
        "Config keys",
        "[Writing an experiment](../experiments.md) shows them in use. One name can stand for a list of names.",
        keys(Root, "The config", "##"),
        keys(Size, "size"),
        keys(PlotSettings, "plot"),
        keys(experiment.Experiment, "An experiment", "##"),
        keys(experiment.Case, "A case"),
        keys(experiment.Derived, "A derived outcome"),
        keys(Condition, "A condition in `where`"),
        "## Designs",
        *family_keys(Design),
        keys(Analysis, "Analyses", "##"),
        *family_keys(Analysis),
        keys(Figure, "Figures", "##"),
        *family_keys(Figure),
        keys(claims.BaseClaim, "Claims", "##"),
        *(keys(schema, kind, base=claims.BaseClaim) for kind, schema in kinds(claims.Claim).items()),
        keys(claims.Paper, "A paper"),
        keys(AssessmentFile, "An assessment", "##"),
    )


def columns_page() -> str:
    source = Shape("", ("(keys)", "outcome", "mean"), "mean", ("x",))
    outcomes = {name: Outcome(name, better="higher") for name in "xy"}
    scope = Scope(
        ("(keys)",), ("(keys)",), frozenset(KINDS.origins(Design)), outcomes, {"summary": source, "series": source}
    )
    rows, meanings = [], [(name, "", item.description) for name, item in COLUMNS.items()]
    for kind, schema in KINDS.all(Analysis).items():
        analysis = schema.model_validate({"kind": kind} | schema.example)
        meanings += [(name, kind, item.description) for name, item in schema.columns.items()]
        for suffix, shape in analysis.shapes(scope).items():
            rows.append((kind, f"NAME{suffix}.csv", ", ".join(shape.columns) or "as `rows` and `across` give"))
    return page(
        "Output columns",
        "[Results](../results.md) lists the files. A table's keys are `case`, the design's axes, and "
        "`point` or `parameter` and `direction` where the design has them. Each model's own columns are on its page.",
        markdown(
            TextTable("Each analysis's tables", ("Kind", "File", "Columns"), rows),
            text="`x` and `y` stand for outcomes.",
        ),
        markdown(TextTable("Meanings", ("Column", "Kind", "Meaning"), meanings)),
    )


def commands_page() -> str:
    parent = click.Context(command, info_name="fishsim", terminal_width=100, **command.context_settings)
    helps = {"fishsim": command.get_help(parent)}
    for name, sub in command.commands.items():
        helps[f"fishsim {name}"] = sub.get_help(click.Context(sub, parent, name))
    return page("Commands", *(f"## {name}\n\n```text\n{text}\n```" for name, text in helps.items()))


def limits_page() -> str:
    rows = [(name, f"{value:,}") for name, value in vars(limits).items() if name.startswith("MOST_")]
    text = f"{limits.__doc__} A model's own limits are the ranges on its page, and those of length files are in "
    return page(
        "Limits",
        markdown(TextTable("The engine's", ("Limit", "Value"), rows), text=f"{text}[their page](../length-files.md)."),
    )


class NoteInSource(NamedTuple):
    """A call that makes a note. Its code or severity is None if the call does not give it as a literal."""

    code: str | None
    severity: str | None
    words: str
    module: str


def notes_in(source: str, module: str) -> Iterator[NoteInSource]:
    """Yield every call of `warning`, `info`, `as_note` and `Note` in a module's source."""
    tree = ast.parse(source)
    makers = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("fishsim"):
            for name in node.names:
                if name.name in NOTE_MAKERS:
                    makers[name.asname or name.name] = name.name
                elif name.name == "notes":
                    makers |= {f"{name.asname or name.name}.{maker}": maker for maker in NOTE_MAKERS}
    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and (maker := makers.get(ast.unparse(call.func))):
            given = {"severity": ast.Constant("info" if maker == "info" else "warning")}
            given |= zip(NOTE_MAKERS[maker], call.args, strict=False)
            given |= {keyword.arg: keyword.value for keyword in call.keywords}
            code, severity = (literal(given.get(name)) for name in ("code", "severity"))
            text = assigned(given.get("text"), tree)
            words = "Whatever sentence came without a code." if maker == "as_note" else wording(text)
            yield NoteInSource(code, severity, words, module)


def literal(node: ast.AST | None) -> str | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def assigned(node: ast.AST | None, tree: ast.Module) -> ast.AST | None:
    """Return the expression last assigned to a variable above its use, or any other expression as it is."""
    if not isinstance(node, ast.Name):
        return node
    above = [each for each in ast.walk(tree) if isinstance(each, ast.Assign) and each.lineno < node.lineno]
    values = [each.value for each in above if ast.unparse(each.targets[0]) == node.id]
    return max(values, key=lambda value: value.lineno, default=None)


def wording(node: ast.AST | None) -> str:
    """Return the words that an expression gives, with an ellipsis for each part that is filled in when it runs."""
    if isinstance(node, ast.JoinedStr):
        parts = node.values
    elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
        parts = [node.left, node.right]
    else:
        return literal(node) or "…"
    return re.sub("…+", "…", "".join(map(wording, parts)))


def notes_in_source() -> list[NoteInSource]:
    found = []
    for file in sorted(SOURCE.rglob("*.py")):
        module = ".".join(file.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__")
        found += notes_in(file.read_text(encoding="utf-8"), module)
    return found


def notes_page() -> str:
    by_code: dict[str, list[NoteInSource]] = {}
    for note in notes_in_source():
        by_code.setdefault(str(note.code), []).append(note)
    rows = []
    for code, notes in sorted(by_code.items()):
        example = next((note.words for note in notes if re.search(r"\w", note.words)), "The analysis's own sentence.")
        example = f"… {example}" if example[:1].islower() else example
        modules = ", ".join(dict.fromkeys(f"`{note.module}`" for note in notes))
        rows.append((code, str(notes[0].severity), example, modules))
    return page(
        "Note codes",
        "A [note](../results.md#notes) qualifies a result. Its code stays the same when its wording changes. A "
        "`warning` could change the answer; `info` says how the answer was reached.",
        markdown(
            TextTable("Every code", ("Code", "Severity", "It says, for example", "It comes from"), rows),
            text="An ellipsis stands for what is filled in from the study. Results that 0.1.0 or 0.2.0 stored have "
            "only the code `unclassified`.",
        ),
    )


def generated_files() -> dict[Path, str]:
    files = {
        ROOT / "docs/reference/keys.md": keys_page(),
        ROOT / "docs/reference/columns.md": columns_page(),
        ROOT / "docs/reference/commands.md": commands_page(),
        ROOT / "docs/reference/notes.md": notes_page(),
        ROOT / "docs/reference/limits.md": limits_page(),
        ROOT / "config" / SCHEMA_FILE: json_schema(KINDS),
    }
    config = load_config(Project(ROOT, ROOT), [])
    for name, origin in config.origins.items():
        if origin.startswith("fishsim.models."):
            model = load_model(origin).model
            files[ROOT / f"config/model/{name}.yaml"] = model_file(model)
            own = [(key, data["question"]) for key, data in config.root.experiment.items() if data["model"] == name]
            tables = [*describe_model(model), TextTable("Experiments", ("Name", "Question"), own)]
            introduction = f"{model.description} [Its page](../models/{name}.md) has the rules and the source."
            files[ROOT / f"docs/reference/{name}.md"] = page(f"Model `{name}`", introduction, *map(markdown, tables))
    return files


if __name__ == "__main__":
    for path, content in generated_files().items():
        path.write_text(content, encoding="utf-8")
