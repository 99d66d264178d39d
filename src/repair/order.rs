//! The order of choices. These rules and numbers are all that there are, and `docs/method.md` lists
//! the same ones. What is nonsense is not ranked low here, but filtered out by a question to the engine.

use std::cmp::Reverse;

use super::choice::{Change, Choice, Kind, Price};
use crate::explain::Demand;
use crate::spec::{Formula, Spec};
use crate::write::family::lines;

/// The cost of each atom of an assumption, and of each serious doubt about it.
pub const ATOM: usize = 10;
/// The cost of each thing about an assumption that people seldom write.
pub const ODDITY: usize = 4;
/// What it is worth that an assumption asks half as much of the environment.
pub const HALVING: f64 = 8.0;
/// An assumption that costs this much more than the best one is not offered.
pub const SPREAD: usize = 9;
/// An assumption that costs more is longer than people write them.
pub const DEAREST: usize = 80;
/// The weakest promise is short if it has at most this many atoms.
pub const LONGEST_WEAKEST: usize = 12;

/// A family of clauses counts as one.
pub fn is_short(spec: &Spec, clauses: &[Formula]) -> bool {
    lines(spec, clauses).iter().map(|line| line.clauses[0].length()).sum::<usize>()
        <= LONGEST_WEAKEST
}

/// Who gives way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Party {
    Environment,
    Line(Demand),
    /// A goal with no trigger.
    Purpose,
    /// A duty that clashes with a goal, or sets off another line that is nearer to the clash.
    Upstream,
    /// A prohibition that stands between two or more other lines.
    Link,
    /// A rule of a monitor or a counter, or a define.
    Definition,
    /// A change to a line that only leads to the conflict, or to what a line means.
    LastResort,
}

/// Within one party: a choice with no grave price, then by kind, then one that suffices, then the
/// narrowest or cheapest.
pub fn within_party(choice: &Choice) -> impl Ord + use<> {
    let kind = if choice.kind == Kind::StrongerAssumption { Kind::Assumption } else { choice.kind };
    // Exceptions keep the order in which they come, the narrowest first.
    let cost = if kind == Kind::Exception { 0 } else { choice.cost };
    (is_drastic(choice), kind, !choice.suffices, cost)
}

fn is_drastic(choice: &Choice) -> bool {
    choice.has_grave_price() || choice.kind == Kind::Removal
}

/// Between the best choices of two parties. `is_enough` says that one of the party's choices
/// suffices, or that the specification is realizable without its line.
pub fn between_parties(party: Party, is_enough: bool, choice: &Choice) -> impl Ord + use<> {
    let excused = match &choice.change {
        Change::Edit(edit) if party != Party::Purpose => edit.entries.len(),
        _ => 1,
    };
    let is_implied = choice.prices.iter().any(|price| matches!(price, Price::Implied));
    // A goal gives way to an invariant, and a duty to a prohibition. The environment is asked
    // before a goal with no trigger gets an exception, before a line is left with nothing of its
    // own to ask, and before a line is changed in another way.
    let turn = match (party, choice.kind) {
        (Party::Line(_), _) if is_implied => 3,
        (Party::Line(Demand::Goal), Kind::Exception) => 0,
        (Party::Line(Demand::Duty), Kind::Exception) => 1,
        (Party::Environment, _) => 2,
        (Party::Line(_) | Party::Purpose | Party::Upstream | Party::Link, _) => 3,
        (Party::Definition | Party::LastResort, _) => 4,
    };
    (
        // A move changes nothing that the author wrote but its place.
        choice.kind != Kind::Move,
        is_drastic(choice),
        matches!(party, Party::Line(Demand::Prohibition) | Party::Link),
        !(is_enough && excused == 1),
        // A line that beats several others outranks them.
        Reverse(excused),
        turn,
        !choice.suffices,
        choice.kind,
        choice.cost,
    )
}
