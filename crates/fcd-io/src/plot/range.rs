//! What each colour can win: a bar from the fewest districts to the most.

use fcd_core::{Instance, Plan};

use super::Notes;
use super::markup::{INK, MUTED, Markup, RULE, put, shorten};
use super::notes::names_a_unit;
use super::palette::{self, Color};
use super::panels::{self, Shown};
use super::scene::Scene;
use super::table::Table;
use crate::report::{range_proofs, range_table, short_name, shown_colors};
use crate::{Assignment, ColorRange, Dataset, RangeRecord};
use fcd_core::words::plural;

const WIDTH: f64 = 760.0;
const LEFT: f64 = 130.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 6.0;
const PITCH: f64 = 64.0;
const THICKNESS: f64 = 20.0;
/// For the axis and the legend.
const FOOT: f64 = 78.0;
const MOST_TICKS: usize = 20;
const MOST_MAPS: usize = 8;
/// What is neither reached nor ruled out is this pale.
const OPEN: f64 = 0.25;

/// A range with its plans, ready to be drawn.
#[derive(Debug)]
#[expect(missing_docs, reason = "the names say it")]
pub struct RangePlot<'a> {
    pub instance: &'a Instance,
    pub dataset: &'a Dataset,
    pub record: &'a RangeRecord,
    /// Two for each colour, as the record has them.
    pub plans: &'a [Plan],
    pub notes: Notes,
}

impl RangePlot<'_> {
    /// The chart.
    pub fn svg(&self) -> String {
        let mut out = Markup::default();
        out.open_picture([WIDTH + 32.0, self.height() + 92.0], self.title(), &self.summary());
        put!(out, "<g transform=\"translate(16 80)\">");
        self.chart(&mut out);
        put!(out, "</g></svg>\n");
        out.finish()
    }

    /// A page that needs no other file: the chart, the table, the proofs, and maps of the plans.
    pub fn html(&self) -> String {
        let mut out = Markup::default();
        out.open_page(self.title(), &self.summary());
        let graph = self.instance.graph();
        let hides_points = self.notes.hides_points(graph, Some(self.dataset));
        let named = || self.plans.iter().map(|plan| Assignment::named(self.instance, plan));
        let needs_water = named().any(|plan| crate::across_water(self.dataset, &plan).is_some());
        let is_clear = self.is_proved() && self.notes.warnings.is_empty() && !needs_water;
        let class = if is_clear { "proved" } else { "open" };
        put!(out, "<header id=\"verdict\" class=\"{class}\">"; class);
        out.text("h2", "", self.summary());

        if needs_water {
            out.text(
                "p",
                "warning",
                "In some of these plans, a district holds together only across water.",
            );
        }
        out.text("p", "", format!("The rules: {}.", self.instance.rules_in_words()));
        self.notes.draw_pointer(&mut out);
        put!(out, "</header>\n");
        put!(out, "<div class=\"figures\"><section id=\"curve\">");
        out.open_figure([WIDTH, self.height()], &self.summary());
        self.chart(&mut out);
        put!(out, "</svg></section>\n");
        Table::new("ranges", "Districts won", &range_table(self.instance, self.record))
            .draw(&mut out);
        put!(out, "</div>\n");

        let ends = self
            .record
            .named(self.instance)
            .flat_map(|(name, each)| each.reached().map(|wins| (name.clone(), wins)));
        let shown = |((number, plan), (name, wins))| {
            Shown::new(self.instance, number, plan, format!("Plan {number}: {name} wins {wins}"))
        };
        let shown = Vec::from_iter((1..=MOST_MAPS).zip(self.plans).zip(ends).map(shown));
        out.text("h2", "part", "The maps");
        panels::gallery(
            &mut out,
            &Scene::of(self.instance, Some(self.dataset), &self.notes),
            &self.notes,
            &shown,
        );
        let mut proofs = range_proofs(self.instance, self.record);
        proofs.retain(|proof| !(hides_points && names_a_unit(proof, graph)));
        self.notes.draw_appendix(&mut out, hides_points, proofs);

        out.close_page(&[include_str!("zoom.js")])
    }

    fn title(&self) -> &str {
        self.notes.title.as_deref().or(self.instance.name()).unwrap_or("Districting plans")
    }

    fn is_proved(&self) -> bool {
        self.record.status == "optimal"
    }

    fn summary(&self) -> String {
        let districts = plural(self.instance.rules().k(), "district");
        let proof =
            if self.is_proved() { "every end is proved" } else { "not every end is proved" };
        format!("What each colour can win of {districts}: {proof}")
    }

    fn height(&self) -> f64 {
        TOP + PITCH
            * (shown_colors(self.instance.graph()).len() * self.instance.contests().len()) as f64
            + FOOT
    }

    /// Each number of wins has a cell, so that a range of one number is a bar too.
    fn x(&self, wins: f64) -> f64 {
        LEFT + (RIGHT - LEFT) * (wins + 0.5) / (self.instance.rules().k() + 1) as f64
    }

    fn chart(&self, out: &mut Markup) {
        let graph = self.instance.graph();
        let k = self.instance.rules().k();
        let bottom = self.height() - FOOT;
        put!(out, "<g font-size=\"12\" fill=\"{MUTED}\" text-anchor=\"middle\">"; MUTED);
        let mut steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
        let step = steps.find(|step| k / step <= MOST_TICKS).unwrap_or(1);
        for wins in (0..=k).step_by(step) {
            let x = self.x(wins as f64);
            put!(
                out,
                "<path d=\"M{x:.1} {TOP}V{bottom}\" stroke=\"{RULE}\"/><text x=\"{x:.1}\" y=\"{}\">{wins}</text>",
                bottom + 16.0;
                x, TOP, bottom, RULE, wins
            );
        }
        put!(
            out,
            "<text x=\"{}\" y=\"{}\" fill=\"{INK}\">districts won</text>\n",
            LEFT.midpoint(RIGHT), bottom + 36.0;
            INK
        );
        let paints = palette::parties(graph, &self.notes.palette);
        let ranges: Vec<_> = self.record.colors().collect();
        let contests = self.instance.contests().zip(ranges.chunks(graph.color_count().max(1)));
        let rows = contests.flat_map(|(contest, own)| {
            shown_colors(graph).into_iter().map(move |color| (contest, color, own[color]))
        });
        for (row, (contest, color, range)) in rows.enumerate() {
            let middle = TOP + PITCH * (row as f64 + 0.5);
            self.bar(out, short_name(graph, color), range, paints[color], middle);
            if let Some(election) = contest.name(self.instance) {
                put!(
                    out,
                    "<text x=\"{}\" y=\"{}\" text-anchor=\"end\">{}</text>",
                    LEFT - 12.0,
                    middle - 18.0,
                    shorten(election, 16)
                );
            }
        }
        self.legend(out, bottom + 62.0, ranges.iter().any(|range| range.start.is_some()));
        put!(out, "</g>\n");
    }

    fn bar(&self, out: &mut Markup, name: &str, range: &ColorRange, paint: Color, middle: f64) {
        put!(
            out,
            "<g text-anchor=\"end\"><text x=\"{x}\" y=\"{}\" font-size=\"14\" font-weight=\"600\" fill=\"{INK}\">{}</text>\
             <text x=\"{x}\" y=\"{}\">{:.2}% of votes</text></g>",
            middle - 2.0, shorten(name, 14), middle + 14.0, range.vote_percent;
            INK, x = LEFT - 12.0
        );
        for ([min, max], fill) in [(range.bounds(), paint.tint(OPEN)), (range.reached(), paint)] {
            let (left, right) = (self.x(min as f64 - 0.3), self.x(max as f64 + 0.3));
            put!(
                out,
                "<rect class=\"bar\" x=\"{left:.1}\" y=\"{}\" width=\"{:.1}\" height=\"{THICKNESS}\" rx=\"4\" \
                 fill=\"{fill}\"><title>{min} to {max}</title></rect>",
                middle - THICKNESS / 2.0, right - left;
                left, THICKNESS, fill, min, max
            );
        }
        let due = range.vote_percent / 100.0 * self.instance.rules().k() as f64;
        proportional_mark(out, self.x(due), middle - THICKNESS / 2.0 - 2.0);
        if let Some(wins) = range.start {
            start_mark(out, self.x(wins as f64), middle);
        }
    }

    fn legend(&self, out: &mut Markup, y: f64, has_start: bool) {
        let text = |out: &mut Markup, x: f64, words: &str| {
            put!(
                out,
                "<text x=\"{}\" y=\"{}\" text-anchor=\"start\">{words}</text>",
                x + 12.0, y + 4.0;
                words
            );
        };
        let mut x = LEFT;
        proportional_mark(out, x, y + 5.0);
        text(out, x, "in proportion to its votes");
        x += 190.0;
        if has_start {
            start_mark(out, x, y);
            text(out, x, "the start plan");
            x += 130.0;
        }
        if !self.is_proved() {
            put!(
                out,
                "<rect x=\"{}\" y=\"{}\" width=\"14\" height=\"12\" fill=\"{RULE}\"/>",
                x - 7.0, y - 6.0;
                RULE
            );
            text(out, x, "pale: neither found nor ruled out");
        }
    }
}

/// A triangle that points down at a place.
fn proportional_mark(out: &mut Markup, x: f64, y: f64) {
    put!(out, "<path class=\"due\" d=\"M{x:.1} {y}l-6 -10h12z\" fill=\"{INK}\"/>"; x, y, INK);
}

fn start_mark(out: &mut Markup, x: f64, y: f64) {
    put!(
        out,
        "<circle class=\"start\" cx=\"{x:.1}\" cy=\"{y}\" r=\"6\" fill=\"#fff\" stroke=\"{INK}\" stroke-width=\"2\"/>";
        x, y, INK
    );
}
