//! BDDs behind small `Copy` handles, for the labels and conditions of automata.
//!
//! Automata repeat a few labels on very many edges, so nodes are never freed and the order of the
//! variables is fixed. Handles are numbered in order of creation, which makes every order that is
//! derived from them repeatable.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::table::{self, Id, Node, Table};
use crate::spec::{Formula, Memo, Op, SignalId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bdd(Id);

impl Bdd {
    pub const FALSE: Bdd = Bdd(table::FALSE);
    pub const TRUE: Bdd = Bdd(table::TRUE);

    pub fn constant(value: bool) -> Bdd {
        Bdd(value.into())
    }

    pub fn as_constant(self) -> Option<bool> {
        (self.0 <= table::TRUE).then_some(self == Bdd::TRUE)
    }
}

/// The top variable of a function, and the function when that is true and when it is false.
#[derive(Debug, Clone, Copy)]
pub struct Branch {
    pub variable: usize,
    pub high: Bdd,
    pub low: Bdd,
}

/// Variables are ordered by their numbers.
pub struct Bdds(RefCell<Table>);

impl Bdds {
    pub fn new() -> Bdds {
        Bdds(RefCell::new(Table::new()))
    }

    /// The steps that operations have taken so far.
    pub fn steps(&self) -> usize {
        self.0.borrow().steps()
    }

    pub fn variable(&self, number: usize) -> Bdd {
        Bdd(self.0.borrow_mut().make(number as u32, table::TRUE, table::FALSE))
    }

    pub fn literal(&self, variable: usize, value: bool) -> Bdd {
        let positive = self.variable(variable);
        if value { positive } else { self.not(positive) }
    }

    #[inline]
    fn apply(&self, operation: impl FnOnce(&mut Table) -> Option<Id>) -> Bdd {
        Bdd(operation(&mut self.0.borrow_mut()).expect("the steps of this table have no limit"))
    }

    #[inline]
    pub fn and(&self, a: Bdd, b: Bdd) -> Bdd {
        self.apply(|table| table.and(a.0, b.0))
    }

    #[inline]
    pub fn or(&self, a: Bdd, b: Bdd) -> Bdd {
        self.apply(|table| table.or(a.0, b.0))
    }

    pub fn not(&self, f: Bdd) -> Bdd {
        Bdd(table::not(f.0))
    }

    pub fn without(&self, f: Bdd, removed: Bdd) -> Bdd {
        self.and(f, self.not(removed))
    }

    pub fn meet(&self, a: Bdd, b: Bdd) -> bool {
        self.apply(|table| table.meets(a.0, b.0)) == Bdd::TRUE
    }

    pub fn all(&self, parts: impl IntoIterator<Item = Bdd>) -> Bdd {
        parts.into_iter().fold(Bdd::TRUE, |all, part| self.and(all, part))
    }

    pub fn any(&self, parts: impl IntoIterator<Item = Bdd>) -> Bdd {
        parts.into_iter().fold(Bdd::FALSE, |any, part| self.or(any, part))
    }

    pub fn choose(&self, condition: Bdd, high: Bdd, low: Bdd) -> Bdd {
        self.or(self.and(condition, high), self.without(low, condition))
    }

    /// `variables` is the conjunction of those to be quantified.
    pub fn exists(&self, f: Bdd, variables: Bdd) -> Bdd {
        self.apply(|table| table.and_exists(table::TRUE, f.0, variables.0))
    }

    /// `None` for a constant.
    pub fn branch(&self, f: Bdd) -> Option<Branch> {
        let Node { level, high, low } = self.0.borrow().node(f.0);
        (level != table::BOTTOM).then_some(Branch {
            variable: level as usize,
            high: Bdd(high),
            low: Bdd(low),
        })
    }

    pub fn evaluate(&self, mut f: Bdd, value: impl Fn(usize) -> bool) -> bool {
        while let Some(branch) = self.branch(f) {
            f = if value(branch.variable) { branch.high } else { branch.low };
        }
        f == Bdd::TRUE
    }

    /// The variables that one path to true sets, each as `preferred` says where there is a choice.
    pub fn path(&self, mut f: Bdd, mut preferred: impl FnMut(usize) -> bool) -> Vec<(usize, bool)> {
        let mut path = Vec::new();
        while let Some(Branch { variable, high, low }) = self.branch(f) {
            let value = low == Bdd::FALSE || (high != Bdd::FALSE && preferred(variable));
            path.push((variable, value));
            f = if value { high } else { low };
        }
        path
    }

    /// `f` with each variable replaced by a function.
    pub fn compose(&self, f: Bdd, replacement: &impl Fn(usize) -> Bdd) -> Bdd {
        self.compose_cached(f, replacement, &mut FxHashMap::default())
    }

    pub fn compose_cached(
        &self,
        f: Bdd,
        replacement: &impl Fn(usize) -> Bdd,
        known: &mut FxHashMap<Bdd, Bdd>,
    ) -> Bdd {
        let Some(Branch { variable, high, low }) = self.branch(f) else { return f };
        if let Some(&result) = known.get(&f) {
            return result;
        }
        let result = match replacement(variable) {
            Bdd::TRUE => self.compose_cached(high, replacement, known),
            Bdd::FALSE => self.compose_cached(low, replacement, known),
            condition => {
                let high = self.compose_cached(high, replacement, known);
                self.choose(condition, high, self.compose_cached(low, replacement, known))
            }
        };
        known.insert(f, result);
        result
    }

    /// The variables on which `f` depends, in order.
    pub fn support(&self, f: Bdd) -> Vec<usize> {
        let (mut seen, mut pending, mut variables) = (FxHashSet::default(), vec![f], Vec::new());
        while let Some(f) = pending.pop() {
            if let Some(branch) = self.branch(f).filter(|_| seen.insert(f)) {
                variables.push(branch.variable);
                pending.extend([branch.high, branch.low]);
            }
        }
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// The function of a formula that has no temporal operator.
    pub fn of_formula(&self, formula: &Formula, signal: &impl Fn(SignalId) -> Bdd) -> Bdd {
        self.of_shared(formula, signal, &mut Memo::default())
    }

    fn of_shared(
        &self,
        formula: &Formula,
        signal: &impl Fn(SignalId) -> Bdd,
        memo: &mut Memo<Bdd>,
    ) -> Bdd {
        memo.of(formula, |memo| {
            // From the right, as variables mostly appear in their order.
            let mut args = formula.args().iter().rev().map(|arg| self.of_shared(arg, signal, memo));
            match formula.op() {
                Op::Const(value) => Bdd::constant(value),
                Op::Signal(id) => signal(id),
                Op::Not => self.not(self.all(args)),
                Op::And => self.all(args),
                Op::Or => self.any(args),
                Op::Implies => self.or(self.all(args.next()), self.not(self.all(args))),
                Op::Iff => {
                    let (right, left) = (self.all(args.next()), self.all(args));
                    self.not(self.apply(|table| table.xor(left.0, right.0)))
                }
                temporal => unreachable!("{temporal:?} in a Boolean formula"),
            }
        })
    }

    /// An irredundant cover by cubes of some function between `lower` and `upper`, after Minato
    /// and Morreale. `None` if it has more than `most` cubes.
    pub fn cover(&self, lower: Bdd, upper: Bdd, most: usize) -> Option<Vec<Vec<(usize, bool)>>> {
        let mut cubes = Vec::new();
        self.extend_cover(lower, upper, &mut Vec::new(), &mut cubes, most).map(|_| cubes)
    }

    fn extend_cover(
        &self,
        lower: Bdd,
        upper: Bdd,
        prefix: &mut Vec<(usize, bool)>,
        cubes: &mut Vec<Vec<(usize, bool)>>,
        most: usize,
    ) -> Option<Bdd> {
        if lower == Bdd::FALSE {
            return Some(lower);
        }
        if upper == Bdd::TRUE {
            cubes.push(prefix.clone());
            return (cubes.len() <= most).then_some(upper);
        }
        let variable = [lower, upper]
            .into_iter()
            .filter_map(|f| self.branch(f))
            .map(|top| top.variable)
            .min()?;
        let halves = |f: Bdd| {
            self.branch(f)
                .filter(|top| top.variable == variable)
                .map_or([f, f], |top| [top.low, top.high])
        };
        let (lowers, uppers) = (halves(lower), halves(upper));
        let mut covered = [Bdd::FALSE; 2];
        for side in [1, 0] {
            prefix.push((variable, side == 1));
            let needs_literal = self.without(lowers[side], uppers[1 - side]);
            covered[side] = self.extend_cover(needs_literal, uppers[side], prefix, cubes, most)?;
            prefix.pop();
        }
        let left_over = self.any([0, 1].map(|side| self.without(lowers[side], covered[side])));
        let shared = self.extend_cover(left_over, self.all(uppers), prefix, cubes, most)?;
        Some(self.or(shared, self.choose(self.variable(variable), covered[1], covered[0])))
    }
}
