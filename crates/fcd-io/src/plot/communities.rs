//! The communities on a page: which are kept, who splits the others, and their outlines.

use fcd_core::words::{grouped, plural};

use super::Plot;
use super::markup::Markup;
use super::path::path_data;
use super::scene::Scene;
use super::table::{Link, MOST_ROWS, Table};
use super::tiles::{Detail, Tiles};

/// More outlines would make the page too large.
const MOST_OUTLINED: usize = 200;

/// The path data of each.
pub(super) fn outlines(plot: &Plot<'_>, scene: &Scene<'_>) -> Vec<String> {
    let all = &plot.instance.rules().criteria().communities;
    if scene.polygons.is_none() || !(1..=MOST_OUTLINED).contains(&all.len()) {
        return Vec::new();
    }
    let mut memberships = vec![Vec::new(); scene.graph.vertex_count()];
    for (index, community) in all.iter().enumerate() {
        for &v in &community.vertices {
            memberships[v].push(index);
        }
    }
    let tiles = Tiles::new(scene, Detail::Areas, |v| &memberships[v]);
    let outline = |index: usize| {
        let inside =
            |tile: usize| memberships[tiles.members[tile][0]].contains(&index).then_some(0);
        tiles.shapes(1, inside).into_iter().map(path_data).collect()
    };
    (0..all.len()).map(outline).collect()
}

/// Those that are not kept come first.
pub(super) fn table(out: &mut Markup, plot: &Plot<'_>, has_outlines: bool) {
    let (graph, criteria) = (plot.instance.graph(), plot.instance.rules().criteria());
    let Some(kept) = plot.report.communities() else { return };
    let all = &criteria.communities;
    let heading = format!("{} of {} kept", grouped(kept as u64), plural(all.len(), "community"));
    let header =
        ["community", "kept", plot.notes.names.size(), "districts, with the share of it in each"];
    let mut rows = vec![header.map(String::from).to_vec()];

    let is_kept = plot.report.kept_communities();
    let mut order = Vec::from_iter(0..all.len());
    order.sort_by_key(|&index| is_kept[index]);
    order.truncate(MOST_ROWS);
    for &index in &order {
        let community = &all[index];

        let size = community.size(graph);
        let mut pieces = Vec::from_iter(community.pieces(graph, plot.plan.districts()));
        pieces.retain(|piece| piece.1 > 0);
        pieces.sort_by_key(|piece| std::cmp::Reverse(piece.1));
        // Rounded down, so that one just short of being kept does not look as if it were.
        let percent = |piece: u64| (u128::from(piece) * 1000 / u128::from(size)) as f64 / 10.0;
        let part = |&(district, piece): &(usize, u64)| {
            format!("{}\u{A0}({:.1}%)", plot.plan.label(district), percent(piece))
        };
        // The size of a few points would tell of each.
        let size = if plot.hides_points() { "–".into() } else { grouped(size) };
        rows.push(vec![
            community.name.clone(),
            if is_kept[index] { "yes" } else { "no" }.into(),
            size,
            Vec::from_iter(pieces.iter().map(part)).join(", "),
        ]);
    }
    let share = criteria.keep_share;
    let rule = format!(
        "A community is kept if one district holds {share} of it, or it holds {share} of one district."
    );
    let links =
        order.iter().filter(|_| has_outlines).map(|index| Link::Outline(format!("c{index}")));
    Table::new("communities", &heading, &rows)
        .with_links(links)
        .out_of(all.len(), "more row")
        .with_notes([rule])
        .draw(out);
}
