//! The first conflict of a small file, for the tests of each kind of choice.

use super::choice::{Change, Choice};
use super::trial::{Bench, Place, Setting};
use crate::engine::{Verdict, open};
use crate::explain::Cores;
use crate::read::{Format, Reader};
use crate::spec::{Error, Requirement};
use crate::testing::read_spec;

/// With the inputs a, b, c and the outputs x, y, z. The sections start on line 2.
pub fn tlsf(sections: &str) -> String {
    format!(
        "INFO {{ SEMANTICS: Mealy }} MAIN {{ INPUTS {{ a; b; c }} OUTPUTS {{ x; y; z }}\n{sections} }}"
    )
}

/// With the inputs a, b and the outputs x, y. The constraints start on line 2.
pub fn spectra(constraints: &str) -> String {
    format!("spec S env boolean a; env boolean b; sys boolean x; sys boolean y;\n{constraints}\n")
}

pub fn on_bench<T>(text: &str, work: impl FnOnce(&Bench) -> Result<T, Error>) -> T {
    let spec = read_spec(text, &Default::default());
    let reader = Reader { format: Format::detect(&spec.source), options: Default::default() };
    let (engine, outline) = (
        open(&spec, Default::default(), Default::default()).unwrap(),
        reader.outline(&spec).unwrap(),
    );
    assert!(!engine.is_realizable().unwrap(), "{text}");
    let is_satisfiable = engine.kind_of_failure().unwrap() == Verdict::Unrealizable;
    let mut cores = Cores::new(&*engine);
    let core = cores.take().unwrap();
    let setting = Setting { reader: &reader, outline: &outline, is_satisfiable, is_vacuous: false };
    work(&Bench {
        engine: &*engine,
        setting,
        core: &core,
        has_other: cores.has_next().unwrap(),
        scenario: None,
    })
    .unwrap()
}

/// The edited entries. A removal has none.
pub fn new_text(choice: &Choice) -> String {
    let Change::Edit(edit) = &choice.change else { return String::new() };
    Vec::from_iter(edit.entries.iter().map(|(_, text)| text.as_str())).join("; ")
}

/// The text of each choice that `find` has for that line of the first conflict.
pub fn of_line(
    text: &str,
    number: usize,
    find: impl FnOnce(&Bench, &Place, &Requirement) -> Result<Vec<Choice>, Error>,
) -> Vec<String> {
    on_bench(text, |bench| {
        let lines = bench.core.lines();
        let line = lines
            .iter()
            .find(|line| bench.spec().source.line_of(line.span.start) == number)
            .unwrap();
        Ok(find(bench, &bench.place(line).unwrap(), line)?.iter().map(new_text).collect())
    })
}
