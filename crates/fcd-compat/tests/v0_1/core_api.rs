//! The public items of fcd-core 0.1.0.

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::ControlFlow;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;
use std::time::Instant;

use fcd_core::petgraph::graph::UnGraph;
use fcd_core::petgraph::visit::{IntoEdgeReferences, IntoNodeReferences, NodeIndexable};
use fcd_core::toolkit::{Component, Limits, Meter};
use fcd_core::{
    Budget, District, DistrictCounts, Draft, Graph, GraphBuilder, Id, Instance, ModelError,
    Outcome, Plan, Progress, Reason, Report, Rules, Status, Stop, Unfit, Violation, check,
    exhaustive, for_each_plan, margin_of_victory,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::has;

implements!(Unfit: Clone + Debug + PartialEq + Eq + std::error::Error + Send + Sync);
implements!(Stop: Clone + Debug + PartialEq + Eq + std::error::Error + Send + Sync);
implements!(Progress: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
implements!(Budget: Clone + Default + Debug + Send + Sync);
implements!(ModelError: Clone + Debug + PartialEq + Eq + std::error::Error + Send + Sync);
implements!(GraphBuilder: Clone + Debug + Default + Send + Sync);
implements!(District: Clone + Debug + PartialEq + Eq + Send + Sync);
implements!(Violation: Clone + Debug + PartialEq + Eq + Display + Send + Sync);
implements!(Report: Clone + Debug + Default + PartialEq + Eq + Send + Sync);
implements!(Plan: Clone + Debug + PartialEq + Eq + Send + Sync);
implements!(DistrictCounts: Clone + Default + PartialEq + Eq + Debug + FromIterator<usize> + Send + Sync);
implements!(Draft: Clone + Debug + PartialEq + Serialize + DeserializeOwned + From<&'static Instance> + Send + Sync);
implements!(Graph: Clone + Debug + Default + PartialEq + Send + Sync);
implements!(Id<'static>: Clone + Copy + Debug + PartialEq + Eq + Hash + Display + Serialize + Send + Sync);
implements!(Rules: Clone + Debug + PartialEq + Eq + Send + Sync);
implements!(Instance: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);
implements!(Status: Clone + Copy + Debug + PartialEq + Eq + Hash + Display + Send + Sync);
implements!(Reason: Clone + Debug + PartialEq + Eq + std::error::Error + Send + Sync);
implements!(Outcome: Clone + Debug + PartialEq + Eq + Send + Sync);
implements!(Limits: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
implements!(Component: Clone + Debug + Send + Sync);
implements!(Meter<'static>: Debug + Send + Sync);

fn unfit_new(why: impl Into<String>) -> Unfit {
    Unfit::new(why)
}

const _: fn(Stop) = |it| match it {
    Stop::Time => {}
    Stop::Memory => {}
    Stop::Cancelled => {}
    Stop::Steps => {}
    Stop::Beyond(inner) => has::<String>(inner),
    Stop::Fault(inner) => has::<String>(inner),
    _ => {}
};

const _: fn(Progress) -> Option<u64> = |it| it.best_margin;
const _: fn(Progress) -> Option<usize> = |it| it.cut_edges;
const _: fn(Progress) -> u64 = |it| it.lower_bound;
const _: fn(Budget, Instant) -> Budget = Budget::with_deadline;
const _: fn(Budget, u64) -> Budget = Budget::with_step_limit;
const _: fn(Budget, usize) -> Budget = Budget::with_memory_limit;
const _: fn(Budget, usize) -> Budget = Budget::with_threads;
const _: fn(Budget, u64) -> Budget = Budget::with_seed;
const _: fn(Budget, Arc<AtomicBool>) -> Budget = Budget::with_cancel_flag;

fn budget_with_progress(it: Budget, listener: impl Fn(Progress) + Send + Sync + 'static) -> Budget {
    Budget::with_progress(it, listener)
}

const _: fn(&Budget) -> Option<Duration> = Budget::time_left;
const _: fn(&Budget) -> usize = Budget::memory_limit;
const _: fn(&Budget) -> usize = Budget::threads;
const _: fn(&Budget) -> u64 = Budget::seed;
const _: fn(&Budget) -> Result<(), Stop> = Budget::check;

const _: fn(ModelError) = |it| match it {
    ModelError::EdgeOutOfRange { edge, vertex, vertices, .. } => {
        has::<(usize, usize, usize)>((edge, vertex, vertices))
    }
    ModelError::UnknownColor { vertex, color, .. } => has::<(usize, usize)>((vertex, color)),
    ModelError::TotalTooLarge { vertex, .. } => has::<usize>(vertex),
    ModelError::TooManyItems => {}
    ModelError::NoDistricts => {}
    _ => {}
};

const _: fn(&mut GraphBuilder, &str) -> usize = GraphBuilder::color;
const _: fn(&mut GraphBuilder, &str) -> usize = GraphBuilder::add_unit_vertex;

fn graph_builder_add_vertex(
    it: &mut GraphBuilder,
    counts: impl IntoIterator<Item = (usize, u64)>,
    size: Option<u64>,
) -> usize {
    GraphBuilder::add_vertex(it, counts, size)
}

const _: fn(&mut GraphBuilder, usize, usize) = GraphBuilder::add_edge;
const _: fn(&mut GraphBuilder, usize, Id<'_>) = GraphBuilder::set_id;
const _: fn(&mut GraphBuilder, usize, [f64; 2]) = GraphBuilder::set_position;
const _: fn(&GraphBuilder) -> usize = GraphBuilder::vertex_count;
const _: fn(GraphBuilder) -> Result<Graph, ModelError> = GraphBuilder::build;

const _: fn(Violation) = |it| match it {
    Violation::WrongLength { found, expected, .. } => has::<(usize, usize)>((found, expected)),
    Violation::WrongDistrictCount { found, expected, .. } => {
        has::<(usize, usize)>((found, expected))
    }
    Violation::Disconnected { district, pieces, .. } => {
        has::<(usize, Vec<usize>)>((district, pieces))
    }
    Violation::TooSmall { district, size, limit, .. } => {
        has::<(usize, u64, u64)>((district, size, limit))
    }
    Violation::TooLarge { district, size, limit, .. } => {
        has::<(usize, u64, u64)>((district, size, limit))
    }
    Violation::MarginTooLarge { district, margin, limit, .. } => {
        has::<(usize, u64, u64)>((district, margin, limit))
    }
    _ => {}
};

const _: fn(&District) -> usize = District::label;
const _: fn(&District) -> usize = District::vertex_count;
const _: fn(&District) -> u64 = District::size;
const _: fn(&District) -> &[(usize, u64)] = District::counts;
const _: fn(&District) -> u64 = District::margin;
const _: fn(&District) -> Option<usize> = District::leader;
const _: fn(&Violation) -> Option<usize> = Violation::district;
const _: fn(&Report) -> bool = Report::is_valid;
const _: fn(&Report) -> &[Violation] = Report::violations;
const _: fn(&Report) -> &[District] = Report::districts;
const _: fn(&Report) -> u64 = Report::margin;
const _: fn(&Report) -> usize = Report::cut_edges;
const _: fn(&Instance, Vec<usize>) -> Result<Plan, Report> = Plan::new;
const _: fn(&Plan) -> &[usize] = Plan::assignment;
const _: fn(&Plan) -> u64 = Plan::margin;
const _: fn(&Plan) -> usize = Plan::cut_edges;
const _: fn(&Plan) -> &[District] = Plan::districts;
const _: fn(&Plan) -> &Report = Plan::report;
const _: fn(&Instance, &[usize]) -> Report = check;
const _: fn(&mut DistrictCounts, usize) = DistrictCounts::insert;
const _: fn(&DistrictCounts, usize) -> bool = DistrictCounts::contains;
const _: fn(&DistrictCounts) -> bool = DistrictCounts::is_empty;

fn district_counts_iter(it: &DistrictCounts) -> impl Iterator<Item = usize> + '_ {
    DistrictCounts::iter(it)
}

const _: fn(Draft) -> Arc<Graph> = |it| it.graph;
const _: fn(Draft) -> Option<String> = |it| it.name;
const _: fn(Draft) -> Option<usize> = |it| it.k;
const _: fn(Draft) -> Option<u64> = |it| it.max_margin;
const _: fn(Draft) -> Option<u64> = |it| it.min_size;
const _: fn(Draft) -> Option<u64> = |it| it.max_size;

fn draft_new(graph: impl Into<Arc<Graph>>) -> Draft {
    Draft::new(graph)
}

const _: fn(&Draft) -> Option<Instance> = Draft::to_instance;

const _: fn(Id<'static>) = |it| match it {
    Id::Number(inner) => has::<i64>(inner),
    Id::Text(inner) => has::<&'static str>(inner),
    _ => {}
};

const _: usize = Graph::MAX_ITEMS;
const _: u64 = Graph::MAX_TOTAL;
const _: fn() -> GraphBuilder = Graph::builder;

fn graph_from_colors(
    colors: impl IntoIterator<Item = impl AsRef<str>>,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Result<Graph, ModelError> {
    Graph::from_colors(colors, edges)
}

const _: fn(&Graph) -> usize = Graph::vertex_count;
const _: fn(&Graph) -> usize = Graph::edge_count;

fn graph_neighbors(
    it: &Graph,
    v: usize,
) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone + '_ {
    Graph::neighbors(it, v)
}

const _: fn(&Graph, usize) -> usize = Graph::degree;
const _: fn(&Graph, usize, usize) -> bool = Graph::has_edge;

fn graph_edges(it: &Graph) -> impl Iterator<Item = (usize, usize)> + '_ {
    Graph::edges(it)
}

const _: fn(&Graph, usize) -> u64 = Graph::size;
const _: fn(&Graph) -> u64 = Graph::total_size;

fn graph_counts(it: &Graph, v: usize) -> impl ExactSizeIterator<Item = (usize, u64)> + Clone + '_ {
    Graph::counts(it, v)
}

const _: fn(&Graph, usize) -> Option<usize> = Graph::unit_color;
const _: fn(&Graph) -> usize = Graph::color_count;
const _: fn(&Graph, usize) -> &str = Graph::color_name;
const _: fn(&Graph) -> &[u64] = Graph::color_totals;
const _: fn(&Graph, usize) -> Option<Id<'_>> = Graph::given_id;
const _: fn(&Graph, usize) -> Id<'_> = Graph::id;
const _: fn(&Graph, usize) -> Option<[f64; 2]> = Graph::position;
const _: fn(&Graph) -> (usize, Vec<usize>) = Graph::components;

fn call_margin_of_victory(counts: impl IntoIterator<Item = u64>) -> u64 {
    margin_of_victory(counts)
}

const _: fn(usize) -> Rules = Rules::new;
const _: fn(Rules, usize) -> Rules = Rules::with_k;

fn rules_with_max_margin(it: Rules, max_margin: impl Into<Option<u64>>) -> Rules {
    Rules::with_max_margin(it, max_margin)
}

const _: fn(Rules, u64) -> Rules = Rules::with_min_size;

fn rules_with_max_size(it: Rules, max_size: impl Into<Option<u64>>) -> Rules {
    Rules::with_max_size(it, max_size)
}

const _: fn(&Rules) -> usize = Rules::k;
const _: fn(&Rules) -> Option<u64> = Rules::max_margin;
const _: fn(&Rules) -> u64 = Rules::min_size;
const _: fn(&Rules) -> Option<u64> = Rules::max_size;

fn instance_new(graph: impl Into<Arc<Graph>>, rules: Rules) -> Result<Instance, ModelError> {
    Instance::new(graph, rules)
}

fn instance_with_name(it: Instance, name: impl Into<String>) -> Instance {
    Instance::with_name(it, name)
}

const _: fn(&Instance, Rules) -> Result<Instance, ModelError> = Instance::with_rules;

fn instance_with_max_margin(it: &Instance, max_margin: impl Into<Option<u64>>) -> Instance {
    Instance::with_max_margin(it, max_margin)
}

const _: fn(&Instance) -> &Graph = Instance::graph;
const _: fn(&Instance) -> &Rules = Instance::rules;
const _: fn(&Instance) -> Option<&str> = Instance::name;
const _: fn(&Graph) -> UnGraph<usize, ()> = Graph::to_petgraph;
const _: fn(&Instance, &Budget) -> Outcome = exhaustive;

fn call_for_each_plan(
    instance: &Instance,
    budget: &Budget,
    visit: impl FnMut(&[usize], u64) -> ControlFlow<()>,
) -> Result<(), Stop> {
    for_each_plan(instance, budget, visit)
}

const _: fn(Status) = |it| match it {
    Status::Optimal => {}
    Status::Feasible => {}
    Status::Infeasible => {}
    Status::Unknown => {}
};

const _: fn(Reason) = |it| match it {
    Reason::TooFewVertices { k, vertices } => has::<(usize, usize)>((k, vertices)),
    Reason::TooManyComponents { k, components } => has::<(usize, usize)>((k, components)),
    Reason::EmptySizeRange { min_size, max_size } => has::<(u64, u64)>((min_size, max_size)),
    Reason::VertexTooLarge { id, size, max_size } => {
        has::<(String, u64, u64)>((id, size, max_size))
    }
    Reason::TotalTooLarge { k, total, max_size } => has::<(usize, u64, u64)>((k, total, max_size)),
    Reason::TotalTooSmall { k, total, min_size } => has::<(usize, u64, u64)>((k, total, min_size)),
    Reason::ComponentMisfit { id, size, min_size, max_size } => {
        has::<(String, u64, u64, u64)>((id, size, min_size, max_size))
    }
    Reason::ComponentsMissK { k, fewest, most } => has::<(usize, usize, usize)>((k, fewest, most)),
    Reason::BottleneckTooLarge { id, size, max_size } => {
        has::<(String, u64, u64)>((id, size, max_size))
    }
    Reason::BoundAboveLimit { bound, max_margin } => has::<(u64, u64)>((bound, max_margin)),
    Reason::Exhausted { k } => has::<usize>(k),
    Reason::GaveUp(inner) => has::<Stop>(inner),
    _ => {}
};

const _: fn(&Outcome) -> Status = Outcome::status;
const _: fn(&Outcome) -> Option<&Plan> = Outcome::plan;
const _: fn(Outcome) -> Option<Plan> = Outcome::into_plan;
const _: fn(&Outcome) -> Option<u64> = Outcome::lower_bound;
const _: fn(&Outcome) -> Option<&Reason> = Outcome::reason;
const _: fn(&Outcome) -> &'static str = Outcome::algorithm;
const _: fn(Limits) -> u64 = |it| it.max_margin;
const _: fn(Limits) -> u64 = |it| it.min_size;
const _: fn(Limits) -> u64 = |it| it.max_size;
const _: fn(&Instance, u64) -> Limits = Limits::new;
const _: fn(Limits, u64) -> Limits = Limits::with_max_margin;

fn limits_admits(it: &Limits, size: u64, counts: impl IntoIterator<Item = u64>) -> bool {
    Limits::admits(it, size, counts)
}

const _: fn(&Limits, &Graph, usize) -> bool = Limits::admits_alone;
const _: fn(&Limits, u64, usize) -> RangeInclusive<usize> = Limits::district_range;
const _: fn(&Component) -> &Graph = Component::graph;
const _: fn(&Component) -> &Instance = Component::instance;
const _: fn(&Component, u64) -> Limits = Component::limits;
const _: fn(&Component, usize) -> usize = Component::original;

fn meter_new<'a>(budget: &'a Budget) -> Meter<'a> {
    Meter::new(budget)
}

fn meter_budget<'a>(it: &Meter<'a>) -> &'a Budget {
    Meter::budget(it)
}

fn meter_used<'a>(it: &Meter<'a>) -> u64 {
    Meter::used(it)
}

fn meter_steps_left<'a>(it: &Meter<'a>) -> u64 {
    Meter::steps_left(it)
}

fn meter_tick<'a>(it: &mut Meter<'a>, steps: u64) -> Result<(), Stop> {
    Meter::tick(it, steps)
}

fn meter_memory_limit<'a>(it: &Meter<'a>) -> usize {
    Meter::memory_limit(it)
}

fn meter_check_memory<'a>(it: &Meter<'a>, bytes: usize) -> Result<(), Stop> {
    Meter::check_memory(it, bytes)
}

fn meter_limited<'a, T>(
    it: &mut Meter<'a>,
    steps: u64,
    work: impl FnOnce(&mut Meter<'a>) -> T,
) -> T {
    Meter::limited(it, steps, work)
}

fn meter_first_success<'a, G: Send, T: Send>(
    it: &mut Meter<'a>,
    guesses: impl Iterator<Item = G> + Send,
    attempt: impl Fn(G, &mut Meter<'_>) -> Result<Option<T>, Stop> + Sync,
) -> Result<Option<T>, Stop> {
    Meter::first_success(it, guesses, attempt)
}

fn graph_from_petgraph<G>(
    source: G,
    add_vertex: impl FnMut(&mut GraphBuilder, &G::NodeWeight) -> usize,
) -> Result<Graph, ModelError>
where
    G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable,
{
    Graph::from_petgraph(source, add_vertex)
}
