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

impl Contender {
    /// Its best choice keeps what the lines mean.
    fn is_mild(&self) -> bool {
        let best = &self.choices[0];
        self.party != Party::LastResort && is_good(best) && best.kind != Kind::Removal
    }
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
        if let Some(rest) = choices.get_mut(1..) {
            // A bound that is off by one seldom clears a conflict by chance.
            rest.sort_by_key(|choice| (!choice.suffices, choice.kind != Kind::Slip));
        }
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

    /// The parties that are worth showing, each with the choices that are, in their order.
    fn shown(&self) -> Vec<Contender> {
        let mut all = self.contenders.clone();
        let is_way_of_line = |one: &Contender| one.is_mild() && one.party != Party::Environment;
        // A ban of what the lines are about, or a new meaning for one of them, is shown only if
        // nothing milder helps.
        if all.iter().any(Contender::is_mild) {
            all.retain(|one| {
                one.is_mild() || !matches!(one.party, Party::Environment | Party::LastResort)
            });
        }
        if all.iter().any(|one| is_way_of_line(one) && one.party != Party::Link) {
            all.retain(|one| one.party != Party::Link || (one.is_mild() && one.is_enough));
        }
        all.sort_by_key(|one| {
            (between_parties(one.party, one.is_enough, &one.choices[0]), Reverse(one.length))
        });
        all
    }

    /// At most `most` choices: each party's best, then the second ones, and last the removals.
    pub fn selected(&self, most: usize) -> Vec<Choice> {
        let mut contenders = self.shown();
        let has_mild = contenders.iter().any(Contender::is_mild);
        let is_late = |one: &mut Contender| {
            let best = &one.choices[0];
            best.kind == Kind::Removal || (one.party == Party::Link && !best.suffices)
        };
        let late = Vec::from_iter(contenders.extract_if(.., |one| has_mild && is_late(one)));
        let environment = contenders.iter().position(|one| one.party == Party::Environment);
        if let Some(position) = environment.filter(|&position| position >= most && most > 1) {
            contenders[most - 1..=position].rotate_right(1);
        }
        let round = |round: usize| {
            contenders.iter().filter_map(move |one| {
                let choice = one.choices.get(round)?;
                // A prohibition gets one exception at most.
                let is_repeated = choice.kind == Kind::Exception
                    && matches!(one.party, Party::Line(Demand::Prohibition) | Party::Link);
                // One that the system can hide behind is news only if no better one suffices.
                let is_fair = is_good(choice)
                    || (matches!(choice.prices[..], [Price::Evaded])
                        && choice.suffices
                        && !one.choices[0].suffices);
                let is_spare = has_mild && (is_repeated || choice.kind == Kind::Removal);
                (round == 0 || (is_fair && !is_spare)).then_some(choice)
            })
        };
        let chosen = round(0).chain(round(1)).chain(late.iter().map(|one| &one.choices[0]));
        chosen.chain(round(2)).take(most).cloned().collect()
    }
}
