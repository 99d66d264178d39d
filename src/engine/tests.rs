//! Both back ends against the textbook solver.

use fastrand::Rng;

use super::explicit::Explicit;
use super::{Backend, open};
use crate::spec::Formula;
use crate::testing::*;

#[test]
fn implementable_and_compatible_are_as_defined() {
    let (mut rng, mut seen) = (Rng::with_seed(1), [[0; 2]; 2]);
    for _ in 0..200 {
        let spec = random_spec(&mut rng);
        let text = random_requirement(&mut rng, "abxy", "abcabcx");
        let (promise, reference) =
            (assumption_over(&spec, &text), Explicit::new(&spec, Default::default()));
        let together = Formula::and([spec.game().assumptions(), promise.clone()]);
        let truth = [&promise, &together].map(|one| is_keepable_by_valuations(&reference, one));
        for backend in [Backend::Explicit, Backend::Symbolic] {
            let engine = open(&spec, backend, Default::default()).unwrap();
            let said = [engine.implementability(&promise), engine.compatibility(&promise)];
            assert_eq!(
                said.map(|one| one.unwrap().holds()),
                truth,
                "{backend:?}: {text} for {}",
                spec.source.text
            );
        }
        seen[usize::from(truth[0])][usize::from(truth[1])] += 1;
    }
    assert!([seen[0][0], seen[1][0], seen[1][1]].iter().all(|&count| count >= 10), "{seen:?}");
}
