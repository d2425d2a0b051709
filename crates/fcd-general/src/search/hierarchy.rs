//! Ever coarser copies of the map.

use fcd_core::Stop;

use super::crew::Run;
use super::level::Level;
use super::map::Map;

pub(super) struct Hierarchy<'a> {
    finest: &'a Level,
    /// Each coarser level, and where the vertices of the one before it went.
    coarser: Vec<(Level, Vec<u32>)>,
    /// The vertices of each component on the coarsest level.
    pub(super) components: Vec<Vec<usize>>,
}

impl<'a> Hierarchy<'a> {
    /// Coarsens to about `vertices`, and no component to fewer than its share of districts. A `plan`
    /// is respected, and becomes one for the coarsest level.
    pub(super) fn new(
        map: &'a Map,
        vertices: usize,
        shares: &[usize],
        mut plan: Option<&mut Vec<u32>>,
        run: &mut Run<'_>,
    ) -> Result<Hierarchy<'a>, Stop> {
        let components = map.parts.iter().map(|(_, members)| members.to_vec()).collect();
        let mut hierarchy = Hierarchy { finest: &map.level, coarser: Vec::new(), components };
        let max_size = 3 * (map.total_size / vertices.max(1) as u64 + 1) as i64;
        loop {
            let level = hierarchy.level(hierarchy.depth());
            if level.len() * 3 < vertices * 4 {
                return Ok(hierarchy);
            }
            run.spend((30 * level.arc_count() + (60 + level.width) * level.len()) as u64)?;
            let (next, group_of) =
                level.coarsened(plan.as_deref().map(Vec::as_slice), max_size, &mut run.rng);
            let mut listed = vec![false; next.len()];
            let groups_of = |members: &Vec<usize>| {
                let groups = members.iter().map(|&v| group_of[v] as usize);
                groups.filter(|&group| !std::mem::replace(&mut listed[group], true)).collect()
            };
            let components: Vec<Vec<usize>> = hierarchy.components.iter().map(groups_of).collect();
            let too_few =
                components.iter().zip(shares).any(|(groups, &share)| groups.len() < share);
            if too_few || next.len() * 10 > level.len() * 9 {
                return Ok(hierarchy);
            }
            if let Some(plan) = plan.as_deref_mut() {
                let fine = std::mem::replace(plan, vec![0; next.len()]);
                group_of
                    .iter()
                    .zip(fine)
                    .for_each(|(&group, district)| plan[group as usize] = district);
            }
            hierarchy.components = components;
            hierarchy.coarser.push((next, group_of));
        }
    }

    /// The depth of the coarsest level. The full map has depth 0.
    pub(super) fn depth(&self) -> usize {
        self.coarser.len()
    }

    pub(super) fn level(&self, depth: usize) -> &Level {
        depth.checked_sub(1).map_or(self.finest, |index| &self.coarser[index].0)
    }

    /// The same plan, one level finer than `depth`.
    pub(super) fn refine(&self, depth: usize, plan: &[u32]) -> Vec<u32> {
        self.coarser[depth - 1].1.iter().map(|&group| plan[group as usize]).collect()
    }
}
