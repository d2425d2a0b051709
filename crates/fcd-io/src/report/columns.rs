//! The measures of each district, as the columns of tables and GIS files.

use fcd_core::words::range;
use fcd_core::{District, Graph, Instance, Report};
use serde_json::{Value, json};

use super::cells::{
    Format, capacity_used, deviation, has_counts, leader, short_name, with_distance_unit,
};
use super::measures::shown_colors;
use crate::results::district::count_of;
use crate::{Assignment, DistrictRecord};

/// A measure of each district. Tables and GIS files each take those that have a name for them.
#[derive(Debug)]
pub(crate) struct Column {
    /// Its field in a GIS file.
    pub(crate) key: Option<String>,
    /// Its heading in a table.
    pub(crate) label: Option<String>,
    pub(crate) format: Format,
    pub(crate) values: Vec<Value>,
}

/// The columns of a plan's districts. `records` has their scores.
pub(crate) fn district_columns(
    instance: &Instance,
    plan: &Assignment,
    report: &Report,
    records: &[DistrictRecord],
) -> Vec<Column> {
    let graph = instance.graph();
    let rules = instance.rules();
    let districts = plan.named_districts(report);
    let mut columns = Vec::new();
    let mut add = |key: &str, label: &str, format, value: &dyn Fn(usize, &District) -> Value| {
        let name = |name: &str| (!name.is_empty()).then(|| name.to_owned());
        let values = districts.iter().enumerate().map(|(index, each)| value(index, each)).collect();
        columns.push(Column { key: name(key), label: name(label), format, values });
    };

    add("units", "units", Format::Count, &|_, each| json!(each.vertex_count()));
    add("size", "size", Format::Count, &|_, each| json!(each.size()));
    let own_sizes = rules.criteria().has_own_sizes();
    let heading = if own_sizes { "" } else { "deviation" };
    add("deviation_percent", heading, Format::SignedPercent, &|_, each| {
        json!(deviation(instance, each))
    });
    if own_sizes {
        let min = |each: &District| *rules.size_range(each.label()).start();
        let max = |each: &District| {
            Some(*rules.size_range(each.label()).end()).filter(|&max| max < u64::MAX)
        };
        add("", "limits", Format::Words, &|_, each| json!(range(min(each), max(each))));
        add("min_size", "", Format::Count, &|_, each| json!(min(each)));
        add("max_size", "", Format::Count, &|_, each| json!(max(each)));
    }
    if instance.sites().is_some() {
        if districts.iter().any(|each| capacity_used(instance, each).is_some()) {
            add("capacity_used_percent", "full", Format::Percent, &|_, each| {
                json!(capacity_used(instance, each))
            });
        }
        let heading = with_distance_unit(instance, "distance");
        add("distance", &heading, Format::Length, &|_, each| json!(each.distance()));
        add("longest_distance", "longest", Format::Length, &|_, each| {
            json!(each.longest_distance())
        });
    }
    if districts.iter().any(|each| each.kept_percent().is_some()) {
        add("kept_percent", "kept", Format::Percent, &|_, each| json!(each.kept_percent()));
    }
    if records.iter().any(|record| record.polsby_popper.is_some()) {
        let score = |index: usize, _: &District| json!(records[index].polsby_popper);
        add("polsby_popper", "Polsby-Popper", Format::Score, &score);
    }
    if records.iter().any(|record| record.reock.is_some()) {
        add("reock", "Reock", Format::Score, &|index, _| json!(records[index].reock));
    }
    for (group, total) in shown_attributes(instance) {
        let own = attribute_sums(graph, plan.districts(), group);

        let Some(total) = total else {
            add(&format!("{group}_sum"), group, Format::Count, &|_, each| json!(own[each.label()]));
            continue;
        };
        let all = attribute_sums(graph, plan.districts(), total);
        // Rounded down, so that a share just short of a minimum does not look as if it met it.
        let hundredths = |at: usize| (u128::from(own[at]) * 10_000).checked_div(all[at].into());
        add(
            &format!("{group}_of_{total}_percent"),
            &ratio_name(group, total),
            Format::Percent,
            &|_, each| json!(hundredths(each.label()).map(|it| it as f64 / 100.0)),
        );
    }
    if !has_counts(graph) {
        return columns;
    }

    let shown = shown_colors(graph);
    for &color in &shown {
        add("", short_name(graph, color), Format::Count, &|_, each| json!(count_of(each, color)));
    }
    if shown.len() < graph.color_count() {
        let listed =
            |each: &District| shown.iter().map(|&color| count_of(each, color)).sum::<u64>();
        add("", "others", Format::Count, &|_, each| json!(each.total_count() - listed(each)));
    }
    // A district without counts has no margin, which is not the same as a tie.
    let if_voted =
        |each: &District, value| if each.total_count() > 0 { value } else { Value::Null };
    let band = rules.criteria().close_within;
    add("margin", "margin", Format::Count, &|_, each| if_voted(each, json!(each.margin())));
    add("margin_percent", "in %", Format::Percent, &|_, each| {
        if_voted(each, json!(each.margin_percent()))
    });
    add("", "leader", Format::Words, &|_, each| json!(leader(graph, each)));
    add("leader", "", Format::Words, &|_, each| {
        json!(each.leader().map(|color| graph.color_name(color)))
    });
    if rules.criteria().elections.is_empty() {
        add("close", "close", Format::Words, &|_, each| if_voted(each, json!(each.is_close(band))));
    } else {
        let close = |each: &District| {
            instance.contests().filter(|&it| each.in_contest(it).is_close(band)).count()
        };
        add("close_in", "close in", Format::Count, &|_, each| json!(close(each)));
    }
    columns
}

/// The columns that rules are about, each with its total if it is a share.
pub(crate) fn shown_attributes(instance: &Instance) -> Vec<(&String, Option<&String>)> {
    let criteria = instance.rules().criteria();
    let majorities = criteria.majorities.iter().map(|it| (&it.group, Some(&it.total)));
    let mut shown = Vec::new();
    for names in majorities.chain(criteria.limits.iter().map(|it| (&it.column, it.total.as_ref())))
    {
        if !shown.contains(&names) {
            shown.push(names);
        }
    }
    shown
}

/// `A/B`, or `Black/Total (VAP)` for the nested columns `all.VAP.Black` and `all.VAP.Total`.
pub(crate) fn ratio_name(group: &str, total: &str) -> String {
    match group.rsplit_once('.').zip(total.rsplit_once('.')) {
        Some(((parent, group), (other, total))) if parent == other => {
            format!("{group}/{total} ({})", parent.rsplit('.').next().unwrap_or(parent))
        }
        _ => format!("{group}/{total}"),
    }
}

/// By district, up to the last that has a vertex.
pub(crate) fn attribute_sums(graph: &Graph, assignment: &[usize], name: &str) -> Vec<u64> {
    let mut sums = vec![0; assignment.iter().max().map_or(0, |last| last + 1)];
    for (&district, value) in assignment.iter().zip(graph.attribute(name).unwrap_or(&[])) {
        sums[district] += value;
    }
    sums
}
