//! A sample: histograms of its measures and box plots of its ranked shares, with the start plan marked.

mod boxes;
mod histogram;
mod scale;

use fcd_core::Instance;
use fcd_core::words::{plural, sample};

use super::markup::{INK, MUTED, Markup, put, sentence, shorten};
use super::panels::{self, Shown};
use super::scene::Scene;
use super::table::Table;
use super::{Notes, palette};
use crate::report::{has_counts, ratio_name, short_name};
use crate::sample::{
    Distribution, SHARE, SampleMeasure, SampleRecord, sample_meaning, sample_table, sample_verdict,
    start_in_sample,
};
use crate::{Assignment, Dataset};

const HISTOGRAMS: [&str; 5] = ["wins", "close", "efficiency_gap", "splits", "cut_edges"];
const OF_BORDERS: [&str; 4] = ["split_regions", "splits", "region_splits", "cut_edges"];
const MOST_NAMES: usize = 12;
/// For the measures that belong to no colour.
const NEUTRAL: &str = "#8896a6";
/// A picture has rows of this width, with this margin around each chart.
const ROW: f64 = 2.0 * (boxes::SIZE[0] + GAP);
const GAP: f64 = 24.0;
const HEADING: f64 = 26.0;

/// A sample, ready to be drawn.
#[derive(Debug)]
#[expect(missing_docs, reason = "the names say it")]
pub struct SamplePlot<'a> {
    pub instance: &'a Instance,
    pub dataset: &'a Dataset,
    /// In the order of the record's.
    pub measures: &'a [SampleMeasure],
    pub record: &'a SampleRecord,
    /// The plan that is set against the sample.
    pub start: Option<Assignment>,
    pub notes: Notes,
}

struct Chart {
    class: &'static str,
    /// The heading of its part of the page.
    part: &'static str,
    heading: String,
    size: [f64; 2],
    body: String,
}

impl SamplePlot<'_> {
    /// The charts.
    pub fn svg(&self) -> String {
        let mut body = Markup::default();
        let (mut x, mut y, mut row_height) = (0.0, 100.0, 0.0);
        let mut class = "";
        for chart in self.charts() {
            if x + chart.size[0] > ROW || class != chart.class {
                (x, y) = (0.0, y + row_height);
            }
            put!(body, "<g transform=\"translate({} {y})\">", x + GAP; y);
            body.raw(&chart.body);
            put!(body, "</g>\n");
            (x, row_height, class) = (x + chart.size[0] + GAP, chart.size[1] + GAP, chart.class);
        }
        let mut out = Markup::default();
        out.open_picture([ROW + GAP, y + row_height], self.title(), &sample_verdict(self.record));
        let start = start_in_sample(self.instance, self.measures, self.record, self.plan_name())
            .unwrap_or_default();
        put!(
            out,
            "<text x=\"24\" y=\"83\" font-size=\"14\" fill=\"{INK}\">{}</text>\n",
            start;
            INK
        );
        out.raw(&body.finish());
        put!(out, "</svg>\n");
        out.finish()
    }

    /// A page that needs no other file.
    pub fn html(&self) -> String {
        let mut out = Markup::default();
        let verdict = sample_verdict(self.record);
        out.open_page(self.title(), &verdict);
        self.verdict(&mut out);
        if let Some(start) = &self.start {
            self.start_plan(&mut out, start);
        }
        for row in self.charts().chunk_by(|a, b| a.part == b.part) {
            out.text("h2", "part", row[0].part);
            put!(out, "<div class=\"figures\">");
            for chart in row {
                put!(out, "<section class=\"{}\">", chart.class);
                out.open_figure(chart.size, &chart.heading);
                out.raw(&chart.body);
                put!(out, "</svg></section>\n");
            }
            put!(out, "</div>\n");
        }
        out.text("h2", "part", "All measures");
        let note = "Effective is the number of independent plans that would give the mean as precisely. R-hat is near 1 if separate runs agree.";
        let rows = sample_table(self.measures, self.record);
        Table::new("measures", &verdict, &rows).with_notes([note.into()]).draw(&mut out);
        let hides_points = self.notes.hides_points(self.instance.graph(), Some(self.dataset));
        self.notes.draw_appendix(&mut out, hides_points, Vec::new());
        out.close_page(&Vec::from_iter(self.start.as_ref().map(|_| include_str!("zoom.js"))))
    }

    fn plan_name(&self) -> &str {
        self.notes.names.start.as_deref().unwrap_or("the start plan")
    }

    /// What is set against what: the plan, the votes and the law.
    fn verdict(&self, out: &mut Markup) {
        let (graph, criteria) = (self.instance.graph(), self.instance.rules().criteria());
        let plans = plural(self.record.samples as usize, "plan");
        put!(
            out,
            "<header id=\"verdict\" class=\"{}\">",
            if self.record.mixed { "" } else { "invalid" }
        );
        match self.start {
            Some(_) => out.text(
                "h2",
                "",
                format!("How {} compares with {plans} drawn at random", self.plan_name()),
            ),
            None => out.text("h2", "", format!("{plans} drawn at random")),
        }
        if let Some(start) =
            start_in_sample(self.instance, self.measures, self.record, self.plan_name())
        {
            out.text("p", "wins", start);
        } else if !self.record.mixed {
            out.text(
                "p",
                "warning",
                "The chains have not mixed, so these plans may not be the usual ones.",
            );
        }
        out.text("p", "", sample_meaning(self.record));
        let weight = self.record.region_weight;
        let regions = if weight < 1.0 {
            format!(", where each edge of a tree between two regions weighs {weight}")
        } else {
            String::new()
        };
        out.text("p", "note", format!("The law: a plan is as likely as the product of its districts' numbers of spanning trees{regions}."));
        if !criteria.elections.is_empty() {
            out.text(
                "p",
                "note",
                format!(
                    "The elections: {}.",
                    sample(criteria.elections.iter().map(|it| &it.name), MOST_NAMES)
                ),
            );
        } else if has_counts(graph) {
            let votes = self
                .notes
                .names
                .votes
                .clone()
                .unwrap_or_else(|| sample(graph.color_names(), MOST_NAMES));
            out.text("p", "note", format!("The votes: {votes}."));
        }
        out.text("p", "note", format!("The rules: {}.", self.instance.rules_in_words()));
        if let Some(reason) = &self.record.reason {
            out.text("p", "note", sentence(reason));
        }
        self.notes.draw_pointer(out);
        put!(out, "</header>\n");
    }

    /// Its map, and its splits and borders beside the sample's.
    fn start_plan(&self, out: &mut Markup, start: &Assignment) {
        let fills =
            palette::districts(self.instance.graph(), start.labels().len(), &[start.districts()]);
        let shown =
            Shown { number: 1, caption: self.plan_name().into(), plan: start.clone(), fills };
        out.text("h2", "part", "The plan");
        panels::gallery(
            out,
            &Scene::of(self.instance, Some(self.dataset), &self.notes),
            &self.notes,
            &[shown],
        );
        let mut rows = vec![
            ["", self.plan_name(), "the sample's median", "nine in ten of its plans"]
                .map(String::from)
                .to_vec(),
        ];
        for (measure, (_, own)) in self.measures.iter().zip(&self.record.measures) {
            if let Some(value) = own.values.start.filter(|_| OF_BORDERS.contains(&measure.field)) {
                let [low, median, high] =
                    [1, 3, 5].map(|at| measure.text(own.values.quantiles[at]));
                rows.push(vec![
                    measure.label.clone(),
                    measure.text(value),
                    median,
                    format!("{low} to {high}"),
                ]);
            }
        }
        put!(out, "<div class=\"figures\">");
        let note = "Where the plan differs much from the sample in these, that alone may set its seats apart.";
        Table::new("borders", "Its splits and borders beside the sample's", &rows)
            .with_notes([note.into()])
            .draw(out);
        put!(out, "</div>\n");
    }

    fn title(&self) -> &str {
        self.notes.title.as_deref().or(self.instance.name()).unwrap_or("A sample of plans")
    }

    fn charts(&self) -> Vec<Chart> {
        let graph = self.instance.graph();
        let paints = palette::parties(graph, &self.notes.palette);
        let paint = |measure: &SampleMeasure| {
            measure.color.map_or(NEUTRAL.into(), |color| paints[color].to_string())
        };
        let values = self.record.measures.iter().map(|(_, own)| &own.values);
        let all: Vec<(&SampleMeasure, &Distribution)> = self.measures.iter().zip(values).collect();
        let mut charts = Vec::new();
        for &(measure, values) in all.iter().filter(|it| HISTOGRAMS.contains(&it.0.field)) {
            let part =
                if OF_BORDERS.contains(&measure.field) { "Splits and borders" } else { "Who wins" };
            charts.push(Chart::new(
                ["histogram", part],
                measure.label.clone(),
                histogram::SIZE,
                |out| {
                    histogram::draw(out, measure, values, &paint(measure));
                },
            ));
        }
        charts.sort_by_key(|chart| chart.part != "Who wins");
        let shares = &all[all.partition_point(|it| it.0.field != SHARE)..];
        for ranks in shares.chunks(self.instance.rules().k()) {
            let first = ranks[0].0;
            let name = match (&first.group, first.color) {
                (Some([group, total]), _) => ratio_name(group, total),
                (None, color) => short_name(graph, color.unwrap_or(0)).into(),
            };
            let heading = format!(
                "share of {}, from its weakest district to its strongest",
                shorten(&name, 30)
            );
            charts.push(Chart::new(
                ["boxes", "Shares, district by district"],
                heading,
                boxes::SIZE,
                |out| boxes::draw(out, ranks, &paint(first)),
            ));
        }
        charts
    }
}

impl Chart {
    fn new(
        [class, part]: [&'static str; 2],
        heading: String,
        size: [f64; 2],
        draw: impl FnOnce(&mut Markup),
    ) -> Chart {
        let mut body = Markup::default();
        put!(
            body,
            "<text y=\"15\" font-size=\"14\" font-weight=\"600\" fill=\"{INK}\">{}</text>\
             <g font-size=\"11\" fill=\"{MUTED}\" text-anchor=\"middle\">",
            // About 7 pixels a letter.
            shorten(&heading, size[0] as usize / 7);
            INK, MUTED
        );
        draw(&mut body);
        put!(body, "</g>");
        Chart { class, part, heading, size, body: body.finish() }
    }
}
