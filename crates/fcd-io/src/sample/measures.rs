//! The measures of a sampled plan, as a row of numbers.

use fcd_core::{District, Instance, Report};
use serde_json::Value;

use crate::Record;
use crate::report::{
    Better, Format, MEASURES, Measure, attribute_sums, has_counts, ratio_name, short_name,
    shown_attributes, shown_colors,
};
use crate::results::district::count_of;
use crate::results::partisan::percent;

/// One number of a plan.
#[derive(Clone, Debug)]
pub struct SampleMeasure {
    /// Its name in files, such as `cut_edges`, `wins.ash` or `share.ash.1`.
    pub key: String,
    pub(crate) label: String,
    pub(crate) format: Format,
    /// The field of a result that it comes from, or [`SHARE`].
    pub(crate) field: &'static str,
    pub(crate) color: Option<usize>,
    /// For a share that is no colour's, the attributes of the group and of the total.
    pub(crate) group: Option<[String; 2]>,
    /// Its place among the elections, if it is about one.
    pub(crate) election: Option<usize>,
    /// Its place in a list, from 0.
    pub(crate) place: usize,
}

/// A colour's share of a district's counts or a group's of its total, with the districts ranked from its lowest.
pub(crate) const SHARE: &str = "share";

/// All that the plans of an instance have.
#[derive(Debug)]
pub struct SampleMeasures<'a> {
    instance: &'a Instance,
    /// In the order of their values.
    pub list: Vec<SampleMeasure>,
}

impl<'a> SampleMeasures<'a> {
    /// `report` is on any one plan. Shapes are left out, as they would take longer than the chains.
    pub fn new(instance: &'a Instance, report: &Report) -> SampleMeasures<'a> {
        let graph = instance.graph();
        let colors = if has_counts(graph) { shown_colors(graph) } else { Vec::new() };
        let mut list = Vec::new();
        let names = instance.rules().criteria().elections.iter().map(|it| &it.name);
        let elections = [None].into_iter().chain(names.enumerate().map(Some));
        for (election, record) in elections.zip(records(instance, report)) {
            let mut own = measures_of(instance, &record, &colors);
            for (measure, (index, name)) in own.iter_mut().filter_map(|it| Some((it, election?))) {
                measure.key = format!("elections.{name}.{}", measure.key);
                measure.label = format!("{} in {name}", measure.label);
                measure.election = Some(index);
            }
            list.extend(own);
        }
        for color in colors {
            list.extend((0..instance.rules().k()).map(|place| SampleMeasure {
                key: format!("{SHARE}.{}.{}", graph.color_name(color), place + 1),
                label: format!("{} share, rank {}", short_name(graph, color), place + 1),
                format: Format::Percent,
                field: SHARE,
                color: Some(color),
                group: None,
                election: None,
                place,
            }));
        }
        for (group, total) in shown_attributes(instance)
            .into_iter()
            .filter_map(|(group, total)| Some((group, total?)))
        {
            list.extend((0..instance.rules().k()).map(|place| SampleMeasure {
                key: format!("{SHARE}.{group}/{total}.{}", place + 1),
                label: format!("{} share, rank {}", ratio_name(group, total), place + 1),
                format: Format::Percent,
                field: SHARE,
                color: None,
                group: Some([group.clone(), total.clone()]),
                election: None,
                place,
            }));
        }
        SampleMeasures { instance, list }
    }

    /// For a plan of k districts, which may break any rule.
    pub fn values(&self, assignment: &[usize], report: &Report) -> Vec<f64> {
        let graph = self.instance.graph();
        let records = records(self.instance, report);
        let mut values = Vec::with_capacity(self.list.len());
        for each in self.list.iter().filter(|it| it.field != SHARE || it.place == 0) {
            match (each.field, each.color) {
                (SHARE, color) => {
                    let sums = each.group.as_ref().map(|names| {
                        names.each_ref().map(|name| attribute_sums(graph, assignment, name))
                    });
                    let share = |district: &District| {
                        let (part, whole) = match (&sums, color) {
                            (Some([group, total]), _) => {
                                (group[district.label()], total[district.label()])
                            }
                            (None, color) => {
                                (count_of(district, color.unwrap_or(0)), district.total_count())
                            }
                        };
                        percent(part as f64 / whole.max(1) as f64)
                    };
                    let ranked = values.len();
                    values.extend(report.districts().iter().map(share));
                    values[ranked..].sort_by(f64::total_cmp);
                }

                (field, color) => {
                    let record = &records[each.election.map_or(0, |index| index + 1)];
                    let all = Measure::named(field).map(|it| it.get(record)).unwrap_or_default();
                    let own = match color {
                        Some(color) => &all[graph.color_name(color)],
                        None => all.get(each.place).unwrap_or(&all),
                    };
                    values.push(own.as_f64().unwrap_or(0.0));
                }
            }
        }
        values
    }
}

/// The plan's own, and then one for each election.
fn records(instance: &Instance, report: &Report) -> Vec<Record> {
    let mut own = Record::default().with_measures(instance, report);
    let elections = own.elections.take();
    let elections = elections.iter().flat_map(|all| all.iter());
    [own].into_iter().chain(elections.map(|(_, it)| it.clone().onto(Record::default()))).collect()
}

/// Those that a record has, and that can vary.
fn measures_of(instance: &Instance, record: &Record, colors: &[usize]) -> Vec<SampleMeasure> {
    let graph = instance.graph();
    let mut list = Vec::new();
    for measure in MEASURES.iter().filter(|it| it.better != Better::Constant) {
        let field = measure.key;
        // Unless it is limited, any district can drift to the place of any other.
        let means_nothing = field == "moved" && instance.rules().criteria().max_moved.is_none();
        let value = measure.get(record);
        if value.is_null() || means_nothing || !measure.applies_to(graph) {
            continue;
        }
        for (place, label) in measure.labels(instance).into_iter().enumerate() {
            let (key, color) = match value {
                Value::Object(_) => {
                    let Some(&color) = colors.get(place) else { continue };
                    (format!("{field}.{}", graph.color_name(color)), Some(color))
                }
                Value::Array(_) => (format!("{field}.{}", place + 1), None),
                _ => (field.into(), None),
            };
            if !label.is_empty() {
                list.push(SampleMeasure {
                    key,
                    label,
                    format: measure.format,
                    field,
                    color,
                    group: None,
                    election: None,
                    place,
                });
            }
        }
    }
    list
}
