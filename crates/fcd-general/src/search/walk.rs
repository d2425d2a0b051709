//! The Metropolis walk: boundary vertices change sides, by the change in cut edges plus penalties.

use rand::Rng as _;

use super::Rng;
use super::level::add_row;
use super::partition::{Departure, Partition};
use super::pressure::Pressure;
use super::record::Record;

/// Arcs looked at to tell whether a vertex can leave. Enough to go round a face of a map.
pub(super) const NEARBY: usize = 48;

pub(super) struct Walk<'a> {
    pub(super) partition: Partition<'a>,
    pub(super) pressure: Pressure,
    /// Districts that must not change.
    pub(super) frozen: Vec<bool>,
    penalties: Vec<f64>,
    /// Scratch for a move of several vertices.
    group: Vec<usize>,
    group_row: Vec<i64>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(partition: Partition<'a>, pressure: Pressure) -> Walk<'a> {
        let (k, width) = (partition.k(), partition.level.width);
        let (group, group_row) = (Vec::new(), vec![0; width]);
        Walk {
            partition,
            pressure,
            frozen: vec![false; k],
            penalties: vec![0.0; k],
            group,
            group_row,
        }
    }

    /// Offers each boundary vertex one move.
    pub(super) fn sweep(
        &mut self,
        temperature: f64,
        rng: &mut Rng,
        mut record: Option<&mut Record>,
    ) {
        let level = self.partition.level;
        for district in 0..self.penalties.len() {
            self.penalties[district] = self.penalty(district, level.row(0), 0);
        }
        self.partition.steps += (level.len() + 12 * self.penalties.len() * level.width) as u64;
        let start = rng.next_u32() as usize % level.len();
        for v in (start..level.len()).chain(0..start) {
            if self.partition.foreign[v] == 0 {
                continue;
            }
            let from = self.partition.district_of[v] as usize;
            if self.frozen[from] {
                continue;
            }
            let moved_to = self.offer(v, temperature, rng.next_u64());
            if let (Some(to), Some(record)) = (moved_to, record.as_deref_mut()) {
                record.observe(&mut self.partition, [from, to]);
            }
        }
        if let Some(record) = record {
            record.keep_if_better(&mut self.partition);
        }
    }

    /// How far the worst margin is above `aim`, in typical steps.
    pub(super) fn steps_above(&self, aim: u64) -> f64 {
        self.partition.worst_margin().saturating_sub(aim) as f64 / self.partition.level.margin_step
    }

    #[inline]
    pub(super) fn penalty(&self, district: usize, row: &[i64], sign: i64) -> f64 {
        self.pressure.penalty(district, self.partition.totals(district), row, sign)
    }

    /// The low half of `dice` decides acceptance, the next 16 bits the target, the rest how far a pinned
    /// vertex looks.
    #[inline]
    fn offer(&mut self, v: usize, temperature: f64, dice: u64) -> Option<usize> {
        let partition = &mut self.partition;
        partition.steps += 5;
        let luck = ((dice >> 48) as u16).leading_zeros();
        if partition.pinned[v] && luck < 4 {
            return None;
        }
        let (arcs, from) = (partition.level.arcs(v), partition.district_of[v]);
        let district = |index: usize| partition.district_of[arcs[index].to as usize];
        let first = (usize::from((dice >> 32) as u16) * arcs.len()) >> 16;
        let to = (first..arcs.len()).chain(0..first).map(district).find(|&to| to != from)?;
        if self.frozen[to as usize] {
            return None;
        }
        let allowance = temperature * exponential(dice as u32);
        if partition.pinned[v] {
            // Each doubling of the reach is half as likely, so all scales get the same work.
            return self.offer_with_stranded(v, to, allowance, NEARBY << (luck - 3));
        }
        let parted =
            |index: usize| i64::from(district(index) == from) - i64::from(district(index) == to);
        let cut_change: i64 =
            (0..arcs.len()).map(|index| parted(index) * i64::from(arcs[index].weight)).sum();
        let row = partition.level.row(v);
        partition.steps += (16 + 2 * arcs.len() + 3 * row.len()) as u64;
        let penalties = self.accepted([from, to], row, allowance - cut_change as f64)?;
        if self.partition.departure(v, NEARBY) != Departure::Harmless {
            self.partition.pinned[v] = true;
            return None;
        }
        self.partition.shift(v, to);
        [self.penalties[from as usize], self.penalties[to as usize]] = penalties;
        Some(to as usize)
    }

    /// The two districts' new penalties, if moving `row` raises them by less than `allowance`.
    #[inline]
    fn accepted(&self, [from, to]: [u32; 2], row: &[i64], allowance: f64) -> Option<[f64; 2]> {
        let (from, to) = (from as usize, to as usize);
        let after = [self.penalty(from, row, -1), self.penalty(to, row, 1)];
        (after[0] + after[1] - self.penalties[from] - self.penalties[to] < allowance)
            .then_some(after)
    }

    /// Moves a vertex together with what hangs on it.
    #[inline(never)]
    fn offer_with_stranded(
        &mut self,
        v: usize,
        to: u32,
        allowance: f64,
        reach: usize,
    ) -> Option<usize> {
        let (level, from) = (self.partition.level, self.partition.district_of[v]);
        self.group.clear();
        self.group.push(v);
        match self.partition.departure(v, reach) {
            Departure::Harmless => {}
            Departure::Strands => self.group.extend(self.partition.stranded()),
            Departure::Refused => return None,
        }
        self.group_row.fill(0);
        self.group.iter().for_each(|&w| add_row(&mut self.group_row, level.row(w), 1));
        let district_of = &mut self.partition.district_of;
        self.group.iter().for_each(|&w| district_of[w] = u32::MAX);
        let mut cut_change = 0;
        for arc in self.group.iter().flat_map(|&w| level.arcs(w)) {
            let other = district_of[arc.to as usize];
            cut_change +=
                (i64::from(other == from) - i64::from(other == to)) * i64::from(arc.weight);
        }
        self.group.iter().for_each(|&w| district_of[w] = from);
        self.partition.steps += (self.group.len() * (20 + level.width)) as u64;
        let penalties =
            self.accepted([from, to], &self.group_row, allowance - cut_change as f64)?;
        self.group.iter().for_each(|&w| self.partition.shift(w, to));
        [self.penalties[from as usize], self.penalties[to as usize]] = penalties;
        Some(to as usize)
    }
}

/// Nearly −ln of a uniform draw: a float's bits, read as an integer, are nearly its logarithm.
#[inline]
fn exponential(dice: u32) -> f64 {
    const BITS_OF_2_POW_32: u32 = (127 + 32) << 23;
    let bits = (dice as f32 + 1.0).to_bits();
    f64::from(BITS_OF_2_POW_32 - bits) * (std::f64::consts::LN_2 / f64::from(1 << 23))
}
