//! One Markov chain. Its state is a spanning forest with a tree for each district, and each move keeps
//! the law in which a forest's probability is in proportion to the product of its edges' weights.

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::Rng;
use crate::cycle::Cycle;
use crate::forest::Forest;
use crate::network::Network;
use crate::partition::Partition;
use crate::redraw::Redraw;

/// The one-tree moves that a step tries. On states, any number from 1 to 8 mixes about as fast.
const EXCHANGES: usize = 2;
/// For each vertex of a mean district, there are so many steps to one redraw. It then takes a few percent
/// of the time.
const STEPS_PER_REDRAW: usize = 4;
/// Trees begin uniform, and so many one-tree moves for each edge bring them near their weights before any
/// district changes. Otherwise a start with whole regions would fall apart.
const FIRST_EXCHANGES: usize = 20;

pub(crate) struct Chain<'a> {
    network: &'a Network,
    pub(crate) partition: Partition,
    forest: Forest,
    cycle: Cycle,
    redraw: Redraw,
    rng: Rng,
}

impl<'a> Chain<'a> {
    pub(crate) fn new(network: &'a Network, start: &[usize], mut rng: Rng) -> Chain<'a> {
        let partition = Partition::new(network, start);
        let mut forest = Forest::new(network.vertex_count());
        let mut redraw = Redraw::new(network.vertex_count());
        redraw.plant_all(network, &mut forest, &partition, &mut rng);
        let mut chain = Chain { network, partition, forest, cycle: Cycle::default(), redraw, rng };
        if network.is_weighted() {
            chain.exchange(FIRST_EXCHANGES * network.edges.len());
        }
        chain
    }

    /// A step tries one move of two trees, and some of one.
    pub(crate) fn advance(&mut self, steps: u64, meter: &mut Meter<'_>) -> Result<(), Stop> {
        let per_district = self.network.vertex_count() / self.network.k();
        for _ in 0..steps {
            // A step takes about so many nanoseconds.
            meter.tick(300 + 5 * per_district as u64)?;
            let Chain { network, partition, forest, cycle, redraw, rng } = self;
            if rng.random_range(..STEPS_PER_REDRAW * per_district) == 0 {
                redraw.step(network, forest, partition, rng);
            } else {
                cycle.step(network, forest, partition, rng);
            }
            self.exchange(EXCHANGES);
        }
        Ok(())
    }

    fn exchange(&mut self, tries: usize) {
        let Chain { network, partition, forest, rng, .. } = self;
        for _ in 0..tries {
            let Some(&edge) = network.edges.choose(rng) else { return };
            if partition.label(edge[0]) == partition.label(edge[1]) {
                forest.exchange(network, edge, rng);
            }
        }
    }
}
