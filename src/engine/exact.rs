//! The exact assumption in terms of traces and signals, with no vertex in it.

use crate::spec::Formula;

/// A state of the automaton of the good traces.
#[derive(Debug, Clone)]
pub struct Situation {
    /// The earlier situation on a shortest trace to this one, and the step from there.
    pub reached: Option<Occasion>,
    /// What the requirements ask for after that trace, beyond what they always do.
    pub pending: Vec<Formula>,
    /// Where each step leads, as an occasion in its target. Any other step is forbidden, or else
    /// the system has given up the good traces with it, and nothing more is asked.
    pub next: Vec<Occasion>,
}

/// A step that is taken in a situation.
#[derive(Debug, Clone)]
pub struct Occasion {
    pub situation: usize,
    pub condition: Formula,
}

/// If some occasion of `sources` recurs, and some of `trigger` does if there are any, then some of
/// `moves` recurs.
#[derive(Debug, Clone)]
pub struct LiveGroup {
    pub trigger: Vec<Occasion>,
    pub moves: Vec<Occasion>,
    /// Where the group asks for something. If empty, in each situation of `moves`.
    pub sources: Vec<Occasion>,
}

#[derive(Debug, Clone)]
pub struct Description {
    /// In order of distance from the start. None, if each condition says all that matters.
    pub situations: Vec<Situation>,
    /// Without situations: the inputs that must not come first. The others are steps, with `X`.
    pub never_first: Vec<Occasion>,
    pub never: Vec<Occasion>,
    /// Unsafe too, but ruled out by the declared assumptions already.
    pub declared: Vec<Occasion>,
    pub finitely_often: Vec<Occasion>,
    pub live: Vec<LiveGroup>,
}
