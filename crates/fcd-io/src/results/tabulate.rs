//! Tables for the terminal: of districts, of a frontier's plans, and of plans side by side.

use fcd_core::{District, Graph, Instance, Objective, Percent, Report};

use super::assignment::Assignment;
use super::district::{DistrictRecord, count_of};
use super::frontier::FrontierRecord;
use super::measures::Score;
use super::record::Record;
use super::verdict::Verdict;
use crate::words::grouped;

/// More colours than this do not get a column each.
const MOST_COLORS: usize = 6;

/// A heading and its cells. It is left out unless some cell has a value.
type Series = (String, Vec<Option<String>>);

fn series<T>(heading: &str, items: &[T], cell: impl Fn(&T) -> Option<String>) -> Series {
    (heading.to_owned(), items.iter().map(cell).collect())
}

/// Each series as a row that starts with its heading.
fn as_rows(all: Vec<Series>) -> Vec<Vec<String>> {
    let filled = all.into_iter().filter(|(_, cells)| cells.iter().any(Option::is_some));
    let row = |(heading, cells): Series| {
        std::iter::once(heading).chain(cells.into_iter().map(Option::unwrap_or_default)).collect()
    };
    filled.map(row).collect()
}

fn as_columns(all: Vec<Series>) -> Vec<Vec<String>> {
    let columns = as_rows(all);
    let row = |index: usize| columns.iter().map(|column| column[index].clone()).collect();
    (0..columns.first().map_or(0, Vec::len)).map(row).collect()
}

fn count(count: usize) -> String {
    grouped(count as u64)
}

fn percent(share: Percent) -> String {
    format!("{:.2}%", 100.0 * share.fraction())
}

fn score(score: Score) -> String {
    format!("{:.3}", f64::from(score))
}

/// A header and a row for each of the first `most` districts. `records` has their scores. The last
/// column is text if the graph has colours: who leads, and whether the district is close.
pub fn district_table(
    instance: &Instance,
    report: &Report,
    names: &Assignment,
    records: &[DistrictRecord],
    most: usize,
) -> Vec<Vec<String>> {
    let (graph, rules, criteria) =
        (instance.graph(), instance.rules(), instance.rules().criteria());
    let districts: Vec<_> = report.districts().iter().take(most).enumerate().collect();
    let column = |heading: &str, cell: &dyn Fn(&District) -> Option<String>| {
        series(heading, &districts, |(_, each)| cell(each))
    };
    let scores = |heading, of: fn(&DistrictRecord) -> Option<Score>| {
        series(heading, &districts, |&(index, _)| of(records.get(index)?).map(score))
    };
    let own_sizes = criteria.districts.iter().any(|each| each.min_size.or(each.max_size).is_some());
    let ideal = graph.total_size() as f64 / rules.k() as f64;
    let deviation = |district: &District| {
        let share = if ideal > 0.0 { district.size() as f64 / ideal - 1.0 } else { 0.0 };
        format!("{:+.2}%", 100.0 * share).replace("-0.00", "+0.00")
    };
    let limits = |district: &District| match rules.size_range(district.label()).into_inner() {
        (min, u64::MAX) => format!("{} or more", grouped(min)),
        (min, max) => format!("{} to {}", grouped(min), grouped(max)),
    };
    let mut all = vec![
        column("district", &|each| Some(names.label(each.label()).into())),
        column("vertices", &|each| Some(count(each.vertex_count()))),
        column("size", &|each| Some(grouped(each.size()))),
        column("deviation", &|each| (!own_sizes).then(|| deviation(each))),
        column("limits", &|each| own_sizes.then(|| limits(each))),
        scores("Polsby-Popper", |record| record.polsby_popper),
        scores("Reock", |record| record.reock),
    ];
    for rule in &criteria.majorities {
        let sums = |name: &str| {
            let mut sums = vec![0; names.labels().len() + 1];
            names
                .districts()
                .iter()
                .zip(graph.attribute(name).unwrap_or_default())
                .for_each(|(&district, value)| sums[district] += value);
            sums
        };
        let (group, total) = (sums(&rule.group), sums(&rule.total));
        // Rounded down, so that a share just short of the limit does not look as if it met it.
        let hundredths = |district: usize| {
            (u128::from(group[district]) * 10_000).checked_div(total[district].into())
        };
        let heading = format!("{}/{}", rule.group, rule.total);
        all.push(column(&heading, &|each| {
            Some(format!("{:.2}%", hundredths(each.label())? as f64 / 100.0))
        }));
    }
    for color in 0..if graph.color_count() <= MOST_COLORS { graph.color_count() } else { 0 } {
        all.push(column(graph.color_name(color), &|each| Some(grouped(count_of(each, color)))));
    }
    if graph.color_count() > 0 {
        let is_close = |each: &District| {
            each.total_count() > 0 && each.margin_percent() <= criteria.close_within
        };
        all.push(column("margin", &|each| Some(grouped(each.margin()))));
        all.push(column("in %", &|each| {
            Some(if each.total_count() > 0 { percent(each.margin_percent()) } else { "-".into() })
        }));
        all.push(column("leader", &|each| {
            Some(format!(
                "{}{}",
                leader_name(graph, each),
                if is_close(each) { ", close" } else { "" }
            ))
        }));
    }
    as_columns(all)
}

pub(crate) fn leader_name<'a>(graph: &'a Graph, district: &District) -> &'a str {
    let nobody = if district.total_count() == 0 { "(no votes)" } else { "(tie)" };
    district.leader().map_or(nobody, |color| graph.color_name(color))
}

/// A header and a row for each plan of a frontier, with its measures.
pub fn frontier_table(frontier: &FrontierRecord) -> Vec<Vec<String>> {
    let plans: Vec<_> = frontier.plans.iter().enumerate().collect();
    let column = |heading, cell: &dyn Fn(&Record) -> Option<String>| {
        series(heading, &plans, |(_, plan)| cell(plan))
    };
    let mut votes = vec![
        column("margin", &|plan| plan.margin_percent.and(plan.margin).map(grouped)),
        column("above bound", &|plan| {
            Some(grouped(plan.margin?.saturating_sub(frontier.lower_bound?)))
        }),
        column("in %", &|plan| plan.margin_percent.map(percent)),
        column("close", &|plan| plan.close.map(count)),
    ];
    if frontier.objective == Objective::Close {
        votes.rotate_right(1);
    }
    let prices = [
        column("moved", &|plan| plan.moved.map(grouped)),
        column("splits", &|plan| plan.splits.map(count)),
        column("cut edges", &|plan| plan.cut_edges.map(count)),
        column("Polsby-Popper", &|plan| plan.polsby_popper.map(score)),
    ];
    let number = series("plan", &plans, |(index, _)| Some(count(index + 1)));
    as_columns([number].into_iter().chain(votes).chain(prices).collect())
}

/// A row for each measure and a column for each plan, headed by its `plan`.
pub fn comparison_table(instance: &Instance, plans: &[Verdict]) -> Vec<Vec<String>> {
    let criteria = instance.rules().criteria();
    let row =
        |heading: &str, cell: &dyn Fn(&Verdict) -> Option<String>| series(heading, plans, cell);
    let sizes =
        |plan: &Verdict| plan.districts.iter().map(|district| district.size).collect::<Vec<_>>();
    let mut all = vec![
        row("", &|plan| plan.plan.clone()),
        row("valid", &|plan| Some(if plan.valid { "yes" } else { "no" }.into())),
        row("districts", &|plan| Some(count(plan.labels.len()))),
        row("smallest size", &|plan| sizes(plan).into_iter().min().map(grouped)),
        row("largest size", &|plan| sizes(plan).into_iter().max().map(grouped)),
        row(&format!("close (within {})", criteria.close_within), &|plan| plan.close.map(count)),
        row("worst margin in %", &|plan| plan.margin_percent.map(percent)),
        row("worst margin", &|plan| plan.margin_percent.and(plan.margin).map(grouped)),
    ];
    for (index, rule) in criteria.majorities.iter().enumerate() {
        all.push(row(&rule.to_string(), &|plan| plan.majorities.get(index).copied().map(count)));
    }
    all.extend([
        row("splits", &|plan| plan.splits.map(count)),
        row("cut edges", &|plan| plan.cut_edges.map(count)),
        row("Polsby-Popper", &|plan| plan.polsby_popper.map(score)),
        row("Reock", &|plan| plan.reock.map(score)),
        row("moved", &|plan| plan.moved.map(grouped)),
    ]);
    as_rows(all)
}
