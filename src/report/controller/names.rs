//! Identifiers for the user's names, which a language may reserve or not be able to spell.

use rustc_hash::FxHashSet;

use crate::spec::Spec;

/// The identifiers of one scope.
#[derive(Clone)]
pub struct Names(FxHashSet<String>);

/// Letters, digits and single underscores, with a letter first.
fn spelt(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let joined = words.collect::<Vec<_>>().join("_");
    if joined.starts_with(|c: char| c.is_ascii_alphabetic()) {
        joined
    } else {
        format!("n{joined}")
    }
}

impl Names {
    /// `reserved` has spaces between its words.
    pub fn new(reserved: &str) -> Names {
        Names(reserved.split_ascii_whitespace().map(String::from).collect())
    }

    /// The name itself if it is free, and else with `_`, `_2`, `_3` and so on after it.
    pub fn fresh(&mut self, name: &str) -> String {
        let stem = spelt(name);
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        let mut candidates = [stem.clone(), format!("{stem}_")].into_iter().chain(numbered);
        candidates.find(|candidate| self.0.insert(candidate.clone())).unwrap_or_default()
    }

    /// One for each of `names`. Those that need no change are served first, so that they get none.
    pub fn each(&mut self, names: &[&str]) -> Vec<String> {
        let mut is_kept = |name: &str| spelt(name) == name && self.0.insert(name.into());
        let kept: Vec<bool> = names.iter().map(|name| is_kept(name)).collect();
        let name = |(name, is_kept): (&&str, bool)| {
            if is_kept { name.to_string() } else { self.fresh(name) }
        };
        names.iter().zip(kept).map(name).collect()
    }
}

/// What the module or the prefix is called: the file's name up to its first dot.
pub fn design_name(spec: &Spec) -> String {
    let file = spec.source.name.rsplit(std::path::is_separator).next().unwrap_or_default();
    let stem = file.split('.').next().unwrap_or_default();
    let is_named = !file.starts_with('<') && stem.contains(|c: char| c.is_ascii_alphanumeric());
    if is_named { spelt(stem) } else { "controller".into() }
}

#[test]
fn a_name_that_needs_no_change_keeps_its_spelling() {
    let given =
        Names::new("wire").each(&["a@0", "a_0", "wire", "wire_", "2 b", "é", "__x", "wire"]);
    assert_eq!(given, ["a_0_", "a_0", "wire_", "wire_2", "n2_b", "n", "x", "wire_3"]);
}
