//! The back ends that solve games.

pub mod explicit;
