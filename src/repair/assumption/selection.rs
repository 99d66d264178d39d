//! Runs the search for assumptions, ranks what it finds, and picks a few that differ.

use super::search::Search;
use super::vocabulary::Vocabulary;
use super::{Appraised, Assumptions, conclusion};
use crate::repair::choice::{Choice, Price};
use crate::repair::order::{ATOM, DEAREST, SPREAD, is_short};
use crate::spec::{Error, Formula, SignalId, VariableId};

fn is_good(one: &Appraised) -> bool {
    !one.price.as_ref().is_some_and(Price::is_grave)
}

impl Assumptions<'_> {
    /// Where one assumption could mend the whole specification, one that does not is second best.
    fn cost(&self, one: &Appraised) -> usize {
        one.cost + ATOM * usize::from(!one.suffices && !self.bench.has_other)
    }

    /// The cheapest first, and whether a budget ran out before a good one was found.
    fn ranked(&self, allowed: &[SignalId]) -> Result<(Vec<Appraised>, bool), Error> {
        let (bench, engine, effort) = (self.bench, self.bench.engine, self.bench.engine.effort());
        engine.stage("searching for what is missing");
        let mut allowed = allowed.to_vec();
        allowed.retain(|id| !(self.is_sudden && self.influence.is_foreign(*id)));
        let vocabulary = Vocabulary::new(bench.spec(), bench.core, &allowed);
        let mut all: Vec<Appraised> = Vec::new();
        let cost = |one: &Appraised| self.cost(one);
        let mut search =
            Search::new(engine, self.game.clone(), self.appraiser.game(), &vocabulary)?;
        search.whole = Some(bench.spec().game()).filter(|_| self.could_suffice());
        let is_exhausted = effort.attempt(effort.budget.assumptions, || {
            let (mut most, mut deadline) = (DEAREST, usize::MAX);
            search.offer_roots()?;
            while let Some(Some(found)) =
                effort.attempt(deadline.saturating_sub(effort.spent()), || search.next(most))?
            {
                let is_plain = Formula::and(found.clauses.clone()).length() == 1;
                let one =
                    if found.cost <= most || is_plain { self.appraise(&found)? } else { None };
                // A weaker form of an incompatible clause may be the weakest promise.
                let ends_search =
                    |one: &&Appraised| is_good(one) && !(self.is_for_whole && one.is_incompatible);
                if let Some(good) =
                    one.as_ref().filter(ends_search).filter(|one| cost(one) + SPREAD < most)
                {
                    most = cost(good) + SPREAD;
                    if good.suffices || !self.could_suffice() {
                        deadline = effort.spent() + effort.budget.better_assumptions;
                    }
                }
                all.extend(one);
            }
            Ok(effort.is_exhausted())
        })?;
        if !all.iter().any(|one| is_good(one) && cost(one) < DEAREST / 2) {
            let accepts = |clauses: &[Formula]| {
                let promise = Formula::and(clauses.iter().cloned());
                Ok(self.appraiser.loss(&promise)?.is_none()
                    && self.appraiser.restated(&promise)?.is_none()
                    && self.appraiser.implying_line(&promise)?.is_none())
            };
            let mut several = Vec::new();
            effort.attempt(effort.budget.combinations, || {
                search.combinations(&accepts, &mut several)
            })?;
            for found in &several {
                all.extend(self.appraise(found)?);
            }
        }
        // Handing a guarantee to the environment is at least a reading of it, which a ban is not.
        let is_ban =
            |one: &Appraised| !is_good(one) && !matches!(one.price, Some(Price::Restates(_)));
        all.sort_by_key(|one| (!is_good(one), is_ban(one), cost(one)));
        let is_cut_short = is_exhausted != Some(false) && !all.iter().any(is_good);
        Ok((all, is_cut_short))
    }

    /// The input that its first clause draws a conclusion about.
    fn subject(&self, one: &Appraised) -> Option<VariableId> {
        let signals = &self.bench.spec().signals;
        conclusion(&one.clauses[0])
            .signals()
            .into_iter()
            .find(|&id| signals.is_input(id))
            .map(|id| signals.owner(id))
    }

    /// Whether it rules out every good trace that a better one does, and so is no other choice.
    fn adds_nothing(&self, one: &Appraised, better: &Appraised) -> Result<bool, Error> {
        if better.is_permissive {
            return Ok(one.is_permissive && self.subject(one) == self.subject(better));
        }
        let is_needed = one.suffices && !better.suffices;
        Ok(!is_needed
            && self
                .appraiser
                .good_trace(&Formula::and([one.formula(), better.formula().not()]))?
                .is_none())
    }

    /// At most `most` choices, and whether a budget ran out before a good one was found. They are looked
    /// for and priced by `guide`, which is mostly `self`.
    pub fn offered(
        &self,
        guide: &Assumptions,
        allowed: &[SignalId],
        most: usize,
    ) -> Result<(Vec<Choice>, bool), Error> {
        let (ranked, is_cut_short) = guide.ranked(allowed)?;
        Ok((self.chosen(guide, ranked, most)?, is_cut_short))
    }

    /// At most `most` choices, and short clauses that are a weakest promise, if the search met any.
    /// Those may restate a goal, which keeps them from being a choice.
    pub fn offered_with_weakest(
        &self,
        allowed: &[SignalId],
        most: usize,
    ) -> Result<(Vec<Choice>, Option<Vec<Formula>>), Error> {
        let (engine, ranked, mut weakest) = (self.bench.engine, self.ranked(allowed)?.0, None);
        for one in ranked.iter().filter(|one| is_short(engine.spec(), &one.clauses)) {
            let promise = one.formula();
            if self.appraiser.good_trace(&promise.not())?.is_none()
                && (!self.is_separated || engine.compatibility(&promise)?.holds())
                && engine.implementability(&promise)?.holds()
                && engine.is_sufficient(&promise)?
            {
                weakest = Some(one.clauses.clone());
                break;
            }
        }
        Ok((self.chosen(self, ranked, most)?, weakest))
    }

    fn chosen(
        &self,
        guide: &Assumptions,
        mut left: Vec<Appraised>,
        most: usize,
    ) -> Result<Vec<Choice>, Error> {
        let (dearest, mut position) =
            (left.first().map_or(0, |best| guide.cost(best)) + SPREAD, 0..);
        left.retain(|one| {
            position.next() == Some(0) || !is_good(one) || guide.cost(one) <= dearest
        });
        let (mut taken, mut choices) = (Vec::<Appraised>::new(), Vec::new());
        self.bench.engine.stage("certifying the assumptions");
        while !left.is_empty() && taken.len() < most {
            let one = left.remove(0);
            let mut is_new = true;
            for better in &taken {
                is_new = is_new && !guide.adds_nothing(&one, better)?;
            }
            let Some(choice) = is_new.then(|| self.certified(&one)).transpose()?.flatten() else {
                continue;
            };
            if taken.is_empty() || !choice.addition().is_some_and(|added| added.needs_care()) {
                choices.push(choice);
                // One with a grave price is worth showing only as the best that there is.
                left.retain(|other| !other.price.as_ref().is_some_and(Price::is_grave));
                // A promise about another input is more of a choice than a second one about the same.
                left.sort_by_key(|other| self.subject(other) == self.subject(&one));
                taken.push(one);
            }
        }
        Ok(choices)
    }
}
