//! Games that the caller builds, and their templates.

use crate::apa::{
    self, Move, buchi_assumption, cobuchi_assumption, parity_assumption, safety_assumption,
};
use crate::game::{Arena, ArenaBuilder, ParityGame, Player, Region, Vertex};
use crate::read::{self, Format, Input, Options};
use crate::spec::{Diagnostic, Error};

/// What the system wants of a play.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// It never leaves these vertices.
    Safety(Vec<usize>),
    /// It visits these vertices infinitely often.
    Buchi(Vec<usize>),
    /// It stays in these vertices from some time on.
    CoBuchi(Vec<usize>),
    /// The highest of these priorities, one for each vertex, that it sees infinitely often is even.
    Parity(Vec<u32>),
}

/// A graph whose vertices, numbered from 0, each belong to one player.
///
/// ```
/// use presume::{Game, Objective, Player};
///
/// // The environment may idle at vertex 0, and the system wants vertex 1 again and again.
/// let game = Game::new([(Player::Environment, vec![0, 1]), (Player::System, vec![0])])?;
/// let templates = game.templates(&Objective::Buchi(vec![1]))?;
/// assert_eq!(templates.live()[0].groups(), [vec![(0, 1)]]);
/// # Ok::<(), presume::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Game(Arena);

fn invalid<T>(message: String) -> Result<T, Error> {
    Err(Diagnostic::new(message).into())
}

fn vertices(indices: &[usize], count: usize) -> Result<impl Iterator<Item = Vertex>, Error> {
    match indices.iter().find(|&&index| index >= count) {
        Some(index) => invalid(format!("there is no vertex {index} in a game of {count} vertices")),
        None => Ok(indices.iter().copied().map(Vertex::new)),
    }
}

impl Game {
    /// From the owner and the successors of each vertex. Every vertex needs a successor.
    pub fn new(rows: impl IntoIterator<Item = (Player, Vec<usize>)>) -> Result<Game, Error> {
        let rows: Vec<(Player, Vec<usize>)> = rows.into_iter().collect();
        let (count, mut arena) = (rows.len(), ArenaBuilder::default());
        for (index, (owner, mut successors)) in rows.into_iter().enumerate() {
            if successors.is_empty() {
                return invalid(format!("vertex {index} has no successor"));
            }
            successors.sort_unstable();
            successors.dedup();
            arena.push(owner, vertices(&successors, count)?);
        }
        Ok(Game(arena.finish()))
    }

    /// Reads a file in PGSolver's format. Its vertices are numbered from 0 in ascending order, so
    /// they keep their numbers unless those have gaps.
    pub fn read_pgsolver(name: &str, bytes: &[u8]) -> Result<(Game, Objective), Error> {
        match read::read(
            &read::decode(name, bytes.to_vec())?,
            Format::PgSolver,
            &Options::default(),
        )? {
            Input::Game(read) => {
                Ok((Game(read.game.arena), Objective::Parity(read.game.priorities)))
            }
            Input::Specification(_) => invalid(format!("{name} is not a PGSolver game")),
        }
    }

    /// An adequately permissive assumption on the environment for `objective`.
    pub fn templates(&self, objective: &Objective) -> Result<Templates, Error> {
        let arena = &self.0;
        let region =
            |indices: &[usize]| Ok::<Region, Error>(arena.region(vertices(indices, arena.len())?));
        Ok(Templates::new(&match objective {
            Objective::Safety(safe) => safety_assumption(arena, &region(safe)?),
            Objective::Buchi(targets) => buchi_assumption(arena, &region(targets)?),
            Objective::CoBuchi(safe) => cobuchi_assumption(arena, &region(safe)?),
            Objective::Parity(priorities) if priorities.len() != arena.len() => {
                return invalid(format!(
                    "there are {} priorities for {} vertices",
                    priorities.len(),
                    arena.len()
                ));
            }
            Objective::Parity(priorities) => parity_assumption(&ParityGame {
                arena: arena.clone(),
                priorities: priorities.clone(),
            }),
        }))
    }
}

/// An assumption on the environment's edges. Under it the system wins from all of the region, the
/// environment can keep it from anywhere, and every winning play satisfies it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Templates {
    region: Vec<usize>,
    unsafe_edges: Vec<(usize, usize)>,
    colive_edges: Vec<(usize, usize)>,
    live: Vec<LiveGroups>,
}

/// If a vertex of the condition is visited infinitely often, then from each group whose sources
/// are visited infinitely often, some edge is taken infinitely often.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LiveGroups {
    condition: Vec<usize>,
    groups: Vec<Vec<(usize, usize)>>,
}

impl Templates {
    fn new(templates: &apa::Templates) -> Templates {
        let pairs = |moves: &[Move]| {
            moves.iter().map(|(source, target)| (source.index(), target.index())).collect()
        };
        let live = templates.live.iter().map(|live| LiveGroups {
            condition: live.condition.iter().map(|vertex| vertex.index()).collect(),
            groups: live.groups.iter().map(pairs).collect(),
        });
        Templates {
            region: templates.region.iter().map(Vertex::index).collect(),
            unsafe_edges: pairs(&templates.unsafe_edges),
            colive_edges: pairs(&templates.colive_edges),
            live: live.collect(),
        }
    }

    /// The vertices from which some play is winning, in ascending order.
    pub fn region(&self) -> &[usize] {
        &self.region
    }

    /// The edges never to take.
    pub fn unsafe_edges(&self) -> &[(usize, usize)] {
        &self.unsafe_edges
    }

    /// The edges to take only finitely often.
    pub fn colive_edges(&self) -> &[(usize, usize)] {
        &self.colive_edges
    }

    /// The conditional live groups.
    pub fn live(&self) -> &[LiveGroups] {
        &self.live
    }
}

impl LiveGroups {
    /// The vertices that bring the groups into force.
    pub fn condition(&self) -> &[usize] {
        &self.condition
    }

    /// The groups, nearest to the goal first.
    pub fn groups(&self) -> &[Vec<(usize, usize)>] {
        &self.groups
    }
}
