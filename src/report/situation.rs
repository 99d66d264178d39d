//! The situation of a conflict, and what happens in a play, in sentences.

use super::english::{condition, reaction};
use super::{line, lines_words, numbers_words, phrase};
use crate::explain::{Account, Breach, Core, Fact, Play, Scenario, When};
use crate::logic::undelayed;
use crate::spec::{Formula, Op, Requirement, Spec};

fn capital(mut text: String) -> String {
    text[..1].make_ascii_uppercase();
    text
}

/// The facts in the order of their steps, and the last step that is spoken of.
fn facts_words(spec: &Spec, facts: &[Fact], is_at_start: bool) -> (String, usize) {
    let signals = &spec.signals;
    let of = |when: When| {
        facts.iter().filter(move |fact| fact.when == when).map(|fact| fact.literal.clone())
    };
    let (mut parts, mut previous) = (Vec::new(), None);
    for step in 0..=facts.iter().filter_map(Fact::step).max().unwrap_or(0) {
        let holds = |literal: &Formula, at: usize| of(When::At(at)).any(|other| other == *literal);
        let run = |literal: &Formula| (step..).take_while(|&at| holds(literal, at)).count();
        let begins = of(When::At(step)).filter(|literal| step == 0 || !holds(literal, step - 1));
        let (brief, lasting): (Vec<Formula>, Vec<Formula>) =
            begins.partition(|literal| run(literal) == 1);
        let now = Formula::and(brief);
        let mut here = Vec::from_iter(now.as_const().is_none().then(|| condition(signals, &now)));
        here.extend(
            lasting.iter().map(|literal| {
                format!("{} for {} steps", condition(signals, literal), run(literal))
            }),
        );
        let forever = Formula::and(of(When::From(step)));
        here.extend(
            forever
                .as_const()
                .is_none()
                .then(|| format!("{} from then on", condition(signals, &forever))),
        );
        if let ([only], None, false) = (here.as_mut_slice(), previous, is_at_start) {
            *only = only.replace(" from then on", " for ever");
        }
        if !here.is_empty() {
            let lead = match (previous.replace(step), is_at_start) {
                (None, false) => String::new(),
                (None, true) => format!("in step {step} "),
                (Some(before), _) if step == before + 1 => "in the next step ".into(),
                (Some(before), _) => format!("{} steps later ", step - before),
            };
            parts.push(lead + &here.join(" and "));
        }
    }
    parts.extend(
        of(When::AgainAndAgain).map(|literal| phrase(signals, &literal.eventually().always())),
    );
    (parts.join(", and "), previous.unwrap_or(0))
}

fn scenario_words(spec: &Spec, scenario: &Scenario) -> String {
    let (number, others) = (line(spec, &scenario.line), &scenario.others);
    let mut all = Vec::from_iter(others.iter().map(|one| line(spec, one)).chain([number]));
    all.sort_unstable();
    all.dedup();
    let (lines, each) =
        (numbers_words(all.iter().copied()), ["", "both ", "all "][all.len().min(3) - 1]);
    let (facts, last) = facts_words(spec, &scenario.facts, scenario.is_at_start);
    let is_apart = others.iter().all(|other| line(spec, other) != number);
    match &scenario.demand {
        _ if facts.is_empty() => {
            format!("No run keeps {each}{}{lines}.", if all.len() > 2 { "of " } else { "" })
        }
        Some(demand) if is_apart => {
            let (delay, rest) = undelayed(demand);
            let is_justice =
                demand.under(Op::Always).is_some_and(|body| body.op() == Op::Eventually);
            let demanded = match delay.checked_sub(last) {
                _ if is_justice => phrase(&spec.signals, demand),
                Some(more) => reaction(&spec.signals, &rest.delayed(more)),
                None if demand.is_boolean() => {
                    format!("in the first of these steps {}", condition(&spec.signals, demand))
                }
                None => format!(
                    "counted from the first of these steps, {}",
                    reaction(&spec.signals, demand)
                ),
            };
            let verb = if all.len() == 2 { "rules" } else { "rule" };
            format!(
                "When {facts}, line {number} demands that {demanded}, and {} {verb} that out.",
                lines_words(spec, others)
            )
        }
        _ => format!("When {facts}, {lines} cannot {each}be kept."),
    }
}

/// What breaks, and when. `name` is what the requirement is called.
pub fn breach_words(spec: &Spec, breach: &Breach, name: &str) -> String {
    match (breach.step, &breach.awaited) {
        (Some(step), _) => format!("{name} breaks at step {step}."),
        (None, Some((goal, from))) => {
            format!(
                "{name} waits in vain for a step in which {}: from step {from} on, none comes.",
                condition(&spec.signals, goal)
            )
        }
        (None, None) => format!("{name} breaks because the loop goes on for ever."),
    }
}

/// What a play breaks up to its end, and the assumptions that shape it. `listed` are known by number.
pub fn play_words(spec: &Spec, play: &Play, listed: &[Requirement]) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    for breach in play.shown_breaches() {
        let (requirement, place) = (&breach.requirement, line(spec, &breach.requirement));
        let name = match listed.iter().any(|other| other.span == requirement.span) {
            true => format!("Line {place}"),
            false if requirement.section.is_assumption() => {
                format!("The assumption on line {place}")
            }
            false if listed.is_empty() => format!("The guarantee on line {place}"),
            false => format!("Line {place}, which is not in this conflict,"),
        };
        // The halves of a line, and its instances, break together.
        if words.iter().all(|earlier| !earlier.starts_with(&format!("{name} "))) {
            words.push(breach_words(spec, breach, &name));
        }
    }
    if !play.shaping.is_empty() {
        words.push(format!(
            "In this play the environment is bound by {}.",
            lines_words(spec, &play.shaping)
        ));
    }
    words
}

/// How the environment wins the conflict, in a sentence or two.
pub fn situation(spec: &Spec, core: &Core, account: &Account) -> String {
    let mut sentences =
        Vec::from_iter(account.scenario.iter().map(|scenario| scenario_words(spec, scenario)));
    let breaches = Vec::from_iter(account.play.iter().flat_map(|play| &play.breaches));
    let (broken, owed): (Vec<&Breach>, Vec<&Breach>) =
        breaches.into_iter().partition(|one| one.requirement.section.is_assumption());
    if sentences.is_empty() {
        sentences.push(match core.lines().len() {
            0 => "The environment can force a run that the automaton rejects.".into(),
            1 => "Whatever the system does, the environment can make this line fail.".into(),
            _ => {
                "Whatever the system does, the environment can make one of these lines fail.".into()
            }
        });
        if let Some(Breach { requirement, awaited: Some((goal, _)), .. }) = owed.first() {
            let (number, goal) = (line(spec, requirement), condition(&spec.signals, goal));
            sentences.push(format!(
                "In one play, line {number} waits in vain for a step in which {goal}."
            ));
        }
    }
    if account.needs_broken_assumption && !broken.is_empty() {
        let lines = numbers_words(broken.iter().map(|breach| line(spec, &breach.requirement)));
        sentences.push(format!("the environment wins only by breaking an assumption ({lines}), too late to excuse the system."));
    }
    Vec::from_iter(sentences.into_iter().map(capital)).join(" ")
}
