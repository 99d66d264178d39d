//! A model checker for controllers.
//!
//! It shares no automaton, game or fixpoint with the engines. The negation of the specification
//! becomes a tableau after Clarke, Grumberg and Hamaguchi, and a fair path through its product with
//! the circuit is a run that breaks the specification.

mod automaton;
mod model;
mod system;
mod tableau;

use std::cell::OnceCell;
use std::rc::Rc;

pub use model::Model;
pub use system::System;
pub use tableau::normal_form;

use crate::circuit::Circuit;
use crate::effort::Effort;
use crate::spec::{Body, Error, Formula, Language, Op, Role, Section, SignalId, Spec, Turn};
use tableau::{disjuncts, is_step};

/// Fails unless every run of the circuit satisfies the specification.
pub fn verify(spec: &Spec, circuit: &Circuit, effort: Rc<Effort>) -> Result<(), Error> {
    let fault =
        |what: &str| Err(Error::Internal(format!("the controller failed its check: {what}")));
    let (signals, reads_inputs) = (&spec.signals, circuit.reads_inputs());
    let is_early = |id: SignalId| reads_inputs[circuit.outputs[id.index()].index()];
    if spec.turn == Turn::Moore && signals.with_role(Role::Output).any(is_early) {
        return fault("an output of a Moore machine depends on a current input");
    }
    let model = Model::new(spec, Some(circuit), effort);
    let is_broken = match &spec.body {
        Body::Automaton(automaton) => automaton::has_rejected_run(&model, automaton),
        Body::Requirements(_) => has_run(&model, normal_form(&owed(spec), false).operands(Op::And)),
    };
    if is_broken { fault("one of its runs breaks the specification") } else { Ok(()) }
}

/// The specification with the ranges of its outputs. A declared output keeps its range even after
/// an assumption has failed.
fn owed(spec: &Spec) -> Formula {
    let (signals, mut contract, mut ranges) = (&spec.signals, spec.game(), Vec::new());
    for id in signals.variables().filter(|_| signals.language != Language::Tlsf) {
        let range = signals.in_range(id);
        match (signals[id].role, signals[id].is_generated) {
            (Role::Input, _) => {}
            (Role::Output, false) => ranges.push(range),
            (Role::Output, true) => {
                contract =
                    contract.with(Section::Assert, range.delayed(1)).with(Section::Preset, range)
            }
        }
    }
    Formula::and([contract.formula(), Formula::and(ranges).always()])
}

fn has_fair_path(system: &System) -> bool {
    system.start.meets(&system.fair_states(&system.reachable(None), &[], None))
}

/// Whether some run satisfies all of `parts`, which are in normal form.
///
/// The widest choice among them is taken apart, so that a tableau has to hold only one guarantee.
/// The ways to break an invariant or a justice need no tableau of their own, and share one search.
fn has_run(model: &Model, parts: &[Formula]) -> bool {
    let ways = |part: &Formula| match part.op() {
        Op::Or if !is_step(part) => part.args().to_vec(),
        Op::Eventually | Op::Until => vec![part.clone()],
        _ => Vec::new(),
    };
    let widest = (0..parts.len()).max_by_key(|&index| ways(&parts[index]).len());
    let Some(widest) = widest.filter(|&index| !ways(&parts[index]).is_empty()) else {
        return has_fair_path(&model.system(parts));
    };
    let rest = [&parts[..widest], &parts[widest + 1..]].concat();
    let (mut finite, mut lasting, mut pending) = (Vec::new(), Vec::new(), ways(&parts[widest]));
    while let Some(way) = pending.pop() {
        let (hold, end) = match (way.op(), way.args()) {
            (Op::Eventually, [end]) => (Formula::constant(true), end),
            (Op::Until, [hold, end]) => (hold.clone(), end),
            _ if has_run(model, &[&rest, way.operands(Op::And)].concat()) => return true,
            _ => continue,
        };
        let is_free = way.op() == Op::Eventually;
        match end.under(Op::Always) {
            Some(body) if is_free && is_step(body) => lasting.push(model.steps(body)),
            _ if is_step(&hold) && is_step(end) => finite.push((hold, end.clone())),
            _ if end.op() == Op::Or && is_free => {
                pending.extend(end.args().iter().map(Formula::eventually))
            }
            _ if has_fair_path(
                &model.system(&[&rest[..], std::slice::from_ref(&way)].concat()),
            ) =>
            {
                return true;
            }
            _ => {}
        }
    }
    if finite.is_empty() && lasting.is_empty() {
        return false;
    }
    let (system, reachable, alive) = (model.system(&rest), OnceCell::new(), OnceCell::new());
    let reachable = || reachable.get_or_init(|| system.reachable(None));
    let ends_so = |(hold, end): &(Formula, Formula)| {
        let hold = Some(model.steps(hold)).filter(|hold| !hold.is_full());
        let states = hold.map_or_else(|| reachable().clone(), |hold| system.reachable(Some(&hold)));
        let (shared, each) = disjuncts(end);
        let states = states.and(&model.steps(&shared));
        each.iter().any(|one| {
            let after = system.after(&states.and(&model.steps(one)));
            !after.is_empty()
                && after.meets(alive.get_or_init(|| system.fair_states(reachable(), &[], None)))
        })
    };
    finite.iter().any(ends_so)
        || lasting.iter().any(|steps| !system.fair_states(reachable(), &[], Some(steps)).is_empty())
}
