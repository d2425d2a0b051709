//! Who wins, in sentences.

use std::cmp::Reverse;

use fcd_core::words::{plural, range};
use fcd_core::{Instance, Wins};
use serde_json::json;

use super::cells::{Format, has_counts, short_name};
use crate::{RangeRecord, Record};

/// The colours named in a sentence.
const MOST_NAMED: usize = 6;

/// Who wins how many districts with what share. `None` unless several colours have a contest.
pub fn who_wins(instance: &Instance, record: &Record) -> Option<String> {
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

/// Says so if the wins are outside the proportional range. Its option is still to be spelt.
pub fn disproportion(instance: &Instance, record: &Record) -> Option<String> {
    let graph = instance.graph();
    let wins = wins(instance, record)?;
    let due = Wins::in_proportion(graph, record.districts.as_ref()?.len());
    let off = (0..wins.len()).filter(|&color| !due[color].contains(&wins[color]));
    let clause = |color: usize| {
        let (min, max) = due[color].clone().into_inner();
        format!("{} would win {}", short_name(graph, color), range(min as u64, Some(max as u64)))
    };
    let clauses: Vec<String> = off.take(MOST_NAMED).map(clause).collect();
    (!clauses.is_empty()).then(|| {
        format!(
            "That is not proportional: by the votes, {}. ⟦wins proportional⟧ asks for that.",
            clauses.join(" and ")
        )
    })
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
    for (name, each) in record.colors() {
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
