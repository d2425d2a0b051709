//! Decides what each round is for, and how long it takes.
//!
//! Where the bound is within reach, many short fresh starts aimed straight at it get there first. Where
//! it is not, it is better to improve the best plan, as a whole or by regions. Which holds is not known,
//! so they share the time, and leaps get less of it as they keep failing.

use rand::RngExt;

use super::Rng;
use super::anneal::Ramp;
use super::level::Level;
use super::map::Map;

/// An episode's least steps per vertex and arc.
const STEPS_PER_ITEM: f64 = 800.0;
/// Even on a small map, episodes grow to this many steps.
const LONG_EPISODE: f64 = 5e7;
/// After this many rounds of leaps, they get as much time as the rest.
const EVEN_AFTER_LEAPS: f64 = 12.0;
const LEAST_WEIGHT_OF_LEAPS: f64 = 0.5;
/// The time for regions against that for edging, if there are enough districts to form them.
const WEIGHT_OF_REGIONS: f64 = 2.0;
const DISTRICTS_FOR_REGIONS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// From a fresh start to a margin that finishes the job.
    Leap,
    /// To a plan somewhat better than the best.
    Edge,
    /// Likewise, a few districts at a time.
    Redraw,
}

/// The steps of the shortest episode that is worth playing.
pub(super) fn least_effort(level: &Level) -> f64 {
    let items = (level.len() + level.arc_count()) as f64;
    (STEPS_PER_ITEM * items).min(2e8 + 100.0 * items)
}

/// A margin that closes a random `share` of the gap from `margin` down to `floor`, and at least 1.
pub(super) fn aim_below(margin: u64, floor: u64, share: Ramp, rng: &mut Rng) -> u64 {
    let gain = (margin - floor) as f64 * share.at(rng.random());
    margin.saturating_sub(gain as u64 + 1).max(floor)
}

pub(super) struct Strategy {
    least_effort: f64,
    has_regions: bool,
    /// The rounds and the effort so far, by purpose.
    rounds: [u32; 3],
    spent: [f64; 3],
}

impl Strategy {
    pub(super) fn new(map: &Map) -> Strategy {
        Strategy {
            least_effort: least_effort(&map.level),
            has_regions: map.k >= DISTRICTS_FOR_REGIONS,
            rounds: [0; 3],
            spent: [0.0; 3],
        }
    }

    pub(super) fn next_purpose(&self) -> Purpose {
        let leaps = f64::from(self.rounds[Purpose::Leap as usize]);
        let weight = (EVEN_AFTER_LEAPS / leaps).max(LEAST_WEIGHT_OF_LEAPS);
        let [on_leaps, on_edging, on_regions] = self.spent;
        if on_leaps <= weight * (on_edging + on_regions + self.least_effort) {
            Purpose::Leap
        } else if self.has_regions && on_regions < WEIGHT_OF_REGIONS * on_edging {
            Purpose::Redraw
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
