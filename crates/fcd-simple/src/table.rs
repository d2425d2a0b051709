//! The recurrence that Propositions 3 and 5 share: T[i] is the set of district counts into which the
//! row can be cut up to position i, the union over j < i of T[j] plus what the stretch j..i makes.
//!
//! The union is not taken one j at a time. Aligned blocks of positions keep the union of their sets,
//! and a block is settled whole if it has nothing new to give, or if its margins are all too large or
//! all small enough.

use std::ops::RangeInclusive;

use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Percent, Stop};

use crate::bits;
use crate::line::Line;

/// Which cuts are asked for. Counts that cannot lead to one of them are left out of the table.
#[derive(Clone)]
pub(crate) struct Goal {
    pub(crate) starts: RangeInclusive<usize>,
    pub(crate) ends: RangeInclusive<usize>,
    pub(crate) districts: RangeInclusive<usize>,
}

impl Goal {
    pub(crate) fn whole(line: &Line, districts: RangeInclusive<usize>) -> Goal {
        Goal { starts: 0..=0, ends: line.len()..=line.len(), districts }
    }
}

/// A stretch that is one district, and the number of its leaves that stand alone.
pub(crate) struct Cut {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) released: usize,
}

pub(crate) struct Table<'a> {
    line: &'a Line,
    limits: Limits,
    words: usize,
    /// `levels[h]` holds the union for each block of 2^h positions.
    levels: Vec<Vec<u64>>,
}

/// Roughly the steps that filling a table takes.
pub(crate) fn cost(positions: usize, colors: usize, k: usize) -> f64 {
    positions as f64 * (positions as f64).sqrt().min(60.0) * (8 + colors + k / 16) as f64
}

impl<'a> Table<'a> {
    pub(crate) fn fill(
        line: &'a Line,
        limits: Limits,
        goal: &Goal,
        meter: &mut Meter<'_>,
    ) -> Result<Table<'a>, Stop> {
        let (first, last) = (*goal.starts.start(), *goal.ends.end());
        let words = bits::words_for(*goal.districts.end());
        meter.check_memory((last + 1).saturating_mul(16 * (words + line.colors())))?;
        meter.tick((last * words) as u64 + 200)?;
        let levels = (0..=(last + 1).ilog2()).map(|h| vec![0; ((last >> h) + 1) * words]).collect();
        let mut table = Table { line, limits, words, levels };
        let mut row = Row { wanted: vec![0; words], missing: vec![0; words], ..Row::default() };
        let (mut earliest, mut latest) = (first, first);
        for i in first..=last {
            meter.tick(20 + line.colors() as u64)?;
            if goal.starts.contains(&i) {
                table.record(i, 0, 1);
            }
            while line.size(earliest, i) - line.leaves(earliest, i) > limits.max_size {
                earliest += 1;
            }
            while latest < i && line.size(latest, i) >= limits.min_size {
                latest += 1;
            }
            let Some((low, high)) = table.useful_counts(i, goal) else { continue };
            row.span = low / 64..high / 64 + 1;
            for index in row.span.clone() {
                row.wanted[index] = bits::range_word(low, high, index);
                row.missing[index] = row.wanted[index];
            }
            let blocks = table.gather(earliest..latest, i, &mut row);
            meter.tick(blocks * (8 + line.colors() + 2 * row.span.len()) as u64)?;
            for index in row.span.clone() {
                table.record(i, index, row.wanted[index] & !row.missing[index]);
            }
        }
        Ok(table)
    }

    pub(crate) fn at(&self, position: usize) -> &[u64] {
        &self.levels[0][position * self.words..][..self.words]
    }

    /// The districts of one way to reach `end` with `count` of them, last first.
    pub(crate) fn cuts(&self, end: usize, mut count: usize) -> Vec<Cut> {
        let mut cuts = Vec::new();
        let mut scratch = Vec::new();
        let mut to = end;
        for from in (0..end).rev() {
            let Some(fewest) = bits::lowest(self.at(from)).filter(|&t| t < count) else { continue };
            let options = self.line.releasable((from, to), self.limits, &mut scratch);
            let options = options.into_iter().flatten().take_while(|r| fewest + r < count);
            if let Some(released) =
                { options }.find(|r| bits::contains(self.at(from), count - 1 - r))
            {
                cuts.push(Cut { from, to, released });
                to = from;
                count = count - 1 - released;
            }
        }
        cuts
    }

    fn record(&mut self, position: usize, index: usize, word: u64) {
        for (height, level) in self.levels.iter_mut().enumerate() {
            let union = &mut level[(position >> height) * self.words + index];
            if word & !*union == 0 {
                break;
            }
            *union |= word;
        }
    }

    /// The counts at position `i` that sizes and the colour balance allow, before it and after it.
    #[inline]
    fn useful_counts(&self, i: usize, goal: &Goal) -> Option<(usize, usize)> {
        let line = self.line;
        let limits = self.limits;
        let parts = |total: u64, each: u64| match (total, each) {
            (0, _) => 0,
            (_, 0) => u32::MAX as usize,
            _ => total.div_ceil(each).min(u32::MAX.into()) as usize,
        };
        // A stretch whose far end is only known to lie in a range: it holds `inner` and lies in `outer`.
        let range = |inner: (usize, usize), outer: (usize, usize)| {
            let by_size = parts(line.size(inner.0, inner.1), limits.max_size);
            let by_margin = parts(line.excess(inner.0, inner.1), limits.max_margin);
            let vertices = (outer.1 - outer.0) as u64 + line.leaves(outer.0, outer.1);
            let most = line.size(outer.0, outer.1).checked_div(limits.min_size).unwrap_or(vertices);
            (
                if inner == outer { by_size.max(by_margin) } else { by_size },
                most.min(vertices) as usize,
            )
        };
        let after = range((i, i.max(*goal.ends.start())), (i, *goal.ends.end()));
        let before = range((i.min(*goal.starts.end()), i), (*goal.starts.start(), i));
        let low = goal.districts.start().saturating_sub(after.1).max(before.0).max(1);
        let high = goal.districts.end().checked_sub(after.0)?.min(before.1);
        (low <= high).then_some((low, high))
    }

    /// Strikes from `row.missing` the counts that some stretch from `starts` to `i` gives. Returns the
    /// number of blocks looked at.
    #[inline]
    fn gather(&self, starts: std::ops::Range<usize>, i: usize, row: &mut Row) -> u64 {
        let mut end = starts.end;
        let mut height = u32::MAX;
        let mut blocks = 0;
        while end > starts.start {
            blocks += 1;
            height = height.min(end.trailing_zeros()).min((end - starts.start).ilog2());
            let start = end - (1 << height);
            let union =
                &self.levels[height as usize][(start >> height) * self.words..][..self.words];
            let settled = if self.line.leaves(start, i) == 0 {
                self.settle_bare(union, (start, end - 1), i, row)
            } else {
                self.settle_leafy(union, (start, end - 1), i, row)
            };
            (end, height) = if settled { (start, u32::MAX) } else { (end, height - 1) };
        }
        blocks
    }

    /// Bounds on the margins of the stretches that run from `first..=last` to `i`.
    #[inline]
    fn margins(&self, (first, last): (usize, usize), i: usize) -> (u64, u64) {
        let middle = first.midpoint(last);
        let margin = self.line.margin(middle, i);
        let swing = self.line.swing(first, middle).max(self.line.swing(middle, last));
        (margin.saturating_sub(swing), margin + swing)
    }

    #[inline]
    fn settle_bare(&self, union: &[u64], block: (usize, usize), i: usize, row: &mut Row) -> bool {
        let given = |index: usize| bits::shifted_word(union, 1, index);
        if row.span.clone().all(|index| given(index) & row.missing[index] == 0) {
            return true;
        }
        let (least, most) = self.margins(block, i);
        // The shortest stretch has the fewest votes, and the longest the most.
        if self.admits_margin(most, block.1, i) {
            for index in row.span.clone() {
                row.missing[index] &= !given(index);
            }
            return true;
        }
        !self.admits_margin(least, block.0, i)
    }

    /// Whether `margin` would be allowed in a district with the votes of this stretch.
    #[inline]
    fn admits_margin(&self, margin: u64, from: usize, to: usize) -> bool {
        if self.limits.max_margin_percent == Percent::WHOLE {
            return margin <= self.limits.max_margin;
        }
        self.limits.admits_margin(margin, self.line.counts(from, to).sum())
    }

    #[inline]
    fn settle_leafy(&self, union: &[u64], block: (usize, usize), i: usize, row: &mut Row) -> bool {
        let highest_missing = bits::highest(&row.missing[row.span.clone()]);
        let (Some(fewest), Some(highest)) = (bits::lowest(union), highest_missing) else {
            return true;
        };
        let Some(spare) = (highest + 64 * row.span.start).checked_sub(fewest + 1) else {
            return true;
        };
        // Releasing a leaf changes the margin by 1 at most.
        let spare = (spare as u64).min(self.line.leaves(block.0, i));
        if self.margins(block, i).0 > self.limits.max_margin + spare {
            return true;
        }
        if block.0 < block.1 {
            return false;
        }
        if let Some(released) = self.line.releasable((block.0, i), self.limits, &mut row.scratch) {
            row.scratch.clear();
            row.scratch.extend_from_slice(union);
            bits::smear(&mut row.scratch, released.end() - released.start());
            for index in row.span.clone() {
                row.missing[index] &=
                    !bits::shifted_word(&row.scratch, released.start() + 1, index);
            }
        }
        true
    }
}

/// The set being computed. Only the words in `span` are meaningful.
#[derive(Default)]
struct Row {
    span: std::ops::Range<usize>,
    wanted: Vec<u64>,
    missing: Vec<u64>,
    scratch: Vec<u64>,
}
