//! The bounds that take more than linear time, as provers that work in turns beside the search.

use fcd_core::Stop;
use fcd_core::toolkit::{Incumbent, Meter};

use super::{
    PieceBound, SeparatorBound, apply_cluster_bound, apply_distance_bound, apply_joint_bound,
    apply_share_bound,
};
use crate::branch::apply_district_bound;

/// The district bound gets one part in so many of a turn. It finds what it can early, if at all.
const PARTS_FOR_ONE_DISTRICT: u64 = 8;
const MOST_STEPS_FOR_ONE_DISTRICT: u64 = 1 << 30;
/// Where the search can meet the simple bounds, it has nearly always done so after this many steps per
/// vertex and edge. Until then, separators would only slow it.
const STEPS_PER_ITEM_BEFORE_SEPARATORS: u64 = 30_000;

/// One round of work. Each is longer than the last.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    /// Its length.
    pub steps: u64,
    /// What the search has taken so far, on each thread.
    pub searched: u64,
}

/// A method that gives an incumbent bounds or a refusal, and no plan.
pub trait Prover {
    /// Does as much as suits this turn. Returns whether it has no more to give.
    fn take_turn(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        turn: Turn,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Stop>;
}

/// Every prover, the cheapest first.
pub fn provers() -> Vec<Box<dyn Prover>> {
    vec![
        Box::new(Once(Some(|incumbent, _| apply_share_bound(incumbent)))),
        Box::new(Once(Some(apply_joint_bound))),
        Box::new(Once(Some(apply_cluster_bound))),
        Box::new(Distance),
        Box::new(OneDistrict),
        Box::new(PieceBound::default()),
        Box::new(Separators(None)),
    ]
}

type Proof = fn(&mut Incumbent<'_>, &mut Meter<'_>) -> Result<(), Stop>;

/// A bound that gets one try.
struct Once(Option<Proof>);

impl Prover for Once {
    fn take_turn(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        _: Turn,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Stop> {
        self.0.take().map_or(Ok(()), |prove| prove(incumbent, meter)).map(|()| true)
    }
}

/// It starts afresh at each turn, until one is long enough.
struct Distance;

impl Prover for Distance {
    fn take_turn(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        turn: Turn,
        _: &mut Meter<'_>,
    ) -> Result<bool, Stop> {
        apply_distance_bound(incumbent, turn.steps)
    }
}

struct OneDistrict;

impl Prover for OneDistrict {
    fn take_turn(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        turn: Turn,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Stop> {
        let steps = turn.steps / PARTS_FOR_ONE_DISTRICT;
        if steps > MOST_STEPS_FOR_ONE_DISTRICT {
            return Ok(true);
        }
        meter.limited(steps, |meter| apply_district_bound(incumbent, meter)).map(|()| false)
    }
}

impl Prover for PieceBound {
    fn take_turn(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        turn: Turn,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Stop> {
        if incumbent.best().is_some() {
            self.work(incumbent, turn.steps, meter)?;
        }
        Ok(false)
    }
}

/// Prepared once it is due.
struct Separators(Option<SeparatorBound>);

impl Prover for Separators {
    fn take_turn(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        turn: Turn,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Stop> {
        let graph = incumbent.instance().graph();
        let items = (graph.vertex_count() + graph.edge_count()) as u64;
        if turn.searched / items < STEPS_PER_ITEM_BEFORE_SEPARATORS {
            return Ok(false);
        }
        self.0 = self.0.take().or_else(|| SeparatorBound::new(incumbent));
        let Some(bound) = &mut self.0 else { return Ok(true) };
        bound.work(incumbent, turn.steps / 2, meter).map(|()| false)
    }
}
