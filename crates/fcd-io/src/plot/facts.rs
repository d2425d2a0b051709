//! A plan's measures, named and formatted alike wherever a picture shows them.

use fcd_core::{District, Graph, Instance, Objective, Percent, Report};

use crate::{ShapeScore, grouped};

/// More colours than this do not get a column each.
pub(super) const MOST_COLORS: usize = 6;
/// A colour's name of so many letters fits beside a bar.
pub(super) const SHORT: usize = 12;

/// Without any, a plan only balances sizes, and has no margins to show.
pub(crate) fn has_counts(graph: &Graph) -> bool {
    graph.color_totals().iter().any(|&total| total > 0)
}

pub(super) fn measure_name(objective: Objective) -> &'static str {
    match objective {
        Objective::Margin => "largest margin",
        Objective::Share => "largest margin in percent",
        Objective::Close => "close districts",
        Objective::Moved => "size moved",
        other => other.name(),
    }
}

pub(super) fn value_text(objective: Objective, value: u64) -> String {
    match objective {
        Objective::Share => Percent::from_hundredths(value).to_string(),
        _ => grouped(value),
    }
}

pub(super) fn bound_text(objective: Objective, bound: u64) -> String {
    let side = if objective == Objective::Close { "upper" } else { "lower" };
    format!("{side} bound {}", value_text(objective, bound))
}

/// With both decimals, so that a column lines up.
pub(super) fn percent_text(percent: Percent) -> String {
    format!("{:.2}%", 100.0 * percent.fraction())
}

/// A district without counts has no margin, which is not the same as a tie.
pub(super) fn if_voted(district: &District, text: String) -> String {
    if district.total_count() > 0 { text } else { "–".into() }
}

pub(super) fn leader<'a>(graph: &'a Graph, district: &District) -> &'a str {
    match district.leader() {
        _ if district.total_count() == 0 => "(no votes)",
        Some(color) => short_name(graph, color),
        None => "(tie)",
    }
}

/// A long name without the words that all colours' names start with: `Dem` for `E_20_PRES.Dem`.
pub(super) fn short_name(graph: &Graph, color: usize) -> &str {
    let (name, count) = (graph.color_name(color), graph.color_count());
    let names = || (0..count).map(|color| graph.color_name(color));
    if !(2..=MOST_COLORS).contains(&count) || names().all(|name| name.chars().count() <= SHORT) {
        return name;
    }
    let is_shared =
        |&end: &usize| names().all(|other| other.len() > end && other.starts_with(&name[..end]));
    let word_ends = name.match_indices(['.', '_', ' ']).map(|(at, _)| at + 1);
    &name[word_ends.take_while(is_shared).last().unwrap_or(0)..]
}

/// From the district's own size range, if it has one, and else from an equal share, in percent.
pub(crate) fn deviation(instance: &Instance, district: &District) -> f64 {
    let rules = instance.rules();
    let own = rules.criteria().districts.get(district.label());
    let ideal = match own.and_then(|own| own.min_size.zip(own.max_size)) {
        Some((least, most)) => (least as f64).midpoint(most as f64),
        None => instance.graph().total_size() as f64 / rules.k() as f64,
    };
    if ideal > 0.0 { 100.0 * (district.size() as f64 / ideal - 1.0) } else { 0.0 }
}

pub(super) fn deviation_text(deviation: f64) -> String {
    format!("{deviation:+.2}%").replace("-0.00", "+0.00")
}

/// The measures of a complete plan that its input allows, by name. The largest margin stands
/// beside the close districts, since those can be bought with a lopsided one.
pub(super) fn of_plan(
    instance: &Instance,
    report: &Report,
    scores: Option<&[ShapeScore]>,
) -> Vec<(String, String)> {
    let (criteria, districts) = (instance.rules().criteria(), report.districts());
    let mut facts = Vec::new();
    let mut add = |name: &str, value: String| facts.push((name.to_owned(), value));
    let out_of =
        |count: usize| format!("{} of {}", grouped(count as u64), grouped(districts.len() as u64));
    if has_counts(instance.graph()) {
        add(measure_name(Objective::Margin), grouped(report.margin()));
        add(measure_name(Objective::Share), percent_text(report.margin_percent()));
        add(&format!("close (within {})", criteria.close_within), out_of(report.close()));
    }
    for (rule, &count) in criteria.majorities.iter().zip(report.majorities()) {
        add(&rule.to_string(), out_of(count));
    }
    let deviations = districts.iter().map(|district| deviation(instance, district).abs());
    add("largest size deviation", format!("{:.2}%", deviations.fold(0.0, f64::max)));
    if let Some(splits) = report.splits() {
        add("region splits", grouped(splits as u64));
    }
    if let Some(moved) = report.moved() {
        add(measure_name(Objective::Moved), grouped(moved));
    }
    let mean = |score: fn(&ShapeScore) -> Option<f64>| {
        let each = districts.iter().map(|district| score(scores?.get(district.label())?));
        Some(score_text(Some(each.sum::<Option<f64>>()? / districts.len() as f64)))
    };
    let means = [("Polsby-Popper", mean(|s| Some(s.polsby_popper))), ("Reock", mean(|s| s.reock))];
    for (name, mean) in means {
        mean.into_iter().for_each(|mean| add(&format!("mean {name}"), mean));
    }
    add("cut edges", grouped(report.cut_edges() as u64));
    facts
}

pub(super) fn score_text(score: Option<f64>) -> String {
    score.filter(|score| score.is_finite()).map_or("–".into(), |score| format!("{score:.3}"))
}
