//! Limits on every district's sum of a column, or on its ratio of two.

use std::fmt;

use fcd_core::{ColumnLimit, Draft, Percent};
use fcd_io::{Dataset, Error, Tolerance};

use super::{NO_K, Result, add_attributes, require_part};
use crate::error::fail;
use crate::request::spec::Parse;
use crate::request::values::Limit;

const FORM: &str =
    "expected COL=3.5%, COL=900..1200 or GROUP/TOTAL=40%..60%, where an end may be left out";

#[derive(Clone, Debug)]
pub(crate) struct LimitRule {
    /// With a tolerance, its ends are still to be worked out.
    limit: ColumnLimit,
    tolerance: Option<Tolerance>,
}

impl Parse for LimitRule {
    fn parse(text: &str) -> Result<LimitRule, String> {
        let (subject, range) = text.rsplit_once('=').ok_or(FORM)?;
        let mut limit = ColumnLimit::default();
        limit.column = subject.trim().into();
        let Some((min, max)) = range.split_once("..") else {
            let tolerance =
                range.trim_end().ends_with('%').then(|| Tolerance::parse(range)).ok_or(FORM)?;
            return Ok(LimitRule { limit, tolerance: Some(tolerance?) });
        };
        let ends = [min, max].map(|end| Some(end.trim()).filter(|end| !end.is_empty()));
        if ends.iter().flatten().all(|end| end.ends_with('%')) {
            let (group, total) = subject.split_once('/').ok_or(FORM)?;
            (limit.column, limit.total) = (group.trim().into(), Some(total.trim().into()));
            [limit.min_percent, limit.max_percent] = parse_ends::<Percent>(ends)?;
        } else {
            [limit.min, limit.max] =
                parse_ends::<u64>(ends).map_err(|why| format!("{why}; {FORM}"))?;
        }
        Ok(LimitRule { limit, tolerance: None })
    }
}

fn parse_ends<T: Parse + Ord + fmt::Display>(
    [min, max]: [Option<&str>; 2],
) -> Result<[Option<T>; 2], String> {
    match [min.map(T::parse).transpose()?, max.map(T::parse).transpose()?] {
        [None, None] => Err(FORM.into()),
        [Some(min), Some(max)] if min > max => Err(format!("{min} is more than {max}")),
        ends => Ok(ends),
    }
}

impl fmt::Display for LimitRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A batch's fingerprint has this, so it is the form that files keep.
        f.write_str(&serde_json::to_string(&self.limit).map_err(|_| fmt::Error)?)?;
        self.tolerance.iter().try_for_each(|tolerance| tolerance.fmt(f))
    }
}

/// Any rules that are given replace all those of the file. There are so many `seats`, if not k.
pub(super) fn apply(
    rules: &[Limit<LimitRule>],
    dataset: &Dataset,
    seats: Option<usize>,
    draft: &mut Draft,
) -> Result<()> {
    draft.criteria.limits.retain(|_| rules.is_empty());
    for LimitRule { limit, tolerance } in rules.iter().flat_map(|rule| &rule.0) {
        let mut limit = limit.clone();
        add_attributes([&mut limit.column].into_iter().chain(&mut limit.total), dataset, draft)?;
        if let Some(total) = &limit.total {
            require_part(&draft.graph, [&limit.column, total], "⟦limit⟧ takes GROUP/TOTAL")?;
        }
        if let Some(tolerance) = tolerance {
            let k = draft.k.ok_or_else(|| Error::new(NO_K))?;
            if seats.is_some_and(|seats| seats != k) {
                fail!("districts with several seats have no equal share; give ⟦limit⟧ a range");
            }
            let total = draft.graph.attribute(&limit.column).into_iter().flatten().sum();
            let (min, max) = tolerance.size_range(total, k);
            (limit.min, limit.max) = (Some(min), Some(max));
        }
        draft.criteria.limits.push(limit);
    }
    Ok(())
}
