//! Sampled plays: how their loser chooses, and what is true of them.

use fastrand::Rng;

use crate::spec::{Formula, Letter, Memo, Op};

/// The start of a play, of at most 64 steps.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Sample {
    pub steps: Vec<Letter>,
    /// The steps from here on repeat. `None` if the play ends as soon as the loser has no hope left.
    pub loop_start: Option<usize>,
}

/// How the loser of a sampled play chooses: at random for a while, and then in a cycle.
pub struct Habit {
    /// What it would like in each phase.
    pub favourites: Vec<Letter>,
    lead_in: usize,
}

impl Habit {
    pub const LONGEST_PLAY: usize = 64;

    pub fn random(signals: usize, rng: &mut Rng) -> Habit {
        let bias = [0.2, 0.5, 0.5, 0.8][rng.usize(..4)];
        let (lead_in, period) =
            ([0, 1, 3, 6, 12, 20][rng.usize(..6)], [1, 1, 2, 3, 5, 8][rng.usize(..6)]);
        // Many designs get somewhere only if a signal is held for some steps.
        let steadiness = [0.0, 0.6][rng.usize(..2)];
        let mut letter: Letter = (0..signals).map(|_| rng.f64() < bias).collect();
        let mut next = |_| {
            letter.iter_mut().for_each(|bit| {
                *bit = if rng.f64() < steadiness { *bit } else { rng.f64() < bias }
            });
            letter.clone()
        };
        Habit { favourites: (0..lead_in + period).map(&mut next).collect(), lead_in }
    }

    pub fn phase(&self, time: usize) -> usize {
        match time.checked_sub(self.lead_in) {
            Some(later) => self.lead_in + later % (self.favourites.len() - self.lead_in),
            None => time,
        }
    }
}

/// One play, with a bit for each step.
pub struct Steps {
    signals: Vec<u64>,
    pub count: usize,
    /// `None` if nothing is known of what follows.
    loop_start: Option<usize>,
}

impl Steps {
    pub fn new(sample: &Sample) -> Steps {
        let mut signals = vec![0; sample.steps.first().map_or(0, Vec::len)];
        for (time, letter) in sample.steps.iter().enumerate() {
            signals.iter_mut().zip(letter).for_each(|(bits, &bit)| *bits |= u64::from(bit) << time);
        }
        Steps { signals, count: sample.steps.len(), loop_start: sample.loop_start }
    }

    fn all(&self) -> u64 {
        u64::MAX >> (64 - self.count)
    }

    fn before(&self, steps: u64) -> u64 {
        steps >> 1 | self.loop_start.map_or(0, |start| (steps >> start & 1) << (self.count - 1))
    }

    /// Where `held` lasts until `end`, or if `is_weak` for ever.
    fn until(&self, held: u64, end: u64, is_weak: bool) -> u64 {
        let mut steps = if is_weak { self.all() } else { 0 };
        loop {
            let next = end | (held & self.before(steps));
            if std::mem::replace(&mut steps, next) == next {
                return steps;
            }
        }
    }

    /// The steps from which the formula surely fails, and those from which it surely holds.
    pub fn sure(&self, formula: &Formula, memo: &mut Memo<[u64; 2]>) -> [u64; 2] {
        memo.of(formula, |memo| {
            let (all, mut args) = (self.all(), formula.args().iter());
            let mut arg = || args.next().map(|arg| self.sure(arg, memo));
            let and = |a: [u64; 2], b: [u64; 2]| [a[0] | b[0], a[1] & b[1]];
            let or = |a: [u64; 2], b: [u64; 2]| [a[0] & b[0], a[1] | b[1]];
            let not = |[fails, holds]: [u64; 2]| [holds, fails];
            let until = |held: [u64; 2], end: [u64; 2], is_weak: bool| {
                [
                    self.until(end[0], end[0] & held[0], !is_weak),
                    self.until(held[1], end[1], is_weak),
                ]
            };
            let (yes, no) = ([0, all], [all, 0]);
            match formula.op() {
                Op::Const(value) => {
                    if value {
                        yes
                    } else {
                        no
                    }
                }
                Op::Signal(id) => [all & !self.signals[id.index()], self.signals[id.index()]],
                Op::And => std::iter::from_fn(arg).fold(yes, and),
                Op::Or => std::iter::from_fn(arg).fold(no, or),
                op => match (op, arg().unwrap_or(no), arg().unwrap_or(no)) {
                    (Op::Not, a, _) => not(a),
                    (Op::Implies, a, b) => or(not(a), b),
                    (Op::Iff, a, b) => or(and(a, b), and(not(a), not(b))),
                    (Op::Next, a, _) => a.map(|steps| self.before(steps)),
                    (Op::Eventually, a, _) => until(yes, a, false),
                    (Op::Always, a, _) => until(a, no, true),
                    (Op::Release, a, b) => not(until(not(a), not(b), false)),
                    (op, a, b) => until(a, b, op == Op::WeakUntil),
                },
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spec::Lasso;
    use crate::testing::*;

    #[test]
    fn what_is_sure_of_a_play_holds_however_it_goes_on() {
        let (mut rng, mut known) = (Rng::with_seed(1), 0);
        for round in 0..3000 {
            let (formula, trace) = (
                random_formula(&mut rng, 3, ALL_OPERATORS, 1 + round % 7),
                random_trace(&mut rng, 3),
            );
            let sure = |loop_start| {
                Steps::new(&Sample { steps: trace.steps.clone(), loop_start })
                    .sure(&formula, &mut Memo::default())
            };
            let (whole, open) = (sure(Some(trace.loop_start)), sure(None));
            let tail = random_trace(&mut rng, 3);
            let longer = Lasso {
                steps: [trace.steps.clone(), tail.steps].concat(),
                loop_start: trace.steps.len() + tail.loop_start,
            };
            for time in 0..trace.steps.len() {
                let truth = holds(&formula, &trace, time);
                assert_eq!(whole.map(|steps| steps >> time & 1 == 1), [!truth, truth]);
                assert_eq!(open[usize::from(!holds(&formula, &longer, time))] >> time & 1, 0);
                known += (open[0] | open[1]) >> time & 1;
            }
        }
        assert!(known > 4000, "{known}");
    }
}
