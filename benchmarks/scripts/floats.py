#!/usr/bin/env python3
"""Measures the float models against Gecode, and checks the linear ones with HiGHS."""

from __future__ import annotations

import argparse
import importlib
import json
import math
import re
import statistics
import subprocess
import time
from pathlib import Path

from runner import ROOT, command_line, compile_model, dispatch, executable, row

MODELS = sorted((ROOT / "benchmarks/floats").glob("*/*.mzn"))


def solve(command: list[str | Path], limit: float) -> tuple[float, str]:
    """The best time of three, or infinity without a proof or a wanted solution; and the output."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        flags = ["-s", "-t", str(int(1000 * limit))]
        output = subprocess.run(
            [*command[:-1], *flags, command[-1]], capture_output=True, text=True, check=False
        ).stdout
        times.append(time.perf_counter() - start)
        is_satisfied = "----------" in output and "satisfy;" in Path(command[-1]).read_text()
        if "==========" not in output and not is_satisfied:
            return math.inf, output
    return min(times), output


def compiled(args: argparse.Namespace, model: Path, solver: str, *flags: str) -> Path:
    target: Path = args.work / f"{model.stem}-{solver}{len(flags)}.fzn"
    if not compile_model(args.minizinc, ["--solver", solver, *flags], [model], target):
        raise SystemExit(f"{model} does not compile for {solver}")
    return target


def rivals(args: argparse.Namespace) -> None:
    """Seconds from FlatZinc to answer, for rustcp and Gecode."""
    gecode = executable(args.minizinc, args.gecode)
    ratios = []
    for model in MODELS:
        ours, _ = solve([args.rustcp, compiled(args, model, "rustcp")], args.seconds)
        # Without a step, Gecode's objective improves by one double at a time.
        command: list[str | Path] = [gecode, "-step", "1e-4", compiled(args, model, args.gecode)]
        theirs, _ = solve(command, args.seconds)
        row(model.parent.name, model.stem, f"{ours:.3f}", f"{theirs:.3f}")
        if theirs < math.inf:
            ratios.append(theirs / ours)
    mean = statistics.geometric_mean(ratios) if all(ratios) else 0
    print(f"On the {len(ratios)} that Gecode solves, rustcp is {mean:.2f} times as fast.")


def highs_optimum(flatzinc: Path) -> float:
    """Solves a linear model in FlatZinc JSON. It needs the `highspy` package."""
    document = json.loads(flatzinc.read_text())
    highs = importlib.import_module("highspy").Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    names = {}
    for name, variable in document["variables"].items():
        ((least, most),) = variable.get("domain", [(-math.inf, math.inf)])
        add = highs.addVariable if variable["type"] == "float" else highs.addIntegral
        names[name] = add(least, most)
    for constraint in document["constraints"]:
        kind, arguments = constraint["id"], constraint["args"]
        if "_lin_" not in kind:
            arguments = [[1, -1], arguments, 0]
        factors, terms = (
            document["arrays"][a]["a"] if isinstance(a, str) else a for a in arguments[:2]
        )
        total = sum(f * names.get(term, term) for f, term in zip(factors, terms, strict=True))
        if not re.fullmatch(r"(int|float)_(lin_)?(eq|le)|int2float", kind):
            raise ValueError(kind)
        highs.addConstr(total <= arguments[2] if kind.endswith("le") else total == arguments[2])
    goal = document["solve"]
    getattr(highs, goal["method"])(names[goal["objective"]])
    return float(highs.getObjectiveValue())


def agreement(args: argparse.Namespace) -> None:
    """The optimum of each linear model, by rustcp and by HiGHS. It needs MiniZinc 2.8 or later."""
    for model in MODELS:
        if model.parent.name == "curved" or re.search(r"satisfy;|\\/", model.read_text()):
            continue
        flatzinc = compiled(args, model, "rustcp", "--fzn-format", "json")
        _, output = solve([args.rustcp, flatzinc], 60)
        ours, theirs = float(re.findall(r"objective=(\S+)", output)[-1]), highs_optimum(flatzinc)
        row(model.stem, ours, theirs, f"{abs(ours / theirs - 1):.0e}")
        if not math.isclose(ours, theirs, rel_tol=1e-6):
            raise SystemExit(f"the optima of {model.stem} differ")


def main() -> None:
    parser, options = command_line(__doc__, [rivals, agreement])
    options[rivals].add_argument("--gecode", default="gecode-native")
    options[rivals].add_argument("--seconds", type=float, default=10)
    dispatch(parser)


if __name__ == "__main__":
    main()
