//! Timing tables: variables as rows, steps as columns, and the loop in brackets.

use std::ops::Range;

use super::page::{Page, WIDTH};
use crate::engine::Position;
use crate::explain::Play;
use crate::report::rows;
use crate::spec::{Lasso, Letter, Role, SignalId, VariableId};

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

    /// Up to the step at which it is lost, if there is one.
    pub fn of_play(title: &str, play: &'t Play) -> Self {
        let whole = Columns::of(title, &play.trace);
        match play.end {
            Some(end) => Columns { steps: &play.trace.steps[..=end], loop_start: None, ..whole },
            None => whole,
        }
    }

    /// `cell` for the steps in `range`, each as wide as `widths` says, with the loop in brackets.
    fn row(&self, range: Range<usize>, widths: &[usize], cell: impl Fn(usize) -> String) -> String {
        let closing =
            if range.end == self.steps.len() && self.loop_start.is_some() { "]" } else { " " };
        let cells = range.map(|step| {
            let opening = if Some(step) == self.loop_start { "[" } else { " " };
            format!(" {opening}{:>width$}", cell(step), width = widths[step])
        });
        cells.chain([closing.into()]).collect()
    }
}

fn length(text: &str) -> usize {
    text.chars().count()
}

impl Page<'_> {
    /// The variables of `signals` in traces side by side, on as many bands as the width needs.
    pub fn table(&mut self, signals: &[SignalId], traces: &[Columns]) {
        let all = &self.spec.signals;
        let variables = rows(self.spec, signals);
        let name = |id: &VariableId| {
            format!(
                "  {} {}",
                if all[*id].role == Role::Input { "in " } else { "out" },
                all[*id].spelling
            )
        };
        let names: Vec<String> = [String::new(), "  step".into()]
            .into_iter()
            .chain(variables.iter().map(name))
            .collect();
        let margin = names.iter().map(|name| length(name)).max().unwrap_or(0);
        let fresh = || names.iter().map(|name| format!("{name:margin$}")).collect::<Vec<String>>();

        let mut bands: Vec<Vec<String>> = Vec::new();
        for trace in traces {
            let value = |id: VariableId, step: usize| match trace.half_step {
                Some(role) if step + 1 == trace.steps.len() && all[id].role != role => "?".into(),
                _ => all[id].shown_in(&trace.steps[step]),
            };
            let digits = (trace.steps.len() - 1).to_string().len();
            let widest = |step: usize| {
                variables.iter().map(|&id| length(&value(id, step))).fold(digits, usize::max)
            };
            let widths: Vec<usize> = (0..trace.steps.len()).map(widest).collect();
            let mut first = 0;
            while first < widths.len() {
                let mut used = margin + 1;
                let fits = |width: &&usize| {
                    used += **width + 2;
                    used <= WIDTH
                };
                let range = first..first + widths[first..].iter().take_while(fits).count().max(1);
                let row = |cell: &dyn Fn(usize) -> String| trace.row(range.clone(), &widths, cell);
                let mut block = vec![format!("  {}", trace.title), row(&|step| step.to_string())];
                block.extend(variables.iter().map(|&id| row(&|step| value(id, step))));
                let width = block.iter().map(|row| length(row)).max().unwrap_or(0) + 3;
                if bands.last().is_none_or(|band| first > 0 || length(&band[1]) + width > WIDTH) {
                    bands.push(fresh());
                }
                let band = bands.last_mut().into_iter().flatten();
                band.zip(block).for_each(|(row, cells)| row.push_str(&format!("{cells:width$}")));
                first = range.end;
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
