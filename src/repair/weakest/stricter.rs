//! A short assumption that may rule out good traces, for when no permissive one is found.

use super::polish::polished;
use crate::engine::{Demands, Engine, Screen};
use crate::spec::{Error, Formula, SignalId};

const MOST_TRIED: usize = 400;
const MOST_CONSTANT_INPUTS: u32 = 5;

/// Minimal clauses over the inputs that meet all the demands but permissiveness.
pub fn find_stricter(
    engine: &dyn Engine,
    demands: Demands,
    signals: &[SignalId],
) -> Result<Option<Vec<Formula>>, Error> {
    let screen = Screen::new(engine, Demands { permissive: false, ..demands }, signals.to_vec());
    let inputs: Vec<_> =
        signals.iter().copied().filter(|&id| engine.spec().signals.is_input(id)).collect();
    let literals: Vec<Formula> = inputs
        .iter()
        .flat_map(|&id| [false, true].map(|value| Formula::literal(id, value)))
        .collect();
    let pairs = || literals.iter().flat_map(|a| literals.iter().map(move |b| (a, b)));
    let distinct = || pairs().filter(|(a, b)| a.signals() < b.signals());

    let recurring = literals.iter().map(|literal| literal.eventually().always());
    let fixed =
        literals.iter().flat_map(|literal| [literal.always().eventually(), literal.always()]);
    let exclusive = distinct().map(|(a, b)| Formula::or([a.clone(), b.clone()]).always());
    let spaced = pairs().map(|(a, b)| a.implies(&b.delayed(1)).always());
    // All inputs held constant is the strictest promise of all; polishing frees those that can be.
    let constant = (0..1usize << MOST_CONSTANT_INPUTS.min(inputs.len() as u32)).flat_map(|bits| {
        let is_high = |position: usize| bits >> (position % MOST_CONSTANT_INPUTS as usize) & 1 == 1;
        let held = Formula::and(
            inputs
                .iter()
                .enumerate()
                .map(|(position, &id)| Formula::literal(id, is_high(position))),
        )
        .always();
        [held.clone(), held.delayed(1)]
    });
    let small: Vec<Formula> =
        recurring.chain(fixed).chain(exclusive).chain(spaced).take(MOST_TRIED).collect();
    for candidates in [small, constant.collect()] {
        let first = || {
            for candidate in candidates.into_iter().take_while(|_| !screen.is_exhausted()) {
                if screen.certifies(std::slice::from_ref(&candidate))? {
                    return Ok::<_, Error>(Some(candidate));
                }
            }
            Ok(None)
        };
        if let Some(found) =
            engine.effort().within(engine.effort().budget.stricter, first).unwrap_or(Ok(None))?
        {
            let is_plain = |clauses: &Vec<Formula>| {
                clauses.iter().all(|one| engine.spec().signals.is_plain(one))
            };
            return Ok(Some(polished(&screen, vec![found])?).filter(is_plain));
        }
    }
    Ok(None)
}
