//! From the text of a TLSF file to its tree.

pub mod ast;
pub mod expression;
pub mod sections;
