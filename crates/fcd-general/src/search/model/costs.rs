//! The measures of a plan, each as a cost that is better when smaller.

use std::ops::{Index, IndexMut};

use fcd_core::{Instance, Objective, Percent, RegionKind};

use crate::search::settings::violation::{RELATIVE_UNIT, SPLITS_PER_SEAT};

/// As a limit: none.
pub(crate) const UNLIMITED: u64 = u64::MAX;

/// The place of the kind of region that stands for the sets that have to stay together.
pub(crate) const TOGETHER: usize = RegionKind::MOST;
pub(super) const KINDS: usize = TOGETHER + 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Margin,
    /// In hundredths of a percent.
    Share,
    NotClose,
    /// From proportion, in hundredths. In a subproblem it is the whole plan's, as is the next.
    SeatsOff,
    /// Communities.
    NotKept,
    Moved,
    /// The vertices that have left their districts.
    MovedUnits,
    /// The mean, in millionths. In a subproblem, its part of the whole plan's.
    Distance,
    Splits,
    /// Of the further kinds of region.
    SecondSplits,
    ThirdSplits,
    FourthSplits,
    /// The splits of the sets that have to stay together, which are a last kind of region.
    Apart,
    Cut,
    /// What the districts' Polsby-Popper scores lack of 1, in billionths.
    Shape,
}

impl Measure {
    pub(crate) const ALL: [Measure; 15] = [
        Measure::Margin,
        Measure::Share,
        Measure::NotClose,
        Measure::SeatsOff,
        Measure::NotKept,
        Measure::Moved,
        Measure::MovedUnits,
        Measure::Distance,
        Measure::Splits,
        Measure::SecondSplits,
        Measure::ThirdSplits,
        Measure::FourthSplits,
        Measure::Apart,
        Measure::Cut,
        Measure::Shape,
    ];

    /// By the kind of region.
    pub(crate) const SPLITS: [Measure; KINDS] = [
        Measure::Splits,
        Measure::SecondSplits,
        Measure::ThirdSplits,
        Measure::FourthSplits,
        Measure::Apart,
    ];

    /// The sums of what each vertex costs in its district.
    pub(crate) const PLACEMENTS: [Measure; 3] =
        [Measure::Moved, Measure::MovedUnits, Measure::Distance];

    pub(crate) fn is_placement(self) -> bool {
        Measure::PLACEMENTS.contains(&self)
    }

    /// Whether it is lowered by districts that pass a test.
    pub(crate) fn counts_seats(self) -> bool {
        matches!(self, Measure::NotClose | Measure::SeatsOff)
    }

    pub(crate) fn is_splits(self) -> bool {
        Measure::SPLITS.contains(&self)
    }

    /// `None` for an objective that the search does not know.
    pub(crate) fn of(objective: Objective) -> Option<Measure> {
        match objective {
            Objective::Margin => Some(Measure::Margin),
            Objective::Share => Some(Measure::Share),
            Objective::Close => Some(Measure::NotClose),
            Objective::Moved => Some(Measure::Moved),
            Objective::Splits => Some(Measure::Splits),
            Objective::Distance => Some(Measure::Distance),
            Objective::Proportional => Some(Measure::SeatsOff),
            Objective::Communities => Some(Measure::NotKept),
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
    pub(crate) fn limits(instance: &Instance) -> Costs {
        let rules = instance.rules();
        let mut limits = Costs::UNLIMITED;
        for &objective in Objective::ALL {
            if let Some((measure, limit)) = Measure::of(objective).zip(rules.cost_limit(objective))
            {
                limits[measure] = limit;
            }
        }
        for (division, measure) in instance.divisions().zip(Measure::SPLITS) {
            // A limit on each region is one on their sum too.
            let implied =
                division.max_splits_each.map(|each| each.min(rules.k()) * division.regions.count());
            let least = division.max_splits.into_iter().chain(implied).min();
            limits[measure] = least.map_or(UNLIMITED, |most| most as u64);
        }
        if !rules.criteria().together.is_empty() {
            limits[Measure::Apart] = 0;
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
                Measure::NotClose | Measure::NotKept | Measure::Apart => {
                    SPLITS_PER_SEAT * (cost - limit) as f64
                }
                Measure::SeatsOff => SPLITS_PER_SEAT * (1.0 + (cost - limit) as f64 / 100.0),
                _ if measure.is_splits() => (cost - limit) as f64,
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
