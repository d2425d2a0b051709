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
/// So many one-tree moves for each edge bring the first trees near their law before any district
/// changes. Otherwise a start with whole regions would fall apart.
const FIRST_EXCHANGES: usize = 20;
const NANOSECONDS_PER_EXCHANGE: u64 = 100;

/// A chain may pass through plans that break rules, and be looked at only while it keeps them. That
/// has the same law, and reaches plans that no move within the rules leads to.
#[derive(Clone, Copy)]
pub(crate) struct Filter {
    /// About this share of all steps end within the rules.
    pub(crate) share: f64,
    /// After so many steps in a row that do not, the chain has lost its way.
    pub(crate) patience: u64,
}

#[derive(Clone)]
pub(crate) struct Chain<'a> {
    network: &'a Network,
    pub(crate) partition: Partition,
    forest: Forest,
    cycle: Cycle,
    redraw: Redraw,
    filter: Option<Filter>,
    rng: Rng,
}

impl<'a> Chain<'a> {
    pub(crate) fn new(network: &'a Network, start: &[usize], rng: Rng) -> Chain<'a> {
        let partition = Partition::new(network, start);
        let forest = Forest::new(network, &partition);
        let redraw = Redraw::new(network.vertex_count());
        Chain { network, partition, forest, cycle: Cycle::default(), redraw, filter: None, rng }
    }

    /// Brings the trees near their law.
    pub(crate) fn warm_up(&mut self, meter: &mut Meter<'_>) -> Result<(), Stop> {
        for _ in 0..FIRST_EXCHANGES * self.network.edges.len() {
            meter.tick(NANOSECONDS_PER_EXCHANGE)?;
            self.exchange(1);
        }
        Ok(())
    }

    pub(crate) fn set_filter(&mut self, filter: Filter) {
        self.partition.relax();
        self.filter = Some(filter);
    }

    /// Takes so many steps or, with a filter, about so many, and ends within the rules.
    pub(crate) fn advance(&mut self, steps: u64, meter: &mut Meter<'_>) -> Result<(), Stop> {
        let Some(Filter { share, patience }) = self.filter else {
            return (0..steps).try_for_each(|_| self.step(meter));
        };
        // Stopping at the first return after a fixed time would favour the plans at the rules' edge.
        for _ in 0..(steps as f64 * share).ceil() as u64 {
            let mut left = patience;
            self.step(meter)?;
            while !self.partition.keeps_rules() {
                left = left.checked_sub(1).ok_or(Stop::Steps)?;
                self.step(meter)?;
            }
        }
        Ok(())
    }

    /// Of so many steps, those that end within the rules.
    pub(crate) fn steps_within_rules(
        &mut self,
        steps: u64,
        meter: &mut Meter<'_>,
    ) -> Result<u64, Stop> {
        (0..steps).map(|_| self.step(meter).map(|()| u64::from(self.partition.keeps_rules()))).sum()
    }

    /// Tries one move of two trees, and some of one.
    #[inline]
    fn step(&mut self, meter: &mut Meter<'_>) -> Result<(), Stop> {
        let Chain { network, partition, forest, cycle, redraw, rng, .. } = self;
        let per_district = network.vertices_per_district;
        // A step takes about so many nanoseconds.
        meter.tick(300 + 5 * per_district as u64)?;
        if rng.random_range(..STEPS_PER_REDRAW * per_district) == 0 {
            redraw.step(network, forest, partition, rng, meter)?;
        } else {
            cycle.step(network, forest, partition, rng);
        }
        self.exchange(EXCHANGES);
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
