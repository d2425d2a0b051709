//! Theorem 3: a dynamic program over a nice tree decomposition.

pub(crate) mod pass;
pub(crate) mod schedule;
mod shape;
mod transfer;

use std::ops::RangeInclusive;

use fcd_core::toolkit::{Component, Decider, Limits, Meter};
use fcd_core::{Algorithm, Budget, DistrictCounts, Graph, Instance, Stop, Unfit};

use self::pass::{Table, Value};
use self::schedule::{Action, Schedule};
use crate::decomposition::{Greed, along, breadth_first, eliminate};
use crate::rows::{Best, Optimum};
use crate::scale::{Scale, Variety, margin};
use crate::{Decomposition, PlanCount};

/// The exact algorithm for graphs of small treewidth (Theorem 3), in time n^O(width × colours).
///
/// It fits any graph, and gives up beyond width 31 or when its tables would pass the memory limit.
#[derive(Clone, Debug, Default)]
pub struct Treewidth {
    given: Option<Given>,
}

#[derive(Clone, Debug)]
struct Given {
    decomposition: Decomposition,
    /// Each (vertex, bag that holds it), sorted, to find the bags of one component quickly.
    places: Vec<(usize, usize)>,
}

impl Treewidth {
    /// Computes its own decomposition of each component.
    pub fn new() -> Treewidth {
        Treewidth::default()
    }

    /// Uses this decomposition of the whole graph. Any other graph does not fit.
    #[must_use]
    pub fn with_decomposition(self, decomposition: Decomposition) -> Treewidth {
        let bags = decomposition.bags().enumerate();
        let mut places: Vec<_> =
            bags.flat_map(|(at, bag)| bag.iter().map(move |&v| (v, at))).collect();
        places.sort_unstable();
        Treewidth { given: Some(Given { decomposition, places }) }
    }

    /// Like [`count`](crate::count), over the decomposition given, if there is one.
    pub fn count(&self, instance: &Instance, budget: &Budget) -> Result<PlanCount, Stop> {
        let given = self.given.as_ref().map(|given| &given.decomposition);
        if let Some(Err(error)) = given.map(|given| given.validate(instance.graph())) {
            return Err(Stop::Beyond(format!("{ANOTHER_GRAPH}: {error}")));
        }
        crate::count::count_over(instance, given, budget)
    }
}

const ANOTHER_GRAPH: &str = "the tree decomposition is that of another graph";

impl Given {
    fn of_component(&self, component: &Component) -> Result<Decomposition, Unfit> {
        let n = component.graph().vertex_count();
        let originals: Vec<usize> = (0..n).map(|v| component.original(v)).collect();
        let places = |&v: &usize| {
            let start = self.places.partition_point(|place| place.0 < v);
            self.places[start..].iter().take_while(move |place| place.0 == v).map(|place| place.1)
        };
        let mut bags: Vec<usize> = originals.iter().flat_map(places).collect();
        bags.sort_unstable();
        bags.dedup();
        let part = self.decomposition.restricted(&bags, |v| originals.binary_search(&v).ok());
        part.validate(component.graph()).map(|()| part).map_err(|_| Unfit::new(ANOTHER_GRAPH))
    }
}

impl Algorithm for Treewidth {
    fn name(&self) -> &'static str {
        "treewidth"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let variety = Variety::of(component.instance(), true);
        Ok(match &self.given {
            Some(given) => schedule::cost(&given.of_component(component)?, variety),
            None => quick_cost(component.graph(), variety),
        })
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let graph = component.graph();
        let schedule = match &self.given {
            Some(given) => {
                let part =
                    given.of_component(component).map_err(|why| Stop::Beyond(why.to_string()))?;
                Schedule::new(&part, graph.vertex_count(), meter)?
            }
            None => Schedule::choose(graph, Variety::of(component.instance(), true), meter)?,
        };
        Ok(Box::new(Passes { graph, schedule, beam: FIRST_BEAM, optimum: Optimum::default() }))
    }
}

/// The cost by the cheapest heuristics, skipping even those where density alone settles it.
fn quick_cost(graph: &Graph, variety: Variety) -> f64 {
    const WIDEST: usize = 12;
    const HOPELESS: f64 = 1e14;
    let (n, edges) = (graph.vertex_count(), graph.edge_count());
    let least_width = (edges / n + 1).min(n - 1);
    let per_vertex = |width, inside| {
        let rows = schedule::states(width, inside, variety);
        2_000.0
            + (rows + 8.0 * schedule::states(width + 1, 0.0, variety))
                * schedule::steps_per_state(variety)
    };
    if n <= 16 {
        return n as f64 * per_vertex(2 * edges / n, n as f64 / 2.0);
    }
    if least_width > WIDEST || per_vertex(least_width, n as f64 / 2.0) > HOPELESS / n as f64 {
        return f64::INFINITY;
    }
    let budget = Budget::default().with_step_limit(1_000_000 + 300 * (n + edges) as u64);
    let meter = &mut Meter::new(&budget);
    let order = breadth_first(graph, breadth_first(graph, 0)[n - 1]);
    let swept = along(graph, &order, WIDEST, meter).ok().flatten();
    let narrow = swept.as_ref().is_some_and(|swept| swept.width() <= least_width + 1);
    let eliminated =
        (!narrow).then(|| eliminate(graph, Greed::Degree, 0, WIDEST, meter).ok()?).flatten();
    let costs = swept.iter().chain(&eliminated).map(|found| schedule::cost(found, variety));
    2_000.0 * n as f64 + costs.fold(f64::INFINITY, f64::min)
}

/// A pass first keeps only this many states a table, which usually finds a plan at little cost.
/// Only a pass that dropped no state proves anything.
const FIRST_BEAM: usize = 64;
const BEAM_GROWTH: usize = 16;

struct Passes<'a> {
    graph: &'a Graph,
    schedule: Schedule,
    beam: usize,
    optimum: Optimum,
}

impl Decider for Passes<'_> {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        if let Some(answer) = self.optimum.answer(k, limits.max_margin) {
            return Ok(answer);
        }
        let scale = Scale::new(self.graph, limits, k..=k);
        loop {
            let mut origins: Vec<Vec<[u32; 2]>> = Vec::with_capacity(self.schedule.steps.len());
            let (mut exact, mut bytes) = (true, 0);
            let last = pass::run(&self.schedule, &scale, meter, |table: &mut Table<Best>| {
                if table.len() > self.beam {
                    exact = false;
                    thin_out(table, self.beam, scale.lanes);
                }
                let mut kept = Vec::with_capacity(table.len());
                table
                    .groups
                    .iter()
                    .for_each(|g| kept.extend(g.rows.values.iter().map(|best| best.origin)));
                bytes += size_of_val(&kept[..]);
                origins.push(kept);
                bytes
            })?;
            if let Some(group) = last.groups.first() {
                let plan = self.trace(&origins);
                if exact {
                    self.optimum.record(k, group.rows.values[0].margin, &plan);
                }
                return Ok(Some(plan));
            }
            if exact {
                return Ok(None);
            }
            self.beam = self.beam.saturating_mul(BEAM_GROWTH);
        }
    }

    fn district_counts(
        &mut self,
        wanted: RangeInclusive<usize>,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<DistrictCounts, Stop> {
        let scale = Scale::new(self.graph, limits, wanted);
        let last = pass::run::<Best>(&self.schedule, &scale, meter, |_| 0)?;
        let rows =
            last.groups.iter().flat_map(|g| (0..g.rows.len()).map(|index| g.rows.row(index)));
        Ok(rows.map(|row| row[0] as usize).collect())
    }

    fn prefers_descent(&self) -> bool {
        true
    }
}

impl Passes<'_> {
    /// Follows the one state of the last table back to the leaves.
    fn trace(&self, origins: &[Vec<[u32; 2]>]) -> Vec<usize> {
        let mut leaders: Vec<usize> = (0..self.graph.vertex_count()).collect();
        let mut rows = vec![0];
        for (step, origins) in self.schedule.steps.iter().zip(origins).rev() {
            let [left, other] = origins[rows.pop().unwrap_or(0) as usize];
            match step.action {
                Action::Leaf => {}
                Action::Join => rows.extend([left, other]),
                Action::Introduce(v) => {
                    unite(&mut leaders, v, other as usize);
                    rows.push(left);
                }
            }
        }
        (0..leaders.len()).map(|v| leader(&mut leaders, v)).collect()
    }
}

/// Keeps the `beam` most promising states: those with few pieces and small margins.
fn thin_out(table: &mut Table<Best>, beam: usize, lanes: usize) {
    let mut ranks = Vec::with_capacity(table.len());
    for group in &table.groups {
        let pieces = 2 * group.shape.piece_count() - group.shape.block_count();
        for (index, best) in group.rows.values.iter().enumerate() {
            let open = group.rows.row(index)[1..].chunks_exact(lanes).map(margin).max();
            let worst = best.margin.max(open.unwrap_or(0) as u64);
            ranks.push((pieces as u8, worst as f32 as u32, ranks.len() as u32));
        }
    }
    ranks.select_nth_unstable(beam);
    let mut kept = vec![false; ranks.len()];
    ranks[..beam].iter().for_each(|rank| kept[rank.2 as usize] = true);
    let mut kept = kept.into_iter();
    table.groups.iter_mut().for_each(|group| group.rows.retain(|_, _| kept.next() == Some(true)));
    table.tidy();
}

impl Value for Best {
    fn start() -> Best {
        Best::default()
    }

    #[inline]
    fn follow(&self, joined: Option<&Best>, margin: u64, origin: [u32; 2]) -> Best {
        Best { margin: margin.max(self.margin).max(joined.map_or(0, |best| best.margin)), origin }
    }

    #[inline]
    fn merge(&mut self, other: Best) {
        self.keep_better(other);
    }
}

fn leader(leaders: &mut [usize], mut v: usize) -> usize {
    while leaders[v] != v {
        leaders[v] = leaders[leaders[v]];
        v = leaders[v];
    }
    v
}

/// Merges two sets of a union-find forest. False if they were one already.
pub(crate) fn unite(leaders: &mut [usize], a: usize, b: usize) -> bool {
    let (a, b) = (leader(leaders, a), leader(leaders, b));
    leaders[a.max(b)] = a.min(b);
    a != b
}
