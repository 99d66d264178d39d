//! Which signals are inputs, from `--ins`, `--outs` or a part file, as ltlsynt takes them.

use std::sync::Arc;

use nom::bytes::complete::take_till1;
use regex_lite::Regex;
use rustc_hash::{FxHashMap, FxHashSet};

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

/// Cuts at each comma that is not within a `/pattern/` or a `"name"`.
pub fn split_list(mut list: &str) -> Vec<String> {
    let mut entries = Vec::new();
    loop {
        list = list.trim_start();
        let closes = |at: &usize| {
            list[..*at].trim_end().get(1..).is_some_and(|inner| inner.ends_with(&list[..1]))
        };
        let mut ends = list.match_indices(',').map(|(at, _)| at).chain([list.len()]);
        let enclosed = list.starts_with(['/', '"']).then(|| ends.clone().find(closes)).flatten();
        let end = enclosed.or_else(|| ends.next()).unwrap_or(list.len());
        entries.push(list[..end].into());
        match list.get(end + 1..) {
            Some(rest) => list = rest,
            None => return entries,
        }
    }
}

/// One of the two lists: names, and patterns written as `/regex/`.
struct List {
    role: Role,
    entries: Vec<String>,
    names: Vec<String>,
    lookup: FxHashSet<String>,
    patterns: Vec<Regex>,
}

fn between(entry: &str, mark: char) -> Option<&str> {
    entry.strip_prefix(mark)?.strip_suffix(mark)
}

/// The name that an entry stands for, unless it is empty or a pattern.
fn name_in(entry: &str) -> Option<&str> {
    let entry = entry.trim();
    (!entry.is_empty() && between(entry, '/').is_none())
        .then(|| between(entry, '"').unwrap_or(entry))
}

impl List {
    fn new(role: Role, entries: &[String]) -> Self {
        let names = entries.iter().filter_map(|entry| name_in(entry)).map(String::from).collect();
        let (lookup, patterns) = Default::default();
        List { role, entries: entries.to_vec(), names, lookup, patterns }
    }

    /// Reads the entries anew. One that is exactly a signal's name means that signal, whatever
    /// slashes, quotes or spaces it has.
    fn resolve(&mut self, signals: &FxHashSet<&str>) -> Read<()> {
        self.names.clear();
        for entry in &self.entries {
            if signals.contains(entry.as_str()) {
                self.names.push(entry.clone());
            } else if let Some(pattern) = between(entry.trim(), '/') {
                self.patterns.push(Regex::new(pattern).map_err(|error| {
                    Diagnostic::new(format!("`{entry}` is not a regular expression: {error}"))
                })?);
            } else if let Some(name) = name_in(entry) {
                let is_unquoted = name == entry.trim() && !signals.contains(name);
                if is_unquoted && name.split(',').any(|part| signals.contains(part.trim())) {
                    let error = Diagnostic::new(format!("no signal is called `{name}`"));
                    return Err(error.help("give each name as an item of its own"));
                }
                self.names.push(name.into());
            }
        }
        self.lookup = self.names.iter().cloned().collect();
        Ok(())
    }
}

pub struct Partition(Vec<List>);

impl Partition {
    /// `None` if the options name neither inputs nor outputs.
    pub fn new(options: &Options) -> Option<Self> {
        let lists = [(Role::Input, &options.inputs), (Role::Output, &options.outputs)]
            .into_iter()
            .filter_map(|(role, entries)| Some(List::new(role, entries.as_ref()?)))
            .collect::<Vec<_>>();
        (!lists.is_empty()).then_some(Partition(lists))
    }

    /// ltlsynt's default, if every name starts with `i` or `o`.
    pub fn by_first_letter(used: &[(String, Span)]) -> Option<Self> {
        let list = |role: Role, letters: [char; 2]| {
            let names = used.iter().map(|(name, _)| name).filter(|name| name.starts_with(letters));
            List::new(role, &Vec::from_iter(names.cloned()))
        };
        let both = Partition(vec![list(Role::Input, ['i', 'I']), list(Role::Output, ['o', 'O'])]);
        (both.names().count() == used.len()).then_some(both)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|list| list.names.iter().map(String::as_str))
    }

    fn is_listed(&self, name: &str) -> bool {
        self.0.iter().any(|list| list.lookup.contains(name))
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

    /// Respells each listed name that no signal has, but an unlisted one has in another letter case.
    fn fold_case(&mut self, source: &Arc<Source>, used: &[(String, Span)]) -> Read<()> {
        let exact: FxHashSet<&str> = used.iter().map(|(name, _)| name.as_str()).collect();
        let mut unlisted: FxHashMap<String, Vec<&(String, Span)>> = FxHashMap::default();
        for signal in used.iter().filter(|(name, _)| !self.is_listed(name)) {
            unlisted.entry(signal.0.to_lowercase()).or_default().push(signal);
        }
        for list in &mut self.0 {
            for name in list.names.iter_mut().filter(|name| !exact.contains(name.as_str())) {
                match unlisted.get(&name.to_lowercase()).map_or(&[][..], Vec::as_slice) {
                    [] => {}
                    [(only, _)] => name.clone_from(only),
                    [(one, span), (other, _), ..] => {
                        let message =
                            format!("the listed name `{name}` could mean `{one}` or `{other}`");
                        let error = Diagnostic::at(source, *span, message);
                        return Err(error.help("list it in the letter case that it has here"));
                    }
                }
            }
            list.lookup = list.names.iter().cloned().collect();
        }
        Ok(())
    }

    /// The signals in `used`, in that order, then those only listed, with a warning for each.
    pub fn assign(
        mut self,
        source: &Arc<Source>,
        used: &[(String, Span)],
    ) -> Read<(Signals, Vec<Diagnostic>)> {
        let mut known: FxHashSet<&str> = used.iter().map(|(name, _)| name.as_str()).collect();
        self.0.iter_mut().try_for_each(|list| list.resolve(&known))?;
        self.fold_case(source, used)?;
        let (mut signals, mut warnings) = (Signals::default(), Vec::new());
        for (name, span) in used {
            let role = self.role(name).map_err(|why| {
                Diagnostic::at(source, *span, why)
                    .suggest(name, self.names().filter(|other| other != name))
            })?;
            signals.push(Signal::arbitrary(name, role));
        }
        for pattern in self.0.iter().flat_map(|list| &list.patterns) {
            if !known.iter().any(|name| pattern.is_match(name)) {
                let message = format!("the pattern `/{pattern}/` matches no signal");
                warnings.push(Diagnostic::new(message).into_warning());
            }
        }
        let unlisted: Vec<&str> =
            known.iter().copied().filter(|name| !self.is_listed(name)).collect();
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
