//! Whether a district stays connected when a vertex leaves it.

use super::level::{Arc, Level};

/// What leaving does to the rest of a vertex's district.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Departure {
    Harmless,
    /// Some vertices are cut off, and what remains is connected.
    Strands,
    /// It empties the district, or the look around was too short to tell.
    Refused,
}

/// Whether the neighbours in the mask `own` are connected among themselves, which is the common case.
#[inline]
pub(super) fn are_linked(arcs: &[Arc], own: u32) -> bool {
    let mut unreached = own & own.wrapping_sub(1);
    let mut fresh = own & own.wrapping_neg();
    while fresh != 0 && unreached != 0 {
        let found = arcs[fresh.trailing_zeros() as usize].links & unreached;
        unreached ^= found;
        fresh = fresh & (fresh - 1) | found;
    }
    unreached == 0
}

/// Floods a district from all neighbours of one vertex at once, until one flood at most is still
/// growing. The cost is thus that of the small pieces, not of the district.
pub(super) struct Flood {
    /// `base` + the source that reached a vertex. Older marks are below `base`.
    marks: Vec<u64>,
    base: u64,
    queue: Vec<u32>,
    leaders: Vec<usize>,
    /// For each leading source, its vertices that are queued and not yet expanded.
    waiting: Vec<u32>,
}

impl Flood {
    pub(super) fn new(level: &Level) -> Flood {
        let queue = Vec::new();
        let leaders = Vec::new();
        let waiting = Vec::new();
        Flood { marks: vec![0; level.len()], base: 0, queue, leaders, waiting }
    }

    /// Judges `v`'s leaving by looking at no more than about `reach` arcs.
    pub(super) fn run(
        &mut self,
        level: &Level,
        district_of: &[u32],
        v: usize,
        reach: usize,
        steps: &mut u64,
    ) -> Departure {
        let is_own = |w: u32| district_of[w as usize] == district_of[v] && w as usize != v;
        self.base += self.leaders.len() as u64 + 1;
        self.queue.clear();
        self.queue.extend(level.arcs(v).iter().map(|arc| arc.to).filter(|&w| is_own(w)));
        let sources = self.queue.len();
        for (&w, mark) in self.queue.iter().zip(self.base..) {
            self.marks[w as usize] = mark;
        }
        self.leaders.clear();
        self.leaders.extend(0..sources);
        self.waiting.clear();
        self.waiting.resize(sources, 1);
        let mut growing = sources;
        let mut finished = 0;
        let mut looked = sources;
        let mut head = 0;
        while growing > 1 && looked < reach {
            let u = self.queue[head] as usize;
            head += 1;
            let own = self.leader_of(u);
            looked += level.arcs(u).len();
            for w in level.arcs(u).iter().map(|arc| arc.to).filter(|&w| is_own(w)) {
                if self.marks[w as usize] < self.base {
                    self.marks[w as usize] = self.base + own as u64;
                    self.queue.push(w);
                    self.waiting[own] += 1;
                    continue;
                }
                let other = self.leader_of(w as usize);
                if other != own {
                    self.leaders[other] = own;
                    self.waiting[own] += self.waiting[other];
                    growing -= 1;
                }
            }
            self.waiting[own] -= 1;
            if self.waiting[own] == 0 && growing > 1 {
                growing -= 1;
                finished += 1;
            } else {
                self.waiting[own] = self.waiting[own].max(1);
            }
        }
        *steps += 30 + 5 * looked as u64;
        match (growing, finished) {
            (1, 0) => Departure::Harmless,
            (1, _) => Departure::Strands,
            _ => Departure::Refused,
        }
    }

    #[inline]
    fn leader_of(&mut self, v: usize) -> usize {
        let mut source = (self.marks[v] - self.base) as usize;
        while self.leaders[source] != source {
            self.leaders[source] = self.leaders[self.leaders[source]];
            source = self.leaders[source];
        }
        source
    }

    /// After [`Departure::Strands`]: the vertices cut off.
    pub(super) fn stranded(&mut self) -> impl Iterator<Item = usize> + '_ {
        (0..self.queue.len()).filter_map(|index| {
            let v = self.queue[index] as usize;
            let leader = self.leader_of(v);
            (self.waiting[leader] == 0).then_some(v)
        })
    }
}
