//! Proposition 6: at most fen + k - 1 edges run between districts, so try the sets of that many.
//!
//! The edges are chosen district by district. A choice that leaves one district invalid is then
//! dropped with all its extensions.

mod boundaries;
mod region;

use std::collections::VecDeque;

use fcd_core::toolkit::{Component, Decider, Folded, Limits, Meter};
use fcd_core::{Algorithm, Graph, Stop, Unfit};

use self::boundaries::Boundaries;

/// The exact algorithm for few cycles and few districts (Proposition 6), in time n^O(fen + k),
/// where fen is the number of edges beyond those of a spanning forest. It fits any graph.
#[derive(Clone, Copy, Debug, Default)]
pub struct FeedbackEdges;

impl Algorithm for FeedbackEdges {
    fn name(&self) -> &'static str {
        "feedback-edges"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let (graph, rules) = (component.graph(), component.instance().rules());
        let (n, k) = (graph.vertex_count(), rules.k());
        let cycles = graph.edge_count() + 1 - n;
        if cycles.min(n) + k > 200 && k > 1 {
            return Ok(f64::INFINITY);
        }
        let limits = component.limits(rules.max_margin().unwrap_or(u64::MAX));
        let folded = if n > 16 { Folded::leaves(graph, limits) } else { None };
        let n = folded.map_or(n, |folded| folded.graph().vertex_count()) as f64;
        // The first district takes about half of the cut edges, and few choices for it are valid.
        let cuts = ((cycles + k - 1).min(2 * cycles + 2 * k - 2) as f64 * 0.6).min(n / 2.0);
        let spread = if k > 1 { (n / cuts.max(1.0) * 1.5).powf(cuts) } else { 1.0 };
        let window = limits.max_size.saturating_sub(limits.min_size) as f64 + 1.0;
        let sized = (window / (graph.total_size() + 1) as f64).sqrt();
        Ok(60.0 * (n * k as f64 + spread.min(n.exp2()) * sized))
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
    first: Boundaries,
    /// First districts that are still to be tried, with their margins.
    pending: VecDeque<(u64, Vec<usize>)>,
    batch: usize,
}

const FREE: usize = usize::MAX;
const LARGEST_BATCH: usize = 512;

impl Decider for Resumable<'_> {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let n = self.graph.vertex_count();
        if k == 1 {
            let valid = limits.admits(self.graph.total_size(), self.graph.color_totals().to_vec());
            return Ok(valid.then(|| vec![0; n]));
        }
        let usable = |search: &Search| search.k == k && search.max_margin >= limits.max_margin;
        let search = match self.search.take().filter(usable) {
            Some(search) => search,
            None => {
                meter.check_memory(200 * n + 48 * self.graph.edge_count())?;
                meter.tick(100 * n as u64)?;
                let folded = Folded::leaves(self.graph, limits);
                let graph = folded.as_ref().map_or(self.graph, Folded::graph);
                let mut first = Boundaries::default();
                first.start(graph, &vec![FREE; graph.vertex_count()], k, limits, meter)?;
                Search { k, max_margin: 0, folded, first, pending: VecDeque::new(), batch: 1 }
            }
        };
        let search = self.search.insert(Search { max_margin: limits.max_margin, ..search });
        let graph = search.folded.as_ref().map_or(self.graph, Folded::graph);
        loop {
            search.pending.retain(|first| first.0 <= limits.max_margin);
            if search.pending.is_empty() {
                let room = meter.memory_limit() / (32 * graph.vertex_count());
                search.batch = (2 * search.batch).min(LARGEST_BATCH).min(room).max(1);
                while search.pending.len() < search.batch
                    && let Some(margin) = search.first.next(graph, limits, meter)?
                {
                    search.pending.push_back((margin, search.first.members().collect()));
                }
            }
            if search.pending.is_empty() {
                return Ok(None);
            }
            let guesses = search.pending.iter().enumerate();
            let found = meter.first_success(guesses, |(index, (_, first)), meter| {
                Ok(complete(graph, first, k, limits, meter)?.map(|plan| (index, plan)))
            })?;
            search.pending.drain(..found.as_ref().map_or(search.pending.len(), |found| found.0));
            if let Some((_, plan)) = found {
                return Ok(Some(search.folded.as_ref().map_or(plan.clone(), |f| f.unfold(&plan))));
            }
        }
    }

    fn prefers_descent(&self) -> bool {
        true
    }
}

/// Searches for the other districts, given the first.
fn complete(
    graph: &Graph,
    first: &[usize],
    k: usize,
    limits: Limits,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<usize>>, Stop> {
    let mut district_of = vec![FREE; graph.vertex_count()];
    first.iter().for_each(|&v| district_of[v] = 0);
    // Level `i` lists the choices for district `i + 1`.
    let mut levels: Vec<Boundaries> = Vec::new();
    let mut depth = 0;
    loop {
        if depth == levels.len() {
            meter.check_memory((depth + 2) * Boundaries::bytes(graph))?;
            levels.push(Boundaries::default());
        }
        let possible = levels[depth].start(graph, &district_of, k - 1 - depth, limits, meter)?;
        if possible && depth + 2 == k {
            district_of.iter_mut().filter(|label| **label == FREE).for_each(|label| *label = k - 1);
            return Ok(Some(district_of));
        }
        while levels[depth].next(graph, limits, meter)?.is_none() {
            let Some(above) = depth.checked_sub(1) else { return Ok(None) };
            depth = above;
            levels[depth].members().for_each(|v| district_of[v] = FREE);
        }
        levels[depth].members().for_each(|v| district_of[v] = depth + 1);
        depth += 1;
    }
}
