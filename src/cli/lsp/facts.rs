//! What the server and a worker tell each other. All places are already the protocol's.

use std::collections::BTreeMap;

use lsp_types::{Diagnostic, Location, Range, TextEdit, Uri};
use serde::{Deserialize, Serialize};

use super::settings::Settings;
use crate::read::SymbolKind;
use crate::report::editor::Block;

/// The first line that a worker gets. A second line tells it to go on and solve.
#[derive(Serialize, Deserialize)]
pub struct Order {
    pub document: Text,
    /// The editor's name for its language.
    pub language: String,
    /// The other open documents, which it may import.
    pub others: Vec<Text>,
    pub settings: Settings,
}

#[derive(Serialize, Deserialize)]
pub struct Text {
    pub uri: Uri,
    pub text: String,
}

/// They come in this order. Each `Problems` replaces the one before.
#[derive(Serialize, Deserialize)]
pub enum Update {
    Names(Vec<Name>),
    /// The error that ended the reading, or else the warnings.
    Read(Vec<Diagnostic>),
    Meanings(Meanings),
    Problems {
        is_realizable: bool,
        problems: Vec<Problem>,
    },
}

#[derive(Serialize, Deserialize)]
pub struct Name {
    pub text: String,
    pub kind: SymbolKind,
    /// Where it is declared.
    pub place: Location,
    /// All of its declaration, or for a local name all the text in which it can be used.
    pub extent: Range,
    /// The start of the text of `extent`.
    pub declaration: String,
    /// For an import, the file that it names.
    pub target: Option<Uri>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Meanings {
    pub requirements: Vec<(Range, Vec<Block>)>,
    /// A sentence on the values of each variable.
    pub values: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
pub struct Problem {
    /// One for each of its lines.
    pub diagnostics: Vec<Diagnostic>,
    pub details: Vec<Block>,
    /// Each with its title, best first.
    pub fixes: Vec<(String, Vec<TextEdit>)>,
}

/// All that is known of one version of a document.
#[derive(Default)]
pub struct Facts {
    pub names: Option<Vec<Name>>,
    pub reading: Vec<Diagnostic>,
    pub meanings: Option<Meanings>,
    pub is_realizable: Option<bool>,
    pub problems: Vec<Problem>,
    /// Why the work ended early.
    pub failure: Option<Diagnostic>,
}
