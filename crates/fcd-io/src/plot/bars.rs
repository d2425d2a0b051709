//! Bar charts with a row for each district.

use fcd_core::{District, Objective, Percent};

use super::Plot;
use super::facts::{self, bound_text, if_voted, percent_text, value_text};
use super::markup::{Escaped, INK, MUTED, Markup, RULE, put, shorten};
use super::palette::Color;
use crate::grouped;

pub(super) const WIDTH: f64 = 380.0;
const MOST_BARS: usize = 60;
const BAND: &str = "#e3f1e4";
const BAND_INK: &str = "#25632d";
/// Room at the right for the leader's name.
const NOTE_WIDTH: f64 = 112.0;

pub(super) struct Bars<'a> {
    pub(super) id: &'static str,
    pub(super) heading: &'static str,
    /// Each district with the length of its bar and the text beside it.
    rows: Vec<(&'a District, f64, String)>,
    /// Where the shading ends, and its name.
    band: Option<(f64, String)>,
    /// Where the dashed line is, and its name.
    line: Option<(f64, String)>,
}

/// The margins in percent against the close band, and in counts if those have a bound or a limit.
/// For a map without counts, the sizes.
pub(super) fn charts<'a>(plot: &'a Plot<'_>) -> Vec<Bars<'a>> {
    let (instance, criteria) = (plot.instance, plot.instance.rules().criteria());
    let chart = |id, heading, bar: &dyn Fn(&District) -> (f64, String)| {
        let named = plot.report.districts().iter().filter(|d| d.label() < plot.plan.labels().len());
        let rows =
            named.map(|district| (district, bar(district))).map(|(d, bar)| (d, bar.0, bar.1));
        Bars { id, heading, rows: rows.collect(), band: None, line: None }
    };
    if !facts::has_counts(instance.graph()) {
        return vec![chart("sizes", "Size by district", &|d| (d.size() as f64, grouped(d.size())))];
    }
    let line = |objective: Objective, limit: Option<u64>| {
        let bound = plot.bound.as_ref().filter(|bound| bound.objective == objective);
        let bound = bound.map(|bound| (bound.value as f64, bound_text(objective, bound.value)));
        bound
            .or(limit
                .map(|limit| (limit as f64, format!("limit {}", value_text(objective, limit)))))
    };
    let mut shares = chart("shares", "Margin in percent, and who leads", &|district| {
        let share = district.margin_percent();
        (share.hundredths() as f64, if_voted(district, percent_text(share)))
    });
    let close = criteria.close_within;
    shares.band = Some((close.hundredths() as f64, format!("close: within {close}")));
    shares.line = line(Objective::Share, criteria.max_margin_percent.map(Percent::hundredths));
    let mut margins = chart("margins", "Margin in counts", &|district| {
        (district.margin() as f64, if_voted(district, grouped(district.margin())))
    });
    margins.line = line(Objective::Margin, instance.rules().max_margin());
    let has_length = |&(line, _): &(f64, String)| line > 0.0 || plot.report.margin() > 0;
    if margins.line.as_ref().is_some_and(has_length) { vec![shares, margins] } else { vec![shares] }
}

impl Bars<'_> {
    /// The chart's markup and its height.
    pub(super) fn draw(&self, plot: &Plot<'_>, fills: &[Color]) -> (String, f64) {
        let graph = plot.instance.graph();
        let (mut rows, mut heading) =
            (self.rows.iter().collect::<Vec<_>>(), self.heading.to_owned());
        if rows.len() > MOST_BARS {
            heading += &format!(": the {MOST_BARS} largest");
            rows.sort_by(|a, b| b.1.total_cmp(&a.1));
            rows.truncate(MOST_BARS);
        }
        let name = |district: &District| shorten(plot.plan.label(district.label()), 10);
        let name_length = rows.iter().map(|row| name(row.0).chars().count()).max().unwrap_or(1);
        let left = 30.0 + 7.5 * name_length as f64;
        let value_width = 7.4 * rows.iter().map(|row| row.2.len()).max().unwrap_or(1) as f64;
        let length = (WIDTH - left - value_width - NOTE_WIDTH).max(40.0);
        let marks = self.band.iter().chain(&self.line).map(|mark| mark.0);
        let largest = rows.iter().map(|row| row.1).chain(marks).fold(1.0, f64::max);
        let scaled = |value: f64| length * value / largest;
        let pitch = (300.0 / rows.len() as f64).clamp(14.0, 26.0).floor();
        let (top, thickness) = (if self.band.is_some() { 44.0 } else { 28.0 }, pitch - 5.0);
        let bottom = top + pitch * rows.len() as f64;

        let mut out = Markup::default();
        put!(out, "<g font-size=\"12\" fill=\"{INK}\">");
        put!(out, "<text y=\"14\" font-size=\"14\" font-weight=\"600\">{heading}</text>\n");
        if let Some((end, name)) = &self.band {
            let (y, width, height) = (top - 4.0, scaled(*end), bottom - top + 4.0);
            put!(
                out,
                "<rect class=\"band\" x=\"{left}\" y=\"{y}\" width=\"{width:.1}\" height=\"{height}\" \
                 fill=\"{BAND}\"/><text x=\"{left}\" y=\"{}\" fill=\"{BAND_INK}\">{name}</text>\n",
                y - 5.0
            );
        }
        put!(out, "<path d=\"M{left} {}V{bottom}\" stroke=\"{RULE}\"/>", top - 4.0);
        for (row, (district, value, text)) in rows.into_iter().enumerate() {
            let (y, fill) = (top + pitch * row as f64, fills[district.label()]);
            let (middle, right) = (y + thickness / 2.0, left + length + 10.0 + value_width);
            let note = match facts::has_counts(graph) {
                true => shorten(facts::leader(graph, district), facts::SHORT),
                false => facts::deviation_text(facts::deviation(plot.instance, district)),
            };
            put!(
                out,
                "<g data-d=\"{}\"><circle cx=\"6\" cy=\"{middle}\" r=\"5.5\" fill=\"{fill}\"/>\
                 <text x=\"{}\" y=\"{base}\" text-anchor=\"end\" font-weight=\"600\">{}</text>\
                 <rect class=\"bar\" x=\"{left}\" y=\"{y}\" width=\"{:.1}\" height=\"{thickness}\" fill=\"{fill}\"/>\
                 <text x=\"{right:.0}\" y=\"{base}\" text-anchor=\"end\">{text}</text>\
                 <text x=\"{:.0}\" y=\"{base}\" fill=\"{MUTED}\">{}</text></g>\n",
                district.label(),
                left - 8.0,
                Escaped(name(district)),
                scaled(*value),
                right + 8.0,
                Escaped(note),
                base = middle + 4.0,
            );
        }
        if let Some((end, _)) = &self.band {
            let (x, y) = (left + scaled(*end), top - 4.0);
            put!(out, "<path d=\"M{x:.1} {y}V{bottom}\" stroke=\"{BAND_INK}\"/>");
        }
        if let Some((value, name)) = &self.line {
            let x = left + scaled(*value);
            let anchor = if x < 80.0 { "start" } else { "middle" };
            put!(
                out,
                "<path class=\"bound\" d=\"M{x:.1} {}V{}\" stroke=\"{INK}\" stroke-dasharray=\"4 3\"/>\
                 <text x=\"{x:.1}\" y=\"{}\" text-anchor=\"{anchor}\">{name}</text>",
                top - 5.0,
                bottom + 4.0,
                bottom + 18.0
            );
        }
        put!(out, "</g>\n");
        (out.finish(), bottom + if self.line.is_some() { 26.0 } else { 4.0 })
    }
}
