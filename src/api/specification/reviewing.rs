//! Reviewing a realizable specification, and asking about its runs.

use std::sync::Arc;

use super::Specification;
use super::synthesizing::Turn;
use crate::api::{Answer, Review};
use crate::guard::guarded;
use crate::review::{self, Query};
use crate::spec::Error;

impl Specification {
    /// What the system may get away with never doing, what it can never do, the assumptions that
    /// it can break, and the lines that do nothing.
    ///
    /// ```
    /// # use presume::{FindingKind, ReadOptions, Specification};
    /// let options = ReadOptions::new().outputs(["open"]);
    /// let review = Specification::read("door", b"G(open -> safe)", &options)?.review()?;
    /// assert_eq!(review.findings()[0].kind(), FindingKind::Avoidable);
    /// assert_eq!(review.findings()[0].value(), Some(("open", "1")));
    /// # Ok::<(), presume::Error>(())
    /// ```
    pub fn review(&self) -> Result<Review, Error> {
        self.review_reporting(&|_| {})
    }

    /// Whether some run that meets the specification satisfies `formula`, which is in Spot's syntax
    /// or the file's own language.
    ///
    /// ```
    /// # use presume::{ReadOptions, Specification};
    /// let options = ReadOptions::new().outputs(["open"]);
    /// let door = Specification::read("door", b"G(open -> safe)", &options)?;
    /// assert!(door.can("F open")?.holds());
    /// assert!(!door.must("F open")?.holds());
    /// # Ok::<(), presume::Error>(())
    /// ```
    pub fn can(&self, formula: &str) -> Result<Answer, Error> {
        self.ask(Query::Can, "formula", formula)
    }

    /// Whether every run that meets the specification satisfies `formula`.
    pub fn must(&self, formula: &str) -> Result<Answer, Error> {
        self.ask(Query::Must, "formula", formula)
    }

    /// `milestones` is told of the findings so far.
    pub(crate) fn review_reporting(
        &self,
        milestones: &(dyn Fn(&Review) + Sync),
    ) -> Result<Review, Error> {
        self.with_quicker_engine(Turn::Verdict, |engine| {
            if !engine.is_realizable()? {
                return Ok(Review::not_realizable(self, engine.kind_of_failure()?));
            }
            let all =
                review::review(engine, &|so_far| milestones(&Review::new(self, so_far.clone())))?;
            Ok(Review::new(self, all))
        })
    }

    /// `origin` is what errors call the text.
    pub(crate) fn ask(&self, query: Query, origin: &str, text: &str) -> Result<Answer, Error> {
        let (extended, formula) = guarded(|| review::read_question(&self.spec, origin, text))?;
        let spec = extended.map_or(self.spec.clone(), Arc::new);
        Specification { spec, ..self.clone() }.with_engine(|engine| {
            Ok(Answer::new(engine.spec(), &review::answer(engine, query, text, &formula)?))
        })
    }
}
