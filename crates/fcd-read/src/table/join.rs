//! Adds the columns of a second table, matching rows by id.

use std::path::Path;
use std::sync::Arc;

use super::ids::{IdIndex, unique_ids};
use super::keys::{self, Foreign};
use super::long;
use super::roles::{Role, candidates, require};
use super::units::{Units, is_index};
use super::{Column, Origin, Table};
use crate::error::{Error, Result, fail};
use crate::words::{plural, quoted, sample};

const LISTED_IDS: usize = 20;
const REMEDY: &str = "⟦id⟧ and ⟦join_id⟧ choose the columns";

/// How another table's rows belong to the units.
pub(crate) struct Matching {
    /// For each unit.
    rows: Vec<Option<usize>>,
    /// The rows that belong to no unit.
    pub(crate) surplus: Vec<usize>,
    our_key: String,
    their_key: String,
}

/// The table with one row for each unit, if it has one for each unit and party. Its first column then
/// holds the ids.
pub(crate) fn widened(
    units: &Units<'_>,
    extra: &Table,
    key: Option<&str>,
    notices: &mut Vec<String>,
) -> Result<Option<Table>> {
    let Some(parties) = long::party_column(units, extra) else { return Ok(None) };
    let mut foreign = Foreign { may_repeat: true, ..foreign(extra, key)? };
    foreign.columns.retain(|&column| !std::ptr::eq(column, parties));
    let reading = keys::choose(units, &foreign, &mut Vec::new())?.filter(|reading| reading.fits);
    let has_repeats = |ids: &&Column| IdIndex::of_column(ids, extra.rows).repeat.is_some();
    let ids = reading.map(|reading| reading.theirs).filter(has_repeats);
    ids.map(|ids| long::widen(units, extra, ids, parties, notices)).transpose()
}

fn foreign<'a>(extra: &'a Table, key: Option<&str>) -> Result<Foreign<'a>> {
    let columns = match key {
        Some(name) => vec![require(extra, name, Role::Ids)?],
        None => extra.columns.iter().collect(),
    };
    Ok(Foreign { columns, remedy: REMEDY, ..Foreign::default() })
}

/// `key` names the column of `extra` that holds the ids.
pub(crate) fn match_rows(
    units: &Units<'_>,
    extra: &Table,
    key: Option<&str>,
    notices: &mut Vec<String>,
) -> Result<Matching> {
    if extra.rows == 0 {
        fail!("the table has no rows");
    }
    let foreign = foreign(extra, key)?;
    let reading = keys::choose(units, &foreign, notices)?;
    let (ours, theirs) = match reading.filter(|reading| reading.fits || !reading.is_guess()) {
        Some(reading) => (reading.ours, reading.theirs),
        None if units.ids().is_ids() && key.is_some() => (units.ids(), foreign.columns[0]),
        None => return Err(no_key(units, extra)),
    };
    let index = unique_ids(extra, theirs)?;
    let id_of = |unit| ours.column.get(unit);
    let rows: Vec<Option<usize>> = (0..units.count).map(|unit| index.find(id_of(unit))).collect();
    if reading.is_some_and(|reading| reading.fits && reading.is_guess())
        && !(key.is_some() && ours.is_ids())
    {
        notices.push(format!(
            "joined its column {} to the units' {}",
            quoted(&theirs.name),
            ours.label()
        ));
    }
    let mut used = vec![false; extra.rows];
    for &row in rows.iter().flatten() {
        used[row] = true;
    }
    let lacking: Vec<_> =
        (0..units.count).filter(|&unit| rows[unit].is_none()).map(id_of).collect();
    let surplus: Vec<_> = (0..extra.rows).filter(|&row| !used[row]).collect();
    let mut unmatched = Vec::new();
    if let Some(&first) = lacking.first() {
        let units = plural(lacking.len(), "unit");
        let hint = index.hint(first);
        unmatched.push(format!("no row for {units}: {}{hint}", sample(&lacking, LISTED_IDS)));
    }
    if !surplus.is_empty() {
        let rows = plural(surplus.len(), "row");
        let ids = sample(surplus.iter().map(|&row| theirs.get(row)), LISTED_IDS);
        unmatched.push(format!("no unit for {rows}: {ids}"));
    }
    if lacking.len() == units.count && units.count > 0 {
        fail!("no id matches: there is {}. {REMEDY}", unmatched.join(", and "));
    }
    notices.extend(unmatched);
    Ok(Matching {
        rows,
        surplus,
        our_key: ours.column.name.clone(),
        their_key: theirs.name.clone(),
    })
}

fn no_key(units: &Units<'_>, extra: &Table) -> Error {
    if !units.ids().is_ids() {
        let advice = candidates(units.table, Role::Ids);
        return Error::new(format_args!("name the input's column of ids with ⟦id⟧. {advice}"));
    }
    let ids = &units.ids().column;
    let mut hints =
        extra.columns.iter().map(|c| IdIndex::of_column(c, extra.rows).hint(ids.get(0)));
    let hint = hints.find(|hint| !hint.is_empty()).unwrap_or_default();
    let like = sample(ids.values(), 5);
    Error::new(format_args!("no column holds the units' ids, which are {like}{hint}; {REMEDY}"))
}

/// Adds the columns of `extra`, which is from `file`.
pub(crate) fn add_columns(
    table: &mut Table,
    extra: &Table,
    file: &Path,
    Matching { rows, our_key, their_key, .. }: &Matching,
    notices: &mut Vec<String>,
) -> Result<()> {
    let lines = rows.iter().map(|&row| extra.lines.get(row?).copied()).collect();
    let origin = Some(Arc::new(Origin { file: file.into(), lines }));
    let own_columns = table.columns.len();
    for column in
        extra.columns.iter().filter(|column| !(column.name.is_empty() && is_index(column)))
    {
        let mut joined = Column { origin: origin.clone(), ..column.select(rows.iter().copied()) };
        // Ids stay text, even if they are all digits.
        joined.untyped &= column.name != *their_key;
        let Some(own) = table.columns[..own_columns].iter_mut().find(|own| own.name == column.name)
        else {
            table.add_column(joined)?;
            continue;
        };
        // Of two columns with one name, neither may stand in for the input's.
        extra.find(&column.name)?;
        let differs =
            (0..rows.len()).any(|row| own.get(row).to_string() != joined.get(row).to_string());
        if own.name == *our_key || own.name == "id" {
            if differs && column.name != *their_key {
                notices
                    .push(format!("its column {} is left out for the input's", quoted(&own.name)));
            }
        } else if differs {
            notices.push(format!("its column {} replaces the input's", quoted(&own.name)));
            *own = joined;
        }
    }
    Ok(())
}
