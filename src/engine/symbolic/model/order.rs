//! A first order of the variables, from the structure of the requirements.
//!
//! Variables that share a requirement pull each other closer, as in Aloul, Markov and Sakallah's
//! FORCE, and small requirements pull hardest.

use crate::spec::{Domain, Formula, Spec, VariableId};

const ROUNDS: usize = 30;
/// Numbers with more bits than this take turns bit by bit with those that they share a requirement with.
const WIDEST_BLOCK: usize = 5;

/// The variables of each conjunct, under an implication too.
fn neighbourhoods(spec: &Spec) -> Vec<Vec<usize>> {
    let conjuncts = spec.requirements().iter().flat_map(|requirement| requirement.body.conjuncts());
    let variables = |formula: Formula| {
        spec.signals.variables_of(&formula).into_iter().map(VariableId::index).collect::<Vec<_>>()
    };
    let mut all: Vec<Vec<usize>> =
        conjuncts.map(variables).filter(|group| group.len() > 1).collect();
    all.sort();
    all.dedup();
    all
}

fn spread(groups: &[Vec<usize>], ranks: &[usize]) -> f64 {
    let span = |group: &Vec<usize>| {
        let places = || group.iter().map(|&variable| ranks[variable]);
        (places().max().unwrap_or(0) - places().min().unwrap_or(0)) as f64 / group.len() as f64
    };
    groups.iter().map(span).sum()
}

fn ranks_of(order: &[usize]) -> Vec<usize> {
    let mut ranks = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, &variable)| ranks[variable] = rank);
    ranks
}

fn pulled(groups: &[Vec<usize>], mut order: Vec<usize>) -> (f64, Vec<usize>) {
    let mut best = (spread(groups, &ranks_of(&order)), order.clone());
    for _ in 0..ROUNDS {
        let ranks = ranks_of(&order);
        let mut pulls: Vec<(f64, f64)> =
            ranks.iter().map(|&rank| (rank as f64 * 1e-3, 1e-3)).collect();
        for group in groups {
            let weight = 1.0 / (group.len() * group.len()) as f64;
            let centre = group.iter().map(|&variable| ranks[variable]).sum::<usize>() as f64
                / group.len() as f64;
            group.iter().for_each(|&variable| {
                pulls[variable] = (pulls[variable].0 + weight * centre, pulls[variable].1 + weight)
            });
        }
        order.sort_by(|&a, &b| (pulls[a].0 / pulls[a].1).total_cmp(&(pulls[b].0 / pulls[b].1)));
        let cost = spread(groups, &ranks_of(&order));
        if cost < best.0 {
            best = (cost, order.clone());
        }
    }
    best
}

/// Blocks of signals, each with its most significant bit first.
pub fn blocks(spec: &Spec) -> Vec<Vec<usize>> {
    let (signals, groups) = (&spec.signals, neighbourhoods(spec));
    let variables: Vec<VariableId> = signals.variables().collect();
    // Arrays mostly go together index by index, and so do names that end in a number.
    let number = |&variable: &usize| {
        let name = signals[variables[variable]].spelling.trim_end_matches(']');
        name[name.trim_end_matches(|c: char| c.is_ascii_digit()).len()..]
            .parse::<usize>()
            .ok()
            .filter(|_| !signals[variables[variable]].is_generated)
    };
    let declared: Vec<usize> = (0..variables.len()).collect();
    let mut by_index = declared.clone();
    by_index.sort_by_key(number);
    let (_, mut order) = [pulled(&groups, by_index), pulled(&groups, declared)]
        .into_iter()
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or_default();
    // A variable that most of the others depend on is best decided first.
    let mut degrees = vec![0; order.len()];
    groups.iter().flatten().for_each(|&variable| degrees[variable] += 1);
    let total: usize = degrees.iter().sum();
    order.sort_by_key(|&variable| degrees[variable] * degrees.len() <= 3 * total);

    let is_wide = |variable: usize| {
        matches!(signals[variables[variable]].domain, Domain::Integer { .. })
            && signals[variables[variable]].bits.len() > WIDEST_BLOCK
    };
    let (mut blocks, mut is_placed) = (Vec::new(), vec![false; order.len()]);
    for variable in order {
        let mut members = Vec::from_iter(
            (!std::mem::replace(&mut is_placed[variable], true)).then_some(variable),
        );
        let mut next = 0;
        while let Some(&member) = members.get(next).filter(|&&member| is_wide(member)) {
            let others = groups.iter().filter(|group| group.contains(&member)).flatten();
            members.extend(others.filter(|&&other| {
                is_wide(other) && !std::mem::replace(&mut is_placed[other], true)
            }));
            next += 1;
        }
        let bits = |&member: &usize| {
            signals[variables[member]]
                .bits
                .iter()
                .enumerate()
                .map(|(place, bit)| (place, bit.index()))
        };
        let mut block: Vec<(usize, usize)> = members.iter().flat_map(bits).collect();
        block.sort_by_key(|&(place, _)| std::cmp::Reverse(place));
        blocks.extend((!block.is_empty()).then(|| block.into_iter().map(|(_, bit)| bit).collect()));
    }
    blocks
}
