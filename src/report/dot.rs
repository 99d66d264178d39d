//! A game and its templates as a Graphviz picture.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::templates::Annotated;
use crate::apa::Move;
use crate::game::{Player, Vertex};
use crate::spec::printable;

// Each kind has its own line style as well as its own colour.
const UNSAFE: &str = "color=\"#c62828\", style=dotted, penwidth=2.5, arrowhead=tee";
const COLIVE: &str = "color=\"#e08600\", style=dashed, penwidth=2";
const LIVE: &str = "color=\"#1565c0\", style=solid, penwidth=3";
const OUTSIDE: &str = "style=filled, fillcolor=\"#dddddd\"";

/// Lines as one DOT string, in which Graphviz finds no escape or entity but the line breaks.
fn label(lines: &[String]) -> String {
    const LONGEST: usize = 200;
    let escape = |line: &String| {
        let shown: String =
            line.chars().take(LONGEST).chain(line.chars().nth(LONGEST).map(|_| '…')).collect();
        printable(&shown).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}

pub fn picture(annotated: &Annotated) -> String {
    let (game, templates) = (&annotated.numbered.game, annotated.templates);
    let mut styles: FxHashMap<Move, &str> = FxHashMap::default();
    let mut groups: FxHashMap<Move, Vec<String>> = FxHashMap::default();
    let mut conditions: FxHashMap<Vertex, String> = FxHashMap::default();
    for (live, number) in templates.live.iter().zip(1..) {
        conditions
            .extend(live.condition.iter().map(|&vertex| (vertex, format!("starts L{number}"))));
        for (group, rank) in live.groups.iter().zip(1..) {
            styles.extend(group.iter().map(|&edge| (edge, LIVE)));
            group.iter().for_each(|&edge| {
                groups.entry(edge).or_default().push(format!("L{number}.{rank}"))
            });
        }
    }
    styles.extend(templates.colive_edges.iter().map(|&edge| (edge, COLIVE)));
    styles.extend(templates.unsafe_edges.iter().map(|&edge| (edge, UNSAFE)));

    let mut text = format!(
        "digraph arena {{\n  label={};\n  labelloc=t;\n  rankdir=LR;\n",
        label(&[annotated.file.into()])
    );
    for vertex in game.arena.vertices() {
        let number = annotated.number(vertex);
        let name = annotated
            .numbered
            .names
            .get(&vertex)
            .map_or(number.to_string(), |name| format!("{number}: {name}"));
        let priority = format!("priority {}", game.priorities[vertex]);
        let lines: Vec<String> =
            [name, priority].into_iter().chain(conditions.remove(&vertex)).collect();
        let shape = if game.arena.owner(vertex) == Player::Environment { "box" } else { "ellipse" };
        let outside = if templates.region.contains(vertex) { "" } else { OUTSIDE };
        let rims = if vertex == annotated.numbered.start { 2 } else { 1 };
        let _ = writeln!(
            text,
            "  {number} [label={}, shape={shape}, peripheries={rims}, {outside}];",
            label(&lines)
        );
        for &next in game.arena.successors(vertex) {
            let condition = annotated.condition.and_then(|condition| condition((vertex, next)));
            let lines: Vec<String> = condition
                .into_iter()
                .chain(groups.remove(&(vertex, next)).map(|names| names.join(" ")))
                .collect();
            let style = styles.get(&(vertex, next)).unwrap_or(&"color=\"#777777\"");
            let _ = writeln!(
                text,
                "  {number} -> {} [label={}, {style}];",
                annotated.number(next),
                label(&lines)
            );
        }
    }
    text + &format!(
        r#"  subgraph cluster_legend {{
    label="Legend";
    environment [shape=box, label="environment"];
    system [shape=ellipse, label="system"];
    start [shape=box, peripheries=2, label="start"];
    outside [shape=box, label="no winning play", {OUTSIDE}];
    node [shape=point];
    unsafe_from -> unsafe_to [label="unsafe: never", {UNSAFE}];
    colive_from -> colive_to [label="co-live: finitely often", {COLIVE}];
    live_from -> live_to [label="live group Li.j: some edge recurs, if a source\nand a vertex that starts Li do", {LIVE}];
  }}
}}
"#
    )
}
