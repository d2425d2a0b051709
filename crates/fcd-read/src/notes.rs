//! All that the reader may say and still go on. A doubt about a figure is an error, and never a note.

use std::fmt::Display;
use std::path::Path;

use crate::error::{Result, fail, file_name};
use crate::words::printable;

/// A loss that is an error unless the user accepts it by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// Rows with counts that belong to no unit.
    UnmatchedRows,
    /// Units with people and no region.
    BlankRegions,
    /// One name for regions that lie apart.
    ScatteredRegions,
    /// Units whose people may count twice.
    Overlaps,
    /// Fractions that are too small to be rounded safely.
    Rounding,
}

impl Loss {
    /// Every loss that can be accepted.
    pub const ALL: &[Loss] = &[
        Loss::UnmatchedRows,
        Loss::BlankRegions,
        Loss::ScatteredRegions,
        Loss::Overlaps,
        Loss::Rounding,
    ];

    /// As `--accept` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Loss::UnmatchedRows => "unmatched-rows",
            Loss::BlankRegions => "blank-regions",
            Loss::ScatteredRegions => "scattered-regions",
            Loss::Overlaps => "overlaps",
            Loss::Rounding => "rounding",
        }
    }
}

/// Sentences for the user, which only the methods below can add.
#[derive(Debug, Default)]
pub struct Notes(Vec<String>);

impl Notes {
    pub(crate) fn into_sentences(self) -> Vec<String> {
        self.0
    }

    /// Takes over the notes of other work, each reworded.
    pub(crate) fn adopt(&mut self, mut other: Notes, reword: impl Fn(String) -> String) {
        other.0.dedup();
        self.0.extend(other.0.into_iter().map(reword));
    }

    /// States the loss if it is `accepted`, and else fails.
    pub(crate) fn loss(
        &mut self,
        loss: Loss,
        accepted: &[Loss],
        what: &str,
        remedy: &str,
    ) -> Result<()> {
        if !accepted.contains(&loss) {
            fail!("{what}; {remedy}, or go ahead with ⟦accept {}⟧", loss.name());
        }
        self.0.push(format!("accepted: {what}"));
        Ok(())
    }
}

macro_rules! notes {
    ($($name:ident($($part:ident),*) = $wording:literal;)*) => {
        impl Notes {$(
            pub(crate) fn $name(&mut self, $($part: impl Display),*) {
                self.0.push(format!($wording, $($part),*));
            }
        )*}
    };
}

notes! {
    // What holds no unit and no count.
    part(kind, name, others) = "read the {} {}, and not {}";
    binary_column(name) = "left out the column {}, which holds binary data";
    title(rows, first) = "skipped {} above the table, starting {}";
    two_row_header(first, second) = "read lines {} and {} as one header";
    totals(lines) = "skipped line {}, which holds totals that add up";
    footnotes(lines, first) = "skipped line {} below the table, starting {}";
    cells_beside(cells) = "left out cells beside the table: {}";
    no_rule(column, rules) = "the column {} is no rule; those are {}";
    unused_coordinates(fault) = "{}, so the column is not used";

    // How rows were matched.
    key(theirs, ours) = "matched its column {} to the units' {}";
    numbered_units(flaw) = "{}, so units go by their number, from 0";
    units_without_row(units, ids) = "no row for {}: {}";
    rows_without_unit(rows, ids) = "no unit for {}: {}";
    repeated_rows(rows) = "counted {} once";
    parties(counts, parties, others) = "read {} for each {}{}";
    spread(rows, how) = "spread {} over the units, {}";
    not_spread_to(units) = "none of its areas holds the middle of {}";
    tidied_color(given, tidied) = "read the colour {} as {}";

    // What the user asked for.
    filter(option, verb, units, column) = "{} {} {} by their {}";
    left_out(rows, counts) = "left out with {}: {}";
    rounded(column, values, change, total) = "column {}: rounded {}, halves up, which changes the total by {} to {}";
    gaps_as_zero(column, gaps) = "column {}: read {} as 0";
    added_edges(edges) = "added {}";
    edges_to_excluded(edges, option) = "dropped {} to units that {} leaves out";
    link(units, outcome) = "{} {}";
    linked_islands(islands, pairs) = "linked {}: {}";
    unlinked_islands(islands, ids) = "left {} unlinked, with no position for {}";
    wide_snap(snap, length) = "⟦snap {}⟧ is in degrees, and so about {} km";

    // Edges.
    edge_key(key) = "matched the edges to the units' {}";
    edge_header(line, names) = "took line {} for a header: {}";
    edge_columns(names) = "every row is an edge, whatever it has in {}";
    edge_weights(rows) = "read each row as one edge, and ignored what follows it in {}";
    no_neighbor(line, unit) = "line {} gives {} no neighbour";
    edge_count(announced, listed) = "the header announces {} edges, and the file holds {}";
    no_edges() = "the file lists no edges";
    matrix_in_order() = "the matrix has no ids, so its rows were taken in the order of the units";
    outside(name) = "dropped {}, which stands for the border and is no unit";
    link_key(name) = "the nodes have no \"id\", and the links name their {}";
    links_by_position() = "no link names an id, so their ends were read as positions in \"nodes\"";
    one_way(edges) = "made {} two-way";
    repeated_edges(edges) = "dropped {}";
    loops(edges) = "dropped {} from a unit to itself";
    triangulated(edges) = "the units are points, so each is taken to border those around it, by a Delaunay triangulation ({}); that knows no rivers or roads, and ⟦edges⟧ gives true neighbours";

    // Polygons and sites.
    geometry(remark) = "{}";
    flawed(units, flaw, ids) = "{} with {}: {}";
    empty_overlaps(pairs) = "polygons lie on others: {}";
    gaps_in_map(snap, components) = "most polygons touch no other; ⟦snap {}⟧ closes the gaps and leaves {}";
    no_site(district) = "district {} has no point, and so no site";
    site_outside(district) = "the site of district {} lies in no unit, so the nearest is pinned to it";
    centroids() = "the map's columns of coordinates do not lie on its polygons, so distances run from the centroids";

    // Plans. The checker reports each unit that has no district.
    wider_plan(rows, ids) = "the plan covers more than the map: ignored {} for {}";
    districts_of_excluded(units, option) = "ignored the district of {} that {} leaves out";
    placed(column) = "placed each unit, whole, in the polygon that holds its middle, and named that by {}";
    unplaced(units, ids) = "no polygon holds {}: {}";
    empty_district(label) = "the polygon of district {} holds the middle of no unit";
    unassigned(marks, units, ids) = "read {} as no district, for {}: {}";
    empty_unassigned(marks, units, ids) = "{} is no district, so {} went to a neighbouring one: {}";
}

/// Names a file in the error and the notices of the work done on it.
pub(crate) fn within<T>(
    path: &Path,
    notices: &mut Notes,
    work: impl FnOnce(&mut Notes) -> Result<T>,
) -> Result<T> {
    let mut own = Notes::default();
    let result = work(&mut own).map_err(|error| error.in_file(path));
    notices.adopt(own, |text| printable(&format!("{}: {text}", file_name(path))).into());
    result
}
