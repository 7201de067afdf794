"""What the benchmark scripts share: running solvers, and printing rows of a Markdown table."""

from __future__ import annotations

import argparse
import json
import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
Command = Callable[[argparse.Namespace], None]


@dataclass(frozen=True)
class Run:
    """What one solver process did."""

    seconds: float
    megabytes: float
    stats: dict[str, float]

    def rate(self, name: str) -> float:
        return self.stats[name] / self.stats["solveTime"]


def run(command: list[str | Path], keep_output: bool = True, limit: float = 0) -> Run:
    """Run a solver to its end, or for `limit` seconds. GNU time measures its memory alone."""
    if limit:
        command = ["timeout", "--signal=KILL", "--foreground", str(limit), *command]
    with tempfile.TemporaryFile("w+") as output, tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        process = subprocess.run(
            ["time", "-q", "-f", "%M", "-o", usage.name, *command],
            stdout=output if keep_output else subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            check=False,
        )
        seconds = time.perf_counter() - start
        if not 0 < limit <= seconds:
            process.check_returncode()
        output.seek(0)
        text = output.read()
        stats = {name: float(value) for name, value in re.findall(r"stat: (\w+)=([\d.]+)", text)}
        return Run(seconds, int(usage.read()) / 1024, stats)


def executable(minizinc: str, solver: str) -> str:
    """The FlatZinc executable of an installed solver."""
    listing = subprocess.run([minizinc, "--solvers-json"], capture_output=True, check=True)
    for config in json.loads(listing.stdout, strict=False):
        if config["id"].rpartition(".")[2] == solver:
            return str(config["extraInfo"]["executable"])
    raise SystemExit(f"{minizinc} has no solver {solver}")


def compile_model(
    minizinc: str, flags: list[str], files: list[Path], target: Path, seconds: int = 10
) -> bool:
    """Compile to FlatZinc, and say whether that worked in reasonable time."""
    command = [minizinc, "-c", "--no-output-ozn", *flags, *map(str, files), "--fzn", str(target)]
    try:
        return (
            subprocess.run(command, capture_output=True, timeout=seconds, check=False).returncode
            == 0
        )
    except subprocess.TimeoutExpired:
        return False


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def command_line(
    description: str | None, commands: list[Command]
) -> tuple[argparse.ArgumentParser, dict[Command, argparse.ArgumentParser]]:
    """A parser with the common options, and one for each command, named as its function."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--minizinc", default="minizinc")
    parser.add_argument("--rustcp", default=str(ROOT / "target/release/rustcp"))
    parser.add_argument("--work", type=Path, default=ROOT / "target/benchmarks")
    subparsers = parser.add_subparsers(required=True)
    options = {}
    for command in commands:
        options[command] = subparsers.add_parser(command.__name__, help=command.__doc__)
        options[command].set_defaults(command=command)
    return parser, options


def dispatch(parser: argparse.ArgumentParser) -> None:
    args = parser.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)
    args.command(args)
