//! The first guess: which branches lie whole inside a district. Junctions joined by such branches
//! form the groups, which are connected by construction.

use fcd_core::toolkit::Limits;

use super::Prepared;

pub(super) struct Grouping {
    /// For each branch.
    pub(super) whole: Vec<bool>,
    /// For each junction, the junction that stands for its group.
    pub(super) leader: Vec<usize>,
}

impl Grouping {
    /// The leaders, in ascending order.
    pub(super) fn groups(&self) -> impl Iterator<Item = usize> {
        (0..self.leader.len()).filter(|&junction| self.leader[junction] == junction)
    }
}

/// Yields the steps spent and, unless they led to a dead end, a grouping.
pub(super) struct Groupings<'a> {
    prepared: &'a Prepared<'a>,
    k: usize,
    limits: Limits,
    /// The choices so far. `None` once all have been tried.
    whole: Option<Vec<bool>>,
}

impl<'a> Groupings<'a> {
    pub(super) fn new(prepared: &'a Prepared<'a>, k: usize, limits: Limits) -> Self {
        Groupings { prepared, k, limits, whole: Some(Vec::new()) }
    }

    /// The groups, if these choices for the first branches can be part of a plan.
    fn leaders(&self, whole: &[bool]) -> Option<Vec<usize>> {
        let Prepared { graph, skeleton, lines } = self.prepared;
        let mut leader: Vec<usize> = (0..skeleton.junctions.len()).collect();
        let mut sizes: Vec<u64> = skeleton.junctions.iter().map(|&v| graph.size(v)).collect();
        let links =
            |index: usize| Some((skeleton.branches[index].near, skeleton.branches[index].far?));
        for index in (0..whole.len()).filter(|&index| whole[index]) {
            let (near, far) = links(index)?;
            let (near, far) = (find(&mut leader, near), find(&mut leader, far));
            leader[far] = near;
            sizes[near] +=
                lines[index].size(0, lines[index].len()) + if near == far { 0 } else { sizes[far] };
        }
        for junction in 0..leader.len() {
            leader[junction] = find(&mut leader, junction);
        }
        // A branch that is cut inside a group holds a district of its own.
        let mut districts = 0;
        for index in (0..whole.len()).filter(|&index| !whole[index]) {
            if links(index).is_some_and(|(near, far)| leader[near] == leader[far]) {
                districts += if lines[index].len() == 0 { self.k } else { 1 };
            }
        }
        let mut merged = leader.clone();
        for (near, far) in (whole.len()..lines.len()).filter_map(links) {
            let far = find(&mut merged, far);
            merged[far] = find(&mut merged, near);
        }
        districts += (0..merged.len()).filter(|&junction| merged[junction] == junction).count();
        let fits = sizes.iter().all(|&size| size <= self.limits.max_size);
        (fits && districts <= self.k).then_some(leader)
    }
}

fn find(leader: &mut [usize], mut junction: usize) -> usize {
    while leader[junction] != junction {
        leader[junction] = leader[leader[junction]];
        junction = leader[junction];
    }
    junction
}

impl Iterator for Groupings<'_> {
    type Item = (u64, Option<Grouping>);

    fn next(&mut self) -> Option<Self::Item> {
        let mut whole = self.whole.take()?;
        let branches = self.prepared.lines.len();
        let mut steps = 0;
        let mut found = None;
        while found.is_none() && steps < 20_000 {
            steps += 60 + 8 * branches as u64;
            match self.leaders(&whole) {
                Some(_) if whole.len() < branches => {
                    whole.push(false);
                    continue;
                }
                Some(leader) => found = Some(Grouping { whole: whole.clone(), leader }),
                None => {}
            }
            let Some(last_cut) = whole.iter().rposition(|&is_whole| !is_whole) else {
                return Some((steps, found));
            };
            whole.truncate(last_cut);
            whole.push(true);
        }
        self.whole = Some(whole);
        Some((steps, found))
    }
}
