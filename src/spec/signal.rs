//! Signals, and who sets them.

use super::print::is_bare_in_spot;
use super::{Formula, Syntax, printable, quoted};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SignalId(u32);

impl SignalId {
    pub fn new(index: usize) -> Self {
        SignalId(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Input,
    Output,
}

#[derive(Debug, Clone)]
pub struct Signal {
    /// As SyFCo names it, `r_0`: used in JSON, LTL and HOA.
    pub name: String,
    /// As the source spells it, `r[0]`: used in text and TLSF.
    pub spelling: String,
    pub role: Role,
}

impl Signal {
    pub fn plain(name: &str, role: Role) -> Self {
        Signal { name: name.into(), spelling: name.into(), role }
    }

    /// From LTL or HOA, where a name can be any text. Reports quote it unless it is a plain word.
    pub fn arbitrary(name: &str, role: Role) -> Self {
        let spelling = if is_bare_in_spot(name) { name.into() } else { printable(&quoted(name)) };
        Signal { name: name.into(), spelling, role }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Signals(Vec<Signal>);

impl Signals {
    pub fn push(&mut self, signal: Signal) -> SignalId {
        self.0.push(signal);
        SignalId::new(self.0.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = SignalId> + use<> {
        (0..self.0.len()).map(SignalId::new)
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = SignalId> {
        self.ids().filter(move |&id| self[id].role == role)
    }

    pub fn names(&self, role: Role) -> Vec<&str> {
        self.with_role(role).map(|id| self[id].name.as_str()).collect()
    }

    pub fn is_input(&self, id: SignalId) -> bool {
        self[id].role == Role::Input
    }

    pub fn mentions_output(&self, formula: &Formula) -> bool {
        formula.signals().into_iter().any(|id| !self.is_input(id))
    }

    /// For programs: Spot's syntax and SyFCo's names.
    pub fn ltl(&self, formula: &Formula) -> String {
        formula.print(Syntax::Spot, &|id| &self[id].name)
    }

    /// For people: TLSF's syntax and the source's spelling.
    pub fn text(&self, formula: &Formula) -> String {
        formula.print(Syntax::Tlsf, &|id| &self[id].spelling)
    }
}

impl std::ops::Index<SignalId> for Signals {
    type Output = Signal;

    fn index(&self, id: SignalId) -> &Signal {
        &self.0[id.index()]
    }
}
