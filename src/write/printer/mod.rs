//! Builds changed syntax trees that a language can spell, in the style of the user's file.
//!
//! Nodes that are not changed keep their text. New ones get brackets wherever two languages, or a
//! reader, could group them differently. Each method returns `None` for what cannot be spelt.

mod ltl;
mod slugs;
mod spectra;
#[cfg(test)]
mod tests;
mod tlsf;

pub use slugs::is_infix_name;

use crate::spec::syntax::{Kind, Node, Notation, Order, Outline};
use crate::spec::{Formula, Name, Op, Signals};

/// How tightly a node holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Loosest,
    Junction,
    Comparison,
    Sum,
    Prefix,
    Atom,
}

/// What differs from one notation to another.
trait Spelling: Sync {
    /// The usual symbol of an operator, if the language has it.
    fn symbol(&self, kind: &Kind) -> Option<&'static str>;

    /// The text around `count` operands.
    fn gaps(&self, _kind: &Kind, symbol: &str, count: usize) -> Vec<String> {
        infix_gaps(symbol, count)
    }

    fn needs_brackets(&self, parent: &Node, child: &Node) -> bool {
        needs_brackets(parent, child)
    }

    /// Whether the language's own tools read this node. Its operands are asked separately.
    fn accepts(&self, _node: &Node) -> bool {
        true
    }
}

fn infix_gaps(symbol: &str, count: usize) -> Vec<String> {
    match count {
        0 => vec![symbol.into()],
        1 if symbol.ends_with(char::is_alphabetic) => vec![format!("{symbol} "), String::new()],
        1 => vec![symbol.into(), String::new()],
        _ => {
            let between = vec![format!(" {symbol} "); count - 1];
            [vec![String::new()], between, vec![String::new()]].concat()
        }
    }
}

/// `next(a)` or `a'`, which needs no brackets and lends its operand none.
fn is_closed_next(node: &Node) -> bool {
    node.is(Op::Next) && !node.gaps[1].is_empty()
}

fn binding(node: &Node) -> Binding {
    match (&node.kind, node.args.len()) {
        _ if is_closed_next(node) => Binding::Atom,
        (Kind::Logic(Op::And | Op::Or), _) => Binding::Junction,
        (Kind::Logic(_), 0) | (Kind::Name | Kind::Number(_) | Kind::Index | Kind::Call, _) => {
            Binding::Atom
        }
        (Kind::Logic(_), 1) | (Kind::Window(_) | Kind::Past, _) => Binding::Prefix,
        (Kind::Compare(_), _) => Binding::Comparison,
        (Kind::Plus | Kind::Minus, _) => Binding::Sum,
        _ => Binding::Loosest,
    }
}

fn needs_brackets(parent: &Node, child: &Node) -> bool {
    let least = match parent.kind {
        _ if is_closed_next(parent) && parent.gaps[0].ends_with('(') => Binding::Loosest,
        Kind::Head { .. } | Kind::Timed(_) | Kind::Counts { .. } | Kind::Call | Kind::Index => {
            Binding::Loosest
        }
        Kind::Logic(Op::And | Op::Or) if child.kind == parent.kind => Binding::Junction,
        Kind::Conjunct if child.is(Op::And) => Binding::Junction,
        Kind::Logic(Op::And | Op::Or) | Kind::Conjunct => Binding::Comparison,
        Kind::Logic(Op::Implies | Op::Iff) => Binding::Junction,
        Kind::Compare(_) if binding(child) == Binding::Sum => Binding::Sum,
        Kind::Logic(_) | Kind::Window(_) | Kind::Quantifier { .. } if !is_closed_next(parent) => {
            Binding::Prefix
        }
        _ => Binding::Atom,
    };
    binding(child) < least
}

/// The one token in a gap, unless there is a comment or a bracket beside it.
fn sole_token(gap: &str) -> Option<&str> {
    let token = gap.trim();
    let is_one = !token.is_empty()
        && !token.contains(|c: char| c.is_whitespace() || "()*#".contains(c))
        && !token.contains("//")
        && !token.contains("--");
    is_one.then_some(token)
}

pub struct Printer {
    pub notation: Notation,
    spelling: &'static dyn Spelling,
    /// How the file writes the operators that have several symbols.
    habits: Vec<(Kind, String)>,
}

impl Printer {
    pub fn new(outline: &Outline, notation: Notation) -> Printer {
        let spelling: &dyn Spelling = match notation {
            Notation::Tlsf => &tlsf::Tlsf,
            Notation::Ltl => &ltl::Ltl,
            Notation::Spectra => &spectra::Spectra,
            Notation::SlugsInfix => &slugs::Infix,
            Notation::SlugsPrefix => &slugs::Prefix,
        };
        let entries = outline.entries.iter().filter(|entry| entry.notation == notation);
        let mut pending: Vec<&Node> = entries.rev().map(|entry| &entry.tree).collect();
        let mut habits: Vec<(Kind, String)> = Vec::new();
        while let Some(node) = pending.pop().filter(|_| notation != Notation::SlugsPrefix) {
            let gap = match node.kind {
                Kind::Logic(Op::And | Op::Or | Op::Implies | Op::Iff) => node.gaps.get(1),
                Kind::Timed(_) => node.gaps.first(),
                _ => None,
            };
            if let Some(token) = gap.and_then(|gap| sole_token(gap))
                && habits.iter().all(|(kind, _)| *kind != node.kind)
            {
                habits.push((node.kind.clone(), token.into()));
            }
            pending.extend(node.args.iter().rev());
        }
        Printer { notation, spelling, habits }
    }

    /// Whether the language has `F`, `U` and bounded windows, and not just a next step.
    pub fn is_ltl(&self) -> bool {
        matches!(self.notation, Notation::Tlsf | Notation::Ltl)
    }

    fn symbol(&self, kind: &Kind) -> Option<&str> {
        let habit = self.habits.iter().find(|(known, _)| known == kind);
        habit.map(|(_, symbol)| symbol.as_str()).or(self.spelling.symbol(kind))
    }

    /// `parent` with `child` as its operand at `position`.
    fn with_arg(&self, mut parent: Node, position: usize, mut child: Node) -> Node {
        if !child.has_brackets() && self.spelling.needs_brackets(&parent, &child) {
            child.brackets = ["(".into(), ")".into()];
        }
        // Without its brackets, an operand could run into a word beside it.
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        if !child.has_brackets() && parent.gaps[position].ends_with(is_word) {
            parent.gaps[position].push(' ');
        }
        if !child.has_brackets() && parent.gaps[position + 1].starts_with(is_word) {
            parent.gaps[position + 1].insert(0, ' ');
        }
        parent.args[position] = child;
        parent
    }

    fn fitted(&self, node: Node) -> Node {
        let args = node.args.clone().into_iter().enumerate();
        args.fold(node, |node, (position, arg)| self.with_arg(node, position, arg))
    }

    pub fn make(&self, kind: Kind, args: Vec<Node>) -> Option<Node> {
        let gaps = self.spelling.gaps(&kind, self.symbol(&kind)?, args.len());
        Some(self.fitted(Node::new(kind, args, gaps)))
    }

    pub fn apply(&self, op: Op, args: Vec<Node>) -> Option<Node> {
        match (op, args.as_slice()) {
            (Op::Next, [now]) => self.delayed(now),
            (Op::Implies, [premise, then]) if self.symbol(&Kind::Logic(op)).is_none() => {
                self.apply(Op::Or, vec![self.negated(premise)?, then.clone()])
            }
            (Op::And | Op::Or, [only]) => Some(only.clone()),
            _ => self.make(Kind::Logic(op), args),
        }
    }

    /// `root` with the node at `path` replaced by what `change` makes of it, given without brackets.
    pub fn replaced(
        &self,
        root: &Node,
        path: &[usize],
        change: impl FnOnce(&Node) -> Option<Node>,
    ) -> Option<Node> {
        let Some((&position, below)) = path.split_first() else {
            let new = change(&root.bare())?.bare();
            let keeps_brackets =
                binding(&new) < Binding::Prefix || binding(root) >= Binding::Prefix;
            let brackets = if keeps_brackets { root.brackets.clone() } else { Default::default() };
            return Some(Node { brackets, ..new });
        };
        let child = self.replaced(&root.args[position], below, change)?;
        let mut parent = root.clone();
        if below.is_empty() {
            return Some(self.with_arg(parent, position, child));
        }
        parent.args[position] = child;
        Some(parent)
    }

    /// The text of a tree, if the language's own tools read it.
    pub fn print(&self, tree: &Node) -> Option<String> {
        (!tree.has(&|node| !self.spelling.accepts(node))).then(|| tree.text())
    }

    /// `node && extra` or `node || extra`.
    pub fn joined(&self, op: Op, node: &Node, extra: &Node) -> Option<Node> {
        if !node.is(op) || self.notation == Notation::SlugsPrefix {
            return self.apply(op, vec![node.clone(), extra.clone()]);
        }
        let (mut longer, count) = (node.clone(), node.args.len());
        longer.gaps.insert(count, format!(" {} ", self.symbol(&node.kind)?));
        longer.args.push(extra.clone());
        Some(self.with_arg(longer, count, extra.clone()))
    }

    /// A conjunction or disjunction without one of its operands.
    pub fn without_operand(&self, node: &Node, position: usize) -> Option<Node> {
        let mut shorter = node.clone();
        shorter.args.remove(position);
        if self.notation == Notation::SlugsPrefix && shorter.args.len() > 1 {
            return self.make(shorter.kind, shorter.args);
        }
        sole_token(&shorter.gaps.remove(position.max(1)))
            .map(drop)
            .or_else(|| (self.notation == Notation::SlugsPrefix).then_some(()))?;
        Some(if let [only] = shorter.args.as_slice() { only.bare() } else { shorter })
    }

    /// The same operands under another operator, with any line breaks where they were.
    pub fn with_kind(&self, node: &Node, kind: Kind) -> Option<Node> {
        let places = match (&node.kind, node.args.len()) {
            (Kind::Timed(_), _) => 0..1,
            (_, count @ 2..) if self.notation != Notation::SlugsPrefix => 1..count,
            _ => return self.make(kind, node.args.iter().map(Node::bare).collect()),
        };
        let (symbol, mut changed) = (self.symbol(&kind)?.to_string(), node.clone());
        for gap in &mut changed.gaps[places] {
            *gap = gap.replacen(sole_token(gap)?, &symbol, 1);
        }
        Some(self.fitted(Node { kind, ..changed }))
    }

    pub fn negated(&self, node: &Node) -> Option<Node> {
        match (&node.kind, node.args.as_slice()) {
            (Kind::Logic(Op::Not), [inner]) => Some(inner.bare()),
            (Kind::Logic(Op::Const(value)), _) => self.constant(!value),
            (Kind::Logic(Op::Next), [now]) => self.delayed(&self.negated(now)?),
            (Kind::Compare(order), _) => {
                self.with_kind(&node.bare(), Kind::Compare(order.negated()))
            }
            (Kind::Quantifier { all, indices }, [body]) if self.notation == Notation::Spectra => {
                let [old, new] = if *all { ["forall", "exists"] } else { ["exists", "forall"] };
                let gaps = vec![node.gaps[0].replacen(old, new, 1), node.gaps[1].clone()];
                let kind = Kind::Quantifier { all: !all, indices: indices.clone() };
                Some(self.fitted(Node::new(kind, vec![self.negated(body)?], gaps)))
            }
            _ => self.make(Kind::Logic(Op::Not), vec![node.bare()]),
        }
    }

    /// The same said of the next step.
    pub fn delayed(&self, node: &Node) -> Option<Node> {
        let has_primes = matches!(self.notation, Notation::SlugsInfix | Notation::SlugsPrefix);
        match node.kind {
            Kind::Logic(Op::Const(_)) | Kind::Number(_) => Some(node.clone()),
            _ if !self.is_ltl() && node.is_temporal() => None,
            _ if has_primes && node.kind != Kind::Name => {
                let args = node.args.iter().map(|arg| self.delayed(arg)).collect::<Option<_>>()?;
                Some(Node { args, ..node.clone() })
            }
            _ => self.make(Kind::Logic(Op::Next), vec![node.bare()]),
        }
    }

    /// `F[first:last] body` or `G[first:last] body`.
    pub fn window(&self, op: Op, [first, last]: [Node; 2], body: &Node) -> Option<Node> {
        let symbol = self.spelling.symbol(&Kind::Window(op))?;
        let gaps = [&format!("{symbol}["), ":", "] ", ""].map(String::from).to_vec();
        let node = Node::new(Kind::Window(op), vec![first, last, body.bare()], gaps);
        Some(self.with_arg(node, 2, body.bare()))
    }

    pub fn constant(&self, value: bool) -> Option<Node> {
        self.make(Kind::Logic(Op::Const(value)), Vec::new())
    }

    pub fn number(&self, value: i64) -> Node {
        Node::leaf(Kind::Number(value), value.to_string())
    }

    /// A node of another line, on one line and in this notation.
    pub fn adopted(&self, node: &Node, from: Notation) -> Option<Node> {
        let is_at_home = from == self.notation;
        match node.kind {
            _ if is_at_home && !node.text().contains(['\n', '\r']) => Some(node.bare()),
            Kind::Name | Kind::Number(_) => Some(node.bare()),
            Kind::Logic(op) => {
                let args = node.args.iter().map(|arg| self.adopted(arg, from));
                self.apply(op, args.collect::<Option<_>>()?)
            }
            _ => None,
        }
    }

    /// A formula over the declared variables, with the file's names for its parts.
    pub fn of_formula(&self, signals: &Signals, formula: &Formula) -> Option<Node> {
        let name = |text: &str| Node::leaf(Kind::Name, text);
        match (formula.name(), formula.op(), formula.args()) {
            (Some(Name::Definition { text, .. }), ..) => Some(name(text)),
            (Some(Name::Comparison(comparison)), ..) => {
                let (left, _, right) =
                    signals.sides(comparison, true, &|id| signals[id].spelling.clone());
                let order = match comparison.relation {
                    crate::spec::Relation::Equal => Order::Equal,
                    crate::spec::Relation::AtMost => Order::AtMost,
                    crate::spec::Relation::AtLeast => Order::AtLeast,
                };
                let right = right.parse().map_or_else(|_| name(&right), |value| self.number(value));
                self.make(Kind::Compare(order), vec![name(&left), right])
            }
            (Some(Name::Window { first, last, all, body }), ..) => {
                let op = if *all { Op::Always } else { Op::Eventually };
                let bounds = [first, last].map(|&bound| self.number(bound as i64));
                self.window(op, bounds, &self.of_formula(signals, body)?)
            }
            (Some(Name::Unchanged(_)), ..) => None,
            (None, Op::Signal(id), _) => Some(name(&signals[id].spelling)),
            (None, Op::Not, [inner]) => self.negated(&self.of_formula(signals, inner)?),
            (None, op, args) => {
                let args = args.iter().map(|arg| self.of_formula(signals, arg));
                self.apply(op, args.collect::<Option<_>>()?)
            }
        }
    }
}
