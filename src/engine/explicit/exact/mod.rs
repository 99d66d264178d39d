//! The exact assumption: the templates of the game for the good traces, over signals.

mod describe;
mod pending;

pub use describe::describe;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::board::Winners;
use crate::apa::{Move, Templates, parity_assumption};
use crate::automaton::{
    Automaton, Bdd, Condition, Edge, Goal, START, State, Transitions, accepted_lasso,
    merge_parallel, product, trim,
};
use crate::engine::explicit::{Explicit, ParityBoard, Step};
use crate::engine::{Properties, Separation};
use crate::game::{Player, Region, Vertex};
use crate::graph::Components;
use crate::spec::{Error, Formula, SignalId};

/// If `trigger` (where there is one) and `source` are seen infinitely often, so is `taken`.
#[derive(Clone, Copy)]
pub struct LiveSets {
    pub trigger: Option<usize>,
    pub source: usize,
    pub taken: usize,
}

/// The exact assumption with acceptance sets numbered from 0. A missing edge is an unsafe one.
/// The last state accepts everything: the system has given up the good traces, so nothing is asked.
pub struct Exact {
    pub edges: Transitions<Vec<usize>>,
    /// To be seen finitely often.
    pub colive: Option<usize>,
    pub live: Vec<LiveSets>,
    pub set_count: usize,
}

impl Exact {
    /// The assumption that asks for nothing.
    pub fn anything() -> Exact {
        let edges = Transitions(
            [[Edge { label: Bdd::TRUE, target: START, colour: Vec::new() }]].into_iter().collect(),
        );
        Exact { edges, colive: None, live: Vec::new(), set_count: 0 }
    }

    pub fn given_up(&self) -> State {
        State::new(self.edges.state_count() - 1)
    }

    /// One formula for each template, in which "signal" `n` says that set `n` recurs.
    pub fn acceptance(&self) -> Vec<Formula> {
        let set = |number: usize, recurs: bool| Formula::literal(SignalId::new(number), recurs);
        let live = self.live.iter().map(|sets| {
            Formula::or(
                sets.trigger
                    .into_iter()
                    .chain([sets.source])
                    .map(|number| set(number, false))
                    .chain([set(sets.taken, true)]),
            )
        });
        self.colive.map(|number| set(number, false)).into_iter().chain(live).collect()
    }
}

/// The acceptance sets of the vertices and edges of an arena.
#[derive(Default)]
struct Colouring {
    of_vertices: FxHashMap<Vertex, Vec<usize>>,
    of_moves: FxHashMap<Move, Vec<usize>>,
    count: usize,
}

impl Colouring {
    fn vertices(&mut self, vertices: impl IntoIterator<Item = Vertex>) -> usize {
        vertices
            .into_iter()
            .for_each(|vertex| self.of_vertices.entry(vertex).or_default().push(self.count));
        self.count += 1;
        self.count - 1
    }

    fn moves(&mut self, moves: &[Move]) -> usize {
        moves.iter().for_each(|&edge| self.of_moves.entry(edge).or_default().push(self.count));
        self.count += 1;
        self.count - 1
    }
}

/// The cycles in the cooperative region that `group` has something to say about: those that avoid
/// it, and yet visit one of its sources.
fn starving_cycles(
    board: &ParityBoard,
    components: &mut Components,
    within: &Region,
    group: &[Move],
) -> Vec<Vertex> {
    let avoided: &FxHashSet<Move> = &group.iter().copied().collect();
    let sources = board.game.arena.region(group.iter().map(|&(source, _)| source));
    let sources = &sources;
    let successors = |vertex| {
        let is_source = sources.contains(vertex);
        board
            .game
            .arena
            .successors_in(vertex, within)
            .filter(move |&next| !is_source || !avoided.contains(&(vertex, next)))
    };
    let cycles = components.find_cyclic(sources.iter(), successors);
    cycles
        .iter()
        .filter(|cycle| cycle.iter().any(|&vertex| sources.contains(vertex)))
        .flatten()
        .copied()
        .collect()
}

/// Gives sets to the live groups. It leaves out groups and conditions that rule out no play.
fn colour_live(
    board: &ParityBoard,
    templates: &Templates,
    colouring: &mut Colouring,
) -> Vec<LiveSets> {
    let arena = &board.game.arena;
    let (mut components, mut live) = (Components::new(arena.len()), Vec::new());
    for conditional in &templates.live {
        let condition = arena.region(conditional.condition.iter().copied());
        let unconditioned = templates.region.clone().without(&condition);
        let mut trigger = None;
        for group in conditional.groups.iter() {
            if !starving_cycles(board, &mut components, &templates.region, group)
                .iter()
                .any(|&vertex| condition.contains(vertex))
            {
                continue;
            }
            let needs_trigger =
                !starving_cycles(board, &mut components, &unconditioned, group).is_empty();
            let mut sources: Vec<Vertex> = group.iter().map(|&(source, _)| source).collect();
            sources.dedup();
            live.push(LiveSets {
                trigger: needs_trigger
                    .then(|| *trigger.get_or_insert_with(|| colouring.vertices(condition.iter()))),
                source: colouring.vertices(sources),
                taken: colouring.moves(group),
            });
        }
    }
    live
}

impl Explicit<'_> {
    /// The specification must be satisfiable.
    pub fn exact(&self) -> Result<&Exact, Error> {
        match self.exact.get() {
            Some(known) => Ok(known),
            None => Exact::new(self).map(|exact| self.exact.get_or_init(|| exact)),
        }
    }
}

impl Exact {
    fn new(engine: &Explicit) -> Result<Exact, Error> {
        engine.store.effort.progress.stage("computing the exact assumption");
        let (board, labels) = (ParityBoard::new(engine, &*engine.wanted()?), &engine.store.labels);
        let arena = &board.game.arena;
        engine.store.effort.progress.counts(format_args!(
            "{} vertices, {} edges",
            arena.len(),
            arena.edge_count()
        ));
        let templates = parity_assumption(&board.game);
        let mut colouring = Colouring::default();
        let colive =
            (!templates.colive_edges.is_empty()).then(|| colouring.moves(&templates.colive_edges));
        let live = colour_live(&board, &templates, &mut colouring);

        let in_region = |state: &State| templates.region.contains(Vertex::new(state.index()));
        let origins: Vec<State> = board.automaton.states().filter(in_region).collect();
        let number =
            |state: State| State::new(origins.binary_search(&state).unwrap_or(origins.len()));
        let unsafe_edges: FxHashSet<Move> = templates.unsafe_edges.iter().copied().collect();
        let mut edges = Transitions::default();
        for &state in &origins {
            let mut kept: Vec<Edge<Vec<usize>>> = Vec::new();
            for Step { class, arrival, edge } in board.steps(labels, state, |_| true) {
                let source = Vertex::new(state.index());
                let chosen = if engine.first_mover() == Player::Environment {
                    (source, class)
                } else {
                    (class, arrival)
                };
                if !unsafe_edges.contains(&chosen) {
                    let sets = [
                        colouring.of_vertices.get(&chosen.0),
                        colouring.of_vertices.get(&arrival),
                        colouring.of_moves.get(&chosen),
                    ];
                    let mut colour: Vec<usize> =
                        sets.into_iter().flatten().flatten().copied().collect();
                    colour.sort_unstable();
                    kept.push(Edge { label: edge.label, target: number(edge.target), colour });
                }
            }
            merge_parallel(labels, &mut kept);
            edges.0.push(kept);
        }
        edges.0.push([Edge {
            label: Bdd::TRUE,
            target: State::new(origins.len()),
            colour: Vec::new(),
        }]);
        Ok(Exact { edges, colive, live, set_count: colouring.count })
    }

    /// The four properties, and why compatibility fails if it does.
    pub fn certify(&self, engine: &Explicit) -> Result<(Properties, Separation), Error> {
        engine.store.effort.progress.stage("certifying the exact assumption");
        let store = &engine.store;
        let first = store.fresh_marks(self.set_count);
        let recurs = |set: SignalId| store.conditions.variable(first + set.index());
        let templates: Vec<Condition> = self
            .acceptance()
            .iter()
            .map(|part| store.conditions.of_formula(part, &recurs))
            .collect();

        let (mut promise, broken) = (Automaton::default(), State::new(self.edges.state_count()));
        for state in self.edges.states() {
            let listed = self.edges.from(state);
            let missing = store.labels.not(store.labels.any(listed.iter().map(|edge| edge.label)));
            let marked = listed.iter().map(|edge| Edge {
                label: edge.label,
                target: edge.target,
                colour: store.marks(edge.colour.iter().map(|set| first + set)),
            });
            promise.push(Bdd::TRUE, marked.chain([Edge::plain(missing, broken)]));
        }
        promise.push_sink(false);
        let with_condition = |condition: Condition| {
            let mut promise = promise.clone();
            promise.conditions[..broken.index() - 1].fill(condition);
            promise
        };

        // One template at a time, as a search for a trace that breaks any of them can blow up. The
        // product is built once, with a variable that stands for the template.
        let placeholder = store.fresh_marks(1);
        let broken_promise =
            Rc::new(with_condition(store.conditions.variable(placeholder)).complement(store));
        let mut excluded = product(store, &Goal::all([broken_promise, engine.wanted()?]));
        let (general, mut permissive) = (excluded.conditions.clone(), true);
        for &template in if templates.is_empty() { &[Bdd::TRUE] } else { templates.as_slice() } {
            let replacement = |mark: usize| {
                if mark == placeholder { template } else { store.conditions.variable(mark) }
            };
            excluded.conditions = general
                .iter()
                .map(|&condition| store.conditions.compose(condition, &replacement))
                .collect();
            permissive &= accepted_lasso(store, &excluded).is_none();
        }
        let promise = Rc::new(trim(
            store,
            &with_condition(store.conditions.all(templates.iter().rev().copied())),
        ));
        // Good traces are winning ones, and their automaton is at hand and often far smaller.
        let wins =
            |goal| Winners::new(engine, &engine.unless_broken(&promise, goal)).system_wins(START);
        let sufficient = wins(engine.wanted()?) || wins(engine.winning()?);
        let alone = engine.separation_of(promise.clone(), &Formula::constant(true))?;
        let together = if engine.spec.assumptions().is_empty() {
            alone.clone()
        } else {
            let both = trim(store, &product(store, &Goal::all([promise, engine.assumed()?])));
            engine.separation_of(Rc::new(both), &engine.spec.game_of([]).guarantees())?
        };
        Ok((
            Properties {
                sufficient,
                implementable: alone.holds(),
                permissive,
                compatible: together.holds(),
            },
            together,
        ))
    }
}
