//! Bar charts with a row for each district.

use fcd_core::{District, Objective, Percent};
use serde_json::json;

use super::Plot;
use super::facts::{bound_text, value_text};
use super::markup::{INK, MUTED, Markup, RULE, put, shorten};
use super::palette::Color;
use super::table::ems;
use crate::report::{self, Format, SHORT};
use fcd_core::words::grouped;

pub(super) const WIDTH: f64 = 380.0;
/// More bars than this are thin, sorted, and without text, so that all of them fit.
const MOST_NAMED_BARS: usize = 60;
const HEIGHT_OF_THIN_BARS: f64 = 480.0;
const BAND: &str = "#e3f1e4";
const BAND_INK: &str = "#25632d";

pub(super) struct Bars<'a> {
    pub(super) id: &'static str,
    pub(super) heading: &'static str,
    /// Each district with the length of its bar and the text beside it.
    rows: Vec<(&'a District, f64, String)>,
    /// What stands after that text.
    note: fn(&Plot<'_>, &District) -> String,
    /// Where the shading ends, and its name.
    band: Option<(f64, String)>,
    /// Where the dashed line is, and its name.
    line: Option<(f64, String)>,
}

/// Those on sites. For a map with neither those nor counts, the sizes.
pub(super) fn of_sizes<'a>(plot: &'a Plot<'_>) -> Vec<Bars<'a>> {
    let mut charts = Vec::new();
    let has_sites = plot.instance.sites().is_some();
    charts.extend(has_sites.then(|| distances(plot)));
    let capacities = capacities(plot).filter(|_| has_sites);
    let has_counts = report::has_counts(plot.instance.graph());
    if capacities.is_none() && !has_counts {
        let size = |district: &District| (district.size() as f64, grouped(district.size()));
        charts.push(Bars::new(plot, ["sizes", "Size by district"], size_note, size));
    }
    charts.extend(capacities);

    charts
}

fn distances<'a>(plot: &'a Plot<'_>) -> Bars<'a> {
    let unit = plot.instance.rules().criteria().distance_unit();
    Bars::new(plot, ["distances", "Mean distance to the site"], longest_note, |district| {
        let mean = district.distance();
        let text = Format::Length.text(&json!(mean)) + if mean.is_some() { unit } else { "" };
        (mean.unwrap_or_default().millionths() as f64, text)
    })
}

fn capacities<'a>(plot: &'a Plot<'_>) -> Option<Bars<'a>> {
    let used = |district: &District| report::capacity_used(plot.instance, district);
    plot.report.districts().iter().find_map(used)?;
    let bars = Bars::new(plot, ["capacities", "Use of capacity"], capacity_note, |district| {
        (used(district).unwrap_or(0.0), Format::Percent.text(&json!(used(district))))
    });
    Some(Bars { line: Some((100.0, "full".into())), ..bars })
}

/// In percent against the close band, and in counts if those have a bound or a limit.
pub(super) fn of_margins<'a>(plot: &'a Plot<'_>) -> Vec<Bars<'a>> {
    let instance = plot.instance;
    if !report::has_counts(instance.graph()) {
        return Vec::new();
    }
    let criteria = plot.instance.rules().criteria();
    let line = |objective: Objective, limit: Option<u64>| {
        let bound = plot.bound.as_ref().filter(|bound| bound.objective == objective);
        let bound = bound.map(|bound| (bound.value as f64, bound_text(objective, bound.value)));
        bound
            .or(limit
                .map(|limit| (limit as f64, format!("limit {}", value_text(objective, limit)))))
    };
    let mut shares =
        Bars::new(plot, ["shares", "Margin in percent, and who leads"], leader_note, |district| {
            (district.margin_percent().hundredths() as f64, report::margin_percent(district))
        });
    let close = criteria.close_within;
    shares.band = criteria
        .elections
        .is_empty()
        .then(|| (close.hundredths() as f64, format!("close: within {close}")));
    shares.line = line(Objective::Share, criteria.max_margin_percent.map(Percent::hundredths));
    let mut margins = Bars::new(plot, ["margins", "Margin in counts"], leader_note, |district| {
        let margin = (district.total_count() > 0).then(|| district.margin());
        (district.margin() as f64, Format::Count.text(&json!(margin)))
    });
    margins.line = line(Objective::Margin, instance.rules().max_margin());
    let has_length = |&(line, _): &(f64, String)| line > 0.0 || plot.report.margin() > 0;
    if margins.line.as_ref().is_some_and(has_length) { vec![shares, margins] } else { vec![shares] }
}

/// Where a chart's bars go.
struct Frame {
    left: f64,
    top: f64,
    /// From one bar to the next.
    pitch: f64,
    /// Of the longest bar or mark, which stands for `largest`.
    length: f64,
    largest: f64,
}

impl Frame {
    fn scaled(&self, value: f64) -> f64 {
        self.length * value / self.largest
    }
}

impl<'a> Bars<'a> {
    fn new(
        plot: &'a Plot<'_>,
        [id, heading]: [&'static str; 2],
        note: fn(&Plot<'_>, &District) -> String,
        bar: impl Fn(&District) -> (f64, String),
    ) -> Bars<'a> {
        let rows = plot.plan.named_districts(&plot.report).iter().map(|district| {
            let (length, text) = bar(district);
            (district, length, text)
        });
        Bars { id, heading, rows: rows.collect(), note, band: None, line: None }
    }

    /// The chart's markup and its height.
    pub(super) fn draw(&self, plot: &Plot<'_>, fills: &[Color]) -> (String, f64) {
        let frame = self.frame(plot);
        let Frame { left, top, pitch, .. } = frame;
        let bottom = (top + pitch * self.rows.len() as f64).round();
        let mut out = Markup::default();
        put!(out, "<g font-size=\"12\" fill=\"{INK}\">"; INK);
        put!(out, "<text y=\"14\" font-size=\"14\" font-weight=\"600\">{}</text>\n", self.heading);
        if let Some((end, name)) = &self.band {
            let y = top - 4.0;
            put!(
                out,
                "<rect class=\"band\" x=\"{left}\" y=\"{y}\" width=\"{:.1}\" height=\"{}\" \
                 fill=\"{BAND}\"/><text x=\"{left}\" y=\"{}\" fill=\"{BAND_INK}\">{name}</text>\n",
                frame.scaled(*end), bottom - y, y - 5.0;
                left, y, BAND, BAND_INK, name
            );
        }
        put!(
            out,
            "<path d=\"M{left} {}V{bottom}\" stroke=\"{RULE}\"/>",
            top - 4.0;
            left, bottom, RULE
        );
        if self.are_thin() {
            self.draw_thin(&mut out, plot, fills, &frame);
        } else {
            self.draw_named(&mut out, plot, fills, &frame);
        }
        if let Some((end, _)) = &self.band {
            let (x, y) = (left + frame.scaled(*end), top - 4.0);
            put!(
                out,
                "<path d=\"M{x:.1} {y}V{bottom}\" stroke=\"{BAND_INK}\"/>";
                x, y, bottom, BAND_INK
            );
        }
        if let Some((value, name)) = &self.line {
            let x = left + frame.scaled(*value);
            let anchor = if x < 80.0 { "start" } else { "middle" };
            put!(
                out,
                "<path class=\"bound\" d=\"M{x:.1} {}V{}\" stroke=\"{INK}\" stroke-dasharray=\"4 3\"/>\
                 <text x=\"{x:.1}\" y=\"{}\" text-anchor=\"{anchor}\">{name}</text>",
                top - 5.0, bottom + 4.0, bottom + 18.0;
                x, INK, anchor, name
            );
        }
        put!(out, "</g>\n");
        (out.finish(), bottom + if self.line.is_some() { 26.0 } else { 4.0 })
    }

    fn are_thin(&self) -> bool {
        self.rows.len() > MOST_NAMED_BARS
    }

    fn frame(&self, plot: &Plot<'_>) -> Frame {
        let count = self.rows.len() as f64;
        let name_width = self.rows.iter().map(|row| ems(&name(plot, row.0))).fold(0.0, f64::max);
        let (left, pitch) = if self.are_thin() {
            (30.0, HEIGHT_OF_THIN_BARS / count)
        } else {
            ((26.0 + 13.5 * name_width).round(), (300.0 / count).clamp(14.0, 26.0).floor())
        };
        let notes = self.rows.iter().map(|row| ems(&(self.note)(plot, row.0)));
        let note_width = 20.0 + 12.0 * notes.fold(0.0, f64::max);
        let marks = self.band.iter().chain(&self.line).map(|mark| mark.0);
        Frame {
            left,
            top: if self.band.is_some() { 44.0 } else { 28.0 },
            pitch,
            length: (WIDTH - left - self.value_width() - note_width).max(40.0),
            largest: self.rows.iter().map(|row| row.1).chain(marks).fold(1.0, f64::max),
        }
    }

    fn value_width(&self) -> f64 {
        7.4 * self.rows.iter().map(|row| row.2.len()).max().unwrap_or(1) as f64
    }

    fn draw_named(&self, out: &mut Markup, plot: &Plot<'_>, fills: &[Color], frame: &Frame) {
        let Frame { left, top, pitch, length, .. } = *frame;
        let thickness = pitch - 5.0;
        let right = left + length + 10.0 + self.value_width();
        for (row, (district, value, text)) in self.rows.iter().enumerate() {
            let y = top + pitch * row as f64;
            let middle = y + thickness / 2.0;
            put!(
                out,
                "<g data-d=\"{}\"><circle cx=\"6\" cy=\"{middle}\" r=\"5.5\" fill=\"{fill}\"/>\
                 <text x=\"{}\" y=\"{base}\" text-anchor=\"end\" font-weight=\"600\">{}</text>\
                 <rect class=\"bar\" x=\"{left}\" y=\"{y}\" width=\"{:.1}\" height=\"{thickness}\" fill=\"{fill}\"/>\
                 <text x=\"{right:.0}\" y=\"{base}\" text-anchor=\"end\">{text}</text>\
                 <text x=\"{:.0}\" y=\"{base}\" fill=\"{MUTED}\">{}</text></g>\n",
                district.label(),
                left - 8.0,
                name(plot, district),
                frame.scaled(*value),
                right + 8.0,
                (self.note)(plot, district);
                middle, left, y, thickness, right, text, MUTED, base = middle + 4.0, fill = fills[district.label()]
            );
        }
    }

    /// Shortest first. Some have their rank and value beside them, and each has a tooltip.
    fn draw_thin(&self, out: &mut Markup, plot: &Plot<'_>, fills: &[Color], frame: &Frame) {
        const TEXTS: usize = 8;
        let Frame { left, top, pitch, length, .. } = *frame;
        let mut rows: Vec<_> = self.rows.iter().collect();
        rows.sort_by(|a, b| a.1.total_cmp(&b.1));
        let last = rows.len() - 1;
        for (rank, (district, value, text)) in rows.into_iter().enumerate() {
            let y = top + pitch * rank as f64;
            put!(
                out,
                "<g data-d=\"{}\"><rect class=\"bar\" x=\"{left}\" y=\"{y:.2}\" width=\"{:.1}\" \
                 height=\"{:.2}\" fill=\"{}\"><title>district {}: {text} {}</title></rect></g>\n",
                district.label(),
                frame.scaled(*value).max(1.0),
                0.8 * pitch,
                fills[district.label()],
                name(plot, district),
                (self.note)(plot, district);
                left, y, text
            );
            if (0..=TEXTS).any(|step| step * last / TEXTS == rank) {
                put!(
                    out,
                    "<g fill=\"{MUTED}\" text-anchor=\"end\"><text x=\"{}\" y=\"{base:.0}\">{}.</text>\
                     <text x=\"{:.0}\" y=\"{base:.0}\">{text}</text></g>",
                    left - 4.0, rank + 1, left + length + 10.0 + self.value_width();
                    MUTED, text, base = y + pitch / 2.0 + 4.0
                );
            }
        }
    }
}

fn name(plot: &Plot<'_>, district: &District) -> String {
    shorten(plot.plan.label(district.label()), 14)
}

fn leader_note(plot: &Plot<'_>, district: &District) -> String {
    shorten(report::leader(plot.instance.graph(), district), SHORT)
}

fn longest_note(_: &Plot<'_>, district: &District) -> String {
    let longest = district.longest_distance();
    longest.map_or("no site".into(), |it| format!("longest {}", Format::Length.text(&json!(it))))
}

fn capacity_note(plot: &Plot<'_>, district: &District) -> String {
    format!("{} {}", grouped(district.size()), size_note(plot, district))
}

/// How the size compares with what it should be.
fn size_note(plot: &Plot<'_>, district: &District) -> String {
    match plot.instance.rules().size_range(district.label()).into_inner() {
        (_, max) if plot.instance.rules().criteria().has_own_sizes() && max < u64::MAX => {
            format!("of {}", grouped(max))
        }
        _ => Format::SignedPercent.text(&json!(report::deviation(plot.instance, district))),
    }
}
