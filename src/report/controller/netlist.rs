//! A circuit as a list of short definitions, in the words of some language.
//!
//! A gate gets a name if it is a signal, is used twice, or would make a line too long. The others
//! are written in place, as the disjunctions, comparisons and choices that they came from.

use super::names::Names;
use super::{commented, is_port, outward, watch_words};
use crate::circuit::{Circuit, Node, Wire};
use crate::control::{Watch, Watched};
use crate::spec::{Role, SignalId, Spec};

/// A gate with more operands than this, written out, gets a name.
const LONGEST_OPERAND: usize = 4;

pub struct Syntax {
    pub not: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    pub truths: [&'static str; 2],
    /// From a condition and the values for true and for false.
    pub choice: fn(&str, &str, &str) -> String,
    /// What goes before the name of a latch to read it.
    pub state: &'static str,
}

pub struct Definition {
    pub name: String,
    pub value: String,
    /// The signal that it is, if the caller named it.
    pub signal: Option<SignalId>,
    pub comment: Option<String>,
}

pub struct Netlist {
    /// Each comes after those that it reads.
    pub definitions: Vec<Definition>,
    /// The name and the next value of each.
    pub latches: Vec<(String, String)>,
    /// The names that are true in a step at which an assumption fails.
    pub alarms: Vec<String>,
    /// A name for one more latch, which remembers that one has failed.
    pub was_broken: String,
    /// For each signal, whether it is an input that something reads.
    pub is_read: Vec<bool>,
}

struct Printer<'p> {
    circuit: &'p Circuit,
    syntax: &'p Syntax,
    /// For a node that has one: its name, and the wire whose value that holds.
    names: Vec<Option<(String, Wire)>>,
}

impl Printer<'_> {
    /// The operands of a gate that is written in place.
    fn inline(&self, wire: Wire) -> Option<[Wire; 2]> {
        self.circuit.operands(wire).filter(|_| self.names[wire.index()].is_none())
    }

    /// As an operand: a name, its negation, or an expression in parentheses.
    fn operand(&self, wire: Wire) -> String {
        match &self.names[wire.index()] {
            Some((name, held)) if *held == wire => name.clone(),
            Some((name, _)) => format!("{}{name}", self.syntax.not),
            None if wire.index() == 0 => self.syntax.truths[usize::from(wire == Wire::TRUE)].into(),
            None => format!("({})", self.gate(wire)),
        }
    }

    fn value(&self, wire: Wire) -> String {
        if self.inline(wire).is_some() { self.gate(wire) } else { self.operand(wire) }
    }

    /// The same wire, in the sign that needs no negation.
    fn plain(&self, wire: Wire) -> Wire {
        self.names[wire.index()].as_ref().map_or(wire, |name| name.1)
    }

    /// The condition and the two values of a gate that is a choice.
    fn as_choice(&self, wire: Wire) -> Option<[Wire; 3]> {
        let halves = self
            .circuit
            .operands(wire)?
            .map(|half| self.inline(half).filter(|_| half.is_negated()));
        let ([a, b], [c, d]) = (halves[0]?, halves[1]?);
        let ways = [[a, b, c, d], [a, b, d, c], [b, a, c, d], [b, a, d, c]];
        let [condition, high, _, low] = ways.into_iter().find(|way| way[0] == !way[2])?;
        let [high, low] = [high, low].map(|value| value.with_sign(wire.is_negated()));
        Some(if self.plain(condition) == condition {
            [condition, high, low]
        } else {
            [!condition, low, high]
        })
    }

    fn gate(&self, wire: Wire) -> String {
        match self.as_choice(wire) {
            Some([condition, high, low]) if high == !low => {
                let relation = if self.plain(high) == high { "==" } else { "!=" };
                format!("{} {relation} {}", self.operand(condition), self.operand(self.plain(high)))
            }
            Some(parts) => {
                let [condition, high, low] = parts.map(|part| self.operand(part));
                (self.syntax.choice)(&condition, &high, &low)
            }
            None => {
                let (mut pending, mut parts) =
                    (Vec::from_iter(self.circuit.operands(wire).into_iter().flatten()), Vec::new());
                while let Some(part) = pending.pop() {
                    match self
                        .inline(part)
                        .filter(|_| !part.is_negated() && self.as_choice(part).is_none())
                    {
                        Some(operands) => pending.extend(operands),
                        None => parts.push(part),
                    }
                }
                parts.sort_unstable();
                let operands =
                    parts.into_iter().map(|part| self.operand(part.with_sign(!wire.is_negated())));
                operands.collect::<Vec<_>>().join(if wire.is_negated() {
                    self.syntax.or
                } else {
                    self.syntax.and
                })
            }
        }
    }
}

/// What a signal is called where no language has a say, such as `floor_bit0`.
pub fn bit_name(spec: &Spec, id: SignalId) -> String {
    let variable = &spec.signals[spec.signals.owner(id)];
    match variable.bits.iter().position(|&bit| bit == id) {
        Some(place) if variable.domain != crate::spec::Domain::Boolean => {
            format!("{}_bit{place}", variable.name)
        }
        _ => variable.name.clone(),
    }
}

fn latch_names(spec: &Spec, circuit: &Circuit, names: &mut Names) -> Vec<String> {
    let mut count = 0;
    let name = |next: Wire| {
        let holder =
            spec.signals.ids().find(|&id| next.index() > 0 && circuit.outputs[id.index()] == next);
        names.fresh(&match holder {
            _ if next == Wire::TRUE => "has_started".into(),
            Some(id) => format!("last_{}", bit_name(spec, id)),
            None => {
                count += 1;
                format!("memory{count}")
            }
        })
    };
    circuit.latches().iter().map(|latch| latch.next).map(name).collect()
}

impl Netlist {
    /// `signals` has the name of each port's signal. The definitions give the outputs their values.
    pub fn new(
        spec: &Spec,
        watched: &Watched,
        syntax: &Syntax,
        signals: &[String],
        names: &mut Names,
    ) -> Netlist {
        let circuit = &outward(spec, &watched.circuit);
        let (nodes, mut uses) = (circuit.nodes(), vec![0; circuit.nodes().len()]);
        let operands =
            (0..nodes.len()).filter_map(|index| circuit.operands(Wire::of_node(index))).flatten();
        let nexts = circuit.latches().iter().map(|latch| latch.next);
        let driven =
            spec.signals.with_role(Role::Input).fold(circuit.outputs.clone(), |mut outputs, id| {
                outputs[id.index()] = Wire::FALSE;
                outputs
            });
        operands.chain(nexts).chain(driven).for_each(|wire| uses[wire.index()] += 1);

        let outputs = spec.signals.with_role(Role::Output).filter(|&id| is_port(spec, id));
        let output = |id: SignalId| {
            let name = signals[id.index()].clone();
            (
                circuit.outputs[id.index()],
                Definition { name, value: String::new(), signal: Some(id), comment: None },
            )
        };
        let mut wanted: Vec<(Wire, Definition)> = outputs.map(output).collect();
        for (watch, &alarm) in watched.watches.iter().zip(&circuit.outputs[spec.signals.len()..]) {
            let name = names.fresh(&match watch {
                Watch::Assumption(entry) => format!("line{}_fails", entry.line(spec)),
                Watch::Range(id) => format!("{}_has_no_value", spec.signals[*id].name),
            });
            let comment = Some(format!("Watches {}", commented(&watch_words(spec, watch))));
            wanted.push((alarm, Definition { name, value: String::new(), signal: None, comment }));
        }
        wanted.sort_by_key(|one| one.0.index());
        let (mut wanted, latches) =
            (wanted.into_iter().peekable(), latch_names(spec, circuit, names));
        let mut printer = Printer { circuit, syntax, names: vec![None; nodes.len()] };
        let (mut definitions, mut lengths, mut count) = (Vec::new(), vec![1; nodes.len()], 0);
        let mut alarms = Vec::new();
        for (index, &node) in nodes.iter().enumerate() {
            let own = Wire::of_node(index);
            match node {
                Node::False => {}
                Node::Input(input) => printer.names[index] = Some((signals[input].clone(), own)),
                Node::Latch(latch) => {
                    printer.names[index] =
                        Some((format!("{}{}", syntax.state, latches[latch]), own))
                }
                Node::And(a, b) => lengths[index] = lengths[a.index()] + lengths[b.index()],
            }
            while let Some((wire, definition)) = wanted.next_if(|one| one.0.index() == index) {
                let value = printer.value(wire);
                if printer.inline(wire).is_some() {
                    printer.names[index] = Some((definition.name.clone(), wire));
                }
                alarms.extend(definition.signal.is_none().then(|| definition.name.clone()));
                definitions.push(Definition { value, ..definition });
            }
            let is_shared = uses[index] > 1 || lengths[index] > LONGEST_OPERAND;
            if let Some([a, b]) = printer.inline(own).filter(|_| is_shared) {
                let wire = own.with_sign(!a.is_negated() || !b.is_negated());
                count += 1;
                let (name, value) = (names.fresh(&format!("t{count}")), printer.gate(wire));
                printer.names[index] = Some((name.clone(), wire));
                definitions.push(Definition { name, value, signal: None, comment: None });
            }
            if printer.names[index].is_some() {
                lengths[index] = 1;
            }
        }
        let (was_broken, latches) =
            (names.fresh("was_broken"), latches.into_iter().zip(circuit.latches()));
        Netlist {
            latches: latches.map(|(name, latch)| (name, printer.value(latch.next))).collect(),
            alarms,
            was_broken,
            is_read: spec
                .signals
                .ids()
                .map(|id| uses[circuit.input(id.index()).index()] > 0)
                .collect(),
            definitions,
        }
    }
}
