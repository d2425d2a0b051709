//! The algorithms against the oracle and against each other, counting, and decompositions.

mod agreement;
mod counting;
mod decompositions;

use fcd_core::{Instance, Rules};
use fcd_generate::{Family, Recipe};

/// A square grid, to be cut into `k` districts of equal size.
fn grid(side: usize, k: usize) -> Instance {
    let size = (side * side / k) as u64;
    let graph = Recipe::new(Family::Grid, side * side).graph().unwrap();
    Instance::new(graph, Rules::new(k).with_min_size(size).with_max_size(size)).unwrap()
}
