//! TLSF: the user's own file with entries added, or a new file in basic TLSF.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::patch::{Patch, Splice};
use crate::spec::{
    Role, Section, SignalId, Span, Spec, Syntax, TlsfLayout, Turn, is_tlsf_identifier, printable,
    quoted,
};

/// What a patch adds to a TLSF source, and the values of the parameters that were overridden.
pub fn splices(spec: &Spec, layout: &TlsfLayout, patch: &Patch) -> Vec<Splice> {
    let mut splices: Vec<Splice> =
        layout.overrides.iter().map(|&(span, value)| (span, value.to_string())).collect();
    for section in Section::ALL {
        let assumed = patch.assumed.iter().filter(|(place, _)| *place == section);
        let moved = patch.moved.iter().filter(|(place, _)| *place == section);
        let lines: Vec<String> = assumed
            .map(|(_, line)| format!("{}; // added by presume", line.text(&spec.signals, section)))
            .chain(moved.map(|(_, text)| format!("{text}; // moved by presume")))
            .collect();
        if !lines.is_empty() {
            splices.extend(additions(spec, layout, section, lines));
        }
    }
    // An entry that is deleted needs no `;` after it.
    let ends_deleted = |at: Span| patch.deleted.iter().any(|entry| entry.end == at.start);
    splices.retain(|(span, text)| text != ";" || !ends_deleted(*span));
    splices
}

/// The splices that put `lines` at the end of `section`, which is made if the file has none.
fn additions(
    spec: &Spec,
    layout: &TlsfLayout,
    section: Section,
    mut lines: Vec<String>,
) -> Vec<Splice> {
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
