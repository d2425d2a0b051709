//! Matches the rows of a second table to the units, by id.

use std::path::Path;

use super::Table;
use super::keys::{self, Foreign};
use super::long;
use super::roles::{Role, candidates, require};
use super::source::Source;
use super::units::Units;
use crate::error::{Error, Result, fail};
use crate::notes::{Loss, Notes};
use crate::words::{plural, quoted, sample};

const LISTED_IDS: usize = 20;
const REMEDY: &str = "⟦id⟧ and ⟦join_id⟧ choose the columns";

/// The table with one row for each unit, if it has one for each unit and party.
pub(crate) fn widened(
    units: &Units<'_>,
    extra: Table,
    key: Option<&str>,
    accepted: &[Loss],
    notices: &mut Notes,
) -> Result<Table> {
    let Some(parties) = long::party_column(units, &extra) else { return Ok(extra) };
    let mut foreign = Foreign { may_repeat: true, ..foreign(&extra, key)? };
    foreign.columns.retain(|&column| !std::ptr::eq(column, parties));
    match keys::choose(units, &foreign)? {
        Some(reading) => long::widen(units, &extra, reading.theirs, parties, accepted, notices),
        None => Ok(extra),
    }
}

fn foreign<'a>(extra: &'a Table, key: Option<&str>) -> Result<Foreign<'a>> {
    let columns = match key {
        Some(name) => vec![require(extra, name, Role::Ids)?],
        None => extra.columns.iter().collect(),
    };
    Ok(Foreign { columns, remedy: REMEDY, ..Foreign::default() })
}

/// `key` names the column of `extra` that holds the ids. Also returns the name of the units' key.
pub(crate) fn match_rows(
    units: &Units<'_>,
    file: &Path,
    extra: Table,
    key: Option<&str>,
    notices: &mut Notes,
) -> Result<(Source, String)> {
    if extra.rows == 0 {
        fail!("the table has no rows");
    }
    let Some(reading) = keys::choose(units, &foreign(&extra, key)?)? else {
        extra.require_text()?;
        return Err(no_key(units));
    };
    let (ours, ids) = (reading.ours, reading.theirs);
    if !reading.is_evident() {
        notices.key(quoted(&ids.name), ours.label());
    }
    let mut row_of = vec![None; units.count];
    let mut kept = Vec::new();
    let mut unmatched = Vec::new();
    for row in 0..extra.rows {
        match ours.index.find(ids.get(row)).map(|unit| &mut row_of[unit]) {
            None => unmatched.push(kept.len()),
            Some(place @ None) => *place = Some(kept.len()),
            Some(&mut Some(first)) if extra.rows_are_equal(kept[first], row) => continue,
            Some(_) => {
                let cause = format!(
                    "the unit {} has a second row that differs; ⟦join_where⟧ keeps some rows",
                    quoted(ids.get(row))
                );
                return Err(ids.fault(row, &extra.lines, cause));
            }
        }
        kept.push(row);
    }
    let lacking: Vec<_> = (0..units.count).filter(|&unit| row_of[unit].is_none()).collect();
    if !lacking.is_empty() {
        let listed = sample(lacking.iter().map(|&unit| ours.column.get(unit)), LISTED_IDS);
        notices.units_without_row(plural(lacking.len(), "unit"), listed);
    }
    let ids = ids.select(kept.iter().copied().map(Some));
    if !unmatched.is_empty() {
        let listed = sample(unmatched.iter().map(|&row| ids.get(row)), LISTED_IDS);
        notices.rows_without_unit(plural(unmatched.len(), "row"), listed);
    }
    let our_key = ours.column.name.clone();
    let table = if kept.len() < extra.rows {
        notices.repeated_rows(plural(extra.rows - kept.len(), "repeated row"));
        extra.select(&kept)
    } else {
        extra
    };
    Ok((Source { file: file.into(), table, ids, row_of, unmatched, shares: None }, our_key))
}

fn no_key(units: &Units<'_>) -> Error {
    let spread = "For another geography, give ⟦spread⟧ in place of ⟦join⟧";
    Error::new(if units.ids().is_ids() {
        let like = sample(units.ids().column.values(), 5);
        format!("no column holds the units' ids, which are {like}; {REMEDY}. {spread}")
    } else {
        let advice = candidates(units.table, Role::Ids);
        format!(
            "no column matches every unit; name the input's column of ids with ⟦id⟧. {advice}. {spread}"
        )
    })
}
