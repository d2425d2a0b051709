//! Decides what each round is for, and how long it takes.
//!
//! Where the bound is within reach, many short fresh starts aimed straight at it get there first. Where
//! it is not, long episodes that edge down from the best plan do better. Which holds is not known, so
//! the two share the time, and leaps get less of it as they keep failing.

use rand::RngExt;

use super::Rng;
use super::anneal::Ramp;
use super::level::Level;

/// An episode's least steps per vertex and arc.
const STEPS_PER_ITEM: f64 = 800.0;
/// Even on a small map, episodes grow to this many steps.
const LONG_EPISODE: f64 = 5e7;
/// After this many rounds of leaps, they get as much time as the rest.
const EVEN_AFTER_LEAPS: f64 = 12.0;
const LEAST_WEIGHT_OF_LEAPS: f64 = 0.3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// From a fresh start to a margin that finishes the job.
    Leap,
    /// To a plan somewhat better than the best.
    Edge,
}

pub(super) struct Strategy {
    least_effort: f64,
    /// The rounds and the effort so far, by purpose.
    rounds: [u32; 2],
    spent: [f64; 2],
}

impl Strategy {
    pub(super) fn new(level: &Level) -> Strategy {
        let items = (level.len() + level.arc_count()) as f64;
        let least_effort = (STEPS_PER_ITEM * items).min(2e8 + 100.0 * items);
        Strategy { least_effort, rounds: [0; 2], spent: [0.0; 2] }
    }

    pub(super) fn next_purpose(&self) -> Purpose {
        let leaps = f64::from(self.rounds[Purpose::Leap as usize]);
        let weight = (EVEN_AFTER_LEAPS / leaps).max(LEAST_WEIGHT_OF_LEAPS);
        let [on_leaps, on_edging] = self.spent;
        if on_leaps <= weight * (on_edging + self.least_effort) {
            Purpose::Leap
        } else {
            Purpose::Edge
        }
    }

    /// Short episodes first, for a quick plan. Later ones are drawn from a widening range.
    pub(super) fn next_effort(&mut self, purpose: Purpose, rng: &mut Rng) -> u64 {
        let (rounds, least) = (&mut self.rounds[purpose as usize], self.least_effort);
        let doublings = f64::from(*rounds) / if purpose == Purpose::Leap { 6.0 } else { 2.0 };
        let most = (least * doublings.exp2()).min((least * 16.0).max(LONG_EPISODE));
        let effort = Ramp(least, most).at(rng.random::<f64>().sqrt());
        *rounds = rounds.saturating_add(1);
        self.spent[purpose as usize] += effort;
        effort as u64
    }
}
