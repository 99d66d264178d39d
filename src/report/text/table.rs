//! Timing tables: signals as rows, steps as columns, and the loop in brackets.

use super::page::{Page, WIDTH};
use crate::engine::Position;
use crate::spec::{Lasso, Letter, Role, SignalId};

/// One trace in a table.
pub struct Columns<'t> {
    pub title: String,
    pub steps: &'t [Letter],
    pub loop_start: Option<usize>,
    /// The signals that are set in the last step, if it is only half done.
    pub half_step: Option<Role>,
}

impl<'t> Columns<'t> {
    pub fn of(title: &str, trace: &'t Lasso) -> Self {
        Columns {
            title: title.into(),
            steps: &trace.steps,
            loop_start: Some(trace.loop_start),
            half_step: None,
        }
    }

    /// `cell` for the steps in `range`, with the loop in brackets.
    fn row(&self, range: std::ops::Range<usize>, cell: impl Fn(usize) -> String) -> String {
        let width = (self.steps.len() - 1).to_string().len();
        let closing =
            if range.end == self.steps.len() && self.loop_start.is_some() { "]" } else { " " };
        let cells = range.map(|step| {
            format!(
                " {}{:>width$}",
                if Some(step) == self.loop_start { "[" } else { " " },
                cell(step)
            )
        });
        cells.chain([closing.into()]).collect()
    }
}

impl Page<'_> {
    /// Traces side by side, on as many bands as the width needs.
    pub fn table(&mut self, signals: &[SignalId], traces: &[Columns]) {
        const LONGEST_BLOCK: usize = 16;
        let all = &self.spec.signals;
        let mut signals = signals.to_vec();
        signals.sort_by_key(|&id| all[id].role != self.spec.turn.first());
        let name = |id: &SignalId| {
            format!("  {} {}", if all.is_input(*id) { "in " } else { "out" }, all[*id].spelling)
        };
        let names: Vec<String> =
            [String::new(), "  step".into()].into_iter().chain(signals.iter().map(name)).collect();
        let margin = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        let fresh = || names.iter().map(|name| format!("{name:margin$}")).collect::<Vec<String>>();

        let mut bands: Vec<Vec<String>> = Vec::new();
        for trace in traces {
            for first in (0..trace.steps.len()).step_by(LONGEST_BLOCK) {
                let range = first..trace.steps.len().min(first + LONGEST_BLOCK);
                let value = |id: SignalId, step: usize| match trace.half_step {
                    Some(role) if step + 1 == trace.steps.len() && all[id].role != role => {
                        "?".into()
                    }
                    _ => u8::from(trace.steps[step][id.index()]).to_string(),
                };
                let mut block = vec![
                    format!("  {}", trace.title),
                    trace.row(range.clone(), |step| step.to_string()),
                ];
                block.extend(
                    signals.iter().map(|&id| trace.row(range.clone(), |step| value(id, step))),
                );
                let width = block.iter().map(String::len).max().unwrap_or(0) + 3;
                if bands.last().is_none_or(|band| first > 0 || band[1].len() + width > WIDTH) {
                    bands.push(fresh());
                }
                let band = bands.last_mut().into_iter().flatten();
                band.zip(block).for_each(|(row, cells)| row.push_str(&format!("{cells:width$}")));
            }
        }
        for band in bands {
            self.gap();
            band.iter().filter(|row| !row.trim().is_empty()).for_each(|row| self.line(row));
        }
    }

    pub fn trace(&mut self, signals: &[SignalId], trace: &Lasso) {
        self.table(signals, &[Columns::of("", trace)]);
    }

    /// Ends the sentence `lead` with where the position is.
    pub fn position(&mut self, lead: &str, signals: &[SignalId], position: &Position) {
        let steps = [position.steps.as_slice(), position.half_step.as_slice()].concat();
        if steps.is_empty() {
            return self.paragraph(&format!("{lead} from the very start."));
        }
        let half_step = position.half_step.as_ref().map(|_| self.spec.turn.first());
        self.paragraph(&format!(
            "{lead} after these steps{}:",
            if half_step.is_some() { " (? is not chosen yet)" } else { "" }
        ));
        self.table(
            signals,
            &[Columns { title: String::new(), steps: &steps, loop_start: None, half_step }],
        );
    }
}
