//! The one rule by which joined tables, edges and plans are matched to the units.
//!
//! A *reading* pairs one of the units' keys with one column of the other file. Those that fit are
//! ranked, and the best is taken unless another fits as well and disagrees with it.

mod readings;

use std::cmp::Reverse;

pub(crate) use self::readings::Foreign;
use self::readings::{Rank, Reading, readings};
use super::units::{KeyKind, Units};
use crate::error::{Result, fail};
use crate::words::quoted;

/// Seeking an id that differs only in its zeros takes a pass over all, so few readings are tried.
const MOST_LOOKALIKES: usize = 16;

impl Reading<'_, '_> {
    /// Whether nothing but the values speaks for it, so that the user should be told.
    pub(crate) fn is_guess(&self) -> bool {
        self.rank != Rank::Named && !(self.is_namesake && self.rank != Rank::Position)
    }

    /// Whether some row goes to one unit by this reading and to another by that.
    fn disagrees(&self, other: &Reading<'_, '_>) -> bool {
        self.theirs.entries().any(|(row, id)| {
            let unit = self.ours.index.find(id);
            let rival = other.ours.index.find(other.theirs.get(row));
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
        let first = best.words(foreign);
        let second = rival.words(foreign);
        let remedy = foreign.remedy;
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
        let index = &reading.ours.index;
        let first = reading.theirs.get(0);
        index.find(first).is_none() && !index.hint(first).is_empty()
    };
    let lookalike = || by_identity().take(MOST_LOOKALIKES).find(looks_alike);
    by_identity().find(|reading| reading.is_namesake).or_else(lookalike)
}
