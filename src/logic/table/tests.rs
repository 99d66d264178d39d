//! Every operation on every pair of functions of three variables.

use super::{FALSE, Id, TRUE, Table, not};

/// The function of the variables from `level` on whose value in row `n` is bit `n` of `rows`.
fn function(table: &mut Table, rows: u8, level: u32) -> Id {
    if level == 3 {
        return if rows & 1 == 1 { TRUE } else { FALSE };
    }
    let high = function(table, rows >> (4 >> level), level + 1);
    let low = function(table, rows, level + 1);
    table.make(level, high, low)
}

#[test]
fn operations_agree_with_all_small_truth_tables() {
    let mut table = Table::new();
    let ids: Vec<Id> = (0..=u8::MAX).map(|rows| function(&mut table, rows, 0)).collect();
    let id = |rows: u8| ids[usize::from(rows)];
    let rows_where = |holds: &dyn Fn(u8) -> bool| {
        (0..8).filter(|&row| holds(row)).fold(0_u8, |rows, row| rows | 1 << row)
    };
    for (a, b) in (0..=u8::MAX).flat_map(|a| (0..=u8::MAX).map(move |b| (a, b))) {
        let (f, g) = (id(a), id(b));
        assert_eq!((f == g, not(f)), (a == b, id(!a)));
        assert_eq!(table.and(f, g), Some(id(a & b)));
        assert_eq!(table.or(f, g), Some(id(a | b)));
        assert_eq!(table.xor(f, g), Some(id(a ^ b)));
        assert_eq!(table.meets(f, g), Some(Id::from(a & b != 0)));
        let restricted = table.restrict(f, g).unwrap();
        assert_eq!(table.and(restricted, g), Some(id(a & b)));
        for bound in 0..8 {
            let cube = rows_where(&|row| row & bound == bound);
            let has_witness = |row: u8| {
                (0..8).any(|other| (other ^ row) & !bound == 0 && (a & b) >> other & 1 == 1)
            };
            assert_eq!(table.and_exists(f, g, id(cube)), Some(id(rows_where(&has_witness))));
        }
    }
    assert_eq!(table.nodes().len(), 128, "a function and its complement share a node");
}
