//! The measures of a plan, each as a cost that is better when smaller.

use std::ops::{Index, IndexMut};

use fcd_core::{Objective, Percent, Rules};

use crate::search::settings::violation::{RELATIVE_UNIT, SPLITS_PER_SEAT};

/// As a limit: none.
pub(crate) const UNLIMITED: u64 = u64::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Margin,
    /// In hundredths of a percent.
    Share,
    NotClose,
    Moved,
    Splits,
    Cut,
    /// What the districts' Polsby-Popper scores lack of 1, in billionths.
    Shape,
}

impl Measure {
    pub(crate) const ALL: [Measure; 7] = [
        Measure::Margin,
        Measure::Share,
        Measure::NotClose,
        Measure::Moved,
        Measure::Splits,
        Measure::Cut,
        Measure::Shape,
    ];

    /// `None` for an objective that the search does not know.
    pub(crate) fn of(objective: Objective) -> Option<Measure> {
        match objective {
            Objective::Margin => Some(Measure::Margin),
            Objective::Share => Some(Measure::Share),
            Objective::Close => Some(Measure::NotClose),
            Objective::Moved => Some(Measure::Moved),
            Objective::Splits => Some(Measure::Splits),
            _ => None,
        }
    }

    /// Whether a plan's cost is that of its worst district. The other costs add up.
    pub(crate) fn is_worst_case(self) -> bool {
        matches!(self, Measure::Margin | Measure::Share)
    }
}

/// A cost, or a limit, for each measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Costs([u64; Measure::ALL.len()]);

impl Costs {
    pub(crate) const ZERO: Costs = Costs([0; Measure::ALL.len()]);
    pub(crate) const UNLIMITED: Costs = Costs([UNLIMITED; Measure::ALL.len()]);

    /// What the rules allow.
    pub(crate) fn limits(rules: &Rules) -> Costs {
        let mut limits = Costs::UNLIMITED;
        for &objective in Objective::ALL {
            if let Some((measure, limit)) = Measure::of(objective).zip(rules.cost_limit(objective))
            {
                limits[measure] = limit;
            }
        }
        limits[Measure::Cut] = rules.criteria().max_cut_edges.map_or(UNLIMITED, |most| most as u64);
        limits
    }

    #[must_use]
    pub(crate) fn with(mut self, measure: Measure, cost: u64) -> Costs {
        self[measure] = cost;
        self
    }

    pub(crate) fn share(&self) -> Percent {
        Percent::from_hundredths(self[Measure::Share])
    }

    /// The cost of districts whose Polsby-Popper scores add up to `scores`.
    pub(crate) fn of_shape(scores: f64, districts: usize) -> u64 {
        ((districts as f64 - scores) * 1e9) as u64
    }

    /// How far these costs are beyond `limits`, in units of about one split's difficulty.
    pub(crate) fn excess_over(&self, limits: &Costs) -> f64 {
        let excess = |measure: Measure| {
            let cost = self[measure];
            let limit = limits[measure];
            match measure {
                _ if cost <= limit => 0.0,
                Measure::NotClose => SPLITS_PER_SEAT * (cost - limit) as f64,
                Measure::Splits => (cost - limit) as f64,
                _ => ((cost - limit) as f64 / (limit as f64 + 1.0)).ln_1p() / RELATIVE_UNIT,
            }
        };
        Measure::ALL.into_iter().map(excess).sum()
    }
}

impl Index<Measure> for Costs {
    type Output = u64;

    #[inline]
    fn index(&self, measure: Measure) -> &u64 {
        &self.0[measure as usize]
    }
}

impl IndexMut<Measure> for Costs {
    #[inline]
    fn index_mut(&mut self, measure: Measure) -> &mut u64 {
        &mut self.0[measure as usize]
    }
}
