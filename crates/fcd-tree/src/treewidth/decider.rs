//! Decides margins by passes of growing width.
//!
//! A pass first keeps only a beam of states a table, which usually finds a plan at little cost.
//! Only a pass that dropped no state proves anything, and it gives the smallest margin outright.

use std::ops::RangeInclusive;

use fcd_core::toolkit::{Decider, Limits, Meter, leader, unite};
use fcd_core::{DistrictCounts, Graph, Stop};

use super::coding::Coding;
use super::pass::{Pass, Table, Value};
use super::schedule::{Action, Schedule};
use crate::rows::{Best, Optimum};
use crate::scale::{Scale, margin};

const FIRST_BEAM: usize = 64;
const BEAM_GROWTH: usize = 16;
/// A stopped pass is kept for the next call if it takes at most one part in this many of the memory.
const PARTS_OF_MEMORY: usize = 16;

pub(super) struct Passes<'a> {
    graph: &'a Graph,
    schedule: Schedule,
    beam: usize,
    optimum: Optimum,
    stopped: Option<Attempt>,
}

/// A pass, with what it takes to trace a plan back through it.
struct Attempt {
    k: usize,
    max_margin: u64,
    pass: Pass<Best>,
    trail: Trail,
}

#[derive(Default)]
struct Trail {
    /// Where each state came from, table after table. A buffer for each table would lie between the
    /// tables themselves in the heap, and keep their room from being used again.
    origins: Vec<[u32; 2]>,
    /// Where each table starts in `origins`.
    starts: Vec<usize>,
    thinned: bool,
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
        let max_margin = limits.max_margin;
        loop {
            let usable = |old: &Attempt| old.k == k && old.max_margin >= max_margin;
            let mut attempt = self.stopped.take().filter(usable).unwrap_or_else(|| Attempt {
                k,
                max_margin,
                pass: Pass::new(&self.schedule, &scale),
                trail: Trail::default(),
            });
            attempt.max_margin = max_margin;
            let Attempt { pass, trail, .. } = &mut attempt;
            let beam = self.beam;
            let coding = pass.coding;
            let ending = pass.run(&self.schedule, &scale, meter, |table| {
                // A pass that began under a looser margin still has such states.
                retain(table, |best| best.margin <= max_margin);
                // Dropping states from a table that nearly fits would lose a proof to save little.
                let lenient = !trail.thinned && beam > FIRST_BEAM;
                if table.len() > beam.saturating_mul(if lenient { BEAM_GROWTH } else { 1 }) {
                    trail.thinned = true;
                    thin_out(table, beam, coding, scale.lanes);
                }
                trail.record(table)
            });
            let last = match ending {
                Ok(last) => last,
                Err(stop) => {
                    let small = pass.bytes() <= meter.memory_limit() / PARTS_OF_MEMORY;
                    self.stopped = (stop == Stop::Steps && small).then_some(attempt);
                    return Err(stop);
                }
            };
            if let Some(group) = last.groups.first() {
                let plan = self.trace(trail);
                if !trail.thinned {
                    self.optimum.record(k, group.rows.values[0].margin, &plan);
                }
                return Ok(Some(plan));
            }
            if !trail.thinned {
                return Ok(None);
            }
            self.beam = beam.saturating_mul(BEAM_GROWTH);
        }
    }

    fn district_counts(
        &mut self,
        wanted: RangeInclusive<usize>,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<DistrictCounts, Stop> {
        let scale = Scale::new(self.graph, limits, wanted);
        let mut pass = Pass::<Best>::new(&self.schedule, &scale);
        let last = pass.run(&self.schedule, &scale, meter, |_| 0)?;
        let rows = last.groups.iter().flat_map(|group| group.rows.iter());
        Ok(rows.map(|(row, _)| pass.coding.finished(row) as usize).collect())
    }

    fn prefers_descent(&self) -> bool {
        true
    }
}

impl Trail {
    /// Returns the bytes of the whole trail.
    fn record(&mut self, table: &Table<Best>) -> usize {
        let start = self.origins.len();
        self.starts.push(start);
        if start + table.len() > self.origins.capacity() {
            // Doubling would claim much of the memory limit for nothing.
            self.origins.reserve_exact(table.len() + start / 4);
        }
        for group in &table.groups {
            self.origins.extend(group.rows.values.iter().map(|best| best.origin));
        }
        self.origins.capacity() * size_of::<[u32; 2]>() + 2 * size_of_val(&self.starts[..])
    }
}

impl<'a> Passes<'a> {
    pub(super) fn new(graph: &'a Graph, schedule: Schedule) -> Passes<'a> {
        Passes { graph, schedule, beam: FIRST_BEAM, optimum: Optimum::default(), stopped: None }
    }

    /// Follows the one state of the last table back to the leaves.
    fn trace(&self, trail: &Trail) -> Vec<usize> {
        let mut leaders: Vec<usize> = (0..self.graph.vertex_count()).collect();
        let mut rows = vec![0];
        for (step, start) in self.schedule.steps.iter().zip(&trail.starts).rev() {
            let [left, other] = trail.origins[start + rows.pop().unwrap_or(0) as usize];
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
fn thin_out(table: &mut Table<Best>, beam: usize, coding: Coding, lanes: usize) {
    let mut weight = vec![0; lanes];
    let mut ranks = Vec::with_capacity(table.len());
    for group in &table.groups {
        let pieces = 2 * group.shape.piece_count() - group.shape.block_count();
        let blocks = group.shape.block_count();
        for (row, best) in group.rows.iter() {
            let margin_of = |block| {
                weight.fill(0);
                coding.add(row, block, &mut weight);
                margin(&weight)
            };
            let open = (0..blocks).map(margin_of).max();
            let worst = best.margin.max(open.unwrap_or(0) as u64);
            ranks.push((pieces as u8, worst as f32 as u32, ranks.len() as u32));
        }
    }
    ranks.select_nth_unstable(beam);
    let mut kept = vec![false; ranks.len()];
    for rank in &ranks[..beam] {
        kept[rank.2 as usize] = true;
    }
    let mut kept = kept.into_iter();
    retain(table, |_| kept.next() == Some(true));
}

fn retain(table: &mut Table<Best>, mut keep: impl FnMut(&Best) -> bool) {
    for group in &mut table.groups {
        group.rows.retain(&mut keep);
    }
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
