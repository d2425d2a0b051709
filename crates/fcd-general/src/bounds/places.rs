//! Contradictions among the allowed and the locked districts, and the sites.
//!
//! Dijkstra's algorithm from a pinned vertex of each district. That is O(k (n + m) log n) time, so it
//! stops at a number of steps.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Instance, Reason, Stop};

use super::QUICK_STEPS;

/// The steps of asking whether a vertex may be in a district.
const STEPS_PER_LOOK: u64 = 10;

pub(super) fn refusal(instance: &Instance, budget: &Budget) -> Option<Reason> {
    if !instance.restricts_places() {
        return None;
    }
    let budget = budget.clone().with_step_limit(QUICK_STEPS);
    contradiction(instance, &mut Meter::new(&budget)).ok().flatten()
}

fn contradiction(instance: &Instance, meter: &mut Meter<'_>) -> Result<Option<Reason>, Stop> {
    let graph = instance.graph();
    let rules = instance.rules();
    let n = graph.vertex_count();
    let k = rules.k();
    let id = |v: usize| graph.id(v).to_string();
    let mut pins = vec![Vec::new(); k];
    for v in 0..n {
        let mut allowed = (0..k).filter(|&district| instance.allows(v, district));
        let (first, second) = (allowed.next(), allowed.next());
        meter.tick(STEPS_PER_LOOK * second.unwrap_or(k) as u64)?;
        match (first, second) {
            (None, _) => {
                return Ok(
                    too_remote(instance, v).or(Some(Reason::NoDistrictAllowed { id: id(v) }))
                );
            }
            (Some(only), None) => pins[only].push(v),
            _ => {}
        }
    }
    let mut reach = Reach { instance, last_by: vec![None; n], unreached: n };
    for (district, pins) in pins.iter().enumerate() {
        let label = rules.criteria().districts[district].label.clone();
        let (min_size, max_size) = rules.size_range(district).into_inner();
        let size = pins.iter().map(|&v| graph.size(v)).sum();
        if size > max_size {
            return Ok(Some(Reason::PinsTooLarge { label, size, max_size }));
        }
        let size = match pins[..] {
            [] => reach.anywhere(district, meter)?,
            _ => reach.around(district, pins, meter)?,
        };
        if let Some(&far) = pins.iter().find(|&&pin| reach.last_by[pin] != Some(district)) {
            return Ok(Some(Reason::PinsApart { label, first: id(pins[0]), second: id(far) }));
        }
        if size.is_none_or(|size| size < min_size) {
            let size = size.unwrap_or(0);
            return Ok(Some(Reason::DistrictOutOfReach { label, size, min_size }));
        }
    }
    let unreached = reach.last_by.iter().position(Option::is_none);
    Ok(unreached.map(|v| Reason::NoDistrictAllowed { id: id(v) }))
}

fn too_remote(instance: &Instance, v: usize) -> Option<Reason> {
    let criteria = instance.rules().criteria();
    let (sites, limit) = instance.sites().zip(criteria.max_distance)?;
    let nearest = (0..instance.rules().k()).filter_map(|it| sites.distance(v, it)).min()?;
    let unit = criteria.distance_unit();
    let proof = format!(
        "vertex {} is {nearest}{unit} from the nearest site, above the limit of {limit}{unit}",
        instance.graph().id(v)
    );
    (nearest > limit && instance.graph().size(v) > 0).then_some(Reason::SitesMisfit { proof })
}

/// The vertices that districts can hold. Its methods return the size of those for one district, if there
/// are any. They may stop early once that is enough, and every vertex has been reached by some district.
struct Reach<'a> {
    instance: &'a Instance,
    /// For each vertex, the last district that reached it.
    last_by: Vec<Option<usize>>,
    unreached: usize,
}

impl Reach<'_> {
    /// True if nothing more is to be learnt from this district's size.
    fn visit(&mut self, v: usize, district: usize, size: &mut Option<u64>) -> bool {
        self.unreached -= usize::from(self.last_by[v].replace(district).is_none());
        let size = size.insert(size.unwrap_or(0) + self.instance.graph().size(v));
        self.unreached == 0 && *size >= *self.instance.rules().size_range(district).start()
    }

    fn anywhere(&mut self, district: usize, meter: &mut Meter<'_>) -> Result<Option<u64>, Stop> {
        let mut size = None;
        for v in 0..self.last_by.len() {
            meter.tick(STEPS_PER_LOOK)?;
            if self.instance.allows(v, district) && self.visit(v, district, &mut size) {
                break;
            }
        }
        Ok(size)
    }

    /// By paths of allowed vertices from the first pin that fit the district.
    fn around(
        &mut self,
        district: usize,
        pins: &[usize],
        meter: &mut Meter<'_>,
    ) -> Result<Option<u64>, Stop> {
        let graph = self.instance.graph();
        let max_size = *self.instance.rules().size_range(district).end();
        let mut size = None;
        let mut pins_left = pins.len();
        let mut queue = BinaryHeap::from([Reverse((graph.size(pins[0]), pins[0]))]);
        while let Some(Reverse((length, v))) = queue.pop() {
            if length > max_size || self.last_by[v] == Some(district) {
                continue;
            }
            meter.tick(5 * STEPS_PER_LOOK * (1 + graph.degree(v)) as u64)?;
            pins_left -= usize::from(pins.binary_search(&v).is_ok());
            if self.visit(v, district, &mut size) && pins_left == 0 {
                break;
            }
            let is_open =
                |&w: &usize| self.last_by[w] != Some(district) && self.instance.allows(w, district);
            let onward = graph.neighbors(v).filter(is_open);
            queue.extend(onward.map(|w| Reverse((length + graph.size(w), w))));
        }
        Ok(size)
    }
}
