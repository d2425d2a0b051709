//! The judge of plans. It measures each from scratch, with none of a solver's running totals.

mod measures;
mod plan;
mod report;
mod sites;
mod violation;

pub use self::plan::Plan;
pub use self::report::{District, Report};
pub use self::sites::DistanceChange;
pub use self::violation::Violation;
use crate::{Instance, margin_of_victory};

/// Judges an assignment: the district of each vertex, under any numbers or, where the criteria
/// name the districts, by its place among them.
pub fn check(instance: &Instance, assignment: &[usize]) -> Report {
    let graph = instance.graph();
    let rules = instance.rules();
    let mut report = Report::default();
    if assignment.len() != graph.vertex_count() {
        let found = assignment.len();
        let expected = graph.vertex_count();
        report.violations.push(Violation::WrongLength { found, expected });
        return report;
    }
    let mut by_district: Vec<usize> = (0..assignment.len()).collect();
    by_district.sort_by_key(|&v| assignment[v]);
    let mut seen = vec![false; assignment.len()];
    let mut tally = vec![0; graph.color_count()];
    let elections: Vec<_> = rules.criteria().elections.iter().map(|it| it.columns(graph)).collect();
    for members in by_district.chunk_by(|&u, &v| assignment[u] == assignment[v]) {
        let district = assignment[members[0]];
        let mut totals = add_up(instance, district, members, &mut tally);
        totals.elections =
            elections.iter().map(|columns| in_election(&totals, columns, members)).collect();
        let size = totals.size;
        let margin = totals.margin;
        let pieces = pieces(instance, assignment, members, &mut seen);
        if pieces.len() > 1 {
            report.violations.push(Violation::Disconnected { district, pieces });
        }
        let (min_size, max_size) = rules.size_range(district).into_inner();
        if size < min_size {
            report.violations.push(Violation::TooSmall { district, size, limit: min_size });
        }
        if size > max_size {
            report.violations.push(Violation::TooLarge { district, size, limit: max_size });
        }
        if let Some(limit) = rules.max_margin().filter(|&limit| margin > limit) {
            report.violations.push(Violation::MarginTooLarge { district, margin, limit });
        }
        report.districts.push(totals);
    }
    if let Some(miscount) = Violation::of_count(report.districts.len(), rules.k()) {
        report.violations.insert(0, miscount);
    }
    let cut_at = |u: usize| graph.neighbors(u).filter(|&v| assignment[u] != assignment[v]).count();
    report.cut_edges = (0..assignment.len()).map(cut_at).sum::<usize>() / 2;
    measures::complete(instance, assignment, &mut report);
    let broken = crate::rules::judge(instance, assignment, &report);
    report.violations.extend(broken);
    sites::judge(instance, assignment, &mut report);
    for (&measure, &limit) in &rules.criteria().solver_limits {
        let found = report.value(measure);
        if rules.cost(measure, found) > rules.cost(measure, limit) {
            report.violations.push(Violation::WorseThanHeld { measure, found, limit });
        }
    }
    report
}

/// `tally` is all zeros before and after.
fn add_up(instance: &Instance, label: usize, members: &[usize], tally: &mut [u64]) -> District {
    let graph = instance.graph();
    let mut counts = Vec::new();
    for (color, count) in members.iter().flat_map(|&v| graph.counts(v)) {
        if tally[color] == 0 {
            counts.push((color, 0));
        }
        tally[color] += count;
    }
    for (color, count) in &mut counts {
        *count = std::mem::take(&mut tally[*color]);
    }
    counts.sort_unstable_by_key(|&(_, count)| std::cmp::Reverse(count));
    let ranked = |rank: usize| counts.get(rank).map_or(0, |&(_, count)| count);
    let margin = ranked(0) - ranked(1);
    counts.sort_unstable();
    let size = members.iter().map(|&v| graph.size(v)).sum();
    District {
        label,
        vertex_count: members.len(),
        size,
        counts,
        margin,
        distances: None,
        kept: None,
        elections: Vec::new(),
    }
}

fn in_election(district: &District, columns: &[&[u64]], members: &[usize]) -> District {
    let sums = columns.iter().map(|values| members.iter().map(|&v| values[v]).sum());
    let counts: Vec<(usize, u64)> = sums.enumerate().filter(|&(_, count)| count > 0).collect();
    let margin = margin_of_victory(counts.iter().map(|&(_, count)| count));
    District { counts, margin, elections: Vec::new(), ..*district }
}

/// One vertex of each connected piece of a district, largest piece first.
fn pieces(
    instance: &Instance,
    assignment: &[usize],
    members: &[usize],
    seen: &mut [bool],
) -> Vec<usize> {
    let mut found = Vec::new();
    let mut stack = Vec::new();
    for &start in members {
        if std::mem::replace(&mut seen[start], true) {
            continue;
        }
        stack.push(start);
        let mut reached = 0_usize;
        while let Some(v) = stack.pop() {
            reached += 1;
            for w in instance.graph().neighbors(v) {
                if assignment[w] == assignment[start] && !std::mem::replace(&mut seen[w], true) {
                    stack.push(w);
                }
            }
        }
        found.push((std::cmp::Reverse(reached), start));
    }
    found.sort_unstable();
    found.into_iter().map(|(_, start)| start).collect()
}
