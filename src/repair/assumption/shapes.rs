//! The shapes in which people write assumptions, and how each is made weaker.

use super::vocabulary::{Phrase, Vocabulary};
use crate::explain::awaits_something;
use crate::logic::phrase::{negated, premise};
use crate::logic::undelayed;
use crate::repair::order::{ATOM, ODDITY};
use crate::spec::{Formula, Language, Name, Op, Relation, Role, Spec, Turn};

pub const MOST_PREMISES: usize = 3;
/// Among more, trying every two inputs together costs more than it is likely to give.
const MOST_PAIRED: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Of the first step alone.
    Initial,
    /// Its conclusion is so many steps after the first premise.
    Step(usize),
    /// Its conclusion is `F` of a condition, which can be given alternatives.
    Response,
    /// Its conclusion may come later, and takes premises but no alternatives.
    Delayed,
    /// It holds at every step, and is not weakened.
    Rule,
    /// It says all there is to say of a trace, and is not weakened.
    Whole,
    /// As `Whole`, and the file has the very same line for other signals.
    Counterpart,
}

/// `premises -> conclusion`, at every step unless it is initial or whole.
#[derive(Debug, Clone)]
pub struct Clause {
    pub shape: Shape,
    pub premises: Vec<Formula>,
    pub conclusion: Formula,
    /// How unlikely it is that someone meant this: mostly its length.
    pub cost: usize,
}

fn oddities<const N: usize>(each: [bool; N]) -> usize {
    ODDITY * each.iter().filter(|&&is_odd| is_odd).count()
}

fn is_inequality(condition: &Formula) -> bool {
    condition.under(Op::Not).is_some_and(|atom| match atom.name() {
        Some(Name::Definition { meaning, .. }) => is_equality(meaning),
        _ => is_equality(atom),
    })
}

fn is_equality(atom: &Formula) -> bool {
    matches!(atom.name(), Some(Name::Comparison(one)) if one.relation == Relation::Equal)
}

impl Clause {
    pub fn new(shape: Shape, conclusion: Formula, cost: usize) -> Clause {
        Clause { shape, premises: Vec::new(), conclusion, cost }
    }

    pub fn is_always(&self) -> bool {
        !matches!(self.shape, Shape::Initial | Shape::Whole | Shape::Counterpart)
    }

    pub fn formula(&self) -> Formula {
        let mut premises = self.premises.clone();
        premises.sort_by_key(|premise| (undelayed(premise).0, premise.signals()));
        let body = Formula::and(premises).implies(&self.conclusion);
        if self.is_always() { body.always() } else { body }
    }

    /// The one thing that it asks for again and again, if it is that simple.
    pub fn recurring_atom(&self) -> Option<&Formula> {
        let is_bare = self.shape == Shape::Response && self.premises.is_empty();
        self.conclusion.under(Op::Eventually).filter(|goal| is_bare && goal.length() == 1)
    }

    /// With one more premise, or one more alternative to what it waits for.
    pub fn weakenings(&self, spec: &Spec, vocabulary: &Vocabulary) -> Vec<Clause> {
        let mut all = Vec::new();
        if matches!(self.shape, Shape::Rule | Shape::Whole | Shape::Counterpart)
            || self.formula().length() > MOST_PREMISES + 1
            || self.premises.len() == MOST_PREMISES
        {
            return all;
        }
        let (last, concluded) = match self.shape {
            Shape::Step(delay) => (delay, undelayed(&self.conclusion).1),
            _ => (0, &self.conclusion),
        };
        let subject = spec.signals.variables_of(concluded);
        let subject = subject.iter().find(|&&id| spec.signals[id].role == Role::Input);
        let is_held = self.premises.contains(concluded);
        // An input mostly answers something that the system does, and often shares a word with it.
        let context_cost = |phrase: &Phrase, is_premise: bool| {
            let is_low =
                matches!(phrase.formula.as_literal(), Some((_, value)) if value != is_premise);
            let is_kin = phrase.role == Some(Role::Output)
                && subject.is_some_and(|&id| vocabulary.are_kin(id, phrase.subject));
            let is_other_input =
                phrase.role == Some(Role::Input) && subject != Some(&phrase.subject);
            let is_vague = is_low || (is_premise && is_inequality(&phrase.formula));
            phrase.cost + oddities([is_other_input, is_vague && !is_held]) - oddities([is_kin])
        };
        for phrase in &vocabulary.phrases {
            // The environment must be able to see a premise before it has to act on it.
            let is_seen_at_once = phrase.role == Some(Role::Input) || spec.turn == Turn::Moore;
            let is_immediate = matches!(self.shape, Shape::Initial | Shape::Step(_));
            for delay in
                (0..=last).filter(|&delay| delay < last || is_seen_at_once || !is_immediate)
            {
                let premise = phrase.formula.delayed(delay);
                let overlaps = |other: &Formula| {
                    let (other_delay, other) = undelayed(other);
                    other_delay == delay
                        && spec.signals.variables_of(other) == spec.signals.variables_of(&premise)
                        && (other.length() + phrase.formula.length() == 2
                            || *other == phrase.formula)
                };
                // Only two inequalities say more of a variable than one of them.
                let repeats = |other: &Formula| {
                    *other == premise
                        || (overlaps(other)
                            && ![undelayed(other).1, &phrase.formula]
                                .map(is_inequality)
                                .iter()
                                .all(|&is| is))
                };
                let is_alternative = self.conclusion.under(Op::Eventually).is_some_and(|goal| {
                    goal.operands(Op::Or).iter().any(|one| {
                        one.signals() == premise.signals()
                            && one.length() == 1
                            && goal.op() == Op::Or
                    })
                });
                if is_alternative
                    || (last == 2 && delay > 0 && self.premises.is_empty())
                    || self.premises.iter().any(repeats)
                    || (is_immediate && overlaps(&self.conclusion))
                {
                    continue;
                }
                // "It stays as it is" is the commonest thing to say of an input.
                let is_frame = last == 1 && delay == 0 && phrase.formula == *concluded;
                let is_prolonged =
                    delay == 1 && delay < last && self.premises.contains(&phrase.formula);
                let is_sudden =
                    is_immediate && delay == last && (last > 0 || phrase.role != Some(Role::Input));
                let cost = match is_frame || is_prolonged {
                    true => self.cost + oddities([is_prolonged]),
                    false => self.cost + context_cost(phrase, true) + oddities([is_sudden]),
                };
                all.push(Clause {
                    premises: [&self.premises[..], &[premise]].concat(),
                    cost,
                    ..self.clone()
                });
            }
            if let Some(goal) =
                self.conclusion.under(Op::Eventually).filter(|_| self.shape == Shape::Response)
            {
                let conclusion = Formula::or([goal.clone(), phrase.formula.clone()]).eventually();
                let opposite = negated(&phrase.formula);
                if conclusion != self.conclusion
                    && !goal.operands(Op::Or).contains(&opposite)
                    && !self.premises.contains(&opposite)
                {
                    all.push(Clause {
                        conclusion,
                        cost: self.cost + context_cost(phrase, false),
                        ..self.clone()
                    });
                }
            }
        }
        all
    }
}

/// The strongest clause of each shape about each input.
pub fn roots(spec: &Spec, vocabulary: &Vocabulary) -> Vec<Clause> {
    let signals = &spec.signals;
    // Spectra and slugs can say only what GR(1) can, with a few bits of memory.
    let is_ltl = signals.language == Language::Tlsf;
    let is_simple = |phrase: &&Phrase| phrase.is_central && phrase.formula.length() == 1;
    let awaiting = spec.guarantees().into_iter().filter(|one| awaits_something(one));
    let requests: Vec<Formula> = awaiting
        .filter_map(|one| premise(&one.formula()))
        .flat_map(|premise| premise.conjuncts())
        .collect();
    let mut roots = Vec::new();
    let mut add = |shape: Shape, conclusion: Formula, cost: usize| {
        roots.push(Clause::new(shape, conclusion, cost))
    };
    for Phrase { formula: goal, cost, .. } in vocabulary.inputs() {
        add(Shape::Initial, goal.clone(), *cost);
        add(Shape::Step(0), goal.clone(), *cost);
        add(Shape::Step(1), goal.delayed(1), cost + ODDITY);
        // Nobody has to make a request.
        let cost = cost + if requests.contains(goal) { ATOM } else { 0 };
        add(Shape::Response, goal.eventually(), cost);
        add(Shape::Delayed, goal.eventually().delayed(1), cost + 2 * ODDITY);
        if is_ltl {
            add(Shape::Whole, goal.always().eventually(), cost + 2 * ODDITY);
        }
    }
    let inputs: Vec<&Phrase> = vocabulary.inputs().filter(is_simple).collect();
    for (index, Phrase { formula: goal, .. }) in inputs.iter().enumerate() {
        add(Shape::Step(2), goal.delayed(2), ATOM + ODDITY);
        add(Shape::Delayed, Formula::and([goal.clone(), goal.delayed(1)]).eventually(), 2 * ATOM);
        for &(first, last) in vocabulary.windows.iter().filter(|_| is_ltl) {
            add(Shape::Delayed, goal.within(first, last, false), 2 * ATOM);
        }
        for other in inputs[..index]
            .iter()
            .filter(|other| index < MOST_PAIRED && other.formula.signals() != goal.signals())
        {
            let both = Formula::and([other.formula.clone(), goal.clone()]);
            add(Shape::Response, both.eventually(), 2 * ATOM);
            if is_ltl {
                add(Shape::Whole, both.always().eventually(), 2 * ATOM + 2 * ODDITY);
            }
        }
        for cause in vocabulary
            .phrases
            .iter()
            .filter(is_simple)
            .filter(|phrase| phrase.role == Some(Role::Output))
        {
            let cause = &cause.formula;
            if cause.op() != Op::Not {
                add(Shape::Rule, cause.binary(Op::Iff, &goal.delayed(1)), 2 * ATOM);
            }
            let recurs = |condition: &Formula| condition.eventually().always();
            if is_ltl {
                let answered = recurs(&Formula::and([cause.clone(), goal.clone()]));
                add(Shape::Whole, recurs(cause).implies(&answered), 2 * ATOM + ODDITY);
            }
        }
    }
    for &id in vocabulary
        .variables
        .iter()
        .filter(|&&id| signals[id].role == Role::Input && signals[id].bits.len() <= 4)
    {
        let cost = ATOM + ODDITY + oddities([!vocabulary.central.contains(&id)]);
        add(Shape::Step(1), signals.unchanged(id), cost);
        for trend in [true, false].into_iter().filter_map(|rises| signals.never_turning(id, rises))
        {
            add(Shape::Step(1), trend, cost);
        }
    }
    // These are also weaker forms of other roots, which a search on a large design may not get to.
    for Phrase { formula: goal, cost, .. } in
        vocabulary.inputs().filter(|one| one.formula.length() == 1)
    {
        let stays = Clause::new(Shape::Step(1), goal.delayed(1), cost + ODDITY);
        roots.push(Clause { premises: vec![goal.clone()], ..stays });
    }
    roots
}
