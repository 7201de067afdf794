#!/usr/bin/env python3
"""Measure tables and automata. docs/performance.md gives the method."""

from __future__ import annotations

import argparse
import json
import random
import statistics
from collections import defaultdict
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from runner import ROOT, command_line, compile_model, dispatch, executable, row, run

FORMS = ["separate_integers", "approximate_pairs", "exact_pairs"]
# Broman's sweeps: the parameter that varies, its values, and the others.
SWEEPS = {
    "symbols": ([2, 3, 4, 5, 6], {"states": 15, "max_cost": 3, "steps": 6}),
    "states": ([5, 15, 30, 50], {"symbols": 5, "max_cost": 3, "steps": 6}),
    "max_cost": ([2, 4, 8, 16], {"states": 20, "symbols": 5, "steps": 7}),
    "steps": ([4, 5, 6, 7], {"states": 20, "symbols": 5, "max_cost": 4}),
}


def flatten(args: argparse.Namespace, flags: list[str], files: list[Path]) -> Path:
    target: Path = args.work / "extensional.fzn"
    if not compile_model(args.minizinc, flags, files, target, seconds=120):
        raise SystemExit(f"{files[-1]} does not compile with {' '.join(flags)}")
    return target


def rivals(args: argparse.Namespace) -> None:
    """Time from FlatZinc to answer, against the better of Gecode and Chuffed."""
    ratios = defaultdict(list)
    row("Instance", "Seconds", "Best rival's", "Rival", "Ratio")
    for data in sorted(file for folder in args.folders for file in folder.glob("*.json")):
        model = data.with_name(f"{data.stem.partition('-')[0]}.mzn")
        seconds: dict[str, float] = {}
        limit = args.seconds
        for solver in ("rustcp", "gecode-native", "chuffed"):
            library = ["-G", "std"] if solver == "chuffed" and model.stem != "tables" else []
            file = flatten(args, ["--solver", solver, *library], [model, data])
            program = args.rustcp if solver == "rustcp" else executable(args.minizinc, solver)
            flags = ["-a"] if model.stem == "paths" else []
            command = [program, *flags, file]
            seconds[solver] = run(command, keep_output=False, limit=limit).seconds
            if seconds["rustcp"] >= args.seconds:
                break
            # Only the better rival counts, so the second gets no longer than the first took.
            limit = limit if solver == "rustcp" else min(limit, seconds[solver])
        name, ours = f"{data.parent.name}/{data.stem}", seconds.pop("rustcp")
        if not seconds:
            row(name, "unfinished", "", "", "")
            continue
        rival = min(seconds, key=seconds.__getitem__)
        ratios[data.stem].append(seconds[rival] / ours)
        mark = ">" if seconds[rival] >= args.seconds else ""
        row(
            name,
            f"{ours:.3f}",
            f"{mark}{seconds[rival]:.3f}",
            rival,
            f"{ratios[data.stem][-1]:.1f}",
        )
    for group in [*sorted(ratios), "tables", ("paths", "roster")]:
        values = [ratio for name in ratios if name.startswith(group) for ratio in ratios[name]]
        if values:
            print(f"{group}: {statistics.geometric_mean(values):.1f} on {len(values)} instances")


def automaton(is_tight: bool, states: int, symbols: int, max_cost: int, steps: int) -> str:
    """Data for steps.mzn. Broman's limit on the total never binds; a tight one fixes the total."""
    rng = random.Random(1)

    def matrix(low: int, high: int) -> str:
        cells = [rng.randint(low, high) for _ in range(states * symbols)]
        return f"array2d(1..{states}, 1..{symbols}, {cells})"

    total = (max_cost - 1) * steps // 3
    totals = f"{total}..{total}" if is_tight else f"0..{max_cost * steps}"
    next_state, price = matrix(0, states), matrix(0, max_cost - 1)
    return f"steps = {steps}; next = {next_state}; price = {price}; totals = {totals};"


def pairs(args: argparse.Namespace) -> None:
    """Broman's four sweeps over the three forms of an automaton's steps."""
    figure = Figure(figsize=(12, 10), layout="constrained")
    grid = figure.subplots(4, len(SWEEPS), sharex="col")
    row("Total", "Sweep", "Value", "Solutions", *(f"{form} nodes, seconds" for form in FORMS))
    for top, label in ((0, "free total"), (2, "fixed total")):
        for column, (parameter, (values, others)) in enumerate(SWEEPS.items()):
            points = []
            for value in values:
                data = automaton(top > 0, **others, **{parameter: value})
                stats = []
                for form in FORMS:
                    flags = ["--solver", "rustcp", "-D", f"{data} form = rustcp_{form};"]
                    file = flatten(args, flags, [Path(__file__).with_name("steps.mzn")])
                    stats.append(run([args.rustcp, "-a", "-s", "--learning", "off", file]).stats)
                counts = {int(each["solutions"]) for each in stats}
                if len(counts) > 1:
                    raise SystemExit(f"the forms disagree on {parameter} = {value}: {counts}")
                points.append([(each["nodes"], each["solveTime"]) for each in stats])
                row(label, parameter, value, *counts, *(f"{n:.0f}, {t:.3f}" for n, t in points[-1]))
            for measure, title in enumerate(("nodes", "seconds")):
                axes = grid[top + measure][column]
                for index, form in enumerate(FORMS):
                    series = [point[index][measure] for point in points]
                    axes.semilogy(values, series, ["s-", "o--", "x:"][index], label=form)
                axes.set(title=f"{title}, {label}", xlabel=parameter, xticks=values)
    figure.legend(*grid[0][0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    figure.savefig(args.plot, dpi=80)


def as_diagram(cells: list[int], arity: int) -> tuple[int, list[int], str, list[int]]:
    """The rows as a tree of prefixes: its size, and the tails, labels and heads of its edges."""
    edges: dict[tuple[int, int], int] = {}
    for start in range(0, len(cells), arity):
        node = 1
        for column, value in enumerate(cells[start : start + arity], 1):
            node = edges.setdefault((node, value), 0 if column == arity else len(edges) + 2)
    labels = ",".join(f"{value}..{value}" for _, value in edges)
    return len(edges) + 2, [tail for tail, _ in edges], labels, list(edges.values())


def table_model(data: dict[str, Any], variant: str) -> str:
    """FlatZinc for a network of tables. MiniZinc takes quadratic time over a large diagram."""
    lines, calls, start = [], [], 0
    for index, rows in enumerate(data["rows"]):
        cells = data["cells"][start : start + rows * data["arity"]]
        start += len(cells)
        if variant == "automaton":
            nodes, tails, labels, heads = as_diagram(cells, data["arity"])
            array = f"array [1..{len(tails)}] of"
            lines += [f"{array} int: f{index} = {tails};", f"{array} int: t{index} = {heads};"]
            lines.append(f"{array} set of int: l{index} = [{labels}];")
            calls.append(f"rustcp_mdd([#], {nodes}, f{index}, l{index}, t{index}) :: rustcp_paths")
        else:
            lines.append(f"array [1..{len(cells)}] of int: t{index} = {cells};")
            hint = " :: rustcp_no_deltas" if variant == "no deltas" else ""
            calls.append(f"rustcp_table_int([#], t{index}){hint}")
    names = [f"x{index}" for index in range(data["variables"])]
    lines += [f"var 0..{data['values'] - 1}: {name} :: output_var;" for name in names]
    for scope, relation in zip(data["scope"], data["relation"], strict=True):
        call = calls[relation - 1].replace("#", ",".join(names[index - 1] for index in scope))
        lines.append(f"constraint {call};")
    search = f"int_search([{','.join(names)}], first_fail, indomain_min, complete)"
    return "\n".join([*lines, f"solve :: {search} satisfy;"])


def deltas(args: argparse.Namespace) -> None:
    """Ingmar's comparison: Compact-Table with and without deltas, against an automaton."""
    speedups: dict[str, list[float]] = {}
    variants = ["deltas", "no deltas", "automaton"]
    row("Family", *(f"Failures a second, {variant}" for variant in variants))
    for data in sorted(args.folder.glob("tables-*.json")):
        rates = []
        for variant in variants:
            file = args.work / "deltas.fzn"
            file.write_text(table_model(json.loads(data.read_text()), variant))
            flags = ["-s", "--learning", "off", "-t", str(args.milliseconds)]
            rates.append(run([args.rustcp, *flags, file]).rate("failures"))
        family = data.stem.removeprefix("tables-")
        speedups[family] = [rate / rates[-1] for rate in rates]
        row(family, *map(round, rates))
    figure = Figure(figsize=(8, 3.5), layout="constrained")
    axes = figure.subplots()
    for index, variant in enumerate(variants[:2]):
        places = [place + 0.4 * index - 0.2 for place in range(len(speedups))]
        bars = axes.bar(places, [each[index] for each in speedups.values()], 0.4, label=variant)
        axes.bar_label(bars, fmt="%.0f")
    axes.set_xticks(range(len(speedups)), list(speedups))
    axes.set(ylabel="times as fast as an automaton")
    axes.legend()
    figure.savefig(args.plot, dpi=80)


def loading(args: argparse.Namespace) -> None:
    """Time and memory to load and solve one table, as its rows grow."""
    row("Values a column", "Rows", "Seconds", "Peak MB")
    for values in (100, 10**9):
        for rows in (10**4, 10**5, 10**6):
            rng = random.Random(rows)
            cells = [rng.randrange(values) for _ in range(5 * rows)]
            shape = {"variables": 5, "values": values, "arity": 5, "scope": [[1, 2, 3, 4, 5]]}
            file = args.work / "table.fzn"
            data = {**shape, "relation": [1], "rows": [rows], "cells": cells}
            file.write_text(table_model(data, "deltas"))
            result = run([args.rustcp, file])
            row(values, rows, f"{result.seconds:.2f}", round(result.megabytes))


def main() -> None:
    parser, options = command_line(__doc__, [rivals, pairs, deltas, loading])
    options[rivals].add_argument("folders", type=Path, nargs="+", help="generated instances")
    options[rivals].add_argument("--seconds", type=float, default=10)
    options[pairs].add_argument("--plot", type=Path, default=ROOT / "docs/pairs.png")
    options[deltas].add_argument("folder", type=Path, help="generated instances")
    options[deltas].add_argument("--milliseconds", type=int, default=3000)
    options[deltas].add_argument("--plot", type=Path, default=ROOT / "docs/deltas.png")
    dispatch(parser)


if __name__ == "__main__":
    main()
