//! The HTML report in a real browser.

use crate::browser::Browser;
use crate::support::*;

fn assert_ran_alone_and_cleanly(browser: &Browser) {
    let count =
        |method: &str| browser.events.iter().filter(|event| event["method"] == method).count();
    assert_eq!(
        [
            count("Runtime.exceptionThrown"),
            count("Page.javascriptDialogOpening"),
            count("Network.requestWillBeSent")
        ],
        [0, 0, 1]
    );
}

/// Two conflicts, of which the second takes many steps to lose.
fn two_conflicts() -> String {
    let rules =
        "ASSERT {\n a -> x;\n b -> !x;\n a_request_with_a_long_name -> X[14] y;\n c -> !y; }";
    tlsf(
        "",
        &format!("INPUTS {{ a; b; c; a_request_with_a_long_name; }} OUTPUTS {{ x; y; }} {rules}"),
    )
}

#[test]
fn the_game_is_played_by_keyboard() {
    let Some(mut browser) =
        Browser::open(&run(&["tests/cases/mutex.tlsf", "--format", "html"]).expect(0).out)
    else {
        return;
    };
    assert_eq!(browser.text("#promise .formula"), "G (!r1 || !r2)");
    assert_eq!(browser.text("mark"), "r1 -> X g1|r2 -> X g2|!(g1 && g2)");
    assert_eq!(browser.text(".prompt"), "Step 0: the environment raises only r1, r2.");
    browser.tab_to(".outputs input");
    browser.press("Enter");
    assert_eq!(browser.text(".status"), "");
    browser.press(" ");
    browser.press("Enter");
    assert_eq!(browser.text(".status"), "You have broken line 19.");
    assert_eq!(browser.text(".history .output td"), "0|1|0|0");
    assert_eq!(browser.text(".step:disabled"), "Take the step");
    browser.tab_to(".undo");
    browser.press("Enter");
    assert_eq!(browser.text(".history .output td"), "0|0");
    browser.tab_to(".restart");
    browser.press(" ");
    assert_eq!(browser.text(".history td"), "");
    assert_ran_alone_and_cleanly(&browser);
}

#[test]
fn a_losing_loop_is_pointed_out_under_moore_semantics_too() {
    let page =
        run(&["explain", "-f", "GF(o <-> i)", "--ins=i", "--moore", "--format=html"]).expect(0).out;
    let Some(mut browser) = Browser::open(&page) else { return };
    assert_eq!(browser.text(".choices"), "");
    browser.tab_to(".step");
    browser.press("Enter");
    assert_eq!(browser.text(".history td"), "0|1");
    assert!(browser.text(".status").ends_with("Repeat this for ever, and you break line 1."));
}

#[test]
fn each_conflict_has_its_play_its_choices_and_its_own_game() {
    let report = piped(&["-", "--format=json"], two_conflicts()).expect(0).json();
    let page = piped(&["-", "--format=html"], two_conflicts()).expect(0).out;
    let Some(mut browser) = Browser::open(&page) else { return };
    let conflicts = report["conflicts"].as_array().unwrap();
    assert_eq!(conflicts.len(), 2);
    for (index, conflict) in conflicts.iter().enumerate() {
        let within = |selector: &str| format!("#conflict-{} {selector}", index + 1);
        let choices = conflict["choices"].as_array().unwrap();
        let labels = Vec::from_iter(choices.iter().map(|one| one["label"].as_str().unwrap()));
        assert_eq!(browser.text(&within(".choice b")), labels.join("|"));
        assert_eq!(browser.text(&within(".choice .copy")).split('|').count(), labels.len());
        assert_eq!(browser.text(&within(".situation")), conflict["english"]);
        let steps = (0..=conflict["play"]["end"].as_u64().unwrap()).map(|step| step.to_string());
        let steps = Vec::from_iter(steps).join("|");
        for width in [340, 1400] {
            browser.resize(width);
            assert_eq!(browser.text(&within(".story th[class]")), steps);
            let fits = "[document.documentElement, ...document.querySelectorAll('.bands')].every(e => e.scrollWidth <= e.clientWidth)";
            assert_eq!(browser.evaluate(fits), true, "{width}");
        }
        browser.evaluate(&format!("document.querySelector('{}').click()", within(".choice input")));
    }
    assert_eq!(browser.text("#chosen:not([hidden]) code"), "--repair 1a,2a --format source");
    browser.tab_to("#conflict-2 .step");
    browser.press("Enter");
    assert!(browser.text("#conflict-1 .history").is_empty());
    assert!(!browser.text("#conflict-2 .history").is_empty());
    assert_ran_alone_and_cleanly(&browser);
}

#[test]
fn a_spectra_page_has_named_values_and_diffs_in_its_language() {
    let Some(mut browser) =
        Browser::open(&run(&["specs/lift.spectra", "--format=html"]).expect(0).out)
    else {
        return;
    };
    assert!(browser.text(".choice .added").contains("+asm presumed"));
    assert!(browser.text(".story .value").contains("BLOCKED"));
    assert!(browser.text(".prompt").contains("sets doorway to"));
    assert_eq!(browser.text(".outputs option"), "OPEN|CLOSED");
    assert_ran_alone_and_cleanly(&browser);
}

#[test]
fn the_exact_assumption_is_shown_only_when_asked_for() {
    let page = |flag: &str| {
        let formula = "G(o -> X i) & G(r -> o) & G F(s & o)";
        run(&["-f", formula, "--outs=o,s", "--format=html", "--signals=r", flag]).expect(0).out
    };
    let exact = run(&["specs/arbiter.tlsf", "--exact", "--format=html"]).expect(0).out;
    assert!(exact.contains("scroll exact"));
    for page in [page("--max-repairs=0"), page("--max-repairs=5")] {
        assert!(page.contains("No short formula") && !page.contains("scroll exact"));
    }
}

#[test]
fn titles_comments_and_names_stay_text() {
    let hostile = "</script><img src=x onerror=alert(1)><!-- {{ 7*7 }}";
    let spec = tlsf("", &format!("INPUTS {{ a }} // {hostile}\n GUARANTEE {{ G a }}"))
        .replace("\"t\"", &format!("\"{hostile}\""));
    let Some(mut browser) = Browser::open(&piped(&["-", "--format=html"], spec).out) else {
        return;
    };
    assert!(browser.text("h1").contains(hostile) && browser.text("#line-3").contains(hostile));
    assert_ran_alone_and_cleanly(&browser);

    let Some(mut browser) = Browser::open(
        &run(&["-f", &format!("G(\"{hostile}\" <-> X i)"), "--ins=i", "--format=html"]).out,
    ) else {
        return;
    };
    assert!(
        browser.text(".outputs label").contains(hostile)
            && browser.text(".formula").contains(hostile)
    );
    assert_eq!(browser.evaluate("document.images.length"), 0);
    assert_ran_alone_and_cleanly(&browser);
}

#[test]
fn a_large_strategy_makes_a_small_page_that_still_plays() {
    const STATES: usize = 60_000;
    let ring: String = (0..STATES)
        .map(|state| {
            format!(
                "State: {state} [t] {} {}\n",
                (state + 1) % STATES,
                if state == 0 { "{0}" } else { "" }
            )
        })
        .collect();
    let automaton = format!(
        "HOA: v1 Start: 0 AP: 2 \"i\" \"o\" controllable-AP: 1 Acceptance: 2 Inf(1) | Fin(0) --BODY-- {} --END--",
        ring.replacen("[t] 1 {0}", "[!0] 1 {0} [0] 1 {1}", 1)
    );
    let page = piped(&["explain", "-", "--format=html"], automaton).expect(0).out;
    assert!(page.len() < 1 << 20, "{}", page.len());
    let Some(mut browser) = Browser::open(&page) else { return };
    browser.tab_to(".step");
    (0..20).for_each(|_| browser.press("Enter"));
    assert!(browser.text(".prompt").starts_with("Step 20"));
    assert_ran_alone_and_cleanly(&browser);
}

#[test]
fn the_page_of_a_realizable_design_has_its_findings_and_its_controller() {
    let page = run(&["specs/pump.spectra", "--format=html"]).expect(0).out;
    assert!(page.contains("No winning system can ever"), "{page}");
    let Some(mut browser) = Browser::open(&page) else { return };
    browser.tab_to("#inputs input");
    browser.press("Enter");
    assert_eq!(browser.text("#history .output span"), "OFF");
}
