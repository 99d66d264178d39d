//! A Spectra file as it is written.

use std::sync::Arc;

use crate::read::gr1::Order;
pub use crate::spec::syntax::When;
use crate::spec::{Op, Role, Source, Span};

#[derive(Debug, Clone)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Past {
    Previous,
    Once,
    Historically,
    Since,
    Triggered,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Arithmetic {
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reduction {
    All,
    Any,
    Sum,
    Product,
    Least,
    Greatest,
}

#[derive(Debug)]
pub enum Kind {
    Truth(bool),
    Number(i64),
    Name(String),
    Call(Word),
    /// The array, and then the index.
    Index,
    Reduce(Reduction),
    Logic(Op),
    Xor,
    Compare(Order),
    Calculate(Arithmetic),
    Negate,
    Past(Past),
    /// The subject, and then the first and the last value of each member.
    Among,
    /// `forall` if true.
    Quantified(bool, Box<Parameter>),
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub args: Vec<Expr>,
    pub span: Span,
    pub depth: usize,
}

#[derive(Debug)]
pub enum Base {
    Boolean,
    Enumeration(Vec<Word>),
    Integer(Expr, Expr),
    Named(Word),
}

#[derive(Debug)]
pub struct Type {
    pub base: Base,
    pub sizes: Vec<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Word,
    pub ty: Type,
}

#[derive(Debug)]
pub enum Regex {
    Letter(Expr),
    Named(Word),
    /// Of none, the empty word.
    Sequence(Vec<Regex>),
    Either(Vec<Regex>),
    Both(Vec<Regex>),
    Complement(Box<Regex>),
    /// At least and at most so many times.
    Repeat(Box<Regex>, usize, Option<usize>),
    /// `{least,most}`, where a bound may be a define.
    Counted(Box<Regex>, Box<Expr>, Option<Box<Expr>>),
}

#[derive(Debug)]
pub enum Claim {
    Holds(Expr),
    /// `first |=> second`, where no `first` matches at once.
    Trigger(Option<Regex>, Regex),
}

#[derive(Debug)]
pub struct Constraint {
    pub when: Option<When>,
    pub claim: Claim,
    pub span: Span,
}

#[derive(Debug)]
pub struct Statement {
    /// Whose duty it is: `Input` for an assumption.
    pub role: Role,
    pub name: Option<Word>,
    pub parameters: Vec<Parameter>,
    pub constraint: Constraint,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum AtBound {
    Forbidden,
    Keep,
    Wrap,
}

#[derive(Debug)]
pub struct Counter {
    pub ty: Type,
    pub initial: Vec<Expr>,
    /// The conditions of `inc`, `dec` and `reset`.
    pub conditions: [Option<Expr>; 3],
    /// `overflow` and `underflow`.
    pub at_bounds: [AtBound; 2],
}

#[derive(Debug)]
pub struct Pattern {
    pub parameters: Vec<Word>,
    pub variables: Vec<Parameter>,
    pub constraints: Vec<Constraint>,
}

#[derive(Debug)]
pub enum Item {
    Variable(Role, Type),
    Type(Type),
    Define(Expr),
    Table(Vec<Expr>, Vec<Expr>),
    Predicate(Vec<Parameter>, Expr),
    Pattern(Pattern),
    Monitor(Type, Vec<Constraint>),
    Counter(Box<Counter>),
    Regex(Regex),
}

#[derive(Debug)]
pub struct Module {
    pub source: Arc<Source>,
    pub title: String,
    pub imports: Vec<Word>,
    pub items: Vec<(Word, Item)>,
    pub statements: Vec<Statement>,
}
