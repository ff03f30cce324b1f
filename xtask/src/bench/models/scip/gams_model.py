"""Builds a SCIP model from the statements of a scalar GAMS model."""

import math
import re

from pyscipopt.scip import Expr, Model, Variable

from gams_expression import Term, add, parse
from gams_source import UntranslatableError, statements

# SCIP's type and the default bounds. As in polyopt, an integer has no upper bound.
_KINDS = {
    "free": ("C", -math.inf, math.inf),
    "positive": ("C", 0.0, math.inf),
    "nonnegative": ("C", 0.0, math.inf),
    "negative": ("C", -math.inf, 0.0),
    "binary": ("I", 0.0, 1.0),
    "integer": ("I", 0.0, math.inf),
}
_RELAXED_TYPES = {"rmip", "rmiqcp", "rminlp"}
_IGNORED_ATTRIBUTES = {"l", "m", "scale", "prior"}


def translate(text: str) -> Model:
    """The model of the first `Solve` statement."""
    declarations = _Declarations()
    for statement in statements(text):
        if re.match(r"solve\s", statement):
            return declarations.build(statement)
        declarations.read(statement)
    raise UntranslatableError("no solve statement")


def _names(entries: str) -> list[str]:
    """The names of a declaration, less the text that may follow each."""
    names = [entry.split()[0] for entry in re.split(r"[,\n]", entries) if entry.strip()]
    if "/" in entries or not all(name.isidentifier() for name in names):
        raise UntranslatableError("a declaration with indices or data")
    return names


class _Declarations:
    def __init__(self) -> None:
        self._kinds: dict[str, str] = {}
        self._bounds: dict[tuple[str, str], float] = {}
        self._scalars: dict[str, float] = {}
        self._equations: dict[str, str] = {}
        self._models: dict[str, list[str]] = {}

    def read(self, statement: str) -> None:
        def matches(pattern: str) -> re.Match[str] | None:
            return re.fullmatch(pattern, statement, re.DOTALL)

        if found := matches(r"(\w+)\s*\.\.(.*)"):
            self._equations[found[1]] = found[2]
        elif found := matches(r"(\w+)\.(\w+)\s*=(.*)"):
            self._assign(found[1], found[2], found[3])
        elif found := matches(r"(?:(\w+)\s+)?variables?\s(.*)"):
            if found[1] and found[1] not in _KINDS:
                raise UntranslatableError(f"{found[1]} variables")
            for name in _names(found[2]):
                self._kinds[name] = found[1] or self._kinds.get(name, "free")
        elif found := matches(r"scalars?\s(.*)"):
            for name, value in re.findall(r"(\w+)[^/,\n]*/([^/]*)/", found[1]):
                self._scalars[name] = self._constant(value)
        elif found := matches(r"models?\s+(\w+)[^/]*/([^/]*)/"):
            self._models[found[1]] = _names(found[2])
        elif not matches(r"(equations?|options?)\s.*"):
            raise UntranslatableError(f"the statement {statement.split()[0]}")

    def _constant(self, text: str) -> float:
        value = parse(text, self._scalars)
        assert isinstance(value, float), "only variables make other terms"
        return value

    def _assign(self, name: str, attribute: str, value: str) -> None:
        if name in self._models or attribute in _IGNORED_ATTRIBUTES:
            return
        if name not in self._kinds or attribute not in ("lo", "up", "fx"):
            raise UntranslatableError(f"an assignment to {name}.{attribute}")
        for side in ("lo", "up") if attribute == "fx" else (attribute,):
            self._bounds[name, side] = self._constant(value)

    def build(self, solve: str) -> Model:
        chosen = self._models.get(solve.split()[1])
        model_type = re.search(r"\susing\s+(\w+)", solve)
        goal = re.search(r"\s(min|max)(?:imizing)?\s+(\w+)", solve)
        if chosen is None or not model_type or not goal or goal[2] not in self._kinds:
            raise UntranslatableError("the solve statement")
        model = Model()
        relaxed = model_type[1] in _RELAXED_TYPES
        variables = {name: self._variable(model, name, relaxed) for name in self._kinds}
        names: dict[str, Term] = {**self._scalars, **variables}
        for name in self._equations if chosen == ["all"] else chosen:
            self._constrain(model, name, names)
        objective = variables[goal[2]]
        model.setObjective(objective, "minimize" if goal[1] == "min" else "maximize")
        return model

    def _variable(self, model: Model, name: str, relaxed: bool) -> Variable:
        vtype, lower, upper = _KINDS[self._kinds[name]]
        lower = max(self._bounds.get((name, "lo"), lower), -model.infinity())
        upper = min(self._bounds.get((name, "up"), upper), model.infinity())
        variable: Variable = model.addVar(name, "C" if relaxed else vtype, lower, upper)
        return variable

    def _constrain(self, model: Model, name: str, names: dict[str, Term]) -> None:
        parts = re.split(r"=([elgn])=", self._equations.get(name, ""))
        if len(parts) != 3:
            raise UntranslatableError(f"the equation {name}")
        left, relation, right = parts
        excess = add(parse(left, names), parse(right, names), -1.0)
        if isinstance(excess, float):
            excess = Expr() + excess
        if relation == "e":
            model.addCons(excess == 0.0, name)
        elif relation == "l":
            model.addCons(excess <= 0.0, name)
        elif relation == "g":
            model.addCons(excess >= 0.0, name)
