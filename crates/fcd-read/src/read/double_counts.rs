//! Units whose people may count twice, or that lack the polygon to place them by.

use fcd_core::Graph;
use fcd_geo::{Flaw, Overlap};

use super::dataset::Dataset;
use super::options::Reader;
use crate::error::{Result, fail};
use crate::notes::{Loss, Notes};
use crate::table::ids::IdIndex;
use crate::table::{Cell, Table, loose_name};
use crate::words::{grouped, plural, quoted, sample};

const LISTED: usize = 10;
const REMEDY: &str = "dissolve the parts, or leave one out with ⟦exclude⟧";

impl Reader {
    fn has_people(&self, graph: &Graph, v: usize) -> bool {
        self.has_figures() && (graph.size(v) > 0 || graph.votes(v) > 0)
    }

    pub(super) fn check_overlaps(
        &self,
        overlaps: &[Overlap],
        graph: &Graph,
        notices: &mut Notes,
    ) -> Result<()> {
        let parts = |overlap: &Overlap| match *overlap {
            Overlap::Repeats { later, earlier } => (later, "repeats", earlier),
            Overlap::Covers { outer, inner } => (outer, "covers", inner),
        };
        let words = |&(u, verb, v): &(usize, &str, usize)| {
            format!("{} {verb} {}", quoted(graph.id(u)), quoted(graph.id(v)))
        };
        let (peopled, empty): (Vec<_>, Vec<_>) = overlaps
            .iter()
            .map(parts)
            .partition(|&(u, _, v)| self.has_people(graph, u) && self.has_people(graph, v));
        if !empty.is_empty() {
            notices.empty_overlaps(sample(empty.iter().map(words), LISTED));
        }
        if peopled.is_empty() {
            return Ok(());
        }
        let at_most = peopled
            .iter()
            .fold(0, |sum: u64, &(u, _, v)| sum.saturating_add(graph.size(u).min(graph.size(v))));
        let listed = sample(peopled.iter().map(words), LISTED);
        let what = format!(
            "polygons lie on others, so a size of up to {} may count twice: {listed}",
            grouped(at_most)
        );
        notices.loss(Loss::Overlaps, &self.accepted, &what, REMEDY)
    }

    /// A GIS that explodes a unit into its parts gives each part the whole row.
    pub(super) fn check_repeats(
        &self,
        table: &Table,
        graph: &Graph,
        notices: &mut Notes,
    ) -> Result<()> {
        if !self.has_figures() {
            return Ok(());
        }
        for column in table.columns.iter().filter(|it| it.origin.is_none()) {
            let is_id = loose_name(&column.name) == "id";
            if !is_id && !matches!(column.get(0), Cell::Text(_)) {
                continue;
            }
            let index = IdIndex::of_column(column, table.rows);
            let tells_most_apart = is_id || 4 * index.len() > 3 * table.rows;
            if !tells_most_apart {
                continue;
            }
            let is_repeat = |&row: &usize| {
                let first = index.find(column.get(row)).filter(|&first| first != row);
                first.is_some_and(|first| table.rows_are_equal(first, row))
                    && self.has_people(graph, row)
            };
            let repeats: Vec<usize> = (0..table.rows).filter(is_repeat).collect();
            if !repeats.is_empty() {
                let size = grouped(repeats.iter().map(|&v| graph.size(v)).sum());
                let listed = sample(repeats.iter().map(|&row| column.get(row)), LISTED);
                let what = format!(
                    "an earlier row comes again in {}, so a size of {size} may count twice: {listed}",
                    plural(repeats.len(), "unit")
                );
                return notices.loss(Loss::Overlaps, &self.accepted, &what, REMEDY);
            }
        }
        Ok(())
    }
}

impl Dataset {
    /// A unit without a polygon would be an island, and so a district by itself.
    pub(super) fn require_polygons(&self) -> Result<()> {
        let graph = self.graph();
        let Some(shapes) = self.polygons_for(graph).filter(|_| self.reader.edges.is_none()) else {
            return Ok(());
        };
        let empty = shapes.flaws.iter().filter(|flaw| flaw.0 == Flaw::Empty).map(|flaw| flaw.1);
        let lost = empty.filter(|&v| graph.degree(v) == 0 && self.reader.has_people(graph, v));
        match sample(lost.map(|v| quoted(graph.id(v))), LISTED) {
            ids if ids.is_empty() => Ok(()),
            ids => fail!(
                "there is no polygon for {ids}; give a neighbour with ⟦link A,B⟧, or leave out with ⟦exclude⟧"
            ),
        }
    }
}
