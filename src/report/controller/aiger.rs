//! ASCII AIGER, as SYNTCOMP's tools read it.

use std::fmt::Write;

use super::{is_port, outward};
use crate::circuit::{Circuit, Node, Wire};
use crate::spec::{Role, Spec, printable};

pub fn write(spec: &Spec, circuit: &Circuit) -> String {
    let (signals, circuit) = (&spec.signals, outward(spec, circuit));
    let [inputs, outputs] = [Role::Input, Role::Output]
        .map(|role| Vec::from_iter(signals.with_role(role).filter(|&id| is_port(spec, id))));
    // The circuit has an input for every signal, and AIGER has no gaps.
    let mut count = 0;
    let number = |node: &Node| {
        let is_left_out = matches!(*node, Node::Input(index) if !signals.is_input(crate::spec::SignalId::new(index)));
        count += usize::from(*node != Node::False && !is_left_out);
        2 * count
    };
    let numbers: Vec<usize> = circuit.nodes().iter().map(number).collect();
    let literal = |wire: Wire| numbers[wire.index()] + usize::from(wire.is_negated());

    let (latches, gates) = (circuit.latches(), circuit.gate_count());
    let mut text =
        format!("aag {count} {} {} {} {gates}\n", inputs.len(), latches.len(), outputs.len());
    let mut line = |words: std::fmt::Arguments| writeln!(text, "{words}").unwrap_or_default();
    inputs.iter().for_each(|id| line(format_args!("{}", literal(circuit.input(id.index())))));
    latches
        .iter()
        .for_each(|latch| line(format_args!("{} {}", literal(latch.now), literal(latch.next))));
    outputs.iter().for_each(|id| line(format_args!("{}", literal(circuit.outputs[id.index()]))));
    for (node, number) in circuit.nodes().iter().zip(&numbers) {
        if let Node::And(a, b) = *node {
            line(format_args!("{number} {} {}", literal(b), literal(a)));
        }
    }
    for (kind, ids) in [('i', inputs), ('o', outputs)] {
        for (position, id) in ids.into_iter().enumerate() {
            line(format_args!("{kind}{position} {}", printable(&signals[id].name)));
        }
    }
    text
}
