//! What the search works on: the problem, its graph at one level of detail, and a partition of that.

mod communities;
mod connectivity;
mod costs;
mod level;
mod partition;
mod placement;
mod problem;
mod quota;
mod solution;
mod weights;

pub(crate) use self::connectivity::Departure;
pub(crate) use self::costs::{Costs, Measure, TOGETHER, UNLIMITED};
pub(crate) use self::level::{Level, NONE};
pub(crate) use self::partition::Partition;
pub(crate) use self::placement::Cost;
pub(crate) use self::problem::{Problem, RegionLimit};
pub(crate) use self::quota::Quotas;
pub(crate) use self::solution::Solution;
pub(crate) use self::weights::{Totals, WeightTable, Weights};
pub(crate) use fcd_core::Test;
