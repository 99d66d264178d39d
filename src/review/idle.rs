//! Lines that do nothing: assumptions that are not needed, and guarantees that others imply.
//!
//! Beside `G (grant -> request)` and `G (busy -> grant)`, the guarantee `G (busy -> request)` is
//! redundant, and the assumption `G F request` is unneeded.

use super::finding::signals_of;
use super::{Entry, Finding, FindingKind, PLAY, Reviewer, Run, Shows, Subject};
use crate::spec::Error;

fn finding(kind: FindingKind, entry: Entry, play: Option<Run>) -> Finding {
    Finding { kind, subject: Subject::Lines, lines: vec![entry], causes: Vec::new(), play }
}

impl Reviewer<'_> {
    fn written(&self, assumptions: bool) -> Vec<Entry> {
        let spec = self.engine.spec();
        Entry::all(spec, assumptions).into_iter().filter(|one| !one.is_implicit(spec)).collect()
    }

    pub(super) fn unneeded_assumptions(&mut self) -> Result<(), Error> {
        let engine = self.engine;
        engine.stage("looking for assumptions that are not needed");
        for entry in self.written(true) {
            let others = Entry::game_without(engine.spec(), &[&entry]);
            if engine.system_wins(&others)? {
                let broken = entry.formula().not();
                let trace = engine.effort().attempt(PLAY, || engine.trace(&others, &broken))?;
                let run = |trace| Run::endless(Shows::Harmless, trace, signals_of([&entry]));
                let play = trace.flatten().map(run);
                self.add(finding(FindingKind::Unneeded, entry, play));
            }
        }
        Ok(())
    }

    pub(super) fn redundant_guarantees(&mut self) -> Result<(), Error> {
        self.engine.stage("looking for guarantees that others imply");
        'entries: for entry in self.written(false) {
            let others = Entry::game_without(self.engine.spec(), &[&entry]);
            for part in &entry.0 {
                if self.engine.has_trace(&others, &part.formula().not())? {
                    continue 'entries;
                }
            }
            self.add(finding(FindingKind::Redundant, entry, None));
        }
        Ok(())
    }
}
