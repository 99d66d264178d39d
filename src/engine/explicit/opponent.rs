//! The environment's strategy as plain data, for a reader to play against.

use rustc_hash::FxHashMap;

use crate::automaton::{Automaton, Bdd, START, Store};
use crate::engine::Opponent;

/// A larger strategy is cut off beyond the states nearest to the start.
const MOST_EDGES: usize = 20_000;

pub fn of(store: &Store, strategy: &Automaton) -> Opponent {
    let mut opponent =
        Opponent { nodes: vec![[0; 3]; 2], states: Vec::new(), registers: Vec::new() };
    let mut nodes = FxHashMap::default();
    let (mut states, mut numbers, mut edge_count) =
        (vec![START], FxHashMap::from_iter([(START, 0)]), 0);
    while let Some(&state) = states.get(opponent.states.len()).filter(|_| edge_count < MOST_EDGES) {
        let mut edges = Vec::new();
        for edge in strategy.live_edges(state) {
            let target = *numbers.entry(edge.target).or_insert_with(|| {
                states.push(edge.target);
                states.len() - 1
            });
            edges.push([opponent.node(store, edge.label, &mut nodes), target]);
        }
        edge_count += edges.len();
        opponent.states.push(edges);
    }
    opponent
}

impl Opponent {
    fn node(&mut self, store: &Store, label: Bdd, known: &mut FxHashMap<Bdd, usize>) -> usize {
        let Some(branch) = store.labels.branch(label) else {
            return usize::from(label == Bdd::TRUE);
        };
        if let Some(&number) = known.get(&label) {
            return number;
        }
        let node = [
            store.alphabet.signal(branch.variable).index(),
            self.node(store, branch.high, known),
            self.node(store, branch.low, known),
        ];
        self.nodes.push(node);
        known.insert(label, self.nodes.len() - 1);
        self.nodes.len() - 1
    }
}
