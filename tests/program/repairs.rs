//! The ranked repairs, and files written back.
