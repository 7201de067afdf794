#!/usr/bin/env python3
"""Compare rustcp's engine with a rival's. docs/performance.md gives the method."""

from __future__ import annotations

import argparse
import json
import random
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from runner import ROOT, command_line, compile_model, dispatch, executable, row, run

# A run with fewer conflicts is over too soon for its rate to mean anything.
MIN_CONFLICTS = 2000
MIN_CONFLICTS_TO_FINISH = 100


def standard_files(args: argparse.Namespace) -> Iterator[Path]:
    """The listed instances, compiled once with the standard library alone."""
    instances = {entry["name"]: entry for entry in json.loads(args.instances.read_text())}
    for name in args.list.read_text().split():
        files = [args.instances.parent / file for file in instances[name]["files"]]
        target = args.work / f"{name.split('/')[1]}.fzn"
        flags = ["--solver", "chuffed", "-G", "std"]
        if target.exists() or compile_model(args.minizinc, flags, files, target):
            yield target


def learning(args: argparse.Namespace) -> None:
    """Conflicts per second against Chuffed, and conflict counts where both finish."""
    flags = ["-s", "-r", "1", "-t", str(args.milliseconds), *(["-f"] if args.free else [])]
    chuffed = executable(args.minizinc, "chuffed")
    rates, counts = [], []
    row("Problem", "Conflicts", "Chuffed's", "Per second", "Chuffed's", "Ratio")
    for file in standard_files(args):
        try:
            theirs = run([chuffed, *flags, file])
        except subprocess.CalledProcessError:
            # Without its own library, Chuffed cannot read every model.
            continue
        ours = run([args.rustcp, "--learning", "on", *flags, file])
        conflicts = [int(each.stats.get("failures", 0)) for each in (ours, theirs)]
        finish = max(each.seconds for each in (ours, theirs)) < args.milliseconds / 1000
        if finish and max(conflicts) >= MIN_CONFLICTS_TO_FINISH:
            counts.append((conflicts[0] + 1) / (conflicts[1] + 1))
            print(f"{file.stem}: both finish, in {conflicts[0]} and {conflicts[1]} conflicts")
        if min(conflicts) >= MIN_CONFLICTS:
            speeds = [round(each.rate("failures")) for each in (ours, theirs)]
            rates.append(speeds[0] / speeds[1])
            row(file.stem, *conflicts, *speeds, f"{rates[-1]:.2f}")
    for label, ratios in [("conflicts per second", rates), ("conflicts to finish", counts)]:
        if ratios:
            print(f"{label}: {statistics.geometric_mean(ratios):.2f} on {len(ratios)} instances")


def propagation(args: argparse.Namespace) -> None:
    """Time for the same search tree against Gecode, with learning off."""
    solvers = {
        "rustcp": [args.rustcp, "--learning", "off"],
        "gecode-native": [executable(args.minizinc, "gecode-native")],
    }
    row("Model", "Failures", "Gecode's", "Seconds", "Gecode's", "Speed ratio")
    for model in sorted(ROOT.glob("benchmarks/propagation/*.mzn")):
        best = []
        for solver, command in solvers.items():
            file = args.work / f"{model.stem}-{solver}.fzn"
            if not compile_model(args.minizinc, ["--solver", solver], [model], file):
                raise SystemExit(f"{model} does not compile for {solver}")
            runs = [run([*command, "-a", "-s", file]) for _ in range(args.repeats)]
            best.append(min(runs, key=lambda each: each.stats["solveTime"]))
        failures = [int(each.stats["failures"]) for each in best]
        seconds = [each.stats["solveTime"] for each in best]
        row(model.stem, *failures, *(f"{s:.2f}" for s in seconds), f"{seconds[1] / seconds[0]:.2f}")


def write_model(out: TextIO, size: int) -> None:
    """About `size` bytes of what MiniZinc writes most: reified comparisons, clauses and sums."""
    rng = random.Random(size)
    groups = size // 720
    out.write("array [1..2] of int: X_INTRODUCED_0_ = [1,-1];\n")
    name = "X_INTRODUCED_{}_".format
    for group in range(1, groups + 1):
        out.write(f"var 0..50: {name(4 * group)};\n")
        out.writelines(
            f"var bool: {name(4 * group + index)} ::var_is_introduced :: is_defined_var;\n"
            for index in (1, 2)
        )
        out.write(f"var 0..1: {name(4 * group + 3)} ::var_is_introduced :: is_defined_var;\n")
    for group in range(1, groups + 1):
        x, first, second, count = (name(4 * group + index) for index in range(4))
        y = name(4 * rng.randint(1, groups))
        out.write(
            f"constraint int_lin_le_reif(X_INTRODUCED_0_,[{x},{y}],3,{first})"
            f":: defines_var({first});\n"
            f"constraint int_eq_reif({y},{rng.randint(0, 50)},{second}):: defines_var({second});\n"
            f"constraint bool2int({second},{count}):: defines_var({count});\n"
            f"constraint array_bool_or([{first},{second}],true);\n"
            f"constraint int_lin_le([1,2,30],[{x},{y},{count}],140);\n"
        )
    out.write("solve satisfy;\n")


def loading(args: argparse.Namespace) -> None:
    """Time and memory until the search begins, against Chuffed."""
    files = list(args.files)
    for megabytes in (10, 100):
        files.append(args.work / f"generated-{megabytes}.fzn")
        with files[-1].open("w") as out:
            write_model(out, megabytes * 10**6)
    row("File", "MB", "Seconds", "Chuffed's", "Peak MB", "Chuffed's")
    chuffed = executable(args.minizinc, "chuffed")
    for file in files:
        # Chuffed's clock starts after loading, and ours before. Both get to search briefly.
        loaded = run([args.rustcp, "-s", "-t", str(file.stat().st_size // 5000), file])
        limit = round(1000 * loaded.stats["initTime"] * 1.2) + 100
        ours = run([args.rustcp, "-s", "-t", str(limit), file])
        theirs = run([chuffed, "-s", "-t", "1", file])
        seconds = [f"{each.stats['initTime']:.2f}" for each in (ours, theirs)]
        peaks = [round(each.megabytes) for each in (ours, theirs)]
        row(file.stem, round(file.stat().st_size / 10**6), *seconds, *peaks)


def enumeration(args: argparse.Namespace) -> None:
    """Peak memory as the number of solutions grows, with many variables and with wide ones."""
    models = {
        "seven digits": "".join(f"var 0..9: d{index} :: output_var;\n" for index in range(7)),
        "two wide variables": "var 1..3: x :: output_var;\nvar 1..5000000: y :: output_var;\n"
        "constraint int_ne(x, y);\n",
    }
    row("Model", "Solutions", "Seconds", "Peak MB")
    for label, text in models.items():
        file = args.work / "enumeration.fzn"
        file.write_text(text + "solve satisfy;\n")
        for count in (10**5, 10**6, 10**7):
            result = run([args.rustcp, "-n", str(count), file], keep_output=False)
            row(label, count, f"{result.seconds:.1f}", f"{result.megabytes:.1f}")


def threads(args: argparse.Namespace) -> None:
    """Time to list all placings of 13 queens, on one thread and on two."""
    file = args.work / "threads.fzn"
    model = ROOT / "benchmarks/propagation/queens.mzn"
    if not compile_model(args.minizinc, ["--solver", "rustcp"], [model], file):
        raise SystemExit(f"{model} does not compile")
    command = [args.rustcp, "-a", "--learning", args.learning, file]
    row("One thread", "Two", "Ratio")
    for _ in range(5):
        one, two = (run([*command, "-p", count], keep_output=False).seconds for count in "12")
        row(f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}")


def main() -> None:
    parser, options = command_line(__doc__, [learning, propagation, loading, enumeration, threads])
    options[learning].add_argument("instances", type=Path, help="an instances.json")
    options[learning].add_argument("list", type=Path, help="names of instances, one a line")
    options[learning].add_argument("--milliseconds", type=int, default=5000)
    options[learning].add_argument("--free", action="store_true")
    options[propagation].add_argument("--repeats", type=int, default=3)
    options[threads].add_argument("--learning", default="auto")
    options[loading].add_argument("files", type=Path, nargs="*", help="further FlatZinc files")
    dispatch(parser)


if __name__ == "__main__":
    main()
