//! Where the districts that are not frozen touch each other.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::search::account::Rng;
use crate::search::model::Partition;
use crate::search::settings::rebalancing::BORDER_NOISE;

/// Sorted (district, neighbouring district, vertex of the first that touches the second).
pub(super) struct Borders(Vec<(u32, u32, u32)>);

impl Borders {
    pub(super) fn new(partition: &mut Partition<'_>, frozen: &[bool]) -> Borders {
        let level = partition.level;
        let district_of = &partition.district_of;
        let mut entries = Vec::new();
        for v in (0..level.len())
            .filter(|&v| partition.foreign[v] > 0 && !frozen[district_of[v] as usize])
        {
            let others = level.arcs(v).iter().map(|arc| district_of[arc.to as usize]);
            let free = others.filter(|&other| other != district_of[v] && !frozen[other as usize]);
            entries.extend(free.map(|other| (district_of[v], other, v as u32)));
        }
        partition.steps += (2 * level.len() + 60 * entries.len()) as u64;
        entries.sort_unstable();
        entries.dedup();
        Borders(entries)
    }

    fn of(&self, district: usize) -> &[(u32, u32, u32)] {
        let start = |district: usize| self.0.partition_point(|entry| (entry.0 as usize) < district);
        &self.0[start(district)..start(district + 1)]
    }

    /// Each two districts that touch, once.
    pub(super) fn pairs(&self) -> Vec<[usize; 2]> {
        let mut pairs: Vec<_> = self.0.iter().map(|it| [it.0 as usize, it.1 as usize]).collect();
        pairs.dedup();
        pairs.retain(|[district, other]| district < other);
        pairs
    }

    /// Both sides of a district's boundary, each vertex once.
    pub(super) fn vertices(&self, district: usize) -> Vec<usize> {
        let own = self.of(district);
        let facing =
            own.chunk_by(|a, b| a.1 == b.1).flat_map(|border| self.of(border[0].1 as usize));
        let across = facing.filter(|entry| entry.1 as usize == district);
        let mut vertices: Vec<usize> =
            own.iter().chain(across).map(|entry| entry.2 as usize).collect();
        vertices.sort_unstable();
        vertices.dedup();
        vertices
    }

    /// For each cluster of free districts: (district, parent), parents first. Long borders are
    /// preferred, as they offer the most trades.
    pub(super) fn spanning_trees(
        &self,
        frozen: &[bool],
        rng: &mut Rng,
    ) -> Vec<Vec<(usize, usize)>> {
        let mut roots: Vec<usize> = (0..frozen.len()).collect();
        roots.shuffle(rng);
        // The root's trade is the hardest, as it has to suit both sides, so it gets a long border.
        roots.sort_by_cached_key(|&district| {
            let borders = self.of(district).chunk_by(|a, b| a.1 == b.1).map(<[_]>::len);
            std::cmp::Reverse(borders.max().unwrap_or(0) * rng.random_range(BORDER_NOISE))
        });
        let mut reached = frozen.to_vec();
        let mut trees = Vec::new();
        for root in roots {
            let mut tree = Vec::new();
            let mut offers = std::collections::BinaryHeap::from([(0, root, root)]);
            while let Some((_, district, parent)) = offers.pop() {
                if std::mem::replace(&mut reached[district], true) {
                    continue;
                }
                tree.push((district, parent));
                for border in self.of(district).chunk_by(|a, b| a.1 == b.1) {
                    offers.push((
                        border.len() * rng.random_range(BORDER_NOISE),
                        border[0].1 as usize,
                        district,
                    ));
                }
            }
            trees.extend((!tree.is_empty()).then_some(tree));
        }
        trees
    }
}
