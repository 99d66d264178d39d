//! A new assumption. It is written as it was typed if the file's language allows that.

use super::reread;
use crate::logic::Clause;
use crate::read::{self, Reader};
use crate::spec::{Diagnostic, Formula, Language, Op, Section, Source, Span, Spec};
use crate::write::family::lines;
use crate::write::{Line, Patch, Splice};

pub fn placements(
    spec: &Spec,
    reader: &Reader,
    text: &str,
) -> Result<Vec<Vec<Splice>>, Diagnostic> {
    let text = text.trim_end_matches([';', ' ']);
    let (extended, formula) = read::assumptions(spec, &[Source::from_text("assume", text.into())])?;
    let mut placements = Vec::from_iter(as_typed(spec, text)?);
    if extended.is_none_or(|other| other.signals.len() == spec.signals.len()) {
        placements.extend(translated(spec, &formula)?);
    }
    placements.retain(|splices| reread(spec, reader, splices).is_ok());
    if placements.is_empty() {
        let message = "this assumption cannot be written in the language of the file";
        return Err(Diagnostic::new(message));
    }
    Ok(placements)
}

fn as_typed(spec: &Spec, text: &str) -> Result<Option<Vec<Splice>>, Diagnostic> {
    let first_word = text.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    let added = match spec.signals.language {
        Language::Tlsf if spec.layout.is_some() => {
            // A move is the one change that carries plain text. Its remark would be untrue here.
            let patch = Patch { moved: vec![(Section::Assume, text.into())], ..Patch::default() };
            let unremarked = |(span, new): Splice| (span, new.replace(" // moved by presume", ""));
            return Ok(Some(patch.splices(spec)?.into_iter().map(unremarked).collect()));
        }
        Language::Spectra if ["asm", "assumption"].contains(&first_word) => format!("{text};"),
        Language::Spectra => format!("asm {text};"),
        Language::StructuredSlugs | Language::Slugsin if text.starts_with('[') => {
            let sections = text.split("[ENV_").filter_map(|section| section.split_once(']'));
            let written = sections.map(|(name, line)| format!("[ENV_{name}]\n{}", line.trim()));
            Vec::from_iter(written).join("\n")
        }
        Language::Tlsf | Language::StructuredSlugs | Language::Slugsin => return Ok(None),
    };
    let before = spec.source.text.trim_end_matches('\u{1a}');
    let gap = if before.ends_with(['\n', '\r']) { "\n" } else { "\n\n" };
    let block = format!("{gap}{added}\n").replace('\n', spec.source.newline());
    Ok(Some(vec![(Span::new(before.len(), before.len()), block)]))
}

/// The formula as presume writes its own assumptions. In TLSF, `ASSUME` excuses neither `PRESET` nor
/// a strict `ASSERT`, so the sections that do are tried too.
fn translated(spec: &Spec, formula: &Formula) -> Result<Vec<Vec<Splice>>, Diagnostic> {
    let clauses = formula.conjuncts();
    let is_gr1 = spec.signals.language != Language::Tlsf;
    if clauses.is_empty() || (is_gr1 && clauses.iter().any(|one| Clause::of(one).is_none())) {
        return Ok(Vec::new());
    }
    let by_shape = |line: &Line| match line.clauses[0].under(Op::Always) {
        Some(body) if body.op() != Op::Eventually => Section::Require,
        None if line.clauses[0].is_boolean() => Section::Initially,
        Some(_) | None => Section::Assume,
    };
    let placed = |section: &dyn Fn(&Line) -> Section| {
        let assumed = lines(spec, &clauses).into_iter().map(|line| (section(&line), line));
        Patch { assumed: assumed.collect(), ..Patch::default() }.splices(spec)
    };
    let mut placements = vec![placed(&|_| Section::Assume)?, placed(&by_shape)?];
    placements.dedup();
    Ok(placements)
}
