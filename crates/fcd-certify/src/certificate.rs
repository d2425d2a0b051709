//! A certificate shows that no plan keeps some rules: steps simplify the problem, and one argument ends it.

use serde::{Deserialize, Serialize};

use crate::arguments::{Clusters, Conflict, Knapsack, Pieces, Separator};
use crate::{Int, Problem, Result, Step};

/// Vertices are numbered as they are after the steps before.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "the manual describes them")]
pub struct Certificate {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<Step>,
    pub argument: Argument,
}

/// Each is stated at the function that checks it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[expect(missing_docs, reason = "the manual describes them")]
pub enum Argument {
    Totals,
    Components,
    Singletons,
    HeavyVertex { vertex: usize },
    Peninsula { vertex: usize, inside: Vec<usize> },
    Wins { color: String },
    Separator(Box<Separator>),
    Knapsack(Box<Knapsack>),
    Conflict(Conflict),
    Pieces(Box<Pieces>),
    Splits,
    Clusters(Clusters),
    Moved,
    Reach,
    Capacity { districts: Vec<usize> },
    Distance { prices: Vec<Int> },
    Seats { ceilings: Vec<Knapsack> },
    Together { set: usize },
    Communities { conflicts: Vec<Vec<usize>> },
}

impl From<Argument> for Certificate {
    fn from(argument: Argument) -> Certificate {
        Certificate { steps: Vec::new(), argument }
    }
}

impl Certificate {
    /// Whether it proves that the problem has no plan.
    pub(crate) fn refutes(&self, mut problem: Problem) -> Result<bool> {
        for step in &self.steps {
            // The steps and the arguments rely on the totals being in order.
            if problem.totals_fail() {
                return Ok(true);
            }
            if !problem.take(step)? {
                return Ok(false);
            }
        }
        problem.limit_margin_by_share();
        problem.round_margin_down();
        if problem.totals_fail() {
            return Ok(true);
        }
        Ok(match &self.argument {
            Argument::Totals => false,
            Argument::Components => problem.components_fail(),
            Argument::Singletons => problem.singletons_fail(),
            Argument::HeavyVertex { vertex } => problem.heavy_vertex_fails(*vertex)?,
            Argument::Peninsula { vertex, inside } => problem.peninsula_fails(*vertex, inside)?,
            Argument::Wins { color } => problem.wins_fail(color)?,
            Argument::Separator(it) => it.covers(&problem) && it.excess(&problem)?.is_positive(),
            Argument::Knapsack(it) => it.demand.is_made_by(&problem)? && it.fails(&problem)?,
            Argument::Conflict(it) => it.is_made_by(&problem)? && it.fails(&problem)?,
            Argument::Pieces(it) => it
                .most_close(&problem)?
                .is_some_and(|most| most < problem.contests[0].seats.min_close),
            Argument::Seats { ceilings } => problem.seats_fail(ceilings)?,
            Argument::Together { set } => problem.together_fails(*set)?,
            Argument::Communities { conflicts } => problem.communities_fail(conflicts)?,
            Argument::Splits => problem.splits_fail(),
            Argument::Clusters(it) => it.fails(&problem)?,
            Argument::Moved => problem.moved_fails(),
            Argument::Reach => problem.reach_fails(),
            Argument::Capacity { districts } => problem.capacity_fails(districts)?,
            Argument::Distance { prices } => problem
                .least_distance(prices)?
                .is_some_and(|least| least > problem.max_mean_distance),
        })
    }
}
