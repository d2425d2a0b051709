//! The summary of one plan, found or judged.

use fcd_core::words::{grouped, plural, printable, sample};
use fcd_core::{Distance, Instance, Objective, Percent, Seats};
use fcd_io::report::{
    Better, comparison_table, disproportion, distance_change, district_table, election_table,
    figures, who_wins,
};
use fcd_io::{Judged, ObjectiveValue, Record, Verdict};

use crate::Spelling;
use crate::answer::Checked;
use crate::answer::text::aligned;

/// More districts, or broken rules, than this are left to the result.
const MOST_ROWS: usize = 60;
const MOST_BREACHES: usize = 40;
/// The districts or regions named in a line.
const SAMPLE: usize = 10;

/// One line on the graph and its rules.
pub(super) fn heading(instance: &Instance) -> String {
    let graph = instance.graph();
    let name = instance.name().map_or(String::new(), |name| format!("{name}: "));
    let line = format!(
        "{name}{}, {}; {}",
        plural(graph.vertex_count(), "vertex"),
        plural(graph.edge_count(), "edge"),
        instance.rules_in_words()
    );
    format!("{}\n", printable(&line))
}

pub(super) fn of_run(
    instance: &Instance,
    record: &Record,
    judged: Option<&Judged>,
    water: &str,
    spelling: Spelling,
) -> String {
    let text =
        heading(instance) + &verdict(instance, record) + water + &wins(instance, record, spelling);
    let algorithm = record.algorithm.as_deref().unwrap_or_default();
    let run = format!("({algorithm}, {:.2} s, seed {})\n", record.seconds, record.seed);
    let Some(judged) = judged else { return text + &run };
    let table = districts(instance, judged, record);
    format!("{text}\n{table}\n{} {run}", measures(instance, judged, record))
}

/// Who wins, and whether that is in proportion.
pub(super) fn wins(instance: &Instance, record: &Record, spelling: Spelling) -> String {
    let warning = disproportion(instance, record)
        .map(|sentence| sentence + &spelling.message(" ⟦wins proportional⟧ asks for that."));
    let lines = who_wins(instance, record).into_iter().chain(warning);
    let table = election_table(instance, record)
        .map(|rows| format!("\n{}", aligned(&rows, |column| column == 0)));
    lines.map(|line| format!("{}\n", printable(&line))).chain(table).collect()
}

/// The status, with the value against its bound and the proof of that, or with the reason.
pub(super) fn verdict(instance: &Instance, record: &Record) -> String {
    let status = &record.status;
    let criteria = instance.rules().criteria();
    let reason = record.reason.as_deref().map(printable);
    let bound = record.objective.zip(record.bound.map(ObjectiveValue::get));
    let informative =
        bound.filter(|&(objective, bound)| instance.rules().cost(objective, bound) > 0);
    let proof = informative.and(record.proof.as_deref());
    let proof = proof.map_or(String::new(), |proof| format!("proof: {}.\n", printable(proof)));
    let Some(margin) = record.margin else {
        let beyond = informative.map_or(String::new(), |(objective, bound)| match objective {
            Objective::Margin => format!("; no plan has a margin below {}", grouped(bound)),
            _ => format!(
                "; no plan beats {}",
                criteria.describe(objective, objective.shown_bound(bound))
            ),
        });
        return format!("{status}: {}{beyond}\n{proof}", reason.unwrap_or_default());
    };
    let finding =
        match (bound.zip(record.value), record.margin_percent, instance.rules().max_margin()) {
            (Some(((objective, bound), value)), ..) => {
                format!(
                    "{}, {}",
                    criteria.describe(objective, value.get()),
                    against(objective, value.get(), bound, criteria.distance_unit())
                )
            }
            // An end of a range.
            (None, ..) if let Some((value, bound)) = record.value.zip(record.bound) => {
                format!(
                    "{}, against a bound of {}",
                    plural(value.get() as usize, "win"),
                    bound.get()
                )
            }
            (None, None, _) => "a plan within the rules".into(),
            (None, _, Some(limit)) => {
                format!("margin {}, within the limit of {}", grouped(margin), grouped(limit))
            }
            (None, Some(share), None) => format!("margin {share}, within the rules"),
        };
    let reason = reason.map_or(String::new(), |reason| format!(" ({reason})"));
    format!("{status}: {finding}{reason}\n{proof}")
}

fn against(objective: Objective, value: u64, bound: u64, unit: &str) -> String {
    match objective {
        _ if objective.seeks_most() && value == bound => "equal to the proved ceiling".into(),
        _ if objective.seeks_most() => format!("against a proved ceiling of {bound}"),
        _ if value == bound => "equal to the proved lower bound".into(),
        Objective::Proportional => format!("against a lower bound of {}", Seats(bound)),
        Objective::Share => format!("against a lower bound of {}", Percent::from_hundredths(bound)),
        Objective::Distance => {
            let bound = Distance::from_millionths(objective.shown_bound(bound));
            format!("against a lower bound of {bound}{unit}")
        }
        _ => format!("{} above the lower bound of {}", grouped(value - bound), grouped(bound)),
    }
}

fn districts(instance: &Instance, judged: &Judged, record: &Record) -> String {
    let records = record.districts.as_deref().unwrap_or_default();
    let rows = district_table(instance, &judged.plan, &judged.report, records, MOST_ROWS);
    let mut text = aligned(&rows, |column| rows[0][column] == "leader");
    if let Some(hidden @ 1..) = records.len().checked_sub(MOST_ROWS) {
        text += &format!("... and {}; the result has them all\n", plural(hidden, "more district"));
    }
    text
}

/// The plan as a whole, without a line break at the end. The close districts never come without the
/// worst margin, since more of them can be bought by packing the rest.
fn measures(instance: &Instance, judged: &Judged, record: &Record) -> String {
    let (graph, Judged { plan, report, .. }) = (instance.graph(), judged);
    let mut text = String::new();
    if graph.color_count() > 0 {
        let criteria = instance.rules().criteria();
        let contests = plural(
            report.districts().len() * criteria.contest_count(),
            if criteria.elections.len() > 1 { "race" } else { "district" },
        );
        text += &format!(
            "{} of {contests} close (within {}); worst margin {}\n",
            report.close(),
            criteria.close_within,
            report.margin_percent()
        );
        let silent = report.districts().iter().filter(|each| each.total_count() == 0);
        let labels = sample(silent.map(|each| plan.label(each.label())), SAMPLE);
        if !labels.is_empty() {
            let labels = printable(&labels);
            text += &format!("No votes, and so neither won nor close: district {labels}\n");
        }
    }
    if !report.split_regions().is_empty() {
        let regions = report.split_regions().iter().map(|&(region, _)| graph.region_name(region));
        text += &format!("Split regions: {}\n", printable(&sample(regions, SAMPLE)));
    }
    let communities = instance.rules().criteria().communities.iter().zip(report.kept_communities());
    let not_kept = sample(communities.filter(|it| !it.1).map(|it| &it.0.name), SAMPLE);
    if !not_kept.is_empty() {
        text += &format!("Communities not kept: {}\n", printable(&not_kept));
    }
    text.extend(distance_change(instance, record).map(|sentence| sentence + "\n"));
    // The scores that favour a side have a line of their own.
    let figures = figures(instance, record);
    let line = |takes_sides: bool| {
        let own = figures.iter().filter(|it| (it.better == Better::Neither) == takes_sides);
        printable(&own.filter_map(|it| it.phrase.as_deref()).collect::<Vec<_>>().join(", "))
            .into_owned()
    };
    let lines: Vec<String> =
        [true, false].map(line).into_iter().filter(|it| !it.is_empty()).collect();
    text + &lines.join("\n")
}

/// A line for each rule that a plan breaks.
pub(super) fn breaches(verdict: &Verdict) -> String {
    let lines = verdict.violations.iter().take(MOST_BREACHES);
    let mut text: String =
        lines.map(|breach| format!("  - {}\n", printable(&breach.message))).collect();
    if let Some(more @ 1..) = verdict.violations.len().checked_sub(MOST_BREACHES) {
        text += &format!("  ... and {more} more; the result has them all\n");
    }
    text
}

/// Plans side by side, each with its name, whether it is valid, and its measures.
pub(super) fn side_by_side(instance: &Instance, plans: &[(&str, bool, &Record)]) -> String {
    let named: Vec<_> = plans.iter().map(|&(name, _, record)| (name, record)).collect();
    let mut rows = comparison_table(instance, &named);
    let validity = plans.iter().map(|&(_, valid, _)| if valid { "yes" } else { "no" });
    rows.insert(1, ["valid"].into_iter().chain(validity).map(String::from).collect());
    format!("\n{}", aligned(&rows, |column| column == 0))
}

/// What was wrong with the plan in force, and its measures beside those of the new one.
pub(super) fn before_and_after(instance: &Instance, before: &Verdict, after: &Record) -> String {
    let mut text = String::new();
    if !before.valid {
        text += &format!("\nWhat was wrong with the plan in force:\n{}", breaches(before));
    }
    if after.assignment.is_some() {
        let plans = [("before", before.valid, &before.measures), ("after", true, after)];
        text += &side_by_side(instance, &plans);
    }
    text
}

pub(super) fn of_check(
    checked: &Checked,
    judged: &Judged,
    water: &str,
    spelling: Spelling,
) -> String {
    let Checked { instance, verdict, .. } = checked;
    let record = &verdict.measures;
    let mut text = heading(instance) + if verdict.valid { "valid" } else { "invalid" };
    if let Some((margin, cut)) = record.margin.zip(record.cut_edges) {
        let margin = record.margin_percent.map(|_| format!("margin {}, ", grouped(margin)));
        text += &format!(": {}{}", margin.unwrap_or_default(), plural(cut, "cut edge"));
    }
    text += &format!("\n{}{water}{}", breaches(verdict), wins(instance, record, spelling));
    if !judged.report.districts().is_empty() {
        text += &format!("\n{}", districts(instance, judged, record));
    }
    if record.margin.is_some() {
        text += &format!("\n{}\n", measures(instance, judged, record));
    }
    text
}
