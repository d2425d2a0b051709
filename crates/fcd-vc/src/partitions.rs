//! Lists the partitions of a few key vertices into connected blocks.
//!
//! Each block starts at the first vertex left, so no partition comes twice in another order, and it
//! is judged before the next is chosen.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

/// A set of key vertices.
pub(crate) type Mask = u128;

pub(crate) const MOST_KEYS: usize = Mask::BITS as usize;

pub(crate) fn members(mut mask: Mask) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let first = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(first)
    })
}

/// The part of `within` that paths from its first vertex reach.
pub(crate) fn first_piece(adjacent: &[Mask], within: Mask) -> Mask {
    let mut piece = 0;
    let mut fresh = within & within.wrapping_neg();
    while fresh != 0 {
        piece |= fresh;
        fresh = members(fresh).fold(0, |near, v| near | adjacent[v]) & within & !piece;
    }
    piece
}

/// Roughly how many partitions a connected graph has into at most `k` connected blocks.
pub(crate) fn rough_count(keys: usize, edges: usize, k: usize) -> f64 {
    let mut total = 1.0;
    let mut in_tree = 1.0;
    let mut in_clique = 1.0;
    for blocks in 2..=k.min(keys) {
        in_tree *= (keys + 1 - blocks) as f64 / (blocks - 1) as f64;
        in_clique *= (blocks as f64 / (blocks - 1) as f64).powi(keys as i32) / blocks as f64;
        let cycles = (edges + 1).saturating_sub(keys);
        total += (in_tree * 1.6_f64.powi(cycles.min(1000) as i32)).min(in_clique);
    }
    total
}

/// Decides which partitions lead to a plan.
pub(crate) trait Judge: Sync {
    /// What the blocks so far add up to.
    type Tally: Copy + Default + Send;

    /// `None` if no plan has this block, after those in `tally` and with `rest` still to place.
    fn admit(
        &self,
        tally: Self::Tally,
        block: Mask,
        rest: Mask,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self::Tally>, Stop>;

    /// A plan whose districts meet the key vertices in these blocks.
    fn finish(
        &self,
        tally: Self::Tally,
        blocks: &[Mask],
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop>;
}

pub(crate) struct Partitions<'a> {
    pub(crate) adjacent: &'a [Mask],
    /// The least size that each key vertex brings to its district.
    pub(crate) sizes: Vec<u64>,
    pub(crate) max_size: u64,
    pub(crate) most_blocks: usize,
}

/// A block that is being grown.
#[derive(Clone, Copy)]
struct Growth<T> {
    block: Mask,
    near: Mask,
    /// The vertices that it may still take, and all that are in no earlier block.
    allowed: Mask,
    unplaced: Mask,
    size: u64,
    earlier: usize,
    tally: T,
}

/// A block that the judge has admitted.
struct Admitted<T> {
    block: Mask,
    rest: Mask,
    earlier: usize,
    tally: T,
}

const BATCH: usize = 256;

impl Partitions<'_> {
    /// Threads take the choices for the first block.
    pub(crate) fn search<J: Judge>(
        &self,
        judge: &J,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let all = Mask::MAX.unbounded_shr((MOST_KEYS - self.adjacent.len()) as u32);
        if all == 0 {
            return judge.finish(J::Tally::default(), &[], meter);
        }
        let mut stack = Vec::from_iter(self.begin(all, 0, J::Tally::default()));
        let mut batch_size = 1;
        while !stack.is_empty() {
            let mut batch = Vec::new();
            while batch.len() < batch_size
                && let Some(first) = self.next_block(&mut stack, judge, meter)?
            {
                batch.push(first);
            }
            let found = meter.first_success(batch.into_iter(), |first, meter| {
                self.complete(first, judge, meter)
            })?;
            if found.is_some() {
                return Ok(found);
            }
            batch_size = (8 * batch_size).min(BATCH);
        }
        Ok(None)
    }

    fn complete<J: Judge>(
        &self,
        mut latest: Admitted<J::Tally>,
        judge: &J,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let mut stack = Vec::new();
        let mut blocks = Vec::new();
        loop {
            blocks.truncate(latest.earlier);
            blocks.push(latest.block);
            if latest.rest != 0 {
                stack.extend(self.begin(latest.rest, blocks.len(), latest.tally));
            } else if let Some(plan) = judge.finish(latest.tally, &blocks, meter)? {
                return Ok(Some(plan));
            }
            let Some(next) = self.next_block(&mut stack, judge, meter)? else { return Ok(None) };
            latest = next;
        }
    }

    fn begin<T>(&self, unplaced: Mask, earlier: usize, tally: T) -> Option<Growth<T>> {
        let block = match self.most_blocks - earlier {
            1 => first_piece(self.adjacent, unplaced),
            _ => unplaced & unplaced.wrapping_neg(),
        };
        let size = members(block).map(|v| self.sizes[v]).sum();
        let near = members(block).fold(0, |near, v| near | self.adjacent[v]);
        let allowed = unplaced & !block;
        (size <= self.max_size).then_some(Growth {
            block,
            near,
            allowed,
            unplaced,
            size,
            earlier,
            tally,
        })
    }

    fn next_block<J: Judge>(
        &self,
        stack: &mut Vec<Growth<J::Tally>>,
        judge: &J,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Admitted<J::Tally>>, Stop> {
        while let Some(mut growth) = stack.pop() {
            meter.tick(15)?;
            let Growth { block, earlier, .. } = growth;
            let rest = growth.unplaced & !block;
            let later = self.most_blocks - earlier - 1;
            if let Some(v) = members(growth.near & growth.allowed).next() {
                growth.allowed &= !(1 << v);
                let size = growth.size + self.sizes[v];
                if size <= self.max_size {
                    let near = growth.near | self.adjacent[v];
                    stack.push(Growth { block: block | 1 << v, near, size, ..growth });
                }
                meter.tick(3 * u64::from(rest.count_ones()))?;
                if self.can_hold(rest, rest & !growth.allowed, later) {
                    stack.push(growth);
                }
            } else if self.can_hold(rest, rest, later)
                && let Some(tally) = judge.admit(growth.tally, block, rest, meter)?
            {
                return Ok(Some(Admitted { block, rest, earlier, tally }));
            }
        }
        Ok(None)
    }

    /// Whether this many blocks within `rest` could hold all of `left_out`.
    fn can_hold(&self, mut rest: Mask, left_out: Mask, blocks: usize) -> bool {
        let size: u64 = members(left_out).map(|v| self.sizes[v]).sum();
        if size > self.max_size.saturating_mul(blocks as u64) {
            return false;
        }
        if left_out.count_ones() as usize <= blocks {
            return true;
        }
        let mut pieces = 0;
        while rest & left_out != 0 && pieces <= blocks {
            let piece = first_piece(self.adjacent, rest);
            pieces += usize::from(piece & left_out != 0);
            rest &= !piece;
        }
        pieces <= blocks
    }
}
