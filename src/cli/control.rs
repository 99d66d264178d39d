//! `review`, `synthesize` and `simulate`: their flags, and what a worker does for each.

use std::path::{Path, PathBuf};

use annotate_snippets::Renderer;
use anyhow::Result;
use clap::Args;
use serde_json::{Value, json};

use super::args::{Format, Inputs, formats};
use super::commands::{Job, done};
use super::message::{Message, Status};
use super::output::{self, Destination};
use crate::api::{Answer, ControllerFormat, Review, Specification};
use crate::control::read_trace;
use crate::read;
use crate::report::controller::simulation::UNFAIR;
use crate::report::json::envelope;
use crate::report::review::sarif;
use crate::report::text::headline;
use crate::review::Query;
use crate::spec::{Diagnostic, Error};

#[derive(Args)]
pub struct ReviewFlags {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Ask instead whether some run that meets the specification satisfies this; it can be repeated
    #[arg(long, value_name = "FORMULA")]
    can: Vec<String>,
    /// Ask instead whether every such run does
    #[arg(long, value_name = "FORMULA")]
    must: Vec<String>,
    /// The form of the report
    #[arg(long, default_value = "text", value_parser = formats(&["text", "json", "html", "sarif"]))]
    pub format: Format,
}

#[derive(Args, Default)]
pub struct SynthesizeFlags {
    #[command(flatten)]
    pub inputs: Inputs,
    /// The language of the controller [default: aiger, or what the name after -o ends in]
    #[arg(long, value_parser = formats(&["aiger", "verilog", "c", "python", "hoa", "json"]))]
    pub format: Option<Format>,
    /// Model-check the controller against the specification before writing it
    #[arg(long)]
    pub verify: bool,
}

#[derive(Args)]
pub struct SimulateFlags {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Take the inputs from this CSV file, which has a column for each, and not at random
    #[arg(long, value_name = "FILE", conflicts_with_all = ["steps", "seed"])]
    pub trace: Option<PathBuf>,
    /// The number of random steps [default: 20, and none on a page]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    steps: Option<u32>,
    /// Each seed gives another random run
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// `html` is a page on which you play the environment [default: text, or what the name after -o ends in]
    #[arg(long, value_parser = formats(&["text", "csv", "vcd", "json", "html"]))]
    format: Option<Format>,
}

fn by_extension(output: Option<&Path>, known: &[(&str, Format)]) -> Option<Format> {
    let extension = output?.extension()?;
    known.iter().find(|one| extension.eq_ignore_ascii_case(one.0)).map(|one| one.1)
}

impl ReviewFlags {
    pub fn has_questions(&self) -> bool {
        !self.can.is_empty() || !self.must.is_empty()
    }
}

impl SynthesizeFlags {
    pub fn format(&self, output: Option<&Path>) -> Format {
        use Format::*;
        let known = [
            ("v", Verilog),
            ("sv", Verilog),
            ("c", C),
            ("py", Python),
            ("hoa", Hoa),
            ("json", Json),
        ];
        self.format.or(by_extension(output, &known)).unwrap_or(Aiger)
    }
}

impl SimulateFlags {
    pub fn format(&self, output: Option<&Path>) -> Format {
        use Format::*;
        let known = [("csv", Csv), ("vcd", Vcd), ("html", Html), ("json", Json)];
        self.format.or(by_extension(output, &known)).unwrap_or(Text)
    }
}

/// ltlsynt's encodings, such as `both+ud+dc`. They are checked, and then all mean the same.
pub fn aiger_encodings(text: &str) -> Result<String, &'static str> {
    let is_encoding = |encoding: &str| {
        let mut words = encoding.split('+');
        words.next().is_some_and(|first| ["ite", "isop", "both", "optim"].contains(&first))
            && words.all(|word| ["ud", "dc", "sub0", "sub1", "sub2"].contains(&word))
    };
    (text.split(',').all(is_encoding).then(|| text.into())).ok_or(
        "ltlsynt's encodings are ite, isop and both, each perhaps with +ud, +dc or +sub0 to +sub2",
    )
}

/// Writes what a worker made of `synthesize` or `simulate`. The verdict goes to standard output
/// even with `-o`, and an unrealizable specification leaves no file.
pub fn deliver(
    format: Format,
    status: Status,
    report: &[u8],
    file: Option<&mut Destination>,
) -> Result<()> {
    let verdict = format!("{}\n", headline(true));
    match file {
        Some(file) if status == Status::Success => {
            file.write(report)?;
            output::print(verdict.as_bytes())?
        }
        // As with ltlsynt, the verdict comes first. Any other language could not hold that line.
        None if status == Status::Success && matches!(format, Format::Aiger | Format::Hoa) => {
            output::print(&[verdict.as_bytes(), report].concat())?
        }
        _ => output::print(report)?,
    };
    Ok(())
}

fn warn(message: &str) {
    Message::Remark(Diagnostic::new(message).into_warning().render(&Renderer::styled())).send(&[]);
}

impl Job<'_> {
    pub fn review(&self, specification: &Specification, flags: &ReviewFlags) -> Result<(), Error> {
        if flags.has_questions() {
            return self.questions(specification, flags);
        }
        let report = |review: &Review| match flags.format {
            Format::Sarif => {
                Value::from(sarif::results(specification.spec(), review.verdict(), &review.inner))
                    .to_string()
            }
            _ => self.render(|| review.json.clone(), || review.row(), || review.text().into()),
        };
        let review = specification.review_reporting(&|so_far| {
            if flags.format != Format::Html {
                Message::Partial.send(report(so_far).as_bytes());
            }
        })?;
        done(
            review.passes(),
            if flags.format == Format::Html { review.html()? } else { report(&review) },
        )
    }

    fn questions(&self, specification: &Specification, flags: &ReviewFlags) -> Result<(), Error> {
        let ask = |query: Query, texts: &[String]| {
            let origin = format!("--{}", query.name());
            texts
                .iter()
                .map(|text| specification.ask(query, &origin, text))
                .collect::<Result<Vec<_>, _>>()
        };
        let answers = [ask(Query::Can, &flags.can)?, ask(Query::Must, &flags.must)?].concat();
        let holds = answers.iter().all(Answer::holds);
        let json = || {
            let each: Value = answers.iter().map(|answer| answer.json.clone()).collect();
            envelope(&self.file, json!({"holds": holds, "answers": each}))
        };
        let row = || {
            answers
                .iter()
                .map(|one| if one.holds() { "YES" } else { "NO" })
                .collect::<Vec<_>>()
                .join("\t")
        };
        done(
            holds,
            self.render(json, row, || {
                answers.iter().map(Answer::text).collect::<Vec<_>>().join("\n")
            }),
        )
    }

    pub fn synthesize(
        &self,
        specification: &Specification,
        flags: &SynthesizeFlags,
    ) -> Result<(), Error> {
        let Some(controller) = specification.synthesize()? else { return self.verdict(false) };
        if controller.may_cheat {
            warn(
                "this controller may win by making an assumption fail, since the search for one that does not ran out of budget; `presume review` lists the breakable assumptions",
            );
        }
        if flags.verify {
            controller.verify()?;
            Message::Remark(
                "note: the controller was model-checked, and meets the specification".into(),
            )
            .send(&[]);
        }
        let format = match self.cli.format() {
            Format::Verilog => ControllerFormat::Verilog,
            Format::C => ControllerFormat::C,
            Format::Python => ControllerFormat::Python,
            Format::Hoa => ControllerFormat::Hoa,
            Format::Json => ControllerFormat::Json,
            _ => ControllerFormat::Aiger,
        };
        done(true, controller.write(format)?)
    }

    pub fn simulate(
        &self,
        specification: &Specification,
        flags: &SimulateFlags,
    ) -> Result<(), Error> {
        // A fault in the trace is told before the controller is built.
        let read = |(name, bytes): &(String, Vec<u8>)| {
            read_trace(&specification.spec().signals, &read::decode(name, bytes.clone())?)
        };
        let (trace, format) = (self.trace.as_ref().map(read).transpose()?, self.cli.format());
        let Some(controller) = specification.synthesize()? else { return self.verdict(false) };
        let run = match (trace, flags.steps) {
            (Some(inputs), _) => controller.on_letters(&inputs)?,
            (None, None) if format == Format::Html => controller.start()?,
            (None, steps) => controller.simulate(steps.unwrap_or(20) as usize, flags.seed)?,
        };
        if run.may_be_unfair() {
            warn(UNFAIR);
        }
        if let (Some((step, line)), Format::Vcd) = (run.broken_assumptions().first(), format) {
            warn(&format!("step {step} breaks the assumption on line {line}"));
        }
        let report = match format {
            Format::Csv => run.csv()?,
            Format::Vcd => run.vcd()?,
            Format::Html => run.html()?,
            Format::Json => run.json() + "\n",
            _ => run.text(),
        };
        done(true, report)
    }
}
