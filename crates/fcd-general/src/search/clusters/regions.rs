//! The graph whose vertices are groups of units that should stay together.
//!
//! A group is usually one region. A region in several pieces stays whole only along with what lies
//! between them, so its group takes that in, unless it would then outgrow a district.

use fcd_core::toolkit::{leader, unite};
use pathfinding::prelude::bfs;

use crate::search::model::{Level, NONE};
use crate::search::settings::clusters::FARTHEST_PIECE;

pub(super) struct Regions {
    /// A vertex for each group.
    pub(super) level: Level,
    /// For each unit.
    pub(super) group_of: Vec<u32>,
    /// For each group.
    pub(super) units: Vec<Vec<usize>>,
}

impl Regions {
    pub(super) fn new(fine: &Level, max_size: i64) -> Regions {
        let (piece_of, pieces) = pieces(fine);
        let (joined, groups) = join_pieces(&fine.contracted(&piece_of, pieces), max_size);
        let group_of: Vec<u32> = piece_of.iter().map(|&piece| joined[piece as usize]).collect();
        let mut units = vec![Vec::new(); groups];
        for (v, &group) in group_of.iter().enumerate() {
            units[group as usize].push(v);
        }
        Regions { level: fine.contracted(&group_of, groups), group_of, units }
    }
}

/// Numbers the connected pieces of the regions. A unit without a region is a piece by itself.
fn pieces(fine: &Level) -> (Vec<u32>, usize) {
    let mut piece_of = vec![NONE; fine.len()];
    let mut seen = vec![false; fine.len()];
    let mut count = 0;
    for v in 0..fine.len() {
        let region = fine.tags[v].regions[0];
        let is_alike = |w: usize| w == v || region != NONE && fine.tags[w].regions[0] == region;
        let members = fine.reach(v, &mut seen, is_alike);
        for &member in &members {
            piece_of[member] = count as u32;
        }
        count += usize::from(!members.is_empty());
    }
    (piece_of, count)
}

/// Joins the pieces of each region by shortest paths. Returns each piece's group, and their number.
fn join_pieces(pieces: &Level, max_size: i64) -> (Vec<u32>, usize) {
    let region = |piece: usize| pieces.tags[piece].regions[0];
    let mut forest: Vec<usize> = (0..pieces.len()).collect();
    let mut sizes: Vec<i64> = (0..pieces.len()).map(|piece| pieces.size(piece)).collect();
    let mut by_region: Vec<usize> = (0..pieces.len()).filter(|&it| region(it) != NONE).collect();
    by_region.sort_by_key(|&piece| region(piece));
    for pair in by_region.windows(2).filter(|pair| region(pair[0]) == region(pair[1])) {
        let mut visits = 0;
        let onward = |&piece: &usize| {
            visits += 1;
            pieces.neighbors(piece).take(if visits < FARTHEST_PIECE { usize::MAX } else { 0 })
        };
        let Some(path) = bfs(&pair[1], onward, |&piece| piece == pair[0]) else { continue };
        let mut groups: Vec<usize> = path.iter().map(|&it| leader(&mut forest, it)).collect();
        groups.sort_unstable();
        groups.dedup();
        let size = groups.iter().map(|&group| sizes[group]).sum();
        if size <= max_size {
            for &group in &groups {
                unite(&mut forest, groups[0], group);
            }
            sizes[leader(&mut forest, groups[0])] = size;
        }
    }
    let leaders: Vec<usize> = (0..pieces.len()).map(|it| leader(&mut forest, it)).collect();
    let mut distinct = leaders.clone();
    distinct.sort_unstable();
    distinct.dedup();
    let number = |leader: &usize| distinct.partition_point(|other| other < leader) as u32;
    (leaders.iter().map(number).collect(), distinct.len())
}
