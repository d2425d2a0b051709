//! The tables of a page: the districts, the split regions, and what changed.

use std::collections::BTreeMap;

use fcd_core::{District, Report};

use super::Plot;
use super::facts::{self, MOST_COLORS, has_counts, if_voted, percent_text, score_text};
use super::markup::{Escaped, Markup, put, sentence};
use super::palette::Color;
use crate::measure::Measured;
use crate::{ShapeScore, grouped, plural};

/// Longer tables end in a count of the rest.
pub(super) const MOST_ROWS: usize = 2000;

/// A column's name, and its text for a district.
type Column<'a> = (&'a str, Box<dyn Fn(&District) -> String + 'a>);

/// The plan in force.
pub(super) struct Start {
    /// By the plan's labels. Units without a district have the next number.
    pub(super) districts: Vec<usize>,
    pub(super) report: Report,
    pub(super) shapes: Option<Measured>,
}

fn scores(shapes: Option<&Measured>) -> Option<&[ShapeScore]> {
    shapes.map(|shapes| shapes.scores.as_slice())
}

/// The plan's own measures, large.
pub(super) fn key_figures(out: &mut Markup, plot: &Plot<'_>, shapes: Option<&Measured>) {
    put!(out, "<dl id=\"key-figures\">");
    for (name, value) in facts::of_plan(plot.instance, &plot.report, scores(shapes)) {
        put!(out, "<div><dt>{}</dt><dd>{value}</dd></div>", Escaped(name));
    }
    put!(out, "</dl>\n");
}

pub(super) fn districts(
    out: &mut Markup,
    plot: &Plot<'_>,
    fills: &[Color],
    shapes: Option<&Measured>,
) {
    let (instance, graph) = (plot.instance, plot.instance.graph());
    let mut columns: Vec<Column<'_>> = vec![
        ("units", Box::new(|d| grouped(d.vertex_count() as u64))),
        ("size", Box::new(|d| grouped(d.size()))),
        ("deviation", Box::new(|d| facts::deviation_text(facts::deviation(instance, d)))),
    ];
    let mut notes = Vec::new();
    if has_counts(graph) {
        for color in (0..graph.color_count()).filter(|_| graph.color_count() <= MOST_COLORS) {
            let count =
                move |d: &District| d.counts().iter().find(|c| c.0 == color).map_or(0, |c| c.1);
            columns.push((facts::short_name(graph, color), Box::new(move |d| grouped(count(d)))));
        }
        let close = instance.rules().criteria().close_within;
        let is_close = move |d: &District| if d.margin_percent() <= close { "yes" } else { "no" };
        columns.push(("margin", Box::new(|d| if_voted(d, grouped(d.margin())))));
        columns.push(("in percent", Box::new(margin_percent)));
        columns.push(("leader", Box::new(|d| facts::leader(graph, d).into())));
        columns.push(("close", Box::new(move |d| if_voted(d, is_close(d).into()))));
        notes.push("A margin is the leader's count less the runner-up's; in percent, of all counts, rounded up.".into());
    }
    if let Some(Measured { scores, caveats, .. }) = shapes {
        columns.push((
            "Polsby-Popper",
            Box::new(|d| score_text(Some(scores[d.label()].polsby_popper))),
        ));
        let mut note =
            "Polsby-Popper sets a district's area against a circle with the same perimeter"
                .to_owned();
        if scores.iter().any(|score| score.reock.is_some()) {
            columns.push(("Reock", Box::new(|d| score_text(scores[d.label()].reock))));
            note += ", and Reock against the smallest circle around it";
        }
        notes.push(note + ". A disc scores 1, and a long thin shape nearly 0.");
        notes.extend(caveats.iter().map(|caveat| sentence(caveat)));
    }
    by_district(out, plot, fills, ["districts", "The districts"], &columns, notes);
}

/// The regions that are split, with the size that each district has of them.
pub(super) fn splits(out: &mut Markup, plot: &Plot<'_>, listed: &[usize]) {
    let graph = plot.instance.graph();
    let (split, regions) =
        (plot.report.split_regions().len(), plural(graph.region_count(), "region"));
    let heading = format!(
        "{} of {regions} {} split",
        grouped(split as u64),
        if split == 1 { "is" } else { "are" }
    );
    if listed.is_empty() {
        put!(out, "<section class=\"table\" id=\"splits\"><h2>{heading}</h2></section>\n");
        return;
    }
    let mut parts: BTreeMap<usize, BTreeMap<usize, u64>> =
        listed.iter().map(|&region| (region, BTreeMap::new())).collect();
    for (v, &district) in plot.plan.districts().iter().enumerate() {
        if let Some(parts) = graph.region(v).and_then(|region| parts.get_mut(&region)) {
            *parts.entry(district).or_insert(0) += graph.size(v);
        }
    }
    out.open_table(
        "splits",
        &heading,
        &["region", "splits", "districts, with the size of each part"],
    );
    for region in listed {
        let part =
            |(&district, &size)| format!("{}\u{A0}({})", plot.plan.label(district), grouped(size));
        let parts: Vec<String> = parts[region].iter().map(part).collect();
        let name = Escaped(graph.region_name(*region));
        put!(out, "<tr data-r=\"{region}\"><td><button>{name}</button></td>");
        out.close_row(&[grouped(parts.len() as u64 - 1), parts.join(", ")]);
    }
    out.close_table(&Vec::from_iter(rest(split, "more region")));
}

/// The plan's measures and each district's, before and after.
pub(super) fn changes(
    out: &mut Markup,
    plot: &Plot<'_>,
    fills: &[Color],
    shapes: Option<&Measured>,
    start: &Start,
) {
    let (instance, graph) = (plot.instance, plot.instance.graph());
    let start_is_complete = start.districts.iter().all(|&d| d < plot.plan.labels().len());
    if plot.is_complete() && start_is_complete {
        let before = facts::of_plan(instance, &start.report, scores(start.shapes.as_ref()));
        out.open_table("change", "The plan, before and after", &["", "before", "after"]);
        for (name, after) in facts::of_plan(instance, &plot.report, scores(shapes)) {
            let before = before.iter().find(|fact| fact.0 == name).map_or("–", |fact| &fact.1);
            put!(out, "<tr>");
            out.close_row(&[&*name, before, &*after]);
        }
        out.close_table(&[]);
    }

    let (mut gained, mut lost) = (vec![0; fills.len()], vec![0; fills.len()]);
    for (v, (&from, &to)) in start.districts.iter().zip(plot.plan.districts()).enumerate() {
        if from != to {
            gained[to] += graph.size(v);
            lost[from] += graph.size(v);
        }
    }
    let earlier = |d: &District, text: &dyn Fn(&District) -> String| {
        let all = start.report.districts();
        all.binary_search_by_key(&d.label(), District::label)
            .map_or("–".into(), |at| text(&all[at]))
    };
    let lead = |d: &District| format!("{} {}", margin_percent(d), facts::leader(graph, d));
    let score = |shapes: Option<&Measured>, d: &District| {
        score_text(shapes.and_then(|shapes| Some(shapes.scores.get(d.label())?.polsby_popper)))
    };
    let mut columns: Vec<Column<'_>> = vec![
        ("size before", Box::new(|d| earlier(d, &|d| grouped(d.size())))),
        ("gained", Box::new(|d| grouped(gained[d.label()]))),
        ("lost", Box::new(|d| grouped(lost[d.label()]))),
        ("after", Box::new(|d| grouped(d.size()))),
    ];
    if has_counts(graph) {
        columns.push(("margin before", Box::new(|d| earlier(d, &lead))));
        columns.push(("after", Box::new(lead)));
    }
    if shapes.is_some() {
        let before = |d: &District| earlier(d, &|d| score(start.shapes.as_ref(), d));
        columns.push(("Polsby-Popper before", Box::new(before)));
        columns.push(("after", Box::new(|d| score(shapes, d))));
    }
    let names = ["district-changes", "Each district, before and after"];
    by_district(out, plot, fills, names, &columns, Vec::new());
}

fn margin_percent(district: &District) -> String {
    if_voted(district, percent_text(district.margin_percent()))
}

fn by_district(
    out: &mut Markup,
    plot: &Plot<'_>,
    fills: &[Color],
    [id, heading]: [&str; 2],
    columns: &[Column<'_>],
    notes: Vec<String>,
) {
    let header = ["district"].into_iter().chain(columns.iter().map(|column| column.0));
    out.open_table(id, heading, &header.collect::<Vec<_>>());
    for district in plot.report.districts().iter().take(MOST_ROWS) {
        let (number, name) = (district.label(), Escaped(plot.plan.label(district.label())));
        put!(
            out,
            "<tr data-d=\"{number}\"><td><button><i style=\"background:{}\"></i>{name}</button></td>",
            fills[number]
        );
        out.close_row(&columns.iter().map(|column| column.1(district)).collect::<Vec<_>>());
    }
    let rest = rest(plot.report.districts().len(), "more district");
    out.close_table(&rest.into_iter().chain(notes).collect::<Vec<_>>());
}

fn rest(rows: usize, noun: &str) -> Option<String> {
    (rows > MOST_ROWS).then(|| format!("And {}.", plural(rows - MOST_ROWS, noun)))
}
