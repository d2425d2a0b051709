//! The trade-off between an objective and what it costs, with maps of some of its plans.

use fcd_core::{Instance, Objective, Plan};

use super::chart::{Chart, ChartPoint, SIZE};
use super::facts::{self, measure_name};
use super::map::{Map, Marks};
use super::markup::{Markup, put};
use super::scene::Scene;
use super::tiles::{Detail, Tiles};
use super::{palette, panels};
use crate::{Assignment, Dataset, grouped, plural};

const MOST_MAPS: usize = 6;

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
}

impl Tradeoff {
    /// The first price of a frontier: the size moved if it is priced so, or else splits if there
    /// are regions.
    #[doc(hidden)]
    pub fn of(instance: &Instance, prices_by_moves: bool) -> Tradeoff {
        if prices_by_moves {
            Tradeoff::Moved
        } else if instance.graph().region_count() > 0 {
            Tradeoff::Splits
        } else {
            Tradeoff::CutEdges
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
}

impl<'a> FrontierPlot<'a> {
    /// `None` unless there are plans, and they are the instance's.
    pub fn new(instance: &'a Instance, plans: &'a [Plan]) -> Option<FrontierPlot<'a>> {
        let fits = |plan: &Plan| plan.assignment().len() == instance.graph().vertex_count();
        let (objective, tradeoff) = (Objective::Margin, Tradeoff::CutEdges);
        let plot =
            FrontierPlot { instance, plans, dataset: None, objective, bound: None, tradeoff };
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

    /// The chart.
    pub fn svg(&self) -> String {
        let mut out = Markup::default();
        out.open_picture([SIZE[0] + 32.0, SIZE[1] + 92.0], self.title(), &self.summary());
        put!(out, "<g transform=\"translate(16 76)\">");
        self.chart().draw(&mut out);
        put!(out, "</g></svg>\n");
        out.finish()
    }

    /// A page that needs no other file: the chart, the table, and maps of up to six of the plans.
    pub fn html(&self) -> String {
        let mut out = Markup::default();
        out.open_page(self.title(), &self.summary());
        out.text("p", "note", self.summary());
        put!(out, "<div class=\"figures\"><section id=\"curve\">");
        out.open_figure(SIZE, &self.summary());
        self.chart().draw(&mut out);
        put!(out, "</svg></section>\n");
        self.table(&mut out);
        put!(out, "</div>\n");
        self.maps(&mut out);
        out.close_page(&[include_str!("zoom.js")])
    }

    fn title(&self) -> &str {
        self.instance.name().unwrap_or("Districting plans")
    }

    fn summary(&self) -> String {
        let (plans, districts) =
            (plural(self.plans.len(), "plan"), plural(self.instance.rules().k(), "district"));
        let (value, cost) = (measure_name(self.objective), self.cost_name());
        format!("{plans} of {districts} · {value} against {cost}")
    }

    fn cost_name(&self) -> &'static str {
        match self.tradeoff {
            Tradeoff::CutEdges => "cut edges",
            Tradeoff::Splits => "region splits",
            Tradeoff::Moved => measure_name(Objective::Moved),
        }
    }

    fn point(&self, index: usize) -> ChartPoint {
        let report = self.plans[index].report();
        let (splits, moved) = (report.splits().unwrap_or(0), report.moved().unwrap_or(0));
        let (cost, cost_text) = match self.tradeoff {
            Tradeoff::CutEdges => {
                (report.cut_edges() as u64, plural(report.cut_edges(), "cut edge"))
            }
            Tradeoff::Splits => (splits as u64, plural(splits, "split")),
            Tradeoff::Moved => (moved, format!("{} moved", grouped(moved))),
        };
        let value = report.value(self.objective);
        let mut caption = format!("Plan {}: {}", index + 1, self.objective.describe(value));
        if self.objective == Objective::Close {
            caption += &format!(", largest margin {}", report.margin_percent());
        }
        ChartPoint { value, cost, caption: format!("{caption}, {cost_text}") }
    }

    fn chart(&self) -> Chart {
        let points = (0..self.plans.len()).map(|index| self.point(index)).collect();
        Chart { objective: self.objective, bound: self.bound, cost_name: self.cost_name(), points }
    }

    fn table(&self, out: &mut Markup) {
        for (index, plan) in self.plans.iter().enumerate() {
            let facts = facts::of_plan(self.instance, plan.report(), None);
            let number = ("plan".to_owned(), (index + 1).to_string());
            let (header, cells): (Vec<_>, Vec<_>) = [number].into_iter().chain(facts).unzip();
            if index == 0 {
                out.open_table("plans", "The plans", &header);
            }
            put!(out, "<tr>");
            out.close_row(&cells);
        }
        out.close_table(&[]);
    }

    fn maps(&self, out: &mut Markup) {
        let graph = self.instance.graph();
        let scene = Scene::new(graph, self.dataset);
        let region_lines = Tiles::new(&scene, Detail::Areas, |v| graph.region(v)).region_lines();
        panels::controls(out, !region_lines.is_empty());
        put!(out, "<main class=\"many\">\n");
        let named = &self.instance.rules().criteria().districts;
        let maps = self.plans.len().min(MOST_MAPS);
        for shown in 0..maps {
            let index = shown * (self.plans.len() - 1) / (maps - 1).max(1);
            let (plan, numbered) =
                (self.plans[index].assignment(), Assignment::from(&self.plans[index]));
            let label =
                |d: usize| named.get(d).map_or(numbered.label(d), |named| &named.label).to_owned();
            let labels: Vec<String> = (0..numbered.labels().len()).map(label).collect();
            let fills = palette::districts(graph, labels.len(), &[plan]);
            let tiles = Tiles::new(&scene, Detail::Areas, |v| plan[v]);
            panels::open(out, &scene, &format!("plan-{}", index + 1), &self.point(index).caption);
            Map::new(&tiles, plan, &labels, &fills).draw(out, Marks::Plain, None, &region_lines);
            panels::close(out, None);
        }
        put!(out, "</main>\n");
    }
}
