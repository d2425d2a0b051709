//! The public items of fcd-tree 0.1.0.

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;

use fcd_tree::fcd_core::Stop;
use fcd_tree::{
    Algorithm, Budget, Decomposition, DecompositionError, FeedbackEdges, Graph, Instance, Outcome,
    PlanCount, Rules, Status, Tree, Treewidth, count,
};

implements!(PlanCount: Clone + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash + Display + Send + Sync);
implements!(Decomposition: Clone + Debug + Default + PartialEq + Eq + Send + Sync);
implements!(DecompositionError: Clone + Debug + PartialEq + Eq + std::error::Error + Send + Sync);
implements!(FeedbackEdges: Clone + Copy + Debug + Default + Algorithm + Send + Sync);
implements!(Tree: Clone + Copy + Debug + Default + Algorithm + Send + Sync);
implements!(Treewidth: Clone + Debug + Default + Algorithm + Send + Sync);

const _: fn(&PlanCount) -> Option<u128> = PlanCount::to_u128;
const _: fn(&Instance, &Budget) -> Result<PlanCount, Stop> = count;
const _: fn(&Graph, &Budget) -> Result<Decomposition, Stop> = Decomposition::compute;
const _: fn(&str, &Graph) -> Result<Decomposition, DecompositionError> = Decomposition::from_pace;
const _: fn(&Decomposition) -> usize = Decomposition::width;
const _: FeedbackEdges = FeedbackEdges;
const _: Tree = Tree;
const _: fn() -> Treewidth = Treewidth::new;
const _: fn(Treewidth, Decomposition) -> Treewidth = Treewidth::with_decomposition;
const _: fn(&Treewidth, &Instance, &Budget) -> Result<PlanCount, Stop> = Treewidth::count;
const _: fn(Outcome) -> fcd_core::Outcome = |it| it;
const _: fn(Rules) -> fcd_core::Rules = |it| it;
const _: fn(Status) -> fcd_core::Status = |it| it;
const _: fn(fcd_tree::fcd_core::Graph) -> fcd_core::Graph = |it| it;
