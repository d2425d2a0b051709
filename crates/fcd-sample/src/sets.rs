//! Running totals for the sets that stay together, and for the communities.

use std::sync::Arc;

use fcd_core::{Criteria, Instance};

#[derive(Clone)]
pub(crate) struct Sets {
    /// For each vertex, the sets that it is in. Those that stay together come before the communities.
    memberships: Arc<[Vec<usize>]>,
    /// For each set, its districts with their vertices and their size of it.
    pieces: Vec<Vec<Piece>>,
    district_sizes: Vec<u64>,
}

#[derive(Clone)]
struct Piece {
    district: usize,
    vertices: usize,
    size: u64,
}

impl Sets {
    /// With no vertex in any district yet. `None` if no rule is about sets.
    pub(crate) fn new(instance: &Instance) -> Option<Sets> {
        let criteria = instance.rules().criteria();
        let communities =
            criteria.communities.iter().filter(|_| criteria.min_communities.is_some());
        let mut memberships = vec![Vec::new(); instance.graph().vertex_count()];
        let mut pieces = Vec::new();
        for set in criteria.together.iter().chain(communities) {
            for &v in &set.vertices {
                memberships[v].push(pieces.len());
            }
            pieces.push(Vec::new());
        }
        let district_sizes = vec![0; instance.rules().k()];
        (!pieces.is_empty()).then(|| Sets {
            memberships: memberships.into(),
            pieces,
            district_sizes,
        })
    }

    /// Adds a vertex to a district or, with a `sign` of −1, takes it out.
    pub(crate) fn book(&mut self, v: usize, size: u64, district: usize, sign: i64) {
        let add = |sum: &mut u64| *sum = sum.wrapping_add_signed(sign * size as i64);
        add(&mut self.district_sizes[district]);
        for &set in &self.memberships[v] {
            let pieces = &mut self.pieces[set];
            let at = pieces.iter().position(|it| it.district == district).unwrap_or_else(|| {
                pieces.push(Piece { district, vertices: 0, size: 0 });
                pieces.len() - 1
            });
            add(&mut pieces[at].size);
            pieces[at].vertices = pieces[at].vertices.wrapping_add_signed(sign as isize);
            if pieces[at].vertices == 0 {
                pieces.swap_remove(at);
            }
        }
    }

    pub(crate) fn are_kept(&self, criteria: &Criteria) -> bool {
        let (together, communities) = self.pieces.split_at(criteria.together.len());
        let is_kept = |pieces: &&Vec<Piece>| {
            let whole = pieces.iter().map(|it| it.size).sum();
            pieces.iter().any(|it| {
                criteria.keep_share.keeps(it.size, whole, self.district_sizes[it.district])
            })
        };
        together.iter().all(|pieces| pieces.len() == 1)
            && communities.iter().filter(is_kept).count() >= criteria.min_communities.unwrap_or(0)
    }
}
