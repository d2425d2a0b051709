//! The one rule by which joined tables, edges and plans are matched to the units.
//!
//! A *reading* pairs one of the units' keys with one column of the other file. Those that fit are
//! ranked, and the best is taken unless another fits as well and disagrees with it.

use std::cmp::Reverse;

use super::ids::IdIndex;
use super::units::{Key, KeyKind, Units, is_index};
use super::{Column, loose_name};
use crate::error::{Result, fail};
use crate::words::quoted;

/// Columns that share no name are compared by their values, but only so many, and first by a
/// sample. The work would else grow with the product of the two files' widths.
const MOST_KEYS_BY_VALUE: usize = 64;
const SAMPLE: usize = 32;
/// Seeking an id that differs only in its zeros takes a pass over all, so few readings are tried.
const MOST_LOOKALIKES: usize = 16;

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
enum Rank {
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
    rank: Rank,
    /// The number of units that their column names.
    matched: usize,
    is_namesake: bool,
}

impl Reading<'_, '_> {
    /// Whether nothing but the values speaks for it, so that the user should be told.
    pub(crate) fn is_guess(&self) -> bool {
        self.rank != Rank::Named && !(self.is_namesake && self.rank != Rank::Position)
    }

    /// Whether some row goes to one unit by this reading and to another by that.
    fn disagrees(&self, other: &Reading<'_, '_>) -> bool {
        self.theirs.entries().any(|(row, id)| {
            let (unit, rival) =
                (self.ours.index.find(id), other.ours.index.find(other.theirs.get(row)));
            unit.zip(rival).is_some_and(|(unit, rival)| unit != rival)
        })
    }

    fn words(&self, foreign: &Foreign<'_>) -> String {
        match &*self.theirs.name {
            _ if foreign.are_ends => format!("as the units' {}", self.ours.label()),
            name => format!("its column {} as the units' {}", quoted(name), self.ours.label()),
        }
    }
}

/// The best reading, or else the nearest miss. `None` if there is not even one of those.
pub(crate) fn choose<'u, 'a>(
    units: &'u Units<'u>,
    foreign: &Foreign<'a>,
    notices: &mut Vec<String>,
) -> Result<Option<Reading<'u, 'a>>> {
    let all: Vec<Reading<'u, 'a>> =
        foreign.columns.iter().flat_map(|theirs| readings(units, foreign, theirs)).collect();
    let by_identity = || all.iter().filter(|reading| reading.rank != Rank::Position);
    let most = by_identity().filter(|r| r.fits).map(|r| r.matched).max().unwrap_or(0);
    let is_serious =
        |r: &&Reading<'_, '_>| r.fits && (r.rank == Rank::Named || 2 * r.matched >= most);
    let serious: Vec<&Reading<'u, 'a>> = all.iter().filter(is_serious).collect();
    let best = serious.iter().min_by_key(|reading| (reading.rank, Reverse(reading.matched)));
    let Some(&&best) = best.filter(|best| best.rank != Rank::Position).or_else(|| {
        // Ids that were meant to match must not give way to the order of the rows.
        best.filter(|_| meant(&all).is_none())
    }) else {
        let nearest = by_identity().filter(|r| r.matched > 0).min_by_key(|r| Reverse(r.matched));
        return Ok(meant(&all).or(nearest).map(|&miss| Reading { fits: false, ..miss }));
    };

    let is_rival = |other: &Reading<'_, '_>| match other.rank {
        _ if other.matched < best.matched => false,
        rank if rank == best.rank => true,
        Rank::Position => false,
        Rank::Shared => true,
        // Ids that count the rows may be mere positions, as they are in NetworkX's GML.
        _ => {
            other.matched > best.matched || (best.ours.counts_rows && other.matched == units.count)
        }
    };
    if let Some(rival) = serious.iter().find(|other| is_rival(other) && best.disagrees(other)) {
        let (first, second, remedy) = (best.words(foreign), rival.words(foreign), foreign.remedy);
        if best.rank != Rank::Named {
            fail!("the ids can be read in two ways that disagree: {first}, or {second}; {remedy}");
        } else if foreign.is_ours && best.ours.counts_rows && best.ours.kind != KeyKind::Chosen {
            notices.push(format!("read {first}, and not {second}; {remedy}"));
        }
    }
    // One that matches more units agrees with it, and so only adds to it.
    let fuller =
        serious.iter().filter(|other| other.rank != Rank::Position && best.rank != Rank::Named);
    let fullest =
        fuller.filter(|other| other.matched > best.matched).min_by_key(|r| Reverse(r.matched));
    Ok(Some(fullest.map_or(best, |&&fullest| fullest)))
}

/// Two columns that have one name, or whose values differ only as a spreadsheet changes ids.
fn meant<'r, 'u, 'a>(all: &'r [Reading<'u, 'a>]) -> Option<&'r Reading<'u, 'a>> {
    let by_identity = || all.iter().filter(|reading| reading.rank != Rank::Position);
    let looks_alike = |reading: &&Reading<'_, '_>| {
        let (index, first) = (&reading.ours.index, reading.theirs.get(0));
        index.find(first).is_none() && !index.hint(first).is_empty()
    };
    let lookalike = || by_identity().take(MOST_LOOKALIKES).find(looks_alike);
    by_identity().find(|reading| reading.is_namesake).or_else(lookalike)
}

/// The readings of one of their columns, whether they fit or not.
fn readings<'u, 'a>(
    units: &'u Units<'u>,
    foreign: &Foreign<'_>,
    theirs: &'a Column,
) -> Vec<Reading<'u, 'a>> {
    let is_only = foreign.columns.len() == 1;
    let (name, is_index) = (loose_name(&theirs.name), !foreign.are_ends && is_index(theirs));
    let key_name = foreign.key_name.map(loose_name);
    let (may_be_key, mut distinct) = (is_only || units.may_be_key(theirs), None);
    let mut found: Vec<Reading<'u, 'a>> = Vec::new();
    for (number, ours) in units.keys.iter().enumerate() {
        let is_namesake = !foreign.are_ends && !name.is_empty() && ours.name == name;
        let is_named = key_name.as_ref() == Some(&ours.name) && !ours.name.is_empty();
        let is_free = ours.kind == KeyKind::Column && !is_namesake && !is_named;
        if !(may_be_key || is_namesake && ours.is_ids()) || (is_free && number > MOST_KEYS_BY_VALUE)
        {
            continue;
        }
        let is_hopeless = is_free && !sample_matches(ours, theirs);
        let matched = if is_hopeless { 0 } else { matched(ours, theirs, units.count) };
        let distinct = match matched {
            0 => usize::MAX,
            _ => *distinct.get_or_insert_with(|| IdIndex::new(theirs.values()).len()),
        };
        let possible = distinct.min(units.count).max(1);
        // Counts that happen to equal ids repeat, and match few of them.
        let repeats =
            !foreign.are_ends && !is_only && distinct.saturating_mul(2) <= theirs.values().len();
        let fits = match ours.kind {
            KeyKind::Chosen if is_namesake => true,
            _ if is_namesake || is_named => matched > 0,
            _ if repeats => false,
            KeyKind::Chosen | KeyKind::Own => 2 * matched >= possible,
            // Among many columns, one of small numbers would pass for rows or for codes too easily.
            _ if !is_only && (2 * matched < units.count || ours.is_position() && !is_index) => {
                false
            }
            KeyKind::Column => 10 * matched >= 9 * possible,
            KeyKind::Rows(first) => matched == distinct && (first == 0 || matched == units.count),
        };
        let rank = match ours.kind {
            _ if is_named && matched == distinct.min(units.count) => Rank::Named,
            _ if foreign.is_ours && std::ptr::eq(ours, units.ids()) && matched == distinct => {
                Rank::Named
            }
            KeyKind::Chosen if is_namesake || (is_only && matched == possible) => Rank::Named,
            KeyKind::Own if is_namesake && !ours.counts_rows => Rank::Named,
            _ if is_index || ours.is_position() => Rank::Position,
            KeyKind::Chosen => Rank::Chosen,
            _ if is_namesake || is_named => Rank::Shared,
            KeyKind::Own => Rank::Ids,
            _ => Rank::Values,
        };
        let is_settled = found
            .first()
            .is_some_and(|first| first.ours.kind == KeyKind::Chosen && first.matched == possible);
        if !is_settled || rank == Rank::Named {
            found.push(Reading { ours, theirs, fits, rank, matched, is_namesake });
        }
    }
    found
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
