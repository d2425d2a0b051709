//! An algorithm of a user's own, with only the methods that 0.1.0 required.

use std::ops::RangeInclusive;

use fcd_core::toolkit::{Component, Decider, Limits, Meter};
use fcd_core::{Algorithm, Budget, DistrictCounts, Graph, Instance, Outcome, Rules};
use fcd_core::{Status, Stop, Unfit};

const _: fn(&dyn Algorithm, &Instance, &Budget) -> Result<Outcome, Unfit> =
    |it, instance, budget| it.solve(instance, budget);

fn decider_district_counts(
    it: &mut dyn Decider,
    wanted: RangeInclusive<usize>,
    limits: Limits,
    meter: &mut Meter<'_>,
) -> Result<DistrictCounts, Stop> {
    it.district_counts(wanted, limits, meter)
}

/// Decides components of two vertices, which stay together or part.
struct Pairs;

struct Pair<'a>(&'a Graph);

impl Algorithm for Pairs {
    fn name(&self) -> &'static str {
        "pairs"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        if component.graph().vertex_count() == 2 { Ok(1.0) } else { Err(Unfit::new("no pair")) }
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        _: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        Ok(Box::new(Pair(component.graph())))
    }
}

impl Decider for Pair<'_> {
    fn decide(
        &mut self,
        k: usize,
        limits: Limits,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        meter.tick(1)?;
        let graph = self.0;
        let fits = match k {
            1 => limits.admits(graph.total_size(), graph.color_totals().iter().copied()),
            _ => limits.admits_alone(graph, 0) && limits.admits_alone(graph, 1),
        };
        Ok(fits.then(|| vec![0, k - 1]))
    }
}

fn instance(edges: &[(usize, usize)], k: usize) -> Instance {
    let graph = Graph::from_colors(["red", "blue", "red", "red"], edges.iter().copied()).unwrap();
    Instance::new(graph, Rules::new(k)).unwrap()
}

#[test]
fn it_gets_unions_and_minimisation_from_the_trait() {
    for (k, margin) in [(2, 2), (3, 1)] {
        let outcome = Pairs.solve(&instance(&[(0, 1), (2, 3)], k), &Budget::default()).unwrap();
        assert_eq!((outcome.status(), outcome.algorithm()), (Status::Optimal, "pairs"));
        assert_eq!(outcome.plan().unwrap().margin(), margin);
        assert_eq!(outcome.lower_bound(), Some(margin));
    }
}

#[test]
fn it_gets_district_counts_from_the_trait() {
    let instance = instance(&[(0, 1), (2, 3)], 4).with_max_margin(1);
    let counts = Pairs.district_counts(&instance, &Budget::default()).unwrap().unwrap();
    assert_eq!(counts.iter().collect::<Vec<_>>(), [3, 4]);
}

#[test]
fn it_refuses_what_does_not_fit() {
    let unfit = Pairs.solve(&instance(&[(0, 1), (1, 2)], 2), &Budget::default()).unwrap_err();
    assert!(unfit.to_string().contains("no pair"));
}
