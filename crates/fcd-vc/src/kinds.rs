//! A vertex cover, and the other vertices grouped by weight and neighbourhood. The paper calls the
//! groups types. Any two vertices of one kind can swap places in a plan.

use fcd_core::toolkit::Meter;
use fcd_core::{Budget, Graph, Stop};
use rustc_hash::FxHashMap;

use crate::cover::{matching, small_cover};
use crate::partitions::{MOST_KEYS, Mask, members, rough_count};

pub(crate) struct Kinds<'a> {
    pub(crate) graph: &'a Graph,
    /// The key vertices, busiest first.
    pub(crate) cover: Vec<usize>,
    /// The edges within the cover.
    pub(crate) adjacent: Vec<Mask>,
    /// Those edges, and the pairs with a common neighbour outside it.
    pub(crate) linkable: Vec<Mask>,
    pub(crate) kinds: Vec<Kind>,
    /// The colours, padded to two.
    pub(crate) colors: usize,
}

pub(crate) struct Kind {
    pub(crate) neighbors: Mask,
    pub(crate) vertices: Vec<usize>,
}

impl Kind {
    pub(crate) fn sample(&self) -> usize {
        self.vertices[0]
    }

    pub(crate) fn len(&self) -> u64 {
        self.vertices.len() as u64
    }
}

impl<'a> Kinds<'a> {
    /// Over a smallest cover among those that hold `forced`.
    pub(crate) fn new(
        graph: &'a Graph,
        forced: &[usize],
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stop> {
        Kinds::within(graph, forced, MOST_KEYS, meter)
    }

    fn within(
        graph: &'a Graph,
        forced: &[usize],
        most: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stop> {
        let too_large = || Stop::Beyond(format!("the vertex cover has more than {most} vertices"));
        let mut cover = small_cover(graph, forced, most, meter)?.ok_or_else(too_large)?;
        cover.sort_unstable_by_key(|&v| (std::cmp::Reverse(graph.degree(v)), v));
        let n = graph.vertex_count();
        meter.tick(25 * (n + graph.edge_count()) as u64)?;
        let mut key_of = vec![None; n];
        for (key, &v) in cover.iter().enumerate() {
            key_of[v] = Some(key as u8);
        }
        let keys_around = |v| {
            graph.neighbors(v).filter_map(|w| key_of[w]).fold(0, |mask: Mask, key| mask | 1 << key)
        };
        let adjacent: Vec<Mask> = cover.iter().map(|&v| keys_around(v)).collect();

        let mut known: FxHashMap<Vec<u64>, usize> = FxHashMap::default();
        let mut kinds = Vec::<Kind>::new();
        let mut signature = Vec::new();
        let mut bytes = 20 * n;
        for v in (0..n).filter(|&v| key_of[v].is_none()) {
            let neighbors = keys_around(v);
            signature.clear();
            signature.extend([neighbors as u64, (neighbors >> 64) as u64, graph.size(v)]);
            signature.extend(graph.counts(v).flat_map(|(color, count)| [color as u64, count]));
            match known.get(&signature) {
                Some(&kind) => kinds[kind].vertices.push(v),
                None => {
                    bytes += 250 + size_of_val(&signature[..]);
                    meter.check_memory(bytes)?;
                    known.insert(signature.clone(), kinds.len());
                    kinds.push(Kind { neighbors, vertices: vec![v] });
                }
            }
        }
        let mut linkable = adjacent.clone();
        for kind in &kinds {
            for key in members(kind.neighbors) {
                linkable[key] |= kind.neighbors;
            }
        }
        Ok(Kinds { graph, cover, adjacent, linkable, kinds, colors: graph.color_count().max(2) })
    }
}

/// What estimates need to know about the guesses on a graph.
pub(crate) struct Scope {
    /// The partitions of the cover, times the choices of leading colours that are tried for each,
    /// less the many that sizes and counts rule out at a glance.
    pub(crate) guesses: f64,
    pub(crate) districts: f64,
    pub(crate) kinds: f64,
    pub(crate) weighted_kinds: f64,
    /// The vertices that have a choice of district.
    pub(crate) shared: f64,
}

impl Scope {
    /// `None` if the cover is too large to be of use.
    pub(crate) fn of(graph: &Graph, forced: &[usize], k: usize) -> Option<Scope> {
        const LARGEST_USEFUL: usize = 24;
        let n = graph.vertex_count();
        let is_weighted = |&v: &usize| graph.unit_color(v).is_none();
        let (keys, links, kinds, weighted, shared) = if n <= 16 {
            let keys = (matching(graph, n) * 3 / 2).max(forced.len());
            let kinds = n - keys.min(n);
            (keys, graph.edge_count(), kinds, (0..n).filter(is_weighted).count().min(kinds), n / 2)
        } else {
            let budget = Budget::default()
                .with_step_limit(2_000_000 + 200 * (n + graph.edge_count()) as u64);
            let found =
                Kinds::within(graph, forced, LARGEST_USEFUL, &mut Meter::new(&budget)).ok()?;
            let links =
                found.linkable.iter().map(|mask| mask.count_ones() as usize).sum::<usize>() / 2;
            let shared = found.kinds.iter().filter(|kind| kind.neighbors.count_ones() > 1);
            (
                found.cover.len(),
                links,
                found.kinds.len(),
                found.kinds.iter().map(Kind::sample).filter(is_weighted).count(),
                shared.map(|kind| kind.vertices.len()).sum(),
            )
        };
        let districts = k.min(keys) as f64;
        let colors = graph.color_count().max(1) as f64;
        let leaders = colors.powf(districts / 3.0).max(colors * (colors - 1.0) / 8.0);
        Some(Scope {
            guesses: 1.0 + rough_count(keys, links, k) * leaders / 24.0,
            districts,
            kinds: kinds as f64 + 1.0,
            weighted_kinds: weighted as f64,
            shared: shared as f64,
        })
    }
}
