//! An answer as text for a terminal.

use fcd_core::words::{grouped, plural, printable, sample};
use fcd_core::{Distance, Instance, Objective, Percent, Report, check};
use fcd_io::report::{
    Better, comparison_table, disproportion, district_table, figures, frontier_table, range_proofs,
    range_table, who_wins,
};
use fcd_io::sample::{sample_meaning, sample_table, sample_verdict, start_in_sample};
use fcd_io::{Assignment, FrontierRecord, ObjectiveValue, RangeRecord, Record, Verdict};

use super::text::{aligned, with_two_line_header};
use super::{Answer, Body, Checked};
use crate::Spelling;
use crate::jobs::sample::Sampled;

/// More districts, or broken rules, than this are left to the result.
const MOST_ROWS: usize = 60;
const MOST_BREACHES: usize = 40;
/// The districts or regions named in a line.
const SAMPLE: usize = 10;

impl Answer {
    /// What the command line prints.
    pub fn summary(&self) -> String {
        let spelling = self.input.front.spelling();
        let text = match &self.kept.body {
            Body::Run(instance, record) => {
                let plan = self.plan();
                let after = match &record.before {
                    Some(before) => before_and_after(instance, before, record),
                    None => spelling.message(&self.advice(instance, record)),
                };
                of_run(instance, record, plan.as_ref(), &self.across_water(), spelling) + &after
            }
            Body::Checked(checked) => of_check(checked, &self.across_water(), spelling),
            Body::Compared(all) => of_comparison(all, spelling),
            Body::Frontier(instance, record) => {
                of_frontier(instance, record, spelling)
                    + &spelling.message(&frontier_notes(instance, record))
            }
            Body::Range(instance, record) => of_range(instance, record),
            Body::Sampled(sampled) => of_sample(sampled),
            Body::Inspected(description) => description.summary(spelling),
            Body::Counted(counted) => counted.summary(),
            Body::Certified(certified) => {
                certified.summary(self.input.dataset.graph().vertex_count())
            }
            Body::Converted(_) => String::new(),
        };
        text + &self.certification().map_or(String::new(), |sentence| sentence + "\n")
    }

    /// A line for the verdict, or nothing.
    fn across_water(&self) -> String {
        let sentence = self.plan().and_then(|plan| self.input.dataset.across_water(&plan));
        sentence.map_or(String::new(), |sentence| format!("{}\n", printable(&sentence)))
    }

    /// What a first run most often lacks.
    fn advice(&self, instance: &Instance, record: &Record) -> String {
        let graph = instance.graph();
        let rules = instance.rules();
        let mut text = String::new();
        let Some(cut_edges) = record.cut_edges else {
            if record.status == "infeasible" && graph.components().0 > 1 {
                text += "\nThe graph is not connected: `inspect` lists its parts, and ⟦link_islands⟧ joins them.\n";
            }
            return text;
        };
        let weighted = graph.total_size() > graph.vertex_count() as u64;
        let was_asked = self.input.options.rules.gives_sizes();
        if weighted && !was_asked && rules.k() > 1 && !rules.limits_sizes() {
            text += "\nSizes were not limited. For districts of nearly equal size add ⟦tolerance 1%⟧.\n";
        }
        let shape_is_held = self.input.options.method.settles_shape(&self.input.dataset)
            || rules.criteria().max_cut_edges.is_some()
            || matches!(record.objective, Some(Objective::Moved | Objective::Distance));
        if instance.sites().is_some() && rules.criteria().objective.is_none() {
            text += "\nFor the shortest ways to the sites add ⟦objective distance⟧.\n";
        }
        // With k - 1 cut edges, no plan is more compact.
        if !shape_is_held && cut_edges >= rules.k() {
            text += "\nShape played no part in this plan. For tidier districts add ⟦compact⟧;\n\
                     `frontier` shows what each step of the objective costs.\n";
        }
        text
    }
}

/// One line on the graph and its rules.
fn heading(instance: &Instance) -> String {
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

fn of_run(
    instance: &Instance,
    record: &Record,
    plan: Option<&Assignment>,
    water: &str,
    spelling: Spelling,
) -> String {
    let text =
        heading(instance) + &verdict(instance, record) + water + &wins(instance, record, spelling);
    let algorithm = record.algorithm.as_deref().unwrap_or_default();
    let run = format!("({algorithm}, {:.2} s, seed {})\n", record.seconds, record.seed);
    let Some(plan) = plan else { return text + &run };
    let report = check(instance, plan.districts());
    let table = districts(instance, plan, &report, record);
    format!("{text}\n{table}\n{} {run}", measures(instance, plan, &report, record))
}

/// Who wins, and whether that is in proportion.
fn wins(instance: &Instance, record: &Record, spelling: Spelling) -> String {
    let warning = disproportion(instance, record).map(|sentence| spelling.message(&sentence));
    let lines = who_wins(instance, record).into_iter().chain(warning);
    lines.map(|line| format!("{}\n", printable(&line))).collect()
}

/// The status, with the value against its bound and the proof of that, or with the reason.
fn verdict(instance: &Instance, record: &Record) -> String {
    let status = &record.status;
    let criteria = instance.rules().criteria();
    let reason = record.reason.as_deref().map(printable);
    let bound = record.objective.zip(record.bound.map(ObjectiveValue::get));
    let informative =
        bound.filter(|&(objective, bound)| objective.cost(bound, instance.rules().k()) > 0);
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
        Objective::Close if value == bound => "equal to the proved ceiling".into(),
        Objective::Close => format!("against a proved ceiling of {bound}"),
        _ if value == bound => "equal to the proved lower bound".into(),
        Objective::Share => format!("against a lower bound of {}", Percent::from_hundredths(bound)),
        Objective::Distance => {
            let bound = Distance::from_millionths(objective.shown_bound(bound));
            format!("against a lower bound of {bound}{unit}")
        }
        _ => format!("{} above the lower bound of {}", grouped(value - bound), grouped(bound)),
    }
}

fn districts(instance: &Instance, plan: &Assignment, report: &Report, record: &Record) -> String {
    let records = record.districts.as_deref().unwrap_or_default();
    let rows = district_table(instance, plan, report, records, MOST_ROWS);
    let mut text = aligned(&rows, |column| rows[0][column] == "leader");
    if let Some(hidden @ 1..) = records.len().checked_sub(MOST_ROWS) {
        text += &format!("... and {}; the result has them all\n", plural(hidden, "more district"));
    }
    text
}

/// The plan as a whole, without a line break at the end. The close districts never come without the
/// worst margin, since more of them can be bought by packing the rest.
fn measures(instance: &Instance, plan: &Assignment, report: &Report, record: &Record) -> String {
    let graph = instance.graph();
    let mut text = String::new();
    if graph.color_count() > 0 {
        text += &format!(
            "{} of {} close (within {}); worst margin {}\n",
            report.close(),
            plural(report.districts().len(), "district"),
            instance.rules().criteria().close_within,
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
fn breaches(verdict: &Verdict) -> String {
    let lines = verdict.violations.iter().take(MOST_BREACHES);
    let mut text: String =
        lines.map(|breach| format!("  - {}\n", printable(&breach.message))).collect();
    if let Some(more @ 1..) = verdict.violations.len().checked_sub(MOST_BREACHES) {
        text += &format!("  ... and {more} more; the result has them all\n");
    }
    text
}

/// Plans side by side, each with its name, whether it is valid, and its measures.
fn side_by_side(instance: &Instance, plans: &[(&str, bool, &Record)]) -> String {
    let named: Vec<_> = plans.iter().map(|&(name, _, record)| (name, record)).collect();
    let mut rows = comparison_table(instance, &named);
    let validity = plans.iter().map(|&(_, valid, _)| if valid { "yes" } else { "no" });
    rows.insert(1, ["valid"].into_iter().chain(validity).map(String::from).collect());
    format!("\n{}", aligned(&rows, |column| column == 0))
}

/// What was wrong with the plan in force, and its measures beside those of the new one.
fn before_and_after(instance: &Instance, before: &Verdict, after: &Record) -> String {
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

fn of_check(checked: &Checked, water: &str, spelling: Spelling) -> String {
    let Checked { instance, verdict, .. } = checked;
    let record = &verdict.measures;
    let plan = checked.plan();
    let report = check(instance, plan.districts());
    let mut text = heading(instance) + if verdict.valid { "valid" } else { "invalid" };
    if let Some((margin, cut)) = record.margin.zip(record.cut_edges) {
        let margin = record.margin_percent.map(|_| format!("margin {}, ", grouped(margin)));
        text += &format!(": {}{}", margin.unwrap_or_default(), plural(cut, "cut edge"));
    }
    text += &format!("\n{}{water}{}", breaches(verdict), wins(instance, record, spelling));
    if !report.districts().is_empty() {
        text += &format!("\n{}", districts(instance, &plan, &report, record));
    }
    if record.margin.is_some() {
        text += &format!("\n{}\n", measures(instance, &plan, &report, record));
    }
    text
}

fn of_comparison(all: &[Checked], spelling: Spelling) -> String {
    let verdicts = || all.iter().map(|it| (it.verdict.plan.as_deref().unwrap_or(""), &it.verdict));
    let plans: Vec<_> = verdicts().map(|(name, it)| (name, it.valid, &it.measures)).collect();
    let mut text = heading(&all[0].instance) + &side_by_side(&all[0].instance, &plans);
    for (checked, (name, verdict)) in all.iter().zip(verdicts()) {
        if disproportion(&checked.instance, &verdict.measures).is_some() {
            let wins = wins(&checked.instance, &verdict.measures, spelling);
            text += &format!("\nIn {}, {wins}", printable(name));
        }
    }
    for (name, verdict) in verdicts().filter(|(_, verdict)| !verdict.valid) {
        text += &format!("\n{} is invalid:\n{}", printable(name), breaches(verdict));
    }
    text
}

fn of_frontier(instance: &Instance, frontier: &FrontierRecord, spelling: Spelling) -> String {
    // The verdict is that on the first plan.
    let mut overall = frontier.plans.first().cloned().unwrap_or_else(|| {
        let mut record = Record::default();
        record.objective = instance.rules().objective();
        record.bound = frontier.bound;
        record.proof.clone_from(&frontier.proof);
        record
    });
    overall.status.clone_from(&frontier.status);
    overall.reason.clone_from(&frontier.reason);
    let text = heading(instance) + &verdict(instance, &overall);
    if frontier.plans.is_empty() {
        return text;
    }
    let rows = with_two_line_header(frontier_table(instance, &frontier.plans));
    let first = Some(wins(instance, &overall, spelling)).filter(|lines| !lines.is_empty());
    let first = first.map_or(String::new(), |lines| format!("In plan 1, {lines}"));
    format!("{text}{first}\n{}\n", aligned(&rows, |_| false))
}

fn frontier_notes(instance: &Instance, frontier: &FrontierRecord) -> String {
    if frontier.plans.is_empty() {
        return String::new();
    }
    let mut text = String::from(if fcd_solve::prices_by_moves(instance) {
        "Each plan moves the least that was found for its value. That is not proved.\n"
    } else {
        "Each plan is the tidiest that was found for its value. That is not proved.\n"
    });
    let criteria = instance.rules().criteria();
    if !criteria.start.is_empty() && criteria.objective.is_none() {
        text += "⟦objective margin⟧ prices each step in the size moved instead.\n";
    }
    text
}

fn of_range(instance: &Instance, record: &RangeRecord) -> String {
    let reason = printable(record.reason.as_deref().unwrap_or_default());
    let mut text = heading(instance) + &record.status;
    let run = format!("({:.2} s, seed {})\n", record.seconds, record.seed);
    if record.ranges.is_none() {
        return format!("{text}: {reason}\n{run}");
    }
    let ends = || record.colors().flat_map(|(_, each)| [&each.fewest, &each.most]);
    let proved = ends().filter(|end| end.value == end.bound).count();
    text += &format!(": {proved} of {} proved", plural(ends().count(), "end"));
    if !reason.is_empty() {
        text += &format!(" ({reason})");
    }
    text += &format!("\n\n{}\n", aligned(&range_table(record), |column| column == 0));
    for proof in range_proofs(instance, record) {
        text += &format!("{}\n", printable(&proof));
    }
    text + &run
}

fn of_sample(sampled: &Sampled) -> String {
    let Sampled { instance, record, .. } = sampled;
    let mut text = heading(instance) + &record.status;
    let run = format!("{:.2} s, seed {})\n", record.seconds, record.seed);
    let Some(measures) = sampled.measures() else {
        return format!(
            "{text}: {}\n({run}",
            printable(record.reason.as_deref().unwrap_or_default())
        );
    };
    text += &format!(": {}\n", sample_verdict(record));
    if let Some(sentence) = start_in_sample(instance, &measures.list, record) {
        text += &format!("{}\n", printable(&sentence));
    }
    format!(
        "{text}\n{}\n{}\n(burn-in {}, {} between plans, {run}",
        aligned(&sample_table(&measures.list, record), |column| column == 0),
        sample_meaning(record).replace(": ", ":\n"),
        grouped(record.burn_in),
        plural(record.steps as usize, "step")
    )
}
