//! A few plain clauses together, for when more than one thing is missing.

use super::search::{Candidate, Found, Search};
use super::shapes::{Clause, Shape};
use crate::logic::merged;
use crate::repair::order::ODDITY;
use crate::spec::{Error, Formula};
use crate::subset::minimal_subset;

const MOST_CLAUSES: usize = 6;
const MOST_GAMES: usize = 24;

/// Whether a clause is fit to be one of several.
pub type Acceptance<'a> = dyn Fn(&[Formula]) -> Result<bool, Error> + 'a;

impl Search<'_> {
    /// One find at most for each of these: initial conditions, things that recur, and rules for a step.
    pub fn combinations(
        &mut self,
        accepts: &Acceptance,
        found: &mut Vec<Found>,
    ) -> Result<(), Error> {
        let (spec, vocabulary) = (self.engine.spec(), self.vocabulary);
        let each = |shape: Shape, conclusion: fn(&Formula) -> Formula| -> Vec<Clause> {
            let simple = vocabulary.inputs().filter(|phrase| phrase.formula.length() == 1);
            simple
                .map(|phrase| Clause::new(shape, conclusion(&phrase.formula), phrase.cost))
                .collect()
        };
        let steps = each(Shape::Step(1), |goal| goal.delayed(1));
        let rules = steps.iter().flat_map(|root| root.weakenings(spec, vocabulary));
        let rules = rules.filter(|rule| rule.premises[0].length() == 1).collect();
        for class in [
            each(Shape::Initial, Formula::clone),
            each(Shape::Response, Formula::eventually),
            rules,
        ] {
            let both = |clause: &Clause| {
                [false, true].map(|is_family| self.candidate(clause.clone(), is_family))
            };
            let pool = class.iter().flat_map(both).flatten().collect();
            found.extend(self.combination(pool, accepts)?);
        }
        Ok(())
    }

    fn combination(
        &mut self,
        mut pool: Vec<Candidate>,
        accepts: &Acceptance,
    ) -> Result<Option<Found>, Error> {
        // For each of the pool, whether it opposes each counter-strategy.
        let mut opposed: Vec<Vec<bool>> = vec![Vec::new(); pool.len()];
        let mut games = 0;
        while games < MOST_GAMES && !self.engine.effort().is_exhausted() {
            let count = self.evidence.strategy_count();
            for (candidate, row) in pool.iter().zip(&mut opposed) {
                row.extend(
                    (row.len()..count)
                        .map(|strategy| self.evidence.opposes(&candidate.instances, strategy)),
                );
            }
            self.engine.effort().spend(pool.len() * count / 4);
            let Some(chosen) = greedy_cover(&pool, &opposed, count) else { break };
            let mut unfit = None;
            for &index in &chosen {
                unfit = unfit.or((!accepts(&self.formulas(&pool[index]))?).then_some(index));
            }
            let all = |search: &Self, chosen: &[usize]| -> Vec<Formula> {
                chosen.iter().flat_map(|&index| search.formulas(&pool[index])).collect()
            };
            if unfit.is_none() && !accepts(&all(self, &chosen))? {
                unfit = chosen.last().copied();
            }
            if let Some(index) = unfit {
                pool.remove(index);
                opposed.remove(index);
                continue;
            }
            games += 1;
            if self.clears(&all(self, &chosen))? {
                let needed = minimal_subset(&chosen, |kept| {
                    self.engine.system_wins(&self.game.promising(&Formula::and(all(self, kept))))
                })?;
                let asked = self
                    .strictness_cost(needed.iter().map(|&index| pool[index].instances[0].clone()));
                let cost = asked
                    + needed.iter().map(|&index| pool[index].clause.cost - ODDITY).sum::<usize>();
                let has_family = needed.iter().any(|&index| pool[index].instances.len() > 1);
                let clauses =
                    if has_family { all(self, &needed) } else { merged(&all(self, &needed)) };
                return Ok((needed.len() > 1).then_some(Found { clauses, cost, suffices: None }));
            }
        }
        Ok(None)
    }
}

/// A few of the pool that between them oppose every counter-strategy.
fn greedy_cover(pool: &[Candidate], opposed: &[Vec<bool>], count: usize) -> Option<Vec<usize>> {
    let (mut left, mut chosen): (Vec<usize>, Vec<usize>) = ((0..count).collect(), Vec::new());
    while !left.is_empty() {
        let gain = |index: &usize| {
            100 * left.iter().filter(|&&one| opposed[*index][one]).count()
                / pool[*index].clause.cost
        };
        let best = (0..pool.len())
            .rev()
            .max_by_key(gain)
            .filter(|best| gain(best) > 0 && chosen.len() < MOST_CLAUSES)?;
        left.retain(|&strategy| !opposed[best][strategy]);
        chosen.push(best);
    }
    Some(chosen)
}
