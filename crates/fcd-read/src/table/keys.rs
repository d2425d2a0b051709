//! The one rule by which joined tables, edges and plans are matched to the units.
//!
//! A *reading* pairs one of the units' keys with one column of the other file. It fits if it matches every
//! unit, or if names speak for it. The strongest is taken, unless one that is no weaker disagrees.

use super::ids::is_padded;
use super::units::{Key, KeyKind, Units, are_small_numbers, is_index};
use super::{Column, loose_name};
use crate::error::{Result, fail};
use crate::words::quoted;

/// Columns that share no name are compared by their values, but only so many, and first by a
/// sample. The work would else grow with the product of the two files' widths.
const MOST_KEYS_BY_VALUE: usize = 64;
const SAMPLE: usize = 32;

/// The other file's side.
#[derive(Default)]
pub(crate) struct Foreign<'a> {
    /// The columns that might hold ids.
    pub(crate) columns: Vec<&'a Column>,
    /// The column of ours that the file says its ids are from.
    pub(crate) key_name: Option<&'a str>,
    /// Whether the file has the form that we write.
    pub(crate) is_ours: bool,
    /// Whether it need not name every unit, as edges and pins need not.
    pub(crate) is_partial: bool,
    /// Whether a unit may have many rows.
    pub(crate) may_repeat: bool,
    /// How the user can settle a doubt.
    pub(crate) remedy: &'a str,
}

/// What speaks for a reading, the weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Evidence {
    /// One side is the numbers of the rows, or has a name that programs give those.
    Position,
    /// Whole numbers that lie close together. Any two counters match so, whatever they are called.
    SmallNumbers,
    /// Values that do not match by chance.
    Ids,
    /// The user or a file names both sides.
    Named,
}

#[derive(Clone, Copy)]
pub(crate) struct Reading<'u, 'a> {
    pub(crate) ours: &'u Key<'u>,
    pub(crate) theirs: &'a Column,
    pub(crate) evidence: Evidence,
    /// The number of units that their column names.
    matched: usize,
    is_namesake: bool,
    fits: bool,
}

/// `None` if no reading fits.
pub(crate) fn choose<'u, 'a>(
    units: &'u Units<'u>,
    foreign: &Foreign<'a>,
) -> Result<Option<Reading<'u, 'a>>> {
    let all: Vec<_> = foreign.columns.iter().flat_map(|it| readings(units, foreign, it)).collect();
    // Row numbers never stand in for a key that both files have by name.
    let has_key = all.iter().any(|it| it.is_namesake && it.evidence > Evidence::Position);
    let fitting = all.iter().filter(|it| it.fits && (it.evidence > Evidence::Position || !has_key));
    let Some(best) = fitting.rev().max_by_key(|it| (it.evidence, it.matched, it.is_namesake))
    else {
        return Ok(None);
    };
    let is_rival = |other: &&Reading<'_, '_>| {
        let is_stronger = other.evidence > best.evidence && 2 * other.matched >= best.matched;
        (is_stronger || (other.fits && other.evidence == best.evidence)) && best.disagrees(other)
    };
    if let Some(rival) = all.iter().find(is_rival) {
        let [first, second] = [best, rival].map(Reading::words);
        fail!(
            "the ids can be read in two ways that disagree: {first}, or {second}; {}",
            foreign.remedy
        );
    }
    best.theirs.require_text(&[])?;
    Ok(Some(*best))
}

fn readings<'u, 'a>(
    units: &'u Units<'u>,
    foreign: &Foreign<'a>,
    theirs: &'a Column,
) -> Vec<Reading<'u, 'a>> {
    // A file that names its key has that in the column that its format calls `id`.
    let stated = foreign.key_name.filter(|_| theirs.name == "id");
    let name = loose_name(stated.unwrap_or(&theirs.name));
    let is_only = foreign.columns.len() == 1;
    let may_be_key = is_only || units.may_be_key(theirs);
    let is_small = are_small_numbers(theirs, units.count);
    let rows = theirs.values().len();
    let mut readings = Vec::new();
    for (number, ours) in units.keys.iter().enumerate() {
        let is_namesake = !name.is_empty() && ours.name == name;
        let is_worth_trying = may_be_key
            && (ours.kind != KeyKind::Column || number <= MOST_KEYS_BY_VALUE)
            && !(ours.is_position() && theirs.sample(SAMPLE).any(is_padded))
            && theirs.sample(SAMPLE).any(|id| ours.index.find(id).is_some());
        if !(is_worth_trying || is_namesake && (may_be_key || ours.is_ids())) {
            continue;
        }
        let found: Vec<usize> = theirs.values().filter_map(|id| ours.index.find(id)).collect();
        let mut is_named = vec![false; units.count];
        for &unit in &found {
            is_named[unit] = true;
        }
        let matched = is_named.iter().filter(|&&it| it).count();
        let (every_row, every_unit) = (found.len() == rows, matched == units.count);

        let is_chosen = ours.kind == KeyKind::Chosen && foreign.key_name.is_none();
        let is_written_key = foreign.is_ours && name == "id" && std::ptr::eq(ours, units.ids());
        // Row numbers that we wrote still give way to any other column that came with them.
        let is_as_written =
            is_written_key && every_row && found.is_sorted() && (is_only || !ours.counts_rows);
        let evidence = if is_as_written
            || (is_namesake && (is_chosen || stated.is_some()))
            || (is_chosen && is_only && (every_row || every_unit))
        {
            Evidence::Named
        } else if !is_written_key && (ours.is_position() || (!is_only && is_index(theirs))) {
            Evidence::Position
        } else if is_small || ours.is_small {
            Evidence::SmallNumbers
        } else {
            Evidence::Ids
        };

        let is_complete = every_unit || (every_row && foreign.is_partial);
        let (half_of_rows, half_of_units) = (2 * found.len() >= rows, 2 * matched >= units.count);
        // Counts can equal ids by chance, but they repeat.
        let repeats = found.len() > 2 * matched && !(foreign.may_repeat || is_only || is_namesake);
        let fits = match evidence {
            _ if matched == 0 || repeats => false,
            Evidence::Named => true,
            Evidence::Ids if ours.is_ids() => is_namesake || half_of_rows || half_of_units,
            Evidence::Ids => {
                is_complete
                    || (is_namesake && is_only)
                    || (half_of_units && (is_namesake || every_row))
            }
            Evidence::SmallNumbers if is_complete => true,
            Evidence::SmallNumbers => {
                let signs = [ours.is_ids() || is_written_key, is_namesake, is_only];
                signs.iter().filter(|&&it| it).count() >= 2 && (half_of_rows || half_of_units)
            }
            Evidence::Position => {
                let is_offered = is_only || is_namesake || name == "id" || is_index(theirs);
                is_offered
                    && every_row
                    && (every_unit || (is_complete && ours.kind != KeyKind::Rows(1)))
            }
        };
        readings.push(Reading { ours, theirs, evidence, matched, is_namesake, fits });
        // A column that holds the ids of `--id` is read in no other way.
        if is_chosen && (every_row || every_unit) {
            break;
        }
    }
    readings
}

impl Reading<'_, '_> {
    /// Whether the names alone tell the user what was matched.
    pub(crate) fn is_evident(&self) -> bool {
        self.evidence == Evidence::Named || (self.is_namesake && self.evidence > Evidence::Position)
    }

    /// Whether some row goes to one unit by this reading and to another by that.
    fn disagrees(&self, other: &Reading<'_, '_>) -> bool {
        !std::ptr::eq(self, other)
            && self.theirs.entries().any(|(row, id)| {
                let units =
                    self.ours.index.find(id).zip(other.ours.index.find(other.theirs.get(row)));
                units.is_some_and(|(unit, rival)| unit != rival)
            })
    }

    fn words(&self) -> String {
        match &*self.theirs.name {
            "" => format!("as the units' {}", self.ours.label()),
            name => format!("its column {} as the units' {}", quoted(name), self.ours.label()),
        }
    }
}
