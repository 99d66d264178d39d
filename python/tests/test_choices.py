import itertools
import pickle
from functools import partial

import presume
import pytest
from presume import _program

TLSF = """INFO { SEMANTICS: Mealy } // caf\xe9 €
GLOBAL { PARAMETERS { n = 1; } }
MAIN {
  INPUTS { set; brake; hot; cold[n]; } OUTPUTS { on; fan; }
  ASSERT {
    set -> X on;
    brake -> X !on;
    hot -> fan;
    cold[0] -> !fan
  }
}
"""
SPECTRA = """spec Two // \U0001f6aa
env boolean a; env boolean b; env boolean c; sys boolean x; sys boolean y;
gar G a -> next(x);
gar G b -> next(!x);
gar alw y -> c;
gar GF y;
"""
LTL = "G(a -> x)\n& G(b -> !x)\n& G(y -> c)\n& G F y"


def written(spec, labels):
    return spec._run([f"--repair={labels}", "--format=source"])


@pytest.fixture
def searches(monkeypatch):
    """The runs of the program that do more than give a verdict."""
    runs, run = [], _program.run

    def counted(arguments, *rest):
        runs.extend([] if arguments[0] == "check" else [arguments])
        return run(arguments, *rest)

    monkeypatch.setattr(_program, "run", counted)
    return runs


def test_a_report_has_each_conflict_with_its_play_and_choices():
    spec = presume.parse(TLSF)
    report, quick = spec.analyse(), spec.analyse(choices_only=True)
    lines = [[one.line for one in conflict.requirements] for conflict in report.conflicts]
    assert sorted(lines) == [[6, 7], [8, 9]] and report.further_conflicts == 0
    for conflict, own in zip(report.conflicts, lines, strict=True):
        assert conflict.english and conflict.plays[0].end in (0, 1)
        assert {line for choice in conflict.choices for line in choice.lines} == set(own)
    for label, choice in report.choices.items():
        assert f"  {label}. " in str(report) and not choice.suffices
        assert (choice.kind == "assume") == (choice.assumption is not None)
    assert quick.conflicts == report.conflicts and report.assumption
    assert (quick.assumption, quick.repairs) == (None, ())


@pytest.mark.parametrize(
    "text, options",
    [(TLSF, {"params": {"n": 2}}), (SPECTRA, {}), (LTL, {"outputs": ["x", "y"]})],
    ids=["tlsf", "spectra", "ltl"],
)
def test_choices_give_the_file_that_the_program_writes(text, options):
    spec = presume.parse(text, **options)
    report = spec.analyse(choices_only=True)
    by_kind = [{one.kind: one for one in reversed(each.choices)} for each in report.conflicts]
    for pair in itertools.product(*(kinds.values() for kinds in by_kind)):
        mended = report.apply(*pair)
        assert mended.source == written(spec, ",".join(one.label for one in pair))
    assert report.apply("1a, 2A").check() and not report.apply("1a").check()


@pytest.mark.parametrize("codec", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252"])
def test_applying_keeps_the_encoding_and_does_not_search_again(codec, searches):
    source = TLSF.replace("\n", "\r\n").encode(codec)
    spec = presume.parse(source + b"// \x81" * (codec == "cp1252"))
    report = spec.analyse()
    edits = [next(one for one in each.choices if one.kind == "edit") for each in report.conflicts]
    searches.clear()
    made = [edits[0].apply(), report.apply(*edits), report.repairs[0].apply()]
    assert searches == []
    labels = [edits[0].label, f"{edits[0].label},{edits[1].label}", "1"]
    assert [one.source for one in made] == [written(spec, one) for one in labels]


def test_what_cannot_be_applied_is_bad_input():
    report = presume.parse(TLSF).analyse(choices_only=True)
    foreign = presume.parse(LTL, outputs=["x", "y"]).analyse(choices_only=True).choices["1a"]
    for labels in [("9z",), (), (foreign,)]:
        with pytest.raises(presume.InputError):
            report.apply(*labels)
    one, other = (0, 5, "a"), (4, 9, "b")
    with pytest.raises(presume.InputError, match="same line"):
        presume._splicing.merged([(presume._splicing.Splice(*span),) for span in (one, other)])


def test_a_pickled_report_opens_also_if_it_has_no_conflicts():
    spec = presume.parse("G(x -> a) & G F x", outputs=["x"])
    report = pickle.loads(pickle.dumps(spec.analyse()))
    assert report.apply("1a").source == report.choices["1a"].apply().source != spec.source
    # This is all that a report held before it had conflicts.
    for name in ["conflicts", "further_conflicts", "_changes", "_change"]:
        del vars(report)[name]
    vars(report.repairs[0])["_make"] = partial(spec._repaired, ["--max-repairs=5", "--repair=1"])
    old = pickle.loads(pickle.dumps(report))
    assert old.conflicts == () and old.repairs[0].apply().check()
    assert old.repairs[0].text in str(old) and "<details" in old._repr_html_()
