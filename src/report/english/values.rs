//! Bits of numbers, told as values: "depth is 3", and not "depth@0 and depth@1 are high".

use std::borrow::Cow;

use crate::logic::retyped;
use crate::spec::{Domain, Formula, Language, SignalId, Signals, Variable};

/// The same formula with comparisons in place of bits, and the variables that those compare.
pub fn in_values<'s>(signals: &'s Signals, formula: &Formula) -> (Cow<'s, Signals>, Formula) {
    let signals = with_compiled_integers(signals).map_or(Cow::Borrowed(signals), Cow::Owned);
    let told = if signals.is_plain(formula) { formula.clone() } else { retyped(&signals, formula) };
    (signals, told)
}

/// slugs compiles an integer into Booleans `x@0.low.high`, `x@1` and so on. If the file has such
/// Booleans, these are the same signals with each run of them as one variable.
fn with_compiled_integers(signals: &Signals) -> Option<Signals> {
    if signals.language != Language::Slugsin {
        return None;
    }
    let (mut grouped, mut first) = (Signals::default(), 0);
    grouped.language = signals.language;
    while first < signals.len() {
        let plain = &signals[signals.owner(SignalId::new(first))];
        let (variable, width) = match integer_at(signals, first) {
            // All codes count, since the range is only a constraint of the file, which may lack it.
            Some((name, low, width)) => {
                let domain = Domain::Integer { low, high: low + (1 << width) - 1 };
                (
                    Variable { name: name.into(), spelling: name.into(), domain, ..plain.clone() },
                    width,
                )
            }
            None => (plain.clone(), plain.bits.len()),
        };
        let bits = (first..first + width).map(|bit| signals[SignalId::new(bit)].clone());
        grouped.push_variable(Variable { bits: Vec::new(), ..variable }, bits);
        first += width;
    }
    let has_integer = grouped.variables().any(|id| grouped[id].domain != Domain::Boolean);
    has_integer.then_some(grouped)
}

/// The name, least value and number of bits of the integer whose bits start at this signal.
fn integer_at(signals: &Signals, first: usize) -> Option<(&str, i64, usize)> {
    let lowest = &signals[SignalId::new(first)];
    let (name, range) = lowest.name.rsplit_once("@0.")?;
    let (low, high) = range.split_once('.')?;
    let (low, high): (i32, i32) = (low.parse().ok()?, high.parse().ok()?);
    let width = u16::try_from(high.checked_sub(low)?).ok()?.max(1).ilog2() as usize + 1;
    let follows = |bit: usize| {
        let signal = (first + bit < signals.len()).then(|| &signals[SignalId::new(first + bit)]);
        signal.is_some_and(|one| one.name == format!("{name}@{bit}") && one.role == lowest.role)
    };
    let is_ambiguous = signals.ids().any(|id| signals[id].name == name);
    ((1..width).all(follows) && !is_ambiguous).then_some((name, low.into(), width))
}
