//! Colours a family's graph, in clusters or around a planted plan.

use std::collections::VecDeque;

use fcd_core::{Graph, Instance, Plan, Rules};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{Error, Family, MAX_VERTICES, require};

const MAX_COLORS: usize = 1_000_000;
const VALID: &str = "a generated instance is valid";

/// What to generate. The same recipe always gives the same instance.
#[derive(Clone, Debug)]
pub struct Recipe {
    family: Family,
    vertices: usize,
    colors: usize,
    seed: u64,
}

impl Recipe {
    /// A graph of unit vertices, with two colours and seed 0.
    pub fn new(family: Family, vertices: usize) -> Recipe {
        Recipe { family, vertices, colors: 2, seed: 0 }
    }

    /// Sets the number of colours.
    #[must_use]
    pub fn with_colors(self, colors: usize) -> Recipe {
        Recipe { colors, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Recipe {
        Recipe { seed, ..self }
    }

    /// A graph whose colours come in clusters, the earlier colours a little more often.
    pub fn graph(&self) -> Result<Graph, Error> {
        let (shape, mut rng) = self.shape()?;
        let mut colors = Vec::with_capacity(self.vertices);
        for v in 0..self.vertices {
            // Copying a hub would paint most of the graph one colour.
            let model = shape.neighbors(v).find(|&w| w < v && shape.degree(w) < 50);
            let mut any = || rng.random_range(0..self.colors);
            let plain = any();
            let tilted = any().min(any());
            colors.push(match model {
                Some(w) if rng.random_bool(0.75) => colors[w],
                _ if rng.random_bool(0.2) => tilted,
                _ => plain,
            });
        }
        Ok(self.paint(&colors, shape.edges()))
    }

    /// A feasible instance and a plan for it. The limits on size and margin are the tightest that
    /// the plan keeps.
    pub fn planted(&self, k: usize) -> Result<(Instance, Plan), Error> {
        let (shape, mut rng) = self.shape()?;
        require("districts", k, 1, self.vertices)?;
        let mut order: Vec<usize> = (0..self.vertices).collect();
        order.shuffle(&mut rng);
        let assignment = grow_districts(&shape, &order[..k]);
        // Dealing the colours round keeps a district's counts within 1 of each other.
        let mut sizes = vec![0; k];
        let mut colors = vec![0; self.vertices];
        for v in order {
            colors[v] = (assignment[v] + sizes[assignment[v]]) % self.colors;
            sizes[assignment[v]] += 1;
        }
        let rules = Rules::new(k)
            .with_min_size(sizes.iter().min().map_or(1, |&size| size as u64))
            .with_max_size(sizes.iter().max().map(|&size| size as u64));
        let instance = Instance::new(self.paint(&colors, shape.edges()), rules).expect(VALID);
        let plan = Plan::new(&instance, assignment).expect(VALID);
        Ok((instance.with_max_margin(plan.margin()), plan))
    }

    fn shape(&self) -> Result<(Graph, Pcg64Mcg), Error> {
        require("vertices", self.vertices, self.family.min_vertices(), MAX_VERTICES)?;
        require("colours", self.colors, 1, MAX_COLORS)?;
        let mut rng = Pcg64Mcg::seed_from_u64(self.seed);
        let edges = self.family.edges(self.vertices, &mut rng);
        Ok((self.paint(&vec![0; self.vertices], edges.into_iter()), rng))
    }

    fn paint(&self, colors: &[usize], edges: impl Iterator<Item = (usize, usize)>) -> Graph {
        let mut builder = Graph::builder();
        for color in 0..self.colors {
            builder.color(&match u8::try_from(color) {
                Ok(letter @ 0..26) => char::from(b'a' + letter).to_string(),
                _ => format!("c{color}"),
            });
        }
        let row = self.family.row_length(self.vertices);
        for &color in colors {
            let v = builder.add_vertex([(color, 1)], None);
            if let Some(row) = row {
                builder.set_position(v, [(v / row) as f64, (v % row) as f64]);
            }
        }
        for (u, v) in edges {
            builder.add_edge(u, v);
        }
        builder.build().expect(VALID)
    }
}

/// Gives each vertex to its nearest seed.
fn grow_districts(graph: &Graph, seeds: &[usize]) -> Vec<usize> {
    let mut assignment = vec![usize::MAX; graph.vertex_count()];
    for (district, &v) in seeds.iter().enumerate() {
        assignment[v] = district;
    }
    let mut queue: VecDeque<usize> = seeds.iter().copied().collect();
    while let Some(v) = queue.pop_front() {
        for w in graph.neighbors(v) {
            if assignment[w] == usize::MAX {
                assignment[w] = assignment[v];
                queue.push_back(w);
            }
        }
    }
    assignment
}
