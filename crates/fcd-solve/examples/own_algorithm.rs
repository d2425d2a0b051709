//! An exact algorithm of one's own, alone and as one of those that `auto` picks from.
//!
//! It knows complete graphs of unit vertices in two colours, where only the numbers of each colour
//! in a district matter. Components, the smallest margin and the final check come with the trait.

#![expect(clippy::print_stdout, reason = "an example shows its result")]

use std::collections::BTreeMap;
use std::error::Error;

use fcd_solve::fcd_core::toolkit::{Component, Decider, Limits, Meter};
use fcd_solve::fcd_core::{Stop, Unfit};
use fcd_solve::{Algorithm, Budget, Graph, Instance, Options, Rules, Status, solve};

struct Clique;

impl Algorithm for Clique {
    fn name(&self) -> &'static str {
        "clique"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let graph = component.graph();
        let n = graph.vertex_count();
        let fits = |v: usize| graph.degree(v) == n - 1 && graph.unit_color(v).is_some();
        if graph.color_count() > 2 || !(0..n).all(fits) {
            return Err(Unfit::new("it is no complete graph of unit vertices in two colours"));
        }
        // Of the n² entries of a table, each meets about n districts that are close enough to a tie.
        Ok((n as f64).powi(3))
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        _: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        let graph = component.graph();
        let mut by_color: Vec<usize> = (0..graph.vertex_count()).collect();
        by_color.sort_by_key(|&v| graph.unit_color(v));
        let first = by_color.iter().filter(|&&v| graph.unit_color(v) == Some(0)).count();
        Ok(Box::new(Dealer { by_color, first }))
    }
}

struct Dealer {
    by_color: Vec<usize>,
    /// How many vertices have the first colour.
    first: usize,
}

/// The vertices of each colour that districts have used.
type Used = [usize; 2];

impl Decider for Dealer {
    /// Tabulates what one district after another can use up, and where each entry came from.
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let all: Used = [self.first, self.by_color.len() - self.first];
        let pairs =
            |most: Used| (0..=most[0]).flat_map(move |a| (0..=most[1]).map(move |b| [a, b]));
        let is_valid =
            |&[a, b]: &Used| a + b > 0 && limits.admits((a + b) as u64, [a as u64, b as u64]);
        let districts: Vec<Used> = pairs(all).filter(is_valid).collect();
        meter.check_memory(k * (all[0] + 1) * (all[1] + 1) * 4 * size_of::<Used>())?;

        let mut tables = vec![BTreeMap::from([([0, 0], [0, 0])])];
        for done in 0..k {
            let mut next = BTreeMap::new();
            for &before in tables[done].keys() {
                meter.tick(20 * districts.len() as u64)?;
                let sums = districts.iter().map(|[a, b]| [before[0] + a, before[1] + b]);
                next.extend(
                    sums.filter(|sum| sum[0] <= all[0] && sum[1] <= all[1])
                        .map(|sum| (sum, before)),
                );
            }
            tables.push(next);
        }

        let mut assignment = vec![0; self.by_color.len()];
        let mut used = all;
        for district in (0..k).rev() {
            // `None` is taken as a proof that there is no plan.
            let Some(&before) = tables[district + 1].get(&used) else { return Ok(None) };
            let places = (before[0]..used[0]).chain(self.first + before[1]..self.first + used[1]);
            for place in places {
                assignment[self.by_color[place]] = district;
            }
            used = before;
        }
        Ok(Some(assignment))
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let colors = (0..40).map(|v| if v < 27 { "red" } else { "blue" });
    let edges = (0..40).flat_map(|v| (0..v).map(move |u| (u, v)));
    let instance =
        Instance::new(Graph::from_colors(colors, edges)?, Rules::new(4).with_min_size(8))?;

    let alone = Clique.solve(&instance, &Budget::default())?;
    let options = Options::default().with_own_algorithm(Clique);
    let by_auto = solve(&instance, &options, &Budget::default())?;
    for outcome in [alone, by_auto] {
        let margin = outcome.value().ok_or("no plan")?;
        println!("{}: margin {margin}, by {}", outcome.status(), outcome.algorithm());
        assert_eq!((outcome.status(), margin, outcome.algorithm()), (Status::Optimal, 4, "clique"));
    }
    Ok(())
}
