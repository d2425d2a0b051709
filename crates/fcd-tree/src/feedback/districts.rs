//! Chooses the deleted edges district by district. A choice that leaves one district invalid is
//! dropped with all its extensions.

use std::collections::VecDeque;

use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Graph, Stop};

use super::FREE;
use super::boundaries::Boundaries;

const LARGEST_BATCH: usize = 512;

/// The choices for the first district, which threads take in batches.
pub(super) struct FirstDistricts {
    boundaries: Boundaries,
    /// Those that are still to be tried, with their margins.
    pending: VecDeque<(u64, Vec<usize>)>,
    batch: usize,
}

impl FirstDistricts {
    pub(super) fn new(
        graph: &Graph,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stop> {
        let mut boundaries = Boundaries::default();
        boundaries.start(graph, &vec![FREE; graph.vertex_count()], k, limits, meter)?;
        Ok(FirstDistricts { boundaries, pending: VecDeque::new(), batch: 1 })
    }

    /// Goes on from the first choice that has not failed at this margin or a looser one.
    pub(super) fn resume(
        &mut self,
        graph: &Graph,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        self.pending.retain(|first| first.0 <= limits.max_margin);
        loop {
            if self.pending.is_empty() {
                let room = meter.memory_limit() / (32 * graph.vertex_count());
                self.batch = (2 * self.batch).min(LARGEST_BATCH).min(room).max(1);
                while self.pending.len() < self.batch
                    && let Some(margin) = self.boundaries.next(graph, limits, meter)?
                {
                    self.pending.push_back((margin, self.boundaries.members().collect()));
                }
            }
            if self.pending.is_empty() {
                return Ok(None);
            }
            let found =
                meter.first_success(self.pending.iter().enumerate(), |(index, first), meter| {
                    Ok(complete(graph, &first.1, k, limits, meter)?.map(|plan| (index, plan)))
                })?;
            self.pending.drain(..found.as_ref().map_or(self.pending.len(), |found| found.0));
            if let Some((_, plan)) = found {
                return Ok(Some(plan));
            }
        }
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
    for &v in first {
        district_of[v] = 0;
    }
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
            for label in district_of.iter_mut().filter(|label| **label == FREE) {
                *label = k - 1;
            }
            return Ok(Some(district_of));
        }
        while levels[depth].next(graph, limits, meter)?.is_none() {
            let Some(above) = depth.checked_sub(1) else { return Ok(None) };
            depth = above;
            for v in levels[depth].members() {
                district_of[v] = FREE;
            }
        }
        for v in levels[depth].members() {
            district_of[v] = depth + 1;
        }
        depth += 1;
    }
}
