//! The plain oracle: lists every plan, with no cleverness that could be wrong. It does not even
//! split components, so it tests that code too.

use std::ops::ControlFlow;

use crate::toolkit::{Meter, Standing};
use crate::{Budget, Instance, Outcome, Reason, Stop, margin_of_victory};

/// Solves an instance by listing its plans. Practical up to about 20 vertices.
pub fn exhaustive(instance: &Instance, budget: &Budget) -> Outcome {
    const NAME: &str = "exhaustive";
    let mut standing = Standing::new(instance, budget, NAME);
    let mut offered = Ok(());
    let listed = for_each_plan(instance, budget, |assignment, margin| {
        if standing.best().is_none_or(|best| margin < best.margin()) {
            offered = standing.offer(assignment.to_vec(), NAME);
        }
        if offered.is_err() || standing.is_settled() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    let ending = listed.and(offered).and_then(|()| match standing.best() {
        Some(_) if standing.is_settled() => Ok(()),
        Some(best) => standing.raise(best.margin(), NAME),
        None => standing.refute(Reason::Exhausted { k: instance.rules().k() }, NAME),
    });
    standing.finish(ending.err())
}

/// Calls `visit` with the assignment and margin of every valid plan, once each, until it breaks.
pub fn for_each_plan(
    instance: &Instance,
    budget: &Budget,
    mut visit: impl FnMut(&[usize], u64) -> ControlFlow<()>,
) -> Result<(), Stop> {
    let (n, k) = (instance.graph().vertex_count(), instance.rules().k());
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
                    if visit(&walk.district_of, worst).is_break() {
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
        let (graph, rules) = (self.instance.graph(), self.instance.rules());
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
