//! The plain oracle: lists every plan, with no cleverness that could be wrong. It does not even
//! split components, so it tests that code too.
//!
//! Backtracking, in exponential time with O(n + m) a step. Named districts multiply that by k!.

use std::ops::ControlFlow;

use crate::toolkit::{Incumbent, Meter};
use crate::{Budget, Instance, Objective, Outcome, Reason, Stop, check, margin_of_victory};

/// Solves an instance by listing its plans. Practical up to about 20 vertices.
pub fn exhaustive(instance: &Instance, budget: &Budget) -> Outcome {
    const NAME: &str = "exhaustive";
    let mut incumbent = Incumbent::new(instance, budget, NAME);
    let measure = incumbent.measure();
    let mut offered = Ok(());
    let listed = for_each_plan(instance, budget, |assignment, margin| {
        let cost = match measure {
            Objective::Margin => margin,
            _ => check(instance, assignment).cost(measure),
        };
        if incumbent.best_cost().is_none_or(|best| cost < best) {
            offered = incumbent.offer(assignment.to_vec(), NAME);
        }
        if offered.is_err() || incumbent.is_settled() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    let ending = listed.and(offered).and_then(|()| match incumbent.best_cost() {
        Some(_) if incumbent.is_settled() => Ok(()),
        Some(cost) => incumbent.raise(cost, NAME),
        None => incumbent.refute(Reason::exhausted(instance.rules()), NAME),
    });
    incumbent.finish(ending.err())
}

/// Calls `visit` with the assignment and margin of every valid plan, once each, until it breaks.
/// Where a rule or the objective tells named districts apart, each labelling is a plan of its own.
pub fn for_each_plan(
    instance: &Instance,
    budget: &Budget,
    mut visit: impl FnMut(&[usize], u64) -> ControlFlow<()>,
) -> Result<(), Stop> {
    let graph = instance.graph();
    let rules = instance.rules();
    let plain = rules.is_plain();
    let labelled = rules.criteria().needs_labels();
    let steps_per_check = 100 * (graph.vertex_count() + graph.edge_count()) as u64;
    for_each_partition(&instance.relaxed(), budget, |partition, margin, meter| {
        if plain {
            return Ok(visit(partition, margin));
        }
        // The checker alone knows the criteria here.
        let mut labels: Vec<usize> = (0..rules.k()).collect();
        loop {
            meter.tick(steps_per_check)?;
            let assignment: Vec<usize> = partition.iter().map(|&part| labels[part]).collect();
            if check(instance, &assignment).is_valid() && visit(&assignment, margin).is_break() {
                return Ok(ControlFlow::Break(()));
            }
            if !labelled || !next_permutation(&mut labels) {
                return Ok(ControlFlow::Continue(()));
            }
        }
    })
}

/// Steps to the next order, lexicographically. False if this was the last.
fn next_permutation(items: &mut [usize]) -> bool {
    let Some(pivot) = items.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    items[pivot + 1..].reverse();
    let successor = pivot + 1 + items[pivot + 1..].partition_point(|&item| item < items[pivot]);
    items.swap(pivot, successor);
    true
}

/// Lists the plans of an instance without criteria.
fn for_each_partition(
    instance: &Instance,
    budget: &Budget,
    mut visit: impl FnMut(&[usize], u64, &mut Meter<'_>) -> Result<ControlFlow<()>, Stop>,
) -> Result<(), Stop> {
    let n = instance.graph().vertex_count();
    let k = instance.rules().k();
    if k > n {
        return Ok(());
    }
    let mut meter = Meter::new(budget);
    let mut walk = Walk {
        instance,
        district_of: vec![FREE; n],
        barred_from: vec![FREE; n],
        margins: Vec::new(),
        trail: Vec::new(),
    };
    walk.open(0);
    loop {
        meter.tick(8 * (n + instance.graph().edge_count()) as u64)?;
        meter.check_memory(walk.trail.len() * 2 * size_of::<Step>())?;
        let current = walk.margins.len();
        if walk.size() <= instance.rules().max_size().unwrap_or(u64::MAX) {
            if let Some(v) = walk.undecided_neighbor() {
                walk.district_of[v] = current;
                walk.trail.push(Step::Took(v));
                continue;
            }
            match (walk.margin_if_valid(), walk.district_of.iter().position(|&d| d == FREE)) {
                (Some(margin), Some(first_free)) if current + 1 < k => {
                    walk.margins.push(margin);
                    walk.open(first_free);
                    continue;
                }
                (Some(margin), None) if current + 1 == k => {
                    let worst = walk.margins.iter().copied().fold(margin, u64::max);
                    if visit(&walk.district_of, worst, &mut meter)?.is_break() {
                        return Ok(());
                    }
                }
                _ => {}
            }
        }
        if !walk.backtrack() {
            return Ok(());
        }
    }
}

const FREE: usize = usize::MAX;

enum Step {
    Opened(usize),
    Took(usize),
    Barred { vertex: usize, before: usize },
}

/// Each district starts at the first free vertex, then takes or bars one neighbour at a time.
struct Walk<'a> {
    instance: &'a Instance,
    district_of: Vec<usize>,
    barred_from: Vec<usize>,
    /// The margins of the finished districts. Its length is the current district's number.
    margins: Vec<u64>,
    trail: Vec<Step>,
}

impl Walk<'_> {
    fn open(&mut self, v: usize) {
        self.district_of[v] = self.margins.len();
        self.trail.push(Step::Opened(v));
    }

    fn members(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.district_of.len()).filter(|&v| self.district_of[v] == self.margins.len())
    }

    fn size(&self) -> u64 {
        self.members().map(|v| self.instance.graph().size(v)).sum()
    }

    fn undecided_neighbor(&self) -> Option<usize> {
        self.members()
            .flat_map(|v| self.instance.graph().neighbors(v))
            .find(|&w| self.district_of[w] == FREE && self.barred_from[w] != self.margins.len())
    }

    fn margin_if_valid(&self) -> Option<u64> {
        let graph = self.instance.graph();
        let rules = self.instance.rules();
        let mut tally = vec![0; graph.color_count()];
        for (color, count) in self.members().flat_map(|v| graph.counts(v)) {
            tally[color] += count;
        }
        let margin = margin_of_victory(tally);
        let fair = rules.max_margin().is_none_or(|limit| margin <= limit);
        (fair && self.size() >= rules.min_size()).then_some(margin)
    }

    /// Turns the latest "take" into a "bar". False when there is none left.
    fn backtrack(&mut self) -> bool {
        while let Some(step) = self.trail.pop() {
            match step {
                Step::Opened(v) => {
                    self.district_of[v] = FREE;
                    self.margins.pop();
                }
                Step::Barred { vertex, before } => self.barred_from[vertex] = before,
                Step::Took(vertex) => {
                    self.district_of[vertex] = FREE;
                    // The last district has to take everything.
                    if self.margins.len() + 1 < self.instance.rules().k() {
                        self.trail.push(Step::Barred { vertex, before: self.barred_from[vertex] });
                        self.barred_from[vertex] = self.margins.len();
                        return true;
                    }
                }
            }
        }
        false
    }
}
