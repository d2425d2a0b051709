//! A plan in each election: seats against votes, and who wins where.

use fcd_core::{Contest, District};

use super::markup::{INK, MUTED, Markup, put, shorten};
use super::palette::{self, Color};
use super::table::{MOST_ROWS, Table};
use super::{Plot, tables};
use crate::report::{self, election_table, short_name, shown_colors};
use crate::{ElectionRecord, Record};

const WIDTH: f64 = 480.0;
const LEFT: f64 = 150.0;
const PITCH: f64 = 42.0;
const THICKNESS: f64 = 14.0;
/// With more districts, the lines between seats would hide them.
const MOST_DIVIDED: usize = 60;

pub(super) fn draw(out: &mut Markup, plot: &Plot<'_>, fills: &[Color], measures: &Record) {
    let Some((elections, rows)) =
        measures.elections.as_ref().zip(election_table(plot.instance, measures))
    else {
        return;
    };
    let graph = plot.instance.graph();
    let paints = palette::parties(graph, &plot.notes.palette);
    let heading = "Seats against votes";
    put!(out, "<section id=\"seats-votes\"><h3>{heading}</h3>"; heading);
    out.open_figure([WIDTH, PITCH * elections.iter().count() as f64], heading);
    for (row, (name, own)) in elections.iter().enumerate() {
        put!(out, "<g transform=\"translate(0 {})\" font-size=\"11\" fill=\"{MUTED}\">", PITCH * row as f64; MUTED);
        bars(out, plot, name, own, &paints);
        put!(out, "</g>\n");
    }
    put!(out, "</svg><p class=\"legend\">");
    for color in shown_colors(graph) {
        put!(
            out,
            "<span><i style=\"background:{}\"></i>{}</span>",
            paints[color],
            short_name(graph, color)
        );
    }
    put!(out, "</p></section>\n");
    Table::new("elections", "Each election", &rows).draw(out);
    winners(out, plot, fills);
}

/// One for the votes, and below it one for the seats. A tied district is left blank.
fn bars(out: &mut Markup, plot: &Plot<'_>, name: &str, own: &ElectionRecord, paints: &[Color]) {
    let k = plot.report.districts().len();
    let length = WIDTH - LEFT;
    put!(out, "<text y=\"20\" font-size=\"13\" font-weight=\"600\" fill=\"{INK}\">{}</text>", shorten(name, 14); INK);
    let votes = own.vote_percent.iter().map(|(_, share)| (share / 100.0, format!("{share:.1}%")));
    let seats = own.wins.iter().map(|(_, &wins)| (wins as f64 / k as f64, wins.to_string()));
    for (y, label, parts) in
        [(0.0, "votes", Vec::from_iter(votes)), (THICKNESS + 2.0, "seats", seats.collect())]
    {
        put!(out, "<text x=\"{}\" y=\"{}\" text-anchor=\"end\">{label}</text>", LEFT - 6.0, y + 11.0; label);
        let mut x = LEFT;
        for (color, (share, text)) in parts.into_iter().enumerate().filter(|it| it.1.0 > 0.0) {
            put!(
                out,
                "<rect x=\"{x:.1}\" y=\"{y}\" width=\"{:.1}\" height=\"{THICKNESS}\" fill=\"{}\"><title>{}: {text}</title></rect>",
                share * length, paints[color], short_name(plot.instance.graph(), color); x, y, THICKNESS, text
            );
            x += share * length;
        }
    }
    for seat in (1..k).filter(|_| k <= MOST_DIVIDED) {
        let x = LEFT + length * seat as f64 / k as f64;
        put!(out, "<path d=\"M{x:.1} {}v{THICKNESS}\" stroke=\"#fff\"/>", THICKNESS + 2.0; x, THICKNESS);
    }
}

fn winners(out: &mut Markup, plot: &Plot<'_>, fills: &[Color]) {
    let instance = plot.instance;
    let names = instance.contests().filter_map(|contest| contest.name(instance));
    let mut rows = vec![["district"].into_iter().chain(names).map(String::from).collect()];
    let lead = |district: &District, contest: Contest| {
        let district = district.in_contest(contest);
        format!(
            "{} {}",
            report::leader(instance.graph(), district),
            report::margin_percent(district)
        )
    };
    for district in plot.plan.named_districts(&plot.report).iter().take(MOST_ROWS) {
        let label = plot.plan.label(district.label()).to_owned();
        rows.push(
            [label].into_iter().chain(instance.contests().map(|it| lead(district, it))).collect(),
        );
    }
    tables::by_district(
        plot,
        fills,
        Table::new("winners", "Who wins each district, and by how much", &rows),
    )
    .draw(out);
}
