//! Makes connected districts of anybody's plan, with vertices where they are allowed if it can.
//!
//! A bounded number of rounds of region growing. Each stray piece with a pinned vertex adds a
//! best-first search, in O(m + n log n) time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fcd_core::{Budget, Stop};
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom, SliceRandom};

use super::growing::grow;
use crate::search::account::Rng;
use crate::search::model::{Level, NONE, Problem, TOGETHER};
use crate::search::settings::initial::{NOISE, ROUNDS};

/// `plan` may leave vertices in no district, and districts empty or in pieces. Each district keeps its
/// largest piece and its pinned vertices, and the rest is given away. `None` if a component of the
/// graph is left without a district.
pub(crate) fn repair(
    problem: &Problem,
    plan: Vec<u32>,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Option<Vec<u32>>, Stop> {
    let level = &problem.level;
    let mut repair = Repair { problem, level, plan, pinned: vec![false; level.len()], rng, budget };
    repair.obey_places();
    repair.gather_sets();
    for _ in 0..ROUNDS {
        if !repair.seed_empty_districts()? {
            return Ok(None);
        }
        if repair.connect_pinned_pieces()? {
            continue;
        }
        repair.free_stray_pieces();
        grow(problem, level, &mut repair.plan, |district, v| problem.allows(level, v, district));
        if !repair.pin_leftovers() {
            break;
        }
    }
    if !repair.seed_empty_districts()? {
        return Ok(None);
    }
    repair.free_stray_pieces();
    grow(problem, level, &mut repair.plan, |_, _| true);
    Ok((!repair.plan.contains(&NONE)).then_some(repair.plan))
}

struct Repair<'a> {
    problem: &'a Problem,
    level: &'a Level,
    plan: Vec<u32>,
    /// Vertices that keep their district, by a rule or as part of a path to such a vertex.
    pinned: Vec<bool>,
    rng: &'a mut Rng,
    budget: &'a Budget,
}

impl<'a> Repair<'a> {
    fn allowed(&self, v: usize) -> impl Iterator<Item = usize> + use<'a> {
        let problem = self.problem;
        let level = self.level;
        (0..problem.k).filter(move |&district| problem.allows(level, v, district))
    }

    fn pin(&mut self, v: usize, district: usize) {
        self.plan[v] = district as u32;
        self.pinned[v] = true;
    }

    fn obey_places(&mut self) {
        for v in (0..self.level.len()).filter(|_| self.problem.restricts_places()) {
            if let Some(only) = self.problem.pin(v) {
                self.pin(v, only);
            } else if self.plan[v] != NONE
                && !self.problem.allows(self.level, v, self.plan[v] as usize)
            {
                self.plan[v] = NONE;
            }
        }
    }

    /// Pins each set that has to stay together to one district: a pin's, or else that of a random member.
    fn gather_sets(&mut self) {
        let mut sets = vec![Vec::new(); self.problem.kinds[TOGETHER].regions];
        for (v, tag) in
            self.level.tags.iter().enumerate().filter(|it| it.1.regions[TOGETHER] != NONE)
        {
            sets[tag.regions[TOGETHER] as usize].push(v);
        }
        for members in sets {
            let Some(&member) = members.choose(self.rng) else { continue };
            let takes_all = |&district: &usize| {
                members.iter().all(|&v| self.problem.allows(self.level, v, district))
            };
            let own =
                Some(self.plan[member] as usize).filter(|it| *it < self.problem.k && takes_all(it));
            let Some(district) =
                own.or_else(|| (0..self.problem.k).filter(takes_all).choose(self.rng))
            else {
                continue;
            };
            for v in members {
                self.pin(v, district);
            }
        }
    }

    /// Gives each empty district a vertex: if possible one that is allowed, and that is free. False if
    /// none can be spared.
    fn seed_empty_districts(&mut self) -> Result<bool, Stop> {
        self.budget.check()?;
        let mut members = vec![0_usize; self.problem.k];
        for &own in self.plan.iter().filter(|&&own| own != NONE) {
            members[own as usize] += 1;
        }
        for district in 0..self.problem.k {
            if members[district] > 0 {
                continue;
            }
            self.budget.check()?;
            let is_spare = |&v: &usize| members.get(self.plan[v] as usize).is_none_or(|&n| n > 1);
            let merit = |&v: &usize| {
                let allowed = self.problem.allows(self.level, v, district);
                (allowed, !self.pinned[v], self.plan[v] == NONE, self.rng.random::<u32>())
            };
            let spare: Vec<usize> = (0..self.level.len()).filter(is_spare).collect();
            let Some(seed) = spare.into_iter().max_by_key(merit) else { return Ok(false) };
            if let Some(count) = members.get_mut(self.plan[seed] as usize) {
                *count -= 1;
            }
            self.plan[seed] = district as u32;
            members[district] = 1;
        }
        Ok(true)
    }

    /// The connected pieces that are not the largest of their districts, and which vertices are in
    /// the largest ones.
    fn stray_pieces(&self) -> (Vec<Vec<usize>>, Vec<bool>) {
        let mut largest = vec![Vec::new(); self.problem.k];
        let mut strays = Vec::new();
        let mut seen = vec![false; self.level.len()];
        let bulk =
            |piece: &[usize]| (piece.iter().map(|&v| self.level.size(v)).sum::<i64>(), piece.len());
        let mut bulks = vec![(0, 0); self.problem.k];
        for start in (0..self.level.len()).filter(|&v| self.plan[v] != NONE) {
            let mut piece =
                self.level.reach(start, &mut seen, |v| self.plan[v] == self.plan[start]);
            let district = self.plan[start] as usize;
            if bulk(&piece) > bulks[district] {
                bulks[district] = bulk(&piece);
                std::mem::swap(&mut piece, &mut largest[district]);
            }
            strays.extend((!piece.is_empty()).then_some(piece));
        }
        let mut in_core = vec![false; self.level.len()];
        for &v in largest.iter().flatten() {
            in_core[v] = true;
        }
        (strays, in_core)
    }

    fn free_stray_pieces(&mut self) {
        for &v in self.stray_pieces().0.iter().flatten() {
            self.plan[v] = NONE;
        }
    }

    /// Joins stray pieces that hold a pinned vertex to their districts. True if it joined any.
    fn connect_pinned_pieces(&mut self) -> Result<bool, Stop> {
        let (mut strays, in_core) = self.stray_pieces();
        strays.shuffle(self.rng);
        let mut joined = false;
        for piece in strays {
            let Some(&pinned) = piece.iter().find(|&&v| self.pinned[v]) else { continue };
            self.budget.check()?;
            let district = self.plan[pinned] as usize;
            for v in self.cheapest_path(pinned, &in_core).unwrap_or_default() {
                self.pin(v, district);
                joined = true;
            }
        }
        Ok(joined)
    }

    /// From `start` to the largest piece of its district, taking little size from other districts.
    fn cheapest_path(&mut self, start: usize, in_core: &[bool]) -> Option<Vec<usize>> {
        let district = self.plan[start];
        let mut came_from = vec![NONE; self.level.len()];
        let mut queue = BinaryHeap::from([Reverse((0_u64, start))]);
        came_from[start] = start as u32;
        while let Some(Reverse((cost, v))) = queue.pop() {
            if in_core[v] && self.plan[v] == district {
                let back = |&v: &usize| (v != start).then_some(came_from[v] as usize);
                return Some(std::iter::successors(Some(v), back).collect());
            }
            for w in self.level.neighbors(v) {
                let own = self.plan[w] == district;
                let open = !self.pinned[w] && self.problem.allows(self.level, w, district as usize);
                if came_from[w] == NONE && (own || open) {
                    came_from[w] = v as u32;
                    let step = (self.level.size(w) + 1) as f64 * self.rng.random_range(1.0..NOISE);
                    queue
                        .push(Reverse((cost.saturating_add(if own { 0 } else { step as u64 }), w)));
                }
            }
        }
        None
    }

    /// Pins one vertex of each patch that no allowed district has reached. True if there was any.
    fn pin_leftovers(&mut self) -> bool {
        let mut seen = vec![false; self.level.len()];
        let mut pinned_any = false;
        for v in (0..self.level.len()).filter(|_| self.problem.restricts_places()) {
            let patch = self.level.reach(v, &mut seen, |w| self.plan[w] == NONE);
            if let Some(district) = patch.first().and_then(|_| self.allowed(v).choose(self.rng)) {
                self.pin(v, district);
                pinned_any = true;
            }
        }
        pinned_any
    }
}
