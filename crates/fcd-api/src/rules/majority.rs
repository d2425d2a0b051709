//! The rule on districts in which a group has a majority.

use std::fmt;

use fcd_core::{Draft, Majority, Percent};
use fcd_io::Dataset;

use super::{Result, add_attributes, require_part};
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
    let mut rules: Vec<Majority> =
        rules.iter().filter_map(|limit| Some(limit.0.clone()?.0)).collect();
    add_attributes(
        rules.iter_mut().flat_map(|rule| [&mut rule.group, &mut rule.total]),
        dataset,
        draft,
    )?;
    for rule in &rules {
        require_part(&draft.graph, [&rule.group, &rule.total], "⟦majority⟧ takes N:GROUP/TOTAL")?;
    }
    draft.criteria.majorities = rules;
    Ok(())
}
