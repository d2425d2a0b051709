//! The measures of a plan and of a district. A line here reaches every report.

use std::cmp::Reverse;

use fcd_core::words::range;
use fcd_core::{District, Graph, Instance, Majority, Objective, Report};
use serde_json::{Value, json};

use super::cells::{
    Format, capacity_used, deviation, has_counts, leader, short_name, with_distance_unit,
};
use crate::results::district::count_of;
use crate::{Assignment, DistrictRecord, Record};
use fcd_core::words::plural;

/// Of more colours, the smallest share one column.
const MOST_COLORS: usize = 12;
const OF_MARGINS: [&str; 3] = ["close", "margin_percent", "margin"];

/// A measure of a whole plan.
pub struct Measure {
    /// Its field in results.
    pub key: &'static str,
    /// Which way it improves.
    pub better: Better,
    /// How it is written.
    pub format: Format,
    label: Label,
    phrase: Phrase,
    get: fn(&Record) -> Value,
    /// As JSON text, which unlike a `Value` keeps the order of the colours.
    pub(crate) write: fn(&Record) -> serde_json::Result<String>,
    pub(crate) read: fn(&mut Record, &str) -> serde_json::Result<()>,
}

/// Which values of a measure are preferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Better {
    Lower,
    Higher,
    Neither,
    /// It is the same for every plan of an input.
    Constant,
}

enum Label {
    Fixed(&'static str),
    /// The label depends on the rules. A list of values has one for each, and an empty one hides its value.
    ByRules(fn(&Instance) -> Vec<String>),
    /// There is a value for each colour, whose name comes before this word.
    ByColor(&'static str),
    /// A distance, whose unit follows the value.
    Length(&'static str),
    /// A score that is positive if it favours the first colour.
    ForFirst(&'static str),
}

/// How a value stands in a line of text.
enum Phrase {
    /// `3 splits`
    Counted(&'static str),
    /// `1,200 moved`
    ValueFirst,
    /// `mean Reock 0.432`
    LabelFirst,
    /// It has a sentence of its own.
    Apart,
}

macro_rules! measures {
    ($($field:ident: $label:expr, $better:ident, $format:ident, $phrase:expr;)*) => {
        &[$(Measure {
            key: stringify!($field),
            better: Better::$better,
            format: Format::$format,
            label: $label,
            phrase: $phrase,
            get: |record| json!(record.$field),
            write: |record| serde_json::to_string(&record.$field),
            read: |record, text| serde_json::from_str(text).map(|value| record.$field = value),
        }),*]
    };
}

/// In the order of reports.
pub static MEASURES: &[Measure] = measures! {
    wins: Label::ByColor("wins"), Neither, Count, Phrase::Apart;
    vote_percent: Label::ByColor("votes"), Constant, Percent, Phrase::Apart;
    close: Label::ByRules(close_label), Higher, Count, Phrase::Apart;
    margin_percent: Label::Fixed("worst margin in %"), Lower, Percent, Phrase::Apart;
    margin: Label::Fixed("worst margin"), Lower, Count, Phrase::Apart;
    majorities: Label::ByRules(majority_labels), Neither, Count, Phrase::Apart;
    efficiency_gap: Label::ForFirst("efficiency gap"), Neither, SignedPercent, Phrase::LabelFirst;
    mean_median: Label::ForFirst("mean-median"), Neither, SignedPercent, Phrase::LabelFirst;
    partisan_bias: Label::ForFirst("partisan bias"), Neither, SignedPercent, Phrase::LabelFirst;
    moved: Label::Fixed("moved"), Lower, Count, Phrase::ValueFirst;
    distance: Label::Length("mean distance"), Lower, Length, Phrase::LabelFirst;
    longest_distance: Label::Length("longest distance"), Lower, Length, Phrase::LabelFirst;
    splits: Label::Fixed("splits"), Lower, Count, Phrase::Counted("split");
    region_splits: Label::ByRules(kind_labels), Lower, Count, Phrase::LabelFirst;
    cut_edges: Label::Fixed("cut edges"), Lower, Count, Phrase::Counted("cut edge");
    polsby_popper: Label::Fixed("mean Polsby-Popper"), Higher, Score, Phrase::LabelFirst;
    reock: Label::Fixed("mean Reock"), Higher, Score, Phrase::LabelFirst;
};

fn close_label(instance: &Instance) -> Vec<String> {
    vec![format!("close (within {})", instance.rules().criteria().close_within)]
}

/// The first kind has none, as it is `splits`.
fn kind_labels(instance: &Instance) -> Vec<String> {
    let label = |kind: &str| format!("splits of {kind}");
    instance.divisions().map(|division| division.name.map(label).unwrap_or_default()).collect()
}

fn majority_labels(instance: &Instance) -> Vec<String> {
    instance.rules().criteria().majorities.iter().map(Majority::to_string).collect()
}

impl Measure {
    /// The measure with this key.
    pub fn named(key: &str) -> Option<&'static Measure> {
        MEASURES.iter().find(|measure| measure.key == key)
    }

    /// The measure that an objective seeks to improve.
    pub fn of(objective: Objective) -> Option<&'static Measure> {
        let key = if objective == Objective::Share { "margin_percent" } else { objective.name() };
        Measure::named(key)
    }

    /// Its value in a result, or null.
    pub fn get(&self, record: &Record) -> Value {
        (self.get)(record)
    }

    /// Without counts a result still has a margin, of 0, which means nothing.
    pub(crate) fn applies_to(&self, graph: &Graph) -> bool {
        has_counts(graph) || !OF_MARGINS.contains(&self.key)
    }

    pub(crate) fn labels(&self, instance: &Instance) -> Vec<String> {
        let graph = instance.graph();
        match self.label {
            Label::ByColor(word) => {
                let label = |color| format!("{} {word}", short_name(graph, color));
                shown_colors(graph).into_iter().map(label).collect()
            }
            Label::ForFirst(score) if graph.color_count() > 2 => {
                vec![format!(
                    "{score} for {} against {}",
                    short_name(graph, 0),
                    short_name(graph, 1)
                )]
            }
            Label::ForFirst(score) => vec![format!("{score} for {}", short_name(graph, 0))],
            Label::Fixed(label) | Label::Length(label) => vec![label.into()],
            Label::ByRules(labels) => labels(instance),
        }
    }
}

/// One value of one plan, in words.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Figure {
    pub key: &'static str,
    pub better: Better,
    pub label: String,
    pub text: String,
    /// Label and value for a line of text, unless the measure has a sentence of its own.
    pub phrase: Option<String>,
}

/// Every measure that a result has.
pub fn figures(instance: &Instance, record: &Record) -> Vec<Figure> {
    let mut figures = Vec::new();
    for measure in MEASURES {
        let values = match measure.get(record) {
            Value::Null => continue,
            _ if !measure.applies_to(instance.graph()) => continue,
            Value::Array(values) => values,
            Value::Object(by_color) => {
                let value = |color| by_color.get(instance.graph().color_name(color)).cloned();
                shown_colors(instance.graph()).into_iter().filter_map(value).collect()
            }
            value => vec![value],
        };
        let labelled = measure.labels(instance).into_iter().zip(values);
        for (label, value) in labelled.filter(|(label, _)| !label.is_empty()) {
            let mut text = measure.format.text(&value);
            if matches!(measure.label, Label::Length(_)) {
                text += instance.rules().criteria().distance_unit();
            }
            let phrase = match measure.phrase {
                Phrase::Counted(noun) => value.as_u64().map(|count| plural(count as usize, noun)),
                Phrase::ValueFirst => Some(format!("{text} {label}")),
                Phrase::LabelFirst => Some(format!("{label} {text}")),
                Phrase::Apart => None,
            };
            figures.push(Figure { key: measure.key, better: measure.better, label, text, phrase });
        }
    }
    figures
}

/// A measure of each district. Tables and GIS files each take those that have a name for them.
#[derive(Debug)]
pub(crate) struct Column {
    /// Its field in a GIS file.
    pub(crate) key: Option<String>,
    /// Its heading in a table.
    pub(crate) label: Option<String>,
    pub(crate) format: Format,
    pub(crate) values: Vec<Value>,
}

/// The columns of a plan's districts. `records` has their scores.
pub(crate) fn district_columns(
    instance: &Instance,
    plan: &Assignment,
    report: &Report,
    records: &[DistrictRecord],
) -> Vec<Column> {
    let graph = instance.graph();
    let rules = instance.rules();
    let districts = plan.named_districts(report);
    let mut columns = Vec::new();
    let mut add = |key: &str, label: &str, format, value: &dyn Fn(usize, &District) -> Value| {
        let name = |name: &str| (!name.is_empty()).then(|| name.to_owned());
        let values = districts.iter().enumerate().map(|(index, each)| value(index, each)).collect();
        columns.push(Column { key: name(key), label: name(label), format, values });
    };

    add("units", "units", Format::Count, &|_, each| json!(each.vertex_count()));
    add("size", "size", Format::Count, &|_, each| json!(each.size()));
    let own_sizes = rules.criteria().has_own_sizes();
    let heading = if own_sizes { "" } else { "deviation" };
    add("deviation_percent", heading, Format::SignedPercent, &|_, each| {
        json!(deviation(instance, each))
    });
    if own_sizes {
        let min = |each: &District| *rules.size_range(each.label()).start();
        let max = |each: &District| {
            Some(*rules.size_range(each.label()).end()).filter(|&max| max < u64::MAX)
        };
        add("", "limits", Format::Words, &|_, each| json!(range(min(each), max(each))));
        add("min_size", "", Format::Count, &|_, each| json!(min(each)));
        add("max_size", "", Format::Count, &|_, each| json!(max(each)));
    }
    if instance.sites().is_some() {
        if districts.iter().any(|each| capacity_used(instance, each).is_some()) {
            add("capacity_used_percent", "full", Format::Percent, &|_, each| {
                json!(capacity_used(instance, each))
            });
        }
        let heading = with_distance_unit(instance, "distance");
        add("distance", &heading, Format::Length, &|_, each| json!(each.distance()));
        add("longest_distance", "longest", Format::Length, &|_, each| {
            json!(each.longest_distance())
        });
    }
    if districts.iter().any(|each| each.kept_percent().is_some()) {
        add("kept_percent", "kept", Format::Percent, &|_, each| json!(each.kept_percent()));
    }
    if records.iter().any(|record| record.polsby_popper.is_some()) {
        let score = |index: usize, _: &District| json!(records[index].polsby_popper);
        add("polsby_popper", "Polsby-Popper", Format::Score, &score);
    }
    if records.iter().any(|record| record.reock.is_some()) {
        add("reock", "Reock", Format::Score, &|index, _| json!(records[index].reock));
    }
    let mut pairs = Vec::new();
    for Majority { group, total, .. } in &rules.criteria().majorities {
        if !pairs.contains(&(group, total)) {
            pairs.push((group, total));
            let shares = group_percentages(graph, plan, group, total);
            let key = format!("{group}_of_{total}_percent");
            add(&key, &format!("{group}/{total}"), Format::Percent, &|_, each| {
                json!(shares[each.label()])
            });
        }
    }
    if !has_counts(graph) {
        return columns;
    }

    let shown = shown_colors(graph);
    for &color in &shown {
        add("", short_name(graph, color), Format::Count, &|_, each| json!(count_of(each, color)));
    }
    if shown.len() < graph.color_count() {
        let listed =
            |each: &District| shown.iter().map(|&color| count_of(each, color)).sum::<u64>();
        add("", "others", Format::Count, &|_, each| json!(each.total_count() - listed(each)));
    }
    // A district without counts has no margin, which is not the same as a tie.
    let if_voted =
        |each: &District, value| if each.total_count() > 0 { value } else { Value::Null };
    let band = rules.criteria().close_within;
    add("margin", "margin", Format::Count, &|_, each| if_voted(each, json!(each.margin())));
    add("margin_percent", "in %", Format::Percent, &|_, each| {
        if_voted(each, json!(each.margin_percent()))
    });
    add("", "leader", Format::Words, &|_, each| json!(leader(graph, each)));
    add("leader", "", Format::Words, &|_, each| {
        json!(each.leader().map(|color| graph.color_name(color)))
    });
    add("close", "close", Format::Words, &|_, each| if_voted(each, json!(each.is_close(band))));
    columns
}

/// The colours that get a column each, in the graph's order.
pub(crate) fn shown_colors(graph: &Graph) -> Vec<usize> {
    let mut colors: Vec<usize> = (0..graph.color_count()).collect();
    if colors.len() > MOST_COLORS {
        colors.sort_by_key(|&color| Reverse(graph.color_totals()[color]));
        colors.truncate(MOST_COLORS - 1);
        colors.sort_unstable();
    }
    colors
}

/// By district. Rounded down, so that a share just short of a limit does not look as if it met it.
fn group_percentages(
    graph: &Graph,
    plan: &Assignment,
    group: &str,
    total: &str,
) -> Vec<Option<f64>> {
    let [group, total] = [group, total].map(|name| {
        let mut sums = vec![0_u128; plan.labels().len() + 1];
        for (&district, &value) in plan.districts().iter().zip(graph.attribute(name).unwrap_or(&[]))
        {
            sums[district] += u128::from(value);
        }
        sums
    });
    let percent = |(group, total)| Some(u128::checked_div(group * 10_000, total)? as f64 / 100.0);
    group.into_iter().zip(total).map(percent).collect()
}
