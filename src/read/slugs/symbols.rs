//! The variables and sections of a slugs file.

use std::sync::Arc;

use nom::bytes::complete::take_till1;

use super::scope::integer_name;
use super::{COMMENTS, SECTIONS, heading};
use crate::read::cursor::Cursor;
use crate::read::{Symbol, SymbolKind};
use crate::spec::{Source, Span};

pub fn symbols(source: &Arc<Source>) -> Vec<Symbol> {
    let (mut cursor, mut found) = (Cursor::new(source, COMMENTS), Vec::<Symbol>::new());
    let mut current = None;
    loop {
        let start = cursor.offset();
        let Some(line) = cursor.take(take_till1(|c| c == '\n' || c == '\r')) else { return found };
        let first = |length: usize| Span::new(start, start + length);
        let extent = first(line.trim_end().len());
        if line.starts_with('[') {
            let name = heading(line).map_or("", |(_, name)| name);
            current = SECTIONS.iter().find(|section| section.0 == name);
            if current.is_some_and(|section| section.2.is_some()) {
                found.push(Symbol::new(source, SymbolKind::Section, first(name.len() + 2), extent));
            }
            continue;
        }
        match (current, found.last_mut()) {
            (Some(&(_, role, None)), _) => {
                let word = || line.split_whitespace().next().unwrap_or(line);
                let name = integer_name(line).map_or_else(|_| word(), |(_, name)| name);
                found.push(Symbol::new(source, role.into(), first(name.len()), extent));
            }
            (Some(_), Some(section)) => section.extent.end = extent.end,
            _ => {}
        }
    }
}
