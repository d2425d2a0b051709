//! The public items of fcd-reductions 0.1.0.

use std::fmt::Debug;
use std::fmt::Display;

use fcd_reductions::fcd_core::{Budget, Graph, Instance, Stop};
use fcd_reductions::{
    BalancedPartition, Error, Form, GridTiling, MAX_VERTICES, NaeFormula, Reduction, Tile,
};

use crate::has;

implements!(BalancedPartition: Clone + Debug + PartialEq + Display + Reduction<Solution = Vec<bool>> + Send + Sync);
implements!(Error: Clone + Debug + PartialEq + Eq + std::error::Error + Send + Sync);
implements!(NaeFormula: Clone + Debug + PartialEq + Eq + Display + Reduction<Solution = Vec<bool>> + Send + Sync);
implements!(Form: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
implements!(GridTiling: Clone + Debug + PartialEq + Eq + Display + Reduction<Solution = Vec<Vec<Tile>>> + Send + Sync);

const _: fn(Graph) -> BalancedPartition = BalancedPartition::new;
const _: fn(BalancedPartition, usize, usize) -> Result<BalancedPartition, Error> =
    BalancedPartition::with_anchors;
const _: fn(usize, usize, u64) -> Result<BalancedPartition, Error> = BalancedPartition::random;
const _: fn(usize, usize, u64) -> Result<BalancedPartition, Error> = BalancedPartition::planted;
const _: fn(&BalancedPartition) -> &Graph = BalancedPartition::graph;

const _: fn(Error) = |it| match it {
    Error::Syntax { line, why, .. } => has::<(usize, String)>((line, why)),
    Error::Source { why, .. } => has::<String>(why),
    Error::UnitFormTooLarge { vertices, .. } => has::<u64>(vertices),
    Error::TooLarge => {}
    Error::NotASolution => {}
    Error::NotAPlan { why, .. } => has::<String>(why),
    _ => {}
};

const _: fn(usize, Vec<[i32; 3]>) -> Result<NaeFormula, Error> = NaeFormula::new;
const _: fn(&str) -> Result<NaeFormula, Error> = NaeFormula::from_dimacs;
const _: fn(usize, usize, u64) -> Result<NaeFormula, Error> = NaeFormula::random;
const _: fn(usize, usize, u64) -> Result<NaeFormula, Error> = NaeFormula::planted;
const _: fn(&NaeFormula) -> usize = NaeFormula::variable_count;
const _: fn(&NaeFormula) -> &[[i32; 3]] = NaeFormula::clauses;

const _: fn(Form) = |it| match it {
    Form::Unit => {}
    Form::Contracted => {}
    _ => {}
};

const _: usize = MAX_VERTICES;
const _: fn(Vec<Vec<Vec<Tile>>>) -> Result<GridTiling, Error> = GridTiling::new;
const _: fn(&GridTiling) -> &[Vec<Vec<Tile>>] = GridTiling::cells;
const _: fn(&GridTiling) -> bool = GridTiling::is_normal;
const _: fn(usize, usize, u32, u64) -> Result<GridTiling, Error> = GridTiling::random;
const _: fn(usize, usize, u32, u64) -> Result<GridTiling, Error> = GridTiling::planted;
const _: Tile = [0_u32; 2];

fn reduction<R: Reduction>() {
    let _: fn(&R, &Budget) -> Result<Option<R::Solution>, Stop> = R::solve;
    let _: fn(&R, &R::Solution) -> bool = R::is_solved_by;
    let _: fn(&R, Form) -> Result<u64, Error> = R::vertex_count;
    let _: fn(&R, Form) -> Result<Instance, Error> = R::gadget;
    let _: fn(&R, &R::Solution, Form) -> Result<Vec<usize>, Error> = R::encode;
    let _: fn(&R, &[usize]) -> Result<R::Solution, Error> = R::decode;
}
const _: fn(fcd_reductions::fcd_core::Graph) -> fcd_core::Graph = |it| it;
