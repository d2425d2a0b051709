//! The summaries of several plans: a comparison, a frontier, a range and a sample.

use fcd_core::Instance;
use fcd_core::words::{grouped, plural, printable};
use fcd_io::report::{disproportion, frontier_table, range_proofs, range_table};
use fcd_io::sample::{sample_meaning, sample_table, sample_verdict, start_in_sample};
use fcd_io::{FrontierRecord, RangeRecord, Record};

use super::plan::{breaches, heading, side_by_side, verdict, wins};
use crate::Spelling;
use crate::answer::Checked;
use crate::answer::text::{aligned, with_two_line_header};
use crate::jobs::sample::Sampled;

pub(super) fn of_comparison(all: &[Checked], spelling: Spelling) -> String {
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

pub(super) fn of_frontier(
    instance: &Instance,
    frontier: &FrontierRecord,
    spelling: Spelling,
) -> String {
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

pub(super) fn frontier_notes(instance: &Instance, frontier: &FrontierRecord) -> String {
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

pub(super) fn of_range(instance: &Instance, record: &RangeRecord) -> String {
    let reason = printable(record.reason.as_deref().unwrap_or_default());
    let mut text = heading(instance) + &record.status;
    let run = format!("({:.2} s, seed {})\n", record.seconds, record.seed);
    if !record.has_plans() {
        return format!("{text}: {reason}\n{run}");
    }
    let ends = || record.ends();
    let proved = ends().filter(|end| end.value == end.bound).count();
    text += &format!(": {proved} of {} proved", plural(ends().count(), "end"));
    if !reason.is_empty() {
        text += &format!(" ({reason})");
    }
    text += &format!("\n\n{}\n", aligned(&range_table(instance, record), |column| column == 0));
    for proof in range_proofs(instance, record) {
        text += &format!("{}\n", printable(&proof));
    }
    text + &run
}

pub(super) fn of_sample(sampled: &Sampled) -> String {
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
    if let Some(sentence) = start_in_sample(instance, &measures.list, record, "the start plan") {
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
