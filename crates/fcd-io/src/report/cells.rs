//! How numbers and colours' names are written.

use fcd_core::{Distance, District, Graph, Instance};
use serde_json::{Value, json};

use fcd_core::words::grouped;

/// A colour's name of so many letters fits beside a bar.
pub(crate) const SHORT: usize = 12;
/// Among more colours, names are taken to have nothing in common.
const MOST_SHORTENED: usize = 24;

/// How a value is written for a reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `1,200`
    Count,
    /// `6.00%`, with both decimals so that a column lines up.
    Percent,
    /// `+0.57%`
    SignedPercent,
    /// `0.25`
    Seats,
    /// `0.390`
    Score,
    /// `5.672`, or with more decimals if it is small, and fewer if it is large.
    Length,
    /// Text, or `yes` and `no`.
    Words,
}

impl Format {
    /// A dash for null.
    pub fn text(self, value: &Value) -> String {
        match (self, value, value.as_f64()) {
            (_, Value::String(text), _) => text.clone(),
            (_, Value::Bool(truth), _) => if *truth { "yes" } else { "no" }.into(),
            (_, _, None) => "–".into(),
            (Format::Percent, _, Some(number)) => format!("{number:.2}%"),
            (Format::SignedPercent, _, Some(number)) => {
                format!("{number:+.2}%").replace("-0.00", "+0.00")
            }
            (Format::Seats, _, Some(number)) => format!("{number:.2}"),
            (Format::Score, _, Some(number)) => format!("{number:.3}"),
            (Format::Length, _, Some(number)) if number >= 100.0 => format!("{number:.1}"),
            (Format::Length, _, Some(number)) if number >= 0.1 => format!("{number:.3}"),
            (Format::Length, _, Some(number)) => {
                Distance::new(number).unwrap_or_default().to_string()
            }
            (Format::Count | Format::Words, ..) => grouped(value.as_u64().unwrap_or(0)),
        }
    }
}

/// A district's margin in percent. Without counts it has none, which is not the same as a tie.
pub(crate) fn margin_percent(district: &District) -> String {
    let share = (district.total_count() > 0).then(|| district.margin_percent());
    Format::Percent.text(&json!(share))
}

/// Without any, a plan only balances sizes, and has no margins to show.
pub(crate) fn has_counts(graph: &Graph) -> bool {
    graph.color_totals().iter().any(|&total| total > 0)
}

/// A district without counts has no leader, which is not the same as a tie.
pub(crate) fn leader<'a>(graph: &'a Graph, district: &District) -> &'a str {
    match district.leader() {
        _ if district.total_count() == 0 => "(no votes)",
        Some(color) => short_name(graph, color),
        None => "(tie)",
    }
}

/// A long name without the words that all colours' names start with: `Dem` for `E_20_PRES.Dem`.
pub(crate) fn short_name(graph: &Graph, color: usize) -> &str {
    let name = graph.color_name(color);
    let count = graph.color_count();
    let names = || (0..count).map(|color| graph.color_name(color));
    if !(2..=MOST_SHORTENED).contains(&count) || names().all(|name| name.chars().count() <= SHORT) {
        return name;
    }
    let is_shared =
        |&end: &usize| names().all(|other| other.len() > end && other.starts_with(&name[..end]));
    let word_ends = name.match_indices(['.', '_', ' ']).map(|(at, _)| at + 1);
    &name[word_ends.take_while(is_shared).last().unwrap_or(0)..]
}

/// A heading for distances, with their unit.
pub(crate) fn with_distance_unit(instance: &Instance, heading: &str) -> String {
    match instance.rules().criteria().distance_unit() {
        "" => heading.into(),
        unit => format!("{heading} in{unit}"),
    }
}

/// In percent of the district's own largest size, if it has one.
pub(crate) fn capacity_used(instance: &Instance, district: &District) -> Option<f64> {
    let capacity = instance.rules().criteria().districts.get(district.label())?.max_size?;
    (capacity > 0).then(|| 100.0 * district.size() as f64 / capacity as f64)
}

/// In percent, from the middle of the district's own limits or, if no district has any, from an
/// equal share. A capacity alone gives no size to aim for.
pub(crate) fn deviation(instance: &Instance, district: &District) -> Option<f64> {
    let rules = instance.rules();
    let ideal = if rules.criteria().has_own_sizes() {
        let (min, max) = rules.size_range(district.label()).into_inner();
        (min > 1 && max < u64::MAX).then(|| (min as f64).midpoint(max as f64))?
    } else {
        instance.graph().total_size() as f64 / rules.k() as f64
    };
    Some(if ideal > 0.0 { 100.0 * (district.size() as f64 / ideal - 1.0) } else { 0.0 })
}
