//! The least distance to the sites if districts need not be connected and vertices can be shared: a
//! transportation problem.
//!
//! Each district has a price, and each vertex goes where distance plus price is least. Successive
//! shortest paths on the graph of districts raise prices until all sizes fit. With k districts, setting
//! up takes O(n k) time, and a path O(k²).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use fcd_core::toolkit::Meter;
use fcd_core::{Instance, Stop};

/// The steps of one look at a distance and at the rules.
pub(crate) const STEPS_PER_DISTANCE: u64 = 40;
/// An exchange, and the least that its heap allocates.
const BYTES_PER_PAIR: usize = 100;

/// The vertices of one district that could go to another, by what that adds to their distance.
#[derive(Clone, Default)]
struct Exchange {
    /// Some may have left since.
    offers: BinaryHeap<Reverse<(i64, usize)>>,
    /// Most pairs never trade, so until it is needed only the best offer is kept.
    is_whole: bool,
}

/// Node k stands for the sizes' leeway: a path through it lets one district grow and another shrink.
pub(crate) struct Transportation<'a> {
    instance: &'a Instance,
    k: usize,
    prices: Vec<i64>,
    /// By district, the size that it has of each vertex.
    shares: Vec<BTreeMap<usize, u64>>,
    /// At `from * k + to`.
    exchanges: Vec<Exchange>,
    /// The size that each district is meant to have, which is always within its limits.
    quotas: Vec<i64>,
    excess: Vec<i64>,
}

/// How [`Transportation::balance`] ends.
pub(crate) enum Balance {
    Reached,
    /// Nothing can leave these districts, and either they are too full or the others too empty.
    Stuck(Vec<bool>),
}

/// In millionths. `None` if a rule keeps `v` out of the district.
pub(crate) fn journey(instance: &Instance, v: usize, district: usize) -> Option<i64> {
    let distance = instance.sites()?.distance(v, district)?;
    instance.allows(v, district).then_some(distance.millionths() as i64)
}

/// A district's limits, as far as they can matter.
pub(crate) fn size_limits(instance: &Instance, district: usize) -> (i64, i64) {
    let total = instance.graph().total_size();
    let (min, max) = instance.rules().size_range(district).into_inner();
    (min.min(total + 1) as i64, max.min(total) as i64)
}

/// The district where distance plus price is least for `v`, and that sum.
pub(crate) fn cheapest(instance: &Instance, prices: &[i64], v: usize) -> Option<(usize, i64)> {
    let cost =
        |district: usize| Some((district, journey(instance, v, district)? + prices[district]));
    (0..instance.rules().k()).filter_map(cost).min_by_key(|&(_, cost)| cost)
}

impl<'a> Transportation<'a> {
    /// Every vertex starts at its nearest site.
    pub(crate) fn new(instance: &'a Instance, meter: &mut Meter<'_>) -> Result<Self, Stop> {
        let graph = instance.graph();
        let k = instance.rules().k();
        meter.check_memory(k.saturating_mul(k).saturating_mul(BYTES_PER_PAIR))?;
        let mut problem = Transportation {
            instance,
            k,
            prices: vec![0; k + 1],
            shares: vec![BTreeMap::new(); k],
            exchanges: vec![Exchange::default(); k * k],
            quotas: Vec::new(),
            excess: vec![0; k + 1],
        };
        for v in (0..graph.vertex_count()).filter(|&v| graph.size(v) > 0) {
            meter.tick(2 * STEPS_PER_DISTANCE * k as u64)?;
            if let Some((district, _)) = cheapest(instance, &problem.prices, v) {
                problem.add(v, district, graph.size(v));
                problem.excess[district] += graph.size(v) as i64;
            }
        }
        for district in 0..k {
            let (min, max) = size_limits(instance, district);
            let load = problem.excess[district];
            let quota = load.max(min).min(max);
            problem.quotas.push(quota);
            problem.excess[district] -= quota;
            problem.excess[k] = problem.excess[k].saturating_add(quota - load);
        }
        Ok(problem)
    }

    /// By district. Any prices give a floor, and these give the best so far.
    pub(crate) fn prices(&self) -> Vec<i64> {
        self.prices[..self.k].iter().map(|price| price - self.prices[self.k]).collect()
    }

    /// After a stop, the prices are still worth having.
    pub(crate) fn balance(&mut self, meter: &mut Meter<'_>) -> Result<Balance, Stop> {
        while let Some(source) = self.excess.iter().position(|&excess| excess > 0) {
            match self.shortest_path(source, meter)? {
                Ok(path) => self.send(&path, meter)?,
                Err(mut reached) => {
                    reached.truncate(self.k);
                    return Ok(Balance::Stuck(reached));
                }
            }
        }
        Ok(Balance::Reached)
    }

    fn add(&mut self, v: usize, district: usize, size: u64) {
        let share = self.shares[district].entry(v).or_insert(0);
        *share += size;
        if *share > size {
            return;
        }
        for other in (0..self.k).filter(|&other| other != district) {
            let Some(offer) = self.offer(v, district, other) else { continue };
            let Exchange { offers, is_whole } = &mut self.exchanges[district * self.k + other];
            if !*is_whole && offers.peek().is_some_and(|&best| best > offer) {
                continue;
            }
            if !*is_whole {
                offers.clear();
            }
            offers.push(offer);
        }
    }

    fn offer(&self, v: usize, from: usize, to: usize) -> Option<Reverse<(i64, usize)>> {
        Some(Reverse((journey(self.instance, v, to)? - journey(self.instance, v, from)?, v)))
    }

    /// What passing one unit of size on adds, before prices. An offer that has left makes it too low.
    fn arc(&self, from: usize, to: usize) -> Option<i64> {
        if from == self.k || to == self.k {
            return (self.room(from, to) > 0).then_some(0);
        }
        self.exchanges[from * self.k + to].offers.peek().map(|&Reverse((cost, _))| cost)
    }

    /// How much an arc can take at that cost.
    fn room(&self, from: usize, to: usize) -> i64 {
        if to == self.k {
            size_limits(self.instance, from).1 - self.quotas[from]
        } else if from == self.k {
            self.quotas[to] - size_limits(self.instance, to).0
        } else {
            let share = self.best_offer(from, to).and_then(|v| self.shares[from].get(&v));
            share.map_or(0, |&size| size as i64)
        }
    }

    fn best_offer(&self, from: usize, to: usize) -> Option<usize> {
        self.exchanges[from * self.k + to].offers.peek().map(|&Reverse((_, v))| v)
    }

    /// Dijkstra's algorithm, up to the first node that lacks something. It raises prices so that the
    /// path costs nothing. The inner error has the nodes that can be reached, if none of them does.
    fn shortest_path(
        &mut self,
        source: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Result<Vec<usize>, Vec<bool>>, Stop> {
        let nodes = 0..self.k + 1;
        let mut lengths = vec![i64::MAX; nodes.len()];
        let mut before = vec![source; nodes.len()];
        let mut done = vec![false; nodes.len()];
        lengths[source] = 0;
        let sink = loop {
            meter.tick(8 * nodes.len() as u64)?;
            let open = nodes.clone().filter(|&node| !done[node] && lengths[node] < i64::MAX);
            let Some(from) = open.min_by_key(|&node| lengths[node]) else { return Ok(Err(done)) };
            if self.excess[from] < 0 {
                break from;
            }
            done[from] = true;
            for to in nodes.clone().filter(|&to| !done[to]) {
                let Some(cost) = self.arc(from, to) else { continue };
                let length = lengths[from] + cost + self.prices[to] - self.prices[from];
                if length < lengths[to] {
                    lengths[to] = length;
                    before[to] = from;
                }
            }
        };
        for node in nodes.filter(|&node| done[node]) {
            self.prices[node] += lengths[sink] - lengths[node];
        }
        let back = |&node: &usize| (node != source).then_some(before[node]);
        let mut path: Vec<usize> = std::iter::successors(Some(sink), back).collect();
        path.reverse();
        Ok(Ok(path))
    }

    /// Sends all that the path can take, and drops the offers on it that are then gone.
    fn send(&mut self, path: &[usize], meter: &mut Meter<'_>) -> Result<(), Stop> {
        let (source, sink) = (path[0], path[path.len() - 1]);
        let arcs = || path.windows(2).map(|arc| (arc[0], arc[1]));
        let wanted = self.excess[source].min(-self.excess[sink]);
        let amount = arcs().map(|(from, to)| self.room(from, to)).fold(wanted, i64::min);
        self.excess[source] -= amount;
        self.excess[sink] += amount;
        // Backwards, so that no arrival changes an offer that is still to be taken.
        for (from, to) in arcs().rev() {
            if to == self.k {
                self.quotas[from] += amount;
            } else if from == self.k {
                self.quotas[to] -= amount;
            } else {
                self.pass_on(from, to, amount as u64);
                meter.tick(2 * STEPS_PER_DISTANCE * self.k as u64)?;
                self.drop_stale_offers(from, to, meter)?;
            }
        }
        Ok(())
    }

    fn pass_on(&mut self, from: usize, to: usize, size: u64) {
        let Some(v) = self.best_offer(from, to).filter(|_| size > 0) else { return };
        let left = self.shares[from].remove(&v).unwrap_or(0) - size;
        self.shares[from].extend((left > 0).then_some((v, left)));
        self.add(v, to, size);
    }

    fn drop_stale_offers(
        &mut self,
        from: usize,
        to: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let pair = from * self.k + to;
        if !self.exchanges[pair].is_whole {
            meter.tick(2 * STEPS_PER_DISTANCE * self.shares[from].len() as u64)?;
            let offers = self.shares[from].keys().filter_map(|&v| self.offer(v, from, to));
            self.exchanges[pair] = Exchange { offers: offers.collect(), is_whole: true };
        }
        while self.best_offer(from, to).is_some() && self.room(from, to) == 0 {
            self.exchanges[pair].offers.pop();
        }
        Ok(())
    }
}
