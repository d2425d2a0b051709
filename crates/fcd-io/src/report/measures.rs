//! The measures of a plan. A line here reaches every report.

use std::cmp::Reverse;

use fcd_core::words::plural;
use fcd_core::{Graph, Instance, Majority, Objective};
use serde_json::{Value, json};

use super::cells::{Format, has_counts, short_name};
use crate::{ElectionRecord, Record};

/// Of more colours, the smallest share one column.
const MOST_COLORS: usize = 12;
const OF_MARGINS: [&str; 4] = ["seats_off", "close", "margin_percent", "margin"];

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
    /// There is a line of wins for each election.
    ByElection,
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
    elections: Label::ByElection, Neither, Words, Phrase::Apart;
    seats_off: Label::Fixed("seats off proportion"), Lower, Seats, Phrase::Apart;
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
    nearer: Label::Fixed("nearer than before"), Higher, Count, Phrase::Apart;
    nearer_by: Label::Length("nearer in the mean by"), Higher, Length, Phrase::Apart;
    farther: Label::Fixed("farther than before"), Lower, Count, Phrase::Apart;
    farther_by: Label::Length("farther in the mean by"), Lower, Length, Phrase::Apart;
    most_added_distance: Label::Length("farther at most by"), Lower, Length, Phrase::Apart;
    communities: Label::Fixed("communities kept"), Higher, Count, Phrase::LabelFirst;
    size_range_percent: Label::Fixed("range of sizes"), Lower, Percent, Phrase::Apart;
    split_regions: Label::Fixed("split regions"), Lower, Count, Phrase::Apart;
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
        Measure::named(match objective {
            Objective::Share => "margin_percent",
            Objective::Proportional => "seats_off",
            _ => objective.name(),
        })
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
            Label::ByElection => {
                let colors =
                    Vec::from_iter(shown_colors(graph).into_iter().map(|it| short_name(graph, it)))
                        .join("/");
                instance
                    .rules()
                    .criteria()
                    .elections
                    .iter()
                    .map(|it| format!("{colors} wins in {}", it.name))
                    .collect()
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

impl Figure {
    /// Whether it belongs in a short list. The others have a table or a sentence of their own, or never vary.
    pub(crate) fn is_brief(&self) -> bool {
        const DETAILS: [&str; 8] = [
            "elections",
            "nearer",
            "nearer_by",
            "farther",
            "farther_by",
            "most_added_distance",
            "size_range_percent",
            "split_regions",
        ];
        self.better != Better::Constant && !DETAILS.contains(&self.key)
    }
}

/// Every measure that a result has.
pub fn figures(instance: &Instance, record: &Record) -> Vec<Figure> {
    let mut figures = Vec::new();
    for measure in MEASURES {
        let values = match measure.get(record) {
            Value::Null => continue,
            _ if !measure.applies_to(instance.graph()) => continue,
            Value::Array(values) => values,
            _ if matches!(measure.label, Label::ByElection) => {
                let wins = |(_, own): (&str, &ElectionRecord)| {
                    let wins = shown_colors(instance.graph())
                        .into_iter()
                        .filter_map(|it| own.wins.get(instance.graph().color_name(it)));
                    json!(Vec::from_iter(wins.map(usize::to_string)).join("/"))
                };
                record.elections.iter().flat_map(|all| all.iter()).map(wins).collect()
            }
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
