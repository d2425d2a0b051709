//! The one rule by which joined tables, edges and plans are matched to the units.
//!
//! A *reading* pairs one of the units' keys with one column of the other file. All that fit are found,
//! and the one with the strongest evidence is set against each of the others. Where two disagree, the
//! run goes on only if the evidence of one is plainly weaker.

mod readings;

use std::cmp::Reverse;

pub(crate) use self::readings::{Evidence, Foreign, Reading};
use self::readings::{Match, readings};
use super::units::{KeyKind, Units, counts_rows};
use crate::error::{Result, fail};
use crate::words::quoted;

/// What a reading that disagrees with the best one calls for.
enum Doubt {
    None,
    Warning,
    Error,
}

/// The best reading, or else the nearest miss. `None` if there is not even one of those.
pub(crate) fn choose<'u, 'a>(
    units: &'u Units<'u>,
    foreign: &Foreign<'a>,
    notices: &mut Vec<String>,
) -> Result<Option<Reading<'u, 'a>>> {
    let all = readings(units, foreign, Match::Exact);
    let best = strongest(&all);
    // Ids that a spreadsheet has damaged must not give way to numbers that match by chance.
    let mut damaged = Vec::new();
    if best.is_none_or(|best| best.evidence < Evidence::Ids || best.rests_on_form(foreign)) {
        damaged = readings(units, foreign, Match::Loose);
    }
    let is_meant = |it: &&Reading<'_, '_>| it.is_namesake && it.evidence > Evidence::Position;
    let meant = all.iter().find(is_meant).or(damaged.first());
    let Some(best) = best.filter(|best| best.evidence > Evidence::Position || meant.is_none())
    else {
        let near = all.iter().filter(|it| it.evidence > Evidence::Position && it.matched > 0);
        let miss = meant.or(near.min_by_key(|it| Reverse(it.matched)));
        return Ok(miss.map(|&miss| Reading { fits: false, ..miss }));
    };

    let mut fullest = best;
    let mut warning = None;
    for rival in all.iter().chain(&damaged).filter(|&it| it.fits && !std::ptr::eq(it, best)) {
        let doubt = doubt(best, rival, foreign);
        let adds = rival.matched > fullest.matched
            && rival.matching == Match::Exact
            && rival.evidence > Evidence::Position
            && best.evidence != Evidence::Named;
        if matches!(doubt, Doubt::None) && !adds {
            continue;
        }
        let [first, second] = [best, rival].map(|reading| reading.words(foreign));
        let remedy = foreign.remedy;
        match doubt {
            _ if !best.disagrees(rival) => fullest = if adds { rival } else { fullest },
            Doubt::None => {}
            Doubt::Warning => {
                _ = warning.get_or_insert(format!("read {first}, and not {second}; {remedy}"))
            }
            Doubt::Error => {
                fail!(
                    "the ids can be read in two ways that disagree: {first}, or {second}; {remedy}"
                )
            }
        }
    }
    notices.extend(warning);
    Ok(Some(*fullest))
}

fn strongest<'r, 'u, 'a>(all: &'r [Reading<'u, 'a>]) -> Option<&'r Reading<'u, 'a>> {
    let evidence = all.iter().filter(|it| it.fits).map(|it| it.evidence).max()?;
    let peers = || all.iter().filter(|it| it.fits && it.evidence == evidence);
    let most = peers().map(|it| it.matched).max()?;
    let serious = peers().filter(|it| 2 * it.matched >= most);
    serious.min_by_key(|it| (!it.is_namesake, Reverse(it.matched)))
}

fn doubt(best: &Reading<'_, '_>, rival: &Reading<'_, '_>, foreign: &Foreign<'_>) -> Doubt {
    use Evidence::{Ids, Named, Position, SmallNumbers};
    let is_row_numbers = |it: &Reading<'_, '_>| matches!(it.ours.kind, KeyKind::Rows(_));
    // Numbers that somebody gave the units, and that both files call by one name.
    let is_shared_code = best.is_namesake && !best.ours.counts_rows;
    match (best.evidence, rival.evidence) {
        (Named, Named) => Doubt::Error,
        // Our own files list the units in order, and must always open.
        (Named, _) if rival.matching == Match::Loose => {
            if best.is_in_order() {
                Doubt::Warning
            } else {
                Doubt::Error
            }
        }
        // Our own files may hold mere positions, as the ids of NetworkX's GML are.
        (Named, Ids | SmallNumbers)
            if foreign.is_ours && best.ours.counts_rows && best.ours.kind != KeyKind::Chosen =>
        {
            Doubt::Warning
        }
        (Named, _) => Doubt::None,
        _ if 2 * rival.matched < best.matched => Doubt::None,
        (Ids, Ids) => Doubt::Error,
        (Ids, _) if !rival.is_namesake => Doubt::None,
        (Ids, _) if 2 * best.matched < rival.matched => Doubt::Error,
        (Ids, _) => Doubt::Warning,
        // Any numbers from 0 or 1 could be those of the rows.
        _ if is_row_numbers(rival) && !is_row_numbers(best) => Doubt::None,
        (Position, _) if rival.matched < best.matched => Doubt::None,
        (SmallNumbers, Position)
            if !rival.is_namesake && (best.is_namesake || best.ours.is_ids()) =>
        {
            Doubt::None
        }
        (SmallNumbers, Position) if is_shared_code => Doubt::Warning,
        (SmallNumbers, SmallNumbers)
            if is_shared_code && !rival.is_namesake && counts_rows(rival.theirs) =>
        {
            Doubt::Warning
        }
        _ => Doubt::Error,
    }
}

impl Reading<'_, '_> {
    /// Whether nothing but the values speaks for it, so that the user should be told.
    pub(crate) fn is_guess(&self) -> bool {
        self.evidence != Evidence::Named
            && !(self.is_namesake && self.evidence != Evidence::Position)
    }

    /// Whether it is small numbers that count as named only because the file has our form.
    fn rests_on_form(&self, foreign: &Foreign<'_>) -> bool {
        let is_small = self.ours.is_small || self.ours.is_position();
        foreign.is_ours
            && foreign.key_name.is_none()
            && is_small
            && self.ours.kind != KeyKind::Chosen
    }

    fn is_in_order(&self) -> bool {
        self.theirs.values().filter_map(|id| self.ours.index.find(id)).is_sorted()
    }

    /// Whether some row goes to one unit by this reading and to another by that.
    fn disagrees(&self, other: &Reading<'_, '_>) -> bool {
        self.theirs.entries().any(|(row, id)| {
            let unit = self.matching.find(self.ours, id);
            let rival = other.matching.find(other.ours, other.theirs.get(row));
            unit.zip(rival).is_some_and(|(unit, rival)| unit != rival)
        })
    }

    fn words(&self, foreign: &Foreign<'_>) -> String {
        let ours = self.ours.label();
        let but = if self.matching == Match::Loose { " but for zeros or letter case" } else { "" };
        if foreign.are_ends {
            format!("as the units' {ours}{but}")
        } else {
            format!("its column {} as the units' {ours}{but}", quoted(&self.theirs.name))
        }
    }
}
