//! Quotas: a test on a district's totals, and how many districts must pass it.
//!
//! The rest of the search does not tell one test from another. A new kind of quota is a variant of
//! [`Test`], an entry in [`Quota::all`] and its feature in the two lists here.

use fcd_core::{Feature, Instance, Percent, margin_of_victory};

use super::costs::{Costs, Measure};
use super::weights::{Totals, Weights};
use crate::wins::{WinQuota, win_quotas};

/// Whether the search can solve under this feature.
pub(super) fn is_known(feature: Feature) -> bool {
    use Feature::{
        Allowed, Close, CutEdges, DistrictSizes, Majority, Moved, RegionLimits, Share, Sites,
        Splits, Wins, Within,
    };
    matches!(feature, Share | Close | CutEdges | Majority | Wins | Sites)
        || matches!(feature, Moved | Allowed | DistrictSizes | Splits | RegionLimits | Within)
}

/// Whether minor colours must be kept. They change no margin, but they count towards a share, and
/// rules on wins name colours by their number.
pub(super) fn needs_all_colors(feature: Feature) -> bool {
    matches!(feature, Feature::Share | Feature::Close | Feature::Wins)
}

#[derive(Clone, Copy)]
pub(crate) struct Quota {
    pub(crate) test: Test,
    wanted: Wanted,
}

#[derive(Clone, Copy)]
enum Wanted {
    /// A rule: at least so many districts.
    AtLeast(usize),
    /// The districts that fail are this cost, so an aim says how many may.
    ByAim(Measure),
}

#[derive(Clone, Copy)]
pub(crate) enum Test {
    /// There are votes, and the margin is at most this share of them.
    Close(Percent),
    /// One attribute is at least a share of another, which is not 0.
    Majority {
        /// The group's attribute column. The total's is the next.
        column: usize,
        percent: Percent,
        /// The same share, which saves the sweep a division.
        fraction: f64,
    },
    /// This colour has strictly more than every other.
    Wins(usize),
    /// It has not: another colour wins, or none does.
    DoesNotWin(usize),
}

impl Quota {
    /// The criteria's quotas, and the attribute columns that their tests read.
    pub(super) fn all(instance: &Instance) -> (Vec<Quota>, Vec<&[u64]>) {
        let graph = instance.graph();
        let criteria = instance.rules().criteria();
        let close = Test::Close(criteria.close_within);
        let mut quotas = vec![Quota { test: close, wanted: Wanted::ByAim(Measure::NotClose) }];
        let mut columns = Vec::new();
        for rule in &criteria.majorities {
            let test = Test::Majority {
                column: columns.len(),
                percent: rule.percent,
                fraction: rule.percent.fraction(),
            };
            quotas.push(Quota { test, wanted: Wanted::AtLeast(rule.districts) });
            for name in [&rule.group, &rule.total] {
                columns.push(graph.attribute(name).expect("an instance has its rules' attributes"));
            }
        }
        for WinQuota { color, wins, districts } in win_quotas(instance) {
            let test = if wins { Test::Wins(color) } else { Test::DoesNotWin(color) };
            quotas.push(Quota { test, wanted: Wanted::AtLeast(districts) });
        }
        (quotas, columns)
    }

    /// The cost that counts the districts that fail. `None` for a rule, which always binds.
    pub(crate) fn measure(&self) -> Option<Measure> {
        match self.wanted {
            Wanted::AtLeast(_) => None,
            Wanted::ByAim(measure) => Some(measure),
        }
    }

    /// How many of `k` districts must pass to meet these targets.
    pub(crate) fn wanted(&self, k: usize, targets: &Costs) -> usize {
        match self.wanted {
            Wanted::AtLeast(districts) => districts,
            Wanted::ByAim(measure) => (k as u64).saturating_sub(targets[measure]) as usize,
        }
    }

    /// Books a plan in which `failing` of `k` districts fail: as a cost, or as what a rule lacks.
    #[inline]
    pub(crate) fn charge(&self, failing: usize, k: usize, costs: &mut Costs, broken: &mut usize) {
        match self.wanted {
            Wanted::AtLeast(districts) => *broken += districts.saturating_sub(k - failing),
            Wanted::ByAim(measure) => costs[measure] = failing as u64,
        }
    }

    /// Lowers a rule by the districts that pass outside a subproblem.
    pub(crate) fn credit(&mut self, passing_outside: usize) {
        if let Wanted::AtLeast(districts) = &mut self.wanted {
            *districts = districts.saturating_sub(passing_outside);
        }
    }
}

impl Test {
    /// Exact, and so in agreement with the checker.
    #[inline]
    pub(crate) fn passes(&self, totals: Weights<'_>) -> bool {
        match *self {
            Test::Close(band) => band.is_close(totals.margin(), totals.votes() as u64),
            Test::Majority { column, .. } => {
                totals.attribute(column + 1) > 0 && self.deficit(totals) <= 0
            }
            Test::Wins(_) | Test::DoesNotWin(_) => self.deficit(totals) <= 0,
        }
    }

    /// Ranks districts exactly: the smaller, the nearer to passing. Each test has its own unit.
    #[inline]
    pub(crate) fn deficit(&self, totals: Weights<'_>) -> i128 {
        match *self {
            Test::Close(_) if totals.votes() == 0 => i128::MAX,
            Test::Close(percent) => percent.excess(totals.margin() as i64, totals.votes()),
            Test::Majority { column, percent, .. } => {
                -percent.excess(totals.attribute(column), totals.attribute(column + 1))
            }
            Test::Wins(color) => (1 - lead_of(color, totals.counts().iter().copied())).into(),
            Test::DoesNotWin(color) => lead_of(color, totals.counts().iter().copied()).into(),
        }
    }

    /// The share that the margin has to stay within, if that is the test. Such a test has two sides,
    /// and is steered like any other limit on the share.
    pub(crate) fn band(&self) -> Option<Percent> {
        if let Test::Close(percent) = *self { Some(percent) } else { None }
    }

    /// For penalties: the people or votes that are missing. Negative if there are some to spare.
    #[inline(always)]
    pub(crate) fn missing(&self, totals: Totals<'_>) -> f64 {
        match *self {
            Test::Close(percent) => {
                let margin = margin_of_victory(totals.counts().map(|count| count as u64));
                margin as f64 - percent.fraction() * totals.of(Weights::votes)
            }
            Test::Majority { column, fraction, .. } => {
                fraction * totals.of(|weights| weights.attribute(column + 1))
                    - totals.of(|weights| weights.attribute(column))
            }
            Test::Wins(color) => -lead_of(color, totals.counts()) as f64,
            Test::DoesNotWin(color) => lead_of(color, totals.counts()) as f64,
        }
    }
}

/// A colour's count less the largest of the others.
#[inline(always)]
fn lead_of(color: usize, counts: impl Iterator<Item = i64>) -> i64 {
    let mut own = 0;
    let mut strongest_other = 0;
    for (each, count) in counts.enumerate() {
        if each == color {
            own = count;
        } else {
            strongest_other = count.max(strongest_other);
        }
    }
    own - strongest_other
}
