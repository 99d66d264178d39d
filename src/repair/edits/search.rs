//! The likeliest changes first: read the file again, play the conflict, and then the whole game.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::mutations::Mutator;
use super::tokens::Tokens;
use crate::engine::Engine;
use crate::explain::without;
use crate::logic::phrase::premise;
use crate::repair::offer::{Edit, Price};
use crate::spec::{
    Contract, Error, Formula, Language, Lasso, Op, Requirement, Role, Section, Span, Spec,
};

/// Random traces on which two versions of a line are told apart.
const PROBES: usize = 48;
const LONGEST_LINE: usize = 400;
const MOST_NEIGHBOURS: usize = 16;
/// An edit that costs this much more than the best one is not worth looking for.
const SPREAD: usize = 12;

/// A certified edit.
#[derive(Debug, Clone)]
pub struct Rewrite {
    pub edit: Edit,
    pub price: Option<Price>,
    /// Lower is better.
    pub score: usize,
}

struct Mutant {
    cost: usize,
    entry: Span,
    span: Span,
    text: String,
}

pub struct Rewriter<'e> {
    pub engine: &'e dyn Engine,
    pub core: &'e [Requirement],
    /// Reads a changed text of the source.
    pub reread: &'e dyn Fn(String) -> Result<Spec, Error>,
}

fn together(requirements: &[&Requirement]) -> Formula {
    Formula::and(requirements.iter().map(|one| one.formula()))
}

/// Those of `these` that `those` do not have.
fn lacking<'r>(these: &'r Spec, those: &Spec) -> Vec<&'r Requirement> {
    let known: FxHashSet<(Section, &Formula)> =
        those.requirements().iter().map(|one| (one.section, &one.body)).collect();
    these.requirements().iter().filter(|one| !known.contains(&(one.section, &one.body))).collect()
}

impl Rewriter<'_> {
    /// The entries of the conflict without which the rest is realizable.
    fn suspects(&self) -> Result<Vec<Span>, Error> {
        let (spec, mut suspects) = (self.engine.spec(), Vec::new());
        let guarantees = self.core.iter().filter(|one| !one.section.is_assumption());
        let mut entries: Vec<Span> = guarantees.map(|one| one.entry).collect();
        entries.dedup();
        for entry in entries {
            let mut rest = spec.guarantees();
            rest.retain(|one| one.entry != entry);
            if self.engine.system_wins(&spec.contract_with(&rest))? {
                suspects.push(entry);
            }
        }
        Ok(suspects)
    }

    /// The atoms of the other lines of the conflict and of those that share a variable with it, both ways.
    fn neighbours(&self, entry: Span) -> Vec<String> {
        let signals = &self.engine.spec().signals;
        let mut atoms: Vec<Formula> = Vec::new();
        let (own, others): (Vec<&Requirement>, Vec<&Requirement>) =
            self.core.iter().partition(|one| one.entry == entry);
        let subjects = signals.variables_of(&together(&own));
        let mut near = self.engine.spec().guarantees();
        near.retain(|one| signals.variables_of(&one.body).iter().any(|id| subjects.contains(id)));
        near.sort_by_key(|one| one.entry.start.abs_diff(entry.start));
        for requirement in others.into_iter().chain(near) {
            requirement.body.visit_as_written(&mut |part| {
                let is_generated =
                    || signals.variables_of(part).iter().any(|&id| signals[id].is_generated);
                if part.is_atom() && part.is_boolean() && !atoms.contains(part) && !is_generated() {
                    atoms.push(part.clone());
                }
            });
        }
        let both = atoms.iter().flat_map(|atom| [atom.not(), atom.clone()]);
        both.map(|literal| signals.text(&literal)).take(MOST_NEIGHBOURS).collect()
    }

    fn mutants(&self, entry: Span) -> Vec<Mutant> {
        let spec = self.engine.spec();
        let (source, neighbours, mut all) = (&spec.source, self.neighbours(entry), Vec::new());
        for line in source.line_of(entry.start)..=source.line_of(entry.end) {
            let whole = source.line_span(line);
            let (start, end) = (whole.start.max(entry.start), whole.end.min(entry.end));
            let is_spectra = spec.signals.language == Language::Spectra;
            let outer = Tokens::new(&source.text[start..end.max(start)], is_spectra);
            if outer.len() == 0 || end - start > LONGEST_LINE {
                continue;
            }
            let bytes = outer.bytes(&(0..outer.len()));
            let span = Span::new(start + bytes.start, start + bytes.end);
            let mutator = Mutator {
                tokens: Tokens::new(source.slice(span), is_spectra),
                signals: &spec.signals,
                neighbours: &neighbours,
            };
            all.extend(mutator.all().into_iter().map(|(cost, text)| Mutant {
                cost,
                entry,
                span,
                text,
            }));
        }
        all
    }

    /// The specification after the change, if it has the same variables.
    fn read(&self, mutant: &Mutant) -> Option<Spec> {
        let (spec, span) = (self.engine.spec(), mutant.span);
        let text = &spec.source.text;
        self.engine.effort().charge(8 * text.len());
        let changed =
            (self.reread)([&text[..span.start], &mutant.text, &text[span.end..]].concat()).ok()?;
        let (old, new) = (&spec.signals, &changed.signals);
        let is_alike = old.len() == new.len()
            && old.ids().all(|id| (&old[id].name, old[id].role) == (&new[id].name, new[id].role));
        let has_new_doubt = changed.warnings.iter().any(|new| {
            !new.message().contains("never used")
                && spec.warnings.iter().all(|old| old.message() != new.message())
        });
        (is_alike && !has_new_doubt).then_some(changed)
    }

    /// Best first, and whether the budget ran out.
    pub fn ranked(&self) -> Result<(Vec<Rewrite>, bool), Error> {
        let (engine, effort, mut found) =
            (self.engine, self.engine.effort(), Vec::<Rewrite>::new());
        engine.stage("searching for a slip");
        let (spec, mut rng) = (engine.spec(), Rng::with_seed(0));
        let mut probe = |_| {
            let bias = [0.2, 0.5, 0.8][rng.usize(..3)];
            let steps =
                (0..8).map(|_| spec.signals.ids().map(|_| rng.f64() < bias).collect()).collect();
            Lasso { steps, loop_start: [7, 7, 5, 0][rng.usize(..4)] }
        };
        let probes: Vec<Lasso> = (0..PROBES).map(&mut probe).collect();
        let finished = effort.attempt(effort.budget.edits, || {
            let mut mutants: Vec<Mutant> =
                self.suspects()?.into_iter().flat_map(|entry| self.mutants(entry)).collect();
            mutants.sort_by_key(|mutant| mutant.cost);
            let (mut texts, mut meanings) = (FxHashSet::default(), FxHashSet::default());
            for mutant in
                mutants.iter().filter(|mutant| texts.insert((mutant.span.start, &mutant.text)))
            {
                effort.spend(1);
                if effort.is_exhausted()
                    || found.iter().any(|best| best.score + SPREAD < mutant.cost)
                {
                    break;
                }
                let Some(changed) = self.read(mutant) else { continue };
                let (removed, added) = (lacking(spec, &changed), lacking(&changed, spec));
                let (old, new) = (fingerprint(&removed, &probes), fingerprint(&added, &probes));
                // Only a line that allows something new can help.
                let allows_more = old.iter().zip(&new).any(|(old, new)| !old && *new);
                let is_probed = old.contains(&false) && old.contains(&true);
                let key = (
                    mutant.entry.start,
                    if is_probed { Ok((old.clone(), new.clone())) } else { Err(together(&added)) },
                );
                if !removed.is_empty() && (allows_more || !is_probed) && meanings.insert(key) {
                    found.extend(self.certified(mutant, &changed, &removed, &added)?);
                }
            }
            Ok(())
        })?;
        found.sort_by_key(|rewrite| rewrite.score);
        Ok((found, finished.is_none()))
    }

    fn certified(
        &self,
        mutant: &Mutant,
        changed: &Spec,
        removed: &[&Requirement],
        added: &[&Requirement],
    ) -> Result<Option<Rewrite>, Error> {
        let (engine, spec, game) = (self.engine, self.engine.spec(), changed.game());
        let kept =
            self.core.iter().filter(|one| !removed.contains(one) && !one.section.is_assumption());
        let conflict = changed
            .game_of(changed.assumptions().into_iter().chain(kept).chain(added.iter().copied()));
        if changed.assumptions().len() != spec.assumptions().len()
            || !engine.system_wins(&conflict)?
            || !engine.system_wins(&game)?
        {
            return Ok(None);
        }
        // The new line is all of its entry, also the parts that the change left alone.
        let end = mutant.entry.end + mutant.text.len() - (mutant.span.end - mutant.span.start);
        let mut line = changed.guarantees();
        line.retain(|one| {
            (mutant.entry.start..=end).contains(&one.span.start) && one.entry.start < end
        });
        let others = changed.contract_with(&without(&changed.guarantees(), &line));
        if !engine.has_trace(&others, &together(&line).not())?
            || !engine.has_trace(&game, &Formula::constant(true))?
        {
            return Ok(None);
        }

        let variables = |lines: &[&Requirement]| spec.signals.variables_of(&together(lines));
        let old_line: Vec<&Requirement> =
            spec.guarantees().into_iter().filter(|one| one.entry == mutant.entry).collect();
        let price = match self.loss(changed, &game, &line)? {
            None if self.is_evaded(&game, &old_line, &line)? => Some(Price::Evaded),
            price => price,
        };
        let forgets = variables(&old_line).iter().any(|id| !variables(&line).contains(id));
        let is_output = |lines: &[&Requirement]| spec.signals.mentions_output(&together(lines));
        let loses_grip = is_output(&old_line) && !is_output(&line);
        let score = mutant.cost
            + price.as_ref().map_or(0, |price| if matches!(price, Price::Evaded) { 5 } else { 12 })
            + 4 * usize::from(forgets)
            + 10 * usize::from(loses_grip);
        let formulas = |lines: &[&Requirement]| lines.iter().map(|one| one.formula()).collect();
        let edit = Edit {
            span: mutant.span,
            text: mutant.text.clone(),
            removed: formulas(removed),
            added: formulas(added),
        };
        Ok(Some(Rewrite { edit, price, score }))
    }

    /// Whether the system can win while it keeps a premise false that it had no say in before.
    fn is_evaded(
        &self,
        game: &Contract,
        old: &[&Requirement],
        new: &[&Requirement],
    ) -> Result<bool, Error> {
        let premises = |line: &[&Requirement]| -> Option<Vec<Formula>> {
            line.iter().map(|one| premise(&one.formula())).collect()
        };
        let has_say = |premises: &[Formula]| {
            premises.iter().any(|one| self.engine.spec().signals.mentions_output(one))
        };
        match (premises(old), premises(new)) {
            (Some(old), Some(new)) if !has_say(&old) && has_say(&new) => {
                self.engine.system_wins(&game.clone().with(Section::Assert, Formula::or(new).not()))
            }
            _ => Ok(false),
        }
    }

    /// An output of the conflict that can no longer take one of its values, or a guarantee left idle.
    fn loss(
        &self,
        changed: &Spec,
        game: &Contract,
        line: &[&Requirement],
    ) -> Result<Option<Price>, Error> {
        let (engine, signals) = (self.engine, &changed.signals);
        let concerned = Formula::and([together(line), together(&Vec::from_iter(self.core))]);
        let outputs = signals.variables_of(&concerned).into_iter().filter(|&id| {
            signals[id].role == Role::Output
                && !signals[id].is_generated
                && signals[id].bits.len() <= 2
        });
        let bans = outputs.flat_map(|variable| {
            signals[variable].values().map(move |value| {
                (signals.has_value(variable, value).delayed(1), Price::Bans { variable, value })
            })
        });
        let idles = line
            .iter()
            .filter_map(|&one| Some((premise(&one.formula())?, Price::Silences(one.clone()))));
        let mut witnesses: Vec<Lasso> = Vec::new();
        for (condition, price) in bans.chain(idles).take(MOST_NEIGHBOURS) {
            let wish = condition.under(Op::Next).unwrap_or(&condition).eventually();
            if !witnesses.iter().any(|witness| witness.satisfies(&wish)) {
                match engine.trace(game, &wish)? {
                    Some(witness) => witnesses.push(witness),
                    None => return Ok(Some(price)),
                }
            }
        }
        Ok(None)
    }
}

/// Whether the lines hold from each step of each probe, and for an invariant whether its body does.
fn fingerprint(lines: &[&Requirement], probes: &[Lasso]) -> Vec<bool> {
    let all = together(lines);
    let bodies: Option<Vec<Formula>> =
        all.operands(Op::And).iter().map(|one| one.under(Op::Always).cloned()).collect();
    let probed = bodies.map_or(all, Formula::and);
    probes.iter().flat_map(|probe| probe.truth(&probed)).collect()
}
