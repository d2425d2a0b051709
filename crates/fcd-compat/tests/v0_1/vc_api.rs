//! The public items of fcd-vc 0.1.0.

use std::fmt::Debug;

use fcd_vc::{
    Algorithm, Budget, Graph, InnerVertices, Instance, Outcome, Rules, Status, VcFactor, VcIlp,
    VertexCover, ilp_engine, vertex_cover,
};

implements!(VertexCover: Clone + Debug + PartialEq + Eq + Send + Sync);
implements!(VcFactor: Clone + Copy + Debug + Default + Algorithm + Send + Sync);
implements!(VcIlp: Clone + Copy + Debug + Default + Algorithm + Send + Sync);
implements!(InnerVertices: Clone + Copy + Debug + Default + Algorithm + Send + Sync);

const _: fn(&VertexCover) -> &[usize] = VertexCover::vertices;
const _: fn(&VertexCover) -> usize = VertexCover::lower_bound;
const _: fn(&VertexCover) -> bool = VertexCover::is_minimum;
const _: fn(&Graph, &Budget) -> VertexCover = vertex_cover;
const _: VcFactor = VcFactor;
const _: VcIlp = VcIlp;
const _: fn() -> &'static str = ilp_engine;
const _: InnerVertices = InnerVertices;
const _: fn(Instance) -> fcd_core::Instance = |it| it;
const _: fn(Outcome) -> fcd_core::Outcome = |it| it;
const _: fn(Rules) -> fcd_core::Rules = |it| it;
const _: fn(Status) -> fcd_core::Status = |it| it;
const _: fn(fcd_vc::fcd_core::Graph) -> fcd_core::Graph = |it| it;
