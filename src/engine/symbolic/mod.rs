//! The back end that holds sets of states as BDDs.
