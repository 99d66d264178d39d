//! LTL to deterministic parity automata, by Spot.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::effort::Effort;
use crate::read::hoa;
use crate::spec::{Error, ExplicitAutomaton, Formula, Op, SignalId, Source, Syntax, limits};

/// What Spot's time is worth in the units of [`Effort`]: for a call, for each letter of the
/// alphabet, and for each edge of the result.
const CALL_COST: usize = 5_000;
const LETTER_COST: usize = 20;
const EDGE_COST: usize = 300;

/// Past this many edges, the automata of earlier calls are forgotten.
const REMEMBERED_EDGES: usize = 500_000;

/// The automata that Spot has given to any engine of this process, and the sum of their edges.
type Translations = (FxHashMap<(String, usize), Arc<ExplicitAutomaton>>, usize);
static TRANSLATIONS: LazyLock<Mutex<Translations>> = LazyLock::new(Mutex::default);

/// Translates `formula`. Its signals are numbered from 0 to `signal_count - 1`, and the labels of
/// the result use the same numbers.
///
/// Spot cannot be interrupted, so the part of its work that is known beforehand is spent first. An
/// automaton that another engine has had costs the same, so no budget depends on other threads.
pub fn translate(
    formula: &Formula,
    signal_count: usize,
    effort: &Effort,
) -> Result<Arc<ExplicitAutomaton>, Error> {
    effort.spend(CALL_COST + (LETTER_COST << signal_count.min(16)));
    let translations = || TRANSLATIONS.lock().unwrap_or_else(PoisonError::into_inner);
    let edge_count = |automaton: &ExplicitAutomaton| -> usize {
        automaton.states.iter().map(|(_, edges)| edges.len()).sum()
    };
    let key = (for_spot(formula, signal_count)?, signal_count);
    let known = translations().0.get(&key).cloned();
    let automaton = match known {
        Some(known) => known,
        None => {
            let automaton = Arc::new(call_spot(&key.0, signal_count)?);
            let (known, edges) = &mut *translations();
            if *edges > REMEMBERED_EDGES {
                (*known, *edges) = Default::default();
            }
            *edges += edge_count(&automaton);
            known.insert(key, automaton.clone());
            automaton
        }
    };
    effort.charge(EDGE_COST * edge_count(&automaton));
    Ok(automaton)
}

/// Spot would read `Go` as `G o` and reject `r[0]`, so it only ever sees these names.
fn neutral_names(signal_count: usize) -> Vec<String> {
    (0..signal_count).map(|index| format!("p{index}")).collect()
}

fn for_spot(formula: &Formula, signal_count: usize) -> Result<String, Error> {
    let formula = without_temporal_iff(formula);
    if formula.size() > limits::FORMULA_SIZE {
        return Err(Error::Limit(
            "too many `<->` or `xor` are nested around temporal operators".into(),
        ));
    }
    let names = neutral_names(signal_count);
    Ok(formula.print(Syntax::Spot, &|signal| &names[signal.index()]))
}

fn call_spot(text: &str, signal_count: usize) -> Result<ExplicitAutomaton, Error> {
    let printed =
        crate::spot::ltl_to_hoa(text, &neutral_names(signal_count)).map_err(|thrown| {
            Error::Limit(format!(
                "Spot could not translate a requirement: {}",
                thrown.what().lines().next().unwrap_or_default()
            ))
        })?;
    let number = |name: &str| name.strip_prefix('p')?.parse().ok().map(SignalId::new);
    hoa::read_with_signals(&Source::from_text("Spot's automaton", printed), &number)
        .map_err(|diagnostic| Error::Internal(diagnostic.to_string()))
}

/// Spot 2.16 mistranslates nested `<->` with temporal operands, such as `(a <-> FG b) <-> G c`.
fn without_temporal_iff(formula: &Formula) -> Formula {
    if formula.is_boolean() {
        return formula.clone();
    }
    let formula = formula.map(without_temporal_iff);
    match (formula.op(), formula.args()) {
        (Op::Iff, [left, right]) => Formula::or([
            Formula::and([left.clone(), right.clone()]),
            Formula::and([left.not(), right.not()]),
        ]),
        _ => formula,
    }
}
