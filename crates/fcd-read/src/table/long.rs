//! Results with a row for each unit and party, turned into a column for each party.

use rustc_hash::FxHashMap;

use super::ids::IdIndex;
use super::units::{Units, is_index};
use super::{Cell, Column, Table, loose_name};
use crate::error::{Error, Result, fail};
use crate::notes::{Loss, Notes};
use crate::words::{normal_form, quoted, sample};

/// What the column of counts is usually called.
const COUNT_NAMES: [&str; 4] = ["votes", "candidatevotes", "count", "value"];

/// The column whose values are names that the user gave as columns, and which no column has.
pub(super) fn party_column<'a>(units: &Units<'_>, table: &'a Table) -> Option<&'a Column> {
    let wanted = wanted(units, table);
    let holds = |column: &&Column| {
        !wanted.is_empty()
            && column.values().any(|cell| wanted.contains(&&loose_name(&cell.to_string())))
    };
    table.columns.iter().find(holds)
}

fn wanted<'a>(units: &'a Units<'_>, table: &Table) -> Vec<&'a String> {
    let is_new =
        |name: &&String| [units.table, table].iter().all(|it| matches!(it.find(name), Ok(None)));
    units.data_names.iter().filter(is_new).collect()
}

/// A row for each id, with the wanted parties' counts and whatever is the same in all its rows.
pub(super) fn widen(
    units: &Units<'_>,
    table: &Table,
    ids: &Column,
    parties: &Column,
    accepted: &[Loss],
    notices: &mut Notes,
) -> Result<Table> {
    let index = IdIndex::of_column(ids, table.rows);
    let first_of: Vec<usize> =
        (0..table.rows).map(|row| index.find(ids.get(row)).unwrap_or(row)).collect();
    let firsts: Vec<usize> = (0..table.rows).filter(|&row| first_of[row] == row).collect();
    let is_constant =
        |column: &&Column| (0..table.rows).all(|row| column.get(row) == column.get(first_of[row]));
    let others =
        table.columns.iter().filter(|&it| !std::ptr::eq(it, ids) && !std::ptr::eq(it, parties));
    // One stray word must not hand the counts to another column.
    let has_numbers = |it: &Column| it.values().any(Cell::is_number);
    let numbers = others.clone().filter(|it| !is_index(it) && has_numbers(it));
    let counts = count_column(numbers.collect(), is_constant)?;

    let lines = firsts.iter().filter_map(|&row| table.lines.get(row).copied()).collect();
    let mut wide = Table { rows: firsts.len(), lines, ..Table::default() };
    let kept = others.filter(is_constant).filter(|&it| !std::ptr::eq(it, counts));
    for column in [ids].into_iter().chain(kept) {
        wide.add_column(column.select(firsts.iter().copied().map(Some)))?;
    }

    let wanted = wanted(units, table);
    parties.require_text(&table.lines)?;
    // Each party's name, and its row for each unit.
    let mut found: Vec<(String, FxHashMap<usize, usize>)> = Vec::new();
    let mut places = FxHashMap::default();
    let is_wanted = |name: &String| wanted.contains(&&loose_name(name));
    for (row, &unit) in first_of.iter().enumerate() {
        let name = parties.get(row).to_string();
        let place = *places.entry(normal_form(&name)).or_insert(found.len());
        if place == found.len() {
            found.push((name, FxHashMap::default()));
        }
        let (name, rows) = &mut found[place];
        let first = *rows.entry(unit).or_insert(row);
        if first != row && is_wanted(name) && !table.rows_are_equal(first, row) {
            let (id, name) = (quoted(ids.get(row)), quoted(name));
            let cause = format!(
                "the unit {id} has a second row for {name}; ⟦join_where⟧ keeps those of one contest"
            );
            return Err(Error::new(cause).at(table.lines.get(row).copied(), None));
        }
    }
    let (taken, left): (Vec<_>, Vec<_>) = found.iter().partition(|(name, _)| is_wanted(name));
    for (name, rows) in taken {
        let stands_in =
            |(_, others): &&&(_, FxHashMap<_, _>)| others.keys().all(|it| !rows.contains_key(it));
        if let Some((other, _)) = left.iter().find(stands_in) {
            let what = format!(
                "{} is left out, but has rows only where {} has none",
                quoted(other),
                quoted(name)
            );
            let remedy = format!("if they are one party, count them as {name}+{other}");
            notices.loss(Loss::UnmatchedRows, accepted, &what, &remedy)?;
        }
        let mut column = counts.select(std::iter::empty());
        column.name.clone_from(name);
        for (place, first) in firsts.iter().enumerate() {
            // A party without a row did not stand there.
            column.set(place, rows.get(first).map_or(Cell::Int(0), |&row| counts.get(row)));
        }
        wide.add_column(column)?;
    }
    let but = match sample(left.iter().map(|(name, _)| quoted(name)), 5) {
        names if names.is_empty() => names,
        names => format!(", and left out {names}"),
    };
    notices.parties(quoted(&counts.name), quoted(&parties.name), but);
    Ok(wide)
}

fn count_column<'a>(
    mut numbers: Vec<&'a Column>,
    is_constant: impl Fn(&&'a Column) -> bool,
) -> Result<&'a Column> {
    let is_named = |column: &&Column| COUNT_NAMES.contains(&&*loose_name(&column.name));
    if numbers.iter().any(is_named) {
        numbers.retain(is_named);
    } else if !numbers.iter().all(&is_constant) {
        numbers.retain(|column| !is_constant(column));
    }
    match numbers[..] {
        [only] => Ok(only),
        [] => fail!("it has a row for each unit and party, but no column of counts"),
        _ => fail!(
            "it has a row for each unit and party, and the counts could be in {}; call that column votes",
            sample(numbers.iter().map(|column| quoted(&column.name)), 10)
        ),
    }
}
