//! Pictures of plans, as SVG and as self-contained pages.

mod bars;
mod frontier;
mod layout;
mod map;
mod markup;
mod page;
mod palette;
mod scene;

use fcd_core::{Instance, Report, check};

pub use frontier::FrontierPlot;

use self::map::Map;
use self::markup::{Markup, put};
use self::scene::Scene;
use crate::geometry::Shapes;
use crate::table::Table;
use crate::{Assignment, Dataset, grouped, plural};

/// A plan, valid or not, ready to be drawn or saved for a GIS.
///
/// It is drawn with the dataset's polygons, or else at the vertices' coordinates, or else as a
/// graph layout.
#[derive(Debug)]
pub struct Plot<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) plan: &'a Assignment,
    pub(crate) report: Report,
    pub(crate) shapes: Option<&'a Shapes>,
    pub(crate) table: Option<&'a Table>,
    lower_bound: Option<u64>,
}

impl<'a> Plot<'a> {
    /// `None` unless the plan has a district for each of the instance's vertices, and no more.
    pub fn new(instance: &'a Instance, plan: &'a Assignment) -> Option<Plot<'a>> {
        (plan.districts().len() == instance.graph().vertex_count()).then(|| {
            let report = check(instance, plan.districts());
            Plot { instance, plan, report, shapes: None, table: None, lower_bound: None }
        })
    }

    /// Uses the polygons and the columns in the file that the instance came from, if it has any.
    #[must_use]
    pub fn with_dataset(self, dataset: &'a Dataset) -> Plot<'a> {
        let graph = self.instance.graph();
        Plot { shapes: dataset.polygons_for(graph), table: dataset.table_for(graph), ..self }
    }

    /// Shows the margins against this bound.
    #[must_use]
    pub fn with_lower_bound(self, lower_bound: impl Into<Option<u64>>) -> Plot<'a> {
        Plot { lower_bound: lower_bound.into(), ..self }
    }

    /// The map by district, beside the bar chart of margins that is also its legend.
    pub fn svg(&self) -> String {
        const TOP: f64 = 84.0;
        const EDGE: f64 = 24.0;
        let scene = Scene::new(self.instance.graph(), self.shapes);
        let map = Map::new(&scene, self.plan);
        let (chart, chart_height) = bars::draw(self, &map.fills);
        let chart_left = 2.0 * EDGE + scene.width.max(480.0);
        let width = chart_left + bars::WIDTH + EDGE;
        let mut out = Markup::default();
        out.open_picture(
            [width, TOP + scene.height.max(chart_height) + EDGE],
            self.title(),
            &self.summary(),
        );
        let map_left = (chart_left - scene.width) / 2.0;
        put!(out, "<g transform=\"translate({map_left:.0} {TOP})\">");
        map.draw_districts(&mut out, map::Units::Titled);
        put!(out, "</g><g transform=\"translate({chart_left:.0} {TOP})\">{chart}</g></svg>\n");
        out.finish()
    }

    /// A page that needs no other file: the map by district and by leading colour with details on
    /// hover, the margins against the bound, and the table of districts.
    pub fn html(&self) -> String {
        page::draw(self)
    }

    fn title(&self) -> &str {
        self.instance.name().unwrap_or("Districting plan")
    }

    fn summary(&self) -> String {
        let margin = self.report.margin();
        let standing = match self.lower_bound {
            _ if !self.report.is_valid() || !self.plan.unassigned().is_empty() => {
                " (the plan is invalid)".into()
            }
            Some(bound) if bound == margin => " (proved optimal)".into(),
            Some(bound) => format!(" (lower bound {})", grouped(bound)),
            None => String::new(),
        };
        format!(
            "{} · largest margin {}{standing} · {}",
            plural(self.plan.labels().len(), "district"),
            grouped(margin),
            plural(self.report.cut_edges(), "cut edge")
        )
    }
}
