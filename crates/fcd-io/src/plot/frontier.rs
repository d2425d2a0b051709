//! The trade-off between margin and cut edges, with maps of some of its plans.

use fcd_core::{Instance, Plan};

use super::map::{Map, Units};
use super::markup::{INK, MUTED, Markup, RULE, put};
use super::scene::Scene;
use crate::geometry::Shapes;
use crate::{Assignment, Dataset, frontier_table, grouped, plural};

const SIZE: [f64; 2] = [760.0, 440.0];
const MOST_MAPS: usize = 6;
const ACCENT: &str = "#0072b2";

/// Plans of one instance, by ascending margin and descending cut edges, ready to be drawn.
#[derive(Debug)]
pub struct FrontierPlot<'a> {
    instance: &'a Instance,
    plans: &'a [Plan],
    shapes: Option<&'a Shapes>,
    lower_bound: Option<u64>,
}

impl<'a> FrontierPlot<'a> {
    /// `None` unless there are plans, and they are the instance's.
    pub fn new(instance: &'a Instance, plans: &'a [Plan]) -> Option<FrontierPlot<'a>> {
        let fits = |plan: &Plan| plan.assignment().len() == instance.graph().vertex_count();
        let plot = FrontierPlot { instance, plans, shapes: None, lower_bound: None };
        (!plans.is_empty() && plans.iter().all(fits)).then_some(plot)
    }

    /// Uses the polygons of the file that the instance came from, if it has any.
    #[must_use]
    pub fn with_dataset(self, dataset: &'a Dataset) -> FrontierPlot<'a> {
        FrontierPlot { shapes: dataset.polygons_for(self.instance.graph()), ..self }
    }

    /// Marks the margin that no plan can beat.
    #[must_use]
    pub fn with_lower_bound(self, lower_bound: impl Into<Option<u64>>) -> FrontierPlot<'a> {
        FrontierPlot { lower_bound: lower_bound.into(), ..self }
    }

    /// The chart of cut edges against margin.
    pub fn svg(&self) -> String {
        let mut out = Markup::default();
        out.open_picture([SIZE[0] + 32.0, SIZE[1] + 92.0], self.title(), &self.summary());
        put!(out, "<g transform=\"translate(16 76)\">");
        self.chart(&mut out);
        put!(out, "</g></svg>\n");
        out.finish()
    }

    /// A page that needs no other file: the chart, the table, and maps of up to six of the plans.
    pub fn html(&self) -> String {
        let mut out = Markup::default();
        out.open_page(self.title(), &self.summary());
        put!(out, "<div class=\"figures\"><section id=\"curve\">");
        out.open_figure(SIZE, "Cut edges against margin");
        self.chart(&mut out);
        put!(out, "</svg></section>\n<section class=\"table\"><table>");
        for (index, row) in frontier_table(self.plans, self.lower_bound).iter().enumerate() {
            put!(out, "<tr>");
            out.cells(if index == 0 { "th" } else { "td" }, "", row);
            put!(out, "</tr>\n");
        }
        put!(out, "</table></section></div>\n<main>\n");
        let scene = Scene::new(self.instance.graph(), self.shapes);
        let maps = self.plans.len().min(MOST_MAPS);
        for shown in 0..maps {
            let index = shown * (self.plans.len() - 1) / (maps - 1).max(1);
            put!(out, "<section class=\"map\"><h2>{}</h2>", self.caption(index));
            out.open_figure([scene.width, scene.height], "The map by district");
            let units = if shown == 0 { Units::Defined } else { Units::Reused };
            Map::new(&scene, &Assignment::from(&self.plans[index])).draw_districts(&mut out, units);
            put!(out, "</svg></section>\n");
        }
        put!(out, "</main>\n</body>\n</html>\n");
        out.finish()
    }

    fn title(&self) -> &str {
        self.instance.name().unwrap_or("Districting plans")
    }

    fn summary(&self) -> String {
        let (plans, districts) =
            (plural(self.plans.len(), "plan"), plural(self.instance.rules().k(), "district"));
        format!("What a smaller margin costs in cut edges · {plans} of {districts}")
    }

    fn caption(&self, index: usize) -> String {
        let plan = &self.plans[index];
        format!(
            "Plan {}: margin {}, {}",
            index + 1,
            grouped(plan.margin()),
            plural(plan.cut_edges(), "cut edge")
        )
    }

    fn chart(&self, out: &mut Markup) {
        let (left, right, top, bottom) = (72.0, SIZE[0] - 32.0, 22.0, SIZE[1] - 48.0);
        let x =
            Axis::new(self.plans.iter().map(Plan::margin).chain(self.lower_bound), [left, right]);
        let y = Axis::new(self.plans.iter().map(|plan| plan.cut_edges() as u64), [bottom, top]);
        put!(out, "<g font-size=\"12\" fill=\"{MUTED}\" text-anchor=\"middle\">\n");
        for (at, tick) in x.ticks() {
            put!(
                out,
                "<path d=\"M{at:.1} {top}V{bottom}\" stroke=\"{RULE}\"/><text x=\"{at:.1}\" y=\"{}\">{tick}</text>\n",
                bottom + 18.0
            );
        }
        for (at, tick) in y.ticks() {
            put!(
                out,
                "<path d=\"M{left} {at:.1}H{right}\" stroke=\"{RULE}\"/><text x=\"{}\" y=\"{:.1}\" text-anchor=\"end\">{tick}</text>\n",
                left - 8.0,
                at + 4.0
            );
        }
        put!(
            out,
            "<g font-size=\"13\" fill=\"{INK}\"><text x=\"{}\" y=\"{}\">largest margin</text>",
            left.midpoint(right),
            bottom + 42.0
        );
        put!(
            out,
            "<text transform=\"translate(18 {}) rotate(-90)\">cut edges</text></g>\n",
            top.midpoint(bottom)
        );
        if let Some(bound) = self.lower_bound {
            let at = x.place(bound);
            put!(
                out,
                "<path class=\"bound\" d=\"M{at:.1} {}V{bottom}\" stroke=\"{INK}\" stroke-dasharray=\"4 3\"/>",
                top - 4.0
            );
            put!(
                out,
                "<text x=\"{at:.1}\" y=\"{}\" fill=\"{INK}\">lower bound {}</text>\n",
                top - 10.0,
                grouped(bound)
            );
        }
        let points = || {
            self.plans.iter().map(|plan| [x.place(plan.margin()), y.place(plan.cut_edges() as u64)])
        };
        put!(out, "<path fill=\"none\" stroke=\"{ACCENT}\" stroke-width=\"1.5\" d=\"");
        for (index, [x, y]) in points().enumerate() {
            if index == 0 { put!(out, "M{x:.1} {y:.1}") } else { put!(out, "H{x:.1}V{y:.1}") }
        }
        put!(out, "\"/>\n");
        let mut labelled = [f64::MIN; 2];
        for (index, [x, y]) in points().enumerate() {
            put!(
                out,
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4.5\" fill=\"{ACCENT}\" stroke=\"#fff\"><title>{}</title></circle>",
                self.caption(index)
            );
            if x - labelled[0] > 18.0 || y - labelled[1] > 13.0 {
                put!(
                    out,
                    "<text x=\"{:.1}\" y=\"{:.1}\" text-anchor=\"start\" fill=\"{INK}\">{}</text>\n",
                    x + 7.0,
                    y - 5.0,
                    index + 1
                );
                labelled = [x, y];
            }
        }
        put!(out, "</g>\n");
    }
}

/// A scale between round numbers.
struct Axis {
    low: u64,
    high: u64,
    step: u64,
    pixels: [f64; 2],
}

impl Axis {
    fn new(values: impl Iterator<Item = u64> + Clone, pixels: [f64; 2]) -> Axis {
        let (least, most) = (values.clone().min().unwrap_or(0), values.max().unwrap_or(0));
        let mut steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
        let step = steps.find(|step| (most - least) / step < 6).unwrap_or(1 << 62);
        let high = (most / step + 1).saturating_mul(step);
        Axis { low: least.saturating_sub(1) / step * step, high, step, pixels }
    }

    fn place(&self, value: u64) -> f64 {
        let share = (value - self.low) as f64 / (self.high - self.low) as f64;
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let values =
            (0..=(self.high - self.low) / self.step).map(|tick| self.low + tick * self.step);
        values.map(|value| (self.place(value), grouped(value)))
    }
}
