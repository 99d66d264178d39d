//! The foreign boundary, which needs unsafe code.
//!
//! Strings are copied in both directions, so neither side keeps anything of the other's.
#![allow(unsafe_code)]

use std::sync::{Mutex, PoisonError};

#[cxx::bridge(namespace = "presume")]
mod ffi {
    unsafe extern "C++" {
        include!("presume/cpp/bridge.h");

        fn spot_version() -> String;
        fn explain_crashes_without_memory();
        fn ltl_to_hoa(formula: &str, signals: &[String]) -> Result<String>;
    }
}

/// Spot keeps its formulas and BDDs in unguarded global tables.
static SPOT: Mutex<()> = Mutex::new(());

/// For a process of presume's own, since it takes over the handling of a signal.
pub fn explain_crashes_without_memory() {
    ffi::explain_crashes_without_memory();
}

pub fn version() -> String {
    ffi::spot_version()
}

pub fn ltl_to_hoa(formula: &str, signals: &[String]) -> Result<String, cxx::Exception> {
    let _alone = SPOT.lock().unwrap_or_else(PoisonError::into_inner);
    ffi::ltl_to_hoa(formula, signals)
}
