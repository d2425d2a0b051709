//! Proposition 1: splitting a graph into two connected halves.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. The gadget has at most 2n vertices, and its
//! size is linear in the source's.

use std::fmt;

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Graph, Instance, Rules, Stop};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::error::{require, require_count};
use crate::sketch::Sketch;
use crate::{Error, Form, MAX_VERTICES, Reduction};

/// Balanced connected partition: split a graph into two connected parts with equally many vertices.
///
/// A solution says for each vertex whether it is in the second part. Without anchors the gadget is
/// the graph in one colour. With them it has two colours and margin 0. It displays as a
/// PACE graph, which has no place for anchors.
#[derive(Clone, Debug, PartialEq)]
pub struct BalancedPartition {
    graph: Graph,
    anchors: Option<[usize; 2]>,
}

impl BalancedPartition {
    /// Colours and sizes in the graph are ignored.
    pub fn new(graph: Graph) -> BalancedPartition {
        BalancedPartition { graph, anchors: None }
    }

    /// Also asks that these two vertices be in different parts.
    pub fn with_anchors(self, first: usize, second: usize) -> Result<BalancedPartition, Error> {
        let n = self.graph.vertex_count();
        let last = first.max(second);
        require(last < n, || {
            format!("anchor {last} is not among the {n} vertices, numbered from 0")
        })?;
        require(first != second, || "the two anchors must be different vertices".into())?;
        Ok(BalancedPartition { anchors: Some([first, second]), ..self })
    }

    /// A random tree with up to `extra_edges` more edges. The same arguments give the same source.
    pub fn random(
        vertices: usize,
        extra_edges: usize,
        seed: u64,
    ) -> Result<BalancedPartition, Error> {
        BalancedPartition::generate(vertices, extra_edges, seed, vertices)
    }

    /// Like [`random`](Self::random), but with a solution. The number of vertices must be even.
    pub fn planted(
        vertices: usize,
        extra_edges: usize,
        seed: u64,
    ) -> Result<BalancedPartition, Error> {
        require(vertices.is_multiple_of(2), || format!("{vertices} vertices cannot be halved"))?;
        BalancedPartition::generate(vertices, extra_edges, seed, vertices / 2)
    }

    /// One edge of the tree parts the first `half` vertices from the others, before they are shuffled.
    fn generate(
        n: usize,
        extra_edges: usize,
        seed: u64,
        half: usize,
    ) -> Result<BalancedPartition, Error> {
        require_count("vertices", n, 2, MAX_VERTICES / 2)?;
        require_count("extra edges", extra_edges, 0, MAX_VERTICES)?;
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let mut names: Vec<usize> = (0..n).collect();
        names.shuffle(rng);
        let earlier = |v: usize| if v > half { half..v } else { 0..v };
        let mut edges: Vec<_> =
            (1..n).map(|v| (names[rng.random_range(earlier(v))], names[v])).collect();
        edges.extend((0..extra_edges).map(|_| (rng.random_range(0..n), rng.random_range(0..n))));
        let graph =
            Graph::from_colors(std::iter::repeat_n("a", n), edges).map_err(|_| Error::TooLarge)?;
        Ok(BalancedPartition::new(graph))
    }

    /// The graph to be split.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// With an odd number of vertices, rounding the half down keeps the gadget infeasible.
    fn sketch(&self) -> Result<Sketch, Error> {
        let n = self.graph.vertex_count();
        let max_margin = if self.anchors.is_some() { 0 } else { n as u64 / 2 };
        let mut sketch =
            Sketch::new("balanced-partition", Rules::new(2).with_max_margin(max_margin), "a", n)?;
        sketch.edges.extend(self.graph.edges());
        if let Some(anchors) = self.anchors {
            let color = sketch.add_color("b");
            for anchor in anchors {
                sketch.add_leaves(anchor, color, n as u128 / 2)?;
            }
        }
        Ok(sketch)
    }

    /// The number of vertices on one side that paths from its first vertex reach.
    fn reach(&self, sides: &[bool], side: bool) -> usize {
        let mut open: Vec<bool> = sides.iter().map(|&own| own == side).collect();
        let mut stack = Vec::from_iter(open.iter().position(|&open| open));
        let mut reached = 0;
        while let Some(v) = stack.pop() {
            if std::mem::replace(&mut open[v], false) {
                reached += 1;
                stack.extend(self.graph.neighbors(v));
            }
        }
        reached
    }
}

impl fmt::Display for BalancedPartition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "p tw {} {}", self.graph.vertex_count(), self.graph.edge_count())?;
        self.graph.edges().try_for_each(|(u, v)| writeln!(f, "{} {}", u + 1, v + 1))
    }
}

impl Reduction for BalancedPartition {
    type Solution = Vec<bool>;

    fn solve(&self, budget: &Budget) -> Result<Option<Vec<bool>>, Stop> {
        let n = self.graph.vertex_count();
        if n == 0 || n % 2 == 1 {
            return Ok(None);
        }
        let mut meter = Meter::new(budget);
        // Every order of the sides with vertex 0 in the first part, as one would list permutations.
        let mut sides: Vec<bool> = (0..n).map(|v| v >= n / 2).collect();
        while !sides[0] {
            meter.tick(10 * (n + self.graph.edge_count()) as u64)?;
            if self.is_solved_by(&sides) {
                return Ok(Some(sides));
            }
            let Some(last) = sides.windows(2).rposition(|pair| pair == [false, true]) else {
                break;
            };
            sides.swap(last, last + 1);
            sides[last + 1..].sort_unstable();
        }
        Ok(None)
    }

    fn is_solved_by(&self, sides: &Vec<bool>) -> bool {
        let n = self.graph.vertex_count();
        sides.len() == n
            && n > 0
            && self.anchors.is_none_or(|[first, second]| sides[first] != sides[second])
            && [false, true].into_iter().all(|side| 2 * self.reach(sides, side) == n)
    }

    fn vertex_count(&self, form: Form) -> Result<u64, Error> {
        Ok(self.sketch()?.vertex_count(form))
    }

    fn gadget(&self, form: Form) -> Result<Instance, Error> {
        self.sketch()?.build(form)
    }

    fn encode(&self, sides: &Vec<bool>, form: Form) -> Result<Vec<usize>, Error> {
        self.is_solved_by(sides).then_some(()).ok_or(Error::NotASolution)?;
        self.sketch()?.extend(sides.iter().map(|&side| side.into()).collect(), form)
    }

    fn decode(&self, assignment: &[usize]) -> Result<Vec<bool>, Error> {
        let districts = self.sketch()?.inner_part(assignment)?;
        let first = districts[self.anchors.map_or(0, |anchors| anchors[0])];
        Ok(districts.iter().map(|&district| district != first).collect())
    }
}
