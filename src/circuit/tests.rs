use fastrand::Rng;

use super::*;
use crate::logic::diagram::{Diagrams, Set, now};

fn random_circuit(rng: &mut Rng) -> Circuit {
    let mut circuit = Circuit::new(4);
    let latches: Vec<Wire> = (0..rng.usize(..6)).map(|_| circuit.add_latch()).collect();
    let mut wires: Vec<Wire> =
        (0..4).map(|index| circuit.input(index)).chain(latches.clone()).collect();
    let mut any = |wires: &[Wire]| wires[rng.usize(..wires.len())].with_sign(rng.bool());
    for _ in 0..40 {
        wires.push(circuit.and(any(&wires), any(&wires)));
    }
    latches.iter().for_each(|&latch| circuit.set_next(latch, any(&wires)));
    circuit.outputs = (0..4).map(|_| any(&wires)).collect();
    circuit
}

/// Goes through every pair of states that the two can reach together.
fn behave_alike(one: &Circuit, other: &Circuit) -> bool {
    let mut pairs = vec![[one, other].map(|circuit| vec![false; circuit.latches().len()])];
    let mut done = 0;
    while let Some(pair) = pairs.get(done).cloned() {
        for code in 0..16 {
            let (mut next, inputs) = (pair.clone(), [0, 1, 2, 3].map(|bit| code >> bit & 1 == 1));
            if one.step(&mut next[0], &inputs) != other.step(&mut next[1], &inputs) {
                return false;
            }
            pairs.extend((!pairs.contains(&next)).then_some(next));
        }
        done += 1;
    }
    true
}

#[test]
fn a_smaller_circuit_behaves_the_same_and_reads_no_input_earlier() {
    let (mut rng, mut sizes) = (Rng::with_seed(1), [0; 2]);
    for _ in 0..600 {
        let circuit = random_circuit(&mut rng);
        let smaller = [circuit.swept(), circuit.optimized()];
        for (other, size) in smaller.iter().zip(&mut sizes) {
            assert!(behave_alike(&circuit, other), "{circuit:?}");
            let reads =
                |one: &Circuit, output: usize| one.reads_inputs()[one.outputs[output].index()];
            assert!((0..4).all(|output| reads(&circuit, output) || !reads(other, output)));
            *size += other.size();
        }
    }
    assert!(sizes[1] * 10 < sizes[0] * 8, "{sizes:?}");
}

#[test]
fn latches_that_stay_equal_or_constant_are_dropped() {
    let mut circuit = Circuit::new(4);
    let [first, second, stuck] = [(); 3].map(|()| circuit.add_latch());
    for latch in [first, second] {
        let next = circuit.choose(circuit.input(0), !latch, latch);
        circuit.set_next(latch, next);
    }
    let next = circuit.and(stuck, circuit.input(1));
    circuit.set_next(stuck, next);
    circuit.outputs = vec![first, second, stuck];
    let swept = circuit.swept();
    assert_eq!(
        (swept.latches().len(), swept.outputs[0], swept.outputs[2]),
        (1, swept.outputs[1], Wire::FALSE)
    );
}

#[test]
fn the_functions_of_a_relation_stay_within_it_wherever_it_has_a_choice() {
    let (mut rng, diagrams) = (Rng::with_seed(2), Diagrams::new(Default::default()));
    let variables: Vec<usize> = (0..7).map(|_| now(diagrams.add_block(1).start)).collect();
    let point =
        |code: usize| diagrams.point((0..7).map(|bit| (variables[bit], code >> bit & 1 == 1)));
    for _ in 0..150 {
        let density = rng.f64() / 2.0;
        let members: Vec<bool> = (0..128).map(|_| rng.f64() < density).collect();
        let relation: Set = diagrams.any((0..128).filter(|&code| members[code]).map(point));
        let (projections, mut circuit) =
            (Projections::new(&relation, &variables[5..]), Circuit::new(5));
        let mut wires: Vec<Wire> = (0..5).map(|index| circuit.input(index)).collect();
        for &variable in &variables[5..] {
            let mut interval = projections.interval(variable).unwrap();
            interval.narrow(&variables);
            wires.push(interval.gates(&mut circuit, &|variable| wires[variable / 2]).0);
        }
        circuit.outputs = wires;
        for given in (0..32).filter(|given| (0..4).any(|chosen| members[given + 32 * chosen])) {
            let values = circuit.step(&mut [], &[0, 1, 2, 3, 4].map(|bit| given >> bit & 1 == 1));
            assert!(members[values.iter().rev().fold(0, |code, &bit| 2 * code + usize::from(bit))]);
        }
    }
}

#[test]
fn a_product_of_sums_is_found_again() {
    let mut circuit = Circuit::new(4);
    let [a, b, c, d] = [0, 1, 2, 3].map(|index| circuit.input(index));
    factor::factored(
        &mut circuit,
        vec![vec![a, b], vec![a, c], vec![d, b], vec![d, c], vec![c, d]],
    );
    assert_eq!(circuit.gate_count(), 3);
}
