//! The levels of one cycle, from the full graph to the coarsest.

use fcd_core::Stop;

use super::matching::heavy_edge_matching;
use crate::search::account::Account;
use crate::search::config::Aim;
use crate::search::model::{Level, Measure, Problem};
use crate::search::settings::coarsening::{LARGEST_VERTEX, LEAST_SHRINKING, NEAR_ENOUGH};

pub(crate) struct Hierarchy<'a> {
    finest: &'a Level,
    /// Each coarser level, and where the vertices of the one before it went.
    coarser: Vec<(Level, Vec<u32>)>,
    /// The vertices of each component on the coarsest level.
    pub(crate) components: Vec<Vec<usize>>,
}

impl<'a> Hierarchy<'a> {
    /// Coarsens to about `vertices`, and no component to fewer than its share of districts. A `plan`
    /// is respected, and becomes one for the coarsest level. So are regions and the start plan, where
    /// the aim concerns them, so that a whole county is a vertex on some level. Distances need every vertex.
    pub(crate) fn new(
        problem: &'a Problem,
        aim: &Aim,
        vertices: usize,
        shares: &[usize],
        mut plan: Option<&mut Vec<u32>>,
        account: &mut Account<'_>,
    ) -> Result<Hierarchy<'a>, Stop> {
        let components = problem.parts.iter().map(|(_, members)| members.to_vec()).collect();
        let mut hierarchy = Hierarchy { finest: &problem.level, coarser: Vec::new(), components };
        let max_size = LARGEST_VERTEX * (problem.totals().size() / vertices.max(1) as i64 + 1);
        let kinds: Vec<usize> = (0..Measure::SPLITS.len())
            .filter(|&kind| aim.concerns(Measure::SPLITS[kind]))
            .collect();
        let homes = aim.concerns(Measure::Moved) || aim.concerns(Measure::MovedUnits);
        if aim.concerns(Measure::Distance) {
            return Ok(hierarchy);
        }
        loop {
            let level = hierarchy.level(hierarchy.depth());
            if (level.len() as f64) < NEAR_ENOUGH * vertices as f64 {
                return Ok(hierarchy);
            }
            account.spend((30 * level.arc_count() + (60 + level.width()) * level.len()) as u64)?;
            let districts = plan.as_deref();
            let compatible = |v: usize, w: usize| {
                let alike = level.tags.get(v).zip(level.tags.get(w)).is_none_or(|(a, b)| {
                    a.class == b.class
                        && kinds.iter().all(|&kind| a.regions[kind] == b.regions[kind])
                        && (!homes || a.home == b.home)
                });
                alike && districts.is_none_or(|districts| districts[v] == districts[w])
            };
            let (group_of, groups) =
                heavy_edge_matching(level, compatible, max_size, &mut account.rng);
            let mut listed = vec![false; groups];
            let groups_of = |members: &Vec<usize>| {
                let groups = members.iter().map(|&v| group_of[v] as usize);
                groups.filter(|&group| !std::mem::replace(&mut listed[group], true)).collect()
            };
            let components: Vec<Vec<usize>> = hierarchy.components.iter().map(groups_of).collect();
            let too_few =
                components.iter().zip(shares).any(|(groups, &share)| groups.len() < share);
            if too_few || groups as f64 > LEAST_SHRINKING * level.len() as f64 {
                return Ok(hierarchy);
            }
            if let Some(plan) = plan.as_deref_mut() {
                let fine = std::mem::replace(plan, vec![0; groups]);
                for (&group, district) in group_of.iter().zip(fine) {
                    plan[group as usize] = district;
                }
            }
            let next = level.contracted(&group_of, groups);
            hierarchy.components = components;
            hierarchy.coarser.push((next, group_of));
        }
    }

    /// The depth of the coarsest level. The full graph has depth 0.
    pub(crate) fn depth(&self) -> usize {
        self.coarser.len()
    }

    pub(crate) fn level(&self, depth: usize) -> &Level {
        depth.checked_sub(1).map_or(self.finest, |index| &self.coarser[index].0)
    }

    /// The same plan, one level finer than `depth`.
    pub(crate) fn project(&self, depth: usize, plan: &[u32]) -> Vec<u32> {
        self.coarser[depth - 1].1.iter().map(|&group| plan[group as usize]).collect()
    }
}
