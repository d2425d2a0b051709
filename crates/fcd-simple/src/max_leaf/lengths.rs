//! The second guess: how far each group reaches into each of its cut branches. Groups are finished one
//! by one, so that an invalid one cuts the search short.

use fcd_core::Stop;
use fcd_core::toolkit::{Limits, Meter};

use super::Prepared;
use super::groups::Grouping;
use super::middles::Middles;
use crate::bits;
use crate::path::label;
use crate::table::{Goal, Table};

/// One end of a cut branch, whose length is to be chosen.
struct Slot {
    branch: usize,
    side: usize,
    group: usize,
    /// Whether the branch's other end is chosen already, or does not exist.
    closes_branch: bool,
    /// The most size that the group's later slots can add. `None` in its last slot.
    later_size: Option<u64>,
}

/// What the slots before some depth have fixed.
#[derive(Clone)]
struct Frame {
    next_length: usize,
    /// The current group so far.
    size: u64,
    counts: Vec<u64>,
    /// The district counts that the closed branches can have together.
    closed: Vec<u64>,
    /// The fewest and most districts in the other branches.
    open: (usize, usize),
}

struct Search<'a> {
    prepared: &'a Prepared<'a>,
    middles: &'a [Middles],
    limits: Limits,
    /// The districts that the middles must supply.
    needed: usize,
    /// The size and counts of each group's junctions and whole branches, by leader.
    cores: Vec<(u64, Vec<u64>)>,
    slots: Vec<Slot>,
    /// For each branch, the fewest and most districts in its middle.
    spans: Vec<(usize, usize)>,
    lengths: Vec<[usize; 2]>,
}

pub(super) fn search(
    prepared: &Prepared<'_>,
    middles: &[Middles],
    grouping: &Grouping,
    k: usize,
    limits: Limits,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<usize>>, Stop> {
    let colors = prepared.graph.color_count().max(2);
    let cells = (2 * middles.len() + grouping.leader.len()) * (colors + bits::words_for(k) + 16);
    meter.check_memory(8 * cells)?;
    let mut run = |only: Option<usize>| {
        meter.tick(200 + 4 * cells as u64)?;
        let Some(mut search) = Search::new(prepared, middles, grouping, only, k, limits) else {
            return Ok(None);
        };
        Ok(search.choose_lengths(k, meter)?.map(|frames| (search, frames)))
    };
    // A later group that fails by itself would otherwise fail again for each choice of the earlier ones.
    for group in grouping.groups().skip(1) {
        if run(Some(group))?.is_none() {
            return Ok(None);
        }
    }
    match run(None)? {
        Some((search, frames))
            if bits::contains(&frames[frames.len() - 1].closed, search.needed) =>
        {
            search.assignment(grouping, &frames, meter).map(Some)
        }
        _ => Ok(None),
    }
}

impl<'a> Search<'a> {
    /// With `only`, the lengths of other groups are left open.
    fn new(
        prepared: &'a Prepared<'a>,
        middles: &'a [Middles],
        grouping: &Grouping,
        only: Option<usize>,
        k: usize,
        limits: Limits,
    ) -> Option<Self> {
        let Prepared { graph, skeleton, lines } = prepared;
        let mut cores = vec![(0, vec![0; graph.color_count().max(2)]); grouping.leader.len()];
        for (&v, &group) in skeleton.junctions.iter().zip(&grouping.leader) {
            cores[group].0 += graph.size(v);
            for (color, count) in graph.counts(v) {
                cores[group].1[color] += count;
            }
        }
        let mut slots = Vec::new();
        let mut spans = vec![(0, 0); lines.len()];
        for (index, (branch, line)) in skeleton.branches.iter().zip(lines).enumerate() {
            if grouping.whole[index] {
                let core = &mut cores[grouping.leader[branch.near]];
                core.0 += line.size(0, line.len());
                for (sum, count) in core.1.iter_mut().zip(line.counts(0, line.len())) {
                    *sum += count;
                }
                continue;
            }
            let options = middles[index].spans[0].iter().flatten().copied();
            spans[index] = options.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
            for (side, junction) in
                [Some(branch.near), branch.far].into_iter().flatten().enumerate()
            {
                let group = grouping.leader[junction];
                let closes_branch = branch.far.is_none();
                slots.push(Slot { branch: index, side, group, closes_branch, later_size: None });
            }
        }
        slots.retain(|slot| only.is_none_or(|group| slot.group == group));
        slots.sort_by_key(|slot| slot.group);
        let mut opened = vec![false; lines.len()];
        for slot in &mut slots {
            slot.closes_branch |= std::mem::replace(&mut opened[slot.branch], true);
        }
        let needed = k.checked_sub(grouping.groups().count())?;
        // Without slots, one group holds the whole graph.
        let (size, counts) = &cores[grouping.leader[0]];
        if slots.is_empty() && !limits.admits(*size, counts.iter().copied()) {
            return None;
        }
        let lengths = vec![[0; 2]; lines.len()];
        let mut search = Search { prepared, middles, limits, needed, cores, slots, spans, lengths };
        for depth in (1..search.slots.len()).rev() {
            let slot = &search.slots[depth];
            if search.slots[depth - 1].group == slot.group {
                let (from, to) = search.stretch(slot, middles[slot.branch].reach[slot.side]);
                let later = slot.later_size.unwrap_or(0) + lines[slot.branch].size(from, to);
                search.slots[depth - 1].later_size = Some(later);
            }
        }
        Some(search)
    }

    /// The frames of the first choice that every slot accepts.
    fn choose_lengths(
        &mut self,
        k: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<Frame>>, Stop> {
        let colors = self.cores[0].1.len();
        let mut root = Frame {
            next_length: 0,
            size: 0,
            counts: vec![0; colors],
            closed: vec![0; bits::words_for(k)],
            open: self.spans.iter().fold((0, 0), |sum, span| (sum.0 + span.0, sum.1 + span.1)),
        };
        root.closed[0] = 1;
        let mut frames = vec![root; self.slots.len() + 1];
        let mut depth = 0;
        while depth < self.slots.len() {
            let [frame, next] = &mut frames[depth..depth + 2] else { unreachable!("two frames") };
            let before = frame.next_length;
            let advanced = self.advance(depth, frame, next);
            meter.tick((frame.next_length - before + 2) as u64 * (4 + colors as u64))?;
            match (advanced, depth) {
                (true, _) => depth += 1,
                (false, 0) => return Ok(None),
                (false, _) => depth -= 1,
            }
        }
        Ok(Some(frames))
    }

    #[inline]
    fn stretch(&self, slot: &Slot, length: usize) -> (usize, usize) {
        let end = self.prepared.lines[slot.branch].len();
        if slot.side == 0 { (0, length) } else { (end - length, end) }
    }

    /// Gives the slot at `depth` its next possible length, and fills in the next frame.
    fn advance(&mut self, depth: usize, frame: &mut Frame, next: &mut Frame) -> bool {
        let slot = &self.slots[depth];
        let line = &self.prepared.lines[slot.branch];
        let middles = &self.middles[slot.branch];
        if depth == 0 || self.slots[depth - 1].later_size.is_none() {
            frame.size = self.cores[slot.group].0;
            frame.counts.copy_from_slice(&self.cores[slot.group].1);
        }
        // What the branch is reckoned to hold so far, which this slot's choice replaces.
        let reckoned =
            match middles.spans[1 - slot.side].get(self.lengths[slot.branch][1 - slot.side]) {
                Some(&Some(span)) if slot.closes_branch => span,
                _ => self.spans[slot.branch],
            };
        let others = (frame.open.0 - reckoned.0, frame.open.1 - reckoned.1);
        while frame.next_length <= middles.reach[slot.side] {
            let length = frame.next_length;
            frame.next_length += 1;
            let (from, to) = self.stretch(slot, length);
            let size = frame.size + line.size(from, to);
            if size > self.limits.max_size {
                break;
            }
            let Some(span) = middles.spans[slot.side][length] else { continue };
            self.lengths[slot.branch][slot.side] = length;
            let middle = slot.closes_branch.then(|| middles.at(self.lengths[slot.branch]));
            if size + slot.later_size.unwrap_or(0) < self.limits.min_size
                || middle.is_some_and(|set| bits::lowest(set).is_none())
            {
                continue;
            }
            let counts = || frame.counts.iter().zip(line.counts(from, to)).map(|(a, b)| a + b);
            if slot.later_size.is_none() && !self.limits.admits(size, counts()) {
                continue;
            }
            match middle {
                Some(set) => bits::sum(&frame.closed, set, &mut next.closed),
                None => next.closed.copy_from_slice(&frame.closed),
            }
            next.open =
                if middle.is_some() { others } else { (others.0 + span.0, others.1 + span.1) };
            if bits::members(&next.closed)
                .any(|t| (t + next.open.0..=t + next.open.1).contains(&self.needed))
            {
                for (sum, count) in next.counts.iter_mut().zip(counts()) {
                    *sum = count;
                }
                next.size = size;
                next.next_length = 0;
                return true;
            }
        }
        false
    }

    fn assignment(
        &self,
        grouping: &Grouping,
        frames: &[Frame],
        meter: &mut Meter<'_>,
    ) -> Result<Vec<usize>, Stop> {
        let Prepared { graph, skeleton, lines } = self.prepared;
        let district = |junction: usize| skeleton.junctions[grouping.leader[junction]];
        let mut assignment = vec![0; graph.vertex_count()];
        for (junction, &v) in skeleton.junctions.iter().enumerate() {
            assignment[v] = district(junction);
        }
        for branch in &skeleton.branches {
            for &v in &branch.inner {
                assignment[v] = district(branch.near);
            }
        }
        let mut left = self.needed;
        for (slot, frame) in self.slots.iter().zip(frames).rev() {
            let branch = &skeleton.branches[slot.branch];
            let line = &lines[slot.branch];
            let lengths = self.lengths[slot.branch];
            let (from, to) = self.stretch(slot, lengths[slot.side]);
            for &v in &branch.inner[from..to] {
                assignment[v] = district(slot.group);
            }
            if slot.closes_branch {
                let fits =
                    |&count: &usize| count <= left && bits::contains(&frame.closed, left - count);
                let count =
                    bits::members(self.middles[slot.branch].at(lengths)).find(fits).unwrap_or(0);
                let (start, end) = (lengths[0], line.len() - lengths[1]);
                let goal =
                    Goal { starts: start..=start, ends: end..=end, districts: count..=count };
                let cuts = Table::fill(line, self.limits, &goal, meter)?.cuts(end, count);
                label(&branch.inner, &cuts, &mut assignment);
                left -= count;
            }
        }
        Ok(assignment)
    }
}
