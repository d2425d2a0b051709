//! The parts that the summaries of `solve`, `improve`, `check` and `frontier` share.

use fcd_core::{Instance, Objective, Outcome, Percent, Report, Status};
use fcd_io::{
    Assignment, DistrictRecord, Record, Score, Verdict, grouped, plural, printable, sample,
};

use crate::terminal;

/// More districts, or broken rules, than this are left to the output file.
const MOST_ROWS: usize = 60;
const MOST_BREACHES: usize = 40;
/// The districts or regions named in a line.
const SAMPLE: usize = 10;

/// One line on the graph and its rules.
pub(crate) fn heading(instance: &Instance) -> String {
    let (graph, rules, criteria) =
        (instance.graph(), instance.rules(), instance.rules().criteria());
    let name = instance.name().map_or(String::new(), |name| format!("{}: ", printable(name)));
    let own_sizes = criteria.districts.iter().any(|each| each.min_size.or(each.max_size).is_some());
    let sizes = match (rules.min_size(), rules.max_size()) {
        _ if own_sizes => " with sizes of their own".into(),
        (1, None) => String::new(),
        (min, None) => format!(" of size {} or more", grouped(min)),
        (min, Some(max)) if min == max => format!(" of size {}", grouped(min)),
        (min, Some(max)) => format!(" of size {} to {}", grouped(min), grouped(max)),
    };
    let locked = criteria.districts.iter().filter(|each| each.locked).count();
    let limits = [
        rules
            .max_margin()
            .filter(|_| graph.color_count() > 0)
            .map(|most| format!("margin at most {}", grouped(most))),
        criteria.max_margin_percent.map(|most| format!("margin at most {most}")),
        criteria.min_close.map(|least| format!("at least {least} close")),
        criteria.max_splits.map(|most| format!("at most {}", plural(most, "split"))),
        criteria.max_cut_edges.map(|most| format!("at most {}", plural(most, "cut edge"))),
        criteria.max_moved.map(|most| format!("at most {} moved", grouped(most))),
        (locked > 0).then(|| format!("{locked} locked")),
        (!criteria.allowed.is_empty())
            .then(|| format!("{} restricted", plural(criteria.allowed.len(), "vertex"))),
    ];
    let majorities =
        criteria.majorities.iter().map(|rule| format!("{} where {rule}", rule.districts));
    let limits: String =
        limits.into_iter().flatten().chain(majorities).map(|limit| format!(", {limit}")).collect();
    format!(
        "{name}{}, {}; {}{sizes}{}\n",
        plural(graph.vertex_count(), "vertex"),
        plural(graph.edge_count(), "edge"),
        plural(rules.k(), "district"),
        printable(&limits)
    )
}

/// The status, with the value against its bound and the proof of that, or with the reason.
pub(crate) fn verdict(instance: &Instance, outcome: &Outcome, reason: Option<&str>) -> String {
    let (status, reason) = (outcome.status(), reason.map(printable));
    let bound = outcome.objective().zip(outcome.bound());
    let informative =
        bound.filter(|&(objective, bound)| objective.cost(bound, instance.rules().k()) > 0);
    let proof =
        informative.and(outcome.proof()).map(|proof| format!("proof: {}.\n", printable(proof)));
    let proof = proof.unwrap_or_default();
    let Some(plan) = outcome.plan() else {
        let beyond = informative.map(|(objective, bound)| match objective {
            Objective::Margin => format!("; no plan has a margin below {}", grouped(bound)),
            _ => format!("; no plan beats {}", objective.describe(bound)),
        });
        return format!(
            "{status}: {}{}\n{proof}",
            reason.unwrap_or_default(),
            beyond.unwrap_or_default()
        );
    };
    let finding = match (bound, instance.rules().max_margin()) {
        (Some((objective, bound)), _) => {
            let value = plan.report().value(objective);
            format!("{}, {}", objective.describe(value), against(objective, value, bound, status))
        }
        (None, _) if instance.graph().color_count() == 0 => "a plan within the rules".into(),
        (None, Some(limit)) => {
            format!("margin {}, within the limit of {}", grouped(plan.margin()), grouped(limit))
        }
        (None, None) => format!("margin {}, within the rules", plan.report().margin_percent()),
    };
    let reason = reason.map_or(String::new(), |reason| format!(" ({reason})"));
    format!("{status}: {finding}{reason}\n{proof}")
}

fn against(objective: Objective, value: u64, bound: u64, status: Status) -> String {
    match (objective, status) {
        (Objective::Close, Status::Optimal) => "equal to the proved ceiling".into(),
        (Objective::Close, _) => format!("against a proved ceiling of {bound}"),
        (_, Status::Optimal) => "equal to the proved lower bound".into(),
        (Objective::Share, _) => {
            format!("against a lower bound of {}", Percent::from_hundredths(bound))
        }
        _ => format!("{} above the lower bound of {}", grouped(value - bound), grouped(bound)),
    }
}

/// What ran, for how long.
pub(crate) fn run(record: &Record) -> String {
    format!(
        "{}, {:.2} s, seed {}",
        record.algorithm.as_deref().unwrap_or_default(),
        record.seconds,
        record.seed
    )
}

pub(crate) fn table(
    instance: &Instance,
    report: &Report,
    names: &Assignment,
    records: &[DistrictRecord],
) -> String {
    let rows = fcd_io::district_table(instance, report, names, records, MOST_ROWS);
    let leader =
        rows.first().filter(|_| instance.graph().color_count() > 0).map(|row| row.len() - 1);
    let hidden = report.districts().len().saturating_sub(MOST_ROWS);
    let mut text = terminal::table(&rows, leader.as_slice());
    if hidden > 0 {
        text += &format!("... and {}; --json has them all\n", plural(hidden, "more district"));
    }
    text
}

/// The plan as a whole, without a line break at the end. The close districts never come without the
/// worst margin, since more of them can be bought by packing the rest.
pub(crate) fn measures(
    instance: &Instance,
    report: &Report,
    names: &Assignment,
    scores: [Option<Score>; 2],
) -> String {
    let (graph, mut text) = (instance.graph(), String::new());
    if graph.color_count() > 0 {
        let (districts, band) = (
            plural(report.districts().len(), "district"),
            instance.rules().criteria().close_within,
        );
        text += &format!(
            "{} of {districts} close (within {band}); worst margin {}\n",
            report.close(),
            report.margin_percent()
        );
        let silent: Vec<_> =
            report.districts().iter().filter(|each| each.total_count() == 0).collect();
        if !silent.is_empty() {
            let labels = sample(silent.iter().map(|each| names.label(each.label())), SAMPLE);
            text += &format!(
                "No votes, and so counted as close with margin 0: district {}\n",
                printable(&labels)
            );
        }
    }
    if !report.split_regions().is_empty() {
        let regions = report.split_regions().iter().map(|&(region, _)| graph.region_name(region));
        text += &format!("Split regions: {}\n", printable(&sample(regions, SAMPLE)));
    }
    let score =
        |name: &str, score: Option<Score>| Some(format!("mean {name} {:.3}", f64::from(score?)));
    let parts = [
        report.moved().map(|moved| format!("{} moved", grouped(moved))),
        report.splits().map(|splits| plural(splits, "split")),
        Some(plural(report.cut_edges(), "cut edge")),
        score("Polsby-Popper", scores[0]),
        score("Reock", scores[1]),
    ];
    text + &parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// A line for each rule that a plan breaks.
pub(crate) fn breaches(verdict: &Verdict) -> String {
    let lines = verdict.violations.iter().take(MOST_BREACHES);
    let mut text: String =
        lines.map(|breach| format!("  - {}\n", printable(&breach.message))).collect();
    if let Some(more @ 1..) = verdict.violations.len().checked_sub(MOST_BREACHES) {
        text += &format!("  ... and {more} more; --json has them all\n");
    }
    text
}

/// All that is said of a run: its rules, its verdict and, if it has one, its plan.
pub(crate) fn of_run(instance: &Instance, outcome: &Outcome, record: &Record) -> String {
    let text = heading(instance) + &verdict(instance, outcome, record.reason.as_deref());
    let Some(plan) = outcome.plan() else {
        let hint = match outcome.status() == Status::Infeasible
            && instance.graph().components().0 > 1
        {
            true => {
                "\nThe graph is not connected: `inspect` lists its parts, and --link-islands joins them.\n"
            }
            false => "",
        };
        return format!("{text}({})\n{hint}", run(record));
    };
    let (names, records) =
        (Assignment::named(instance, plan), record.districts.as_deref().unwrap_or_default());
    let whole = measures(instance, plan.report(), &names, [record.polsby_popper, record.reock]);
    format!(
        "{text}\n{}\n{whole} ({})\n",
        table(instance, plan.report(), &names, records),
        run(record)
    )
}
