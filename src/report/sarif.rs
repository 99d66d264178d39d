//! SARIF 2.1.0, for tools that mark lines in a review. Each conflict is one result.

use serde_json::{Value, json};

use super::choices::Wording;
use super::lines_words;
use super::situation::situation;
use super::text::vacuity_heading;
use crate::engine::Verdict;
use crate::job::{ConflictFinding, Findings};
use crate::repair::Choice;
use crate::spec::{Error, Requirement, Span, Spec};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

#[derive(Clone, Copy)]
enum Rule {
    Unrealizable,
    Unsatisfiable,
    Vacuous,
    DoubtfulInput,
}

/// The name, level and meaning of each [`Rule`], and then of each kind of finding of a review.
const RULES: [[&str; 3]; 9] = [
    ["unrealizable", "error", "The system cannot keep these guarantees."],
    ["unsatisfiable", "error", "No run meets these requirements."],
    ["vacuous", "warning", "The environment cannot keep these assumptions."],
    ["doubtful-input", "warning", "This looks like a slip in the input."],
    ["avoidable", "warning", "The system can win and never do this."],
    ["impossible", "warning", "No winning system can ever do this."],
    ["breakable", "warning", "The system can make these assumptions fail."],
    ["unneeded", "note", "The design is realizable without this assumption."],
    ["redundant", "note", "The other lines imply this guarantee."],
];

const HELP: &str =
    "Run presume on the file for the whole report, or `presume explain` for a play that shows it.";

/// SARIF reads braces as placeholders, and `[text](target)` as a link.
fn message(text: &str) -> Value {
    json!({"text": text.replace('{', "{{").replace('}', "}}").replace("](", "] (")})
}

fn artifact(name: &str) -> Value {
    let escaped = |byte: u8| match byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let scheme = if name.starts_with('/') { "file://" } else { "" };
    json!({"uri": scheme.to_string() + &name.bytes().map(escaped).collect::<String>()})
}

/// One run. `failures` has a file and a message for each input that got no whole answer.
pub fn log(results: Vec<Value>, failures: &[(String, String)]) -> String {
    let rule = |[id, level, meaning]: [&str; 3]| json!({"id": id, "shortDescription": message(meaning), "fullDescription": message(meaning), "help": message(HELP), "defaultConfiguration": {"level": level}});
    let notification = |(file, text): &(String, String)| {
        let place = json!({"physicalLocation": {"artifactLocation": artifact(file)}});
        json!({"level": "error", "message": message(text), "locations": [place]})
    };
    let driver =
        json!({"name": "presume", "version": env!("CARGO_PKG_VERSION"), "rules": RULES.map(rule)});
    let invocation = json!({
        "executionSuccessful": failures.is_empty(),
        "toolExecutionNotifications": failures.iter().map(notification).collect::<Value>(),
    });
    let run = json!({"tool": {"driver": driver}, "invocations": [invocation], "columnKind": "unicodeCodePoints", "results": results});
    format!("{:#}\n", json!({"$schema": SCHEMA, "version": "2.1.0", "runs": [run]}))
}

pub struct Sarif<'s>(pub &'s Spec);

impl Sarif<'_> {
    fn region(&self, span: Span) -> Value {
        let source = &self.0.source;
        json!({
            "startLine": source.line_of(span.start),
            "startColumn": source.column_of(span.start),
            "endLine": source.line_of(span.end),
            "endColumn": source.column_of(span.end),
        })
    }

    fn location(&self, region: Option<Value>) -> Value {
        let mut place = json!({"artifactLocation": artifact(&self.0.source.name)});
        region.into_iter().for_each(|region| place["region"] = region);
        json!({"physicalLocation": place})
    }

    fn result(&self, rule: Rule, text: &str, region: Option<Value>) -> Value {
        let [id, level, _] = RULES[rule as usize];
        json!({"ruleId": id, "ruleIndex": rule as usize, "level": level, "message": message(text), "locations": [self.location(region)]})
    }

    /// One result of the rule with this name, at the first of `spans`, which names the others.
    pub(super) fn named_result(&self, rule: &str, text: &str, spans: &[Span]) -> Value {
        let index = RULES.iter().position(|known| known[0] == rule).unwrap_or_default();
        let related = spans.iter().skip(1).enumerate().map(|(id, &span)| {
            let mut location = self.location(Some(self.region(span)));
            location["id"] = id.into();
            location
        });
        json!({
            "ruleId": rule,
            "ruleIndex": index,
            "level": RULES[index][1],
            "message": message(text),
            "locations": [self.location(spans.first().map(|&span| self.region(span)))],
            "relatedLocations": related.collect::<Value>(),
        })
    }

    /// One result for each place of `lines`, which names the others. With none, one for the file.
    fn marks(&self, rule: Rule, text: &str, lines: &[Requirement]) -> Vec<Value> {
        let mut spans: Vec<Span> = lines.iter().map(|one| one.span).collect();
        spans.dedup();
        let mark = |span: &Span| {
            let mut result = self.result(rule, text, Some(self.region(*span)));
            let others = spans.iter().filter(|other| *other != span).enumerate();
            let related = |(id, other): (usize, &Span)| {
                let mut location = self.location(Some(self.region(*other)));
                location["id"] = id.into();
                location
            };
            result["relatedLocations"] = others.map(related).collect();
            result
        };
        if spans.is_empty() {
            vec![self.result(rule, text, None)]
        } else {
            spans.iter().map(mark).collect()
        }
    }

    fn fix(&self, choice: &Choice) -> Result<Value, Error> {
        let words = Wording::of(self.0, choice);
        let replacement = |(span, text): (Span, String)| json!({"deletedRegion": self.region(span), "insertedContent": {"text": text}});
        let replacements: Value =
            choice.patch.splices(self.0)?.into_iter().map(replacement).collect();
        Ok(json!({
            "description": message(&[vec![words.title(self.0, choice)], words.english, words.notes].concat().join("\n")),
            "artifactChanges": [{"artifactLocation": artifact(&self.0.source.name), "replacements": replacements}],
        }))
    }

    /// One result, on the line that is the likeliest to give way, with the other lines as related.
    fn conflict(&self, rule: Rule, conflict: &ConflictFinding) -> Result<Value, Error> {
        let (spec, choices) = (self.0, conflict.choices.as_deref().unwrap_or_default());
        let lines: Vec<Requirement> = conflict.core.lines().into_iter().cloned().collect();
        let lead = (!lines.is_empty())
            .then(|| format!("The system cannot keep {}.", lines_words(spec, &lines)));
        let told =
            conflict.account.as_ref().map(|account| situation(spec, &conflict.core, account));
        let mut marks =
            self.marks(rule, &Vec::from_iter(lead.into_iter().chain(told)).join(" "), &lines);
        let giving_way =
            choices.iter().find_map(Choice::place).map(|span| spec.source.line_of(span.start));
        let is_it = |mark: &Value| {
            mark["locations"][0]["physicalLocation"]["region"]["startLine"] == json!(giving_way)
        };
        let mut result = marks.swap_remove(marks.iter().position(is_it).unwrap_or(0));
        if spec.contract().is_some() && !choices.is_empty() {
            result["fixes"] = choices.iter().map(|one| self.fix(one)).collect::<Result<_, _>>()?;
        }
        Ok(result)
    }

    pub fn results(&self, findings: &Findings) -> Result<Vec<Value>, Error> {
        let (spec, mut results) = (self.0, Vec::new());
        let listed = |words: &str, lines: &[Requirement]| match words.strip_suffix(':') {
            Some(words) => format!("{words}: {}.", lines_words(spec, lines)),
            None => words.into(),
        };
        let rule = if findings.verdict == Some(Verdict::Unsatisfiable) {
            Rule::Unsatisfiable
        } else {
            Rule::Unrealizable
        };
        for conflict in &findings.conflicts {
            results.push(self.conflict(rule, conflict)?);
        }
        if findings.verdict != Some(Verdict::Realizable) && results.is_empty() {
            results.push(self.result(rule, "The system cannot meet the specification.", None));
        }
        if let Some(vacuity) = &findings.vacuity {
            let text = listed(&format!("{}:", vacuity_heading(vacuity)), &vacuity.assumptions);
            results.extend(self.marks(Rule::Vacuous, &text, &vacuity.assumptions));
        }
        for warning in &spec.warnings {
            let region = warning.span_in(&spec.source).map(|span| self.region(span));
            results.push(self.result(Rule::DoubtfulInput, warning.message(), region));
        }
        Ok(results)
    }
}
