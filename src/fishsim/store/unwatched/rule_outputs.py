"""Finds the files that users' own Snakemake rules write, from the text of their Snakefiles, which are never run."""

import ast
import re
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from fishsim.tracking.path_expressions import UNKNOWN, Evaluator, called

# A directive, the rest of its line, and the lines below it that are blank or indented further.
_DIRECTIVE = re.compile(r"^([ \t]+)(?:output|log|benchmark|script|notebook):(.*(?:\n(?:\1[ \t].*|[ \t]*$))*)", re.M)
_ASSIGNMENT = re.compile(r"^\w+ *=.*", re.MULTILINE)
_WILDCARD = re.compile(r"\{(?:[^{}]|\{[^{}]*\})*\}+")
_WRAPPERS = ("temp", "protected", "directory", "touch", "report", "ensure", "expand", "pipe", "update", "local")


def rule_outputs(project: Path) -> set[str]:
    """Return a pattern for each output, log and script of the rules in the project's Snakefile and *.smk files."""
    places = ("Snakefile", "*.smk", "rules/**/*.smk", "workflow/Snakefile", "workflow/**/*.smk")
    files = [file for place in places for file in project.glob(place) if file.is_file()]
    texts = {file: file.read_text(errors="replace") for file in files}
    constants = {
        file: ast.Module([node for line in _ASSIGNMENT.findall(text) for node in _parsed(line)], [])
        for file, text in texts.items()
    }
    evaluator = Evaluator(constants, project)
    patterns = {
        _WILDCARD.sub(UNKNOWN, path).removeprefix("./").rstrip("/")
        for file, text in texts.items()
        for _, entries in _DIRECTIVE.findall(text)
        for call in _parsed(f"entries({textwrap.dedent(entries)}\n)")
        if isinstance(call, ast.Expr) and isinstance(call.value, ast.Call)
        for entry in (*call.value.args, *(keyword.value for keyword in call.value.keywords))
        for path in _paths(entry, evaluator, file)
    }
    # Of a pattern such as */*.csv too little is known: it would hide the data too.
    return {pattern for pattern in patterns if re.search(r"[^\W_]", pattern.removesuffix(Path(pattern).suffix))}


def _parsed(code: str) -> list[ast.stmt]:
    with suppress(SyntaxError, ValueError):
        return ast.parse(code).body
    return []


def _paths(entry: ast.expr, evaluator: Evaluator, file: Path) -> Iterator[str]:
    if isinstance(entry, ast.Call) and entry.args and called(entry) in (*_WRAPPERS, "multiext"):
        ending = ".*" if called(entry) == "multiext" else ""
        yield from (path + ending for path in _paths(entry.args[0], evaluator, file))
    elif isinstance(entry, ast.List | ast.Tuple):
        yield from (path for item in entry.elts for path in _paths(item, evaluator, file))
    else:
        yield from evaluator.values(entry.elt if isinstance(entry, ast.ListComp) else entry, file)
