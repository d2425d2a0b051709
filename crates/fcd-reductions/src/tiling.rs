//! Theorem 2: Grid Tiling.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. For t × t normal cells of n tiles with
//! entries up to m, the gadget has O(t⁴ n² m) vertices, or t² n + 1 if contracted. Building it
//! takes about that long.

mod normal;
mod random;

use std::fmt;

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Instance, Rules, Stop};

use self::normal::NormalForm;
use crate::error::require;
use crate::sketch::Sketch;
use crate::{Error, Form, Reduction};

/// A tile, as `[x, y]`.
pub type Tile = [u32; 2];

/// Grid Tiling: choose a tile in each cell `[i][j]` of a square grid, so that the chosen tiles agree
/// in x along i and in y along j.
///
/// A solution is the tile of each cell. The inner vertices of the gadget are a root and then the
/// tiles, cell by cell. The chosen tiles are cut off the root. A grid displays as JSON.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GridTiling {
    cells: Vec<Vec<Vec<Tile>>>,
}

impl GridTiling {
    /// `cells[i][j]` lists the tiles of a cell; repeats are dropped. Fails unless the grid is square
    /// and at least 2 by 2.
    pub fn new(mut cells: Vec<Vec<Vec<Tile>>>) -> Result<GridTiling, Error> {
        let side = cells.len();
        if let Some(i) = cells.iter().position(|row| row.len() != side) {
            let len = cells[i].len();
            let why = format!(
                "the grid must be square, but cells has length {side} and cells[{i}] has length {len}"
            );
            return Err(Error::Source { why });
        }
        require(side >= 2, || {
            format!("the grid is {side} by {side}, but the gadget needs at least 2 by 2")
        })?;
        for cell in cells.iter_mut().flatten() {
            cell.sort_unstable();
            cell.dedup();
        }
        Ok(GridTiling { cells })
    }

    /// The tiles of each cell, ascending.
    pub fn cells(&self) -> &[Vec<Vec<Tile>>] {
        &self.cells
    }

    /// Whether the gadget takes the cells as they are: all have the same number of tiles, three or
    /// more, with the same sum of x and the same sum of y. Otherwise it first adds tiles
    /// that no solution can use, which makes it much larger.
    pub fn is_normal(&self) -> bool {
        normal::is_normal(&self.cells)
    }

    fn sketch(&self) -> Result<(Sketch, usize), Error> {
        let NormalForm { cells, tiles_per_cell } = NormalForm::of(&self.cells)?;
        let side = self.cells.len();
        let t = side as u128;
        let n = tiles_per_cell as u128;
        let m = cells.iter().flatten().flatten().copied().max().unwrap_or(1);
        let w = 5 * n * (t * t + t) + 1;
        let h = 5 * m * w;

        let rules = Rules::new(side * side + 1).with_max_margin(0);
        let mut sketch =
            Sketch::new("grid-tiling", rules, "hub", 1 + side * side * tiles_per_cell)?;
        for filler in ["filler1", "filler2"] {
            let color = sketch.add_color(filler);
            sketch.add_leaves(0, color, h.saturating_mul(2 * (n - 1)))?;
        }
        let name =
            |letter: char, cell: usize| format!("{letter}{}_{}", cell / side + 1, cell % side + 1);
        let [b, c, d]: [Vec<usize>; 3] = ['b', 'c', 'd'].map(|letter| {
            (0..cells.len()).map(|cell| sketch.add_color(name(letter, cell))).collect()
        });
        // These offsets belong to the cell of the colour, not to that of the tile.
        let f = |cell: usize| t + 1 + cell as u128;
        let g = |cell: usize| t * t + t + f(cell);
        for (cell, tiles) in cells.iter().enumerate() {
            let (next_i, next_j) =
                ((cell + side) % cells.len(), cell - cell % side + (cell + 1) % side);
            for (v, [x, y]) in (1 + cell * tiles_per_cell..).zip(tiles) {
                let (own_d, own_b) = (h + w * x - f(cell), h + w * y - g(cell));
                sketch.edges.push((0, v));
                sketch.add_leaves(v, d[cell], own_d)?;
                sketch.add_leaves(v, d[next_i], h - w * x - f(next_i))?;
                sketch.add_leaves(v, b[cell], own_b)?;
                sketch.add_leaves(v, b[next_j], h - w * y - g(next_j))?;
                sketch.add_leaves(v, c[cell], own_d.max(own_b))?;
            }
        }
        Ok((sketch, tiles_per_cell))
    }
}

impl fmt::Display for GridTiling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list<T>(items: &[T], between: &str, show: impl Fn(&T) -> String) -> String {
            items.iter().map(show).collect::<Vec<_>>().join(between)
        }
        let cell =
            |tiles: &Vec<Tile>| format!("[{}]", list(tiles, ", ", |[x, y]| format!("[{x}, {y}]")));
        let rows = list(&self.cells, ",\n", |row| format!("  [{}]", list(row, ", ", cell)));
        writeln!(f, "{{\"cells\": [\n{rows}\n]}}")
    }
}

impl Reduction for GridTiling {
    type Solution = Vec<Vec<Tile>>;

    fn solve(&self, budget: &Budget) -> Result<Option<Self::Solution>, Stop> {
        let mut meter = Meter::new(budget);
        let side = self.cells.len();
        let tiles = |cell: usize| &self.cells[cell / side][cell % side];
        // The position of the tile chosen in each cell so far, row by row.
        let mut chosen: Vec<usize> = Vec::new();
        let mut first_untried = 0;
        while chosen.len() < side * side {
            let cell = chosen.len();
            meter.tick(20 + 3 * tiles(cell).len() as u64)?;
            let tile_of = |cell: usize| tiles(cell)[chosen[cell]];
            let fits = |&position: &usize| {
                let [x, y] = tiles(cell)[position];
                (cell < side || tile_of(cell - side)[0] == x)
                    && (cell.is_multiple_of(side) || tile_of(cell - 1)[1] == y)
            };
            match (first_untried..tiles(cell).len()).find(fits) {
                Some(position) => {
                    chosen.push(position);
                    first_untried = 0;
                }
                None => match chosen.pop() {
                    Some(position) => first_untried = position + 1,
                    None => return Ok(None),
                },
            }
        }
        let row =
            |i: usize| (i * side..(i + 1) * side).map(|cell| tiles(cell)[chosen[cell]]).collect();
        Ok(Some((0..side).map(row).collect()))
    }

    fn is_solved_by(&self, tiling: &Self::Solution) -> bool {
        let side = self.cells.len();
        let fits = |i: usize, j: usize| {
            self.cells[i][j].contains(&tiling[i][j])
                && tiling[i][j] == [tiling[0][j][0], tiling[i][0][1]]
        };
        tiling.len() == side
            && tiling.iter().all(|row| row.len() == side)
            && (0..side).all(|i| (0..side).all(|j| fits(i, j)))
    }

    fn vertex_count(&self, form: Form) -> Result<u64, Error> {
        Ok(self.sketch()?.0.vertex_count(form))
    }

    fn gadget(&self, form: Form) -> Result<Instance, Error> {
        self.sketch()?.0.build(form)
    }

    fn encode(&self, tiling: &Self::Solution, form: Form) -> Result<Vec<usize>, Error> {
        self.is_solved_by(tiling).then_some(()).ok_or(Error::NotASolution)?;
        let (sketch, tiles_per_cell) = self.sketch()?;
        let mut districts = vec![0; sketch.vertex_count(Form::Contracted) as usize];
        for (cell, (tiles, chosen)) in
            self.cells.iter().flatten().zip(tiling.iter().flatten()).enumerate()
        {
            districts[1 + cell * tiles_per_cell + tiles.partition_point(|tile| tile < chosen)] =
                cell + 1;
        }
        sketch.extend(districts, form)
    }

    fn decode(&self, assignment: &[usize]) -> Result<Self::Solution, Error> {
        let (sketch, tiles_per_cell) = self.sketch()?;
        let districts = sketch.inner_part(assignment)?;
        let mut by_cell = districts[1..].chunks(tiles_per_cell);
        let mut cut_off = |tiles: &Vec<Tile>| {
            tiles
                .get(by_cell.next()?.iter().position(|&district| district != districts[0])?)
                .copied()
        };
        let tiling: Option<_> =
            self.cells.iter().map(|row| row.iter().map(&mut cut_off).collect()).collect();
        tiling.ok_or_else(|| Error::NotAPlan { why: "a cell has none of its tiles cut off".into() })
    }
}
