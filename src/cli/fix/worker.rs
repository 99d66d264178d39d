//! The process that answers one request about one version of the text.

use std::process::ExitCode;

use annotate_snippets::Renderer;
use serde::Serialize;

use super::facts::{Change, Conflict, CorePositions, Judged, Order, Promise, Request, Survey};
use crate::amend::{self, Amendment};
use crate::api::{AnalysisOptions, Specification};
use crate::cli::args::Cli;
use crate::cli::message::{Message, Status};
use crate::cli::worker::{sparing_progress, watch};
use crate::engine::Verdict;
use crate::explain::vacuity;
use crate::guard::guarded;
use crate::job::{ConflictFinding, Depth, Findings};
use crate::read::{self, Input};
use crate::repair::Choice;
use crate::report::choices::Wording;
use crate::report::mending::{self, Before};
use crate::report::on_one_line;
use crate::spec::{Diagnostic, Error, Formula, Spec, printable};
use crate::write::spliced;

const MOST_WARNINGS: usize = 20;

pub fn run(cli: &Cli) -> ExitCode {
    crate::spot::explain_crashes_without_memory();
    match guarded(|| work(cli)) {
        Ok(()) => Message::Done(Status::Success).send(&[]),
        Err(error) => Message::from(error).send(&[]),
    }
    ExitCode::SUCCESS
}

fn send(answer: &impl Serialize) {
    Message::Partial.send(&serde_json::to_vec(answer).unwrap_or_default());
}

fn work(cli: &Cli) -> Result<(), Error> {
    let (progress, memory) = (sparing_progress(), cli.common.memory);
    progress.stage("reading");
    let line = std::io::stdin().lines().next().and_then(Result::ok).unwrap_or_default();
    let Order { task, request } = serde_json::from_str(&line)
        .map_err(|_| Diagnostic::new("--worker is for presume's own use"))?;
    std::thread::Builder::new()
        .spawn(move || watch(memory))
        .map_err(|error| Error::Limit(format!("cannot start a thread: {error}")))?;
    let (source, format, options) = task.load(cli)?;
    let spec = match read::read(&source, format, &options)? {
        Input::Specification(spec) if spec.contract().is_some() => spec,
        _ => return Err(Diagnostic::new("an automaton or a game has no lines to mend").into()),
    };
    let specification = Specification::new(spec, format, &options)
        .with_backend(cli.common.engine())
        .for_one_job(progress);
    let spec = specification.spec();
    match request {
        Request::Survey => {
            send(&Survey { is_realizable: None, ..survey(spec, &Findings::default()) });
            let options = AnalysisOptions::new().depth(Depth::Text);
            let analysis =
                specification.analyse_reporting(&options, &|so_far| send(&survey(spec, so_far)))?;
            if analysis.verdict() == Verdict::Realizable {
                // After its verdict, the main report has the warnings and the serious findings.
                let remarks = analysis.text().split_once("\n\n").unwrap_or_default().1.into();
                let is_realizable = Some(true);
                send(&Survey { is_realizable, remarks, ..survey(spec, &Findings::default()) });
            }
        }
        Request::Quote(line) => {
            send(&on_one_line(spec, amend::replaced_text(spec, &specification.reader(), line)?))
        }
        Request::Judge(amendment, core) => send(&judge(&specification, &amendment, core)?),
    }
    Ok(())
}

fn change(spec: &Spec, choice: &Choice) -> Option<Change> {
    let title = Wording::of(spec, choice).title(spec, choice);
    Some(Change { title, text: choice.patch.text(spec).ok()? })
}

fn survey(spec: &Spec, findings: &Findings) -> Survey {
    let conflict = |(index, found): (usize, &ConflictFinding)| {
        let lines = found.core.lines().into_iter().map(|line| spec.source.slice(line.span));
        let choices =
            found.labelled(index).filter_map(|(label, one)| Some((label, change(spec, one)?)));
        Conflict {
            key: Vec::from_iter(lines).join("\n"),
            core: CorePositions::of(spec, &found.core),
            shown: mending::conflict(spec, index, found),
            choices: found.choices.is_some().then(|| choices.collect()),
        }
    };
    let promise = mending::promise(spec, findings).and_then(|(choice, shown)| {
        let clauses = choice.patch.clauses();
        let same = findings.choices().find(|(_, other)| other.patch.clauses() == clauses);
        Some(Promise {
            shown,
            change: change(spec, choice)?,
            same_as: same.map(|(label, _)| label),
        })
    });
    let (warnings, further) = (spec.warnings.iter().take(MOST_WARNINGS), findings.further);
    Survey {
        warnings: warnings.map(|warning| warning.render(&Renderer::styled())).collect(),
        assumption_example: mending::assumption_example(spec).into(),
        is_realizable: Some(findings.verdict == Some(Verdict::Realizable)),
        conflicts: findings.conflicts.iter().enumerate().map(conflict).collect(),
        further: (further.is_all || further.count > 0).then_some(further.count),
        is_all_counted: further.is_all,
        promise,
        remarks: mending::remarks(spec, findings),
    }
}

fn judge(
    old: &Specification,
    amendment: &Amendment,
    core: Option<CorePositions>,
) -> Result<Judged, Error> {
    let spec = old.spec();
    let core = core.map(|positions| positions.core(spec));
    let mut tried = Vec::new();
    for splices in amendment.placements(spec, &old.reader())? {
        let new = old.with_text(spliced(&spec.source.text, &splices))?;
        let assessment =
            new.with_engine(|engine| amend::assess(engine, spec, core.as_ref(), &splices))?;
        let works = assessment.clears.unwrap_or(assessment.is_realizable);
        tried.push((new, splices, assessment, works));
        if works {
            break;
        }
    }
    let (new, splices, assessment, works) =
        tried.swap_remove(tried.iter().position(|one| one.3).unwrap_or(0));
    let (is_vacuous, new) = (assessment.vacuity.is_some(), new.spec());
    let before = old.with_engine(|engine| {
        Ok(Before {
            had_no_good_trace: !assessment.has_good_trace
                && !engine.has_trace(&spec.game(), &Formula::constant(true))?,
            was_vacuous: is_vacuous && vacuity(engine)?.is_some(),
        })
    })?;
    let is_new =
        |doubt: &&Diagnostic| spec.warnings.iter().all(|old| old.message() != doubt.message());
    let doubts = new.warnings.iter().filter(is_new).take(MOST_WARNINGS);
    let shown = mending::assessment(new, &amend::rewritten(new, &splices), &assessment, before)
        + &String::from_iter(doubts.map(|doubt| doubt.render(&Renderer::styled()) + "\n"));
    let title = match amendment {
        Amendment::Replace { line, text } => format!("Change line {line} to {text}"),
        Amendment::Remove { line } => format!("Remove line {line}"),
        Amendment::Assume(text) => format!("Assume {text}"),
    };
    Ok(Judged {
        change: Change { title: printable(&title), text: new.source.text.clone() },
        shown,
        is_sound: works
            && (assessment.has_good_trace || before.had_no_good_trace)
            && is_vacuous == before.was_vacuous,
    })
}
