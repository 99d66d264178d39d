//! A strategy as one relation for each value of its counters.

use crate::engine::symbolic::model::Space;
use crate::engine::symbolic::solve::{Arena, Rule, Solution};
use crate::logic::diagram::{Set, next, now};
use crate::spec::Role;

pub struct Mode {
    /// For each depth of the condition's tree, the child whose turn it is.
    pub counters: Vec<usize>,
    /// The states that it has to work in.
    pub states: Set,
    /// The steps that the system may take while the game goes on.
    pub steps: Set,
    /// Under Moore semantics, the outputs that it may lead with.
    pub leads: Option<Set>,
    /// States after which another mode follows, and its index.
    pub exits: Vec<(Set, usize)>,
}

pub struct Modes<'m> {
    pub space: &'m Space<'m>,
    /// The first one is that of the start.
    pub all: Vec<Mode>,
    pub bits: Vec<usize>,
    pub flags: Vec<usize>,
    /// The steps in which the system's own outputs break an assumption, which ends the game.
    pub breaches: Set,
    /// Small sets that every step of the system is in, whatever the mode. There may be others.
    pub duties: Vec<Set>,
}

/// The steps of `steps` that are `wanted`, and the others where no choice of `cube` is.
pub fn preferring(steps: &Set, wanted: &Set, cube: &Set) -> Set {
    let best = steps.and(wanted);
    best.or(&steps.without(&best.exists(cube)))
}

impl<'m> Modes<'m> {
    pub fn new(space: &'m Space<'m>, arena: &Arena, solution: &Solution) -> Modes<'m> {
        let (diagrams, Solution { region, rules }) = (&space.diagrams, solution);
        let within = region.and(&arena.lawful).and(&region.primed());
        let steps = arena.answers.iter().fold(within, |steps, cluster| steps.and(cluster));
        let turns = rules.iter().flat_map(|rule| &rule.turns);
        let mut counters = vec![vec![0; turns.map(|turn| turn.depth + 1).max().unwrap_or(0)]];
        let mut all = Vec::new();
        while let Some(own) = counters.get(all.len()).cloned() {
            let applies = |rule: &&Rule| {
                !rule.guard.is_empty() && rule.turns.iter().all(|turn| turn.is_at(own[turn.depth]))
            };
            let rules: Vec<&Rule> = rules.iter().filter(applies).collect();
            let mut exits = Vec::new();
            for (rule, turn) in rules.iter().filter_map(|rule| Some((rule, rule.ends?))) {
                let mut following = own.clone();
                following[turn.depth] = turn.following();
                let index = counters.iter().position(|known| *known == following);
                exits.push((rule.guard.clone(), index.unwrap_or(counters.len())));
                counters.extend(index.is_none().then_some(following));
            }
            let leads = arena.lead.as_ref().map(|(in_range, _)| {
                let each = rules.iter().map(|rule| rule.guard.and(&arena.safe_leads(&rule.target)));
                diagrams.any(each).and(in_range)
            });
            let each = rules.iter().map(|rule| steps.and(&rule.guard).and(&rule.target.primed()));
            let steps = diagrams.all([diagrams.any(each)].into_iter().chain(leads.clone()));
            all.push(Mode { counters: own, states: region.clone(), steps, leads, exits });
        }
        let in_range = diagrams.all(space.ranges[1].iter().cloned());
        let outputs = diagrams.cube(space.bits_of(Role::Output).map(next));
        let breaches =
            arena.lawful.and_exists(&in_range, &outputs).without(&arena.lawful).and(&in_range);
        let is_plain = arena.flags.is_empty() && arena.lead.is_none() && breaches.is_empty();
        let duties = arena.game.system.iter().flat_map(|duty| &duty.steps).chain(&space.ranges[1]);
        let duties = duties.filter(|_| is_plain).cloned().collect();
        let mut modes = Modes {
            space,
            all,
            bits: arena.bits.clone(),
            flags: arena.flags.clone(),
            breaches,
            duties,
        };
        // The system gives up on its guarantees only where it has to.
        if !modes.flags.is_empty() {
            let (cube, unflagged) = (modes.chosen_last(), space.flagging(&modes.flags).not());
            modes
                .all
                .iter_mut()
                .for_each(|mode| mode.steps = preferring(&mode.steps, &unflagged, &cube));
        }
        modes
    }

    /// The cube of all that is decided after the inputs of a step.
    pub fn chosen_last(&self) -> Set {
        let mut earlier: Vec<usize> = self.space.bits_of(Role::Input).collect();
        if self.all[0].leads.is_some() {
            earlier.extend(self.space.bits_of(Role::Output));
        }
        let later = self.bits.iter().filter(|bit| !earlier.contains(bit));
        self.space.diagrams.cube(later.map(|&bit| next(bit)))
    }

    /// Makes don't-cares of the states that no play reaches. It changes nothing until it knows them all.
    pub fn keep_reachable(&mut self) {
        let (diagrams, count) = (&self.space.diagrams, self.all.len());
        let before = diagrams.cube(self.bits.iter().map(|&bit| now(bit)));
        let mut reached = vec![diagrams.constant(false); count];
        let mut fresh = reached.clone();
        fresh[0] = self.space.point(&Vec::new(), &self.bits);
        let mut index = 0;
        while let Some(found) = (index..count).chain(0..index).find(|&one| !fresh[one].is_empty()) {
            index = found;
            let mode = &self.all[index];
            let mut states = std::mem::replace(&mut fresh[index], diagrams.constant(false));
            reached[index] = reached[index].or(&states);
            for (guard, target) in
                mode.exits.iter().cloned().chain([(diagrams.constant(true), index)])
            {
                let after = mode.steps.and_exists(&states.and(&guard), &before).unprimed();
                fresh[target] = fresh[target].or(&after.without(&reached[target]));
                states = states.without(&guard);
            }
        }
        let narrowed = |(mode, states): (&Mode, Set)| Mode {
            counters: mode.counters.clone(),
            steps: mode.steps.and(&states),
            leads: mode.leads.as_ref().map(|leads| leads.and(&states)),
            exits: mode.exits.clone(),
            states,
        };
        self.all = self.all.iter().zip(reached).map(narrowed).collect();
    }
}
