//! Pairs districts with labels.

use std::collections::{BTreeMap, BTreeSet};

/// Each district's label. `claims` weigh pairs of a district and a label, and the heaviest are granted
/// first. The other `districts` get the smallest labels that are left.
pub fn match_greedily<W: Ord>(
    claims: &BTreeMap<(usize, usize), W>,
    districts: impl IntoIterator<Item = usize>,
) -> BTreeMap<usize, usize> {
    let mut claims: Vec<_> = claims.iter().collect();
    claims.sort_by(|a, b| b.1.cmp(a.1));
    let mut labels = BTreeMap::new();
    let mut taken = BTreeSet::new();
    for (&(district, label), _) in claims {
        if !labels.contains_key(&district) && taken.insert(label) {
            labels.insert(district, label);
        }
    }
    let mut free = (0..).filter(|label| !taken.contains(label));
    for district in districts {
        labels.entry(district).or_insert_with(|| free.next().unwrap_or(usize::MAX));
    }
    labels
}
