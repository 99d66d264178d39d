//! The report on a user's own assumption.

use super::explanation::breach_words;
use super::page::Page;
use crate::engine::Separation;
use crate::repair::Judgement;
use crate::spec::{Formula, SignalId, Spec};

pub fn judgement(spec: &Spec, assumption: &Formula, judgement: &Judgement) -> String {
    let (mut page, properties) = (Page::blank(spec), judgement.properties());
    let answer = |holds: bool| if holds { "yes" } else { "NO" };
    page.line(&format!("sufficient     {}", answer(properties.sufficient)));
    page.line(&format!("implementable  {}", answer(properties.implementable)));
    page.line(&format!("permissive     {}", answer(properties.permissive)));
    page.line(&format!("compatible     {}", answer(properties.compatible)));

    let signals: Vec<SignalId> = spec.signals.ids().collect();
    if let Some(play) = &judgement.defeat {
        page.paragraph("Not sufficient: the environment can keep it and still beat every system. This is one such play ([ ] repeats for ever):");
        page.trace(&signals, play);
        page.gap();
        for breach in &judgement.breaches {
            page.hanging("  ", &breach_words(spec, breach, &[]));
            page.requirement("  ", &breach.requirement);
        }
    }
    let mut own = assumption.signals();
    own.sort_unstable();
    match &judgement.alone {
        Separation::Holds => {}
        Separation::Unsatisfiable => page.paragraph("Not implementable: no trace satisfies it."),
        Separation::Fails(position) => page.position(
            "Not implementable: it could still hold, but the system can force it to fail",
            &own,
            position,
        ),
    }
    if let Some(good) = &judgement.excluded {
        page.paragraph("Not permissive: it rules out this trace, which satisfies the whole specification ([ ] repeats for ever):");
        page.trace(&signals, good);
    }
    match &judgement.with_declared {
        Separation::Holds => {}
        _ if spec.assumptions().is_empty() => page.paragraph(
            "Not compatible: with no declared assumptions, that is the same as not implementable.",
        ),
        Separation::Unsatisfiable => page
            .paragraph("Not compatible: no trace satisfies both it and the declared assumptions."),
        Separation::Fails(position) => {
            page.position("Not compatible: it and the declared assumptions could still hold, but the system can force one to fail", &signals, position);
        }
    }
    page.text
}
