//! Local search on one level.

mod anneal;
mod borders;
mod cheapest_trade;
mod metropolis;
mod path_move;
mod polish;
mod rebalance;
mod recombination;
mod requirement;
mod subset_sum;
mod tracker;

pub(crate) use self::anneal::{Schedule, anneal};
pub(crate) use self::metropolis::Walk;
pub(crate) use self::polish::polish;
pub(crate) use self::rebalance::rebalance;
pub(crate) use self::tracker::Tracker;
