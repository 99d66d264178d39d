//! What the engine says of a specification that the user has changed.

use crate::engine::Engine;
use crate::explain::{Background, Core, Vacuity, vacuity};
use crate::spec::{Contract, Error, Formula, Origin, Requirement, Span, Spec};
use crate::write::Splice;

#[derive(Debug, Clone)]
pub struct Assessment {
    /// Whether the system can now keep the lines of the conflict, if there was one.
    pub clears: Option<bool>,
    pub is_realizable: bool,
    /// Whether some run meets the whole specification.
    pub has_good_trace: bool,
    pub vacuity: Option<Vacuity>,
}

fn overlap(one: Span, other: Span) -> bool {
    one.start < other.end && other.start < one.end
}

/// Where `span` of the old text is in the new one. It takes in all of each splice that it overlaps.
fn moved(span: Span, splices: &[Splice]) -> Span {
    let touched = splices.iter().filter(|(old, _)| overlap(*old, span));
    let span = touched
        .fold(span, |all, (old, _)| Span::new(all.start.min(old.start), all.end.max(old.end)));
    let growth = |is_before: &dyn Fn(Span) -> bool| -> isize {
        let before = splices.iter().filter(|(old, _)| is_before(*old));
        before.map(|(old, new)| new.len() as isize - (old.end - old.start) as isize).sum()
    };
    Span::new(
        span.start.saturating_add_signed(growth(&|old| old.end <= span.start)),
        span.end.saturating_add_signed(growth(&|old| old.start < span.end)),
    )
}

/// The requirements of the changed specification whose text the splices wrote.
pub fn rewritten<'s>(new: &'s Spec, splices: &[Splice]) -> Vec<&'s Requirement> {
    let (mut spans, mut growth) = (Vec::new(), 0isize);
    for (old, text) in splices {
        let start = old.start.saturating_add_signed(growth);
        spans.extend((!text.is_empty()).then(|| Span::new(start, start + text.len())));
        growth += text.len() as isize - (old.end - old.start) as isize;
    }
    let is_new = |one: &&Requirement| {
        one.origin != Origin::Definition && spans.iter().any(|span| overlap(*span, one.span))
    };
    new.requirements().iter().filter(is_new).collect()
}

/// The game of a conflict of `old`, with what has become of its lines in `new`.
fn changed_game(old: &Spec, core: &Core, new: &Spec, splices: &[Splice]) -> Contract {
    let own = core.whole_lines(old);
    let is_unchanged = |before: &Requirement, after: &Requirement| {
        before.instance == after.instance
            && old.source.slice(before.span) == new.source.slice(after.span)
    };
    let comes_from = |line: &Requirement, one: &Requirement| {
        // Another conjunct or instance of the same entry stays out of the conflict, unless it changed.
        let is_bystander =
            |other: &Requirement| other.entry == line.entry && is_unchanged(other, one);
        overlap(moved(line.entry, splices), one.span)
            && (one.origin == Origin::Definition) == (line.origin == Origin::Definition)
            && (is_unchanged(line, one) || !old.requirements().iter().any(is_bystander))
    };
    let lines =
        new.requirements().iter().filter(|one| own.iter().any(|line| comes_from(line, one)));
    let set_aside = Vec::from_iter(core.set_aside.iter().map(|&entry| moved(entry, splices)));
    let is_admitted = |rule: &Requirement| !set_aside.iter().any(|entry| entry.contains(rule.span));
    Contract::new(Background::new(new).around(lines.collect(), &is_admitted), new.strict)
}

/// `engine` is that of the specification which `splices` make of `old`. `core` is a conflict of `old`.
pub fn assess(
    engine: &dyn Engine,
    old: &Spec,
    core: Option<&Core>,
    splices: &[Splice],
) -> Result<Assessment, Error> {
    let new = engine.spec();
    engine.stage("solving the changed conflict");
    let clears = core.map(|core| engine.system_wins(&changed_game(old, core, new, splices)));
    Ok(Assessment {
        clears: clears.transpose()?,
        is_realizable: engine.is_realizable()?,
        has_good_trace: engine.has_trace(&new.game(), &Formula::constant(true))?,
        vacuity: vacuity(engine)?,
    })
}
