//! One step in growing a district: prune it, extend it by what is forced, or pick a vertex to branch on.

use fcd_core::toolkit::Limits;

use super::board::Board;
use super::set::Set;

#[derive(Clone, Copy)]
pub(super) struct Node<const WORDS: usize> {
    /// The vertices in no finished district, and the districts they must form, this one included.
    pub(super) left: Set<WORDS>,
    pub(super) districts: usize,
    /// The district so far, which is connected, and what it may not take.
    pub(super) inside: Set<WORDS>,
    pub(super) barred: Set<WORDS>,
    /// How far the district's count of this colour must exceed all its other counts together, or too
    /// much of the colour would be left over: this number less the margins of the other districts.
    pub(super) excess: (usize, i64),
    /// The largest margin of the finished districts.
    pub(super) worst: u64,
}

pub(super) enum Step<const WORDS: usize> {
    Dead,
    /// Try the first, then the second if there is one.
    Open(Node<WORDS>, Option<Node<WORDS>>),
    /// The district is valid, with this margin, and the totals of the rest can make the other districts.
    Finished(u64),
}

impl<const WORDS: usize> Node<WORDS> {
    pub(super) fn root(
        board: &Board<WORDS>,
        left: Set<WORDS>,
        districts: usize,
        v: usize,
        tally: &mut [u64],
    ) -> Self {
        board.part(left, tally);
        let top = largest(tally);
        let excess = (top, lead_over_all(tally, top));
        Node { left, districts, inside: Set::single(v), barred: Set::EMPTY, excess, worst: 0 }
    }

    #[inline]
    pub(super) fn step(
        &self,
        board: &Board<WORDS>,
        limits: Limits,
        tally: &mut [u64],
    ) -> Step<WORDS> {
        let rest = self.left - self.inside;
        let others = self.districts as u64 - 1;
        let own = board.part(self.inside, tally);
        let total = own.size + board.size(rest);
        let largest_size =
            total.saturating_sub(others.saturating_mul(limits.min_size)).min(limits.max_size);
        let smallest_size =
            total.saturating_sub(others.saturating_mul(limits.max_size)).max(limits.min_size);
        let Some(room) = largest_size.checked_sub(own.size).filter(|_| rest.len() as u64 >= others)
        else {
            return Step::Dead;
        };
        let allowed = rest - self.barred - board.larger_than(room);
        let border = board.neighbors(self.inside) & allowed;
        let reach = board.flood(border, allowed);
        if own.size + board.size(reach) < smallest_size
            || !self.margin_can_do(board, limits, tally, reach, room)
        {
            return Step::Dead;
        }
        let Some(next) = border.first() else {
            let fits = own.margin <= limits.max_margin
                && can_share(board, rest, others as usize, limits, tally);
            return if fits { Step::Finished(own.margin) } else { Step::Dead };
        };
        // Each piece of the rest is taken whole or needs districts of its own.
        let mut forced = Set::EMPTY;
        let mut needed = 0;
        for piece in board.components(rest) {
            let size = if piece == rest { total - own.size } else { board.size(piece) };
            let out_of_reach = piece - reach;
            match (size < limits.min_size || others == 0, out_of_reach.is_empty()) {
                (true, true) => forced = forced | piece,
                (true, false) => return Step::Dead,
                (false, true) => needed += u64::from(size > room),
                (false, false) => {
                    needed += size.saturating_sub(room).div_ceil(limits.max_size.max(1)).max(1)
                }
            }
        }
        if needed > others {
            Step::Dead
        } else if forced.is_empty() {
            let with = Node { inside: self.inside | Set::single(next), ..*self };
            let without = Node { barred: self.barred | Set::single(next), ..*self };
            // Even sizes are the likeliest to be valid.
            if own.size < total / (others + 1) {
                Step::Open(with, Some(without))
            } else {
                Step::Open(without, Some(with))
            }
        } else {
            Step::Open(Node { inside: self.inside | forced, ..*self }, None)
        }
    }

    #[inline]
    fn margin_can_do(
        &self,
        board: &Board<WORDS>,
        limits: Limits,
        tally: &[u64],
        reach: Set<WORDS>,
        room: u64,
    ) -> bool {
        let top = largest(tally);
        let too_far = |rival: usize| tally[top].saturating_sub(tally[rival] + limits.max_margin);
        let can_catch_up = |rival: usize| {
            too_far(rival) == 0 || too_far(rival) <= board.most_worth((top, rival), reach, room)
        };
        if !(0..tally.len()).any(|rival| rival != top && can_catch_up(rival)) {
            return false;
        }
        let (color, excess) = self.excess;
        let absorbed = (limits.max_margin as i64).saturating_mul(self.districts as i64 - 1);
        let missing = (excess - lead_over_all(tally, color)).saturating_sub(absorbed);
        missing <= 0 || missing as u64 <= board.most_worth((color, color), reach, room)
    }
}

/// Whether the totals of the pieces of `set` allow exactly `districts`. For one district that is exact.
fn can_share<const WORDS: usize>(
    board: &Board<WORDS>,
    set: Set<WORDS>,
    districts: usize,
    limits: Limits,
    tally: &mut [u64],
) -> bool {
    crate::parts::can_share(
        board.components(set).map(|piece| board.part(piece, tally)),
        districts,
        limits,
    )
}

#[inline]
fn largest(tally: &[u64]) -> usize {
    (0..tally.len()).max_by_key(|&color| tally[color]).unwrap_or(0)
}

#[inline]
fn lead_over_all(tally: &[u64], color: usize) -> i64 {
    2 * tally[color] as i64 - tally.iter().sum::<u64>() as i64
}
