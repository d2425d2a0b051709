//! Each unit's regions, from columns, and the limits on their splits.

use std::sync::Arc;

use fcd_core::words::{plural, quoted, sample};
use fcd_core::{Criteria, Draft, Graph, RegionKind};
use fcd_io::Dataset;
use serde::{Serialize, Serializer};

use super::{Result, RuleOptions};
use crate::error::fail;
use crate::request::spec::Parse;
use crate::request::values::{Limit, NONE};

/// The ids named in a warning.
const SAMPLE: usize = 5;
/// An instance file has no columns, and calls its own regions so.
const OWN: &str = "region";

/// `N`, `none`, or either after `COLUMN=`.
#[derive(Clone, Debug)]
pub(crate) struct SplitLimit {
    kind: Option<String>,
    most: Limit<usize>,
}

impl SplitLimit {
    /// An instance file calls its first kind `region`.
    fn is_of_first_kind(&self, options: &RuleOptions) -> bool {
        let first = options.region.first().map_or(OWN, String::as_str);
        self.kind.as_ref().is_none_or(|kind| kind == first)
    }
}

impl Parse for SplitLimit {
    fn parse(text: &str) -> Result<SplitLimit, String> {
        let (kind, most) =
            text.rsplit_once('=').map_or((None, text), |it| (Some(it.0.into()), it.1));
        Ok(SplitLimit { kind, most: Limit::parse(most)? })
    }
}

impl Serialize for SplitLimit {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match &self.kind {
            Some(kind) => (kind, self.most).serialize(out),
            None => self.most.serialize(out),
        }
    }
}

pub(super) fn limits_first_kind(options: &RuleOptions) -> bool {
    options.max_splits.iter().any(|limit| limit.is_of_first_kind(options))
}

pub(super) fn apply(options: &RuleOptions, dataset: &Dataset, draft: &mut Draft) -> Result<()> {
    if let Some((first, further)) = options.region.split_first() {
        if let Some(twin) =
            further.iter().enumerate().find(|it| options.region[..=it.0].contains(it.1))
        {
            fail!("⟦region⟧ names {} twice", quoted(twin.1));
        }
        if first != OWN || draft.graph.region_count() == 0 {
            let regions = regions(dataset, first)?;
            let graph =
                Graph::clone(&draft.graph).with_regions(regions.iter().map(Option::as_deref));
            draft.graph = Arc::new(graph);
        }
        // The file's further kinds stay if they have limits, which must not vanish in silence.
        let mut old = std::mem::take(&mut draft.criteria.region_kinds);
        for name in further {
            add_kind(name, dataset, draft)?;
            let known = old.iter().position(|kind| kind.name == *name).map(|at| old.remove(at));
            draft.criteria.region_kinds.push(known.unwrap_or_else(|| RegionKind::new(name)));
        }
        old.retain(RegionKind::is_limited);
        draft.criteria.region_kinds.extend(old);
    }
    match options.within.as_deref() {
        Some(NONE) if !dataset.columns().any(|name| name == NONE) => draft.criteria.within = None,
        Some(name) => {
            add_kind(name, dataset, draft)?;
            draft.criteria.within = Some(name.into());
        }
        None => {}
    }
    apply_limits(options, &mut draft.criteria)
}

/// Gives the graph the regions of a column, unless it has them from its file.
fn add_kind(name: &str, dataset: &Dataset, draft: &mut Draft) -> Result<()> {
    let graph = &draft.graph;
    if graph.regions_of_kind(name).is_some() {
        return Ok(());
    }
    let regions = if name == OWN && dataset.graph().region_count() > 0 {
        let own = dataset.graph();
        (0..own.vertex_count()).map(|v| Some(own.region_name(own.region(v)?).into())).collect()
    } else {
        regions(dataset, name)?
    };
    if regions.is_empty() {
        fail!("only the first ⟦region⟧ can be none");
    }
    let graph =
        Graph::clone(graph).with_regions_of_kind(name, regions.iter().map(Option::as_deref));
    draft.graph = Arc::new(graph);
    Ok(())
}

pub(super) fn apply_limits(options: &RuleOptions, criteria: &mut Criteria) -> Result<()> {
    let lists = [(&options.max_splits, false), (&options.max_splits_each, true)];
    for (limits, is_for_each) in lists {
        for limit in limits {
            let name = limit.kind.as_deref().unwrap_or_default();
            let (in_all, each) = if limit.is_of_first_kind(options) {
                (&mut criteria.max_splits, &mut criteria.max_splits_each)
            } else if let Some(kind) = criteria.region_kinds.iter_mut().find(|it| it.name == name) {
                (&mut kind.max_splits, &mut kind.max_splits_each)
            } else {
                fail!(
                    "a limit on splits names {}, which is no kind of region; add ⟦region {name}⟧",
                    quoted(name)
                );
            };
            *(if is_for_each { each } else { in_all }) = limit.most.0;
        }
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
