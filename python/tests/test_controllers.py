import runpy

import presume
import pytest


@pytest.fixture(scope="module")
def pump(root):
    return presume.load(root / "specs/pump.spectra")


def test_a_review_names_the_value_that_no_system_can_use(pump):
    review = pump.review()
    (finding,) = [one for one in review.findings if one.serious]
    assert (finding.kind, finding.variable, finding.value) == ("impossible", "pump", "FAST")
    assert any(row["pump"] == "FAST" for row in finding.play)
    assert [one.line for one in review.findings if one.kind == "unneeded"] == [7, 8]
    assert not review.passes and "<svg" in review._repr_html_()


def test_an_answer_is_true_or_false_and_has_a_run(pump):
    assert pump.must("G level = 3 -> pump != OFF") and not pump.can("F level = 0 & pump = SLOW")
    answer = pump.must("G pump != FAST")
    assert not answer and any(row["pump"] == "FAST" for row in answer.run)


def test_a_controller_steps_as_the_program_and_the_generated_module_do(pump, tmp_path):
    controller, run = pump.synthesize(verify=True), pump.simulate(100, seed=3)
    (tmp_path / "pump.py").write_text(controller.code("python"))
    module = runpy.run_path(str(tmp_path / "pump.py"))
    state = module["init"]()
    assert {row["pump"] for row in run.trace} == {"OFF", "SLOW"} and not run.breaches
    for row in run.trace:
        assert controller.step(row) == {"pump": row["pump"]}
        assert module["step"](state, module["Inputs"](row["level"])).pump.name == row["pump"]
    assert not controller.assumption_broken
    assert controller.code("aiger").startswith("aag ")


def test_a_controller_notices_a_broken_assumption_and_refuses_a_bad_input(pump, tmp_path):
    controller = pump.synthesize()
    for bad in ({"level": 4}, {"level": "1"}, {}, {"level": 0, "rain": True}):
        with pytest.raises(presume.InputError):
            controller.step(bad)
    for level in (0, 2, 3):
        controller.step(level=level)
    assert [(one.step, one.line) for one in controller.breaches] == [(1, 8)]
    (tmp_path / "tank.csv").write_text("level\n0\n2\n3\n")
    assert pump.simulate(trace=tmp_path / "tank.csv").breaches == controller.breaches
    controller.reset()
    assert controller.step(level=0) == {"pump": "OFF"} and not controller.assumption_broken


def test_an_unrealizable_specification_has_no_controller(root):
    arbiter = presume.load(root / "specs/arbiter.tlsf")
    assert arbiter.synthesize() is None and arbiter.simulate() is None
    assert (arbiter.review().verdict, arbiter.review().findings) == ("unrealizable", ())
