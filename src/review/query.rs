//! The author's own questions, about the runs that meet the specification.

use crate::engine::Engine;
use crate::read;
use crate::spec::{Diagnostic, Error, Formula, Language, Lasso, Op, Source, Span, Spec};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Query {
    /// Does some run satisfy the formula?
    Can,
    /// Does every run?
    Must,
}

impl Query {
    /// As in its flag.
    pub fn name(self) -> &'static str {
        if self == Query::Can { "can" } else { "must" }
    }
}

#[derive(Debug, Clone)]
pub struct Answer {
    pub query: Query,
    /// As the author typed it.
    pub text: String,
    pub holds: bool,
    /// It satisfies the formula exactly if the answer is yes. `None` if no run meets the specification.
    pub run: Option<Lasso>,
}

pub fn answer(
    engine: &dyn Engine,
    query: Query,
    text: &str,
    formula: &Formula,
) -> Result<Answer, Error> {
    engine.stage("looking for a run");
    let (game, is_can) = (engine.spec().game(), query == Query::Can);
    let witness = engine.trace(&game, &formula.with_sign(is_can))?;
    let holds = witness.is_some() == is_can;
    let run = match witness {
        None => engine.trace(&game, &Formula::constant(true))?,
        found => found,
    };
    Ok(Answer { query, text: text.into(), holds, run })
}

/// The formula, and the specification with more variables if it needs any.
///
/// Spectra and slugs have no `F`, and their assumptions may not speak of every output. So a
/// condition, perhaps after `F`, `G` or `FG`, is also read as their justices are.
pub fn read_question(
    spec: &Spec,
    origin: &str,
    text: &str,
) -> Result<(Option<Spec>, Formula), Error> {
    let source = Source::from_text(origin, text.into());
    let as_assumption = read::assumptions(spec, std::slice::from_ref(&source));
    let opening = match spec.signals.language {
        _ if as_assumption.is_ok() => return Ok(as_assumption?),
        Language::Spectra => "GF ",
        Language::StructuredSlugs => "[ENV_LIVENESS]\n",
        Language::Tlsf | Language::Slugsin => return Ok(as_assumption?),
    };
    let (mut operators, mut rest) = (Vec::new(), text);
    loop {
        let word = rest.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next();
        operators.extend(match word {
            Some("F") => &[Op::Eventually][..],
            Some("G" | "alw" | "always") => &[Op::Always],
            Some("FG") => &[Op::Eventually, Op::Always],
            Some("GF") => &[Op::Always, Op::Eventually],
            _ => break,
        });
        rest = &rest.trim_start()[word.map_or(0, str::len)..];
    }
    let justice = Source::from_text(origin, format!("{opening}{rest}"));
    match read::assumptions(spec, std::slice::from_ref(&justice)) {
        Ok((extended, formula)) => {
            let goal = formula.under(Op::Always).and_then(|inner| inner.under(Op::Eventually));
            let apply = |inner: Formula, &op: &Op| Formula::new(op, vec![inner]);
            Ok((extended, operators.iter().rev().fold(goal.unwrap_or(&formula).clone(), apply)))
        }
        Err(_) if operators.is_empty() || text.contains('"') => Ok(as_assumption?),
        // The fault is shown in the text that the author typed.
        Err(fault) => {
            let typed =
                |offset: usize| offset.saturating_sub(opening.len()) + text.len() - rest.len();
            let span = fault.span_in(&justice).unwrap_or_default();
            let span = Span::new(typed(span.start), typed(span.end).min(text.len()));
            let moved = Diagnostic::at(&source, span, fault.message());
            Err(fault.advice().into_iter().fold(moved, Diagnostic::help).into())
        }
    }
}
