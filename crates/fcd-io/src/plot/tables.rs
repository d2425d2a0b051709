//! The tables of a plan's page: its measures, its rules, its districts and its split regions.

use std::collections::BTreeMap;

use fcd_core::{Division, Regions};

use super::markup::{Markup, put, sentence};
use super::palette::Color;
use super::table::{Link, MOST_ROWS, Table};
use super::{Plot, rules};
use crate::Record;
use crate::report::{self, has_counts};
use fcd_core::words::{grouped, plural};
use fcd_read::Measured;
use fcd_read::with_flags;

/// The measures that belong under "Who wins".
const OF_VOTES: [&str; 8] = [
    "wins",
    "seats_off",
    "close",
    "margin_percent",
    "margin",
    "efficiency_gap",
    "mean_median",
    "partisan_bias",
];

/// The plan's own measures, large: those of the votes, or the others.
pub(super) fn key_figures(out: &mut Markup, plot: &Plot<'_>, measures: &Record, of_votes: bool) {
    if !plot.is_complete() {
        return;
    }
    let mut figures = report::figures(plot.instance, measures);
    figures.extend(report::size_figure(plot.instance, &plot.report));
    figures.retain(|figure| figure.is_brief() && OF_VOTES.contains(&figure.key) == of_votes);
    put!(out, "<dl class=\"key-figures\">");
    for figure in figures {
        put!(out, "<div><dt>{}</dt><dd>{}</dd></div>", figure.label, figure.text);
    }
    put!(out, "</dl>\n");
}

pub(super) fn rules(out: &mut Markup, plot: &Plot<'_>, measures: &Record) {
    let findings = rules::findings(plot.instance, plot, measures, !plot.hides_points());
    let mut rows = vec![["rule", "kept", "what it asks", "this plan"].map(String::from).to_vec()];
    for finding in findings {
        rows.push(vec![finding.topic.into(), finding.answer(), finding.demand, finding.found]);
    }
    Table::new("rules", "Whether the plan keeps each", &rows).draw(out);
}

pub(super) fn districts(out: &mut Markup, plot: &Plot<'_>, fills: &[Color], measures: &Record) {
    let records = measures.districts.as_deref().unwrap_or_default();
    let mut rows =
        report::district_table(plot.instance, &plot.plan, &plot.report, records, MOST_ROWS);
    if let Some(heading) = rows[0].iter_mut().find(|heading| *heading == "size") {
        *heading = plot.notes.names.size().into();
    }
    let mut notes = Vec::new();
    if has_counts(plot.instance.graph()) {
        notes.push("A margin is the leader's count less the runner-up's; in percent, of all counts, rounded up.".into());
    }
    notes.extend(shape_note(plot.shapes.as_ref()));
    // A run has the caveats among its warnings.
    let caveats = plot
        .shapes
        .iter()
        .flat_map(|shapes| &shapes.caveats)
        .filter(|_| plot.notes.origin.is_none());
    notes.extend(caveats.map(|caveat| sentence(&with_flags(caveat))));
    by_district(plot, fills, Table::new("districts", "Each district", &rows))
        .with_notes(notes)
        .draw(out);
}

/// What the measures of shape mean.
pub(super) fn shape_note(shapes: Option<&Measured>) -> Option<String> {
    let has_reock = shapes?.scores.iter().any(|score| score.reock.is_some());
    Some(format!(
        "Polsby-Popper sets a district's area against a circle with the same perimeter{}. A disc scores 1, and a long \
         thin shape nearly 0. A cut edge is a pair of neighbouring units in different districts, so fewer mean shorter borders.",
        if has_reock { ", and Reock against the smallest circle around it" } else { "" }
    ))
}

/// The regions that a page lists, of those that are `split`: the most split first, and then by name.
pub(super) fn listed(regions: &Regions, split: &[(usize, usize)]) -> Vec<usize> {
    let mut split = split.to_vec();
    split.sort_by_key(|&(region, parts)| (std::cmp::Reverse(parts), regions.name(region)));
    split.into_iter().take(MOST_ROWS).map(|(region, _)| region).collect()
}

/// For each kind of region, those that are split, with the size that each district has of them.
pub(super) fn splits(out: &mut Markup, plot: &Plot<'_>, has_outlines: bool) {
    for (division, number) in plot.instance.divisions().zip(1..) {
        let id = if number == 1 { "splits".into() } else { format!("splits-{number}") };
        // The map has the outlines of the first kind alone.
        splits_of(out, plot, &division, &id, has_outlines && division.name.is_none());
    }
}

fn splits_of(
    out: &mut Markup,
    plot: &Plot<'_>,
    division: &Division<'_>,
    id: &str,
    has_outlines: bool,
) {
    let (graph, names) = (plot.instance.graph(), &plot.notes.names);
    let split = division.regions.split_by(plot.plan.districts());
    let listed = &listed(division.regions, &split);
    let split = split.len();
    let kind = names.kind(division.name);
    let heading = format!(
        "{}{} of {} {} split",
        if kind == "region" { String::new() } else { format!("{kind}: ") },
        grouped(split as u64),
        plural(division.regions.count(), "region"),
        if split == 1 { "is" } else { "are" }
    );
    let mut parts: BTreeMap<usize, BTreeMap<usize, u64>> =
        listed.iter().map(|&region| (region, BTreeMap::new())).collect();
    for (v, &district) in plot.plan.districts().iter().enumerate() {
        if let Some(parts) = division.regions.of(v).and_then(|region| parts.get_mut(&region)) {
            *parts.entry(district).or_insert(0) += graph.size(v);
        }
    }
    let mut rows =
        vec![[kind, "splits", "districts, with the size of each part"].map(String::from).to_vec()];
    for region in listed {
        let part =
            |(&district, &size)| format!("{}\u{A0}({})", plot.plan.label(district), grouped(size));
        let parts: Vec<String> = parts[region].iter().map(part).collect();
        let name = names.region(division.name, division.regions.name(*region));
        rows.push(vec![name.into(), grouped(parts.len() as u64 - 1), parts.join(", ")]);
    }
    let links =
        listed.iter().filter(|_| has_outlines).map(|region| Link::Outline(region.to_string()));
    Table::new(id, &heading, &rows).with_links(links).out_of(split, "more region").draw(out);
}

/// For a table whose rows, after its header, are the plan's districts.
pub(super) fn by_district<'a>(plot: &Plot<'_>, fills: &[Color], table: Table<'a>) -> Table<'a> {
    let districts = plot.plan.named_districts(&plot.report);
    let links = districts.iter().map(|it| Link::District(it.label(), fills[it.label()]));
    table.with_links(links).out_of(districts.len(), "more district")
}
