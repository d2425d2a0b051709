//! The tree program over reachable states only, for any colours, sizes and weights.

use std::ops::RangeInclusive;

use fcd_core::Stop;
use fcd_core::toolkit::{Limits, Meter};

use super::{BYTES_PER_VERTEX, Rooted};
use crate::rows::{Best, RowSet, Rows};
use crate::scale::Scale;

/// Marks a child's row whose open district was finished, not joined to the parent's.
const CUT: u32 = 1 << 31;

pub(super) struct Sparse<'a> {
    rooted: &'a Rooted<'a>,
    scale: Scale<'a>,
    root: Rows<Best>,
    /// For every row of every merge, the parent's earlier row and the child's row.
    origins: Vec<[u32; 2]>,
    /// Where the merge of each child starts in `origins`.
    first_origin: Vec<usize>,
}

impl<'a> Sparse<'a> {
    pub(super) fn fill(
        rooted: &'a Rooted<'a>,
        wanted: RangeInclusive<usize>,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Sparse<'a>, Stop> {
        let scale = Scale::new(rooted.graph, limits, wanted);
        let n = rooted.order.len();
        let width = 1 + scale.lanes;
        let mut row = vec![0; width];
        let alone = |v: usize, row: &mut [i64]| {
            row.fill(0);
            scale.add(&mut row[1..], v, 1);
            Rows::single(row, Best::default())
        };
        let mut tables: Vec<Option<Rows<Best>>> = vec![None; n];
        let mut origins = Vec::new();
        let mut first_origin = vec![0; n];
        let mut held = n * BYTES_PER_VERTEX;
        let mut set = RowSet::new();
        for (child, rest) in rooted.merges() {
            let parent = rooted.parent[child];
            let freed: usize =
                [child, parent].iter().flat_map(|&v| &tables[v]).map(Rows::bytes).sum();
            let below = tables[child].take().unwrap_or_else(|| alone(child, &mut row));
            let own = tables[parent].take().unwrap_or_else(|| alone(parent, &mut row));
            let in_use = held + 2 * size_of_val(&origins[..]);

            // A finished child adds one district and no weight.
            set.start(width, 4);
            row.fill(0);
            meter.tick(100 + (below.len() * width) as u64 * 2)?;
            for (index, best) in below.values.iter().enumerate() {
                if let Some(margin) = scale.close(&below.row(index)[1..]) {
                    row[0] = below.row(index)[0] + 1;
                    let origin = [0, index as u32 | CUT];
                    let best = Best { margin: margin.max(best.margin), origin };
                    set.insert(&row, best, Best::keep_better, |more| {
                        meter.check_memory(in_use + more)
                    })?;
                }
            }
            let cuts = set.finish();

            set.start(width, own.len().max(below.len()) + cuts.len());
            let kept = (0..below.len()).map(|index| (&below, index, index as u32));
            let cut = (0..cuts.len()).map(|index| (&cuts, index, cuts.values[index].origin[1]));
            for (table, index, choice) in kept.chain(cut) {
                meter.tick((own.len() * (8 + 2 * width)) as u64)?;
                let added = table.row(index);
                let margin = table.values[index].margin;
                for (earlier, best) in own.values.iter().enumerate() {
                    for ((cell, a), b) in row.iter_mut().zip(own.row(earlier)).zip(added) {
                        *cell = a + b;
                    }
                    if scale.is_viable(row[0], &row[1..], &rest) {
                        row[1] = row[1].min(scale.size_cap);
                        let origin = [earlier as u32, choice];
                        let best = Best { margin: margin.max(best.margin), origin };
                        let afford = |more| meter.check_memory(in_use + more);
                        set.insert(&row, best, Best::keep_better, afford)?;
                    }
                }
            }
            let merged = set.finish();
            held = held + merged.bytes() - freed;
            meter
                .check_memory(held + 2 * size_of::<[u32; 2]>() * (origins.len() + merged.len()))?;
            first_origin[child] = origins.len();
            origins.extend(merged.values.iter().map(|best| best.origin));
            if merged.len() == 0 {
                tables[0] = Some(merged);
                break;
            }
            tables[parent] = Some(merged);
        }
        let root = tables[0].take().unwrap_or_else(|| alone(0, &mut row));
        Ok(Sparse { rooted, scale, root, origins, first_origin })
    }

    /// The number of districts, the margin and the root's row of each way to finish.
    pub(super) fn endings(&self) -> impl Iterator<Item = (usize, u64, usize)> + '_ {
        (0..self.root.len()).filter_map(|index| {
            let row = self.root.row(index);
            let margin = self.scale.close(&row[1..])?.max(self.root.values[index].margin);
            Some((row[0] as usize + 1, margin, index))
        })
    }

    /// The smallest margin for `k` districts, and a plan that has it.
    pub(super) fn best_plan(&self, k: usize) -> Option<(u64, Vec<usize>)> {
        let (_, margin, index) = self.endings().filter(|ending| ending.0 == k).min()?;
        let n = self.rooted.order.len();
        let mut row_of = vec![index; n];
        let mut district_of = vec![0; n];
        for &child in &self.rooted.order[1..] {
            let parent = self.rooted.parent[child];
            let [earlier, choice] = self.origins[self.first_origin[child] + row_of[parent]];
            (row_of[parent], row_of[child]) = (earlier as usize, (choice & !CUT) as usize);
            district_of[child] = if choice & CUT == 0 { district_of[parent] } else { child };
        }
        Some((margin, district_of))
    }
}
