//! Random walks among the good traces, with the environment free or bound to a strategy.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::model::{Space, State, arrival};
use super::solve::{Arena, Paths, Rule};
use crate::engine::Sample;
use crate::engine::sample::Habit;
use crate::logic::diagram::Set;

/// A strategy that the walks keep to.
pub struct Guide<'g> {
    pub arena: &'g Arena,
    pub rules: &'g [Rule],
    /// The moves that force the play into a set.
    pub moves_into: &'g dyn Fn(&Set) -> Set,
}

pub struct Walker<'w> {
    space: &'w Space<'w>,
    good: &'w Paths,
    strategy: Option<&'w Guide<'w>>,
    /// The rules of the registers that only the strategy's game has.
    extra: Vec<Set>,
    bits: Vec<usize>,
    hopeful: Set,
    /// For a state and the rule that it follows: the moves, and the whole steps that leave hope.
    options: FxHashMap<(State, Option<usize>), [Set; 2]>,
}

impl<'w> Walker<'w> {
    pub fn new(space: &'w Space<'w>, good: &'w Paths, strategy: Option<&'w Guide<'w>>) -> Self {
        let (mut bits, mut extra) = (good.bits.clone(), Vec::new());
        if let Some(arena) = strategy.map(|guide| guide.arena) {
            bits.extend(arena.bits.iter().filter(|bit| !good.bits.contains(bit)));
            extra = space.rules_of(&bits[good.bits.len()..]);
            extra.push(space.flagging(&arena.flags).not());
        }
        Walker {
            space,
            good,
            strategy,
            extra,
            bits,
            hopeful: good.region(space).primed(),
            options: FxHashMap::default(),
        }
    }

    fn options(&self, state: &State, rule: Option<usize>) -> [Set; 2] {
        let (space, here) = (self.space, self.space.point(state, &self.bits));
        let moves = match self.strategy.zip(rule) {
            Some((guide, rule)) => (guide.moves_into)(&guide.rules[rule].target).given(&here),
            None => space.diagrams.constant(true),
        };
        let steps = self
            .good
            .clusters
            .iter()
            .chain(&self.extra)
            .fold(moves.clone(), |steps, cluster| steps.and(&cluster.given(&here)));
        [moves, steps.and(&self.hopeful)]
    }

    fn walk(&mut self, rng: &mut Rng) -> Option<Sample> {
        let space = self.space;
        let habit = Habit::random(space.spec.signals.len(), rng);
        let (mut state, mut counters, mut steps, mut times) =
            (State::new(), Vec::new(), Vec::new(), FxHashMap::default());
        while steps.len() < Habit::LONGEST_PLAY {
            let phase = habit.phase(steps.len());
            if let Some(time) = times.insert((state.clone(), counters.clone(), phase), steps.len())
            {
                return Some(Sample { steps, loop_start: Some(time) });
            }
            let mut values = space.step_from(&state, &habit.favourites[phase]);
            let rule = match self.strategy {
                Some(guide) => Some(Rule::follow(guide.rules, &values, &mut counters)?),
                None => None,
            };
            let key = (state, rule);
            if !self.options.contains_key(&key) {
                self.options.insert(key.clone(), self.options(&key.0, rule));
            }
            let [moves, hopeful] = &self.options[&key];
            // The environment ends all hope as soon as it has no move that leaves some.
            let is_doomed = hopeful.is_empty();
            if is_doomed { moves } else { hopeful }.pick(&mut values).then_some(())?;
            state = arrival(&values);
            steps.push(space.letter(&state));
            if is_doomed {
                return Some(Sample { steps, loop_start: None });
            }
        }
        // Timers make loops too long to wait for. What a strategy does late, it will likely go on doing.
        let loop_start = self.strategy.map(|_| steps.len() / 2);
        Some(Sample { steps, loop_start })
    }

    pub fn sample(mut self, count: usize, rng: &mut Rng) -> Vec<Sample> {
        (0..count).filter_map(|_| self.walk(rng)).collect()
    }
}
