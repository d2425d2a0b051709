//! A ceiling on the communities kept, and the refusal of vertices that cannot be together.
//!
//! `fcd-certify` has the tests. Communities conflict only where they overlap, and a maximum matching picks
//! the conflicts.

use std::collections::BTreeSet;

use fcd_certify::Argument;
use fcd_core::petgraph::algo::maximum_matching;
use fcd_core::petgraph::graph::UnGraph;
use fcd_core::toolkit::{Bound, Floor, Refutation};
use fcd_core::words::{grouped, plural};
use fcd_core::{Instance, Objective, Reason};

use super::confirming::problem_of;

/// The most pairs that are tested, since each takes a pass over both communities.
const MOST_PAIRS: usize = 50_000;

/// A floor on the communities that are not kept.
pub(super) fn communities(instance: &Instance, memory_limit: usize) -> Floor {
    let Some(problem) = problem_of(instance, memory_limit) else {
        return super::trivial(Objective::Communities);
    };
    let all = &instance.rules().criteria().communities;
    let (alone, open): (Vec<usize>, Vec<usize>) =
        (0..all.len()).partition(|&it| problem.cannot_keep(&[it]));
    let mut holders = vec![Vec::new(); instance.graph().vertex_count()];
    for &community in &open {
        for &v in &all[community].vertices {
            holders[v].push(community);
        }
    }
    let partners = |&first: &usize| {
        let others =
            all[first].vertices.iter().flat_map(|&v| &holders[v]).filter(|&&it| it > first);
        BTreeSet::from_iter(others).into_iter().map(move |&second| [first, second])
    };
    let pairs =
        open.iter().flat_map(partners).take(MOST_PAIRS).filter(|pair| problem.cannot_keep(pair));
    let graph = UnGraph::<(), ()>::from_edges(pairs.map(|[a, b]| (a as u32, b as u32)));
    let matching = maximum_matching(&graph);
    let mut conflicts: Vec<Vec<usize>> =
        matching.edges().map(|(a, b)| vec![a.index(), b.index()]).collect();
    let of_pairs = format!(
        "in each of {} of communities that overlap, the districts' sizes let only one be kept",
        plural(conflicts.len(), "pair")
    );
    let of_singles = format!("no district can keep {}", plural(alone.len(), "community"));
    let clauses =
        [(conflicts.len(), of_pairs), (alone.len(), of_singles)].into_iter().filter(|it| it.0 > 0);
    let proof = Vec::from_iter(clauses.map(|it| it.1)).join(", and ");
    conflicts.extend(alone.into_iter().map(|community| vec![community]));
    Bound { measure: Objective::Communities, cost: conflicts.len() as u64, proof }
        .by(Argument::Communities { conflicts })
}

pub(super) fn refusal(instance: &Instance, memory_limit: usize) -> Option<Refutation> {
    let criteria = instance.rules().criteria();
    let there = criteria.communities.len();
    if let Some(asked) = criteria.min_communities.filter(|&asked| asked > there) {
        let (bound, limit, proof) = (there as u64, asked as u64, "there are no more".into());
        return Some(
            Reason::OutOfReach { measure: Objective::Communities, bound, limit, proof }
                .by(Argument::Totals),
        );
    }
    criteria.together.first()?;
    let problem = problem_of(instance, memory_limit)?;
    let set = (0..criteria.together.len()).find(|&set| problem.together_fails(set) == Ok(true))?;
    let size = criteria.together[set].size(instance.graph());
    let proof = match instance.rules().relaxed().max_size() {
        Some(most) if size > most => {
            format!("its size is {}, above the maximum of {}", grouped(size), grouped(most))
        }
        _ => "no path that fits a district joins all its units".into(),
    };
    Some(
        Reason::CannotBeTogether { name: criteria.together[set].name.clone(), proof }
            .by(Argument::Together { set }),
    )
}
