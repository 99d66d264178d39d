//! Fewer gates and latches for the same behaviour, in a circuit whose steps can all be listed.
//!
//! Each node gets its truth table over every reachable state and every input. A node is then made
//! anew from earlier nodes, with at most two gates, if that frees more than it costs. It needs to
//! be right only in the steps in which a change of it would reach an output or a latch.

use super::tables::{Table, Tables};
use super::{Circuit, Node, Wire};

/// The words of tables that all passes may look at.
const PATIENCE: usize = 6_000_000;
const MOST_PASSES: usize = 8;

/// The wires that are tried as each operand of a new gate.
const MOST_OPERANDS: usize = 24;

/// What a latch is worth in gates, beside the gates of its next value.
const LATCH_COST: usize = 3;

/// A node as a function of earlier ones.
#[derive(Clone, Copy)]
enum Definition {
    Leaf,
    Latch {
        next: Wire,
    },
    /// `first & (second | third)`, or `first & second & third`, or the negation of either.
    Gates {
        operands: [Wire; 3],
        has_or: bool,
        positive: bool,
    },
}

impl Definition {
    fn and(first: Wire, second: Wire, third: Wire, positive: bool) -> Definition {
        Definition::Gates { operands: [first, second, third], has_or: false, positive }
    }

    fn operands(&self) -> &[Wire] {
        match self {
            Definition::Leaf => &[],
            Definition::Latch { next } => std::slice::from_ref(next),
            Definition::Gates { operands, .. } => operands,
        }
    }

    fn cost(&self) -> usize {
        match self {
            Definition::Latch { .. } => LATCH_COST,
            _ => self.operands().iter().filter(|wire| wire.index() > 0).count().saturating_sub(1),
        }
    }
}

struct Pass<'p> {
    circuit: &'p Circuit,
    definitions: Vec<Definition>,
    uses: Vec<usize>,
    tables: Tables,
    reads_inputs: Vec<bool>,
    patience: &'p mut usize,
}

impl Pass<'_> {
    /// Adds or takes away the uses that a node makes. Returns the cost of all that comes or goes with it.
    fn count(&mut self, node: usize, is_added: bool) -> usize {
        let (mut pending, mut cost) = (vec![node], 0);
        while let Some(next) = pending.pop() {
            let definition = self.definitions[next];
            cost += definition.cost();
            for operand in definition.operands().iter().map(|wire| wire.index()) {
                self.uses[operand] =
                    if is_added { self.uses[operand] + 1 } else { self.uses[operand] - 1 };
                // A latch that only feeds itself still counts as used, until the next sweep.
                pending.extend(
                    (self.uses[operand] == usize::from(is_added) && operand != node)
                        .then_some(operand),
                );
            }
        }
        cost
    }

    /// Works out the tables from `first` on, after a change of the node before it.
    fn evaluate(&self, tables: &mut Tables, first: usize) {
        for (node, definition) in self.definitions.iter().enumerate().skip(first) {
            if let Definition::Gates { operands, has_or, positive } = *definition {
                tables.set(node, |word| {
                    let [a, b, c] = operands.map(word);
                    (a & if has_or { b | c } else { b & c }) ^ if positive { 0 } else { u64::MAX }
                });
            }
        }
    }

    /// The steps in which the value of a node matters.
    fn care(&mut self, node: usize) -> Table {
        let work = 4 * (self.definitions.len() - node) * self.tables.width;
        if work * self.definitions.len() > PATIENCE
            || matches!(self.definitions[node], Definition::Latch { .. })
        {
            return vec![u64::MAX; self.tables.width];
        }
        *self.patience = self.patience.saturating_sub(work);
        let mut flipped = self.tables.clone();
        flipped.set(node, |word| word(!Wire::of_node(node)));
        self.evaluate(&mut flipped, node + 1);
        let latches = self.definitions.iter().filter(|one| matches!(one, Definition::Latch { .. }));
        let roots: Vec<Wire> =
            latches.flat_map(Definition::operands).chain(&self.circuit.outputs).copied().collect();
        let differs = |at: usize| {
            roots
                .iter()
                .fold(0, |any, &root| any | (flipped.word(root, at) ^ self.tables.word(root, at)))
        };
        (0..self.tables.width).map(differs).collect()
    }

    /// A definition from `wires`, of at most `most` gates, that is true in `on` and false in `off`.
    fn search(
        &mut self,
        wires: &[Wire],
        [on, off]: [&Table; 2],
        most: usize,
        positive: bool,
    ) -> Option<Definition> {
        let (tables, patience) = (&self.tables, &mut *self.patience);
        let mut misses = |set: &Table, value: &dyn Fn(usize) -> u64| {
            let hit = (0..tables.width).find(|&at| set[at] & value(at) != 0);
            *patience = patience.saturating_sub(1 + hit.unwrap_or(tables.width));
            hit.is_none()
        };
        let word = |wire: Wire, at: usize| tables.word(wire, at);
        let mut covers: Vec<Wire> =
            wires.iter().copied().filter(|&wire| misses(on, &|at| word(!wire, at))).collect();
        let left_over = |&wire: &Wire| {
            (0..tables.width).map(|at| (off[at] & word(wire, at)).count_ones()).sum::<u32>()
        };
        covers.sort_by_cached_key(left_over);
        covers.truncate(MOST_OPERANDS);
        if let Some(&only) = covers.first().filter(|&wire| left_over(wire) == 0) {
            return Some(Definition::and(only, Wire::TRUE, Wire::TRUE, positive));
        }
        let pairs = || {
            covers
                .iter()
                .enumerate()
                .flat_map(|(at, &a)| covers[at + 1..].iter().map(move |&b| (a, b)))
        };
        if let Some((a, b)) = pairs()
            .take_while(|_| most > 0)
            .find(|&(a, b)| misses(off, &|at| word(a, at) & word(b, at)))
        {
            return Some(Definition::and(a, b, Wire::TRUE, positive));
        }
        for &first in covers.iter().take(if most > 1 { MOST_OPERANDS / 3 } else { 0 }) {
            let rest: Table = (0..tables.width).map(|at| off[at] & word(first, at)).collect();
            if let Some((b, c)) =
                pairs().find(|&(b, c)| misses(&rest, &|at| word(b, at) & word(c, at)))
            {
                return Some(Definition::and(first, b, c, positive));
            }
            let parts: Vec<Wire> = wires
                .iter()
                .copied()
                .filter(|&wire| misses(&rest, &|at| word(wire, at)))
                .take(MOST_OPERANDS)
                .collect();
            let mut unions = parts
                .iter()
                .enumerate()
                .flat_map(|(at, &b)| parts[at + 1..].iter().map(move |&c| (b, c)));
            if let Some((b, c)) =
                unions.find(|&(b, c)| misses(on, &|at| word(!b, at) & word(!c, at)))
            {
                return Some(Definition::Gates { operands: [first, b, c], has_or: true, positive });
            }
        }
        None
    }

    fn improve(&mut self, node: usize) {
        let (care, own) = (self.care(node), Wire::of_node(node));
        let [on, off] = [own, !own].map(|wire| {
            Table::from_iter((0..care.len()).map(|at| care[at] & self.tables.word(wire, at)))
        });
        let is_latch = matches!(self.definitions[node], Definition::Latch { .. });
        let freed = self.count(node, false);
        // What does not read the inputs must not start to, or a Moore machine would stop being one.
        let is_usable = |&other: &usize| {
            let is_listed = match self.definitions[other] {
                Definition::Leaf => other == 0 || self.tables.inputs.contains(&other),
                _ => self.uses[other] > 0,
            };
            is_listed && (self.reads_inputs[node] || !self.reads_inputs[other])
        };
        let wires: Vec<Wire> = (0..node)
            .rev()
            .filter(is_usable)
            .flat_map(|other| [Wire::of_node(other), !Wire::of_node(other)])
            .collect();
        // A change that gains nothing is made too, since it often opens the way for another.
        let found = [(true, [&on, &off]), (false, [&off, &on])]
            .map(|(positive, sets)| self.search(&wires, sets, freed, positive));
        if let Some(best) = found.into_iter().flatten().min_by_key(Definition::cost) {
            self.definitions[node] = best;
            if !is_latch && care.iter().any(|&word| word != u64::MAX) {
                let mut tables = std::mem::take(&mut self.tables);
                self.evaluate(&mut tables, node);
                self.tables = tables;
            }
        }
        self.count(node, true);
    }

    /// With the gates in the order in which the roots need them, from the `turn`th root on. Each
    /// pass so finds other nodes before a given one.
    fn circuit(&self, turn: usize) -> Circuit {
        let mut copy = Circuit::new(self.circuit.input_count);
        let mut images: Vec<Option<Wire>> = (self.definitions.iter().enumerate())
            .map(|(node, definition)| match definition {
                Definition::Leaf => Some(Wire::of_node(node)),
                _ => None,
            })
            .collect();
        let mut latches: Vec<(usize, Wire)> = Vec::new();
        for (node, definition) in self.definitions.iter().enumerate() {
            latches.extend(if let Definition::Latch { next } = *definition {
                Some((node, next))
            } else {
                None
            });
        }
        latches.reverse();
        latches.iter().for_each(|&(node, _)| images[node] = Some(copy.add_latch()));
        let image = |wire: Wire, images: &[Option<Wire>]| {
            images[wire.index()].map(|own| own.with_sign(!wire.is_negated()))
        };
        let mut pending: Vec<Wire> = latches
            .iter()
            .map(|latch| latch.1)
            .chain(self.circuit.outputs.iter().copied())
            .collect();
        let count = pending.len();
        pending.rotate_left(turn * 7 % count.max(1));
        if turn % 2 == 1 {
            pending.reverse();
        }
        while let Some(&wire) = pending.last() {
            let (None, Definition::Gates { operands, has_or, positive }) =
                (images[wire.index()], self.definitions[wire.index()])
            else {
                pending.pop();
                continue;
            };
            match operands.map(|operand| image(operand, &images)) {
                [Some(a), Some(b), Some(c)] => {
                    let rest = if has_or { copy.or(b, c) } else { copy.and(b, c) };
                    images[wire.index()] = Some(copy.and(a, rest).with_sign(positive));
                }
                _ => pending
                    .extend(operands.iter().filter(|operand| images[operand.index()].is_none())),
            }
        }
        let known = |wire: Wire| image(wire, &images).unwrap_or(Wire::FALSE);
        latches
            .iter()
            .for_each(|&(node, next)| copy.set_next(known(Wire::of_node(node)), known(next)));
        copy.outputs = self.circuit.outputs.iter().copied().map(known).collect();
        copy.swept()
    }
}

impl Circuit {
    /// What the latches and gates cost together.
    pub fn size(&self) -> usize {
        LATCH_COST * self.latches.len() + self.gate_count()
    }

    /// `None` if it has too many steps to list.
    fn resubstituted(&self, turn: usize, patience: &mut usize) -> Option<Circuit> {
        let tables = Tables::of(self, patience)?;
        let definition = |node: &Node| match *node {
            Node::False | Node::Input(_) => Definition::Leaf,
            Node::Latch(index) => Definition::Latch { next: self.latches[index].next },
            Node::And(a, b) => Definition::and(a, b, Wire::TRUE, true),
        };
        let (definitions, mut uses) =
            (Vec::from_iter(self.nodes.iter().map(definition)), vec![0; self.nodes.len()]);
        definitions
            .iter()
            .flat_map(Definition::operands)
            .chain(&self.outputs)
            .for_each(|wire| uses[wire.index()] += 1);
        let mut pass = Pass {
            circuit: self,
            definitions,
            uses,
            tables,
            reads_inputs: self.reads_inputs(),
            patience,
        };
        for node in (1 + self.input_count..self.nodes.len()).rev() {
            if pass.uses[node] > 0 && *pass.patience > 0 {
                pass.improve(node);
            }
        }
        Some(pass.circuit(turn))
    }

    /// The same behaviour from the start, with as few latches and gates as a small budget finds.
    pub fn optimized(&self) -> Circuit {
        let (mut best, mut patience, mut idle) = (self.swept(), PATIENCE, 0);
        for turn in 0..MOST_PASSES {
            let Some(next) = best.resubstituted(turn, &mut patience).filter(|_| idle < 2) else {
                break;
            };
            idle = if next.size() < best.size() { 0 } else { idle + 1 };
            if next.size() <= best.size() {
                best = next;
            }
        }
        best
    }
}
