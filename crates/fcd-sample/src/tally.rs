//! Running totals for the rules beyond size, so that a move is judged by the vertices that it moves.

use std::sync::Arc;

use fcd_core::{Feature, Instance, Joint, Percent, Quota, margin_of_victory};

use crate::partition::Pair;
use crate::sets::Sets;

/// Whether chains keep the rules of this kind.
pub(crate) fn supports(feature: Feature) -> bool {
    use Feature::*;
    matches!(feature, Share | Close | Splits | CutEdges | Quotas | Moved | Allowed)
        || matches!(feature, DistrictSizes | RegionLimits | Within | Sites | Together | Communities)
}

#[derive(Clone)]
pub(crate) struct Tally {
    /// By district and colour. A district has none unless a rule reads them.
    counts: Vec<Vec<u64>>,
    quotas: Vec<Quota>,
    joint: Joint,
    /// The quotas' columns, and by district the sum of each.
    columns: Arc<[Vec<u64>]>,
    sums: Vec<Vec<u64>>,
    /// By kind of region, if it has a limit.
    splits: Vec<Option<Splits>>,
    sets: Option<Sets>,
    moved: u64,
    restricts_places: bool,
    /// Whether moves may break the rules, but for those on where a vertex may be.
    pub(crate) is_lenient: bool,
    /// Whether the present plan keeps them.
    pub(crate) is_kept: bool,
}

#[derive(Clone)]
struct Splits {
    /// For each region, its districts with the number of its vertices in each.
    pieces: Vec<Vec<(usize, usize)>>,
    in_all: usize,
}

impl Tally {
    /// `None` if sizes are the only rule.
    pub(crate) fn new(instance: &Instance, assignment: &[usize]) -> Option<Tally> {
        let rules = instance.rules();
        let reads_counts = rules.reads_counts();
        if rules.is_plain() && !reads_counts {
            return None;
        }
        let splits = instance.divisions().map(|division| {
            let pieces = vec![Vec::new(); division.regions.count()];
            division.is_limited().then_some(Splits { pieces, in_all: 0 })
        });
        let colors = if reads_counts { instance.graph().color_count() } else { 0 };
        let quotas = instance.quotas();
        let mut tally = Tally {
            counts: vec![vec![0; colors]; rules.k()],
            quotas: quotas.list.into_iter().filter(|quota| !quota.is_implied).collect(),
            columns: quotas.columns.iter().map(|values| values.to_vec()).collect(),
            sums: vec![vec![0; quotas.columns.len()]; rules.k()],
            joint: quotas.joint,
            sets: Sets::new(instance),
            splits: splits.collect(),
            moved: 0,
            restricts_places: instance.restricts_places(),
            is_lenient: false,
            is_kept: true,
        };
        for (v, &district) in assignment.iter().enumerate() {
            tally.book(instance, &[v as u32], district, 1);
        }
        Some(tally)
    }

    /// Books a move if it may be made, and says whether it may.
    pub(crate) fn admit(
        &mut self,
        instance: &Instance,
        pair: Pair,
        leavers: &[Vec<u32>; 2],
        cut_edges: usize,
    ) -> bool {
        let [first, second] = pair.map(|district| district as usize);
        let may_go =
            |side: usize, to| leavers[side].iter().all(|&v| instance.allows(v as usize, to));
        let keeps_cut =
            instance.rules().criteria().max_cut_edges.is_none_or(|most| cut_edges <= most);
        if !(keeps_cut || self.is_lenient)
            || self.restricts_places && !(may_go(0, second) && may_go(1, first))
        {
            return false;
        }
        self.exchange(instance, leavers, [first, second]);
        let is_kept = keeps_cut && self.keeps_splits(instance) && self.keeps_others(instance);
        if !is_kept && !self.is_lenient {
            self.exchange(instance, leavers, [second, first]);
            return false;
        }
        self.is_kept = is_kept;
        true
    }

    fn exchange(&mut self, instance: &Instance, leavers: &[Vec<u32>; 2], from: [usize; 2]) {
        for side in 0..2 {
            self.book(instance, &leavers[side], from[1 - side], 1);
            self.book(instance, &leavers[side], from[side], -1);
        }
    }

    /// Adds vertices to a district or, with a `sign` of −1, takes them out.
    fn book(&mut self, instance: &Instance, vertices: &[u32], district: usize, sign: i64) {
        let graph = instance.graph();
        let criteria = instance.rules().criteria();
        let vertices = || vertices.iter().map(|&v| v as usize);
        let add = |sum: &mut u64, value: u64| *sum = sum.wrapping_add_signed(sign * value as i64);
        if let counts @ [_, ..] = &mut self.counts[district][..] {
            for (color, count) in vertices().flat_map(|v| graph.counts(v)) {
                add(&mut counts[color], count);
            }
        }
        for (values, sum) in self.columns.iter().zip(&mut self.sums[district]) {
            add(sum, vertices().map(|v| values[v]).sum());
        }
        for (division, splits) in instance.divisions().zip(&mut self.splits) {
            let Some(splits) = splits else { continue };
            for region in vertices().filter_map(|v| division.regions.of(v)) {
                splits.book(region, district, sign);
            }
        }
        if let Some(sets) = &mut self.sets {
            for v in vertices() {
                sets.book(v, graph.size(v), district, sign);
            }
        }
        if criteria.max_moved.is_some() {
            let strangers = vertices().filter(|&v| criteria.start[v] != Some(district));
            add(&mut self.moved, strangers.map(|v| graph.size(v)).sum());
        }
    }

    fn keeps_splits(&self, instance: &Instance) -> bool {
        instance.divisions().zip(&self.splits).all(|(division, splits)| {
            let Some(Splits { pieces, in_all }) = splits else { return true };
            let each_within = |limit| pieces.iter().all(|own| own.len().saturating_sub(1) <= limit);
            division.max_splits.is_none_or(|limit| *in_all <= limit)
                && division.max_splits_each.is_none_or(each_within)
        })
    }

    fn keeps_others(&self, instance: &Instance) -> bool {
        let rules = instance.rules();
        let criteria = rules.criteria();
        let keeps_margin = |counts: &Vec<u64>| {
            let margin = || margin_of_victory(counts.iter().copied());
            rules.max_margin().is_none_or(|limit| margin() <= limit)
                && criteria
                    .max_margin_percent
                    .is_none_or(|limit| Percent::of(margin(), counts.iter().sum()) <= limit)
        };
        let passing = |quota: usize| {
            let all = self.counts.iter().zip(&self.sums);
            all.filter(|&(counts, sums)| self.quotas[quota].test.passes((&counts[..], &sums[..])))
                .count()
        };
        criteria.max_moved.is_none_or(|most| self.moved <= most)
            && self.counts.iter().all(keeps_margin)
            && self
                .quotas
                .iter()
                .enumerate()
                .all(|(place, it)| it.districts == 0 || passing(place) >= it.districts)
            && self.joint.lacking(passing) == 0
            && self.sets.as_ref().is_none_or(|sets| sets.are_kept(criteria))
    }
}

impl Splits {
    fn book(&mut self, region: usize, district: usize, sign: i64) {
        let pieces = &mut self.pieces[region];
        let Some(at) = pieces.iter().position(|&(known, _)| known == district) else {
            self.in_all += usize::from(!pieces.is_empty());
            return pieces.push((district, 1));
        };
        pieces[at].1 = pieces[at].1.wrapping_add_signed(sign as isize);
        if pieces[at].1 == 0 {
            pieces.swap_remove(at);
            self.in_all -= usize::from(!pieces.is_empty());
        }
    }
}
