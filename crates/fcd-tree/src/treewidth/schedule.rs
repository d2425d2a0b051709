//! A nice tree decomposition, as a list of steps on a stack of tables.

use fcd_core::toolkit::Meter;
use fcd_core::{Graph, Stop};

use super::shape::MAX_BAG;
use crate::decomposition::{
    Decomposition, Greed, along, breadth_first, eliminate, narrowest_first,
};
use crate::scale::Variety;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    /// Pushes the table of the empty graph.
    Leaf,
    /// Adds a vertex to the top table, with its edges to the bag.
    Introduce(usize),
    /// Merges the two top tables, which have the same bag.
    Join,
}

/// An action and the forget nodes above it, which cost no table of their own.
pub(super) struct Step {
    pub(super) action: Action,
    /// The bag after the action, ascending.
    pub(super) bag: Vec<usize>,
    /// The positions in `bag` that are then forgotten, as bits.
    pub(super) forget: u32,
}

impl Step {
    pub(super) fn forgotten(&self) -> impl Iterator<Item = usize> + '_ {
        self.part(1)
    }

    pub(super) fn kept(&self) -> impl Iterator<Item = usize> + '_ {
        self.part(0)
    }

    fn part(&self, bit: u32) -> impl Iterator<Item = usize> + '_ {
        (0..self.bag.len()).filter(move |at| self.forget >> at & 1 == bit).map(|at| self.bag[at])
    }
}

/// The steps leave one table, with an empty bag.
pub(crate) struct Schedule {
    pub(super) steps: Vec<Step>,
    /// The step that forgets each vertex.
    pub(super) forgotten_at: Vec<usize>,
    /// The most vertices that a table keeps.
    pub(super) widest: usize,
}

impl Schedule {
    /// The schedule that looks cheapest, among those of several heuristics.
    pub(crate) fn choose(
        graph: &Graph,
        variety: Variety,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stop> {
        let n = graph.vertex_count();
        let mut best: Option<(f64, Decomposition)> = None;
        for attempt in 0..6 {
            let spent = meter.used();
            let order = match attempt {
                0 => Some(narrowest_first(graph, 0, meter)?),
                2 => Some((0..n).collect()),
                3 => Some(narrowest_first(graph, breadth_first(graph, 0)[n - 1], meter)?),
                4 => Some(breadth_first(graph, breadth_first(graph, 0)[n - 1])),
                _ => None,
            };
            let greed = if attempt == 1 { Greed::Degree } else { Greed::Fill };
            let found = match order {
                Some(order) => along(graph, &order, MAX_BAG - 1, meter)?,
                None => eliminate(graph, greed, 0, MAX_BAG - 1, meter)?,
            };
            if let Some(found) = found {
                let cost = cost(&found, variety);
                best = best.filter(|best| best.0 <= cost).or(Some((cost, found)));
            }
            if best.as_ref().is_some_and(|best| best.0 < 20.0 * (meter.used() - spent) as f64) {
                break;
            }
        }
        let too_wide = || {
            let why = format!("no tree decomposition of width up to {} was found", MAX_BAG - 1);
            Stop::Beyond(format!("the graph is too wide: {why}"))
        };
        Schedule::new(&best.ok_or_else(too_wide)?.1, n, meter)
    }

    pub(super) fn bytes(&self) -> usize {
        let bags: usize = self.steps.iter().map(|step| 16 + 8 * step.bag.capacity()).sum();
        bags + self.steps.capacity() * size_of::<Step>() + size_of_val(&self.forgotten_at[..])
    }

    pub(crate) fn new(tree: &Decomposition, n: usize, meter: &mut Meter<'_>) -> Result<Self, Stop> {
        if tree.width() >= MAX_BAG {
            let width = tree.width();
            let most = MAX_BAG - 1;
            return Err(Stop::Beyond(format!("the decomposition has width {width}, above {most}")));
        }
        // One more bag, empty, is the parent of all roots.
        let top = tree.len();
        let bag = |node: usize| if node == top { &[] } else { tree.bag(node) };
        let mut children = vec![Vec::new(); top + 1];
        let mut weights = vec![1_usize; top + 1];
        for node in 0..top {
            let parent = tree.parent(node).unwrap_or(top);
            children[parent].push(node);
            weights[parent] += weights[node];
        }
        // The largest child goes first, so that few tables wait on the stack.
        for children in &mut children {
            children.sort_by_key(|&child| weights[child]);
        }

        let mut steps = Steps(Vec::new());
        // Each open node, with what its finished children left in the bag.
        let mut stack: Vec<(usize, Option<Vec<usize>>)> = vec![(top, None)];
        while let Some((node, gathered)) = stack.last_mut() {
            meter.tick(200)?;
            meter.check_memory(100 * top + steps.0.len() * (128 + 8 * MAX_BAG))?;
            let node = *node;
            if let Some(child) = children[node].pop() {
                if let Some(gathered) = gathered {
                    steps.introduce(bag(child).iter().filter(|v| bag(node).contains(v)));
                    *gathered = steps.bag();
                }
                stack.push((child, None));
                continue;
            }
            if gathered.is_none() {
                steps.push(Action::Leaf, Vec::new());
            }
            steps.introduce(bag(node));
            stack.pop();
            let Some((parent, gathered)) = stack.last_mut() else { break };
            steps.keep_only(bag(*parent));
            if let Some(gathered) = gathered.replace(Vec::new()) {
                steps.introduce(&gathered);
                steps.push(Action::Join, gathered);
            }
        }
        let mut forgotten_at = vec![0; n];
        for (index, step) in steps.0.iter().enumerate() {
            for v in step.forgotten() {
                forgotten_at[v] = index;
            }
        }
        let widest = steps.0.iter().map(|step| step.kept().count()).max().unwrap_or(0);
        Ok(Schedule { steps: steps.0, forgotten_at, widest })
    }
}

struct Steps(Vec<Step>);

impl Steps {
    fn bag(&self) -> Vec<usize> {
        self.0.last().map_or_else(Vec::new, |step| step.kept().collect())
    }

    fn push(&mut self, action: Action, bag: Vec<usize>) {
        self.0.push(Step { action, bag, forget: 0 });
    }

    fn introduce<'a>(&mut self, vertices: impl IntoIterator<Item = &'a usize>) {
        for &v in vertices {
            let mut bag = self.bag();
            if let Err(position) = bag.binary_search(&v) {
                bag.insert(position, v);
                self.push(Action::Introduce(v), bag);
            }
        }
    }

    fn keep_only(&mut self, kept: &[usize]) {
        if let Some(step) = self.0.last_mut() {
            for (position, v) in step.bag.iter().enumerate() {
                step.forget |= u32::from(!kept.contains(v)) << position;
            }
        }
    }
}

/// Roughly the states of a table that has forgotten `inside` vertices and keeps `kept`.
pub(super) fn states(kept: usize, inside: f64, variety: Variety) -> f64 {
    let shapes = variety.k.min(2.6).powi(kept as i32 - 1).max(1.0);
    let open = (kept as f64).min(variety.k - 1.0).max(0.0);
    let weights = (variety.weights / 3.0).max(1.0).powf(open) * variety.finished;
    shapes * weights.min((1.0 + (kept as f64).min(variety.k - 1.0) / 4.0).powf(inside))
}

pub(super) fn steps_per_state(variety: Variety) -> f64 {
    30.0 + 10.0 * variety.lanes
}

/// Roughly the steps of a pass over a decomposition.
pub(super) fn cost(tree: &Decomposition, variety: Variety) -> f64 {
    let mut inside = vec![0.0; tree.len()];
    let mut gathered: Vec<Option<f64>> = vec![None; tree.len()];
    let mut total = 0.0;
    for node in 0..tree.len() {
        let bag = tree.bag(node);
        let parent = tree.parent(node);
        let above = parent.map_or(&[][..], |parent| tree.bag(parent));
        let kept = bag.iter().filter(|v| above.contains(v)).count();
        inside[node] += (bag.len() - kept) as f64;
        let own = states(kept, inside[node], variety);
        total += own + 8.0 * states(bag.len(), 0.0, variety);
        if let Some(parent) = parent {
            // Siblings that each touch several kept vertices choose their districts independently.
            let sibling = gathered[parent].is_some() && kept > 1;
            inside[parent] += inside[node] + if sibling { 2.0 } else { 0.0 };
            let shapes = states(above.len(), 0.0, variety);
            let joined = gathered[parent].map_or(own, |earlier| earlier * own / shapes.sqrt());
            total += joined;
            gathered[parent] = Some(joined.min(states(above.len(), inside[parent], variety)));
        }
    }
    total * steps_per_state(variety)
}
