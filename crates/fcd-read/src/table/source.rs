//! A joined or spread file, with the accounts of its rows: each is used, is a total, or is a loss.

use std::path::PathBuf;
use std::sync::Arc;

use super::numbers::DecimalMark;
use super::totals::{amounts, rows_summed, says_total};
use super::units::is_index;
use super::{Column, Table};
use crate::error::Result;
use crate::words::{grouped, normal_form, plural, quoted, sample};

const LISTED_IDS: usize = 10;

#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) file: PathBuf,
    pub(crate) table: Table,
    /// What messages call its rows.
    pub(crate) ids: Column,
    /// The row whose cells each unit takes.
    pub(crate) row_of: Vec<Option<usize>>,
    /// The rows that go to no unit, ascending.
    pub(crate) unmatched: Vec<usize>,
    /// If its counts are spread: for each row, its units with their weights.
    pub(crate) shares: Option<Vec<Vec<(usize, u64)>>>,
}

/// Where a column is from, if not from the input.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(crate) source: Arc<Source>,
    /// The input's unit in each row of the column. `None` while that has them all.
    units: Option<Vec<usize>>,
}

impl Origin {
    pub(super) fn unit(&self, row: usize) -> usize {
        self.units.as_ref().map_or(row, |units| units[row])
    }

    pub(super) fn line(&self, row: usize) -> Option<usize> {
        self.source.table.lines.get(self.source.row_of[self.unit(row)]?).copied()
    }

    pub(super) fn select(&self, rows: &[usize]) -> Origin {
        Origin {
            source: self.source.clone(),
            units: Some(rows.iter().map(|&row| self.unit(row)).collect()),
        }
    }
}

impl Source {
    /// A column that differs from the input's of its name stands beside that, so the name is an error to use.
    /// The input's `id` and the `kept` columns have no such rival.
    pub(crate) fn add_columns(self, table: &mut Table, kept: &[String]) -> Result<()> {
        let origin = Arc::new(Origin { source: Arc::new(self), units: None });
        let Source { table: extra, ids, row_of, .. } = &*origin.source;
        let own_columns = table.columns.len();
        for column in extra.columns.iter().filter(|it| !(it.name.is_empty() && is_index(it))) {
            let mut added =
                Column { origin: Some(origin.clone()), ..column.select(row_of.iter().copied()) };
            // Ids stay text, even if they are all digits.
            added.untyped &= column.name != ids.name;
            let own = table.columns[..own_columns].iter().find(|own| own.name == column.name);
            let stands_for_it = |own: &Column| {
                let form = |cell: super::Cell<'_>| normal_form(&cell.to_string());
                let is_key = kept.contains(&own.name) || own.name == "id";
                is_key
                    || added
                        .entries()
                        .all(|(row, it)| it == own.get(row) || form(it) == form(own.get(row)))
            };
            if !own.is_some_and(stands_for_it) {
                table.add_column(added)?;
            }
        }
        Ok(())
    }

    /// What the unmatched rows hold in a column, in words, unless that is only totals.
    pub(super) fn loss(&self, column: &Column, mark: Option<DecimalMark>) -> Option<String> {
        let amounts = amounts(column, self.table.rows, mark);
        let summed = rows_summed(&amounts, &self.unmatched);
        let filled = || {
            self.unmatched
                .iter()
                .copied()
                .zip(summed.iter().copied())
                .filter(|it| amounts[it.0] > 0.0)
        };
        // Among many unmatched rows, some would add up by chance.
        let all_add_up = filled().all(|(_, rows)| rows > 0);
        let is_total = |&(row, rows): &(usize, usize)| {
            (rows > 0 && says_total(self.ids.get(row))) || (rows > 1 && all_add_up)
        };
        let mut lost: Vec<usize> =
            filled().filter(|it| !is_total(it)).map(|(row, _)| row).collect();
        let sum = |rows: &[usize]| rows.iter().map(|&row| amounts[row]).sum::<f64>();
        let used = amounts.iter().sum::<f64>() - sum(&self.unmatched);
        // A grand total includes what is lost.
        let all = used + sum(&lost);
        lost.retain(|&row| {
            !(says_total(self.ids.get(row))
                && (2.0 * amounts[row] - all).abs() < super::totals::TOLERANCE)
        });
        (!lost.is_empty()).then(|| {
            format!(
                "{} of {} in column {} are in {} of no unit: {}",
                grouped(sum(&lost).round() as u64),
                grouped((used + sum(&lost)).round() as u64),
                quoted(&column.name),
                plural(lost.len(), "row"),
                sample(lost.iter().map(|&row| self.ids.get(row)), LISTED_IDS)
            )
        })
    }
}

/// Shares out each row's count in whole numbers, by largest remainders, so that its total is kept.
pub(super) fn share_out(counts: &[u64], shares: &[Vec<(usize, u64)>], units: usize) -> Vec<u64> {
    let mut by_unit = vec![0_u64; units];
    for (&count, pieces) in counts.iter().zip(shares) {
        // Where nobody lives, the units take equal parts.
        let is_empty = pieces.iter().all(|piece| piece.1 == 0);
        let weight = |piece: &(usize, u64)| u128::from(piece.1 + u64::from(is_empty));
        let total: u128 = pieces.iter().map(weight).sum();
        let due = |piece| u128::from(count) * weight(piece);
        let left = count - pieces.iter().map(|piece| (due(piece) / total) as u64).sum::<u64>();
        let mut order: Vec<&(usize, u64)> = pieces.iter().collect();
        order.sort_by_cached_key(|piece| std::cmp::Reverse(due(piece) % total));
        for (rank, piece) in (0..).zip(order) {
            let part = (due(piece) / total) as u64 + u64::from(rank < left);
            by_unit[piece.0] = by_unit[piece.0].saturating_add(part);
        }
    }
    by_unit
}
