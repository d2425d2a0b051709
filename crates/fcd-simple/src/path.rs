//! Proposition 3: paths.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. A decision takes O(n² (k + C)) time at
//! worst for C colours, and O(n (k / 64 + C)) words.

mod labelled;

use std::ops::RangeInclusive;

use fcd_core::toolkit::{Component, Decider, Limits, Meter, Split, decide_by_components};
use fcd_core::{Algorithm, DistrictCounts, Feature, Instance, Stop, Unfit};

use crate::bits;
use crate::line::{Line, require_degrees, require_tree, walk};
use crate::table::{self, Cut, Goal, Table};

/// Proposition 3: a dynamic program over the prefixes of a path, in O(k n²) at worst.
/// Vertices may be weighted, and margins may be in percent.
///
/// With allowed or locked districts, or districts with sizes of their own, it keeps sets of labels in
/// place of their number. That takes O(2^k k n²), and it gives up beyond 16 districts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Path;

impl Algorithm for Path {
    fn name(&self) -> &'static str {
        "path"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let graph = component.graph();
        require_degrees(graph, 0..=2)?;
        require_tree(graph)?;
        Ok(table::cost(graph.vertex_count(), graph.color_count(), component.instance().rules().k()))
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let graph = component.graph();
        let end = (0..graph.vertex_count()).find(|&v| graph.degree(v) < 2).unwrap_or(0);
        let row = walk(graph, end, |_| true);
        Ok(Box::new(Prepared { line: Line::new(graph, &row, meter)?, row }))
    }

    fn supports(&self, feature: Feature) -> bool {
        matches!(feature, Feature::Share | Feature::Allowed | Feature::DistrictSizes)
    }

    fn decide_whole(
        &self,
        instance: &Instance,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        if !instance.rules().criteria().needs_labels() {
            return decide_by_components(self, instance, meter);
        }
        Split::new(instance).require_fit(self)?;
        labelled::decide(instance, meter)
    }
}

struct Prepared {
    row: Vec<usize>,
    line: Line,
}

impl Decider for Prepared {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let cuts = cut_whole(&self.line, k, limits, meter)?;
        Ok(cuts.map(|cuts| assign(&self.row, &cuts, self.row.len())))
    }

    fn district_counts(
        &mut self,
        wanted: RangeInclusive<usize>,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<DistrictCounts, Stop> {
        counts_of_whole(&self.line, wanted, limits, meter)
    }
}

pub(crate) fn cut_whole(
    line: &Line,
    k: usize,
    limits: Limits,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<Cut>>, Stop> {
    let table = Table::fill(line, limits, &Goal::whole(line, k..=k), meter)?;
    Ok(bits::contains(table.at(line.len()), k).then(|| table.cuts(line.len(), k)))
}

pub(crate) fn counts_of_whole(
    line: &Line,
    wanted: RangeInclusive<usize>,
    limits: Limits,
    meter: &mut Meter<'_>,
) -> Result<DistrictCounts, Stop> {
    let table = Table::fill(line, limits, &Goal::whole(line, wanted), meter)?;
    Ok(bits::members(table.at(line.len())).collect())
}

/// An assignment in which each stretch of `row` is numbered by its first vertex.
pub(crate) fn assign(row: &[usize], cuts: &[Cut], vertices: usize) -> Vec<usize> {
    let mut assignment = vec![0; vertices];
    label(row, cuts, &mut assignment);
    assignment
}

pub(crate) fn label(row: &[usize], cuts: &[Cut], assignment: &mut [usize]) {
    for cut in cuts {
        for &v in &row[cut.from..cut.to] {
            assignment[v] = row[cut.from];
        }
    }
}
