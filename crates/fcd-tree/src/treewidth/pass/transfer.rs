//! The inner loop of a pass: carries rows from their shapes to the shapes that a step makes.
//!
//! Each new shape is filled by itself, so its hash table stays in the cache and threads share nothing.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use arrayvec::ArrayVec;
use fcd_core::Stop;
use fcd_core::toolkit::Meter;

use super::{Group, Value};
use crate::rows::RowSet;
use crate::scale::{Scale, Totals};
use crate::treewidth::coding::Coding;
use crate::treewidth::schedule::{Action, Step};
use crate::treewidth::shape::{Labels, MAX_BAG, Shape};

/// What a step does to the rows of one group, or of one pair of groups in a join.
pub(super) struct Move {
    pub(super) target: u32,
    pub(super) left: u32,
    /// The right group of a join, or a vertex whose district the new vertex enters.
    pub(super) other: u32,
    /// The block that the new vertex enters.
    pub(super) entered: u8,
    /// The old label of each new block, then of each finished one.
    pub(super) sources: Labels,
}

pub(super) struct Transfer<'a, V> {
    pub(super) step: &'a Step,
    pub(super) scale: &'a Scale<'a>,
    pub(super) coding: Coding,
    pub(super) rest: Totals,
    pub(super) gaps: Vec<i64>,
    pub(super) targets: Vec<Shape>,
    pub(super) left: &'a [Group<V>],
    pub(super) right: Option<&'a [Group<V>]>,
}

/// The bytes in use, shared by all threads.
struct Memory {
    used: AtomicUsize,
    limit: usize,
    /// Each thread has a row set of its own.
    threads: usize,
}

impl Memory {
    fn afford(&self, bytes: usize) -> Result<(), Stop> {
        let total =
            self.used.load(Ordering::Relaxed).saturating_add(bytes.saturating_mul(self.threads));
        if total <= self.limit { Ok(()) } else { Err(Stop::Memory) }
    }
}

/// What is known of each open district of a new shape.
struct Target {
    needs: ArrayVec<i64, MAX_BAG>,
    /// Sizes from here up are all alike.
    caps: [i64; MAX_BAG],
}

/// The rows of one group on their way to a new shape, with one row of the other side of a join.
struct Batch<'a, V> {
    left: &'a Group<V>,
    target: &'a Target,
    sources: &'a [u8],
    /// The districts that become finished, and the weight that each source gains.
    finishing: i64,
    gains: &'a [i64],
    joined: Option<&'a V>,
    other: u32,
}

impl<V> Batch<'_, V> {
    /// The new weight of a district, given its old row.
    #[inline(always)]
    fn weigh(
        &self,
        coding: Coding,
        old: &[i64],
        old_blocks: usize,
        block: usize,
        weight: &mut [i64],
    ) {
        weight.copy_from_slice(&self.gains[block * weight.len()..][..weight.len()]);
        let source = usize::from(self.sources[block]);
        if source < old_blocks {
            coding.add(old, source, weight);
        }
    }
}

/// Space that one move after another works in.
#[derive(Default)]
struct Buffers {
    /// What each source gains by the step itself, and with the right row of a join.
    own_gains: Vec<i64>,
    gains: Vec<i64>,
    weight: Vec<i64>,
    row: Vec<i64>,
}

/// Enough work to be worth handing to a thread.
const ROWS_PER_TASK: usize = 8_000;
/// Setting up a move takes as long as carrying so many rows.
const ROWS_PER_MOVE: usize = 8;
/// Keeps the sum over a target's moves from overflowing. Tables start far smaller anyway.
const MOST_ROWS_EXPECTED: usize = 1 << 20;

/// The bytes of a growing row set, with what its values keep on the heap.
fn with_heap(bytes: usize, width: usize, heap_per_row: usize) -> usize {
    /// A set asks for about so many times the bytes of each row, and its value, before it grows.
    const HEADROOM: usize = 4;
    const VALUE_BYTES: usize = 16;
    let rows = bytes / (HEADROOM * (width * size_of::<i64>() + VALUE_BYTES));
    bytes + rows * HEADROOM * heap_per_row
}

impl<V: Value> Transfer<'_, V> {
    /// `moves` are sorted by target.
    pub(super) fn apply(
        &self,
        moves: &[Move],
        held: usize,
        set: &mut RowSet<V>,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Group<V>>, Stop> {
        let mut tasks = Vec::new();
        let mut start = 0;
        let mut end = 0;
        let mut load = 0_usize;
        for run in moves.chunk_by(|a, b| a.target == b.target) {
            end += run.len();
            load = run.iter().fold(load, |load, next| load.saturating_add(self.load(next)));
            if load >= ROWS_PER_TASK || end == moves.len() {
                tasks.push(&moves[start..end]);
                start = end;
                load = 0;
            }
        }
        let threads = meter.budget().threads().min(tasks.len());
        let memory = Memory { used: held.into(), limit: meter.memory_limit(), threads };
        if tasks.len() <= 2 {
            return self.fill(moves, &memory, set, meter);
        }
        let done = Mutex::new(Vec::new());
        let spare = Mutex::new(vec![std::mem::replace(set, RowSet::new())]);
        meter.first_success(tasks.into_iter().enumerate(), |(index, moves), meter| {
            let taken = spare.lock().unwrap_or_else(PoisonError::into_inner).pop();
            let mut set = taken.unwrap_or_else(RowSet::new);
            let groups = self.fill(moves, &memory, &mut set, meter)?;
            spare.lock().unwrap_or_else(PoisonError::into_inner).push(set);
            done.lock().unwrap_or_else(PoisonError::into_inner).push((index, groups));
            Ok(None::<()>)
        })?;
        let mut spare = spare.into_inner().unwrap_or_else(PoisonError::into_inner);
        *set = spare.pop().unwrap_or_else(RowSet::new);
        let mut done = done.into_inner().unwrap_or_else(PoisonError::into_inner);
        done.sort_unstable_by_key(|&(index, _)| index);
        Ok(done.into_iter().flat_map(|(_, groups)| groups).collect())
    }

    /// The rows that a move carries.
    fn rows_of(&self, next: &Move) -> usize {
        let pairs = self.right.map_or(1, |right| right[next.other as usize].rows.len());
        self.left[next.left as usize].rows.len().saturating_mul(pairs)
    }

    fn load(&self, next: &Move) -> usize {
        self.rows_of(next).saturating_add(ROWS_PER_MOVE)
    }

    /// The groups that these moves make, one for each target that gets a row.
    fn fill(
        &self,
        moves: &[Move],
        memory: &Memory,
        set: &mut RowSet<V>,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Group<V>>, Stop> {
        let mut groups = Vec::new();
        let mut buffers = Buffers { weight: vec![0; self.scale.lanes], ..Buffers::default() };
        for run in moves.chunk_by(|a, b| a.target == b.target) {
            let shape = &self.targets[run[0].target as usize];
            let Some(target) = self.target(shape) else { continue };
            let width = self.coding.width(target.needs.len(), self.scale.lanes);
            buffers.row.resize(width, 0);
            let heap_per_row = self.left[run[0].left as usize].rows.values[0].heap_bytes();
            let afford = |bytes: usize| memory.afford(with_heap(bytes, width, heap_per_row));
            let carried: usize =
                run.iter().map(|next| self.rows_of(next).min(MOST_ROWS_EXPECTED)).sum();
            // About every other row meets its equal.
            set.start(width, carried / 2);
            for next in run {
                self.make_move(next, &target, &mut buffers, set, afford, meter)?;
            }
            let rows = set.finish();
            if rows.len() > 0 {
                memory.used.fetch_add(rows.bytes() + rows.len() * heap_per_row, Ordering::Relaxed);
                memory.afford(set.bytes())?;
                groups.push(Group { shape: shape.clone(), rows, first: 0 });
            }
        }
        Ok(groups)
    }

    /// Carries the left group's rows into `set`: once, or in a join once for each row on the right.
    #[inline(always)]
    fn make_move(
        &self,
        next: &Move,
        target: &Target,
        Buffers { own_gains, gains, weight, row }: &mut Buffers,
        set: &mut RowSet<V>,
        afford: impl Fn(usize) -> Result<(), Stop> + Copy,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let coding = self.coding;
        let lanes = self.scale.lanes;
        let left = &self.left[next.left as usize];
        let right = self.right.map(|right| &right[next.other as usize]);
        self.write_gains(next, own_gains);
        let steps_per_row =
            if coding.packed { 8 + 2 * own_gains.len() } else { 12 + 3 * own_gains.len() };
        for partner in 0..right.map_or(1, |right| right.rows.len()) {
            meter.tick(100 + (left.rows.len() * steps_per_row) as u64)?;
            gains.clone_from(own_gains);
            let mut finishing = (next.sources.len() - target.needs.len()) as i64;
            if let Some(added) = right.map(|right| right.rows.row(partner)) {
                finishing += coding.finished(added);
                for (&source, gain) in next.sources.iter().zip(gains.chunks_exact_mut(lanes)) {
                    coding.add(added, source.into(), gain);
                }
            }
            let batch = Batch {
                left,
                target,
                sources: &next.sources,
                finishing,
                gains,
                joined: right.map(|right| &right.rows.values[partner]),
                other: right.map_or(next.other, |right| (right.first + partner) as u32),
            };
            // Buffers of a constant length give each common case a loop of its own.
            match (coding.packed, lanes) {
                (true, 1) => self.carry::<true>(&batch, &mut [0; 1], &mut [0], set, afford),
                (true, 2) => self.carry::<true>(&batch, &mut [0; 2], &mut [0], set, afford),
                (true, 3) => self.carry::<true>(&batch, &mut [0; 3], &mut [0], set, afford),
                (true, _) => self.carry::<true>(&batch, weight, &mut [0], set, afford),
                (false, _) => self.carry::<false>(&batch, weight, row, set, afford),
            }?;
        }
        Ok(())
    }

    /// `None` if some district of this shape is too far spread to be connected.
    fn target(&self, shape: &Shape) -> Option<Target> {
        let mut in_bag = [0; MAX_BAG];
        for (v, &block) in self.step.kept().zip(&shape.blocks) {
            in_bag[usize::from(block)] += self.scale.graph.size(v) as i64;
        }
        let needs = shape.needs(&self.gaps);
        let fits = needs.iter().zip(in_bag).all(|(&need, size)| need <= self.scale.max_size - size);
        // A join subtracts the bag again, so only the forgotten part of a size is capped.
        fits.then(|| Target { needs, caps: in_bag.map(|size| size + self.scale.size_cap) })
    }

    #[inline(always)]
    fn carry<const PACKED: bool>(
        &self,
        batch: &Batch<'_, V>,
        weight: &mut [i64],
        row: &mut [i64],
        set: &mut RowSet<V>,
        afford: impl Fn(usize) -> Result<(), Stop> + Copy,
    ) -> Result<(), Stop> {
        let Batch { left, target: Target { needs, caps }, sources, .. } = *batch;
        // Copies stay in registers, where the originals would be read again after every store.
        let scale = *self.scale;
        let rest = &{ self.rest };
        let mut coding = self.coding;
        coding.packed = PACKED;
        let old_blocks = left.shape.block_count();
        'rows: for (index, (old, value)) in left.rows.iter().enumerate() {
            let mut margin = 0;
            for block in needs.len()..sources.len() {
                batch.weigh(coding, old, old_blocks, block, weight);
                let Some(closed) = scale.close(weight) else { continue 'rows };
                margin = closed.max(margin);
            }
            let finished = coding.finished(old) + batch.finishing;
            let Some(mut demand) = scale.demand(finished, needs.len(), rest) else { continue };
            coding.begin(row, finished);
            for (block, (&need, &cap)) in needs.iter().zip(caps).enumerate() {
                batch.weigh(coding, old, old_blocks, block, weight);
                if !scale.take_in(&mut demand, weight, need, rest) {
                    continue 'rows;
                }
                weight[0] = weight[0].min(cap);
                coding.write(row, block, weight);
            }
            if scale.can_meet(&demand, rest) {
                let origin = [(left.first + index) as u32, batch.other];
                set.insert(row, value.follow(batch.joined, margin, origin), V::merge, afford)?;
            }
        }
        Ok(())
    }

    /// What the step adds to each source: the new vertex, or minus the bag that a join has twice.
    fn write_gains(&self, next: &Move, gains: &mut Vec<i64>) {
        let lanes = self.scale.lanes;
        let old = &self.left[next.left as usize].shape;
        gains.clear();
        gains.resize(next.sources.len() * lanes, 0);
        for (&source, gain) in next.sources.iter().zip(gains.chunks_exact_mut(lanes)) {
            match self.step.action {
                Action::Introduce(v) if source == next.entered => self.scale.add(gain, v, 1),
                Action::Join => {
                    let members =
                        self.step.bag.iter().zip(&old.blocks).filter(|(_, b)| **b == source);
                    for (&v, _) in members {
                        self.scale.add(gain, v, -1);
                    }
                }
                _ => {}
            }
        }
    }
}
