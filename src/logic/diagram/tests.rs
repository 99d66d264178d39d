//! Every operation against truth tables, across collections and changes of order.

use std::rc::Rc;

use fastrand::Rng;

use super::{Diagrams, Set};

const VARIABLES: usize = 12;

fn values(row: usize) -> Vec<bool> {
    (0..VARIABLES).map(|variable| row >> variable & 1 == 1).collect()
}

fn table(set: &Set) -> Vec<bool> {
    (0..1 << VARIABLES).map(|row| set.contains(&values(row))).collect()
}

#[test]
fn operations_agree_with_truth_tables() {
    let (diagrams, mut rng) = (Diagrams::new(Rc::default()), Rng::with_seed(1));
    for width in [1, 2, 1, 2] {
        diagrams.add_block(width);
    }
    let rows =
        |holds: &dyn Fn(usize) -> bool| (0..1 << VARIABLES).map(holds).collect::<Vec<bool>>();
    let literal =
        |variable: usize| (diagrams.literal(variable, true), rows(&|row| row >> variable & 1 == 1));
    let mut known: Vec<(Set, Vec<bool>)> = (0..VARIABLES).map(literal).collect();
    let first_order = diagrams.0.upkeep.borrow().blocks.clone();
    for _ in 0..2500 {
        let ((f, a), (g, b)) = (&known[rng.usize(..known.len())], &known[rng.usize(..known.len())]);
        let (one, other) =
            (1 << rng.usize(..VARIABLES / 2), 1 << rng.usize(VARIABLES / 2..VARIABLES));
        let cube = diagrams.cube([one, other].map(|bit: usize| bit.ilog2() as usize));
        let variants = |row: usize| [row, row ^ one, row ^ other, row ^ one ^ other].into_iter();
        let made = match rng.usize(..9) {
            0 => (f.and(g), rows(&|row| a[row] && b[row])),
            1 => (f.or(g), rows(&|row| a[row] || b[row])),
            2 => (f.without(g), rows(&|row| a[row] && !b[row])),
            3 => (f.and_exists(g, &cube), rows(&|row| variants(row).any(|row| a[row] && b[row]))),
            4 => (f.or_forall(g, &cube), rows(&|row| variants(row).all(|row| a[row] || b[row]))),
            5 => (f.given(g).and(g), rows(&|row| a[row] && b[row])),
            _ => (f.iff(g), rows(&|row| a[row] == b[row])),
        };
        assert_eq!(table(&made.0), made.1);
        assert_eq!(f.meets(g), a.iter().zip(b).any(|(a, b)| *a && *b));
        let mut member = values(rng.usize(..1 << VARIABLES));
        assert!(made.0.is_empty() || (made.0.pick(&mut member) && made.0.contains(&member)));
        match known.len() {
            ..40 => known.push(made),
            count => known[rng.usize(VARIABLES..count)] = made,
        }
    }
    assert_ne!(diagrams.0.upkeep.borrow().blocks, first_order, "nothing was sifted");
    for (set, expected) in &known {
        let states = set.exists(&diagrams.cube((1..VARIABLES).step_by(2)));
        let moved = table(&states.primed());
        assert_eq!((&table(set), table(&states.primed().unprimed())), (expected, table(&states)));
        assert_eq!(moved, rows(&|row| states.contains(&values(row >> 1 & 0x555))));
    }
}
