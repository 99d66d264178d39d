#!/usr/bin/env python3
"""Count how often presume offers a change that agrees with what the author of a draft meant.

The folder has drafts, their fixed versions, and an expected.jsonl. A row with `fault` stands for
the fixed version with that one line as the draft had it. A choice agrees with the author if

- it assumes something that every run of the fixed design keeps, where the author added or changed
  an assumption, or
- it changes only the line that the author changed, and the design then allows no run that the
  author's line forbids, or
- it removes the line that the author removed.

presume itself answers those questions, with `review --must`.
"""

from __future__ import annotations

import argparse
import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
Json = dict[str, Any]
SPECTRA_HEAD = re.compile(r"\s*(asm|assumption|gar|guarantee)\b\s*(\w+\s*:)?")


@dataclass
class Fault:
    program: str
    fixed: Path
    draft: Path
    line: int

    def text(self, path: Path) -> str:
        return path.read_text().split("\n")[self.line - 1]

    def run(self, line: str, *arguments: str) -> subprocess.CompletedProcess[str]:
        """Runs presume on the fixed design, with `line` in the place of the fault."""
        lines = self.fixed.read_text().split("\n")
        lines[self.line - 1] = line
        command = [self.program, *arguments, "-", f"--stdin-name={self.fixed}", "--timeout=60"]
        return subprocess.run(command, input="\n".join(lines), capture_output=True, text=True)

    def ask(self, line: str, *arguments: str) -> Json:
        return dict(json.loads(self.run(line, *arguments).stdout))

    def keeps(self, line: str, formula: str) -> bool:
        return self.run(line, "review", f"--must={formula}").returncode == 0

    def is_assumption(self) -> bool:
        meant, drafted = self.text(self.fixed), self.text(self.draft)
        if self.fixed.suffix == ".spectra":
            return meant.lstrip().startswith(("asm", "assumption"))
        before, after = (self.ask(line, "convert", "--to=json") for line in (drafted, meant))
        return bool(before["assumptions"] != after["assumptions"])

    def demand(self) -> str:
        """The author's line as a formula. In TLSF that is all of the guarantees."""
        meant = self.text(self.fixed)
        if self.fixed.suffix == ".spectra":
            return SPECTRA_HEAD.sub("", meant.split("//")[0], 1).strip().rstrip(";")
        return str(self.ask(meant, "convert", "--to=json")["guarantees"])

    def agrees(self, choice: Json) -> bool:
        meant = self.text(self.fixed)
        if choice["kind"] == "assume":
            return self.is_assumption() and self.keeps(meant, choice["ltl"])
        if choice["kind"] == "remove":
            return choice["line"] == self.line and not meant.strip()
        changes = choice.get("changes", [])
        if [change["line"] for change in changes] != [self.line] or not meant.strip():
            return False
        edited = self.text(self.draft).replace(changes[0]["was"], changes[0]["text"], 1)
        if not self.is_assumption():
            return self.keeps(edited, self.demand())
        if self.fixed.suffix == ".spectra":
            return self.keeps(meant, SPECTRA_HEAD.sub("", changes[0]["text"], 1))
        return self.keeps(meant, self.ask(edited, "convert", "--to=json")["assumptions"])

    def rank(self) -> int | None:
        """The place of the first agreeing choice among those of its conflict, counted from 1."""
        report = self.ask(self.text(self.draft), "--choices-only", "--format=json")
        lists = (enumerate(conflict["choices"], 1) for conflict in report["conflicts"])
        ranks = [rank for listed in lists for rank, choice in listed if self.agrees(choice)]
        return min(ranks, default=None)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, nargs="?", default=ROOT / "benches/drafts")
    parser.add_argument("--program", help="a presume to run, in place of a new release build")
    args = parser.parse_args()
    if args.program is None:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    program = args.program or str(ROOT / "target/release/presume")
    rows = map(json.loads, (args.folder / "expected.jsonl").read_text().splitlines())
    ranks = []
    for row in (row for row in rows if "fault" in row):
        fault = Fault(program, args.folder / row["fixed"], args.folder / row["file"], row["fault"])
        ranks.append(fault.rank())
        print(f"{row['name']:64} {ranks[-1] or '-'}", flush=True)
    offered = len(ranks) - ranks.count(None)
    print(f"of {len(ranks)} faults, {offered} get an agreeing choice, and {ranks.count(1)} first")


if __name__ == "__main__":
    main()
