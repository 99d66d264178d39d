//! A TLSF file as written.

use crate::spec::{Op, Role, Section, Span, Turn};

#[derive(Debug, Clone, Copy)]
pub struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr<'s> {
    pub kind: Kind<'s>,
    pub args: Vec<Expr<'s>>,
    pub span: Span,
    pub depth: usize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind<'s> {
    Number(i64),
    Name(&'s str),
    Call(&'s str),
    /// `bus[index]`.
    Index(&'s str),
    /// `_` in a pattern.
    Wildcard,
    /// As a whole guard, it holds if no other does. Anywhere else it is `true`.
    Otherwise,
    /// A constant, connective or temporal operator.
    Logic(Op),
    /// `X[n] a`, `F[first:last] a` and `G[first:last] a`: the bounds, then the operand.
    Bounded(Op),
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Sets(SetOp),
    /// The ranges, then the operand.
    Big(Fold),
    Measure(Measure),
    Member,
    Set,
    /// `{first, second .. last}`.
    Range,
    Match,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SetOp {
    Union,
    Intersection,
    Difference,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fold {
    Logic(Op),
    Arithmetic(Arithmetic),
    Sets(SetOp),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Measure {
    Width,
    Size,
    Least,
    Greatest,
}

#[derive(Debug)]
pub struct Definition<'s> {
    pub name: Name<'s>,
    pub parameters: Vec<Name<'s>>,
    /// Each value with its guard, if it has one.
    pub cases: Vec<(Option<Expr<'s>>, Expr<'s>)>,
}

#[derive(Debug)]
pub struct Enumeration<'s> {
    pub name: Name<'s>,
    pub width: usize,
    /// Each value with its patterns of `0`, `1` and `*`, bit 0 first.
    pub values: Vec<(Name<'s>, Vec<&'s str>)>,
}

#[derive(Debug)]
pub enum Shape<'s> {
    Single,
    Bus(Expr<'s>),
    Typed(Name<'s>),
}

#[derive(Debug)]
pub struct Declaration<'s> {
    pub name: Name<'s>,
    pub role: Role,
    pub shape: Shape<'s>,
}

#[derive(Debug)]
pub struct Info {
    pub title: String,
    pub description: String,
    pub turn: Turn,
    pub strict: bool,
}

#[derive(Debug, Default)]
pub struct File<'s> {
    pub parameters: Vec<Definition<'s>>,
    pub definitions: Vec<Definition<'s>>,
    pub enumerations: Vec<Enumeration<'s>>,
    pub declarations: Vec<Declaration<'s>>,
    pub entries: Vec<(Section, Expr<'s>)>,
}
