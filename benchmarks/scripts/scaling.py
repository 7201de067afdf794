#!/usr/bin/env python3
"""Runs each scaling model at n and 10 n, and fails if its cost grows faster than the model.

The first line of a model gives n. One that is known to grow faster says why in a line that starts
with `% Exception:`, and fails only if it finds no solution.
"""

from __future__ import annotations

import argparse
import re
import resource
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from runner import ROOT, compile_model, row

MODELS = ROOT / "benchmarks/scaling"
SOLVER = ROOT / "share/minizinc/solvers/rustcp.msc"
FACTOR, MAX_GROWTH = 10, 15
# Shorter times are mostly noise, and count as this.
MIN_SECONDS = 0.02


@dataclass(frozen=True)
class Cost:
    """What it takes to reach a first solution."""

    flatzinc_bytes: int
    seconds: float
    megabytes: float


class Unmeasured(Exception):
    """A model did not compile, or found no solution."""


def child_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def solve(args: argparse.Namespace, flatzinc: Path) -> tuple[float, float] | None:
    """The CPU seconds and peak megabytes of a run that finds a solution."""
    usage = flatzinc.with_suffix(".usage")
    measured = ["time", "-q", "-f", "%M", "-o", str(usage), "timeout", "-k", "1", str(args.seconds)]
    before = child_seconds()
    command = [*measured, args.rustcp, *shlex.split(args.flags), str(flatzinc)]
    output = subprocess.run(command, capture_output=True, check=False).stdout
    if b"----------" not in output:
        return None
    return child_seconds() - before, int(usage.read_text()) / 1024


def measure(args: argparse.Namespace, model: Path, size: int) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        flatzinc = Path(folder, "model.fzn")
        flags = ["--solver", str(SOLVER), "-D", f"n={size}"]
        if not compile_model(args.minizinc, flags, [model], flatzinc, args.seconds):
            raise Unmeasured(f"not compiled at {size}")
        runs = []
        for _ in range(args.repeats):
            if not (result := solve(args, flatzinc)):
                raise Unmeasured(f"no solution at {size}")
            runs.append(result)
        return Cost(flatzinc.stat().st_size, *min(runs))


def report(args: argparse.Namespace, model: Path) -> bool:
    """Prints the row of a model, and says whether it passes."""
    text, name = model.read_text(), model.stem.removeprefix("with_")
    if not (heading := re.match(r"% Measured from n = (\d+)", text)):
        raise SystemExit(f"{model} does not begin with `% Measured from n = ...`")
    size = int(heading[1])
    try:
        small, large = (measure(args, model, n) for n in (size, FACTOR * size))
    except Unmeasured as fault:
        row(name, size, "", "", "", "", "", f"FAIL: {fault}")
        return False
    growths = [
        large.flatzinc_bytes / small.flatzinc_bytes,
        max(large.seconds, MIN_SECONDS) / max(small.seconds, MIN_SECONDS),
        large.megabytes / small.megabytes,
    ]
    is_excused = "\n% Exception:" in text
    verdict = "ok" if max(growths) <= MAX_GROWTH else "exception" if is_excused else "FAIL"
    costs = f"{large.seconds:.2f}", f"{large.megabytes:.0f}"
    row(name, size, *(f"{growth:.1f}" for growth in growths), *costs, verdict)
    return verdict != "FAIL"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only the models whose paths contain one of these")
    parser.add_argument("--minizinc", default="minizinc")
    parser.add_argument("--rustcp", default=str(ROOT / "target/release/rustcp"))
    parser.add_argument("--flags", default="", help="for rustcp, as in --flags=-f")
    parser.add_argument("--seconds", type=int, default=60, help="for each compilation and each run")
    parser.add_argument("--repeats", type=int, default=3, help="the fastest run counts")
    args = parser.parse_args()
    models = [
        model
        for model in sorted(MODELS.glob("*/*.mzn"))
        if any(name in str(model.relative_to(MODELS)) for name in args.names or [""])
    ]
    if not models:
        raise SystemExit(f"no model in {MODELS} has such a name")
    headings = ["Model", "n", "FlatZinc x", "Time x", "Memory x", "s at 10 n", "MB at 10 n", ""]
    row(*headings)
    row(*["---"] * len(headings))
    failed = sum(not report(args, model) for model in models)
    print(f"\n{len(models) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
