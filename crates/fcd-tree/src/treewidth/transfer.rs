//! The inner loop of a pass: carries rows from their shapes to the shapes that a step makes.
//!
//! Each new shape is filled by itself, so its hash table stays in the cache and threads share nothing.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use fcd_core::Stop;
use fcd_core::toolkit::Meter;

use super::pass::{Group, Value};
use super::schedule::{Action, Step};
use super::shape::{Labels, MAX_BAG, Shape};
use crate::rows::RowSet;
use crate::scale::{Scale, Totals};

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
        let total = self.used.load(Ordering::Relaxed).saturating_add(bytes * self.threads);
        if total <= self.limit { Ok(()) } else { Err(Stop::Memory) }
    }
}

/// A cell of a new row is `(old[from] & keep) + offset`. A new block keeps nothing.
#[derive(Clone, Copy)]
struct Recipe {
    from: usize,
    keep: i64,
    offset: i64,
}

const ROWS_PER_TASK: usize = 8_000;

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
        let (mut start, mut end, mut load) = (0, 0, 0_usize);
        for run in moves.chunk_by(|a, b| a.target == b.target) {
            end += run.len();
            load = run.iter().fold(load, |load, next| load.saturating_add(self.load(next)));
            if load >= ROWS_PER_TASK || end == moves.len() {
                tasks.push(&moves[start..end]);
                (start, load) = (end, 0);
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
        let mut done = done.into_inner().unwrap_or_else(PoisonError::into_inner);
        done.sort_unstable_by_key(|&(index, _)| index);
        Ok(done.into_iter().flat_map(|(_, groups)| groups).collect())
    }

    fn load(&self, next: &Move) -> usize {
        let pairs = self.right.map_or(1, |right| right[next.other as usize].rows.len());
        self.left[next.left as usize].rows.len().saturating_mul(pairs).saturating_add(8)
    }

    fn fill(
        &self,
        moves: &[Move],
        memory: &Memory,
        set: &mut RowSet<V>,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Group<V>>, Stop> {
        let (scale, lanes) = (self.scale, self.scale.lanes);
        let (mut groups, mut recipes, mut offsets, mut row) = (vec![], vec![], vec![], vec![]);
        for run in moves.chunk_by(|a, b| a.target == b.target) {
            let shape = &self.targets[run[0].target as usize];
            let needs = shape.needs(&self.gaps);
            // A join subtracts the bag again, so only the forgotten part of a size is capped.
            let mut caps = [scale.size_cap; MAX_BAG];
            let mut in_bag = [0; MAX_BAG];
            for (v, &block) in self.step.kept().zip(&shape.blocks) {
                caps[usize::from(block)] += scale.graph.size(v) as i64;
                in_bag[usize::from(block)] += scale.graph.size(v) as i64;
            }
            if needs.iter().zip(in_bag).any(|(&need, size)| need > scale.max_size - size) {
                continue;
            }
            let width = 1 + needs.len() * lanes;
            let heap = self.left[run[0].left as usize].rows.values[0].heap_bytes();
            // Values on the heap are charged in proportion to the rows that hold them.
            let afford = |bytes: usize| memory.afford(bytes + bytes / (32 * width + 64) * 4 * heap);
            set.start(width, run.iter().map(|next| self.load(next) - 8).max().unwrap_or(0));
            for next in run {
                self.write_recipes(next, needs.len(), &mut recipes, &mut offsets);
                row.resize(recipes.len(), 0);
                let left = &self.left[next.left as usize];
                let right = self.right.map(|right| &right[next.other as usize]);
                for partner in 0..right.map_or(1, |right| right.rows.len()) {
                    meter.tick(100 + (left.rows.len() * (10 + 2 * row.len())) as u64)?;
                    let joined = right.map(|right| &right.rows.values[partner]);
                    let other = right.map_or(next.other, |right| (right.first + partner) as u32);
                    if let Some(right) = right {
                        let added = right.rows.row(partner);
                        for (recipe, offset) in recipes.iter_mut().zip(&offsets) {
                            recipe.offset = offset + added[recipe.from];
                        }
                    }
                    'rows: for (index, value) in left.rows.values.iter().enumerate() {
                        let old = left.rows.row(index);
                        for (cell, recipe) in row.iter_mut().zip(&recipes) {
                            *cell = (old[recipe.from] & recipe.keep) + recipe.offset;
                        }
                        let (row, mut finished) = row.split_at_mut(width);
                        let mut margin = 0;
                        while let Some(weight) = finished.split_off_mut(..lanes) {
                            let Some(closed) = scale.close(weight) else { continue 'rows };
                            margin = closed.max(margin);
                        }
                        if scale.is_viable(row, &needs, &self.rest) {
                            if scale.size_cap < scale.max_size {
                                for block in 0..needs.len() {
                                    row[1 + block * lanes] =
                                        row[1 + block * lanes].min(caps[block]);
                                }
                            }
                            let value =
                                value.follow(joined, margin, [(left.first + index) as u32, other]);
                            set.insert(row, value, V::merge, afford)?;
                        }
                    }
                }
            }
            let rows = set.finish();
            if rows.len() > 0 {
                memory.used.fetch_add(rows.bytes() + rows.len() * heap, Ordering::Relaxed);
                memory.afford(0)?;
                groups.push(Group { shape: shape.clone(), rows, first: 0 });
            }
        }
        Ok(groups)
    }

    fn write_recipes(
        &self,
        next: &Move,
        open: usize,
        recipes: &mut Vec<Recipe>,
        offsets: &mut Vec<i64>,
    ) {
        let (lanes, old) = (self.scale.lanes, &self.left[next.left as usize].shape);
        offsets.clear();
        offsets.resize(1 + next.sources.len() * lanes, 0);
        offsets[0] = (next.sources.len() - open) as i64;
        recipes.clear();
        recipes.push(Recipe { from: 0, keep: -1, offset: offsets[0] });
        let old_blocks = old.block_count();
        for (&source, weight) in next.sources.iter().zip(offsets[1..].chunks_exact_mut(lanes)) {
            match self.step.action {
                Action::Introduce(v) if source == next.entered => self.scale.add(weight, v, 1),
                Action::Join => {
                    let members =
                        self.step.bag.iter().zip(&old.blocks).filter(|(_, b)| **b == source);
                    members.for_each(|(&v, _)| self.scale.add(weight, v, -1));
                }
                _ => {}
            }
            let existed = usize::from(source) < old_blocks;
            recipes.extend(weight.iter().enumerate().map(|(lane, &offset)| Recipe {
                from: if existed { 1 + usize::from(source) * lanes + lane } else { 0 },
                keep: -i64::from(existed),
                offset,
            }));
        }
    }
}
