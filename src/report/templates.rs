//! The paper's templates on the vertices of a game, as text and JSON.

use std::fmt::Write;

use serde::{Serialize, Serializer};

use super::FORMAT;
use crate::apa::{Move, Templates};
use crate::game::{Player, Vertex};
use crate::read::NumberedGame;

/// A game and its templates.
pub struct Annotated<'a> {
    pub file: &'a str,
    pub numbered: &'a NumberedGame,
    pub templates: &'a Templates,
    /// For the game of a specification, the condition on signals behind an edge.
    pub condition: Option<&'a dyn Fn(Move) -> Option<String>>,
}

/// A sequence that is made while it is written, because a game can have millions of vertices.
struct Lazy<F>(F);

impl<F: Fn() -> I, I: IntoIterator<Item: Serialize>> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

#[derive(Serialize)]
struct Report<'a, R, T, V> {
    format: u32,
    file: &'a str,
    region: R,
    templates: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    vertices: Option<V>,
}

#[derive(Serialize)]
struct Sets<E, L> {
    r#unsafe: E,
    colive: E,
    live: L,
}

#[derive(Serialize)]
struct Conditional<C, G> {
    condition: C,
    groups: G,
}

#[derive(Serialize)]
struct Described {
    owner: u8,
    priority: u32,
    successors: Vec<u32>,
}

impl<'a> Annotated<'a> {
    pub fn number(&self, vertex: Vertex) -> u32 {
        self.numbered.numbers[vertex]
    }

    fn pairs(&'a self, moves: &'a [Move]) -> impl Serialize + 'a {
        Lazy(move || {
            moves.iter().map(|&(source, target)| [self.number(source), self.number(target)])
        })
    }

    pub fn json(&'a self) -> impl Serialize + 'a {
        let (templates, game) = (self.templates, &self.numbered.game);
        let live = move || {
            templates.live.iter().map(move |live| Conditional {
                condition: Lazy(move || {
                    live.condition.iter().map(move |&vertex| self.number(vertex))
                }),
                groups: Lazy(move || live.groups.iter().map(move |group| self.pairs(group))),
            })
        };
        let describe = move |vertex: Vertex| Described {
            owner: u8::from(game.arena.owner(vertex) == Player::Environment),
            priority: game.priorities[vertex],
            successors: game
                .arena
                .successors(vertex)
                .iter()
                .map(|&next| self.number(next))
                .collect(),
        };
        Report {
            format: FORMAT,
            file: self.file,
            region: Lazy(move || templates.region.iter().map(move |vertex| self.number(vertex))),
            templates: Sets {
                r#unsafe: self.pairs(&templates.unsafe_edges),
                colive: self.pairs(&templates.colive_edges),
                live: Lazy(live),
            },
            // The user has never seen the game of a specification.
            vertices: self.condition.map(|_| Lazy(move || game.arena.vertices().map(describe))),
        }
    }

    /// The counts alone, for a batch.
    pub fn row(&self) -> String {
        let Templates { region, unsafe_edges, colive_edges, live } = self.templates;
        let (region, groups) =
            (region.iter().count(), live.iter().map(|live| live.groups.len()).sum::<usize>());
        format!(
            "TEMPLATES\tregion {region}, unsafe {}, co-live {}, live groups {groups}",
            unsafe_edges.len(),
            colive_edges.len()
        )
    }

    pub fn text(&self) -> String {
        let list = |items: &mut dyn Iterator<Item = String>| {
            items.reduce(|all, item| all + ", " + &item).unwrap_or_else(|| "none".into())
        };
        let vertices = |all: &mut dyn Iterator<Item = Vertex>| {
            list(&mut all.map(|vertex| self.number(vertex).to_string()))
        };
        let edge = |&edge: &Move| {
            let condition = self
                .condition
                .and_then(|condition| condition(edge))
                .map(|text| format!(" [{text}]"));
            format!(
                "{} -> {}{}",
                self.number(edge.0),
                self.number(edge.1),
                condition.unwrap_or_default()
            )
        };
        let (templates, count) = (self.templates, self.numbered.numbers.len());
        let mut text = format!(
            "Cooperative region ({} of {count} vertices): {}\nUnsafe edges, never taken: {}\nCo-live edges, taken finitely often: {}\n",
            templates.region.iter().count(),
            vertices(&mut templates.region.iter()),
            list(&mut templates.unsafe_edges.iter().map(edge)),
            list(&mut templates.colive_edges.iter().map(edge)),
        );
        for live in &templates.live {
            let _ = writeln!(
                text,
                "Live groups, if one of these vertices recurs: {}",
                vertices(&mut live.condition.iter().copied())
            );
            for group in live.groups.iter() {
                let _ = writeln!(text, "  one of {}", list(&mut group.iter().map(edge)));
            }
        }
        text + if templates.live.is_empty() { "Live groups: none\n" } else { "" }
    }
}
