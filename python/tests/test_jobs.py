import dataclasses
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import presume
import pytest

# Neither back end can do without remembering forty steps of each kind.
ENDLESS = "(G(a <-> X[40] x)) U (x & X[41] a)"


def test_a_repair_gives_a_realizable_specification_that_can_be_saved(root, tmp_path):
    for name in ["arbiter.tlsf", "lift.spectra", "buffer.structuredslugs"]:
        spec = presume.load(root / "specs" / name)
        report = spec.analyse(timeout=60, memory="2G")
        assert spec.check() is False and report.verdict == "unrealizable"
        assert report.assumption.sufficient and report.conflict
        for repair in (report.repairs[0], report.repairs[-1]):
            repair.apply().save(tmp_path / name)
            assert presume.load(tmp_path / name).check() is True
        assert repair.text.split()[-1].encode() in (tmp_path / name).read_bytes()
    assert len(list(tmp_path.iterdir())) == 3


def test_a_specification_keeps_its_bytes_and_its_parameters(root, tmp_path):
    file = tmp_path / "-bus $(true).tlsf"
    file.write_bytes((root / "specs/bus.tlsf").read_text().encode("utf-16"))
    alone, pair = (presume.load(file, params={"n": n}) for n in (1, 2))
    file.unlink()
    assert alone.check() and not pair.check()
    assert "n = 2" in pair.analyse().repairs[0].apply().source.decode("utf-16")


def test_results_are_frozen_and_traces_are_rows_of_named_values(root):
    lift = presume.load(root / "specs/lift.spectra")
    explanation = lift.explain()
    (conflict,) = explanation.conflicts
    assert [one.line for one in conflict.requirements] == [17, 18, 19]
    assert conflict.plays[0][-1]["doorway"] == "BLOCKED" and conflict.plays[0][0]["floor"] == 0
    with pytest.raises(dataclasses.FrozenInstanceError):
        explanation.verdict = presume.Verdict.REALIZABLE
    judgement = lift.judge("GF doorway = CLEAR")
    assert judgement.sufficient and not judgement.permissive
    assert list(judgement.witnesses) == ["permissive"]


def test_an_enum_of_tlsf_has_its_values():
    text = """INFO { SEMANTICS: Mealy } GLOBAL { DEFINITIONS { enum Mode = OFF: 00 ON: 11; } }
        MAIN { INPUTS { Mode mode } GUARANTEE { G F mode == ON } }"""
    assert presume.parse(text).explain().conflicts[0].plays[0][-1] == {"mode": "OFF"}


def test_bad_input_and_limits_are_different_exceptions(tmp_path):
    with pytest.raises(presume.InputError) as caught:
        presume.parse("G(a\n-> )", name="draft.ltl", inputs=["a"])
    assert (caught.value.file, caught.value.line, caught.value.column) == ("draft.ltl", 2, 4)
    with pytest.raises(presume.InputError):
        presume.load(tmp_path / "missing.tlsf")
    endless = presume.parse(ENDLESS, outputs=["x"])
    for limit in ({"timeout": 0.2}, {"memory": "20M"}):
        with pytest.raises(presume.LimitError, match="limit"):
            endless.check(**limit)
    with pytest.raises(presume.InputError, match="timeout"):
        endless.check(timeout=-1)


def test_text_is_never_taken_for_a_flag():
    spec = presume.parse('G("--help" -> x)', name="--version", inputs=["--help"])
    assert spec.check()
    with pytest.raises(presume.InputError):
        spec.judge("--help")


def _processes(mark):
    found = []
    for file in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            found += [file] if f"--stdin-name={mark}\0".encode() in file.read_bytes() else []
        except OSError:
            continue
    return found


@pytest.mark.skipif(sys.platform != "linux", reason="it looks into /proc")
def test_ctrl_c_leaves_no_process():
    mark = f"mark{os.getpid()}"
    code = f"""import presume, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
spec = presume.parse({ENDLESS!r}, name={mark!r}, outputs=['x'])
print(flush=True)
spec.check()"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as python:
        python.stdout.readline()
        while len(_processes(mark)) < 2:
            assert python.poll() is None
            time.sleep(0.01)
        python.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in python.communicate()[1]
    for _ in range(500):
        time.sleep(0.01 * len(_processes(mark)))
    assert not _processes(mark)


@pytest.mark.parametrize("name", ["a,b", "/x/", "/(/", " a", '"a"', 'a",b', "a=b"])
def test_an_item_of_a_list_of_names_is_one_name(name):
    quoted = '"' + name.replace('"', '\\"') + '"'
    text = f"G F {quoted} & G x"
    assert not presume.parse(text, inputs=[name]).check()
    assert presume.parse(text, outputs=[name, "x"]).check()
    assert presume.parse(f"G x & ({quoted} | !{quoted})", inputs=[name]).check()
    assert presume.parse(text, inputs=[name]).analyse(signals=[name]).repairs


def test_a_string_is_a_list_and_an_item_that_names_no_signal_may_be_a_pattern():
    for inputs in ["a,b", ["/^[ab]$/"]]:
        assert not presume.parse("G(a | b)", inputs=inputs).check()
    with pytest.raises(presume.InputError, match="a,b"):
        presume.parse("G(a | b)", inputs=["a,b"])


def test_slugs_can_be_asked_about_every_start():
    text = "[OUTPUT]\nstuck\n[SYS_TRANS]\nstuck -> stuck'\n[SYS_LIVENESS]\n!stuck\n"
    assert presume.parse(text).check()
    assert not presume.parse(text, every_start=True).check()
