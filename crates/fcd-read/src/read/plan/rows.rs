//! Plans that are rows of ids and districts.

use std::cmp::Ordering;

use crate::error::{Error, Result, fail};
use crate::formats::delimited::Grid;
use crate::notes::Notes;
use crate::table::ids::{IdIndex, same_id};
use crate::table::keys::{self, Evidence, Foreign};
use crate::table::labels::{label, labels};
use crate::table::roles::{Role, require};
use crate::table::units::{Key, Units, is_index};
use crate::table::{Cell, Column, Table, loose_name};
use crate::words::{plural, quoted, sample};

/// How many of the units a file speaks of.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::read) enum Coverage {
    /// A plan, with one row for each.
    All,
    /// A rule, with any number of rows for each.
    Some,
}

pub(in crate::read) struct Listed {
    /// The columns that may hold the ids.
    pub(super) ids: Vec<Column>,
    pub(super) districts: Column,
    pub(super) rows: usize,
    pub(super) lines: Vec<usize>,
    /// The input's column that the file says its ids are from.
    pub(super) key_name: Option<String>,
    /// Whether it is in a form that we write.
    pub(super) is_ours: bool,
}

impl Listed {
    /// Block equivalency files have no header: their first row is a unit like the others.
    pub(super) fn of_grid(
        grid: &Grid<'_>,
        district_name: Option<&str>,
        coverage: Coverage,
        units: &Units<'_>,
        notices: &mut Notes,
    ) -> Result<Listed> {
        let is_id = |id: Cell<'_>| units.knows(id);
        let mut noticed = Notes::default();
        match grid.bare_table(&is_id, &mut noticed) {
            Ok(bare) if district_name.is_none() && starts_with_a_unit(&bare, units) => {
                notices.adopt(noticed, |note| note);
                Listed::of_table(bare, None, coverage, units)
            }
            _ => Listed::of_table(grid.table(&is_id, notices)?, district_name, coverage, units),
        }
    }

    pub(super) fn of_table(
        table: Table,
        district_name: Option<&str>,
        coverage: Coverage,
        units: &Units<'_>,
    ) -> Result<Listed> {
        let mut columns: Vec<&Column> = table.columns.iter().collect();
        if columns.len() > 2 {
            columns.retain(|column| !is_index(column));
        }
        let named = if district_name.is_none() { table.find("district")? } else { None };
        let districts = match (district_name, named, &columns[..]) {
            (None, Some(column), _) => column,
            (None, None, &[first, second]) => districts_of_two([first, second], coverage, units)?,
            (name, ..) => require(&table, name.unwrap_or("district"), Role::Labels)?,
        };
        let ids: Vec<Column> =
            table.columns.iter().filter(|&c| !std::ptr::eq(c, districts)).cloned().collect();
        if ids.is_empty() {
            fail!("a plan needs two columns, id and district");
        }
        // Our GeoJSON has more columns, but starts as our CSV does.
        let is_ours = matches!(&table.columns[..], [id, second, rest @ ..]
            if id.name == "id" && second.name == "district" && rest.first().is_none_or(|next| next.name == "size"));
        Ok(Listed {
            ids,
            districts: districts.clone(),
            rows: table.rows,
            lines: table.lines,
            key_name: None,
            is_ours,
        })
    }

    /// Rows that only name units.
    pub(in crate::read) fn of_ids(table: &Table, ids: &Column) -> Listed {
        Listed {
            ids: vec![ids.clone()],
            districts: Column::default(),
            rows: table.rows,
            lines: table.lines.clone(),
            key_name: None,
            is_ours: false,
        }
    }

    /// The district of each row.
    pub(in crate::read) fn districts(&self) -> Result<Vec<Option<String>>> {
        // A result's labels are exact.
        if self.is_ours && self.districts.name.is_empty() {
            return Ok((0..self.rows).map(|row| label(self.districts.get(row))).collect());
        }
        labels(&self.districts, self.rows, &self.lines)
    }

    pub(in crate::read) fn line(&self, row: usize) -> Option<usize> {
        self.lines.get(row).copied()
    }

    /// Each row with the unit that it names.
    pub(in crate::read) fn units(
        &self,
        units: &Units<'_>,
        coverage: Coverage,
        notices: &mut Notes,
    ) -> Result<Vec<(usize, usize)>> {
        let foreign = Foreign {
            columns: self.ids.iter().collect(),
            key_name: self.key_name.as_deref(),
            is_ours: self.is_ours,
            is_partial: coverage == Coverage::Some,
            remedy: "⟦id⟧ chooses the column",
            ..Foreign::default()
        };
        let reading = keys::choose(units, &foreign)?;
        let usual =
            self.ids.iter().find(|column| loose_name(&column.name) == "id").unwrap_or(&self.ids[0]);
        let (key, ids) = reading.map_or((units.ids(), usual), |found| (found.ours, found.theirs));
        ids.require_text(&self.lines)?;
        // Numbers that count the rows would also match part of a plan for another map.
        let is_certain =
            reading.is_some_and(|it| !key.counts_rows && it.evidence > Evidence::Position);
        let wider = (coverage == Coverage::All && is_certain)
            .then(|| self.within_map(ids, key, units.count, notices));
        let found = match wider.flatten() {
            Some(found) => found,
            None => self.look_up(ids, key, units.count)?,
        };
        if reading.is_none() && !key.is_ids() && !self.is_ours {
            fail!("no column names every unit; name the input's column of ids with ⟦id⟧");
        }
        let is_plain = key.is_ids() && !is_index(ids);
        if reading.is_none_or(|reading| !reading.is_evident()) && !is_plain {
            notices.key(quoted(&ids.name), key.label());
        }
        Ok(found)
    }

    /// The rows of the units, if there is one for each and others besides.
    fn within_map(
        &self,
        ids: &Column,
        key: &Key<'_>,
        units: usize,
        notices: &mut Notes,
    ) -> Option<Vec<(usize, usize)>> {
        if self.rows <= units {
            return None;
        }
        let mut is_listed = vec![false; units];
        let mut found = Vec::new();
        let mut beyond = Vec::new();
        for row in 0..self.rows {
            if let Some(unit) = key.index.find(ids.get(row)) {
                is_listed[unit] = true;
                found.push((row, unit));
            } else {
                beyond.push(ids.get(row));
            }
        }
        if beyond.is_empty() || is_listed.contains(&false) {
            return None;
        }
        let rows = plural(beyond.len(), "row");
        notices.wider_plan(rows, sample(beyond, 10));
        Some(found)
    }

    fn look_up(&self, ids: &Column, key: &Key<'_>, units: usize) -> Result<Vec<(usize, usize)>> {
        let id_in =
            |row| Some(ids.get(row)).filter(|&id| id != Cell::Missing).unwrap_or(Cell::Text(""));
        // Vertices with and without given ids can share one, so rows in the units' order go by it.
        if self.rows == units && (0..self.rows).all(|row| same_id(id_in(row), key.column.get(row)))
        {
            return Ok((0..self.rows).map(|row| (row, row)).collect());
        }
        let unit_in = |row| {
            let id = id_in(row);
            key.index.find(id).ok_or_else(|| {
                let like = quoted(key.column.get(0));
                let cause = format!(
                    "no unit has the id {}; the ids are like {like}, and ⟦id⟧ chooses another column",
                    quoted(id)
                );
                Error::new(cause).at(self.line(row), None)
            })
        };
        // In our GIS files, an excluded unit has no other key than its id.
        let says_something =
            |&row: &usize| !(ids.get(row).is_blank() && self.districts.get(row).is_blank());
        (0..self.rows).filter(says_something).map(|row| Ok((row, unit_in(row)?))).collect()
    }
}

/// Which of two columns holds the districts, where neither is called so.
fn districts_of_two<'a>(
    columns: [&'a Column; 2],
    coverage: Coverage,
    units: &Units<'_>,
) -> Result<&'a Column> {
    let distinct = |column: &Column| IdIndex::new(column.values()).len();
    // What speaks for a column as the ids, the strongest first.
    let signs = |column: &Column| {
        let has_them = |key: &&Key<'_>| column.values().all(|id| key.index.find(id).is_some());
        let keys = || units.keys.iter().filter(has_them);
        (
            units.has_key_named(&column.name) && known(column, units) > 0,
            if coverage == Coverage::All { distinct(column) } else { 0 },
            keys().any(|key| !key.is_small),
            keys().any(|key| !key.is_position() || !units.ids().is_ids()),
            if keys().next().is_some() { 0 } else { known(column, units) },
        )
    };
    match signs(columns[0]).cmp(&signs(columns[1])) {
        Ordering::Less => Ok(columns[0]),
        Ordering::Equal if columns.iter().all(|it| it.values().all(|id| units.knows(id))) => {
            fail!("both columns could hold the ids; the header id,district settles it")
        }
        _ => Ok(columns[1]),
    }
}

/// How many different units a column could name.
fn known(column: &Column, units: &Units<'_>) -> usize {
    IdIndex::new(column.values().filter(|&id| units.knows(id))).len()
}

fn starts_with_a_unit(bare: &Table, units: &Units<'_>) -> bool {
    let [first, second] = &bare.columns[..] else { return false };
    if bare.columns.iter().any(|column| loose_name(&column.get(0).to_string()) == "district") {
        return false;
    }
    let [ids, districts] =
        if known(second, units) > known(first, units) { [second, first] } else { [first, second] };
    let comes_again = |column: &Column| {
        column.entries().any(|(row, cell)| row > 0 && same_id(cell, column.get(0)))
    };
    // pandas heads unnamed columns 0 and 1, and then a unit 0 follows.
    let is_default_header = first.get(0) == Cell::Text("0") && second.get(0) == Cell::Text("1");
    let has_both = |key: &Key<'_>| [0, 1].iter().all(|&row| key.index.find(ids.get(row)).is_some());
    let is_like_the_rest = units.keys.iter().any(has_both);
    (units.knows(ids.get(0)) || comes_again(districts))
        && !(is_default_header && (comes_again(ids) || !is_like_the_rest))
}
