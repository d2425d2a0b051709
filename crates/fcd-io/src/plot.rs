//! Pictures of plans, as SVG and as self-contained pages.

mod bars;
mod change;
mod chart;
mod communities;
mod comparison;
mod components;
mod details;
mod elections;
mod facts;
mod far_parts;
mod frontier;
mod labels;
mod layout;
mod map;
mod markup;
mod names;
mod notes;
mod page;
mod palette;
mod panels;
mod path;
mod range;
mod rules;
mod sample;
mod scene;
mod shares;
mod table;
mod tables;
mod tiles;
mod verdict;
mod view;
mod window;
mod zones;

use std::borrow::Cow;

use fcd_core::{Instance, Outcome};

pub use comparison::ComparisonPlot;
pub use components::components_svg;
pub use frontier::{FrontierPlot, Tradeoff};
pub use names::Names;
pub use notes::Notes;
pub use palette::Color;
pub use range::RangePlot;
pub use sample::SamplePlot;

use self::map::{Map, Marks};
use self::markup::{Markup, put};
use self::scene::Scene;
use self::tiles::{Detail, Tiles};
use self::verdict::Bound;
use crate::{Assignment, Dataset, Judged, Record};
use fcd_geo::Shapes;
use fcd_read::Table;

/// With more districts than this, an SVG has its charts side by side and not one above the other.
const MOST_STACKED: usize = 10;
/// Columns that hold a unit's name.
const USUAL_NAMES: [&str; 5] = ["name", "label", "NAME20", "NAME10", "NAMELSAD"];

/// A plan, valid or not, ready to be drawn or saved for a GIS.
///
/// It is drawn with the dataset's polygons, or else as zones around the vertices' coordinates, or else
/// as a graph layout.
#[derive(Debug)]
pub struct Plot<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) judged: Cow<'a, Judged>,
    pub(crate) dataset: Option<&'a Dataset>,
    pub(crate) polygons: Option<&'a Shapes>,
    pub(crate) table: Option<&'a Table>,
    bound: Option<Bound>,
    notes: Notes,
}

impl<'a> Plot<'a> {
    /// `None` unless the plan has a district for each of the instance's vertices, and no more.
    pub fn new(instance: &'a Instance, plan: &'a Assignment) -> Option<Plot<'a>> {
        Plot::of(instance, Cow::Owned(Judged::new(instance, plan.clone(), None)))
    }

    pub(crate) fn of(instance: &'a Instance, judged: Cow<'a, Judged>) -> Option<Plot<'a>> {
        let is_whole = judged.plan.districts().len() == instance.graph().vertex_count();
        let notes = Notes::default();
        is_whole.then_some(Plot {
            instance,
            judged,
            dataset: None,
            polygons: None,
            table: None,
            bound: None,
            notes,
        })
    }

    /// Uses the polygons and the columns in the file that the instance came from, if it has any.
    #[must_use]
    pub fn with_dataset(mut self, dataset: &'a Dataset) -> Plot<'a> {
        if let Cow::Owned(judged) = &mut self.judged {
            judged.shapes = dataset.measure(judged.plan.districts());
        }
        let graph = self.instance.graph();
        let polygons = dataset.polygons_for(graph);
        let table = dataset.table_for(graph);
        let same_units = dataset.graph().vertex_count() == graph.vertex_count();
        Plot { dataset: same_units.then_some(dataset), polygons, table, ..self }
    }

    /// Shows the margins against this bound.
    #[must_use]
    pub fn with_lower_bound(self, lower_bound: impl Into<Option<u64>>) -> Plot<'a> {
        Plot { bound: lower_bound.into().map(Bound::on_margin), ..self }
    }

    /// Says what the run sought, how good a plan can be, and why. This takes the place of
    /// [`with_lower_bound`](Self::with_lower_bound).
    #[must_use]
    pub fn with_outcome(self, outcome: &Outcome) -> Plot<'a> {
        Plot { bound: Bound::of(outcome), ..self }
    }

    /// Takes the objective, the bound and the proof from the result of a run.
    pub(crate) fn with_record(self, record: &Record) -> Plot<'a> {
        Plot { bound: Bound::in_record(record), ..self }
    }

    pub(crate) fn with_notes(self, notes: Notes) -> Plot<'a> {
        Plot { notes, ..self }
    }

    /// The map by district, beside the bar charts of margins that are also its legend.
    pub fn svg(&self) -> String {
        const TOP: f64 = 84.0;
        const EDGE: f64 = 24.0;
        let scene = Scene::of(self.instance, self.dataset, &self.notes);
        let districts = self.plan.districts();
        let labels = self.plan.labels();
        let fills = palette::districts(scene.graph, labels.len(), &[districts]);
        let tiles = Tiles::new(&scene, Detail::Picture, |v| (districts[v], scene.graph.region(v)));

        let map_width = 2.0 * EDGE + scene.width.max(480.0);
        let mut charts = Markup::default();
        let mut left = map_width;
        let mut top = TOP;
        let mut size = [map_width, TOP + scene.height];
        for chart in bars::of_sizes(self).into_iter().chain(bars::of_margins(self)) {
            let (markup, height) = chart.draw(self, &fills);
            put!(charts, "<g transform=\"translate({left:.0} {top:.0})\">"; left, top);
            charts.raw(&markup);
            put!(charts, "</g>");
            size = [left + bars::WIDTH, size[1].max(top + height)];
            if labels.len() <= MOST_STACKED {
                top += height + EDGE;
            } else {
                left += bars::WIDTH + EDGE;
            }
        }

        let mut out = Markup::default();
        out.open_picture(size.map(|side| side + EDGE), self.title(), &verdict::summary(self));
        put!(out, "<g transform=\"translate({:.0} {TOP})\">", (map_width - scene.width) / 2.0; TOP);
        let region_lines = tiles.region_lines();
        let mut map = Map::new(&tiles, districts, labels, &fills).with_regions(&region_lines);
        map.name_regions(&self.notes.names);
        map.draw(&mut out, Marks::Titled, None);
        put!(out, "</g>");
        out.raw(&charts.finish());
        put!(out, "</svg>\n");
        out.finish()
    }

    /// A page that needs no other file: the verdict, maps with zoom and details on hover, the
    /// margins, the tables of districts and of split regions and, if the instance has a start plan,
    /// what changed.
    pub fn html(&self) -> String {
        page::draw(self)
    }

    fn hides_points(&self) -> bool {
        self.notes.hides_points(self.instance.graph(), self.dataset)
    }

    /// Each unit's name, as the user has given it or as the input has it.
    fn unit_names(&self) -> impl Fn(usize) -> Option<String> {
        let column = self.table.and_then(|table| table.find_any(&USUAL_NAMES));
        move |v| {
            let given = self.notes.names.units.get(v).cloned().flatten();
            let name = given.or_else(|| Some(column?.get(v).to_string()))?;
            (name.contains(char::is_alphabetic) && name != self.instance.graph().id(v).to_string())
                .then_some(name)
        }
    }

    fn title(&self) -> &str {
        self.notes.title.as_deref().or(self.instance.name()).unwrap_or("Districting plan")
    }

    /// Whether every vertex has a district. Otherwise the report takes the rest for one more.
    fn is_complete(&self) -> bool {
        self.plan.unassigned().is_empty()
    }
}

impl std::ops::Deref for Plot<'_> {
    type Target = Judged;

    fn deref(&self) -> &Judged {
        &self.judged
    }
}
