//! The public items of fcd-simple 0.1.0.

use std::fmt::Debug;

use fcd_simple::{
    Algorithm, Budget, Caterpillar, Cycle, Graph, Instance, MaxLeaf, Outcome, Path, Rules, Star,
    Status,
};

implements!(Caterpillar: Clone + Copy + Debug + Default + Algorithm + Send + Sync);
implements!(Cycle: Clone + Copy + Debug + Default + Algorithm + Send + Sync);
implements!(MaxLeaf: Clone + Copy + Debug + Default + Algorithm + Send + Sync);
implements!(Path: Clone + Copy + Debug + Default + Algorithm + Send + Sync);
implements!(Star: Clone + Copy + Debug + Default + Algorithm + Send + Sync);

const _: Caterpillar = Caterpillar;
const _: Cycle = Cycle;
const _: MaxLeaf = MaxLeaf;
const _: Path = Path;
const _: Star = Star;
const _: fn(Budget) -> fcd_core::Budget = |it| it;
const _: fn(Graph) -> fcd_core::Graph = |it| it;
const _: fn(Instance) -> fcd_core::Instance = |it| it;
const _: fn(Outcome) -> fcd_core::Outcome = |it| it;
const _: fn(Rules) -> fcd_core::Rules = |it| it;
const _: fn(Status) -> fcd_core::Status = |it| it;
const _: fn(fcd_simple::fcd_core::Graph) -> fcd_core::Graph = |it| it;
