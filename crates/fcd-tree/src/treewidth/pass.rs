//! One pass over a schedule. A table holds its states by shape; a state is a row with the number of
//! finished districts and the weight of each open one, bag vertices included.

mod transfer;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rustc_hash::FxHashMap;

use self::transfer::{Move, Transfer};
use super::coding::Coding;
use super::schedule::{Action, Schedule, Step};
use super::shape::Shape;
use crate::rows::{RowSet, Rows};
use crate::scale::{Scale, Totals};

/// What a pass keeps with each state.
pub(crate) trait Value: Clone + Send + Sync {
    /// The value of the empty graph's one state.
    fn start() -> Self;

    /// The value after a step that finishes districts with margins up to `margin`. `origin` is the
    /// earlier row, then the other row of a join or a vertex that the new one shares a district with.
    fn follow(&self, joined: Option<&Self>, margin: u64, origin: [u32; 2]) -> Self;

    /// Takes in another way to the same state.
    fn merge(&mut self, other: Self);

    /// The bytes that it holds on the heap.
    fn heap_bytes(&self) -> usize {
        0
    }
}

pub(crate) struct Group<V> {
    pub(super) shape: Shape,
    pub(crate) rows: Rows<V>,
    /// The number of rows in the groups before it.
    pub(super) first: usize,
}

pub(crate) struct Table<V> {
    pub(crate) groups: Vec<Group<V>>,
    forgotten: Totals,
    /// The step that began it. It has forgotten what the steps since then have.
    leaf: usize,
    bytes: usize,
}

impl<V: Value> Table<V> {
    pub(super) fn len(&self) -> usize {
        self.groups.last().map_or(0, |group| group.first + group.rows.len())
    }

    /// Drops empty groups and brings the row numbers and the bytes up to date.
    pub(super) fn tidy(&mut self) {
        self.groups.retain(|group| group.rows.len() > 0);
        let mut first = 0;
        self.bytes = self.groups.capacity() * size_of::<Group<V>>();
        for group in &mut self.groups {
            group.first = first;
            first += group.rows.len();
            self.bytes +=
                group.rows.bytes() + group.rows.values.iter().map(V::heap_bytes).sum::<usize>();
        }
    }
}

/// A pass under way. One that is stopped can go on later, under the same or a tighter margin.
pub(crate) struct Pass<V> {
    pub(super) coding: Coding,
    stack: Vec<Table<V>>,
    next_step: usize,
    /// The bytes that the caller holds.
    held_elsewhere: usize,
    schedule_bytes: usize,
}

impl<V: Value> Pass<V> {
    pub(crate) fn new(schedule: &Schedule, scale: &Scale<'_>) -> Pass<V> {
        let coding = Coding::new(scale, schedule.widest);
        Pass {
            coding,
            stack: Vec::new(),
            next_step: 0,
            held_elsewhere: 0,
            schedule_bytes: schedule.bytes(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let tables: usize = self.stack.iter().map(|table| table.bytes).sum();
        tables + self.held_elsewhere + self.schedule_bytes
    }

    /// Returns the last table, whose one shape is empty. `after_step` may thin out each table, and
    /// returns the bytes that it holds itself.
    pub(crate) fn run(
        &mut self,
        schedule: &Schedule,
        scale: &Scale<'_>,
        meter: &mut Meter<'_>,
        mut after_step: impl FnMut(&mut Table<V>) -> usize,
    ) -> Result<Table<V>, Stop> {
        let whole = Totals::of(scale.graph, 0..scale.graph.vertex_count());
        let mut set = RowSet::new();
        while self.next_step < schedule.steps.len() {
            meter.tick(200)?;
            let (inputs, mut table) = self.step(schedule, scale, whole, &mut set, meter)?;
            table.tidy();
            if table.len() > u32::MAX as usize {
                return Err(Stop::Memory);
            }
            meter.check_memory(self.bytes() + set.bytes() + table.bytes + 16 * table.len())?;
            self.stack.truncate(self.stack.len() - inputs);
            self.held_elsewhere = after_step(&mut table);
            if table.groups.is_empty() {
                return Ok(table);
            }
            self.stack.push(table);
            self.next_step += 1;
        }
        self.stack.pop().ok_or_else(|| Stop::Fault("a schedule has no steps".into()))
    }

    /// The next table, and how many tables at the top of the stack it replaces.
    fn step(
        &self,
        schedule: &Schedule,
        scale: &Scale<'_>,
        whole: Totals,
        set: &mut RowSet<V>,
        meter: &mut Meter<'_>,
    ) -> Result<(usize, Table<V>), Stop> {
        let graph = scale.graph;
        let index = self.next_step;
        let held = self.bytes();
        let step = &schedule.steps[index];
        let mut moves = Moves {
            step,
            scale,
            held,
            targets: Vec::new(),
            list: Vec::new(),
            known: FxHashMap::default(),
        };
        let (left, right) = match (step.action, &self.stack[..]) {
            (Action::Introduce(v), [.., left]) => {
                moves.introduce(left, v, meter)?;
                (left, None)
            }
            (Action::Join, [.., left, right]) => {
                moves.join(left, right, meter)?;
                (left, Some(right))
            }
            _ => {
                let rows = Rows::single(&[0], V::start());
                let groups = vec![Group { shape: Shape::default(), rows, first: 0 }];
                return Ok((
                    0,
                    Table { groups, forgotten: Totals::default(), leaf: index, bytes: 0 },
                ));
            }
        };
        let inherited = right.map_or(Totals::default(), |right| right.forgotten);
        let forgotten = left.forgotten.plus(inherited).plus(Totals::of(graph, step.forgotten()));
        let rest = whole.minus(forgotten).minus(Totals::of(graph, step.kept()));
        let outside = |v: usize| !(left.leaf..=index).contains(&schedule.forgotten_at[v]);
        // The gaps take a search of the graph, which only a large table repays.
        let repaid = left.len() > 2 * (graph.vertex_count() + graph.edge_count());
        let gaps = if repaid { gaps(step, scale, outside, meter)? } else { Vec::new() };
        let held = held + moves.bytes();
        let Moves { targets, mut list, .. } = moves;
        list.sort_by_key(|next| next.target);
        let transfer = Transfer {
            step,
            scale,
            coding: self.coding,
            rest,
            gaps,
            targets,
            left: &left.groups,
            right: right.map(|right| &right.groups[..]),
        };
        let groups = transfer.apply(&list, held, set, meter)?;
        Ok((
            1 + usize::from(right.is_some()),
            Table { groups, forgotten, leaf: left.leaf, bytes: 0 },
        ))
    }
}

/// Collects what one step does to each shape.
struct Moves<'a> {
    step: &'a Step,
    scale: &'a Scale<'a>,
    held: usize,
    targets: Vec<Shape>,
    known: FxHashMap<Shape, u32>,
    list: Vec<Move>,
}

impl Moves<'_> {
    fn introduce<V>(
        &mut self,
        table: &Table<V>,
        v: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let bag = &self.step.bag;
        let position = bag.partition_point(|&w| w < v);
        let edge = |at: usize| u32::from(self.scale.graph.has_edge(v, bag[at])) << at;
        let adjacent = (0..bag.len()).map(edge).sum();
        for (left, group) in table.groups.iter().enumerate() {
            let blocks = group.shape.block_count();
            for block in 0..self.scale.most_districts().min(blocks + 1) as u8 {
                let shape = group.shape.introduce(position, block, adjacent);
                let mate = (0..bag.len()).find(|&at| at != position && shape.blocks[at] == block);
                self.add(&shape, left, mate.map_or(v, |at| bag[at]), block, meter)?;
            }
        }
        Ok(())
    }

    fn join<V>(
        &mut self,
        left: &Table<V>,
        right: &Table<V>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let blocks = |index: usize| &right.groups[index].shape.blocks;
        let mut sorted: Vec<usize> = (0..right.groups.len()).collect();
        sorted.sort_by_key(|&index| blocks(index));
        for (index, group) in left.groups.iter().enumerate() {
            meter.tick(100)?;
            let start = sorted.partition_point(|&other| *blocks(other) < group.shape.blocks);
            for &other in sorted[start..].iter().take_while(|&&o| *blocks(o) == group.shape.blocks)
            {
                self.add(&group.shape.join(&right.groups[other].shape), index, other, 0, meter)?;
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        shape: &Shape,
        left: usize,
        other: usize,
        entered: u8,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        meter.tick(150)?;
        let Some((shape, sources)) = shape.forget(self.step.forget) else { return Ok(()) };
        meter.check_memory(self.held + self.bytes())?;
        let target = *self.known.entry(shape).or_insert_with_key(|shape| {
            self.targets.push(shape.clone());
            self.targets.len() as u32 - 1
        });
        self.list.push(Move { target, left: left as u32, other: other as u32, entered, sources });
        Ok(())
    }

    /// With room for the buffers to double, for sorting, and for a group for each target.
    fn bytes(&self) -> usize {
        3 * size_of_val(&self.list[..]) + 10 * size_of_val(&self.targets[..])
    }
}

/// For each two vertices that stay in the bag, the least size of a path between them through the
/// vertices still to come. Beyond the largest size it is `i64::MAX`.
fn gaps(
    step: &Step,
    scale: &Scale<'_>,
    outside: impl Fn(usize) -> bool,
    meter: &mut Meter<'_>,
) -> Result<Vec<i64>, Stop> {
    let graph = scale.graph;
    let bag: Vec<usize> = step.kept().collect();
    let mut gaps = Vec::with_capacity(bag.len().pow(2));
    for &source in &bag {
        let mut before = vec![i64::MAX; graph.vertex_count()];
        let mut queue = BinaryHeap::from([Reverse((0, source))]);
        // Vertices come up by size so far, so the first path to reach one is the least.
        while let Some(Reverse((size, v))) = queue.pop() {
            meter.tick(30 + 5 * graph.degree(v) as u64)?;
            for w in graph.neighbors(v).filter(|&w| outside(w)) {
                if before[w] == i64::MAX {
                    before[w] = size;
                    let through = size + graph.size(w) as i64;
                    if through <= scale.max_size && !bag.contains(&w) {
                        queue.push(Reverse((through, w)));
                    }
                }
            }
        }
        gaps.extend(bag.iter().map(|&v| before[v]));
    }
    Ok(gaps)
}
