//! Dropping what no output depends on, and latches that are constant or equal to others.

use rustc_hash::FxHashMap;

use super::{Circuit, Node, Wire};

impl Circuit {
    /// For each node, whether an output depends on it, now or at a later step.
    pub fn cone(&self) -> Vec<bool> {
        let (mut is_needed, mut pending) = (vec![false; self.nodes.len()], self.outputs.clone());
        while let Some(wire) = pending.pop() {
            if !std::mem::replace(&mut is_needed[wire.index()], true) {
                match self.nodes[wire.index()] {
                    Node::And(a, b) => pending.extend([a, b]),
                    Node::Latch(index) => pending.push(self.latches[index].next),
                    Node::False | Node::Input(_) => {}
                }
            }
        }
        is_needed
    }

    /// A copy of the needed nodes, with one latch for each class but class 0, which is constant.
    /// All latches come before all gates. Also the next value of each of the old latches.
    fn quotient(&self, is_needed: &[bool], classes: &[usize]) -> (Circuit, Vec<Wire>) {
        let mut copy = Circuit::new(self.input_count);
        let mut shared = FxHashMap::from_iter([(0, Wire::FALSE)]);
        let mut images = vec![Wire::FALSE; self.nodes.len()];
        for (latch, &class) in self.latches.iter().zip(classes) {
            if is_needed[latch.now.index()] {
                images[latch.now.index()] =
                    *shared.entry(class).or_insert_with(|| copy.add_latch());
            }
        }
        for (index, &node) in self.nodes.iter().enumerate() {
            match node {
                Node::Input(input) => images[index] = copy.input(input),
                Node::And(a, b) if is_needed[index] => {
                    images[index] = copy.and(a.mapped(&images), b.mapped(&images))
                }
                _ => {}
            }
        }
        let nexts: Vec<Wire> =
            self.latches.iter().map(|latch| latch.next.mapped(&images)).collect();
        for (latch, &next) in self.latches.iter().zip(&nexts) {
            if images[latch.now.index()] != Wire::FALSE {
                copy.set_next(images[latch.now.index()], next);
            }
        }
        copy.outputs = self.outputs.iter().map(|wire| wire.mapped(&images)).collect();
        (copy, nexts)
    }

    /// The same behaviour with only the nodes that matter, and with latches before gates.
    pub fn trimmed(&self) -> Circuit {
        let apart: Vec<usize> = (1..=self.latches.len()).collect();
        let copy = self.quotient(&self.cone(), &apart).0;
        // Sharing and folding in the copy can leave more nodes unused.
        let is_whole = copy.cone()[1 + copy.input_count..].iter().all(|&is_needed| is_needed);
        if is_whole { copy } else { copy.trimmed() }
    }

    /// Also merges latches. All start equal to 0, and a class is split until its members have one
    /// gate as their next value, so they stay equal by induction.
    pub fn swept(&self) -> Circuit {
        let circuit = self.trimmed();
        let (is_needed, mut classes) = (circuit.cone(), vec![0; circuit.latches.len()]);
        let mut count = 1;
        loop {
            let (copy, nexts) = circuit.quotient(&is_needed, &classes);
            let mut numbers = FxHashMap::from_iter([((0, Wire::FALSE), 0)]);
            for (class, next) in classes.iter_mut().zip(nexts) {
                let fresh = numbers.len();
                *class = *numbers.entry((*class, next)).or_insert(fresh);
            }
            if numbers.len() > classes.len() && !classes.contains(&0) {
                return circuit;
            }
            if std::mem::replace(&mut count, numbers.len()) == count {
                return copy.trimmed();
            }
        }
    }
}
