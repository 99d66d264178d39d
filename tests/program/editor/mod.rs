//! `presume lsp`, as an editor sees it.

mod lifetime;
mod marks;
mod names;
mod session;
