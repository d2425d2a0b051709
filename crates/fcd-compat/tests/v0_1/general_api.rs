//! The public items of fcd-general 0.1.0.

use std::fmt::Debug;

use fcd_general::fcd_core::Reason;
use fcd_general::{
    Algorithm, Branch, Budget, Graph, Instance, Outcome, Rules, Status, lower_bound, refusal,
    search,
};

implements!(Branch: Clone + Copy + Debug + Default + Algorithm + Send + Sync);

const _: fn(&Instance) -> u64 = lower_bound;
const _: Branch = Branch;
const _: fn(&Instance) -> Option<Reason> = refusal;
const _: fn(&Instance, &Budget) -> Outcome = search;
const _: fn(Graph) -> fcd_core::Graph = |it| it;
const _: fn(Rules) -> fcd_core::Rules = |it| it;
const _: fn(Status) -> fcd_core::Status = |it| it;
const _: fn(fcd_general::fcd_core::Graph) -> fcd_core::Graph = |it| it;
