//! slugs: the user's own file, with sections added at its end.

use rustc_hash::FxHashMap;

use super::patch::{Patch, Splice, appended};
use super::printer::is_infix_name;
use crate::logic::Clause;
use crate::spec::{Formula, Language, Name, Op, Role, Signal, SignalId, Signals, Spec};

/// A step formula in prefix notation. Parts that it has more than once go into a buffer.
pub fn prefix(formula: &Formula, name: &dyn Fn(SignalId) -> String) -> String {
    struct Printer<'p> {
        name: &'p dyn Fn(SignalId) -> String,
        uses: FxHashMap<(Formula, bool), usize>,
        places: FxHashMap<(Formula, bool), usize>,
        buffer: Vec<String>,
    }
    impl Printer<'_> {
        fn count(&mut self, formula: &Formula, is_next: bool) {
            let uses = self.uses.entry((formula.clone(), is_next)).or_default();
            *uses += 1;
            if *uses == 1 {
                formula
                    .args()
                    .iter()
                    .for_each(|arg| self.count(arg, is_next || formula.op() == Op::Next));
            }
        }

        fn print(&mut self, formula: &Formula, is_next: bool) -> String {
            const SMALL: usize = 8;
            let key = (formula.clone(), is_next);
            if let Some(place) = self.places.get(&key) {
                return format!("? {place}");
            }
            let args: Vec<String> = formula
                .args()
                .iter()
                .map(|arg| self.print(arg, is_next || formula.op() == Op::Next))
                .collect();
            let lead = match formula.op() {
                Op::Const(value) => u8::from(value).to_string(),
                Op::Signal(id) => (self.name)(id) + if is_next { "'" } else { "" },
                Op::Not => "! ".into(),
                Op::And => "& ".repeat(args.len() - 1),
                Op::Or => "| ".repeat(args.len() - 1),
                Op::Implies => "| ! ".into(),
                Op::Iff => "! ^ ".into(),
                Op::Next => String::new(),
                op @ (Op::Eventually | Op::Always | Op::Until | Op::WeakUntil | Op::Release) => {
                    unreachable!("{op:?} in a step")
                }
            };
            if formula.size() <= SMALL || self.uses[&key] == 1 {
                return lead + &args.join(" ");
            }
            self.places.insert(key, self.buffer.len());
            self.buffer.push(lead + &args.join(" "));
            format!("? {}", self.buffer.len() - 1)
        }
    }
    let mut printer = Printer {
        name,
        uses: FxHashMap::default(),
        places: FxHashMap::default(),
        buffer: Vec::new(),
    };
    printer.count(formula, false);
    let whole = printer.print(formula, false);
    match printer.buffer.len() {
        0 => whole,
        count => format!("$ {} {} {whole}", count + 1, printer.buffer.join(" ")),
    }
}

/// With a prime on each variable of the next state, in place of `X`.
fn primed(next: &Signals, formula: &Formula) -> Formula {
    let atom = |part: &Formula| {
        let text = next.text(part);
        let text = if matches!(part.name(), Some(Name::Comparison(_))) || text.contains(' ') {
            format!("({text})")
        } else {
            text
        };
        part.named(Name::Definition { text, meaning: part.clone() })
    };
    formula.rewritten(&mut |part| match (part.name(), part.under(Op::Next)) {
        (Some(_), _) => Some(part.clone()),
        (None, later) => later.map(atom),
    })
}

fn line(signals: &Signals, formula: &Formula) -> String {
    let is_spelt =
        signals.variables_of(formula).iter().all(|&id| is_infix_name(&signals[id].spelling));
    match signals.language {
        Language::StructuredSlugs if is_spelt => {
            signals.text(&primed(&signals.respelt(&|name| format!("{name}'")), formula))
        }
        _ => prefix(formula, &|id| signals[id].name.clone()),
    }
}

/// The lines that state a clause, each with its section. A response adds an output to `signals`.
fn sections(spec: &Spec, signals: &mut Signals, formula: &Formula) -> Vec<(&'static str, String)> {
    let Some(clause) = Clause::of(formula) else { return Vec::new() };
    let depth = clause.depth();
    match clause {
        Clause::Initial(condition) => vec![("ENV_INIT", line(signals, &condition))],
        Clause::Step(rule) if depth == 0 => {
            vec![("ENV_INIT", line(signals, &rule)), ("ENV_TRANS", line(signals, &rule.delayed(1)))]
        }
        Clause::Step(rule) => vec![("ENV_TRANS", line(signals, &rule))],
        Clause::Justice(goal) => vec![("ENV_LIVENESS", line(signals, &goal))],
        Clause::Response { cause, effect } => {
            let is_free = |name: &String| {
                !spec.source.text.contains(name)
                    && signals.ids().all(|id| signals[id].name != *name)
            };
            let name = (1..)
                .map(|number: usize| format!("waiting{number}"))
                .find(is_free)
                .unwrap_or_default();
            let waiting = Formula::signal(signals.push(Signal::plain(&name, Role::Output)));
            let goes_on = Formula::and([Formula::or([waiting.clone(), cause]), effect.not()]);
            let rule = line(signals, &waiting.delayed(1).binary(Op::Iff, &goes_on));
            let rests = line(signals, &waiting.not());
            vec![
                ("OUTPUT", name),
                ("SYS_INIT", rests.clone()),
                ("SYS_TRANS", rule),
                ("ENV_LIVENESS", rests),
            ]
        }
    }
}

/// A clause on one line, for a report. A response is left as LTL, as it takes four.
pub fn summary(spec: &Spec, clause: &Formula) -> String {
    match sections(spec, &mut spec.signals.clone(), clause).as_slice() {
        all @ ([_] | [_, _]) => all
            .iter()
            .map(|(section, line)| format!("[{section}] {line}"))
            .collect::<Vec<_>>()
            .join("  "),
        _ => spec.signals.text(clause),
    }
}

pub fn splices(spec: &Spec, patch: &Patch) -> Vec<Splice> {
    let (mut signals, mut lines) = (spec.signals.clone(), vec!["# added by presume".to_string()]);
    lines.extend(patch.moved.iter().flat_map(|(_, line)| ["[ENV_INIT]".into(), line.clone()]));
    for clause in patch.clauses() {
        lines.extend(
            sections(spec, &mut signals, &clause)
                .into_iter()
                .flat_map(|(section, line)| [format!("[{section}]"), line]),
        );
    }
    appended(spec, &lines)
}
