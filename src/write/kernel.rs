//! A strict GR(1) design over Boolean variables, in slugsin, with comments for what that cannot say.

use std::fmt::Write;

use super::slugs::prefix;
use crate::logic::{Clause, has_output_at};
use crate::spec::{
    Diagnostic, Domain, Formula, Language, Op, Origin, Requirement, Role, Section, SignalId, Spec,
    Turn, printable,
};

const HEADINGS: [&str; 6] =
    ["ENV_INIT", "SYS_INIT", "ENV_TRANS", "SYS_TRANS", "ENV_LIVENESS", "SYS_LIVENESS"];

struct Kernel<'s> {
    spec: &'s Spec,
    names: Vec<String>,
    /// The lines of `[INPUT]` and `[OUTPUT]`.
    declarations: [String; 2],
    sections: [String; 6],
}

/// The condition of a requirement, if slugs has a place for it with the same meaning.
fn condition(spec: &Spec, requirement: &Requirement) -> Result<Formula, &'static str> {
    let signals = &spec.signals;
    match (requirement.section, Clause::of(&requirement.formula()).filter(Clause::is_gr1)) {
        (_, _) if requirement.body.as_const().is_some() => Ok(requirement.body.clone()),
        (Section::Initially, Some(Clause::Initial(one))) if signals.mentions_output(&one) => {
            Err("an initial assumption cannot speak of outputs")
        }
        (Section::Require, Some(Clause::Step(one))) if has_output_at(signals, &one, 1) => {
            Err("an assumption cannot speak of the next value of an output")
        }
        (Section::Initially | Section::Preset, Some(Clause::Initial(one)))
        | (Section::Require | Section::Assert, Some(Clause::Step(one)))
        | (Section::Assume | Section::Guarantee, Some(Clause::Justice(one))) => Ok(one),
        (Section::Initially | Section::Preset, _) => {
            Err("INITIALLY and PRESET can only have conditions on the first step")
        }
        (Section::Require | Section::Assert, _) => {
            Err("REQUIRE and ASSERT can only speak of one step and the next")
        }
        (Section::Assume | Section::Guarantee, _) => {
            Err("ASSUME and GUARANTEE can only have `G F` of a condition")
        }
    }
}

impl Kernel<'_> {
    /// A name that slugs reads as one, and that no other bit has.
    fn name(&mut self, wanted: &str) -> String {
        let mut name =
            wanted.replace(|c: char| c.is_whitespace() || c.is_control() || "':#".contains(c), "_");
        while self.names.contains(&name)
            || !name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        {
            name.insert(0, '_');
        }
        self.names.push(name.clone());
        name
    }

    fn add(&mut self, section: Section, comments: &[String], condition: &Formula) {
        let text = prefix(condition, &|id| self.names[id.index()].clone());
        let lines = &mut self.sections[section as usize];
        lines.extend(comments.iter().map(|comment| format!("# {comment}\n")));
        *lines += &(text + "\n");
    }

    fn declare(&mut self) {
        let signals = &self.spec.signals;
        for id in signals.variables() {
            let (variable, side) = (&signals[id], usize::from(signals[id].role == Role::Output));
            let owner = if variable.is_generated { "aux" } else { ["env", "sys"][side] };
            // A value of a TLSF enumeration can have several codes, so its bits stand alone.
            let is_coded = variable.domain != Domain::Boolean && signals.language != Language::Tlsf;
            if is_coded {
                let values: Vec<String> =
                    variable.values().map(|value| variable.value_name(value)).collect();
                let _ = writeln!(
                    self.declarations[side],
                    "# var {} {owner} codes {}",
                    printable(&variable.spelling),
                    values.join(",")
                );
            }
            for &bit in &variable.bits {
                let name = self.name(&signals[bit].spelling);
                let comment =
                    if is_coded { String::new() } else { format!("# var {name} {owner} bool\n") };
                let _ = writeln!(self.declarations[side], "{comment}{name}");
            }
            let (range, comment) =
                (signals.in_range(id), [format!("domain {}", printable(&variable.spelling))]);
            if is_coded && variable.values().count() < 1 << variable.bits.len() {
                self.add([Section::Initially, Section::Preset][side], &comment, &range);
                self.add([Section::Require, Section::Assert][side], &comment, &range.delayed(1));
            }
        }
    }

    /// A new output that says whether `step` held in the step before.
    fn remember(&mut self, step: &Formula, comments: &[String]) -> Formula {
        let name = self.name("justice");
        let _ = writeln!(self.declarations[1], "# var {name} aux bool\n{name}");
        let (bit, comments) = (
            Formula::signal(SignalId::new(self.names.len() - 1)),
            [&["generated".to_string()], comments].concat(),
        );
        self.add(Section::Preset, &comments, &bit.not());
        self.add(Section::Assert, &comments, &bit.delayed(1).binary(Op::Iff, step));
        bit
    }
}

pub fn slugsin(spec: &Spec) -> Result<String, Diagnostic> {
    if spec.turn == Turn::Moore || !spec.strict {
        let error = Diagnostic::new(
            "nothing was written: a slugs design is strict and Mealy, and this one is not",
        );
        return Err(
            error.help("that can change the verdict; TLSF says it with `SEMANTICS: Mealy,Strict`")
        );
    }
    let mut kernel = Kernel {
        spec,
        names: Vec::new(),
        declarations: Default::default(),
        sections: Default::default(),
    };
    kernel.declare();
    for requirement in spec.requirements() {
        let refuse = |why: &str| {
            Diagnostic::at(
                &spec.source,
                requirement.span,
                format!("nothing was written: in GR(1), {why}"),
            )
        };
        let mut condition = condition(spec, requirement).map_err(refuse)?;
        let mut comments = vec![format!("line {}", spec.source.line_of(requirement.entry.start))];
        if !condition.is_boolean()
            && matches!(requirement.section, Section::Assume | Section::Guarantee)
        {
            condition = kernel.remember(&condition, &comments);
        }
        comments.splice(..0, (requirement.origin != Origin::Written).then(|| "generated".into()));
        kernel.add(requirement.section, &comments, &condition);
    }
    let all = ["INPUT", "OUTPUT"]
        .into_iter()
        .zip(&kernel.declarations)
        .chain(HEADINGS.into_iter().zip(&kernel.sections));
    Ok(all.map(|(heading, lines)| format!("[{heading}]\n{lines}")).collect::<Vec<_>>().join("\n"))
}
