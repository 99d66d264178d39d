//! Each assumption and guarantee in English, and the values of each variable.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Block;
use crate::report::sentence;
use crate::review::Entry;
use crate::spec::{
    Domain, Formula, Language, Name, Op, Requirement, Section, SignalId, Span, Spec,
};

/// The sentence for a larger formula would be harder to read than the formula.
const LARGEST_TOLD: usize = 400;
/// Arithmetic is told by listing its cases, and there are too many if it has more bits.
const MOST_BITS: usize = 4;

pub fn meanings(spec: &Spec) -> Vec<(Span, Vec<Block>)> {
    let past = previous_values(spec);
    let entries = [true, false].into_iter().flat_map(|assumed| Entry::all(spec, assumed));
    let written = entries.filter(|entry| !entry.is_implicit(spec));
    written.map(|entry| (entry.span(), meaning(spec, &past, &entry.0))).collect()
}

fn meaning(spec: &Spec, past: &FxHashMap<SignalId, Formula>, parts: &[Requirement]) -> Vec<Block> {
    let party = match parts[0].section.is_assumption() {
        true => "An assumption, which the environment keeps.",
        false => "A guarantee, which the system must keep.",
    };
    let mut instances: Vec<&str> = parts.iter().map(|part| part.instance.as_str()).collect();
    instances.sort_unstable();
    instances.dedup();
    // The instances of a line are alike, so the first stands for all.
    let example = parts.iter().map(|part| &part.instance).find(|instance| !instance.is_empty());
    let is_told = |part: &&Requirement| part.instance.is_empty() || Some(&part.instance) == example;
    let formula = whole(&Vec::from_iter(parts.iter().filter(is_told)));
    let is_small =
        formula.size() <= LARGEST_TOLD && bits_in_arithmetic(spec, &formula) <= MOST_BITS;
    let named = is_small.then(|| with_names(spec, past, &formula)).flatten();
    let english = named.map(|formula| match formula.as_const() {
        Some(true) => "It holds on every run, so it asks for nothing.".into(),
        Some(false) => "It holds on no run.".into(),
        None => sentence(&spec.signals, &formula),
    });
    let told = english.map(|english| match example {
        Some(instance) if instances.len() > 1 => format!("For example, with {instance}: {english}"),
        _ => english,
    });
    [party.into()].into_iter().chain(told).map(Block::Prose).collect()
}

/// The bits of numbers that the formula has outside of any plain comparison or definition.
fn bits_in_arithmetic(spec: &Spec, formula: &Formula) -> usize {
    let (signals, mut bits) = (&spec.signals, FxHashSet::default());
    formula.descend(&mut |part| {
        if let (None, Op::Signal(bit)) = (part.name(), part.op()) {
            bits.insert(bit);
        }
        match part.name() {
            Some(Name::Definition { .. }) => !signals.is_plain(part),
            Some(Name::Comparison(_) | Name::Unchanged(_)) => false,
            Some(Name::Window { .. }) | None => true,
        }
    });
    bits.retain(|&bit| signals[signals.owner(bit)].domain != Domain::Boolean);
    // TLSF has no arithmetic on signals, and its files name the bits of a bus themselves.
    if signals.language == Language::Tlsf { 0 } else { bits.len() }
}

/// The conjunction of the parts. Spectra's `alw e` has two, which together are `G e`.
fn whole(parts: &[&Requirement]) -> Formula {
    match parts {
        [first, later]
            if matches!(first.section, Section::Initially | Section::Preset)
                && later.section.is_invariant()
                && later.body == first.body.delayed(1) =>
        {
            first.body.always()
        }
        _ => Formula::and(parts.iter().map(|part| part.formula())),
    }
}

/// The generated bit of each `PREV(e)`, with its `e`.
fn previous_values(spec: &Spec) -> FxHashMap<SignalId, Formula> {
    let bit_and_operand = |rules: &[&Requirement]| {
        let (Some((bit, false)), Op::Iff, [next, operand]) =
            (rules[0].body.as_literal(), rules[1].body.op(), rules[1].body.args())
        else {
            return None;
        };
        let is_copy = (rules[0].section, rules[1].section) == (Section::Preset, Section::Assert)
            && *next == Formula::signal(bit).delayed(1)
            && operand.is_boolean()
            && !operand.signals().contains(&bit);
        is_copy.then(|| (bit, operand.clone()))
    };
    spec.definitions().windows(2).filter_map(bit_and_operand).collect()
}

/// The formula with each generated bit under the name `PREV(e)`. `None` if one has no such name.
fn with_names(
    spec: &Spec,
    past: &FxHashMap<SignalId, Formula>,
    formula: &Formula,
) -> Option<Formula> {
    let (signals, mut is_nameless) = (&spec.signals, false);
    let is_hidden = |bit: SignalId| {
        let variable = &signals[signals.owner(bit)];
        // Only a generated output has no name. A generated input is spelt like its output.
        variable.is_generated && !signals.is_input(bit)
    };
    let named = formula.rewritten(&mut |part| match (part.name(), part.op()) {
        (Some(Name::Definition { .. }), _) => Some(part.clone()),
        (_, Op::Signal(bit)) if is_hidden(bit) => {
            let operand = past.get(&bit).and_then(|operand| with_names(spec, past, operand));
            is_nameless |= operand.is_none();
            let text = format!("PREV({})", signals.text(&operand?));
            Some(part.named(Name::Definition { text, meaning: part.clone() }))
        }
        _ => None,
    });
    (!is_nameless).then_some(named)
}

/// For each declared name of a variable, bus or array, a sentence on its values and its size.
pub fn value_lists(spec: &Spec) -> BTreeMap<String, String> {
    let mut lists = BTreeMap::new();
    for variable in spec.signals.variables().map(|id| &spec.signals[id]) {
        let values = match &variable.domain {
            _ if variable.is_generated => continue,
            Domain::Boolean => "a Boolean".into(),
            Domain::Integer { low, high } => format!("an integer from {low} to {high}"),
            Domain::Enumeration(values) => {
                format!("one of {}", Vec::from_iter(values.iter().map(|one| &*one.0)).join(", "))
            }
        };
        // The last element of an array comes last, and its indices give the sizes.
        match variable.element() {
            Some((array, indices)) => {
                let sizes = Vec::from_iter(indices.iter().map(|last| (last + 1).to_string()));
                let sizes = sizes.join(" by ");
                let elements = if sizes == "1" { "element" } else { "elements" };
                lists.insert(array.into(), format!("It has {sizes} {elements}, each {values}."))
            }
            None => lists.insert(variable.spelling.clone(), format!("It is {values}.")),
        };
    }
    lists
}
