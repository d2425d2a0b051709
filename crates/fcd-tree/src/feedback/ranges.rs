//! Places the deleted edges of one pattern by bisection.
//!
//! Each has a range of places on its chain. Counts only grow along a chain, so the ends of the
//! ranges bound every district's weight, and whole blocks of edge sets fall at once.

use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Graph, Stop};

use super::chains::{Chains, Pattern, add_weight};

/// A deleted edge. Its place is the number of inner vertices before it.
struct Cut {
    chain: usize,
    /// The districts before and after it.
    sides: [usize; 2],
    range: [usize; 2],
}

struct Placing<'a> {
    chains: &'a Chains,
    limits: Limits,
    cuts: Vec<Cut>,
    /// For each district, a lower bound on its weight and then an upper one.
    bounds: Vec<i64>,
    /// How often each district has ended a branch. Its cuts are narrowed first.
    failures: Vec<f32>,
}

/// A plan with this pattern, if there is one.
pub(super) fn place(
    graph: &Graph,
    chains: &Chains,
    pattern: &Pattern,
    limits: Limits,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<usize>>, Stop> {
    let mut placing = Placing::new(graph, chains, pattern, limits);
    meter.tick(100 + 2 * placing.bounds.len() as u64)?;
    let inner = chains.forks.len()..placing.failures.len();
    let mut districts = pattern.district_of.iter().map(|&own| usize::from(own)).chain(inner);
    if !districts.all(|district| placing.is_possible(district)) {
        return Ok(None);
    }
    // Each split: the cut, its range before, and whether its upper half is the one being tried.
    let mut splits: Vec<(usize, [usize; 2], bool)> = Vec::new();
    let mut possible = true;
    loop {
        meter.tick(10 + 4 * (chains.lanes + placing.cuts.len()) as u64)?;
        if possible {
            let Some(cut) = placing.widest() else { return Ok(Some(placing.plan(graph, pattern))) };
            let [low, high] = placing.cuts[cut].range;
            splits.push((cut, [low, high], false));
            possible = placing.narrow(cut, [low, low.midpoint(high)]);
        } else {
            match splits.pop() {
                None => return Ok(None),
                Some((cut, range, true)) => placing.set_range(cut, range),
                Some((cut, [low, high], false)) => {
                    splits.push((cut, [low, high], true));
                    possible = placing.narrow(cut, [low.midpoint(high) + 1, high]);
                }
            }
        }
    }
}

impl<'a> Placing<'a> {
    fn new(graph: &Graph, chains: &'a Chains, pattern: &Pattern, limits: Limits) -> Placing<'a> {
        let lanes = chains.lanes;
        let mut districts = chains.forks.len();
        let mut bounds = vec![0; 2 * lanes * districts];
        let mut cuts = Vec::new();
        for (&fork, &own) in chains.forks.iter().zip(&pattern.district_of) {
            add_weight(&mut bounds[2 * lanes * usize::from(own)..], graph, fork);
        }
        // With every cut at place 0, a chain lies wholly in the district of its last end.
        for (index, (chain, &count)) in chains.chains.iter().zip(&pattern.cuts).enumerate() {
            let [mut before, last] = chain.ends.map(|end| usize::from(pattern.district_of[end]));
            let whole = chains.prefix(index, chain.inner.len());
            for (sum, part) in bounds[2 * lanes * last..].iter_mut().zip(whole) {
                *sum += part;
            }
            for later in (0..count).rev() {
                let after = if later == 0 { last } else { districts };
                districts += usize::from(later > 0);
                cuts.push(Cut { chain: index, sides: [before, after], range: [0, 0] });
                before = after;
            }
        }
        bounds.resize(2 * lanes * districts, 0);
        for both in bounds.chunks_exact_mut(2 * lanes) {
            both.copy_within(..lanes, lanes);
        }
        let mut placing = Placing { chains, limits, cuts, bounds, failures: vec![1.0; districts] };
        let mut cut = 0;
        for (chain, &count) in chains.chains.iter().zip(&pattern.cuts) {
            for earlier in 0..count as usize {
                let later = count as usize - 1 - earlier;
                placing.set_range(cut, [earlier, chain.inner.len() - later]);
                cut += 1;
            }
        }
        placing
    }

    #[inline]
    fn set_range(&mut self, cut: usize, range: [usize; 2]) {
        let lanes = self.chains.lanes;
        let Cut { chain, sides: [before, after], range: old } = &mut self.cuts[cut];
        for end in (0..2).filter(|&end| old[end] != range[end]) {
            let (from, to) =
                (self.chains.prefix(*chain, old[end]), self.chains.prefix(*chain, range[end]));
            for (at, sign) in [(2 * *before + end, 1), (2 * *after + 1 - end, -1)] {
                for ((sum, from), to) in self.bounds[at * lanes..].iter_mut().zip(from).zip(to) {
                    *sum += sign * (to - from);
                }
            }
        }
        *old = range;
    }

    /// False if no plan has the cut in this range.
    #[inline]
    fn narrow(&mut self, cut: usize, range: [usize; 2]) -> bool {
        self.set_range(cut, range);
        let in_order =
            |pair: &[Cut]| pair[0].chain != pair[1].chain || pair[0].range[0] < pair[1].range[1];
        let around = &self.cuts[cut.saturating_sub(1)..self.cuts.len().min(cut + 2)];
        if !around.windows(2).all(in_order) {
            return false;
        }
        let failed = self.cuts[cut].sides.into_iter().find(|&side| !self.is_possible(side));
        if let Some(side) = failed {
            self.failures[side] += 1.0;
        }
        failed.is_none()
    }

    /// Exact once all the district's cuts are placed.
    #[inline]
    fn is_possible(&self, district: usize) -> bool {
        let lanes = self.chains.lanes;
        let (least, most) = self.bounds[2 * lanes * district..][..2 * lanes].split_at(lanes);
        if least[0] > self.limits.max_size as i64 || most[0] < self.limits.min_size as i64 {
            return false;
        }
        // The colour that is surest to lead needs a rival within the margin. It counts itself too.
        let top = least[1..].iter().fold(0, |top, &count| count.max(top));
        let needed = top - self.limits.max_margin as i64;
        needed <= 0 || most[1..].iter().filter(|&&count| count >= needed).count() >= 2
    }

    fn widest(&self) -> Option<usize> {
        let mut widest = (0.0, None);
        for (index, Cut { sides, range: [low, high], .. }) in self.cuts.iter().enumerate() {
            let score = (high - low) as f32 * (self.failures[sides[0]] + self.failures[sides[1]]);
            if score > widest.0 {
                widest = (score, Some(index));
            }
        }
        widest.1
    }

    fn plan(&self, graph: &Graph, pattern: &Pattern) -> Vec<usize> {
        let mut district_of = vec![0; graph.vertex_count()];
        let leader = |end: usize| self.chains.forks[usize::from(pattern.district_of[end])];
        for end in 0..self.chains.forks.len() {
            district_of[self.chains.forks[end]] = leader(end);
        }
        for (index, chain) in self.chains.chains.iter().enumerate() {
            let mut places = self
                .cuts
                .iter()
                .filter(|cut| cut.chain == index)
                .map(|cut| cut.range[0])
                .peekable();
            let mut current = leader(chain.ends[0]);
            for (place, &v) in chain.inner.iter().enumerate() {
                if places.next_if_eq(&place).is_some() {
                    current = if places.peek().is_some() { v } else { leader(chain.ends[1]) };
                }
                district_of[v] = current;
            }
        }
        district_of
    }
}
