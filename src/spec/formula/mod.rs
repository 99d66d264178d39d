//! LTL formulas: immutable, shared, and compared by structure.
//!
//! A circuit can be exponentially larger as a tree, so a recursive walk goes through a [`Memo`].

pub(super) mod memo;
pub(super) mod name;
pub(super) mod print;
pub(super) mod trace;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashSet, FxHasher};

use crate::spec::{Memo, Name, SMALL, SignalId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Op {
    Const(bool),
    Signal(SignalId),
    Not,
    /// Of two or more operands.
    And,
    /// Of two or more operands.
    Or,
    Implies,
    Iff,
    Next,
    Eventually,
    Always,
    Until,
    WeakUntil,
    Release,
}

impl Op {
    pub fn is_temporal(self) -> bool {
        use Op::*;
        matches!(self, Next | Eventually | Always | Until | WeakUntil | Release)
    }

    /// And for true, Or for false: the connective of which `neutral` is the neutral element.
    pub fn junction(neutral: bool) -> Op {
        if neutral { Op::And } else { Op::Or }
    }
}

#[derive(Debug, Clone)]
pub struct Formula(Arc<Node>);

#[derive(Debug)]
struct Node {
    hash: u64,
    op: Op,
    size: u32,
    depth: u32,
    length: u32,
    is_boolean: bool,
    args: Vec<Formula>,
    name: Option<Box<Name>>,
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(&other.0, &mut FxHashSet::default())
    }
}

impl Eq for Formula {}

impl Node {
    /// A pair in `met` need not be compared again: had it differed, the comparison would be over.
    fn equals(&self, other: &Node, met: &mut FxHashSet<[*const Node; 2]>) -> bool {
        if std::ptr::eq(self, other) {
            return true;
        }
        if (self.hash, self.op, self.args.len()) != (other.hash, other.op, other.args.len()) {
            return false;
        }
        if self.size as usize > SMALL && !met.insert([self, other]) {
            return true;
        }
        let mut same = |a: &Formula, b: &Formula| a.0.equals(&b.0, met);
        let same_name = match (self.name.as_deref(), other.name.as_deref()) {
            (
                Some(Name::Definition { text, meaning }),
                Some(Name::Definition { text: other_text, meaning: other_meaning }),
            ) => text == other_text && same(meaning, other_meaning),
            (name, other_name) => name == other_name,
        };
        same_name && self.args.iter().zip(&other.args).all(|(a, b)| same(a, b))
    }
}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Formula {
    /// Exactly this operator over these operands, as a reader found them.
    pub fn verbatim(op: Op, args: Vec<Formula>) -> Formula {
        let mut hasher = FxHasher::default();
        (op, &args).hash(&mut hasher);
        Formula(Arc::new(Node {
            hash: hasher.finish(),
            op,
            size: args.iter().fold(1, |sum: u32, arg| sum.saturating_add(arg.0.size)),
            depth: 1 + args.iter().map(|arg| arg.0.depth).max().unwrap_or(0),
            length: (args.iter()).fold(u32::from(matches!(op, Op::Signal(_))), |sum, arg| {
                sum.saturating_add(arg.0.length)
            }),
            is_boolean: !op.is_temporal() && args.iter().all(Formula::is_boolean),
            args,
            name: None,
        }))
    }

    /// The same formula under a name, which it keeps until a part of it is changed.
    pub fn named(&self, name: Name) -> Formula {
        if self.as_const().is_some() {
            return self.clone();
        }
        let mut hasher = FxHasher::default();
        (self, &name).hash(&mut hasher);
        let length = match &name {
            Name::Window { body, .. } => body.0.length,
            Name::Comparison(_) | Name::Definition { .. } => 1,
            Name::Unchanged(_) => 2,
        };
        let (hash, args, name) = (hasher.finish(), self.0.args.clone(), Some(Box::new(name)));
        Formula(Arc::new(Node { hash, length, args, name, ..*self.0 }))
    }

    pub fn name(&self) -> Option<&Name> {
        self.0.name.as_deref()
    }

    /// Whether it reads as one word: a signal, a comparison or a definition.
    pub fn is_atom(&self) -> bool {
        match self.name() {
            Some(Name::Comparison(_) | Name::Definition { .. }) => true,
            Some(Name::Window { .. } | Name::Unchanged(_)) | None => {
                matches!(self.op(), Op::Signal(_))
            }
        }
    }

    /// Folds constants and repeated operators, and flattens conjunctions and disjunctions.
    pub fn new(op: Op, args: Vec<Formula>) -> Formula {
        use Op::*;
        match (op, args.as_slice()) {
            (And | Or, _) => Formula::junction(op == And, args),
            (Not, [a]) => a.not(),
            (Next | Eventually | Always, [a]) if a.as_const().is_some() => a.clone(),
            (Eventually | Always, [a]) if a.op() == op => a.clone(),
            (_, [a, b]) => match (op, a.as_const(), b.as_const()) {
                (Implies, Some(false), _) | (WeakUntil, Some(true), _) => Formula::constant(true),
                (Implies | Iff, _, Some(false)) => a.not(),
                (Iff, Some(false), _) => b.not(),
                (Iff, _, Some(true)) => a.clone(),
                (WeakUntil, _, Some(false)) => a.always(),
                (_, _, Some(_)) => b.clone(),
                (Until, Some(true), _) => b.eventually(),
                (Release, Some(false), _) => b.always(),
                (_, Some(_), _) => b.clone(),
                _ => Formula::verbatim(op, args),
            },
            _ => Formula::verbatim(op, args),
        }
    }

    /// A conjunction if `neutral` is true, else a disjunction.
    pub fn junction(neutral: bool, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let op = Op::junction(neutral);
        let mut seen = FxHashSet::default();
        let mut args = Vec::new();
        for part in parts {
            match part.as_const() {
                Some(value) if value == neutral => {}
                Some(_) => return part,
                None if part.name().is_some() => {
                    args.extend(seen.insert(part.clone()).then_some(part))
                }
                None => args.extend(
                    part.operands(op).iter().filter(|&arg| seen.insert(arg.clone())).cloned(),
                ),
            }
        }
        match args.len() {
            0 => Formula::constant(neutral),
            1 => args.remove(0),
            _ => Formula::verbatim(op, args),
        }
    }

    pub fn constant(value: bool) -> Formula {
        Formula::verbatim(Op::Const(value), Vec::new())
    }

    pub fn signal(id: SignalId) -> Formula {
        Formula::verbatim(Op::Signal(id), Vec::new())
    }

    pub fn literal(id: SignalId, value: bool) -> Formula {
        Formula::signal(id).with_sign(value)
    }

    pub fn and(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::junction(true, parts)
    }

    pub fn or(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::junction(false, parts)
    }

    pub fn not(&self) -> Formula {
        match self.op() {
            Op::Const(value) => Formula::constant(!value),
            Op::Not if self.name().is_none() => self.args()[0].clone(),
            _ => Formula::verbatim(Op::Not, vec![self.clone()]),
        }
    }

    pub fn with_sign(&self, positive: bool) -> Formula {
        if positive { self.clone() } else { self.not() }
    }

    pub fn binary(&self, op: Op, right: &Formula) -> Formula {
        Formula::new(op, vec![self.clone(), right.clone()])
    }

    pub fn implies(&self, conclusion: &Formula) -> Formula {
        self.binary(Op::Implies, conclusion)
    }

    pub fn delayed(&self, steps: usize) -> Formula {
        (0..steps).fold(self.clone(), |formula, _| Formula::new(Op::Next, vec![formula]))
    }

    /// At all steps from `first` to `last` if `all`, else at one of them.
    pub fn within(&self, first: usize, last: usize, all: bool) -> Formula {
        if last < first {
            return Formula::constant(all);
        }
        let widen = |later: Formula, _| Formula::junction(all, [self.clone(), later.delayed(1)]);
        let window = (first..last).fold(self.clone(), widen).delayed(first);
        if first == last {
            return window;
        }
        window.named(Name::Window { first, last, all, body: self.clone() })
    }

    pub fn eventually(&self) -> Formula {
        Formula::new(Op::Eventually, vec![self.clone()])
    }

    pub fn always(&self) -> Formula {
        Formula::new(Op::Always, vec![self.clone()])
    }

    pub fn op(&self) -> Op {
        self.0.op
    }

    pub fn args(&self) -> &[Formula] {
        &self.0.args
    }

    /// The operands if the top operator is `op`, else the formula alone.
    pub fn operands(&self, op: Op) -> &[Formula] {
        if self.op() == op { self.args() } else { std::slice::from_ref(self) }
    }

    /// The operand, if the top operator is the unary `op`.
    pub fn under(&self, op: Op) -> Option<&Formula> {
        (self.op() == op).then(|| &self.args()[0])
    }

    pub fn as_const(&self) -> Option<bool> {
        if let Op::Const(value) = self.op() { Some(value) } else { None }
    }

    pub fn as_literal(&self) -> Option<(SignalId, bool)> {
        match self.under(Op::Not).unwrap_or(self).op() {
            Op::Signal(id) => Some((id, self.op() != Op::Not)),
            _ => None,
        }
    }

    /// Whether there is no temporal operator in it.
    pub fn is_boolean(&self) -> bool {
        self.0.is_boolean
    }

    /// Nodes of the formula as a tree, which is what printing it costs.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    pub fn depth(&self) -> usize {
        self.0.depth as usize
    }

    /// The same operator over changed operands.
    pub fn map(&self, change: impl FnMut(&Formula) -> Formula) -> Formula {
        if self.args().is_empty() {
            return self.clone();
        }
        let args: Vec<Formula> = self.args().iter().map(change).collect();
        if self.name().is_some() && args == self.args() {
            return self.clone();
        }
        Formula::new(self.op(), args)
    }

    /// What [`Formula::new`] makes of a verbatim formula, at every level.
    pub fn folded(&self) -> Formula {
        self.rewritten(&mut |_| None)
    }

    pub fn substitute(&self, value: &mut impl FnMut(SignalId) -> Formula) -> Formula {
        self.rewritten(&mut |part| match part.op() {
            Op::Signal(id) => {
                Some(value(id)).filter(|new| new.op() != part.op() || new.name().is_some())
            }
            _ => None,
        })
    }

    /// With the outermost parts replaced for which `replace` has a replacement, and folded.
    pub fn rewritten(&self, replace: &mut impl FnMut(&Formula) -> Option<Formula>) -> Formula {
        fn walk(
            formula: &Formula,
            replace: &mut impl FnMut(&Formula) -> Option<Formula>,
            memo: &mut Memo<Formula>,
        ) -> Formula {
            memo.of(formula, |memo| {
                replace(formula).unwrap_or_else(|| formula.map(|arg| walk(arg, replace, memo)))
            })
        }
        walk(self, replace, &mut Memo::default())
    }

    /// Calls `visitor` on every subformula, outermost and leftmost first, and goes on to the
    /// operands if it returns true. A large part that occurs again is skipped.
    pub fn descend<'a>(&'a self, visitor: &mut impl FnMut(&'a Formula) -> bool) {
        fn walk<'a>(
            formula: &'a Formula,
            visitor: &mut impl FnMut(&'a Formula) -> bool,
            memo: &mut Memo<()>,
        ) {
            memo.of(formula, |memo| {
                if visitor(formula) {
                    formula.args().iter().for_each(|arg| walk(arg, visitor, memo));
                }
            })
        }
        walk(self, visitor, &mut Memo::default())
    }

    /// Calls `visitor` at least once on every subformula, outermost and leftmost first.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Formula)) {
        self.descend(&mut |part| {
            visitor(part);
            true
        });
    }

    /// Each signal once, in order of appearance.
    pub fn signals(&self) -> Vec<SignalId> {
        let (mut seen, mut signals) = (FxHashSet::default(), Vec::new());
        self.visit(&mut |part| match part.op() {
            Op::Signal(id) if seen.insert(id) => signals.push(id),
            _ => {}
        });
        signals
    }

    /// Calls `visitor` on what a reader sees: nothing inside an atom, and a window's body once.
    pub fn visit_as_written<'a>(&'a self, visitor: &mut dyn FnMut(&'a Formula)) {
        self.descend(&mut |part| {
            visitor(part);
            if let Some(Name::Window { body, .. }) = part.name() {
                body.visit_as_written(visitor);
            }
            part.name().is_none()
        });
    }

    /// Occurrences of atoms: the measure of how long an assumption is.
    pub fn length(&self) -> usize {
        self.0.length as usize
    }

    /// The conjuncts, also those under `G`: `G (a & b)` gives `G a` and `G b`.
    pub fn conjuncts(&self) -> Vec<Formula> {
        let mut conjuncts = Vec::new();
        self.descend(&mut |part| {
            match part.op() {
                Op::Const(true) => {}
                Op::And if !matches!(part.name(), Some(Name::Comparison(_))) => return true,
                Op::Always => {
                    conjuncts.extend(part.args()[0].conjuncts().iter().map(Formula::always))
                }
                _ => conjuncts.push(part.clone()),
            }
            false
        });
        conjuncts
    }
}
