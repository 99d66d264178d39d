//! How the loser of a sampled play chooses: at random for a while, and then in a cycle.

use fastrand::Rng;

use crate::spec::Letter;

pub struct Habit {
    /// What it would like in each phase.
    pub favourites: Vec<Letter>,
    lead_in: usize,
}

impl Habit {
    pub const LONGEST_PLAY: usize = 64;

    pub fn random(signals: usize, rng: &mut Rng) -> Habit {
        let bias = [0.2, 0.5, 0.5, 0.8][rng.usize(..4)];
        let (lead_in, period) =
            ([0, 1, 3, 6, 12, 20][rng.usize(..6)], [1, 1, 2, 3, 5, 8][rng.usize(..6)]);
        // Many designs get somewhere only if a signal is held for some steps.
        let steadiness = [0.0, 0.6][rng.usize(..2)];
        let mut letter: Letter = (0..signals).map(|_| rng.f64() < bias).collect();
        let mut next = |_| {
            letter.iter_mut().for_each(|bit| {
                *bit = if rng.f64() < steadiness { *bit } else { rng.f64() < bias }
            });
            letter.clone()
        };
        Habit { favourites: (0..lead_in + period).map(&mut next).collect(), lead_in }
    }

    pub fn phase(&self, time: usize) -> usize {
        match time.checked_sub(self.lead_in) {
            Some(later) => self.lead_in + later % (self.favourites.len() - self.lead_in),
            None => time,
        }
    }
}
