//! The `presume` program and library, from the outside.

mod assumptions;
mod browser;
mod choices;
mod controllers;
mod diagnostics;
#[cfg(target_os = "linux")]
mod dialogue;
mod editor;
mod explanations;
mod files;
#[cfg(target_os = "linux")]
mod fix;
mod flags;
mod formats;
mod library;
mod limits;
mod manual;
mod page;
mod reading;
mod repairs;
mod review;
mod simulation;
mod slugs;
mod spectra;
mod support;
mod symbolic;
mod terminal;
mod wording;
