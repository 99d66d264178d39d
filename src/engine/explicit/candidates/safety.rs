//! Clauses that rule out a fatal move of the environment.
//!
//! The last steps of the play are a pattern. If no good trace shows it, forbidding it is permissive,
//! and stays so for as long as dropping literals keeps it out of the good traces.

use super::pattern::{Part, Piece, Shape};
use super::search::Search;
use super::window::{self, Literal, Window, part};
use crate::logic::phrase::negated;
use crate::spec::{Error, Formula, Letter, Op, Turn};
use crate::subset::{minimal_subset, shrink};

const LONGEST_WINDOW: usize = 7;
/// Of a pattern that starts long before its window.
const LONGEST_LATE_WINDOW: usize = 4;
const FARTHEST_TRIGGER: usize = 8;

impl Search<'_> {
    /// The best clause found that forbids the last move of `play`, and can be kept beside `clauses`.
    pub fn safety_clause(
        &self,
        play: &[Letter],
        clauses: &[Formula],
        bound: usize,
    ) -> Result<Option<Formula>, Error> {
        let store = &self.engine.store;
        let mut candidates: Vec<(Formula, Shape, Vec<Piece>, Vec<Piece>)> = Vec::new();
        for (shape, pieces) in self.patterns(play) {
            for order in self.orders(&pieces) {
                let kept = shrink(&order, |kept| !self.matcher.occurs(store, shape, kept));
                let clause = self.forbidding(shape, &kept);
                if candidates.iter().all(|(other, ..)| *other != clause) {
                    candidates.push((clause, shape, kept, order));
                }
            }
        }
        candidates.sort_by_key(|(clause, ..)| self.screen.cost(clause));

        // A pattern may be one that the system can force the environment into. Then it needs more
        // context, which says that the system has behaved.
        const REPAIRS: usize = 3;
        let (mut best, mut bound, mut repairs) = (None, bound, 0);
        for (mut clause, shape, kept, mut pieces) in candidates {
            if self.screen.cost(&clause) >= bound {
                break;
            }
            if !self.screen.can_keep_with(clauses, &clause)? {
                if repairs == REPAIRS
                    || !self.screen.can_keep_with(clauses, &self.forbidding(shape, &pieces))?
                {
                    continue;
                }
                repairs += 1;
                pieces.sort_by_key(|piece| kept.contains(piece));
                let is_fine = |kept: &[Piece]| {
                    Ok(!self.matcher.occurs(store, shape, kept)
                        && self.screen.can_keep_with(clauses, &self.forbidding(shape, kept))?)
                };
                clause = self.forbidding(shape, &minimal_subset::<_, Error>(&pieces, is_fine)?);
            }
            if self.screen.cost(&clause) < bound {
                bound = self.screen.cost(&clause);
                best = Some(clause);
            }
        }
        Ok(best)
    }

    /// Full descriptions of the end of `play` that no good trace shows, the most general first.
    fn patterns(&self, play: &[Letter]) -> Vec<(Shape, Vec<Piece>)> {
        let spec = self.engine.spec;
        let suffix = |length: usize| {
            let window =
                window::describing(&play[play.len() - length..], &self.screen.signals).into_iter();
            // Under Mealy semantics, the environment cannot see this step's outputs.
            window.filter(move |literal| {
                literal.offset + 1 < length
                    || spec.turn == Turn::Moore
                    || spec.signals.is_input(literal.signal)
            })
        };
        let pieces = |length: usize| {
            suffix(length).map(|literal| (Part::Window, literal)).collect::<Vec<_>>()
        };
        let is_absent = |(shape, pieces): &(Shape, Vec<Piece>)| {
            !self.matcher.occurs(&self.engine.store, *shape, pieces)
        };

        let late = |length: usize, stay_from: usize, inclusive: bool| {
            let start = play.len() - length;
            let first: Window = if inclusive {
                suffix(length).filter(|literal| literal.offset == 0).collect()
            } else {
                window::describing(play.get(stay_from..start)?.first(), &self.screen.signals)
            };
            let stays = first.into_iter().filter(|literal| {
                play[stay_from..start]
                    .iter()
                    .all(|letter| letter[literal.signal.index()] == literal.value)
            });
            let trigger = window::describing(
                stay_from.checked_sub(1).map(|time| &play[time]),
                &self.screen.signals,
            );
            let all = trigger
                .into_iter()
                .map(|literal| (Part::Trigger, literal))
                .chain(stays.map(|literal| (Part::Stay, literal)));
            (inclusive || stay_from < start).then(|| {
                (
                    Shape::Late { triggered: stay_from > 0, inclusive },
                    all.chain(pieces(length)).collect(),
                )
            })
        };
        let mut patterns = Vec::new();
        for length in 1..=LONGEST_LATE_WINDOW.min(play.len()) {
            let starts = (0..=play.len() - length).rev().take(FARTHEST_TRIGGER).chain([0]);
            let variants = starts.flat_map(|stay_from| {
                [true, false].map(|inclusive| late(length, stay_from, inclusive))
            });
            patterns.extend(variants.flatten().find(is_absent));
        }
        let longest = pieces(LONGEST_WINDOW.min(play.len()));
        let initial = (play.len() <= LONGEST_WINDOW).then(|| (Shape::Initial, longest.clone()));
        patterns.extend([(Shape::Anywhere, longest)].into_iter().chain(initial).filter(is_absent));
        patterns
    }

    /// Orders in which to try dropping the pieces. Each leads to a different minimal pattern.
    fn orders(&self, pieces: &[Piece]) -> Vec<Vec<Piece>> {
        let is_input = |literal: &Literal| self.engine.spec.signals.is_input(literal.signal);
        let mut orders = vec![pieces.to_vec(); 3];
        orders[0].sort_by_key(|(part, literal)| (is_input(literal), *part, literal.offset));
        orders[1].sort_by_key(|(part, literal)| {
            (*part, literal.offset, is_input(literal), std::cmp::Reverse(literal.signal))
        });
        self.screen.rng.borrow_mut().shuffle(&mut orders[2]);
        orders[2].sort_by_key(|(part, literal)| {
            (*part, literal.offset, is_input(literal), literal.value)
        });
        orders
    }

    fn forbidding(&self, shape: Shape, pieces: &[Piece]) -> Formula {
        let mut window = part(pieces, Part::Window);
        if shape == Shape::Anywhere {
            window = window::aligned(&window);
        }
        let last = window::last_offset(&window);
        let (moves, context): (Window, Window) = window.iter().partition(|literal| {
            literal.offset == last && self.engine.spec.signals.is_input(literal.signal)
        });
        let never = window::formula(&context).implies(&negated(&window::formula(&moves)));
        let Shape::Late { triggered, inclusive } = shape else {
            return if shape == Shape::Anywhere { never.always() } else { never };
        };
        let release = negated(&window::formula(&part(pieces, Part::Stay)));
        let lasting = if inclusive {
            never.binary(Op::WeakUntil, &release)
        } else {
            release.binary(Op::Release, &never)
        };
        if triggered {
            window::formula(&part(pieces, Part::Trigger)).implies(&lasting.delayed(1)).always()
        } else {
            lasting
        }
    }
}
