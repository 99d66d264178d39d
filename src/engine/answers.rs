//! What a back end answers with.

use serde::Serialize;

use crate::spec::Letter;

/// Whether a specification can be implemented.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// The system wins with nothing more assumed.
    Realizable,
    /// The system loses, but a promise of the environment would let it win.
    Unrealizable,
    /// The system loses, and no trace satisfies both the assumptions and the guarantees.
    Unsatisfiable,
}

/// What an assumption does for a specification.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Properties {
    /// The system wins if the environment keeps it.
    pub sufficient: bool,
    /// It is satisfiable, and the environment can keep it alone wherever it can still hold.
    pub implementable: bool,
    /// Every trace that satisfies the declared assumptions and the guarantees satisfies it.
    pub permissive: bool,
    /// It is implementable together with the declared assumptions.
    pub compatible: bool,
}

impl Properties {
    /// Whether all four hold.
    pub fn all_hold(&self) -> bool {
        self.sufficient && self.implementable && self.permissive && self.compatible
    }
}

/// A point in a play.
#[derive(Debug, Clone)]
pub struct Position {
    pub steps: Vec<Letter>,
    /// A last step of which only the first mover's signals are set yet.
    pub half_step: Option<Letter>,
}

/// Whether the environment can keep a promise alone.
#[derive(Debug, Clone)]
pub enum Separation {
    Holds,
    Unsatisfiable,
    /// Here the promise can still hold, but the system can force it to fail.
    Fails(Position),
}

impl Separation {
    pub fn holds(&self) -> bool {
        matches!(self, Separation::Holds)
    }
}

/// The environment's strategy as plain data, for a reader to play against. It starts in state 0,
/// with all registers low.
#[derive(Debug, Clone, Serialize)]
pub struct Opponent {
    /// BDD nodes as `[variable, high, low]`. Nodes 0 and 1 are false and true. The variables are
    /// the signals of this step, then the registers before it, then the registers after it.
    pub nodes: Vec<[usize; 3]>,
    /// For each state, its edges as `[node, target]`. A target past the end was cut off.
    pub states: Vec<Vec<[usize; 2]>>,
    /// Bits of memory beside the state. One that holds a signal has its index, and no variable for after.
    pub registers: Vec<Option<usize>>,
}
