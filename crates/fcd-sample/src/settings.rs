//! What a caller can choose.

/// What to draw. Steps are those of one chain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The number of plans, from all chains together.
    pub plans: u64,
    /// The number of chains. The default is 4, whatever the threads, so that a seed repeats anywhere.
    pub chains: usize,
    /// The steps before the first plan. By default they double until the chains agree.
    pub burn_in: Option<u64>,
    /// The steps between plans. By default they follow from the autocorrelation during the burn-in.
    pub steps: Option<u64>,
    /// A spanning tree counts this much for each of its edges between two regions. The default is 1,
    /// and less favours whole regions. It has to be within [`REGION_WEIGHTS`](Self::REGION_WEIGHTS).
    pub region_weight: f64,
}

impl Settings {
    /// Below these, the odds of a cycle's cuts would span more than floating point can add up.
    pub const REGION_WEIGHTS: std::ops::RangeInclusive<f64> = 1e-6..=1.0;

    /// So many plans, with all else chosen for the caller.
    pub fn new(plans: u64) -> Settings {
        Settings { plans, chains: 4, burn_in: None, steps: None, region_weight: 1.0 }
    }
}
