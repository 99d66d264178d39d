//! The syntax tree of each line.

use super::{COMMENTS, Line, infix, prefix, scope_of};
use crate::read::cursor::{Cursor, Read};
use crate::spec::syntax::{Entry, Kind, Node, Notation, Outline};
use crate::spec::{Source, Span, Spec};

pub fn outline(spec: &Spec) -> Read<Outline> {
    let (mut scope, mut entries) = (scope_of(&spec.source)?, Vec::new());
    for span in spec.requirements().iter().map(|requirement| requirement.span) {
        let alone = Source::from_text("", spec.source.slice(span).into());
        let cursor = Cursor::new(&alone, COMMENTS);
        let (notation, mut marks) =
            match prefix::marks(&mut scope, &mut Line::new(&mut cursor.clone())) {
                Some(marks) => (Notation::SlugsPrefix, marks),
                None => (
                    Notation::SlugsInfix,
                    infix::marks(&mut scope, &mut Line::new(&mut cursor.clone())),
                ),
            };
        for (_, mark) in &mut marks {
            *mark = Span::new(span.start + mark.start, span.start + mark.end);
        }
        let text = &spec.source.text;
        let opaque = || Node::read(text, Kind::Other, span, Vec::new());
        let mut tree = Node::from_marks(text, marks).unwrap_or_else(opaque);
        tree.take_brackets(text, span);
        entries.push(Entry { tree, notation, extent: Some(span), defines: None });
    }
    Ok(Outline { entries })
}
