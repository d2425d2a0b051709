//! The areas and boundary lengths from which a district's shape is scored.

use std::f64::consts::PI;

/// The area and perimeter of each vertex's polygon, and the boundary that polygons share. Any unit
/// of length will do.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outlines {
    areas: Vec<f64>,
    perimeters: Vec<f64>,
    /// Smaller vertex first, ascending, each pair once.
    shared: Vec<(usize, usize, f64)>,
}

impl Outlines {
    /// `shared` lists two vertices and the length of their common boundary. The lengths of a
    /// repeated pair add up.
    ///
    /// # Panics
    /// If `areas` and `perimeters` differ in length, or `shared` names a vertex beyond them.
    pub fn new(
        areas: Vec<f64>,
        perimeters: Vec<f64>,
        mut shared: Vec<(usize, usize, f64)>,
    ) -> Outlines {
        assert_eq!(areas.len(), perimeters.len(), "one area and one perimeter per vertex");
        shared.retain(|&(u, v, _)| u != v);
        for (u, v, _) in &mut shared {
            (*u, *v) = ((*u).min(*v), (*u).max(*v));
            assert!(*v < areas.len(), "a shared boundary of a vertex that does not exist");
        }
        shared.sort_by_key(|&(u, v, _)| (u, v));
        shared.dedup_by(|next, kept| {
            let repeated = (next.0, next.1) == (kept.0, kept.1);
            kept.2 += if repeated { next.2 } else { 0.0 };
            repeated
        });
        Outlines { areas, perimeters, shared }
    }

    /// The area of each vertex.
    pub fn areas(&self) -> &[f64] {
        &self.areas
    }

    /// The whole perimeter of each vertex.
    pub fn perimeters(&self) -> &[f64] {
        &self.perimeters
    }

    /// The length of the boundary between two vertices.
    pub fn shared(&self, u: usize, v: usize) -> f64 {
        let found = self.shared.binary_search_by_key(&(u.min(v), u.max(v)), |&(u, v, _)| (u, v));
        found.map_or(0.0, |index| self.shared[index].2)
    }

    /// The Polsby-Popper score, 4π · area / perimeter², of each district number up to the largest
    /// in `assignment`. A district without a perimeter scores 0.
    pub fn polsby_popper(&self, assignment: &[usize]) -> Vec<f64> {
        let districts = assignment.iter().max().map_or(0, |&last| last + 1);
        let mut totals = vec![(0.0, 0.0); districts];
        for ((&district, area), perimeter) in
            assignment.iter().zip(&self.areas).zip(&self.perimeters)
        {
            totals[district].0 += area;
            totals[district].1 += perimeter;
        }
        for &(u, v, length) in self.shared.iter().filter(|pair| pair.1 < assignment.len()) {
            if assignment[u] == assignment[v] {
                totals[assignment[u]].1 -= 2.0 * length;
            }
        }
        totals.into_iter().map(|(area, perimeter)| Outlines::score(area, perimeter)).collect()
    }

    /// The Polsby-Popper score of one figure.
    #[inline]
    pub fn score(area: f64, perimeter: f64) -> f64 {
        if perimeter > 0.0 { 4.0 * PI * area / (perimeter * perimeter) } else { 0.0 }
    }
}
