//! Each conflict as an error on its lines, with its play and with its choices as fixes.

use super::{Anchor, Block, Fix, Level, Problem};
use crate::explain::{Play, Vacuity};
use crate::job::{ConflictFinding, Findings};
use crate::repair::Choice;
use crate::report::choices::Wording;
use crate::report::situation::{play_words, situation};
use crate::report::text::page::Page;
use crate::report::text::table::Columns;
use crate::report::text::vacuity_heading;
use crate::report::{lines_words, on_one_line};
use crate::spec::{Requirement, Span, Spec};

const CODE: &str = "unrealizable";

/// Those of a specification that is not realizable. There is always at least one error.
pub fn conflicts(spec: &Spec, findings: &Findings) -> Vec<Problem> {
    let mut problems = Vec::from_iter(findings.conflicts.iter().map(|one| conflict(spec, one)));
    if problems.is_empty() {
        problems.push(Problem::general(Level::Error, CODE, "The design is unrealizable."));
    }
    if findings.further.count > 0 {
        let message = "There are more conflicts. They are marked once the others are mended.";
        problems.push(Problem::general(Level::Information, "more-conflicts", message));
    }
    problems
}

fn conflict(spec: &Spec, conflict: &ConflictFinding) -> Problem {
    let lines: Vec<Requirement> = conflict.core.lines().into_iter().cloned().collect();
    let message = match &conflict.account {
        Some(account) => situation(spec, &conflict.core, account),
        None if lines.is_empty() => "The design is unrealizable.".into(),
        None => format!("The system cannot keep {}.", lines_words(spec, &lines)),
    };
    let play = conflict.account.as_ref().and_then(|account| account.play.as_ref());
    let mut details = play.map(|play| shown(spec, play, &lines)).unwrap_or_default();
    let mut fixes = Vec::new();
    for choice in conflict.choices.iter().flatten() {
        let words = Wording::of(spec, choice);
        details.push(Block::Prose(in_full(spec, choice, &words)));
        // A menu has no room for more than the title, but a price must not go unsaid.
        let prices = words.notes.iter().take(choice.prices.len());
        let title =
            prices.fold(words.title(spec, choice), |title, price| format!("{title}  ({price})"));
        fixes.extend(choice.patch.splices(spec).ok().map(|splices| Fix { title, splices }));
    }
    if conflict.choices.as_ref().is_some_and(Vec::is_empty) {
        details.push(Block::Prose("No small change was found that clears this conflict.".into()));
    }
    Problem {
        details,
        fixes,
        ..on_lines(spec, &lines, Problem::general(Level::Error, CODE, &message))
    }
}

fn in_full(spec: &Spec, choice: &Choice, words: &Wording) -> String {
    let enough = choice.suffices.then_some("This alone makes the design realizable.");
    let notes = Vec::from_iter(words.notes.iter().map(String::as_str).chain(enough));
    format!("Quick fix: `{}`. {}", words.title(spec, choice), notes.join(" ")).trim_end().into()
}

/// The warning that a realizable specification is so only because its assumptions fail.
pub fn vacuity(spec: &Spec, vacuity: &Vacuity) -> Problem {
    let message = format!("{}.", vacuity_heading(vacuity));
    let details = vacuity.play.as_ref().map(|play| shown(spec, play, &[])).unwrap_or_default();
    let problem = Problem { details, ..Problem::general(Level::Warning, "vacuous", &message) };
    on_lines(spec, &vacuity.assumptions, problem)
}

/// The instances and halves of one line get one mark together.
fn on_lines(spec: &Spec, lines: &[Requirement], problem: Problem) -> Problem {
    let mut spans: Vec<Span> = lines.iter().map(|line| line.span).collect();
    spans.dedup();
    let with_text = |&span: &Span| (span, on_one_line(spec, spec.source.slice(span)));
    let related = spans.iter().map(with_text).collect();
    Problem { anchors: spans.into_iter().map(Anchor::Text).collect(), related, ..problem }
}

fn shown(spec: &Spec, play: &Play, lines: &[Requirement]) -> Vec<Block> {
    let caption = match play.end {
        Some(_) => "A play that shows it:",
        None => "A play that shows it, with the steps in `[ ]` repeated for ever:",
    };
    let mut page = Page::blank(spec);
    page.table(&play.signals, &[Columns::of_play("", play)]);
    let mut blocks = vec![Block::Prose(caption.into()), Block::Table(page.text)];
    let words = play_words(spec, play, lines);
    blocks.extend((!words.is_empty()).then(|| Block::Prose(words.join(" "))));
    blocks
}
