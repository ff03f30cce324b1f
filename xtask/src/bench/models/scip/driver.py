"""Solves a scalar GAMS model with SCIP, and prints one line of JSON."""

import argparse
import json
import time
from pathlib import Path

from gams_model import translate
from gams_source import UntranslatableError


def solve(text: str, time_limit: float, gap: float) -> dict[str, object]:
    """The record of a run, whose time is that of `optimize()` alone."""
    try:
        model = translate(text)
    except (UntranslatableError, ArithmeticError, RecursionError) as error:
        return {"untranslated": str(error)}
    model.hideOutput()
    model.setParam("limits/time", time_limit)
    model.setParam("limits/gap", gap)
    model.setParam("limits/absgap", gap)
    model.setParam("lp/threads", 1)
    model.setParam("parallel/maxnthreads", 1)

    start = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - start

    def finite(value: float) -> float | None:
        return None if model.isInfinity(abs(value)) else value

    bracket = {
        "maximizes": model.getObjectiveSense() == "maximize",
        "best": finite(model.getPrimalbound()),
        "bound": finite(model.getDualbound()),
    }
    return {"status": model.getStatus(), "seconds": seconds, "bracket": bracket}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--gap", type=float, required=True)
    arguments = parser.parse_args()
    text = arguments.model.read_text(encoding="utf-8-sig", errors="replace")
    record = solve(text, arguments.time_limit, arguments.gap)
    print("\n" + json.dumps(record), flush=True)


if __name__ == "__main__":
    main()
