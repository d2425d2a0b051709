//! Proposition 3 with named districts: T[i] is the family of the sets of labels that the districts up
//! to position i can take. The paths are laid end to end, and no district spans a gap.
//!
//! A family has 2^k members, so this takes O(2^k k n²) time and O(2^k n) bits.

use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Graph, Instance, Stop};

use crate::bits;
use crate::line::{Line, walk};

/// A family takes 2^k bits, which is 8 KiB for each vertex here.
const MOST_DISTRICTS: usize = 16;
/// For each of the lowest labels, the sets within one word of a family that lack it.
const SETS_WITHOUT: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0f0f_0f0f_0f0f_0f0f,
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
    0x0000_0000_ffff_ffff,
];

struct Stretches<'a> {
    instance: &'a Instance,
    row: Vec<usize>,
    line: Line,
    limits: Limits,
    /// The labels allowed for each vertex of the row, as a bit mask.
    allowed: Vec<u64>,
}

pub(super) fn decide(
    instance: &Instance,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<usize>>, Stop> {
    let graph = instance.graph();
    let rules = instance.rules();
    let n = graph.vertex_count();
    let k = rules.k();
    if k > MOST_DISTRICTS {
        let why = format!("path tells up to {MOST_DISTRICTS} named districts apart, and k is {k}");
        return Err(Stop::Beyond(why));
    }
    let all_labels = (1 << k) - 1;
    let words = bits::words_for(all_labels);
    let row = end_to_end(graph);
    let (line, line_bytes) = meter.beside(0, |meter| Line::new(graph, &row, meter));
    meter.check_memory(line_bytes + (n + 1 + k) * (words + 2) * size_of::<u64>())?;
    let stretches = Stretches {
        instance,
        line: line?,
        limits: Limits::new(instance, rules.max_margin().unwrap_or(u64::MAX)),
        allowed: row.iter().map(|&v| rules.criteria().allowed_mask(v)).collect(),
        row,
    };

    let mut families = vec![0; (n + 1) * words];
    families[0] = 1;
    // For each label, the union of the families after which its district can start.
    let mut before = vec![0; k * words];
    for to in 1..=n {
        before.fill(0);
        for (from, labels) in stretches.ending_at(to) {
            let work = stretches.line.colors() + k + labels.count_ones() as usize * words;
            meter.tick(4 * work as u64)?;
            for label in bits::members(&[labels]) {
                let union = before[label * words..][..words].iter_mut();
                for (union, word) in union.zip(&families[from * words..]) {
                    *union |= word;
                }
            }
        }
        meter.tick((2 * k * words) as u64)?;
        for (label, union) in before.chunks_exact(words).enumerate() {
            add_label(union, label, &mut families[to * words..][..words]);
        }
    }
    let has = |position: usize, set| bits::contains(&families[position * words..][..words], set);
    Ok(has(n, all_labels).then(|| stretches.trace_back(all_labels, has)))
}

fn end_to_end(graph: &Graph) -> Vec<usize> {
    let mut row = Vec::new();
    let mut placed = vec![false; graph.vertex_count()];
    for end in (0..graph.vertex_count()).filter(|&v| graph.degree(v) < 2) {
        if !placed[end] {
            let path = walk(graph, end, |_| true);
            for &v in &path {
                placed[v] = true;
            }
            row.extend(path);
        }
    }
    row
}

/// Puts into `target` each set of `family` that lacks `label`, with that label added.
fn add_label(family: &[u64], label: usize, target: &mut [u64]) {
    for (index, &word) in family.iter().enumerate() {
        match SETS_WITHOUT.get(label) {
            Some(without) => target[index] |= (word & without) << (1 << label),
            None => {
                let bit = 1 << (label - SETS_WITHOUT.len());
                target[index | bit] |= if index & bit == 0 { word } else { 0 };
            }
        }
    }
}

impl Stretches<'_> {
    /// Where a district that ends at `to` may start, and the labels under which it is then valid.
    fn ending_at(&self, to: usize) -> impl Iterator<Item = (usize, u64)> + '_ {
        let graph = self.instance.graph();
        let rules = self.instance.rules();
        (0..to).rev().scan(u64::MAX, move |allowed, from| {
            *allowed &= self.allowed[from];
            let size = self.line.size(from, to);
            let joined = from + 1 == to || graph.has_edge(self.row[from], self.row[from + 1]);
            if !joined || *allowed == 0 || size > self.limits.max_size {
                return None;
            }
            if !self.limits.admits(size, self.line.counts(from, to)) {
                return Some((from, 0));
            }
            let sized = (0..rules.k()).filter(|&label| rules.size_range(label).contains(&size));
            Some((from, *allowed & sized.fold(0, |mask, label| mask | 1 << label)))
        })
    }

    /// One plan that takes the labels in `set`. `has` says whether a position's family holds a set.
    fn trace_back(&self, mut set: usize, has: impl Fn(usize, usize) -> bool) -> Vec<usize> {
        let mut assignment = vec![0; self.row.len()];
        let mut to = self.row.len();
        while to > 0 {
            let last_district = self.ending_at(to).find_map(|(from, labels)| {
                let candidates = [labels & set as u64];
                let label = bits::members(&candidates).find(|label| has(from, set ^ 1 << label))?;
                Some((from, label))
            });
            let (from, label) =
                last_district.expect("each set in a family came from some district");
            for &v in &self.row[from..to] {
                assignment[v] = label;
            }
            to = from;
            set ^= 1 << label;
        }
        assignment
    }
}
