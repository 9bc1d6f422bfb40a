"""Works out, without running any code, which text or path an expression in a user's source may stand for."""

import ast
import itertools
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

UNKNOWN = "*"
_MOST_VALUES = 64
_JOINS = ("Path", "PurePath", "PosixPath", "PurePosixPath", "joinpath")
_KEEPS = ("str", "fspath", "abspath", "realpath", "normpath", "resolve", "absolute", "as_posix", "expanduser")
_PLACEHOLDER = re.compile(r"\{[^{}]*\}|%(\(\w+\))?[-+ 0#]*[\d.]*[sdifgr]")


def called(call: ast.Call) -> str:
    """Return the last part of the function's name, such as `read_csv` for `pd.read_csv`."""
    return _last_name(call.func)


class Evaluator:
    """Evaluates the expressions of some modules. What cannot be known becomes the wildcard `UNKNOWN`.

    A name stands for everything that is assigned to it anywhere in its module or, failing that, in the others. Paths
    from `__file__` are given from the project's folder, so that only those written as absolute are absolute.
    """

    def __init__(self, modules: Mapping[Path, ast.Module], project: Path) -> None:
        self._project = project
        self._assigned: dict[str, list[tuple[Path, ast.expr]]] = defaultdict(list)
        self._known: dict[tuple[Path, str], set[str]] = {}
        for file, tree in modules.items():
            for name, value in itertools.chain.from_iterable(map(_assignments, ast.walk(tree))):
                self._assigned[name].append((file, value))
        for name, file, value in _arguments_passed(modules):
            # The function may also be called from elsewhere, with other values.
            self._assigned[name] += [(file, value), (file, ast.Constant(None))]

    def values(self, node: ast.expr, file: Path) -> set[str]:
        """Return what the expression may stand for."""
        return set(sorted(self.built(node, file) or self._chosen(node, file))[:_MOST_VALUES]) or {UNKNOWN}

    def built(self, node: ast.AST, file: Path) -> set[str]:
        """Return the values of an expression that spells out text or builds a path, and nothing for any other."""
        match node:
            case ast.Constant(value=str(text)):
                return {text}
            case ast.JoinedStr(values=parts) if parts:
                return set(map("".join, self._combinations(parts, file)))
            case ast.BinOp(left, ast.Add(), right):
                return set(map("".join, self._combinations([left, right], file)))
            case ast.BinOp(left, ast.Div(), right):
                return self._joined([left, right], file)
            case ast.BinOp(template, ast.Mod()) | ast.Call(ast.Attribute(template, "format")):
                return {_PLACEHOLDER.sub(UNKNOWN, text) for text in self.values(template, file)}
            case ast.Attribute(path, "parent"):
                return self._above(path, 1, file)
            case ast.Subscript(ast.Attribute(path, "parents"), ast.Constant(value=int(index))):
                return self._above(path, index + 1, file)
            case ast.Call():
                return self._returned(node, file)
        return set()

    def _returned(self, call: ast.Call, file: Path) -> set[str]:
        name, arguments = called(call), call.args
        owner = [call.func.value] if isinstance(call.func, ast.Attribute) else []
        if name in ("cwd", "getcwd", "home"):
            return {"~" if name == "home" else "."}
        if name in _JOINS or (name == "join" and len(arguments) > 1):
            return self._joined(owner + arguments if name == "joinpath" else arguments, file)
        if name in _KEEPS and arguments + owner:
            return self.values((arguments + owner)[0], file)
        if name == "dirname" and arguments:
            return self._above(arguments[0], 1, file)
        if name in ("with_name", "with_suffix") and owner and len(arguments) == 1:
            pairs = self._combinations(owner + arguments, file)
            if name == "with_name":
                return {str(Path(path).parent / new) for path, new in pairs}
            return {path.removesuffix(Path(path).suffix) + new for path, new in pairs}
        if name in ("glob", "rglob") and owner and arguments and _last_name(owner[0]) != "glob":
            depth = "**/" if name == "rglob" else ""
            return {f"{folder}/{depth}{pattern}" for folder, pattern in self._combinations(owner + arguments[:1], file)}
        return set()

    def _chosen(self, node: ast.expr, file: Path) -> set[str]:
        """Return the values of an expression that hands on one of several others."""
        match node:
            case ast.Name("__file__"):
                return {os.path.relpath(file, self._project)}
            case ast.Name(name) | ast.Attribute(attr=name):
                return self._of_name(name, file)
            case ast.Subscript(_, ast.Slice()):
                return set()
            case ast.FormattedValue(value) | ast.Subscript(value) | ast.NamedExpr(value=value):
                return self.values(value, file)
            case ast.Call(ast.Attribute(attr="get"), [_, default]):  # as in `config.get("table", "x.csv")`
                return self.values(default, file) | {UNKNOWN}
            case ast.IfExp(_, one, other):
                return self.values(one, file) | self.values(other, file)
            case ast.List(items) | ast.Tuple(items) | ast.Set(items) | ast.BoolOp(_, items) | ast.Dict(_, items):
                return {value for item in items for value in self.values(item, file)}
        return set()

    def _of_name(self, name: str, file: Path) -> set[str]:
        if (file, name) not in self._known:
            self._known[file, name] = set()  # for a name that is defined by itself
            everywhere = self._assigned.get(name, [])
            assigned = [(where, value) for where, value in everywhere if where == file] or everywhere
            self._known[file, name] = {text for where, value in assigned for text in self.values(value, where)}
        return self._known[file, name]

    def _combinations(self, parts: Iterable[ast.expr], file: Path) -> Iterator[tuple[str, ...]]:
        return itertools.islice(itertools.product(*(sorted(self.values(part, file)) for part in parts)), _MOST_VALUES)

    def _joined(self, parts: list[ast.expr], file: Path) -> set[str]:
        return {str(Path(*each)) for each in self._combinations(parts, file)}

    def _above(self, path: ast.expr, levels: int, file: Path) -> set[str]:
        known = self.values(path, file)
        return {UNKNOWN if each == UNKNOWN else os.path.normpath(each + "/.." * levels) for each in known}


def _last_name(node: ast.expr) -> str:
    return node.attr if isinstance(node, ast.Attribute) else node.id if isinstance(node, ast.Name) else ""


def _arguments_passed(modules: Mapping[Path, ast.Module]) -> Iterator[tuple[str, Path, ast.expr]]:
    """Yield a parameter's name, its file and its value, wherever one of these modules' functions is given a text."""
    nodes = [(file, node) for file, tree in modules.items() for node in ast.walk(tree)]
    functions = {node.name: (file, node.args) for file, node in nodes if isinstance(node, ast.FunctionDef)}
    for _, call in nodes:
        if isinstance(call, ast.Call) and called(call) in functions:
            file, parameters = functions[called(call)]
            names = [each.arg for each in parameters.posonlyargs + parameters.args if each.arg not in ("self", "cls")]
            given = [*zip(names, call.args, strict=False), *((each.arg, each.value) for each in call.keywords)]
            for name, value in given:
                if name and isinstance(value, ast.Constant) and isinstance(value.value, str):
                    yield name, file, value


def _assignments(node: ast.AST) -> list[tuple[str, ast.expr]]:
    match node:
        case ast.Assign(targets, value):
            return [(_last_name(target), value) for target in targets]
        case ast.AnnAssign(target, value=ast.expr() as value) | ast.NamedExpr(target, value):
            return [(_last_name(target), value)]
        case ast.For(target, value) | ast.comprehension(target, value):
            return [(_last_name(target), value)]
        case ast.arguments():
            positional = zip(reversed(node.posonlyargs + node.args), reversed(node.defaults), strict=False)
            defaults = [*positional, *zip(node.kwonlyargs, node.kw_defaults, strict=True)]
            # A caller may give another value than the default.
            return [(name.arg, each) for name, value in defaults if value for each in (value, ast.Constant(None))]
    return []
