//! States and edges, up to `--END--`.

use rustc_hash::FxHashMap;

use super::expression::{Atoms, expression, index};
use super::header::{Header, sees_digit, state};
use crate::read::cursor::{Cursor, Read, escaped_string};
use crate::spec::{ExplicitAutomaton, ExplicitEdge, Formula, SignalId, Span, limits};

struct Body<'c, 's> {
    cursor: &'c mut Cursor<'s>,
    header: &'c Header,
    automaton: ExplicitAutomaton,
    indices: FxHashMap<usize, usize>,
    definitions: FxHashMap<usize, Span>,
    /// Large files repeat a few labels, so each text is parsed once.
    written_labels: FxHashMap<&'s str, usize>,
    implicit_labels: Vec<usize>,
    /// How much larger than their text aliases may still make the labels.
    spare_size: usize,
}

pub fn read(cursor: &mut Cursor, header: &Header) -> Read<ExplicitAutomaton> {
    let acceptance = header.acceptance.clone();
    let mut body = Body {
        cursor,
        header,
        automaton: ExplicitAutomaton { states: Vec::new(), labels: Vec::new(), acceptance },
        indices: FxHashMap::default(),
        definitions: FxHashMap::default(),
        written_labels: FxHashMap::default(),
        implicit_labels: Vec::new(),
        spare_size: limits::FORMULA_SIZE,
    };
    body.index_of(header.start);
    while !body.cursor.eat("--END--") {
        body.state()?;
    }
    if !body.cursor.at_end() {
        return Err(body
            .cursor
            .expected("the end of the input")
            .help("a file holds one automaton"));
    }
    let mut complemented: Vec<usize> =
        header.acceptance.signals().iter().map(|id| id.index()).collect();
    complemented.retain(|&set| set >= header.set_count);
    complemented.sort_unstable();
    for edge in body.automaton.states.iter_mut().flat_map(|(_, edges)| edges) {
        let is_outside = |set: &&usize| !edge.sets.contains(&(*set - header.set_count));
        edge.sets.extend(Vec::from_iter(complemented.iter().filter(is_outside)));
    }
    Ok(body.automaton)
}

impl Body<'_, '_> {
    fn index_of(&mut self, number: usize) -> usize {
        *self.indices.entry(number).or_insert_with(|| {
            self.automaton.states.push((number, Vec::new()));
            self.automaton.states.len() - 1
        })
    }

    fn state(&mut self) -> Read<()> {
        let start = self.cursor.offset();
        if !self.cursor.eat("State:") {
            return Err(self.cursor.expected("an edge, `State:` or `--END--`"));
        }
        let state_label = self.label()?;
        let number = state(self.cursor, self.header.state_count)?;
        let span = self.cursor.since(start);
        if let Some(first) = self.definitions.insert(number, span) {
            let error = self.cursor.error(span, format!("state {number} is defined twice"));
            return Err(error.related(first, "first defined here"));
        }
        let source = self.index_of(number);
        self.cursor.take(escaped_string);
        let state_sets = self.sets(Vec::new())?;

        let (mut edges, mut unlabelled) = (Vec::new(), 0);
        while self.cursor.sees("[") || sees_digit(self.cursor) {
            let start = self.cursor.offset();
            let written = self.label()?;
            let target = state(self.cursor, self.header.state_count)?;
            let sets = self.sets(state_sets.clone())?;
            let span = self.cursor.since(start);
            let label = match (state_label, written) {
                (Some(_), Some(_)) => {
                    return Err(self
                        .cursor
                        .error(span, "both this edge and its state have a label"));
                }
                (Some(label), None) | (None, Some(label)) => label,
                (None, None) => {
                    unlabelled += 1;
                    self.implicit_label(unlabelled - 1)
                }
            };
            edges.push(ExplicitEdge { label, target: self.index_of(target), sets, span });
        }
        let propositions = self.header.propositions.len();
        if unlabelled > 0
            && (unlabelled != edges.len()
                || Some(unlabelled) != 1usize.checked_shl(propositions as u32))
        {
            let message = format!(
                "state {number} has edges without labels, so it needs 2^{propositions} of those and no others"
            );
            return Err(self.cursor.error(span, message));
        }
        self.automaton.states[source].1 = edges;
        Ok(())
    }

    fn label(&mut self) -> Read<Option<usize>> {
        if !self.cursor.sees("[") {
            return Ok(None);
        }
        let (start, rest) = (self.cursor.offset(), self.cursor.rest());
        if let Some(text) = rest.find(']').map(|end| &rest[..=end])
            && let Some(&known) = self.written_labels.get(text)
        {
            self.cursor.eat(text);
            return Ok(Some(known));
        }
        self.cursor.expect("[")?;
        let label = expression(
            self.cursor,
            &Atoms::Label(self.header.propositions.len(), &self.header.aliases),
        )?;
        self.cursor.close("]", start)?;
        let span = self.cursor.since(start);
        let text = &rest[..span.end - start];
        self.spare_size =
            (self.spare_size + 2 * text.len()).checked_sub(label.size()).ok_or_else(|| {
                self.cursor.error(
                    span,
                    format!(
                        "aliases expand the labels past the limit of {} operators",
                        limits::FORMULA_SIZE
                    ),
                )
            })?;
        self.automaton.labels.push(label);
        self.written_labels.insert(text, self.automaton.labels.len() - 1);
        Ok(Some(self.automaton.labels.len() - 1))
    }

    /// The letter whose bits are those of `position`, with proposition 0 as the lowest.
    fn implicit_label(&mut self, position: usize) -> usize {
        if position == self.implicit_labels.len() {
            let bits = self.header.propositions.len().min(u32::BITS as usize);
            let literals =
                (0..bits).map(|bit| Formula::literal(SignalId::new(bit), position >> bit & 1 == 1));
            self.implicit_labels.push(self.automaton.labels.len());
            self.automaton.labels.push(Formula::and(literals));
        }
        self.implicit_labels[position]
    }

    fn sets(&mut self, mut sets: Vec<usize>) -> Read<Vec<usize>> {
        if self.cursor.eat("{") {
            while sees_digit(self.cursor) {
                sets.push(index(self.cursor, "an acceptance set", self.header.set_count)?);
            }
            self.cursor.expect("}")?;
            sets.sort_unstable();
            sets.dedup();
        }
        Ok(sets)
    }
}
