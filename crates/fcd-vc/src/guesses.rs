//! The guesses that Theorems 5 and 6 share: a partition of the cover, the vertices that connect each
//! block, and each district's two leading colours.
//!
//! The last two are made only on demand. The other vertices are assigned under the guesses so far,
//! and a district that comes out unfair or disconnected says what to guess next.

use fcd_core::toolkit::{Decider, Limits, Meter};
use fcd_core::{Stop, margin_of_victory};

use crate::kinds::Kinds;
use crate::layout::{Layout, Weight};
use crate::partitions::{Judge, Mask, Partitions, first_piece, members};

/// How many vertices go to each place, keeping the sizes and the guess. `None` is a proof that
/// there is no way. A method may read leaders loosely, but not once their level is one number.
pub(crate) type Assign = fn(&Layout<'_>, &Guess, &mut Meter<'_>) -> Result<Option<Vec<u64>>, Stop>;

#[derive(Clone)]
pub(crate) struct Guess {
    /// The fewest and the most vertices at each place. A connector is a fewest of 1.
    pub(crate) fewest: Vec<u64>,
    pub(crate) most: Vec<u64>,
    pub(crate) leaders: Vec<Option<Leaders>>,
}

/// A district is fair exactly when, for some level, two colours reach it and none passes it by more
/// than the margin. The pair need not be ordered, nor its two counts guessed apart.
#[derive(Clone, Copy)]
pub(crate) struct Leaders {
    pub(crate) colors: [usize; 2],
    /// The lowest and the highest level that is still open.
    pub(crate) level: [u64; 2],
}

pub(crate) struct Guesser<'a> {
    pub(crate) kinds: Kinds<'a>,
    pub(crate) assign: Assign,
}

impl Decider for Guesser<'_> {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let Kinds { graph, cover, kinds, linkable, .. } = &self.kinds;
        meter.tick(20 * kinds.len() as u64)?;
        let alone: Vec<bool> =
            kinds.iter().map(|kind| limits.admits_alone(graph, kind.sample())).collect();
        let mut sizes: Vec<u64> = cover.iter().map(|&v| graph.size(v)).collect();
        let mut loose = 0;
        for (kind, &alone) in kinds.iter().zip(&alone) {
            match kind.neighbors.count_ones() {
                _ if alone => loose += kind.vertices.len(),
                0 => return Ok(None),
                1 => {
                    sizes[kind.neighbors.trailing_zeros() as usize] +=
                        kind.len() * graph.size(kind.sample())
                }
                _ => {}
            }
        }
        let partitions =
            Partitions { adjacent: linkable, sizes, max_size: limits.max_size, most_blocks: k };
        partitions.search(&Question { guesser: self, alone, loose, k, limits }, meter)
    }
}

struct Question<'a> {
    guesser: &'a Guesser<'a>,
    /// Which kinds can stand alone, and how many vertices they have.
    alone: Vec<bool>,
    loose: usize,
    k: usize,
    limits: Limits,
}

impl Judge for Question<'_> {
    /// The number of blocks.
    type Tally = usize;

    fn admit(
        &self,
        earlier: usize,
        block: Mask,
        rest: Mask,
        meter: &mut Meter<'_>,
    ) -> Result<Option<usize>, Stop> {
        if earlier + 1 + rest.count_ones() as usize + self.loose < self.k {
            return Ok(None);
        }
        let kinds = &self.guesser.kinds;
        meter.tick(80 + 8 * (kinds.kinds.len() + kinds.colors) as u64)?;
        let spare = (self.k - earlier - 1 - usize::from(rest != 0)) as u64;
        let mut least = Weight::of_block(kinds, block);
        let mut most = least.clone();
        for (kind, &alone) in
            kinds.kinds.iter().zip(&self.alone).filter(|(kind, _)| kind.neighbors & block != 0)
        {
            most.add(kinds.graph, kind.sample(), kind.len());
            if kind.neighbors & !block == 0 {
                least.add(
                    kinds.graph,
                    kind.sample(),
                    kind.len().saturating_sub(spare * u64::from(alone)),
                );
            }
        }
        Ok(least.can_grow_valid(&most, self.limits).then_some(earlier + 1))
    }

    fn finish(
        &self,
        _: usize,
        blocks: &[Mask],
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let kinds = &self.guesser.kinds;
        let layout_bytes = (blocks.len() + 1) * (200 * kinds.kinds.len() + 200 * kinds.colors);
        meter.check_memory(layout_bytes)?;
        let layout = Layout::new(kinds, blocks, &self.alone, self.k, self.limits);
        let places = layout.places.len();
        if layout.runs().count() < kinds.kinds.len() {
            return Ok(None);
        }
        let most = (0..places)
            .map(|place| layout.places[place].block.map_or(layout.singles, |_| u64::MAX));
        let mut stack = vec![Guess {
            fewest: vec![0; places],
            most: most.collect(),
            leaders: vec![None; blocks.len()],
        }];
        let guess_bytes = 100 + 16 * places + size_of::<Option<Leaders>>() * blocks.len();
        while let Some(mut guess) = stack.pop() {
            meter.tick(400 + 20 * (places + blocks.len() * kinds.colors) as u64)?;
            let Some((least, most)) = guess.tighten(&layout) else { continue };
            let Some(amounts) = (self.guesser.assign)(&layout, &guess, meter)? else { continue };
            let mut push = |next: Guess| {
                stack.push(next);
                meter.tick(guess_bytes as u64 / 8)?;
                meter.check_memory(layout_bytes + stack.len() * guess_bytes)
            };
            let weights = layout.weights(&amounts);
            let margin = |block: usize| margin_of_victory(weights[block].counts.iter().copied());
            let unfair = (0..blocks.len()).filter(|&block| margin(block) > self.limits.max_margin);
            if let Some(block) =
                unfair.max_by_key(|&block| (guess.leaders[block].is_none(), margin(block)))
            {
                let choices = leader_choices(
                    guess.leaders[block],
                    [&least[block], &weights[block], &most[block]],
                    self.limits,
                );
                for leaders in choices {
                    let mut next = guess.clone();
                    next.leaders[block] = Some(leaders);
                    push(next)?;
                }
            } else if let Some(connectors) = missing_connectors(&layout, &amounts) {
                for place in connectors {
                    let mut next = guess.clone();
                    next.fewest[place] = 1;
                    push(next)?;
                    guess.most[place] = 0;
                }
            } else {
                meter.tick(5 * kinds.graph.vertex_count() as u64)?;
                return Ok(Some(layout.plan(&amounts)));
            }
        }
        Ok(None)
    }
}

impl Guess {
    /// Draws the plain consequences, and returns the least and the greatest weight of each district.
    fn tighten(&mut self, layout: &Layout<'_>) -> Option<(Vec<Weight>, Vec<Weight>)> {
        for run in layout.runs() {
            let all = layout.kind(run.start).len();
            let spare = all.checked_sub(self.fewest[run.clone()].iter().sum())?;
            for place in run.clone() {
                self.most[place] = self.most[place].min(self.fewest[place] + spare)
            }
            let excess = self.most[run.clone()].iter().sum::<u64>().checked_sub(all)?;
            for place in run {
                self.fewest[place] =
                    self.fewest[place].max(self.most[place].saturating_sub(excess));
                if self.fewest[place] > self.most[place] {
                    return None;
                }
            }
        }
        let (least, most) = (layout.weights(&self.fewest), layout.weights(&self.most));
        for (block, leaders) in self.leaders.iter_mut().enumerate() {
            if !least[block].can_grow_valid(&most[block], layout.limits) {
                return None;
            }
            if let Some(Leaders { colors, level }) = leaders {
                let [low, high] = levels(*colors, &least[block], &most[block], layout.limits);
                *level = [level[0].max(low), level[1].min(high)];
                if level[0] > level[1] {
                    return None;
                }
            }
        }
        Some((least, most))
    }
}

fn levels(colors: [usize; 2], least: &Weight, most: &Weight, limits: Limits) -> [u64; 2] {
    [
        least.top().saturating_sub(limits.max_margin),
        most.counts[colors[0]].min(most.counts[colors[1]]),
    ]
}

/// Splits a guess so that the unfair weight `now` is in no part. The likeliest part comes last.
fn leader_choices<'a>(
    leaders: Option<Leaders>,
    [least, now, most]: [&'a Weight; 3],
    limits: Limits,
) -> Box<dyn Iterator<Item = Leaders> + 'a> {
    if let Some(Leaders { colors, level: [low, high] }) = leaders {
        let reached = now.counts[colors[0]].min(now.counts[colors[1]]);
        let split = low.midpoint(high).min(now.top() - limits.max_margin - 1).max(reached);
        return Box::new(
            [[low, split], [split + 1, high]].map(|level| Leaders { colors, level }).into_iter(),
        );
    }
    let needed = least.top().saturating_sub(limits.max_margin);
    let mut able: Vec<usize> =
        (0..now.counts.len()).filter(|&color| most.counts[color] >= needed).collect();
    able.sort_by_key(|&color| now.counts[color]);
    let len = able.len();
    let pairs = (0..len).flat_map(move |a| (a + 1..len).map(move |b| (a, b)));
    let pairs = pairs.map(move |(a, b)| [able[a], able[b]]);
    Box::new(
        pairs.map(move |colors| Leaders { colors, level: levels(colors, least, most, limits) }),
    )
}

/// For a district that falls apart, the places that would join its first piece to another. Every
/// plan uses one of them.
fn missing_connectors(layout: &Layout<'_>, amounts: &[u64]) -> Option<Vec<usize>> {
    let mut joined = Vec::new();
    layout.blocks.iter().enumerate().filter(|(_, keys)| keys.count_ones() > 1).find_map(
        |(block, &keys)| {
            let places =
                || (0..amounts.len()).filter(|&place| layout.places[place].block == Some(block));
            joined.clone_from(&layout.kinds.adjacent);
            for around in places()
                .filter(|&place| amounts[place] > 0)
                .map(|place| layout.kind(place).neighbors)
            {
                for key in members(around) {
                    joined[key] |= around;
                }
            }
            let piece = first_piece(&joined, keys);
            let bridges = |&place: &usize| {
                [piece, keys & !piece].iter().all(|side| side & layout.kind(place).neighbors != 0)
            };
            (piece != keys).then(|| places().filter(bridges).collect())
        },
    )
}
