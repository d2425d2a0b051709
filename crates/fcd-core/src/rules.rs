//! The rules that a plan must keep.

mod communities;
mod criteria;
mod districts;
mod elections;
mod joint;
mod limits;
mod majority;
mod proportion;
mod quota;
mod regions;
mod rule;
mod sites;
mod test;
mod wins;

use std::ops::RangeInclusive;
use std::sync::Arc;

pub use self::communities::VertexSet;
pub use self::criteria::Criteria;
pub use self::districts::NamedDistrict;
pub use self::elections::{Contest, Election, ElectionRule};
pub use self::joint::{Choice, Joint};
pub use self::limits::{ColumnLimit, LimitEnd};
pub use self::majority::Majority;
pub use self::proportion::{Proportion, Seats, nearest_seats, rounded_seats};
pub use self::quota::{Quota, Quotas};
pub(crate) use self::regions::splits_of;
pub use self::regions::{Division, RegionKind};
pub(crate) use self::rule::judge;
pub use self::rule::{Feature, Rule};
pub use self::sites::{Site, Sites, Travel};
pub use self::test::{Form, Sums, Test};
pub use self::wins::Wins;
use crate::words::{grouped, plural, range};
use crate::{Graph, ModelError, Objective, Percent};

/// The largest count minus the second largest. A missing count is 0.
///
/// ```
/// assert_eq!(fcd_core::margin_of_victory([3, 9, 7]), 2);
/// assert_eq!(fcd_core::margin_of_victory([4]), 4);
/// ```
#[inline]
pub fn margin_of_victory(counts: impl IntoIterator<Item = u64>) -> u64 {
    let (first, second) = counts
        .into_iter()
        .fold((0, 0), |(first, second), count| (count.max(first), count.min(first).max(second)));
    first - second
}

/// What a plan must keep to. All limits are inclusive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rules {
    k: usize,
    max_margin: Option<u64>,
    min_size: u64,
    max_size: Option<u64>,
    /// `None` for the default, so that the paper's instances pay nothing for it.
    criteria: Option<Arc<Criteria>>,
}

impl Rules {
    /// Exactly `k` districts of size 1 or more, with the smallest margin possible.
    pub fn new(k: usize) -> Rules {
        Rules { k, max_margin: None, min_size: 1, max_size: None, criteria: None }
    }

    /// Sets the number of districts.
    #[must_use]
    pub fn with_k(self, k: usize) -> Rules {
        Rules { k, ..self }
    }

    /// Sets the margin allowed. `None` asks for the smallest possible.
    #[must_use]
    pub fn with_max_margin(self, max_margin: impl Into<Option<u64>>) -> Rules {
        Rules { max_margin: max_margin.into(), ..self }
    }

    /// Sets the smallest size of a district. Even with 0, a district has at least one vertex.
    #[must_use]
    pub fn with_min_size(self, min_size: u64) -> Rules {
        Rules { min_size, ..self }
    }

    /// Sets the largest size of a district. Below the smallest size, it leaves no plan.
    #[must_use]
    pub fn with_max_size(self, max_size: impl Into<Option<u64>>) -> Rules {
        Rules { max_size: max_size.into(), ..self }
    }

    /// Sets the objective and the rules beyond the paper's.
    #[must_use]
    pub fn with_criteria(self, criteria: Criteria) -> Rules {
        Rules { criteria: (criteria != Criteria::NONE).then(|| criteria.into()), ..self }
    }

    /// The number of districts.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The margin allowed, or `None` to find the smallest possible.
    pub fn max_margin(&self) -> Option<u64> {
        self.max_margin
    }

    /// The smallest size of a district.
    pub fn min_size(&self) -> u64 {
        self.min_size
    }

    /// The largest size of a district, if there is a limit.
    pub fn max_size(&self) -> Option<u64> {
        self.max_size
    }

    /// The objective and the rules beyond the paper's.
    #[inline]
    pub fn criteria(&self) -> &Criteria {
        static NONE: Criteria = Criteria::NONE;
        self.criteria.as_deref().unwrap_or(&NONE)
    }

    /// What a run seeks: the criteria's objective, or else the smallest margin. With no objective
    /// and a limit on the margin, in counts or in percent, any plan will do.
    #[inline]
    pub fn objective(&self) -> Option<Objective> {
        let criteria = self.criteria();
        let limited = self.max_margin.is_some() || criteria.max_margin_percent.is_some();
        criteria.objective.or((!limited).then_some(Objective::Margin))
    }

    /// What plans are ranked by: the objective, or else the kind of margin that is limited.
    #[inline]
    pub fn ranking(&self) -> Objective {
        let limited = if self.max_margin.is_some() { Objective::Margin } else { Objective::Share };
        self.objective().unwrap_or(limited)
    }

    /// The sizes that one district may have: its own limits, or else the general ones.
    #[inline]
    pub fn size_range(&self, district: usize) -> RangeInclusive<u64> {
        let own = self.criteria().districts.get(district);
        let min_size = own.and_then(|own| own.min_size).unwrap_or(self.min_size);
        min_size..=own.and_then(|own| own.max_size).or(self.max_size).unwrap_or(u64::MAX)
    }

    /// Whether a rule or a named objective is about the colours' counts.
    pub fn reads_counts(&self) -> bool {
        let criteria = self.criteria();
        let sought = criteria.objective.iter().chain(criteria.solver_limits.keys());
        let seeks_counts = { sought }
            .any(|it| matches!(it, Objective::Share | Objective::Close | Objective::Proportional));
        self.max_margin.is_some() || seeks_counts || criteria.rules().any(Rule::reads_counts)
    }

    /// Whether any district has a largest size, or a smallest above 1.
    pub fn limits_sizes(&self) -> bool {
        self.min_size > 1 || self.max_size.is_some() || self.criteria().has_own_sizes()
    }

    /// Whether there is nothing that the paper's algorithms do not know.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.criteria.as_ref().is_none_or(|criteria| criteria.features().next().is_none())
    }

    /// Rules of the paper's kind that every plan under these rules keeps too. What is proved of all
    /// their plans is thus true here.
    #[must_use]
    pub fn relaxed(&self) -> Rules {
        let ranges = || (0..self.criteria().districts.len()).map(|each| self.size_range(each));
        let min_size = ranges().map(|range| *range.start()).min().unwrap_or(self.min_size);
        let largest = ranges().map(|range| *range.end()).max();
        let max_size = largest.map_or(self.max_size, |size| (size < u64::MAX).then_some(size));
        Rules { min_size, max_size, criteria: None, ..*self }
    }

    /// The relaxed rules with the limit in percent, which is all that one district can be judged by.
    pub(crate) fn per_district(&self) -> Rules {
        self.relaxed().with_cost_limit(Objective::Share, self.cost_limit(Objective::Share))
    }

    /// Solvers always minimise a cost: the value or, where more is better, what that lacks of the most
    /// that there could be. This turns either one into the other.
    #[inline]
    pub fn cost(&self, measure: Objective, value: u64) -> u64 {
        match measure {
            Objective::Close => (self.k as u64)
                .saturating_mul(self.criteria().contest_count() as u64)
                .saturating_sub(value),
            Objective::Communities => {
                (self.criteria().communities.len() as u64).saturating_sub(value)
            }
            _ => value,
        }
    }

    /// The largest [cost](Self::cost) that the rules allow by this measure.
    pub fn cost_limit(&self, measure: Objective) -> Option<u64> {
        let criteria = self.criteria();
        let value = match measure {
            Objective::Margin => self.max_margin,
            Objective::Share => criteria.max_margin_percent.map(Percent::hundredths),
            Objective::Close if criteria.elections.is_empty() => {
                criteria.min_close.map(|close| close as u64)
            }
            Objective::Moved => criteria.max_moved,
            Objective::Splits => criteria.max_splits.map(|splits| splits as u64),
            Objective::Communities => criteria.min_communities.map(|kept| kept as u64),
            _ => criteria.solver_limits.get(&measure).copied(),
        };
        value.map(|value| self.cost(measure, value))
    }

    /// Sets or lifts that limit. What is sought may change with it, as with any limit on the margin.
    #[must_use]
    pub fn with_cost_limit(self, measure: Objective, cost: Option<u64>) -> Rules {
        let value = cost.map(|cost| self.cost(measure, cost));
        let count = value.map(|value| value as usize);
        self.changed(|rules, criteria| match (measure, value) {
            (Objective::Margin, _) => rules.max_margin = value,
            (Objective::Share, _) => {
                criteria.max_margin_percent = value.map(Percent::from_hundredths)
            }
            (Objective::Close, _) if criteria.elections.is_empty() => criteria.min_close = count,
            (Objective::Moved, _) => criteria.max_moved = value,
            (Objective::Splits, _) => criteria.max_splits = count,
            (Objective::Communities, _) => criteria.min_communities = count,
            (_, Some(value)) => _ = criteria.solver_limits.insert(measure, value),
            (_, None) => _ = criteria.solver_limits.remove(&measure),
        })
    }

    /// Sets the criteria's objective.
    #[must_use]
    pub fn with_objective(self, objective: Option<Objective>) -> Rules {
        self.changed(|_, criteria| criteria.objective = objective)
    }

    pub(crate) fn in_words(&self, max_margin: Option<u64>) -> String {
        let criteria = self.criteria();
        let sizes = match (self.min_size, self.max_size) {
            _ if criteria.has_own_sizes() => " with sizes of their own".into(),
            (1, None) => String::new(),
            (min, max) => format!(" of size {}", range(min, max)),
        };
        let mut clauses = vec![plural(self.k, "district") + &sizes];
        clauses.extend(max_margin.map(|most| format!("margin at most {}", grouped(most))));
        clauses.extend(criteria.rules().flat_map(|rule| rule.clauses(criteria)));
        clauses.join(", ")
    }

    pub(crate) fn validate(&self, graph: &Graph) -> Result<(), ModelError> {
        if self.k == 0 {
            return Err(ModelError::NoDistricts);
        }
        let validate = |criteria: &Criteria| criteria.validate(graph, self.k);
        self.criteria.as_deref().map_or(Ok(()), validate).map_err(ModelError::BadCriteria)
    }

    fn changed(mut self, change: impl FnOnce(&mut Rules, &mut Criteria)) -> Rules {
        let mut criteria = self.criteria.take().map(Arc::unwrap_or_clone).unwrap_or_default();
        change(&mut self, &mut criteria);
        self.with_criteria(criteria)
    }
}
