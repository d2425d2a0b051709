//! Minimises a cost by asking a decision procedure about one limit after another.
//!
//! Galloping search and bisection, with O(log cost) questions. A solver that prefers descent is
//! asked once for each plan that it improves on.

use super::union::UnionSolver;
use crate::toolkit::{Incumbent, Limits, Meter};
use crate::{Algorithm, Objective, Percent, Reason, Stop};

impl Incumbent<'_> {
    /// Asks `solver` until the run is settled. After an error, what was learnt is kept, and a later
    /// call goes on from there.
    pub fn tighten<A: Algorithm + ?Sized>(
        &mut self,
        solver: &mut UnionSolver<'_, A>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let rules = self.instance().rules();
        let measure = self.measure();
        let by = solver.name();
        let loosest = self.largest_cost();
        let plain = rules.is_plain();
        while !self.is_settled() {
            let cost = match rules.objective() {
                None => loosest,
                Some(_) if plain => self.next_probe(loosest, solver.prefers_descent(meter)?),
                Some(_) => self.next_probe_from_above(loosest),
            };
            let answer = if plain {
                solver.decide(cost, meter)?
            } else {
                let mut rules = rules.clone().with_objective(None);
                if rules.cost_limit(measure).is_none_or(|limit| cost < limit) {
                    rules = rules.with_cost_limit(measure, Some(cost));
                }
                let question = self.instance().with_rules(rules).expect("only a limit has changed");
                solver.algorithm().decide_whole(&question, meter)?
            };
            let grown_stride = self.stride.saturating_mul(2).max(1);
            match answer {
                Some(assignment) => {
                    self.offer(assignment, by)?;
                    if self.best_cost().is_some_and(|best| best > cost) {
                        return Err(self.fail(format!("{by} missed the limit of {cost}")));
                    }
                    self.stride = if plain { self.stride } else { grown_stride };
                }
                None if cost >= loosest => self.refute(Reason::exhausted(rules), by)?,
                None => {
                    self.raise(cost + 1, by)?;
                    self.stride = if plain { grown_stride } else { 0 };
                }
            }
        }
        Ok(())
    }

    /// No valid plan costs more.
    pub fn largest_cost(&self) -> u64 {
        let graph = self.instance().graph();
        let rules = self.instance().rules();
        let possible = match self.measure() {
            Objective::Margin => Limits::new(self.instance(), u64::MAX).max_margin,
            Objective::Share => Percent::WHOLE.hundredths(),
            measure @ (Objective::Close | Objective::Communities) => rules.cost(measure, 0),
            Objective::Proportional => 100 * rules.k() as u64,
            Objective::Moved => graph.total_size(),
            Objective::Splits => graph.vertex_count() as u64,
            Objective::Distance => u64::MAX,
        };
        rules.cost_limit(self.measure()).map_or(possible, |limit| limit.min(possible))
    }

    /// Tight margins make small tables, so probes gallop up from the bound before they bisect.
    fn next_probe(&self, loosest: u64, descend: bool) -> u64 {
        let galloped = self.lower_bound().saturating_add(self.stride);
        match self.best_cost() {
            Some(best) if descend => best - 1,
            None if descend => loosest,
            Some(best) => galloped.min(self.lower_bound().midpoint(best - 1)),
            None => galloped.min(loosest),
        }
    }

    /// Under criteria each decision starts afresh and a "no" costs most. The best plan is often
    /// optimal, so probes gallop down from it.
    fn next_probe_from_above(&self, loosest: u64) -> u64 {
        self.best_cost().map_or(loosest, |best| {
            (best - 1).saturating_sub(self.stride).max(self.lower_bound().midpoint(best - 1))
        })
    }
}
