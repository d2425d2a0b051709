//! How the vertices of a bag are grouped: into open districts, and within those into the pieces
//! that are already connected. A step changes all states of one shape in the same way.

use arrayvec::ArrayVec;

pub(super) const MAX_BAG: usize = 32;

pub(super) type Labels = ArrayVec<u8, MAX_BAG>;

/// Blocks and pieces are numbered in the order of their first position, so equal shapes compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub(super) blocks: Labels,
    pub(super) pieces: Labels,
}

impl Shape {
    pub(super) fn block_count(&self) -> usize {
        label_count(&self.blocks)
    }

    pub(super) fn piece_count(&self) -> usize {
        label_count(&self.pieces)
    }

    /// Puts a new vertex at `position` into `block`. Its edges go to the positions in `adjacent`,
    /// counted with it. Labels are left out of order until [`forget`](Self::forget).
    pub(super) fn introduce(&self, position: usize, block: u8, adjacent: u32) -> Shape {
        let mut shape = self.clone();
        shape.blocks.insert(position, block);
        shape.pieces.insert(position, self.piece_count() as u8);
        for other in 0..shape.blocks.len() {
            if adjacent >> other & 1 == 1 && shape.blocks[other] == block {
                shape.connect(position, other);
            }
        }
        shape
    }

    /// Overlays the pieces of a shape that has the same blocks.
    pub(super) fn join(&self, other: &Shape) -> Shape {
        let mut shape = self.clone();
        let mut first = [None; MAX_BAG];
        for (position, &piece) in other.pieces.iter().enumerate() {
            shape.connect(*first[usize::from(piece)].get_or_insert(position), position);
        }
        shape
    }

    fn connect(&mut self, a: usize, b: usize) {
        let (kept, lost) = (self.pieces[a], self.pieces[b]);
        for piece in self.pieces.iter_mut().filter(|piece| **piece == lost) {
            *piece = kept;
        }
    }

    /// Drops the positions in `forget`. Also returns the old label of each new block, followed by
    /// those of the blocks that are now finished. `None` if a district can no longer be connected.
    pub(super) fn forget(&self, forget: u32) -> Option<(Shape, Labels)> {
        const GONE: u8 = u8::MAX;
        let (mut new_block, mut new_piece) = ([GONE; MAX_BAG], [GONE; MAX_BAG]);
        let mut shape = Shape::default();
        let mut sources = Labels::new();
        let mut pieces = 0;
        let labels = |at: usize| (usize::from(self.blocks[at]), usize::from(self.pieces[at]));
        for position in (0..self.blocks.len()).filter(|position| forget >> position & 1 == 0) {
            let (block, piece) = labels(position);
            if new_block[block] == GONE {
                new_block[block] = sources.len() as u8;
                sources.push(block as u8);
            }
            if new_piece[piece] == GONE {
                new_piece[piece] = pieces;
                pieces += 1;
            }
            shape.blocks.push(new_block[block]);
            shape.pieces.push(new_piece[piece]);
        }
        for position in (0..self.blocks.len()).filter(|position| forget >> position & 1 == 1) {
            let (block, piece) = labels(position);
            // A piece that leaves the bag has to be the whole of its district.
            if new_piece[piece] == GONE {
                if new_block[block] != GONE {
                    return None;
                }
                new_block[block] = 0;
                new_piece[piece] = 0;
                sources.push(block as u8);
            }
        }
        Some((shape, sources))
    }

    /// For each block, the least size that it must still gain to connect its pieces, given the
    /// least size between each two positions.
    pub(super) fn needs(&self, gaps: &[i64]) -> ArrayVec<i64, MAX_BAG> {
        let mut needs: ArrayVec<i64, MAX_BAG> = (0..self.block_count()).map(|_| 0).collect();
        let len = self.blocks.len();
        if gaps.is_empty() || self.piece_count() == needs.len() {
            return needs;
        }
        let mut nearest: [Option<i64>; MAX_BAG] = [None; MAX_BAG];
        for (a, b) in (0..len).flat_map(|a| (0..len).map(move |b| (a, b))) {
            if self.blocks[a] == self.blocks[b] && self.pieces[a] != self.pieces[b] {
                let nearest = nearest[usize::from(self.pieces[a])].get_or_insert(i64::MAX);
                *nearest = gaps[a * len + b].min(*nearest);
            }
        }
        for (&block, &piece) in self.blocks.iter().zip(&self.pieces) {
            let need = &mut needs[usize::from(block)];
            *need = nearest[usize::from(piece)].unwrap_or(0).max(*need);
        }
        needs
    }
}

fn label_count(labels: &Labels) -> usize {
    labels.iter().max().map_or(0, |&last| usize::from(last) + 1)
}
