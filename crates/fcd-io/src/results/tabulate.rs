//! The table of districts, for the terminal and for the page.

use fcd_core::{District, Graph, Instance, Plan, Report};

use crate::results::record::count_of;
use crate::{Assignment, grouped};

/// More colours than this do not get a column each.
const MOST_COLORS: usize = 6;

/// A header and a row of text for each of the first `most` districts: its name, vertices, size and
/// deviation from an equal share, its counts, its margin, and last the colour that leads it.
pub fn district_table(
    instance: &Instance,
    report: &Report,
    names: &Assignment,
    most: usize,
) -> Vec<Vec<String>> {
    let graph = instance.graph();
    let colors = 0..if graph.color_count() <= MOST_COLORS { graph.color_count() } else { 0 };
    let mut header = vec!["district", "vertices", "size", "deviation"];
    header.extend(colors.clone().map(|color| graph.color_name(color)));
    header.extend(["margin", "leader"]);
    let ideal = graph.total_size() as f64 / instance.rules().k() as f64;
    let row = |district: &District| {
        let share = if ideal > 0.0 { district.size() as f64 / ideal - 1.0 } else { 0.0 };
        let mut row = vec![
            names.label(district.label()).into(),
            grouped(district.vertex_count() as u64),
            grouped(district.size()),
            format!("{:+.2}%", 100.0 * share).replace("-0.00", "+0.00"),
        ];
        row.extend(colors.clone().map(|color| grouped(count_of(district, color))));
        row.extend([grouped(district.margin()), leader_name(graph, district).into()]);
        row
    };
    let header = header.into_iter().map(String::from).collect();
    std::iter::once(header).chain(report.districts().iter().take(most).map(row)).collect()
}

pub(crate) fn leader_name<'a>(graph: &'a Graph, district: &District) -> &'a str {
    district.leader().map_or("(tie)", |color| graph.color_name(color))
}

/// A header and a row of text for each plan of a frontier: its number from 1, its margin and how
/// far that is above the bound, its cut edges and how many fewer those are than the first plan's.
pub fn frontier_table(plans: &[Plan], lower_bound: Option<u64>) -> Vec<Vec<String>> {
    let row = |(index, plan): (usize, &Plan)| {
        let above = lower_bound.map(|bound| grouped(plan.margin().saturating_sub(bound)));
        let saved = plans[0].cut_edges().saturating_sub(plan.cut_edges());
        let [number, margin, cut, saved] =
            [index as u64 + 1, plan.margin(), plan.cut_edges() as u64, saved as u64].map(grouped);
        [Some(number), Some(margin), above, Some(cut), Some(saved)].into_iter().flatten().collect()
    };
    let header = [
        Some("plan"),
        Some("margin"),
        lower_bound.map(|_| "above bound"),
        Some("cut edges"),
        Some("edges saved"),
    ];
    let header = header.into_iter().flatten().map(String::from).collect();
    std::iter::once(header).chain(plans.iter().enumerate().map(row)).collect()
}
