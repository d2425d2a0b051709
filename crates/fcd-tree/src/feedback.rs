//! Proposition 6: at most fen + k - 1 edges run between districts, so try the sets of that many.
//!
//! The sets are tried in one of two orders, each of which drops most of them unseen: chain by chain
//! where the graph is a few long chains, and district by district elsewhere.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. A decision takes n^O(fen + k) time, where
//! fen counts the edges beyond a spanning forest.

mod boundaries;
mod chains;
mod districts;
mod ranges;
mod region;

use fcd_core::toolkit::{Component, Decider, Folded, Limits, Meter};
use fcd_core::{Algorithm, Graph, Stop, Unfit};

use self::chains::{Chains, Pattern, few_chains};
use self::districts::FirstDistricts;

/// The district of a vertex that has none yet.
const FREE: usize = usize::MAX;

/// The exact algorithm for few cycles and few districts (Proposition 6), in time n^O(fen + k),
/// where fen is the number of edges beyond those of a spanning forest. It fits any graph.
#[derive(Clone, Copy, Debug, Default)]
pub struct FeedbackEdges;

impl Algorithm for FeedbackEdges {
    fn name(&self) -> &'static str {
        "feedback-edges"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let graph = component.graph();
        let rules = component.instance().rules();
        let n = graph.vertex_count();
        let k = rules.k();
        let cycles = graph.edge_count() + 1 - n;
        if k == 1 {
            return Ok(n as f64);
        }
        if cycles + k > 200 {
            return Ok(f64::INFINITY);
        }
        let limits = component.limits(rules.max_margin().unwrap_or(u64::MAX));
        let folded = if n > 16 { Folded::leaves(graph, limits) } else { None };
        let graph = folded.as_ref().map_or(graph, Folded::graph);
        let left = graph.vertex_count() as f64;
        let cuts = (cycles + k - 1) as f64;
        let search = if let Some(chains) = few_chains(graph) {
            // Bisection visits about the square root of the placings.
            let placings = (left / (chains as f64).max(cuts)).max(2.0).powf(cuts / 2.0);
            100.0 * (1.8_f64.powi(chains as i32) + placings)
        } else {
            // The first districts take most of the cut edges, and few choices for them are valid.
            let cuts = (0.75 * cuts).min(left / 2.0);
            let window = limits.max_size.saturating_sub(limits.min_size) as f64 + 1.0;
            let sized = (window / (graph.total_size() + 1) as f64).sqrt();
            60.0 * (left * k as f64 + (1.5 * left / cuts).powf(cuts).min(left.exp2()) * sized)
        };
        Ok(100.0 * n as f64 + search)
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        _: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        Ok(Box::new(Resumable { graph: component.graph(), search: None }))
    }
}

/// What failed at one margin fails at all smaller ones, so a descent is a single search.
struct Resumable<'a> {
    graph: &'a Graph,
    search: Option<Search>,
}

struct Search {
    k: usize,
    max_margin: u64,
    folded: Option<Folded>,
    order: Order,
}

/// The order in which edge sets are tried.
enum Order {
    ByChain { chains: Chains, pending: Vec<Pattern> },
    ByDistrict(Box<FirstDistricts>),
}

impl Decider for Resumable<'_> {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        if k == 1 {
            let valid = limits.admits(self.graph.total_size(), self.graph.color_totals().to_vec());
            return Ok(valid.then(|| vec![0; self.graph.vertex_count()]));
        }
        let usable = |search: &Search| search.k == k && search.max_margin >= limits.max_margin;
        let search = match self.search.take().filter(usable) {
            Some(search) => Search { max_margin: limits.max_margin, ..search },
            None => Search::new(self.graph, k, limits, meter)?,
        };
        let Search { folded, order, .. } = self.search.insert(search);
        let graph = folded.as_ref().map_or(self.graph, Folded::graph);
        let plan = match order {
            Order::ByDistrict(first) => first.resume(graph, k, limits, meter)?,
            Order::ByChain { chains, pending } => {
                let found = meter.first_success(
                    pending.iter().enumerate().rev(),
                    |(index, pattern), meter| {
                        Ok(ranges::place(graph, chains, pattern, limits, meter)?
                            .map(|plan| (index, plan)))
                    },
                )?;
                pending.truncate(found.as_ref().map_or(0, |found| found.0 + 1));
                found.map(|found| found.1)
            }
        };
        Ok(plan.map(|plan| folded.as_ref().map(|folded| folded.unfold(&plan)).unwrap_or(plan)))
    }

    fn prefers_descent(&self) -> bool {
        true
    }
}

impl Search {
    fn new(graph: &Graph, k: usize, limits: Limits, meter: &mut Meter<'_>) -> Result<Search, Stop> {
        meter.check_memory(200 * graph.vertex_count() + 48 * graph.edge_count())?;
        meter.tick(100 * graph.vertex_count() as u64)?;
        let folded = Folded::leaves(graph, limits);
        let graph = folded.as_ref().map_or(graph, Folded::graph);
        let mut order = None;
        if few_chains(graph).is_some() {
            meter.check_memory((200 + 16 * graph.color_count()) * graph.vertex_count())?;
            let chains = Chains::new(graph);
            let patterns = chains.patterns(graph, k, limits, meter)?;
            order = patterns.map(|pending| Order::ByChain { chains, pending });
        }
        let order = match order {
            Some(order) => order,
            None => Order::ByDistrict(Box::new(FirstDistricts::new(graph, k, limits, meter)?)),
        };
        Ok(Search { k, max_margin: limits.max_margin, folded, order })
    }
}
