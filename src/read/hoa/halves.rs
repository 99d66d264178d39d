//! Games as ltlsynt prints them, in which each player's half of a step is an edge of its own.

use rustc_hash::FxHashMap;

use crate::spec::{
    ExplicitAutomaton, ExplicitEdge, Formula, SignalId, Signals, Span, Turn, limits,
};

pub struct Game<'g> {
    pub automaton: &'g ExplicitAutomaton,
    /// By the numbers that states have in the file: whether the system moves there.
    pub owners: &'g [bool],
    pub signals: &'g Signals,
}

/// Why it is no such game, and the edge that shows it.
type Fault = (Option<Span>, String);

/// The automaton of whole steps so far. Its states are those of the game, and a last one.
struct Steps {
    automaton: ExplicitAutomaton,
    /// For two labels of the game, the index of their conjunction.
    joined: FxHashMap<[usize; 2], usize>,
}

impl Steps {
    fn label(&mut self, label: Formula) -> usize {
        self.automaton.labels.push(label);
        self.automaton.labels.len() - 1
    }
}

impl Game<'_> {
    fn is_system(&self, state: usize) -> Result<bool, Fault> {
        let number = self.automaton.states[state].0;
        self.owners
            .get(number)
            .copied()
            .ok_or((None, format!("this names no player for state {number}")))
    }

    fn check_turns(&self) -> Result<(), Fault> {
        for (state, (_, edges)) in self.automaton.states.iter().enumerate() {
            let is_system = self.is_system(state)?;
            for edge in edges {
                let label = &self.automaton.labels[edge.label];
                let foreign =
                    label.signals().into_iter().find(|&id| self.signals.is_input(id) == is_system);
                let why = match foreign {
                    Some(id) => format!("`{}` is not this player's to set", self.signals[id].name),
                    None if self.is_system(edge.target)? == is_system => {
                        "the players of a game must take turns".into()
                    }
                    None => continue,
                };
                return Err((Some(edge.span), why));
            }
        }
        Ok(())
    }

    /// The inputs for which the environment has no edge in `state`.
    fn unplayable(&self, state: usize) -> Formula {
        let edges = self.automaton.states[state].1.iter();
        Formula::or(edges.map(|edge| self.automaton.labels[edge.label].clone())).not()
    }

    /// A player who has no edge for its move loses. `free_set` is an acceptance set that is not in use.
    pub fn whole_steps(&self, free_set: usize) -> Result<(ExplicitAutomaton, Turn), Fault> {
        self.check_turns()?;
        let (game, system_first) = (self.automaton, self.is_system(0)?);
        let acceptance =
            Formula::or([game.acceptance.clone(), Formula::signal(SignalId::new(free_set))]);
        let automaton = ExplicitAutomaton { states: Vec::new(), labels: Vec::new(), acceptance };
        let mut steps = Steps { automaton, joined: FxHashMap::default() };
        let won = |steps: &mut Steps, label: Formula| ExplicitEdge {
            label: steps.label(label),
            target: game.states.len(),
            sets: vec![free_set],
            span: Span::default(),
        };
        let mut count = 0;
        for (state, (number, firsts)) in game.states.iter().enumerate() {
            let mut edges = Vec::new();
            let starts_step = self.is_system(state)? == system_first;
            for first in firsts.iter().filter(|_| starts_step) {
                for second in &game.states[first.target].1 {
                    let pair = [first.label, second.label];
                    let known = steps.joined.get(&pair).copied();
                    let label = known.unwrap_or_else(|| {
                        steps.label(Formula::and(pair.map(|half| game.labels[half].clone())))
                    });
                    steps.joined.insert(pair, label);
                    let mut sets = [first.sets.as_slice(), &second.sets].concat();
                    sets.sort_unstable();
                    sets.dedup();
                    edges.push(ExplicitEdge { label, sets, ..*second });
                }
                if system_first {
                    let stuck = [game.labels[first.label].clone(), self.unplayable(first.target)];
                    edges.push(won(&mut steps, Formula::and(stuck)));
                }
            }
            if starts_step && !system_first {
                edges.push(won(&mut steps, self.unplayable(state)));
            }
            count += edges.len();
            if count > limits::VERTICES {
                return Err((
                    None,
                    format!("the game has more whole steps than the limit of {}", limits::VERTICES),
                ));
            }
            steps.automaton.states.push((*number, edges));
        }
        let for_ever = won(&mut steps, Formula::constant(true));
        steps.automaton.states.push((self.owners.len(), vec![for_ever]));
        Ok((steps.automaton, if system_first { Turn::Moore } else { Turn::Mealy }))
    }
}
