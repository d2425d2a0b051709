//! The ways to read one column of another file as the ids of units, and how well each fits.

use std::cell::OnceCell;

use crate::table::ids::{IdIndex, is_padded};
use crate::table::units::{Key, KeyKind, Units, are_small_numbers, is_index};
use crate::table::{Cell, Column, loose_name};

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
    /// Whether the file has the form that we write, and so most likely our own ids.
    pub(crate) is_ours: bool,
    /// Whether the columns are the ends of edges, which have no name and no order.
    pub(crate) are_ends: bool,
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

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Match {
    Exact,
    /// But for leading zeros and letter case. That can cast doubt, but never pairs rows.
    Loose,
}

impl Match {
    pub(super) fn find(self, key: &Key<'_>, id: Cell<'_>) -> Option<usize> {
        match self {
            Match::Exact => key.index.find(id),
            Match::Loose => key.index.find_loosely(id),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Reading<'u, 'a> {
    pub(crate) ours: &'u Key<'u>,
    pub(crate) theirs: &'a Column,
    /// If not, this is only the nearest miss, to explain the fault by.
    pub(crate) fits: bool,
    pub(crate) evidence: Evidence,
    pub(super) matching: Match,
    /// The number of units that their column names.
    pub(super) matched: usize,
    pub(super) is_namesake: bool,
}

/// One column of the other file, and what is known of it.
struct Candidate<'f, 'a> {
    foreign: &'f Foreign<'a>,
    column: &'a Column,
    name: String,
    is_only: bool,
    is_index: bool,
    is_small: bool,
    /// The number of its different values, once it is needed.
    distinct: OnceCell<usize>,
}

/// The exact readings, whether they fit or not. Or else the loose ones that fit and match more.
pub(super) fn readings<'u, 'a>(
    units: &'u Units<'u>,
    foreign: &Foreign<'a>,
    matching: Match,
) -> Vec<Reading<'u, 'a>> {
    let of_column = |&column: &&'a Column| {
        // A file that names its key has that in the column that its format calls `id`.
        let name =
            loose_name(foreign.key_name.filter(|_| column.name == "id").unwrap_or(&column.name));
        let theirs = Candidate {
            foreign,
            column,
            name,
            is_only: foreign.columns.len() == 1,
            is_index: !foreign.are_ends && is_index(column),
            is_small: !foreign.are_ends && are_small_numbers(column, units.count),
            distinct: OnceCell::new(),
        };
        theirs.readings(units, matching)
    };
    foreign.columns.iter().flat_map(of_column).collect()
}

impl<'a> Candidate<'_, 'a> {
    fn readings<'u>(&self, units: &'u Units<'u>, matching: Match) -> Vec<Reading<'u, 'a>> {
        let theirs = self.column;
        let may_be_key = self.is_only || units.may_be_key(theirs);
        let mut found: Vec<Reading<'u, 'a>> = Vec::new();
        // A column that holds the ids of `--id` is read in no other way.
        let mut is_taken = false;
        for (number, ours) in units.keys.iter().enumerate() {
            let is_namesake = self.is_namesake(ours);
            let is_by_value = ours.kind == KeyKind::Column && !is_namesake && !self.names(ours);
            if !(may_be_key || (is_namesake && ours.is_ids()))
                || (is_by_value && number > MOST_KEYS_BY_VALUE)
                || (matching == Match::Loose && !may_match_loosely(ours, theirs))
            {
                continue;
            }
            let is_hopeless = is_by_value && !sample_matches(ours, theirs, matching);
            let count = |matching| matched(ours, theirs, matching, units.count);
            let matched = if is_hopeless { 0 } else { count(matching) };
            let fits = self.fits(units, ours, matched);
            let evidence = self.evidence(units, ours, matched);
            let is_wanted = match matching {
                Match::Exact => !is_taken || evidence == Evidence::Named,
                Match::Loose => {
                    fits && evidence > Evidence::Position && matched > count(Match::Exact)
                }
            };
            if is_wanted {
                found.push(Reading {
                    ours,
                    theirs,
                    fits,
                    evidence,
                    matching,
                    matched,
                    is_namesake,
                });
            }
            is_taken |= ours.kind == KeyKind::Chosen && self.is_complete(units, matched);
        }
        found
    }

    fn distinct(&self) -> usize {
        *self.distinct.get_or_init(|| IdIndex::new(self.column.values()).len())
    }

    fn is_namesake(&self, ours: &Key<'_>) -> bool {
        !self.name.is_empty() && ours.name == self.name
    }

    /// Whether the file says that its ids are from this column of ours.
    fn names(&self, ours: &Key<'_>) -> bool {
        !ours.name.is_empty()
            && self.foreign.key_name.is_some_and(|name| loose_name(name) == ours.name)
    }

    /// Whether all of one side is matched.
    fn is_complete(&self, units: &Units<'_>, matched: usize) -> bool {
        matched > 0 && matched == self.distinct().min(units.count)
    }

    /// The less the names speak for a reading, the more of the values must match.
    fn fits(&self, units: &Units<'_>, ours: &Key<'_>, matched: usize) -> bool {
        if self.is_namesake(ours) || self.names(ours) {
            return matched > 0 || (ours.kind == KeyKind::Chosen && self.is_namesake(ours));
        }
        // Counts can equal ids by chance, but they repeat.
        let may_repeat = self.is_only || self.foreign.may_repeat;
        if matched == 0 || (!may_repeat && 2 * self.distinct() <= self.column.values().len()) {
            return false;
        }
        let possible = self.distinct().min(units.count);
        let may_be_rows = self.is_index || self.name == "id";
        match ours.kind {
            KeyKind::Chosen | KeyKind::Own => 2 * matched >= possible,
            // Among many columns, one of small numbers would pass for rows or for codes too easily.
            _ if !self.is_only && 2 * matched < units.count => false,
            _ if !self.is_only && ours.is_position() && !may_be_rows => false,
            KeyKind::Column => 10 * matched >= 9 * possible,
            KeyKind::Rows(first) => {
                matched == self.distinct() && (first == 0 || matched == units.count)
            }
        }
    }

    fn evidence(&self, units: &Units<'_>, ours: &Key<'_>, matched: usize) -> Evidence {
        let is_complete = self.is_complete(units, matched);
        // Row numbers that we wrote still give way to any other column that came with them.
        let has_our_ids = self.foreign.is_ours
            && self.name == "id"
            && std::ptr::eq(ours, units.ids())
            && (self.is_only || (ours.is_ids() && !ours.counts_rows))
            && matched == self.distinct();
        let is_chosen = self.is_namesake(ours) || (self.is_only && is_complete);
        let is_stated = units.keys.iter().any(|key| self.names(key));
        if is_complete && (self.names(ours) || has_our_ids)
            || ours.kind == KeyKind::Chosen && is_chosen && !is_stated
        {
            Evidence::Named
        } else if self.is_index || ours.is_position() {
            Evidence::Position
        } else if self.is_small || ours.is_small {
            Evidence::SmallNumbers
        } else {
            Evidence::Ids
        }
    }
}

fn sample_matches(ours: &Key<'_>, theirs: &Column, matching: Match) -> bool {
    theirs.sample(SAMPLE).any(|id| matching.find(ours, id).is_some())
}

/// Only if one side has leading zeros, or both have letters.
fn may_match_loosely(ours: &Key<'_>, theirs: &Column) -> bool {
    let has_letters =
        |id: Cell<'_>| matches!(id, Cell::Text(text) if text.contains(char::is_alphabetic));
    let sides = [&*ours.column, theirs];
    sides.iter().any(|side| side.sample(SAMPLE).any(is_padded))
        || sides.iter().all(|side| side.sample(SAMPLE).any(has_letters))
}

fn matched(ours: &Key<'_>, theirs: &Column, matching: Match, units: usize) -> usize {
    let mut seen = vec![false; units];
    let named = theirs.values().filter_map(|id| matching.find(ours, id));
    named.filter(|&unit| !std::mem::replace(&mut seen[unit], true)).count()
}
