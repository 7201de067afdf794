#!/usr/bin/env python3
"""Draw the instances settled over time, one panel for each CSV file of `rustcp-bench report`."""

import argparse
import csv
from collections import defaultdict
from pathlib import Path

from matplotlib.figure import Figure

# MiniZinc takes about this long to start.
FIRST_SECONDS = 0.1


def settling_times(file: Path) -> dict[str, list[float]]:
    """By solver, the sorted times of the runs that left nothing to find out."""
    times = defaultdict(list)
    with file.open(newline="") as rows:
        for run in csv.DictReader(rows):
            is_settled = run["status"] in ("optimal", "unsatisfiable") or (
                run["status"] == "satisfied" and run["goal"] == "satisfy"
            )
            if is_settled and run["verdict"] != "wrong":
                times[run["solver"].split()[0]].append(max(float(run["time_s"]), FIRST_SECONDS))
    return {solver: sorted(seconds) for solver, seconds in times.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="each name becomes a panel's title")
    parser.add_argument("--seconds", type=float, required=True, help="the runs' time limit")
    parser.add_argument("--plot", type=Path, required=True)
    args = parser.parse_args()

    figure = Figure(figsize=(4 * len(args.files), 4), layout="constrained")
    [panels] = figure.subplots(1, len(args.files), sharey=True, squeeze=False)
    colours: dict[str, str] = {}
    for axes, file in zip(panels, args.files, strict=True):
        for solver, times in settling_times(file).items():
            axes.step(
                [FIRST_SECONDS, *times, args.seconds],
                [*range(len(times) + 1), len(times)],
                where="post",
                label=solver,
                color=colours.setdefault(solver, f"C{len(colours)}"),
            )
        axes.set(title=file.stem, xlabel="seconds", xscale="log")
        axes.legend(loc="upper left")
    panels[0].set(ylabel="instances settled")
    figure.savefig(args.plot, dpi=80)


if __name__ == "__main__":
    main()
