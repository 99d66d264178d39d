//! A controller as a Mealy machine in HOA, with its states listed.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{is_port, outward};
use crate::circuit::{Circuit, Node, Wire};
use crate::logic::{Bdd, Bdds};
use crate::spec::{Error, SignalId, Spec, quoted};

/// The gates that may be evaluated and the edges that may be made, for all states together.
const MOST_WORK: usize = 3_000_000;
const MOST_CUBES: usize = 20_000;

/// For each state, the letters that lead to each other state.
type Machine = Vec<BTreeMap<usize, Bdd>>;

fn too_large() -> Error {
    Error::Limit(
        "the controller has too many states or edges to list; `--format aiger` has no such limit"
            .into(),
    )
}

/// Variable `k` of the labels is `ports[k]`.
fn listed(
    spec: &Spec,
    circuit: &Circuit,
    ports: &[SignalId],
    labels: &Bdds,
) -> Result<Machine, Error> {
    let mut states = vec![vec![false; circuit.latches().len()]];
    let (mut numbers, mut machine, mut work) =
        (FxHashMap::from_iter([(states[0].clone(), 0)]), Machine::new(), 0);
    while let Some(state) = states.get(machine.len()) {
        let of = |wire: Wire, values: &[Bdd]| match wire.is_negated() {
            true => labels.not(values[wire.index()]),
            false => values[wire.index()],
        };
        let mut values = Vec::new();
        for &node in circuit.nodes() {
            values.push(match node {
                Node::False => Bdd::FALSE,
                Node::Input(index) => ports
                    .binary_search(&SignalId::new(index))
                    .map_or(Bdd::FALSE, |port| labels.variable(port)),
                Node::Latch(index) => Bdd::constant(state[index]),
                Node::And(a, b) => labels.and(of(a, &values), of(b, &values)),
            });
        }
        let outputs = ports.iter().enumerate().filter(|port| !spec.signals.is_input(*port.1));
        let answers = labels.all(outputs.map(|(port, id)| {
            labels.choose(
                of(circuit.outputs[id.index()], &values),
                labels.literal(port, true),
                labels.literal(port, false),
            )
        }));
        let mut edges = vec![(Vec::new(), Bdd::TRUE)];
        for latch in circuit.latches() {
            let halves = |(bits, letters): (Vec<bool>, Bdd)| {
                let half =
                    |value: bool| labels.and(letters, of(latch.next.with_sign(value), &values));
                [false, true].map(|value| ([&bits[..], &[value]].concat(), half(value)))
            };
            edges =
                edges.into_iter().flat_map(halves).filter(|edge| edge.1 != Bdd::FALSE).collect();
            work += 8 * edges.len();
            if work + machine.len() * values.len() > MOST_WORK {
                return Err(too_large());
            }
        }
        let numbered = |(bits, letters): (Vec<bool>, Bdd)| {
            let target = *numbers.entry(bits).or_insert_with_key(|bits| {
                states.push(bits.clone());
                states.len() - 1
            });
            (target, labels.and(letters, answers))
        };
        machine.push(edges.into_iter().map(numbered).collect());
    }
    Ok(machine)
}

/// With one state for all those that behave alike.
fn minimal(machine: &Machine, labels: &Bdds) -> Machine {
    let (mut classes, mut count) = (vec![0; machine.len()], 1);
    loop {
        let (mut numbers, mut quotient) = (FxHashMap::default(), Machine::new());
        let class_of = |(state, edges): (usize, &BTreeMap<usize, Bdd>)| {
            let mut joined = BTreeMap::new();
            for (&target, &letters) in edges {
                let known = joined.entry(classes[target]).or_insert(Bdd::FALSE);
                *known = labels.or(*known, letters);
            }
            *numbers.entry((classes[state], joined)).or_insert_with_key(|key| {
                quotient.push(key.1.clone());
                quotient.len() - 1
            })
        };
        classes = machine.iter().enumerate().map(class_of).collect();
        if std::mem::replace(&mut count, quotient.len()) == count {
            return quotient;
        }
    }
}

pub fn write(spec: &Spec, circuit: &Circuit) -> Result<String, Error> {
    let (signals, labels) = (&spec.signals, Bdds::new());
    let ports: Vec<SignalId> = signals.ids().filter(|&id| is_port(spec, id)).collect();
    let machine = minimal(&listed(spec, &outward(spec, circuit), &ports, &labels)?, &labels);
    let names: String = ports.iter().map(|&id| format!(" {}", quoted(&signals[id].name))).collect();
    let outputs = (0..ports.len()).filter(|&port| !signals.is_input(ports[port]));
    let mut text = format!(
        "HOA: v1\nStates: {}\nStart: 0\nAP: {}{names}\nacc-name: all\nAcceptance: 0 t\n\
         properties: trans-labels explicit-labels state-acc deterministic\ncontrollable-AP:{}\n--BODY--\n",
        machine.len(),
        ports.len(),
        outputs.map(|port| format!(" {port}")).collect::<String>(),
    );
    for (state, edges) in machine.iter().enumerate() {
        text += &format!("State: {state}\n");
        for (target, &letters) in edges {
            let literal =
                |&(port, value): &(usize, bool)| format!("{}{port}", if value { "" } else { "!" });
            let cube = |literals: &Vec<(usize, bool)>| match literals.is_empty() {
                true => "t".to_string(),
                false => literals.iter().map(literal).collect::<Vec<_>>().join("&"),
            };
            let cubes = labels.cover(letters, letters, MOST_CUBES).ok_or_else(too_large)?;
            text +=
                &format!("[{}] {target}\n", cubes.iter().map(cube).collect::<Vec<_>>().join(" | "));
        }
    }
    Ok(text + "--END--\n")
}
