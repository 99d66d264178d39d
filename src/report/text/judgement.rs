//! The report on a user's own assumption.

use super::page::Page;
use crate::engine::Separation;
use crate::repair::Judgement;
use crate::report::choices::reliance_words;
use crate::spec::{Formula, SignalId, Spec};

pub fn judgement(spec: &Spec, assumption: &Formula, judgement: &Judgement) -> String {
    let (mut page, properties) = (Page::blank(spec), judgement.properties);
    page.line(match (properties.sufficient, properties.implementable) {
        (true, true) if judgement.is_needless => {
            "It is realizable already, without this. The environment can keep it."
        }
        (true, true) => "This makes it realizable, and the environment can keep it.",
        (true, false) => {
            "This is no repair: the system wins, but the environment cannot always keep it."
        }
        (false, true) => "This is not enough: the environment can keep it, and still win.",
        (false, false) => "This is not enough, and the environment cannot always keep it.",
    });
    page.gap();
    for (name, holds, meaning) in [
        ("sufficient", properties.sufficient, "Does the system win if the environment keeps it?"),
        (
            "implementable",
            properties.implementable,
            "Can the environment keep it, whatever the system does?",
        ),
        (
            "permissive",
            properties.permissive,
            "Does it allow every run that meets the specification?",
        ),
        (
            "compatible",
            properties.compatible,
            "Can the environment always keep it along with the declared assumptions?",
        ),
    ] {
        page.line(&format!("  {name:15}{:5}{meaning}", if holds { "yes" } else { "no" }));
    }

    let signals: Vec<SignalId> = spec.signals.ids().collect();
    if let Some(defeat) = &judgement.defeat {
        let lines =
            if defeat.core.is_empty() { "." } else { ", which cannot keep these lines together:" };
        page.paragraph(&format!(
            "Not sufficient: the environment can keep it and still beat every system{lines}"
        ));
        page.requirements(&defeat.core);
        let legend = if defeat.play.end.is_none() { " ([ ] repeats for ever)" } else { "" };
        page.paragraph(&format!("This is one such play{legend}:"));
        page.plays(std::slice::from_ref(&defeat.play), &defeat.core);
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
        page.paragraph("It asks more than it must: it rules out this run, which meets the specification ([ ] repeats for ever):");
        page.trace(&signals, good);
    }
    let relies_on = judgement.relies_on.as_deref().unwrap_or_default();
    match &judgement.with_declared {
        Separation::Holds => {}
        _ if !properties.implementable => {}
        _ if !relies_on.is_empty() => {
            page.paragraph(&reliance_words(spec, relies_on));
            page.requirements(relies_on);
        }
        Separation::Unsatisfiable => page
            .paragraph("Not compatible: no trace satisfies both it and the declared assumptions."),
        Separation::Fails(position) => {
            page.position("Not compatible: it and the declared assumptions could still hold, but the system can force one to fail", &signals, position);
        }
    }
    page.text
}
