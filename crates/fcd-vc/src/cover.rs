//! Minimum vertex cover by reductions and branching.
//!
//! Branch and reduce, with the high-degree and domination rules, mirrors and a clique bound. Each
//! branch takes a vertex, so a search below c vertices has O(2^c) nodes, each of polynomial time.

mod residue;

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Graph, Stop};

use self::residue::Residue;

/// A set of vertices that touches every edge, and a bound on how small such a set can be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VertexCover {
    vertices: Vec<usize>,
    lower_bound: usize,
}

impl VertexCover {
    /// The vertices, ascending.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// No cover has fewer vertices.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether the cover is proved to be a smallest one.
    pub fn is_minimum(&self) -> bool {
        self.vertices.len() == self.lower_bound
    }
}

/// A minimum vertex cover or, if the budget runs out, the best one found. The problem is NP-hard, so
/// give large graphs a [step limit](Budget::with_step_limit); about linear time is spent in any case.
pub fn vertex_cover(graph: &Graph, budget: &Budget) -> VertexCover {
    let meter = &mut Meter::new(budget);
    let mut residue = Residue::new(graph, &[]);
    // A reduction that is cut short has still done nothing wrong.
    let _ = residue.reduce(usize::MAX, meter);
    let mut vertices = residue.taken().collect::<Vec<_>>();
    let mut lower_bound = vertices.len();
    for part in residue.components() {
        residue.focus(part);
        let mut best = residue.greedy_cover();
        let bound = residue.lower_bound();
        let proved = improve(&mut residue, best.len(), meter, |better| best = better).is_ok();
        lower_bound += if proved { best.len() } else { bound };
        vertices.extend(best);
    }
    vertices.sort_unstable();
    VertexCover { vertices, lower_bound }
}

/// A smallest cover among those that hold all of `forced`, unless it has more than `most` vertices.
pub(crate) fn small_cover(
    graph: &Graph,
    forced: &[usize],
    most: usize,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<usize>>, Stop> {
    if forced.len() > most || matching(graph, most + 1) > most {
        return Ok(None);
    }
    meter.check_memory(64 * graph.vertex_count())?;
    let mut residue = Residue::new(graph, forced);
    residue.reduce(most - forced.len(), meter)?;
    let mut cover: Vec<usize> = residue.taken().chain(forced.iter().copied()).collect();
    for part in residue.components() {
        residue.focus(part);
        let mut best = None;
        let beaten = (most + 1).saturating_sub(cover.len());
        improve(&mut residue, beaten, meter, |better| best = Some(better))?;
        let Some(best) = best else { return Ok(None) };
        cover.extend(best);
    }
    Ok((cover.len() <= most).then_some(cover))
}

/// The size of a greedy matching, which no cover is below. It stops counting at `enough`.
pub(crate) fn matching(graph: &Graph, enough: usize) -> usize {
    let mut matched = vec![false; graph.vertex_count()];
    let mut free = |&(u, v): &(usize, usize)| {
        let free = !matched[u] && !matched[v];
        if free {
            (matched[u], matched[v]) = (true, true);
        }
        free
    };
    graph.edges().filter(&mut free).take(enough).count()
}

/// Reports ever smaller covers of the part in focus, starting below `beaten` vertices.
fn improve(
    residue: &mut Residue<'_>,
    mut beaten: usize,
    meter: &mut Meter<'_>,
    mut report: impl FnMut(Vec<usize>),
) -> Result<(), Stop> {
    // Each vertex that was taken, and whose neighbours are still to be tried in its place.
    let mut open: Vec<(usize, usize)> = Vec::new();
    loop {
        if let Some(room) = beaten.checked_sub(residue.taken_count() + 1) {
            residue.reduce(room, meter)?;
            match residue.busiest() {
                None if residue.taken_count() < beaten => {
                    beaten = residue.taken_count();
                    report(residue.taken().collect());
                }
                Some(v) if residue.taken_count() + residue.lower_bound() < beaten => {
                    open.push((v, residue.checkpoint()));
                    residue.take_with_mirrors(v);
                    continue;
                }
                _ => {}
            }
        }
        let Some((v, checkpoint)) = open.pop() else { return Ok(()) };
        residue.restore(checkpoint);
        residue.take_neighbors(v);
    }
}
