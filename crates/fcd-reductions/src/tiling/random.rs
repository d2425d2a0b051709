//! Random sources that are already normal, so that their gadgets are as small as can be.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::{GridTiling, Tile};
use crate::Error;
use crate::error::require_count;

const ATTEMPTS: usize = 50;

impl GridTiling {
    /// A `side` by `side` grid with `tiles` tiles a cell and entries from 1 to `values`. It [is
    /// normal](Self::is_normal). The same arguments give the same source.
    pub fn random(side: usize, tiles: usize, values: u32, seed: u64) -> Result<GridTiling, Error> {
        generate(side, tiles, values, seed, false)
    }

    /// Like [`random`](Self::random), but with a solution.
    pub fn planted(side: usize, tiles: usize, values: u32, seed: u64) -> Result<GridTiling, Error> {
        generate(side, tiles, values, seed, true)
    }
}

fn generate(
    side: usize,
    tiles: usize,
    values: u32,
    seed: u64,
    planted: bool,
) -> Result<GridTiling, Error> {
    require_count("cells along a side", side, 2, 100)?;
    require_count("values", values as usize, 2, 1_000_000)?;
    // Denser cells with equal sums are hard to hit by chance.
    require_count(
        "tiles in a cell",
        tiles,
        3,
        ((values as usize).min(15).pow(2) / 2 + 1).min(100),
    )?;
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    for _ in 0..ATTEMPTS {
        let mut line = || (0..side).map(|_| rng.random_range(1..=values)).collect::<Vec<_>>();
        let (mut xs, mut ys) = (line(), line());
        if values == 2 {
            // The sums leave no room for the tile [2, 2].
            if rng.random() { &mut xs } else { &mut ys }.fill(1);
        }
        let mut row =
            |y| xs.iter().map(|&x| cell(tiles, values, planted.then_some([x, y]), rng)).collect();
        if let Some(cells) = ys.iter().map(|&y| row(y)).collect() {
            return GridTiling::new(cells);
        }
    }
    Err(Error::Source {
        why: format!("found no cells of {tiles} tiles with {values} values; allow more values"),
    })
}

/// Distinct tiles whose entries have the average sum, `given` among them.
fn cell(tiles: usize, values: u32, given: Option<Tile>, rng: &mut Pcg64Mcg) -> Option<Vec<Tile>> {
    let free = tiles - usize::from(given.is_some());
    let sums = given.unwrap_or([0, 0]).map(|entry| tiles as u32 * (values + 1) / 2 - entry);
    let mut cell: Vec<Tile> =
        (0..free as u32).map(|index| sums.map(|sum| (sum + index) / free as u32)).collect();
    cell.extend(given);
    for round in 0..1000 * tiles {
        let repeated = |&a: &usize| (0..tiles).any(|b| a != b && cell[a] == cell[b]);
        let a = if round < 10 * tiles {
            Some(rng.random_range(0..free))
        } else {
            (0..free).find(repeated)
        };
        let Some(a) = a else { return Some(cell) };
        // Shares the sum of two entries out afresh.
        let b = rng.random_range(0..free);
        let axis = rng.random_range(0..2);
        let sum = cell[a][axis] + cell[b][axis];
        if a != b {
            cell[a][axis] =
                rng.random_range(sum.saturating_sub(values).max(1)..=values.min(sum - 1));
            cell[b][axis] = sum - cell[a][axis];
        }
    }
    None
}
