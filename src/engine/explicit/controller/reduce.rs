//! A machine with few states that plays only allowed moves.
//!
//! States are merged greedily, as when an automaton is learnt by state merging. A block of states
//! plays only what all its members allow. Two blocks can merge if that still answers every input,
//! and if the states that they then reach together can merge too.

use rustc_hash::FxHashMap;

use super::{Machine, Move};
use crate::automaton::{Bdd, Label, START, State};
use crate::engine::explicit::Explicit;
use crate::spec::Turn;

/// The pairs of moves that all attempts at merging may look at, beyond a share of the work so far.
const PATIENCE: usize = 400_000;

/// Of the states that could come next, so many are tried against the blocks that there are.
const MOST_CANDIDATES: usize = 4;

/// With one entry for each target, and none that is empty.
pub fn by_target(engine: &Explicit, mut moves: Vec<Move>) -> Vec<Move> {
    moves.retain(|one| one.0 != Bdd::FALSE);
    moves.sort_by_key(|one| one.1);
    moves.dedup_by(|one, kept| {
        let is_parallel = one.1 == kept.1;
        if is_parallel {
            kept.0 = engine.store.labels.or(kept.0, one.0);
        }
        is_parallel
    });
    moves
}

struct Block {
    moves: Vec<Move>,
    /// All the letters of `moves`.
    allowed: Label,
}

struct Merger<'m> {
    engine: &'m Explicit<'m>,
    source: &'m dyn Fn(State) -> Vec<Move>,
    /// The state that each merged one was put under.
    parents: FxHashMap<State, State>,
    blocks: FxHashMap<State, Block>,
    /// The blocks that the machine is sure to have, and where each is in that list.
    kept: Vec<State>,
    places: FxHashMap<State, usize>,
    patience: usize,
}

impl Merger<'_> {
    fn leader(&self, mut state: State) -> State {
        while let Some(&parent) = self.parents.get(&state) {
            state = parent;
        }
        state
    }

    fn block_of(&self, moves: Vec<Move>) -> Block {
        Block { allowed: self.engine.store.labels.any(moves.iter().map(|one| one.0)), moves }
    }

    fn allowed(&mut self, leader: State) -> Label {
        if !self.blocks.contains_key(&leader) {
            self.blocks.insert(leader, self.block_of((self.source)(leader)));
        }
        self.blocks[&leader].allowed
    }

    /// With the leaders of their targets.
    fn moves(&mut self, leader: State) -> Vec<Move> {
        self.allowed(leader);
        let led = |&(label, target): &Move| (label, target.map(|target| self.leader(target)));
        by_target(self.engine, self.blocks[&leader].moves.iter().map(led).collect())
    }

    /// Which of `options` to add to the letters `settled`, so that the system can always move. They
    /// must suffice together, and the earlier ones are preferred.
    fn completion(&self, settled: Label, options: &[Label]) -> Vec<(usize, Label)> {
        let (engine, labels) = (self.engine, &self.engine.store.labels);
        if engine.dependable(settled) != Bdd::FALSE {
            return Vec::new();
        }
        let mut open = match engine.spec.turn {
            Turn::Mealy => labels.not(engine.first_part(settled)),
            // The outputs are chosen first, and then every input needs its move.
            Turn::Moore => {
                let all =
                    engine.dependable(labels.or(settled, labels.any(options.iter().copied())));
                let narrow = |outputs: Label, option: &Label| {
                    let spared = labels.without(outputs, engine.first_part(*option));
                    if spared == Bdd::FALSE { outputs } else { spared }
                };
                options.iter().rev().fold(all, narrow)
            }
        };
        let mut chosen = Vec::new();
        for (index, &option) in options.iter().enumerate() {
            if labels.meet(option, open) {
                chosen.push((index, option));
                if engine.spec.turn == Turn::Mealy {
                    open = labels.without(open, engine.first_part(option));
                }
            }
        }
        chosen
    }

    /// The block of both, and the merges that it needs.
    fn fold(&mut self, into: State, other: State) -> Option<(Block, Vec<[State; 2]>)> {
        let (engine, labels) = (self.engine, &self.engine.store.labels);
        self.patience = self.patience.saturating_sub(1);
        let both = engine.dependable(labels.and(self.allowed(into), self.allowed(other)));
        if both == Bdd::FALSE {
            return None;
        }
        let (ours, theirs) = (self.moves(into), self.moves(other));
        self.patience = self.patience.saturating_sub(ours.len() * theirs.len());
        engine.store.spend(ours.len() * theirs.len());
        let (mut moves, mut pairs) = (Vec::new(), Vec::new());
        let merged = |state: State| if state == other { into } else { state };
        for (&(own, a), &(label, b)) in ours.iter().flat_map(|a| theirs.iter().map(move |b| (a, b)))
        {
            match (labels.and(labels.and(own, both), label), a.map(merged), b.map(merged)) {
                (Bdd::FALSE, ..) => {}
                (label, Some(a), Some(b)) if a != b => pairs.push((label, [a, b])),
                (label, a, b) => moves.push((label, a.or(b))),
            }
        }
        // A pair that cannot even agree on one step is no option.
        pairs.retain(|&(_, [a, b])| {
            (!self.places.contains_key(&a) || !self.places.contains_key(&b))
                && engine.dependable(labels.and(self.allowed(a), self.allowed(b))) != Bdd::FALSE
        });
        pairs.sort_by_key(|(_, pair)| !pair.iter().any(|state| self.places.contains_key(state)));
        let settled = labels.any(moves.iter().map(|one| one.0));
        let options: Vec<Label> = pairs.iter().map(|pair| pair.0).collect();
        if engine.dependable(labels.or(settled, labels.any(options.iter().copied()))) == Bdd::FALSE
        {
            return None;
        }
        let chosen = self.completion(settled, &options);
        moves.extend(chosen.iter().map(|&(index, label)| (label, Some(pairs[index].1[0]))));
        Some((self.block_of(moves), chosen.iter().map(|&(index, _)| pairs[index].1).collect()))
    }

    /// Merges two blocks and all that this needs, or changes nothing. Kept blocks stay apart.
    fn merge(&mut self, into: State, other: State) -> bool {
        let (mut pending, mut undo) = (vec![[into, other]], Vec::new());
        while let Some(pair) = pending.pop() {
            let [mut into, mut other] = pair.map(|state| self.leader(state));
            if into == other {
                continue;
            }
            if self.places.contains_key(&other) {
                std::mem::swap(&mut into, &mut other);
            }
            let may_merge = !self.places.contains_key(&other) && self.patience > 0;
            let Some((block, implied)) = may_merge.then(|| self.fold(into, other)).flatten() else {
                for (into, other, block) in undo.into_iter().rev() {
                    self.parents.remove(&other);
                    self.blocks.insert(into, block);
                }
                return false;
            };
            self.parents.insert(other, into);
            undo.extend(self.blocks.insert(into, block).map(|old| (into, other, old)));
            pending.extend(implied);
        }
        true
    }

    /// The moves of a block that stay among the kept blocks, and its others.
    fn sorted_moves(&mut self, leader: State) -> (Vec<Move>, Vec<Move>) {
        let moves = self.moves(leader).into_iter();
        moves.partition(|one| one.1.is_none_or(|target| self.places.contains_key(&target)))
    }

    /// Takes one more state in, if the block needs it. Returns whether it did.
    fn extend(&mut self, leader: State) -> bool {
        let (engine, labels) = (self.engine, &self.engine.store.labels);
        let (inner, mut outer) = self.sorted_moves(leader);
        let settled = labels.any(inner.iter().map(|one| one.0));
        if engine.dependable(settled) != Bdd::FALSE {
            return false;
        }
        engine.store.spend(8 + outer.len());
        let open = match engine.spec.turn {
            Turn::Mealy => labels.not(engine.first_part(settled)),
            Turn::Moore => engine.dependable(self.allowed(leader)),
        };
        outer.retain(|one| labels.meet(one.0, open));
        // A state that answers all the open inputs by itself is the best to have.
        outer.sort_by_key(|one| engine.dependable(labels.or(settled, one.0)) == Bdd::FALSE);
        let options: Vec<Label> = outer.iter().map(|one| one.0).collect();
        let needed = self.completion(settled, &options)[0].0;
        outer[..=needed].rotate_right(1);
        let candidates: Vec<State> = outer.iter().filter_map(|one| one.1).collect();
        for &candidate in candidates.iter().take(MOST_CANDIDATES) {
            for place in 0..self.kept.len() {
                if self.patience == 0 {
                    break;
                }
                if self.merge(self.kept[place], candidate) {
                    return true;
                }
            }
        }
        self.places.insert(candidates[0], self.kept.len());
        self.kept.push(candidates[0]);
        true
    }

    fn machine(mut self) -> Machine {
        // A merge narrows the moves of earlier blocks, so they are looked at again.
        let mut is_closed = false;
        while !std::mem::replace(&mut is_closed, true) {
            let mut place = 0;
            while let Some(&leader) = self.kept.get(place) {
                if self.extend(leader) { is_closed = false } else { place += 1 }
            }
        }
        let mut machine = Machine::new();
        for place in 0..self.kept.len() {
            let inner = self.sorted_moves(self.kept[place]).0;
            let labels = &self.engine.store.labels;
            let usable = self.engine.dependable(labels.any(inner.iter().map(|one| one.0)));
            let renumbered = |(label, target): Move| {
                (labels.and(label, usable), target.map(|target| State::new(self.places[&target])))
            };
            machine.push(by_target(self.engine, inner.into_iter().map(renumbered).collect()));
        }
        machine
    }
}

/// Joins the states that have the same moves, which is cheap enough for a machine of any size.
fn without_duplicates(engine: &Explicit, machine: &Machine) -> Machine {
    let (mut classes, mut count) = (vec![START; machine.len()], 1);
    loop {
        let (mut numbers, mut quotient) = (FxHashMap::default(), Machine::new());
        let class_of = |state: usize| {
            let moves =
                machine[state].iter().map(|one| (one.0, one.1.map(|target| classes[target])));
            let key = (classes[state], by_target(engine, moves.collect()));
            engine.store.spend(machine[state].len());
            *numbers.entry(key).or_insert_with_key(|key| {
                quotient.push(key.1.clone());
                State::new(quotient.len() - 1)
            })
        };
        classes = (0..machine.len()).map(class_of).collect();
        if std::mem::replace(&mut count, quotient.len()) == count {
            return quotient;
        }
    }
}

fn merged(engine: &Explicit, source: &dyn Fn(State) -> Vec<Move>) -> Machine {
    let (parents, blocks) = Default::default();
    let (kept, places) = (vec![START], FxHashMap::from_iter([(START, 0)]));
    let patience = PATIENCE + engine.store.effort.spent() / 8;
    Merger { engine, source, parents, blocks, kept, places, patience }.machine()
}

/// `source` gives the moves of each state, from [`START`] on.
pub fn reduced(engine: &Explicit, source: &dyn Fn(State) -> Vec<Move>) -> Machine {
    let mut machine = without_duplicates(engine, &merged(engine, source));
    while machine.len() > 1 {
        let smaller = without_duplicates(engine, &merged(engine, &|state| machine[state].clone()));
        let is_worth_more = smaller.len() < machine.len() - machine.len() / 8;
        machine = smaller;
        if !is_worth_more {
            break;
        }
    }
    machine
}
