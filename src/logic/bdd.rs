//! OxiDD's BDDs behind small `Copy` handles.
//!
//! Automata repeat a few labels on very many edges, so each function is held once and the results
//! of whole operations are remembered. Handles are numbered in order of creation, which makes every
//! order that is derived from them repeatable.

use std::cell::RefCell;
use std::sync::Once;

use oxidd::bdd::{BDDFunction, BDDManagerRef};
use oxidd::util::AllocResult;
use oxidd::{BooleanFunction, BooleanFunctionQuant, Function, HasLevel, Manager, ManagerRef};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::spec::{Formula, Memo, Op, SignalId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bdd(u32);

impl Bdd {
    pub const FALSE: Bdd = Bdd(0);
    pub const TRUE: Bdd = Bdd(1);

    pub fn constant(value: bool) -> Bdd {
        Bdd(value.into())
    }

    pub fn as_constant(self) -> Option<bool> {
        (self.0 < 2).then_some(self == Bdd::TRUE)
    }
}

/// The top variable of a function, and the function when that is true and when it is false.
#[derive(Debug, Clone, Copy)]
pub struct Branch {
    pub variable: usize,
    pub high: Bdd,
    pub low: Bdd,
}

/// What unwinds to the entry point of the library when OxiDD has no node left. The alternative is
/// a `Result` from every Boolean operation.
pub struct OutOfNodes;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    And,
    Or,
    Xor,
    Exists,
}

struct Table {
    functions: Vec<BDDFunction>,
    handles: FxHashMap<BDDFunction, Bdd>,
    branches: Vec<Option<Branch>>,
    variables: Vec<Bdd>,
    /// Direct-mapped, with a length that is a power of two.
    results: Vec<(Operation, Bdd, Bdd, Bdd)>,
    misses: usize,
}

/// Variables are ordered by their numbers, and made when first used.
pub struct Bdds {
    table: RefCell<Table>,
    manager: BDDManagerRef,
}

const NO_RESULT: (Operation, Bdd, Bdd, Bdd) = (Operation::And, Bdd::FALSE, Bdd::FALSE, Bdd::FALSE);
const MOST_RESULTS: usize = 1 << 21;

/// A manager for up to `nodes` nodes, or as many as the process can afford, and how many that is.
pub fn new_manager(nodes: usize, cached_results: usize) -> (BDDManagerRef, usize) {
    static STACK: Once = Once::new();
    STACK.call_once(shrink_idle_stack);
    let nodes = affordable_nodes(nodes);
    (oxidd::bdd::new_manager(nodes, cached_results, 1), nodes)
}

/// Each manager reserves a gigabyte of stack for a thread that is never used here, and panics if it
/// cannot. Only a variable of the process changes that, so it is set where address space is capped.
#[allow(unsafe_code)]
fn shrink_idle_stack() {
    const NAME: &str = "OXIDD_STACK_SIZE";
    const AMPLE_GIGABYTES: usize = 16;
    let reserve = |_| {
        let mut probe = Vec::<u8>::new();
        probe.try_reserve_exact(1 << 30).ok().map(|()| std::hint::black_box(probe))
    };
    if std::env::var_os(NAME).is_none()
        && (0..AMPLE_GIGABYTES).map(reserve).collect::<Option<Vec<_>>>().is_none()
    {
        // SAFETY: Rust's own readers of the environment take a lock. A foreign one in another thread
        // could race with this one write, which is risked only where the alternative is a panic.
        unsafe { std::env::set_var(NAME, "1048576") }
    }
}

/// OxiDD reserves its nodes at once, so a process with a cap on address space must ask for fewer.
fn affordable_nodes(wanted: usize) -> usize {
    const BYTES_WITH_HEADROOM: usize = 128;
    let fits = |&nodes: &usize| {
        let mut probe = Vec::<u8>::new();
        let fits = probe.try_reserve_exact(nodes.saturating_mul(BYTES_WITH_HEADROOM)).is_ok();
        std::hint::black_box(&probe);
        fits
    };
    (0..10).map(|halvings| wanted >> halvings).find(fits).unwrap_or(wanted >> 10)
}

impl Table {
    fn handle(&mut self, made: AllocResult<BDDFunction>) -> Bdd {
        let Ok(function) = made else { std::panic::resume_unwind(Box::new(OutOfNodes)) };
        *self.handles.entry(function).or_insert_with_key(|function| {
            self.functions.push(function.clone());
            Bdd(self.functions.len() as u32 - 1)
        })
    }

    fn slot(&self, operation: Operation, left: Bdd, right: Bdd) -> usize {
        let key = (u64::from(left.0) << 32 | u64::from(right.0) << 2) ^ operation as u64;
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - self.results.len().ilog2())) as usize
    }

    #[cold]
    fn compute(&mut self, operation: Operation, left: Bdd, right: Bdd) -> Bdd {
        let (f, g) = (&self.functions[left.0 as usize], &self.functions[right.0 as usize]);
        let result = self.handle(match operation {
            Operation::And => f.and(g),
            Operation::Or => f.or(g),
            Operation::Xor => f.xor(g),
            Operation::Exists => f.exists(g),
        });
        self.misses += 1;
        if self.misses > self.results.len() / 2 && self.results.len() < MOST_RESULTS {
            let larger = vec![NO_RESULT; self.results.len() * 4];
            for known in std::mem::replace(&mut self.results, larger) {
                let slot = self.slot(known.0, known.1, known.2);
                self.results[slot] = known;
            }
        }
        let slot = self.slot(operation, left, right);
        self.results[slot] = (operation, left, right, result);
        result
    }
}

impl Bdds {
    /// For the labels of automata.
    pub fn large() -> Bdds {
        Bdds::new(1 << 27, 1 << 15)
    }

    /// For acceptance conditions.
    pub fn small() -> Bdds {
        Bdds::new(1 << 24, 1 << 11)
    }

    fn new(nodes: usize, cached_results: usize) -> Bdds {
        let (manager, _) = new_manager(nodes, cached_results);
        let mut table = Table {
            functions: Vec::new(),
            handles: FxHashMap::default(),
            branches: Vec::new(),
            variables: Vec::new(),
            results: vec![NO_RESULT; 1 << 11],
            misses: 0,
        };
        manager.with_manager_shared(|manager| {
            table.handle(Ok(BDDFunction::f(manager)));
            table.handle(Ok(BDDFunction::t(manager)));
        });
        Bdds { table: RefCell::new(table), manager }
    }

    /// The operations that OxiDD had to carry out so far.
    pub fn operations(&self) -> usize {
        self.table.borrow().misses
    }

    pub fn variable(&self, number: usize) -> Bdd {
        let mut table = self.table.borrow_mut();
        while table.variables.len() <= number {
            let made = self.manager.with_manager_exclusive(|manager| {
                let added = manager.add_vars(1).start;
                BDDFunction::var(manager, added)
            });
            let handle = table.handle(made);
            table.variables.push(handle);
        }
        table.variables[number]
    }

    pub fn literal(&self, variable: usize, value: bool) -> Bdd {
        let positive = self.variable(variable);
        if value { positive } else { self.not(positive) }
    }

    #[inline]
    fn apply(&self, operation: Operation, left: Bdd, right: Bdd) -> Bdd {
        let mut table = self.table.borrow_mut();
        match table.results[table.slot(operation, left, right)] {
            (known, a, b, result) if (known, a, b) == (operation, left, right) => result,
            _ => table.compute(operation, left, right),
        }
    }

    #[inline]
    pub fn and(&self, a: Bdd, b: Bdd) -> Bdd {
        match (a.min(b), a.max(b)) {
            (Bdd::FALSE, _) => Bdd::FALSE,
            (low, high) if low == Bdd::TRUE || low == high => high,
            (low, high) => self.apply(Operation::And, low, high),
        }
    }

    #[inline]
    pub fn or(&self, a: Bdd, b: Bdd) -> Bdd {
        match (a.min(b), a.max(b)) {
            (Bdd::TRUE, _) => Bdd::TRUE,
            (low, high) if low == Bdd::FALSE || low == high => high,
            (low, high) => self.apply(Operation::Or, low, high),
        }
    }

    pub fn not(&self, f: Bdd) -> Bdd {
        self.apply(Operation::Xor, Bdd::TRUE, f)
    }

    pub fn without(&self, f: Bdd, removed: Bdd) -> Bdd {
        self.and(f, self.not(removed))
    }

    pub fn meet(&self, a: Bdd, b: Bdd) -> bool {
        self.and(a, b) != Bdd::FALSE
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
        self.apply(Operation::Exists, f, variables)
    }

    /// `None` for a constant.
    pub fn branch(&self, f: Bdd) -> Option<Branch> {
        let mut table = self.table.borrow_mut();
        if let Some(&Some(known)) = table.branches.get(f.0 as usize) {
            return Some(known);
        }
        let function = &table.functions[f.0 as usize];
        let (high, low) = function.cofactors()?;
        let level = function
            .with_manager_shared(|manager, edge| manager.get_node(edge).unwrap_inner().level());
        let branch = Branch {
            variable: level as usize,
            high: table.handle(Ok(high)),
            low: table.handle(Ok(low)),
        };
        let count = table.functions.len();
        table.branches.resize(count, None);
        table.branches[f.0 as usize] = Some(branch);
        Some(branch)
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
                    self.apply(Operation::Xor, self.all(args.next()), self.not(self.all(args)))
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
