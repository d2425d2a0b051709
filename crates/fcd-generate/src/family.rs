//! The shapes of generated graphs. All are connected.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

/// A class of connected graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// A path.
    Path,
    /// A cycle.
    Cycle,
    /// One centre with leaves.
    Star,
    /// A path with leaves.
    Caterpillar,
    /// A deep, narrow tree.
    Tree,
    /// A tree with up to three more edges.
    NearTree,
    /// Three paths with common ends.
    Theta,
    /// A grid three vertices wide.
    Strip,
    /// Up to five hubs that cover every edge.
    Hubs,
    /// A grid as near to square as the number of vertices allows.
    Grid,
    /// A random tree with about as many random edges again.
    Random,
}

type Edges = Vec<(usize, usize)>;

impl Family {
    /// Every family.
    pub const ALL: &[Family] = &[
        Family::Path,
        Family::Cycle,
        Family::Star,
        Family::Caterpillar,
        Family::Tree,
        Family::NearTree,
        Family::Theta,
        Family::Strip,
        Family::Hubs,
        Family::Grid,
        Family::Random,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Family::Path => "path",
            Family::Cycle => "cycle",
            Family::Star => "star",
            Family::Caterpillar => "caterpillar",
            Family::Tree => "tree",
            Family::NearTree => "near-tree",
            Family::Theta => "theta",
            Family::Strip => "strip",
            Family::Hubs => "hubs",
            Family::Grid => "grid",
            Family::Random => "random",
        }
    }

    /// The fewest vertices that a graph of this family has.
    pub fn min_vertices(self) -> usize {
        match self {
            Family::Cycle => 3,
            Family::Theta => 4,
            _ => 1,
        }
    }

    /// The width of the rows, for the families that are grids.
    pub(crate) fn row_length(self, n: usize) -> Option<usize> {
        match self {
            Family::Strip => Some(3),
            Family::Grid => Some(n.isqrt()),
            _ => None,
        }
    }

    /// Loops and repeats are left for the graph builder to drop.
    pub(crate) fn edges(self, n: usize, rng: &mut Pcg64Mcg) -> Edges {
        let spine = n.isqrt().max(n / 10);
        let hubs = (n / 3).clamp(1, 5);
        let ring = 2 * n / 3 + 1;
        let row = self.row_length(n).unwrap_or(n);
        let mut edges: Edges = Vec::with_capacity(n);
        for v in 1..n {
            let parent = match self {
                Family::Path | Family::Cycle => v - 1,
                Family::Star => 0,
                Family::Caterpillar if v < spine => v - 1,
                Family::Caterpillar => rng.random_range(0..spine),
                Family::Tree | Family::NearTree => rng.random_range(v.saturating_sub(6)..v),
                Family::Theta if v == ring => 0,
                Family::Theta => v - 1,
                Family::Strip | Family::Grid if v < row => v - 1,
                Family::Strip | Family::Grid => v - row,
                Family::Hubs if v < hubs => hubs + v - 1,
                Family::Hubs if v < 2 * hubs - 1 => v - hubs,
                Family::Hubs => rng.random_range(0..hubs),
                Family::Random => rng.random_range(0..v),
            };
            edges.push((parent, v));
        }
        let mut any = |range: std::ops::Range<usize>| rng.random_range(range);
        match self {
            Family::Cycle => edges.push((0, n - 1)),
            Family::NearTree => edges.extend((0..3).map(|_| (any(0..n), any(0..n)))),
            Family::Theta => edges.extend([(0, ring - 1), (ring / 2, n - 1)]),
            Family::Strip | Family::Grid => {
                edges.extend((row..n).filter(|v| v % row > 0).map(|v| (v - 1, v)));
            }
            Family::Hubs if n > 1 => {
                edges.extend((0..n / 10 + 1).map(|_| (any(0..hubs), any(hubs..n))));
            }
            Family::Random => edges.extend((0..n).map(|_| (any(0..n), any(0..n)))),
            _ => {}
        }
        edges
    }
}
