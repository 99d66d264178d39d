//! The findings of a review as warnings and hints.

use super::{Anchor, Block, Level, Problem};
use crate::report::review::text::{group_english, grouped};
use crate::report::review::{VACUOUS, advice, caption, entry_text};
use crate::report::text::page::Page;
use crate::report::text::table::Columns;
use crate::review::{Finding, FindingKind, Review, Run, Subject};
use crate::spec::Spec;

pub fn findings(spec: &Spec, review: &Review) -> Vec<Problem> {
    let mut groups = grouped(&review.findings);
    // A system that can break the assumptions at once can avoid anything, which is no news.
    let follows =
        |kind: FindingKind| matches!(kind, FindingKind::Avoidable | FindingKind::Impossible);
    groups.retain(|group| !(review.is_vacuous && follows(group[0].kind)));
    let vacuous = review.is_vacuous.then(|| Problem::general(Level::Warning, "vacuous", VACUOUS));
    vacuous.into_iter().chain(groups.iter().map(|group| problem(spec, group))).collect()
}

fn problem(spec: &Spec, group: &[Finding]) -> Problem {
    let finding = &group[0];
    let level = if finding.kind.is_serious() { Level::Warning } else { Level::Hint };
    let message = format!("{} {}", group_english(spec, group), advice(finding));
    let anchors = match finding.subject {
        Subject::Value(id, _) => vec![Anchor::Declaration(id)],
        _ => finding.lines.iter().map(|line| Anchor::Text(line.span())).collect(),
    };
    let related = if finding.causes.is_empty() { &finding.lines } else { &finding.causes };
    // The play of one value says nothing of the others.
    let play = finding.play.as_ref().filter(|_| group.len() == 1);
    Problem {
        anchors,
        related: related.iter().map(|line| (line.span(), entry_text(spec, line))).collect(),
        details: play.map(|run| shown(spec, run)).unwrap_or_default(),
        ..Problem::general(level, finding.kind.name(), message.trim_end())
    }
}

fn shown(spec: &Spec, run: &Run) -> Vec<Block> {
    let mut blocks = vec![Block::Prose(caption(run).into())];
    if !run.steps.is_empty() {
        let (mut page, half_step) =
            (Page::blank(spec), run.ends_in_mid_step.then(|| spec.turn.first()));
        let columns = Columns {
            title: String::new(),
            steps: &run.steps,
            loop_start: run.loop_start,
            half_step,
        };
        page.table(&run.signals, &[columns]);
        blocks.push(Block::Table(page.text));
    }
    blocks
}
