use fastrand::Rng;

use super::{explain_crashes_without_memory, ltl_to_hoa};
use crate::spec::Syntax;
use crate::testing::{ALL_OPERATORS, random_formula};

#[test]
fn an_automaton_does_not_depend_on_earlier_calls_or_on_other_threads() {
    let (names, mut rng) =
        (["p0", "p1", "p2", "p3", "p4", "p5"].map(String::from), Rng::with_seed(1));
    let mut text = |_| {
        random_formula(&mut rng, 4, ALL_OPERATORS, 11).print(Syntax::Spot, &|id| &names[id.index()])
    };
    let mut formulas: Vec<String> = (0..40).map(&mut text).collect();
    // The states of the first are numbered differently if the nodes that the second leaves are kept.
    formulas.insert(0, "(p2 U (p4 W p0)) R (Xp3 & GFp5 & (p1 | X!p5))".into());
    formulas.push("G(F(p2 W X!p3) U (p0 W Fp4)) R (Fp5 M p4)".into());
    let translated = |formula: &String| ltl_to_hoa(formula, &names).unwrap();
    let mut cases: Vec<(&String, String)> =
        formulas.iter().map(|formula| (formula, translated(formula))).collect();
    std::thread::scope(|scope| {
        for _ in 0..3 {
            rng.shuffle(&mut cases);
            let cases = cases.clone();
            scope.spawn(move || {
                for (formula, expected) in cases {
                    assert_eq!(translated(formula), expected, "{formula}");
                }
            });
        }
    });
}

#[cfg(unix)]
#[test]
fn a_crash_outside_spot_is_not_blamed_on_an_earlier_failed_allocation() {
    const IS_CHILD: &str = "PRESUME_TEST_CRASH";
    if std::env::var_os(IS_CHILD).is_some() {
        explain_crashes_without_memory();
        ltl_to_hoa("G F p0", &["p0".into()]).unwrap();
        assert!(std::hint::black_box(&mut Vec::<u8>::new()).try_reserve(1 << 60).is_err());
        assert_eq!(std::io::Error::last_os_error().kind(), std::io::ErrorKind::OutOfMemory);
        return signal_hook::low_level::raise(signal_hook::consts::SIGSEGV).unwrap();
    }
    // The handler is for the whole process, so the test runs again in a process of its own.
    let child = std::process::Command::new(std::env::current_exe().unwrap())
        .arg("a_crash_outside_spot")
        .env(IS_CHILD, "1")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&child.stdout).contains("1 passed"), "{child:?}");
    assert_eq!(String::from_utf8_lossy(&child.stderr), "");
}
