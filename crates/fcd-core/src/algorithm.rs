//! The shape that every exact algorithm has.

mod deciders;
mod probing;
pub(crate) mod union;

use self::union::{Split, decide_by_components};
use crate::toolkit::{Component, Decider, Incumbent, Meter};
use crate::{Budget, DistrictCounts, Feature, Instance, Outcome, Stop};

/// The instance is outside the class that an algorithm handles.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{why}")]
pub struct Unfit {
    why: String,
}

impl Unfit {
    /// `why` is a clause such as "vertex 7 has 3 neighbours".
    pub fn new(why: impl Into<String>) -> Unfit {
        Unfit { why: why.into() }
    }

    /// Fails on the first of the instance's rules and objectives that a method does not know.
    pub fn unless_known(instance: &Instance, knows: impl Fn(Feature) -> bool) -> Result<(), Unfit> {
        match instance.rules().criteria().features().find(|&feature| !knows(feature)) {
            Some(feature) => Err(Unfit::new(format!("it does not handle {feature}"))),
            None => Ok(()),
        }
    }
}

/// An exact algorithm. Callers need [`solve`](Self::solve) and
/// [`district_counts`](Self::district_counts).
///
/// An implementation only decides connected graphs at a fixed margin. Disjoint unions, margin
/// minimisation and the final check come with the trait. An instance with [`Criteria`](crate::Criteria)
/// does not fit unless the algorithm says that it [supports](Self::supports) them.
pub trait Algorithm: Sync {
    /// The name in results and on the command line.
    fn name(&self) -> &'static str;

    /// Roughly how many [steps](Meter::tick) one decision takes (possibly infinity), or why the
    /// component does not fit. This takes about linear time, and whether a component fits depends
    /// on its graph alone.
    fn estimate(&self, component: &Component) -> Result<f64, Unfit>;

    /// Does the work that all decisions on a fitting component share.
    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop>;

    /// Whether it knows this kind of rule or objective. By default it knows none.
    ///
    /// A [`Decider`] that judges every district by [`Limits::admits`](crate::toolkit::Limits::admits)
    /// supports [`Feature::Share`]. Anything else takes a [`decide_whole`](Self::decide_whole).
    fn supports(&self, _feature: Feature) -> bool {
        false
    }

    /// Any plan for a whole instance whose criteria it supports and whose components fit, or `None`
    /// as a proof that there is none. An objective is put to it as one more limit.
    fn decide_whole(
        &self,
        instance: &Instance,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        decide_by_components(self, instance, meter)
    }

    /// Finds the best plan by the [objective](crate::Rules::objective) or, without one, any plan.
    fn solve(&self, instance: &Instance, budget: &Budget) -> Result<Outcome, Unfit> {
        let split = Split::new(instance);
        split.estimate(self)?;
        let mut incumbent = Incumbent::new(instance, budget, self.name());
        let ending = incumbent.tighten(&mut split.solver(self), &mut Meter::new(budget));
        Ok(incumbent.finish(ending.err()))
    }

    /// Every number of districts, up to the instance's k, for which a plan exists. Without a margin
    /// in the instance, any margin will do. The inner error says why the run gave up.
    fn district_counts(
        &self,
        instance: &Instance,
        budget: &Budget,
    ) -> Result<Result<DistrictCounts, Stop>, Unfit> {
        let split = Split::new(instance);
        split.estimate(self)?;
        // Other criteria tie the districts to one k.
        Unfit::unless_known(instance, |feature| feature == Feature::Share)?;
        let rules = instance.rules();
        let meter = &mut Meter::new(budget);
        if rules.criteria().max_margin_percent.is_some() {
            return Ok(counts_one_by_one(self, instance, meter));
        }
        Ok(split.solver(self).district_counts(rules.max_margin().unwrap_or(u64::MAX), meter))
    }
}

/// An algorithm may know margins in percent only in `decide_whole`, and not in its deciders.
fn counts_one_by_one<A: Algorithm + ?Sized>(
    algorithm: &A,
    instance: &Instance,
    meter: &mut Meter<'_>,
) -> Result<DistrictCounts, Stop> {
    let rules = instance.rules();
    let mut counts = DistrictCounts::default();
    for k in 1..=rules.k().min(instance.graph().vertex_count()) {
        let question = instance.with_rules(rules.per_district().with_k(k)).expect("k is not 0");
        if algorithm.decide_whole(&question, meter)?.is_some() {
            counts.insert(k);
        }
    }
    Ok(counts)
}
