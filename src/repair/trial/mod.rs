//! Reads a changed file back, and asks the engine about it.
//!
//! A change means what the file's own reader makes of its text. Nothing is certified of a formula
//! that was not read from the text that the user gets.

mod read_back;
mod renumber;

pub use read_back::reads_back;

use super::choice::{Change, Choice, Edit, Kind, Price};
use crate::engine::Engine;
use crate::explain::{Background, Core, Demand, Scenario, occurrence, together, without};
use crate::read::Reader;
use crate::spec::syntax::{Entry, Node, Outline, Path};
use crate::spec::{Contract, Error, Formula, Op, Origin, Requirement, Section, Span, Spec};
use crate::write::{Patch, Printer, Splice, spliced};

/// A line with more atoms was made by a program, and nobody wants it back with one more.
const LONGEST_LINE: usize = 60;

/// What all the conflicts of a specification share.
#[derive(Clone, Copy)]
pub struct Setting<'s> {
    pub reader: &'s Reader,
    pub outline: &'s Outline,
    /// Whether the specification has a good trace.
    pub is_satisfiable: bool,
    /// Whether the system can make the declared assumptions fail from the start.
    pub is_vacuous: bool,
}

/// One conflict, with what it takes to try changes to it.
#[derive(Clone, Copy)]
pub struct Bench<'e> {
    pub engine: &'e dyn Engine,
    pub setting: Setting<'e>,
    pub core: &'e Core,
    /// The specification has a conflict that shares no guarantee with this one.
    pub has_other: bool,
    /// The situation that a change to a line has to settle, if one is known.
    pub scenario: Option<&'e Scenario>,
}

/// A line in the syntax tree of its entry.
pub struct Place<'e> {
    pub entry: &'e Entry,
    pub path: Path,
    pub printer: Printer,
}

impl Place<'_> {
    pub fn node(&self) -> &Node {
        self.entry.tree.at(&self.path)
    }

    /// The entry with the node at `path` changed.
    pub fn with(&self, path: &[usize], change: impl FnOnce(&Node) -> Option<Node>) -> Option<Node> {
        self.printer.replaced(&self.entry.tree, path, change)
    }

    /// What puts `tree` in the place of the entry, if the language can spell it on as many lines.
    pub fn splice(&self, tree: &Node) -> Option<Splice> {
        let (old, new) = (self.entry.tree.text(), self.printer.print(tree)?);
        let breaks = |text: &str| text.matches(['\n', '\r']).count();
        let is_clumsy = repeats_operand(tree) && !repeats_operand(&self.entry.tree);
        (old != new && breaks(&old) == breaks(&new) && !is_clumsy)
            .then_some((self.entry.tree.span, new))
    }
}

fn repeats_operand(tree: &Node) -> bool {
    tree.has(&|node| {
        let keys = || node.args.iter().map(Node::key).collect::<rustc_hash::FxHashSet<_>>();
        (node.is(Op::And) || node.is(Op::Or)) && keys().len() < node.args.len()
    })
}

/// The specification after a change, over the variables of the unchanged one.
pub struct Trial {
    pub patch: Patch,
    pub spec: Spec,
    /// Positions in its requirements: the lines of the conflict, and the lines that were rewritten.
    lines: Vec<usize>,
    edited: Vec<usize>,
    set_aside: Vec<Span>,
}

/// Where `span` of the old text is in the new one. A splice that it touches is taken in whole.
fn moved(span: Span, splices: &[Splice]) -> Span {
    let (mut start, mut end, mut shift) = (None, None, 0isize);
    for (old, text) in splices {
        let new = old.start.saturating_add_signed(shift);
        if span.start < old.end {
            start.get_or_insert(span.start.min(old.start).saturating_add_signed(shift));
        }
        if span.end <= old.start {
            end.get_or_insert(span.end.saturating_add_signed(shift));
        } else if span.end <= old.end {
            end.get_or_insert(new + text.len());
        }
        shift += text.len() as isize - (old.end - old.start) as isize;
    }
    let after_all = |offset: usize| offset.saturating_add_signed(shift);
    Span::new(start.unwrap_or(after_all(span.start)), end.unwrap_or(after_all(span.end)))
}

/// Those of `these` that `those` do not have.
fn lacking<'r>(these: &'r Spec, those: &Spec) -> Vec<&'r Requirement> {
    let known: rustc_hash::FxHashSet<(Section, &Formula)> =
        those.requirements().iter().map(|one| (one.section, &one.body)).collect();
    these.requirements().iter().filter(|one| !known.contains(&(one.section, &one.body))).collect()
}

impl Trial {
    fn at(&self, positions: &[usize]) -> Vec<&Requirement> {
        positions.iter().map(|&position| &self.spec.requirements()[position]).collect()
    }

    /// The requirements of the conflict's game.
    pub fn small(&self) -> Vec<&Requirement> {
        let is_admitted =
            |rule: &Requirement| !self.set_aside.iter().any(|entry| entry.contains(rule.span));
        Background::new(&self.spec).around(self.at(&self.lines), &is_admitted)
    }

    pub fn edited(&self) -> Vec<&Requirement> {
        self.at(&self.edited)
    }

    /// All of the requirements if `is_whole`, and else those of the conflict's game.
    pub fn scope(&self, is_whole: bool) -> Vec<&Requirement> {
        if is_whole { Vec::from_iter(self.spec.requirements()) } else { self.small() }
    }

    pub fn game(&self, requirements: &[&Requirement]) -> Contract {
        Contract::new(requirements.iter().copied(), self.spec.strict)
    }
}

impl<'e> Bench<'e> {
    pub fn spec(&self) -> &'e Spec {
        self.engine.spec()
    }

    /// `None` for a line that has no text of its own, or is too long to edit.
    pub fn place(&self, line: &Requirement) -> Option<Place<'e>> {
        let (entry, path) = self.setting.outline.find(line.span)?;
        Some(self.place_in(entry, path)).filter(|place| place.node().length() <= LONGEST_LINE)
    }

    pub fn place_in(&self, entry: &'e Entry, path: Path) -> Place<'e> {
        Place { entry, path, printer: Printer::new(self.setting.outline, entry.notation) }
    }

    pub fn read_tree(&self, place: &Place, tree: &Node) -> Option<Trial> {
        self.read(Patch { replaced: vec![place.splice(tree)?], ..Patch::default() })
    }

    /// `None` if the changed text is refused, gets a new warning, or needs a new variable.
    pub fn read(&self, patch: Patch) -> Option<Trial> {
        let (old, splices) = (self.spec(), patch.splices(self.spec()).ok()?);
        self.engine.effort().spend(8 * old.source.text.len());
        let new = self.setting.reader.reread(old, spliced(&old.source.text, &splices)).ok()?;
        let is_new_doubt = |doubt: &crate::spec::Diagnostic| {
            !doubt.message().contains("never used")
                && old.warnings.iter().all(|known| known.message() != doubt.message())
        };
        if new.warnings.iter().any(is_new_doubt) {
            return None;
        }
        let spec = renumber::like(old, new)?;
        let own = self.core.whole_lines(old);
        // A line of the conflict is known by its entry and its instance. Of an entry with several
        // conjuncts, those that were not in the conflict are known by their text.
        let is_line = |one: &Requirement| {
            own.iter().any(|line| {
                let text = spec.source.slice(one.span);
                let is_bystander = |other: &Requirement| {
                    other.entry == line.entry && old.source.slice(other.span) == text
                };
                let has_instance = |other: &Requirement| {
                    other.entry == line.entry && other.instance == one.instance
                };
                moved(line.entry, &splices).contains(one.span)
                    && (one.origin == Origin::Definition) == (line.origin == Origin::Definition)
                    && (one.instance == line.instance
                        || !old.requirements().iter().any(has_instance))
                    && (old.source.slice(line.span) == text
                        || !old.requirements().iter().any(is_bystander))
            })
        };
        let rewritten: Vec<Span> =
            patch.replaced.iter().map(|(span, _)| moved(*span, &splices)).collect();
        let is_edited = |one: &Requirement| {
            let is_untouched = |other: &Requirement| {
                other.body == one.body
                    && old.source.slice(other.span) == spec.source.slice(one.span)
            };
            one.origin != Origin::Definition
                && rewritten.iter().any(|span| span.contains(one.span))
                && !old.requirements().iter().any(is_untouched)
        };
        let positions = |test: &dyn Fn(&Requirement) -> bool| -> Vec<usize> {
            (0..spec.requirements().len()).filter(|&at| test(&spec.requirements()[at])).collect()
        };
        let (lines, mut edited) = (positions(&is_line), positions(&is_edited));
        if edited.is_empty() && !patch.replaced.is_empty() {
            // A define was rewritten, and with it each line that uses it.
            let changed = lacking(&spec, old);
            edited = positions(&|one| {
                one.origin != Origin::Definition
                    && changed.iter().any(|new| std::ptr::eq(*new, one))
            });
        }
        if edited.is_empty() {
            // A family that only lost some of its indices has changed as a whole.
            edited = positions(&|one| {
                !one.instance.is_empty()
                    && one.origin != Origin::Definition
                    && rewritten.iter().any(|span| span.contains(one.span))
                    && !lacking(old, &spec).is_empty()
            });
        }
        let set_aside = self.core.set_aside.iter().map(|&entry| moved(entry, &splices)).collect();
        Some(Trial { patch, spec, lines, edited, set_aside })
    }

    /// Whether the system wins the conflict's game, and not just by staying out of the scenario.
    pub fn is_cleared(&self, trial: &Trial) -> Result<bool, Error> {
        let (game, signals) = (trial.game(&trial.small()), &self.spec().signals);
        let is_avoidable = |scenario: &&Scenario| {
            scenario.facts.iter().any(|fact| signals.mentions_output(&fact.literal))
        };
        let Some(scenario) = self.scenario.filter(is_avoidable) else {
            return self.engine.system_wins(&game);
        };
        let mut owed = trial.small();
        owed.retain(|one| !one.section.is_assumption());
        let situation = occurrence(&scenario.facts, scenario.is_at_start, &Formula::constant(true));
        Ok(self.engine.system_wins(&game)?
            && self.engine.has_trace(&trial.game(&owed), &situation)?)
    }

    pub fn demand(&self, line: &Requirement) -> Demand {
        let mut clashing = self.core.lines();
        clashing.retain(|one| self.scenario.is_none_or(|scenario| scenario.involves(one)));
        Demand::of(self.spec(), line, &clashing)
    }

    /// Whether the whole specification is realizable after a change to the lines of this conflict.
    pub fn suffices(&self, trial: &Trial) -> Result<bool, Error> {
        let is_own =
            |one: &&Requirement| self.core.guarantees.iter().any(|line| line.span == one.span);
        let is_local =
            lacking(self.spec(), &trial.spec).iter().all(is_own) && trial.patch.moved.is_empty();
        Ok(!(self.has_other && is_local) && self.engine.system_wins(&trial.spec.game())?)
    }

    /// Whether the change lets the system win by making an assumption fail, which it could not before.
    pub fn invites_cheating(&self, trial: &Trial) -> Result<bool, Error> {
        let breaking = |spec: &Spec| {
            let all = Background::new(spec).around(Vec::new(), &|_| true);
            Contract::new(all, spec.strict).with(Section::Guarantee, Formula::constant(false))
        };
        let after = breaking(&trial.spec);
        Ok(!self.setting.is_vacuous
            && after != breaking(self.spec())
            && self.engine.system_wins(&after)?)
    }

    /// An edit that clears the conflict, as a choice. `None` if the edited lines ask nothing that
    /// the other lines of the conflict do not, if no good trace is left, or if the verdict becomes vacuous.
    pub fn certified(&self, kind: Kind, trial: &Trial) -> Result<Option<Choice>, Error> {
        let (engine, edited, anything) = (self.engine, trial.edited(), Formula::constant(true));
        if edited.is_empty() || self.invites_cheating(trial)? {
            return Ok(None);
        }
        let suffices = self.suffices(trial)?;
        let scope = trial.scope(suffices);
        let asks_more = |scope: &[&Requirement]| {
            engine.has_trace(&trial.game(&without(scope, &edited)), &together(&edited).not())
        };
        let is_implied = !asks_more(&scope)?;
        // With an exception the line still records what its author wants, which a removal would not.
        let may_be_implied = kind == Kind::Exception && suffices;
        if (is_implied && !(may_be_implied && asks_more(&trial.small())?))
            || !engine.has_trace(&trial.game(&scope), &anything)?
        {
            return Ok(None);
        }
        let change = Change::Edit(self.edit(trial));
        Ok(Some(Choice {
            kind,
            change,
            patch: trial.patch.clone(),
            suffices,
            prices: Vec::from_iter(is_implied.then_some(Price::Implied)),
            cost: 0,
        }))
    }

    pub fn edit(&self, trial: &Trial) -> Edit {
        let (source, mut lines) = (&self.spec().source, Vec::new());
        let mut entries = trial.patch.replaced.clone();
        entries.sort_by_key(|(span, _)| span.start);
        for (span, text) in &entries {
            let mut start = span.start;
            for (old, new) in source.slice(*span).split(['\n', '\r']).zip(text.split(['\n', '\r']))
            {
                let from = start + old.len() - old.trim_start().len();
                let was = Span::new(from, from + old.trim().len());
                lines.extend((old != new).then(|| (was, new.trim().to_string())));
                start += old.len() + 1;
            }
        }
        let formulas = |these: &Spec, those: &Spec| {
            lacking(these, those).iter().map(|one| one.formula()).collect()
        };
        let (removed, added) =
            (formulas(self.spec(), &trial.spec), formulas(&trial.spec, self.spec()));
        Edit { lines, entries, removed, added }
    }

    /// What an edit that demands something new takes away: a value of an output, or the premise of
    /// a line. What no good trace had before the edit is not its price.
    pub fn loss(&self, trial: &Trial, suffices: bool) -> Result<Option<Price>, Error> {
        const MOST_WISHES: usize = 16;
        let (engine, spec, signals) = (self.engine, self.spec(), &self.spec().signals);
        let (scope, edited) = (trial.scope(suffices), trial.edited());
        let (after, before) = (trial.game(&scope), trial.game(&without(&scope, &edited)));
        let concerned = Formula::and([together(&edited), together(&self.core.lines())]);
        let outputs = signals.variables_of(&concerned).into_iter().filter(|&id| {
            signals[id].role == crate::spec::Role::Output
                && !signals[id].is_generated
                && signals[id].bits.len() <= 2
        });
        let bans = outputs.flat_map(|variable| {
            signals[variable].values().map(move |value| {
                (signals.has_value(variable, value), Price::Bans { variable, value })
            })
        });
        let premise = |line: &Requirement| crate::logic::phrase::premise(&line.formula());
        let lines = edited.iter().copied().chain(self.core.lines());
        let silences = lines.filter_map(|line| {
            let old = spec.requirements().iter().find(|one| {
                spec.source.line_of(one.span.start) == trial.spec.source.line_of(line.span.start)
            });
            let is_edited = edited.iter().any(|one| std::ptr::eq(*one, line));
            Some((
                premise(line)?,
                Price::Silences(old.filter(|_| is_edited).unwrap_or(line).clone()),
            ))
        });
        let mut witnesses: Vec<crate::spec::Lasso> = Vec::new();
        for (condition, price) in bans.chain(silences).take(MOST_WISHES) {
            let wish = condition.eventually();
            if !witnesses.iter().any(|witness| witness.satisfies(&wish)) {
                match engine.trace(&after, &wish)? {
                    Some(witness) => witnesses.push(witness),
                    None if engine.has_trace(&before, &wish)? => return Ok(Some(price)),
                    None => {}
                }
            }
        }
        Ok(None)
    }
}
