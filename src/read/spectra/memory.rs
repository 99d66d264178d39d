//! Variables that remember something: past operators, monitors and counters.

use super::constraints::{DEFINITION, Duty};
use super::scope::{Frame, Scope};
use super::syntax::ast::{AtBound, Counter, Expr, Item, Past, Word};
use super::value::Value;
use crate::read::cursor::Read;
use crate::read::gr1::{self, Number, Order, Timing};
use crate::spec::{Domain, Formula, Op, Origin, Role, Span, Variable, VariableId};

/// The condition of a counter with the `inc:`, `dec:` or `reset:` before it.
pub fn clause_span(source: &str, condition: &Expr) -> Span {
    let label = source[..condition.span.start].trim_end().strip_suffix(':');
    let before = label.map(|text| text.trim_end().trim_end_matches(char::is_alphabetic));
    Span::new(before.map_or(condition.span.start, str::len), condition.span.end)
}

impl<'m> Scope<'m> {
    pub fn generate(&mut self, purpose: &str, domain: Domain) -> Read<VariableId> {
        let variable = gr1::variable(&self.fresh_name(purpose), Role::Output, domain);
        self.design.declare(Variable { is_generated: true, ..variable }, self.entry)
    }

    pub fn past_bit(&mut self, past: Past, operands: Vec<Formula>) -> Read<Formula> {
        let key = (past, operands);
        if let Some(known) = self.past.get(&key) {
            return Ok(known.clone());
        }
        let variable = self.generate("past", Domain::Boolean)?;
        let (bit, first, last) =
            (self.design.signals.has_value(variable, 1), &key.1[0], &key.1[key.1.len() - 1]);
        let (start, next) = match past {
            Past::Previous => (Formula::constant(false), last.clone()),
            Past::Once => (last.clone(), Formula::or([bit.clone(), last.delayed(1)])),
            Past::Historically => (last.clone(), Formula::and([bit.clone(), last.delayed(1)])),
            Past::Since => (
                last.clone(),
                Formula::or([last.delayed(1), Formula::and([bit.clone(), first.delayed(1)])]),
            ),
            Past::Triggered => (
                last.clone(),
                Formula::and([last.delayed(1), Formula::or([bit.clone(), first.delayed(1)])]),
            ),
        };
        self.require(DEFINITION, Timing::Initial, &bit.binary(Op::Iff, &start));
        self.require(DEFINITION, Timing::Step, &bit.delayed(1).binary(Op::Iff, &next));
        self.past.insert(key, bit.clone());
        Ok(bit)
    }

    /// Declares a monitor or a counter. Its rules wait, as they may use the define that led here.
    pub fn watcher(&mut self, name: &'m Word, item: &'m Item) -> Read<Value> {
        let ty = match item {
            Item::Counter(counter) => &counter.ty,
            Item::Monitor(ty, _) | Item::Variable(_, ty) | Item::Type(ty) => ty,
            _ => return Ok(Value::Label(name.text.as_str().into())),
        };
        let (frame, main) = (self.frame(self.main), self.main);
        let variable = self.without_cycle(name, main, |scope| {
            scope.declare(name, Role::Output, ty, &frame, false)
        })?;
        self.remember(name, variable.clone());
        self.waiting.push((name, item, variable.clone()));
        Ok(variable)
    }

    /// Adds the rules of the monitors and counters that have been reached.
    pub fn finish_watchers(&mut self) -> Read<()> {
        let frame = self.frame(self.main);
        while let Some((name, item, variable)) = self.waiting.pop() {
            let signals = &self.design.signals;
            let is_it =
                |id: &VariableId| signals[*id].spelling.split('[').next() == Some(&name.text);
            let Some(first) = signals.variables().find(is_it) else { continue };
            let duty = Duty { origin: Origin::Rule(first), ..DEFINITION };
            match (item, variable) {
                (Item::Monitor(_, constraints), _) => {
                    for constraint in constraints {
                        self.entry = constraint.span;
                        self.constraint(constraint, duty, &frame)?;
                    }
                }
                (Item::Counter(counter), Value::Number(count)) => {
                    self.counter(counter, &count, name.span, duty, &frame)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn counter(
        &mut self,
        counter: &'m Counter,
        count: &Number,
        name: Span,
        duty: Duty,
        frame: &Frame<'m>,
    ) -> Read<()> {
        let head = name.to(counter.ty.span);
        for initial in &counter.initial {
            self.entry = initial.span;
            let condition = self.truth(initial, frame)?;
            if !condition.is_boolean() {
                return Err(frame.error(initial.span, "an initial condition cannot have `next`"));
            }
            self.require(duty, Timing::Initial, &condition);
        }
        self.entry = head;
        let mut condition = |at: usize| {
            counter.conditions[at]
                .as_ref()
                .map_or(Ok(Formula::constant(false)), |expr| self.truth(expr, frame))
        };
        let (up, down, reset) = (condition(0)?, condition(1)?, condition(2)?);
        let (signals, ends) = (&self.design.signals, [count.high, count.low].map(Number::constant));
        let becomes = |value: &Number| count.next().compare(Order::Equal, value, signals);
        let moves = |side: usize, change: i64| {
            let at_bound = match counter.at_bounds[side] {
                AtBound::Forbidden => Formula::constant(false),
                AtBound::Keep => becomes(&ends[side]),
                AtBound::Wrap => becomes(&ends[1 - side]),
            };
            let is_at_bound = count.compare(Order::Equal, &ends[side], signals);
            let moved =
                count.plus(&Number::constant(change)).map_err(|why| frame.error(name, why))?;
            Ok(Formula::and([
                is_at_bound.implies(&at_bound),
                is_at_bound.not().implies(&becomes(&moved)),
            ]))
        };
        let rests = Formula::or([up.clone(), down.clone(), reset.clone()]).not();
        let rules: Read<[Formula; 4]> = (|| {
            Ok([
                up.implies(&moves(0, 1)?),
                down.implies(&moves(1, -1)?),
                reset.implies(&becomes(&ends[1])),
                rests.implies(&becomes(count)),
            ])
        })();
        // The last rule, that the count stays when no clause applies, belongs to the counter as a whole.
        for (rule, clause) in rules?.iter().zip(counter.conditions.iter().chain([&None])) {
            if rule.as_const() != Some(true) {
                let source = &self.main.source.text;
                self.entry = clause.as_ref().map_or(head, |clause| clause_span(source, clause));
                self.require(duty, Timing::Step, rule);
            }
        }
        Ok(())
    }
}
