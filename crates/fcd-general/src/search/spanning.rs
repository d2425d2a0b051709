//! Random spanning trees: Kruskal's algorithm on shuffled edges, in nearly linear time.

use fcd_core::toolkit::unite;
use rand::seq::SliceRandom;

use super::account::Rng;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) ends: [u32; 2],
    /// A tree takes the edges of one tier before any of the next.
    pub(super) tier: u32,
    /// The caller's name for it.
    pub(super) id: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub(super) child: usize,
    pub(super) parent: usize,
    pub(super) id: u32,
}

/// Once a vertex has one edge left, the exclusive or of its edges is that one.
#[derive(Clone, Copy, Default)]
struct Incidence {
    degree: u32,
    neighbor: u32,
    id: u32,
}

#[derive(Default)]
pub(super) struct Tree {
    /// One for every vertex but the root, and before that of its parent.
    pub(super) branches: Vec<Branch>,
    forest: Vec<usize>,
    incidences: Vec<Incidence>,
}

impl Tree {
    /// Becomes a tree of a connected graph, whose `edges` are sorted by tier. Returns the steps that
    /// it takes to draw it and to look at its branches.
    pub(super) fn draw(&mut self, vertices: usize, edges: &mut [Edge], rng: &mut Rng) -> u64 {
        let Tree { branches, forest, incidences } = self;
        forest.clear();
        forest.extend(0..vertices);
        incidences.clear();
        incidences.resize(vertices, Incidence::default());
        for tier in edges.chunk_by_mut(|a, b| a.tier == b.tier) {
            tier.shuffle(rng);
        }
        for &Edge { ends: [u, v], id, .. } in edges.iter() {
            if unite(forest, u as usize, v as usize) {
                for (end, other) in [(u, v), (v, u)] {
                    let incidence = &mut incidences[end as usize];
                    incidence.degree += 1;
                    incidence.neighbor ^= other;
                    incidence.id ^= id;
                }
            }
        }
        branches.clear();
        for mut child in 0..vertices {
            while let Incidence { degree: 1, neighbor, id } = incidences[child] {
                let parent = neighbor as usize;
                branches.push(Branch { child, parent, id });
                incidences[child].degree = 0;
                incidences[parent].degree -= 1;
                incidences[parent].neighbor ^= child as u32;
                incidences[parent].id ^= id;
                child = parent;
            }
        }
        (60 + 8 * (vertices + edges.len())) as u64
    }

    pub(super) fn root(&self) -> usize {
        self.branches.last().map_or(0, |branch| branch.parent)
    }

    /// For each vertex, the number from 1 of the nearest of the `tops` at or above it, or else 0.
    pub(super) fn sides(&self, tops: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut sides = vec![0; self.branches.len() + 1];
        for (top, side) in tops.into_iter().zip(1..) {
            sides[top] = side;
        }
        for &Branch { child, parent, .. } in self.branches.iter().rev() {
            if sides[child] == 0 {
                sides[child] = sides[parent];
            }
        }
        sides
    }
}
