use fastrand::Rng;

use super::evidence::Steps;
use crate::engine::Sample;
use crate::spec::{Lasso, Memo};
use crate::testing::*;

#[test]
fn what_is_sure_of_a_play_holds_however_it_goes_on() {
    let (mut rng, mut known) = (Rng::with_seed(1), 0);
    for round in 0..3000 {
        let (formula, trace) =
            (random_formula(&mut rng, 3, ALL_OPERATORS, 1 + round % 7), random_trace(&mut rng, 3));
        let sure = |loop_start| {
            Steps::new(&Sample { steps: trace.steps.clone(), loop_start })
                .sure(&formula, &mut Memo::default())
        };
        let (whole, open) = (sure(Some(trace.loop_start)), sure(None));
        let tail = random_trace(&mut rng, 3);
        let longer = Lasso {
            steps: [trace.steps.clone(), tail.steps].concat(),
            loop_start: trace.steps.len() + tail.loop_start,
        };
        for time in 0..trace.steps.len() {
            let truth = holds(&formula, &trace, time);
            assert_eq!(whole.map(|steps| steps >> time & 1 == 1), [!truth, truth]);
            assert_eq!(open[usize::from(!holds(&formula, &longer, time))] >> time & 1, 0);
            known += (open[0] | open[1]) >> time & 1;
        }
    }
    assert!(known > 4000, "{known}");
}
