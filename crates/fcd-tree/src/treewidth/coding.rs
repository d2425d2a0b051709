//! How a state lies in a row: the number of finished districts, then the weight of each open one.
//!
//! Where all of that fits in 64 bits a row is one cell, which makes tables several times smaller
//! and quicker to hash. Otherwise each number has a cell of its own.

use crate::scale::Scale;

#[derive(Clone, Copy)]
pub(super) struct Coding {
    pub(super) packed: bool,
    finished_bits: u32,
    size_bits: u32,
    lead_bits: u32,
    weight_bits: u32,
    /// Added to a lead, which makes it 0 or more.
    bias: i64,
}

fn bits(largest: i64) -> u32 {
    i64::BITS - largest.leading_zeros()
}

#[inline(always)]
fn low(cell: i64, bits: u32) -> i64 {
    cell & ((1 << bits) - 1)
}

impl Coding {
    /// For the viable states of tables that keep up to `widest` vertices. It does not depend on
    /// the margin.
    pub(super) fn new(scale: &Scale<'_>, widest: usize) -> Coding {
        let (size, lead) = scale.largest_open_weight(widest);
        let (size_bits, lead_bits) = (bits(size), bits(2 * lead));
        let finished_bits = bits(scale.most_districts() as i64);
        let weight_bits = u64::from(size_bits) + u64::from(lead_bits) * (scale.lanes as u64 - 1);
        let open = widest.min(scale.most_districts()) as u64;
        let packed = u64::from(finished_bits) + open.max(1) * weight_bits < 64;
        let weight_bits = if packed { weight_bits as u32 } else { 0 };
        Coding { packed, finished_bits, size_bits, lead_bits, weight_bits, bias: lead }
    }

    /// The cells of a row with this many open districts.
    pub(super) fn width(self, open: usize, lanes: usize) -> usize {
        if self.packed { 1 } else { 1 + open * lanes }
    }

    #[inline(always)]
    pub(super) fn finished(self, row: &[i64]) -> i64 {
        if self.packed { low(row[0], self.finished_bits) } else { row[0] }
    }

    /// Begins a row. Each open district is then [written](Self::write) once.
    #[inline(always)]
    pub(super) fn begin(self, row: &mut [i64], finished: i64) {
        row[0] = finished;
    }

    /// Adds the weight of an open district to `weight`.
    #[inline(always)]
    pub(super) fn add(self, row: &[i64], block: usize, weight: &mut [i64]) {
        if !self.packed {
            let cells = &row[1 + block * weight.len()..];
            for (sum, cell) in weight.iter_mut().zip(cells) {
                *sum += cell;
            }
            return;
        }
        let field = row[0] >> (self.finished_bits + block as u32 * self.weight_bits);
        weight[0] += low(field, self.size_bits);
        let mut leads = field >> self.size_bits;
        for lead in &mut weight[1..] {
            *lead += low(leads, self.lead_bits) - self.bias;
            leads >>= self.lead_bits;
        }
    }

    #[inline(always)]
    pub(super) fn write(self, row: &mut [i64], block: usize, weight: &[i64]) {
        if !self.packed {
            return row[1 + block * weight.len()..][..weight.len()].copy_from_slice(weight);
        }
        debug_assert!(bits(weight[0]) <= self.size_bits);
        debug_assert!(weight[1..].iter().all(|lead| lead.abs() <= self.bias));
        let pack = |leads: i64, lead: &i64| leads << self.lead_bits | (lead + self.bias);
        let field = weight[1..].iter().rev().fold(0, pack) << self.size_bits | weight[0];
        row[0] |= field << (self.finished_bits + block as u32 * self.weight_bits);
    }
}
