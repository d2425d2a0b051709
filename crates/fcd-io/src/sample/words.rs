//! A sample in words, for the terminal and the page alike.

use fcd_core::Instance;
use serde_json::json;

use super::measures::SHARE;
use super::{Distribution, SampleMeasure, SampleRecord};
use crate::report::{Format, TextTable, short_name};
use fcd_core::words::{grouped, plural};

impl SampleMeasure {
    pub(crate) fn text(&self, value: f64) -> String {
        match self.format {
            Format::Count => grouped(value.round() as u64),
            format => format.text(&json!(value)),
        }
    }

    fn mean_text(&self, mean: f64) -> String {
        if self.format == Format::Count && mean < 1000.0 {
            format!("{mean:.2}")
        } else {
            self.text(mean)
        }
    }
}

/// How many plans there are, and what they are worth.
pub fn sample_verdict(record: &SampleRecord) -> String {
    let mut text = format!(
        "{} from {}",
        plural(record.samples as usize, "plan"),
        plural(record.chains, "chain")
    );
    if let Some((effective, r_hat)) = record.effective_samples.zip(record.r_hat) {
        let effective = grouped(effective as u64);
        text += &format!(", worth at least {effective} independent ones (R-hat {r_hat:.3})");
    }
    text + if record.mixed { "" } else { "; the chains have not mixed" }
}

/// What a sample does and does not mean.
pub fn sample_meaning(record: &SampleRecord) -> String {
    let regions = if record.region_weight < 1.0 { " and whole regions" } else { "" };
    format!(
        "These plans were drawn at random within the rules, with a preference for compact districts{regions}: \
         they show what is usual under those choices, not what is fair or lawful, nor what anybody intended."
    )
}

/// How unusual the start plan is: by the wins of the colour that it favours most, or else by its cut edges.
pub fn start_in_sample(
    instance: &Instance,
    measures: &[SampleMeasure],
    record: &SampleRecord,
    plan: &str,
) -> Option<String> {
    let all = || measures.iter().zip(record.measures.iter().map(|(_, own)| &own.values));
    let (_, cut_edges) = all().find(|(measure, _)| measure.field == "cut_edges")?;
    cut_edges.start?;
    if !record.mixed {
        return Some(format!(
            "The chains have not mixed, so they cannot say how unusual {plan} is."
        ));
    }
    if cut_edges.percentile.is_none() {
        return Some(format!(
            "These are too few plans to say how unusual {plan} is. That takes 100 independent ones."
        ));
    }
    let percentile = |values: &Distribution| values.percentile.unwrap_or(0.0);
    let wins = all().filter(|(measure, _)| measure.field == "wins");
    let Some((measure, values)) = wins.max_by(|a, b| percentile(a.1).total_cmp(&percentile(b.1)))
    else {
        return Some(format!(
            "Against a mean of {:.1}, {plan} has {}, and so more than in {:.1}% of the plans.",
            cut_edges.mean,
            plural(cut_edges.start? as usize, "cut edge"),
            percentile(cut_edges)
        ));
    };
    let start = values.start?;
    let election = measure.election.map_or(String::new(), |it| {
        format!(" in {}", instance.rules().criteria().elections[it].name)
    });
    let as_many: u64 =
        values.distribution.iter().filter(|bin| bin.0 >= start).map(|bin| bin.1).sum();
    Some(format!(
        "In {plan} {} wins {start}{election}, against a mean of {:.2}; it wins as many or more in {} of the {} ({:.1}%).",
        short_name(instance.graph(), measure.color?),
        values.mean,
        grouped(as_many),
        plural(record.samples as usize, "plan"),
        100.0 * as_many as f64 / record.samples as f64
    ))
}

/// A row for each measure but the ranked shares.
pub fn sample_table(measures: &[SampleMeasure], record: &SampleRecord) -> TextTable {
    let has_start = record.measures.iter().any(|(_, own)| own.values.start.is_some());
    let mut header = vec!["", "mean", "5%", "median", "95%", "effective", "R-hat"];
    header.extend(has_start.then_some("start"));
    let has_rank = record.measures.iter().any(|(_, own)| own.values.percentile.is_some());
    header.extend(has_rank.then_some("percentile"));
    let mut rows = vec![header.into_iter().map(String::from).collect()];
    for (measure, (_, own)) in
        measures.iter().zip(&record.measures).filter(|it| it.0.field != SHARE)
    {
        let Distribution { mean, quantiles, start, percentile, .. } = own.values;
        let mut row = vec![measure.label.clone(), measure.mean_text(mean)];
        row.extend([1, 3, 5].map(|at| measure.text(quantiles[at])));
        row.push(Format::Count.text(&json!(own.effective_samples.map(|it| it as u64))));
        row.push(Format::Score.text(&json!(own.r_hat)));
        row.extend(start.map(|start| measure.text(start)));
        row.extend(percentile.map(|percentile| format!("{percentile:.1}")));
        rows.push(row);
    }
    rows
}
