//! The syntax tree of each conjunct.

use super::parser::{Vocabulary, parse};
use crate::read::cursor::Read;
use crate::spec::syntax::{Entry, Kind, Node, Notation, Outline};
use crate::spec::{Op, Span, Spec};

pub fn outline(spec: &Spec) -> Read<Outline> {
    let (signals, text) = (&spec.signals, &spec.source.text);
    // A name that is also an operator before a name was quoted, or the file would not have been read.
    let known = signals.ids().map(|id| signals[id].name.as_str()).collect();
    let marks = parse(&spec.source, Vocabulary::Declared(known))?.marks;
    let Some(mut root) = Node::from_marks(text, marks) else { return Ok(Outline::default()) };
    root.take_brackets(text, Span::new(0, text.len()));
    let mut spans: Vec<Span> = spec.requirements().iter().map(|one| one.span).collect();
    spans.dedup();
    let entry = |span: Span| {
        let path = root.path_to(span);
        let node = root.at(&path).clone();
        let parent = path.split_last().map(|(&position, above)| (root.at(above), position));
        let extent =
            parent.filter(|(parent, _)| parent.is(Op::And)).map(
                |(parent, position)| match position.checked_sub(1) {
                    Some(before) => Span::new(parent.args[before].span.end, node.span.end),
                    None => Span::new(node.span.start, parent.args[1].span.start),
                },
            );
        let gaps = vec![String::new(); 2];
        let tree = Node { span: node.span, ..Node::new(Kind::Conjunct, vec![node], gaps) };
        Entry { tree, notation: Notation::Ltl, extent, defines: None }
    };
    Ok(Outline { entries: spans.into_iter().map(entry).collect() })
}
