//! Better plans from good ones: two kinds of annealing, a local search, and a population for them to start from.

mod annealer;
mod campaigns;
mod decomposition;
mod local_search;
mod memetic;
mod population;
mod ruin_recreate;
#[cfg(test)]
mod tests;

pub(super) use annealer::Annealer;
pub(super) use memetic::{Finds, Memetic, Turn};

use crate::solver::portable::{ln, power};
use crate::solver::random::Random;

/// How long one run of annealing is, and its first and last temperature in mean groups.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub moves: usize,
    pub from: f64,
    pub to: f64,
}

impl Cooling {
    /// The temperature after this `share` of the run.
    fn at(self, share: f64) -> f64 {
        between([self.from, self.to], share)
    }
}

/// This `share` of the way from one positive number to another, by equal factors.
pub(super) fn between([from, to]: [f64; 2], share: f64) -> f64 {
    from * power(to / from, share)
}

/// The most that the next move may lose, by the Metropolis rule.
#[inline]
pub(super) fn tolerance(temperature: f64, random: &mut Random) -> f64 {
    -temperature * ln(random.fraction())
}
