//! What people call a formula. A name changes how the formula is printed, never what it means.

use crate::spec::{Comparison, Formula, VariableId};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Name {
    /// `mode == IDLE`. It counts as one atom, and no rewriting takes it apart.
    Comparison(Comparison),
    /// A definition of the file, or a call of one, as it can be written there.
    Definition { text: String, meaning: Formula },
    /// `G[first:last] body` if `all`, and else `F[first:last] body`.
    Window { first: usize, last: usize, all: bool, body: Formula },
    /// `next(mode) = mode`: a variable that is not Boolean has the same value in the next step.
    Unchanged(VariableId),
}
