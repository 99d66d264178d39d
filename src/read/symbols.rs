//! The names that a file declares, for an editor. They are found even if the file has errors.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Format, Unsaved, slugs, spectra, tlsf};
use crate::spec::{Role, Source, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum SymbolKind {
    Input,
    Output,
    /// A monitor or a counter of Spectra.
    Monitor,
    Type,
    /// A value of an enumeration.
    Value,
    /// A parameter of a TLSF file.
    Parameter,
    Definition,
    Predicate,
    Pattern,
    /// An argument, an index, or a variable of a pattern.
    Local,
    /// An assumption or a guarantee that has a name.
    Requirement,
    Section,
    /// The path after `import`. The symbol's name is the path from the current folder.
    Import,
}

impl From<Role> for SymbolKind {
    fn from(role: Role) -> Self {
        if role == Role::Input { SymbolKind::Input } else { SymbolKind::Output }
    }
}

#[derive(Debug, Clone)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// The file that declares it, which may be an imported one.
    pub source: Arc<Source>,
    /// Where the name stands.
    pub span: Span,
    /// All of its declaration. For a local name, all the text in which it can be used.
    pub extent: Span,
}

impl Symbol {
    pub(super) fn new(source: &Arc<Source>, kind: SymbolKind, span: Span, extent: Span) -> Symbol {
        Symbol { name: source.slice(span).into(), kind, source: source.clone(), span, extent }
    }
}

/// Those of the file itself come before those that it imports.
pub fn symbols(source: &Arc<Source>, format: Format, unsaved: &Unsaved) -> Vec<Symbol> {
    match format {
        Format::Tlsf => tlsf::symbols(source),
        Format::Spectra => spectra::symbols(source, unsaved),
        Format::Slugs => slugs::symbols(source),
        Format::Ltl | Format::Hoa | Format::PgSolver => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each symbol as its kind, its name and its extent.
    fn listed(format: Format, text: &str, library: &str) -> Vec<String> {
        let unsaved = Unsaved::new([("lib.spectra".into(), library.into())]);
        let found = symbols(&Source::from_text("main", text.into()), format, &unsaved);
        let line =
            |one: &Symbol| format!("{:?} {}: {}", one.kind, one.name, one.source.slice(one.extent));
        found.iter().map(line).collect()
    }

    #[test]
    fn tlsf_names_are_found_after_an_error() {
        let text = "INFO { TITLE: \"INPUTS { no; }\" } GLOBAL { PARAMETERS { n = 2; } DEFINITIONS { \
            enum Mode = ON: 1; any(bus) = ||[0 <= i < n] bus[i]; broken = ( } } \
            MAIN { INPUTS { r[n]; Mode m; } ASSUME { G F } OUTPUTS { g } ASSERT { g; } }";
        let expected = [
            "Parameter n: n = 2",
            "Definition any: any(bus) = ||[0 <= i < n] bus[i]",
            "Local bus: any(bus) = ||[0 <= i < n] bus[i]",
            "Type Mode: Mode = ON: 1",
            "Value ON: ON: 1",
            "Input r: r[n]",
            "Input m: Mode m",
            "Output g: g",
            "Section ASSERT: ASSERT { g; }",
            "Local i: ||[0 <= i < n] bus[i]",
        ];
        assert_eq!(listed(Format::Tlsf, text, ""), expected);
    }

    #[test]
    fn spectra_names_are_found_after_an_error_and_in_imports() {
        let text = "import \"lib.spectra\" spec S env {A} a; gar G (a = ;\n\
            output boolean b; define c := b; d := !b; gar up: forall i in Id . b;";
        let library = "import \"lib.spectra\" spec L env boolean own; predicate p(boolean x): x;";
        let expected = [
            "Import lib.spectra: \"lib.spectra\"",
            "Input a: env {A} a;",
            "Value A: {A}",
            "Output b: output boolean b;",
            "Definition c: c := b",
            "Definition d: d := !b",
            "Requirement up: gar up: forall i in Id . b",
            "Local i: forall i in Id . b",
            "Import lib.spectra: \"lib.spectra\"",
            "Predicate p: predicate p(boolean x): x;",
        ];
        assert_eq!(listed(Format::Spectra, text, library), expected);
    }

    #[test]
    fn slugs_names_are_found_after_an_error() {
        let text =
            "title\r\n[SYS_INIT]\r\n(\r\n[INPUT]\r\n# none\r\n n : 0...3\r\n[OUTPUT]\r\ndoor-open";
        let expected = [
            "Section [SYS_INIT]: [SYS_INIT]\r\n(",
            "Input n: n : 0...3",
            "Output door-open: door-open",
        ];
        assert_eq!(listed(Format::Slugs, text, ""), expected);
    }
}
