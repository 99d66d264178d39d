//! The `presume` program and library, from the outside.

mod assumptions;
mod browser;
mod diagnostics;
mod explanations;
mod formats;
mod library;
mod limits;
mod manual;
mod page;
mod support;
mod terminal;
