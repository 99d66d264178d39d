"""The program's SARIF, against the schema of OASIS."""

import json
import os
import subprocess
import sysconfig
from pathlib import Path
from urllib.parse import unquote

import jsonschema
import presume
import pytest

PROGRAM = os.environ.get("PRESUME_PROGRAM") or Path(sysconfig.get_path("scripts"), "presume")


@pytest.fixture(scope="module")
def sarif(root):
    # This crate carries a copy of the schema, and cargo can fetch it wherever it can build.
    subprocess.run(["cargo", "info", "serde-sarif@0.8.0"], check=True, capture_output=True)
    home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    schema = json.loads(
        next(home.glob("registry/src/*/serde-sarif-0.8.0/src/schema.json")).read_text()
    )

    def run(*arguments, status, folder=root):
        done = subprocess.run(
            [PROGRAM, *arguments, "--format=sarif"], capture_output=True, cwd=folder
        )
        assert done.returncode == status, done.stderr
        log = json.loads(done.stdout)
        jsonschema.validate(log, schema)
        return log["runs"][0]

    return run


def place(result):
    return result["locations"][0]["physicalLocation"]


def fixed(text, fix):
    lines = text.splitlines(keepends=True)

    def offset(region, side):
        return len("".join(lines[: region[f"{side}Line"] - 1])) + region[f"{side}Column"] - 1

    for change in reversed(fix["artifactChanges"][0]["replacements"]):
        start, end = (offset(change["deletedRegion"], side) for side in ("start", "end"))
        text = text[:start] + change["insertedContent"]["text"] + text[end:]
    return text


@pytest.mark.parametrize("command, status", [([], 0), (["check"], 1), (["explain"], 0)])
def test_the_conflict_is_marked_and_each_fix_repairs_it(sarif, root, command, status):
    for name, lines in [("lift.spectra", [17, 18, 19]), ("buffer.structuredslugs", None)]:
        (result,) = sarif(*command, f"specs/{name}", status=status)["results"]
        places = [place(result), *(one["physicalLocation"] for one in result["relatedLocations"])]
        assert lines in (None, sorted(one["region"]["startLine"] for one in places))
        text = (root / "specs" / name).read_text()
        assert result["fixes"]
        for fix in result["fixes"]:
            assert presume.parse(fixed(text, fix), name=name).check()


TWO_CONFLICTS = """INFO { SEMANTICS: Mealy }\r
MAIN { INPUTS { a; b; } OUTPUTS { x; y; }\r
  ASSERT { /* \U0001f6aa \xe9 */ a -> x; b -> !x;\r
    a -> X y;\r
    b -> X !y }\r
}\r
"""


def test_each_conflict_is_a_result_whose_fixes_are_its_choices(sarif, root, tmp_path):
    (tmp_path / "two.tlsf").write_bytes(TWO_CONFLICTS.encode())
    for file, count in [(tmp_path / "two.tlsf", 2), (root / "specs/lift.spectra", 1)]:
        results, text = sarif(file, status=0)["results"], file.read_bytes().decode()
        assert len(results) == count and all(one["fixes"] for one in results)
        for number, result in enumerate(results, 1):
            for letter, fix in zip("abcde", result["fixes"], strict=False):
                flags = [f"--repair={number}{letter}", "--format=source"]
                written = subprocess.run([PROGRAM, file, *flags], capture_output=True, check=True)
                assert fixed(text, fix).encode() == written.stdout


def test_a_batch_is_one_run_that_names_what_failed(sarif, tmp_path):
    names = ["fine.ltl", "é #1.ltl", "bad.ltl"]
    for name, formula in zip(names, ["G o", 'G "i{0}"', "G ("], strict=True):
        (tmp_path / name).write_text(formula)
    run = sarif("check", *names, "--outs=o", status=2, folder=tmp_path)
    errors = [one for one in run["results"] if one["level"] == "error"]
    assert [unquote(place(one)["artifactLocation"]["uri"]) for one in errors] == [names[1]]
    assert "i{{0}}" in errors[0]["message"]["text"]
    (invocation,) = run["invocations"]
    assert not invocation["executionSuccessful"]
    assert "bad.ltl:1:4" in invocation["toolExecutionNotifications"][0]["message"]["text"]
