//! The gadget needs cells with equally many tiles and equal sums. Any grid can be padded to that.

use super::Tile;
use crate::{Error, MAX_VERTICES};

pub(super) struct NormalForm {
    /// Row by row. Each cell starts with its original tiles, in their order.
    pub(super) cells: Vec<Vec<[u128; 2]>>,
    pub(super) tiles_per_cell: usize,
}

fn sums(tiles: impl Iterator<Item = [u128; 2]>) -> [u128; 2] {
    tiles.fold([0, 0], |[xs, ys], [x, y]| [xs + x, ys + y])
}

fn has_zero(grid: &[Vec<Vec<Tile>>]) -> bool {
    grid.iter().flatten().flatten().flatten().any(|&entry| entry == 0)
}

pub(super) fn is_normal(grid: &[Vec<Vec<Tile>>]) -> bool {
    let summary =
        |cell: &Vec<Tile>| (cell.len(), sums(cell.iter().map(|tile| tile.map(u128::from))));
    let first = summary(&grid[0][0]);
    first.0 >= 3 && grid.iter().flatten().all(|cell| summary(cell) == first)
}

impl NormalForm {
    pub(super) fn of(grid: &[Vec<Vec<Tile>>]) -> Result<NormalForm, Error> {
        // The gadget counts entries from 1.
        let shift = u128::from(has_zero(grid));
        let widen = |cell: &Vec<Tile>| {
            cell.iter().map(|tile| tile.map(|entry| u128::from(entry) + shift)).collect()
        };
        let mut cells: Vec<Vec<[u128; 2]>> = grid.iter().flatten().map(widen).collect();
        if is_normal(grid) {
            return Ok(NormalForm { tiles_per_cell: cells[0].len(), cells });
        }
        let tiles_per_cell = 2 + cells.iter().map(Vec::len).fold(1, usize::max);
        if tiles_per_cell.saturating_mul(cells.len()) > MAX_VERTICES {
            return Err(Error::TooLarge);
        }
        // An added x is above every original one. In the first row it is `m + 1` or above
        // `(n - 1) * large`, and in the others it lies between those, so it never agrees along i.
        let (n, m) =
            (tiles_per_cell as u128, cells.iter().flatten().flatten().copied().fold(1, u128::max));
        let large = (n - 1) * (m + 1) + 1;
        for (index, cell) in cells.iter_mut().enumerate() {
            let x = if index < grid.len() { m + 1 } else { large };
            cell.extend((1..n - cell.len() as u128).map(|y| [x, y]));
            let [xs, ys] = sums(cell.iter().copied());
            cell.push([n * large - xs, n * m.max(n) - ys]);
        }
        Ok(NormalForm { cells, tiles_per_cell })
    }
}
