//! The tree program with named districts. A state has the set of labels that the finished districts
//! have taken, and the set that the open one may still take.
//!
//! A forest is joined into one tree by edges that every plan has to cut.

use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Graph, Instance, Rules, Stop};

use super::{BYTES_PER_VERTEX, Rooted};
use crate::rows::{RowSet, Rows};
use crate::scale::{Scale, Totals};

/// Each weight can come with 3^k pairs of sets.
const MOST_DISTRICTS: usize = 12;
/// A row is the labels taken, the labels open, and then the open district's weight.
const TAKEN: usize = 0;
const OPEN: usize = 1;
const WEIGHT: usize = 2;

/// Where a row came from.
#[derive(Clone, Copy, Default)]
struct Origin {
    parent_row: u32,
    child_row: u32,
    /// The label of the child's district, if that was finished and not joined to the parent's.
    label: Option<u8>,
}

struct Program<'a> {
    rules: &'a Rules,
    scale: Scale<'a>,
    /// No district's limits tell sizes from here up apart.
    size_cap: i64,
    set: RowSet<Origin>,
    /// The bytes of all tables so far, which are kept to trace the plan back.
    held: usize,
}

pub(super) fn decide(
    instance: &Instance,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<usize>>, Stop> {
    let graph = instance.graph();
    let rules = instance.rules();
    let n = graph.vertex_count();
    let k = rules.k();
    if k > n {
        return Ok(None);
    }
    if k > MOST_DISTRICTS {
        let why = format!("tree tells up to {MOST_DISTRICTS} named districts apart, and k is {k}");
        return Err(Stop::Beyond(why));
    }
    let mut program = Program::new(instance);
    meter.check_memory(program.held)?;
    let tree = joined(graph);
    let rooted = Rooted::new(&tree);
    let mut tables: Vec<Rows<Origin>> = (0..n).map(|v| program.alone(v)).collect();
    // The parent's table as it was before each child was merged into it.
    let mut earlier = vec![Rows::new(1); n];
    for (child, rest) in rooted.merges() {
        let parent = rooted.parent[child];
        let options = program.options(&tables[child], graph.has_edge(child, parent), meter)?;
        let merged = program.merge(&tables[parent], &options, &rest, meter)?;
        earlier[child] = std::mem::replace(&mut tables[parent], merged);
    }

    let last_label = |(index, (row, _)): (usize, (&[i64], _))| {
        let completes = |label: &usize| row[TAKEN] | 1 << label == (1 << k) - 1;
        Some((index, program.closing_labels(row).find(completes)?))
    };
    let Some((index, label)) = tables[0].iter().enumerate().find_map(last_label) else {
        return Ok(None);
    };
    let mut row_of = vec![index; n];
    let mut district_of = vec![label; n];
    for &child in &rooted.order[1..] {
        let parent = rooted.parent[child];
        let origin = tables[parent].values[row_of[parent]];
        std::mem::swap(&mut tables[parent], &mut earlier[child]);
        (row_of[parent], row_of[child]) = (origin.parent_row as usize, origin.child_row as usize);
        district_of[child] = origin.label.map_or(district_of[parent], usize::from);
    }
    Ok(Some(district_of))
}

/// The forest with an edge from vertex 0 to each other tree.
fn joined(forest: &Graph) -> Graph {
    let (count, tree_of) = forest.components();
    let mut contacts = vec![0; count];
    for v in (0..tree_of.len()).rev() {
        contacts[tree_of[v]] = v;
    }
    let links = contacts.into_iter().map(|contact| (0, contact));
    forest.with_edges(forest.edges().chain(links)).expect("they join the graph's own vertices")
}

impl<'a> Program<'a> {
    fn new(instance: &'a Instance) -> Program<'a> {
        let graph = instance.graph();
        let rules = instance.rules();
        let limits = Limits::new(instance, rules.max_margin().unwrap_or(u64::MAX));
        let scale = Scale::new(graph, limits, rules.k()..=rules.k());
        let cap_for = |label: usize| {
            let (min_size, max_size) = rules.size_range(label).into_inner();
            if max_size < graph.total_size() { max_size + 1 } else { min_size }
        };
        let size_cap = (0..rules.k()).map(cap_for).max().unwrap_or(0).min(graph.total_size());
        // The joined graph, and a first table for each vertex.
        let held = graph.vertex_count() * (2 * BYTES_PER_VERTEX + scale.lanes * size_of::<i64>());
        Program { rules, scale, size_cap: size_cap as i64, set: RowSet::new(), held }
    }

    fn width(&self) -> usize {
        WEIGHT + self.scale.lanes
    }

    fn alone(&self, v: usize) -> Rows<Origin> {
        let mut row = vec![0; self.width()];
        row[OPEN] = self.rules.criteria().allowed_mask(v) as i64;
        self.scale.add(&mut row[WEIGHT..], v, 1);
        Rows::single(&row, Origin::default())
    }

    /// The labels under which a row's open district is valid as it is.
    fn closing_labels(&self, row: &[i64]) -> impl Iterator<Item = usize> + use<'a> {
        let rules = self.rules;
        let size = row[WEIGHT] as u64;
        let open = self.scale.close(&row[WEIGHT..]).map_or(0, |_| row[OPEN]);
        (0..rules.k())
            .filter(move |&label| open >> label & 1 == 1 && rules.size_range(label).contains(&size))
    }

    /// What a child can add to its parent's rows: its open district if `may_join`, or just labels.
    fn options(
        &mut self,
        child: &Rows<Origin>,
        may_join: bool,
        meter: &mut Meter<'_>,
    ) -> Result<Rows<Origin>, Stop> {
        let mut finished = vec![0; self.width()];
        finished[OPEN] = !0;
        self.set.start(self.width(), child.len());
        for (index, (row, _)) in child.iter().enumerate() {
            meter.tick((20 + 4 * (self.width() + self.rules.k())) as u64)?;
            let origin = Origin { child_row: index as u32, ..Origin::default() };
            if may_join {
                self.insert(row, origin, meter)?;
            }
            for label in self.closing_labels(row) {
                finished[TAKEN] = row[TAKEN] | 1 << label;
                self.insert(&finished, Origin { label: Some(label as u8), ..origin }, meter)?;
            }
        }
        Ok(self.set.finish())
    }

    fn merge(
        &mut self,
        parent: &Rows<Origin>,
        options: &Rows<Origin>,
        rest: &Totals,
        meter: &mut Meter<'_>,
    ) -> Result<Rows<Origin>, Stop> {
        let mut row = vec![0; self.width()];
        self.held += options.bytes();
        self.set.start(self.width(), parent.len().max(options.len()));
        for (added, &origin) in options.iter() {
            meter.tick((parent.len() * (8 + 2 * self.width())) as u64)?;
            for (index, (own, _)) in parent.iter().enumerate() {
                row[TAKEN] = own[TAKEN] | added[TAKEN];
                row[OPEN] = own[OPEN] & added[OPEN] & !row[TAKEN];
                if own[TAKEN] & added[TAKEN] != 0 || row[OPEN] == 0 {
                    continue;
                }
                for lane in WEIGHT..row.len() {
                    row[lane] = own[lane] + added[lane];
                }
                if self.scale.is_viable(row[TAKEN].count_ones().into(), &row[WEIGHT..], rest) {
                    row[WEIGHT] = row[WEIGHT].min(self.size_cap);
                    self.insert(&row, Origin { parent_row: index as u32, ..origin }, meter)?;
                }
            }
        }
        let merged = self.set.finish();
        self.held = self.held + merged.bytes() - options.bytes();
        meter.check_memory(self.held + self.set.bytes())?;
        Ok(merged)
    }

    /// One way to a state is as good as another.
    fn insert(&mut self, row: &[i64], origin: Origin, meter: &Meter<'_>) -> Result<(), Stop> {
        let held = self.held;
        self.set.insert(row, origin, |_, _| {}, |more| meter.check_memory(held + more))
    }
}
