//! How the environment wins one conflict: a play, and the situation that it shows.

use super::cores::without;
use super::demand::Demand;
use super::plays::{Play, best_play};
use super::scenario::{Scenario, scenario};
use super::small_game::Core;
use crate::engine::{Engine, Strategy};
use crate::game::Player;
use crate::spec::{Contract, Error, Formula, Requirement};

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
    let mut plays = 0;
    for victim in victims {
        let Some(play) = sacrificing(victim)? else { continue };
        account.scenario =
            effort.attempt(effort.budget.scenario, || scenario(engine, core, &play))?.flatten();
        plays += 1;
        if plays == 1 || account.scenario.is_some() {
            account.play = Some(play);
        }
        if account.scenario.is_some() || plays == MOST_PLAYS {
            break;
        }
    }
    if account.play.is_none() {
        account.play = best_play(engine, &source, &lines, &[], &judges)?;
    }
    Ok(account)
}
