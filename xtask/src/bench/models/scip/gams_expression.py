"""Reads a GAMS expression into PySCIPOpt's, as it is written."""

import math
import re
from collections.abc import Mapping
from functools import reduce
from typing import TypeAlias

from pyscipopt.scip import Constant, Expr, GenExpr

from gams_source import UntranslatableError

# `Expr` holds only linear terms here, so that SCIP gets linear constraints as such.
Term: TypeAlias = float | Expr | GenExpr

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?"
_TOKEN = re.compile(rf"{_NUMBER}|\w+|\*\*|\S")


def parse(text: str, names: Mapping[str, Term]) -> Term:
    parser = _Parser(text, names)
    term = parser.sum()
    parser.expect("")
    return term


def tree(term: Term) -> GenExpr:
    """The form of a term whose products and powers PySCIPOpt does not multiply out."""
    return term if isinstance(term, GenExpr) else Constant(0.0) + term


def add(left: Term, right: Term, sign: float) -> Term:
    return left + sign * right


def _multiply(left: Term, right: Term) -> Term:
    if isinstance(left, Expr) and isinstance(right, Expr):
        return tree(left) * tree(right)
    return left * right


def _power(base: Term, exponent: Term) -> Term:
    if not isinstance(exponent, float):
        raise UntranslatableError("a variable exponent")
    if not isinstance(base, float):
        return tree(base) ** exponent
    if base < 0 and not exponent.is_integer():
        raise UntranslatableError("a fractional power of a negative number")
    return float(base**exponent)


def _divide(left: Term, right: Term) -> Term:
    if isinstance(right, float):
        return left / right
    return _multiply(left, _power(right, -1.0))


def _absolute(term: Term) -> Term:
    return abs(term) if isinstance(term, float) else abs(tree(term))


def _extreme(left: Term, right: Term, sign: float) -> Term:
    """The maximum for the sign 1 and the minimum for -1, which SCIP has no node for."""
    return 0.5 * add(add(left, right, 1.0), _absolute(add(left, right, -1.0)), sign)


def _call(function: str, arguments: list[Term]) -> Term:
    match function, arguments:
        case "sqr", [term]:
            return _power(term, 2.0)
        case "sqrt", [term]:
            return _power(term, 0.5)
        case (("power" | "rpower" | "vcpower"), [base, exponent]):
            return _power(base, exponent)
        case "abs", [term]:
            return _absolute(term)
        case (("min" | "max"), _):
            sign = 1.0 if function == "max" else -1.0
            return reduce(lambda left, right: _extreme(left, right, sign), arguments)
    raise UntranslatableError(f"the function {function}/{len(arguments)}")


class _Parser:
    def __init__(self, text: str, names: Mapping[str, Term]) -> None:
        # The next token is the last, and the empty one stands for the end.
        self._tokens: list[str] = ["", *reversed(_TOKEN.findall(text))]
        self._names = names

    def _take(self, *tokens: str) -> str | None:
        return self._tokens.pop() if self._tokens[-1] in tokens else None

    def expect(self, token: str) -> None:
        if self._take(token) is None:
            raise UntranslatableError(f"an unexpected {self._tokens[-1] or 'end'}")

    def sum(self) -> Term:
        term = self._product()
        while operator := self._take("+", "-"):
            term = add(term, self._product(), 1.0 if operator == "+" else -1.0)
        return term

    def _product(self) -> Term:
        term = self._signed()
        while operator := self._take("*", "/"):
            term = (_multiply if operator == "*" else _divide)(term, self._signed())
        return term

    def _signed(self) -> Term:
        if sign := self._take("+", "-"):
            return (1.0 if sign == "+" else -1.0) * self._signed()
        term = self._atom()
        # Unlike Python's, the powers of GAMS group from the left.
        while self._take("**"):
            factor = -1.0 if self._take("+", "-") == "-" else 1.0
            term = _power(term, factor * self._atom())
        return term

    def _atom(self) -> Term:
        if self._take("("):
            term = self.sum()
            self.expect(")")
            return term
        token = self._tokens.pop()
        if not token:
            raise UntranslatableError("an unexpected end")
        if re.fullmatch(_NUMBER, token):
            return float(token)
        if self._take("("):
            arguments = [self.sum()]
            while self._take(","):
                arguments.append(self.sum())
            self.expect(")")
            return _call(token, arguments)
        if token == "inf":
            return math.inf
        if token not in self._names:
            raise UntranslatableError(f"an unknown {token}")
        return self._names[token]
