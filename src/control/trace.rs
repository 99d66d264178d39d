//! The inputs of a run from a table, as a person types it or a spreadsheet saves it.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::spec::{
    Diagnostic, Domain, Letter, Role, Signals, Source, Span, Variable, closest_name, printable,
};

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// The header is looked for among so many rows.
const MOST_TITLE_ROWS: usize = 100;

/// As people write false and true, and as spreadsheets do in some languages.
const TRUTHS: [&[&str]; 2] = [
    &["false", "f", "no", "n", "low", "off", "falsch", "faux", "falso", "onwaar"],
    &[
        "true",
        "t",
        "yes",
        "y",
        "high",
        "on",
        "wahr",
        "vrai",
        "verdadero",
        "verdadeiro",
        "vero",
        "waar",
    ],
];

struct Row {
    /// Counted from 1, as a spreadsheet does.
    number: usize,
    /// Each without the spaces around it, and with its place.
    cells: Vec<(String, Span)>,
    span: Span,
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || ['\u{feff}', '\u{200b}', '\u{1a}'].contains(&c)
    })
}

/// A spreadsheet's error, such as `#N/A` or `####`, is no comment. Its row must not vanish.
fn is_comment(cell: &str) -> bool {
    cell.strip_prefix('#')
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace))
}

/// The rows that are not empty and no comment.
fn rows(source: &Source, separator: u8) -> impl Iterator<Item = Row> {
    let text = &source.text;
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut record, mut start) = (csv::StringRecord::new(), 0);
    let all = std::iter::from_fn(move || {
        reader.read_record(&mut record).ok().filter(|&is_read| is_read)?;
        let end = (reader.position().byte() as usize).min(text.len());
        let raw = &text[std::mem::replace(&mut start, end)..end];
        let mut offset = end - raw.trim_start_matches(['\r', '\n']).len();
        let span = Span::new(offset, offset + raw.trim_matches(['\r', '\n']).len());
        let mut place = |cell: &str| {
            let found = text[offset..span.end].find(cell).map(|found| offset + found);
            let own = found
                .map_or(Span::new(offset, offset), |found| Span::new(found, found + cell.len()));
            let after = text[own.end..span.end].find(char::from(separator));
            offset = after.map_or(span.end, |after| own.end + after + 1);
            own
        };
        // A space before a quote hides the quote from the CSV reader.
        let clean = |cell| trimmed(trimmed(cell).trim_matches(['"', '\'']));
        let cells = record.iter().map(clean).map(|cell| (cell.into(), place(cell))).collect();
        Some(Row { number: source.line_of(span.start), cells, span })
    });
    all.filter(|row| {
        row.cells.iter().any(|cell| !cell.0.is_empty()) && !is_comment(&row.cells[0].0)
    })
}

/// A whole number, perhaps with a fraction of zeros. `1.000` could also be a thousand, so it is none.
fn whole_number(text: &str) -> Option<i64> {
    let text = text.replace('\u{2212}', "-");
    let (digits, fraction) = text.split_once(['.', ',']).unwrap_or((&text, ""));
    let number = digits.parse().ok().filter(|_| fraction.bytes().all(|digit| digit == b'0'))?;
    (fraction.len() != 3 || number == 0).then_some(number)
}

/// The one of `names` that `word` is, or else the only one that differs from it in case alone.
fn matching<'n>(word: &str, names: impl Iterator<Item = &'n str> + Clone) -> Option<usize> {
    names.clone().position(|name| name == word).or_else(|| {
        let mut alike = names.enumerate().filter(|one| one.1.eq_ignore_ascii_case(word));
        alike.next().filter(|_| alike.next().is_none()).map(|one| one.0)
    })
}

/// Sets the bits of `variable` in `letter` to the value that `text` names, or says what it can be.
pub fn typed_value(variable: &Variable, text: &str, letter: &mut Letter) -> Result<(), String> {
    let code = match &variable.domain {
        Domain::Boolean => {
            let named = TRUTHS
                .iter()
                .position(|words| words.iter().any(|word| word.eq_ignore_ascii_case(text)));
            let value = named.map(|value| value as i64).or_else(|| whole_number(text));
            value.filter(|value| (0..=1).contains(value)).ok_or("0 or 1, or false or true")?
        }
        Domain::Integer { low, high } => {
            let value = whole_number(text).filter(|value| (low..=high).contains(&value));
            value.ok_or_else(|| format!("a whole number from {low} to {high}"))? - low
        }
        Domain::Enumeration(values) => {
            let names = values.iter().map(|value| value.0.as_str());
            let choices = || format!("one of {}", names.clone().collect::<Vec<_>>().join(", "));
            let pattern = &values[matching(text, names.clone()).ok_or_else(choices)?].1[0];
            variable
                .bits
                .iter()
                .zip(pattern)
                .for_each(|(bit, value)| letter[bit.index()] = *value == Some(true));
            return Ok(());
        }
    };
    variable
        .bits
        .iter()
        .enumerate()
        .for_each(|(place, bit)| letter[bit.index()] = code >> place & 1 == 1);
    Ok(())
}

/// `A` to `Z`, then `AA`.
fn column_name(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_name(column / 26 - 1)) }
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.0.as_str())
    }

    /// For each cell, the variable that it names.
    fn names(&self, variables: &[&Variable]) -> Vec<Option<usize>> {
        let find = |word: &str| {
            let by_spelling = matching(word, variables.iter().map(|one| one.spelling.as_str()));
            by_spelling.or_else(|| matching(word, variables.iter().map(|one| one.name.as_str())))
        };
        self.cells
            .iter()
            .map(|(word, _)| find(word).or_else(|| find(&word.replace([' ', '-'], "_"))))
            .collect()
    }

    fn fault(&self, source: &Arc<Source>, column: usize, what: &str) -> Diagnostic {
        let span =
            self.cells.get(column).map_or(Span::new(self.span.end, self.span.end), |cell| cell.1);
        Diagnostic::at(source, span, format!("cell {}{} {what}", column_name(column), self.number))
    }
}

/// The column of each input.
fn columns<'v>(
    source: &Arc<Source>,
    header: &Row,
    variables: &[&'v Variable],
) -> Result<Vec<(usize, &'v Variable)>, Diagnostic> {
    let names = header.names(variables);
    let inputs = variables.iter().copied().enumerate().filter(|one| one.1.role == Role::Input);
    let of = |name: Option<usize>| {
        Vec::from_iter((0..names.len()).filter(|&column| names[column] == name))
    };
    let column = |(index, input): (usize, &'v Variable)| match of(Some(index))[..] {
        [column] => Ok((column, input)),
        [_, second, ..] => Err(header.fault(
            source,
            second,
            &format!("is a second column for `{}`", input.spelling),
        )),
        [] => {
            let near = closest_name(
                &input.spelling,
                of(None).into_iter().map(|column| header.cell(column)),
            );
            let all: Vec<&str> = inputs.clone().map(|input| input.1.spelling.as_str()).collect();
            let help = near.map_or(
                format!("the first row names the inputs, as in `{}`", all.join(",")),
                |near| format!("is `{}` a slip for it?", printable(near)),
            );
            let message = format!("there is no column for the input `{}`", input.spelling);
            Err(Diagnostic::at(source, header.span, message).help(help))
        }
    };
    inputs.clone().map(column).collect()
}

/// One letter for each row under the header. Rows above the header, and columns that are no input,
/// are left aside. So the CSV of a simulation can be read back.
pub fn read_trace(signals: &Signals, source: &Arc<Source>) -> Result<Vec<Letter>, Diagnostic> {
    let declared = signals.variables().map(|id| &signals[id]);
    let variables: Vec<&Variable> =
        declared.filter(|one| one.role == Role::Input || !one.is_generated).collect();
    // The header is the first row that names the most inputs, under the separator that gives the most.
    let fitness = |row: &Row| {
        let mut named: Vec<usize> = row.names(&variables).into_iter().flatten().collect();
        named.sort_unstable();
        named.dedup();
        (
            named.iter().filter(|&&index| variables[index].role == Role::Input).count(),
            named.len(),
            row.cells.len(),
        )
    };
    let tops = SEPARATORS
        .into_iter()
        .flat_map(|one| rows(source, one).take(MOST_TITLE_ROWS).map(move |row| (one, row)));
    let Some((separator, header)) = tops.min_by_key(|(_, row)| Reverse(fitness(row))) else {
        return Err(Diagnostic::new(format!(
            "{} is empty, but a trace needs a row that names the inputs",
            source.name
        )));
    };
    let (columns, width) = (columns(source, &header, &variables)?, header.cells.len());
    let is_counter = |&column: &usize| {
        header.cell(column).eq_ignore_ascii_case("step")
            && header.names(&variables)[column].is_none()
    };
    let (counter, mut letters, mut last_step) = ((0..width).find(is_counter), Vec::new(), None);
    for row in rows(source, separator).filter(|row| row.span.start > header.span.start) {
        if (0..width).all(|column| row.cell(column) == header.cell(column)) {
            continue;
        }
        if let Some(column) = (width..row.cells.len()).find(|&column| !row.cell(column).is_empty())
        {
            return Err(row.fault(source, column, "is in a column that has no name"));
        }
        if let Some((column, step)) =
            counter.and_then(|column| Some((column, whole_number(row.cell(column))?)))
            && let Some(last) =
                last_step.replace(step).filter(|&last: &i64| Some(step) != last.checked_add(1))
        {
            let fault = row.fault(source, column, &format!("has step {step} after step {last}"));
            return Err(fault.help("each row is one step, in order"));
        }
        let mut letter = vec![false; signals.len()];
        for &(column, variable) in &columns {
            let cell = row.cell(column);
            typed_value(variable, cell, &mut letter).map_err(|expected| {
                let held = if cell.is_empty() {
                    "is empty".into()
                } else {
                    format!("holds `{}`", printable(cell))
                };
                row.fault(
                    source,
                    column,
                    &format!("{held}, but `{}` must be {expected}", variable.spelling),
                )
            })?;
        }
        letters.push(letter);
    }
    if letters.is_empty() {
        return Err(Diagnostic::at(source, header.span, "no row with a step follows this header"));
    }
    Ok(letters)
}
