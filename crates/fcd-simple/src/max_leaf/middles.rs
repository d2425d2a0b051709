//! For one branch: the district counts of what is left between its two ends, for all lengths of the
//! ends. Proposition 3 gives them a row at a time.

use fcd_core::Stop;
use fcd_core::toolkit::{Limits, Meter};

use super::Prepared;
use crate::bits;
use crate::line::Line;
use crate::table::{Goal, Table};

pub(super) struct Middles {
    words: usize,
    /// The longest that the near and the far end can be.
    pub(super) reach: [usize; 2],
    /// A set for each pair of lengths.
    sets: Vec<u64>,
    /// For each side and length, the fewest and most districts with any length of the other side.
    pub(super) spans: [Vec<Option<(usize, usize)>>; 2],
}

impl Middles {
    pub(super) fn for_all(
        prepared: &Prepared<'_>,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Middles>, Stop> {
        let mut bytes = 0_usize;
        let mut all = Vec::new();
        for (branch, line) in prepared.skeleton.branches.iter().zip(&prepared.lines) {
            let fits =
                |&length: &usize| line.size(line.len() - length, line.len()) <= limits.max_size;
            let far_reach = branch.far.and((0..=line.len()).take_while(fits).last()).unwrap_or(0);
            let reach = [line.reach(limits.max_size), far_reach];
            let words =
                (reach[0] + 1).saturating_mul((reach[1] + 1).saturating_mul(bits::words_for(k)));
            bytes = bytes.saturating_add(words.saturating_mul(8));
            meter.check_memory(bytes)?;
            all.push(Middles::new(line, reach, k, limits, meter)?);
        }
        Ok(all)
    }

    fn new(
        line: &Line,
        reach: [usize; 2],
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Middles, Stop> {
        let words = bits::words_for(k);
        let mut sets = vec![0; (reach[0] + 1) * (reach[1] + 1) * words];
        let mut spans = reach.map(|reach| vec![None; reach + 1]);
        for near in 0..=reach[0] {
            let ends = line.len() - reach[1]..=line.len();
            let table = Table::fill(
                line,
                limits,
                &Goal { starts: near..=near, ends, districts: 0..=k - 1 },
                meter,
            )?;
            for far in 0..=reach[1].min(line.len() - near) {
                let set = table.at(line.len() - far);
                let Some((fewest, most)) = bits::lowest(set).zip(bits::highest(set)) else {
                    continue;
                };
                sets[(near * (reach[1] + 1) + far) * words..][..set.len()].copy_from_slice(set);
                for (side, length) in [near, far].into_iter().enumerate() {
                    let span = spans[side][length].get_or_insert((fewest, most));
                    *span = (span.0.min(fewest), span.1.max(most));
                }
            }
        }
        Ok(Middles { words, reach, sets, spans })
    }

    #[inline]
    pub(super) fn at(&self, [near, far]: [usize; 2]) -> &[u64] {
        &self.sets[(near * (self.reach[1] + 1) + far) * self.words..][..self.words]
    }
}
