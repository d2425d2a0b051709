//! Results with a row for each unit and party, turned into a column for each party.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::IdIndex;
use super::roles::{Role, fits};
use super::units::{Units, is_index};
use super::{Cell, Column, Table, loose_name};
use crate::error::{Error, Result, fail};
use crate::words::{quoted, sample};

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
    notices: &mut Vec<String>,
) -> Result<Table> {
    let index = IdIndex::of_column(ids, table.rows);
    let first_of: Vec<usize> =
        (0..table.rows).map(|row| index.find(ids.get(row)).unwrap_or(row)).collect();
    let firsts: Vec<usize> = (0..table.rows).filter(|&row| first_of[row] == row).collect();
    let is_constant =
        |column: &&Column| (0..table.rows).all(|row| column.get(row) == column.get(first_of[row]));
    let others =
        table.columns.iter().filter(|&it| !std::ptr::eq(it, ids) && !std::ptr::eq(it, parties));
    let numbers = others.clone().filter(|it| !is_index(it) && fits(table, it, Role::Numbers));
    let counts = count_column(numbers.collect(), is_constant)?;

    let lines = firsts.iter().filter_map(|&row| table.lines.get(row).copied()).collect();
    let mut wide = Table { rows: firsts.len(), lines, ..Table::default() };
    let kept = others.filter(is_constant).filter(|&it| !std::ptr::eq(it, counts));
    for column in [ids].into_iter().chain(kept) {
        wide.add_column(column.select(firsts.iter().copied().map(Some)))?;
    }

    let wanted = wanted(units, table);
    let mut row_of = FxHashMap::default();
    let mut found: Vec<(String, String)> = Vec::new();
    let mut seen = FxHashSet::default();
    for row in 0..table.rows {
        let name = parties.get(row).to_string();
        let party = loose_name(&name);
        if wanted.contains(&&party) && row_of.insert((first_of[row], party.clone()), row).is_some()
        {
            let (id, name) = (quoted(ids.get(row)), quoted(name));
            let cause =
                format!("the unit {id} has a second row for {name}; keep those of one contest");
            return Err(Error::new(cause).at(table.lines.get(row).copied(), None));
        }
        if seen.insert(party.clone()) {
            found.push((name, party));
        }
    }
    let (taken, left): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|(_, party)| wanted.contains(&party));
    for (name, party) in taken {
        let mut column = Column { untyped: counts.untyped, ..Column::named(&name) };
        for (place, &first) in firsts.iter().enumerate() {
            // A party without a row did not stand there.
            let row = row_of.get(&(first, party.clone()));
            column.set(place, row.map_or(Cell::Int(0), |&row| counts.get(row)));
        }
        wide.add_column(column)?;
    }
    let but = match sample(left.iter().map(|(name, _)| quoted(name)), 5) {
        names if names.is_empty() => names,
        names => format!(", and left out {names}"),
    };
    notices.push(format!("read {} for each {}{but}", quoted(&counts.name), quoted(&parties.name)));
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
