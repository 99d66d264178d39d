//! A contract as a game in which the first player to break one of its steps loses.

use std::convert::Infallible;

use super::{Condition, Side, Space};
use crate::logic::diagram::{Set, next, now};
use crate::logic::lookahead;
use crate::spec::{Contract, Error, Formula, Section};

#[derive(Clone)]
pub struct Game {
    /// A step that is not in one of these wins for the system, whatever else it is in.
    pub environment: Vec<Set>,
    /// Any other step that is not in one of these loses for it.
    pub system: Vec<Duty>,
    /// What the system wants of an endless play.
    pub condition: Condition,
}

/// Steps that the system has to keep, unless it has set one of the flags.
#[derive(Clone)]
pub struct Duty {
    pub steps: Vec<Set>,
    pub flags: Vec<usize>,
}

impl Space<'_> {
    fn section(&self, contract: &Contract, section: Section) -> Result<Side, Error> {
        let whole = |body: &Formula| {
            if section.is_invariant() {
                self.known_side(&body.always())
            } else {
                self.known_side(body)
            }
        };
        Ok(Side::all(contract.entries(section).iter().map(whole).collect::<Result<Vec<_>, _>>()?))
    }

    /// The most `X` in any invariant, and at least one. Under strict semantics it matters who breaks
    /// an invariant first, so all are checked this many letters late. `None` if one has `F` or `U`.
    fn common_delay(contract: &Contract) -> Option<usize> {
        let mut invariants = [Section::Require, Section::Assert]
            .into_iter()
            .flat_map(|section| contract.entries(section));
        invariants.try_fold(1, |most, body| Some(lookahead(body)?.max(most)))
    }

    /// The sections in their order. Under strict semantics, all invariants are checked equally late.
    pub fn sections(&self, contract: &Contract) -> Result<[Side; 6], Error> {
        self.sweep_if_due();
        let delay = Space::common_delay(contract).filter(|_| contract.is_strict());
        let side = |section: Section| match delay.filter(|_| section.is_invariant()) {
            Some(back) => Ok(Side::all(
                contract.entries(section).iter().map(|body| self.late_invariant(body, back)),
            )),
            None => self.section(contract, section),
        };
        let [a, b, c, d, e, f] = Section::ALL.map(side);
        Ok([a?, b?, c?, d?, e?, f?])
    }

    fn late_invariant(&self, body: &Formula, back: usize) -> Side {
        let compile = || Ok::<_, Infallible>(Side::safety(self.invariant(body, back)));
        let Ok(side) = self.remembered((body.clone(), Some(back)), compile);
        side
    }

    /// The states in which none of the flags is set.
    pub fn unflagged(&self, flags: &[usize]) -> Set {
        self.diagrams.point(flags.iter().map(|&flag| (now(flag), false)))
    }

    /// The steps after which one of the flags is set.
    pub fn flagging(&self, flags: &[usize]) -> Set {
        self.diagrams.any(flags.iter().map(|&flag| self.diagrams.literal(next(flag), true)))
    }

    /// `is_kept` says that the environment can keep the promise from wherever it has not broken it.
    pub fn game(&self, contract: &Contract, is_kept: bool) -> Result<Game, Error> {
        let is_initial =
            |section: Section| contract.entries(section).iter().all(Formula::is_boolean);
        let [initially, preset, require, assert, assume, guarantee] = self.sections(contract)?;
        let excuse = Side::all([self.known_side(&contract.promise())?, initially]);
        let (premise, is_strict) =
            (Side::all([require.clone(), assume.clone()]), contract.is_strict());
        // What is owed even if the premise fails later, and what is not.
        let (mut owed, mut rest) = (preset, guarantee);
        let mut assumed = Side::safety([]);
        if !is_strict {
            (rest, assumed) = (Side::all([assert, rest]), premise);
        } else if Space::common_delay(contract).is_some() {
            // Only a breach of an invariant frees the system from its own.
            (owed.steps, assumed) = (
                [owed.steps, assert.steps].concat(),
                Side { steps: require.steps, condition: self.latched(&assume) },
            );
        }
        if !is_initial(Section::Preset) || (is_strict && Space::common_delay(contract).is_none()) {
            (owed, rest, assumed) =
                (self.known_side(&contract.duties())?, Side::safety([]), Side::safety([]));
        } else if !is_strict && !owed.steps.is_empty() {
            // A first step that breaks PRESET is lost, even if it breaks an assumption too.
            let presets = self.diagrams.all(owed.steps.iter().cloned());
            assumed.steps =
                vec![presets.implies(&self.diagrams.all(self.clusters(&assumed.steps)))];
            assumed.steps.retain(|steps| !steps.is_full());
        }

        // The system may give up, and then wins only if the environment breaks what excuses that.
        let can_fail_later =
            !(is_initial(Section::Initially) && (is_kept || contract.promise().is_boolean()));
        let may_be_excused = can_fail_later
            || !assumed.steps.is_empty()
            || assumed.condition != Condition::constant(true);
        let all_flags =
            Vec::from_iter((can_fail_later && !owed.steps.is_empty()).then_some(self.flags[0]));
        let some_flags = [
            all_flags.clone(),
            Vec::from_iter((may_be_excused && !rest.steps.is_empty()).then_some(self.flags[1])),
        ]
        .concat();
        let has_given_up = self.unflagged(&all_flags).not();
        let lifted = |steps: Set| has_given_up.or(&steps);
        let premise = match assumed.condition.justices() {
            _ if all_flags.is_empty() => assumed.condition,
            Some(sets) => Condition::junction(
                true,
                sets.iter().map(|set| Condition::recurs(set.or(&has_given_up))),
            ),
            None => Condition::junction(
                false,
                [assumed.condition, Condition::recurs(has_given_up.clone())],
            ),
        };
        let goal = Condition::junction(true, [owed.condition, rest.condition])
            .staying_in(&self.unflagged(&some_flags));
        Ok(Game {
            environment: excuse
                .steps
                .into_iter()
                .chain(assumed.steps.into_iter().map(lifted))
                .collect(),
            system: vec![
                Duty { steps: owed.steps, flags: all_flags },
                Duty { steps: rest.steps, flags: some_flags },
            ],
            condition: Condition::junction(false, [excuse.condition.not(), premise.not(), goal]),
        })
    }
}
