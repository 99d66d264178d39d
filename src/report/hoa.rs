//! Automata in extended HOA.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::automaton::{Bdd, Label, ParityAutomaton, Store, Transitions};
use crate::engine::explicit::Exact;
use crate::spec::{Formula, Op, Role, Spec, Turn, quoted};

/// A deterministic parity automaton, as SYNTCOMP's tools read it.
pub fn parity(spec: &Spec, store: &Store, automaton: &ParityAutomaton) -> String {
    let count = automaton.0.items().iter().map(|edge| edge.colour + 1).max().unwrap_or(1);
    let opening = (1..count)
        .rev()
        .map(|set| if set % 2 == 0 { format!("Inf({set}) | ") } else { format!("Fin({set}) & ") });
    let condition = opening.collect::<Vec<_>>().join("(")
        + "Inf(0)"
        + &")".repeat(count.saturating_sub(2) as usize);
    let acceptance = format!(
        "acc-name: parity max even {count}\nAcceptance: {count} {condition}\nproperties: complete colored\n"
    );
    write(spec, store, &acceptance, automaton, |&priority| vec![priority as usize])
}

pub fn exact(spec: &Spec, store: &Store, exact: &Exact) -> String {
    let condition = expression(&Formula::and(exact.acceptance()), &|set, recurs| {
        format!("{}({set})", if recurs { "Inf" } else { "Fin" })
    });
    write(
        spec,
        store,
        &format!("Acceptance: {} {condition}\n", exact.set_count),
        &exact.edges,
        Vec::clone,
    )
}

/// For a formula with negation on signals only.
fn expression(formula: &Formula, literal: &dyn Fn(usize, bool) -> String) -> String {
    if let Some((id, value)) = formula.as_literal() {
        return literal(id.index(), value);
    }
    if let Some(value) = formula.as_const() {
        return if value { "t" } else { "f" }.into();
    }
    let part = |arg: &Formula| {
        if arg.op() == Op::Or {
            format!("({})", expression(arg, literal))
        } else {
            expression(arg, literal)
        }
    };
    formula.args().iter().map(part).collect::<Vec<_>>().join(if formula.op() == Op::And {
        " & "
    } else {
        " | "
    })
}

/// Labels as sums of products, and those that have no short one as aliases for the nodes of their BDD.
struct Labels<'a> {
    store: &'a Store,
    written: FxHashMap<Label, String>,
    aliases: String,
}

impl Labels<'_> {
    fn text(&mut self, label: Label) -> String {
        const MOST_CUBES: usize = 64;
        if let Some(known) = self.written.get(&label) {
            return known.clone();
        }
        let store = self.store;
        let literal = |(variable, value): (usize, bool)| {
            format!("{}{}", if value { "" } else { "!" }, store.alphabet.signal(variable).index())
        };
        let text = match store.labels.branch(label) {
            None => if label == Bdd::TRUE { "t" } else { "f" }.into(),
            Some(branch) => match store.labels.cover(label, label, MOST_CUBES) {
                Some(cubes) => cubes
                    .into_iter()
                    .map(|cube| cube.into_iter().map(literal).collect::<Vec<_>>().join("&"))
                    .collect::<Vec<_>>()
                    .join(" | "),
                None => {
                    let [high, low] =
                        [(branch.high, true), (branch.low, false)].map(|(half, value)| {
                            format!("{}&({})", literal((branch.variable, value)), self.text(half))
                        });
                    let name = format!("@n{}", self.written.len());
                    let _ = writeln!(self.aliases, "Alias: {name} {high} | {low}");
                    name
                }
            },
        };
        self.written.insert(label, text.clone());
        text
    }
}

fn write<C>(
    spec: &Spec,
    store: &Store,
    acceptance: &str,
    edges: &Transitions<C>,
    sets: impl Fn(&C) -> Vec<usize>,
) -> String {
    let (mut labels, mut body) =
        (Labels { store, written: FxHashMap::default(), aliases: String::new() }, String::new());
    for state in edges.states() {
        let _ = writeln!(body, "State: {}", state.index());
        for edge in edges.from(state) {
            let sets: Vec<String> = sets(&edge.colour).iter().map(usize::to_string).collect();
            let sets =
                if sets.is_empty() { String::new() } else { format!(" {{{}}}", sets.join(" ")) };
            let _ = writeln!(body, "[{}] {}{sets}", labels.text(edge.label), edge.target.index());
        }
    }
    let signals = &spec.signals;
    let names = signals
        .ids()
        .fold(signals.len().to_string(), |line, id| line + " " + &quoted(&signals[id].name));
    let outputs = signals
        .with_role(Role::Output)
        .fold(String::new(), |line, id| format!("{line} {}", id.index()));
    let semantics = if spec.turn == Turn::Moore { "semantics: Moore\n" } else { "" };
    format!(
        "HOA: v1\nStates: {}\nStart: 0\nAP: {names}\ncontrollable-AP:{outputs}\n{semantics}{acceptance}\
         properties: trans-labels explicit-labels trans-acc deterministic\n{}--BODY--\n{body}--END--\n",
        edges.state_count(),
        labels.aliases,
    )
}
