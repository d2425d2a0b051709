//! The depth-first search over districts under criteria. Districts grow as under the paper's rules,
//! and each one is charged to the limits on the whole plan.

use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Criteria, Instance, Percent, Quotas, Stop, VertexSet};

use super::board::Board;
use super::labels;
use super::node::{Node, Step};
use super::regions::RegionRules;
use super::set::Set;
use super::tree::steps_per_node;
use crate::knapsack::Knapsack;

/// What the finished districts have used of the limits on the whole plan.
#[derive(Clone, Default)]
struct Usage {
    /// Of each region whose kind is limited.
    splits: Vec<usize>,
    cut_edges: usize,
    /// For each quota, the districts that pass its test.
    passing: Vec<usize>,
    /// For each community, whether it is kept, if that is limited.
    kept: Vec<bool>,
}

struct Finished<const WORDS: usize> {
    members: Set<WORDS>,
    /// By this district and those before it.
    usage: Usage,
    /// Empty unless labels matter.
    label_costs: Vec<labels::Cost>,
}

struct Search<'a, const WORDS: usize> {
    instance: &'a Instance,
    criteria: &'a Criteria,
    board: Board<WORDS>,
    regions: RegionRules<WORDS>,
    quotas: Quotas<'a>,
    exclusive_sets: Vec<Vec<usize>>,
    finished: Vec<Finished<WORDS>>,
    tally: Vec<u64>,
}

pub(super) fn decide<const WORDS: usize>(
    instance: &Instance,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<usize>>, Stop> {
    let graph = instance.graph();
    let k = instance.rules().k();
    let criteria = instance.rules().criteria();
    let board = Board::<WORDS>::new(graph, meter)?;
    let regions = RegionRules::new(instance, &board);
    let tally = vec![0; board.colors];
    let limits = limits(instance);
    let labelled = criteria.needs_labels();
    let quotas = instance.quotas();
    let exclusive_sets = quotas.exclusive_sets();
    let mut search = Search {
        instance,
        criteria,
        board,
        regions,
        quotas,
        exclusive_sets,
        finished: Vec::new(),
        tally,
    };
    let mut nodes: Vec<Node<WORDS>> = search.open(search.board.all(), k).into_iter().collect();
    while let Some(node) = nodes.pop() {
        meter.tick(steps_per_node(&search.board, &node) + search.regions.steps())?;
        let label_bytes =
            if labelled { 2 * search.finished.len() * k * size_of::<labels::Cost>() } else { 0 };
        meter.check_memory(
            search.board.bytes + nodes.capacity() * size_of::<Node<WORDS>>() + label_bytes,
        )?;
        search.finished.truncate(k - node.districts);
        if search.boundary_usage(node.inside, node.barred).is_none() {
            continue;
        }
        match node.step(&search.board, limits, &mut search.tally) {
            Step::Dead => {}
            Step::Open(first, second) => nodes.extend(second.into_iter().chain([first])),
            Step::Finished(_) => {
                let rest = node.left - node.inside;
                let done = search.finished.len() + 1;
                meter.tick(
                    (200 + if labelled { 20 * k * (node.inside.len() + done * done) } else { 0 })
                        as u64,
                )?;
                if search.finish(node.inside, rest, limits).is_none() {
                    continue;
                }
                match search.labels(rest, meter)? {
                    Some(labels) if done == k => return Ok(Some(search.assignment(&labels))),
                    Some(_) => nodes.extend(search.open(rest, k - done)),
                    None => {}
                }
            }
        }
    }
    Ok(None)
}

/// Pruning knows margins in counts. A limit in percent gives one, by the most votes that fit a district.
fn limits(instance: &Instance) -> Limits {
    let graph = instance.graph();
    let limits = Limits::new(instance, instance.rules().max_margin().unwrap_or(u64::MAX));
    let votes =
        Knapsack::new(graph, 0..graph.vertex_count(), |_| 1).most(limits.max_size, |_| true);
    let scaled = u128::from(votes) * u128::from(limits.max_margin_percent.hundredths());
    limits.with_max_margin((scaled / u128::from(Percent::WHOLE.hundredths())) as u64)
}

impl<const WORDS: usize> Search<'_, WORDS> {
    fn open(&mut self, left: Set<WORDS>, districts: usize) -> Option<Node<WORDS>> {
        let v = self.board.first_of_smallest_piece(left).filter(|_| districts <= left.len())?;
        Some(Node::root(&self.board, left, districts, v, &mut self.tally))
    }

    /// The cut edges so far, with those between a district and vertices that go to later ones. `None`
    /// if that boundary breaks their limit or a rule on regions.
    fn boundary_usage(&self, inside: Set<WORDS>, later: Set<WORDS>) -> Option<usize> {
        let before = self.finished.last().map(|last| &last.usage);
        if !self.regions.admit(before.map_or(&[], |usage| &usage.splits), inside, later) {
            return None;
        }
        let Some(limit) = self.criteria.max_cut_edges else { return Some(0) };
        let cut_edges =
            before.map_or(0, |usage| usage.cut_edges) + self.board.edges_between(inside, later);
        (cut_edges <= limit).then_some(cut_edges)
    }

    /// Adds a district. `None` if that breaks a criterion.
    fn finish(&mut self, members: Set<WORDS>, rest: Set<WORDS>, limits: Limits) -> Option<()> {
        let criteria = self.criteria;
        let mut usage = self.finished.last().map(|last| last.usage.clone()).unwrap_or_default();
        usage.cut_edges = self.boundary_usage(members, rest)?;
        usage.splits = self.regions.splits(&usage.splits, members, rest).collect();
        let margin = self.board.part(members, &mut self.tally).margin;
        if !limits.admits_margin(margin, self.tally.iter().sum()) {
            return None;
        }
        let vertices: Vec<usize> = self.originals(members);
        if !self.book_quotas(&vertices, &mut usage.passing)
            || !self.book_sets(&vertices, rest, &mut usage.kept)
        {
            return None;
        }
        let labelled = criteria.needs_labels();
        let label_costs =
            if labelled { labels::costs(self.instance, &vertices) } else { Vec::new() };
        self.finished.push(Finished { members, usage, label_costs });
        Some(())
    }

    fn originals(&self, set: Set<WORDS>) -> Vec<usize> {
        set.members().map(|place| self.board.originals[place]).collect()
    }

    /// For the finished districts, if they can have any.
    fn labels(&self, rest: Set<WORDS>, meter: &mut Meter<'_>) -> Result<Option<Vec<usize>>, Stop> {
        if !self.criteria.needs_labels() {
            return Ok(Some((0..self.finished.len()).collect()));
        }
        let rows: Vec<_> = self.finished.iter().map(|each| &each.label_costs[..]).collect();
        labels::assign(&rows, labels::allowance(self.instance, &self.originals(rest)), meter)
    }

    /// Counts the next district towards the quotas. False if those are then out of reach.
    fn book_quotas(&self, vertices: &[usize], passing: &mut Vec<usize>) -> bool {
        let Quotas { list, columns, joint, .. } = &self.quotas;
        if list.is_empty() {
            return joint.can_hold(|_| 0..=0);
        }
        let graph = self.instance.graph();
        let mut counts = vec![0; graph.color_count()];
        for (color, count) in vertices.iter().flat_map(|&v| graph.counts(v)) {
            counts[color] += count;
        }
        let sum = |values: &&[u64]| vertices.iter().map(|&v| values[v]).sum();
        let sums: Vec<u64> = columns.iter().map(sum).collect();
        passing.resize(list.len(), 0);
        for (quota, passing) in list.iter().zip(passing.iter_mut()) {
            *passing += usize::from(quota.test.passes((&counts[..], &sums[..])));
        }
        let later = self.instance.rules().k() - self.finished.len() - 1;
        let lacking = |&quota: &usize| list[quota].districts.saturating_sub(passing[quota]);
        self.exclusive_sets
            .iter()
            .all(|set| set.iter().map(lacking).fold(0, usize::saturating_add) <= later)
            && joint.can_hold(|test| passing[test]..=passing[test] + later)
    }

    /// Notes the communities that the next district keeps. False if it splits a set that has to stay together,
    /// or if too few communities are kept or have vertices left.
    fn book_sets(&self, vertices: &[usize], rest: Set<WORDS>, kept: &mut Vec<bool>) -> bool {
        let Criteria { together, communities, keep_share, min_communities, .. } = self.criteria;
        let graph = self.instance.graph();
        let is_split =
            |set: &VertexSet| (1..set.vertices.len()).contains(&common(set, vertices).count());
        if together.iter().any(is_split) {
            return false;
        }
        let Some(least) = *min_communities else { return true };
        let size = vertices.iter().map(|&v| graph.size(v)).sum();
        kept.resize(communities.len(), false);
        for (community, kept) in communities.iter().zip(kept.iter_mut()) {
            let piece = common(community, vertices).map(|v| graph.size(v)).sum();
            *kept |= keep_share.keeps(piece, community.size(graph), size);
        }
        let rest = self.originals(rest);
        let is_open = |&(community, &kept): &(&VertexSet, &bool)| {
            kept || common(community, &rest).next().is_some()
        };
        communities.iter().zip(kept.iter()).filter(is_open).count() >= least
    }

    fn assignment(&self, labels: &[usize]) -> Vec<usize> {
        let mut assignment = vec![0; self.board.originals.len()];
        for (district, &label) in self.finished.iter().zip(labels) {
            for place in district.members.members() {
                assignment[self.board.originals[place]] = label;
            }
        }
        assignment
    }
}

fn common(set: &VertexSet, vertices: &[usize]) -> impl Iterator<Item = usize> {
    vertices.iter().copied().filter(|v| set.vertices.binary_search(v).is_ok())
}
