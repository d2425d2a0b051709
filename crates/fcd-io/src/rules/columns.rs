//! The rules that read columns: regions and majorities.

use std::sync::Arc;

use fcd_core::{Draft, Graph};

use super::{NONE, RuleOptions};
use crate::Dataset;
use crate::error::{Error, Result, fail};
use crate::words::{plural, quoted, sample};

/// The ids named in a warning.
const SAMPLE: usize = 5;

pub(super) fn apply(options: &RuleOptions, dataset: &mut Dataset, draft: &mut Draft) -> Result<()> {
    if options.region.is_none() && options.majority.is_empty() {
        return Ok(());
    }
    let mut graph = Graph::clone(&draft.graph);
    // An instance file has no columns, and calls its own regions so.
    let is_own = |name: &&str| *name == "region" && graph.region_count() > 0;
    if let Some(column) = options.region.as_deref().filter(|name| !is_own(name)) {
        let regions = regions(dataset, column)?;
        graph = graph.with_regions(regions.iter().map(Option::as_deref));
    }
    if !options.majority.is_empty() {
        draft.criteria.majorities.clear();
    }
    for rule in options.majority.iter().filter_map(|limit| limit.0.as_ref()) {
        for name in [&rule.0.group, &rule.0.total] {
            if graph.attribute(name).is_none() {
                graph = graph.with_attribute(name, dataset.counts_in(name)?).map_err(Error::new)?;
            }
        }
        let sum = |name: &str| graph.attribute(name).into_iter().flatten().sum::<u64>();
        if sum(&rule.0.group) > sum(&rule.0.total) {
            let (group, total) = (quoted(&rule.0.group), quoted(&rule.0.total));
            dataset.note(format!(
                "{group} adds up to more than {total}; --majority takes N:GROUP/TOTAL"
            ));
        }
        draft.criteria.majorities.push(rule.0.clone());
    }
    draft.graph = Arc::new(graph);
    Ok(())
}

/// Each unit's region by `COLUMN`, or by the first characters of it for `COLUMN:N`.
fn regions(dataset: &mut Dataset, option: &str) -> Result<Vec<Option<String>>> {
    let is_column = dataset.columns().any(|name| name == option);
    if option == NONE && !is_column {
        return Ok(Vec::new());
    }
    let prefix = option.rsplit_once(':').filter(|_| !is_column);
    let prefix = prefix.and_then(|(column, length)| Some((column, length.parse::<usize>().ok()?)));
    let column = prefix.map_or(option, |(column, _)| column);
    let mut regions = dataset.labels_in(column)?;
    let blank: Vec<usize> = (0..regions.len()).filter(|&v| regions[v].is_none()).collect();
    if blank.len() == regions.len() {
        fail!("the column {} is empty, so it names no regions", quoted(column));
    }
    if !blank.is_empty() {
        let ids = sample(blank.iter().map(|&v| dataset.graph().id(v)), SAMPLE);
        dataset.note(format!(
            "{} names no region for {}: {ids}",
            quoted(column),
            plural(blank.len(), "unit")
        ));
    }
    if let Some((_, length)) = prefix {
        if length == 0 {
            fail!("--region {option} keeps no character of the column");
        }
        let numeric = || {
            regions.iter().flatten().filter(|code| code.bytes().all(|byte| byte.is_ascii_digit()))
        };
        let lengths = (numeric().map(String::len).min(), numeric().map(String::len).max());
        if let (Some(shortest), Some(longest)) = lengths
            && shortest != longest
        {
            dataset.note(format!(
                "the codes in {} have {shortest} to {longest} digits; if leading zeros were lost, their first {length} are not the region",
                quoted(column)
            ));
        }
        regions.iter_mut().flatten().for_each(|code| *code = code.chars().take(length).collect());
    }
    Ok(regions)
}
