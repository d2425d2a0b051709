//! The trade-off between an objective and what it costs, with maps of some of its plans.

use fcd_core::{Instance, Objective, Plan};

use super::Notes;
use super::chart::{Chart, ChartPoint, SIZE};
use super::facts::measure_name;
use super::markup::{Markup, put};
use super::panels::{self, Shown};
use super::scene::Scene;
use super::table::Table;
use crate::report::{Measure, figures, frontier_table};
use crate::{Dataset, Record};
use fcd_core::words::{grouped, plural};

const MOST_MAPS: usize = 6;
/// The chart's axes take whole numbers, so scores are in thousandths.
const SCORE_STEPS: f64 = 1000.0;

/// What a frontier gives up for a better value of its objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tradeoff {
    /// The edges between districts.
    #[default]
    CutEdges,
    /// The splits of regions.
    Splits,
    /// The size moved from the start plan.
    Moved,
    /// The districts' mean Polsby-Popper score, which needs a [dataset](FrontierPlot::with_dataset)
    /// with shapes.
    PolsbyPopper,
}

impl Tradeoff {
    fn key(self) -> &'static str {
        match self {
            Tradeoff::CutEdges => "cut_edges",
            Tradeoff::Splits => "splits",
            Tradeoff::Moved => "moved",
            Tradeoff::PolsbyPopper => "polsby_popper",
        }
    }
}

/// Plans of one instance, from the best value to the least cost, ready to be drawn. Unless it is
/// told otherwise, it shows margin against cut edges.
#[derive(Debug)]
pub struct FrontierPlot<'a> {
    instance: &'a Instance,
    plans: &'a [Plan],
    dataset: Option<&'a Dataset>,
    objective: Objective,
    bound: Option<u64>,
    tradeoff: Tradeoff,
    notes: Notes,
}

impl<'a> FrontierPlot<'a> {
    /// `None` unless there are plans, and they are the instance's.
    pub fn new(instance: &'a Instance, plans: &'a [Plan]) -> Option<FrontierPlot<'a>> {
        let fits = |plan: &Plan| plan.assignment().len() == instance.graph().vertex_count();
        let plot = FrontierPlot {
            instance,
            plans,
            dataset: None,
            objective: Objective::Margin,
            bound: None,
            tradeoff: Tradeoff::CutEdges,
            notes: Notes::default(),
        };
        (!plans.is_empty() && plans.iter().all(fits)).then_some(plot)
    }

    /// Uses the polygons of the file that the instance came from, if it has any.
    #[must_use]
    pub fn with_dataset(self, dataset: &'a Dataset) -> FrontierPlot<'a> {
        FrontierPlot { dataset: Some(dataset), ..self }
    }

    /// Shows margins, and marks the one that no plan can beat.
    #[must_use]
    pub fn with_lower_bound(self, lower_bound: impl Into<Option<u64>>) -> FrontierPlot<'a> {
        self.with_objective(Objective::Margin, lower_bound.into())
    }

    /// Shows the values of this objective, and marks the one that no plan can beat.
    #[must_use]
    pub fn with_objective(self, objective: Objective, bound: Option<u64>) -> FrontierPlot<'a> {
        FrontierPlot { objective, bound, ..self }
    }

    /// Shows the values against this cost.
    #[must_use]
    pub fn with_tradeoff(self, tradeoff: Tradeoff) -> FrontierPlot<'a> {
        FrontierPlot { tradeoff, ..self }
    }

    /// Sets what the page says about the run.
    #[must_use]
    pub fn with_notes(self, notes: Notes) -> FrontierPlot<'a> {
        FrontierPlot { notes, ..self }
    }

    /// The chart.
    pub fn svg(&self) -> String {
        let mut out = Markup::default();
        out.open_picture([SIZE[0] + 32.0, SIZE[1] + 92.0], self.title(), &self.summary());
        put!(out, "<g transform=\"translate(16 76)\">");
        self.chart(&self.records()).draw(&mut out);
        put!(out, "</g></svg>\n");
        out.finish()
    }

    /// A page that needs no other file: the chart, the table, and maps of up to six of the plans.
    pub fn html(&self) -> String {
        let records = self.records();
        let chart = self.chart(&records);
        let mut out = Markup::default();
        out.open_page(self.title(), &self.summary());
        put!(out, "<header id=\"verdict\">");
        out.text("h2", "", self.summary());
        out.text("p", "", format!("The rules: {}.", self.instance.rules_in_words()));
        out.text("p", "", "Each step shows the lowest price that was found, which is not proved to be the lowest.");
        self.notes.draw_pointer(&mut out);
        put!(out, "</header>\n");

        put!(out, "<div class=\"figures\"><section id=\"curve\">");
        out.open_figure(SIZE, &self.summary());
        chart.draw(&mut out);
        put!(out, "</svg></section>\n");
        Table::new("plans", "The plans", &frontier_table(self.instance, &records)).draw(&mut out);
        put!(out, "</div>\n");
        let maps = self.plans.len().min(MOST_MAPS);
        let shown = (0..maps).map(|shown| shown * (self.plans.len() - 1) / (maps - 1).max(1));
        let shown = Vec::from_iter(shown.map(|index| {
            Shown::new(
                self.instance,
                index + 1,
                &self.plans[index],
                chart.points[index].caption.clone(),
            )
        }));
        out.text("h2", "part", "The maps");
        panels::gallery(
            &mut out,
            &Scene::of(self.instance, self.dataset, &self.notes),
            &self.notes,
            &shown,
        );
        let hides_points = self.notes.hides_points(self.instance.graph(), self.dataset);
        self.notes.draw_appendix(&mut out, hides_points, Vec::new());

        out.close_page(&[include_str!("zoom.js")])
    }

    fn title(&self) -> &str {
        self.notes.title.as_deref().or(self.instance.name()).unwrap_or("Districting plans")
    }

    fn summary(&self) -> String {
        let plans = plural(self.plans.len(), "plan");
        let districts = plural(self.instance.rules().k(), "district");
        let value = measure_name(self.instance, self.objective);
        format!("{plans} of {districts} · {value} against {}", self.cost_name())
    }

    fn cost_name(&self) -> String {
        Measure::named(self.tradeoff.key())
            .map_or(String::new(), |it| it.labels(self.instance).concat())
    }

    fn records(&self) -> Vec<Record> {
        let record = |plan: &Plan| {
            let shapes = self.dataset.and_then(|dataset| dataset.measure(plan.assignment()));
            Record::of_report(self.instance, &plan.into(), plan.report(), shapes.as_ref())
        };
        self.plans.iter().map(record).collect()
    }

    fn point(&self, index: usize, record: &Record) -> ChartPoint {
        let report = self.plans[index].report();
        let value = report.value(self.objective);
        let mut caption = format!(
            "Plan {}: {}",
            index + 1,
            self.instance.rules().criteria().describe(self.objective, value)
        );
        if self.objective == Objective::Close {
            caption += &format!(", worst margin {}", report.margin_percent());
        }
        let key = self.tradeoff.key();
        let figure = figures(self.instance, record).into_iter().find(|figure| figure.key == key);
        if let Some(phrase) = figure.and_then(|figure| figure.phrase) {
            caption += &format!(", {phrase}");
        }
        let cost = Measure::named(key).map(|measure| measure.get(record)).unwrap_or_default();
        let score = || (cost.as_f64().unwrap_or(0.0) * SCORE_STEPS).round() as u64;
        ChartPoint { value, cost: cost.as_u64().unwrap_or_else(score), caption }
    }

    fn chart(&self, records: &[Record]) -> Chart {
        let points = records.iter().enumerate().map(|(index, record)| self.point(index, record));
        Chart {
            objective: self.objective,
            bound: self.bound,
            value_name: measure_name(self.instance, self.objective),
            cost_name: self.cost_name(),
            cost_text: match self.tradeoff {
                Tradeoff::PolsbyPopper => |steps| format!("{:.3}", steps as f64 / SCORE_STEPS),
                _ => grouped,
            },
            points: points.collect(),
        }
    }
}
