//! A controller as plain data, which the Python package and the page run.

use serde_json::{Value, json};

use super::{outward, watch_words};
use crate::circuit::{Node, Wire};
use crate::control::{Watch, Watched};
use crate::report::json::joined;
use crate::spec::{Domain, Role, Spec, Turn, Variable};

fn literal(wire: Wire) -> usize {
    2 * wire.index() + usize::from(wire.is_negated())
}

fn variable(variable: &Variable) -> Value {
    let domain = match &variable.domain {
        Domain::Boolean => json!({"type": "boolean"}),
        Domain::Integer { low, high } => json!({"type": "integer", "low": low, "high": high}),
        Domain::Enumeration(values) => {
            let each = values.iter().map(|(name, codes)| json!({"name": name, "codes": codes}));
            json!({"type": "enum", "values": each.collect::<Value>()})
        }
    };
    let bits: Value = variable.bits.iter().map(|bit| bit.index()).collect();
    let is_input = variable.role == Role::Input;
    joined(
        json!({"name": variable.name, "spelling": variable.spelling, "input": is_input, "bits": bits}),
        domain,
    )
}

/// The line of an assumption. A range has none.
pub fn watch_line(spec: &Spec, watch: &Watch) -> Option<usize> {
    if let Watch::Assumption(entry) = watch { Some(entry.line(spec)) } else { None }
}

/// Node 0 is false. Then come one node for each signal, one for each latch, and one for each gate.
/// A literal is twice its node, plus one if it is negated.
pub fn controller(spec: &Spec, watched: &Watched) -> Value {
    let (signals, circuit) = (&spec.signals, outward(spec, &watched.circuit));
    let variables = signals.variables().map(|id| &signals[id]);
    let gate = |node: &Node| {
        if let Node::And(a, b) = *node { Some(json!([literal(a), literal(b)])) } else { None }
    };
    let (outputs, alarms) = circuit.outputs.split_at(signals.len());
    let watch = |(watch, &alarm): (&Watch, &Wire)| {
        json!({
            "line": watch_line(spec, watch),
            "text": watch_words(spec, watch),
            "fails": literal(alarm),
            "outlasts_a_breach": watch.outlasts_a_breach(signals),
        })
    };
    json!({
        "moore": spec.turn == Turn::Moore,
        "variables": variables.filter(|one| one.role == Role::Input || !one.is_generated).map(variable).collect::<Value>(),
        "signals": outputs.iter().copied().map(literal).collect::<Value>(),
        "latches": circuit.latches().iter().map(|latch| literal(latch.next)).collect::<Value>(),
        "gates": circuit.nodes().iter().filter_map(gate).collect::<Value>(),
        "assumptions": watched.watches.iter().zip(alarms).map(watch).collect::<Value>(),
    })
}
