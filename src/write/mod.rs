//! Specifications as files.

pub mod tlsf;
