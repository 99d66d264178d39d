//! Which signals are inputs, from `--ins`, `--outs` or a part file, as ltlsynt takes them.

use std::sync::Arc;

use nom::bytes::complete::take_till1;
use regex_lite::Regex;
use rustc_hash::FxHashSet;

use super::Options;
use super::cursor::{Block, Comments, Cursor, Read};
use crate::spec::{Diagnostic, Role, Signal, Signals, Source, Span, closest_name, limits};

/// The names after `.inputs` and after `.outputs`.
pub type PartFile = (Option<Vec<String>>, Option<Vec<String>>);

pub fn read_part_file(source: &Arc<Source>) -> Read<PartFile> {
    let mut cursor = Cursor::new(source, Comments { line: &["#"], block: Block::None });
    let mut lists: [Option<Vec<String>>; 2] = [None, None];
    let mut current = None;
    loop {
        let before = cursor.clone();
        let Some(word) = cursor.take(take_till1(char::is_whitespace)) else { break };
        if let Some(list) =
            [".inputs", ".outputs"].iter().position(|&key| key == word.trim_end_matches(':'))
        {
            lists[list].get_or_insert_default();
            current = Some(list);
        } else if let Some(list) = current.filter(|_| !word.starts_with('.')) {
            lists[list].get_or_insert_default().push(word.into());
        } else {
            return Err(before.expected("`.inputs` or `.outputs`"));
        }
    }
    if current.is_none() {
        return Err(cursor.expected("`.inputs` or `.outputs`"));
    }
    Ok(lists.into())
}

/// One of the two lists: names, and patterns written as `/regex/`.
struct List<'o> {
    role: Role,
    names: Vec<&'o str>,
    lookup: FxHashSet<&'o str>,
    patterns: Vec<Regex>,
}

impl<'o> List<'o> {
    fn new(role: Role, entries: &'o [String]) -> Read<Self> {
        let (mut names, mut patterns) = (Vec::new(), Vec::new());
        for entry in entries.iter().map(|entry| entry.trim()).filter(|entry| !entry.is_empty()) {
            let between = |mark: char| entry.strip_prefix(mark)?.strip_suffix(mark);
            match between('/') {
                Some(pattern) => patterns.push(Regex::new(pattern).map_err(|error| {
                    Diagnostic::new(format!("`{entry}` is not a regular expression: {error}"))
                })?),
                None => names.push(between('"').unwrap_or(entry)),
            }
        }
        Ok(List { role, lookup: names.iter().copied().collect(), names, patterns })
    }
}

pub struct Partition<'o>(Vec<List<'o>>);

impl<'o> Partition<'o> {
    /// `None` if the options name neither inputs nor outputs.
    pub fn new(options: &'o Options) -> Read<Option<Self>> {
        let lists = [(Role::Input, &options.inputs), (Role::Output, &options.outputs)]
            .into_iter()
            .filter_map(|(role, entries)| Some(List::new(role, entries.as_ref()?)))
            .collect::<Read<Vec<_>>>()?;
        Ok((!lists.is_empty()).then_some(Partition(lists)))
    }

    pub fn names(&self) -> impl Iterator<Item = &'o str> {
        self.0.iter().flat_map(|list| list.names.iter().copied())
    }

    /// A name that is listed outranks a pattern that matches it.
    fn role(&self, name: &str) -> Result<Role, String> {
        let mut claims: Vec<&List> =
            self.0.iter().filter(|list| list.lookup.contains(name)).collect();
        if claims.is_empty() {
            claims.extend(
                self.0.iter().filter(|list| list.patterns.iter().any(|p| p.is_match(name))),
            );
        }
        match (claims.as_slice(), self.0.as_slice()) {
            ([list], _) => Ok(list.role),
            ([], [only]) => Ok(if only.role == Role::Input { Role::Output } else { Role::Input }),
            ([], _) => Err(format!("`{name}` is listed neither as an input nor as an output")),
            _ => Err(format!("`{name}` is listed both as an input and as an output")),
        }
    }

    /// The signals in `used`, in that order, then those only listed, with a warning for each.
    pub fn assign(
        &self,
        source: &Arc<Source>,
        used: &[(String, Span)],
    ) -> Read<(Signals, Vec<Diagnostic>)> {
        let (mut signals, mut warnings) = (Signals::default(), Vec::new());
        for (name, span) in used {
            let role = self.role(name).map_err(|why| {
                Diagnostic::at(source, *span, why)
                    .suggest(name, self.names().filter(|other| other != name))
            })?;
            signals.push(Signal::arbitrary(name, role));
        }
        let mut known: FxHashSet<&str> = used.iter().map(|(name, _)| name.as_str()).collect();
        let unlisted: Vec<&str> = (known.iter().copied())
            .filter(|name| !self.0.iter().any(|list| list.lookup.contains(name)))
            .collect();
        for name in self.names().filter(|name| known.insert(name)) {
            signals.push(Signal::arbitrary(name, self.role(name).map_err(Diagnostic::new)?));
            if signals.len() > limits::SIGNALS {
                return Err(Diagnostic::new(format!(
                    "there are more signals than the limit of {}",
                    limits::SIGNALS
                )));
            }
            let mut warning =
                Diagnostic::new(format!("the signal `{name}` is listed but never used"));
            if let Some(meant) = closest_name(name, unlisted.iter().copied()) {
                warning = warning.help(format!(
                    "did you mean `{meant}`? As it is not listed, it has the other role"
                ));
            }
            warnings.push(warning.into_warning());
        }
        Ok((signals, warnings))
    }
}
