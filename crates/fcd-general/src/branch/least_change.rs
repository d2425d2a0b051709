//! Branch and bound over the moves from a start plan, for a small limit on the size moved.
//!
//! As long as each district keeps one of its vertices, any plan is reached by moving one vertex after
//! another to a district that it touches at that time. A branch ends when what has been moved, and the
//! surplus or the shortfall that remains, pass the limit.
//!
//! Depth-first with iterative deepening. Time is exponential in the number of vertices moved.

use fcd_core::toolkit::Meter;
use fcd_core::{Graph, Instance, Stop, check};

/// A vertex's districts are a bit mask.
const MOST_DISTRICTS: usize = u64::BITS as usize;
/// The search runs with so many allowances, each twice the one before, so that a cheap plan is found
/// early. The tree grows so fast that all but the last cost little.
const DEEPENINGS: u32 = 6;
/// A vertex's two districts and its mask, a frame for its move, and the checker's lists.
const BYTES_PER_VERTEX: usize = 64;

pub(super) enum Conclusion {
    Settled(Option<Vec<usize>>),
    /// The limit is so large that a district could be moved whole, and no smaller change will do.
    Open,
}

#[derive(Clone, Copy)]
struct Move {
    vertex: usize,
    to: usize,
}

/// The moves of one node, in `Search::moves`. Those before `next` have been tried, and are barred.
struct Frame {
    first: usize,
    next: usize,
}

struct Search<'a> {
    instance: &'a Instance,
    graph: &'a Graph,
    /// The district k holds the vertices that have none, and has to end up empty.
    home: Vec<usize>,
    district_of: Vec<usize>,
    sizes: Vec<i64>,
    ranges: Vec<(i64, i64)>,
    /// For each vertex, the districts that it may still go to.
    open: Vec<u64>,
    moved: i64,
    moves: Vec<Move>,
}

pub(super) fn decide(instance: &Instance, meter: &mut Meter<'_>) -> Result<Conclusion, Stop> {
    let graph = instance.graph();
    let rules = instance.rules();
    let criteria = instance.rules().criteria();
    let k = rules.k();
    let total = graph.total_size();
    let Some(limit) = criteria.max_moved.filter(|_| k <= MOST_DISTRICTS) else {
        return Ok(Conclusion::Open);
    };
    let set_up_bytes = graph.vertex_count() * BYTES_PER_VERTEX;
    meter.check_memory(set_up_bytes)?;
    meter.tick((graph.vertex_count() * k * 10) as u64)?;
    let home: Vec<usize> = criteria.start.iter().map(|home| home.unwrap_or(k)).collect();
    let mut sizes = vec![0; k + 1];
    for (v, &home) in home.iter().enumerate() {
        sizes[home] += graph.size(v) as i64;
    }
    let range = |district: usize| {
        let (min, max) = rules.size_range(district).into_inner();
        (min.min(total + 1) as i64, max.min(total) as i64)
    };
    let open = |v: usize| {
        let others = (0..k).filter(|&district| district != home[v] && instance.allows(v, district));
        others.fold(0, |mask, district| mask | 1 << district)
    };
    let below_a_whole_district = sizes[k] + sizes[..k].iter().min().unwrap_or(&0) - 1;
    let limit = limit.min(total) as i64;
    let most = limit.min(below_a_whole_district);
    let mut search = Search {
        instance,
        graph,
        open: (0..graph.vertex_count()).map(open).collect(),
        district_of: home.clone(),
        home,
        sizes,
        ranges: (0..k).map(range).chain([(0, 0)]).collect(),
        moved: 0,
        moves: Vec::new(),
    };
    let floor = search.still_to_move(search.imbalance());
    for halvings in (0..DEEPENINGS).rev().filter(|_| floor <= most) {
        let allowance = floor + ((most - floor) >> halvings);
        if meter.beside(set_up_bytes, |meter| search.finds_plan(allowance, meter)).0? {
            return Ok(Conclusion::Settled(Some(search.district_of)));
        }
    }
    Ok(if most == limit { Conclusion::Settled(None) } else { Conclusion::Open })
}

impl Search<'_> {
    /// A district's surplus and shortfall at this size.
    #[inline]
    fn imbalance_at(&self, district: usize, size: i64) -> (i64, i64) {
        let (min, max) = self.ranges[district];
        ((size - max).max(0), (min - size).max(0))
    }

    fn imbalance(&self) -> (i64, i64) {
        let each = self
            .sizes
            .iter()
            .enumerate()
            .map(|(district, &size)| self.imbalance_at(district, size));
        each.fold((0, 0), |sum, each| (sum.0 + each.0, sum.1.saturating_add(each.1)))
    }

    fn still_to_move(&self, (surplus, shortfall): (i64, i64)) -> i64 {
        surplus.max(shortfall)
    }

    /// The least that any plan moves if it makes this move too.
    #[inline]
    fn floor_after(
        &self,
        Move { vertex, to }: Move,
        (mut surplus, mut shortfall): (i64, i64),
    ) -> i64 {
        let size = self.graph.size(vertex) as i64;
        for (district, change) in [(self.home[vertex], -size), (to, size)] {
            let before = self.imbalance_at(district, self.sizes[district]);
            let after = self.imbalance_at(district, self.sizes[district] + change);
            surplus = surplus + after.0 - before.0;
            shortfall = shortfall + after.1 - before.1;
        }
        self.moved + size + self.still_to_move((surplus, shortfall))
    }

    fn place(&mut self, vertex: usize, to: usize) {
        let size = self.graph.size(vertex) as i64;
        let from = self.district_of[vertex];
        self.district_of[vertex] = to;
        self.sizes[from] -= size;
        self.sizes[to] += size;
        self.moved += if to == self.home[vertex] { -size } else { size };
    }

    /// Lists moves of which any plan within the allowance has to make one.
    fn push_moves(&mut self, allowance: i64) -> Frame {
        let first = self.moves.len();
        let imbalance = self.imbalance();
        // A district that is too small has to gain a vertex next to it, so the others can wait.
        let shortfall = |district: usize| self.imbalance_at(district, self.sizes[district]).1;
        let neediest = (0..self.sizes.len()).max_by_key(|&district| shortfall(district));
        let wanted =
            neediest.filter(|_| imbalance.1 > 0).map_or(u64::MAX, |district| 1 << district);
        for vertex in 0..self.home.len() {
            let affordable = self.moved + self.graph.size(vertex) as i64 <= allowance;
            if !affordable
                || self.open[vertex] & wanted == 0
                || self.district_of[vertex] != self.home[vertex]
            {
                continue;
            }
            let bit = |w: usize| 1_u64.unbounded_shl(self.district_of[w] as u32);
            let mut targets = self.graph.neighbors(vertex).fold(0, |mask, w| mask | bit(w))
                & self.open[vertex]
                & wanted;
            while targets != 0 {
                let candidate = Move { vertex, to: targets.trailing_zeros() as usize };
                targets &= targets - 1;
                if self.floor_after(candidate, imbalance) <= allowance {
                    self.moves.push(candidate);
                }
            }
        }
        Frame { first, next: first }
    }

    /// If true, `district_of` is a valid plan. If false, all is as it was.
    fn finds_plan(&mut self, allowance: i64, meter: &mut Meter<'_>) -> Result<bool, Stop> {
        let items = (self.graph.vertex_count() + self.graph.edge_count()) as u64;
        let mut frames: Vec<Frame> = Vec::new();
        loop {
            meter.tick(2 * items)?;
            meter.check_memory(2 * self.moves.len() * size_of::<Move>())?;
            if self.imbalance() == (0, 0) {
                meter.tick(30 * items)?;
                if check(self.instance, &self.district_of).is_valid() {
                    return Ok(true);
                }
            }
            frames.push(self.push_moves(allowance));
            // Goes on with the next move of the deepest node that has one left.
            loop {
                let Some(frame) = frames.last_mut() else { return Ok(false) };
                if frame.next > frame.first {
                    let Move { vertex, to } = self.moves[frame.next - 1];
                    self.place(vertex, self.home[vertex]);
                    self.open[vertex] &= !(1 << to);
                }
                if let Some(&Move { vertex, to }) = self.moves.get(frame.next) {
                    frame.next += 1;
                    self.place(vertex, to);
                    break;
                }
                for Move { vertex, to } in self.moves.drain(frame.first..) {
                    self.open[vertex] |= 1 << to;
                }
                frames.pop();
            }
        }
    }
}
