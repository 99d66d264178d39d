//! The environment's strategy as plain data, for a reader to play against.

use super::Symbolic;
use crate::engine::Opponent;
use crate::logic::diagram::{Set, next};
use crate::spec::Error;

const MOST_NODES: usize = 30_000;

/// The opponent whose steps are those in all of `parts`. It has one state, and the bits of the game
/// as its registers.
pub fn of(engine: &Symbolic, parts: &[Set]) -> Result<Option<Opponent>, Error> {
    let space = &engine.space;
    let (diagrams, signals) = (&space.diagrams, &space.spec.signals);
    let definitions = engine.good(&space.spec.game_of([]))?;
    let (rules, bits) = space.rules_for(parts.iter().chain(&definitions.side.steps));
    let mut relation = diagrams.constant(true);
    for part in parts.iter().chain(&rules).chain(&definitions.paths.clusters) {
        relation = relation.and(part);
        if relation.node_count() > MOST_NODES {
            return Ok(None);
        }
    }
    // The script reads a signal of this step apart from the register that then holds it.
    let (mut nodes, root) = relation.table();
    let (count, registers) = (signals.len(), bits.len());
    let signal_of = |variable: usize| {
        signals.ids().find(|&id| next(space.bit(id)) == variable).map(|id| id.index())
    };
    let numbers: Vec<usize> = (0..2 * diagrams.bit_count())
        .map(|variable| {
            let register = bits.binary_search(&(variable / 2)).unwrap_or_default();
            signal_of(variable).unwrap_or(count + register + registers * (variable % 2))
        })
        .collect();
    nodes[2..].iter_mut().for_each(|node| node[0] = numbers[node[0]]);
    let copies = bits.iter().map(|&bit| signal_of(next(bit))).collect();
    Ok(Some(Opponent { nodes, states: vec![vec![[root, 0]]], registers: copies }))
}
