//! Theorem 3: a dynamic program over a nice tree decomposition.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. Time and space are n^O(w C) for width w and
//! C colours. With weights, the total weight takes the place of n.

mod coding;
mod decider;
pub(crate) mod pass;
pub(crate) mod schedule;
mod shape;

use fcd_core::toolkit::{Component, Decider, Meter};
use fcd_core::{Algorithm, Budget, Graph, Instance, Stop, Unfit};

use self::decider::Passes;
use self::schedule::Schedule;
use crate::decomposition::{Greed, along, breadth_first, eliminate};
use crate::scale::Variety;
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

/// Of the states that [`schedule::cost`] expects, about this share survives the pruning.
const SURVIVING_SHARE: f64 = 0.1;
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
        let cost = match &self.given {
            Some(given) => schedule::cost(&given.of_component(component)?, variety),
            None => quick_cost(component.graph(), variety),
        };
        Ok(2_000.0 * component.graph().vertex_count() as f64 + cost * SURVIVING_SHARE)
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
        Ok(Box::new(Passes::new(graph, schedule)))
    }
}

/// The cost by the cheapest heuristics, skipping even those where density alone settles it.
fn quick_cost(graph: &Graph, variety: Variety) -> f64 {
    const WIDEST: usize = 12;
    const HOPELESS: f64 = 1e14;
    let n = graph.vertex_count();
    let edges = graph.edge_count();
    let least_width = (edges / n + 1).min(n - 1);
    let per_vertex = |width, inside| {
        let rows = schedule::states(width, inside, variety);
        (rows + 8.0 * schedule::states(width + 1, 0.0, variety))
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
    costs.fold(f64::INFINITY, f64::min)
}
