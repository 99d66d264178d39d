//! The process that works on one version of one document.

mod converter;

use std::io;
use std::process::ExitCode;
use std::sync::Arc;

pub use converter::diagnostic;

use super::facts::{Order, Update};
use super::places;
use crate::api::{AnalysisOptions, Review, Specification};
use crate::cli::args::Cli;
use crate::cli::message::{Message, Status};
use crate::cli::worker::watch;
use crate::engine::Verdict;
use crate::guard::guarded;
use crate::job::Findings;
use crate::progress::Progress;
use crate::read::{self, Format, Input, Options, Unsaved};
use crate::report::editor::{self, Problem};
use crate::spec::{Diagnostic, Error, Source};
use converter::Converter;

pub fn run(cli: &Cli) -> ExitCode {
    crate::spot::explain_crashes_without_memory();
    match guarded(|| work(cli)) {
        Ok(()) => Message::Done(Status::Success).send(&[]),
        Err(error) => Message::from(error).send(&[]),
    }
    ExitCode::SUCCESS
}

fn send(update: Update) {
    Message::Partial.send(&serde_json::to_vec(&update).unwrap_or_default());
}

/// The next line from the server, or `None` if the server has ended.
fn next_line() -> Option<String> {
    io::stdin().lines().next()?.ok()
}

fn in_background(work: impl FnOnce() + Send + 'static) -> Result<(), Error> {
    let started = std::thread::Builder::new().spawn(work);
    started.map(drop).map_err(|error| Error::Limit(format!("cannot start a thread: {error}")))
}

fn work(cli: &Cli) -> Result<(), Error> {
    let order: Order = serde_json::from_str(&next_line().unwrap_or_default())
        .map_err(|_| Diagnostic::new("the server is another version of presume; restart it"))?;
    let settings = order.settings;
    in_background(move || watch(Some(settings.memory)))?;

    let (source, format) = source_of(&order);
    let unsaved =
        order.others.iter().filter_map(|one| Some((places::path(&one.uri)?, one.text.clone())));
    let options = Options {
        every_start: settings.every_start && format == Format::Slugs,
        unsaved: Unsaved::new(unsaved),
        ..Options::default()
    };
    let symbols = read::symbols(&source, format, &options.unsaved);
    let converter = Converter::new(&order, &source, &symbols);
    send(Update::Names(converter.names()));

    let spec = match read::read(&source, format, &options) {
        Ok(Input::Specification(spec)) => spec,
        Ok(Input::Game(_)) => {
            return Err(Diagnostic::new("this is a game, not a specification").into());
        }
        Err(error) => {
            send(Update::Read(vec![converter.error(&error)]));
            return Ok(());
        }
    };
    send(Update::Read(spec.warnings.iter().map(|one| converter.warning(one)).collect()));
    send(Update::Meanings(converter.meanings(&spec)));

    if next_line().is_none() {
        return Ok(());
    }
    in_background(|| {
        while next_line().is_some() {}
        signal_hook::low_level::exit(0);
    })?;
    let specification =
        Specification::new(spec, format, &options).with_backend(cli.common.engine());
    let specification = specification.for_one_job(Progress::default());
    solve(&specification, settings.review, &|is_realizable, problems| {
        let problems =
            problems.iter().map(|one| converter.problem(specification.spec(), one)).collect();
        send(Update::Problems { is_realizable, problems });
    })
}

/// The format is told as on the command line. Where that fails, the editor's language decides.
fn source_of(order: &Order) -> (Arc<Source>, Format) {
    let document = &order.document;
    let name = places::path(&document.uri)
        .map_or_else(|| format!("untitled.{}", order.language), |path| path.display().to_string());
    let source = Source::from_text(&name, document.text.clone());
    let format = match (Format::detect(&source), order.language.as_str()) {
        (Format::Ltl, "tlsf") => Format::Tlsf,
        (Format::Ltl, "spectra") => Format::Spectra,
        (Format::Ltl, "slugs" | "slugsin" | "structuredslugs") => Format::Slugs,
        (detected, _) => detected,
    };
    (source, format)
}

/// `tell` gets the verdict with all problems so far, each time that there is more to show.
fn solve(
    specification: &Specification,
    wants_review: bool,
    tell: &(dyn Fn(bool, Vec<Problem>) + Sync),
) -> Result<(), Error> {
    let spec = specification.spec();
    let show_findings = |findings: &Findings| match findings.verdict {
        // The review tells of a vacuous verdict itself, and in more detail.
        Some(Verdict::Realizable) => {
            let vacuity = findings.vacuity.iter().filter(|_| !wants_review);
            tell(true, vacuity.map(|vacuity| editor::vacuity(spec, vacuity)).collect());
        }
        _ => tell(false, editor::conflicts(spec, findings)),
    };
    let options = AnalysisOptions::new().choices_only();
    let verdict = specification.analyse_reporting(&options, &show_findings)?.verdict();
    if verdict == Verdict::Realizable && wants_review {
        let show_review = |review: &Review| tell(true, editor::findings(spec, &review.inner));
        show_review(&specification.review_reporting(&show_review)?);
    }
    Ok(())
}
