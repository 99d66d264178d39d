//! How much work each search may do, and how much has been done.
//!
//! Work is counted and never timed, so one input always gives one answer. A unit is about the cost
//! of looking at one edge of an automaton: very roughly 50 nanoseconds.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::progress::Progress;
use crate::spec::Error;

const MILLION: usize = 1_000_000;

/// The work that each bounded part of a job may take. Verdicts and certificates have no bound.
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    /// The warning that `check` gives of a vacuous verdict, beyond as much again as the verdict took.
    pub vacuity: usize,
    /// Making one play keep more of the requirements that its conflict does not involve.
    pub play: usize,
    /// The conflicts after the first.
    pub conflicts: usize,
    /// Counting the conflicts that get no choices.
    pub counting: usize,
    /// Each attempt at a draft of the weakest promise.
    pub draft: usize,
    /// Shortening one draft.
    pub polishing: usize,
    /// Finding the guarantees that need the clauses.
    pub needs: usize,
    /// Each kind of candidate for a stricter promise.
    pub stricter: usize,
    /// The first search for the weakest promise, which is all that a text report waits for.
    pub quick_weakest: usize,
    /// Asking whether the exact assumption is compatible, after a formula was found that is not.
    pub exact_compatibility: usize,
    /// Looking for a counter-strategy that keeps all the declared assumptions.
    pub honest_strategy: usize,
    /// Putting the play of one conflict into a sentence.
    pub scenario: usize,
    /// The search for assumptions that clear one conflict, and that for several clauses together.
    pub assumptions: usize,
    pub combinations: usize,
    /// Going on with the first of those searches, after its best find so far.
    pub better_assumptions: usize,
    /// The search for changes to the lines of one conflict, and to each one of them.
    pub lines: usize,
    pub line: usize,
    /// The search for slips in one line that are enough alone, which only the list of `repairs` needs.
    pub slips: usize,
    /// Finding the guarantees that one promise relies on.
    pub reliance: usize,
    /// Finding the play that one repair does away with.
    pub stop: usize,
    /// Putting an exact assumption that was not asked for into words.
    pub description: usize,
    /// Listing the states of a design that is solved symbolically, for a file that needs them.
    pub listing: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Budget {
            vacuity: 2 * MILLION,
            play: 3 * MILLION,
            conflicts: 200 * MILLION,
            counting: 3 * MILLION,
            draft: 70 * MILLION,
            polishing: 70 * MILLION,
            needs: 70 * MILLION,
            stricter: 5 * MILLION,
            quick_weakest: 2_500_000,
            exact_compatibility: usize::MAX,
            honest_strategy: usize::MAX,
            scenario: 3 * MILLION,
            assumptions: 6 * MILLION,
            combinations: 2 * MILLION,
            better_assumptions: 3 * MILLION,
            lines: 8 * MILLION,
            line: 3 * MILLION,
            slips: 12 * MILLION,
            reliance: 1_500_000,
            stop: 3 * MILLION,
            description: usize::MAX,
            listing: 12 * MILLION,
        }
    }
}

impl Budget {
    /// For assumptions inside a guarantee. A trace that breaks them is a good one, so a weakest
    /// promise would have to repeat them, and there is seldom a short one.
    pub fn for_inner_assumptions() -> Budget {
        Budget { draft: 8 * MILLION, stricter: 3 * MILLION, ..Budget::default() }
    }

    /// For large designs, where a question costs a hundred times as much. What is only a remark in
    /// the report gives way, so that the repairs keep their share.
    pub fn for_large_designs() -> Budget {
        Budget {
            play: 1_500_000,
            conflicts: 40 * MILLION,
            counting: 1_500_000,
            draft: 40 * MILLION,
            polishing: 25 * MILLION,
            needs: 4 * MILLION,
            stricter: 2 * MILLION,
            quick_weakest: 2 * MILLION,
            exact_compatibility: 0,
            honest_strategy: 3 * MILLION,
            scenario: 2 * MILLION,
            assumptions: 6 * MILLION,
            combinations: 1_500_000,
            better_assumptions: 3 * MILLION,
            lines: 5 * MILLION,
            line: 2 * MILLION,
            slips: 3 * MILLION,
            reliance: 700_000,
            stop: MILLION,
            description: 4 * MILLION,
            ..Budget::default()
        }
    }
}

/// What unwinds to [`Effort::within`]. The alternative is a `Result` from every inner loop.
struct OutOfWork;

/// The budget, the work so far, and whoever follows the progress.
#[derive(Default)]
pub struct Effort {
    pub budget: Budget,
    pub progress: Progress,
    spent: Cell<usize>,
    limit: Cell<Option<usize>>,
}

impl Effort {
    pub fn new(budget: Budget, progress: Progress) -> Effort {
        Effort { budget, progress, ..Effort::default() }
    }

    pub fn spent(&self) -> usize {
        self.spent.get()
    }

    /// The work that the innermost limit still allows.
    pub fn left(&self) -> usize {
        self.limit
            .get()
            .filter(|_| cfg!(panic = "unwind"))
            .map_or(usize::MAX, |limit| limit.saturating_sub(self.spent()))
    }

    /// Counts work, and leaves it to a later call to end the search.
    pub fn charge(&self, work: usize) {
        self.spent.set(self.spent.get() + work);
    }

    /// Past a limit this does not return, so call it only where every cache is whole.
    #[inline]
    pub fn spend(&self, work: usize) {
        self.charge(work);
        if cfg!(panic = "unwind") && self.is_exhausted() {
            resume_unwind(Box::new(OutOfWork));
        }
    }

    /// For a program that cannot unwind, searches also ask this between their questions.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.limit.get().is_some_and(|limit| self.spent.get() > limit)
    }

    /// As [`Effort::within`], for a search that can also do without what Spot gives up on.
    pub fn attempt<T>(
        &self,
        work: usize,
        task: impl FnOnce() -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        match self.within(work, task) {
            None | Some(Err(Error::Limit(_))) => Ok(None),
            Some(result) => result.map(Some),
        }
    }

    /// The result of `task`, unless it takes more than `work`, or than an enclosing call allows.
    pub fn within<T>(&self, work: usize, task: impl FnOnce() -> T) -> Option<T> {
        let (outer, own) = (self.limit.get(), self.spent().saturating_add(work));
        self.limit.set(Some(outer.map_or(own, |outer| outer.min(own))));
        let result = catch_unwind(AssertUnwindSafe(task));
        self.limit.set(outer);
        match result {
            Ok(result) => Some(result),
            Err(cause) if cause.is::<OutOfWork>() => None,
            Err(cause) => resume_unwind(cause),
        }
    }
}
