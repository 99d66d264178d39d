//! From a won game to a small circuit.
//!
//! The verdict's shortcuts carry over: a fixed signal is a constant, and independent parts are
//! circuits side by side. For each part, [`moves`] finds as many winning moves as can be mixed
//! freely, [`reduce`] uses that freedom to make do with few states, and [`encode`] makes the gates.

mod cooperate;
mod encode;
mod moves;
mod reduce;

use super::shortcuts::{independent_parts, one_sided};
use super::{Explicit, ParityBoard};
use crate::automaton::{Bdd, Label, State};
use crate::circuit::{Circuit, Wire};
use crate::engine::synthesis::can_break_assumptions;
use crate::engine::{Engine, Synthesized};
use crate::spec::{Error, Role, SignalId, Turn};
use encode::Encoder;
use moves::Moves;

/// The work for a strategy that keeps the assumptions alive, beyond half that of the verdict.
const COOPERATION: usize = 3_000_000;

/// Some letters that the system may play, and the state after them. `None` is a state in which
/// nothing matters any more.
type Move = (Label, Option<State>);

/// The moves of each state. It starts in the first.
type Machine = Vec<Vec<Move>>;

impl Explicit<'_> {
    /// The letters of `allowed` that the system can count on: all of them if it can answer every
    /// input with one, or under Moore semantics, those whose outputs are allowed with every input.
    fn dependable(&self, allowed: Label) -> Label {
        let labels = &self.store.labels;
        match self.spec.turn {
            Turn::Mealy if self.first_part(allowed) == Bdd::TRUE => allowed,
            Turn::Mealy => Bdd::FALSE,
            Turn::Moore => labels.not(self.first_part(labels.not(allowed))),
        }
    }

    /// `None` if the system loses.
    pub(super) fn build_controller(&self) -> Result<Option<Synthesized>, Error> {
        let signals = &self.spec.signals;
        let mut circuit = Circuit::new(signals.len());
        let own = |id: SignalId| {
            if signals.is_input(id) { circuit.input(id.index()) } else { Wire::FALSE }
        };
        circuit.outputs = signals.ids().map(own).collect();
        let (mut parts, mut fixed) = (Vec::new(), Vec::new());
        if self.game.has_automaton() {
            parts.push((self.winning()?, signals.with_role(Role::Output).collect()));
        } else {
            let (formula, values) = one_sided(&self.within_ranges(&self.game.formula()), signals);
            fixed = values;
            for part in independent_parts(&formula, signals) {
                let (part, values) = one_sided(&part, signals);
                let Some(won) = self.won_part(&self.goal(&part)?) else { return Ok(None) };
                let outputs = part.signals().into_iter().filter(|&id| !signals.is_input(id));
                parts.push((won.into(), outputs.collect::<Vec<_>>()));
                fixed.extend(values);
            }
        }
        let mut games = Vec::new();
        for (automaton, outputs) in parts {
            let board = ParityBoard::new(self, &automaton);
            let Some(moves) = Moves::new(self, board)? else { return Ok(None) };
            games.push((moves, outputs));
        }

        self.effort().progress.stage("building the controller");
        let (encoder, mut machines) = (Encoder::new(self), Vec::new());
        let cooperative =
            || if can_break_assumptions(self)? { cooperate::machine(self) } else { Ok(None) };
        let cooperative =
            self.effort().attempt(COOPERATION + self.effort().spent() / 2, cooperative)?;
        let may_cheat = cooperative.is_none();
        match cooperative {
            Some(Some(machine)) => {
                let machine = reduce::reduced(self, &|state: State| machine[state].clone());
                machines.push((machine, signals.with_role(Role::Output).collect()));
            }
            _ => {
                for (id, value) in fixed.into_iter().filter(|one| !signals.is_input(one.0)) {
                    circuit.outputs[id.index()] = Wire::constant(value);
                }
                for (moves, outputs) in games.into_iter().filter(|game| !game.1.is_empty()) {
                    machines.push((reduce::reduced(self, &|state| moves.at(state)), outputs));
                }
            }
        }
        for (machine, outputs) in machines {
            let wires = circuit.include(&encoder.circuit(&machine, &outputs));
            outputs.iter().zip(wires).for_each(|(id, wire)| circuit.outputs[id.index()] = wire);
        }
        Ok(Some(Synthesized { circuit, may_cheat }))
    }
}
