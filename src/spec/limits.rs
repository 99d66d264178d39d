//! Limits on input, set far above what real specifications need. `docs/limits.md` lists them.

/// Bytes in a TLSF, LTL, Spectra or slugs file.
pub const SPECIFICATION_BYTES: usize = 16 << 20;
/// Bytes in any file.
pub const FILE_BYTES: usize = 512 << 20;
/// Brackets and operators inside one another, as written.
pub const NESTING: usize = 2_000;
/// Operators inside one another, after expansion.
pub const FORMULA_DEPTH: usize = 5_000;
/// Operators and signals in a whole specification, after expansion.
pub const FORMULA_SIZE: usize = 5_000_000;
/// Steps in `X[n]`, `F[a:b]` and `G[a:b]`.
pub const DELAY: usize = 1_000;
/// Calls of TLSF definitions inside one another.
pub const RECURSION: usize = 2_000;
/// Expressions evaluated and set members made while TLSF is expanded.
pub const EXPANSION_STEPS: usize = 5_000_000;
pub const SIGNALS: usize = 10_000;
/// The size of any number in Spectra or slugs, also halfway through a calculation.
pub const INTEGER: i64 = 1_000_000_000_000_000;
/// Values of one integer variable.
pub const RANGE: i64 = 1 << 16;
/// Of one array in Spectra.
pub const DIMENSIONS: usize = 16;
/// Files that a Spectra file imports, also through others.
pub const IMPORTS: usize = 100;
/// Different conditions in one trigger, and states of its automaton.
pub const TRIGGER_LETTERS: usize = 12;
pub const TRIGGER_STATES: usize = 1_000;
/// Vertices of a game, or states of an automaton.
pub const VERTICES: usize = 100_000_000;
pub const ACCEPTANCE_SETS: usize = 20_000;

/// Enough stack for every recursion that the limits above allow.
pub const STACK_BYTES: usize = 128 << 20;
