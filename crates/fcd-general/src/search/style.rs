//! The settings of one cycle. No one setting suits all maps, so each cycle draws its own.
//!
//! Temperatures are per mean weighted degree, and firmness is in temperatures per typical step squared,
//! so the ranges mean the same on every map and level.

use rand::RngExt;

use super::config::{Aim, Ramp};
use super::model::{Measure, Problem};
use super::refinement::Schedule;
use super::worker::Rng;

/// The finest level starts this far along the cycle's cooling, and each level cools all the way.
const COOLING_BY_LEVEL: f64 = 0.4;
/// With fewer vertices per district than this, disjoint paths are too few and too alike to rely on.
const ROOM_FOR_A_PATH: usize = 10;

/// The ranges that a cycle draws from.
struct Ranges {
    /// Vertices per district on the coarsest level.
    detail: Ramp,
    first_temperature: Ramp,
    /// `None` for no cooling.
    last_temperature: Option<f64>,
    /// At the end of each level, and what share of that a level starts with.
    firmness: Ramp,
    softening: f64,
    /// How often districts start as disjoint paths, where there is room for them.
    paths: f64,
}

/// Near the temperature at which boundaries melt, where arms form and move freely.
const TANGLED: Ranges = Ranges {
    detail: Ramp(120.0, 260.0),
    first_temperature: Ramp(0.16, 0.26),
    last_temperature: None,
    firmness: Ramp(1.0, 5.0),
    softening: 0.25,
    paths: 0.9,
};

/// From coarse and soft to cold, which leaves short boundaries and whole regions.
const TIDY: Ranges = Ranges {
    detail: Ramp(15.0, 150.0),
    first_temperature: Ramp(0.15, 0.3),
    last_temperature: Some(0.06),
    firmness: Ramp(0.3, 3.0),
    softening: 0.05,
    paths: 0.5,
};

/// Few vertices move, so there is little for coarse levels to do.
const LEAST_CHANGE: Ranges = Ranges {
    detail: Ramp(120.0, 1000.0),
    first_temperature: Ramp(0.2, 0.2),
    paths: 0.0,
    ..TANGLED
};

/// How often the target of a worst-case goal is let go to what can be reached. Such a cycle has softer
/// penalties on leads, by a factor in this range, and a mean force that rises to one in the next.
const FLOATING: f64 = 0.7;
const LEAD_SOFTENING: Ramp = Ramp(0.1, 0.5);
const LAST_MEAN_FORCE: Ramp = Ramp(5.0, 25.0);
/// The factor by which it rises on each level.
const GROWTH_OF_FORCE: f64 = 15.0;
/// Typical steps off the aim at which a district gets a path move. Those spoil shapes, so where shape
/// is the goal they are a last resort.
const WALLED_IN: Ramp = Ramp(0.5, 6.0);
const WALLED_IN_FOR_SHAPE: f64 = 4.0;

pub(crate) struct Style {
    pub(crate) detail: f64,
    pub(crate) starts_from_paths: bool,
    /// At the start and the end of the whole cycle.
    temperature: Ramp,
    /// At the start and the end of each level.
    firmness: Ramp,
    lead_softening: f64,
    walled_in: f64,
    mean_force: Option<Ramp>,
}

impl Style {
    pub(crate) fn draw(problem: &Problem, aim: &Aim, rng: &mut Rng) -> Style {
        let ranges = match aim.goal {
            Measure::Moved => LEAST_CHANGE,
            Measure::Cut | Measure::Shape => TIDY,
            _ if aim.concerns(Measure::Splits) => TIDY,
            _ => TANGLED,
        };
        let (heat, firmness) = (ranges.first_temperature.draw(rng), ranges.firmness.draw(rng));
        let floats = aim.goal.is_worst_case() && rng.random_bool(FLOATING);
        let force = floats.then(|| LAST_MEAN_FORCE.draw(rng));
        let roomy = problem.level.len() > ROOM_FOR_A_PATH * problem.k;
        Style {
            detail: ranges.detail.draw(rng),
            starts_from_paths: rng.random_bool(if roomy {
                ranges.paths
            } else {
                ranges.paths / 2.0
            }),
            temperature: Ramp(heat, ranges.last_temperature.unwrap_or(heat)),
            firmness: Ramp(firmness * ranges.softening, firmness),
            lead_softening: if floats { LEAD_SOFTENING.draw(rng) } else { 1.0 },
            walled_in: if matches!(aim.goal, Measure::Cut | Measure::Shape) {
                WALLED_IN_FOR_SHAPE
            } else {
                WALLED_IN.draw(rng)
            },
            mean_force: force.map(|force| Ramp(force / GROWTH_OF_FORCE, force)),
        }
    }

    /// The coarsest level gets a double share of the effort.
    pub(crate) fn schedule(&self, depth: usize, coarsest: usize, effort: u64) -> Schedule {
        let refined = (coarsest - depth) as f64 / coarsest.max(1) as f64;
        Schedule {
            temperature: Ramp(self.temperature.at(COOLING_BY_LEVEL * refined), self.temperature.1),
            firmness: self.firmness,
            lead_firmness: Ramp(
                self.firmness.0 * self.lead_softening,
                self.firmness.1 * self.lead_softening,
            ),
            mean_force: self.mean_force,
            walled_in: self.walled_in,
            steps: effort / (coarsest as u64 + 2) * if depth == coarsest { 2 } else { 1 },
        }
    }
}
