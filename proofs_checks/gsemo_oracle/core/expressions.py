"""Arithmetic expressions in n, such as `7*ln(n)`. They are parsed and walked, never executed."""

import ast
import math
import operator
import re
from collections.abc import Callable

from gsemo_reference import InputError

MAX_LENGTH = 200

_OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "ln": math.log,
    "log2": math.log2,
    "log10": math.log10,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "floor": math.floor,
    "ceil": math.ceil,
    "min": min,
    "max": max,
}


def evaluate(expression: str | float, n: int, lam: float | None = None) -> float:
    """The value of a number or an expression at n. Given `lam`, it may hold λ or `lambda` too.

    >>> evaluate("min(n, 2^3) / 4", 100)
    2.0
    >>> evaluate("2*lambda", 100, 3)
    6.0
    """
    if not isinstance(expression, str):
        return expression
    if len(expression) > MAX_LENGTH:
        raise InputError(f"an expression may have {MAX_LENGTH} characters, not {len(expression)}")
    try:
        text = expression.strip().replace("^", "**")
        tree = ast.parse(re.sub(r"(?<![a-z])lam(bda)?\b", "λ", text), mode="eval")
    except (SyntaxError, ValueError):
        raise _not_arithmetic(expression) from None
    try:
        return _value(tree.body, {"n": n} if lam is None else {"n": n, "λ": lam})
    except InputError:
        raise
    except (ArithmeticError, ValueError, TypeError) as error:
        raise InputError(f"{expression!r} has no value at n = {n}: {error}") from None


def _value(node: ast.expr, names: dict[str, float]) -> float:
    match node:
        case ast.Constant(value=int(number) | float(number)) if not isinstance(number, bool):
            return float(number)
        case ast.Name(id=name) if name in names:
            return float(names[name])
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_value(operand, names)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(left, names), _value(right, names))
        case ast.Call(func=ast.Name(id="log")):
            raise InputError("the base of 'log' is open: write ln, log2 or log10")
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if name in _FUNCTIONS:
            return float(_FUNCTIONS[name](*(_value(argument, names) for argument in arguments)))
    raise _not_arithmetic(ast.unparse(node))


def _not_arithmetic(text: str) -> InputError:
    return InputError(
        f"{text!r} is not a number or an expression in n; "
        f"expressions may use + - * / ^ and {', '.join(_FUNCTIONS)}, "
        "and λ may also be state-dependent or self-adjusting"
    )
