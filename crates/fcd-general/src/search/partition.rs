//! Connected, non-empty districts under single-vertex moves. Sizes and margins may be off.

use fcd_core::margin_of_victory;
use fcd_core::toolkit::Limits;

use super::level::{Level, MASKED_DEGREE, add_row};

pub(super) struct Partition<'a> {
    pub(super) level: &'a Level,
    pub(super) district_of: Vec<u32>,
    /// For each vertex, its neighbours in other districts.
    pub(super) foreign: Vec<u32>,
    /// Vertices found to hold their district together, until a neighbour moves.
    pub(super) pinned: Vec<bool>,
    totals: Vec<i64>,
    pub(super) cut: i64,
    /// Work done since it was last taken.
    pub(super) steps: u64,
    flood: Flood,
}

/// What leaving does to the rest of a vertex's district.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Departure {
    Harmless,
    /// The vertices in [`Partition::stranded`] are cut off, and what remains is connected.
    Strands,
    /// It empties the district, or the look around was too short to tell.
    Refused,
}

impl<'a> Partition<'a> {
    pub(super) fn new(level: &'a Level, district_of: Vec<u32>, k: usize) -> Partition<'a> {
        let mut totals = vec![0; k * level.width];
        let mut foreign = vec![0; level.len()];
        let mut cut = 0;
        for v in 0..level.len() {
            add_row(&mut totals[district_of[v] as usize * level.width..], level.row(v), 1);
            for arc in
                level.arcs(v).iter().filter(|arc| district_of[arc.to as usize] != district_of[v])
            {
                foreign[v] += 1;
                cut += i64::from(arc.weight);
            }
        }
        let flood = Flood { marks: vec![0; level.len()], ..Flood::default() };
        let (pinned, steps) =
            (vec![false; level.len()], 4 * (level.len() + level.arc_count()) as u64);
        Partition { level, district_of, foreign, pinned, totals, cut: cut / 2, steps, flood }
    }

    pub(super) fn k(&self) -> usize {
        self.totals.len() / self.level.width
    }

    /// The size, then the counts.
    #[inline]
    pub(super) fn totals(&self, district: usize) -> &[i64] {
        &self.totals[district * self.level.width..][..self.level.width]
    }

    #[inline]
    pub(super) fn margin(&self, district: usize) -> u64 {
        margin_of_victory(self.totals(district)[1..].iter().map(|&count| count as u64))
    }

    pub(super) fn worst_margin(&self) -> u64 {
        (0..self.k()).map(|district| self.margin(district)).max().unwrap_or(0)
    }

    #[inline]
    pub(super) fn is_valid(&self, district: usize, limits: Limits) -> bool {
        admits(limits, self.totals(district))
    }

    /// Moves `v`, whatever that does to connectivity.
    #[inline]
    pub(super) fn shift(&mut self, v: usize, to: u32) {
        let (level, from) = (self.level, std::mem::replace(&mut self.district_of[v], to));
        add_row(&mut self.totals[from as usize * level.width..], level.row(v), -1);
        add_row(&mut self.totals[to as usize * level.width..], level.row(v), 1);
        let mut change = 0;
        for arc in level.arcs(v) {
            let w = arc.to as usize;
            let parted =
                i32::from(self.district_of[w] == from) - i32::from(self.district_of[w] == to);
            self.foreign[w] = self.foreign[w].wrapping_add_signed(parted);
            self.pinned[w] = false;
            self.cut += i64::from(parted) * i64::from(arc.weight);
            change += parted;
        }
        self.foreign[v] = self.foreign[v].wrapping_add_signed(change);
        self.pinned[v] = false;
        self.steps += 10 + 3 * level.arcs(v).len() as u64;
    }

    /// Judges `v`'s leaving by looking at no more than about `reach` arcs.
    #[inline]
    pub(super) fn departure(&mut self, v: usize, reach: usize) -> Departure {
        let arcs = self.level.arcs(v);
        match arcs.len() - self.foreign[v] as usize {
            0 => return Departure::Refused,
            1 => return Departure::Harmless,
            _ => {}
        }
        if arcs.len() <= MASKED_DEGREE {
            let is_own =
                |index: usize| self.district_of[arcs[index].to as usize] == self.district_of[v];
            let own =
                (0..arcs.len()).fold(0_u32, |own, index| own | u32::from(is_own(index)) << index);
            let (mut unreached, mut fresh) = (own & (own - 1), own & own.wrapping_neg());
            while fresh != 0 && unreached != 0 {
                let found = arcs[fresh.trailing_zeros() as usize].links & unreached;
                unreached ^= found;
                fresh = fresh & (fresh - 1) | found;
            }
            self.steps += 15;
            if unreached == 0 {
                return Departure::Harmless;
            }
        }
        self.flood.run(self.level, &self.district_of, v, reach, &mut self.steps)
    }

    /// After [`Departure::Strands`]: the vertices cut off.
    pub(super) fn stranded(&mut self) -> impl Iterator<Item = usize> + '_ {
        self.flood.stranded()
    }

    /// Moves `v` if both districts surely stay connected.
    pub(super) fn try_shift(&mut self, v: usize, to: u32, reach: usize) -> bool {
        let touches = self.level.arcs(v).iter().any(|arc| self.district_of[arc.to as usize] == to);
        let possible = touches && self.departure(v, reach) == Departure::Harmless;
        if possible {
            self.shift(v, to);
        }
        possible
    }
}

#[inline]
pub(super) fn admits(limits: Limits, totals: &[i64]) -> bool {
    limits.admits(totals[0] as u64, totals[1..].iter().map(|&count| count as u64))
}

/// Floods a district from all neighbours of one vertex at once, until one flood at most is still
/// growing. The cost is thus that of the small pieces, not of the district.
#[derive(Default)]
struct Flood {
    /// `base` + the source that reached a vertex. Older marks are below `base`.
    marks: Vec<u64>,
    base: u64,
    queue: Vec<u32>,
    leaders: Vec<usize>,
    /// For each leading source, its vertices that are queued and not yet expanded.
    waiting: Vec<u32>,
}

impl Flood {
    fn run(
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
        self.queue.iter().zip(self.base..).for_each(|(&w, mark)| self.marks[w as usize] = mark);
        self.leaders.clear();
        self.leaders.extend(0..sources);
        self.waiting.clear();
        self.waiting.resize(sources, 1);
        let (mut growing, mut finished, mut looked, mut head) = (sources, 0, sources, 0);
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
                (growing, finished) = (growing - 1, finished + 1);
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

    fn stranded(&mut self) -> impl Iterator<Item = usize> + '_ {
        (0..self.queue.len()).filter_map(|index| {
            let v = self.queue[index] as usize;
            let leader = self.leader_of(v);
            (self.waiting[leader] == 0).then_some(v)
        })
    }
}
