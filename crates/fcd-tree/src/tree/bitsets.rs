//! The tree program for two colours and free sizes. For each number of finished districts, the
//! leads that the open district can have are a bitset, and a merge is shifts and ors.

use std::ops::{Range, RangeInclusive};

use fcd_core::Stop;
use fcd_core::toolkit::{Limits, Meter};

use super::{BYTES_PER_VERTEX, Rooted};
use crate::scale::Totals;

/// The leads for one number of finished districts. Bit `b` of word `w` is the lead
/// `64 * (first_word + w) + b`.
#[derive(Clone, Copy)]
struct Line {
    finished: usize,
    first_word: i64,
    start: usize,
    len: usize,
}

/// A run of non-empty lines, by ascending `finished`.
type WordRange = Range<usize>;

pub(super) struct Bitsets<'a> {
    rooted: &'a Rooted<'a>,
    max_margin: i64,
    words: Vec<u64>,
    lines: Vec<Line>,
    /// The table of each vertex after all its children.
    tables: Vec<WordRange>,
    /// For each child, its parent's table just before their merge.
    before: Vec<WordRange>,
}

impl<'a> Bitsets<'a> {
    pub(super) fn fill(
        rooted: &'a Rooted<'a>,
        wanted: RangeInclusive<usize>,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Bitsets<'a>, Stop> {
        let n = rooted.order.len();
        let mut sets = Bitsets {
            rooted,
            max_margin: limits.max_margin as i64,
            words: Vec::with_capacity(4 * n),
            lines: Vec::with_capacity(4 * n),
            tables: (0..n).map(|v| v..v + 1).collect(),
            before: vec![0..0; n],
        };
        for v in 0..n {
            let lead = Totals::of(rooted.graph, [v]).lead;
            sets.words.push(1 << (lead & 63));
            sets.lines.push(Line { finished: 0, first_word: lead >> 6, start: v, len: 1 });
        }
        let mut scratch = Scratch::default();
        for (child, rest) in rooted.merges() {
            let parent = rooted.parent[child];
            sets.before[child] = sets.tables[parent].clone();
            sets.tables[parent] = sets.merge(child, &rest, &wanted, &mut scratch, meter)?;
            if sets.tables[parent].is_empty() {
                sets.tables[0] = 0..0;
                break;
            }
        }
        Ok(sets)
    }

    fn merge(
        &mut self,
        child: usize,
        rest: &Totals,
        wanted: &RangeInclusive<usize>,
        Scratch { shifts, cuts, grid }: &mut Scratch,
        meter: &mut Meter<'_>,
    ) -> Result<WordRange, Stop> {
        let own = self.before[child].clone();
        let below = self.tables[child].clone();
        let own = &self.lines[own];
        let below = &self.lines[below];
        cuts.clear();
        cuts.extend(
            below.iter().filter(|line| self.fair_lead(line).is_some()).map(|l| l.finished + 1),
        );

        let (own_low, own_high) = word_span(own);
        let (below_low, below_high) = word_span(below);
        let first_word = own_low + below_low.min(0);
        let stride = (own_high + below_high.max(1) - first_word) as usize;
        let fewest = own[0].finished + below[0].finished;
        let most = own[own.len() - 1].finished + below[below.len() - 1].finished + 1;
        let most = most.min(wanted.end() - 1);
        let cells = (most + 1).saturating_sub(fewest) * stride;
        let kept = size_of_val(&self.words[..]) + size_of_val(&self.lines[..]);
        let coming = 8 * cells + (most + 1) * size_of::<Line>();
        meter.check_memory(self.tables.len() * BYTES_PER_VERTEX + 2 * kept + 3 * coming)?;
        meter.tick(40 + 2 * cells as u64)?;
        grid.clear();
        grid.resize(cells, 0);

        let mut add = |lines: &[Line], finished: usize, lead: i64| {
            let mut steps = 2;
            for line in lines.iter().take_while(|line| line.finished + finished <= most) {
                let column = (line.first_word + (lead >> 6) - first_word) as usize;
                let at = (line.finished + finished - fewest) * stride + column;
                or_shifted(&mut grid[at..=at + line.len], self.bits(line), (lead & 63) as u32);
                steps += 4 + line.len as u64;
            }
            meter.tick(steps)
        };
        for &finished in cuts.iter() {
            add(own, finished, 0)?;
        }
        let words = |lines: &[Line]| lines.iter().map(|line| line.len).sum::<usize>();
        let (few, many) = if words(own) < words(below) { (own, below) } else { (below, own) };
        for line in few {
            shifts.clear();
            shifts.extend(self.leads(line));
            for &lead in shifts.iter() {
                add(many, line.finished, lead)?;
            }
        }

        let start = self.lines.len();
        for (finished, bits) in (fewest..).zip(grid.chunks_exact_mut(stride)) {
            if finished + 1 + (rest.vertices as usize) < *wanted.start() {
                continue;
            }
            // The open district and those still to come have to absorb the lead that is left.
            let unfinished = ((wanted.end() - finished) as i64).min(1 + rest.vertices);
            let slack = unfinished.saturating_mul(self.max_margin).min(1 << 61);
            let (low, high) = (-slack - rest.lead, slack - rest.lead);
            for (at, word) in (first_word..).zip(&mut *bits) {
                *word &= window(at, low, high);
            }
            if let Some(first) = bits.iter().position(|&word| word != 0) {
                let len = bits[first..].iter().rposition(|&word| word != 0).unwrap_or(0) + 1;
                let first_word = first_word + first as i64;
                self.lines.push(Line { finished, first_word, start: self.words.len(), len });
                self.words.extend_from_slice(&bits[first..first + len]);
            }
        }
        Ok(start..self.lines.len())
    }

    /// A fair lead of the root's district in a plan with `k` districts.
    pub(super) fn root_lead(&self, k: usize) -> Option<i64> {
        self.fair_lead(self.line(&self.tables[0], k - 1)?)
    }

    pub(super) fn plan(&self, k: usize, meter: &mut Meter<'_>) -> Result<Option<Vec<usize>>, Stop> {
        let Some(lead) = self.root_lead(k) else { return Ok(None) };
        let n = self.tables.len();
        let mut state_of = vec![(k - 1, lead); n];
        let mut district_of = vec![0; n];
        for &child in &self.rooted.order[1..] {
            let parent = self.rooted.parent[child];
            let (finished, lead) = state_of[parent];
            let own = &self.before[child];
            let below = &self.tables[child];
            meter.tick(20 * own.len().min(below.len()) as u64)?;
            let undo = |own: &Line| {
                let left = finished.checked_sub(own.finished)?;
                let cut = left.checked_sub(1).and_then(|left| self.line(below, left));
                if let Some(line) = cut.filter(|_| self.contains(own, lead))
                    && let Some(fair) = self.fair_lead(line)
                {
                    return Some(((own.finished, lead), (line.finished, fair), child));
                }
                let line = self.line(below, left)?;
                let part = if own.len < line.len {
                    self.leads(own).find(|part| self.contains(line, lead - part))?
                } else {
                    lead - self.leads(line).find(|part| self.contains(own, lead - part))?
                };
                Some(((own.finished, part), (left, lead - part), district_of[parent]))
            };
            let undone = self.lines[own.clone()].iter().find_map(undo);
            (state_of[parent], state_of[child], district_of[child]) =
                undone.ok_or_else(|| Stop::Fault("a state of the tree has no origin".into()))?;
        }
        Ok(Some(district_of))
    }

    fn line(&self, table: &WordRange, finished: usize) -> Option<&Line> {
        let lines = &self.lines[table.clone()];
        lines.binary_search_by_key(&finished, |line| line.finished).ok().map(|index| &lines[index])
    }

    fn bits(&self, line: &Line) -> &[u64] {
        &self.words[line.start..line.start + line.len]
    }

    fn contains(&self, line: &Line, lead: i64) -> bool {
        let word = usize::try_from((lead >> 6) - line.first_word).ok();
        word.and_then(|word| self.bits(line).get(word)).is_some_and(|w| w >> (lead & 63) & 1 == 1)
    }

    fn leads(&self, line: &Line) -> impl Iterator<Item = i64> + '_ {
        (line.first_word..).zip(self.bits(line)).flat_map(|(at, &word)| {
            let remaining = std::iter::successors(Some(word), |w| Some(w & w.checked_sub(1)?));
            remaining.take_while(|&w| w != 0).map(move |w| 64 * at + i64::from(w.trailing_zeros()))
        })
    }

    fn fair_lead(&self, line: &Line) -> Option<i64> {
        (line.first_word..).zip(self.bits(line)).find_map(|(at, word)| {
            let fair = word & window(at, -self.max_margin, self.max_margin);
            (fair != 0).then(|| 64 * at + i64::from(fair.trailing_zeros()))
        })
    }
}

#[derive(Default)]
struct Scratch {
    shifts: Vec<i64>,
    cuts: Vec<usize>,
    grid: Vec<u64>,
}

/// The first word of any line, and the one after the last.
fn word_span(lines: &[Line]) -> (i64, i64) {
    lines.iter().fold((i64::MAX, i64::MIN), |(low, high), line| {
        (low.min(line.first_word), high.max(line.first_word + line.len as i64))
    })
}

/// The bits of word `at` that stand for leads in `low..=high`.
#[inline]
fn window(at: i64, low: i64, high: i64) -> u64 {
    let from = |lead: i64| u64::MAX.unbounded_shl((lead - 64 * at).clamp(0, 64) as u32);
    from(low) & !from(high + 1)
}

/// `target` is one word longer than `source`.
#[inline]
fn or_shifted(target: &mut [u64], source: &[u64], shift: u32) {
    let mut carry = 0;
    for (target, &word) in target.iter_mut().zip(source) {
        *target |= word << shift | carry;
        carry = word >> 1 >> (63 - shift);
    }
    target[source.len()] |= carry;
}
