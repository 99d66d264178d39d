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

#[test]
fn the_game_is_played_by_keyboard() {
    let Some(mut browser) =
        Browser::open(&run(&["tests/cases/mutex.tlsf", "--format", "html"]).expect(0).out)
    else {
        return;
    };
    assert!(browser.text(".formula").starts_with("G (!r1 || !r2)|"));
    assert_eq!(browser.text("mark"), "r1 -> X g1|r2 -> X g2|!(g1 && g2)");
    assert_eq!(browser.text("#prompt"), "Step 0: the environment raises only r1, r2.");
    browser.tab_to("#outputs input");
    browser.press("Enter");
    assert_eq!(browser.text("#status"), "");
    browser.press(" ");
    browser.press("Enter");
    assert_eq!(browser.text("#status"), "You have broken requirement 2 (line 19).");
    assert_eq!(browser.text("#history .output td"), "0|1|0|0");
    assert_eq!(browser.text("#step:disabled"), "Take the step");
    browser.tab_to("#undo");
    browser.press("Enter");
    assert_eq!(browser.text("#history .output td"), "0|0");
    browser.tab_to("#restart");
    browser.press(" ");
    assert_eq!(browser.text("#history td"), "");
    assert_ran_alone_and_cleanly(&browser);
}

#[test]
fn a_losing_loop_is_pointed_out_under_moore_semantics_too() {
    let page =
        run(&["explain", "-f", "GF(o <-> i)", "--ins=i", "--moore", "--format=html"]).expect(0).out;
    let Some(mut browser) = Browser::open(&page) else { return };
    browser.tab_to("#step");
    browser.press("Enter");
    assert_eq!(browser.text("#history td"), "0|1");
    assert!(
        browser
            .text("#status")
            .ends_with("Repeat this for ever, and you break requirement 1 (line 1).")
    );
}

#[test]
fn selecting_a_repair_shows_the_play_that_it_stops() {
    let Some(mut browser) =
        Browser::open(&run(&["specs/lift.spectra", "--format=html"]).expect(0).out)
    else {
        return;
    };
    let shown = "[...document.querySelectorAll('.repair')].findIndex(e => e.querySelector('.selected')?.offsetHeight)";
    assert_eq!(browser.evaluate(shown), 0);
    browser.evaluate("document.querySelectorAll('.repair input')[1].click()");
    assert_eq!(browser.evaluate(shown), 1);
    assert!(browser.text(".repair .added").contains("+asm presumed: leadsTo("));
    assert!(browser.text(".repair .value").contains("BLOCKED"));
    assert!(browser.text("#prompt").contains("sets doorway to"));
    assert_eq!(browser.text("#outputs option"), "OPEN|CLOSED");
    for width in [360, 1400] {
        browser.resize(width);
        assert_eq!(
            browser.evaluate("document.documentElement.scrollWidth <= innerWidth"),
            true,
            "{width}"
        );
    }
    assert_ran_alone_and_cleanly(&browser);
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
        browser.text("#outputs label").contains(hostile)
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
    browser.tab_to("#step");
    (0..20).for_each(|_| browser.press("Enter"));
    assert!(browser.text("#prompt").starts_with("Step 20"));
    assert_ran_alone_and_cleanly(&browser);
}
