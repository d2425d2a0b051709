//! The ways to read one column of another file as the ids of units, and how well each fits.

use std::cell::OnceCell;

use crate::table::ids::IdIndex;
use crate::table::units::{Key, KeyKind, Units, is_index};
use crate::table::{Column, loose_name};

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
    /// How the user can settle a doubt.
    pub(crate) remedy: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// The user or a file names both sides.
    Named,
    /// The column of `--id`, with any that fits it.
    Chosen,
    /// Two columns of one name.
    Shared,
    /// The input's own ids, with any column that fits them.
    Ids,
    /// Any other two columns with nearly the same values.
    Values,
    Position,
}

#[derive(Clone, Copy)]
pub(crate) struct Reading<'u, 'a> {
    pub(crate) ours: &'u Key<'u>,
    pub(crate) theirs: &'a Column,
    /// If not, this is only the nearest miss, to explain the fault by.
    pub(crate) fits: bool,
    pub(super) rank: Rank,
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
    /// The number of its different values, once it is needed.
    distinct: OnceCell<usize>,
}

/// The readings of one of their columns, whether they fit or not.
pub(super) fn readings<'u, 'a>(
    units: &'u Units<'u>,
    foreign: &Foreign<'a>,
    column: &'a Column,
) -> Vec<Reading<'u, 'a>> {
    let theirs = Candidate {
        foreign,
        column,
        name: loose_name(&column.name),
        is_only: foreign.columns.len() == 1,
        is_index: !foreign.are_ends && is_index(column),
        distinct: OnceCell::new(),
    };
    let may_be_key = theirs.is_only || units.may_be_key(column);
    let mut found: Vec<Reading<'u, 'a>> = Vec::new();
    for (number, ours) in units.keys.iter().enumerate() {
        let is_namesake = theirs.is_namesake(ours);
        let is_by_value = ours.kind == KeyKind::Column && !is_namesake && !theirs.names(ours);
        if !(may_be_key || (is_namesake && ours.is_ids()))
            || (is_by_value && number > MOST_KEYS_BY_VALUE)
        {
            continue;
        }
        let is_hopeless = is_by_value && !sample_matches(ours, column);
        let matched = if is_hopeless { 0 } else { matched(ours, column, units.count) };
        let fits = theirs.fits(units, ours, matched);
        let rank = theirs.rank(units, ours, matched);
        // A column that holds the ids of `--id` is read in no other way.
        let is_taken = found.first().is_some_and(|first| {
            first.ours.kind == KeyKind::Chosen && theirs.is_complete(units, first.matched)
        });
        if !is_taken || rank == Rank::Named {
            found.push(Reading { ours, theirs: column, fits, rank, matched, is_namesake });
        }
    }
    found
}

impl Candidate<'_, '_> {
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
        if matched == 0 || (!self.is_only && 2 * self.distinct() <= self.column.values().len()) {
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

    fn rank(&self, units: &Units<'_>, ours: &Key<'_>, matched: usize) -> Rank {
        let is_namesake = self.is_namesake(ours);
        let is_complete = self.is_complete(units, matched);
        // Row numbers that we wrote still give way to any other column that came with them.
        let has_our_ids = self.foreign.is_ours
            && self.name == "id"
            && std::ptr::eq(ours, units.ids())
            && (self.is_only || ours.is_ids());
        match ours.kind {
            _ if is_complete
                && (self.names(ours) || (has_our_ids && matched == self.distinct())) =>
            {
                Rank::Named
            }
            KeyKind::Chosen if is_namesake || (self.is_only && is_complete) => Rank::Named,
            KeyKind::Own if is_namesake && !ours.counts_rows => Rank::Named,
            _ if self.is_index || ours.is_position() => Rank::Position,
            KeyKind::Chosen => Rank::Chosen,
            _ if is_namesake || self.names(ours) => Rank::Shared,
            KeyKind::Own => Rank::Ids,
            _ => Rank::Values,
        }
    }
}

fn sample_matches(ours: &Key<'_>, theirs: &Column) -> bool {
    let mut sample = theirs.values().step_by(theirs.values().len() / SAMPLE + 1);
    sample.any(|id| ours.index.find(id).is_some())
}

fn matched(ours: &Key<'_>, theirs: &Column, units: usize) -> usize {
    let mut seen = vec![false; units];
    let named = theirs.values().filter_map(|id| ours.index.find(id));
    named.filter(|&unit| !std::mem::replace(&mut seen[unit], true)).count()
}
