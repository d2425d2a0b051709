//! The self-contained page of one plan.

use fcd_core::Graph;

use super::map::{FULL_LEAD, Map, Units, shade};
use super::markup::{Escaped, Markup, put};
use super::palette::{self, Color, GREY};
use super::scene::Scene;
use super::{Plot, bars};
use crate::results::tabulate::leader_name;
use crate::{district_table, grouped, plural};

const MOST_ROWS: usize = 2000;

pub(super) fn draw(plot: &Plot<'_>) -> String {
    let graph = plot.instance.graph();
    let scene = Scene::new(graph, plot.shapes);
    let (map, parties) = (Map::new(&scene, plot.plan), palette::parties(graph));
    let size = [scene.width, scene.height];
    let mut out = Markup::default();
    out.open_page(plot.title(), &plot.summary());

    put!(out, "<main>\n<section class=\"map\" id=\"by-district\"><h2>Districts</h2>");
    out.open_figure(size, "The map by district");
    map.draw_districts(&mut out, Units::Defined);
    put!(
        out,
        "</svg></section>\n<section class=\"map\" id=\"by-color\"><h2>Leading colour of each unit</h2>"
    );
    out.open_figure(size, "The map by leading colour");
    map.draw_leaders(&mut out, &parties);
    put!(out, "</svg>");
    legend(&mut out, graph, &parties);
    put!(out, "</section>\n</main>\n<div class=\"figures\"><section id=\"margins\">");

    let (chart, height) = bars::draw(plot, &map.fills);
    out.open_figure([bars::WIDTH, height], "The margin of each district");
    put!(out, "{chart}</svg></section>\n<section class=\"table\">");
    table(&mut out, plot, &map.fills);
    put!(out, "</section></div>\n<div id=\"tip\" hidden></div>\n");
    put!(out, "<script type=\"application/json\" id=\"data\">{}</script>\n", data(plot));
    put!(out, "<script>\n{}</script>\n</body>\n</html>\n", include_str!("page.js"));
    out.finish()
}

fn legend(out: &mut Markup, graph: &Graph, parties: &[Color]) {
    let graded = (0..graph.vertex_count()).any(|v| graph.counts(v).len() > 1);
    put!(out, "<p class=\"legend\">");
    for (color, &fill) in parties.iter().enumerate().filter(|&(_, &fill)| fill != GREY) {
        let pale = if graded { shade(fill, 0.0) } else { fill };
        let name = Escaped(graph.color_name(color));
        put!(
            out,
            "<span><i style=\"background:linear-gradient(90deg,{pale},{fill})\"></i>{name}</span>"
        );
    }
    if parties.contains(&GREY) {
        put!(out, "<span><i style=\"background:{GREY}\"></i>others</span>");
    }
    if graded {
        put!(
            out,
            "<span class=\"note\">darkest from a lead of {:.0} points</span>",
            100.0 * FULL_LEAD
        );
    }
    put!(out, "</p>");
}

fn table(out: &mut Markup, plot: &Plot<'_>, fills: &[Color]) {
    let rows = district_table(plot.instance, &plot.report, plot.plan, MOST_ROWS);
    put!(out, "<table><thead><tr>");
    out.cells("th", "", &rows[0]);
    put!(out, "</tr></thead><tbody>\n");
    for (row, district) in rows[1..].iter().zip(plot.report.districts()) {
        put!(out, "<tr data-d=\"{}\">", district.label());
        out.cells("td", &format!("<i style=\"background:{}\"></i>", fills[district.label()]), row);
        put!(out, "</tr>\n");
    }
    put!(out, "</tbody></table>");
    if let Some(more @ 1..) = plot.report.districts().len().checked_sub(MOST_ROWS) {
        put!(out, "<p class=\"note\">and {}</p>", plural(more, "more district"));
    }
}

/// The hover details. Numbers are text, since JavaScript's are inexact beyond 2^53.
fn data(plot: &Plot<'_>) -> String {
    #[derive(serde::Serialize)]
    struct Data<'a> {
        colors: Vec<&'a str>,
        /// Name, size, margin and leader.
        districts: Vec<[String; 4]>,
        units: Vec<Unit>,
    }
    /// Id, name, district, size, and each colour with its count.
    #[derive(serde::Serialize)]
    struct Unit(String, String, usize, String, Vec<(usize, String)>);

    let graph = plot.instance.graph();
    let districts = plot.report.districts().iter().map(|district| {
        let (name, leader) = (plot.plan.label(district.label()), leader_name(graph, district));
        [name.into(), grouped(district.size()), grouped(district.margin()), leader.into()]
    });
    let usual_names = ["name", "label", "NAME20", "NAME10", "NAMELSAD"];
    let names = plot.table.and_then(|table| table.find_any(&usual_names));
    let units = plot.plan.districts().iter().enumerate().map(|(v, &district)| {
        let counts = graph.counts(v).map(|(color, count)| (color, grouped(count)));
        let name = names.map(|names| names.get(v).to_string()).unwrap_or_default();
        Unit(graph.id(v).to_string(), name, district, grouped(graph.size(v)), counts.collect())
    });
    let colors = (0..graph.color_count()).map(|color| graph.color_name(color)).collect();
    let data = Data { colors, districts: districts.collect(), units: units.collect() };
    // No `<` may stand in a script element, where it could start the closing tag.
    serde_json::to_string(&data).unwrap_or_default().replace('<', "\\u003c")
}
