//! A colour's share in its weakest district, in its second weakest and so on, as box plots.

use super::HEADING;
use super::scale::Scale;
use crate::plot::markup::{INK, MUTED, Markup, RULE, put};
use crate::sample::{Distribution, SampleMeasure};

pub(super) const SIZE: [f64; 2] = [620.0, 340.0];
const LEFT: f64 = 36.0;
const BOTTOM: f64 = SIZE[1] - 42.0;

pub(super) fn draw(out: &mut Markup, ranks: &[(&SampleMeasure, &Distribution)], paint: &str) {
    let ends = || {
        ranks
            .iter()
            .flat_map(|(_, it)| [it.quantiles[1], it.quantiles[5]].into_iter().chain(it.start))
    };
    let values = [ends().fold(f64::MAX, f64::min) - 2.0, ends().fold(f64::MIN, f64::max) + 2.0];
    let y = Scale { values, pixels: [BOTTOM, HEADING] };
    let x = Scale { values: [0.5, ranks.len() as f64 + 0.5], pixels: [LEFT, SIZE[0] - 8.0] };
    for (at, tick) in y.ticks(9, 1.0).filter(|(_, tick)| (0.0..=100.0).contains(tick)) {
        put!(
            out,
            "<path d=\"M{LEFT} {at:.1}H{}\" stroke=\"{}\"/><text x=\"{}\" y=\"{:.1}\" text-anchor=\"end\">{tick}%</text>",
            x.pixels[1], if tick == 50.0 { MUTED } else { RULE }, LEFT - 5.0, at + 4.0;
            LEFT, at, tick
        );
    }
    for (at, tick) in x.ticks(20, 1.0) {
        put!(out, "<text x=\"{at:.1}\" y=\"{}\">{tick}</text>", BOTTOM + 16.0; at, tick);
    }
    let half = (0.35 * (x.place(2.0) - x.place(1.0))).min(18.0);
    for (rank, (measure, values)) in (1..).zip(ranks) {
        let at = x.place(f64::from(rank));
        let [_, p5, p25, p50, p75, p95, _] = values.quantiles.map(|value| y.place(value));
        put!(
            out,
            "<g class=\"box\" stroke=\"{paint}\"><title>rank {rank}: median {}</title><path d=\"M{at:.1} {p5:.1}V{p25:.1}M{at:.1} {p75:.1}V{p95:.1}\"/>\
             <path d=\"M{left:.1} {p25:.1}V{p75:.1}h{width:.1}V{p25:.1}z\" fill=\"{paint}\" fill-opacity=\".3\"/>\
             <path d=\"M{left:.1} {p50:.1}h{width:.1}\" stroke-width=\"2\"/></g>",
            measure.text(values.quantiles[3]);
            paint, rank, at, p5, p25, p75, p95, p50, left = at - half, width = 2.0 * half
        );
        if let Some(start) = values.start {
            put!(
                out,
                "<circle class=\"start\" cx=\"{at:.1}\" cy=\"{:.1}\" r=\"{:.1}\" fill=\"{INK}\"><title>start plan: {}</title></circle>",
                y.place(start), half.clamp(1.5, 4.0), measure.text(start);
                at, INK
            );
        }
    }
    let dots = if ranks[0].1.start.is_some() { " Dots are the start plan." } else { "" };
    put!(
        out,
        "<text x=\"{LEFT}\" y=\"{}\" text-anchor=\"start\">A box holds half of the plans, and its whiskers 90%.{dots}</text>",
        SIZE[1] - 6.0;
        LEFT, dots
    );
}
