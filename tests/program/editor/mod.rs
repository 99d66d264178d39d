//! `presume lsp`, as an editor sees it.

mod fixes;
mod lifetime;
mod marks;
mod names;
mod session;
