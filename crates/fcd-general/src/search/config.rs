//! What a cycle is asked to do.

use rand::RngExt;

use super::account::Rng;
use super::model::{Costs, Measure, UNLIMITED};

/// A geometric course from a first value to a last.
#[derive(Clone, Copy)]
pub(crate) struct Ramp(pub(crate) f64, pub(crate) f64);

impl Ramp {
    pub(crate) fn at(self, progress: f64) -> f64 {
        self.0 * (self.1 / self.0).powf(progress)
    }

    /// A value whose logarithm is uniform between the ends.
    pub(crate) fn draw(self, rng: &mut Rng) -> f64 {
        self.at(rng.random())
    }
}

/// What the penalties push towards.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    /// The measure to lower.
    pub(crate) goal: Measure,
    /// The rules' limits and, for the goal, the cost to try for.
    pub(crate) targets: Costs,
    /// No plan costs less.
    pub(crate) floors: Costs,
    /// Whether the limits can barely be kept, so that shape has to give way.
    pub(crate) relaxes_splits: bool,
}

impl Aim {
    pub(crate) fn new(goal: Measure, targets: Costs, floors: Costs) -> Aim {
        Aim { goal, targets, floors, relaxes_splits: false }
    }

    /// Whether the measure is limited or sought.
    pub(crate) fn concerns(&self, measure: Measure) -> bool {
        measure == self.goal || self.targets[measure] != UNLIMITED
    }

    pub(crate) fn concerns_placements(&self) -> bool {
        Measure::PLACEMENTS.iter().any(|&measure| self.concerns(measure))
    }

    /// Whether shapes or splits are improved while the seats of several elections are held.
    pub(crate) fn tidies_seats(&self) -> bool {
        self.concerns(Measure::SeatsOff)
            && matches!(self.goal, Measure::Cut | Measure::Shape | Measure::Splits)
    }

    /// Whether walks also redraw pairs of districts. That saves splits, but spoils shapes and moves much.
    pub(crate) fn recombines(&self) -> bool {
        self.concerns(Measure::Splits)
            && (!matches!(self.goal, Measure::Cut | Measure::Shape) || self.tidies_seats())
            && !self.goal.is_placement()
    }

    /// The same aim with another cost to try for.
    #[must_use]
    pub(crate) fn at(self, target: u64) -> Aim {
        Aim { targets: self.targets.with(self.goal, target), ..self }
    }

    pub(crate) fn target(&self) -> u64 {
        self.targets[self.goal]
    }

    /// What a plan has to keep, whatever it costs by the goal.
    pub(crate) fn limits(&self) -> Costs {
        self.targets.with(self.goal, UNLIMITED)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Config<'a> {
    pub(crate) aim: Aim,
    /// A cost that finishes the whole job.
    pub(crate) enough: u64,
    /// The cost of the best valid plan known, if there is one.
    pub(crate) to_beat: Option<u64>,
    /// Connected districts to improve, or `None` for a fresh start.
    pub(crate) start: Option<&'a [u32]>,
    /// Roughly the steps to spend on annealing, and the most on each rebalancing.
    pub(crate) effort: u64,
    pub(crate) rebalancing: u64,
}
