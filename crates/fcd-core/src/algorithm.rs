//! The shape that every exact algorithm has.

use crate::toolkit::{Component, Decider, Meter, Split, Standing};
use crate::{Budget, DistrictCounts, Instance, Outcome, Stop};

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
}

/// An exact algorithm. Callers need [`solve`](Self::solve) and
/// [`district_counts`](Self::district_counts).
///
/// An implementation only decides connected graphs at a fixed margin. Disjoint unions, margin
/// minimisation and the final check come with the trait.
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

    /// Finds a plan within the instance's margin or, if it gives none, with the smallest margin.
    fn solve(&self, instance: &Instance, budget: &Budget) -> Result<Outcome, Unfit> {
        let split = Split::new(instance);
        split.estimate(self)?;
        let mut standing = Standing::new(instance, budget, self.name());
        let ending = standing.tighten(&mut split.solver(self), &mut Meter::new(budget));
        Ok(standing.finish(ending.err()))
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
        let max_margin = instance.rules().max_margin().unwrap_or(u64::MAX);
        Ok(split.solver(self).district_counts(max_margin, &mut Meter::new(budget)))
    }
}
