//! Parity games in PGSolver's format: max-even, with owner 0 as the system.

use std::sync::Arc;

use nom::bytes::complete::take_till;
use nom::character::complete::char;
use nom::sequence::delimited;
use rustc_hash::FxHashMap;

use super::cursor::{Block, Comments, Cursor, Read};
use crate::game::{ArenaBuilder, ParityGame, Player, Vertex};
use crate::spec::{Source, Span, limits};

/// A game whose vertices are in the order of their numbers in the file.
pub struct NumberedGame {
    pub game: ParityGame,
    pub numbers: Vec<u32>,
    pub names: FxHashMap<Vertex, String>,
    /// The vertex after `start`, or else the one with the lowest number.
    pub start: Vertex,
}

impl From<ParityGame> for NumberedGame {
    fn from(game: ParityGame) -> Self {
        NumberedGame {
            numbers: (0..game.arena.len() as u32).collect(),
            game,
            names: FxHashMap::default(),
            start: Vertex::new(0),
        }
    }
}

struct Row {
    number: u32,
    priority: u32,
    owner: Player,
    successors: std::ops::Range<u32>,
    offset: u32,
}

const LARGEST_NUMBER: usize = u32::MAX as usize - 1;

/// If the system is player 1, owners and parities are turned round, so that it is player 0 again.
pub fn read(source: &Arc<Source>, system_is_odd: bool) -> Read<NumberedGame> {
    let mut cursor = Cursor::new(source, Comments { line: &["#", "//"], block: Block::None });
    // Tools disagree on whether the header is a count or the highest number, so it is only bounded.
    if cursor.eat("parity") {
        cursor.number("the number of vertices", limits::VERTICES)?;
        cursor.expect(";")?;
    }
    let (mut rows, mut successors, mut names, mut start) =
        (Vec::new(), Vec::new(), Vec::new(), None);
    while !cursor.at_end() || rows.is_empty() {
        let offset = cursor.offset();
        if cursor.eat("start") {
            start = Some((cursor.number("a vertex", LARGEST_NUMBER)? as u32, cursor.since(offset)));
        } else {
            let row = read_row(&mut cursor, &mut successors)?;
            if let Some(name) =
                cursor.take(delimited(char('"'), take_till(|c| c == '"'), char('"')))
            {
                names.push((row.number, name));
            }
            rows.push(row);
        }
        if !cursor.eat(";") && !cursor.at_end() {
            return Err(cursor.expected("`,`, a name in quotes or `;`"));
        }
    }

    let row_span = |row: &Row| {
        let start = row.offset as usize;
        Span::new(
            start,
            source.text[start..].find(';').map_or(source.text.len(), |length| start + length),
        )
    };
    rows.sort_by_key(|row| row.number);
    if let Some([first, second]) = rows.windows(2).find(|pair| pair[0].number == pair[1].number) {
        let error =
            cursor.error(row_span(second), format!("vertex {} is defined twice", first.number));
        return Err(error.related(row_span(first), "first defined here"));
    }
    let numbers: Vec<u32> = rows.iter().map(|row| row.number).collect();
    let has_no_gaps = numbers.last() == Some(&(numbers.len() as u32 - 1));
    let vertex = |number: u32| {
        let index =
            if has_no_gaps { Some(number as usize) } else { numbers.binary_search(&number).ok() };
        index.filter(|&index| index < numbers.len()).map(Vertex::new)
    };
    let undefined =
        |number: u32, span: Span| cursor.error(span, format!("vertex {number} is never defined"));

    let (mut arena, mut targets) = (ArenaBuilder::default(), Vec::new());
    for row in &rows {
        targets.clear();
        for &number in &successors[row.successors.start as usize..row.successors.end as usize] {
            targets.push(vertex(number).ok_or_else(|| undefined(number, row_span(row)))?);
        }
        targets.sort_unstable();
        targets.dedup();
        arena.push(
            if system_is_odd { row.owner.opponent() } else { row.owner },
            targets.iter().copied(),
        );
    }
    let start = match start {
        Some((number, span)) => vertex(number).ok_or_else(|| undefined(number, span))?,
        None => Vertex::new(0),
    };
    let names =
        names.iter().filter_map(|&(number, name)| Some((vertex(number)?, name.into()))).collect();
    let priorities = rows.iter().map(|row| row.priority + u32::from(system_is_odd)).collect();
    drop((rows, successors));
    Ok(NumberedGame {
        game: ParityGame { arena: arena.finish(), priorities },
        numbers,
        names,
        start,
    })
}

fn read_row(cursor: &mut Cursor, successors: &mut Vec<u32>) -> Read<Row> {
    let offset = cursor.offset();
    let number = cursor.number("a vertex", LARGEST_NUMBER)? as u32;
    let priority = cursor.number("a priority", LARGEST_NUMBER)? as u32;
    let owner_start = cursor.offset();
    let owner = match cursor.number("an owner, 0 or 1", LARGEST_NUMBER)? {
        0 => Player::System,
        1 => Player::Environment,
        _ => {
            let message = "the owner must be 0 or 1";
            return Err(cursor.error(cursor.since(owner_start), message));
        }
    };
    if cursor.sees(";") || cursor.sees("\"") {
        let error = cursor.error(cursor.since(offset), format!("vertex {number} has no successor"));
        return Err(error.help("plays are infinite; give a dead end an edge to itself"));
    }
    let first = successors.len() as u32;
    loop {
        successors.push(cursor.number("a successor", LARGEST_NUMBER)? as u32);
        if !cursor.eat(",") {
            return Ok(Row {
                number,
                priority,
                owner,
                successors: first..successors.len() as u32,
                offset: offset as u32,
            });
        }
    }
}
