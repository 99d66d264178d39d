//! From a relation to functions, and from a function with don't-cares to gates.

use rustc_hash::FxHashMap;

use super::factor::{Cube, factored};
use super::{Circuit, Wire};
use crate::logic::diagram::Set;

/// A function with more nodes than this is not also tried as a sum of products.
const LARGEST_COVERED: usize = 400;

/// Where a function must be true, and where it must be false.
#[derive(Clone)]
pub struct Interval {
    pub on: Set,
    pub off: Set,
}

/// A relation, and what is left of it as the variables to be chosen are quantified from the last
/// to the first. Any values that satisfy one projection can be extended to satisfy the next, so the
/// variables can be fixed one at a time, each as a function that may read the earlier ones.
pub struct Projections {
    variables: Vec<usize>,
    /// For each variable, the projection with it false and with it true.
    halves: Vec<[Set; 2]>,
}

/// The set with the variable false, and with it true.
pub fn halves(set: &Set, variable: usize) -> [Set; 2] {
    [false, true].map(|value| set.given(&set.diagrams().literal(variable, value)))
}

impl Projections {
    pub fn new(relation: &Set, variables: &[usize]) -> Projections {
        let (mut rest, mut all) = (relation.clone(), Vec::new());
        for &variable in variables.iter().rev() {
            let [low, high] = halves(&rest, variable);
            rest = low.or(&high);
            all.push([low, high]);
        }
        all.reverse();
        Projections { variables: variables.to_vec(), halves: all }
    }

    pub fn interval(&self, variable: usize) -> Option<Interval> {
        let [low, high] = &self.halves[self.variables.iter().position(|&one| one == variable)?];
        Some(Interval { on: high.without(low), off: low.without(high) })
    }
}

impl Interval {
    pub fn within(&self, care: &Set) -> Interval {
        Interval { on: self.on.and(care), off: self.off.and(care) }
    }

    /// One interval for both, if some function is in both.
    pub fn joined(&self, other: &Interval) -> Option<Interval> {
        (!self.on.meets(&other.off) && !self.off.meets(&other.on))
            .then(|| Interval { on: self.on.or(&other.on), off: self.off.or(&other.off) })
    }

    /// The part whose functions do not read `variables`, if there is one.
    pub fn without(&self, variables: &[usize]) -> Option<Interval> {
        let cube = self.on.diagrams().cube(variables.iter().copied());
        let on = self.on.exists(&cube);
        (!on.meets(&self.off)).then(|| Interval { on, off: self.off.exists(&cube) })
    }

    /// The variables that either set depends on.
    pub fn support(&self) -> Vec<usize> {
        let mut both = [self.on.support(), self.off.support()].concat();
        both.sort_unstable();
        both.dedup();
        both
    }

    /// Does without as many of `variables` as it can, the earlier ones first.
    pub fn narrow(&mut self, variables: &[usize]) {
        let mut pending = vec![variables];
        while let Some(block) = pending.pop().filter(|block| !block.is_empty()) {
            match self.without(block) {
                Some(narrower) => *self = narrower,
                None if block.len() == 1 => {}
                None => pending.extend([&block[block.len() / 2..], &block[..block.len() / 2]]),
            }
        }
    }

    /// A function in it with a small BDD.
    pub fn function(&self) -> Set {
        match (self.on.is_empty(), self.off.is_empty()) {
            (true, _) => self.on.clone(),
            (_, true) => self.off.not(),
            _ => self.on.given(&self.on.or(&self.off)),
        }
    }

    /// Gates for [`Interval::function`], with no search for fewer.
    pub fn quick_gates(&self, circuit: &mut Circuit, wire: &dyn Fn(usize) -> Wire) -> Wire {
        let (table, root) = self.function().table();
        multiplexers(circuit, &table, root, wire)
    }

    /// Gates for some function in it, and that function. `wire` gives the wire of a variable.
    pub fn gates(&self, circuit: &mut Circuit, wire: &dyn Fn(usize) -> Wire) -> (Wire, Set) {
        let function = self.function();
        let (table, root) = function.table();
        let mut best = (multiplexers(circuit, &table, root, wire), function);
        if !(5..=LARGEST_COVERED).contains(&table.len()) {
            return best;
        }
        // The nodes of a cube come in the order of the levels, from the lowest up.
        let cube = self.on.diagrams().cube(self.support());
        let order: Vec<usize> = cube.table().0[2..].iter().rev().map(|node| node[0]).collect();
        let mut least = circuit.cost(best.0, wire, &order);
        for (positive, lower, upper) in [(true, &self.on, &self.off), (false, &self.off, &self.on)]
        {
            let mut cover =
                Cover { wire, cubes: Vec::new(), prefix: Vec::new(), most: table.len() };
            if let Some(covered) = cover.extend(lower, upper, &order) {
                let sum = factored(circuit, cover.cubes).with_sign(positive);
                let cost = circuit.cost(sum, wire, &order);
                if cost <= least {
                    (least, best) = (cost, (sum, if positive { covered } else { covered.not() }));
                }
            }
        }
        best
    }
}

impl Circuit {
    /// The gates between `root` and the wires of the variables.
    fn cost(&self, root: Wire, wire: &dyn Fn(usize) -> Wire, variables: &[usize]) -> usize {
        let mut seen: FxHashMap<usize, bool> =
            variables.iter().map(|&variable| (wire(variable).index(), false)).collect();
        let mut pending = vec![root];
        while let Some(next) = pending.pop() {
            seen.entry(next.index()).or_insert_with(|| {
                self.operands(next).inspect(|operands| pending.extend(operands)).is_some()
            });
        }
        seen.values().filter(|&&is_gate| is_gate).count()
    }
}

/// One multiplexer for each node of a BDD.
fn multiplexers(
    circuit: &mut Circuit,
    table: &[[usize; 3]],
    root: usize,
    wire: &dyn Fn(usize) -> Wire,
) -> Wire {
    let mut wires = vec![Wire::FALSE, Wire::TRUE];
    for &[variable, high, low] in &table[2..] {
        // With the low branch in one polarity, a node and its negation get the same gates.
        let sign = !wires[low].is_negated();
        let [high, low] = [high, low].map(|child| wires[child].with_sign(sign));
        wires.push(circuit.choose(wire(variable), high, low).with_sign(sign));
    }
    wires[root]
}

/// Minato and Morreale's irredundant sum of products.
struct Cover<'w> {
    wire: &'w dyn Fn(usize) -> Wire,
    cubes: Vec<Cube>,
    prefix: Cube,
    most: usize,
}

impl Cover<'_> {
    /// Adds cubes that cover `on` and miss `off`, and returns their union, unless they are too many.
    fn extend(&mut self, on: &Set, off: &Set, order: &[usize]) -> Option<Set> {
        if on.is_empty() {
            return Some(on.clone());
        }
        if off.is_empty() {
            self.cubes.push(self.prefix.clone());
            return (self.cubes.len() <= self.most).then(|| off.not());
        }
        let (&variable, rest) = order.split_first()?;
        let (ons, offs) = (halves(on, variable), halves(off, variable));
        if ons[0] == ons[1] && offs[0] == offs[1] {
            return self.extend(on, off, rest);
        }
        let mut side = |value: usize| {
            self.prefix.push((self.wire)(variable).with_sign(value == 1));
            let covered = self.extend(&ons[value].and(&offs[1 - value]), &offs[value], rest);
            self.prefix.pop();
            covered
        };
        let (low, high) = (side(0)?, side(1)?);
        let left_over = ons[0].without(&low).or(&ons[1].without(&high));
        let shared = self.extend(&left_over, &offs[0].or(&offs[1]), rest)?;
        let literal = on.diagrams().literal(variable, true);
        Some(shared.or(&high.and(&literal)).or(&low.without(&literal)))
    }
}
