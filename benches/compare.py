#!/usr/bin/env python3
"""Time presume beside its peers on a folder of inputs, and print a table.

Games (*.pg) are compared with CoSMo, and TLSF files with ltlsynt: their verdicts, or with
--controllers their circuits. The peers are installed into target/ on first use: CoSMo by pip, and
ltlsynt from conda-forge by micromamba, mamba or conda. If the folder has an expected.jsonl, its
rows name the instances: `file`, and optionally `params`, `verdict`, and `formula` with `inputs`,
`outputs` and `moore` for ltlsynt to solve.
"""

from __future__ import annotations

import argparse
import json
import re
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PRESUME = str(ROOT / "target/release/presume")
COSMO = ROOT / "target/cosmo/bin/cosmo"
LTLSYNT = ROOT / "target/spot/bin/ltlsynt"
# Below this many seconds, a time is mostly that of starting a process.
FLOOR = 0.1
COSMO_LIMIT = 60.0
SUFFIXES = (".tlsf", ".spectra", ".slugsin", ".structuredslugs", ".pg", ".ehoa")
ALONE = {
    "read": ["convert", "--to", "json"],
    "check": ["check"],
    "assume": ["--format", "json"],
    "explain": ["explain"],
    "synthesize": ["synthesize"],
    "templates": ["templates", "--format", "json"],
}


@dataclass
class Instance:
    name: str
    path: Path
    arguments: list[str]
    row: dict[str, Any]


@dataclass
class Run:
    seconds: float
    status: int
    output: bytes = b""

    def circuit(self) -> tuple[int, int]:
        """The latches and the gates, from the header of the AIGER that it printed."""
        header = re.search(rb"(?m)^aag \d+ \d+ (\d+) \d+ (\d+)", self.output)
        if header is None:
            sys.exit("a tool said that it was done, but printed no circuit")
        return int(header[1]), int(header[2])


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


def best_run(command: list[str], limit: float, text: str = "") -> Run | None:
    """The best of three runs, or of one if that is slow. None if there is no answer."""
    runs: list[Run] = []
    while len(runs) < 3 and sum(run.seconds for run in runs) < 1:
        start = time.perf_counter()
        try:
            done = subprocess.run(command, input=text.encode(), capture_output=True, timeout=limit)
        except subprocess.TimeoutExpired:
            return None
        if done.returncode not in (0, 1):
            return None
        runs.append(Run(time.perf_counter() - start, done.returncode, done.stdout))
    return min(runs, key=lambda run: run.seconds)


def presume(arguments: list[str], limit: float) -> Run | None:
    return best_run([PRESUME, *arguments, "--timeout", str(limit)], limit + 10)


def ltlsynt(row: dict[str, Any], job: str, limit: float) -> Run | None:
    # ltlsynt reads the capital letters of a name as operators, so it gets neutral names.
    names = {name: f"p{index}" for index, name in enumerate(row["inputs"] + row["outputs"])}
    any_name = "|".join(re.escape(name) for name in sorted(names, key=len, reverse=True))
    formula = re.sub(f'"?({any_name})"?(?!\\w)', lambda name: f" {names[name[1]]}", row["formula"])
    command = [
        str(LTLSYNT),
        job,
        "--outs=" + ",".join(names[name] for name in row["outputs"]),
        "--semantics=" + ("Moore" if row.get("moore") else "Mealy"),
        "--file=-",
    ]
    return best_run(command, limit, formula)


def cosmo(game: Path) -> Run | None:
    start = time.perf_counter()
    try:
        with game.open() as text:
            done = subprocess.run(
                [COSMO], stdin=text, stdout=subprocess.DEVNULL, timeout=COSMO_LIMIT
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


def with_formula(instance: Instance) -> dict[str, Any]:
    """Its row, or else the file as presume reads it. That is empty if the file is refused."""
    if "formula" in instance.row:
        return instance.row
    command = [PRESUME, *ALONE["read"], "-q", *instance.arguments]
    return dict(json.loads(subprocess.run(command, capture_output=True).stdout or "{}"))


def compare_controllers(specifications: list[Instance], limit: float) -> None:
    show("specification", "ltlsynt s", "presume s", "their size", "our size")
    runs: list[tuple[Run | None, Run | None]] = []
    for instance in specifications:
        row = with_formula(instance)
        if "formula" not in row or instance.row.get("verdict") not in (None, "realizable"):
            continue
        pair = (
            ltlsynt(row, "--aiger=both+ud+dc", limit),
            presume(["synthesize", *instance.arguments], limit),
        )
        if not any(run and run.status == 1 for run in pair):
            runs.append(pair)
            show(instance.name, *pair, *(str(run.circuit()) if run else None for run in pair))
    summarise("synthesize", runs)
    sizes = [(theirs.circuit(), ours.circuit()) for theirs, ours in runs if theirs and ours]
    for position, part in enumerate(["latches", "gates"] if sizes else []):
        # One is added to each count, since a circuit may have none.
        ratios = [(ours[position] + 1) / (theirs[position] + 1) for theirs, ours in sizes]
        print(f"synthesize: {statistics.geometric_mean(ratios):.3f} of ltlsynt's {part}")


def compare_specifications(specifications: list[Instance], limit: float) -> bool:
    """Returns whether the two agree on every verdict that both give."""
    show("specification", "ltlsynt s", "check s", "--exact s")
    verdicts: list[tuple[Run | None, Run | None]] = []
    exacts: list[tuple[Run | None, Run | None]] = []
    agreed = True
    for instance in specifications:
        if "formula" not in (row := with_formula(instance)):
            continue
        theirs, exact = ltlsynt(row, "--realizability", limit), None
        ours = presume(["check", *instance.arguments], limit)
        verdicts.append((theirs, ours))
        if theirs and theirs.status == 1:
            exact = presume(["--exact", "--format", "json", *instance.arguments], 10 * limit)
            exacts.append((theirs, exact))
        differs = bool(theirs and ours and theirs.status != ours.status)
        agreed &= not differs
        show(instance.name, theirs, ours, exact, *(["DISAGREE"] if differs else []))
    summarise("check", verdicts)
    summarise("--exact", exacts)
    return agreed


def summarise(job: str, runs: list[tuple[Run | None, Run | None]]) -> None:
    """Each pair is ltlsynt's run and presume's."""
    both = [(theirs.seconds, ours.seconds) for theirs, ours in runs if theirs and ours]
    if ratios := [ours / theirs for theirs, ours in both if max(ours, theirs) >= FLOOR]:
        print(
            f"{job}: {statistics.geometric_mean(ratios):.3f} of ltlsynt's time (geometric mean)",
            f"on the {len(ratios)} that both answer and either takes {FLOOR} s for",
        )
    only_theirs = sum(1 for theirs, ours in runs if theirs and not ours)
    only_ours = sum(1 for theirs, ours in runs if ours and not theirs)
    print(
        f"{job}: of {len(runs)}, both answer {len(both)},",
        f"only ltlsynt {only_theirs}, and only presume {only_ours}",
    )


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


def install_cosmo() -> None:
    if not COSMO.exists():
        subprocess.run([sys.executable, "-m", "venv", COSMO.parents[1]], check=True)
        pip = COSMO.with_name("pip")
        subprocess.run([pip, "install", "--quiet", "cosmo-synthesis==0.1.0"], check=True)


def install_ltlsynt() -> None:
    if LTLSYNT.exists():
        return
    client = next(filter(None, map(shutil.which, ["micromamba", "mamba", "conda"])), None)
    if client is None:
        sys.exit("ltlsynt comes from conda-forge: install micromamba, mamba or conda")
    command = [client, "create", "--yes", "--quiet", "--prefix", str(LTLSYNT.parents[1])]
    channel = ["--override-channels", "--channel", "conda-forge"]
    subprocess.run([*command, *channel, "spot=2.16"], check=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--limit", type=float, default=3.0, help="seconds for each specification")
    parser.add_argument("--alone", choices=ALONE, help="time this job of presume, with no peer")
    parser.add_argument("--controllers", action="store_true", help="compare circuits, not verdicts")
    parser.add_argument("--verdict", nargs="+", help="only the rows with one of these verdicts")
    args = parser.parse_args()
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    found = instances(args.folder)
    found = [one for one in found if not args.verdict or one.row.get("verdict") in args.verdict]
    if args.alone:
        time_alone(found, args.alone, args.limit)
        return 0
    if games := [one for one in found if one.path.suffix == ".pg"]:
        install_cosmo()
        compare_games(games)
    if specifications := [one for one in found if one.path.suffix == ".tlsf"]:
        install_ltlsynt()
        if args.controllers:
            compare_controllers(specifications, args.limit)
            return 0
        return int(not compare_specifications(specifications, args.limit))
    return 0


if __name__ == "__main__":
    sys.exit(main())
