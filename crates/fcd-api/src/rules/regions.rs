//! Each unit's regions, from columns, and the limits on their splits.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use fcd_core::toolkit::{leader, unite};
use fcd_core::words::{plural, quoted, sample};
use fcd_core::{Criteria, Draft, Graph, RegionKind};
use fcd_io::{Dataset, Error, Loss};
use serde::{Serialize, Serializer};

use super::{Result, RuleOptions};
use crate::error::fail;
use crate::request::spec::Parse;
use crate::request::values::{Limit, NONE};

/// The ids named in a message.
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
        self.kind.as_ref().is_none_or(|kind| {
            kind == first || first.split_once('=').is_some_and(|(name, _)| name.trim() == kind)
        })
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
            let regions = of_units(dataset, first)?;
            let graph =
                Graph::clone(&draft.graph).with_regions(regions.iter().map(Option::as_deref));
            draft.graph = Arc::new(graph);
        }
        // The file's further kinds stay if they have limits, which must not vanish in silence.
        let mut old = std::mem::take(&mut draft.criteria.region_kinds);
        for option in further {
            let name = add_kind(option, dataset, draft)?;
            let known = old.iter().position(|kind| kind.name == name).map(|at| old.remove(at));
            draft.criteria.region_kinds.push(known.unwrap_or_else(|| RegionKind::new(name)));
        }
        if !further.is_empty() && first != NONE && dataset.columns().next().is_some() {
            require_distinct_names(dataset, &options.region)?;
        }
        old.retain(RegionKind::is_limited);
        draft.criteria.region_kinds.extend(old);
    }
    match options.within.as_deref() {
        Some(NONE) if !dataset.columns().any(|name| name == NONE) => draft.criteria.within = None,
        Some(option) => draft.criteria.within = Some(add_kind(option, dataset, draft)?.into()),
        None => {}
    }
    apply_limits(options, &mut draft.criteria)
}

/// Gives the graph the regions of a column, unless it has them from its file. Returns their kind's name.
fn add_kind<'a>(option: &'a str, dataset: &Dataset, draft: &mut Draft) -> Result<&'a str> {
    let (graph, name) = (&draft.graph, kind_name(dataset, option));
    let is_named = name != option;
    match graph.regions_of_kind(name) {
        Some(known) if is_named => {
            let known =
                (0..graph.vertex_count()).map(|v| Some(known.name(known.of(v)?).to_owned()));
            if !known.eq(of_units(dataset, option)?) {
                fail!("two kinds of region are both called {}", quoted(name));
            }
            return Ok(name);
        }
        Some(_) => return Ok(name),
        None => {}
    }
    if is_named
        && dataset.columns().any(|column| column == name)
        && of_units(dataset, name)? != of_units(dataset, option)?
    {
        fail!("⟦region {option}⟧: another column is called {}", quoted(name));
    }
    let regions = if name == OWN && dataset.graph().region_count() > 0 {
        let own = dataset.graph();
        (0..own.vertex_count()).map(|v| Some(own.region_name(own.region(v)?).into())).collect()
    } else {
        of_units(dataset, option)?
    };
    if regions.is_empty() {
        fail!("only the first ⟦region⟧ can be none");
    }
    let graph =
        Graph::clone(graph).with_regions_of_kind(name, regions.iter().map(Option::as_deref));
    draft.graph = Arc::new(graph);
    Ok(name)
}

/// The `NAME` of `NAME=COLUMN`, or else all of it.
pub(crate) fn kind_name<'a>(dataset: &Dataset, option: &'a str) -> &'a str {
    dataset.given_name(option).map_or(option, |(name, _)| name)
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

/// Each unit's region by `COLUMN`, by its first characters for `COLUMN:N`, or by several for `A+B`.
pub(crate) fn of_units(dataset: &Dataset, option: &str) -> Result<Vec<Option<String>>> {
    let option = dataset.given_name(option).map_or(option, |(_, columns)| columns);
    let is_column = dataset.columns().any(|name| name == option);
    if option == NONE && !is_column {
        return Ok(Vec::new());
    }
    let mut parts = option.split(|letter| letter == '+' && !is_column);
    let mut regions = codes(dataset, parts.next().unwrap_or(option))?;
    for part in parts {
        for (region, code) in regions.iter_mut().zip(codes(dataset, part)?) {
            *region = region.take().zip(code).map(|(region, code)| format!("{region}, {code}"));
        }
    }
    if regions.iter().all(Option::is_none) {
        fail!("the column {} is empty, so it names no regions", quoted(option));
    }
    let graph = dataset.graph();
    let blank: Vec<usize> = (0..regions.len())
        .filter(|&v| regions[v].is_none() && graph.size(v) + graph.votes(v) > 0)
        .collect();
    if !blank.is_empty() {
        let ids = sample(blank.iter().map(|&v| graph.id(v)), SAMPLE);
        let what = format!(
            "{} names no region for {}, whose splits would not count: {ids}",
            quoted(option),
            plural(blank.len(), "unit")
        );
        dataset.loss(Loss::BlankRegions, &what, "fill in the column")?;
    }
    Ok(regions)
}

pub(crate) fn codes(dataset: &Dataset, option: &str) -> Result<Vec<Option<String>>> {
    let prefix = option.rsplit_once(':').filter(|_| dataset.columns().all(|name| name != option));
    let Some((column, length)) =
        prefix.and_then(|(column, length)| Some((column, length.parse::<usize>().ok()?)))
    else {
        return dataset.labels_in(option);
    };
    if length == 0 {
        fail!("⟦region {option}⟧ keeps no character of the column");
    }
    let mut codes = dataset.labels_in(column)?;
    let numeric =
        codes.iter().flatten().filter(|code| code.bytes().all(|byte| byte.is_ascii_digit()));
    let digits: BTreeSet<usize> = numeric.map(String::len).collect();
    if let (Some(shortest), Some(longest)) = (digits.first(), digits.last())
        && shortest != longest
    {
        fail!(
            "the codes in {} have {shortest} to {longest} digits, so their first {length} may not be the region; restore their leading zeros, or give the regions a column",
            quoted(column)
        );
    }
    for code in codes.iter_mut().flatten() {
        *code = code.chars().take(length).collect();
    }
    Ok(codes)
}

/// Fails if one name stands for two places: its units lie apart, in different regions of a coarser kind.
fn require_distinct_names(dataset: &Dataset, kinds: &[String]) -> Result<()> {
    let graph = dataset.graph();
    let mut all = kinds
        .iter()
        .map(|kind| Ok((kind, of_units(dataset, kind)?)))
        .collect::<Result<Vec<_>>>()?;
    all.sort_by_cached_key(|(_, regions)| regions.iter().collect::<BTreeSet<_>>().len());
    let Some(((coarse, areas), finer)) = all.split_first() else { return Ok(()) };
    for (fine, names) in finer {
        let within = graph.edges().filter(|&(u, v)| names[u] == names[v]);
        let (count, piece_of) = graph.with_edges(within).map_err(Error::new)?.components();
        // Pieces are of one place if they share a coarser region.
        let mut places = Vec::from_iter(0..count);
        let mut piece_in = BTreeMap::new();
        for v in 0..graph.vertex_count() {
            unite(
                &mut places,
                piece_of[v],
                *piece_in.entry((&names[v], &areas[v])).or_insert(piece_of[v]),
            );
        }
        let mut place_of = BTreeMap::new();
        let mut scattered = BTreeSet::new();
        for v in (0..graph.vertex_count()).filter(|&v| graph.size(v) > 0) {
            let place = leader(&mut places, piece_of[v]);
            if *place_of.entry(&names[v]).or_insert(place) != place {
                scattered.extend(&names[v]);
            }
        }
        if !scattered.is_empty() {
            let listed = sample(scattered.into_iter().map(quoted), SAMPLE);
            let what =
                format!("one name in {} stands for places that lie apart: {listed}", quoted(fine));
            dataset.loss(
                Loss::ScatteredRegions,
                &what,
                &format!("tell them apart with ⟦region {coarse}+{fine}⟧"),
            )?;
        }
    }
    Ok(())
}
