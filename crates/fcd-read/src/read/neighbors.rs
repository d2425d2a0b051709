//! Edges from polygons or points, or from a file beside the input.

use std::path::Path;

use fcd_core::Site;

use super::options::Reader;
use crate::error::{Result, fail};
use crate::formats::archive::Source;
use crate::formats::layer::{Layer, NamedEdges, repair};
use crate::formats::settings::Purpose;
use crate::formats::{Document, edge_list};
use crate::notes::Notes;
use crate::table::columns::{COORDINATES, DEGREES, Values};
use crate::table::keys::{self, Foreign};
use crate::table::units::{Key, KeyKind, Units};
use crate::table::{Column, Table};
use crate::words::{grouped, plural, quoted, sample};
use fcd_geo::{Bounds, Edge, Flaw, Overlap, Point, Shapes, Survey};

const REMEDY: &str = "⟦id⟧ chooses the column";
const LISTED_IDS: usize = 20;
/// In degrees: about a kilometre. Gaps in a map are narrower.
const WIDE_SNAP: f64 = 0.01;
const KILOMETRES_PER_DEGREE: f64 = 111.0;

impl Reader {
    /// Finds the edges of a layer that has polygons and no edges yet, and the polygons that overlap.
    pub(super) fn connect_polygons(
        &self,
        layer: &mut Layer,
        ids: &Column,
        notices: &mut Notes,
    ) -> Result<Vec<Overlap>> {
        let shapes = layer.shapes.as_ref().filter(|shapes| shapes.has_polygons());
        let Some(shapes) = shapes.filter(|_| layer.edges.is_none()) else { return Ok(Vec::new()) };
        let survey =
            fcd_geo::survey(shapes, self.adjacency.unwrap_or_default(), self.gap(), &self.watch)?;
        if self.gap() > WIDE_SNAP && shapes.in_degrees() {
            let snap = self.gap();
            let length = grouped((self.gap() * KILOMETRES_PER_DEGREE).round() as u64);
            notices.wide_snap(snap, length);
        }
        report_flaws(shapes, &survey, ids, notices);
        if let Some((snap, left)) = survey.better_snap {
            let left = plural(left, "component");
            notices.gaps_in_map(snap, left);
        }
        layer.edges = Some(survey.edges);
        Ok(survey.overlaps)
    }

    /// The edges in a file, between rows of the units, and the key that their ends are values of.
    pub(super) fn read_edges<'u>(
        &self,
        file: &Path,
        units: &'u Units<'u>,
        notices: &mut Notes,
    ) -> Result<(Vec<Edge>, &'u Key<'u>)> {
        let settings = self.settings(Purpose::Edges)?;
        let source = Source::open(file, settings, notices)?;
        let (named, key) = match source.document(settings, notices)? {
            Document::Grid(grid) => {
                let named = edge_list::parse(
                    &grid,
                    &|id| units.knows(id),
                    units.count,
                    self.adjacency,
                    notices,
                )?;
                let key = key_of_ends(&named, units)?;
                (named, key)
            }
            other => {
                self.edges_of_layer(other.layer(&|_| false, settings, notices)?, units, notices)?
            }
        };
        if key.kind == KeyKind::Rows(0) && !named.by_row && named.resolve(&key.index).is_err() {
            fail!(
                "the edges name units such as {}, but the input has no column with such an id for each unit{}",
                quoted(named.ends.get(0)),
                units.flaw(named.ends.get(0))
            );
        }
        let edges = repair(named.resolve(&key.index)?, named.listing, notices);
        if edges.is_empty() {
            notices.no_edges();
        } else if !key.is_ids() && !named.by_row {
            notices.edge_key(key.label());
        }
        Ok((edges, key))
    }

    /// A graph or a map names its units as any table does, by whichever column fits.
    fn edges_of_layer<'u>(
        &self,
        mut layer: Layer,
        units: &'u Units<'u>,
        notices: &mut Notes,
    ) -> Result<(NamedEdges, &'u Key<'u>)> {
        let mut numbers = Column::row_numbers(layer.table.rows);
        numbers.name.clear();
        self.connect_polygons(&mut layer, &numbers, notices)?;
        let Layer { table: Table { columns, .. }, edges: Some(edges), id_column, key_name, .. } =
            &layer
        else {
            fail!("the file is not a list of edges");
        };
        let columns = columns.iter().chain(id_column.is_none().then_some(&numbers)).collect();
        let foreign = Foreign {
            columns,
            key_name: key_name.as_deref(),
            is_partial: true,
            remedy: REMEDY,
            ..Foreign::default()
        };
        let reading = keys::choose(units, &foreign)?;
        let (key, ids) =
            reading.map_or((units.ids(), foreign.columns[0]), |found| (found.ours, found.theirs));
        let mut named = NamedEdges::default();
        for &(u, v) in edges {
            named.push(ids.get(u as usize), ids.get(v as usize), 0);
        }
        named.lines.clear();
        // An unknown unit with edges is an error, which the caller reports.
        let unknown: Vec<_> = ids.values().filter(|&id| key.index.find(id).is_none()).collect();
        if !unknown.is_empty() && named.resolve(&key.index).is_ok() {
            let listed = sample(&unknown, LISTED_IDS);
            notices.rows_without_unit(plural(unknown.len(), "row") + " without edges", listed);
        }
        Ok((named, key))
    }
}

/// For a layer with no edges or polygons, by its points or else by the `stated` coordinates.
pub(super) fn edges_of_points(
    layer: &Layer,
    ids: &Column,
    values: &Values<'_>,
    stated: Option<&[Point]>,
    notices: &mut Notes,
) -> Result<Vec<Edge>> {
    let rows = layer.table.rows;
    let shapes = layer.shapes.as_ref().filter(|shapes| !shapes.is_empty());
    let has_columns = values.coordinate_columns(COORDINATES).next().is_some();
    if shapes.is_none() && stated.is_none() && has_columns {
        fail!(
            "every unit needs a point to find its neighbours by; ⟦exclude⟧ leaves units out, and ⟦edges⟧ gives neighbours"
        );
    }
    if shapes.is_none() && stated.is_none() || rows == 0 {
        fail!(
            "the file has {}, but no edges, polygons or points; add ⟦edges FILE⟧, or give a map and ⟦join⟧ this file",
            plural(rows, "unit")
        );
    }
    let mut points = Vec::new();
    for row in 0..rows {
        let point = shapes.map_or_else(|| Some(stated?[row]), |shapes| shapes.center(row));
        let Some(point) = point.filter(|&point| fcd_geo::is_usable(point)) else {
            let id = quoted(ids.get(row));
            fail!(
                "the unit {id} has no point to find its neighbours by; ⟦exclude⟧ leaves units out"
            );
        };
        points.push(point);
    }
    let in_degrees = match shapes {
        Some(shapes) => shapes.in_degrees(),
        None => values.positions(DEGREES, &mut Notes::default()).as_deref() == stated,
    };
    if in_degrees {
        check_degrees(&points, ids)?;
    }
    let edges = fcd_geo::natural_neighbors(points, shapes)?;
    notices.triangulated(plural(edges.len(), "edge"));
    Ok(edges)
}

/// Geocoders mark an address that they did not find by 0, 0 or by the likes of −999.
fn check_degrees(points: &[Point], ids: &Column) -> Result<()> {
    let rows = 0..points.len();
    if let Some(row) = rows.clone().find(|&row| !Site::can_measure(points[row], true)) {
        let ([lon, lat], id) = (points[row], quoted(ids.get(row)));
        fail!(
            "the unit {id} is at {lon}, {lat}, which is no longitude and latitude; ⟦exclude⟧ leaves units out"
        );
    }
    let (at_zero, others): (Vec<usize>, Vec<usize>) =
        rows.partition(|&row| points[row] == [0.0; 2]);
    let map = Bounds::of(others.iter().map(|&row| &points[row]));
    if !at_zero.is_empty() && !others.is_empty() && !map.grown(1.0).meets(&Bounds::of(&[[0.0; 2]]))
    {
        let listed = sample(at_zero.iter().map(|&row| ids.get(row)), LISTED_IDS);
        let count = plural(at_zero.len(), "unit");
        fail!(
            "{count} at longitude and latitude 0, far from the rest: {listed}; ⟦exclude⟧ leaves units out"
        );
    }
    Ok(())
}

fn key_of_ends<'u>(edges: &NamedEdges, units: &'u Units<'u>) -> Result<&'u Key<'u>> {
    if edges.by_row {
        return Ok(units.rows());
    }
    edges.ends.require_text(&[])?;
    let foreign = Foreign {
        columns: vec![&edges.ends],
        is_partial: true,
        remedy: REMEDY,
        ..Foreign::default()
    };
    Ok(keys::choose(units, &foreign)?.map_or(units.ids(), |reading| reading.ours))
}

fn report_flaws(shapes: &Shapes, survey: &Survey, ids: &Column, notices: &mut Notes) {
    let crossing = survey.self_crossing.iter().map(|&unit| (Flaw::CrossesItself, unit));
    let mut flaws: Vec<_> = shapes.flaws.iter().copied().chain(crossing).collect();
    flaws.sort_unstable();
    flaws.dedup();
    for same in flaws.chunk_by(|a, b| a.0 == b.0) {
        let listed = sample(same.iter().map(|&(_, unit)| ids.get(unit)), LISTED_IDS);
        notices.flawed(plural(same.len(), "unit"), same[0].0.words(), listed);
    }
}
