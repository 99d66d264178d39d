//! The ways to undo one slip, each with a cost for how seldom that slip is made.

use std::ops::Range;

use super::tokens::{IMPLICATION, Tokens, binding, is_prefix, is_word};
use crate::spec::{Domain, Language, Signals, VariableId};

/// A token, what it may have been meant to be, and the cost.
const SWAPS: &[(&str, &str, usize)] = &[
    ("<->", "->", 4),
    ("U", "W", 4),
    ("&&", "||", 8),
    ("||", "&&", 8),
    ("&", "|", 8),
    ("|", "&", 8),
    ("and", "or", 8),
    ("or", "and", 8),
    ("iff", "implies", 4),
    ("X", "F", 7),
    ("==", "!=", 8),
    ("!=", "==", 8),
    ("=", "!=", 8),
    ("!=", "=", 8),
    ("<=", "<", 6),
    ("<", "<=", 6),
    (">=", ">", 6),
    (">", ">=", 6),
    ("<", ">", 12),
    (">", "<", 12),
    ("G", "GF", 9),
    ("alw", "alwEv", 9),
    ("GF", "G", 12),
    ("G", "G F", 11),
    ("G", "F", 14),
    ("F", "X", 12),
    ("W", "U", 12),
    ("->", "<->", 14),
    ("true", "false", 8),
    ("false", "true", 8),
];
const PREFIX_DROPPED: usize = 8;
const PREFIX_ADDED: usize = 9;
const PREFIX_MOVED: usize = 10;
const BRACKET_MOVED: usize = 8;
const OFF_BY_ONE: usize = 6;
const OTHER_VALUE: usize = 9;
const OTHER_NAME: usize = 13;
const TURNED_ROUND: usize = 11;
const PREMISE_ADDED: usize = 8;
const EXCEPTION_ADDED: usize = 15;
const OPERAND_DROPPED: usize = 16;

/// Bytes of the line, and what replaces them.
type Splice = (Range<usize>, String);

pub struct Mutator<'m> {
    pub tokens: Tokens<'m>,
    pub signals: &'m Signals,
    /// The conditions of the lines that it conflicts with, as text.
    pub neighbours: &'m [String],
}

impl Mutator<'_> {
    fn is_ltl(&self) -> bool {
        self.signals.language == Language::Tlsf
    }

    fn token(&self, index: usize, text: &str) -> Splice {
        (self.tokens.spans[index].clone(), text.into())
    }

    /// With the space after it.
    fn dropped(&self, index: usize) -> Splice {
        let spans = &self.tokens.spans;
        (
            spans[index].start..spans.get(index + 1).map_or(spans[index].end, |next| next.start),
            String::new(),
        )
    }

    fn around(&self, range: &Range<usize>, before: &str, after: &str) -> Vec<Splice> {
        let bytes = self.tokens.bytes(range);
        vec![(bytes.start..bytes.start, before.into()), (bytes.end..bytes.end, after.into())]
    }

    fn prefixed(&self, range: &Range<usize>, prefix: &str) -> Vec<Splice> {
        let is_group = self.tokens.after_group(range.start) == Some(range.end);
        match prefix {
            "next" if is_group => self.around(range, "next", ""),
            "next" => self.around(range, "next(", ")"),
            "!" if self.tokens.is_tight(range) => self.around(range, "!", ""),
            "!" => self.around(range, "!(", ")"),
            _ if self.tokens.is_tight(range) => self.around(range, &format!("{prefix} "), ""),
            _ => self.around(range, &format!("{prefix} ("), ")"),
        }
    }

    /// Drops the prefix operator at `index`, and the brackets of a `next` around one name.
    fn unprefixed(&self, index: usize) -> Vec<Splice> {
        let end = self.tokens.after_group(index + 1).filter(|_| self.tokens.get(index + 1) == "(");
        match end.filter(|&end| end > index + 3 && self.tokens.is_tight(&(index + 2..end - 1))) {
            Some(end) => {
                vec![self.dropped(index), self.dropped(index + 1), self.token(end - 1, "")]
            }
            None => vec![self.dropped(index)],
        }
    }

    fn of_operators(&self, add: &mut dyn FnMut(usize, Vec<Splice>)) {
        let (tokens, conditions) = (&self.tokens, self.tokens.conditions());
        for index in 0..tokens.len() {
            for &(_, new, cost) in SWAPS.iter().filter(|swap| swap.0 == tokens.get(index)) {
                // Turning "for all" into "for some" is seldom what was meant.
                add(
                    if tokens.get(index + 1) == "[" && cost == 8 { 2 * cost } else { cost },
                    vec![self.token(index, new)],
                );
            }
            if (tokens.get(index), tokens.get(index + 1)) == ("F", "G") {
                add(OFF_BY_ONE, vec![self.token(index, "G"), self.token(index + 1, "F")]);
            }
            if tokens.get(index) == "'" {
                add(PREFIX_DROPPED, vec![self.token(index, "")]);
            }
        }
        let prefixes: &[&str] = if self.is_ltl() { &["!", "X", "F"] } else { &["!", "next"] };
        for &prefix in prefixes {
            let places = || {
                conditions.iter().filter(|range| {
                    tokens.get(range.start) != prefix || prefix == "X" || !tokens.is_tight(range)
                })
            };
            places().for_each(|range| {
                add(PREFIX_ADDED + usize::from(prefix == "F"), self.prefixed(range, prefix))
            });
            for index in (tokens.start..tokens.len())
                .filter(|&index| tokens.get(index) == prefix && tokens.get(index + 1) != "[")
            {
                add(PREFIX_DROPPED, self.unprefixed(index));
                for range in places().filter(|_| prefix != "F") {
                    add(
                        PREFIX_MOVED,
                        [self.prefixed(range, prefix), self.unprefixed(index)].concat(),
                    );
                }
            }
        }
    }

    fn of_structure(&self, add: &mut dyn FnMut(usize, Vec<Splice>)) {
        let tokens = &self.tokens;
        let (and, or) = if self.is_ltl() { ("&&", "||") } else { ("&", "|") };
        for range in tokens.conditions() {
            let (cuts, operands) = tokens.split(&range);
            let is_group = |range: &Range<usize>| {
                tokens.get(range.start) == "(" && tokens.after_group(range.start) == Some(range.end)
            };
            if is_group(&range) {
                add(
                    BRACKET_MOVED,
                    vec![self.token(range.start, ""), self.token(range.end - 1, "")],
                );
            }
            if operands.len() != cuts.len() + 1 {
                continue;
            }
            for (position, &cut) in cuts.iter().enumerate() {
                let (left, right) = (&operands[position], &operands[position + 1]);
                // The operator takes only the near end of an operand, and so binds the tighter.
                let inner = |side: &Range<usize>| {
                    tokens
                        .split(&if is_group(side) {
                            side.start + 1..side.end - 1
                        } else {
                            side.clone()
                        })
                        .1
                };
                if let [_, .., near] = inner(left).as_slice() {
                    let closing = is_group(left).then(|| self.token(left.end - 1, ""));
                    let moved = self.around(
                        &(near.start..right.end),
                        "(",
                        if is_group(left) { "))" } else { ")" },
                    );
                    add(BRACKET_MOVED + 1, moved.into_iter().chain(closing).collect());
                }
                if let [near, _, ..] = inner(right).as_slice() {
                    let opening = is_group(right).then(|| self.token(right.start, ""));
                    let moved = self.around(
                        &(left.start..near.end),
                        if is_group(right) { "((" } else { "(" },
                        ")",
                    );
                    add(BRACKET_MOVED + 1, moved.into_iter().chain(opening).collect());
                }
                if binding(tokens.get(cut)) != Some(IMPLICATION) {
                    let [from, to] = [left, right].map(|side| tokens.bytes(side));
                    add(OPERAND_DROPPED, vec![(from.start..to.start, String::new())]);
                    add(OPERAND_DROPPED, vec![(from.end..to.end, String::new())]);
                    continue;
                }
                let turned = vec![
                    (tokens.bytes(left), tokens.slice(right).into()),
                    self.token(cut, "->"),
                    (tokens.bytes(right), tokens.slice(left).into()),
                ];
                add(
                    if tokens.get(cut).starts_with('<') { SWAPS[0].2 + 1 } else { TURNED_ROUND },
                    turned,
                );
                for neighbour in self.neighbours.iter().filter(|_| tokens.get(cut) == "->") {
                    let is_loose = tokens
                        .split(left)
                        .0
                        .first()
                        .is_some_and(|&cut| binding(tokens.get(cut)) < binding(and));
                    let (opening, closing) = if is_loose { ("(", ")") } else { ("", "") };
                    add(
                        PREMISE_ADDED,
                        self.around(left, opening, &format!("{closing} {and} {neighbour}")),
                    );
                }
            }
        }
        // An exception goes to the innermost condition that is all of the line.
        let mut conditions = tokens.conditions().into_iter();
        let body = conditions.find(|range| {
            !tokens.is_tight(range)
                || !(is_prefix(tokens.get(range.start))
                    || binding(tokens.get(range.start)).is_some()
                    || tokens.get(range.start) == "(")
                || tokens.get(range.start) == "!"
        });
        for range in body.iter().filter(|range| {
            tokens
                .split(range)
                .0
                .first()
                .is_none_or(|&cut| binding(tokens.get(cut)) > Some(IMPLICATION))
        }) {
            let is_bare = range.start > tokens.start && tokens.get(range.start - 1) != "(";
            let (opening, closing) = if is_bare { ("(", ")") } else { ("", "") };
            self.neighbours.iter().for_each(|neighbour| {
                add(
                    EXCEPTION_ADDED,
                    self.around(range, opening, &format!(" {or} {neighbour}{closing}")),
                )
            });
        }
    }

    fn of_numbers(&self, add: &mut dyn FnMut(usize, Vec<Splice>)) {
        let tokens = &self.tokens;
        let is_index = |index: usize| {
            tokens.is_in_index(index) && is_word(tokens.get(index)) && tokens.get(index + 1) != "["
        };
        let indices: Vec<&str> = (0..tokens.len())
            .filter(|&index| is_index(index))
            .map(|index| tokens.get(index))
            .collect();
        for index in tokens.start..tokens.len() {
            if let Ok(number) = tokens.get(index).parse::<u32>() {
                if number == 1
                    && matches!(tokens.get(index.wrapping_sub(1)), "+" | "-")
                    && index > 1
                {
                    add(
                        OFF_BY_ONE - 1,
                        vec![(tokens.spans[index - 2].end..tokens.spans[index].end, String::new())],
                    );
                }
                for other in [number.checked_add(1), number.checked_sub(1)].into_iter().flatten() {
                    add(OFF_BY_ONE + 1, vec![self.token(index, &other.to_string())]);
                }
            } else if is_index(index) {
                ["+", "-"].iter().for_each(|sign| {
                    add(
                        OTHER_VALUE + 2,
                        self.around(&(index..index + 1), "", &format!(" {sign} 1")),
                    )
                });
            }
            if (tokens.get(index.wrapping_sub(1)), tokens.get(index + 1)) == ("[", "]") {
                indices.iter().for_each(|name| add(OFF_BY_ONE, vec![self.token(index, name)]));
            }
        }
    }

    fn of_names(&self, add: &mut dyn FnMut(usize, Vec<Splice>)) {
        let (tokens, signals) = (&self.tokens, self.signals);
        let stem =
            |id: VariableId| -> &str { signals[id].spelling.split('[').next().unwrap_or_default() };
        let declared = signals.variables().filter(|&id| !signals[id].is_generated);
        for index in (tokens.start..tokens.len()).filter(|&index| is_word(tokens.get(index))) {
            let word = tokens.get(index);
            let mut others: Vec<(usize, &str)> = Vec::new();
            for id in declared.clone() {
                match &signals[id].domain {
                    Domain::Enumeration(values) if values.iter().any(|value| value.0 == word) => {
                        others.extend(values.iter().map(|value| (OTHER_VALUE, value.0.as_str())));
                    }
                    domain if stem(id) == word => {
                        let is_like = |&other: &VariableId| {
                            (signals[other].role, &signals[other].domain)
                                == (signals[id].role, domain)
                        };
                        others.extend(
                            declared.clone().filter(is_like).map(|other| (OTHER_NAME, stem(other))),
                        );
                    }
                    _ => {}
                }
            }
            others.sort_unstable();
            others.dedup();
            others.into_iter().for_each(|(cost, other)| add(cost, vec![self.token(index, other)]));
        }
    }

    /// Each changed line with its cost. Many are not even well formed.
    pub fn all(&self) -> Vec<(usize, String)> {
        let mut all = Vec::new();
        let mut add = |cost: usize, mut splices: Vec<Splice>| {
            splices.sort_by_key(|splice| (splice.0.start, splice.0.end));
            if splices.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start) {
                let mut text = self.tokens.text.to_string();
                splices.into_iter().rev().for_each(|(range, new)| text.replace_range(range, &new));
                all.push((cost, text));
            }
        };
        self.of_operators(&mut add);
        self.of_structure(&mut add);
        self.of_numbers(&mut add);
        self.of_names(&mut add);
        all
    }
}
