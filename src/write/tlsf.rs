//! TLSF: the user's own file with entries added, or a new file in basic TLSF.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use crate::repair::Change;
use crate::spec::{
    Requirement, Role, Section, SignalId, Span, Spec, Syntax, TlsfLayout, Turn, is_tlsf_identifier,
    printable, quoted,
};

/// What to replace in a TLSF source, for the change and for the parameters that were overridden.
pub fn edits(spec: &Spec, layout: &TlsfLayout, change: Option<&Change>) -> Vec<(Span, String)> {
    let mut edits: Vec<(Span, String)> =
        layout.overrides.iter().map(|&(span, value)| (span, value.to_string())).collect();
    let mut entries: Vec<(Section, String)> = Vec::new();
    match change {
        None => {}
        Some(Change::Edit(edit)) => edits.push((edit.span, edit.text.clone())),
        Some(Change::Assume(addition)) => {
            entries.extend(addition.entries.iter().map(|(section, line)| {
                (*section, format!("{}; // added by presume", line.text(&spec.signals, *section)))
            }))
        }
        Some(Change::Move(moves)) => {
            entries.extend(moves.iter().map(|one| {
                (one.section, format!("{}; // moved by presume", spec.signals.text(&one.body())))
            }));
            let stays = |entry: Span| {
                let is_moved =
                    |part: &Requirement| moves.iter().any(|one| one.requirement == *part);
                spec.requirements().iter().any(|part| part.entry == entry && !is_moved(part))
            };
            let mut emptied: Vec<Span> = moves.iter().map(|one| one.requirement.entry).collect();
            emptied.dedup();
            edits.extend(
                emptied
                    .into_iter()
                    .filter(|&entry| !stays(entry))
                    .filter_map(|entry| removal(spec, entry)),
            );
        }
    }
    for section in Section::ALL {
        let added = entries.iter().filter(|(place, _)| *place == section);
        let lines: Vec<String> = added.map(|(_, line)| line.clone()).collect();
        if !lines.is_empty() {
            edits.extend(additions(spec, layout, section, lines));
        }
    }
    edits
}

/// Takes out an entry with its `;`, and its line if that leaves nothing on it. An entry that is not
/// plainly delimited, such as a declaration, stays: an assumption does no harm twice.
fn removal(spec: &Spec, entry: Span) -> Option<(Span, String)> {
    let (source, text) = (&spec.source, &spec.source.text);
    let rest = text[entry.end..].trim_start_matches([' ', '\t']);
    let rest = rest.strip_prefix(';').or(rest.starts_with('}').then_some(rest))?;
    let span = Span::new(entry.start, text.len() - rest.trim_start_matches([' ', '\t']).len());
    let is_assumed = |(section, whole): &(Section, Span)| {
        section.is_assumption() && (whole.start..whole.end).contains(&entry.start)
    };
    spec.layout.as_ref()?.sections.iter().find(|section| is_assumed(section))?;
    let line = source.line_span(source.line_of(span.start));
    let is_alone = text[line.start..span.start].trim().is_empty()
        && text[span.end..].starts_with(source.newline());
    let whole_line = Span::new(line.start, span.end + source.newline().len());
    Some((if is_alone { whole_line } else { span }, String::new()))
}

/// The edits that put `lines` at the end of `section`, which is made if the file has none.
fn additions(
    spec: &Spec,
    layout: &TlsfLayout,
    section: Section,
    mut lines: Vec<String>,
) -> Vec<(Span, String)> {
    let source = &spec.source;
    let before = |offset: usize| {
        source.slice(Span::new(source.line_span(source.line_of(offset)).start, offset))
    };
    let margin =
        |offset: usize| &before(offset)[..before(offset).len() - before(offset).trim_start().len()];
    let step = layout
        .sections
        .first()
        .map(|(_, span)| margin(span.start))
        .filter(|step| !step.is_empty())
        .unwrap_or("  ");
    let at = |offset: usize| Span::new(offset, offset);

    let mut edits = Vec::new();
    let brace = match layout.sections.iter().rfind(|(written, _)| *written == section) {
        Some((_, span)) => {
            let unterminated =
                layout.unterminated.iter().filter(|end| (span.start..span.end).contains(end));
            edits.extend(unterminated.map(|&end| (at(end), ";".into())));
            span.end - 1
        }
        None => {
            let entries = lines.iter().map(|line| format!("{step}{line}"));
            lines = [format!("{} {{", section.keyword())]
                .into_iter()
                .chain(entries)
                .chain(["}".into()])
                .collect();
            layout.main_end
        }
    };
    let (newline, margin) = (source.newline(), margin(brace));
    let block =
        lines.iter().fold(String::new(), |block, line| block + margin + step + line + newline);
    edits.push(if before(brace) == margin {
        (at(brace - margin.len()), block)
    } else {
        (at(brace), format!("{newline}{block}{margin}"))
    });
    edits
}

/// Names that TLSF can read. Those of a TLSF source are kept, and others where they can be.
fn names(spec: &Spec) -> Vec<String> {
    let signals = &spec.signals;
    let mut taken: FxHashSet<String> = signals.ids().map(|id| signals[id].name.clone()).collect();
    let mut name = |id: SignalId| {
        let signal = &signals[id];
        if spec.layout.is_some() {
            return signal.spelling.clone();
        }
        if is_tlsf_identifier(&signal.name) {
            return signal.name.clone();
        }
        let mut base =
            signal.name.trim_end_matches(']').replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !is_tlsf_identifier(&base) {
            base.insert_str(0, "s_");
        }
        let mut candidates =
            [base.clone()].into_iter().chain((2..).map(|number: usize| format!("{base}_{number}")));
        candidates.find(|candidate| taken.insert(candidate.clone())).unwrap_or_default()
    };
    signals.ids().map(&mut name).collect()
}

/// Basic TLSF, with no parameters or definitions.
pub fn basic(spec: &Spec) -> String {
    let (signals, names) = (&spec.signals, names(spec));
    let turn = if spec.turn == Turn::Mealy { "Mealy" } else { "Moore" };
    let (title, description, strict) = (
        info_string(&spec.title),
        info_string(&spec.description),
        if spec.strict { ",Strict" } else { "" },
    );
    let mut text = format!(
        "INFO {{\n  TITLE:       {title}\n  DESCRIPTION: {description}\n  SEMANTICS:   {turn}{strict}\n  TARGET:      {turn}\n}}\n\nMAIN {{\n"
    );
    let mut block = |keyword: &str, lines: Vec<String>| {
        let lines = lines.iter().fold(String::new(), |all, line| all + "    " + line + "\n");
        let _ = write!(text, "  {keyword} {{\n{lines}  }}\n");
    };
    for (keyword, role) in [("INPUTS", Role::Input), ("OUTPUTS", Role::Output)] {
        let ids: Vec<SignalId> = signals.with_role(role).collect();
        let bus = |id: &SignalId| names[id.index()].split_once('[').map(|(bus, _)| bus);
        let declare = |group: &[SignalId]| match (
            bus(&group[0]),
            &names[group[0].index()],
            &signals[group[0]].name,
        ) {
            (Some(bus), ..) => format!("{bus}[{}];", group.len()),
            (None, name, original) if name == original => format!("{name};"),
            (None, name, original) => format!("{name}; // was {}", printable(&quoted(original))),
        };
        block(
            keyword,
            ids.chunk_by(|a, b| bus(a).is_some() && bus(a) == bus(b)).map(declare).collect(),
        );
    }
    for section in Section::ALL {
        let lines: Vec<String> = (spec.requirements().iter())
            .filter(|requirement| requirement.section == section)
            .map(|requirement| requirement.body.print(Syntax::Tlsf, &|id| &names[id.index()]) + ";")
            .collect();
        if !lines.is_empty() {
            block(section.keyword(), lines);
        }
    }
    text + "}\n"
}

/// In `INFO`, a backslash stays as it is, but must not protect a quote that it did not come with.
fn info_string(text: &str) -> String {
    let closed = |part: &str| {
        let is_open = part.chars().rev().take_while(|&c| c == '\\').count() % 2 == 1;
        [part, if is_open { "\\" } else { "" }].concat()
    };
    format!("\"{}\"", Vec::from_iter(text.split('"').map(closed)).join("\\\""))
}
