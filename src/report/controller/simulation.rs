//! A simulation as a table, CSV, VCD or JSON.

use std::io;

use serde_json::{Value, json};

use super::json::watch_line;
use super::names::{Names, design_name};
use super::watch_words;
use crate::control::{Simulation, Watch};
use crate::report::json::envelope;
use crate::report::review::{json::step, whole};
use crate::report::text::page::Page;
use crate::report::text::table::Columns;
use crate::spec::{Domain, Error, Letter, Role, Spec, Variable};

pub const UNFAIR: &str = "no way was found to keep the assumptions for ever against this controller, so the environment may miss its goals";

/// The failures that are listed under a table.
const MOST_BREACHES: usize = 10;

/// Inputs first.
fn columns(spec: &Spec) -> Vec<&Variable> {
    let all = spec.signals.variables().map(|id| &spec.signals[id]);
    let mut shown: Vec<&Variable> =
        all.filter(|one| one.role == Role::Input || !one.is_generated).collect();
    shown.sort_by_key(|one| one.role == Role::Output);
    shown
}

fn failed(error: io::Error) -> Error {
    Error::Internal(error.to_string())
}

pub fn text(spec: &Spec, simulation: &Simulation) -> String {
    let mut page = Page::with_verdict(spec, true);
    let trace = Columns {
        title: String::new(),
        steps: &simulation.steps,
        loop_start: None,
        half_step: None,
    };
    if !simulation.steps.is_empty() {
        page.table(&spec.signals.ids().collect::<Vec<_>>(), &[trace]);
    }
    page.gap();
    for (time, watch) in simulation.breaches.iter().take(MOST_BREACHES) {
        match watch {
            Watch::Assumption(entry) => {
                page.requirement(&format!("Step {time} breaks "), &whole(entry))
            }
            Watch::Range(_) => {
                page.line(&format!("Step {time} breaks {}", watch_words(spec, watch)))
            }
        }
    }
    if simulation.breaches.len() > MOST_BREACHES {
        page.line(&format!("and {} more", simulation.breaches.len() - MOST_BREACHES));
    }
    page.line(&match simulation.first_breach() {
        Some(time) => format!("From step {time} on, the controller need not keep its guarantees."),
        None => "No safety assumption fails in these steps.".into(),
    });
    page.text
}

pub fn json(spec: &Spec, simulation: &Simulation) -> Value {
    let breach = |(time, watch): &(usize, Watch)| json!({"step": time, "line": watch_line(spec, watch), "text": watch_words(spec, watch)});
    let fields = json!({
        "realizable": true,
        "steps": simulation.steps.iter().map(|letter| step(spec, letter, None)).collect::<Value>(),
        "breaks": simulation.breaches.iter().map(breach).collect::<Value>(),
        "may_be_unfair": simulation.may_be_unfair,
    });
    envelope(&spec.source.name, fields)
}

/// One row for each step. `--trace` reads it back.
pub fn csv(spec: &Spec, simulation: &Simulation) -> Result<String, Error> {
    let (variables, mut table) = (columns(spec), csv::Writer::from_writer(Vec::new()));
    // The columns that are ours give way to a variable of the same name.
    let own = |name: &str| {
        let is_taken =
            |name: &String| variables.iter().any(|one| one.name.eq_ignore_ascii_case(name));
        (0..)
            .map(|count| name.to_string() + &"_".repeat(count))
            .find(|name| !is_taken(name))
            .unwrap_or_default()
    };
    let names = variables.iter().map(|one| one.spelling.clone());
    let mut rows = vec![
        [own("step")]
            .into_iter()
            .chain(names)
            .chain([own("assumption_broken"), own("broken_lines")])
            .collect(),
    ];
    let mut breaches = simulation.breaches.iter().peekable();
    for (time, letter) in simulation.steps.iter().enumerate() {
        let now = std::iter::from_fn(|| breaches.next_if(|breach| breach.0 == time));
        let lines: Vec<String> = now
            .filter_map(|breach| watch_line(spec, &breach.1))
            .map(|line| line.to_string())
            .collect();
        let is_broken = simulation.first_breach().is_some_and(|first| first <= time);
        let values = variables.iter().map(|one| one.shown_in(letter));
        rows.push(Vec::from_iter(
            [time.to_string()]
                .into_iter()
                .chain(values)
                .chain([u8::from(is_broken).to_string(), lines.join(" ")]),
        ));
    }
    rows.iter()
        .try_for_each(|row: &Vec<String>| table.write_record(row))
        .map_err(|error| failed(error.into()))?;
    let bytes = table.into_inner().map_err(|error| failed(error.into_error()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// The bits that a waveform shows, most significant first. A number is its own value.
fn vector(variable: &Variable, letter: &Letter) -> Vec<bool> {
    match (&variable.domain, variable.value_in(letter)) {
        (Domain::Integer { .. }, value) => {
            (0..width(variable)).rev().map(|place| value.unwrap_or(0) >> place & 1 == 1).collect()
        }
        _ => variable.bits.iter().rev().map(|bit| letter[bit.index()]).collect(),
    }
}

fn width(variable: &Variable) -> usize {
    match variable.domain {
        Domain::Integer { low, high } if i32::try_from(low).and(i32::try_from(high)).is_ok() => 32,
        Domain::Integer { .. } => 64,
        _ => variable.bits.len(),
    }
}

/// One step is one nanosecond. A comment gives the codes of each enum.
pub fn vcd(spec: &Spec, simulation: &Simulation) -> Result<String, Error> {
    let (variables, mut bytes) = (columns(spec), Vec::new());
    let names = Names::new("assumption_broken")
        .each(&variables.iter().map(|one| &*one.name).collect::<Vec<_>>());
    let mut write = || {
        let mut file = vcd::Writer::new(&mut bytes);
        file.timescale(1, vcd::TimescaleUnit::NS)?;
        file.add_module(&design_name(spec))?;
        let mut codes = Vec::new();
        for (variable, name) in variables.iter().zip(&names) {
            if let Domain::Enumeration(values) = &variable.domain {
                let digit = |bit: &Option<bool>| bit.map_or('x', |bit| if bit { '1' } else { '0' });
                let each = values.iter().flat_map(|(value, codes)| {
                    codes.iter().map(move |code| {
                        format!(
                            "{}={}",
                            code.iter().rev().map(digit).collect::<String>(),
                            value.replace('$', "_")
                        )
                    })
                });
                file.comment(&format!("{name}: {}", each.collect::<Vec<_>>().join(" ")))?;
            }
            let kind = if let Domain::Integer { .. } = variable.domain {
                vcd::VarType::Integer
            } else {
                vcd::VarType::Wire
            };
            codes.push(file.add_var(kind, width(variable) as u32, name, None)?);
        }
        codes.push(file.add_wire(1, "assumption_broken")?);
        file.upscope()?;
        file.enddefinitions()?;
        let mut last = vec![Vec::new(); codes.len()];
        for (time, letter) in simulation.steps.iter().enumerate() {
            file.timestamp(time as u64)?;
            let is_broken = simulation.first_breach().is_some_and(|first| first <= time);
            let values = variables.iter().map(|one| vector(one, letter)).chain([vec![is_broken]]);
            for ((&code, last), value) in codes.iter().zip(&mut last).zip(values) {
                match value[..] {
                    _ if *last == value => {}
                    [bit] => file.change_scalar(code, bit)?,
                    _ => file.change_vector(code, value.iter().map(|&bit| bit.into()))?,
                }
                *last = value;
            }
        }
        file.timestamp(simulation.steps.len() as u64)
    };
    write().map_err(failed)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
