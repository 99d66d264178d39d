//! From any condition to parity, by the alternating cycle decomposition of Casares, Colcombet and
//! Fijalkow. An automaton that is parity already keeps its states.

use rustc_hash::FxHashMap;

use super::cycles::{Cycle, Cycles};
use super::{Automaton, Bdd, Edge, START, State, Store, Transitions, merge_parallel};

/// A run is accepted if the highest priority that it sees infinitely often is even.
pub type ParityAutomaton = Transitions<u32>;

/// A cycle, whose children are the largest cycles in it with the opposite acceptance.
struct CycleNode {
    cycle: Cycle,
    parent: Option<usize>,
    children: std::ops::Range<usize>,
    priority: u32,
}

struct Forest {
    nodes: Vec<CycleNode>,
    /// For each state on a cycle, the node of its component.
    roots: Vec<Option<usize>>,
}

impl Forest {
    /// `None` if it would have more than `most` nodes.
    fn new(store: &Store, automaton: &Automaton, most: usize) -> Option<Forest> {
        let mut forest =
            Forest { nodes: Vec::new(), roots: vec![None; automaton.edges.state_count()] };
        let mut cycles = Cycles::new(store, automaton);
        for component in cycles.components([START]).iter() {
            if let Some(cycle) = cycles.through(component, None) {
                component.iter().for_each(|&state| forest.roots[state] = Some(forest.nodes.len()));
                forest.grow(&mut cycles, cycle, most)?;
            }
        }
        Some(forest)
    }

    fn grow(&mut self, cycles: &mut Cycles, cycle: Cycle, most: usize) -> Option<()> {
        let (root, accepts) = (self.nodes.len(), cycles.accepts(&cycle));
        // `priority` holds the depth until the height is known.
        self.nodes.push(CycleNode { cycle, parent: None, children: 0..0, priority: 0 });
        let mut next = root;
        while let Some(node) = self.nodes.get(next) {
            let (first, depth) = (self.nodes.len(), node.priority + 1);
            for cycle in cycles.opposites(&node.cycle) {
                self.nodes.push(CycleNode {
                    cycle,
                    parent: Some(next),
                    children: 0..0,
                    priority: depth,
                });
            }
            self.nodes[next].children = first..self.nodes.len();
            next += 1;
            if self.nodes.len() > most {
                return None;
            }
        }
        let height = self.nodes[next - 1].priority;
        let top = height + u32::from(height.is_multiple_of(2) != accepts);
        self.nodes[root..].iter_mut().for_each(|node| node.priority = top - node.priority);
        Some(())
    }

    fn first_with(&self, nodes: impl IntoIterator<Item = usize>, state: State) -> Option<usize> {
        nodes.into_iter().find(|&node| self.nodes[node].cycle.has_state(state))
    }

    /// The end of the leftmost branch below `node` that holds `state`.
    fn descend(&self, mut node: usize, state: State) -> usize {
        while let Some(child) = self.first_with(self.nodes[node].children.clone(), state) {
            node = child;
        }
        node
    }

    fn enter(&self, state: State) -> Option<usize> {
        self.roots[state].map(|root| self.descend(root, state))
    }

    /// The priority of `edge` when the run is at `leaf`, and the leaf after it.
    fn follow(&self, store: &Store, leaf: usize, edge: &Edge) -> (u32, usize) {
        let (mut node, mut left) = (leaf, None);
        while let Some(parent) =
            self.nodes[node].parent.filter(|_| !self.nodes[node].cycle.has_edge(store, edge))
        {
            (node, left) = (parent, Some(node));
        }
        let children = &self.nodes[node].children;
        let after = left.map_or(children.start, |left| left + 1);
        let next = self.first_with((after..children.end).chain(children.start..after), edge.target);
        (self.nodes[node].priority, next.map_or(node, |child| self.descend(child, edge.target)))
    }
}

pub fn to_parity(store: &Store, automaton: &Automaton) -> ParityAutomaton {
    to_small_parity(store, automaton, usize::MAX).expect("there is no bound to exceed")
}

/// `None` if the decomposition has more than `most` cycles.
pub fn to_small_parity(
    store: &Store,
    automaton: &Automaton,
    most: usize,
) -> Option<ParityAutomaton> {
    let forest = Forest::new(store, automaton, most)?;
    let mut copies = vec![(START, forest.enter(START))];
    let mut numbers = FxHashMap::from_iter([(copies[0], START)]);
    let (mut transitions, mut edges) = (Transitions::default(), Vec::new());
    while let Some(&(state, leaf)) = copies.get(transitions.state_count()) {
        for edge in automaton.edges.from(state) {
            let (colour, next) =
                match leaf.filter(|_| forest.roots[state] == forest.roots[edge.target]) {
                    Some(leaf) => {
                        let (priority, next) = forest.follow(store, leaf, edge);
                        (priority, Some(next))
                    }
                    None => (0, forest.enter(edge.target)),
                };
            let target = *numbers.entry((edge.target, next)).or_insert_with_key(|&copy| {
                copies.push(copy);
                State::new(copies.len() - 1)
            });
            edges.push(Edge { label: edge.label, target, colour });
        }
        merge_parallel(&store.labels, &mut edges);
        transitions.0.push(edges.drain(..));
    }
    Some(transitions)
}

/// With one mark for each priority.
pub fn from_parity(store: &Store, parity: &ParityAutomaton) -> Automaton {
    let highest = parity.0.items().iter().map(|edge| edge.colour).max().unwrap_or(0) as usize;
    let last_mark = store.fresh_marks(highest + 1) + highest;
    let condition = (0..=highest).fold(Bdd::FALSE, |lower, priority| {
        store.conditions.choose(
            store.conditions.variable(last_mark - priority),
            Bdd::constant(priority.is_multiple_of(2)),
            lower,
        )
    });
    let mut automaton = Automaton::default();
    for edges in parity.0.iter() {
        let marked = |edge: &Edge<u32>| Edge {
            label: edge.label,
            target: edge.target,
            colour: store.marks([last_mark - edge.colour as usize]),
        };
        automaton.push(condition, edges.iter().map(marked));
    }
    automaton
}
