//! Algebraic factoring: `a b + a c + d b + d c` becomes `(a + d) (b + c)`.

use std::collections::BTreeMap;

use super::{Circuit, Wire};

/// A conjunction.
pub type Cube = Vec<Wire>;

/// Gates for the disjunction of `cubes`.
pub fn factored(circuit: &mut Circuit, mut cubes: Vec<Cube>) -> Wire {
    for cube in &mut cubes {
        cube.sort_unstable();
        cube.dedup();
    }
    sum(circuit, cubes)
}

/// The wire that is in the most cubes, if that is more than one.
fn commonest(cubes: &[Cube]) -> Option<Wire> {
    let mut counts: BTreeMap<Wire, usize> = BTreeMap::new();
    cubes.iter().flatten().for_each(|&wire| *counts.entry(wire).or_default() += 1);
    counts.into_iter().filter(|one| one.1 > 1).max_by_key(|one| one.1).map(|one| one.0)
}

/// The cubes that have all of `divisor`, without it.
fn quotient(cubes: &[Cube], divisor: &[Wire]) -> Vec<Cube> {
    let divisible = cubes.iter().filter(|cube| divisor.iter().all(|wire| cube.contains(wire)));
    divisible
        .map(|cube| cube.iter().copied().filter(|wire| !divisor.contains(wire)).collect())
        .collect()
}

fn common(cubes: &[Cube]) -> Cube {
    let is_in_all = |wire: &Wire| cubes.iter().all(|cube| cube.contains(wire));
    cubes[0].iter().copied().filter(is_in_all).collect()
}

fn sum(circuit: &mut Circuit, mut cubes: Vec<Cube>) -> Wire {
    // Two variables can have one wire, so cubes can be equal, and those would divide for ever.
    cubes.sort_unstable();
    cubes.dedup();
    let mut terms = Vec::new();
    while let Some(wire) = commonest(&cubes) {
        // What is left of the cubes with that wire may also multiply other cubes.
        let with_wire = quotient(&cubes, &[wire]);
        let kernel = quotient(&with_wire, &common(&with_wire));
        let mut factors = quotient(&cubes, &kernel[0]);
        for part in &kernel[1..] {
            let others = quotient(&cubes, part);
            factors.retain(|factor| others.contains(factor));
        }
        for (factor, part) in factors.iter().flat_map(|a| kernel.iter().map(move |b| (a, b))) {
            let mut product = [&factor[..], part].concat();
            product.sort_unstable();
            cubes.retain(|cube| *cube != product);
        }
        let halves = [sum(circuit, factors), sum(circuit, kernel)];
        terms.push(circuit.and(halves[0], halves[1]));
    }
    terms.extend(cubes.into_iter().map(|cube| circuit.all(cube)));
    circuit.any(terms)
}
