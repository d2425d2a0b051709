//! A ceiling on close districts from geography and the limit on splits.
//!
//! A *piece* is what a district has of one region. A plan has as many as its splits and its regions
//! together, so most districts are in few regions, and those are neighbours. Many such sets of regions
//! cannot make a close district, or only with units that others need too.
//!
//! This is the linear relaxation of covering the map with districts, of which each is a fractional
//! knapsack in one small connected set of regions, or pays for more pieces and picks from anywhere.
//! `relaxation` seeks prices for its dual in floating point, and `fcd-certify` confirms them in
//! integers. Time and space grow with the number of sets, about fourfold for each region more.

mod relaxation;

use fcd_certify::{Argument, Problem};
use fcd_core::toolkit::{Bound, Incumbent, Meter};
use fcd_core::words::plural;
use fcd_core::{Form, Instance, Objective, Stop};

use super::Demand;
use crate::bounds::confirming::problem_of;
use crate::bounds::region_graph::RegionGraph;

const NAME: &str = "piece-bound";
/// The most regions in a set: at a quick try, and at a thorough one. One more gains less than a seat.
const TRIES: [usize; 2] = [3, 5];
/// The second takes about so many times the steps of the first.
const GROWTH: u64 = 12;
/// With more pieces than this for each district, it has never proved anything.
const MOST_PIECES: usize = 2;
const BYTES_PER_SET: usize = 500;

/// Makes its tries, from one call to the next.
#[derive(Default)]
pub struct PieceBound {
    tries: usize,
    /// The steps that it has been given, and those that it needs for the next try.
    given: u64,
    needed: u64,
}

impl PieceBound {
    /// Saves up `steps`, and makes the next try if they are enough.
    pub fn work(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        steps: u64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        self.given = self.given.saturating_add(steps);
        let is_due = self.given >= self.needed
            && incumbent.measure() == Objective::Close
            && !incumbent.is_settled();
        let Some(&regions) = TRIES.get(self.tries).filter(|_| is_due) else { return Ok(()) };
        // A try that proves nothing is the last.
        let next = std::mem::replace(&mut self.tries, TRIES.len()) + 1;
        let Some(model) = Model::new(incumbent.instance(), regions, meter.memory_limit()) else {
            return Ok(());
        };
        meter.check_memory(BYTES_PER_SET * model.sets.len())?;
        let before = meter.used();
        let certificate = relaxation::solve(&model, meter)?;
        let units = model.sets.iter().flatten().map(|&region| model.units[region].len());
        meter.tick(10 * units.sum::<usize>() as u64)?;
        let ceiling = certificate.most_close(&model.problem).ok().flatten();
        let Some(ceiling) = ceiling.filter(|&it| it < model.map.k as i128) else { return Ok(()) };
        self.tries = next;
        self.needed = GROWTH * (meter.used() - before);
        incumbent.prove_floor(
            model.bound(ceiling.max(0) as usize).by(Argument::Pieces(certificate.into())),
            NAME,
        )
    }
}

/// What the relaxation and its certificate are about.
struct Model<'a> {
    instance: &'a Instance,
    problem: Problem,
    map: RegionGraph<'a>,
    /// The vertices of each region.
    units: Vec<Vec<usize>>,
    /// A close district keeps each of these.
    tests: Vec<Form>,
    colors: Vec<String>,
    /// The most pieces of a plan.
    pieces: usize,
    /// Every connected set of up to `most_regions` that is large enough for a district.
    sets: Vec<Vec<usize>>,
    most_regions: usize,
}

impl<'a> Model<'a> {
    /// `None` if it is too large, or pieces are so plenty that every district may be in many regions.
    fn new(instance: &'a Instance, most_regions: usize, memory_limit: usize) -> Option<Model<'a>> {
        let criteria = instance.rules().criteria();
        let splits = criteria.max_splits.filter(|_| criteria.elections.is_empty())?;
        let map = RegionGraph::new(instance)?;
        let pieces = splits.checked_add(map.sizes.len())?;
        if pieces > MOST_PIECES * map.k {
            return None;
        }
        let mut units = vec![Vec::new(); map.sizes.len()];
        for (v, &region) in map.number_of.iter().enumerate() {
            units[region].push(v);
        }
        let problem = problem_of(instance, memory_limit)?;
        let sets = problem.region_sets(most_regions)?;
        let demand = Demand::close(instance, 0);
        let colors = demand.stated(&demand.forms, instance).colors;
        let tests = demand.forms;
        Some(Model { instance, problem, map, units, tests, colors, pieces, sets, most_regions })
    }

    fn bound(&self, ceiling: usize) -> Bound {
        let proof = format!(
            "with at most {} the districts have no more than {} of regions, and in so few pieces of neighbouring regions the units cannot make up {}, even if cut into fractions",
            plural(self.pieces - self.map.sizes.len(), "split"),
            plural(self.pieces, "piece"),
            plural(ceiling + 1, "close district"),
        );
        Bound { measure: Objective::Close, cost: (self.map.k - ceiling) as u64, proof }
    }
}
