//! The rule on districts in which a group has a majority.

use std::fmt;
use std::sync::Arc;

use fcd_core::words::quoted;
use fcd_core::{Draft, Graph, Majority, Percent};
use fcd_io::{Dataset, Error};

use super::Result;
use crate::error::fail;
use crate::request::spec::Parse;
use crate::request::values::Limit;

/// `N:GROUP/TOTAL` or `N:GROUP/TOTAL:SHARE`, where the attributes are still columns to be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MajorityRule(Majority);

impl Parse for MajorityRule {
    fn parse(text: &str) -> Result<MajorityRule, String> {
        const FORM: &str = "expected N:GROUP/TOTAL, such as 2:BVAP/VAP, and perhaps a share after that, as in :55%";
        let (count, rest) = text.split_once(':').ok_or(FORM)?;
        let (columns, share) = match rest.rsplit_once(':') {
            Some((columns, share)) => (columns, Some(share)),
            None => (rest, None),
        };
        let count = usize::parse(count.trim()).map_err(|_| FORM)?;
        let (group, total) = columns.split_once('/').ok_or(FORM)?;
        let mut rule = Majority::new(count, group.trim(), total.trim());
        if let Some(share) = share {
            rule.percent = Percent::parse(share)?;
        }
        Ok(MajorityRule(rule))
    }
}

impl fmt::Display for MajorityRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Majority { districts, group, total, percent, .. } = &self.0;
        write!(f, "{districts}:{group}/{total}:{percent}")
    }
}

/// Any rules that are given replace all those of the file.
pub(super) fn apply(
    rules: &[Limit<MajorityRule>],
    dataset: &Dataset,
    draft: &mut Draft,
) -> Result<()> {
    if rules.is_empty() {
        return Ok(());
    }
    let mut graph = Graph::clone(&draft.graph);
    draft.criteria.majorities.clear();
    for MajorityRule(rule) in rules.iter().filter_map(|limit| limit.0.as_ref()) {
        for name in [&rule.group, &rule.total] {
            if graph.attribute(name).is_none() {
                graph = graph.with_attribute(name, dataset.counts_in(name)?).map_err(Error::new)?;
            }
        }
        let sum = |name: &str| graph.attribute(name).into_iter().flatten().sum::<u64>();
        if sum(&rule.group) > sum(&rule.total) {
            let (group, total) = (quoted(&rule.group), quoted(&rule.total));
            fail!(
                "{group} adds up to more than {total}, so it is no part of that; ⟦majority⟧ takes N:GROUP/TOTAL"
            );
        }
        draft.criteria.majorities.push(rule.clone());
    }
    draft.graph = Arc::new(graph);
    Ok(())
}
