//! Tree decompositions: computed by heuristics, or read from PACE text and validated.

mod elimination;
mod pace;
mod sweep;

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Graph, Stop};

pub(crate) use self::elimination::{Greed, eliminate};
pub use self::pace::DecompositionError;
pub(crate) use self::sweep::{along, breadth_first, narrowest_first};

/// A tree of bags of vertices in which each edge lies in a bag, and the bags that hold any one
/// vertex are connected.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decomposition {
    /// The bags one after another, each ascending. A bag comes before its parent.
    members: Vec<usize>,
    ends: Vec<usize>,
    /// A root is its own parent. Different trees share no vertex.
    parents: Vec<usize>,
}

impl Decomposition {
    /// The narrowest of the decompositions that min-degree, min-fill and a sweep find. Its width is
    /// an upper bound on the treewidth.
    ///
    /// If the budget runs out, the best one so far is returned, or an error if there is none yet.
    pub fn compute(graph: &Graph, budget: &Budget) -> Result<Decomposition, Stop> {
        let meter = &mut Meter::new(budget);
        let widest = graph.vertex_count();
        // On a large, wide graph only a sweep ends in time, so steps are left for one.
        let by_degree = |meter: &mut Meter<'_>| eliminate(graph, Greed::Degree, 0, widest, meter);
        let mut best = match meter.limited(meter.steps_left() / 2, by_degree) {
            Err(Stop::Steps) => along(graph, &narrowest_first(graph, 0, meter)?, widest, meter),
            other => other,
        }?
        .unwrap_or_default();
        // Min-degree is exact up to width 2.
        for round in 0..=FILL_ROUNDS {
            if best.width() <= 2 || meter.used() > STEPS_FOR_RETRIES && round > 1 {
                break;
            }
            let narrower = match round {
                0 => narrowest_first(graph, 0, meter)
                    .and_then(|order| along(graph, &order, best.width() - 1, meter)),
                _ => eliminate(graph, Greed::Fill, round - 1, best.width() - 1, meter),
            };
            match narrower {
                Ok(narrower) => best = narrower.unwrap_or(best),
                Err(_) => break,
            }
        }
        Ok(best)
    }

    /// Reads the PACE `.td` format and checks it against `graph`. The text numbers vertices from 1,
    /// in the graph's order.
    ///
    /// ```
    /// use fcd_core::Graph;
    /// use fcd_tree::Decomposition;
    ///
    /// let path = Graph::from_colors(["a", "b", "a"], [(0, 1), (1, 2)])?;
    /// assert_eq!(Decomposition::from_pace("s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n", &path)?.width(), 1);
    ///
    /// let broken = Decomposition::from_pace("s td 2 2 3\nb 1 1 2\nb 2 3\n1 2\n", &path);
    /// assert_eq!(broken.unwrap_err().to_string(), "no bag holds both ends of the edge 2 3");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_pace(text: &str, graph: &Graph) -> Result<Decomposition, DecompositionError> {
        pace::read(text, graph).map_err(DecompositionError)
    }

    /// The size of the largest bag, minus 1.
    pub fn width(&self) -> usize {
        self.bags().map(<[usize]>::len).max().unwrap_or(0).saturating_sub(1)
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn bag(&self, index: usize) -> &[usize] {
        &self.members[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    pub(crate) fn bags(&self) -> impl Iterator<Item = &[usize]> {
        (0..self.len()).map(|index| self.bag(index))
    }

    pub(crate) fn parent(&self, index: usize) -> Option<usize> {
        Some(self.parents[index]).filter(|&parent| parent != index)
    }

    /// The decomposition of a subgraph: the given bags, ascending, with vertices renamed or dropped.
    pub(crate) fn restricted(
        &self,
        bags: &[usize],
        rename: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        let mut part = Decomposition::default();
        for (position, &index) in bags.iter().enumerate() {
            let parent = bags.binary_search(&self.parents[index]).unwrap_or(position);
            part.push(self.bag(index).iter().filter_map(|&v| rename(v)), parent);
        }
        part
    }

    /// Checks that this decomposes `graph`.
    pub(crate) fn validate(&self, graph: &Graph) -> Result<(), DecompositionError> {
        pace::validate(self, graph, |index| index + 1).map_err(DecompositionError)
    }

    fn push(&mut self, bag: impl IntoIterator<Item = usize>, parent: usize) {
        let start = self.members.len();
        self.members.extend(bag);
        self.members[start..].sort_unstable();
        self.ends.push(self.members.len());
        self.parents.push(parent);
    }
}

/// Min-fill is run again with its ties broken in other ways, while that stays cheap.
const FILL_ROUNDS: u64 = 16;
const STEPS_FOR_RETRIES: u64 = 50_000_000;
