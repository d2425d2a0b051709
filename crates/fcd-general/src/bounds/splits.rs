//! The splits that large or scattered regions force.
//!
//! A counting argument, with one sort: O(m + n log n) time.

use fcd_certify::{Argument, Certificate, Step};
use fcd_core::toolkit::{Bound, Floor, Refutation};
use fcd_core::words::{grouped, plural, range, sample};
use fcd_core::{Division, Instance, Objective, Reason, Regions};

const MOST_NAMES: usize = 12;

/// For each region: its size, and the fewest districts that it can touch.
fn least_pieces(instance: &Instance) -> Vec<(u64, usize)> {
    let first = instance.divisions().next();
    first.map_or(Vec::new(), |first| least_pieces_of(instance, first.regions))
}

/// The floor on the splits of any one kind of region.
fn least_pieces_of(instance: &Instance, all: &Regions) -> Vec<(u64, usize)> {
    let graph = instance.graph();
    let max_size = instance.rules().relaxed().max_size().unwrap_or(u64::MAX).max(1);
    let components = graph.components().1;
    let part = |(v, &component): (usize, &usize)| Some((all.of(v)?, component, graph.size(v)));
    let mut members: Vec<_> = components.iter().enumerate().filter_map(part).collect();
    members.sort_unstable();
    let mut regions = vec![(0, 0); all.count()];
    // No district spans two components, so each part of a region needs districts of its own.
    for part in members.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let region = &mut regions[part[0].0];
        let size = part.iter().map(|member| member.2).sum::<u64>();
        let districts = size.div_ceil(max_size).clamp(1, part.len() as u64);
        *region = (region.0 + size, region.1 + districts as usize);
    }
    regions
}

fn splits_of(pieces: &[(u64, usize)]) -> usize {
    pieces.iter().map(|&(_, districts)| districts.saturating_sub(1)).sum()
}

/// No plan has fewer.
pub(crate) fn fewest_splits(instance: &Instance) -> usize {
    splits_of(&least_pieces(instance))
}

/// Each region that has to be split, with the districts that it touches.
fn in_words(regions: &Regions, pieces: &[(u64, usize)]) -> String {
    let split = pieces.iter().enumerate().filter(|(_, (_, districts))| *districts > 1);
    let words =
        split.map(|(region, (_, districts))| format!("{} in {districts}", regions.name(region)));
    format!(
        "a region that is too large for one district, or lies in several components, is in more than one: {}",
        sample(words, MOST_NAMES)
    )
}

pub(super) fn floor(instance: &Instance) -> Floor {
    let Some(first) = instance.divisions().next() else { return super::trivial(Objective::Splits) };
    let pieces = least_pieces_of(instance, first.regions);
    let proof = in_words(first.regions, &pieces);
    Bound { measure: Objective::Splits, cost: splits_of(&pieces) as u64, proof }
        .by(Argument::Splits)
}

pub(super) fn refusal(instance: &Instance) -> Option<Refutation> {
    let mut limited = instance.divisions().filter(Division::is_limited);
    limited.find_map(|division| refusal_of(instance, division))
}

fn refusal_of(instance: &Instance, division: Division<'_>) -> Option<Refutation> {
    let pieces = least_pieces_of(instance, division.regions);
    let regions = pieces.iter().enumerate();
    let (region, &(size, districts)) =
        regions.max_by_key(|&(_, &(size, districts))| (districts, size))?;
    let region = division.regions.name(region).to_owned();
    let noun = division.noun();
    let splits = splits_of(&pieces);
    let Some(max_splits) = division.max_splits.filter(|&limit| splits > limit) else {
        let limit = division.max_splits_each.filter(|&limit| districts - 1 > limit)?;
        let proof = format!(
            "{noun} {region}, of size {}, touches at least {}, but no {noun} may have more than {}",
            grouped(size),
            plural(districts, "district"),
            plural(limit, "split")
        );
        return Some(Reason::RegionsMisfit { proof }.by(Argument::Splits));
    };
    let words = format!(
        "every plan has at least {}{}, above the limit of {max_splits}; {}",
        plural(splits, "split"),
        division.name.map_or(String::new(), |kind| format!(" of {kind}")),
        in_words(division.regions, &pieces)
    );
    let reason = match division.name {
        None => Reason::TooManySplits { splits, max_splits, region, size, districts },
        Some(_) => Reason::RegionsMisfit { proof: words.clone() },
    };
    Some(reason.by(Argument::Splits).saying(words))
}

/// A region that districts may not leave has to hold whole ones, in each of its pieces.
pub(super) fn refusal_by_within(instance: &Instance) -> Option<Refutation> {
    let (kind, regions) = instance.within()?;
    let graph = instance.graph();
    let certificate = Certificate { steps: vec![Step::Cut], argument: Argument::Components };
    let (count, piece_of) = match instance.cut_apart() {
        Ok(apart) => apart.graph().components(),
        Err(cut_edges) => {
            let max_cut_edges = instance.rules().criteria().max_cut_edges?;
            return Some(Reason::TooManyCutEdges { cut_edges, max_cut_edges }.by(certificate));
        }
    };
    let mut pieces = vec![(0, 0); count];
    for (v, &piece) in piece_of.iter().enumerate() {
        pieces[piece] = (v, pieces[piece].1 + graph.size(v));
    }
    let rules = instance.rules().relaxed();
    let fewest = |size: u64| size.div_ceil(rules.max_size().unwrap_or(u64::MAX).max(1)).max(1);
    let misfits =
        |piece: &&(usize, u64)| fewest(piece.1).saturating_mul(rules.min_size()) > piece.1;
    let &(v, size) = pieces.iter().find(misfits)?;
    let is_whole = pieces.iter().filter(|piece| regions.of(piece.0) == regions.of(v)).count() == 1;
    let piece =
        if is_whole { String::new() } else { format!("the piece with vertex {} of ", graph.id(v)) };
    let proof = format!(
        "{piece}{kind} {} has size {}, which fits no whole number of districts of size {}",
        regions.name(regions.of(v)?),
        grouped(size),
        range(rules.min_size(), rules.max_size())
    );
    Some(Reason::RegionsMisfit { proof }.by(certificate))
}
