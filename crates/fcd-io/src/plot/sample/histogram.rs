//! The share of plans at each value of a measure.

use std::collections::BTreeMap;

use super::HEADING;
use super::scale::{Scale, round_step};
use crate::plot::markup::{INK, MUTED, Markup, RULE, put};
use crate::report::Format;
use crate::sample::{Distribution, SampleMeasure};

pub(super) const SIZE: [f64; 2] = [298.0, 210.0];
const LEFT: f64 = 36.0;
const TOP: f64 = HEADING + 16.0;
const BOTTOM: f64 = SIZE[1] - 22.0;
const MOST_BARS: f64 = 48.0;

pub(super) fn draw(out: &mut Markup, measure: &SampleMeasure, values: &Distribution, paint: &str) {
    let is_count = measure.format == Format::Count;
    let finest = if is_count { 1.0 } else { 0.01 };
    let least = values.start.unwrap_or(f64::MAX).min(values.quantiles[0]);
    let most = values.start.unwrap_or(f64::MIN).max(values.quantiles[6]);
    let bin = values.bin_width.unwrap_or(0.0).max(finest);
    // A whole number of bins to a bar, or else some bars would get more than others.
    let width = bin * round_step(((most - least) / MOST_BARS / bin).max(1.0));
    let bar_of = |value: f64| (value / width + 1e-6).floor();
    let mut bars: BTreeMap<i64, u64> = BTreeMap::new();
    for &(value, plans) in &values.distribution {
        *bars.entry(bar_of(value) as i64).or_default() += plans;
    }
    let all: u64 = bars.values().sum();
    let percent = |plans: u64| 100.0 * plans as f64 / all as f64;
    // A count's bar is centred on it.
    let shift = if is_count { 0.5 } else { 0.0 };
    let edge = |bar: f64| bar * width - shift;
    let x = Scale {
        values: [edge(bar_of(least) - 0.5), edge(bar_of(most) + 1.5)],
        pixels: [LEFT, SIZE[0] - 12.0],
    };
    let tallest = percent(bars.values().copied().max().unwrap_or(1));
    let y = Scale { values: [0.0, tallest], pixels: [BOTTOM, TOP] };
    for (at, tick) in y.ticks(5, 1.0) {
        put!(
            out,
            "<path d=\"M{LEFT} {at:.1}H{}\" stroke=\"{}\"/><text x=\"{}\" y=\"{:.1}\" text-anchor=\"end\">{tick}%</text>",
            x.pixels[1], if tick == 0.0 { MUTED } else { RULE }, LEFT - 5.0, at + 4.0;
            LEFT, at, tick
        );
    }
    for (at, tick) in x.ticks(7, finest).filter(|&(_, tick)| !is_count || tick >= 0.0) {
        let unit = if is_count { "" } else { "%" };
        put!(
            out,
            "<text x=\"{at:.1}\" y=\"{}\">{tick}{unit}</text>",
            BOTTOM + 16.0;
            at, tick, unit
        );
    }
    for (bar, plans) in bars {
        let [left, right] = [0.06, 0.94].map(|part| x.place(edge(bar as f64 + part)));
        // A rare value stays visible.
        let height = (BOTTOM - y.place(percent(plans))).max(1.0);
        put!(
            out,
            "<rect class=\"bar\" x=\"{left:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{height:.1}\" fill=\"{paint}\">\
             <title>{}{}: {:.1}% of the plans</title></rect>",
            BOTTOM - height,
            right - left,
            if width > finest { "from " } else { "" },
            measure.text(bar as f64 * width),
            percent(plans);
            left, height, paint
        );
    }
    if let Some(start) = values.start {
        let at = x.place(start);
        put!(
            out,
            "<path class=\"start\" d=\"M{at:.1} {}V{BOTTOM}\" stroke=\"{INK}\" stroke-width=\"2\" stroke-dasharray=\"4 3\"/>\
             <text x=\"{:.1}\" y=\"{}\" fill=\"{INK}\">start plan</text>",
            TOP - 6.0, at.min(SIZE[0] - 28.0), TOP - 10.0;
            at, BOTTOM, INK
        );
    }
}
