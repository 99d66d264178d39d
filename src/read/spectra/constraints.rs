//! Assumptions and guarantees, and the four kinds of constraint.

use super::evaluate::check_count;
use super::scope::{Frame, Scope};
use super::syntax::ast::{
    Claim, Constraint, Expr, Item, Kind, Module, Parameter, Pattern, Statement, When, Word,
};
use super::value::Value;
use crate::read::cursor::Read;
use crate::read::gr1::Timing;
use crate::spec::{Formula, Origin, Requirement, Role, Span};

/// Who owes a constraint, and whether an author stated it.
#[derive(Clone, Copy)]
pub struct Duty<'d> {
    pub role: Role,
    pub origin: Origin,
    pub instance: &'d str,
}

/// The rules of generated variables.
pub const DEFINITION: Duty = Duty { role: Role::Output, origin: Origin::Definition, instance: "" };

impl<'m> Scope<'m> {
    pub fn require(&mut self, duty: Duty, timing: Timing, condition: &Formula) {
        let requirement =
            Requirement::new(timing.section(duty.role), timing.body(condition), self.entry);
        let (origin, instance) = (duty.origin, duty.instance.into());
        self.design.requirements.push(Requirement {
            origin,
            instance,
            is_verbatim: true,
            ..requirement
        });
    }

    pub fn statement(&mut self, statement: &'m Statement, module: &'m Module) -> Read<()> {
        let frame = Frame { sees_globals: true, ..self.frame(module) };
        self.instances(statement, &statement.parameters, frame, String::new())
    }

    fn instances(
        &mut self,
        statement: &'m Statement,
        unbound: &'m [Parameter],
        frame: Frame<'m>,
        instance: String,
    ) -> Read<()> {
        let [parameter, rest @ ..] = unbound else {
            let duty = Duty { role: statement.role, origin: Origin::Written, instance: &instance };
            return self.constraint(&statement.constraint, duty, &frame);
        };
        for (text, value) in self.members(&parameter.ty, &frame)? {
            let mut inner = frame.clone();
            inner.locals.push((&parameter.name.text, value));
            let separator = if instance.is_empty() { "" } else { ", " };
            let instance = format!("{instance}{separator}{} = {text}", parameter.name.text);
            self.deeper(statement.span, &frame, |scope| {
                scope.instances(statement, rest, inner, instance)
            })?;
        }
        Ok(())
    }

    pub fn constraint(
        &mut self,
        constraint: &'m Constraint,
        duty: Duty,
        frame: &Frame<'m>,
    ) -> Read<()> {
        let expr = match &constraint.claim {
            Claim::Trigger(first, second) => {
                return self.trigger(first.as_ref(), second, duty, frame);
            }
            Claim::Holds(expr) => expr,
        };
        if let Kind::Call(name) = &expr.kind
            && let Some((module, word, Item::Pattern(pattern))) = self.item(&name.text, frame)
        {
            if constraint.when.is_some() {
                let warning = frame.error(
                    constraint.span,
                    "the kind before a pattern is ignored, and newer Spectra rejects it",
                );
                self.design.warn(warning);
            }
            let inner = self.pattern_frame(pattern, module, name, expr, frame)?;
            return self.without_cycle(word, module, |scope| scope.pattern(pattern, duty, &inner));
        }
        let condition = self.truth(expr, frame)?;
        self.timed(constraint.when.unwrap_or(When::Initially), &condition, duty, expr.span, frame)
    }

    fn timed(
        &mut self,
        when: When,
        condition: &Formula,
        duty: Duty,
        span: Span,
        frame: &Frame<'m>,
    ) -> Read<()> {
        let (design, is_assumed) = (&self.design, duty.role == Role::Input);
        let name = |id| match &design.signals[design.signals.owner(id)] {
            variable if variable.is_generated => {
                "a past operator, which belongs to the system".into()
            }
            variable => format!("`{}`, which the system sets", variable.spelling),
        };
        let output = design.output_in(condition).filter(|_| is_assumed);
        let fault = match when {
            When::Initially if !condition.is_boolean() => {
                Some("an initial condition cannot have `next`".to_string())
            }
            When::Initially => {
                output.map(|id| format!("an initial assumption cannot speak of {}", name(id)))
            }
            When::Step | When::Always if is_assumed => design
                .next_output_in(condition)
                .map(|id| format!("an assumption cannot apply `next` to {}", name(id))),
            When::Step | When::Always | When::Often => None,
        };
        if let Some(message) = fault {
            return Err(frame.error(span, message));
        }
        match when {
            When::Initially => self.require(duty, Timing::Initial, condition),
            When::Always if condition.is_boolean() && output.is_none() => {
                self.require(duty, Timing::Initial, condition);
                self.require(duty, Timing::Step, &condition.delayed(1));
            }
            When::Step | When::Always => self.require(duty, Timing::Step, condition),
            When::Often => {
                if !condition.is_boolean() {
                    self.design.warn(
                        frame.error(
                            span,
                            "this justice has `next` in it, which newer Spectra rejects",
                        ),
                    );
                }
                self.require(duty, Timing::Justice, condition);
            }
        }
        Ok(())
    }

    /// The arguments of one use, and fresh copies of the variables.
    fn pattern_frame(
        &mut self,
        pattern: &'m Pattern,
        module: &'m Module,
        name: &Word,
        call: &'m Expr,
        frame: &Frame<'m>,
    ) -> Read<Frame<'m>> {
        check_count(name, pattern.parameters.len(), call.args.len(), call.span, frame)?;
        let mut inner = Frame { sees_globals: false, ..self.frame(module) };
        for (parameter, arg) in pattern.parameters.iter().zip(&call.args) {
            inner.locals.push((&parameter.text, Value::Truth(self.truth(arg, frame)?)));
        }
        for Parameter { name, ty } in &pattern.variables {
            let variable = self.declare(name, Role::Output, ty, &inner, true)?;
            inner.locals.push((&name.text, variable));
        }
        Ok(inner)
    }

    /// Only the justices go to the player who used the pattern.
    fn pattern(&mut self, pattern: &'m Pattern, duty: Duty, frame: &Frame<'m>) -> Read<()> {
        for constraint in &pattern.constraints {
            match (constraint.when, &constraint.claim) {
                (Some(When::Always), Claim::Holds(expr)) => {
                    let condition = self.truth(expr, frame)?;
                    self.require(DEFINITION, Timing::Step, &condition);
                }
                (Some(When::Often), _) | (_, Claim::Trigger(..)) => {
                    self.constraint(constraint, duty, frame)?
                }
                _ => self.constraint(constraint, DEFINITION, frame)?,
            }
        }
        Ok(())
    }
}
