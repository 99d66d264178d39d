//! One subexpression, with its place and its text.

use super::{Kind, Path};
use crate::spec::{Op, Span};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Node {
    pub kind: Kind,
    pub args: Vec<Node>,
    /// The text before each operand, and after the last one.
    pub gaps: Vec<String>,
    /// The brackets around it, if any, with the blanks inside them.
    pub brackets: [String; 2],
    /// Where it stands in the source, with its brackets. A node that was not read has none.
    pub span: Span,
}

/// How many bytes of `before` and `after` are a pair of brackets around what lies between them.
fn pair_around(before: &str, after: &str) -> Option<(usize, usize)> {
    let (left, right) = (before.trim_end(), after.trim_start());
    let is_pair =
        [('(', ')'), ('[', ']')].iter().any(|&(a, b)| left.ends_with(a) && right.starts_with(b));
    is_pair.then(|| (before.len() - left.len() + 1, after.len() - right.len() + 1))
}

impl Node {
    pub fn new(kind: Kind, args: Vec<Node>, gaps: Vec<String>) -> Node {
        Node { kind, args, gaps, brackets: Default::default(), span: Span::default() }
    }

    pub fn leaf(kind: Kind, text: impl Into<String>) -> Node {
        Node::new(kind, Vec::new(), vec![text.into()])
    }

    /// The node at `span` of `source`. Parsers differ in whether a span has its brackets, so both do.
    pub fn read(source: &str, kind: Kind, span: Span, mut args: Vec<Node>) -> Node {
        // These have brackets of their own around their operands.
        let is_delimited = match kind {
            Kind::Logic(Op::Next) => {
                source[span.start..].trim_start_matches('(').starts_with("next")
            }
            _ => matches!(kind, Kind::Call | Kind::Index),
        };
        let first_free = match kind {
            Kind::Window(_) | Kind::Quantifier { .. } => args.len() - 1,
            _ if is_delimited => args.len(),
            _ => 0,
        };
        for index in first_free..args.len() {
            let from = index.checked_sub(1).map_or(span.start, |before| args[before].span.end);
            let to = args.get(index + 1).map_or(span.end, |next| next.span.start);
            args[index].take_brackets(source, Span::new(from, to));
        }
        let starts = args.iter().map(|arg| arg.span.start).chain([span.end]);
        let ends = [span.start].into_iter().chain(args.iter().map(|arg| arg.span.end));
        let gaps = ends.zip(starts).map(|(from, to)| source[from..to].to_string()).collect();
        let mut node = Node { span, ..Node::new(kind, args, gaps) };
        node.separate_own_brackets();
        node
    }

    /// Grows over the brackets that surround it inside `room`.
    pub fn take_brackets(&mut self, source: &str, room: Span) {
        while let Some((left, right)) =
            pair_around(&source[room.start..self.span.start], &source[self.span.end..room.end])
        {
            self.brackets[0].insert_str(0, &source[self.span.start - left..self.span.start]);
            self.brackets[1].push_str(&source[self.span.end..self.span.end + right]);
            self.span = Span::new(self.span.start - left, self.span.end + right);
        }
    }

    fn separate_own_brackets(&mut self) {
        let last = self.args.len();
        while self.gaps[0].starts_with('(') && self.gaps[last].ends_with(')') {
            let opening = self.gaps[0].len() - self.gaps[0][1..].trim_start().len();
            self.brackets[0].extend(self.gaps[0].drain(..opening));
            let inner = self.gaps[last][..self.gaps[last].len() - 1].trim_end().len();
            self.brackets[1].insert_str(0, &self.gaps[last].split_off(inner));
        }
    }

    /// A tree from spans in the order in which a parser finished them: operands before operators.
    pub fn from_marks(source: &str, marks: Vec<(Kind, Span)>) -> Option<Node> {
        let mut finished: Vec<Node> = Vec::new();
        for (kind, span) in marks {
            let first = finished.partition_point(|earlier| earlier.span.start < span.start);
            let args = finished.split_off(first);
            finished.push(Node::read(source, kind, span, args));
        }
        finished.pop()
    }

    pub fn text(&self) -> String {
        fn write(node: &Node, text: &mut String) {
            text.push_str(&node.brackets[0]);
            for (index, gap) in node.gaps.iter().enumerate() {
                text.push_str(gap);
                node.args.get(index).into_iter().for_each(|arg| write(arg, text));
            }
            text.push_str(&node.brackets[1]);
        }
        let mut text = String::new();
        write(self, &mut text);
        text
    }

    /// Its text without blanks and brackets of its own, to tell whether two nodes say the same.
    pub fn key(&self) -> String {
        self.bare().text().split_whitespace().collect()
    }

    pub fn has_brackets(&self) -> bool {
        !self.brackets[0].is_empty()
    }

    pub fn bare(&self) -> Node {
        Node { brackets: Default::default(), ..self.clone() }
    }

    pub fn is(&self, op: Op) -> bool {
        self.kind == Kind::Logic(op)
    }

    /// The operands if its operator is `op`, and else the node alone.
    pub fn operands(&self, op: Op) -> &[Node] {
        if self.is(op) { &self.args } else { std::slice::from_ref(self) }
    }

    pub fn at(&self, path: &[usize]) -> &Node {
        path.iter().fold(self, |node, &position| &node.args[position])
    }

    pub fn path_to(&self, span: Span) -> Path {
        let (mut node, mut path) = (self, Path::new());
        while let Some(position) = node.args.iter().position(|arg| arg.span.contains(span)) {
            path.push(position);
            node = &node.args[position];
        }
        path
    }

    /// The path to each node, outermost and leftmost first.
    pub fn paths(&self) -> Vec<Path> {
        let (mut all, mut pending) = (Vec::new(), vec![(Path::new(), self)]);
        while let Some((path, node)) = pending.pop() {
            let below = node.args.iter().enumerate().rev();
            pending.extend(below.map(|(position, arg)| ([&path[..], &[position]].concat(), arg)));
            all.push(path);
        }
        all
    }

    /// Whether `test` holds of it or of a node inside it.
    pub fn has(&self, test: &dyn Fn(&Node) -> bool) -> bool {
        test(self) || self.args.iter().any(|arg| arg.has(test))
    }

    /// Whether it speaks of a later step.
    pub fn is_temporal(&self) -> bool {
        self.has(&|node| match node.kind {
            Kind::Logic(op) => op.is_temporal(),
            _ => matches!(node.kind, Kind::Window(_)),
        })
    }

    /// The names that it binds in its last operand.
    pub fn indices(&self) -> &[String] {
        match &self.kind {
            Kind::Quantifier { indices, .. } | Kind::Head { indices } => indices,
            _ => &[],
        }
    }

    /// Occurrences of atoms: the measure of how long a line is.
    pub fn length(&self) -> usize {
        match self.kind {
            Kind::Logic(Op::Const(_)) => 1,
            Kind::Logic(_) | Kind::Call => self.args.iter().map(Node::length).sum::<usize>().max(1),
            Kind::Compare(_) | Kind::Plus | Kind::Minus | Kind::Index | Kind::Other => 1,
            _ => self.args.last().map_or(1, Node::length),
        }
    }
}
