//! What a plan is worth, and why, in plain words.

use fcd_core::{Objective, Outcome};

use super::Plot;
use super::facts::{bound_text, measure_name, value_text};
use super::markup::{Markup, put, sentence};
use super::notes::names_a_unit;
use crate::Record;
use crate::report::{
    disproportion, distance_change, has_counts, short_name, shown_colors, who_wins,
};
use crate::results::verdict::breaches;
use fcd_core::words::{grouped, plural, sample};

const MOST_FAULTS: usize = 12;
const MOST_NAMES: usize = 8;
/// More would not fit the line at the head of a picture.
const MOST_WINNERS: usize = 3;

/// No plan is better than `value`.
#[derive(Debug)]
pub(super) struct Bound {
    pub(super) objective: Objective,
    pub(super) value: u64,
    proof: Option<String>,
}

impl Bound {
    pub(super) fn on_margin(value: u64) -> Bound {
        Bound { objective: Objective::Margin, value, proof: None }
    }

    pub(super) fn of(outcome: &Outcome) -> Option<Bound> {
        let proof = outcome.proof().map(String::from);
        Some(Bound { objective: outcome.objective()?, value: outcome.bound()?, proof })
    }

    pub(super) fn in_record(record: &Record) -> Option<Bound> {
        let proof = record.proof.clone();
        Some(Bound { objective: record.objective?, value: record.bound?.get(), proof })
    }
}

/// The bound, unless it is about the margins of a map that has none.
fn bound<'a>(plot: &'a Plot<'_>) -> Option<&'a Bound> {
    let means_something = |bound: &&Bound| {
        has_counts(plot.instance.graph())
            || matches!(
                bound.objective,
                Objective::Moved | Objective::Splits | Objective::Distance | Objective::Communities
            )
    };
    plot.bound.as_ref().filter(means_something)
}

fn is_valid(plot: &Plot<'_>) -> bool {
    plot.report.is_valid() && plot.is_complete()
}

/// One line, for the head of a picture.
pub(super) fn summary(plot: &Plot<'_>) -> String {
    let report = &plot.report;
    let bound = bound(plot).filter(|_| is_valid(plot));
    let measure = |objective: Objective, text: String| match bound {
        Some(bound) if bound.objective != objective => text,
        Some(bound) if bound.value == report.value(objective) => text + " (proved optimal)",
        Some(bound) => format!("{text} ({})", bound_text(objective, bound.value)),
        None => text,
    };
    let mut parts = vec![plural(plot.plan.labels().len(), "district")];
    parts.extend((!is_valid(plot)).then(|| "the plan is invalid".to_owned()));
    if plot.is_complete() {
        if has_counts(plot.instance.graph()) {
            let graph = plot.instance.graph();
            let has_elections = !plot.instance.rules().criteria().elections.is_empty();
            let winners = shown_colors(graph)
                .into_iter()
                .filter(|&color| report.wins(color) > 0 && !has_elections);
            let wins = |color| format!("{} wins {}", short_name(graph, color), report.wins(color));
            parts.extend(winners.take(MOST_WINNERS).map(wins));
            if has_elections || bound.is_some_and(|it| it.objective == Objective::Proportional) {
                parts.push(measure(
                    Objective::Proportional,
                    Objective::Proportional.describe(report.seats_off()),
                ));
            }
            let in_percent = bound.is_none_or(|bound| bound.objective != Objective::Margin);
            let margin = if in_percent { Objective::Share } else { Objective::Margin };
            let value = value_text(margin, report.value(margin));
            parts.push(measure(margin, format!("worst margin {value}")));
            parts.push(measure(Objective::Close, format!("{} close", report.close())));
        }
        let kept = report.communities().map(|kept| Objective::Communities.describe(kept as u64));
        parts.extend(kept.map(|kept| measure(Objective::Communities, kept)));
        let splits = report.splits().map(|splits| plural(splits, "split"));
        parts.extend(splits.map(|splits| measure(Objective::Splits, splits)));
        let moved = report.moved().map(|moved| format!("{} moved", grouped(moved)));
        parts.extend(moved.map(|moved| measure(Objective::Moved, moved)));
        let criteria = plot.instance.rules().criteria();
        let mean =
            report.distance().map(|it| criteria.describe(Objective::Distance, it.millionths()));
        parts.extend(mean.map(|mean| measure(Objective::Distance, mean)));
        parts.push(plural(report.cut_edges(), "cut edge"));
    }
    parts.join(" · ")
}

/// The head of a page: the verdict, its proof, the rules that it is about, and any warning.
pub(super) fn draw(out: &mut Markup, plot: &Plot<'_>, measures: &Record) {
    let (class, headline, reasons) = judge(plot);
    let concerns = concerns(plot, measures);
    // Green says that a reader need look no further.
    let is_clear = concerns.is_empty() && plot.notes.warnings.is_empty();
    let class = if is_clear || class == "invalid" { class } else { "open" };
    put!(out, "<header id=\"verdict\" class=\"{class}\">"; class);
    out.text("h2", "", headline);
    if let Some(sentence) = who_wins(plot.instance, measures) {
        out.text("p", "wins", sentence);
    }
    if let Some(sentence) = distance_change(plot.instance, measures) {
        out.text("p", "wins", sentence);
    }
    for concern in concerns {
        out.text("p", "warning", concern);
    }
    for reason in &reasons {
        out.text("p", "", reason);
    }
    plot.notes.draw_certification(out);
    // A proof holds only under its rules, so the page states them.
    out.text("p", "note", format!("The rules: {}.", plot.instance.rules_in_words()));
    put!(out, "</header>\n");
}

/// What needs attention in a plan, even if it keeps every rule.
fn concerns(plot: &Plot<'_>, measures: &Record) -> Vec<String> {
    let lopsided = disproportion(plot.instance, measures).map(|it| plot.notes.spelt(&it));
    let water = plot.dataset.and_then(|dataset| crate::across_water(dataset, &plot.plan));
    [lopsided, water, voteless(plot), unlimited_sizes(plot)].into_iter().flatten().collect()
}

/// The paper's graphs count vertices, and leave sizes open on purpose.
fn unlimited_sizes(plot: &Plot<'_>) -> Option<String> {
    let graph = plot.instance.graph();
    let sizes = || plot.report.districts().iter().map(|district| district.size());
    let (least, most) = sizes().min().zip(sizes().max())?;
    let is_weighted = graph.total_size() > graph.vertex_count() as u64;
    let is_unlimited = !plot.instance.rules().limits_sizes();
    (is_weighted && is_unlimited && least < most && is_valid(plot)).then(|| {
        format!(
            "No rule limits the districts' sizes, which run from {} to {}.",
            grouped(least),
            grouped(most)
        )
    })
}

fn judge(plot: &Plot<'_>) -> (&'static str, String, Vec<String>) {
    if !is_valid(plot) {
        return ("invalid", "This plan breaks the rules".into(), faults(plot));
    }
    let Some(Bound { objective, value: bound, proof }) = bound(plot) else {
        return ("valid", "This plan keeps every rule".into(), Vec::new());
    };
    let value = plot.report.value(*objective);
    let [found, limit] =
        [value, objective.shown_bound(*bound)].map(|value| value_text(*objective, value));
    let criteria = plot.instance.rules().criteria();
    let unit = criteria.distance_unit();
    let (achieved, better, beyond) = match objective {
        Objective::Close if criteria.elections.len() > 1 => (
            format!(
                "In {found} of the races, over all districts and elections, the leader is within {} of the runner-up.",
                criteria.close_within
            ),
            "has more close races",
            format!("has more than {}", plural(*bound as usize, "close race")),
        ),
        Objective::Proportional => (
            format!("Its wins are {found} seats off proportion to the votes."),
            "comes nearer",
            format!("comes nearer than {limit}"),
        ),
        Objective::Communities => (
            format!("It keeps {found} of the {}.", plural(criteria.communities.len(), "community")),
            "keeps more",
            format!("keeps more than {limit}"),
        ),
        Objective::Close => (
            format!(
                "In {found} of the {}, the leader is within {} of the runner-up. The worst margin is {}.",
                plural(plot.plan.labels().len(), "district"),
                plot.instance.rules().criteria().close_within,
                plot.report.margin_percent(),
            ),
            "has more close districts",
            format!("has more than {}", plural(*bound as usize, "close district")),
        ),
        Objective::Moved => (
            format!("The units that change district have a total size of {found}."),
            "moves less",
            format!("moves less than {limit}"),
        ),
        Objective::Splits => (
            format!("It has {} of regions.", plural(value as usize, "split")),
            "has fewer splits",
            format!("has fewer than {}", plural(*bound as usize, "split")),
        ),
        Objective::Distance => (
            format!(
                "{}, the mean distance to a district's site is {found}{unit}.",
                if criteria.travel.is_empty() { "In a straight line" } else { "By road" }
            ),
            "has a shorter mean distance",
            format!("has a mean distance below {limit}{unit}"),
        ),
        Objective::Margin | Objective::Share => (
            match value {
                0 => "In no district is one colour ahead of all others.".into(),
                _ => format!(
                    "In no district is the leader ahead of the runner-up by more than {found}."
                ),
            },
            "has a smaller worst margin",
            format!("has a worst margin below {limit}"),
        ),
        other => (
            format!("Its {} is {found}.", measure_name(plot.instance, *other)),
            "does better",
            format!("does better than {limit}"),
        ),
    };
    // A plan is best only by what was asked for.
    let merit = match objective {
        Objective::Close => "the number of close districts".into(),
        Objective::Proportional => "proportion".into(),
        Objective::Communities => "the communities kept".into(),
        Objective::Moved => "the size moved".into(),
        other => format!("its {}", measure_name(plot.instance, *other)),
    };
    let (class, headline, claim) = if value == *bound {
        (
            "proved",
            format!("By {merit}, this plan is proved best"),
            format!("No plan that keeps the rules {better}."),
        )
    } else {
        let claim = format!("A better plan may exist, but none that keeps the rules {beyond}.");
        ("open", format!("By {merit}, this is the best plan found, and is not proved best"), claim)
    };
    let is_private =
        |proof: &&String| plot.hides_points() && names_a_unit(proof, plot.instance.graph());
    let why = proof
        .as_ref()
        .filter(|proof| !is_private(proof))
        .map(|proof| sentence(&format!("why: {proof}")));
    (class, headline, [format!("{achieved} {claim}")].into_iter().chain(why).collect())
}

fn faults(plot: &Plot<'_>) -> Vec<String> {
    let breaches = breaches(plot.instance, &plot.plan, &plot.report, !plot.hides_points());
    let mut faults: Vec<String> = breaches.into_iter().map(|breach| breach.message).collect();
    if let Some(more @ 1..) = faults.len().checked_sub(MOST_FAULTS) {
        faults.truncate(MOST_FAULTS);
        faults.push(format!("and {}", plural(more, "more fault")));
    }
    faults.iter().map(|fault| sentence(fault)).collect()
}

fn voteless(plot: &Plot<'_>) -> Option<String> {
    let empty = plot.report.districts().iter().filter(|district| district.total_count() == 0);
    let names: Vec<_> =
        empty.filter_map(|district| plot.plan.labels().get(district.label())).collect();
    (has_counts(plot.instance.graph()) && !names.is_empty()).then(|| {
        format!(
            "No votes are counted in {}, which no colour wins and which is not close: {}.",
            plural(names.len(), "district"),
            sample(names, MOST_NAMES)
        )
    })
}
