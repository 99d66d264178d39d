//! The places in a line where an exception can go, and the line with exceptions there.

use crate::repair::trial::Place;
use crate::spec::Op;
use crate::spec::syntax::{Kind, Node, Path};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `node && !exception`.
    Premise,
    /// `node || exception`.
    WayOut,
    /// `!exception -> node`.
    Guard,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Site {
    pub path: Path,
    pub form: Form,
    /// What the exception excuses: a node, and the constant that no trace lets it be. `None` beside
    /// `<->` and in a define, where an exception also adds a demand.
    pub demand: Option<(Path, bool)>,
    /// It lies under a temporal operator, after the step of the premise.
    pub is_later: bool,
}

fn below(path: &[usize], position: usize) -> Path {
    [path, &[position]].concat()
}

struct Finder<'p> {
    place: &'p Place<'p>,
    sites: Vec<Site>,
}

impl Finder<'_> {
    fn add(&mut self, path: &[usize], form: Form, demand: Option<(Path, bool)>, is_later: bool) {
        self.sites.push(Site { path: path.into(), form, demand, is_later });
    }

    fn node(&self, path: &[usize]) -> &Node {
        self.place.entry.tree.at(path)
    }

    /// A whole rule, which holds at each step or in the first.
    fn rule(&mut self, path: &[usize]) {
        let node = self.node(path).clone();
        let last = below(path, node.args.len().saturating_sub(1));
        match &node.kind {
            Kind::Timed(crate::spec::syntax::When::Often) => self.way_out(&last),
            Kind::Head { .. } | Kind::Timed(_) | Kind::Conjunct | Kind::Logic(Op::Always) => {
                self.rule(&last)
            }
            Kind::Quantifier { all: true, .. } => self.rule(&last),
            Kind::Logic(Op::And) => {
                (0..node.args.len()).for_each(|position| self.rule(&below(path, position)))
            }
            Kind::Logic(Op::Implies) => {
                self.premise(&below(path, 0), Some((last.clone(), false)));
                self.conclusion(&last);
            }
            Kind::Logic(Op::Not) if node.args[0].is(Op::And) => {
                self.add(&last, Form::Premise, Some((last.clone(), true)), false)
            }
            Kind::Logic(Op::Or) => {
                self.add(path, Form::WayOut, Some((path.into(), false)), false);
                (0..node.args.len()).for_each(|position| self.conclusion(&below(path, position)));
            }
            Kind::Logic(Op::Eventually | Op::Iff) | Kind::Window(_) => self.conclusion(path),
            Kind::Counts { .. } => self.premise(&last, None),
            // A pattern of Spectra, which takes its triggers first and its response last.
            Kind::Call if self.is_pattern(path) => {
                self.way_out(&last);
                if node.args.len() > 1 {
                    self.add(&below(path, 0), Form::Premise, Some((last, false)), false);
                }
            }
            _ => {
                self.add(path, Form::Guard, Some((path.into(), false)), false);
                self.conclusion(path);
            }
        }
    }

    fn is_pattern(&self, path: &[usize]) -> bool {
        path.len() == 1
            && matches!(self.place.entry.tree.kind, Kind::Head { .. })
            && !self.node(path).args.is_empty()
    }

    fn premise(&mut self, path: &[usize], demand: Option<(Path, bool)>) {
        self.add(path, Form::Premise, demand.clone(), false);
        let node = self.node(path);
        for position in (0..node.args.len()).filter(|_| node.is(Op::Or)).collect::<Vec<_>>() {
            self.add(&below(path, position), Form::Premise, demand.clone(), false);
        }
    }

    /// What is demanded once the premise holds. An exception at the same step joins the premise.
    fn conclusion(&mut self, path: &[usize]) {
        let node = self.node(path).clone();
        let last = below(path, node.args.len().saturating_sub(1));
        match &node.kind {
            Kind::Logic(Op::Implies) => self.rule(path),
            Kind::Logic(Op::And | Op::Or) => {
                (0..node.args.len()).for_each(|position| self.conclusion(&below(path, position)))
            }
            Kind::Logic(Op::Iff) => {
                // The side that says when the other one is due: the earlier, or else the longer.
                let rank = |position: usize| {
                    (!node.args[position].is_temporal(), node.args[position].length())
                };
                for position in (0..2).filter(|&position| rank(position) >= rank(1 - position)) {
                    self.add(&below(path, position), Form::Premise, None, false);
                    self.add(&below(path, position), Form::WayOut, None, false);
                }
            }
            Kind::Logic(Op::Next) if !self.place.printer.is_ltl() => {}
            Kind::Logic(Op::Until | Op::WeakUntil) => {
                self.way_out(&last);
                self.way_out(&below(path, 0));
            }
            Kind::Logic(Op::Next | Op::Eventually | Op::Always | Op::Release) | Kind::Window(_) => {
                self.way_out(&last)
            }
            _ => {}
        }
    }

    fn way_out(&mut self, path: &[usize]) {
        let node = self.node(path);
        match node.kind {
            Kind::Logic(Op::Next | Op::Eventually | Op::Always | Op::Until | Op::WeakUntil)
            | Kind::Window(_)
                if self.place.printer.is_ltl() =>
            {
                self.conclusion(path)
            }
            _ => self.add(path, Form::WayOut, Some((path.into(), false)), true),
        }
    }
}

/// Of two sites that would both do, the later in this list is the better: a way out under a temporal
/// operator also covers an obstacle that comes after the trigger.
pub fn sites(place: &Place) -> Vec<Site> {
    let mut finder = Finder { place, sites: Vec::new() };
    match place.entry.defines {
        Some(_) => [Form::Premise, Form::WayOut]
            .into_iter()
            .for_each(|form| finder.add(&[], form, None, false)),
        None => finder.rule(&place.path),
    }
    finder.sites.sort_by_key(|site| site.is_later);
    finder.sites
}

/// `tree` with each condition as an exception at its site.
pub fn excused(place: &Place, tree: &Node, exceptions: &[(&Site, &Node)]) -> Option<Node> {
    let (printer, mut sites) =
        (&place.printer, Vec::from_iter(exceptions.iter().map(|(site, _)| *site)));
    // A change leaves the paths above it as they are.
    sites.sort_by_key(|site| std::cmp::Reverse(site.path.clone()));
    sites.dedup();
    sites.into_iter().try_fold(tree.clone(), |tree, site| {
        let mut conditions = exceptions
            .iter()
            .filter(|(other, _)| *other == site)
            .rev()
            .map(|(_, condition)| *condition);
        printer.replaced(&tree, &site.path, |node| match site.form {
            Form::WayOut => {
                conditions.try_fold(node.clone(), |all, one| printer.joined(Op::Or, &all, one))
            }
            Form::Premise => conditions.try_fold(node.clone(), |all, one| {
                printer.joined(Op::And, &all, &printer.negated(one)?)
            }),
            Form::Guard => {
                let absent = conditions.map(|one| printer.negated(one)).collect::<Option<_>>()?;
                printer.apply(Op::Implies, vec![printer.apply(Op::And, absent)?, node.clone()])
            }
        })
    })
}

/// The excused line with what it demands made impossible. A trace meets this one exactly if the
/// excused line never asks anything of it. `None` if the line has no such reading.
pub fn unasked(place: &Place, exceptions: &[(&Site, &Node)]) -> Option<Node> {
    let mut demands: Vec<&(Path, bool)> =
        exceptions.iter().map(|(site, _)| site.demand.as_ref()).collect::<Option<_>>()?;
    // A demand that holds a site is made impossible there, or the exception would be lost with it.
    let holds_site = |path: &Path| {
        exceptions
            .iter()
            .any(|(site, _)| site.path.len() > path.len() && site.path.starts_with(path))
    };
    demands.retain(|(path, _)| !holds_site(path));
    demands.sort_by_key(|(path, _)| std::cmp::Reverse(path.clone()));
    let emptied =
        demands.into_iter().try_fold(place.entry.tree.clone(), |tree, (path, value)| {
            place.printer.replaced(&tree, path, |_| place.printer.constant(*value))
        })?;
    excused(place, &emptied, exceptions)
}
