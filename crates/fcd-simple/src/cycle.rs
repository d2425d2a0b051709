//! Corollary 1: cycles.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. A decision takes O(n) passes of the path's
//! program, so O(n³ (k + C)) time at worst for C colours, in the space of one pass.

use std::ops::RangeInclusive;

use fcd_core::toolkit::{Component, Decider, Limits, Meter};
use fcd_core::{Algorithm, DistrictCounts, Feature, Stop, Unfit};

use crate::bits;
use crate::line::{Line, require_degrees, walk};
use crate::path::assign;
use crate::table::{self, Goal, Table};

/// Corollary 1: opens the cycle at each edge and solves the path, in O(k n³) at worst.
/// Vertices may be weighted, and margins may be in percent.
///
/// A whole range of openings is tried in one pass that lets a plan start at one of them and end at
/// another. Only a range that passes this test is halved.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cycle;

impl Algorithm for Cycle {
    fn name(&self) -> &'static str {
        "cycle"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let graph = component.graph();
        let k = component.instance().rules().k();
        require_degrees(graph, 2..=2)?;
        let passes = f64::from(graph.vertex_count().ilog2());
        Ok(passes * table::cost(graph.vertex_count(), graph.color_count(), k))
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let twice = walk(component.graph(), 0, |_| true).repeat(2);
        Ok(Box::new(Prepared { line: Line::new(component.graph(), &twice, meter)?, twice }))
    }

    fn supports(&self, feature: Feature) -> bool {
        feature == Feature::Share
    }
}

/// The cycle unrolled twice, so that every opening is a stretch.
struct Prepared {
    twice: Vec<usize>,
    line: Line,
}

impl Prepared {
    /// Calls `found` once for each feasible count in `wanted`, with a table and the end to trace back from.
    fn explore(
        &self,
        wanted: RangeInclusive<usize>,
        limits: Limits,
        meter: &mut Meter<'_>,
        mut found: impl FnMut(usize, &Table<'_>, usize),
    ) -> Result<(), Stop> {
        let n = self.twice.len() / 2;
        let words = bits::words_for(*wanted.end());
        let mut missing: Vec<u64> = (0..words)
            .map(|index| bits::range_word(*wanted.start(), *wanted.end(), index))
            .collect();
        // The district of the first vertex ends within this reach, so some cut lies there.
        let mut ranges = vec![(1, self.line.reach(limits.max_size).clamp(1, n))];
        while let (Some((first, last)), Some(fewest), Some(most)) =
            (ranges.pop(), bits::lowest(&missing), bits::highest(&missing))
        {
            let goal =
                Goal { starts: first..=last, ends: first + n..=last + n, districts: fewest..=most };
            let table = Table::fill(&self.line, limits, &goal, meter)?;
            let closes =
                |&start: &usize| table.at(start + n).iter().zip(&missing).any(|(a, b)| a & b != 0);
            let Some(low) = (first..=last).find(closes) else { continue };
            if first == last {
                for k in bits::members(table.at(first + n)) {
                    if bits::contains(&missing, k) {
                        missing[k / 64] ^= 1 << (k % 64);
                        found(k, &table, first + n);
                    }
                }
                continue;
            }
            let high = (low..=last).rfind(closes).unwrap_or(low);
            let middle = low.midpoint(high);
            ranges.extend([(middle + 1, high), (low, middle)].into_iter().filter(|(a, b)| a <= b));
        }
        Ok(())
    }
}

impl Decider for Prepared {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let mut plan = None;
        self.explore(k..=k, limits, meter, |k, table, end| {
            plan = Some(assign(&self.twice, &table.cuts(end, k), self.twice.len() / 2));
        })?;
        Ok(plan)
    }

    fn district_counts(
        &mut self,
        wanted: RangeInclusive<usize>,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<DistrictCounts, Stop> {
        let mut counts = DistrictCounts::default();
        self.explore(wanted, limits, meter, |k, _, _| counts.insert(k))?;
        Ok(counts)
    }
}
