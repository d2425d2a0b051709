//! What adds up over vertices: a size, a count per colour, and any attributes that quotas read.

use fcd_core::{Percent, margin_of_victory};

/// The weights of one vertex, or the sums over a set of them.
#[derive(Clone, Copy)]
pub(crate) struct Weights<'a> {
    /// The size, the counts, then the attributes.
    values: &'a [i64],
    colors: usize,
}

impl<'a> Weights<'a> {
    #[inline]
    pub(crate) fn size(self) -> i64 {
        self.values[0]
    }

    /// There are at least two.
    #[inline]
    pub(crate) fn counts(self) -> &'a [i64] {
        &self.values[1..=self.colors]
    }

    /// The sum of the counts.
    #[inline]
    pub(crate) fn votes(self) -> i64 {
        self.counts().iter().sum()
    }

    /// The first colour's count less the second's.
    #[inline]
    pub(crate) fn lead(self) -> i64 {
        self.values[1] - self.values[2]
    }

    #[inline]
    pub(crate) fn margin(self) -> u64 {
        if self.colors == 2 {
            return self.lead().unsigned_abs();
        }
        margin_of_victory(self.counts().iter().map(|&count| count as u64))
    }

    pub(crate) fn share(self) -> Percent {
        Percent::of(self.margin(), self.votes() as u64)
    }

    #[inline]
    pub(crate) fn is_within(self, share: Percent) -> bool {
        share == Percent::WHOLE || share.excess(self.margin() as i64, self.votes()) <= 0
    }

    #[inline]
    pub(crate) fn attribute(self, column: usize) -> i64 {
        self.values[1 + self.colors + column]
    }

    /// The two colours with the largest counts, the larger first.
    pub(crate) fn top_two(self) -> [usize; 2] {
        let counts = self.counts();
        let mut colors: Vec<usize> = (0..counts.len()).collect();
        colors.select_nth_unstable_by_key(1, |&color| -counts[color]);
        [colors[0], colors[1]]
    }
}

/// A district's totals with `sign` times `change` added.
#[derive(Clone, Copy)]
pub(crate) struct Totals<'a> {
    pub(crate) now: Weights<'a>,
    pub(crate) change: Weights<'a>,
    pub(crate) sign: i64,
}

impl<'a> Totals<'a> {
    pub(crate) fn unchanged(now: Weights<'a>) -> Totals<'a> {
        Totals { now, change: now, sign: 0 }
    }

    #[inline(always)]
    pub(crate) fn counts(self) -> impl Iterator<Item = i64> {
        let pairs = self.now.counts().iter().zip(self.change.counts());
        pairs.map(move |(now, change)| now + self.sign * change)
    }

    /// A quantity that is linear in the weights.
    #[inline(always)]
    pub(crate) fn of(self, quantity: impl Fn(Weights<'a>) -> i64) -> f64 {
        (quantity(self.now) + self.sign * quantity(self.change)) as f64
    }
}

/// Rows of weights, side by side in memory.
#[derive(Debug, PartialEq)]
pub(crate) struct WeightTable {
    values: Vec<i64>,
    colors: usize,
    width: usize,
}

impl Clone for WeightTable {
    fn clone(&self) -> WeightTable {
        WeightTable { values: self.values.clone(), ..*self }
    }

    /// Unlike the derived one, this allocates nothing.
    fn clone_from(&mut self, source: &WeightTable) {
        self.values.clone_from(&source.values);
        self.colors = source.colors;
        self.width = source.width;
    }
}

impl WeightTable {
    pub(crate) fn new(colors: usize, attributes: usize) -> WeightTable {
        let colors = colors.max(2);
        WeightTable { values: Vec::new(), colors, width: 1 + colors + attributes }
    }

    /// A table with the same columns and so many rows of zeros.
    pub(crate) fn zeroed(&self, rows: usize) -> WeightTable {
        WeightTable { values: vec![0; rows * self.width], ..*self }
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len() / self.width
    }

    pub(crate) fn colors(&self) -> usize {
        self.colors
    }

    /// The numbers in a row.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn push(
        &mut self,
        size: u64,
        counts: impl Iterator<Item = (usize, u64)>,
        attributes: impl Iterator<Item = u64>,
    ) {
        let start = self.values.len();
        self.values.resize(start + 1 + self.colors, 0);
        self.values[start] = size as i64;
        for (color, count) in counts {
            self.values[start + 1 + color] = count as i64;
        }
        self.values.extend(attributes.map(|value| value as i64));
    }

    #[inline]
    pub(crate) fn get(&self, row: usize) -> Weights<'_> {
        Weights { values: &self.values[row * self.width..][..self.width], colors: self.colors }
    }

    /// Adds `weights` to a row, or with a `sign` of −1 takes them away.
    #[inline]
    pub(crate) fn add(&mut self, row: usize, weights: Weights<'_>, sign: i64) {
        let totals = &mut self.values[row * self.width..][..self.width];
        for (total, value) in totals.iter_mut().zip(weights.values) {
            *total += sign * value;
        }
    }

    /// Adds one row to another.
    #[inline]
    pub(crate) fn add_row(&mut self, to: usize, from: usize) {
        for column in 0..self.width {
            self.values[to * self.width + column] += self.values[from * self.width + column];
        }
    }

    #[inline]
    pub(crate) fn push_row(&mut self, weights: Weights<'_>) {
        self.values.extend_from_slice(weights.values);
    }

    pub(crate) fn remove_rows(&mut self) {
        self.values.clear();
    }

    pub(crate) fn clear(&mut self) {
        self.values.fill(0);
    }
}
