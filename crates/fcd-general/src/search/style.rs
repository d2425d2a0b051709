//! The style of one cycle. No one setting suits all maps, so each cycle draws its own.
//!
//! Temperatures are per mean weighted degree, and firmness is in temperatures per typical step squared,
//! so the ranges mean the same on every map and level.

use rand::RngExt;

use super::account::Rng;
use super::config::{Aim, Ramp};
use super::model::{Measure, Problem};
use super::refinement::Schedule;
use super::settings::cycle::{
    COOLING_BY_LEVEL, FLOATING, GROWTH_OF_FORCE, LAST_MEAN_FORCE, LEAD_SOFTENING, LEAST_CHANGE,
    ROOM_FOR_A_PATH, STRAINED, TANGLED, TIDY, WALLED_IN, WALLED_IN_FOR_SHAPE,
};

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
            _ if aim.is_strained => STRAINED,
            Measure::Moved => LEAST_CHANGE,
            Measure::Cut | Measure::Shape => TIDY,
            _ if Measure::SPLITS.iter().any(|&splits| aim.concerns(splits)) => TIDY,
            _ => TANGLED,
        };
        let heat = ranges.first_temperature.draw(rng);
        let firmness = ranges.firmness.draw(rng);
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
