"""Evaluation of a user's formula over arrays of runs. A comparison gives 1 or 0, and can be used as a number."""

from __future__ import annotations

import ast
import functools
import itertools
import operator
from collections.abc import Callable, Mapping
from typing import Any

from fishsim.lazy import np
from fishsim.utils.arrays import Numbers

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.And: lambda one, other: (one != 0) & (other != 0),
    ast.Or: lambda one, other: (one != 0) | (other != 0),
    ast.Not: lambda value: value == 0,
}


def evaluate(formula: str, inputs: Mapping[str, Numbers]) -> Numbers:
    """Evaluate the formula element by element, giving NaN wherever an input is NaN or the result is not finite."""
    with np.errstate(all="ignore"):
        result = _value(ast.parse(formula, mode="eval").body, inputs)
    return np.where(np.isfinite(result), result, np.nan)


def _value(node: ast.expr, inputs: Mapping[str, Numbers]) -> Any:
    if isinstance(node, ast.Name):
        return np.asarray(inputs[node.id], dtype=float)
    if isinstance(node, ast.Constant):
        return np.float64(node.value)  # type: ignore[arg-type]
    if isinstance(node, ast.UnaryOp):
        return _apply(node.op, _value(node.operand, inputs))
    if isinstance(node, ast.BinOp):
        return _apply(node.op, _value(node.left, inputs), _value(node.right, inputs))
    if isinstance(node, ast.BoolOp):
        return functools.reduce(functools.partial(_apply, node.op), (_value(each, inputs) for each in node.values))
    assert isinstance(node, ast.Compare)
    sides = itertools.pairwise(_value(each, inputs) for each in [node.left, *node.comparators])
    return functools.reduce(operator.mul, (_apply(op, *pair) for op, pair in zip(node.ops, sides, strict=True)))


def _apply(op: ast.AST, *operands: Any) -> Any:
    missing = functools.reduce(operator.or_, map(np.isnan, operands))
    return np.where(missing, np.nan, _OPERATORS[type(op)](*operands))


_FORMULA_NODES = (
    *(ast.Expression, ast.Name, ast.Load, ast.Constant, ast.BinOp, ast.UnaryOp, ast.Compare),
    *(ast.BoolOp, ast.And, ast.Or, ast.Not),
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub, ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq),
)


def formula_names(formula: str) -> list[str]:
    """Return the column names in a formula. Raise `ValueError` unless it is only arithmetic, comparisons and logic."""
    try:
        nodes = list(ast.walk(ast.parse(formula, mode="eval")))
    except (SyntaxError, RecursionError):
        raise ValueError(f"'{formula}' is not a formula") from None
    for node in nodes:
        is_text = isinstance(node, ast.Constant) and not isinstance(node.value, int | float)
        if is_text or not isinstance(node, _FORMULA_NODES):
            raise ValueError(f"'{formula}' may use only names, numbers, + - * / **, comparisons, and, or and not")
    if not (names := [node.id for node in nodes if isinstance(node, ast.Name)]):
        raise ValueError(f"'{formula}' uses no outcome")
    return names
