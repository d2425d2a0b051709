//! What a plan is worth, and why, in plain words.

use fcd_core::{Objective, Outcome};

use super::Plot;
use super::facts::{bound_text, measure_name, value_text};
use super::markup::{Markup, put, sentence};
use super::notes::names_a_unit;
use crate::Record;
use crate::report::{disproportion, has_counts, short_name, shown_colors};
use crate::results::verdict::breaches;
use fcd_core::words::{grouped, plural, sample};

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

/// The head of a page: what the plan is, the verdict, and any concern. Returns the proof.
pub(super) fn draw(out: &mut Markup, plot: &Plot<'_>, measures: &Record) -> Option<String> {
    let graph = plot.instance.graph();
    let (class, headline, claim) = judge(plot);
    let concerns = concerns(plot, measures);
    // Green says that a reader need look no further.
    let is_clear = concerns.is_empty() && plot.notes.warnings.is_empty();
    let class = if is_clear || class == "invalid" { class } else { "open" };
    let (districts, units) =
        (plural(plot.plan.labels().len(), "district"), plural(graph.vertex_count(), "unit"));
    let amount = plot.notes.names.amount(graph.total_size());
    out.text(
        "p",
        "lead",
        format!("This plan divides {units}, with {amount} in all, into {districts}."),
    );
    put!(out, "<header id=\"verdict\" class=\"{class}\">"; class);
    out.text("h2", "", headline);
    out.text("p", "", claim);
    for concern in concerns {
        out.text("p", "warning", concern);
    }
    plot.notes.draw_pointer(out);
    put!(out, "</header>\n");
    let proof = bound(plot).filter(|_| is_valid(plot))?.proof.as_ref()?;
    let is_private = plot.hides_points() && names_a_unit(proof, graph);
    // A proof holds only under its rules.
    let rules = plot.instance.rules_in_words();
    (!is_private).then(|| format!("{} The rules: {rules}.", sentence(&format!("why: {proof}"))))
}

/// What needs attention in a plan, even if it keeps every rule.
fn concerns(plot: &Plot<'_>, measures: &Record) -> Vec<String> {
    let lopsided = disproportion(plot.instance, measures)
        .map(|_| "Its seats are not in proportion to the votes.".into());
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

fn judge(plot: &Plot<'_>) -> (&'static str, String, String) {
    if !is_valid(plot) {
        let first = breaches(plot.instance, &plot.plan, &plot.report, !plot.hides_points());
        let more = if first.len() > 1 { " The table of rules has the other faults." } else { "" };
        let first = first.first().map_or(String::new(), |fault| sentence(&fault.message));
        return ("invalid", "This plan breaks the rules".into(), first + more);
    }
    let Some(Bound { objective, value: bound, .. }) = bound(plot) else {
        return (
            "valid",
            "This plan keeps every rule".into(),
            "It was judged by the rules in the table below, and by no others.".into(),
        );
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
            format!("It moves {} to other districts.", plot.notes.names.amount(value)),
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
        Objective::Moved => "how much it moves".into(),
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
    (class, headline, format!("{achieved} {claim}"))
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
