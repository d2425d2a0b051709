//! A partition of the full graph with its costs, all computed from scratch.

use fcd_core::Outlines;

use super::costs::{Costs, Measure};
use super::level::{Level, NONE};
use super::problem::Problem;
use crate::search::settings::violation::BROKEN_RULE;

/// Connected districts within their size limits. Other rules may be broken.
#[derive(Clone)]
pub(crate) struct Solution {
    pub(crate) district_of: Vec<u32>,
    pub(crate) costs: Costs,
    /// For each quota, the districts that pass its test.
    pub(crate) passing: Vec<usize>,
    /// The districts that quotas lack, the vertices where they are not allowed, and the splits beyond
    /// the limit for one region.
    broken: usize,
}

impl Solution {
    pub(crate) fn new(problem: &Problem, district_of: Vec<u32>) -> Solution {
        let level = &problem.level;
        let vertices = 0..problem.level.len();
        let mut sums = level.sums(problem.k);
        for v in vertices.clone() {
            sums.add(district_of[v] as usize, level.weights(v), 1);
        }
        let totals = || (0..problem.k).map(|district| sums.get(district));
        let is_cut =
            |v: usize| level.neighbors(v).filter(|&w| district_of[w] != district_of[v]).count();

        let mut costs = Costs::ZERO;
        costs[Measure::Margin] = totals().map(|totals| totals.margin()).max().unwrap_or(0);
        costs[Measure::Share] =
            totals().map(|totals| totals.share().hundredths()).max().unwrap_or(0);
        for measure in Measure::PLACEMENTS {
            let sum = problem.placements(measure, level, &district_of);
            costs[measure] = problem.cost_of_placements(measure, sum);
        }
        costs[Measure::Cut] = vertices.clone().map(is_cut).sum::<usize>() as u64 / 2;
        costs[Measure::Shape] = shape(level, &district_of, problem.k);

        let misplaced = vertices.filter(|&v| !problem.allows(level, v, district_of[v] as usize));
        let mut broken = misplaced.count();
        for (index, kind) in problem.kinds.iter().enumerate().filter(|it| it.1.regions > 0) {
            let splits = splits_by_region(level, index, &district_of);
            costs[Measure::SPLITS[index]] = splits.iter().sum::<usize>() as u64;
            broken += splits.iter().map(|&splits| kind.excess(splits)).sum::<usize>();
        }
        let kept = problem.kept(&district_of, |_| true);
        costs[Measure::NotKept] = kept.iter().filter(|&&is_kept| !is_kept).count() as u64;
        let tests = problem.quotas.tests.iter();
        let passing: Vec<usize> =
            tests.map(|test| totals().filter(|&it| test.passes(it)).count()).collect();
        broken = broken.saturating_add(problem.quotas.charge(
            |test| passing[test],
            problem.k,
            &mut costs,
        ));
        Solution { district_of, costs, passing, broken }
    }

    pub(crate) fn if_sizes_fit(problem: &Problem, district_of: &[u32]) -> Option<Solution> {
        let mut sizes = vec![0; problem.k];
        for (v, &district) in district_of.iter().enumerate() {
            sizes[district as usize] += problem.level.size(v);
        }
        let fit = (0..problem.k).all(|district| problem.fits_size(district, sizes[district]));
        fit.then(|| Solution::new(problem, district_of.to_vec()))
    }

    pub(crate) fn from_assignment(problem: &Problem, assignment: &[usize]) -> Solution {
        Solution::new(problem, assignment.iter().map(|&district| district as u32).collect())
    }

    pub(crate) fn assignment(&self) -> Vec<usize> {
        self.district_of.iter().map(|&district| district as usize).collect()
    }

    /// How far it is from keeping `limits` and the problem's rules. 0 only if it keeps them all.
    pub(crate) fn violation(&self, limits: &Costs) -> f64 {
        Solution::violation_of(&self.costs, self.broken, limits)
    }

    pub(crate) fn violation_of(costs: &Costs, broken: usize, limits: &Costs) -> f64 {
        costs.excess_over(limits) + BROKEN_RULE * broken as f64
    }

    /// Smaller is better: keeping the rules comes before the goal.
    pub(crate) fn rank(&self, limits: &Costs, goal: Measure) -> (f64, u64) {
        (self.violation(limits), self.costs[goal])
    }
}

fn splits_by_region(level: &Level, kind: usize, district_of: &[u32]) -> Vec<usize> {
    let pieces =
        level.tags.iter().zip(district_of).map(|(tag, &district)| (tag.regions[kind], district));
    let mut pieces: Vec<(u32, u32)> = pieces.filter(|piece| piece.0 != NONE).collect();
    pieces.dedup();
    pieces.sort_unstable();
    pieces.dedup();
    pieces.chunk_by(|a, b| a.0 == b.0).map(|region| region.len() - 1).collect()
}

fn shape(level: &Level, district_of: &[u32], k: usize) -> u64 {
    let Some(geometry) = &level.geometry else { return 0 };
    let mut figures = vec![(0.0, 0.0); k];
    for (v, &district) in district_of.iter().enumerate() {
        let inner = level.borders(v).filter(|&(w, _)| district_of[w] == district);
        let figure = &mut figures[district as usize];
        figure.0 += geometry.areas[v];
        figure.1 += geometry.perimeters[v] - inner.map(|(_, length)| length).sum::<f64>();
    }
    Costs::of_shape(
        figures.iter().map(|&(area, perimeter)| Outlines::score(area, perimeter)).sum(),
        k,
    )
}
