//! Random nodes of random files are changed, and the text must read back as the changed formula.

use fastrand::Rng;

use super::*;
use crate::read::{Format, Options, Reader};
use crate::spec::syntax::Entry;
use crate::spec::{Lasso, SignalId, Span, Spec};
use crate::testing::{holds, random_trace, read_spec};

const NAMES: [&str; 4] = ["a", "b", "x", "y"];
const NOTATIONS: [Notation; 5] =
    [Notation::Tlsf, Notation::Ltl, Notation::Spectra, Notation::SlugsInfix, Notation::SlugsPrefix];

/// Text with brackets, blanks and line breaks at random. It leans on each language's own precedence.
fn random_text(rng: &mut Rng, notation: Notation, size: usize, may_delay: bool) -> String {
    let is_ltl = matches!(notation, Notation::Tlsf | Notation::Ltl);
    let name = NAMES[rng.usize(..NAMES.len())];
    if size <= 1 {
        return match (notation, may_delay && rng.bool()) {
            (_, false) => name.into(),
            (Notation::Spectra, _) => format!("next({name})"),
            _ if is_ltl => format!("X {name}"),
            _ => format!("{name}'"),
        };
    }
    let left = rng.usize(1..size);
    let [a, b] = [left, size - left].map(|size| random_text(rng, notation, size, may_delay));
    if notation == Notation::SlugsPrefix {
        return format!("{}{} {a} {b}", ["", "! "][rng.usize(..2)], ["&", "|"][rng.usize(..2)]);
    }
    let operators: &[&str] = match notation {
        Notation::Tlsf => &["&&", "||", "AND", "->", "<->", "U", "W", "R"],
        Notation::Ltl => &["&", "||", "->", "<->", "U", "W"],
        Notation::Spectra => &["&", "|", "and", "->", "<->"],
        _ => &["&", "|", "&&", "->", "<->"],
    };
    let blank = if notation != Notation::SlugsInfix && rng.usize(..6) == 0 { "\n  " } else { " " };
    let text = format!("{a} {}{blank}{b}", operators[rng.usize(..operators.len())]);
    match rng.usize(..7) {
        0 => format!("!({text})"),
        1 if is_ltl => format!("{}({text})", ["G", "F ", "X", "F[1:2] "][rng.usize(..4)]),
        2 => format!("( ({text}) )"),
        3 | 4 => format!("({text})"),
        _ => text,
    }
}

fn file(notation: Notation, line: &str) -> (Spec, Reader) {
    let mut options = Options::default();
    let (format, text) = match notation {
        Notation::Tlsf => (
            Format::Tlsf,
            format!(
                "INFO {{ SEMANTICS: Mealy }} MAIN {{ INPUTS {{ a; b }} OUTPUTS {{ x; y }} ASSERT {{ {line}; }} }}"
            ),
        ),
        Notation::Ltl => {
            let names = |names: &[&str]| Some(names.iter().map(|name| name.to_string()).collect());
            (options.inputs, options.outputs) = (names(&NAMES[..2]), names(&NAMES[2..]));
            (Format::Ltl, format!("(a | b | x | y | 1) & G(0 | ({line}))"))
        }
        Notation::Spectra => (
            Format::Spectra,
            format!(
                "spec S env boolean a; env boolean b; sys boolean x; sys boolean y; gar one: G {line};"
            ),
        ),
        _ => (Format::Slugs, format!("[INPUT]\na\nb\n[OUTPUT]\nx\ny\n[SYS_TRANS]\n{line}\n")),
    };
    (read_spec(&text, &options), Reader { format, options })
}

/// What a tree means, by its kinds alone. No text is looked at but that of a name.
fn meaning(node: &Node, spec: &Spec) -> Formula {
    let last = || meaning(node.args.last().unwrap(), spec);
    match (&node.kind, node.args.as_slice()) {
        (Kind::Name, _) => {
            let is_it = |id: &SignalId| spec.signals[*id].name == node.gaps[0];
            Formula::signal(spec.signals.ids().find(is_it).unwrap())
        }
        (Kind::Logic(op), args) => {
            Formula::verbatim(*op, args.iter().map(|arg| meaning(arg, spec)).collect())
        }
        (
            Kind::Window(op),
            [Node { kind: Kind::Number(from), .. }, Node { kind: Kind::Number(to), .. }, _],
        ) => {
            let each = (*from..=*to).map(|steps| last().delayed(steps as usize));
            Formula::junction(*op == Op::Always, each)
        }
        _ => last(),
    }
}

/// A change of `old`, and the formula that it is meant to give.
fn random_change(
    rng: &mut Rng,
    printer: &Printer,
    old: &Node,
    other: &Node,
    spec: &Spec,
) -> Option<(Node, Formula)> {
    let (was, more) = (meaning(old, spec), meaning(other, spec));
    let op = [Op::And, Op::Or, Op::Implies, Op::Iff, Op::WeakUntil][rng.usize(..5)];
    let args = || Vec::from_iter(old.args.iter().map(|arg| meaning(arg, spec)));
    let is_junction = old.is(Op::And) || old.is(Op::Or);
    Some(match rng.usize(..8) {
        0 => (printer.negated(old)?, was.not()),
        1 => (printer.delayed(old)?, was.delayed(1)),
        2 if matches!(op, Op::And | Op::Or) => {
            (printer.joined(op, old, other)?, was.binary(op, &more))
        }
        3 if is_junction => {
            let (position, mut kept) = (rng.usize(..old.args.len()), args());
            kept.remove(position);
            (printer.without_operand(old, position)?, Formula::junction(old.is(Op::And), kept))
        }
        4 if old.args.len() == 2 => {
            (printer.with_kind(old, Kind::Logic(op))?, Formula::verbatim(op, args()))
        }
        5 => (
            printer.window(Op::Always, [0, 1].map(|n| printer.number(n)), old)?,
            was.within(0, 1, true),
        ),
        6 => (printer.of_formula(&spec.signals, &more)?, more),
        _ => (printer.apply(op, vec![other.clone(), old.clone()])?, more.binary(op, &was)),
    })
}

fn with_formula_at(node: &Node, path: &[usize], new: &Formula, spec: &Spec) -> Formula {
    let Some((&position, below)) = path.split_first() else { return new.clone() };
    let inner = with_formula_at(&node.args[position], below, new, spec);
    match node.kind {
        Kind::Logic(op) => {
            let mut args = Vec::from_iter(node.args.iter().map(|arg| meaning(arg, spec)));
            args[position] = inner;
            Formula::verbatim(op, args)
        }
        Kind::Window(_) => inner.within(1, 2, false),
        _ => inner,
    }
}

#[test]
fn a_changed_tree_reads_back_as_the_changed_formula() {
    let mut rng = Rng::with_seed(1);
    for notation in NOTATIONS {
        let mut checked = 0;
        for round in 0..700 {
            let (spec, reader) =
                file(notation, &random_text(&mut rng, notation, 1 + round % 6, true));
            let (outline, source) = (reader.outline(&spec).unwrap(), &spec.source);
            let Some(Entry { tree, notation, .. }) = outline.entries.last() else { continue };
            let (printer, mut paths) = (Printer::new(&outline, *notation), tree.paths());
            for path in &paths {
                assert_eq!(tree.at(path).text(), source.slice(tree.at(path).span));
            }
            paths.retain(|path| {
                matches!(tree.at(path).kind, Kind::Logic(_) | Kind::Name | Kind::Window(_))
            });
            let [path, other] = [(); 2].map(|()| &paths[rng.usize(..paths.len())]);
            let other = printer.adopted(tree.at(other), *notation);
            let change = other.and_then(|other| {
                random_change(&mut rng, &printer, &tree.at(path).bare(), &other, &spec)
            });
            let Some((node, formula)) = change else { continue };
            let changed = printer.replaced(tree, path, |_| Some(node)).unwrap();
            let Some(text) = printer.print(&changed) else { continue };
            let Span { start, end } = tree.span;
            let whole = [&source.text[..start], &text, &source.text[end..]].concat();
            let meant = with_formula_at(tree, path, &formula, &spec);
            let read = match reader.reread(&spec, whole.clone()) {
                Ok(read) => read.game().guarantees(),
                Err(error) if error.message().contains("two states") && !printer.is_ltl() => {
                    continue;
                }
                Err(error) => panic!("{whole}\n{error}"),
            };
            // In LTL the `G` is a part of the tree.
            let meant = if *notation == Notation::Ltl { meant } else { meant.always() };
            for _ in 0..40 {
                let trace: Lasso = random_trace(&mut rng, NAMES.len());
                assert_eq!(
                    holds(&read, &trace, 0),
                    holds(&meant, &trace, 0),
                    "{}\n{whole}",
                    source.text
                );
            }
            checked += 1;
        }
        assert!(checked > 250, "{notation:?}: {checked}");
    }
}

fn negation_in_spectra(condition: &str) -> Option<String> {
    let text = format!("spec S env boolean[2] a; sys Int(0..3) n; gar G {condition};");
    let (spec, reader) = (read_spec(&text, &Options::default()), file(Notation::Spectra, "a").1);
    let outline = reader.outline(&spec).unwrap();
    let printer = Printer::new(&outline, Notation::Spectra);
    printer.print(&printer.negated(outline.entries[0].tree.at(&[0, 0]))?)
}

#[test]
fn spectra_gets_only_the_negations_that_it_reads() {
    assert_eq!(negation_in_spectra("PREV(a[0])").unwrap(), "!(PREV(a[0]))");
    assert_eq!(negation_in_spectra("n + 1 <= 2").unwrap(), "n + 1 > 2");
    assert_eq!(negation_in_spectra("n not in {1, 3}").unwrap(), "!(n not in {1, 3})");
    let exists = "exists i in Int(0..1) . a[i]";
    assert_eq!(negation_in_spectra(exists).unwrap(), "forall i in Int(0..1) . !a[i]");
    assert_eq!(negation_in_spectra(&format!("n = 0 & ({exists})")), None);
}

#[test]
fn an_infix_line_of_slugs_takes_no_name_that_only_a_prefix_line_can_hold() {
    let infix = Printer::new(&Outline::default(), Notation::SlugsInfix);
    let prefix = Printer::new(&Outline::default(), Notation::SlugsPrefix);
    for (name, is_infix) in
        [("door.open", true), ("door-open", false), ("F", false), ("b[0]", false)]
    {
        let name = Node::leaf(Kind::Name, name);
        assert_eq!(infix.print(&name).is_some(), is_infix);
        assert!(prefix.print(&name).is_some());
    }
}
