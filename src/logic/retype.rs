//! Formulas over bits, rewritten into comparisons of whole variables and the file's definitions.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::cover::{Sets, Slot, Vocabulary, cover};
use super::phrase::negated;
use super::simplify::{undelayed, visible_op, visible_operands};
use super::{Bdd, Bdds};
use crate::spec::{Domain, Formula, Name, Op, SignalId, Signals};

/// The steps in a row that one cover can span.
const STEPS: usize = 3;
/// A formula over bits is left as it is if one over values would take more cubes than this.
const MOST_CUBES: usize = 256;
/// A formula over more variables is rewritten part by part.
const MOST_SLOTS: usize = 16;

/// A formula that means the same on all traces whose variables stay in range.
pub fn retyped(signals: &Signals, formula: &Formula) -> Formula {
    Retyper::new(signals).retyped(formula)
}

/// For many formulas, as it remembers their parts.
pub struct Retyper<'s> {
    signals: &'s Signals,
    steps: OnceCell<StepBdds>,
    known: FxHashMap<Formula, Formula>,
}

impl<'s> Retyper<'s> {
    pub fn new(signals: &'s Signals) -> Self {
        Retyper { signals, steps: OnceCell::new(), known: FxHashMap::default() }
    }

    pub fn retyped(&mut self, formula: &Formula) -> Formula {
        if let Some(known) = self.known.get(formula) {
            return known.clone();
        }
        let result = match formula.name() {
            Some(Name::Window { first, last, all, body }) => {
                self.retyped(body).within(*first, *last, *all)
            }
            Some(_) => formula.clone(),
            None if !self.may_improve(formula) => formula.clone(),
            None => self.rewritten(formula),
        };
        self.known.insert(formula.clone(), result.clone());
        result
    }

    fn is_typed(&self, id: SignalId) -> bool {
        self.signals[self.signals.owner(id)].domain != Domain::Boolean
    }

    fn may_improve(&self, formula: &Formula) -> bool {
        let present = formula.signals();
        let fits = |one: &Formula| one.signals().iter().all(|id| present.contains(id));
        present.iter().any(|&id| self.is_typed(id)) || self.signals.definitions.iter().any(fits)
    }

    /// What to minimise: first the raw bits that a reader would see, then the length.
    fn cost(&self, formula: &Formula) -> (usize, usize) {
        let mut bits = 0;
        formula.visit_as_written(&mut |part| {
            bits +=
                usize::from(matches!(visible_op(part), Some(Op::Signal(id)) if self.is_typed(id)));
        });
        (bits, formula.length())
    }

    /// The best of three ways: part by part, step by step, and as a whole.
    fn rewritten(&mut self, formula: &Formula) -> Formula {
        // Nothing is shorter than one atom, and the parts of a wide comparison are hard to say.
        let has_bits = self.cost(formula).0 > 0;
        let atom = has_bits.then(|| self.covered(formula, 1)).flatten();
        if let Some(atom) = atom.filter(|atom| atom.length() <= 1) {
            return atom;
        }
        let mut best = formula.map(|arg| self.retyped(arg));
        let (all, parts) = match (formula.op(), formula.args()) {
            (Op::Implies, [premise, then]) => {
                (false, Formula::or([negated(premise), then.clone()]))
            }
            (Op::And, _) => (true, formula.clone()),
            (Op::Or | Op::Not | Op::Iff | Op::Signal(_), _) => (false, formula.clone()),
            _ => return best,
        };
        let (near, far): (Vec<Formula>, Vec<Formula>) =
            visible_operands(&parts, all).iter().cloned().partition(|part| span(part) <= STEPS);
        if near.is_empty() {
            return best;
        }
        let mut ways = Vec::new();
        if visible_operands(&parts, all).len() > 1 {
            ways.extend(self.step_by_step(all, visible_operands(&parts, all)));
        }
        let most = match self.cost(&best) {
            (0, length) => length.min(MOST_CUBES),
            _ => MOST_CUBES,
        };
        if let Some(whole) = self.covered(&Formula::junction(all, near), most) {
            let far = far.iter().map(|part| self.retyped(part));
            ways.push(Formula::junction(all, [whole].into_iter().chain(far)));
        }
        for way in ways {
            if self.cost(&way) < self.cost(&best) {
                best = self.shaped_like(formula, way);
            }
        }
        best
    }

    /// With the operands joined that are about one step and share a variable, if there are any.
    fn step_by_step(&mut self, all: bool, operands: &[Formula]) -> Option<Formula> {
        let mut groups: Vec<(usize, Formula)> = Vec::new();
        for (delay, part) in operands.iter().map(undelayed) {
            let variables = self.signals.variables_of(part);
            let joins = |(step, other): &&mut (usize, Formula)| {
                (*step == delay && part.is_boolean() && other.is_boolean())
                    && self.signals.variables_of(other).iter().any(|one| variables.contains(one))
            };
            match groups.iter_mut().find(joins) {
                Some((_, other)) => *other = Formula::junction(all, [other.clone(), part.clone()]),
                None => groups.push((delay, part.clone())),
            }
        }
        let is_new = groups.len() < operands.len() && (groups.len() > 1 || groups[0].0 > 0);
        let each = groups.iter().map(|(delay, group)| self.retyped(group).delayed(*delay));
        is_new.then(|| Formula::junction(all, each))
    }

    /// An implication again, if `original` was one and something of its premise is left.
    fn shaped_like(&self, original: &Formula, formula: Formula) -> Formula {
        let (Op::Implies, [premise, _]) = (original.op(), original.args()) else { return formula };
        let variables = self.signals.variables_of(premise);
        let (premises, conclusions): (Vec<Formula>, Vec<Formula>) =
            visible_operands(&formula, false).iter().cloned().partition(|part| {
                span(part) <= span(premise)
                    && self.signals.variables_of(part).iter().all(|one| variables.contains(one))
            });
        if conclusions.is_empty() {
            return formula;
        }
        negated(&Formula::or(premises)).implies(&Formula::or(conclusions))
    }

    fn covered(&self, formula: &Formula, most: usize) -> Option<Formula> {
        if span(formula) > STEPS || !self.may_improve(formula) {
            return None;
        }
        let mut slots = Vec::new();
        self.slots(formula, 0, &mut slots);
        if slots.len() > MOST_SLOTS {
            return None;
        }
        let steps = self.steps.get_or_init(|| StepBdds::new(self.signals));
        let (vocabulary, set) = (Vocabulary::new(self.signals, slots), steps.of(formula));
        cover(steps, self.signals, &vocabulary, (&set, &set), most)
    }

    fn slots(&self, formula: &Formula, delay: usize, found: &mut Vec<Slot>) {
        if !formula.is_boolean() {
            let delay = delay + usize::from(formula.op() == Op::Next);
            return formula.args().iter().for_each(|arg| self.slots(arg, delay, found));
        }
        for variable in self.signals.variables_of(formula) {
            if !found.contains(&(variable, delay)) {
                found.push((variable, delay));
            }
        }
    }
}

/// How many steps in a row decide the formula. There is no bound for a window, which stays whole.
fn span(formula: &Formula) -> usize {
    let longest = || formula.args().iter().map(span).max().unwrap_or(1);
    match formula.op() {
        _ if formula.is_boolean() => 1,
        _ if matches!(formula.name(), Some(Name::Window { .. })) => usize::MAX,
        Op::Next => longest().saturating_add(1),
        op if op.is_temporal() => usize::MAX,
        _ => longest(),
    }
}

/// BDDs over all signals in [`STEPS`] steps.
struct StepBdds {
    bdds: Bdds,
    /// The place of each signal in the order.
    ranks: Vec<usize>,
}

impl StepBdds {
    fn new(signals: &Signals) -> StepBdds {
        // The bits of wide numbers are interleaved, or a comparison of two would be exponential.
        const WIDEST_BLOCK: usize = 5;
        let mut order: Vec<SignalId> = signals.ids().collect();
        order.sort_by_key(|&id| {
            let bits = &signals[signals.owner(id)].bits;
            bits.iter().position(|&bit| bit == id).filter(|_| bits.len() > WIDEST_BLOCK)
        });
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, id)| ranks[id.index()] = rank);
        StepBdds { bdds: Bdds::new(), ranks }
    }

    fn at(&self, formula: &Formula, delay: usize) -> Bdd {
        let (bdds, args) = (&self.bdds, formula.args());
        let signal = |id: SignalId| bdds.variable(self.ranks[id.index()] * STEPS + delay);
        if formula.is_boolean() {
            return bdds.of_formula(formula, &signal);
        }
        if formula.op() == Op::Next {
            return self.at(&args[0], delay + 1);
        }
        let holes = (0..args.len()).map(|position| Formula::signal(SignalId::new(position)));
        let operator = Formula::verbatim(formula.op(), holes.collect());
        bdds.of_formula(&operator, &|hole| self.at(&args[hole.index()], delay))
    }
}

impl Sets for StepBdds {
    type Set = Bdd;

    fn and(&self, a: &Bdd, b: &Bdd) -> Bdd {
        self.bdds.and(*a, *b)
    }

    fn or(&self, a: &Bdd, b: &Bdd) -> Bdd {
        self.bdds.or(*a, *b)
    }

    fn not(&self, set: &Bdd) -> Bdd {
        self.bdds.not(*set)
    }

    fn is_empty(&self, set: &Bdd) -> bool {
        *set == Bdd::FALSE
    }

    fn of(&self, formula: &Formula) -> Bdd {
        self.at(formula, 0)
    }
}
