//! TLSF: the user's own file with entries added, or a new file in basic TLSF.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use crate::read::encode;
use crate::spec::{
    Formula, Role, Section, SignalId, Span, Spec, Syntax, TlsfLayout, Turn, is_tlsf_identifier,
    printable, quoted,
};

/// The specification with `entries` added. A TLSF source keeps its comments, layout and encoding.
pub fn repaired(spec: &Spec, entries: &[(Section, Formula)]) -> Vec<u8> {
    let Some(layout) = &spec.layout else { return basic(spec, entries).into_bytes() };
    let mut edits: Vec<(Span, String)> =
        layout.overrides.iter().map(|&(span, value)| (span, value.to_string())).collect();
    for section in Section::ALL {
        let added = entries.iter().filter(|(place, _)| *place == section);
        let lines: Vec<String> = added
            .map(|(_, body)| format!("{}; // added by presume", spec.signals.text(body)))
            .collect();
        if !lines.is_empty() {
            edits.extend(additions(spec, layout, section, lines));
        }
    }
    edits.sort_by_key(|(span, _)| span.start);
    let (mut text, mut copied) = (String::new(), 0);
    for (span, replacement) in edits {
        text += &spec.source.text[copied..span.start];
        text += &replacement;
        copied = span.end;
    }
    encode(&(text + &spec.source.text[copied..]), spec.source.encoding)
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

/// Basic TLSF, with no parameters or definitions, and with `entries` added.
pub fn basic(spec: &Spec, entries: &[(Section, Formula)]) -> String {
    let (signals, names) = (&spec.signals, names(spec));
    let turn = if spec.turn == Turn::Mealy { "Mealy" } else { "Moore" };
    let (title, description, strict) =
        (quoted(&spec.title), quoted(&spec.description), if spec.strict { ",Strict" } else { "" });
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
    let declared =
        spec.requirements().iter().map(|requirement| (requirement.section, &requirement.body));
    let all: Vec<(Section, &Formula)> =
        declared.chain(entries.iter().map(|(section, body)| (*section, body))).collect();
    for section in Section::ALL {
        let bodies = all.iter().filter(|(place, _)| *place == section);
        let lines: Vec<String> = bodies
            .map(|(_, body)| body.print(Syntax::Tlsf, &|id| &names[id.index()]) + ";")
            .collect();
        if !lines.is_empty() {
            block(section.keyword(), lines);
        }
    }
    text + "}\n"
}
