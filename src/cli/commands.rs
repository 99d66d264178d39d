//! What each command computes, and which report it sends.

use annotate_snippets::Renderer;
use serde_json::{Value, json};

use super::args::{Cli, Command, Format};
use super::message::{Failure, Message, Status};
use crate::apa::{Move, parity_assumption};
use crate::automaton::to_parity;
use crate::engine::explicit::Exact;
use crate::engine::explicit::Explicit;
use crate::engine::explicit::{ParityBoard, solve_verified};
use crate::engine::{Engine, Verdict};
use crate::explain::{MOST_CONFLICTS, breaches, explain};
use crate::game::Player;
use crate::job::{Findings, Form, analyse, check, decide};
use crate::progress::Progress;
use crate::read::{NumberedGame, read_over};
use crate::repair::{judge, place};
use crate::report::json::{Json, envelope};
use crate::report::templates::Annotated;
use crate::report::{dot, hoa, html, line, pgsolver, text};
use crate::spec::{Contract, Diagnostic, Error, Source, Spec, Turn};
use crate::write::tlsf;

pub struct Job<'c> {
    pub cli: &'c Cli,
    pub file: String,
    pub progress: Progress,
}

/// The result is sent from where it is made, so that the parent need not wait while it is freed.
fn done(is_positive: bool, report: impl AsRef<[u8]>) -> Result<(), Error> {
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

fn contract(spec: &Spec) -> Result<Contract, Error> {
    spec.contract().map_or_else(
        || refuse("the input is an automaton, which has no formula to write as LTL or TLSF"),
        Ok,
    )
}

impl Job<'_> {
    /// JSON if that is asked for, and else the row of a batch or the whole text.
    fn render(
        &self,
        json: impl FnOnce() -> Value,
        row: impl FnOnce() -> String,
        text: impl FnOnce() -> String,
    ) -> String {
        match (self.cli.format(), self.cli.is_batch()) {
            (Format::Json, true) => json().to_string(),
            (Format::Json, false) => {
                serde_json::to_string_pretty(&json()).unwrap_or_default() + "\n"
            }
            (_, true) => row(),
            (_, false) => text(),
        }
    }

    fn verdict(&self, is_realizable: bool) -> Result<(), Error> {
        let headline = text::headline(is_realizable);
        let json = || envelope(&self.file, json!({"realizable": is_realizable}));
        done(is_realizable, self.render(json, || headline.into(), || format!("{headline}\n")))
    }

    fn check(&self, engine: &dyn Engine) -> Result<(), Error> {
        let (spec, checked) = (engine.spec(), check(engine, &|_| {})?);
        if let Some(vacuity) = &checked.vacuity {
            Message::Remark(text::vacuity_warning(spec, vacuity).render(&Renderer::styled()))
                .send(&[]);
        }
        let headline = text::headline(checked.is_realizable);
        let json = || Json(spec).check(&checked);
        done(
            checked.is_realizable,
            self.render(json, || headline.into(), || format!("{headline}\n")),
        )
    }

    pub fn on_game(&self, numbered: &NumberedGame) -> Result<(), Error> {
        let arena = &numbered.game.arena;
        self.progress.counts(format_args!(
            "{} vertices, {} edges",
            arena.len(),
            arena.edge_count()
        ));
        match (&self.cli.command, self.cli.format()) {
            (Some(Command::Check { assume: None, .. }), _) => {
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
        let ending = if self.cli.is_batch() { "" } else { "\n" };
        match self.cli.format() {
            Format::Json => {
                done(true, serde_json::to_string(&annotated.json()).unwrap_or_default() + ending)
            }
            Format::Dot => done(true, dot::picture(&annotated)),
            _ if self.cli.is_batch() => done(true, annotated.row()),
            _ => done(true, annotated.text()),
        }
    }

    pub fn on_specification(&self, spec: &Spec) -> Result<(), Error> {
        self.progress.counts(format_args!(
            "{} signals, {} requirements",
            spec.signals.len(),
            spec.requirements().len()
        ));
        let engine = || crate::engine::open(spec, self.cli.common.engine(), self.progress.clone());
        let explicit = || Explicit::new(spec, self.progress.clone());
        match &self.cli.command {
            Some(Command::Check { assume: Some(assumption), .. }) => {
                self.judge(&*engine()?, assumption)
            }
            Some(Command::Check { .. }) => self.check(&*engine()?),
            Some(Command::Explain { .. }) => self.explain(&*engine()?),
            Some(Command::Templates { whole_formula, .. }) => {
                let engine = explicit();
                let board = self.board(&engine, *whole_formula)?;
                let condition = |edge: Move| {
                    board
                        .condition(edge)
                        .map(|label| spec.signals.text(&engine.store.formula(label)))
                };
                self.templates(&NumberedGame::from(board.game.clone()), Some(&condition))
            }
            Some(Command::Convert { to, .. }) => self.convert(spec, *to, explicit),
            _ => self.assume(&*engine()?),
        }
    }

    fn board(&self, engine: &Explicit, whole_formula: bool) -> Result<ParityBoard, Error> {
        self.progress.stage("building the game");
        Ok(ParityBoard::new(
            engine,
            &*if whole_formula { engine.winning()? } else { engine.wanted()? },
        ))
    }

    fn convert<'s>(
        &self,
        spec: &'s Spec,
        to: Format,
        engine: impl Fn() -> Explicit<'s>,
    ) -> Result<(), Error> {
        if spec.turn == Turn::Moore && matches!(to, Format::Ltl | Format::Hoa) {
            warn(
                "the system moves first in this specification, which other tools will not see from this format",
            );
        }
        match to {
            Format::Ltl => done(true, spec.signals.ltl(&contract(spec)?.formula()) + "\n"),
            Format::Tlsf => contract(spec).and_then(|_| done(true, tlsf::basic(spec, &[]))),
            Format::Pg => done(true, pgsolver::game(&self.board(&engine(), true)?.game.into())),
            Format::Hoa => {
                self.progress.stage("building the automaton");
                let engine = engine();
                done(
                    true,
                    hoa::parity(
                        spec,
                        &engine.store,
                        &to_parity(&engine.store, &*engine.winning()?),
                    ),
                )
            }
            _ => done(true, format!("{:#}\n", Json(spec).specification())),
        }
    }

    fn judge(&self, engine: &dyn Engine, assumption: &str) -> Result<(), Error> {
        let spec = engine.spec();
        let formula = read_over(&Source::from_text("--assume", assumption.into()), &spec.signals)?;
        self.progress.stage("judging the assumption");
        let judgement = judge(engine, &formula)?;
        let broken = judgement
            .defeat
            .as_ref()
            .map(|play| breaches(engine, play, &Vec::from_iter(spec.requirements())))
            .transpose()?;
        let report = self.render(
            || Json(spec).judgement(&formula, &judgement),
            || text::checked(&judgement.properties()),
            || text::judgement(spec, &formula, &judgement, &broken.unwrap_or_default()),
        );
        done(judgement.properties().all_hold(), report)
    }

    fn findings(&self, spec: &Spec, findings: &Findings, is_partial: bool) -> String {
        self.render(
            || Json(spec).findings(findings, is_partial),
            || text::row(spec, findings),
            || text::findings(spec, findings, is_partial),
        )
    }

    fn send_partial(&self, spec: &Spec, findings: &Findings) {
        Message::Partial.send(self.findings(spec, findings, true).as_bytes());
    }

    fn explain(&self, engine: &dyn Engine) -> Result<(), Error> {
        let spec = engine.spec();
        let findings = decide(engine, Form::Readable, &|partial| self.send_partial(spec, partial))?;
        if self.cli.format() == Format::Html {
            return done(true, page(engine, &findings)?);
        }
        let explanation =
            explain(engine, findings.verdict.unwrap_or(Verdict::Unrealizable), MOST_CONFLICTS)?;
        let lines = explanation
            .conflicts
            .iter()
            .flat_map(|conflict| &conflict.core)
            .map(|requirement| line(spec, requirement).to_string())
            .collect::<Vec<_>>()
            .join(", ");
        let report = self.render(
            || Json(spec).explanation(&findings, &explanation),
            || text::row(spec, &findings) + if lines.is_empty() { "" } else { "\tlines " } + &lines,
            || text::explanation(spec, &findings, &explanation),
        );
        done(true, report)
    }

    /// The main command.
    fn assume(&self, engine: &dyn Engine) -> Result<(), Error> {
        let (spec, format) = (engine.spec(), self.cli.format());
        let form = match format {
            Format::Dot => {
                return refuse("--format dot draws a game; use `presume templates --format dot`");
            }
            Format::Tlsf if contract(spec).map(|_| self.cli.inputs_only)? => Form::InputsOnly,
            _ if self.cli.exact || format == Format::Hoa => Form::Exact,
            _ if self.cli.inputs_only => Form::InputsOnly,
            _ => Form::Readable,
        };
        let findings = analyse(engine, form, &|partial| self.send_partial(spec, partial))?;
        let is_satisfiable = findings.verdict != Some(Verdict::Unsatisfiable);
        self.progress.stage("writing the report");
        match format {
            Format::Html => done(is_satisfiable, page(engine, &findings)?),
            Format::Tlsf | Format::Hoa => self.artefact(engine, &findings),
            _ => done(is_satisfiable, self.findings(spec, &findings, false)),
        }
    }

    /// The repaired file or the exact automaton. What such a file cannot say goes to standard error.
    fn artefact(&self, engine: &dyn Engine, findings: &Findings) -> Result<(), Error> {
        let spec = engine.spec();
        let nothing = |status: Status, why: &str, help: &str| {
            Message::Failed(
                status,
                Failure::from(&Diagnostic::new(format!("nothing was written: {why}")).help(help)),
            )
            .send(&[]);
            Ok(())
        };
        if findings.verdict == Some(Verdict::Unsatisfiable) {
            return nothing(
                Status::Negative,
                "the specification is unsatisfiable, so no assumption can help",
                "`presume explain` shows the contradiction",
            );
        }
        if findings.vacuity.is_some()
            || findings.assumption.as_ref().is_some_and(|finding| !finding.properties.compatible)
        {
            warn(
                "the system may win by forcing the environment to break an assumption; the text report says how",
            );
        }
        let explicit = || Explicit::new(spec, self.progress.clone());
        match (self.cli.format(), findings.assumption.as_ref().map(|finding| finding.clauses())) {
            (Format::Hoa, None) => {
                done(true, hoa::exact(spec, &explicit().store, &Exact::anything()))
            }
            (Format::Hoa, Some(_)) => {
                let engine = explicit();
                done(true, hoa::exact(spec, &engine.store, engine.exact()?))
            }
            (_, None) => done(true, tlsf::repaired(spec, &[])),
            (_, Some(Some(clauses))) => {
                done(true, tlsf::repaired(spec, &place(engine, &contract(spec)?, &clauses)?))
            }
            (_, Some(None)) => nothing(
                Status::Limit,
                "the search found no short formula within its bounds",
                "--exact and --format hoa give the exact assumption",
            ),
        }
    }
}

fn page(engine: &dyn Engine, findings: &Findings) -> Result<String, Error> {
    html::page(
        engine.spec(),
        findings,
        &explain(engine, findings.verdict.unwrap_or(Verdict::Unrealizable), MOST_CONFLICTS)?,
    )
}
