//! Each unit's region, from a column.

use std::sync::Arc;

use fcd_core::words::{plural, quoted, sample};
use fcd_core::{Draft, Graph};
use fcd_io::Dataset;

use super::Result;
use crate::error::fail;
use crate::request::values::NONE;

/// The ids named in a warning.
const SAMPLE: usize = 5;

pub(super) fn apply(option: Option<&str>, dataset: &Dataset, draft: &mut Draft) -> Result<()> {
    // An instance file has no columns, and calls its own regions so.
    let is_own = |name: &str| name == "region" && draft.graph.region_count() > 0;
    if let Some(column) = option.filter(|name| !is_own(name)) {
        let regions = regions(dataset, column)?;
        let graph = Graph::clone(&draft.graph).with_regions(regions.iter().map(Option::as_deref));
        draft.graph = Arc::new(graph);
    }
    Ok(())
}

/// Each unit's region by `COLUMN`, or by the first characters of it for `COLUMN:N`.
fn regions(dataset: &Dataset, option: &str) -> Result<Vec<Option<String>>> {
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
            fail!("⟦region {option}⟧ keeps no character of the column");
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
        for code in regions.iter_mut().flatten() {
            *code = code.chars().take(length).collect();
        }
    }
    Ok(regions)
}
