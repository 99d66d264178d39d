//! New assumptions, appraised and put in order.

use super::assumption::{Found, Search, Vocabulary};
use super::offer::Price;
use super::price::Appraiser;
use crate::engine::Engine;
use crate::explain::awaits_something;
use crate::spec::{Contract, Error, Formula, Op, Requirement, SignalId};

/// Past this cost, a clause is longer than people write them.
const DEAREST: usize = 80;
/// A clause that costs this much more than a good one is not worth looking for.
const SPREAD: usize = 9;
/// The weakest promise is offered if it has at most this many atoms.
pub const LONGEST_WEAKEST: usize = 8;

/// What speaks against an assumption, the lightest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Objection {
    None,
    /// It is a guarantee, handed to the environment.
    Restates,
    /// It bans an input, or leaves a guarantee nothing to do.
    Stifles,
}

/// Sufficient and implementable clauses that leave a good trace.
#[derive(Debug, Clone)]
pub struct Appraised {
    pub clauses: Vec<Formula>,
    pub objection: Objection,
    pub price: Option<Price>,
    pub is_weakest: bool,
    pub is_permissive: bool,
    /// Or the declared assumptions are not, even alone.
    pub is_compatible: bool,
    /// Among those with the same objection, lower is better.
    pub score: usize,
}

impl Appraised {
    pub fn formula(&self) -> Formula {
        Formula::and(self.clauses.iter().cloned())
    }
}

/// `G (p -> X p)`. It ends all change, but that is what people mean by "once ready, it stays ready".
fn is_latch(clause: &Formula) -> bool {
    let rule = clause.under(Op::Always).filter(|body| body.op() == Op::Implies);
    rule.is_some_and(|rule| rule.args()[0].delayed(1) == rule.args()[1])
}

pub struct Assumptions<'e> {
    pub engine: &'e dyn Engine,
    pub appraiser: &'e Appraiser<'e>,
    /// Whether the environment can keep the declared assumptions from everywhere.
    pub is_separated: bool,
    /// Whether the system can make them fail from the start.
    pub is_vacuous: bool,
}

impl Assumptions<'_> {
    /// `None` if it may not be offered.
    fn appraise(&self, found: &Found, is_weakest: bool) -> Result<Option<Appraised>, Error> {
        let (engine, appraiser) = (self.engine, self.appraiser);
        let promise = Formula::and(found.clauses.iter().cloned());
        let mut one = Appraised {
            clauses: found.clauses.clone(),
            objection: Objection::Stifles,
            price: appraiser.loss(&promise)?,
            is_weakest,
            is_permissive: false,
            is_compatible: false,
            score: found.cost,
        };
        // The dear checks wait until it is chosen, which it seldom is.
        let is_latch =
            matches!(one.price, Some(Price::Settles { .. })) && is_latch(&found.clauses[0]);
        if one.price.is_some() && !is_latch {
            return Ok(Some(one));
        }
        if !engine.implementability(&promise)?.holds() {
            return Ok(None);
        }
        let restated = appraiser.restated(&promise)?.map(Price::Restates);
        one.objection = if restated.is_some() { Objection::Restates } else { Objection::None };
        if restated.is_none()
            && let Some(ban) = appraiser.hidden_ban(&promise)?
        {
            (one.objection, one.price) = (Objection::Stifles, Some(ban));
        }
        one.price = restated.or(one.price);
        let permissive = appraiser.good_trace(&promise.not())?.is_none();
        one.is_permissive = permissive;
        let compatible = !self.is_separated || engine.compatibility(&promise)?.holds();
        one.is_compatible = compatible;
        let is_known_compatible = compatible && self.is_separated;
        if !is_known_compatible && !self.is_vacuous && appraiser.is_vacuous(&promise)? {
            return Ok(None);
        }
        let echoed = if permissive { appraiser.echoed(&found.clauses[0])? } else { None };
        let (is_echo, forbids_rest) = (echoed.is_some(), appraiser.forbids_rest(&promise)?);
        // A rule for one step at least says how the goal is kept. Waiting for the goal says nothing.
        if let Some(guarantee) = echoed.filter(|guarantee| awaits_something(guarantee)) {
            one.score += 12;
            one.price = one.price.or(Some(Price::Restates(guarantee.clone())));
        }
        one.score += 4 * usize::from(!permissive)
            + 12 * usize::from(!compatible)
            + 10 * usize::from(is_echo)
            + 5 * usize::from(forbids_rest)
            + 10 * usize::from(is_latch);
        Ok(Some(one))
    }

    /// The best first, and whether a budget ran out before a good one was found.
    pub fn ranked(
        &self,
        core: &[Requirement],
        allowed: &[SignalId],
        weakest: Option<&[Formula]>,
    ) -> Result<(Vec<Appraised>, bool), Error> {
        let (engine, effort) = (self.engine, self.engine.effort());
        engine.stage("searching for what is missing");
        let vocabulary = Vocabulary::new(engine.spec(), core, allowed, weakest.unwrap_or_default());
        let (mut search, mut all) = (Search::new(engine, &vocabulary)?, Vec::new());
        let is_exhausted = effort.attempt(effort.budget.causes, || {
            let (mut most, mut deadline) = (DEAREST, usize::MAX);
            while let Some(Some(found)) =
                effort.attempt(deadline.saturating_sub(effort.spent()), || search.next(most))?
            {
                let is_plain = Formula::and(found.clauses.clone()).length() == 1;
                let one = if found.cost <= most || is_plain {
                    self.appraise(&found, false)?
                } else {
                    None
                };
                if let Some(good) = one.as_ref().filter(|one| one.objection == Objection::None)
                    && good.score + SPREAD < most
                {
                    (most, deadline) =
                        (good.score + SPREAD, effort.spent() + effort.budget.better_causes);
                }
                all.extend(one);
            }
            Ok(effort.is_exhausted())
        })?;
        let is_good = |one: &Appraised| one.objection == Objection::None;
        if !all.iter().any(|one| is_good(one) && one.score < 45) {
            let accepts = |clauses: &[Formula]| {
                let promise = Formula::and(clauses.iter().cloned());
                Ok(self.appraiser.loss(&promise)?.is_none()
                    && self.appraiser.restated(&promise)?.is_none()
                    && self.appraiser.echoed(&promise)?.is_none())
            };
            let mut several = Vec::new();
            effort.attempt(effort.budget.combinations, || {
                search.combinations(&accepts, &mut several)
            })?;
            for found in &several {
                all.extend(self.appraise(found, false)?);
            }
        }
        if let Some(clauses) = weakest {
            let lines = super::family::lines(engine.spec(), clauses);
            let length: usize = lines.iter().map(|line| line.clauses[0].length()).sum();
            if length <= LONGEST_WEAKEST {
                let found = Found {
                    clauses: clauses.to_vec(),
                    cost: 10 * length + search.strictness_cost_of(&clauses[..1]),
                };
                let mut score = usize::MAX;
                for index in (0..all.len())
                    .rev()
                    .filter(|&index| all[index].is_permissive)
                    .collect::<Vec<_>>()
                {
                    let differ =
                        Formula::and(clauses.to_vec()).binary(Op::Iff, &all[index].formula()).not();
                    let is_alike = all[index].formula().signals().len()
                        == Formula::and(clauses.to_vec()).signals().len();
                    if is_alike && !engine.has_trace(&Contract::default(), &differ)? {
                        score = score.min(all.remove(index).score);
                    }
                }
                all.extend(
                    self.appraise(&found, true)?
                        .map(|one| Appraised { score: score.min(one.score), ..one }),
                );
            }
        }
        all.sort_by_key(|one| (one.objection, one.score));
        let is_cut_short = is_exhausted != Some(false) && !all.iter().any(is_good);
        Ok((all, is_cut_short))
    }
}
