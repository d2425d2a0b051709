//! The judge of plans. It reads the model and shares no code with any solver.

use std::fmt;

use crate::Instance;

/// One district's totals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct District {
    label: usize,
    vertex_count: usize,
    size: u64,
    counts: Vec<(usize, u64)>,
    margin: u64,
}

impl District {
    /// The district's number in the assignment.
    pub fn label(&self) -> usize {
        self.label
    }

    /// How many vertices it has.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The sum of its vertices' sizes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Its non-zero counts as (colour, count), by ascending colour.
    pub fn counts(&self) -> &[(usize, u64)] {
        &self.counts
    }

    /// Its largest count minus the second largest.
    pub fn margin(&self) -> u64 {
        self.margin
    }

    /// The colour with the largest count, or `None` in a tie.
    pub fn leader(&self) -> Option<usize> {
        let top = self.counts.iter().max_by_key(|&&(_, count)| count)?;
        (self.margin > 0).then_some(top.0)
    }
}

/// One way in which an assignment breaks the rules. `district` is its number in the assignment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are described with their variants")]
pub enum Violation {
    /// The assignment has `found` entries for `expected` vertices.
    #[non_exhaustive]
    WrongLength { found: usize, expected: usize },
    /// There are `found` districts, and k is `expected`.
    #[non_exhaustive]
    WrongDistrictCount { found: usize, expected: usize },
    /// The district falls apart. `pieces` holds one vertex of each piece, largest piece first.
    #[non_exhaustive]
    Disconnected { district: usize, pieces: Vec<usize> },
    /// The district's `size` is below `limit`.
    #[non_exhaustive]
    TooSmall { district: usize, size: u64, limit: u64 },
    /// The district's `size` is above `limit`.
    #[non_exhaustive]
    TooLarge { district: usize, size: u64, limit: u64 },
    /// The district's `margin` is above `limit`.
    #[non_exhaustive]
    MarginTooLarge { district: usize, margin: u64, limit: u64 },
}

impl Violation {
    /// The district at fault, if it is one district.
    pub fn district(&self) -> Option<usize> {
        match *self {
            Violation::WrongLength { .. } | Violation::WrongDistrictCount { .. } => None,
            Violation::Disconnected { district, .. }
            | Violation::TooSmall { district, .. }
            | Violation::TooLarge { district, .. }
            | Violation::MarginTooLarge { district, .. } => Some(district),
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Violation::WrongLength { found, expected } => {
                write!(f, "the plan assigns {found} vertices, but the graph has {expected}")
            }
            Violation::WrongDistrictCount { found, expected } => {
                write!(f, "the plan has {found} districts, but k is {expected}")
            }
            Violation::Disconnected { district, pieces } => {
                write!(f, "district {district} falls into {} pieces", pieces.len())
            }
            Violation::TooSmall { district, size, limit } => {
                write!(f, "district {district} has size {size}, below the minimum of {limit}")
            }
            Violation::TooLarge { district, size, limit } => {
                write!(f, "district {district} has size {size}, above the maximum of {limit}")
            }
            Violation::MarginTooLarge { district, margin, limit } => {
                write!(f, "district {district} has margin {margin}, above the limit of {limit}")
            }
        }
    }
}

/// The verdict on an assignment, with its totals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    districts: Vec<District>,
    cut_edges: usize,
    violations: Vec<Violation>,
}

impl Report {
    /// Whether the assignment keeps every rule.
    pub fn is_valid(&self) -> bool {
        self.violations.is_empty()
    }

    /// Every rule that it breaks.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// The districts by ascending label. None if the assignment has the wrong length.
    pub fn districts(&self) -> &[District] {
        &self.districts
    }

    /// The margin of the worst district. With no [`districts`](Self::districts) it is 0, so compare
    /// margins only of reports that are valid.
    pub fn margin(&self) -> u64 {
        self.districts.iter().map(District::margin).max().unwrap_or(0)
    }

    /// The number of edges between districts.
    pub fn cut_edges(&self) -> usize {
        self.cut_edges
    }
}

/// An assignment that has passed the checker. Districts are numbered from 0 by their first vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    assignment: Vec<usize>,
    margin: u64,
    report: Report,
}

impl Plan {
    /// Checks an assignment with any district numbers. An invalid one gets its report instead.
    pub fn new(instance: &Instance, mut assignment: Vec<usize>) -> Result<Plan, Report> {
        let mut report = check(instance, &assignment);
        if !report.is_valid() {
            return Err(report);
        }
        let mut renamed = vec![usize::MAX; report.districts.len()];
        let (mut next, mut previous) = (0, None);
        for label in &mut assignment {
            let index = match previous {
                Some((same, index)) if same == *label => index,
                _ => report.districts.partition_point(|district| district.label < *label),
            };
            previous = Some((*label, index));
            if renamed[index] == usize::MAX {
                renamed[index] = next;
                next += 1;
            }
            *label = renamed[index];
        }
        for (district, label) in report.districts.iter_mut().zip(renamed) {
            district.label = label;
        }
        report.districts.sort_unstable_by_key(District::label);
        Ok(Plan { assignment, margin: report.margin(), report })
    }

    /// The district of each vertex.
    pub fn assignment(&self) -> &[usize] {
        &self.assignment
    }

    /// The margin of the worst district.
    pub fn margin(&self) -> u64 {
        self.margin
    }

    /// The number of edges between districts.
    pub fn cut_edges(&self) -> usize {
        self.report.cut_edges
    }

    /// The districts, in order.
    pub fn districts(&self) -> &[District] {
        &self.report.districts
    }

    /// The checker's report, which has no violations.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

/// Judges an assignment: the district of each vertex, under any numbers.
pub fn check(instance: &Instance, assignment: &[usize]) -> Report {
    let (graph, rules) = (instance.graph(), instance.rules());
    let mut report = Report::default();
    if assignment.len() != graph.vertex_count() {
        let (found, expected) = (assignment.len(), graph.vertex_count());
        report.violations.push(Violation::WrongLength { found, expected });
        return report;
    }
    let mut by_district: Vec<usize> = (0..assignment.len()).collect();
    by_district.sort_by_key(|&v| assignment[v]);
    let mut seen = vec![false; assignment.len()];
    let mut tally = vec![0; graph.color_count()];
    for members in by_district.chunk_by(|&u, &v| assignment[u] == assignment[v]) {
        let district = assignment[members[0]];
        let totals = add_up(instance, district, members, &mut tally);
        let (size, margin) = (totals.size, totals.margin);
        let pieces = pieces(instance, assignment, members, &mut seen);
        if pieces.len() > 1 {
            report.violations.push(Violation::Disconnected { district, pieces });
        }
        if size < rules.min_size() {
            report.violations.push(Violation::TooSmall { district, size, limit: rules.min_size() });
        }
        if let Some(limit) = rules.max_size().filter(|&limit| size > limit) {
            report.violations.push(Violation::TooLarge { district, size, limit });
        }
        if let Some(limit) = rules.max_margin().filter(|&limit| margin > limit) {
            report.violations.push(Violation::MarginTooLarge { district, margin, limit });
        }
        report.districts.push(totals);
    }
    if report.districts.len() != rules.k() {
        let (found, expected) = (report.districts.len(), rules.k());
        report.violations.insert(0, Violation::WrongDistrictCount { found, expected });
    }
    report.cut_edges = graph.edges().filter(|&(u, v)| assignment[u] != assignment[v]).count();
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
    District { label, vertex_count: members.len(), size, counts, margin }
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
