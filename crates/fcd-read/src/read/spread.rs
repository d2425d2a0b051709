//! The columns of another geography: polygons, or rows keyed by a column that several units share.

use std::path::Path;

use fcd_geo::Locator;

use super::options::Reader;
use crate::error::{Result, fail};
use crate::formats::layer::Layer;
use crate::notes::Notes;
use crate::table::columns::{COORDINATES, Values};
use crate::table::ids::{identifies, unique_ids};
use crate::table::roles::{Role, require};
use crate::table::source::Source;
use crate::table::sums::Sum;
use crate::table::units::is_index;
use crate::table::{Cell, Column, Table};
use crate::words::{plural, quoted, sample};

/// With fewer units than this for each polygon, too many lie in several to be placed whole.
const UNITS_TO_PLACE_WHOLE: usize = 10;
/// The parts in which a unit's area is weighed.
const PARTS: f64 = 1e6;

/// Each unit's row, and for each row its units with the shares of them that lie in it.
type Placement = (Vec<Option<usize>>, Vec<Vec<(usize, f64)>>);

impl Reader {
    pub(super) fn spread(
        &self,
        file: &Path,
        mut other: Layer,
        input: &Layer,
        notices: &mut Notes,
    ) -> Result<Source> {
        other.prepare(notices)?;
        let has_polygons = other.shapes.as_ref().is_some_and(|it| it.has_polygons());
        let points =
            if has_polygons && self.join_id.is_none() { self.middles(input) } else { None };
        let (row_of, pieces) = match points {
            Some(points) => by_polygons(&other, input, &points, notices)?,
            None => self.by_key(&other.table, &input.table, notices)?,
        };
        if let outside @ 1.. = row_of.iter().filter(|row| row.is_none()).count() {
            notices.not_spread_to(plural(outside, "unit"));
        }
        let unmatched = (0..pieces.len()).filter(|&row| pieces[row].is_empty()).collect();
        let weigh = |sizes: Vec<u64>| {
            let weight = |&(unit, share): &(usize, f64)| {
                (unit, (sizes[unit] as f64 * share * PARTS).min(1e18) as u64)
            };
            pieces.iter().map(|units| units.iter().map(weight).collect()).collect()
        };
        let shares = Some(self.own_sizes(&input.table).map_or(Vec::new(), weigh));
        let table = other.table;
        let keys = table.columns.iter().filter(|it| !is_index(it) && identifies(it, table.rows));
        let names = keys.min_by_key(|it| !matches!(it.get(0), Cell::Text(_)));
        let ids = names.cloned().unwrap_or_else(|| Column::row_numbers(table.rows));
        Ok(Source { file: file.into(), table, ids, row_of, unmatched, shares })
    }

    /// `None` unless the sizes are known before anything is spread.
    fn own_sizes(&self, table: &Table) -> Option<Vec<u64>> {
        let no_ids = Column::default();
        let values = Values::new(table, &no_ids, self.policy());
        Some(values.lenient_sums(&Sum::parse(table, self.size.as_ref()?).ok()?))
    }

    /// A point within each unit, if the input has shapes or coordinates.
    fn middles(&self, input: &Layer) -> Option<Vec<Option<[f64; 2]>>> {
        if let Some(shapes) = input.shapes.as_ref().filter(|it| !it.is_empty()) {
            return Some(
                (0..input.table.rows)
                    .map(|it| shapes.inner_point(it).or_else(|| shapes.center(it)))
                    .collect(),
            );
        }
        let no_ids = Column::default();
        let values = Values::new(&input.table, &no_ids, self.policy());
        Some(values.positions(COORDINATES, &mut Notes::default())?.into_iter().map(Some).collect())
    }

    /// The key is a column of one name in both, or `--join-id` with the column that it matches wholly.
    fn by_key(&self, other: &Table, input: &Table, notices: &mut Notes) -> Result<Placement> {
        let named =
            self.join_id.as_ref().map(|name| require(other, name, Role::Ids)).transpose()?;
        let keys = other.columns.iter().filter(|it| !is_index(it) && identifies(it, other.rows));
        let mut found: Vec<(&Column, Vec<Option<usize>>)> = Vec::new();
        for theirs in named.map_or_else(|| keys.collect(), |it| vec![it]) {
            let index = unique_ids(other, theirs)?;
            let namesake = input.find(&theirs.name)?;
            let any = input.columns.iter().filter(|_| named.is_some() && namesake.is_none());
            for ours in namesake.into_iter().chain(any) {
                let rows: Vec<_> = (0..input.rows).map(|unit| index.find(ours.get(unit))).collect();
                let is_named = named.is_some() && namesake.is_some();
                if (is_named || !rows.contains(&None)) && found.iter().all(|it| it.1 != rows) {
                    found.push((ours, rows));
                }
            }
        }
        if found.len() > 1 {
            let names = sample(found.iter().map(|it| quoted(&it.0.name)), 5);
            fail!(
                "its rows could go by the units' {names}, which disagree; give both keys one name, and that as ⟦join_id⟧"
            );
        }
        let Some((key, row_of)) = found.pop() else {
            fail!(
                "it shares no column with the input that has a row for every unit; name its key with ⟦join_id⟧"
            );
        };
        notices.spread(plural(other.rows, "row"), format!("by their {}", quoted(&key.name)));
        let pieces = whole_units(&row_of, other.rows);
        Ok((row_of, pieces))
    }
}

fn by_polygons(
    other: &Layer,
    input: &Layer,
    points: &[Option<[f64; 2]>],
    notices: &mut Notes,
) -> Result<Placement> {
    let rows = other.table.rows;
    let Some(polygons) = &other.shapes else { fail!("it has no polygons") };
    let locator = Locator::new(polygons, input.shapes.as_ref())?;
    let mut row_of = Vec::new();
    for (unit, holders) in locator.all_holders(points).into_iter().enumerate() {
        if let [first, second, ..] = holders[..] {
            fail!(
                "its features {} and {} both hold the middle of the input's record {}; mend the overlap, or keep some with ⟦join_where⟧",
                first + 1,
                second + 1,
                unit + 1
            );
        }
        row_of.push(holders.first().copied());
    }
    if row_of.iter().all(Option::is_none) {
        fail!(
            "no unit lies in its polygons; are both maps of one place, with their coordinate systems named?"
        );
    }
    let coarse = input
        .shapes
        .as_ref()
        .filter(|it| it.has_polygons() && points.len() < UNITS_TO_PLACE_WHOLE * rows);
    let how = if coarse.is_some() { "by the area that they share" } else { "by their middles" };
    notices.spread(plural(rows, "polygon"), how);
    let pieces = coarse
        .map_or_else(|| whole_units(&row_of, rows), |units| locator.pieces(units, points.len()));
    Ok((row_of, pieces))
}

fn whole_units(row_of: &[Option<usize>], rows: usize) -> Vec<Vec<(usize, f64)>> {
    let mut pieces = vec![Vec::new(); rows];
    for (unit, row) in row_of.iter().enumerate() {
        if let Some(row) = *row {
            pieces[row].push((unit, 1.0));
        }
    }
    pieces
}
