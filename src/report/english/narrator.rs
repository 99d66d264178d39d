//! The words for each operator, and for the usual shapes.

use super::claim::{Claim, kept};
use super::layout::Words;
use super::time::{Time, in_a_row};
use crate::logic::{runs, undelayed, visible_op};
use crate::spec::{Formula, Name, Op, Signals};

#[derive(Clone, Copy)]
pub struct Narrator<'s> {
    signals: &'s Signals,
    /// The letters that stand for steps already.
    letters: usize,
}

/// The operand, if the formula shows the unary `op`.
fn under(formula: &Formula, op: Op) -> Option<&Formula> {
    formula.under(op).filter(|_| formula.name().is_none())
}

/// The negation, with the top operator turned into its dual. An atom gets a `!`.
fn dual(formula: &Formula) -> Formula {
    if let Some(Name::Window { first, last, all, body }) = formula.name() {
        return body.not().within(*first, *last, !all);
    }
    let (args, Some(op)) = (formula.args(), visible_op(formula)) else { return formula.not() };
    let negated = |arg: &Formula| if arg.is_atom() { arg.not() } else { dual(arg) };
    let with = |op: Op| Formula::new(op, args.iter().map(negated).collect());
    match op {
        Op::Const(_) | Op::Signal(_) | Op::Not => formula.not(),
        Op::And => with(Op::Or),
        Op::Or => with(Op::And),
        Op::Implies => Formula::and([args[0].clone(), negated(&args[1])]),
        Op::Iff => args[0].binary(Op::Iff, &negated(&args[1])),
        Op::Next => with(Op::Next),
        Op::Eventually => with(Op::Always),
        Op::Always => with(Op::Eventually),
        Op::Until => with(Op::Release),
        Op::Release => with(Op::Until),
        Op::WeakUntil => negated(&args[1]).binary(Op::Until, &with(Op::And)),
    }
}

/// With a leading `!` only before an atom.
fn positive(formula: &Formula) -> Formula {
    match under(formula, Op::Not) {
        Some(inner) if !inner.is_atom() => positive(&dual(inner)),
        _ => formula.clone(),
    }
}

/// A Boolean condition at all (if `all`) or one of the steps from `first` to `last`.
struct Stretch {
    first: usize,
    last: usize,
    all: bool,
    body: Formula,
}

impl Stretch {
    fn of(formula: &Formula) -> Option<Stretch> {
        [true, false].into_iter().find_map(|all| match runs(all, formula).as_slice() {
            [((first, last), body)] if body.is_boolean() => {
                Some(Stretch { first: *first, last: *last, all, body: positive(body) })
            }
            _ => None,
        })
    }
}

impl<'s> Narrator<'s> {
    pub fn new(signals: &'s Signals) -> Self {
        Narrator { signals, letters: 0 }
    }

    /// As [`Narrator::say`] at the start, but with the time before a name where that reads well.
    pub fn opening(self, formula: &Formula) -> Words {
        let formula = &positive(formula);
        let (delay, rest) = undelayed(formula);
        let lead = |ops: &[Op], lead: &str| {
            let body = ops.iter().try_fold(formula, |formula, &op| under(formula, op))?;
            body.is_boolean().then(|| self.say(body, Time::Unsaid).after(lead))
        };
        let often = under(formula, Op::Always).and_then(|body| under(body, Op::Eventually));
        let lasting = under(formula, Op::Eventually).and_then(|body| under(body, Op::Always));
        if let Some(claim) = lasting.and_then(|body| self.claim(body, true)) {
            return Words::open(format!("from some step on, {} for ever", claim.stays()));
        }
        if let Some(words) = often.and_then(|body| self.episode(body)) {
            return words.after("again and again,");
        }
        if rest.is_boolean() && rest.as_const().is_none() {
            let lead = format!("in {},", Time::Absolute(delay).name());
            return self.say(rest, Time::Unsaid).after(&lead);
        }
        let is_rule = under(formula, Op::Always).and_then(visible_op) == Some(Op::Implies);
        (lead(&[Op::Always], "at every step,").filter(|_| !is_rule))
            .or_else(|| lead(&[Op::Eventually], "at some step,"))
            .unwrap_or_else(|| self.say(formula, Time::START))
    }

    pub fn say(self, formula: &Formula, time: Time) -> Words {
        if let Some((variable, keeps)) = kept(self.signals, formula) {
            let verb = if keeps { "keeps its value" } else { "changes" };
            let (name, now, next) =
                (&self.signals[variable].spelling, time.name(), time.plus(1).name());
            return Words::clause(format!("{name} {verb} from {now} to {next}"));
        }
        let formula = &positive(formula);
        if let Some(claim) = Claim::of(self.signals, formula) {
            return Words::clause(claim.is() + &time.at());
        }
        if let Some(Name::Window { first, last, all, body }) = formula.name() {
            let range =
                format!(" from {} to {}", time.plus(*first).name(), time.plus(*last).name());
            return self.quantified(*all, &range, body);
        }
        let args = formula.args();
        let each = || args.iter().map(|arg| self.say(arg, time)).collect();
        let arg = |position: usize| self.say(&args[position], time);
        match formula.op() {
            Op::Const(true) => Words::open("anything may happen".into()),
            Op::Const(false) => Words::open("the impossible happens".into()),
            Op::Signal(_) | Op::Not => unreachable!("a literal is a claim"),
            Op::And => Words::all(each()),
            Op::Or => Words::any(each()),
            Op::Implies => Words::conditional("if", arg(0), arg(1)),
            Op::Iff => Words::equivalence(arg(0), arg(1)),
            Op::Next => self.say(&args[0], time.plus(1)),
            Op::Eventually => self.eventually(&args[0], time),
            Op::Always => self.always(&args[0], time),
            Op::Until | Op::WeakUntil | Op::Release => match self.holding(formula) {
                Some(words) => words.after(&format!("from {} on,", time.name())),
                None => self.until(formula, time),
            },
        }
    }

    /// One that "at every step" (if `all`) or "at some step" can follow.
    fn claim(self, formula: &Formula, all: bool) -> Option<Claim> {
        Claim::of(self.signals, &positive(formula)).filter(|claim| claim.takes(all))
    }

    /// A condition that needs no list.
    fn inline(self, formula: &Formula) -> Option<Words> {
        formula.is_boolean().then(|| self.say(formula, Time::Unsaid)).filter(Words::is_inline)
    }

    /// A letter for a step that no variable has, and a narrator who will not use it again.
    fn letter(self) -> (String, Self) {
        let numbered = (1..).map(|number| format!("t{number}"));
        let all = ["t", "u", "v", "w"].map(String::from).into_iter().chain(numbered);
        let is_free = |letter: &String| {
            self.signals.variables().all(|id| self.signals[id].spelling != *letter)
        };
        let letter = all.filter(is_free).nth(self.letters).unwrap_or_default();
        (letter, Narrator { letters: self.letters + 1, ..self })
    }

    /// `body` at a step that `lead` brings up. `lead` is given the step's letter, after a space.
    fn at_step(self, body: &Formula, lead: impl Fn(&str) -> String) -> Words {
        if body.is_boolean() {
            return self.say(body, Time::Unsaid).after(&lead(""));
        }
        let (letter, inner) = self.letter();
        inner.say(body, Time::After(&letter, 0)).after(&lead(&format!(" {letter}")))
    }

    fn quantified(self, all: bool, range: &str, body: &Formula) -> Words {
        let which = if all { "every" } else { "some" };
        match self.claim(body, all) {
            Some(claim) => Words::clause(format!("{} at {which} step{range}", claim.is())),
            None => self.at_step(body, |letter| format!("at {which} step{letter}{range},")),
        }
    }

    fn eventually(self, body: &Formula, time: Time) -> Words {
        let Some(lasting) = under(body, Op::Always) else {
            return self.quantified(false, &time.onwards(), body);
        };
        match self.claim(lasting, true) {
            Some(claim) => Words::clause(format!("{} for ever from some step on", claim.stays())),
            None => self.at_step(lasting, |letter| {
                format!("from some step on, it holds at every step{letter} that")
            }),
        }
    }

    fn always(self, body: &Formula, time: Time) -> Words {
        if let Some(often) = under(body, Op::Eventually) {
            return match (self.claim(often, false), self.episode(often)) {
                (Some(claim), _) if claim.is_literal() => {
                    Words::clause(claim.is() + " again and again")
                }
                (_, Some(words)) => words.after("again and again,"),
                _ => self.at_step(often, |letter| {
                    format!("again and again, there is a step{letter} such that")
                }),
            };
        }
        if let Some(claim) = self.claim(body, true) {
            return Words::clause(format!("{} for ever{}", claim.stays(), time.onwards()));
        }
        let usual = (time == Time::START).then(|| self.rule(body)).flatten();
        usual.unwrap_or_else(|| self.quantified(true, &time.onwards(), body))
    }

    /// What can come again and again: a condition in one step, or in some steps in a row.
    fn episode(self, formula: &Formula) -> Option<Words> {
        let Stretch { first, last, all, body } = Stretch::of(formula)?;
        if first == last || !all {
            return Some(match self.claim(&body, false) {
                Some(claim) => Words::clause(claim.is()),
                None => self.say(&body, Time::Unsaid).after("there is a step in which"),
            });
        }
        let steps = in_a_row(last - first + 1);
        Some(match self.claim(&body, true) {
            Some(claim) => Words::clause(format!("{} for {steps}", claim.is())),
            None => {
                self.say(&body, Time::Unsaid).after(&format!("there are {steps} in each of which"))
            }
        })
    }

    /// The usual shapes of what holds at every step.
    fn rule(self, body: &Formula) -> Option<Words> {
        if let (Some(Op::Implies), [premise, then]) = (visible_op(body), body.args()) {
            let then =
                if then.is_boolean() { self.say(then, Time::Unsaid) } else { self.reaction(then)? };
            let premise = premise.is_boolean().then(|| self.say(premise, Time::Unsaid))?;
            return Some(Words::conditional("whenever", premise, then));
        }
        let stretch = Stretch::of(&positive(body)).filter(|one| one.first == 0 && !one.all)?;
        let lead = format!("in any {}, there is one in which", in_a_row(stretch.last + 1));
        Some(self.say(&stretch.body, Time::Unsaid).after(&lead))
    }

    /// What follows a trigger, where one mention of time is enough for it or each alternative.
    pub fn reaction(self, formula: &Formula) -> Option<Words> {
        if let Some((variable, keeps)) = kept(self.signals, formula) {
            let verb = if keeps { "keeps its value" } else { "has another value" };
            let name = &self.signals[variable].spelling;
            return Some(Words::clause(format!("{name} {verb} in the next step")));
        }
        let formula = &positive(formula);
        let timed = |body: &Formula, all: bool, when: &str, lead: &str| match self.claim(body, all)
        {
            Some(claim) => Words::clause(format!("{} {when}", claim.is())),
            None => self.say(body, Time::Unsaid).after(lead),
        };
        if let Some(Stretch { first, last, all, body }) = Stretch::of(formula) {
            let when = match (first, last, all) {
                (0, 0, _) => "in the same step".into(),
                (1, 1, _) => "in the next step".into(),
                _ if first == last => format!("{first} steps later"),
                (0, 1, true) => "in that step and the next".into(),
                (0, 1, false) => "in that step or the next".into(),
                (0, _, true) => format!("in that step and each of the next {last}"),
                (1, _, true) => format!("in each of the next {last} steps"),
                (_, _, true) => format!("in each step from {first} to {last} steps later"),
                (_, _, false) => format!("within {first} to {last} steps"),
            };
            let lead = match all || first == last {
                true => format!("{when},"),
                false => format!("{when} comes a step in which"),
            };
            return Some(timed(&body, all, &when, &lead));
        }
        let (delay, rest) = undelayed(formula);
        let from = ["from that step on", "from the next step on"].get(delay)?;
        match (visible_op(rest)?, rest.args()) {
            (Op::Eventually, [body]) if body.is_boolean() => {
                let (more, goal) = undelayed(body);
                let when =
                    ["in that step or a later one", "in some later step"].get(delay + more)?;
                Some(timed(goal, false, when, &format!("{when},")))
            }
            (Op::Always, [body]) if body.is_boolean() => Some(timed(
                body,
                true,
                &format!("in every step {from}"),
                &format!("in every step {from},"),
            )),
            (Op::Until | Op::WeakUntil | Op::Release, _) => {
                Some(self.holding(rest)?.after(&format!("{from},")))
            }
            (Op::Or, parts) if delay == 0 => {
                let parts = parts.iter().map(|part| self.reaction(part)).collect::<Option<_>>()?;
                Some(Words::any(parts)).filter(Words::is_inline)
            }
            _ => None,
        }
    }

    /// `U`, `W` or `R` of two conditions that need no list.
    fn holding(self, formula: &Formula) -> Option<Words> {
        let (left, right) = (&formula.args()[0], &formula.args()[1]);
        let (held, end) = if formula.op() == Op::Release { (right, left) } else { (left, right) };
        let held = match self.claim(held, true).filter(|_| held.is_boolean()) {
            Some(claim) => claim.stays(),
            None => format!("it holds at every step that {},", self.inline(held)?.text),
        };
        let end = self.inline(end)?.text;
        Some(Words::open(match formula.op() {
            Op::Until => format!("{held} until {end}, which must happen"),
            Op::WeakUntil => format!("{held} until {end}, or for ever if that never happens"),
            _ => format!(
                "{held} up to and including the first step in which {end}, or for ever if there is none"
            ),
        }))
    }

    /// `U`, `W` or `R` by its definition.
    fn until(self, formula: &Formula, time: Time) -> Words {
        let (op, [left, right]) = (formula.op(), [0, 1].map(|side| &formula.args()[side]));
        let (letter, inner) = self.letter();
        let (now, start) = (Time::After(&letter, 0), time.name());
        let before = format!(" from {start} on that is before {letter}");
        let words = match op {
            Op::Until => {
                Words::all(vec![inner.say(right, now), inner.quantified(true, &before, left)])
            }
            Op::Release => {
                Words::any(vec![inner.say(right, now), inner.quantified(false, &before, left)])
            }
            _ => Words::any(vec![
                inner.say(left, now),
                inner.quantified(false, &format!(" from {start} to {letter}"), right),
            ]),
        };
        let which = if op == Op::Until { "some" } else { "every" };
        words.after(&format!("at {which} step {letter}{},", time.onwards()))
    }
}
