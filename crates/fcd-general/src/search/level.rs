//! The graph as the search reads it, at full detail or coarsened.

use fcd_core::toolkit::Meter;
use fcd_core::{Graph, Stop};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::Rng;

/// Vertices of higher degree get no masks of links among their neighbours.
pub(super) const MASKED_DEGREE: usize = u32::BITS as usize;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) to: u32,
    /// How many edges of the full graph it stands for.
    pub(super) weight: u32,
    /// Which arcs of the same vertex lead to a neighbour of `to`.
    pub(super) links: u32,
}

pub(super) struct Level {
    ends: Vec<u32>,
    arcs: Vec<Arc>,
    /// Unit vertices of one colour share a row.
    row_of: Vec<u32>,
    /// Each row is a size, then a count per colour.
    rows: Vec<i64>,
    /// 1 + the number of colours, of which there are at least two.
    pub(super) width: usize,
    /// What moving a typical vertex does to a size and to a margin.
    pub(super) size_step: f64,
    pub(super) margin_step: f64,
    /// The weight of a typical vertex's arcs.
    pub(super) grip: f64,
}

impl Level {
    pub(super) fn new(graph: &Graph, meter: &mut Meter<'_>) -> Result<Level, Stop> {
        let mut level = Level::empty(1 + graph.color_count().max(2));
        let mut unit_rows = vec![NONE; level.width];
        for v in 0..graph.vertex_count() {
            meter.tick(30 * (1 + graph.degree(v)) as u64)?;
            let mut own = NONE;
            let row = graph.unit_color(v).map_or(&mut own, |color| &mut unit_rows[color]);
            if *row == NONE {
                let start = level.rows.len();
                meter.check_memory(16 * (start + level.width))?;
                *row = (start / level.width) as u32;
                level.rows.resize(start + level.width, 0);
                level.rows[start] = graph.size(v) as i64;
                graph
                    .counts(v)
                    .for_each(|(color, count)| level.rows[start + 1 + color] = count as i64);
            }
            level.row_of.push(*row);
            level.arcs.extend(graph.neighbors(v).map(|w| Arc {
                to: w as u32,
                weight: 1,
                links: 0,
            }));
            level.ends.push(level.arcs.len() as u32);
        }
        Ok(level.finished())
    }

    fn empty(width: usize) -> Level {
        let (arcs, row_of, rows) = (Vec::new(), Vec::new(), Vec::new());
        Level {
            ends: vec![0],
            arcs,
            row_of,
            rows,
            width,
            size_step: 1.0,
            margin_step: 1.0,
            grip: 1.0,
        }
    }

    fn finished(mut self) -> Level {
        let mut bit_of = vec![0_u32; self.len()];
        for v in 0..self.len() {
            let span = self.ends[v] as usize..self.ends[v + 1] as usize;
            if span.len() > MASKED_DEGREE {
                continue;
            }
            self.arcs(v)
                .iter()
                .enumerate()
                .for_each(|(index, arc)| bit_of[arc.to as usize] = 1 << index);
            for index in span {
                let onward = self.arcs(self.arcs[index].to as usize).iter().take(2 * MASKED_DEGREE);
                self.arcs[index].links =
                    onward.fold(0, |links, arc| links | bit_of[arc.to as usize]);
            }
            self.arcs(v).iter().for_each(|arc| bit_of[arc.to as usize] = 0);
        }
        let spreads: Vec<i64> = self.rows.chunks(self.width).map(|row| spread(&row[1..])).collect();
        self.size_step = typical((0..self.len()).map(|v| self.row(v)[0]));
        self.margin_step = typical(self.row_of.iter().map(|&row| spreads[row as usize]));
        self.grip = self.arcs.iter().map(|arc| f64::from(arc.weight)).sum::<f64>().max(1.0)
            / self.len() as f64;
        self
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.row_of.len()
    }

    pub(super) fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    #[inline]
    pub(super) fn arcs(&self, v: usize) -> &[Arc] {
        &self.arcs[self.ends[v] as usize..self.ends[v + 1] as usize]
    }

    #[inline]
    pub(super) fn row(&self, v: usize) -> &[i64] {
        &self.rows[self.row_of[v] as usize * self.width..][..self.width]
    }

    /// The vertices not yet `seen` that `start` reaches through `allowed` ones, nearest first.
    pub(super) fn reach(
        &self,
        start: usize,
        seen: &mut [bool],
        allowed: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut is_new = |&v: &usize| allowed(v) && !std::mem::replace(&mut seen[v], true);
        let mut order: Vec<usize> = Some(start).into_iter().filter(&mut is_new).collect();
        let mut head = 0;
        while let Some(&v) = order.get(head) {
            head += 1;
            order.extend(self.arcs(v).iter().map(|arc| arc.to as usize).filter(&mut is_new));
        }
        order
    }

    /// The subgraph on `members`, numbered in their order.
    pub(super) fn induced(&self, members: &[usize]) -> Level {
        let mut place_of = vec![NONE; self.len()];
        members.iter().zip(0..).for_each(|(&v, place)| place_of[v] = place);
        let mut level = Level::empty(self.width);
        level.row_of = (0..members.len() as u32).collect();
        for &v in members {
            level.rows.extend(self.row(v));
            let arcs = self.arcs(v).iter().map(|arc| Arc { to: place_of[arc.to as usize], ..*arc });
            level.arcs.extend(arcs.filter(|arc| arc.to != NONE));
            level.ends.push(level.arcs.len() as u32);
        }
        level.finished()
    }

    /// Merges neighbours in pairs, or a few more, up to `max_size` and within one district of `plan`.
    /// Returns the coarser level and where each vertex went.
    pub(super) fn coarsened(
        &self,
        plan: Option<&[u32]>,
        max_size: i64,
        rng: &mut Rng,
    ) -> (Level, Vec<u32>) {
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.shuffle(rng);
        let bulk = |v: usize| {
            1.0 + self.row(v)[0] as f64 / self.size_step + self.arcs(v).len() as f64 / 4.0
        };
        let mut group_of = vec![NONE; self.len()];
        let mut sizes: Vec<i64> = Vec::new();
        for v in order {
            if group_of[v] != NONE {
                continue;
            }
            let (mut best, mut partner) = (0.0, v);
            for arc in self.arcs(v) {
                let w = arc.to as usize;
                let joined = sizes.get(group_of[w] as usize);
                let fits = self.row(v)[0] + joined.unwrap_or(&self.row(w)[0]) <= max_size;
                // Joining a finished pair is for leaves, which would otherwise never merge.
                let allowed = joined.is_none() || self.arcs(v).len() <= 2;
                let appeal = f64::from(arc.weight) / bulk(w) * rng.random_range(1.0..1.5);
                if fits && allowed && appeal > best && plan.is_none_or(|plan| plan[v] == plan[w]) {
                    (best, partner) = (appeal, w);
                }
            }
            if group_of[partner] == NONE {
                group_of[partner] = sizes.len() as u32;
                sizes.push(self.row(partner)[0]);
            }
            if partner != v {
                group_of[v] = group_of[partner];
                sizes[group_of[v] as usize] += self.row(v)[0];
            }
        }
        // Numbering groups by their first vertex keeps neighbours close in memory.
        let (mut names, mut next) = (vec![NONE; sizes.len()], 0..);
        for group in &mut group_of {
            if names[*group as usize] == NONE {
                names[*group as usize] = next.next().unwrap_or(0);
            }
            *group = names[*group as usize];
        }
        (self.contracted(&group_of, sizes.len()), group_of)
    }

    fn contracted(&self, group_of: &[u32], groups: usize) -> Level {
        let (mut first, mut next) = (vec![NONE; groups], vec![NONE; self.len()]);
        for v in 0..self.len() {
            next[v] = std::mem::replace(&mut first[group_of[v] as usize], v as u32);
        }
        let mut level = Level::empty(self.width);
        level.row_of = (0..groups as u32).collect();
        level.rows = vec![0; groups * self.width];
        let mut arc_to = vec![NONE; groups];
        for group in 0..groups {
            let start = level.arcs.len() as u32;
            let mut v = first[group];
            while v != NONE {
                add_row(&mut level.rows[group * self.width..], self.row(v as usize), 1);
                for arc in self.arcs(v as usize) {
                    let to = group_of[arc.to as usize];
                    let slot = &mut arc_to[to as usize];
                    if *slot != NONE && *slot >= start {
                        level.arcs[*slot as usize].weight += arc.weight;
                    } else if to as usize != group {
                        *slot = level.arcs.len() as u32;
                        level.arcs.push(Arc { to, ..*arc });
                    }
                }
                v = next[v as usize];
            }
            level.ends.push(level.arcs.len() as u32);
        }
        level.finished()
    }
}

#[inline]
pub(super) fn add_row(totals: &mut [i64], row: &[i64], sign: i64) {
    totals.iter_mut().zip(row).for_each(|(total, value)| *total += sign * value);
}

fn spread(counts: &[i64]) -> i64 {
    counts.iter().max().unwrap_or(&0) - counts.iter().min().unwrap_or(&0)
}

/// The square of the mean root of the non-zero values, which a few giants do not dominate.
fn typical(values: impl Iterator<Item = i64>) -> f64 {
    let (count, sum) =
        values.filter(|&x| x > 0).fold((0.0, 0.0), |s, x| (s.0 + 1.0, s.1 + (x as f64).sqrt()));
    if count > 0.0 { (sum / count) * (sum / count) } else { 1.0 }
}
