//! Who wins, in sentences.

use std::cmp::Reverse;

use fcd_core::words::{plural, range};
use fcd_core::{Instance, Proportion, rounded_seats};
use serde_json::json;

use super::cells::{Format, has_counts, short_name};
use super::{TextTable, shown_colors};
use crate::{RangeRecord, Record};

/// The colours named in a sentence.
const MOST_NAMED: usize = 6;

/// Who wins how many districts with what share. `None` unless several colours have a contest.
pub fn who_wins(instance: &Instance, record: &Record) -> Option<String> {
    if record.elections.is_some() {
        return over_elections(instance, record);
    }
    let graph = instance.graph();
    let wins = wins(instance, record)?;
    let shares = record.vote_percent.as_ref()?;
    let districts = record.districts.as_ref()?.len();
    let mut colors: Vec<usize> = (0..wins.len()).collect();
    colors.sort_by_key(|&color| Reverse((wins[color], graph.color_totals()[color])));
    let mut clauses = Vec::new();
    for &color in colors.iter().take(MOST_NAMED) {
        let name = short_name(graph, color);
        let share = Format::Percent.text(&json!(shares.get(graph.color_name(color))));
        clauses.push(if clauses.is_empty() {
            let all = plural(districts, "district");
            format!("{name} wins {} of {all} with {share} of the votes", wins[color])
        } else {
            format!("{name} wins {} with {share}", wins[color])
        });
    }
    if let Some(rest) = colors.get(MOST_NAMED..).filter(|rest| !rest.is_empty()) {
        let won: usize = rest.iter().map(|&color| wins[color]).sum();
        clauses.push(format!("{won} for {}", plural(rest.len(), "other colour")));
    }
    if let Some(undecided @ 1..) = districts.checked_sub(wins.iter().sum()) {
        clauses.push(format!("no colour wins the other {undecided}"));
    }
    Some(clauses.join("; ") + ".")
}

fn over_elections(instance: &Instance, record: &Record) -> Option<String> {
    let (graph, elections) = (instance.graph(), record.elections.as_ref()?);
    let clause = |color: usize| {
        let wins = || {
            elections.iter().filter_map(|it| Some(*it.1.wins.get(graph.color_name(color))? as u64))
        };
        format!(
            "{} wins {}",
            short_name(graph, color),
            range(wins().min().unwrap_or(0), wins().max())
        )
    };
    let clauses =
        Vec::from_iter(shown_colors(graph).into_iter().take(MOST_NAMED).map(clause)).join(" and ");
    let (count, districts) = (
        plural(elections.iter().count(), "election"),
        plural(record.districts.as_ref()?.len(), "district"),
    );
    Some(format!(
        "Over {count}, {clauses} of {districts}: in the mean, {} seats off proportion.",
        record.seats_off?
    ))
}

/// A row for each election, with each colour's votes, the seats that those are worth, and its wins.
pub fn election_table(instance: &Instance, record: &Record) -> Option<TextTable> {
    let (graph, elections) = (instance.graph(), record.elections.as_ref()?);
    let (colors, proportion) = (shown_colors(graph), Proportion::new(instance));
    let mut header = vec!["election".to_owned()];
    for &color in &colors {
        header.extend([format!("{} votes", short_name(graph, color)), "due".into(), "wins".into()]);
    }
    header.push("close".into());
    header.extend(
        colors.first().map(|&first| format!("efficiency gap for {}", short_name(graph, first))),
    );
    let mut rows = vec![header];
    for (index, (name, own)) in elections.iter().enumerate() {
        let mut row = vec![name.to_owned()];
        for &color in &colors {
            let name = graph.color_name(color);
            row.push(Format::Percent.text(&json!(own.vote_percent.get(name))));
            row.push(Format::Seats.text(&json!(proportion.due(index, color))));
            row.push(Format::Count.text(&json!(own.wins.get(name))));
        }
        row.extend([own.close.to_string(), Format::SignedPercent.text(&json!(own.efficiency_gap))]);
        rows.push(row);
    }
    Some(rows)
}

/// Says so if the wins are outside the proportional range.
pub fn disproportion(instance: &Instance, record: &Record) -> Option<String> {
    let graph = instance.graph();
    let wins = wins(instance, record)?;
    let due = rounded_seats(graph.color_totals(), record.districts.as_ref()?.len());
    let off = (0..wins.len()).filter(|&color| !due[color].contains(&wins[color]));
    let clause = |color: usize| {
        let (min, max) = due[color].clone().into_inner();
        format!("{} would win {}", short_name(graph, color), range(min as u64, Some(max as u64)))
    };
    let clauses: Vec<String> = off.take(MOST_NAMED).map(clause).collect();
    (!clauses.is_empty())
        .then(|| format!("That is not proportional: by the votes, {}.", clauses.join(" and ")))
}

/// By the colours' numbers.
fn wins(instance: &Instance, record: &Record) -> Option<Vec<usize>> {
    let graph = instance.graph();
    let wins = record.wins.as_ref().filter(|_| graph.color_count() > 1 && has_counts(graph))?;
    (0..graph.color_count()).map(|color| wins.get(graph.color_name(color)).copied()).collect()
}

/// A sentence for each bound of a range that says more than that wins lie between 0 and k.
pub fn range_proofs(instance: &Instance, record: &RangeRecord) -> Vec<String> {
    let mut proofs = Vec::new();
    for (name, each) in record.named(instance) {
        let [floor, ceiling] = each.bounds();
        if let Some(proof) = each.fewest.proof.as_ref().filter(|_| floor > 0) {
            proofs.push(format!("{name} wins at least {floor}: {proof}."));
        }
        if let Some(proof) =
            each.most.proof.as_ref().filter(|_| ceiling < instance.rules().k() as u64)
        {
            proofs.push(format!("{name} wins at most {ceiling}: {proof}."));
        }
    }
    proofs
}
