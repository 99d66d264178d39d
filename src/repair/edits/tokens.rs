//! One line of a guarantee as tokens, with just enough grammar to tell where an operand ends.

use std::ops::Range;

/// The longer before their prefixes.
const SYMBOLS: [&str; 14] =
    ["<-->", "<->", "-->", "->", "&&", "||", "==", "!=", "<=", ">=", "..", "|=>", "/\\", "\\/"];
const PREFIXES: [&str; 8] = ["!", "~", "X", "F", "G", "next", "PREV", "Y"];
const HEADINGS: [&str; 12] = [
    "gar",
    "guarantee",
    "ini",
    "initially",
    "G",
    "GF",
    "alw",
    "always",
    "alwEv",
    "trans",
    "alwaysEventually",
    "trig",
];

/// How tightly an infix operator binds, in all the languages alike.
pub fn binding(token: &str) -> Option<usize> {
    let levels: [&[&str]; 5] = [
        &["U", "W", "R"],
        &["->", "-->", "<->", "<-->", "implies", "iff"],
        &["||", "|", "or", "\\/"],
        &["&&", "&", "and", "/\\"],
        &["==", "=", "!=", "<", "<=", ">", ">="],
    ];
    levels.iter().position(|level| level.contains(&token))
}

pub const IMPLICATION: usize = 1;
pub const COMPARISON: usize = 4;

pub fn is_word(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_') && binding(token).is_none()
}

pub fn is_prefix(token: &str) -> bool {
    PREFIXES.contains(&token)
}

pub struct Tokens<'t> {
    pub text: &'t str,
    pub spans: Vec<Range<usize>>,
    /// The first token after any keyword, name and kind of the guarantee.
    pub start: usize,
}

impl<'t> Tokens<'t> {
    /// Up to a comment or a `;`. Only Spectra's lines have a heading.
    pub fn new(text: &'t str, has_heading: bool) -> Tokens<'t> {
        let (mut spans, mut rest) = (Vec::new(), text.trim_start());
        let comments: &[&str] =
            if has_heading { &["//", "/*", ";", "--"] } else { &["//", "/*", ";", "#"] };
        while let Some(first) =
            rest.chars().next().filter(|_| !comments.iter().any(|mark| rest.starts_with(mark)))
        {
            let in_word = |c: char| c.is_alphanumeric() || "_@".contains(c);
            let length = match first {
                '"' => rest[1..].find('"').map_or(rest.len(), |end| end + 2),
                _ if in_word(first) => rest.find(|c| !in_word(c)).unwrap_or(rest.len()),
                _ => SYMBOLS
                    .iter()
                    .find(|symbol| rest.starts_with(**symbol))
                    .map_or(first.len_utf8(), |symbol| symbol.len()),
            };
            let offset = text.len() - rest.len();
            spans.push(offset..offset + length);
            rest = rest[length..].trim_start();
        }
        let mut tokens = Tokens { text, spans, start: 0 };
        while has_heading
            && (HEADINGS.contains(&tokens.get(tokens.start))
                || [tokens.get(tokens.start), tokens.get(tokens.start + 1)].contains(&":"))
        {
            tokens.start += 1;
        }
        tokens
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// Empty past either end.
    pub fn get(&self, index: usize) -> &'t str {
        self.spans.get(index).map_or("", |span| &self.text[span.clone()])
    }

    pub fn bytes(&self, tokens: &Range<usize>) -> Range<usize> {
        self.spans[tokens.start].start..self.spans[tokens.end - 1].end
    }

    pub fn slice(&self, tokens: &Range<usize>) -> &'t str {
        &self.text[self.bytes(tokens)]
    }

    /// The token after the bracket that closes the one at `opening`.
    pub fn after_group(&self, opening: usize) -> Option<usize> {
        let mut depth = 0;
        let closes = |&index: &usize| {
            depth += i32::from(matches!(self.get(index), "(" | "[" | "{"))
                - i32::from(matches!(self.get(index), ")" | "]" | "}"));
            depth <= 0
        };
        matches!(self.get(opening), "(" | "[" | "{")
            .then(|| (opening..self.len()).find(closes))?
            .map(|index| index + 1)
    }

    /// Whether the token is in square brackets, where there are numbers and no conditions.
    pub fn is_in_index(&self, index: usize) -> bool {
        (0..index).any(|opening| {
            self.get(opening) == "[" && self.after_group(opening).is_none_or(|end| end > index)
        })
    }

    /// The infix operators of `range` that are in no bracket, each with how tightly it binds.
    fn operators(&self, range: &Range<usize>) -> Vec<(usize, usize)> {
        let (mut found, mut index) = (Vec::new(), range.start);
        while index < range.end {
            let is_big = self.get(index + 1) == "[";
            found.extend(
                binding(self.get(index))
                    .filter(|_| !is_big && index > range.start && index + 1 < range.end)
                    .map(|level| (index, level)),
            );
            index = self.after_group(index).unwrap_or(index + 1);
        }
        found
    }

    /// The loosest operators of `range`, and the operands between them. A comparison is one operand.
    pub fn split(&self, range: &Range<usize>) -> (Vec<usize>, Vec<Range<usize>>) {
        let operators = self.operators(range);
        let loosest = operators.iter().map(|one| one.1).min().filter(|&level| level < COMPARISON);
        let cuts: Vec<usize> =
            operators.iter().filter(|one| Some(one.1) == loosest).map(|one| one.0).collect();
        let starts = [range.start].into_iter().chain(cuts.iter().map(|cut| cut + 1));
        let operands =
            starts.zip(cuts.iter().copied().chain([range.end])).map(|(start, end)| start..end);
        let operands = operands.filter(|operand| !operand.is_empty()).collect();
        (cuts, operands)
    }

    /// Whether a prefix operator before `range` would cover all of it.
    pub fn is_tight(&self, range: &Range<usize>) -> bool {
        self.operators(range).is_empty()
    }

    /// Every run of tokens that is a condition, the outer ones first.
    pub fn conditions(&self) -> Vec<Range<usize>> {
        let mut all = Vec::from_iter(Some(self.start..self.len()).filter(|all| !all.is_empty()));
        let mut next = 0;
        while let Some(range) = all.get(next).cloned() {
            let (cuts, operands) = self.split(&range);
            let inner = match self.get(range.start) {
                _ if !cuts.is_empty() => operands,
                _ if !self.is_tight(&range) => Vec::new(),
                "(" if self.after_group(range.start) == Some(range.end) => {
                    Vec::from([range.start + 1..range.end - 1; 1])
                }
                first if is_prefix(first) || binding(first).is_some() => {
                    let bounds = self
                        .after_group(range.start + 1)
                        .filter(|_| self.get(range.start + 1) == "[");
                    Vec::from([bounds.unwrap_or(range.start + 1)..range.end; 1])
                }
                _ => Vec::new(),
            };
            all.extend(inner.into_iter().filter(|inner| !inner.is_empty()));
            next += 1;
        }
        all
    }
}
