//! The verdict and the four properties of a promise, as questions to any back end.

use super::{Engine, Separation, Verdict};
use crate::spec::{Error, Formula, Lasso, Requirement, Span};

impl dyn Engine + '_ {
    pub fn stage(&self, name: &str) {
        self.effort().progress.stage(name);
    }

    pub fn is_realizable(&self) -> Result<bool, Error> {
        self.stage("deciding realizability");
        self.system_wins(&self.spec().game())
    }

    /// Tells the two verdicts apart for a specification that is not realizable.
    pub fn kind_of_failure(&self) -> Result<Verdict, Error> {
        self.stage("looking for a good trace");
        let is_satisfiable = self.has_trace(&self.spec().game(), &Formula::constant(true))?;
        Ok(if is_satisfiable { Verdict::Unrealizable } else { Verdict::Unsatisfiable })
    }

    pub fn is_sufficient(&self, promise: &Formula) -> Result<bool, Error> {
        self.system_wins(&self.spec().game().promising(promise))
    }

    pub fn implementability(&self, promise: &Formula) -> Result<Separation, Error> {
        // A variable that was generated for the promise is not the system's to choose.
        let (spec, own) = (self.spec(), self.spec().signals.variables_of(promise));
        let is_its_own = |rule: &&Requirement| {
            rule.entry == Span::default()
                || spec
                    .signals
                    .variables_of(&rule.body)
                    .iter()
                    .any(|id| spec.signals[*id].is_generated && own.contains(id))
        };
        self.separation(
            promise,
            &Formula::and(
                spec.definitions().into_iter().filter(is_its_own).map(Requirement::formula),
            ),
        )
    }

    /// A good trace that `promise` rules out.
    pub fn excluded_trace(&self, promise: &Formula) -> Result<Option<Lasso>, Error> {
        self.trace(&self.spec().game(), &promise.not())
    }

    pub fn compatibility(&self, promise: &Formula) -> Result<Separation, Error> {
        self.separation_beside(promise, &self.spec().assumptions(), &[])
    }

    /// Of `promise` with some declared `assumptions`, against a system that keeps `guarantees`.
    pub fn separation_beside(
        &self,
        promise: &Formula,
        assumptions: &[&Requirement],
        guarantees: &[&Requirement],
    ) -> Result<Separation, Error> {
        let contract = self.spec().game_of(assumptions.iter().chain(guarantees).copied());
        let owed = Formula::and([contract.assumptions(), promise.clone()]);
        self.separation(&owed, &contract.guarantees())
    }
}
