//! Which job of the library each command asks for, and which report it sends.

use annotate_snippets::Renderer;
use serde_json::{Value, json};

use super::args::{Cli, Command, Format};
use super::message::{Failure, Message, Status};
use super::selection::Selection;
use crate::apa::{Move, parity_assumption};
use crate::api::{Analysis, AnalysisOptions, Check, Specification, Target};
use crate::engine::Verdict;
use crate::engine::explicit::{ParityBoard, solve_verified};
use crate::game::Player;
use crate::job::{Depth, Findings, Form};
use crate::progress::Progress;
use crate::read::NumberedGame;
use crate::report::json::{Json, envelope};
use crate::report::sarif::Sarif;
use crate::report::templates::Annotated;
use crate::report::{dot, pgsolver, text};
use crate::spec::{Diagnostic, Error, Formula, Spec, Turn};

pub struct Job<'c> {
    pub cli: &'c Cli,
    pub file: String,
    pub is_row: bool,
    pub progress: Progress,
    /// The name and the bytes of the file after `--trace`.
    pub trace: Option<(String, Vec<u8>)>,
}

pub fn done(is_positive: bool, report: impl AsRef<[u8]>) -> Result<(), Error> {
    Message::Done(if is_positive { Status::Success } else { Status::Negative })
        .send(report.as_ref());
    Ok(())
}

fn warn(message: &str) {
    Message::Remark(Diagnostic::new(message).into_warning().render(&Renderer::styled())).send(&[]);
}

fn refuse<T>(message: &str) -> Result<T, Error> {
    Err(Diagnostic::new(message).into())
}

impl Job<'_> {
    /// JSON if that is asked for, and else the row of a batch or the whole text.
    pub fn render(
        &self,
        json: impl FnOnce() -> Value,
        row: impl FnOnce() -> String,
        text: impl FnOnce() -> String,
    ) -> String {
        match (self.cli.format(), self.is_row) {
            (Format::Json, true) => json().to_string(),
            (Format::Json, false) => {
                serde_json::to_string_pretty(&json()).unwrap_or_default() + "\n"
            }
            (_, true) => row(),
            (_, false) => text(),
        }
    }

    pub fn verdict(&self, is_realizable: bool) -> Result<(), Error> {
        let headline = text::headline(is_realizable);
        let json = || envelope(&self.file, json!({"realizable": is_realizable}));
        done(is_realizable, self.render(json, || headline.into(), || format!("{headline}\n")))
    }

    pub fn on_game(&self, numbered: &NumberedGame) -> Result<(), Error> {
        let arena = &numbered.game.arena;
        self.progress.counts(format_args!(
            "{} vertices, {} edges",
            arena.len(),
            arena.edge_count()
        ));
        if self.cli.common.system_player.is_none() && !self.is_row {
            let note = "note: the system is player 0, who wants even priorities; a game from `ltlsynt --print-pg` needs --system-player 1";
            Message::Remark(note.into()).send(&[]);
        }
        match (&self.cli.command, self.cli.format()) {
            (Some(Command::Check { assume, .. }), Format::Text | Format::Json)
                if assume.is_empty() =>
            {
                self.progress.stage("solving the game");
                self.verdict(
                    solve_verified(&numbered.game)?.winners[numbered.start] == Player::System,
                )
            }
            (Some(Command::Convert { .. }), Format::Pg) => done(true, pgsolver::game(numbered)),
            (None | Some(Command::Templates { .. }), Format::Text | Format::Json | Format::Dot) => {
                self.templates(numbered, None)
            }
            _ => refuse(
                "a PGSolver game has no signals; it can go to `templates`, `check` and `convert --to pg`",
            ),
        }
    }

    fn templates(
        &self,
        numbered: &NumberedGame,
        condition: Option<&dyn Fn(Move) -> Option<String>>,
    ) -> Result<(), Error> {
        self.progress.stage("computing the templates");
        let templates = parity_assumption(&numbered.game);
        self.progress.stage("writing the report");
        let annotated = Annotated { file: &self.file, numbered, templates: &templates, condition };
        let ending = if self.is_row { "" } else { "\n" };
        match self.cli.format() {
            Format::Json => {
                done(true, serde_json::to_string(&annotated.json()).unwrap_or_default() + ending)
            }
            Format::Dot => done(true, dot::picture(&annotated)),
            _ if self.is_row => done(true, annotated.row()),
            _ => done(true, annotated.text()),
        }
    }

    /// Tells the parent if the job begins with a verdict that a second worker could race for.
    pub fn offer_contest(&self, specification: &Specification) {
        const LARGEST_SOURCE: usize = 1 << 20;
        let needs_verdict = match &self.cli.command {
            Some(Command::Check { assume, .. }) => assume.is_empty(),
            command => matches!(command, None | Some(Command::Explain { .. })),
        };
        if needs_verdict
            && specification.is_contested()
            && specification.spec().source.text.len() <= LARGEST_SOURCE
        {
            Message::Contest.send(&specification.source());
        }
    }

    /// Does the whole job if the verdict is most of it. A search for repairs is left to the first worker.
    pub fn as_rival(&self, specification: Specification) -> Result<(), Error> {
        let (decided, is_realizable) = specification.decided_by_other_backend()?;
        match (&self.cli.command, self.cli.format()) {
            _ if is_realizable => return self.on_specification(&decided),
            (_, Format::Sarif) => {}
            (Some(Command::Check { .. }), _) => return self.on_specification(&decided),
            _ => self.send_partial(decided.spec(), &Findings::unrealizable_so_far(Form::Readable)),
        }
        Ok(())
    }

    pub fn on_specification(&self, specification: &Specification) -> Result<(), Error> {
        let spec = specification.spec();
        self.progress.counts(format_args!(
            "{} signals, {} requirements",
            spec.signals.len(),
            spec.requirements().len()
        ));
        match &self.cli.command {
            Some(Command::Review(flags)) => self.review(specification, flags),
            Some(Command::Synthesize(flags)) => self.synthesize(specification, flags),
            Some(Command::Simulate(flags)) => self.simulate(specification, flags),
            _ if self.cli.format() == Format::Sarif => self.sarif(specification),
            Some(Command::Check { assume, .. }) if !assume.is_empty() => {
                let texts: Vec<&str> = assume.iter().map(String::as_str).collect();
                let judgement = specification.examine_named("--assume", &texts)?;
                let properties = judgement.properties();
                let report = self.render(
                    || judgement.json_value().clone(),
                    || text::checked(&properties),
                    || judgement.text().into(),
                );
                done(properties.all_hold(), report)
            }
            Some(Command::Check { .. }) => {
                let enough = |check: &Check| {
                    Message::Enough(Status::Success).send(self.checked(check).as_bytes())
                };
                let check = specification.check_reporting(&enough)?;
                if let Some(warning) = check.warning() {
                    Message::Remark(warning.render(&Renderer::styled())).send(&[]);
                }
                done(check.is_realizable(), self.checked(&check))
            }
            Some(Command::Explain { .. }) => {
                let explanation =
                    specification.explain_reporting(&|partial| self.send_partial(spec, partial))?;
                if self.cli.format() == Format::Html {
                    return done(true, explanation.html()?);
                }
                let json = || explanation.json_value().clone();
                done(true, self.render(json, || explanation.row(), || explanation.text().into()))
            }
            Some(Command::Templates { whole_formula, .. }) => {
                self.arena(specification, *whole_formula)
            }
            Some(Command::Convert { to, .. }) => convert(specification, *to),
            _ => self.analyse(specification),
        }
    }

    fn checked(&self, check: &Check) -> String {
        let headline = text::headline(check.is_realizable());
        self.render(|| check.json_value().clone(), || headline.into(), || format!("{headline}\n"))
    }

    fn arena(&self, specification: &Specification, whole_formula: bool) -> Result<(), Error> {
        let (spec, format) = (specification.spec(), self.cli.format());
        if specification.has_symbolic_templates() && !whole_formula && format != Format::Dot {
            let sets = specification.with_engine(|engine| {
                engine
                    .has_trace(&spec.game(), &Formula::constant(true))?
                    .then(|| engine.describe_exact())
                    .transpose()
            })?;
            let json = || {
                envelope(
                    &self.file,
                    json!({"exact": sets.as_ref().map(|sets| Json(spec).exact(sets))}),
                )
            };
            return done(
                true,
                self.render(json, String::new, || text::templates(spec, sets.as_ref())),
            );
        }
        self.progress.stage("building the game");
        specification.with_states(|engine| {
            let goal = if whole_formula { engine.winning()? } else { engine.wanted()? };
            let board = ParityBoard::new(engine, &goal);
            let condition = |edge: Move| {
                board.condition(edge).map(|label| spec.signals.text(&engine.store.formula(label)))
            };
            self.templates(&NumberedGame::from(board.game.clone()), Some(&condition))
        })
    }

    fn send_partial(&self, spec: &Spec, findings: &Findings) {
        let report = self.render(
            || Json(spec).findings(findings, true),
            || text::row(spec, findings),
            || text::findings(spec, findings, true),
        );
        Message::Partial.send(report.as_bytes());
    }

    fn options(&self) -> AnalysisOptions {
        let (cli, format) = (self.cli, self.cli.format());
        let mut options = AnalysisOptions::new().max_repairs(cli.max_repairs);
        if cli.exact || format == Format::Hoa {
            options = options.form(Form::Exact);
        } else if cli.inputs_only {
            options = options.form(Form::InputsOnly);
        }
        // Neither such a file nor a row shows any repair.
        if (cli.writes_repair() && cli.repair.is_none()) || (self.is_row && format == Format::Text)
        {
            options = options.max_repairs(0);
        } else if cli.choices_only
            || matches!(cli.repair, Some(Selection::Labels(_)))
            || format == Format::Sarif
        {
            options = options.choices_only();
        } else if format == Format::Text && cli.max_repairs > 0 {
            options = options.depth(Depth::Text);
        }
        if let Some(threads) = cli.threads {
            options = options.threads(threads.into());
        }
        match &cli.signals {
            Some(names) => options.signals(names),
            None => options,
        }
    }

    /// This input's results, which the parent puts into one log. Each command keeps its exit status.
    fn sarif(&self, specification: &Specification) -> Result<(), Error> {
        let partial = |findings: &Findings| {
            let results = Sarif(specification.spec()).results(findings).unwrap_or_default();
            Message::Partial.send(Value::from(results).to_string().as_bytes());
        };
        let analysis = specification.analyse_reporting(&self.options(), &partial)?;
        let is_positive = match self.cli.command {
            Some(Command::Check { .. }) => analysis.verdict() == Verdict::Realizable,
            Some(_) => true,
            None => analysis.verdict() != Verdict::Unsatisfiable,
        };
        done(is_positive, Value::from(analysis.sarif_results()?).to_string())
    }

    /// The main command.
    fn analyse(&self, specification: &Specification) -> Result<(), Error> {
        let (spec, format) = (specification.spec(), self.cli.format());
        let is_file = matches!(format, Format::Tlsf | Format::Source);
        if format == Format::Dot {
            return refuse("--format dot draws a game; use `presume templates --format dot`");
        }
        if is_file && spec.contract().is_none() {
            return refuse(
                "the input is an automaton, which has no formula to write as LTL or TLSF",
            );
        }
        let analysis = specification
            .analyse_reporting(&self.options(), &|partial| self.send_partial(spec, partial))?;
        let is_satisfiable = analysis.verdict() != Verdict::Unsatisfiable;
        match format {
            Format::Html => done(is_satisfiable, analysis.html()?),
            Format::Tlsf | Format::Source | Format::Hoa => self.artefact(&analysis),
            _ => {
                let json = || analysis.json_value().clone();
                done(
                    is_satisfiable,
                    self.render(json, || analysis.row(), || analysis.text().into()),
                )
            }
        }
    }

    /// The user's own file, unless TLSF is asked for and it is not that.
    fn file_of(&self, repaired: &Specification) -> Result<Vec<u8>, Error> {
        match (self.cli.format(), &repaired.spec().layout) {
            (Format::Tlsf, None) => repaired.convert(Target::Tlsf).map(String::into_bytes),
            _ => Ok(repaired.source()),
        }
    }

    /// The file with some choices made, and a note on whether conflicts remain.
    fn with_choices(&self, analysis: &Analysis, labels: &[String]) -> Result<(), Error> {
        let changed = analysis.apply(labels.iter().map(String::as_str))?;
        let (bytes, check) = (self.file_of(&changed)?, changed.check()?);
        let note = match check.is_realizable() {
            true => "note: with these choices the specification is realizable",
            false => {
                "note: conflicts remain after these choices; run presume on the result to see them"
            }
        };
        Message::Remark(note.into()).send(&[]);
        if let Some(warning) = check.warning() {
            Message::Remark(warning.render(&Renderer::styled())).send(&[]);
        }
        done(true, bytes)
    }

    /// The repaired file or the exact automaton. What such a file cannot say goes to standard error.
    fn artefact(&self, analysis: &Analysis) -> Result<(), Error> {
        let format = self.cli.format();
        let rank = match &self.cli.repair {
            Some(Selection::Labels(labels)) => return self.with_choices(analysis, labels),
            Some(Selection::Rank(rank)) => Some(*rank),
            None => None,
        };
        let nothing = |status: Status, why: &str, help: &str| {
            let failure = Diagnostic::new(format!("nothing was written: {why}")).help(help);
            Message::Failed(status, Failure::from(&failure)).send(&[]);
            Ok(())
        };
        if rank.is_none() && analysis.verdict() == Verdict::Unsatisfiable {
            return nothing(
                Status::Negative,
                "the specification is unsatisfiable, so no assumption can help",
                "the text report shows the conflicts, and --repair 1a makes a choice",
            );
        }
        let has_no_formula = analysis.assumption().is_some_and(|promise| promise.ltl().is_none());
        if rank.is_none() && format != Format::Hoa && has_no_formula {
            return nothing(
                Status::Limit,
                "the search found no short formula within its bounds",
                "--repair 1a makes a choice of the text report, and --exact gives the exact assumption",
            );
        }
        let bytes = match format {
            Format::Hoa => analysis.exact_automaton()?.into_bytes(),
            _ => self.file_of(&analysis.repaired_by(rank)?)?,
        };
        if analysis.invites_cheating(rank) {
            warn(
                "the system may win by forcing the environment to break an assumption; the text report says how",
            );
        }
        done(true, bytes)
    }
}

fn convert(specification: &Specification, to: Format) -> Result<(), Error> {
    if specification.spec().turn == Turn::Moore && matches!(to, Format::Ltl | Format::Hoa) {
        warn(
            "the system moves first in this specification, which other tools will not see from this format",
        );
    }
    let target = match to {
        Format::Ltl => Target::Ltl,
        Format::Tlsf => Target::Tlsf,
        Format::Slugsin => Target::Slugsin,
        Format::Hoa => Target::Hoa,
        Format::Pg => Target::PgSolver,
        _ => Target::Json,
    };
    done(true, specification.convert(target)?)
}
