//! Everything up to `--BODY--`.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, digit1};
use nom::combinator::{not, opt, recognize};
use nom::sequence::terminated;
use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{Atoms, alias_name, expression, index};
use crate::read::cursor::{Cursor, Lexed, Read, escaped_string, word};
use crate::spec::{Diagnostic, Formula, Span, limits};

pub struct Header {
    pub name: String,
    pub state_count: Option<usize>,
    pub start: usize,
    pub propositions: Vec<(String, Span)>,
    pub controllable: Option<(Vec<usize>, Span)>,
    pub aliases: FxHashMap<String, Formula>,
    alias_size: usize,
    pub set_count: usize,
    pub acceptance: Formula,
    /// From `semantics: Moore`, which presume writes because HOA has no word for it.
    pub is_moore: bool,
    /// The place of `--BODY--`.
    pub end: Span,
    /// From `spot-state-player:`, for each state whether the system moves there.
    pub owners: Option<(Vec<bool>, Span)>,
    pub warnings: Vec<Diagnostic>,
}

fn identifier(text: &str) -> Lexed<'_> {
    word(
        text,
        |c| c.is_ascii_alphabetic() || c == '_',
        |c| c.is_ascii_alphanumeric() || "_-.".contains(c),
    )
}

/// One value of an item that is passed over.
fn value(text: &str) -> Lexed<'_> {
    let word = recognize((opt(char('!')), terminated(identifier, not(char(':')))));
    alt((recognize(escaped_string), digit1, word)).parse(text)
}

pub fn sees_digit(cursor: &Cursor) -> bool {
    cursor.rest().starts_with(|c: char| c.is_ascii_digit())
}

impl Header {
    pub fn read(cursor: &mut Cursor) -> Read<Header> {
        cursor.expect("HOA:")?;
        if !cursor.sees("v1") || cursor.take(identifier).is_none() {
            return Err(cursor.expected("the version `v1`"));
        }
        let mut header = Header {
            name: String::new(),
            state_count: None,
            start: 0,
            propositions: Vec::new(),
            controllable: None,
            aliases: FxHashMap::default(),
            alias_size: 0,
            set_count: 0,
            acceptance: Formula::constant(true),
            is_moore: false,
            end: Span::default(),
            owners: None,
            warnings: Vec::new(),
        };
        let mut seen: FxHashMap<&str, Span> = FxHashMap::default();
        loop {
            let start = cursor.offset();
            if cursor.eat("--BODY--") {
                header.end = cursor.since(start);
                break;
            }
            let item = cursor.take(terminated(identifier, char(':')));
            let item = item.ok_or_else(|| cursor.expected("a header item or `--BODY--`"))?;
            let earlier_start = header.start;
            header.item(cursor, item, cursor.since(start))?;
            let span = cursor.since(start);
            if let Some(first) = seen.insert(item, span) {
                let message = match item {
                    "Start" if header.start != earlier_start => {
                        "the automaton is not deterministic: it has several initial states".into()
                    }
                    "States" | "AP" | "Acceptance" | "controllable-AP" => {
                        format!("`{item}:` is given twice")
                    }
                    _ => continue,
                };
                return Err(cursor.error(span, message).related(first, "the first one"));
            }
        }
        if let Some(item) = ["Start", "Acceptance"].iter().find(|item| !seen.contains_key(*item)) {
            return Err(cursor.error(header.end, format!("the header has no `{item}:` line")));
        }
        if header.state_count.is_some_and(|count| header.start >= count) {
            return Err(cursor
                .error(seen["Start"], "the initial state is not below the count in `States:`"));
        }
        header.check_propositions(cursor, seen.get("Alias").copied())?;
        Ok(header)
    }

    /// Items come in any order, so those that name propositions are checked last.
    fn check_propositions(&self, cursor: &Cursor, alias: Option<Span>) -> Read<()> {
        let count = self.propositions.len();
        let out_of_range = |span: Span, item: &str| {
            Err(cursor.error(span, format!("{item} names a proposition past the {count} of `AP:`")))
        };
        if let Some((listed, span)) = &self.controllable
            && listed.iter().any(|&index| index >= count)
        {
            return out_of_range(*span, "this line");
        }
        let mut named = self.aliases.values().flat_map(Formula::signals);
        match alias {
            Some(span) if named.any(|id| id.index() >= count) => out_of_range(span, "an alias"),
            _ => Ok(()),
        }
    }

    fn item(&mut self, cursor: &mut Cursor, item: &str, span: Span) -> Read<()> {
        match item {
            "States" => {
                self.state_count = Some(cursor.number("the number of states", limits::VERTICES)?)
            }
            "Start" => self.start = state(cursor, None)?,
            "AP" => self.propositions = propositions(cursor, span)?,
            "controllable-AP" => {
                let mut listed = Vec::new();
                while sees_digit(cursor) {
                    listed.push(cursor.number("a proposition", limits::SIGNALS)?);
                }
                self.controllable = Some((listed, cursor.since(span.start)));
            }
            "Alias" => {
                let name = cursor
                    .take(alias_name)
                    .ok_or_else(|| cursor.expected("a name such as `@a`"))?;
                let label = expression(cursor, &Atoms::Label(limits::SIGNALS, &self.aliases))?;
                self.alias_size += label.size();
                let complaint = match self.aliases.insert(name.into(), label) {
                    Some(_) => format!("the alias `{name}` is defined twice"),
                    None if self.alias_size <= limits::FORMULA_SIZE => return Ok(()),
                    None => format!(
                        "the aliases expand past the limit of {} operators",
                        limits::FORMULA_SIZE
                    ),
                };
                return Err(cursor.error(cursor.since(span.start), complaint));
            }
            "Acceptance" => {
                self.set_count =
                    cursor.number("the number of acceptance sets", limits::ACCEPTANCE_SETS)?;
                self.acceptance = expression(cursor, &Atoms::Acceptance(self.set_count))?;
            }
            "name" => {
                self.name = cursor
                    .take(escaped_string)
                    .ok_or_else(|| cursor.expected("a name in quotes"))?
            }
            "spot-state-player" | "spot.state-player" => {
                let mut owners = Vec::new();
                while sees_digit(cursor) {
                    owners.push(index(cursor, "a player", 2)? == 1);
                }
                self.owners = Some((owners, span));
            }
            _ => {
                // An item that starts in upper case may change what the automaton means.
                if item.starts_with(|c: char| c.is_ascii_uppercase()) {
                    let message =
                        format!("the header item `{item}:` is unknown, and is passed over");
                    let known = ["States", "Start", "AP", "Alias", "Acceptance"];
                    self.warnings
                        .push(cursor.error(span, message).suggest(item, known).into_warning());
                }
                while let Some(value) = cursor.take(value) {
                    self.is_moore |= item == "semantics" && value == "Moore";
                }
            }
        }
        Ok(())
    }
}

/// The number of a state, below `count` if the header has one.
pub fn state(cursor: &mut Cursor, count: Option<usize>) -> Read<usize> {
    let state = match count {
        Some(count) => index(cursor, "a state", count)?,
        None => cursor.number("a state", limits::VERTICES)?,
    };
    if cursor.sees("&") {
        return Err(cursor.error(cursor.next_token(), "alternating automata are not supported"));
    }
    Ok(state)
}

fn propositions(cursor: &mut Cursor, item: Span) -> Read<Vec<(String, Span)>> {
    let count = cursor.number("the number of propositions", limits::SIGNALS)?;
    let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
    loop {
        let start = cursor.offset();
        let Some(name) = cursor.take(escaped_string) else { break };
        if !seen.insert(name.clone()) {
            return Err(cursor.error(
                cursor.since(start),
                format!("the proposition `{name}` is declared twice"),
            ));
        }
        names.push((name, cursor.since(start)));
    }
    if names.len() != count {
        let message = format!("`AP:` announces {count} propositions, but lists {}", names.len());
        return Err(cursor.error(cursor.since(item.start), message));
    }
    Ok(names)
}
