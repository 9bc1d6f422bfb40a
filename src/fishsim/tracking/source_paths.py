"""Finds the paths that are written in a user's source, and what the source seems to do with each."""

import ast
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from enum import Flag, auto
from pathlib import Path

from fishsim.tracking.code_digests import source_files
from fishsim.tracking.libraries import is_library
from fishsim.tracking.path_expressions import UNKNOWN, Evaluator, called
from fishsim.tracking.script_paths import SCRIPT_SUFFIXES, paths_in_script
from fishsim.utils.locations import PACKAGE, PROJECT_FOLDERS


class Use(Flag):
    """What the source does with a path, going by the names of the functions that it is passed to."""

    MENTIONED = 0
    CHECKED = auto()
    READ = auto()
    WRITTEN = auto()
    AWAITED = auto()
    ENTERED = auto()


_CHECKS = re.compile(r"l?exists|is_?(file|dir)|access|l?stat|get(size|mtime)")
_READERS = re.compile(r"(?i:(.*_)?(read|load|open|scan).*|.*(dataset|parquetfile|connect|fromfile|memmap))|File")
_PYTHON_READERS = re.compile(r"open|.*\.(read_text|read_bytes|loadtxt)|(pd|pandas)\.read_csv")
_WRITERS = re.compile(
    r"(?i:(.*_)?(write|save|dump|export)(_.*|txt|z|z_compressed|fig|mat)?|.*(writer|filehandler|filelock))"
    r"|to_\w+|tofile|touch|unlink|remove|rmtree|mkdir|makedirs|basicConfig"
)
_WRITING_MODE = re.compile(r"[wax][bt+]{0,2}")
_PATH_KEYWORD = re.compile(r"file|path|name$|source|where|dir|store|database")
_METHODS_OF_A_PATH = re.compile(r"exists|is_(file|dir)|l?stat|(read|write)_(text|bytes)|open|touch|unlink|mkdir")
_FILE_NAME = re.compile(
    r"[^\s:]*[\w*\])]\.([a-z][a-z0-9]{0,3}|parquet|feather|arrow|sqlite3?|duckdb|rdata|geojson|pickle)", re.IGNORECASE
)
_NEVER_INPUT = (".log", ".lock", ".lck", ".pid", ".tmp")
_LONGEST_PATH = 1000


def project_of(file: Path) -> Path:
    """Return the folder that the relative paths in a user's file start from."""
    return file.parents[1] if file.parent.name in PROJECT_FOLDERS else Path.cwd()


def paths_in_source(file: Path) -> set[str]:
    """Return the paths that a user's file and its helpers name as inputs, whether or not they exist.

    Nothing is imported. A path is given from the project's folder unless it is written as absolute, and has `*` for
    each part that is computed. It may name a folder.
    """
    project = project_of(file := file.resolve())
    return {path for path, use in uses_in_source(file).items() if is_input(path, use, project)}


def uses_in_source(file: Path) -> dict[str, Use]:
    """Return every text that might be a path, with what is done with it.

    The source is a user's file, its helpers, and each script that any of them names, which it is taken to run.
    """
    project = project_of(file)
    sources, scripts = _own_sources([file]), set[Path]()
    while True:
        uses = _uses_in(sources, scripts, project)
        named = {Path(os.path.normpath(project / path)) for path, use in uses.items() if _is_script(path, use, project)}
        if not (new := named - scripts - sources):
            return uses
        scripts |= new


def _own_sources(files: Iterable[Path]) -> set[Path]:
    return {source for source in source_files(files) if not source.is_relative_to(PACKAGE)}


def _is_script(path: str, use: Use, project: Path) -> bool:
    is_code = path.lower().endswith((".py", *SCRIPT_SUFFIXES)) and Use.WRITTEN not in use
    return is_code and os.path.isfile(project / path) and not is_library(str(project / path), project)  # noqa: PTH113


def _uses_in(sources: set[Path], scripts: set[Path], project: Path) -> dict[str, Use]:
    written: list[tuple[str, Use]] = []
    imported: set[Path] = set()
    for script in sorted(scripts):
        if script.suffix != ".py":
            written += [(text, Use.WRITTEN if writes else Use.MENTIONED) for text, writes in paths_in_script(script)]
        else:
            with suppress(SyntaxError, ValueError):  # it may be for another version of Python
                imported |= _own_sources([script])
    modules = {source: ast.parse(source.read_bytes()) for source in sorted(sources | imported)}
    evaluator = Evaluator(modules, project)
    written += [pair for source, tree in modules.items() for pair in _uses(tree, evaluator, source)]
    found = [
        (os.path.expanduser(re.sub(r"\*+(?=[^*/]|$)", UNKNOWN, text)), use)  # noqa: PTH111
        for text, use in written
        if 0 < len(text) < _LONGEST_PATH and text.isprintable() and "://" not in text
    ]
    folders = {".", *(text for text, use in found if Use.ENTERED in use and UNKNOWN not in text)}
    uses: dict[str, Use] = defaultdict(lambda: Use.MENTIONED)
    for text, use in found:
        for folder in ["."] if Use.ENTERED in use else folders:
            uses[os.path.normpath(Path(folder, text))] |= use
    # The hash of the model's code covers its own helpers, but not those of a script that it runs.
    for helper in imported - sources:
        uses[os.path.relpath(helper, project)] |= Use.READ
    return dict(uses)


def is_input(path: str, use: Use, project: Path) -> bool:
    """Return whether the text is a path that the code may depend on, and not a mere word or a file of its own."""
    if Use.READ not in use and (use & (Use.WRITTEN | Use.AWAITED) or path.endswith(_NEVER_INPUT)):
        return False
    is_used, is_file_name = bool(use & (Use.READ | Use.CHECKED)), bool(_FILE_NAME.fullmatch(path.replace(" ", "_")))
    if UNKNOWN in path:
        return _is_narrow(path, project) and (is_used or (is_file_name and " " not in path))
    if os.path.isdir(project / path):  # noqa: PTH112 (unlike Path's, this takes text that is too long for a name)
        return (is_used or is_file_name) and not project.is_relative_to(os.path.normpath(project / path))
    return is_used or (is_file_name and " " not in path) or os.path.isfile(project / path)  # noqa: PTH113


def _is_narrow(pattern: str, project: Path) -> bool:
    """Return whether enough is known of a pattern: more than an ending, and more than a folder such as /tmp."""
    path = Path(os.path.relpath(project / pattern, project))
    if path.parts[0] == UNKNOWN or (path.parts[0] == os.pardir and path.name == UNKNOWN):
        return False
    return bool(re.search(r"[^\W_]", str(path).removesuffix(path.suffix)))


def _uses(tree: ast.Module, evaluator: Evaluator, file: Path) -> Iterator[tuple[str, Use]]:
    awaiting = {call for node in ast.walk(tree) for call in _polling_calls(node)}
    # The loop may ask through a function, as in `while is_busy()`.
    asked = set(map(called, awaiting))
    functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef) and node.name in asked)
    awaiting |= {call for function in functions for call in _calls(function)}
    for call in _calls(tree):
        for argument, use in _path_arguments(call):
            meant = Use.AWAITED if use is Use.CHECKED and call in awaiting else use
            for text in evaluator.values(argument, file):
                # The audit hook will see which of the matches it is.
                is_seen = use is Use.READ and UNKNOWN in text and _PYTHON_READERS.fullmatch(ast.unparse(call.func))
                yield text, Use.MENTIONED if is_seen else meant
    yield from ((text, Use.MENTIONED) for text in _whole_texts(tree, evaluator, file))


def _whole_texts(node: ast.AST, evaluator: Evaluator, file: Path) -> Iterator[str]:
    """Yield each text or path that is built, but not the pieces that it is built from, nor a docstring."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    built = evaluator.built(node, file)
    yield from built
    for child in ast.iter_child_nodes(node):
        if not built:
            yield from _whole_texts(child, evaluator, file)
        else:
            # As in `2 * total("catch.nc") / 3`, where the call is no piece of a path.
            for call in (call for call in _calls(child) if not evaluator.built(call, file)):
                yield from _whole_texts(call, evaluator, file)


def _path_arguments(call: ast.Call) -> Iterator[tuple[ast.expr, Use]]:
    name, keywords = called(call), {keyword.arg or "": keyword.value for keyword in call.keywords}
    if "cwd" in keywords:
        yield keywords["cwd"], Use.ENTERED
    if "files" in keywords:
        yield keywords["files"], Use.READ
    if use := _use_by(name, [*call.args, *keywords.values()]):
        # A writer may take the data first, as in `write_table(table, path)`.
        paths = call.args[: 2 if use is Use.WRITTEN else 1]
        paths += [value for keyword, value in keywords.items() if _PATH_KEYWORD.search(keyword)]
        if isinstance(call.func, ast.Attribute) and _METHODS_OF_A_PATH.fullmatch(name):
            # `path.open("w")` and `path.write_text(text)`, but not `gzip.open(path)` or `os.path.exists(path)`.
            takes_path = name in ("open", "exists", "stat", "unlink", "mkdir")
            paths = [call.func.value, *(path for path in paths if takes_path and not _is_mode(path))]
        yield from ((path, use) for path in paths)


def _use_by(function: str, arguments: list[ast.expr]) -> Use:
    if function == "chdir":
        return Use.ENTERED
    if _CHECKS.fullmatch(function):
        return Use.CHECKED
    if _WRITERS.fullmatch(function):
        return Use.WRITTEN
    if not _READERS.fullmatch(function):
        return Use.MENTIONED
    if any(isinstance(each, ast.Constant) and _WRITING_MODE.fullmatch(str(each.value)) for each in arguments):
        return Use.WRITTEN
    return Use.READ | Use.WRITTEN if function == "connect" else Use.READ


def _is_mode(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and bool(re.fullmatch(r"[rwax][bt+]{0,2}", str(node.value)))


def _polling_calls(node: ast.AST) -> list[ast.Call]:
    """Return the calls by which a loop may wait for a file: those in its condition, or all if it sleeps."""
    if isinstance(node, ast.While | ast.For) and any(called(call) == "sleep" for call in _calls(node)):
        return _calls(node)
    return _calls(node.test) if isinstance(node, ast.While) else []


def _calls(node: ast.AST) -> list[ast.Call]:
    return [each for each in ast.walk(node) if isinstance(each, ast.Call)]
