"""Run with `python3 -m unittest discover -s xtask/src/bench/models/scip`."""

import unittest

from pyscipopt.scip import Model, PowExpr, ProdExpr

from driver import solve
from gams_expression import parse
from gams_model import translate

HEAD = "Variables x, y, z; Equations e;\n"
TAIL = "\nModel m / all /; Solve m using NLP minimizing z;"


class DriverTest(unittest.TestCase):
    def assert_optimum(self, text: str, expected: float) -> None:
        model = translate(text)
        model.hideOutput()
        model.optimize()
        self.assertAlmostEqual(model.getObjVal(), expected, places=4)

    def test_operators_bind_as_in_gams(self) -> None:
        self.assertEqual(parse("-2**2 + 2**3**2 - 8/2/2 + 2**-1", {}), 58.5)
        self.assertEqual(parse("max(1, sqr(3), 2) - min(abs(-2), sqrt(16))", {}), 7)

    def test_nothing_is_expanded(self) -> None:
        model = Model()
        names = {"x": model.addVar("x")}
        self.assertIsInstance(parse("power(x + 1, 3)", names), PowExpr)
        self.assertIsInstance(parse("(x + 1)*(x - 1)", names), ProdExpr)

    def test_kinds_and_bounds(self) -> None:
        body = "Integer Variable x; y.fx = -1; e.. z =E= sqr(x - 200.4) + 2/y;"
        self.assert_optimum(HEAD + body + TAIL, -1.84)
        self.assert_optimum(HEAD + body + TAIL.replace("NLP", "RMINLP"), -2)

    def test_directives_and_a_list_of_equations(self) -> None:
        text = """Scalar a / 3 /; e.. z =L= a; f.. z =L= 1;
$if not set kind $set kind LP
$if not '%gams.u1%' == '' $include '%gams.u1%'
$if set kind $goto end
z.up = 0;
$label end
Model m / e /; Solve m maximizing z using %kind%;"""
        self.assert_optimum(HEAD + text, 3)

    def test_the_unknown_is_reported_and_not_solved(self) -> None:
        for body, reason in [
            ("e.. z =E= gamma(x);", "the function gamma/1"),
            ("e.. z =E= x**y;", "a variable exponent"),
            ("e.. z =E= x +;", "an unexpected end"),
            ("Set i / 1*3 /;", "the statement set"),
            ("$include other", "the directive $include"),
        ]:
            record = solve(HEAD + body + TAIL, 10.0, 1e-6)
            self.assertEqual(record, {"untranslated": reason})
