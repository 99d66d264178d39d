//! The nested fixpoints, for whichever player a predecessor function speaks for.

use super::rules::{Phase, Rule};
use crate::engine::symbolic::model::Tree;
use crate::logic::diagram::Set;

pub struct Solver<'s> {
    /// The states from which the player can make sure that the next one is in a set.
    pub before: &'s dyn Fn(&Set) -> Set,
    /// The solver stops as soon as this says that the outcome at the start is settled.
    pub is_start_in: Option<&'s dyn Fn(&Set) -> bool>,
    /// Whether to keep a strategy.
    pub records: bool,
}

/// A region, and the rules that win it.
#[derive(Clone)]
pub struct Solution {
    pub region: Set,
    pub rules: Vec<Rule>,
}

/// One node's part of the problem.
#[derive(Clone)]
struct Subgame<'t> {
    tree: &'t Tree,
    /// The states where the play goes on. Each is in none of the sets that the node lacks.
    inside: Set,
    /// The states where the player has won, as far as this node cares.
    escape: Set,
    depth: usize,
}

impl Solver<'_> {
    /// `care` is a set of states that no step leaves. Outside it, nothing is won.
    pub fn solve(&self, tree: &Tree, care: &Set) -> Solution {
        self.node(&Subgame {
            tree,
            inside: care.clone(),
            escape: care.diagrams().constant(false),
            depth: 0,
        })
    }

    /// The same for a player who loses when it has no move. It first solves the safety game, since
    /// most states break an invariant and would only slow down the search for each goal.
    pub fn solve_lasting(&self, tree: &Tree, care: &Set) -> Solution {
        let mut safe = care.clone();
        loop {
            let region = safe.and(&(self.before)(&safe));
            if self.is_start_in.is_some_and(|is_start_in| !is_start_in(&region)) {
                return Solution { region, rules: Vec::new() };
            }
            if region == safe {
                return self.solve(tree, &safe);
            }
            safe = region;
        }
    }

    fn node(&self, task: &Subgame) -> Solution {
        // If the states inside have none of the sets that a child lacks, every play that stays is
        // one of that child's, and the other children need no look.
        let mut deep_children = task.tree.children.iter().filter(|_| task.tree.height > 2);
        match deep_children.find(|(lacking, _)| !lacking.meets(&task.inside)) {
            Some((_, tree)) => self.node(&Subgame { tree, ..task.clone() }),
            None if task.tree.is_accepting => self.greatest(task),
            None => self.least(task),
        }
    }

    fn is_settled(&self, task: &Subgame, region: &Set, is_won: bool) -> bool {
        task.depth == 0 && self.is_start_in.is_some_and(|is_start_in| is_start_in(region) == is_won)
    }

    /// A greatest fixpoint: the player wins by staying inside, if it meets each child's goal in turn.
    fn greatest(&self, task: &Subgame) -> Solution {
        let Subgame { tree, inside, escape, depth } = task;
        let count = tree.children.len();
        let (mut region, mut rules, mut unchanged) =
            (inside.or(escape), vec![Vec::new(); count.max(1)], 0);
        let mut staying = inside.and(&(self.before)(&region));
        for turn in (0..count.max(1)).cycle() {
            let mut next = staying.or(escape);
            let mut own = Vec::new();
            match tree.children.get(turn) {
                Some((lacking, child)) => {
                    let (arrived, inside) =
                        (staying.and(lacking), staying.without(lacking).without(escape));
                    let part = self.node(&Subgame {
                        tree: child,
                        inside,
                        escape: escape.or(&arrived),
                        depth: depth + 1,
                    });
                    next = part.region;
                    if self.records {
                        let turn = Phase { depth: *depth, index: turn, count };
                        own.push(Rule::new(arrived.without(escape), &region).ending(turn));
                        own.extend(part.rules.into_iter().map(|rule| rule.during(turn)));
                    }
                }
                None if self.records => own.push(Rule::new(staying.without(escape), &region)),
                None => {}
            }
            rules[turn] = own;
            if next == region {
                unchanged += 1;
            } else {
                (region, unchanged) = (next, 0);
                if self.is_settled(task, &region, false) {
                    break;
                }
                staying = staying.and(&region).and(&(self.before)(&region));
            }
            if unchanged == count.max(1) {
                break;
            }
        }
        Solution { region, rules: rules.concat() }
    }

    /// A least fixpoint: the player has to escape, or to win within the states of one child.
    fn least(&self, task: &Subgame) -> Solution {
        let Subgame { tree, inside, escape, depth } = task;
        let (mut region, mut rules) = (escape.clone(), Vec::new());
        let mut unchanged = 0;
        for turn in (0..tree.children.len().max(1)).cycle() {
            let mut may_grow = unchanged == 0;
            while may_grow {
                let next = region.or(&inside.and(&(self.before)(&region)));
                may_grow = next != region;
                rules.extend(
                    (may_grow && self.records).then(|| Rule::new(next.without(&region), &region)),
                );
                region = next;
                if self.is_settled(task, &region, true) {
                    return Solution { region, rules };
                }
            }
            let Some((lacking, child)) = tree.children.get(turn) else { break };
            let rest = inside.without(lacking).without(&region);
            let part = (!rest.is_empty()).then(|| {
                self.node(&Subgame {
                    tree: child,
                    inside: rest,
                    escape: region.clone(),
                    depth: depth + 1,
                })
            });
            match part.filter(|part| part.region != region) {
                Some(part) => {
                    rules.extend(part.rules);
                    (region, unchanged) = (part.region, 0);
                }
                None => unchanged += 1,
            }
            if unchanged == tree.children.len() || self.is_settled(task, &region, true) {
                break;
            }
        }
        Solution { region, rules }
    }
}
