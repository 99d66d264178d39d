//! Every operation against truth tables, with a collection and a sifting after each.

use std::ops::Range;
use std::rc::Rc;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::{Diagrams, Set};

const VARIABLES: usize = 10;

fn values(row: usize) -> Vec<bool> {
    (0..VARIABLES).map(|variable| row >> variable & 1 == 1).collect()
}

fn table(set: &Set) -> Vec<bool> {
    (0..1 << VARIABLES).map(|row| set.contains(&values(row))).collect()
}

/// Returns the new order.
fn collect_and_sift(diagrams: &Diagrams) -> Vec<Range<usize>> {
    let manager = &diagrams.0;
    manager.renumber(|table, roots| table.collect(roots, 0));
    let before = manager.table.borrow().nodes().len();
    manager.sift(usize::MAX, 0);
    assert!(manager.table.borrow().nodes().len() <= before);
    manager.order.borrow().blocks().to_vec()
}

#[test]
fn a_bad_order_is_mended_in_the_middle_of_an_operation() {
    // With all of one word above all of the other, their equality has over a billion nodes.
    const WIDTH: usize = 30;
    let diagrams = Diagrams::new(Rc::default());
    let bits: Vec<usize> = (0..2 * WIDTH).map(|_| diagrams.add_block(1).start).collect();
    let literal = |bit: usize| diagrams.literal(2 * bits[bit], true);
    let equal = diagrams.all((0..WIDTH).map(|bit| literal(bit).iff(&literal(WIDTH + bit))));
    let mut rng = Rng::with_seed(2);
    for _ in 0..100 {
        let mut values = Vec::from_iter((0..2 * WIDTH).map(|_| rng.bool())).repeat(2);
        assert!(equal.contains(&values));
        values[2 * rng.usize(..2 * WIDTH)] ^= true;
        assert!(!equal.contains(&values));
    }
    drop(equal);
    collect_and_sift(&diagrams);
    assert_eq!(diagrams.0.table.borrow().nodes().len(), 1, "only the constant is left");
}

#[test]
fn operations_agree_with_truth_tables() {
    let (diagrams, mut rng) = (Diagrams::new(Rc::default()), Rng::with_seed(1));
    for width in [1, 2, 1, 1] {
        diagrams.add_block(width);
    }
    let rows =
        |holds: &dyn Fn(usize) -> bool| (0..1 << VARIABLES).map(holds).collect::<Vec<bool>>();
    let literal =
        |variable: usize| (diagrams.literal(variable, true), rows(&|row| row >> variable & 1 == 1));
    let mut known: Vec<(Set, Vec<bool>)> = (0..VARIABLES).map(literal).collect();
    let (mut orders, mut cut_short) = (FxHashSet::default(), 0);
    for _ in 0..800 {
        let ((f, a), (g, b)) = (&known[rng.usize(..known.len())], &known[rng.usize(..known.len())]);
        let (one, other) =
            (1 << rng.usize(..VARIABLES / 2), 1 << rng.usize(VARIABLES / 2..VARIABLES));
        let cube = diagrams.cube([one, other].map(|bit: usize| bit.ilog2() as usize));
        let variants = |row: usize| [row, row ^ one, row ^ other, row ^ one ^ other].into_iter();
        let made = match rng.usize(..12) {
            0 => (f.and(g), rows(&|row| a[row] && b[row])),
            1 => (f.or(g), rows(&|row| a[row] || b[row])),
            2 => (f.without(g), rows(&|row| a[row] && !b[row])),
            3 => (f.and_exists(g, &cube), rows(&|row| variants(row).any(|row| a[row] && b[row]))),
            4 => (f.or_forall(g, &cube), rows(&|row| variants(row).all(|row| a[row] || b[row]))),
            5 => (f.given(g).and(g), rows(&|row| a[row] && b[row])),
            6 => {
                let quick = f.and_within(g, rng.usize(1..20));
                cut_short += usize::from(quick.is_none());
                (quick.unwrap_or_else(|| f.and(g)), rows(&|row| a[row] && b[row]))
            }
            7 => (f.implies(&g.not()), rows(&|row| !(a[row] && b[row]))),
            _ => (f.iff(g), rows(&|row| a[row] == b[row])),
        };
        orders.insert(collect_and_sift(&diagrams));
        assert_eq!(table(&made.0), made.1);
        assert_eq!(f.is_within(g), a.iter().zip(b).all(|(a, b)| !a || *b));
        // Equal functions are equal sets, whatever orders they were made in.
        assert!(known.iter().all(|(set, rows)| (*set == made.0) == (*rows == made.1)));
        assert_eq!(f.meets(g), a.iter().zip(b).any(|(a, b)| *a && *b));
        let mut member = values(rng.usize(..1 << VARIABLES));
        assert!(made.0.is_empty() || (made.0.pick(&mut member) && made.0.contains(&member)));
        match known.len() {
            ..40 => known.push(made),
            count => known[rng.usize(VARIABLES..count)] = made,
        }
    }
    assert!(orders.len() > 3 && cut_short > 10, "{} orders, {cut_short} cut short", orders.len());
    for (set, expected) in &known {
        let states = set.exists(&diagrams.cube((1..VARIABLES).step_by(2)));
        let moved = table(&states.primed());
        assert_eq!((&table(set), table(&states.primed().unprimed())), (expected, table(&states)));
        assert_eq!(moved, rows(&|row| states.contains(&values(row >> 1 & 0x155))));
    }
}
