//! The tables of a page: the districts, the split regions, and what changed.

use std::collections::BTreeMap;

use fcd_core::{District, Division, Regions};
use serde_json::json;

use super::Plot;
use super::markup::{Markup, put, sentence};
use super::palette::Color;
use crate::report::{self, Format, has_counts};
use crate::{Judged, Record};
use fcd_core::words::{grouped, plural};
use fcd_read::Measured;
use fcd_read::with_flags;

/// Longer tables end in a count of the rest.
pub(super) const MOST_ROWS: usize = 2000;

/// The plan's own measures, large.
pub(super) fn key_figures(out: &mut Markup, plot: &Plot<'_>, measures: &Record) {
    let mut figures = report::figures(plot.instance, measures);
    figures.retain(report::Figure::is_brief);
    figures.extend(report::size_figure(plot.instance, &plot.report));
    put!(out, "<dl id=\"key-figures\">");
    for figure in figures {
        put!(out, "<div><dt>{}</dt><dd>{}</dd></div>", figure.label, figure.text);
    }
    put!(out, "</dl>\n");
}

pub(super) fn districts(out: &mut Markup, plot: &Plot<'_>, fills: &[Color], measures: &Record) {
    let records = measures.districts.as_deref().unwrap_or_default();
    let rows = report::district_table(plot.instance, &plot.plan, &plot.report, records, MOST_ROWS);
    let mut notes = Vec::new();
    if has_counts(plot.instance.graph()) {
        notes.push("A margin is the leader's count less the runner-up's; in percent, of all counts, rounded up.".into());
    }
    if let Some(Measured { scores, caveats, .. }) = plot.shapes.as_ref() {
        let mut note =
            "Polsby-Popper sets a district's area against a circle with the same perimeter"
                .to_owned();
        if scores.iter().any(|score| score.reock.is_some()) {
            note += ", and Reock against the smallest circle around it";
        }
        notes.push(note + ". A disc scores 1, and a long thin shape nearly 0.");
        // A run has the caveats among its warnings.
        if plot.notes.origin.is_none() {
            notes.extend(caveats.iter().map(|caveat| sentence(&with_flags(caveat))));
        }
    }
    by_district(out, plot, fills, ["districts", "The districts"], &rows, notes);
}

/// The regions that a page lists, of those that are `split`: the most split first, and then by name.
pub(super) fn listed(regions: &Regions, split: &[(usize, usize)]) -> Vec<usize> {
    let mut split = split.to_vec();
    split.sort_by_key(|&(region, parts)| (std::cmp::Reverse(parts), regions.name(region)));
    split.into_iter().take(MOST_ROWS).map(|(region, _)| region).collect()
}

/// For each kind of region, those that are split, with the size that each district has of them.
pub(super) fn splits(out: &mut Markup, plot: &Plot<'_>) {
    for (division, number) in plot.instance.divisions().zip(1..) {
        let id = if number == 1 { "splits".into() } else { format!("splits-{number}") };
        splits_of(out, plot, &division, &id);
    }
}

fn splits_of(out: &mut Markup, plot: &Plot<'_>, division: &Division<'_>, id: &str) {
    let graph = plot.instance.graph();
    let split = division.regions.split_by(plot.plan.districts());
    let listed = &listed(division.regions, &split);
    let split = split.len();
    let mut regions = plural(division.regions.count(), "region");
    regions.extend(division.name.map(|name| format!(" of {name}")));
    let heading = format!(
        "{} of {regions} {} split",
        grouped(split as u64),
        if split == 1 { "is" } else { "are" }
    );
    if listed.is_empty() {
        put!(out, "<section class=\"table\" id=\"{id}\"><h2>{}</h2></section>\n", &heading; id);
        return;
    }
    let mut parts: BTreeMap<usize, BTreeMap<usize, u64>> =
        listed.iter().map(|&region| (region, BTreeMap::new())).collect();
    for (v, &district) in plot.plan.districts().iter().enumerate() {
        if let Some(parts) = division.regions.of(v).and_then(|region| parts.get_mut(&region)) {
            *parts.entry(district).or_insert(0) += graph.size(v);
        }
    }
    out.open_table(id, &heading, &["region", "splits", "districts, with the size of each part"]);
    for region in listed {
        let part =
            |(&district, &size)| format!("{}\u{A0}({})", plot.plan.label(district), grouped(size));
        let parts: Vec<String> = parts[region].iter().map(part).collect();
        let name = division.regions.name(*region);
        // The map has the outlines of the first kind alone.
        if division.name.is_none() {
            put!(out, "<tr data-r=\"{region}\"><td><button>{name}</button></td>"; region, name);
        } else {
            put!(out, "<tr><td>{name}</td>"; name);
        }
        out.close_row(&[grouped(parts.len() as u64 - 1), parts.join(", ")]);
    }
    out.close_table(&Vec::from_iter(rest(split, "more region")));
}

/// The plan's measures and each district's, before and after.
pub(super) fn changes(
    out: &mut Markup,
    plot: &Plot<'_>,
    fills: &[Color],
    measures: &Record,
    start: &Judged,
) {
    let earlier_measures = &start.measures(plot.instance);
    let graph = plot.instance.graph();
    if plot.is_complete() && start.plan.unassigned().is_empty() {
        let plans = [("before", earlier_measures), ("after", measures)];
        let rows = report::comparison_table(plot.instance, &plans);
        out.table("change", "The plan, before and after", &rows);
    }

    let mut gained = vec![0; fills.len()];
    let mut lost = vec![0; fills.len()];
    for (v, (&from, &to)) in start.plan.districts().iter().zip(plot.plan.districts()).enumerate() {
        if from != to {
            gained[to] += graph.size(v);
            lost[from] += graph.size(v);
        }
    }
    let lead = |district: &District| {
        format!("{} {}", report::margin_percent(district), report::leader(graph, district))
    };
    let score = |measures: &Record, index: usize| {
        let district = measures.districts.iter().flatten().nth(index);
        Format::Score.text(&json!(district.and_then(|district| district.polsby_popper)))
    };
    let mut header = vec!["district", "size before", "gained", "lost", "after"];
    if has_counts(graph) {
        header.extend(["margin before", "after"]);
    }
    if measures.polsby_popper.is_some() {
        header.extend(["Polsby-Popper before", "after"]);
    }
    let mut rows = vec![header.into_iter().map(String::from).collect()];
    let earlier = start.report.districts();
    for (index, now) in plot.plan.named_districts(&plot.report).iter().take(MOST_ROWS).enumerate() {
        let number = now.label();
        let place = earlier.binary_search_by_key(&number, District::label).ok();
        let before = |text: &dyn Fn(usize) -> String| place.map_or("–".into(), text);
        let mut row =
            vec![plot.plan.label(number).into(), before(&|at| grouped(earlier[at].size()))];
        row.extend([gained[number], lost[number], now.size()].map(grouped));
        if has_counts(graph) {
            row.extend([before(&|at| lead(&earlier[at])), lead(now)]);
        }
        if measures.polsby_popper.is_some() {
            row.extend([before(&|at| score(earlier_measures, at)), score(measures, index)]);
        }
        rows.push(row);
    }
    let names = ["district-changes", "Each district, before and after"];
    by_district(out, plot, fills, names, &rows, Vec::new());
}

/// A table whose rows, after its header, are the plan's districts and start with their labels.
pub(super) fn by_district(
    out: &mut Markup,
    plot: &Plot<'_>,
    fills: &[Color],
    [id, heading]: [&str; 2],
    rows: &[Vec<String>],
    notes: Vec<String>,
) {
    out.open_table(id, heading, &rows[0]);
    for (district, row) in plot.report.districts().iter().zip(&rows[1..]) {
        let number = district.label();
        put!(
            out,
            "<tr data-d=\"{number}\"><td><button><i style=\"background:{}\"></i>{}</button></td>",
            fills[number], &row[0];
            number
        );
        out.close_row(&row[1..]);
    }
    let rest = rest(plot.report.districts().len(), "more district");
    out.close_table(&rest.into_iter().chain(notes).collect::<Vec<_>>());
}

pub(super) fn rest(rows: usize, noun: &str) -> Option<String> {
    (rows > MOST_ROWS).then(|| format!("And {}.", plural(rows - MOST_ROWS, noun)))
}
