"""Hashes of source code and of all that it imports, which decide what has to be computed again."""

import ast
import json
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

from fishsim.utils.hashing import digest, digest_bytes, file_digest
from fishsim.utils.locations import PACKAGE, PROJECT_FOLDERS, STATE_FOLDER

_MOST_PARSED_CACHED = 1000


def syntax_digest(module: Path) -> str | None:
    """Return a hash of one module that ignores comments, docstrings and layout."""
    try:
        return _parse(module.read_bytes())[0]
    except (OSError, SyntaxError, ValueError):
        return file_digest(module)


def code_digest(*modules: Path) -> str:
    """Return a hash of these modules and of all that they import, ignoring comments, docstrings and layout."""
    return sources_digest(source_files(modules))


def sources_digest(files: Iterable[Path]) -> str:
    return digest(sorted((path.parent.name, path.name, _parse(path.read_bytes())[0]) for path in files))


def source_files(modules: Iterable[Path]) -> set[Path]:
    """Return these modules and, recursively, those that they import from fishsim or their own source tree."""
    found: set[Path] = set()
    waiting = [path.resolve() for path in modules]
    while waiting:
        path = waiting.pop()
        if path not in found:
            found.add(path)
            waiting += (_imported_by_own if path.is_relative_to(PACKAGE) else _imported_files)(path, path.read_bytes())
    return found


def imported_modules(file: Path) -> set[str]:
    """Return the modules that a file imports by their absolute names."""
    return {module for level, module, _ in _parse(file.read_bytes())[1] if not level}


def _imported_files(path: Path, source: bytes) -> set[Path]:
    is_own = path.is_relative_to(PACKAGE)
    root = PACKAGE.parent if is_own else path.parent
    while not is_own and (root / "__init__.py").exists():
        root = root.parent
    is_installed = root == PACKAGE.parent or root.name in ("site-packages", "dist-packages")
    # Importing a module runs the `__init__` of each package around it. fishsim's own only hand names on.
    files: set[Path | None] = set() if is_own else _packages_around(path, root)
    for level, module, name in _parse(source)[1]:
        parts = module.split(".") if module else []
        if level:
            bases = [path.parents[level - 1]]
        elif parts[0] == "fishsim":
            bases = [PACKAGE.parent]
        elif is_installed:
            bases = [root] if not is_own and parts[0] == path.relative_to(root).parts[0] else []
        else:
            # A model's own folder is on the path, even if it is a package, and so is the project's.
            bases = [root, path.parent, *([root.parent] if root.name in PROJECT_FOLDERS else [])]
        for stem in (base.joinpath(*parts) for base in bases):
            files.add((_module_file(stem / name) if name and stem.is_dir() else None) or _module_file(stem))
    # fishsim/__init__.py only hands names on, and a new version alone changes no result.
    return {
        file if is_own else file.resolve() for file in files - {PACKAGE / "__init__.py", PACKAGE / "version.py"} if file
    }


# A user's helper module may appear while a notebook runs, but fishsim's own files stay where they are.
_imported_by_own = cache(_imported_files)


def _packages_around(module: Path, root: Path) -> set[Path | None]:
    return {folder / "__init__.py" for folder in module.parents[: module.parents.index(root)]}


def _module_file(stem: Path) -> Path | None:
    return next((file for file in (stem / "__init__.py", stem.parent / f"{stem.name}.py") if file.is_file()), None)


# The hash of a module's syntax tree, and its imports as (level, module, name).
_Syntax = tuple[str, list[tuple[int, str, str]]]
_parsed: dict[str, _Syntax] = {}


def export_parsed() -> str:
    """Return each parsed source's hash and imports as JSON, for another process. Parsing is a third of planning."""
    return json.dumps([_parser_version(), dict(list(_parsed.items())[-_MOST_PARSED_CACHED:])])


def import_parsed(exported: bytes) -> None:
    with suppress(ValueError, TypeError):
        version, parsed = json.loads(exported)
        _parsed.update(parsed if version == _parser_version() else {})


def _parser_version() -> list[str | None]:
    return [sys.version, file_digest(Path(__file__))]


def _parse(source: bytes) -> _Syntax:
    if (key := digest_bytes(source)) not in _parsed:
        _parsed[key] = _read_syntax(source)
    return _parsed[key]


def _read_syntax(source: bytes) -> _Syntax:
    tree = ast.parse(source)
    imports: list[tuple[int, str, str]] = []
    waiting: list[ast.AST] = [tree]
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Import):
            imports += [(0, alias.name, "") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            imports += [(node.level, node.module or "", alias.name) for alias in node.names]
        else:
            for field in ("body", "orelse", "finalbody", "handlers", "cases"):
                if isinstance(statements := getattr(node, field, None), list):
                    statements[:] = [statement for statement in statements if not _is_docstring(statement)]
                    waiting += statements
    return digest_bytes(ast.dump(tree).encode()), imports


def _is_docstring(node: ast.AST) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant) and isinstance(node.value.value, str)


PARSED_FILE = STATE_FOLDER / "parsed.json"


def recall_parsed(project: Path) -> None:
    """Spare this process the parsing of each source that a planner has hashed before."""
    with suppress(OSError):
        import_parsed((project / PARSED_FILE).read_bytes())
