//! The districts' vote shares in order: a column for each, divided among the colours.

use fcd_core::District;

use super::Plot;
use super::markup::{INK, MUTED, Markup, put, shorten};
use super::palette::{self, GREY};
use super::table::MOST_ROWS;
use crate::report::{short_name, shown_colors};
use crate::results::district::count_of;

const SIZE: [f64; 2] = [480.0, 250.0];
const LEFT: f64 = 40.0;
const RIGHT: f64 = SIZE[0] - 66.0;
const TOP: f64 = 8.0;
const BOTTOM: f64 = SIZE[1] - 22.0;
/// More columns are too narrow for their districts' names.
const MOST_NAMED: usize = 20;
/// A colour is this pale in a district that it does not win.
const LOSING: f64 = 0.45;

pub(super) fn draw(out: &mut Markup, plot: &Plot<'_>) {
    let graph = plot.instance.graph();
    let named = plot.plan.named_districts(&plot.report).iter();
    let mut districts: Vec<&District> = named.filter(|each| each.total_count() > 0).collect();
    if graph.color_count() < 2 || districts.is_empty() || districts.len() > MOST_ROWS {
        return;
    }
    let colors = shown_colors(graph);
    let paints = palette::parties(graph, &plot.notes.palette);
    let share = |each: &District, color| count_of(each, color) as f64 / each.total_count() as f64;
    districts.sort_by(|a, b| share(a, colors[0]).total_cmp(&share(b, colors[0])));
    let y = |share: f64| BOTTOM - share * (BOTTOM - TOP);
    let pitch = (RIGHT - LEFT) / districts.len() as f64;
    let width = pitch * if districts.len() <= 3 * MOST_NAMED { 0.86 } else { 1.0 };

    let heading = "Vote shares by district, in order";
    put!(out, "<section id=\"vote-shares\"><h3>{heading}</h3>"; heading);
    out.open_figure(SIZE, heading);
    put!(out, "<g font-size=\"12\" fill=\"{MUTED}\">"; MUTED);
    for (rank, district) in districts.iter().enumerate() {
        let x = LEFT + pitch * rank as f64 + (pitch - width) / 2.0;
        let label = plot.plan.label(district.label());
        let text = |&color: &usize| {
            format!("{} {:.1}%", short_name(graph, color), 100.0 * share(district, color))
        };
        let tip = colors.iter().map(text).collect::<Vec<_>>().join(", ");
        put!(out, "<g data-d=\"{}\"><title>district {}: {}</title>", district.label(), label, tip);
        let mut below = 0.0;
        for &color in &colors {
            let own = share(district, color);
            let fill =
                paints[color].tint(if district.leader() == Some(color) { 1.0 } else { LOSING });
            below += own;
            put!(
                out,
                "<rect x=\"{x:.1}\" y=\"{:.1}\" width=\"{width:.1}\" height=\"{:.1}\" fill=\"{fill}\"/>",
                y(below), own * (BOTTOM - TOP);
                x, width, fill
            );
        }
        if districts.len() <= MOST_NAMED {
            let name = shorten(label, (pitch / 7.0).max(2.0) as usize);
            put!(
                out,
                "<text x=\"{:.1}\" y=\"{}\" text-anchor=\"middle\">{name}</text>",
                x + width / 2.0, BOTTOM + 16.0;
                name
            );
        }
        put!(out, "</g>\n");
    }
    for percent in [0, 25, 50, 75, 100] {
        let at = y(f64::from(percent) / 100.0) + 4.0;
        put!(
            out,
            "<text x=\"{}\" y=\"{at:.0}\" text-anchor=\"end\">{percent}%</text>",
            LEFT - 6.0;
            at, percent
        );
    }
    // With more colours, half the votes decide nothing.
    if graph.color_count() == 2 {
        put!(out, "<path d=\"M{LEFT} {}H{RIGHT}\" stroke=\"{INK}\"/>", y(0.5); LEFT, RIGHT, INK);
    }
    let all: u64 = graph.color_totals().iter().sum();
    let overall = y(graph.color_totals()[colors[0]] as f64 / all as f64);
    put!(
        out,
        "<path d=\"M{LEFT} {overall:.1}H{}\" stroke=\"{INK}\" stroke-dasharray=\"4 3\"/>\
         <text x=\"{}\" y=\"{:.0}\">all votes</text></g></svg><p class=\"legend\">",
        RIGHT + 6.0, RIGHT + 10.0, overall + 4.0;
        LEFT, overall, INK
    );
    for &color in colors.iter().filter(|&&color| paints[color] != GREY) {
        let name = short_name(graph, color);
        put!(out, "<span><i style=\"background:{}\"></i>{name}</span>", paints[color]; name);
    }
    put!(out, "<span class=\"note\">darker where it wins</span></p></section>\n");
}
