//! The districts' Polsby-Popper scores, from their areas and perimeters.

use fcd_core::Outlines;

use super::term::{Conditions, Move, Tally, Term};
use crate::search::config::Aim;
use crate::search::model::{Costs, Measure, Partition, Problem};

#[derive(Clone, Copy, Default)]
struct Figure {
    area: f64,
    perimeter: f64,
}

impl Figure {
    #[inline]
    fn score(self) -> f64 {
        Outlines::score(self.area, self.perimeter)
    }
}

#[derive(Default)]
pub(super) struct Perimeter {
    figures: Vec<Figure>,
    proposed: [Figure; 2],
    scores: f64,
    /// The boundary between districts, counted from both sides.
    inner_length: f64,
    /// The cut edges that a whole point of score is worth.
    price: f64,
}

/// Each district's figure, and the boundary between districts.
fn measure(partition: &Partition<'_>) -> (Vec<Figure>, f64) {
    let mut figures = vec![Figure::default(); partition.k()];
    let mut inner_length = 0.0;
    let Some(geometry) = &partition.level.geometry else { return (figures, 0.0) };
    for v in 0..partition.level.len() {
        let figure = &mut figures[partition.district(v)];
        figure.area += geometry.areas[v];
        figure.perimeter += geometry.perimeters[v];
        for (w, length) in partition.level.borders(v) {
            if partition.district(w) == partition.district(v) {
                figure.perimeter -= length
            } else {
                inner_length += length
            }
        }
    }
    (figures, inner_length)
}

impl Term for Perimeter {
    fn prepare(&mut self, _: &Problem, partition: &Partition<'_>, _: &Aim) {
        (self.figures, self.inner_length) = measure(partition);
        self.scores = self.figures.iter().map(|figure| figure.score()).sum();
    }

    /// Sets the price so that a typical cut edge costs about 1, which the temperatures are made for.
    fn adapt(&mut self, partition: &Partition<'_>, _: &Conditions) {
        let perimeters: f64 = self.figures.iter().map(|figure| figure.perimeter).sum();
        let edge_length = self.inner_length / (2 * partition.cut.max(1)) as f64;
        // An edge lengthens two perimeters, and a score falls twice as fast as its perimeter grows.
        let loss_per_edge = 4.0 * edge_length * self.scores / perimeters;
        self.price = if loss_per_edge > 0.0 { loss_per_edge.recip() } else { 0.0 };
    }

    fn delta(&mut self, partition: &Partition<'_>, proposal: &Move<'_>) -> f64 {
        let Some(geometry) = &partition.level.geometry else { return 0.0 };
        let Move { vertices, from, to, .. } = *proposal;
        let [mut source, mut target] = [self.figures[from], self.figures[to]];
        for (index, &v) in vertices.iter().enumerate() {
            source.area -= geometry.areas[v];
            target.area += geometry.areas[v];
            source.perimeter -= geometry.perimeters[v];
            target.perimeter += geometry.perimeters[v];
            for (w, length) in partition.level.borders(v) {
                if partition.district(w) == to || vertices[..index].contains(&w) {
                    target.perimeter -= 2.0 * length;
                } else if partition.district(w) == from {
                    source.perimeter += 2.0 * length;
                }
            }
        }
        self.proposed = [source, target];
        let before = self.figures[from].score() + self.figures[to].score();
        self.price * (before - source.score() - target.score())
    }

    fn commit(&mut self, _: &Partition<'_>, accepted: &Move<'_>) {
        for (district, figure) in [accepted.from, accepted.to].into_iter().zip(self.proposed) {
            let old = std::mem::replace(&mut self.figures[district], figure);
            self.scores += figure.score() - old.score();
            self.inner_length += figure.perimeter - old.perimeter;
        }
    }

    #[cfg(test)]
    fn energy(&self, partition: &Partition<'_>) -> f64 {
        -self.price * measure(partition).0.iter().map(|figure| figure.score()).sum::<f64>()
    }

    #[inline]
    fn report(&self, tally: &mut Tally) {
        tally.costs[Measure::Shape] = Costs::of_shape(self.scores, self.figures.len());
    }
}
