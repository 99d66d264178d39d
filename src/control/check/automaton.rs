//! A specification that is an automaton, as constraints on bits.

use super::model::Model;
use super::system::{Constraints, System};
use crate::logic::diagram::{Set, next, now};
use crate::spec::{ExplicitAutomaton, Formula, Op};

/// The search for a cycle on which an acceptance condition has a given value.
struct Search<'s> {
    system: &'s System,
    reachable: &'s Set,
    /// The steps of each acceptance set.
    marked: &'s dyn Fn(usize) -> Set,
}

impl Search<'_> {
    /// Whether some cycle gives each of `pending` its value, sees each of `often`, and keeps to `only`.
    fn has_cycle(
        &self,
        mut pending: Vec<(&Formula, bool)>,
        mut often: Vec<Set>,
        mut only: Set,
    ) -> bool {
        while let Some((formula, value)) = pending.pop() {
            let mut args = formula.args().iter();
            match formula.op() {
                Op::Const(constant) if constant != value => return false,
                Op::Const(_) => {}
                Op::Signal(set) if value => often.push((self.marked)(set.index())),
                Op::Signal(set) => only = only.without(&(self.marked)(set.index())),
                Op::Not => pending.extend(args.map(|arg| (arg, !value))),
                op if op == Op::junction(value) => pending.extend(args.map(|arg| (arg, value))),
                _ => {
                    return args.any(|arg| {
                        self.has_cycle(
                            [&pending[..], &[(arg, value)]].concat(),
                            often.clone(),
                            only.clone(),
                        )
                    });
                }
            }
        }
        !self.system.fair_states(self.reachable, &often, Some(&only)).is_empty()
    }
}

pub fn has_rejected_run(model: &Model, automaton: &ExplicitAutomaton) -> bool {
    let diagrams = &model.diagrams;
    let bits =
        diagrams.add_block((usize::BITS - automaton.states.len().leading_zeros()).max(1) as usize);
    let code = |state: usize, variable: fn(usize) -> usize| {
        diagrams.point(
            bits.clone().enumerate().map(|(place, bit)| (variable(bit), state >> place & 1 == 1)),
        )
    };
    let labels: Vec<Set> = automaton.labels.iter().map(|label| model.steps(label)).collect();
    let edges = || {
        let states = automaton.states.iter().enumerate();
        states.flat_map(|(state, (_, edges))| edges.iter().map(move |edge| (state, edge)))
    };
    let taken = |state: usize, label: usize| code(state, now).and(&labels[label]);
    let steps = diagrams
        .any(edges().map(|(state, edge)| taken(state, edge.label).and(&code(edge.target, next))));
    let enabled = steps.exists(&diagrams.cube(bits.clone().map(next)));
    let system = model.system_with(Constraints {
        start: vec![code(0, now)],
        steps: vec![steps],
        fair: Vec::new(),
    });
    let reachable = system.reachable(None);
    let marked = |set: usize| {
        let members = edges().filter(|(_, edge)| edge.sets.contains(&set));
        diagrams.any(members.map(|(state, edge)| taken(state, edge.label)))
    };
    let search = Search { system: &system, reachable: &reachable, marked: &marked };
    !reachable.is_within(&enabled)
        || search.has_cycle(
            vec![(&automaton.acceptance, false)],
            Vec::new(),
            diagrams.constant(true),
        )
}
