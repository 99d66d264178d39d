//! Clauses that rule out staying in a trap for ever.
//!
//! The goal of a clause is a few windows that no play in the trap shows, so that reaching it is
//! progress. It starts as a cover of the ways out. Each good trace that the clause would exclude
//! then adds a window to it, or shows that the clause needs a premise.

use rustc_hash::FxHashSet;

use super::counter_plays::CounterPlays;
use super::obligation::{Obligation, When};
use super::search::Search;
use super::trap::{self, Trap, some_window};
use super::window::{self, Literal, Window, part};
use crate::automaton::{Bdd, Label, State};
use crate::logic::phrase::{bodies_under, negated, triggers};
use crate::spec::{Error, Formula, Lasso, Op};
use crate::subset::{minimal_subset, shrink};

const LONGEST_WINDOW: usize = 3;
const MOST_WINDOWS: usize = 8;
/// Each doubles the edges of the clause's automaton.
const MOST_RECURRING: usize = 8;
const MOST_EXCUSES: usize = 60;

/// The search for one trap and one length of windows.
struct Escape<'a> {
    search: &'a Search<'a>,
    counter: &'a CounterPlays,
    clauses: &'a [Formula],
    /// Plays in the trap. A clause is of use if it rules one out.
    plays: &'a [Lasso],
    length: usize,
    inside: Label,
    exits: Vec<Window>,
}

impl Search<'_> {
    /// The best clause found that rules out a play in `dead_end`, and can be kept beside `clauses`.
    pub fn liveness_clause(
        &self,
        counter: &CounterPlays,
        dead_end: &[State],
        clauses: &[Formula],
    ) -> Result<Option<Formula>, Error> {
        let plays =
            counter.endless_plays(&self.engine.store, dead_end, &mut self.screen.rng.borrow_mut());
        let traps = trap::around(self.engine, self.wanted, counter, dead_end);
        let mut escapes: Vec<Escape> = Vec::new();
        for trap in &traps {
            for length in 1..=LONGEST_WINDOW {
                let escape = Escape::new(self, counter, clauses, &plays, trap, length);
                if let Some(clause) = escape.best(escape.with_simple_premises()?)? {
                    return Ok(Some(clause));
                }
                escapes.push(escape);
                if self.screen.is_exhausted() {
                    return Ok(None);
                }
            }
        }
        for escape in escapes.iter().take_while(|_| !self.screen.is_exhausted()) {
            if let Some(clause) = escape.best(escape.with_premises_from_plays()?)? {
                return Ok(Some(clause));
            }
        }
        Ok(None)
    }
}

impl<'a> Escape<'a> {
    fn new(
        search: &'a Search,
        counter: &'a CounterPlays,
        clauses: &'a [Formula],
        plays: &'a [Lasso],
        trap: &Trap,
        length: usize,
    ) -> Self {
        let (engine, store, labels) =
            (search.engine, &search.engine.store, &search.engine.store.labels);
        let (mut inside, leaving) = trap.windows(engine, search.wanted, length);
        let hidden = |offset: usize| {
            let signals =
                engine.spec.signals.ids().filter(|signal| !search.screen.signals.contains(signal));
            signals.map(move |signal| Literal { offset, signal, value: true })
        };
        let hidden = window::bdd(store, &(0..length).flat_map(hidden).collect::<Window>());
        inside = labels.exists(inside, hidden);
        let mut uncovered = labels.without(labels.exists(leaving, hidden), inside);
        let mut escape =
            Escape { search, counter, clauses, plays, length, inside, exits: Vec::new() };
        while uncovered != Bdd::FALSE && escape.exits.len() < MOST_WINDOWS {
            let exit = escape.generalise(some_window(store, uncovered));
            uncovered = labels.without(uncovered, window::bdd(store, &exit));
            escape.exits.push(exit);
        }
        escape
    }

    fn is_progress(&self, window: &[Literal]) -> bool {
        let store = &self.search.engine.store;
        !store.labels.meet(window::bdd(store, window), self.inside)
    }

    /// Drops literals for as long as no play in the trap shows the window.
    fn generalise(&self, mut window: Window) -> Window {
        window.sort_by_key(|literal| (self.is_input(literal), literal.offset));
        let with_few_outputs = shrink(&window, |kept| self.is_progress(kept));
        // The system's answer to the last move must not be what the environment promises.
        window.sort_by_key(|literal| {
            (
                self.is_input(literal) || literal.offset + 1 < self.length,
                literal.offset,
                self.is_input(literal),
            )
        });
        let with_few_steps = shrink(&window, |kept| self.is_progress(kept));
        std::cmp::min_by_key(with_few_outputs, with_few_steps, |window| {
            self.search.screen.cost(&window::formula(window))
        })
    }

    fn plain(&self, when: When, recurring: Vec<Formula>) -> Obligation {
        Obligation { when, recurring, goal: self.exits.clone(), excuse: Formula::constant(false) }
    }

    fn rules_out_a_play(&self, obligation: &Obligation) -> bool {
        let formula = obligation.formula();
        self.plays.iter().any(|play| !play.satisfies(&formula))
    }

    /// Widens the goal until no good trace is excluded, if that can be done.
    fn made_permissive(&self, mut obligation: Obligation) -> Result<Option<Obligation>, Error> {
        while obligation.goal.len() <= MOST_WINDOWS
            && self.rules_out_a_play(&obligation)
            && !self.search.screen.is_exhausted()
        {
            let Some(good) = self.search.screen.excluded(&obligation.formula())? else {
                return Ok(Some(obligation));
            };
            let from =
                |time| window::of_trace(&good, time, self.length, &self.search.screen.signals);
            let widened = (0..good.steps.len())
                .rev()
                .map(from)
                .filter(|window| self.is_progress(window))
                .map(|window| Obligation {
                    goal: [obligation.goal.clone(), vec![self.generalise(window)]].concat(),
                    ..obligation.clone()
                });
            let admitting = widened.filter(|wider| good.satisfies(&wider.formula()));
            let Some(wider) =
                admitting.min_by_key(|wider| self.search.screen.cost(&wider.formula()))
            else {
                break;
            };
            obligation = wider;
        }
        Ok(None)
    }

    fn literals(&self) -> impl Iterator<Item = Formula> {
        self.search
            .screen
            .signals
            .iter()
            .flat_map(|&signal| [true, false].map(|value| Formula::literal(signal, value)))
    }

    /// Premises that are one literal, or that the specification has itself.
    fn with_simple_premises(&self) -> Result<Vec<Obligation>, Error> {
        for when in [When::AgainAndAgain, When::Once] {
            if let Some(obligation) = self.made_permissive(self.plain(when, Vec::new()))?
                && self.search.screen.can_keep_with(self.clauses, &obligation.formula())?
            {
                return Ok(vec![obligation]);
            }
        }
        let spec = self.search.engine.spec;
        let usable = |formula: &Formula| self.search.may_mention(formula);
        let whenever = self.literals().chain(triggers(spec).into_iter().filter(usable));
        let often =
            self.literals().chain(bodies_under(spec, Op::Eventually).into_iter().filter(usable));
        let premises = [When::AgainAndAgain, When::Once]
            .into_iter()
            .chain(whenever.map(When::Whenever))
            .map(|when| (when, Vec::new()));
        let mut found = Vec::new();
        for (when, recurring) in
            premises.chain(often.map(|often| (When::AgainAndAgain, vec![often])))
        {
            found.extend(self.made_permissive(self.plain(when, recurring))?);
        }
        Ok(found)
    }

    /// Premises that are taken from a play: a trigger on its way in, and what recurs in its loop.
    fn with_premises_from_plays(&self) -> Result<Vec<Obligation>, Error> {
        const LONGEST_LOOP: usize = 8;
        let mut found = Vec::new();
        for play in self
            .plays
            .iter()
            .filter(|play| play.steps.len() - play.loop_start <= LONGEST_LOOP)
            .take(2)
        {
            let from =
                |time, length| window::of_trace(play, time, length, &self.search.screen.signals);
            let looping = play.loop_start..play.steps.len();
            let mut singles: Vec<Window> = looping
                .clone()
                .flat_map(|time| from(time, 1))
                .map(|literal| vec![literal])
                .collect();
            singles.sort_by_key(|single| (!self.is_input(&single[0]), !single[0].value, single[0]));
            for recurring in [singles, looping.map(|time| from(time, self.length)).collect()] {
                for time in (0..=play.loop_start).rev().take(3) {
                    for is_lasting in [true, false] {
                        found.extend(self.with_premise(
                            from(time, self.length),
                            is_lasting,
                            &recurring,
                        )?);
                    }
                }
                if !found.is_empty() {
                    return Ok(found);
                }
            }
        }
        Ok(found)
    }

    /// Adds windows of `recurring` to the premise until the clause is permissive, and then drops the
    /// literals that it does not need.
    fn with_premise(
        &self,
        trigger: Window,
        is_lasting: bool,
        recurring: &[Window],
    ) -> Result<Option<Obligation>, Error> {
        // Window 0 is the trigger, and the others recur.
        type Piece = (usize, Literal);
        let premise = |pieces: &[Piece], goal: &[Window]| {
            let timeless = |index: usize| window::formula(&window::aligned(&part(pieces, index)));
            let when = if is_lasting {
                When::IfEver(timeless(0))
            } else {
                When::Whenever(window::formula(&part(pieces, 0)))
            };
            Obligation {
                goal: goal.to_vec(),
                ..self.plain(when, (1..=MOST_RECURRING).map(timeless).collect())
            }
        };
        let mut pieces: Vec<Piece> = trigger.into_iter().map(|literal| (0, literal)).collect();
        for index in 1..=MOST_RECURRING {
            let Some(good) =
                self.search.screen.excluded(&premise(&pieces, &self.exits).formula())?
            else {
                break;
            };
            let is_missing =
                |often: &&Window| !good.satisfies(&window::formula(often).eventually().always());
            let Some(often) = recurring.iter().find(is_missing) else { break };
            pieces.extend(often.iter().map(|&literal| (index, literal)));
        }
        let Some(full) = self.made_permissive(premise(&pieces, &self.exits))? else {
            return Ok(None);
        };
        pieces.sort_by_key(|(index, literal)| (self.is_input(literal), *index == 0));
        let is_permissive = |kept: &[Piece]| {
            Ok(!self.search.screen.is_exhausted()
                && self.search.screen.excluded(&premise(kept, &full.goal).formula())?.is_none())
        };
        Ok(Some(premise(&minimal_subset::<_, Error>(&pieces, is_permissive)?, &full.goal)))
    }

    fn is_input(&self, literal: &Literal) -> bool {
        self.search.engine.spec.signals.is_input(literal.signal)
    }

    /// The cheapest of some permissive clauses that the environment can keep, if need be with an excuse.
    fn best(&self, mut candidates: Vec<Obligation>) -> Result<Option<Formula>, Error> {
        const MOST_TRIED: usize = 12;
        candidates.sort_by_cached_key(|obligation| self.search.screen.cost(&obligation.formula()));
        for obligation in candidates.iter().take(MOST_TRIED) {
            if self.search.screen.can_keep_with(self.clauses, &obligation.formula())? {
                return self.tightened(obligation).map(Some);
            }
        }
        // With no way out in its goal, a clause could only be kept through its excuse.
        for obligation in candidates.iter().filter(|_| !self.exits.is_empty()).take(2) {
            for excused in self
                .excuses(obligation)
                .take(MOST_EXCUSES)
                .take_while(|_| !self.search.screen.is_exhausted())
            {
                let clause = excused.formula();
                if self.search.screen.can_keep_with(self.clauses, &clause)?
                    && self.search.is_broken_in(self.counter, &clause)?
                {
                    return self.tightened(&excused).map(Some);
                }
            }
        }
        Ok(None)
    }

    /// Weaker clauses, which owe the goal only if the system does its part.
    fn excuses(&self, obligation: &Obligation) -> impl Iterator<Item = Obligation> {
        let spec = self.search.engine.spec;
        let is_systems = |formula: &Formula| {
            formula
                .signals()
                .iter()
                .all(|id| !spec.signals.is_input(*id) && self.search.screen.signals.contains(id))
        };
        let written =
            [Op::Eventually, Op::Always].into_iter().flat_map(|op| bodies_under(spec, op));
        let mut parts: Vec<Formula> =
            self.literals().chain(written).chain(triggers(spec)).filter(is_systems).collect();
        let mut seen = FxHashSet::default();
        parts.retain(|part| seen.insert(part.clone()));
        parts.sort_by_key(Formula::length);
        parts.into_iter().flat_map(move |part| {
            let sometimes = Obligation {
                recurring: [obligation.recurring.clone(), vec![part.clone()]].concat(),
                ..obligation.clone()
            };
            [Obligation { excuse: negated(&part), ..obligation.clone() }, sometimes]
        })
    }

    /// With only the windows that the goal needs.
    fn tightened(&self, obligation: &Obligation) -> Result<Formula, Error> {
        let with =
            |goal: &[Window]| Obligation { goal: goal.to_vec(), ..obligation.clone() }.formula();
        let mut goal = obligation.goal.clone();
        goal.sort_by_key(|window| {
            std::cmp::Reverse(self.search.screen.cost(&window::formula(window)))
        });
        let is_fine = |goal: &[Window]| {
            Ok(self.search.screen.excluded(&with(goal))?.is_none()
                && self.search.screen.can_keep_with(self.clauses, &with(goal))?)
        };
        let mut goal = minimal_subset::<_, Error>(&goal, is_fine)?;
        goal.sort_by_key(|window| (window.len(), window.clone()));
        Ok(with(&goal))
    }
}
