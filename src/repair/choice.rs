//! Which repairs are offered, and in which order.

use super::assumptions::{Appraised, Assumptions, Objection};
use super::edits::Rewrite;
use super::offer::{Addition, Change, Price, Repair};
use super::placement::place;
use super::price::reliance;
use crate::engine::{Engine, Properties};
use crate::spec::{Error, Formula, Op, VariableId};

/// What a second repair of the same thing loses against a first one of something else.
const REPETITION: usize = 4;
/// A best assumption that scores worse than this is far-fetched, and the edits go before it.
const FAR_FETCHED: usize = 70;

pub struct Chooser<'c> {
    /// That of the specification as written, which the four properties are about.
    pub judge: &'c dyn Engine,
    pub assumptions: &'c Assumptions<'c>,
    pub appraised: Vec<Appraised>,
    pub rewrites: Vec<Rewrite>,
}

impl Chooser<'_> {
    /// Adds to `offered` until it has `most`.
    ///
    /// An omission is likelier than a slip, so assumptions go first unless each has a fault. Either
    /// kind then gets its turns, and the weakest promise a place of its own.
    pub fn choose(mut self, offered: &mut Vec<Repair>, most: usize) -> Result<(), Error> {
        let is_large = !self.assumptions.engine.lists_states();
        let turns = match self
            .appraised
            .first()
            .filter(|best| best.objection == Objection::None)
            .map(|best| best.score)
        {
            // A large design has more ways to lack something.
            Some(..=FAR_FETCHED) if is_large => [false, false, true, false, false],
            Some(_) | None if is_large => [true, false, true, false, false],
            Some(..=FAR_FETCHED) => [false, false, true, true, false],
            Some(_) | None => [true, true, true, false, true],
        };
        let (mut assumed, mut edited) = (Vec::new(), Vec::new());
        let mut weakest = self.appraised.iter().find(|one| one.is_weakest).cloned();
        for is_edit in turns.into_iter().cycle() {
            if offered.len() + usize::from(weakest.is_some() && !offered.is_empty()) >= most {
                break;
            }
            let mut repair = if is_edit { self.next_edit(&mut edited) } else { None };
            if repair.is_none() {
                repair =
                    self.next_assumption(&mut assumed)?.or_else(|| self.next_edit(&mut edited));
            }
            weakest.take_if(|_| assumed.iter().any(|one| one.is_weakest));
            let Some(repair) = repair else { break };
            offered.push(repair);
        }
        if let Some(one) = weakest.filter(|_| offered.len() < most) {
            offered.extend(self.certified(&one)?);
        }
        Ok(())
    }

    /// `edited` has the line of each earlier edit.
    fn next_edit(&mut self, edited: &mut Vec<usize>) -> Option<Repair> {
        let line =
            |one: &Rewrite| self.assumptions.engine.spec().source.line_of(one.edit.span.start);
        let score = |one: &Rewrite| {
            one.score + REPETITION * edited.iter().filter(|&&other| other == line(one)).count()
        };
        let one = self.rewrites.remove(self.rewrites.iter().map(score).zip(0..).min()?.1);
        edited.push(line(&one));
        Some(Repair {
            change: Change::Edit(one.edit),
            prices: Vec::from_iter(one.price),
            stop: None,
        })
    }

    fn next_assumption(&mut self, assumed: &mut Vec<Appraised>) -> Result<Option<Repair>, Error> {
        // One with a fault is worth showing only as the best that there is.
        self.appraised.retain(|one| assumed.is_empty() || one.objection == Objection::None);
        loop {
            let repeats = |one: &Appraised| {
                assumed.iter().filter(|other| self.subject(other) == self.subject(one)).count()
            };
            let ranks = self
                .appraised
                .iter()
                .map(|one| (one.objection, one.score + REPETITION * repeats(one)));
            let Some((_, index)) = ranks.zip(0..).min() else { return Ok(None) };
            let one = self.appraised.remove(index);
            if !self.adds_nothing(&one, assumed)?
                && let Some(repair) = self.certified(&one)?
                && (assumed.is_empty()
                    || one.is_weakest
                    || !matches!(&repair.change, Change::Assume(added) if added.needs_care()))
            {
                assumed.push(one);
                return Ok(Some(repair));
            }
        }
    }

    /// The input that its first clause draws a conclusion about.
    fn subject(&self, one: &Appraised) -> Option<VariableId> {
        let (signals, clause) = (
            &self.assumptions.engine.spec().signals,
            one.clauses[0].under(Op::Always).unwrap_or(&one.clauses[0]),
        );
        let conclusion = clause.operands(Op::Implies).last().unwrap_or(clause);
        conclusion
            .signals()
            .into_iter()
            .find(|&id| signals.is_input(id))
            .map(|id| signals.owner(id))
    }

    /// Whether it rules out every good trace that a better one does, and so is no other choice.
    fn adds_nothing(&self, one: &Appraised, better: &[Appraised]) -> Result<bool, Error> {
        let engine = self.assumptions.engine;
        let game = engine.spec().game();
        for other in better.iter().filter(|_| !one.is_weakest) {
            if other.is_permissive {
                // Beside the good traces they are alike, so it has to ask less of the others.
                let asks_more = Formula::and([other.formula(), one.formula().not()]);
                let asks_less = Formula::and([one.formula(), other.formula().not()]);
                let assumed = engine.spec().game_of(engine.spec().assumptions());
                if one.is_permissive
                    && self.subject(one) == self.subject(other)
                    && (engine.lists_states()
                        || engine.has_trace(&assumed, &asks_more)?
                        || !engine.has_trace(&assumed, &asks_less)?)
                {
                    return Ok(true);
                }
            } else if !engine
                .has_trace(&game, &Formula::and([one.formula(), other.formula().not()]))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// With all that the report says of it, computed afresh. `None` if it may not be offered.
    fn certified(&self, one: &Appraised) -> Result<Option<Repair>, Error> {
        let Assumptions { engine: guide, appraiser, is_vacuous, is_separated } = *self.assumptions;
        let engine = self.judge;
        let (promise, effort) = (one.formula(), engine.effort());
        let excludes = engine.excluded_trace(&promise)?;
        let properties = Properties {
            sufficient: engine.is_sufficient(&promise)?,
            implementable: engine.implementability(&promise)?.holds(),
            permissive: excludes.is_none(),
            compatible: engine.compatibility(&promise)?.holds(),
        };
        if !(properties.sufficient && properties.implementable)
            || appraiser.good_trace(&promise)?.is_none()
            || (!properties.compatible && !is_vacuous && appraiser.is_vacuous(&promise)?)
        {
            return Ok(None);
        }
        let mut relies_on = Vec::new();
        // A fault that a large design has anyway is told once, and not traced for each repair.
        if !properties.compatible && (is_separated || engine.lists_states()) {
            relies_on = effort
                .attempt(effort.budget.reliance, || reliance(engine, &promise))?
                .unwrap_or_default();
        }
        let is_as_written = std::ptr::eq(guide.spec(), engine.spec());
        let ruled_out =
            if is_as_written { excludes.clone() } else { guide.excluded_trace(&promise)? };
        let harmless = ruled_out.as_ref().filter(|_| one.price.is_none());
        let prices = one
            .price
            .clone()
            .or(harmless.map(|trace| Price::Excludes(appraiser.harmless_case(&promise, trace))));
        let addition = Addition {
            entries: place(engine, &one.clauses)?,
            properties,
            excludes,
            relies_on,
            inherits_fault: !is_separated && is_as_written,
            is_weakest: one.is_weakest,
        };
        Ok(Some(Repair {
            change: Change::Assume(addition),
            prices: Vec::from_iter(prices),
            stop: None,
        }))
    }
}
