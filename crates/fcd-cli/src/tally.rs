//! Counts results by status and by algorithm.

use std::collections::BTreeMap;

use fcd_core::words::{grouped, plural, printable};

#[derive(Clone, Default)]
pub(crate) struct Tally {
    statuses: BTreeMap<String, usize>,
    algorithms: BTreeMap<String, usize>,
}

impl Tally {
    pub(crate) fn count(&mut self, status: &str, algorithm: Option<&str>) {
        bump(&mut self.statuses, status);
        if let Some(name) = algorithm {
            bump(&mut self.algorithms, name);
        }
    }

    pub(crate) fn total(&self) -> usize {
        self.statuses.values().sum()
    }

    pub(crate) fn brief(&self) -> String {
        format!("{}: {}", plural(self.total(), "result"), list(&self.statuses))
    }

    /// Lines to follow a heading, each with a line break before it.
    pub(crate) fn details(&self) -> String {
        let groups = [("status:   ", &self.statuses), ("algorithm:", &self.algorithms)];
        let filled = groups.into_iter().filter(|(_, counts)| !counts.is_empty());
        filled.map(|(name, counts)| format!("\n  {name} {}", list(counts))).collect()
    }
}

fn bump(counts: &mut BTreeMap<String, usize>, key: &str) {
    match counts.get_mut(key) {
        Some(count) => *count += 1,
        None => _ = counts.insert(key.into(), 1),
    }
}

fn list(counts: &BTreeMap<String, usize>) -> String {
    let mut entries: Vec<_> = counts.iter().collect();
    entries.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let words = entries
        .iter()
        .map(|&(name, &count)| format!("{} {}", grouped(count as u64), printable(name)));
    words.collect::<Vec<_>>().join(", ")
}
