#!/usr/bin/env python3
"""Time presume beside its peers on a folder of inputs, and print a table.

Games (*.pg) are compared with CoSMo, and TLSF files with Spot's own solver. The peers are
installed into target/peers on first use. If the folder has an expected.jsonl, its rows name the
instances: `file`, and optionally `params`, and `formula` with `outputs` for Spot to solve.
"""

from __future__ import annotations

import argparse
import json
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PRESUME = str(ROOT / "target/release/presume")
PEERS = ROOT / "target/peers/bin"
PACKAGES = ["cosmo-synthesis==0.1.0", "spottl==2.13.0.1"]
# Spot's time leaves out the start of Python; presume's is that of the whole process.
SPOT = """
import json, signal, sys, time, spot
row = json.load(sys.stdin)
signal.setitimer(signal.ITIMER_REAL, float(sys.argv[1]))
start = time.perf_counter()
wins = spot.solve_game(spot.ltl_to_game(row["formula"], row["outputs"]))
print(json.dumps([time.perf_counter() - start, wins]))
"""
SPOT_FLOOR = 0.1
COSMO_LIMIT = 60.0
SUFFIXES = (".tlsf", ".spectra", ".slugsin", ".structuredslugs", ".pg", ".ehoa")
ALONE = {
    "read": ["convert", "--to", "json"],
    "check": ["check"],
    "assume": ["--format", "json"],
    "explain": ["explain"],
    "templates": ["templates", "--format", "json"],
}


@dataclass
class Instance:
    name: str
    path: Path
    arguments: list[str]
    row: dict[str, object]


@dataclass
class Run:
    seconds: float
    status: int


def instances(folder: Path) -> list[Instance]:
    listing = folder / "expected.jsonl"
    if listing.exists():
        rows = [json.loads(line) for line in listing.read_text().splitlines()]
    else:
        paths = sorted(path for path in folder.rglob("*") if path.suffix in SUFFIXES)
        rows = [{"file": str(path.relative_to(folder))} for path in paths]
    found = []
    # A row with `drop` stands for its file without some lines, which is not what is on disk.
    for row in (row for row in rows if "drop" not in row):
        path = folder / row["file"]
        settings = [f"{name}={value}" for name, value in row.get("params", {}).items()]
        arguments = [str(path), *(f"-p{setting}" for setting in settings)]
        found.append(Instance(" ".join([path.stem, *settings]), path, arguments, row))
    return found


def presume(arguments: list[str], limit: float) -> Run | None:
    """The best of three runs, or of one if that is slow. None if there is no answer."""
    runs: list[Run] = []
    while len(runs) < 3 and sum(run.seconds for run in runs) < 1:
        start = time.perf_counter()
        command = [PRESUME, *arguments, "--timeout", str(limit)]
        done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        if done.returncode > 1:
            return None
        runs.append(Run(time.perf_counter() - start, done.returncode))
    return min(runs, key=lambda run: run.seconds)


def spot(row: dict[str, object], limit: float) -> Run | None:
    command = [str(PEERS / "python"), "-c", SPOT, str(limit)]
    done = subprocess.run(command, input=json.dumps(row), capture_output=True, text=True)
    if done.returncode != 0:
        return None
    seconds, wins = json.loads(done.stdout)
    return Run(seconds, 0 if wins else 1)


def cosmo(game: Path) -> Run | None:
    start = time.perf_counter()
    try:
        with game.open() as text:
            done = subprocess.run(
                [PEERS / "cosmo"], stdin=text, stdout=subprocess.DEVNULL, timeout=COSMO_LIMIT
            )
    except subprocess.TimeoutExpired:
        return None
    return Run(time.perf_counter() - start, 0) if done.returncode == 0 else None


def show(name: str, *cells: Run | float | str | None) -> None:
    def text(cell: Run | float | str | None) -> str:
        value = cell.seconds if isinstance(cell, Run) else cell
        return f"{value:.3f}" if isinstance(value, float) else value or "-"

    print(f"{name[:44]:44}", *(f"{text(cell):>12}" for cell in cells), flush=True)


def compare_games(games: list[Instance]) -> None:
    show("game", "CoSMo s", "presume s", "times faster")
    for game in games:
        theirs, ours = cosmo(game.path), presume(ALONE["templates"] + game.arguments, COSMO_LIMIT)
        show(game.name, theirs, ours, theirs.seconds / ours.seconds if theirs and ours else None)


def compare_specifications(specifications: list[Instance], limit: float) -> bool:
    """Returns whether the two agree on every verdict that both give."""
    show("specification", "Spot s", "check s", "--exact s")
    ratios: dict[str, list[float | None]] = {"check": [], "--exact": []}
    beyond_spot, agreed = [], True
    for instance in specifications:
        row = instance.row
        if "formula" not in row:
            command = [PRESUME, *ALONE["read"], "-q", *instance.arguments]
            row = json.loads(subprocess.run(command, capture_output=True).stdout or "{}")
        if "formula" not in row or row.get("moore"):
            continue
        theirs, exact = spot(row, limit), None
        ours = presume(["check", *instance.arguments], limit)
        if theirs is None:
            beyond_spot.append(ours is not None)
        elif theirs.seconds >= SPOT_FLOOR:
            ratios["check"].append(ours.seconds / theirs.seconds if ours else None)
            if theirs.status == 1:
                exact = presume(["--exact", "--format", "json", *instance.arguments], 10 * limit)
                ratios["--exact"].append(exact.seconds / theirs.seconds if exact else None)
        differs = bool(theirs and ours and theirs.status != ours.status)
        agreed &= not differs
        show(instance.name, theirs, ours, exact, *(["DISAGREE"] if differs else []))
    for command_name, all_ratios in ratios.items():
        if known := [ratio for ratio in all_ratios if ratio]:
            print(
                f"{command_name}, on the {len(all_ratios)} that take Spot",
                f"{SPOT_FLOOR} to {limit} s:",
                f"{statistics.geometric_mean(known):.3f} of its time (geometric mean),",
                f"{len(all_ratios) - len(known)} lost",
            )
    print(
        f"check, on the {len(beyond_spot)} that Spot does not answer: {sum(beyond_spot)} answered"
    )
    return agreed


def time_alone(found: list[Instance], command: str, limit: float) -> None:
    show("input", f"{command} s")
    runs = []
    for instance in found:
        runs.append(presume(ALONE[command] + instance.arguments, limit))
        show(instance.name, runs[-1])
    times = [run.seconds for run in runs if run] or [0.0]
    print(
        f"{command}: median {statistics.median(times):.3f} s, slowest {max(times):.3f} s,",
        f"{runs.count(None)} of {len(runs)} unanswered",
    )


def install_peers() -> None:
    if not (PEERS / "cosmo").exists():
        subprocess.run([sys.executable, "-m", "venv", PEERS.parent], check=True)
        subprocess.run([PEERS / "pip", "install", "--quiet", *PACKAGES], check=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--limit", type=float, default=3.0, help="seconds for each specification")
    parser.add_argument("--alone", choices=ALONE, help="time this job of presume, with no peer")
    parser.add_argument("--verdict", nargs="+", help="only the rows with one of these verdicts")
    args = parser.parse_args()
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    found = instances(args.folder)
    found = [one for one in found if not args.verdict or one.row.get("verdict") in args.verdict]
    if args.alone:
        time_alone(found, args.alone, args.limit)
        return 0
    install_peers()
    if games := [one for one in found if one.path.suffix == ".pg"]:
        compare_games(games)
    specifications = [one for one in found if one.path.suffix == ".tlsf"]
    return int(bool(specifications) and not compare_specifications(specifications, args.limit))


if __name__ == "__main__":
    sys.exit(main())
