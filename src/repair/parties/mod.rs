//! Who can give way in a conflict, and which of their choices are shown.

mod environment;
mod lines;
mod released;

pub use environment::by_environment;
pub use lines::by_lines;
pub use released::{released_repairs, sufficient_slips};

use std::cmp::Reverse;

use super::choice::{Change, Choice, Kind, Price};
use super::order::{Party, between_parties, within_party};
use crate::explain::Demand;
use crate::spec::Formula;

#[derive(Debug, Clone)]
struct Contender {
    party: Party,
    /// One of its choices suffices, or the specification is realizable without it.
    is_enough: bool,
    /// The atoms of its line. Of two lines, the longer is the more particular, and gives way.
    length: usize,
    /// The best first, and at least one.
    choices: Vec<Choice>,
}

/// The choices of some parties to one conflict.
#[derive(Debug, Clone, Default)]
pub struct Proposals {
    contenders: Vec<Contender>,
    /// New assumptions that would add nothing to those that are offered.
    redundant: Vec<Choice>,
    /// A budget ran out before each party had been asked.
    pub is_cut_short: bool,
}

fn is_good(choice: &Choice) -> bool {
    !choice.has_grave_price()
}

impl Proposals {
    fn add(&mut self, party: Party, is_sole_cause: bool, mut choices: Vec<Choice>) {
        choices.sort_by_key(within_party);
        choices
            .get_mut(1..)
            .into_iter()
            .for_each(|rest| rest.sort_by_key(|choice| !choice.suffices));
        let is_enough = is_sole_cause || choices.iter().any(|choice| choice.suffices);
        let edited = |best: &Choice| {
            if let Change::Edit(edit) = &best.change {
                edit.removed.first().map(Formula::length)
            } else {
                None
            }
        };
        let length = choices.first().and_then(edited).unwrap_or(0);
        self.contenders.extend((!choices.is_empty()).then_some(Contender {
            party,
            is_enough,
            length,
            choices,
        }));
    }

    pub fn and(mut self, other: Proposals) -> Proposals {
        self.contenders.extend(other.contenders);
        self.redundant.extend(other.redundant);
        Proposals { is_cut_short: self.is_cut_short || other.is_cut_short, ..self }
    }

    pub fn all(&self) -> impl Iterator<Item = &Choice> {
        self.contenders.iter().flat_map(|one| &one.choices).chain(&self.redundant)
    }

    /// At most `most` choices: each party's best, then the second ones, and last the removals.
    pub fn selected(&self, most: usize) -> Vec<Choice> {
        let is_mild = |one: &Contender| {
            one.party != Party::LastResort
                && is_good(&one.choices[0])
                && one.choices[0].kind != Kind::Removal
        };
        // A ban of what the lines are about, or a new meaning for one of them, is shown only if
        // nothing milder helps.
        let has_mild = self.contenders.iter().any(is_mild);
        let is_shown = |one: &&Contender| match one.party {
            Party::Environment | Party::LastResort => is_mild(one) || !has_mild,
            Party::Line(_) | Party::Purpose | Party::Definition => true,
        };
        let mut contenders = Vec::from_iter(self.contenders.iter().filter(is_shown));
        contenders.sort_by_key(|one| {
            (between_parties(one.party, one.is_enough, &one.choices[0]), Reverse(one.length))
        });
        let removals = Vec::from_iter(
            contenders.extract_if(.., |one| has_mild && one.choices[0].kind == Kind::Removal),
        );
        let environment = contenders.iter().position(|one| one.party == Party::Environment);
        if let Some(late) = environment.filter(|&position| position >= most && most > 1) {
            contenders[most - 1..=late].rotate_right(1);
        }
        let mut chosen = Vec::from_iter(contenders.iter().map(|one| &one.choices[0]));
        // A prohibition that has had to give way once is not offered in a second way.
        contenders.retain(|one| one.party != Party::Line(Demand::Prohibition) || !has_mild);
        let is_fair = |choice: &&Choice| {
            (is_good(choice) || matches!(choice.prices[..], [Price::Evaded]))
                && (choice.kind != Kind::Removal || !has_mild)
        };
        let round = |round: usize| {
            contenders.iter().filter_map(move |one| one.choices.get(round)).filter(is_fair)
        };
        chosen.extend(round(1).chain(removals.iter().map(|one| &one.choices[0])).chain(round(2)));
        chosen.into_iter().take(most).cloned().collect()
    }
}
