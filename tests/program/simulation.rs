//! `simulate`, and the page on which the reader plays the environment.

use serde_json::json;

use crate::browser::Browser;
use crate::support::*;

const COUNTER: &str = "spec Counter
env boolean up;
env {HOLD, CLEAR} mode;
sys Int(-1..2) count;
asm G mode = CLEAR -> next(mode) = HOLD;
gar count = -1;
gar G next(mode) = CLEAR -> next(count) = -1;
gar G next(mode) = HOLD & next(up) & count < 2 -> next(count) = count + 1;
gar G next(mode) = HOLD & !(next(up) & count < 2) -> next(count) = count;
";

fn simulate(script: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("counter.spectra"), COUNTER).unwrap();
    std::fs::write(
        folder.path().join("t.csv"),
        "\u{feff}mode;up\r\nHOLD;TRUE\r\n;\r\nhold;TRUE\r\nCLEAR;0\r\nCLEAR;1\r\n",
    )
    .unwrap();
    shell(&script.replace("SIMULATE", "presume simulate counter.spectra"), folder.path())
}

#[test]
fn a_step_that_breaks_an_assumption_is_marked_with_the_line() {
    let text = simulate("SIMULATE --trace t.csv").expect(0).out;
    assert!(text.contains("in  mode   HOLD  HOLD  CLEAR  CLEAR\n"), "{text}");
    assert!(
        text.contains("Step 3 breaks counter.spectra:5  asm G mode = CLEAR -> next(mode) = HOLD"),
        "{text}"
    );
    let table = simulate("SIMULATE --trace - --format csv < t.csv").expect(0).out;
    assert!(table.starts_with("step,up,mode,count,assumption_broken,broken_lines\n0,1,HOLD,-1,0,\n1,1,HOLD,0,0,\n2,0,CLEAR,-1,0,\n"), "{table}");
    assert!(table.ends_with(",1,5\n"), "{table}");
    assert_eq!(simulate("SIMULATE --trace t.csv --format json").json()["breaks"][0]["step"], 3);
}

#[test]
fn a_random_run_depends_on_its_seed_alone_and_reads_back() {
    let runs = ["1", "1", "2"].map(|seed| {
        simulate(&format!("SIMULATE --seed {seed} --steps 200 --format csv")).expect(0).out
    });
    assert!(runs[0] == runs[1] && runs[0] != runs[2]);
    assert!(runs[0].lines().skip(1).all(|row| row.ends_with(",0,")) && runs[0].contains(",2,0,"));
    assert_eq!(simulate("SIMULATE --seed 1 --steps 200 -o run.csv >/dev/null && SIMULATE --trace run.csv --format csv").out, runs[0]);
}

#[test]
fn a_waveform_has_each_change_at_its_step() {
    let text = simulate("SIMULATE --trace t.csv --format vcd").expect(0).out;
    let mut parser = vcd::Parser::new(text.as_bytes());
    let count = parser.parse_header().unwrap().find_var(&["counter", "count"]).unwrap().code;
    let (mut time, mut changes) = (0, Vec::new());
    for command in parser.map(Result::unwrap) {
        match command {
            vcd::Command::Timestamp(now) => time = now,
            vcd::Command::ChangeVector(code, bits) if code == count => {
                changes.push((time, u32::from_str_radix(&bits.to_string(), 2).unwrap() as i32))
            }
            _ => {}
        }
    }
    assert_eq!(changes[..3], [(0, -1), (1, 0), (2, -1)]);
}

#[test]
fn bad_input_is_refused_and_no_trace_is_overwritten() {
    let fault = simulate("printf 'up,mode\\n1,HOLD\\n1,HALT\\n' > t.csv; SIMULATE --trace t.csv")
        .expect(2)
        .err;
    assert!(fault.contains("cell B3 holds `HALT`") && fault.contains("t.csv:3:3"), "{fault}");
    assert!(
        simulate("SIMULATE --trace t.csv -o t.csv")
            .expect(2)
            .err
            .contains("would overwrite the trace")
    );
    assert!(simulate("SIMULATE --trace none.csv").expect(2).err.contains("cannot read none.csv"));
    assert_eq!(run(&["simulate", "specs/arbiter.tlsf"]).expect(1).out, "UNREALIZABLE\n");
}

#[test]
fn the_reader_plays_the_environment_with_the_keyboard() {
    let page = simulate(
        "echo '// </script><b>' >> counter.spectra; presume review counter.spectra --format html",
    )
    .out;
    let Some(mut browser) = Browser::open(&page) else { return };
    browser.tab_to("#inputs input");
    for key in [" ", "Enter", "Enter", "Enter"] {
        browser.press(key);
    }
    assert_eq!(browser.text("#history .output span"), "-1|0|1");
    browser.tab_to("#inputs select");
    browser.evaluate("document.activeElement.value = 1");
    browser.press("Enter");
    assert_eq!(browser.text("#status"), "No safety assumption has failed so far.");
    browser.press("Enter");
    assert!(browser.text("#status").starts_with("Step 4 breaks line 5: asm G mode = CLEAR"));
    assert_eq!(browser.evaluate("document.querySelector('.broken').id"), "line-5");
    browser.tab_to("#undo");
    browser.press("Enter");
    assert_eq!(browser.text("#history .output span"), "-1|0|1|-1");
    browser.evaluate("for (let k = 0; k < 50; k++) for (const id of ['random', 'step']) document.getElementById(id).click()");
    assert_eq!(browser.text("#status"), "No safety assumption has failed so far.");
    browser.resize(360);
    assert_eq!(
        browser.evaluate(
            "[document.documentElement.scrollWidth <= 360, document.querySelectorAll('b').length]"
        ),
        json!([true, 0])
    );
    assert!(browser.events.iter().all(|event| event["method"] != "Runtime.exceptionThrown"));
}
