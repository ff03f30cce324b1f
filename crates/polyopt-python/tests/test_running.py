"""Input, options, limits and the command."""

import _thread
import doctest
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pyomo.environ as pyo
import pytest

import polyopt

# Ten points in a square, as far apart as possible. No test waits for its end.
PAIRS = ", ".join(f"(x{i} - x{j})^2 + (y{i} - y{j})^2" for i in range(10) for j in range(i))
BOX = ", ".join(f"0 <= {axis}{i} <= 1" for axis in "xy" for i in range(10))
ENDLESS = f"maximize min({PAIRS}) subject to {BOX}"
PATIENCE = 300


def test_text_files_and_pieces_of_text(tmp_path):
    path = tmp_path / "a model.lp"
    path.write_text("Maximize\n obj: x\nSubject To\n c: 2 x <= 3\nEnd\n")
    answers = [
        polyopt.solve(path),
        polyopt.solve(str(path)),
        polyopt.solve(path.read_text(), format="lp"),
        polyopt.solve(polyopt.Problem.parse(repr(polyopt.Problem.read(path)))),
        polyopt.maximize("x", ["x <= 2 # wide", "-2x >= -3"]),
    ]
    assert [str(answer.value) for answer in answers] == ["3/2"] * 5
    with pytest.raises(FileNotFoundError):
        polyopt.solve("missing.gms")


def test_an_nl_file_has_the_names_of_its_col_file(tmp_path):
    model = pyo.ConcreteModel()
    model.width = pyo.Var(bounds=(1, 3))
    model.area = pyo.Objective(expr=model.width**2)
    model.write(str(tmp_path / "model.nl"), io_options={"symbolic_solver_labels": True})
    assert polyopt.solve(tmp_path / "model.nl").point == {"width": 1}
    assert polyopt.Problem.read(tmp_path / "model.nl", objective=0).solve().value == 0


def test_a_fault_in_text_has_its_place():
    with pytest.raises(polyopt.InputError, match="sin") as caught:
        polyopt.solve("minimize x\nsubject to sin(x) >= 0")
    copy = pickle.loads(pickle.dumps(caught.value))
    with pytest.raises(polyopt.InputError, match="y 2 <= 3"):
        polyopt.minimize("x^2", ["x >= 1", "y 2 <= 3"])
    assert (copy.line, copy.column, str(copy)) == (2, 12, str(caught.value))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "newton"}, "unknown method"),
        ({"polynomials": "never"}, "always or cheap"),
        ({"format": "xml"}, "unknown format"),
        ({"threads": 0}, "threads"),
        ({"seed": -1}, "seed"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"memory_limit": "4G"}, "memory_limit"),
    ],
)
def test_a_bad_option_is_named(options, cause):
    with pytest.raises(polyopt.InputError, match=cause):
        polyopt.solve("minimize x^2", **options)


def test_what_is_no_problem_or_no_option():
    with pytest.raises(TypeError, match="timeout"):
        polyopt.solve("minimize x^2", timeout=1)
    with pytest.raises(TypeError, match="not int"):
        polyopt.solve(3)
    with pytest.raises(polyopt.InputError, match="Unicode"):
        polyopt.solve("minimize \ud800")
    with pytest.raises(polyopt.Refused, match="equations only"):
        polyopt.solve("minimize x subject to x >= 0", method="polar")


def test_limits_stop_a_run():
    with pytest.raises(polyopt.Stopped) as caught:
        polyopt.solve(ENDLESS, time_limit=0.5)
    stop = caught.value
    assert stop.reason == "time_limit" and not stop.is_optimal
    assert stop.best_value is None or stop.bound is None or stop.best_value <= stop.bound
    with pytest.raises(polyopt.Stopped, match="memory"):
        polyopt.solve(ENDLESS, memory_limit=1)


@pytest.fixture
def ctrl_c_raises():
    # A background job starts with SIGINT ignored, and Python then installs no handler.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c_raises")
def test_another_thread_runs_meanwhile_and_can_interrupt():
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        polyopt.solve(ENDLESS, time_limit=PATIENCE)
    assert polyopt.solve("minimize x^2").value == 0


def test_the_log_goes_to_pythons_standard_error(capsys):
    polyopt.solve("minimize x^4 - x", verbose=1)
    assert re.search(r"^\[ +\d+\.\d+ s\] \w", capsys.readouterr().err)
    polyopt.solve("minimize x^4 - x")
    assert capsys.readouterr().err == ""


def test_sympy_is_optional():
    script = "import sys; sys.modules['sympy'] = None\n"
    script += "import polyopt; print(polyopt.minimize('x^2 + x').value)"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert run.stdout == "-1/4\n"


def test_the_command_is_installed():
    command = Path(sys.executable).with_name("polyopt")
    good = subprocess.run([command, "solve", "-e", "minimize x^3"], capture_output=True, text=True)
    assert (good.returncode, good.stdout.split(":")[0]) == (0, "The objective is unbounded below")
    bad = subprocess.run([command, "solve", "--wrong"], capture_output=True, text=True)
    assert bad.returncode == 2 and "Usage: polyopt" in bad.stderr


@pytest.mark.parametrize("page", ["README.md", "../../README.md", "../../docs/python.md"])
def test_the_examples_of_the_manual_run(page, tmp_path, monkeypatch):
    text = (Path(__file__).parents[1] / page).read_text(encoding="utf-8")
    blocks = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    monkeypatch.chdir(tmp_path)
    assert blocks
    exec("\n".join(blocks), {})


def test_the_example_of_the_package_runs():
    assert doctest.testmod(polyopt) == (0, 2)
