//! The chart of a frontier: an objective's value against what it costs.

use fcd_core::Objective;

use super::facts::{bound_text, value_text};
use super::markup::{INK, MUTED, Markup, RULE, put};

pub(super) const SIZE: [f64; 2] = [760.0, 440.0];
const ACCENT: &str = "#0072b2";

pub(super) struct Chart {
    pub(super) objective: Objective,
    pub(super) bound: Option<u64>,
    pub(super) value_name: String,
    pub(super) cost_name: String,
    pub(super) cost_text: fn(u64) -> String,
    /// From the best value to the least cost.
    pub(super) points: Vec<ChartPoint>,
}

pub(super) struct ChartPoint {
    pub(super) value: u64,
    pub(super) cost: u64,
    pub(super) caption: String,
}

impl Chart {
    pub(super) fn draw(&self, out: &mut Markup) {
        let left = 88.0;
        let right = SIZE[0] - 48.0;
        let top = 22.0;
        let bottom = SIZE[1] - 48.0;
        let values = self.points.iter().map(|point| point.value);
        let x = Axis::new(values.chain(self.bound), [left, right]);
        let y = Axis::new(self.points.iter().map(|point| point.cost), [bottom, top]);
        put!(out, "<g font-size=\"12\" fill=\"{MUTED}\" text-anchor=\"middle\">\n"; MUTED);
        for (at, tick) in x.ticks() {
            let tick = value_text(self.objective, tick);
            put!(
                out,
                "<path d=\"M{at:.1} {top}V{bottom}\" stroke=\"{RULE}\"/><text x=\"{at:.1}\" y=\"{}\">{tick}</text>\n",
                bottom + 18.0;
                at, top, bottom, RULE, tick
            );
        }
        for (at, tick) in y.ticks() {
            let tick = (self.cost_text)(tick);
            put!(
                out,
                "<path d=\"M{left} {at:.1}H{right}\" stroke=\"{RULE}\"/><text x=\"{}\" y=\"{:.1}\" text-anchor=\"end\">{tick}</text>\n",
                left - 8.0, at + 4.0;
                left, at, right, RULE, tick
            );
        }
        put!(
            out,
            "<g font-size=\"13\" fill=\"{INK}\"><text x=\"{}\" y=\"{}\">{}</text>",
            left.midpoint(right), bottom + 42.0, self.value_name;
            INK
        );
        put!(
            out,
            "<text transform=\"translate(18 {}) rotate(-90)\">{}</text></g>\n",
            top.midpoint(bottom),
            self.cost_name
        );
        if let Some(bound) = self.bound {
            let at = x.place(bound);
            put!(
                out,
                "<path class=\"bound\" d=\"M{at:.1} {}V{bottom}\" stroke=\"{INK}\" stroke-dasharray=\"4 3\"/>",
                top - 4.0;
                at, bottom, INK
            );
            put!(
                out,
                "<text x=\"{at:.1}\" y=\"{}\" fill=\"{INK}\">{}</text>\n",
                top - 10.0, bound_text(self.objective, bound);
                at, INK
            );
        }
        let points = || self.points.iter().map(|point| [x.place(point.value), y.place(point.cost)]);
        put!(out, "<path fill=\"none\" stroke=\"{ACCENT}\" stroke-width=\"1.5\" d=\""; ACCENT);
        for (index, [x, y]) in points().enumerate() {
            if index == 0 {
                put!(out, "M{x:.1} {y:.1}"; x, y)
            } else {
                put!(out, "H{x:.1}V{y:.1}"; x, y)
            }
        }
        put!(out, "\"/>\n");
        let mut labelled = [f64::MIN; 2];
        for (index, [x, y]) in points().enumerate() {
            put!(
                out,
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4.5\" fill=\"{ACCENT}\" stroke=\"#fff\"><title>{}</title></circle>",
                &self.points[index].caption;
                x, y, ACCENT
            );
            if (x - labelled[0]).abs() > 18.0 || (y - labelled[1]).abs() > 13.0 {
                put!(
                    out,
                    "<text x=\"{:.1}\" y=\"{:.1}\" text-anchor=\"start\" fill=\"{INK}\">{}</text>\n",
                    x + 7.0, y - 5.0, index + 1;
                    INK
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

    fn ticks(&self) -> impl Iterator<Item = (f64, u64)> {
        let values =
            (0..=(self.high - self.low) / self.step).map(|tick| self.low + tick * self.step);
        values.map(|value| (self.place(value), value))
    }
}
