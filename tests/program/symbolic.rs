//! The symbolic back end, from outside.
