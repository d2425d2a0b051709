//! Tables of text, for the terminal and the page: of districts, and of several plans.

use fcd_core::words::{grouped, range};
use fcd_core::{Distance, Instance, Report};
use serde_json::json;

use super::cells::{Format, deviation};
use super::columns::district_columns;
use super::measures::{Better, Figure, figures};
use crate::{Assignment, DistrictRecord, RangeRecord, Record};

/// The first row is the header.
pub type TextTable = Vec<Vec<String>>;

/// A row for each of the first `most` districts, which starts with its label.
pub fn district_table(
    instance: &Instance,
    plan: &Assignment,
    report: &Report,
    records: &[DistrictRecord],
    most: usize,
) -> TextTable {
    let districts = plan.named_districts(report).iter().take(most);
    let labels = districts.map(|district| plan.label(district.label()));
    let mut rows: TextTable =
        ["district"].into_iter().chain(labels).map(|it| vec![it.into()]).collect();
    for column in district_columns(instance, plan, report, records) {
        let Some(label) = column.label else { continue };
        rows[0].push(label);
        for (row, value) in rows[1..].iter_mut().zip(&column.values) {
            row.push(column.format.text(value));
        }
    }
    rows
}

/// A row for each measure, and a column for each named plan.
pub fn comparison_table(instance: &Instance, plans: &[(&str, &Record)]) -> TextTable {
    let mut rows = vec![vec![String::new()]];
    for (index, (name, record)) in plans.iter().enumerate() {
        rows[0].push((*name).to_owned());
        let sizes = || record.districts.iter().flatten().map(|district| district.size);
        let mut cells = vec![("districts".to_owned(), grouped(sizes().count() as u64))];
        cells.extend(sizes().min().map(|min| ("sizes".into(), range(min, sizes().max()))));
        cells.extend(figures(instance, record).into_iter().map(|each| (each.label, each.text)));
        for (label, text) in cells {
            let known = rows.iter().position(|row| row[0] == label).unwrap_or_else(|| {
                rows.push(vec![label]);
                rows.len() - 1
            });
            // A plan with unassigned units lacks most measures.
            rows[known].resize(1 + index, "–".into());
            rows[known].push(text);
        }
    }
    for row in &mut rows {
        row.resize(1 + plans.len(), "–".into());
    }
    rows
}

/// A row for each plan, and a column for each measure.
pub fn frontier_table(instance: &Instance, plans: &[Record]) -> TextTable {
    let mut rows = Vec::new();
    for (number, plan) in (1_u64..).zip(plans) {
        let mut figures = figures(instance, plan);
        figures.retain(Figure::is_brief);
        if rows.is_empty() {
            let labels = figures.iter().map(|figure| figure.label.clone());
            rows.push(["plan".into()].into_iter().chain(labels).collect());
        }
        let texts = figures.into_iter().map(|figure| figure.text);
        rows.push([grouped(number)].into_iter().chain(texts).collect());
    }
    rows
}

/// How far the sizes are from equal, where they are meant to be.
pub(crate) fn size_figure(instance: &Instance, report: &Report) -> Option<Figure> {
    if instance.rules().criteria().has_own_sizes() {
        return None;
    }
    let deviations = report.districts().iter().filter_map(|each| deviation(instance, each));
    let text = Format::Percent.text(&json!(deviations.map(f64::abs).fold(0.0, f64::max)));
    Some(Figure {
        key: "size",
        better: Better::Lower,
        label: "largest size deviation".into(),
        text,
        phrase: None,
    })
}

/// A row for each colour, with what it can win and the numbers of the plans that show it.
pub fn range_table(instance: &Instance, record: &RangeRecord) -> TextTable {
    let has_start = record.colors().any(|each| each.start.is_some());
    let mut header = vec!["colour", "votes", "proportional", "fewest", "most", "plans"];
    if has_start {
        header.insert(3, "start plan");
    }
    let mut rows = vec![header.into_iter().map(String::from).collect()];
    for (index, (name, each)) in record.named(instance).enumerate() {
        let [min, max] = each.proportional.map(|wins| wins as u64);
        let votes = Format::Percent.text(&json!(each.vote_percent));
        let mut row = vec![name, votes, range(min, Some(max))];
        row.extend(each.start.map(|wins| grouped(wins as u64)));
        for (value, bound) in each.reached().into_iter().zip(each.bounds()) {
            let proof = if value == bound { "proved".into() } else { format!("bound {bound}") };
            row.push(format!("{value} ({proof})"));
        }
        row.push(format!("{}, {}", 2 * index + 1, 2 * index + 2));
        rows.push(row);
    }
    rows
}

/// Who gains and who loses against the start plan, if there are distances and anybody's has changed.
pub fn distance_change(instance: &Instance, record: &Record) -> Option<String> {
    let unit = instance.rules().criteria().distance_unit();
    let length = |value: Option<Distance>| Format::Length.text(&json!(value)) + unit;
    let (nearer, farther) = (record.nearer?, record.farther?);
    let gain = if nearer == 0 {
        "nobody is nearer".into()
    } else {
        format!("{} are nearer, by {} in the mean", grouped(nearer), length(record.nearer_by))
    };
    let loss = if farther == 0 {
        "nobody is farther".into()
    } else {
        format!(
            "{} are farther, by {} in the mean and {} at most",
            grouped(farther),
            length(record.farther_by),
            length(record.most_added_distance)
        )
    };
    (nearer + farther > 0).then(|| format!("Against the start plan, {gain}; {loss}."))
}
