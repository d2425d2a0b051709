//! The bar chart of the districts' margins against the bound.

use std::cmp::Reverse;

use super::Plot;
use super::markup::{Escaped, INK, MUTED, Markup, RULE, put, shorten};
use super::palette::Color;
use crate::grouped;
use crate::results::tabulate::leader_name;

pub(super) const WIDTH: f64 = 380.0;
const MOST_BARS: usize = 60;

/// The chart's markup and its height.
pub(super) fn draw(plot: &Plot<'_>, fills: &[Color]) -> (String, f64) {
    let mut shown: Vec<_> = plot.report.districts().iter().collect();
    let mut heading = "Margin and leader by district".to_owned();
    if shown.len() > MOST_BARS {
        heading = format!("The {MOST_BARS} largest margins");
        shown.sort_by_key(|district| Reverse(district.margin()));
        shown.truncate(MOST_BARS);
    }
    let line = match (plot.lower_bound, plot.instance.rules().max_margin()) {
        (Some(bound), _) => Some(("lower bound", bound)),
        (None, limit) => limit.map(|limit| ("limit", limit)),
    };
    let names: Vec<String> =
        shown.iter().map(|each| shorten(plot.plan.label(each.label()), 10)).collect();
    let left = 30.0 + 7.5 * names.iter().map(|name| name.chars().count()).max().unwrap_or(1) as f64;
    let value_width = 7.2 * grouped(plot.report.margin()).len() as f64;
    let has_bars = plot.report.margin() > 0 || line.is_some_and(|(_, value)| value > 0);
    let length = if has_bars { (WIDTH - left - value_width - 112.0).max(40.0) } else { 0.0 };
    let largest = plot.report.margin().max(line.map_or(1, |(_, value)| value)).max(1);
    let scaled = |margin: u64| length * margin as f64 / largest as f64;
    let pitch = (600.0 / shown.len() as f64).clamp(14.0, 28.0).floor();
    let (top, thickness) = (28.0, pitch - 5.0);
    let bottom = top + pitch * shown.len() as f64;

    let mut out = Markup::default();
    put!(
        out,
        "<g font-size=\"12\" fill=\"{INK}\"><text y=\"14\" font-size=\"14\" font-weight=\"600\">{heading}</text>\n"
    );
    put!(out, "<path d=\"M{left} {}V{bottom}\" stroke=\"{RULE}\"/>", top - 3.0);
    for (row, (district, name)) in shown.iter().zip(names).enumerate() {
        let (y, fill) = (top + pitch * row as f64, fills[district.label()]);
        let (middle, right) = (y + thickness / 2.0, left + length + 10.0 + value_width);
        let leader = Escaped(shorten(leader_name(plot.instance.graph(), district), 12));
        put!(
            out,
            "<g data-d=\"{}\"><circle cx=\"6\" cy=\"{middle}\" r=\"5.5\" fill=\"{fill}\"/>\
             <text x=\"{}\" y=\"{base}\" text-anchor=\"end\" font-weight=\"600\">{}</text>\
             <rect class=\"bar\" x=\"{left}\" y=\"{y}\" width=\"{:.1}\" height=\"{thickness}\" fill=\"{fill}\"/>\
             <text x=\"{right:.0}\" y=\"{base}\" text-anchor=\"end\">{}</text>\
             <text x=\"{:.0}\" y=\"{base}\" fill=\"{MUTED}\">{leader}</text></g>\n",
            district.label(),
            left - 8.0,
            Escaped(name),
            scaled(district.margin()),
            grouped(district.margin()),
            right + 8.0,
            base = middle + 4.0,
        );
    }
    if let Some((name, value)) = line {
        let x = left + scaled(value);
        put!(
            out,
            "<path class=\"bound\" d=\"M{x:.1} {}V{}\" stroke=\"{INK}\" stroke-dasharray=\"4 3\"/>",
            top - 5.0,
            bottom + 4.0
        );
        let anchor = if x < 80.0 { "start" } else { "middle" };
        put!(
            out,
            "<text x=\"{x:.1}\" y=\"{}\" text-anchor=\"{anchor}\">{name} {}</text>",
            bottom + 18.0,
            grouped(value)
        );
    }
    put!(out, "</g>\n");
    (out.finish(), bottom + 26.0)
}
