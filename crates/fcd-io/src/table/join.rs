//! Adds the columns of a second table, matching rows by id.

use crate::error::{Result, fail};
use crate::table::ids::{IdIndex, identifies, unique_ids};
use crate::table::roles::{Role, candidates, require};
use crate::table::{Column, Table};
use crate::words::quoted;
use crate::{plural, sample};

const LISTED_IDS: usize = 20;

/// `ids` are the units' ids, unless they are mere row numbers. `key` names the column of `extra`
/// that holds them.
pub(crate) fn join(
    table: &mut Table,
    ids: Option<&Column>,
    extra: &Table,
    key: Option<&str>,
    notices: &mut Vec<String>,
) -> Result<()> {
    let key = key.map(|name| require(extra, name, Role::Ids)).transpose()?;
    let (ours, theirs) = choose_keys(table, ids, extra, key)?;
    let index = unique_ids(extra, theirs)?;
    let rows: Vec<Option<usize>> = (0..table.rows).map(|row| index.find(ours.get(row))).collect();
    if key.is_none() && !ours.name.eq_ignore_ascii_case(&theirs.name) {
        let (theirs, ours) = (quoted(&theirs.name), quoted(&ours.name));
        notices.push(format!("joined its column {theirs} to the units' {ours}"));
    }
    let mut used = vec![false; extra.rows];
    rows.iter().flatten().for_each(|&row| used[row] = true);
    let lacking: Vec<_> =
        (0..table.rows).filter(|&r| rows[r].is_none()).map(|r| ours.get(r)).collect();
    let surplus: Vec<_> = (0..extra.rows).filter(|&r| !used[r]).map(|r| theirs.get(r)).collect();
    let mut unmatched = Vec::new();
    if let Some(&first) = lacking.first() {
        let (units, hint) = (plural(lacking.len(), "unit"), index.hint(first));
        unmatched.push(format!("no row for {units}: {}{hint}", sample(&lacking, LISTED_IDS)));
    }
    if !surplus.is_empty() {
        let rows = plural(surplus.len(), "row");
        unmatched.push(format!("no unit for {rows}: {}", sample(&surplus, LISTED_IDS)));
    }
    if lacking.len() == table.rows && table.rows > 0 {
        fail!(
            "no id matches: there is {}. --id and --join-id choose the columns",
            unmatched.join(", and ")
        );
    }
    notices.extend(unmatched);

    let key_name = ours.name.clone();
    for column in &extra.columns {
        let joined = column.select(rows.iter().copied());
        match table.columns.iter_mut().find(|own| own.name == column.name) {
            None => _ = table.add_column(joined)?,
            Some(own) if own.name == key_name || own.name == "id" => {}
            Some(own) => {
                if (0..rows.len())
                    .any(|row| own.get(row).to_string() != joined.get(row).to_string())
                {
                    notices.push(format!("its column {} replaces the input's", quoted(&own.name)));
                }
                *own = joined;
            }
        }
    }
    Ok(())
}

/// The pair of columns with the most ids in common. Columns of the same name come first.
fn choose_keys<'a, 'b>(
    table: &'a Table,
    ids: Option<&'a Column>,
    extra: &'b Table,
    key: Option<&'b Column>,
) -> Result<(&'a Column, &'b Column)> {
    let theirs: Vec<&Column> = key.map_or_else(|| extra.columns.iter().collect(), |key| vec![key]);
    let namesake =
        |column: &Column| table.find_any(&[&column.name]).filter(|own| identifies(own, table.rows));
    let mut pairs: Vec<_> =
        theirs.iter().filter_map(|&column| Some((namesake(column)?, column))).collect();
    let named_alike = pairs.len();
    if let Some(ids) = ids {
        if let Some(&pair) = pairs.iter().find(|(ours, _)| ours.name == ids.name) {
            return Ok(pair);
        }
        pairs.extend(theirs.iter().map(|&column| (ids, column)));
    }
    let common = |(ours, theirs): (&Column, &Column)| {
        let index = IdIndex::of_column(theirs, extra.rows);
        ours.values().filter(|&id| index.find(id).is_some()).count()
    };
    let scored = pairs.iter().enumerate().map(|(order, &pair)| (order, common(pair), pair));
    // A few counts that happen to equal ids do not make a key.
    let likely = scored.filter(|&(order, common, _)| {
        order < named_alike || key.is_some() || 2 * common >= table.rows.min(extra.rows)
    });
    match (likely.max_by_key(|&(order, common, _)| (common, std::cmp::Reverse(order))), ids) {
        (Some((.., pair)), _) => Ok(pair),
        (None, Some(ids)) => {
            let first = ids.get(0);
            let hints = extra.columns.iter().map(|c| IdIndex::of_column(c, extra.rows).hint(first));
            let hint = hints.into_iter().find(|hint| !hint.is_empty()).unwrap_or_default();
            let like = sample(ids.values(), 5);
            fail!(
                "no column holds the units' ids, which are {like}{hint}; --id and --join-id choose the columns"
            )
        }
        (None, None) => {
            fail!("name the input's column of ids with --id. {}", candidates(table, Role::Ids))
        }
    }
}
