//! One memory limit for the whole run, judged by what is held and not by what the system reports.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fcd_core::toolkit::{Component, Decider, Limits, Meter, Split};
use fcd_core::{
    Algorithm, Criteria, Graph, Instance, NamedDistrict, Reason, Rules, Status, Stop, Unfit,
};
use fcd_general::Branch;
use fcd_solve::{Options, solve};

use crate::budget;

const TABLE_BYTES: usize = 30_000;

/// So many paths of alternating colours, each to be one district.
fn paths(count: usize, length: usize) -> Instance {
    let colors = (0..count * length).map(|v| ["red", "blue"][v % 2]);
    let edges = (0..count * length).filter(|v| v % length > 0).map(|v| (v - 1, v));
    Instance::new(Graph::from_colors(colors, edges).unwrap(), Rules::new(count)).unwrap()
}

/// Each of its deciders holds a table until it is dropped.
#[derive(Clone, Default)]
struct Hoarder {
    held: Arc<AtomicUsize>,
    peak: Arc<AtomicUsize>,
}

struct Table<'a> {
    held: &'a AtomicUsize,
    vertices: usize,
}

impl Algorithm for Hoarder {
    fn name(&self) -> &'static str {
        "hoarder"
    }

    fn estimate(&self, _: &Component) -> Result<f64, Unfit> {
        Ok(1.0)
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        meter.check_memory(TABLE_BYTES)?;
        let held = self.held.fetch_add(TABLE_BYTES, Ordering::Relaxed) + TABLE_BYTES;
        self.peak.fetch_max(held, Ordering::Relaxed);
        Ok(Box::new(Table { held: &self.held, vertices: component.graph().vertex_count() }))
    }
}

impl Decider for Table<'_> {
    fn decide(
        &mut self,
        _: usize,
        _: Limits,
        _: &mut Meter<'_>,
    ) -> Result<Option<Vec<usize>>, Stop> {
        Ok(Some(vec![0; self.vertices]))
    }
}

impl Drop for Table<'_> {
    fn drop(&mut self) {
        self.held.fetch_sub(TABLE_BYTES, Ordering::Relaxed);
    }
}

#[test]
fn components_share_one_limit() {
    for limit in [TABLE_BYTES, 10 * TABLE_BYTES / 3, 20 * TABLE_BYTES] {
        let hoarder = Hoarder::default();
        let options = Options::default().with_own_algorithm(hoarder.clone());
        let options = options.with_algorithm("hoarder").unwrap();
        let outcome = solve(&paths(200, 4), &options, &budget().with_memory_limit(limit)).unwrap();
        assert_eq!(outcome.status(), Status::Optimal);
        assert!((TABLE_BYTES..=limit).contains(&hoarder.peak.load(Ordering::Relaxed)));
    }
}

#[test]
fn branch_keeps_no_more_boards_than_fit() {
    const LIMIT: usize = 100_000;
    let split = Split::new(&paths(50, 100));
    let kept = |limit: usize| {
        let budget = budget().with_step_limit(u64::MAX).with_memory_limit(limit);
        let mut solver = split.solver(&Branch);
        assert!(solver.decide(0, &mut Meter::new(&budget)).unwrap().is_some());
        solver.kept_bytes()
    };
    assert!(kept(usize::MAX) > 5 * LIMIT);
    assert!(kept(LIMIT) <= LIMIT);
}

#[test]
fn branch_asks_before_it_sets_up() {
    let plain = paths(1, 2000);
    let mut by_districts = Criteria::default();
    by_districts.max_cut_edges = Some(0);
    let mut by_moves = Criteria::default();
    by_moves.districts = vec![NamedDistrict::new("all")];
    by_moves.start = vec![Some(0); 2000];
    by_moves.max_moved = Some(0);
    for criteria in [Criteria::default(), by_districts, by_moves] {
        let instance = plain.with_rules(Rules::new(1).with_criteria(criteria)).unwrap();
        // With no steps either, the memory is the reason only if it is asked for before any work.
        let outcome =
            Branch.solve(&instance, &budget().with_memory_limit(10_000).with_step_limit(200));
        assert_eq!(outcome.unwrap().reason(), Some(&Reason::GaveUp(Stop::Memory)));
    }
}
