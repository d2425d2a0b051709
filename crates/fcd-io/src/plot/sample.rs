//! A sample: histograms of its measures and box plots of its ranked shares, with the start plan marked.

mod boxes;
mod histogram;
mod scale;

use fcd_core::Instance;

use super::markup::{INK, MUTED, Markup, put, sentence, shorten};
use super::{Notes, palette};
use crate::Dataset;
use crate::report::short_name;
use crate::sample::{
    Distribution, SHARE, SampleMeasure, SampleRecord, sample_meaning, sample_table, sample_verdict,
    start_in_sample,
};

const HISTOGRAMS: [&str; 5] = ["wins", "close", "efficiency_gap", "splits", "cut_edges"];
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
    pub notes: Notes,
}

struct Chart {
    class: &'static str,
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
        let start = start_in_sample(self.instance, self.measures, self.record).unwrap_or_default();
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
        let class = if self.record.mixed { "" } else { "invalid" };
        put!(out, "<header id=\"verdict\" class=\"{class}\">"; class);
        out.text("h2", "", &verdict);
        if let Some(start) = start_in_sample(self.instance, self.measures, self.record) {
            out.text("p", "wins", start);
        }
        out.text("p", "", sample_meaning(self.record));
        if let Some(reason) = &self.record.reason {
            out.text("p", "note", sentence(reason));
        }
        out.text("p", "note", format!("The rules: {}.", self.instance.rules_in_words()));
        put!(out, "</header>\n");
        self.notes.draw_warnings(
            &mut out,
            self.notes.hides_points(self.instance.graph(), Some(self.dataset)),
        );
        for row in self.charts().chunk_by(|a, b| a.class == b.class) {
            put!(out, "<div class=\"figures\">");
            for chart in row {
                put!(out, "<section class=\"{}\">", chart.class);
                out.open_figure(chart.size, &chart.heading);
                out.raw(&chart.body);
                put!(out, "</svg></section>\n");
            }
            put!(out, "</div>\n");
        }
        put!(out, "<div class=\"figures\">");
        out.table("measures", "Measures", &sample_table(self.measures, self.record));
        put!(out, "</div>\n");
        self.notes.draw_origin(&mut out);
        out.close_page(&[])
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
            charts.push(Chart::new("histogram", measure.label.clone(), histogram::SIZE, |out| {
                histogram::draw(out, measure, values, &paint(measure));
            }));
        }
        let shares = &all[all.partition_point(|it| it.0.field != SHARE)..];
        for ranks in shares.chunks(self.instance.rules().k()) {
            let first = ranks[0].0;
            let name = first.color.map_or("", |color| short_name(graph, color));
            let heading = format!(
                "share of {}, from its weakest district to its strongest",
                shorten(name, 20)
            );
            charts.push(Chart::new("boxes", heading, boxes::SIZE, |out| {
                boxes::draw(out, ranks, &paint(first))
            }));
        }
        charts
    }
}

impl Chart {
    fn new(
        class: &'static str,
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
        Chart { class, heading, size, body: body.finish() }
    }
}
