//! Limits on every district's sum of a column, or on its ratio of two.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::words::{grouped, range};
use crate::{Criteria, Graph, Percent, Sums};

/// Limits that every district keeps. A district in which both columns of a ratio are 0 keeps any.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ColumnLimit {
    /// The [attribute](Graph::attribute) that is added up.
    pub column: String,
    /// Its smallest sum.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min: Option<u64>,
    /// Its largest sum.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max: Option<u64>,
    /// For a ratio, the attribute that it is a part of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub total: Option<String>,
    /// The smallest ratio.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_percent: Option<Percent>,
    /// The largest ratio.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_percent: Option<Percent>,
}

/// One end of a [`ColumnLimit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitEnd {
    /// The limit's place among the criteria's.
    pub(super) rule: u32,
    /// Its place among the quotas' columns. A total follows it.
    column: u32,
    pub(super) is_upper: bool,
    value: Threshold,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Threshold {
    Sum(u64),
    Ratio(Percent),
}

impl ColumnLimit {
    /// The column and, for a ratio, the total.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        [&self.column].into_iter().chain(&self.total)
    }

    /// `A` or `A/B`.
    pub fn subject(&self) -> String {
        Vec::from_iter(self.names().map(String::as_str)).join("/")
    }

    pub(super) fn validate(&self, graph: &Graph) -> Result<(), String> {
        for name in self.names() {
            graph.require_attribute(name, "a limit")?;
        }
        let (of_sum, of_ratio) = (self.min.or(self.max), self.min_percent.or(self.max_percent));
        if of_sum.is_some() == self.total.is_some() || of_ratio.is_some() != self.total.is_some() {
            return Err(r#"a limit has "min" or "max", or else "total" with "min_percent" or "max_percent""#.into());
        }
        Ok(())
    }
}

impl fmt::Display for ColumnLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limits = match (self.min_percent, self.max_percent) {
            (Some(min), Some(max)) => format!("{min} to {max}"),
            (Some(min), None) => format!("{min} or more"),
            (None, Some(max)) => format!("at most {max}"),
            (None, None) => range(self.min.unwrap_or(0), self.max),
        };
        write!(f, "{} {limits}", self.subject())
    }
}

impl Criteria {
    /// The majorities' columns come before those of the limits.
    pub(super) fn first_column_of_limit(&self, rule: usize) -> usize {
        2 * self.majorities.len() + self.limits[..rule].iter().flat_map(ColumnLimit::names).count()
    }

    pub(super) fn limit_ends(&self) -> impl Iterator<Item = LimitEnd> {
        self.limits.iter().enumerate().flat_map(|(rule, limit)| {
            let column = self.first_column_of_limit(rule) as u32;
            let ends =
                [(limit.min, limit.min_percent, false), (limit.max, limit.max_percent, true)];
            ends.into_iter().filter_map(move |(sum, ratio, is_upper)| {
                let value = sum.map(Threshold::Sum).or(ratio.map(Threshold::Ratio))?;
                Some(LimitEnd { rule: rule as u32, column, is_upper, value })
            })
        })
    }
}

impl LimitEnd {
    /// The part of the [excess](Self::excess) that adds up over vertices.
    #[inline(always)]
    pub(super) fn linear_part(self, sums: impl Sums) -> i128 {
        let sum = sums.column(self.column as usize);
        let value = match self.value {
            Threshold::Sum(_) => sum.into(),
            Threshold::Ratio(share) => share.excess(sum, sums.column(self.column as usize + 1)),
        };
        if self.is_upper { value } else { -value }
    }

    /// The rest of it. A limit beyond all totals is cut down, so that products with it fit.
    #[inline(always)]
    pub(super) fn offset(self) -> i64 {
        let Threshold::Sum(limit) = self.value else { return 0 };
        let limit = limit.min(Graph::MAX_TOTAL + 1) as i64;
        if self.is_upper { -limit } else { limit }
    }

    /// Above 0 if the limit is broken.
    #[inline]
    pub(super) fn excess(self, sums: impl Sums) -> i128 {
        self.linear_part(sums) + i128::from(self.offset())
    }

    /// The excess in the column's own unit.
    #[inline(always)]
    pub(super) fn missing(self, sums: impl Sums) -> f64 {
        let sum = sums.column(self.column as usize) as f64;
        let above = match self.value {
            Threshold::Sum(limit) => sum - limit as f64,
            Threshold::Ratio(share) => {
                sum - share.fraction() * sums.column(self.column as usize + 1) as f64
            }
        };
        if self.is_upper { above } else { -above }
    }

    /// "A is at most 12".
    pub(super) fn describe(self, criteria: &Criteria) -> String {
        let side = if self.is_upper { "most" } else { "least" };
        format!(
            "{} is at {side} {}",
            criteria.limits[self.rule as usize].subject(),
            self.threshold()
        )
    }

    /// "has A 13, above the limit of 12". A ratio is rounded away from the limit.
    pub(crate) fn describe_breach(self, criteria: &Criteria, sums: impl Sums) -> String {
        let sum = sums.column(self.column as usize) as u64;
        let found = match self.value {
            Threshold::Sum(_) => grouped(sum),
            Threshold::Ratio(_) => {
                let total = u128::from(sums.column(self.column as usize + 1) as u64).max(1);
                let scaled = u128::from(sum) * u128::from(Percent::WHOLE.hundredths());
                let hundredths =
                    if self.is_upper { scaled.div_ceil(total) } else { scaled / total };
                format!("{}.{:02}%", hundredths / 100, hundredths % 100)
            }
        };
        let side = if self.is_upper { "above the limit" } else { "below the minimum" };
        let subject = criteria.limits[self.rule as usize].subject();
        format!("has {subject} {found}, {side} of {}", self.threshold())
    }

    fn threshold(self) -> String {
        match self.value {
            Threshold::Sum(limit) => grouped(limit),
            Threshold::Ratio(share) => share.to_string(),
        }
    }
}
