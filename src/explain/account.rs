//! How the environment wins one conflict: a play, and the situation that it shows.

use super::cores::{awaits_something, without};
use super::demand::{Demand, read_and_set};
use super::plays::{Play, best_play};
use super::scenario::{Scenario, scenario};
use super::small_game::Core;
use crate::engine::{Engine, Strategy};
use crate::game::Player;
use crate::logic::phrase::premise;
use crate::spec::{Contract, Error, Formula, Op, Requirement, VariableId};

/// Plays that are tried for one that a sentence can tell.
const MOST_PLAYS: usize = 3;

#[derive(Debug, Clone, Default)]
pub struct Account {
    pub play: Option<Play>,
    /// That of the play, if a few facts tell it.
    pub scenario: Option<Scenario>,
    /// The system would win if each assumption excused every guarantee, whenever it is broken.
    pub needs_broken_assumption: bool,
}

/// The environment's strategy in a game that the system loses, and whether it has to break an
/// assumption. One that can win and keep all of its assumptions should be seen to.
pub fn counter_strategy<'e>(
    engine: &'e dyn Engine,
    game: &Contract,
) -> Result<(Box<dyn Strategy + 'e>, bool), Error> {
    let honest = || engine.strategy(&game.excusing_all(), Player::Environment);
    match engine.effort().attempt(engine.effort().budget.honest_strategy, honest)? {
        Some(Some(strategy)) => Ok((strategy, false)),
        answer => {
            let lost = || Error::Internal("the environment loses against the core".into());
            Ok((engine.strategy(game, Player::Environment)?.ok_or_else(lost)?, answer.is_some()))
        }
    }
}

/// The position of the first line that demands the opposite of another when both their premises hold,
/// in the same step or one step apart.
fn first_to_clash(engine: &dyn Engine, lines: &[&Requirement]) -> Result<Option<usize>, Error> {
    let spec = engine.spec();
    let rule = |line: &Requirement| {
        // Spectra's `alw` is read as a rule for the next step.
        let of_next = || premise(&line.body.under(Op::Next)?.always());
        let when = premise(&line.formula()).or_else(of_next).filter(|_| !awaits_something(line))?;
        Some((when, read_and_set(spec, line).1))
    };
    let rules = Vec::from_iter(lines.iter().map(|line| rule(line)));
    let each = || rules.iter().enumerate().filter_map(|(at, rule)| Some((at, rule.as_ref()?)));
    for (first, (when, set)) in each() {
        let is_rival = |(second, rule): &(usize, &(Formula, Vec<VariableId>))| {
            *second > first && rule.1.iter().any(|id| set.contains(id))
        };
        for (second, (other, _)) in each().filter(is_rival) {
            for (own, theirs) in [(0, 0), (0, 1), (1, 0)] {
                let both = Formula::and([when.delayed(own), other.delayed(theirs)]).eventually();
                let is_kept = |kept: &[usize]| {
                    let kept = kept.iter().map(|&position| lines[position]);
                    engine.has_trace(&Contract::new(kept, spec.strict), &both.delayed(1))
                };
                if !is_kept(&[first, second])? && is_kept(&[first])? && is_kept(&[second])? {
                    return Ok(Some(first));
                }
            }
        }
    }
    Ok(None)
}

pub fn account(engine: &dyn Engine, core: &Core) -> Result<Account, Error> {
    let (spec, effort, mut account) = (engine.spec(), engine.effort(), Account::default());
    engine.stage("finding a counter-play");
    let (lines, judges) = (core.whole_lines(spec), core.requirements(spec));
    let (strategy, needs_broken_assumption) = counter_strategy(engine, &core.game(spec))?;
    account.needs_broken_assumption = needs_broken_assumption;
    let source = |wish: &Formula| strategy.play(wish);
    let sacrificing = |line: &Requirement| {
        let own = Vec::from_iter(lines.iter().copied().filter(|one| one.is_same_line(line)));
        best_play(engine, &source, &lines, &without(&lines, &own), &judges)
    };
    // The play breaks the line that is the likeliest to give way, unless only another's can be told.
    let mut victims = Vec::from_iter(core.principals().iter().rev());
    victims.sort_by_key(|line| Demand::of(spec, line, &lines));
    victims.dedup_by_key(|line| line.span);
    // A goal may only force the system into a situation in which two rules meet.
    if victims.iter().any(|line| awaits_something(line)) {
        let met =
            effort.attempt(effort.budget.scenario / 2, || first_to_clash(engine, &victims))?;
        met.flatten().into_iter().for_each(|position| victims[..=position].rotate_right(1));
    }
    let is_telling = |scenario: &Scenario| !scenario.others.is_empty() || core.lines().len() == 1;
    let mut plays = 0;
    for victim in victims {
        let Some(play) = sacrificing(victim)? else { continue };
        let told =
            effort.attempt(effort.budget.scenario, || scenario(engine, core, &play))?.flatten();
        let is_done = told.as_ref().is_some_and(is_telling);
        plays += 1;
        if plays == 1 || is_done || (told.is_some() && account.scenario.is_none()) {
            (account.play, account.scenario) = (Some(play), told);
        }
        if is_done || plays == MOST_PLAYS {
            break;
        }
    }
    if account.play.is_none() {
        account.play = best_play(engine, &source, &lines, &[], &judges)?;
    }
    Ok(account)
}
